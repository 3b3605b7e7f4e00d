"""Horizons: read one, and find its z on each trace of a volume.

The readers are our own. Of those on PyPI, gio calls its IESX reader broken, zmapio reads no fields
that touch, and surfio needs Python 3.11. The tests write grids with the last two.
"""

from dataclasses import dataclass
from pathlib import Path

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME
from isofreq.io.horizons.reader import read_horizon
from isofreq.io.horizons.vertical import unit_on
from isofreq.io.volume import Geometry, Volume


@dataclass(frozen=True)
class HorizonFile:
    """A horizon's file, and what it does not say. The names are those of the command's flags."""

    path: Path
    columns: list[str] | None = None
    grid: tuple[int, int] | None = None
    null: float | None = None
    z_unit: str | None = None
    negate: bool = False
    name: str | None = None
    """Of one horizon among several: the command's ``--horizon-name``."""

    @property
    def title(self) -> str:
        return self.name or Path(self.path).stem

    def z_on(self, volume: Volume, geometry: Geometry) -> Array:
        """For each trace, in library units."""
        picks = read_horizon(
            Path(self.path),
            geometry,
            columns=self.columns,
            grid=self.grid,
            null=self.null,
            name=self.name,
        )
        z, own = picks.z, volume.units.z
        unit = self.z_unit or unit_on(Path(self.path), picks.stated, volume.units)
        if self.negate:
            z *= -1
        if unit not in (None, "samples", own, *(["s"] if volume.units == TIME else [])):
            raise InputError(
                f"the horizon is in {unit} and the data are in {own}: convert one, "
                "or correct --depth or --z-unit"
            )
        if unit is None and volume.units == TIME:
            end = geometry.start.max() + volume.dt * volume.shape[1]
            for value in z[(z > 0) & (z <= end)][:1]:
                raise InputError(
                    f"the z of {value:g} in {self.path} may be seconds: "
                    "give --z-unit s or --z-unit ms"
                )
        if unit == "samples":
            z *= volume.dt
            z += geometry.start
        elif unit != "s":
            z /= 1000
        return z
