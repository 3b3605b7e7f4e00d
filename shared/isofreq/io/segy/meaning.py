"""Work out what a file's samples and trace headers mean, or name the flag that settles it."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np
from segyio import BinField, TraceField

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog.job import checked_dt
from isofreq.io.segy import headers
from isofreq.io.segy.arrangement import Arrangement
from isofreq.io.segy.coordinates import Coordinates
from isofreq.io.segy.formats import likelier_format
from isofreq.io.segy.hints import Hints
from isofreq.io.segy.layout import Layout

LEAST_INTERVAL = 100
"""A smaller interval than this, in µs or mm, was more likely written in ms or m."""
MAX_WEIGHT = 50
"""A larger exponent is not a trace weight. OpendTect uses the same limit."""
_ANGLES = {2: "seconds of arc", 3: "degrees", 4: "degrees, minutes and seconds"}


def find_layout(path: Path, hints: Hints) -> Layout:
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file: give a SEG-Y file")
    try:
        with path.open("rb") as file:
            return _Meaning(file, hints).layout()
    except InputError as error:
        raise InputError(f"{path} {error}") from None


def intervals_in(values: Array) -> Array:
    """The values that can be intervals. The field is unsigned, but a large value that is not round
    is a negative number or junk."""
    return values[(values > 0) & ((values < 2**15) | (values % 100 == 0))]


class _Meaning:
    """Its error messages are worded to follow the file's name."""

    def __init__(self, file: BinaryIO, hints: Hints) -> None:
        self._hints, self._arrangement = hints, Arrangement(file, hints)
        self._layout = self._arrangement.layout()
        self._probe = self._layout.probe(file)
        self._notes = list(self._layout.notes)

    def layout(self) -> Layout:
        self._check_samples()
        dt, blank = self._interval(), (*self._unused_weights(), *self._seismic_unix_fields())
        blank += tuple(self._junk_positions(blank))
        layout = replace(self._layout, lag_sign=self._lag_sign(), xy_unit=self._xy_unit())
        return replace(layout, dt=dt, blank=blank, notes=tuple(self._notes))

    def _short(self, byte: int, kind: str = "i2") -> Array:
        return self._hints.short(self._probe, byte, kind, self._layout.order)

    def _check_samples(self) -> None:
        raw, format = self._probe[:, self._layout.header_bytes :], self._layout.format
        likelier = None if self._hints.format else likelier_format(raw, format, self._layout.order)
        if likelier is None:
            return
        doubt = (
            f"says that its samples are {format.name}, but they look like {likelier}: "
            f"settle it with --format {likelier} or --format {format.name}"
        )
        # Float and int32 codes are often a writer's default; an unsigned one is chosen on purpose.
        if not format.name.startswith("uint"):
            raise InputError(doubt)
        self._notes.append(f"it {doubt}")

    def _interval(self) -> float:
        if self._hints.dt:
            return checked_dt(self._hints.dt)
        if 10 <= (exact := self._arrangement.field(headers.EXTENDED_INTERVAL, "f8")) <= 1e5:
            return checked_dt(exact / 1e6)
        binary = self._arrangement.field(BinField.Interval, "u2")
        in_traces = self._short(TraceField.TRACE_SAMPLE_INTERVAL, "u2")
        offered = sorted({*intervals_in(np.append(in_traces, binary)).tolist()})
        cure = f"give --dt in {self._hints.units.spoken_z}"
        if not offered:
            raise InputError(
                f"gives no sample interval (the binary header has {binary}, the first trace "
                f"{in_traces[0]}): {cure}"
            )
        if len(offered) > 1:
            shown = " and ".join(self._hints.units.show_z(value / 1e6) for value in offered[:3])
            raise InputError(f"has headers that disagree on the sample interval, {shown}: {cure}")
        if offered[0] < LEAST_INTERVAL:
            raise InputError(
                f"gives a sample interval of {offered[0]:g}, which may be thousandths of a "
                f"{self._hints.units.z} or whole ones: {cure}"
            )
        return checked_dt(offered[0] / 1e6)

    def _unused_weights(self) -> list[tuple[int, int]]:
        byte = TraceField.TraceWeightingFactor
        powers = self._short(byte).astype(int)
        if self._hints.unweighted or np.abs(powers).max() > MAX_WEIGHT:
            if not self._hints.unweighted:
                self._notes.append("bytes 169-170 hold something other than weights")
            return [] if self._hints.takes(byte, 2) else [(byte, 2)]
        if powers.any():
            self._notes.append(
                "its traces are weighted by 2^-N, with N from bytes 169-170. If those hold "
                "something else, give --unweighted"
            )
        return []

    def _seismic_unix_fields(self) -> list[tuple[int, int]]:
        """Seismic Unix stores plot axes, the same on all traces, where SEG-Y has positions."""
        first = TraceField.CDP_X
        block = self._probe[:, first - 1 : first + 15]
        return [(first, 16)] if not self._layout.start and (block == block[0]).all() else []

    def _junk_positions(self, blank: tuple[tuple[int, int], ...]) -> list[tuple[int, int]]:
        probe = self._probe[:, : self._layout.header_bytes].copy()
        for byte, size in blank:
            probe[:, byte - 1 : byte - 1 + size] = 0
        found = Coordinates(probe, self._layout.order, self._hints, self._arrangement.is_revision_0)
        self._notes += found.notes
        for code in {*self._short(TraceField.CoordinateUnits).tolist()} & _ANGLES.keys():
            self._notes.append(f"it says that its coordinates are in {_ANGLES[code]}")
        return found.junk

    def _xy_unit(self) -> str:
        if angles := {*self._short(TraceField.CoordinateUnits).tolist()} & _ANGLES.keys():
            return {2: "arcseconds", 3: "degrees"}.get(max(angles), "")
        system = int(self._arrangement.field(BinField.MeasurementSystem, "i2"))
        return {1: "m", 2: "ft"}.get(system, "")

    def _lag_sign(self) -> int:
        """By the standard, time zero comes lag A after the first sample, and OpendTect reads and
        writes it so. Petrel copies the start into both the delay and the lag, with its own sign.

        The evidence is SEGY-SAK's Volve examples, written by Petrel 2017.2. Three start at 4 ms or
        4 m and have a lag of 4, and one of those has no delay. No other version has been checked.
        """
        is_petrels = "OUTPUT FROM PETREL" in self._arrangement.text.upper()
        delay, lag = self._short(TraceField.DelayRecordingTime), self._short(TraceField.LagTimeA)
        if self._hints.start is None and lag[delay == 0].any():
            rule = "the lag in bytes 105-106, as Petrel writes it"
            rule = rule if is_petrels else "minus the lag in bytes 105-106"
            self._notes.append(
                f"it has no delay, so its traces start at {rule}. If they do not, give --start"
            )
        return 1 if is_petrels else -1
