"""The calibrated model. Values are in units of the base year's factor income."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide, shares
from ...engine import total
from .options import Options

KINDS = ("domestic capital", "imported capital")


@dataclass(frozen=True)
class Accounts:
    """A table on a balanced path, at basic prices. Imported goods include their tariffs.

    Inputs are goods by sectors, and `capital_income` is sectors by `KINDS`. `installation` is the
    goods that adjustment costs use up.
    """

    sectors: Labels
    home_inputs: Array
    imported_inputs: Array
    home_consumption: Array
    imported_consumption: Array
    home_investment: Array
    imported_investment: Array
    installation: Array
    exports: Array
    tariff: Array
    wages: Array
    land_rent: Array
    capital_income: Array

    @cached_property
    def inputs(self) -> Array:
        return self.home_inputs + self.imported_inputs

    @cached_property
    def consumption(self) -> Array:
        return self.home_consumption + self.imported_consumption

    @cached_property
    def investment(self) -> Array:
        """By kind of capital."""
        return np.array([self.home_investment.sum(), self.imported_investment.sum()])

    @cached_property
    def home_sales(self) -> Array:
        final = self.home_consumption + self.home_investment + self.installation
        return final + total(self.home_inputs)

    @cached_property
    def imports(self) -> Array:
        """At world prices."""
        final = self.imported_consumption + self.imported_investment
        return divide(final + self.imported_inputs.sum(1), 1 + self.tariff)

    @cached_property
    def output(self) -> Array:
        return self.home_sales + self.exports

    @cached_property
    def asset_income(self) -> Array:
        return self.land_rent + total(self.capital_income)

    @cached_property
    def value_added(self) -> Array:
        return self.wages + self.asset_income

    @cached_property
    def costs(self) -> Array:
        return self.value_added + total(self.inputs, 0)

    @cached_property
    def activity_tax(self) -> Array:
        return 1 - divide(self.costs, self.output)

    @cached_property
    def gdp(self) -> float:
        """At market prices."""
        return float((self.output - self.inputs.sum(0) + self.tariff * self.imports).sum())

    @cached_property
    def openness(self) -> float:
        return float((self.exports + self.imports).sum() / 2 / self.value_added.sum())


@dataclass(frozen=True)
class Learning:
    """Who learns from what (eqs. 1 and 2). Each row of weights adds up to one with its partner.

    `from_imports` weighs each sector's (row's) imported inputs by good; `from_deliveries` its sales
    to each leading sector.
    """

    leading: Mask
    from_imports: Array
    from_deliveries: Array
    unlinked: Mask
    input_elasticity: Array
    capital_elasticity: Array

    @property
    def pacemaker(self) -> int:
        """The sector whose know-how is the economy's trend."""
        return int(self.leading.argmax())


@dataclass(frozen=True)
class Feedback:
    """The two settings that decide whether the model is stable, as in force."""

    spillovers_per: str = "worker"
    interest_elasticity: float = 0.3


@dataclass(frozen=True)
class Structure:
    """What the equations read as `p`. Elasticities are by sector or good."""

    options: Options
    base: Accounts
    learning: Learning
    adjustment_cost: float
    minimum: Array
    input_armington: Array
    consumer_armington: Array
    transformation: Array
    factor_substitution: Array
    feedback: Feedback = Feedback()

    @cached_property
    def capital(self) -> Array:
        """The base year's stocks, by kind."""
        return divide(self.base.capital_income.sum(0), self.options.capital_return)

    @cached_property
    def debt(self) -> float:
        """The debt that the base year's trade surplus services for ever (eq. 18)."""
        surplus = (self.base.exports - self.base.imports).sum()
        return float(surplus / (1 + self.options.interest - self.options.growth))

    @cached_property
    def discretionary(self) -> Array:
        """Spending on each good above its minimum."""
        return self.base.consumption - self.minimum

    @cached_property
    def marginal_shares(self) -> Array:
        return shares(self.discretionary)

    @cached_property
    def consumed_imports(self) -> Array:
        """The imported share of each good in consumption."""
        return divide(self.base.imported_consumption, self.base.consumption)


@dataclass(frozen=True)
class Parameters:
    """The structure, with the states of its baseline path and of the balanced path beyond it.

    `unit` is the base year's factor income in the data's units.
    """

    structure: Structure
    unit: float
    path: dict[str, Array]
    balanced: dict[str, Array]
    low_wage_share: Array
    observed_years: tuple[int, ...]
    observed_gdp: Array
