"""The one nest: CES for a positive elasticity, Leontief for zero, CET for a negative one.

Prices and quantities are ratios to the benchmark, and a nest's members lie along `axis`.
"""

import numpy as np

from ...data.arrays import Array, divide
from ..engine import plain, total


def price_index(shares: Array, prices: Array, elasticity: Array | float, axis: int = -1) -> Array:
    """The unit cost of a nest whose benchmark `shares` add up to one; 1 for an empty nest.

    `elasticity` has the shape of the result. Written with `expm1` and `log1p` around the
    geometric mean, it is accurate at and next to an elasticity of one, and for large changes.
    """
    power = np.asarray(1 - elasticity, float)
    power = np.where(power == 0, 1e-100, power)  # the Cobb-Douglas limit, to the last digit
    logs = np.log(prices)
    mean = total(plain(shares) * plain(logs), axis)
    spread = np.expm1(_widened(power, axis) * (logs - _widened(mean, axis)))
    index: Array = np.exp(mean + np.log1p(total(shares * spread, axis)) / power)
    return index


def demand(
    quantity: Array, index: Array, prices: Array, elasticity: Array | float, axis: int = -1
) -> Array:
    """Each member's quantity, when the nest's is `quantity` at the price `index`."""
    sigma = _widened(np.asarray(elasticity, float), axis)
    return _widened(quantity, axis) * (_widened(index, axis) / prices) ** sigma


def pair_index(
    first_share: Array | float, first: Array, second: Array, elasticity: Array | float
) -> Array:
    """`price_index` for two members given apart, such as home and imported goods."""
    power = np.asarray(1 - elasticity, float)
    power = np.where(power == 0, 1e-100, power)
    swapped = np.asarray(first_share) > 0.5  # centre on the larger member, for accuracy
    gap = np.log(first / second) * np.where(swapped, -1.0, 1.0)
    minor = np.where(swapped, 1 - first_share, first_share)
    major = np.where(swapped, first, second)
    index: Array = major * np.exp(np.log1p(minor * np.expm1(power * gap)) / power)
    return index


def relative(value: Array, benchmark: Array) -> Array:
    """A value as a ratio to its benchmark; 1 where there is nothing in the benchmark."""
    return value * divide(1, benchmark) + np.where(benchmark == 0, 1.0, 0.0)


def _widened(x: Array, axis: int) -> Array:
    """An array over nests, ready to broadcast over their members."""
    if x.ndim < -axis - 1:
        return x
    return x[(..., None, *[slice(None)] * (-axis - 1))]
