"""Household demand: the linear expenditure system, of which Cobb-Douglas is a case.

Goods lie along the last axis. Quantities are values at benchmark prices, and prices are ratios.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...data.arrays import Array, shares
from ..engine import total


@dataclass(frozen=True)
class LinearExpenditure:
    """Households buy a `minimum` of each good, and spread the rest by `marginal_shares`."""

    minimum: Array
    marginal_shares: Array

    @classmethod
    def calibrated(
        cls, purchases: Array, income_elasticities: Array | float = 1.0, frisch: float = -1.0
    ) -> Self:
        """Elasticities are scaled to meet the budget. `frisch` is minus spending over the part of
        it that lies above the minimum; the defaults give Cobb-Douglas."""
        marginal = shares(purchases * income_elasticities)
        minimum = purchases + marginal * total(purchases)[..., None] / frisch
        return cls(np.where(np.abs(minimum) > 1e-14 * np.abs(purchases), minimum, 0.0), marginal)

    def spare(self, spending: Array, prices: Array) -> Array:
        """What is left after the minimum has been bought."""
        return spending - total(self.minimum * prices)

    def demand(self, spare: Array, prices: Array) -> Array:
        return self.minimum + self.marginal_shares * spare[..., None] / prices

    def equivalent_spending(self, spare: Array, prices: Array, old_prices: Array) -> Array:
        """The spending that, at the old prices, would leave the household as well off."""
        deflator: Array = np.exp(total(self.marginal_shares * np.log(prices / old_prices)))
        return total(self.minimum * old_prices) + spare / deflator
