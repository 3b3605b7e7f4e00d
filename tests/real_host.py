"""Surveys and batch jobs under the real OpendTect that DTECT_APPL names."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from isofreq.opendtect.surveys.bindings import SEISMIC_2D, SEISMIC_3D, odbind, open_survey
from isofreq.opendtect.surveys.locate import OpendTect

HOST = OpendTect.at(os.environ["DTECT_APPL"]) if os.environ.get("DTECT_APPL") else None
ABSENT = "DTECT_APPL names no OpendTect"
FIRST_CROSSLINE = 101


def document(kind, lines):
    return "\n".join(["dTect V8.0", kind, "2026-01-01T00:00:00Z", "!", *lines, "!", ""])


class Survey:
    """A new survey. z is in ms, or with ``depth`` ("D" or "F") in m or ft."""

    def __init__(self, folder, *, inlines, crosslines, step, end, depth=None, name=None):
        self.folder, self.depth = Path(folder), depth
        self.scale = 1 if depth else 1e-3
        self.folder.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(HOST.share / "omf", self.folder.parent / ".omf")
        shutil.copytree(HOST.share / "BasicSurvey", self.folder)
        if "@100100" not in (index := (self.folder / ".omf").read_text()):  # od_main would add it.
            (self.folder / ".omf").write_text(index + "@100100: Geometry\n!\n")
        last = FIRST_CROSSLINE + crosslines - 1
        corners = [(1, FIRST_CROSSLINE), (inlines + 1, last), (1, last)]
        lines = [
            f"Name: {name or self.folder.name}",
            "Survey Data Type: Both 2D and 3D",
            f"In-line range: 1`{inlines + 1}`1",
            f"Cross-line range: {FIRST_CROSSLINE}`{last}`1",
            f"Z range: 0`{end * self.scale:g}`{step * self.scale:g}`{depth or 'T'}",
            "Coord-X-BinID: 0`25`0",
            "Coord-Y-BinID: 0`0`25",
            *(f"Set Point.{n}: {i}/{c}`({25 * i},{25 * c})" for n, (i, c) in enumerate(corners, 1)),
        ]
        (self.folder / ".survey").write_text(document("Survey Info", lines), encoding="utf-8")
        self._jobs, self._stored = 0, {}

    def open(self):
        """Anew, since odbind does not see what other processes have stored."""
        return open_survey(HOST, self.folder)[0]

    def put_cube(self, name, cube, step, *, skip=()):
        """(inline, crossline, sample); the inlines in ``skip`` are left out."""
        crosslines = [FIRST_CROSSLINE, FIRST_CROSSLINE + cube.shape[1] - 1, 1]
        ranges = [1, len(cube), 1], crosslines, [0, step * (cube.shape[2] - 1), step]
        seismic, survey = odbind(HOST, "seismic3d").Seismic3D, self.open()
        with seismic.create(survey, name, *ranges, ["amplitude"], zistime=not self.depth) as stored:
            for inline, traces in enumerate(cube.astype(np.float32), 1):
                if inline not in skip:
                    stored.putdata_byrange([traces], [inline, inline, 1], *ranges[1:])
        self._stored[name] = ranges

    def put_line(self, name, traces, step, *more):
        """``more`` are the traces of further lines."""
        # The batch program of 2025.2.1 finds a line only if its numbers are among the crosslines.
        z, survey = [0, step * (traces.shape[1] - 1), step], self.open()
        with odbind(HOST, "seismic2d").Seismic2D.create(survey, name, ["amplitude"]) as stored:
            for n, data in enumerate([traces, *more]):
                numbers = np.arange(len(data)) + FIRST_CROSSLINE
                places = {"trc": numbers.astype("i4"), "ref": numbers.astype("f4"), "twt": z}
                places |= {"x": np.full(len(data), 25.0 * (n + 1)), "y": 25.0 * numbers}
                layers = [data.astype(np.float32)]
                stored.putdata(f"{name}-line{n or ''}", (layers, places), True, True)
        self._stored[name] = None, [FIRST_CROSSLINE, FIRST_CROSSLINE + len(traces) - 1, 1], z

    def put_horizon(self, name, z):
        """(inline, crossline)."""
        ranges = [1, len(z), 1], [FIRST_CROSSLINE, FIRST_CROSSLINE + z.shape[1] - 1, 1]
        with odbind(HOST, "horizon3d").Horizon3D.create(self.open(), name, *ranges) as stored:
            stored.put_z(z.astype(np.float32), *ranges)

    def import_segy(self, path):
        """With OpendTect's own reader and no settings. Returns the cube's name."""
        self._jobs += 1
        name, survey = f"import{self._jobs}", self.open()
        survey.create_object(name, SEISMIC_3D, "CBVS")
        lines = ["Task: Import", "Is 2D: No", f"Input.File name: {Path(path).absolute()}"]
        lines += [f"Output.ID: {survey.get_object_info(name, SEISMIC_3D)['ID']}"]
        run_batch(self._parameters(name, lines), "od_process_segyio")
        return name

    def _parameters(self, name, lines):
        where = [f"Survey: {self.folder.name}", f"Data Root: {self.folder.parent}"]
        path = self.folder.parent / f"{name}-{self.folder.name}.par"
        path.write_text(
            document("Parameters", [*where, "Log file: stdout", *lines]), encoding="utf-8"
        )
        return path

    def job(self, source, keys, *, z=None):
        """A job that stores every attribute in ``keys``, which are those of an attribute set."""
        inlines, traces, whole = self._stored[source]
        group = SEISMIC_3D if inlines else SEISMIC_2D
        self._jobs += 1
        name, survey = f"result{self._jobs}", self.open()
        survey.create_object(name, group, "CBVS")
        input_id, output_id = (survey.get_object_info(n, group)["ID"] for n in (source, name))
        z_range = "`".join(f"{value * self.scale:g}" for value in z or whole)
        if inlines:
            area = [f"Z range: {z_range}"]
            for axis, span in (("In-line", inlines), ("Cross-line", traces)):
                area += [
                    f"{w} {axis}: {v}" for w, v in zip(("First", "Last", "Step"), span, strict=True)
                ]
        else:
            line = survey.get_object_info(f"{source}-line", "Geometry")["ID"].split(".")[1]
            area = [f"Line.0.GeomID: {line}", f"Line.0.Z range: {z_range}"]
            area += [f"Line.0.Trace Range: {traces[0]}`{traces[1]}`1"]
        shown = [key.split(".")[0] for key in keys if key.endswith(".Hidden: No")][1:]
        keys = [key.replace("100010.x", input_id) for key in keys]
        keys = [f"0.UserRef: {source}" if key.startswith("0.UserRef") else key for key in keys]
        lines = [
            *(f"Attributes.{key}" for key in keys),
            "Output.Type: Cube",
            "Output.0.Type: Cube",
            *(f"Output.0.Attributes.{place}: {number}" for place, number in enumerate(shown)),
            f"Output.0.Attributes.MaxNrKeys: {len(shown)}",
            f"Output.0.Seismic.ID: {output_id}",
            *(f"Output.Subsel.{key}" for key in ("Type: Range", *area)),
        ]
        return name, self._parameters(name, lines)

    def run(self, source, keys, *, z=None):
        """(attribute, trace, sample) and the log."""
        name, path = self.job(source, keys, z=z)
        log = run_batch(path)
        if self._stored[source][0]:
            return self.get_cube(name)[0], log
        stored = odbind(HOST, "seismic2d").Seismic2D(self.open(), name)
        return np.array(stored.getdata(f"{source}-line")[0]), log

    def get_cube(self, name):
        """(component, trace, sample) and the components' names."""
        cube = odbind(HOST, "seismic3d").Seismic3D(self.open(), name)
        data = np.array(cube.getdata(*cube.ranges)[0])
        return data.reshape(len(data), -1, cube.shape[2]), cube.comp_names


def run_batch(path, program="od_process_attrib", patience=300):
    """The log. The program may crash or hang as it exits, so a run is judged by its output."""
    program = next(HOST.root.glob(f"bin/*/Release/{program}"))
    log = path.with_suffix(".log")
    with log.open("wb") as file:
        process = subprocess.Popen(
            [program, path], stdout=file, stderr=file, start_new_session=True
        )
        deadline = time.monotonic() + patience
        while process.poll() is None and time.monotonic() < deadline:
            if b"Finished batch processing" in log.read_bytes():
                break
            time.sleep(0.01)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
    return log.read_text(errors="replace")
