"""The calibrated model: the benchmark's flows, the elasticities, and the shares they imply."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide, shares
from ...blocks.households import LinearExpenditure
from ...blocks.knowledge import NonSeparable
from ...engine import total
from .flows import Flows
from .options import Options


@dataclass(frozen=True)
class Factors:
    """`groups` says which of knowledge, labour and capital (rows) each factor is; land is none.

    `mobility` is the elasticity of transformation between activities of those not `mobile`.
    """

    names: Labels
    groups: Mask
    mobile: Mask
    mobility: Array
    fixed_price: Mask
    high_skill: Mask

    @property
    def labour(self) -> Mask:
        labour: Mask = self.groups[1]
        return labour

    @property
    def accumulated(self) -> Mask:
        accumulated: Mask = self.groups[0] | self.groups[2]
        return accumulated


@dataclass(frozen=True)
class Growth:
    """The baseline year by year. Everything is divided by the trend, which grows at `rate`.

    `labour` is each factor's supply against that trend, and `path` the solved baseline.
    """

    rate: float
    depreciation: Array
    labour: Array
    path: dict[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Parameters:
    """Flows in `sam` are fractions of GDP, which is `unit` in the data's currency."""

    options: Options
    activities: Labels
    commodities: Labels
    margins: Labels
    households: Labels
    institutions: Labels
    factors: Factors
    unit: float
    sam: Flows
    value_added: Array
    armington: Array
    cet: Array
    preferences: LinearExpenditure
    technology: NonSeparable | None
    satellite_years: tuple[int, ...]
    growth: Growth | None = None

    @cached_property
    def factor_shares(self) -> Array:
        return shares(self.sam.factor_costs)

    @cached_property
    def factor_allocation(self) -> Array:
        """Each activity's share of each factor."""
        return shares(self.sam.factor_costs, 0)

    @cached_property
    def group_shares(self) -> Array:
        """Each factor's share of knowledge, labour or capital, by activity."""
        return shares(self.sam.factor_costs[:, None, :] * self.factors.groups)

    @cached_property
    def input_tax(self) -> Array:
        return divide(self.sam.input_taxes, total(self.sam.input_costs))

    @cached_property
    def payroll_tax(self) -> Array:
        return divide(self.sam.payroll_taxes, self.sam.value_added)

    @cached_property
    def yields(self) -> Array:
        return shares(self.sam.sales)

    @cached_property
    def producer_shares(self) -> Array:
        return shares(self.sam.sales, 0)

    @cached_property
    def export_tax(self) -> Array:
        return divide(self.sam.export_taxes, self.sam.export_earnings)

    @cached_property
    def margin_rates(self) -> Array:
        """Margin services for a unit of home sales, or of imports before tariffs."""
        return divide(self.sam.margin_costs, (self.sam.home_sales + self.sam.import_bill)[:, None])

    @cached_property
    def margin_rate(self) -> Array:
        return total(self.margin_rates)

    @cached_property
    def margin_shares(self) -> Array:
        return shares(self.sam.margin_purchases)

    @cached_property
    def base_tariff(self) -> Array:
        return divide(self.sam.tariff_revenue, self.sam.import_bill)

    @cached_property
    def base_sales_tax(self) -> Array:
        return divide(self.sam.sales_taxes, self.sam.delivered)

    @cached_property
    def home_share(self) -> Array:
        """Home goods' share of supply to the home market."""
        return divide(self.sam.home_sales * (1 + self.margin_rate), self.sam.delivered)

    @cached_property
    def home_sales_share(self) -> Array:
        return divide(self.sam.home_sales, self.sam.supply)

    @cached_property
    def factor_tax(self) -> Array:
        return divide(self.sam.factor_taxes, self.sam.factor_income)

    @cached_property
    def distributed(self) -> Array:
        """Factor income that stays at home after tax."""
        sam = self.sam
        return (
            total(sam.private_factor_income) + sam.public_factor_income + sam.retained_factor_income
        )

    @cached_property
    def per_distributed(self) -> Array:
        return divide(1, self.distributed)

    @cached_property
    def saving_rate(self) -> Array:
        return divide(self.sam.private_saving, self.sam.income - self.sam.direct_taxes)

    @cached_property
    def per_disposable(self) -> Array:
        """One over income after tax and saving."""
        return divide(1, self.sam.income - self.sam.direct_taxes - self.sam.private_saving)

    @cached_property
    def basket_shares(self) -> Array:
        return shares(total(self.sam.basket, 0))

    @cached_property
    def consumers(self) -> Mask:
        """The institutions that are households and spend."""
        enterprises = len(self.institutions) - len(self.households)
        return np.pad(self.sam.spending != 0, (0, enterprises))

    @cached_property
    def consumption_tax(self) -> Array:
        return divide(self.sam.consumption_taxes, total(self.sam.basket))

    @cached_property
    def final_tax(self) -> Array:
        """Tax rates on the purchases of government, investment and stocks."""
        sam = self.sam
        bought = [sam.government_purchases, sam.investment_purchases, sam.stock_purchases]
        return divide(sam.final_taxes, np.sum(bought, axis=1))
