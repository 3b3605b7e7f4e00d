"""``isofreq balance``: make a balance file."""

import argparse
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from isofreq.basics.errors import InputError
from isofreq.catalog import TIME
from isofreq.catalog.job import AVERAGING
from isofreq.cli import options
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_source

if TYPE_CHECKING:
    from isofreq.engine import Balance
    from isofreq.volumes.seismic import Seismic

_TRACES = 300


def add_to(add: options.Adder) -> None:
    parser = add("balance", "Estimate the spectrum to divide out, for one volume and one method.")
    add_source(parser)
    parser.add_argument("output", type=Path, help="the balance file, such as survey.balance")
    known = parser.add_mutually_exclusive_group()
    about = "use a known wavelet, from a text file, rather than the volume's average"
    known.add_argument("--wavelet-file", dest="known", type=Path, metavar="FILE", help=about)
    known.add_argument(
        "--ricker", type=options.frequency, metavar="HZ", help="use a Ricker wavelet"
    )
    known.add_argument("--traces", type=options.count, metavar="N", help=f"to average ({_TRACES})")
    options.add_parameter(parser, AVERAGING)
    options.add_method_options(parser, attributes=False)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from isofreq.analysis.balancing import estimate_balance, wavelet_balance
    from isofreq.cli import jobs
    from isofreq.files.balance import save_balance
    from isofreq.files.outputs import check_free
    from isofreq.files.volume import spread_sample
    from isofreq.synthetics import ricker

    check_free([arguments.output], input_files(arguments), arguments.overwrite)
    volume = open_source(arguments)
    dt, method, averaging = volume.dt, arguments.method, options.typed(arguments, AVERAGING)
    settings = jobs.parameters_from(arguments, volume)
    settings |= {
        "band": jobs.band_from(arguments, volume),
        "depth": None if volume.units == TIME else volume.units.z,
    }
    if arguments.known or arguments.ricker is not None:
        if averaging:
            raise InputError("a known wavelet holds for all times: leave out --averaging")
        wavelet = (
            jobs.wavelet_from(arguments.known, arguments, volume)
            if arguments.known
            else ricker(arguments.ricker, dt)
        )
        balance, source = wavelet_balance(wavelet, dt, method, **settings), "the wavelet"
    else:
        samples, start = spread_sample(volume.volume, arguments.traces or _TRACES)
        balance = estimate_balance(samples, dt, method, t0=start, averaging=averaging, **settings)
        source = f"the average of {len(samples):,} traces"
    save_balance(balance, arguments.output)
    if not str(arguments.output.absolute()).isascii():
        print(
            "OpendTect garbles paths that are not ASCII: for its dialogs, "
            "copy the file to one that is."
        )
    peaks = balance.frequencies[balance.power.argmax(axis=0)]
    span = dict.fromkeys(f"{peak:.3g}" for peak in (peaks.min(), peaks.max()))
    print(
        f"Wrote {arguments.output}, for {method}: {source} peaks at {' to '.join(span)} "
        f"{volume.units.frequency}"
    )
    _draw(balance, volume, arguments.output.with_name(f"{arguments.output.name}.png"))


def _draw(balance: "Balance", seismic: "Seismic", path: Path) -> None:
    from isofreq.api.calls import compute
    from isofreq.plots import save
    from isofreq.plots.views import spectra_figure

    before, start = seismic.sample
    after = compute(before, seismic.dt, attributes="balanced", balance=balance, t0=start)[
        "balanced"
    ]
    with suppress(InputError):  # A known wavelet needs no live trace, but the picture does.
        save(spectra_figure(seismic.name, before, after, seismic.dt, seismic.units), path)
        print(f"Wrote {path}, with the spectra before and after")
