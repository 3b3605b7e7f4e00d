"""``isofreq wavelet``: estimate a volume's wavelet, and save it."""

import argparse
from pathlib import Path

from isofreq.cli.options import Adder
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_source


def add_to(add: Adder) -> None:
    parser = add("wavelet", "Estimate a volume's zero-phase wavelet, for --source-wavelet.")
    add_source(parser)
    parser.add_argument("output", type=Path, help="a text file, such as survey.wvlt")
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    import numpy as np

    from isofreq.analysis.spectrum import estimate_wavelet
    from isofreq.files.outputs import check_free
    from isofreq.files.wavelets import save_wavelet

    check_free([arguments.output], input_files(arguments), arguments.overwrite)
    volume = open_source(arguments)
    wavelet = estimate_wavelet(volume.sample.samples, volume.dt)
    save_wavelet(arguments.output, wavelet, volume.dt, volume.units)
    size = 16 * len(wavelet)
    peak = np.fft.rfftfreq(size, volume.dt)[np.abs(np.fft.rfft(wavelet, size)).argmax()]
    print(
        f"Wrote {arguments.output}, {len(wavelet)} samples at {volume.units.show_z(volume.dt)}: "
        f"it peaks at {peak:.3g} {volume.units.frequency}"
    )
