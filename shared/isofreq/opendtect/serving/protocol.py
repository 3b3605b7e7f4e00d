"""The binary stream between the host and a script. Standard library only."""

import os
import struct
import sys
from collections.abc import Iterator
from io import BufferedReader, FileIO
from typing import BinaryIO, NamedTuple

HEADER = struct.Struct("=5i5f")
"""Hosts from WMPlugins 7.0.9 and 2025.1 on follow it with one more int32, ``nrz``."""
REQUEST = struct.Struct("=4i")

_LARGEST_CROSSLINE = 2**23
"""The bits of a smaller integer, read as a float32, are no sample that a survey holds."""


class Header(NamedTuple):
    traces: int
    inputs: int
    outputs: int
    inlines: int
    crosslines: int
    z_step: float
    """The survey's, in seconds, metres or feet; the input cube's may differ."""
    inline_distance: float
    crossline_distance: float
    z_factor: float
    """1000 on time data, 1 on depth data."""
    dip_factor: float


class Channel:
    """The script's end of the stream."""

    def __init__(self, source: BufferedReader, sink: BinaryIO) -> None:
        self._source = source
        self._sink = sink
        self._ahead = b""

    @classmethod
    def take_stdio(cls) -> "Channel":
        """Make the real stdout private. Whatever else is printed goes to stderr, the host's log."""
        sink = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        return cls(BufferedReader(FileIO(os.dup(0)), 1 << 16), sink)

    def read_header(self) -> Header | None:
        """The header's first 40 bytes, or None if the host has left."""
        data = self._read(HEADER.size)
        return Header(*HEADER.unpack(data)) if data else None

    def requests(
        self, header: Header, margins: int, recorded: int | None
    ) -> Iterator[tuple[int, int, bytes]]:
        """Every request until the host leaves: its length with both margins, the absolute index of
        its first kept sample, and its samples.

        ``recorded`` is the header's size as found at install; the stream's own evidence beats it.
        """
        if self._sends_nrz(margins, recorded):
            self._read(4)
        while data := self._read(REQUEST.size):
            length, first, _, _ = REQUEST.unpack(data)
            samples = self._read(4 * length * header.traces * header.inputs)
            if not samples:
                return
            yield length, first, samples

    def reply(self, data: bytes | memoryview) -> None:
        self._sink.write(data)
        self._sink.flush()

    def _sends_nrz(self, margins: int, recorded: int | None) -> bool:
        """Nothing marks the header's size, so see which reading of the next five words makes sense.

        Either ``nrz, length, z0, inline, crossline`` or ``length, z0, inline, crossline, sample``.
        """
        self._ahead = self._read(20)
        if not self._ahead:
            return False
        old_length, new_length, _, _, fifth = struct.unpack("=5i", self._ahead)
        if new_length <= margins or abs(fifth) >= _LARGEST_CROSSLINE:
            return False
        if old_length <= margins or fifth != 0:
            return True
        if recorded:
            return recorded > HEADER.size
        # Crossline 0 or a muted sample. The host stops after one request, so count its bytes.
        old_size, new_size = 16 + 4 * old_length, 20 + 4 * new_length
        self._ahead += self._source.read(min(old_size, new_size) - 20)
        return old_size == new_size or self._more_comes() == (new_size > old_size)

    def _more_comes(self) -> bool:
        from threading import Thread

        seen: list[bytes] = []
        watcher = Thread(target=lambda: seen.append(self._source.peek(1)), daemon=True)
        watcher.start()
        watcher.join(0.5)
        return any(seen)

    def _read(self, size: int) -> bytes:
        """Exactly this many bytes, or none at the end of the stream."""
        if not self._ahead:
            data = self._source.read(max(size, 0))
        else:
            data, self._ahead = self._ahead[:size], self._ahead[size:]
            if len(data) < size:
                data += self._source.read(size - len(data))
        return data if len(data) == size else b""
