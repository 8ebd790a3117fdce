"""Where the model is solved: a row for each draw, with standard normals and then ranges."""

from collections.abc import Sequence

import numpy as np

from ...data.arrays import Array
from .options import Range, UncertaintyOptions

_BITS = 30


def design(options: UncertaintyOptions, normals: int) -> Array:
    """With nothing to draw there is one row, which is the central case."""
    ranges = options.ranged
    if not normals and not ranges:
        return np.empty((1, 0))
    if options.method == "stroud":
        return _stroud_design(normals, ranges)
    return _sobol_design(normals, ranges, options.draws, options.seed)


def _sobol_design(normals: int, ranges: Sequence[Range], draws: int, seed: int) -> Array:
    """More draws extend the same sequence. Points are centred in their cells, so none is zero."""
    from scipy.special import ndtri
    from scipy.stats import qmc

    sequence = qmc.Sobol(normals + len(ranges), bits=_BITS, rng=seed)
    points = sequence.random_base2((draws - 1).bit_length())[:draws] + 0.5 ** (_BITS + 1)
    values = map(_quantile, ranges, points[:, normals:].T)
    return np.column_stack([ndtri(points[:, :normals]), *values])


def _stroud_design(normals: int, ranges: Sequence[Range]) -> Array:
    points = stroud(normals + len(ranges))
    values = (
        np.clip(each.mean + _deviation(each) * column, each.low, each.high)
        for each, column in zip(ranges, points[:, normals:].T, strict=True)
    )
    return np.column_stack([points[:, :normals], *values])


def stroud(size: int) -> Array:
    """Stroud's (1957) points, twice as many as the variables. Their equal weights integrate any
    cubic of independent symmetric variables with unit variance exactly."""
    turns = np.arange(1, 2 * size + 1)
    angles = np.pi * np.outer(turns, np.arange(1, size, 2)) / size
    pairs = np.sqrt(2) * np.stack([np.cos(angles), np.sin(angles)], -1).reshape(2 * size, -1)
    return np.column_stack([pairs, (-1.0) ** turns])[:, :size]


def _quantile(span: Range, probability: Array) -> Array:
    width = span.high - span.low
    if span.peak is None:
        return span.low + probability * width
    rising = span.low + np.sqrt(probability * width * (span.peak - span.low))
    falling = span.high - np.sqrt((1 - probability) * width * (span.high - span.peak))
    return np.where(rising <= span.peak, rising, falling) if span.peak > span.low else falling


def _deviation(span: Range) -> float:
    width = span.high - span.low
    if span.peak is None:
        return float(width / np.sqrt(12))
    return float(np.sqrt((width**2 - (span.peak - span.low) * (span.high - span.peak)) / 18))
