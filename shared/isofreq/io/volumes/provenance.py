"""A job in words, for the headers of what it writes."""

import hashlib

from isofreq.catalog import Choice, Job, Source
from isofreq.catalog.job import WHITENING, parameters_of
from isofreq.engine import Recipe


def flags(job: Job) -> list[str]:
    """The command's flags for this job's method and parameters."""
    words = ["--method", job.method.name]
    for parameter in job.method.parameters:
        if (value := job.values[parameter.name]) != parameter.default:
            typed = value if isinstance(parameter, Choice) else f"{parameter.typed(value):.10g}"
            words += [f"--{parameter.name}", typed]
    if job.spread > 1:
        words += [
            "--stepout",
            "{},{}".format(*job.stepout),
            "--steepest",
            f"{1000 * job.steepest:g}",
        ]
    return words


def provenance(recipe: Recipe) -> list[str]:
    """Lines that tell how to make the same result again."""
    job, units = recipe.job, recipe.job.units
    settings = []
    for name, parameter in parameters_of(job.method, job.attributes).items():
        if not (job.uses_method or any(parameter in each.parameters for each in job.attributes)):
            continue
        value = job.values[name]
        if isinstance(parameter, Choice):
            settings.append(f"{name}={value}")
        elif value is not None:
            typed = f"{parameter.typed(value):g} {units.spell(parameter.unit)}"
            settings.append(f"{name}={typed.rstrip()}")
    lines = [f"Method: {job.method.name}"] * job.uses_method
    lines.append(f"Parameters: {', '.join(settings)}")
    lines.append(f"Sample interval: {units.label_z(job.dt)}")
    band = f"{job.band[0]:g} to {units.show_frequency(job.band[1])}"
    for source, kind in ((Source.BAND, "Band"), (Source.SCALES, "Scales")):
        if any(attribute.source is source for attribute in job.attributes):
            lines.append(f"{kind}: {band}, {len(job.frequencies_of(source))} frequencies")
    if any(attribute.source is Source.WINDOWS for attribute in job.attributes):
        lines.append(f"Fitted within: {band}")
    if job.spread > 1:
        lines.append(
            f"Step-out: {job.stepout[0]},{job.stepout[1]}, dips to {units.label_z(job.steepest)}"
        )
    if job.source_wavelet:
        checksum = hashlib.sha256(repr(job.source_wavelet).encode()).hexdigest()[:8]
        lines.append(f"Source wavelet: {checksum}, {len(job.source_wavelet)} samples")
    if recipe.balance:
        tables = (each for each in vars(recipe.balance).values() if hasattr(each, "tobytes"))
        checksum = hashlib.sha256(b"".join(each.tobytes() for each in tables)).hexdigest()[:8]
        lines.append(f"Balance: {checksum}, pre-whitening {WHITENING.check(recipe.whitening):g} %")
    return lines
