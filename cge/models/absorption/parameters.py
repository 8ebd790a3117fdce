"""The calibrated model. Flows are shares of the table's value added, and its prices are 1.

Three lists of labels share their beginning. *Goods* are the final sectors, research, and then the
exogenous sectors. *Sellers* are the final sectors and the makers of varieties. *Activities* are the
sellers and the makers of patents.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....data.arrays import Array, Labels, divide, shares
from .options import Options

VARIETIES, PATENTS = -2, -1
"""The last two activities."""


@dataclass(frozen=True)
class Markets:
    """By good: its supply, and who buys it besides the activities.

    Only the imports of R&D and of public services are on a market. `fixed_sales` are the offshore
    sectors' at home, and `fixed_exports` all exogenous sectors' abroad.
    """

    imports: Array
    fixed_sales: Array
    fixed_exports: Array
    consumption: Array
    investment: Array
    public_demand: Array
    fixed_demand: Array


@dataclass(frozen=True)
class Activities:
    """By activity: its sales, and its costs after rents. `inputs` is activities by goods."""

    home_sales: Array
    exports: Array
    markup: Array
    inputs: Array
    skilled_wages: Array
    other_wages: Array
    capital_income: Array
    rd_income: Array

    @cached_property
    def output(self) -> Array:
        return self.home_sales + self.exports

    @cached_property
    def wages(self) -> Array:
        return self.skilled_wages + self.other_wages

    @cached_property
    def rentals(self) -> Array:
        return self.capital_income + self.rd_income

    @cached_property
    def costs(self) -> Array:
        costs: Array = self.inputs.sum(1) + self.wages + self.rentals
        return costs

    @cached_property
    def competitive_sales(self) -> Array:
        """Sales valued at marginal cost."""
        return self.home_sales / self.markup + self.exports


@dataclass(frozen=True)
class Shares:
    """Each nest's benchmark shares. Of a pair, the one named."""

    skilled: Array
    rd_capital: Array
    labour: Array
    factors: Array
    inputs: Array
    home_cost: Array
    home_goods: Array
    consumption: Array
    investment: Array


@dataclass(frozen=True)
class Structure:
    """All that the equations need. Elasticities are by activity and by final sector."""

    options: Options
    goods: Labels
    markets: Markets
    firms: Activities
    capital_substitution: Array
    armington: Array
    boost: Array

    @property
    def sellers(self) -> Labels:
        return self.goods[: len(self.firms.exports) - 1]

    @property
    def finals(self) -> Labels:
        return self.sellers[:-1]

    @property
    def activities(self) -> Labels:
        return (*self.finals, "varieties", "patents")

    @cached_property
    def shares(self) -> Shares:
        firms, count = self.firms, len(self.finals)
        home = firms.home_sales[:count]
        return Shares(
            skilled=divide(firms.skilled_wages, firms.wages),
            rd_capital=divide(firms.rd_income, firms.rentals),
            labour=firms.wages / (firms.wages + firms.rentals),
            factors=(firms.wages + firms.rentals) / firms.costs,
            inputs=shares(firms.inputs),
            home_cost=(1 - firms.exports / firms.competitive_sales)[:PATENTS],
            home_goods=home / (home + self.markets.imports[:count]),
            consumption=shares(self.markets.consumption),
            investment=shares(self.markets.investment),
        )

    @cached_property
    def output_tax(self) -> Array:
        """The rate at which costs are the share of revenue that the elasticity of scale implies."""
        return 1 - self.firms.costs / (self.options.returns_to_scale * self.firms.competitive_sales)

    @property
    def capital(self) -> float:
        """The base year's stock of ordinary capital."""
        user_cost = self.options.interest + self.options.depreciation
        return float(self.firms.capital_income.sum() / user_cost)

    @property
    def rd_capital(self) -> float:
        user_cost = self.options.interest + self.options.rd_depreciation
        return float(self.firms.rd_income.sum() / user_cost)

    @property
    def variety_profit(self) -> float:
        """What all makers of varieties earn in the base year."""
        revenue = (1 - self.output_tax) * self.firms.output
        return float((revenue - self.firms.costs)[VARIETIES])

    @property
    def steady_patent_rate(self) -> float:
        """New patents over the stock, if a patent were worth the base year's profit for ever."""
        value = self.variety_profit / self.options.interest
        return float(self.firms.home_sales[PATENTS] / value)

    @property
    def skilled_share(self) -> float:
        """Human capital's share of all wages."""
        return float(self.firms.skilled_wages.sum() / self.firms.wages.sum())

    @cached_property
    def is_final(self) -> Array:
        """By seller: 1 for a final sector, 0 for varieties."""
        return np.append(np.ones(len(self.finals)), 0.0)


@dataclass(frozen=True)
class Parameters:
    """`unit` is the table's value added, and `path` the solved baseline."""

    structure: Structure
    unit: float
    path: dict[str, Array]
    low_wage_share: Array
