"""The demo: a channel in a synthetic cube, found through the real plugin scripts."""

from pathlib import Path

import numpy as np

from isofreq import plotting, synthetics
from isofreq.api.calls import compute
from isofreq.base.frontend import tell
from isofreq.io.outputs import check_free
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.scripts import FOLDER
from isofreq.plotting import Axis, Blend, Image, Panel
from isofreq.plotting.figures import kind_of

_BLEND = (18.0, 32.0, 48.0)


def draw_demo(path: Path, *, overwrite: bool) -> None:
    kind_of(path)
    check_free([path], [], overwrite)
    model = synthetics.channel(size=96, thickest=0.024)
    size, middle = len(model.traces), model.sample(model.truth["middle"])

    # The scripts' own words are hidden, so what they need is compiled here, where it can say so.
    compute(model.traces[0, 0], model.dt, attributes=["amplitude", "peak-frequency"])

    def time_slice(script: str, values: dict[str, float]) -> np.ndarray:
        tell(f"Running {script} on {size * size:,} traces, as OpendTect would")
        with Host(FOLDER / script, values, z_step=model.dt) as host:
            outputs = host.run(
                model.traces.reshape(size * size, -1), keep=slice(middle, middle + 1)
            )
        return outputs.reshape(-1, size, size).swapaxes(1, 2)

    blend = time_slice(
        "transforms/stft.py", dict(zip(map(fields.label, fields.FREQUENCIES), _BLEND, strict=True))
    )
    peak = time_slice("attributes/peak.py", {})[0]
    x, y = (Axis(label, np.arange(1, size + 1)) for label in ("Crossline", "Inline"))
    # Half-way between top and base the two cancel, so the seismic is shown just above.
    above = middle - 3
    time = 1000 * model.times
    panels: list[Panel] = [
        Image(
            f"Seismic at {time[above]:g} ms",
            model.traces[..., above].T,
            x,
            y,
            "seismic",
            downward=False,
            aspect=1,
        ),
        Blend(
            f"STFT blend at {time[middle]:g} ms",
            blend,
            x,
            y,
            [f"{f:g} Hz" for f in _BLEND],
            False,
            1,
        ),
        Image(
            f"Peak frequency at {time[middle]:g} ms", peak, x, y, "peak-frequency", "Hz", False, 1
        ),
    ]
    plotting.save(plotting.figure_of(panels, "A synthetic channel, 24 ms thick on its axis"), path)
