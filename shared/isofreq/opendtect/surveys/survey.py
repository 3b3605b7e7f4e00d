"""An OpendTect survey's seismic data and horizons, by name."""

from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.horizons.placing import Placer, Points
from isofreq.io.volume import Geometry
from isofreq.opendtect.surveys.bindings import (
    SEISMIC_2D,
    SEISMIC_3D,
    loaded_lines,
    odbind,
    open_survey,
    stored_at,
)
from isofreq.opendtect.surveys.locate import OpendTect
from isofreq.opendtect.surveys.stored import Cube, Line, lines_of, numbers_in

_HORIZON_3D, _HORIZON_2D = "Horizon", "2D Horizon"
_CLASSES = {
    SEISMIC_3D: "Seismic3D",
    SEISMIC_2D: "Seismic2D",
    _HORIZON_3D: "Horizon3D",
    _HORIZON_2D: "Horizon2D",
}


class Survey:
    def __init__(self, host: OpendTect | None, name: str) -> None:
        self._host = host
        self.bound, self.folder = open_survey(host, name)

    def names(self, group: str) -> list[str]:
        return list(self.bound.get_object_names(group))

    def seismic(
        self, name: str, line: str | None, component: str | None
    ) -> list[Cube] | list[Line]:
        """A cube, or else the lines of 2-D data; with ``line``, that one alone."""
        groups = [SEISMIC_2D] if line else [SEISMIC_3D, SEISMIC_2D]
        group, data = self._open(name, groups, "2-D data" if line else "cube or 2-D data")
        if group == SEISMIC_3D:
            return [Cube(self, data, _component(name, data.comp_names, component))]
        if not (lines := loaded_lines(data, stored_at(self.bound, name, group))):
            raise InputError(f"the 2-D data {name!r} are empty: import them again")
        if line and line not in lines:
            raise InputError(f"{name!r} is on no line {line!r}: it is on {_listed(lines)}")
        _, data = self._open(name, groups, "2-D data")  # Opened too early, they have no components.
        chosen = _component(name, data.comp_names, component)
        return lines_of(self, data, chosen, [line] if line else lines)

    def horizon(self, name: str, volume: Cube | Line, geometry: Geometry) -> Array:
        """Its z on each trace, in library units. A line takes a 2-D horizon, or else a 3-D one."""
        groups = [_HORIZON_2D, _HORIZON_3D] if isinstance(volume, Line) else [_HORIZON_3D]
        group, data = self._open(name, groups, "horizon")
        unit = str(data.info().get("zunit", "")).lower()
        if unit and ("ms" in unit or "sec" in unit) != (volume.units.z == "ms"):
            raise InputError(f"the horizon {name!r} is in {unit}, and the data in {volume.units.z}")
        placer = Placer(geometry)
        if group == _HORIZON_2D:
            for line in (each for each in data.lineids() if data.linename(each) == volume.name):
                numbers, z = data.getxy(line)[2], data.getz(line)
                placer.add(Points(z, inline=0 * numbers, crossline=numbers))
        elif isinstance(volume, Line):
            x, y = (each.ravel() for each in data.get_xy())
            placer.add(Points(data.get_z().ravel(), x=x, y=y))
        else:
            inlines, crosslines = (numbers_in(span) for span in data.ranges)
            for inline, z in zip(inlines, data.get_z(), strict=True):
                placer.add(Points(z, inline=np.full(len(z), inline), crossline=crosslines))
        if placer.z is None:
            raise InputError(f"the horizon {name!r} is on no trace of {volume.name!r}")
        placer.z /= 1000
        return placer.z

    def _open(self, name: str, groups: list[str], what: str) -> tuple[str, Any]:
        for group in (group for group in groups if name in self.names(group)):
            kind = _CLASSES[group]
            try:
                return group, getattr(odbind(self._host, kind.lower()), kind)(self.bound, name)
            except (TypeError, NameError) as error:
                raise InputError(f"OpendTect cannot read {name!r}: {error}") from None
        stored = _listed([each for group in groups for each in self.names(group)])
        raise InputError(f"the survey {self.folder.name} has no {what} {name!r}: it has {stored}")


def _component(name: str, components: list[str], wanted: str | None) -> int:
    if wanted in components:
        return components.index(wanted)
    if wanted is None and len(components) <= 1:
        return 0
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= len(components):
        return int(wanted) - 1
    raise InputError(f"{name!r} has the components {_listed(components)}: name one in --component")


def _listed(names: list[str]) -> str:
    return ", ".join(names) or "none"
