"""Arrays as the few bytes that a page carries. ``scripts/unpacking.js`` undoes each function."""

import base64
import zlib
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.plotting.blends import DEFAULT_CLIP, top_of

Packed = dict[str, Any]

_SPECTRA_SAMPLED = 20_000
_LARGEST_CODE = 2**29


def packed_integers(numbers: Array) -> Packed:
    """The numbers, or the steps between them if those are smaller, with the sign in the lowest
    bit. All the low bytes come first, so that the higher ones deflate to almost nothing."""
    numbers = numbers.ravel().astype(np.int32)
    steps = np.diff(numbers, prepend=np.int32(0))
    is_differenced = bool(np.abs(steps).mean() < np.abs(numbers).mean())
    numbers = steps if is_differenced else numbers
    unsigned = ((numbers << 1) ^ (numbers >> 31)).astype("<u4")
    width = max(-(-int(unsigned.max()).bit_length() // 8), 1)
    planes = unsigned.view(np.uint8).reshape(-1, 4).T[:width]
    deflater = zlib.compressobj(strategy=zlib.Z_RLE)  # Longer matches are rare, and slow to seek.
    deflated = deflater.compress(planes.tobytes()) + deflater.flush()
    text = base64.b64encode(deflated).decode()
    return {"bytes": text, "width": width, "differenced": is_differenced}


def packed_values(values: Array, step: float) -> Packed:
    """Each is kept to within half a step."""
    undefined = ~np.isfinite(values)
    codes = packed_integers(_codes(np.where(undefined, 0, values) / step))
    return {"step": step, "codes": codes, "undefined": packed_integers(undefined)}


def packed_spectra(amplitudes: Array, step: float) -> Packed:
    """(frequency, ...), as the principal components of the amplitudes' roots.

    Roots keep what is dark as well as what is bright. Spectra are smooth, so most components are
    small and take few bits. They are orthonormal, so rounding them to a step leaves each root
    with an RMS error of at most step/√12, where a frequency's brightest is 1.
    """
    flat = amplitudes.reshape(len(amplitudes), -1)
    some = slice(None, None, flat.shape[1] // _SPECTRA_SAMPLED + 1)
    scales = np.array([_brightest(row, some) for row in flat], np.float32)
    undefined = ~np.isfinite(flat)
    roots = np.sqrt(np.where(undefined, 0, flat).clip(0) / scales[:, None])
    means = roots.sum(axis=1, dtype=float) / np.maximum((~undefined).sum(axis=1), 1)
    roots -= means[:, None].astype(np.float32)
    roots[undefined] = 0
    sample = roots[:, some].astype(float)
    loadings = np.linalg.eigh(sample @ sample.T)[1].T[::-1].round(6)
    scores = _codes((loadings / step).astype(np.float32) @ roots)
    components = [
        {"loadings": weights.tolist(), "scores": packed_integers(own)}
        for weights, own in zip(loadings, scores, strict=True)
        if own.any()
    ]
    # Most often every frequency is undefined in the same places.
    masks: dict[bytes, int] = {}
    mask_of = [masks.setdefault(row.tobytes(), len(masks)) for row in undefined]
    return {
        "step": step,
        "scales": scales.tolist(),
        "means": means.tolist(),
        "components": components,
        "masks": [packed_integers(np.frombuffer(mask, bool)) for mask in masks],
        "maskOf": mask_of,
    }


def likely_size(amplitudes: Array, step: float) -> float:
    """Of the text of packed (frequency, row, column), from a few of the rows."""
    some = amplitudes[:, :: amplitudes[0].size // 5000 + 1]
    size = sum(len(each["scores"]["bytes"]) for each in packed_spectra(some, step)["components"])
    return size * amplitudes.size / some.size


def _brightest(amplitudes: Array, some: slice) -> float:
    is_seen = (amplitudes[some] > 0).any()
    return top_of(amplitudes[some] if is_seen else amplitudes, DEFAULT_CLIP)


def _codes(values: Array) -> Array:
    return np.rint(values).clip(-_LARGEST_CODE, _LARGEST_CODE).astype(np.int32)
