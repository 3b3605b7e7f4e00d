"""xarray in and out. It is imported only by those who bring it or ask for it."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import DEPTH, FEET, METRES, TIME, Units
from isofreq.catalog.job import DT, checked_dt
from isofreq.engine.inputs import checked_traces
from isofreq.files.volume import Geometry, Traces

_VERTICAL = ("time", "twt", "depth", "tvd", "tvdss", "z", "t", "samples")
_UNITS = {"s": (1.0, TIME), "ms": (1e-3, TIME), "m": (1e-3, METRES), "km": (1.0, METRES)}
_UNITS |= {"ft": (1e-3, FEET), "kft": (1.0, FEET), "us": (1e-6, TIME)}
_SPELLINGS = {
    "sec": "s",
    "second": "s",
    "msec": "ms",
    "millisecond": "ms",
    "meter": "m",
    "metre": "m",
    "feet": "ft",
}
_INLINES, _CROSSLINES = ("inline", "iline", "il"), ("crossline", "xline", "xl")


def is_labelled(value: Any) -> bool:
    return "xarray" in sys.modules and isinstance(value, sys.modules["xarray"].DataArray)


@dataclass(frozen=True)
class Labelled:
    """A DataArray of traces, with its vertical axis last. It serves as a volume too."""

    array: Any
    dims: Sequence[str]
    """In the order in which they came."""
    dt: float
    t0: float
    units: Units
    travels = False

    @classmethod
    def of(cls, array: Any, dt: float | None = None) -> "Labelled":
        """With no ``units`` attribute, a step that cannot be seconds is ms."""
        named = [dim for name in _VERTICAL for dim in array.dims if str(dim).lower() == name]
        vertical = (named or array.dims[-1:] or [None])[0]
        if vertical not in array.coords or array.sizes[vertical] < 2:
            return cls(array.transpose(..., vertical), array.dims, checked_dt(dt), 0.0, TIME)
        z, unit = (
            array[vertical].values,
            str(array[vertical].attrs.get("units", "")).lower().strip(),
        )
        if z.dtype.kind == "m":
            z, unit = z / np.timedelta64(1, "s"), "s"
        if z.dtype.kind not in "fiu":
            raise InputError(
                f"the coordinate {vertical!r} must hold times or depths, not {z.dtype}"
            )
        step = (float(z[-1]) - float(z[0])) / (len(z) - 1)
        if not (step > 0 and np.allclose(np.diff(z), step, 0.01, 0)):
            raise InputError(f"the coordinate {vertical!r} must ascend evenly: resample the traces")
        unit = _SPELLINGS.get(unit, _SPELLINGS.get(unit.removesuffix("s"), unit))
        if unit and unit not in _UNITS:
            raise InputError(f"{vertical!r} is in {unit!r}: use one of {', '.join(_UNITS)}")
        kind = DEPTH if str(vertical).lower() in ("depth", "tvd", "tvdss") else TIME
        scale, units = _UNITS.get(unit, (1e-3 if step >= DT.high else 1.0, kind))
        if (
            not unit
            and step == 1
            and (dt is not None or str(vertical).lower() not in _VERTICAL[:5])
        ):
            scale = checked_dt(dt)  # It only counts samples.
        own = checked_dt(float(f"{step * scale:.6g}"))
        if dt is not None and abs(checked_dt(dt) / own - 1) > 1e-4:
            raise InputError(
                f"dt={dt:g}, and the coordinate {vertical!r} says {own:g}: leave dt out"
            )
        return cls(array.transpose(..., vertical), array.dims, own, float(z[0]) * scale, units)

    def like(
        self, values: Any, name: str, unit: str, frequencies: Sequence[float] | None = None
    ) -> Any:
        """A result, (..., time) or (..., frequency, time), with the traces' coordinates."""
        *lead, vertical = self.array.dims
        dims, coords = list(self.array.dims), dict(self.array.coords)
        if frequencies is not None:
            dims = [*lead, "frequency", vertical]
            coords["frequency"] = frequency_coordinate(frequencies, self.units)
        result = type(self.array)(values, coords, dims, name, {"units": unit})
        return result.transpose(
            *(n for dim in self.dims for n in (dims[len(lead) :] if dim == vertical else [dim]))
        )

    @property
    def name(self) -> str:
        return str(self.array.name or "array")

    @property
    def shape(self) -> tuple[int, int]:
        return self.array.size // self.array.shape[-1], self.array.shape[-1]

    def read(self, start: int, stop: int) -> Traces:
        width = self.array.shape[1] if self.array.ndim == 3 else 1
        lines = checked_traces(self.array.data[start // width : -(-stop // width)])
        samples = lines.reshape(-1, self.shape[1])[start % width :][: stop - start]
        return Traces(samples.astype(np.float32), np.full(stop - start, self.t0))

    def geometry(self) -> Geometry:
        if self.array.ndim not in (2, 3):
            raise InputError(
                f"a line or a cube is needed, and the traces have the axes {self.dims}"
            )
        flat = self.array[..., 0]

        def of(names: Sequence[str], otherwise: Array) -> Array:
            found = [
                flat[name].broadcast_like(flat)
                for name in flat.coords
                if str(name).lower() in names
            ]
            return np.ravel(found[0].transpose(*flat.dims) if found else otherwise)

        counted, zeros = np.indices(flat.shape) + 1, np.zeros(flat.size)
        inline = of(_INLINES, counted[0] * (flat.ndim == 2)).astype(np.int32)
        crossline = of(_CROSSLINES, counted[-1]).astype(np.int32)
        x, y = (np.nan_to_num(of((name, f"cdp_{name}"), zeros)) for name in "xy")
        return Geometry(inline, crossline, x, y, zeros + self.t0)

    def looks_unstacked(self) -> bool:
        return False

    def facts(self) -> dict[str, str]:
        return {"Stored as": "an array"}


def frequency_coordinate(frequencies: Sequence[float], units: Units) -> Any:
    return "frequency", np.array(frequencies), {"units": units.frequency}
