"""Relative wages from Mincer returns, and the labour aggregates that they calibrate."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...data.arrays import Array, divide, shares
from ...data.education import GROUPS
from ..blocks.nests import price_index
from .countries import HIGH, LOW, Countries
from .options import Parameters


@dataclass(frozen=True)
class Returns:
    """Each country's return to a year of schooling: among low skills, among high, and between."""

    low: Array
    high: Array
    between: Array


def mincer_returns(countries: Countries, parameters: Parameters) -> Returns:
    """Returns fall as a country's schooling rises above the pooled mean (eqs. 2.28-2.33)."""

    def among(groups: slice) -> Array:
        heads, years = countries.heads[:, groups], _schooling(parameters)[groups]
        pooled = float(shares(heads.sum(0)) @ years)
        above = shares(heads) @ (years - pooled)
        return parameters.mincer_return - parameters.mincer_slope * above

    return Returns(low=among(LOW), high=among(HIGH), between=among(slice(None)))


def relative_wages(countries: Countries, parameters: Parameters) -> Array:
    """Each group's wage over L1's in the same country."""
    returns = mincer_returns(countries, parameters)
    by_step = np.column_stack([returns.low, returns.between, returns.high, returns.high])
    log_wages = np.cumsum(by_step * np.diff(_schooling(parameters)), axis=-1)
    return np.exp(np.insert(log_wages, 0, 0, axis=-1))


def _schooling(parameters: Parameters) -> Array:
    return np.array([parameters.schooling_years[group] for group in GROUPS])


def labour_index(
    stocks: Array, baseline: Array, wages: Array, elasticity: float | Literal["perfect"]
) -> Array:
    """A CES aggregate of `stocks`, calibrated to 1 on the `baseline` (eqs. 2.15-2.27)."""
    if elasticity == "perfect":
        return divide((wages * stocks).sum(-1), (wages * baseline).sum(-1), empty=1)
    ratios = np.maximum(divide(stocks, baseline, empty=1), np.finfo(float).eps)
    # A CES quantity index has the form of a price index, at the reciprocal elasticity.
    return price_index(shares(wages * baseline), ratios, 1 / elasticity)
