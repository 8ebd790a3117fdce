"""Stocks that accumulate from investment."""

from ...data.arrays import Array


def accumulated(
    stock: Array, investment: Array, depreciation: Array | float, growth: Array | float
) -> Array:
    """Next year's stock, where the benchmark's investment makes it grow at the rate `growth`.

    Stock and investment are ratios to the benchmark.
    """
    return (1 - depreciation) * stock + (growth + depreciation) * investment
