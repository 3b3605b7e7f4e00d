"""``isofreq wavelet``: estimate a volume's wavelet, and save it."""

import argparse
from pathlib import Path

import isofreq
from isofreq.catalog import TIME
from isofreq.cli.options import Adder
from isofreq.cli.sources import add_overwrite, add_source, check_outputs, open_source


def add_to(add: Adder) -> None:
    parser = add(
        "wavelet",
        "Estimate the data's zero-phase wavelet, and save it for --source-wavelet.",
        everyday="--inlines --crosslines --range --overwrite",
        examples=["in.sgy survey.wvlt", "in.sgy target.wvlt --range 400,900"],
    )
    add_source(parser)
    parser.add_argument("output", type=Path, help="a text file, such as survey.wvlt")
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    check_outputs(arguments, arguments.output)
    source = open_source(arguments)
    wavelet = isofreq.estimate_wavelet(source)
    depth = None if source.units == TIME else source.units.z
    isofreq.save_wavelet(wavelet, arguments.output, source.dt, depth=depth)
    print(f"Wrote {arguments.output}")
