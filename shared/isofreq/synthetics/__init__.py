"""Wavelets, signals and earth models whose answers are known. Times are in seconds."""

from isofreq.synthetics.crowded import earth_like, log_reflectivity, random_reflectivity
from isofreq.synthetics.earth import (
    absorbing_lens,
    attenuated_trace,
    channel,
    gas_shadow,
    stacked_lenses,
    thin_bed,
    thin_bed_in_noise,
    wedge,
)
from isofreq.synthetics.model import Model
from isofreq.synthetics.propagation import constant_q, reflections, with_noise
from isofreq.synthetics.signals import (
    atom,
    chirps_and_bursts,
    curved_chirps,
    exponential_chirp,
    four_atoms,
    linear_chirp,
    quadratic_chirp,
)
from isofreq.synthetics.wavelets import (
    gaussian_derivative,
    minimum_phase,
    morlet,
    ormsby,
    ricker,
    shannon,
)

__all__ = [
    "Model",
    "absorbing_lens",
    "atom",
    "attenuated_trace",
    "channel",
    "chirps_and_bursts",
    "constant_q",
    "curved_chirps",
    "earth_like",
    "exponential_chirp",
    "four_atoms",
    "gas_shadow",
    "gaussian_derivative",
    "linear_chirp",
    "log_reflectivity",
    "minimum_phase",
    "morlet",
    "ormsby",
    "quadratic_chirp",
    "random_reflectivity",
    "reflections",
    "ricker",
    "shannon",
    "stacked_lenses",
    "thin_bed",
    "thin_bed_in_noise",
    "wedge",
    "with_noise",
]
