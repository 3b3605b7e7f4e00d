"""``isofreq info``: what a volume holds, as isofreq reads it."""

import argparse

from isofreq.cli.options import Adder
from isofreq.cli.sources import add_source, open_source


def add_to(add: Adder) -> None:
    parser = add("info", "Show how a SEG-Y file or a cube is read, and where its spectrum lies.")
    add_source(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    import numpy as np

    from isofreq.analysis.spectrum import estimate_band, propose_frequencies
    from isofreq.basics.arrays import is_defined

    seismic = open_source(arguments)
    volume = seismic.volume
    (count, length), units, geometry = volume.shape, volume.units, volume.geometry()
    first, last = geometry.start.min(), geometry.start.max() + volume.dt * (length - 1)
    facts = {"Name": volume.name, **volume.facts(), "Traces": f"{count:,}"}
    facts["Samples"] = (
        f"{length:,} at {units.show_z(volume.dt)}, {1000 * first:g} to {units.show_z(last)}"
    )
    facts["Nyquist"] = units.show_frequency(0.5 / volume.dt)
    if (numbered := geometry.numbered).any():
        lines = geometry.lines()
        for name, numbers in zip(("Inlines", "Crosslines"), lines, strict=True):
            facts[name] = f"{numbers[0]} to {numbers[-1]} ({len(numbers):,})"
        bins = geometry.position_count()
        facts["Positions"] = f"{bins:,} of {len(lines[0]) * len(lines[1]):,}"
        facts["Positions"] += ", with several traces to one" if bins < numbered.sum() else ""
    else:
        facts["Positions"] = (
            "no line numbers: a 2-D line, or give --inline-byte and --crossline-byte"
        )

    sample = seismic.sample.samples
    defined = is_defined(sample)
    facts["Sampled"] = f"{len(sample):,} traces, {np.mean(~defined):.1%} of their samples undefined"
    if np.ptp(np.where(defined, sample, 0), axis=1).any():
        facts["Amplitudes"] = f"{sample[defined].min():.6g} to {sample[defined].max():.6g}"
        low, high = estimate_band(sample, volume.dt)
        facts["Band"] = f"{low:g} to {units.show_frequency(high)}"
        blend = ", ".join(f"{each:g}" for each in propose_frequencies(sample, volume.dt))
        facts["For a blend"] = f"{blend} {units.frequency}"
    else:
        facts["Amplitudes"] = "constant" if sample[defined].any() else "all zero"
    for name, value in facts.items():
        print(f"{name + ':':13}{value}")
