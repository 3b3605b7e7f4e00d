"""The words that tell how a picture's values were made."""

from isofreq.catalog import Choice, Job, Parameter
from isofreq.catalog.job import WHITENING
from isofreq.catalog.stepout import STEEPEST
from isofreq.engine import Recipe
from isofreq.io.volumes.surfaces import Window

_NO_WINDOW = Window()
_ALWAYS_TOLD = ("window", "anchor", "shadow_low", "shadow_high")
"""Parameters whose names end like this are in every title, even at their defaults."""


def titled(subject: str, recipe: Recipe, window: Window = _NO_WINDOW) -> str:
    """The subject, and on a second line the settings."""
    return f"{subject}\n{settings_of(recipe, window)}".rstrip()


def settings_of(recipe: Recipe, window: Window = _NO_WINDOW) -> str:
    """The method, its main parameter, and every setting that is not at its default."""
    words = method_words(recipe.job) + other_words(recipe)
    return ", ".join([*words, "at the nearest sample"] if window.snap else words)


def method_words(job: Job) -> list[str]:
    if not job.uses_method:
        return []
    # The Mexican hat has no use for the Morlet's compression.
    main = None if job.values.get("wavelet") == "mexican-hat" else job.method.resolution[0]
    told = [p for p in job.method.parameters if p.name == main or job.values[p.name] != p.default]
    return [job.method.title, *(_setting(job, each) for each in told)]


def other_words(recipe: Recipe) -> list[str]:
    job = recipe.job
    parameters = {p.name: p for attribute in job.attributes for p in attribute.parameters}
    words = [
        _setting(job, each)
        for each in parameters.values()
        if job.values[each.name] != each.default or each.name.endswith(_ALWAYS_TOLD)
    ]
    if job.is_banded:
        words.append(f"band {job.band[0]:g} to {job.units.show_frequency(job.band[1])}")
    if job.spread > 1:
        words.append("step-out {}, {}".format(*job.stepout))
        if job.steepest != STEEPEST.default:
            words.append(f"dips to {job.units.label_z(job.steepest)} a trace")
    if recipe.balance:
        words.append(f"balanced with {WHITENING.check(recipe.whitening):g} % pre-whitening")
    return words


def _setting(job: Job, parameter: Parameter) -> str:
    label = parameter.label.partition(" (")[0]
    label = label if label.startswith("Morlet") else label.lower()
    typed = parameter.typed(job.values[parameter.name])
    if isinstance(parameter, Choice):
        return f"{label}: {job.values[parameter.name]}"
    return f"{label} {typed:g} {job.units.spell(parameter.unit)}".rstrip()
