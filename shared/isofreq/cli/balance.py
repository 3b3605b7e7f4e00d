"""``isofreq balance``: make a balance file."""

import argparse
from contextlib import suppress
from pathlib import Path

import isofreq
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog.job import AVERAGING
from isofreq.cli import options
from isofreq.cli.sources import add_overwrite, add_source, check_outputs, open_source


def add_to(add: options.Adder) -> None:
    parser = add(
        "balance",
        "Make a balance file, which flattens the data's spectrum for one method.",
        everyday="--method --window --band --source-wavelet --inlines --crosslines --range "
        "--overwrite",
        examples=["in.sgy survey.balance", "in.sgy well.balance --source-wavelet wavelet.txt"],
    )
    add_source(parser)
    parser.add_argument("output", type=Path, help="the file to write, such as survey.balance")
    known = parser.add_mutually_exclusive_group()
    about = "flatten this wavelet (a file, or a Ricker's Hz) rather than the data's average"
    known.add_argument(
        "--source-wavelet", dest="known", type=options.wavelet, metavar="FILE", help=about
    )
    known.add_argument("--wavelet-file", dest="known", type=Path, help=argparse.SUPPRESS)
    known.add_argument("--ricker", dest="known", type=options.frequency, help=argparse.SUPPRESS)
    about = "how many traces to average (default: 300)"
    known.add_argument("--traces", type=options.count, metavar="N", help=about)
    options.add_parameter(parser, AVERAGING)
    options.add_method_options(parser, attributes=False)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    path, picture = arguments.output, arguments.output.with_name(f"{arguments.output.name}.png")
    check_outputs(arguments, path, picture)
    source, averaging = open_source(arguments), options.typed(arguments, AVERAGING)
    settings = options.job_settings(arguments) | {"method": arguments.method}
    if arguments.known is None:
        count = options.given(arguments, count="traces")
        balance = isofreq.estimate_balance(source, **averaging, **count, **settings)
    elif averaging:
        raise InputError("a known wavelet holds for all times: leave out --averaging")
    else:
        balance = isofreq.wavelet_balance(arguments.known, source, **settings)
    isofreq.save_balance(balance, path)
    print(f"Wrote {path}")
    if not str(path.absolute()).isascii():
        warn(
            "OpendTect garbles paths that are not ASCII: for its dialogs, "
            "copy the file to one that is"
        )
    with suppress(InputError):  # A known wavelet needs no live trace, but the picture does.
        isofreq.plot_balance(balance, source, picture)
        print(f"Wrote {picture}, with the spectra before and after")
