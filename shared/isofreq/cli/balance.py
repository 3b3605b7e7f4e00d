"""``isofreq balance``: make a balance file."""

import argparse
from pathlib import Path

from isofreq.basics.errors import InputError
from isofreq.catalog import TIME
from isofreq.catalog.job import AVERAGING
from isofreq.cli import options
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_source

_TRACES = 300


def add_to(add: options.Adder) -> None:
    parser = add("balance", "Estimate the spectrum to divide out, for one volume and one method.")
    add_source(parser)
    parser.add_argument("output", type=Path, help="the balance file, such as survey.balance")
    known = parser.add_mutually_exclusive_group()
    about = "use a known wavelet, from a text file, rather than the volume's average"
    known.add_argument("--wavelet-file", dest="known", type=Path, metavar="FILE", help=about)
    known.add_argument("--ricker", type=options.number, metavar="HZ", help="use a Ricker wavelet")
    known.add_argument("--traces", type=options.count, metavar="N", help=f"to average ({_TRACES})")
    options.add_parameter(parser, AVERAGING)
    options.add_method_options(parser, attributes=False)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from isofreq.analysis.balancing import estimate_balance, wavelet_balance
    from isofreq.files.balance import save_balance
    from isofreq.files.outputs import check_free
    from isofreq.files.volume import spread_sample
    from isofreq.synthetics import ricker

    check_free([arguments.output], input_files(arguments), arguments.overwrite)
    volume = open_source(arguments)
    dt, method, averaging = volume.dt, arguments.method, options.typed(arguments, AVERAGING)
    settings = options.parameters_from(arguments, volume, method, [])
    settings |= {
        "band": options.band_from(arguments, volume),
        "depth": None if volume.units == TIME else volume.units.z,
    }
    if arguments.known or arguments.ricker is not None:
        if averaging:
            raise InputError("a known wavelet holds for all times: leave out --averaging")
        wavelet = (
            options.wavelet_from(arguments.known, arguments, volume)
            if arguments.known
            else ricker(arguments.ricker, dt)
        )
        balance, source = wavelet_balance(wavelet, dt, method, **settings), "the wavelet"
    else:
        samples, start = spread_sample(volume, arguments.traces or _TRACES)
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
