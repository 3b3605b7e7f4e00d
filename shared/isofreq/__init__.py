"""Spectral decomposition and spectral attributes for OpendTect, SEG-Y and Python.

Names load on first use, so that a plugin can describe its dialog without importing NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from isofreq.basics.errors import InputError

if TYPE_CHECKING:
    from isofreq.analysis.atoms import find_atoms
    from isofreq.analysis.balancing import estimate_balance, wavelet_balance
    from isofreq.analysis.inverse import invert
    from isofreq.analysis.measures import best_exponent, concentration, renyi_entropy, steadiness
    from isofreq.analysis.ridges import track_ridges
    from isofreq.analysis.spectrum import estimate_band, estimate_wavelet
    from isofreq.analysis.wigner import ambiguity, wigner_ville
    from isofreq.api.calls import compute, decompose
    from isofreq.api.decomposition import Decomposition
    from isofreq.api.maps import open_segy, principal_components, read_segy, save_page, slices
    from isofreq.api.pictures import plot_blend, plot_map
    from isofreq.engine import Balance
    from isofreq.files.balance import load_balance, save_balance
    from isofreq.files.horizons import HorizonFile

__version__ = "1.0.0"
__all__ = [
    "Balance",
    "Decomposition",
    "HorizonFile",
    "InputError",
    "ambiguity",
    "best_exponent",
    "compute",
    "concentration",
    "decompose",
    "estimate_balance",
    "estimate_band",
    "estimate_wavelet",
    "find_atoms",
    "invert",
    "load_balance",
    "open_segy",
    "plot_blend",
    "plot_map",
    "principal_components",
    "read_segy",
    "renyi_entropy",
    "save_balance",
    "save_page",
    "slices",
    "steadiness",
    "track_ridges",
    "wavelet_balance",
    "wigner_ville",
]

_HOMES = {
    "analysis.atoms": ("find_atoms",),
    "analysis.balancing": ("estimate_balance", "wavelet_balance"),
    "analysis.inverse": ("invert",),
    "analysis.measures": ("best_exponent", "concentration", "renyi_entropy", "steadiness"),
    "analysis.ridges": ("track_ridges",),
    "analysis.spectrum": ("estimate_band", "estimate_wavelet"),
    "analysis.wigner": ("ambiguity", "wigner_ville"),
    "api.calls": ("compute", "decompose"),
    "api.decomposition": ("Decomposition",),
    "api.maps": ("open_segy", "principal_components", "read_segy", "save_page", "slices"),
    "api.pictures": ("plot_blend", "plot_map"),
    "files.horizons": ("HorizonFile",),
    "engine": ("Balance",),
    "files.balance": ("load_balance", "save_balance"),
}


def __getattr__(name: str) -> Any:
    if name == "synthetics":
        return import_module("isofreq.synthetics")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"isofreq.{home}"), name)
    raise AttributeError(f"module 'isofreq' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
