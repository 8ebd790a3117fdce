"""The one nest: CES for a positive elasticity, Leontief for zero, CET for a negative one.

Prices and quantities are ratios to the benchmark, and a nest's members lie along `axis`. An index
moves as the cost of the quantities demanded (Shephard's lemma), which gives its derivatives.
"""

import numpy as np

from ...data.arrays import Array
from ..engine import moving_as, plain, total, varies


def price_index(shares: Array, prices: Array, elasticity: Array | float, axis: int = -1) -> Array:
    """The unit cost of a nest whose benchmark `shares` add up to one; 1 for an empty nest.

    `elasticity` has the shape of the result. Written with `expm1` and `log1p` around the
    geometric mean, it is accurate at and next to an elasticity of one, and for large changes.
    """
    if varies(prices) and not varies(shares):
        index = price_index(shares, plain(prices), elasticity, axis)
        quantities = shares * demand(np.ones(()), index, plain(prices), elasticity, axis)
        return moving_as(index, total(quantities * prices, axis))
    power, logs = _power(elasticity), np.log(prices)
    mean = total(plain(shares) * plain(logs), axis)
    spread = np.expm1(_widened(power, axis) * (logs - _widened(mean, axis)))
    return np.exp(mean + np.log1p(total(shares * spread, axis)) / power)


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
    if varies(first) or varies(second):
        index = pair_index(first_share, plain(first), plain(second), elasticity)
        of_first = first_share * (index / plain(first)) ** elasticity
        of_second = (1 - first_share) * (index / plain(second)) ** elasticity
        return moving_as(index, first * of_first + second * of_second)
    power = _power(elasticity)
    swapped = np.asarray(first_share) > 0.5  # centre on the larger member, for accuracy
    major, minor = np.where(swapped, first, second), np.where(swapped, second, first)
    spread = np.minimum(first_share, 1 - first_share) * np.expm1(power * np.log(minor / major))
    return np.asarray(major * np.exp(np.log1p(spread) / power))


def relative(value: Array, benchmark: Array) -> Array:
    """A value as a ratio to its benchmark; 1 where there is nothing in the benchmark."""
    empty = np.equal(benchmark, 0)
    return value * (~empty / (benchmark + empty)) + empty


def _power(elasticity: Array | float) -> Array:
    """One less the elasticity. In place of zero, a number so small that it gives Cobb-Douglas to
    the last digit; any other difference from one absorbs it."""
    return np.asarray(1 - elasticity + 1e-100)


def _widened(x: Array, axis: int) -> Array:
    """An array over nests, ready to broadcast over their members."""
    if x.ndim < -axis - 1:
        return x
    return x[(..., None, *[slice(None)] * (-axis - 1))]
