"""Remember the atoms of recent pursuits, by the samples that they came from.

With a step-out each trace is asked for again by every neighbour. It is known by its samples and not
by its place, so no result can depend on what was asked before.
"""

from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Doubles, Indices
from isofreq.compiler import spliced
from isofreq.transforms.atom_search import Table

_ATOMS = 600_000
"""24 MB: those of some 2,000 traces of 6 s, which is two long lines."""
_SLOTS = 2**18


class Memory(NamedTuple):
    """The oldest atoms give way. Its pages are not touched until they are used."""

    atoms: Table
    written: Indices
    """One number: how many atoms have been written, ever."""
    keys: Indices
    starts: Indices
    counts: Indices

    @classmethod
    def blank(cls, used: bool) -> "Memory":
        keys, starts, counts = np.zeros((3, _SLOTS * used), np.int64)
        return cls(np.zeros((_ATOMS * used, 5)), np.zeros(1, np.int64), keys, starts, counts)


@spliced
def key_of(samples: Doubles) -> int:
    """A 64-bit hash, never 0."""
    key = np.uint64(0)
    for t in range(len(samples)):
        key = (key ^ np.float64(samples[t]).view(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(32)
    return np.int64(key) | 1  # type: ignore[return-value]


@spliced
def recall(memory: Memory, key: int, atoms: Table) -> int:
    """How many atoms there were, or −1."""
    slot = key >> 1 & _SLOTS - 1
    start, count = memory.starts[slot], memory.counts[slot]
    if memory.keys[slot] != key or memory.written[0] - start > _ATOMS:
        return -1
    for n in range(count):
        for part in range(5):
            atoms[n, part] = memory.atoms[(start + n) % _ATOMS, part]
    return count


@spliced
def remember(memory: Memory, key: int, atoms: Table) -> None:
    slot, start = key >> 1 & _SLOTS - 1, memory.written[0]
    memory.keys[slot], memory.starts[slot], memory.counts[slot] = key, start, len(atoms)
    for n in range(len(atoms)):
        for part in range(5):
            memory.atoms[(start + n) % _ATOMS, part] = atoms[n, part]
    memory.written[0] += len(atoms)
