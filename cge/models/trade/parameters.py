"""The calibrated model: the benchmark flows, and the shares that the equations take from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....data.arrays import Array, Mask, divide, shares
from ....data.gtap import GOVERNMENT, HOUSEHOLDS, INVESTMENT, Gtap
from ...blocks.knowledge import NonSeparable
from .options import Options


@dataclass(frozen=True)
class Knowledge:
    """`groups` says which factors are knowledge, labour and capital. Knowledge is the last."""

    groups: Mask
    nest: NonSeparable


@dataclass(frozen=True)
class Competition:
    """By region and sector: fixed costs in the data's currency, and the love of variety.

    `fixed_factors` marks the factor payments that are those fixed costs, under eq. 13.
    """

    sectors: Mask
    fixed_costs: Array
    love_of_variety: Array
    fixed_factors: Mask


@dataclass(frozen=True)
class Skills:
    """How the satellite's `year` enters. `regions` is the satellite's regions by the model's, and
    `low_share` the low-skilled part of each `labour` factor's wages, by region."""

    year: int
    regions: Mask
    labour: Mask
    low_share: Array


@dataclass(frozen=True)
class Parameters:
    """`data` has knowledge among its factors, and the options' mobilities and investment rule."""

    options: Options
    data: Gtap
    capital: Mask
    fixed_balance: Mask
    competition: Competition
    knowledge: Knowledge | None = None
    skills: Skills | None = None

    @cached_property
    def costs(self) -> Array:
        return self.data.costs

    @cached_property
    def sales(self) -> Array:
        return self.data.sales

    @cached_property
    def income(self) -> Array:
        return self.data.income

    @cached_property
    def investment(self) -> Array:
        return self.data.spending(INVESTMENT)

    @cached_property
    def mobile(self) -> Mask:
        return np.isin(self.data.factors, self.data.mobile_factors)

    @cached_property
    def endowments(self) -> Array:
        """Each region's income from each factor, after tax."""
        return np.asarray(self.data.factor_income.sum(1))

    @cached_property
    def capital_income(self) -> Array:
        return self.endowments * self.capital

    @cached_property
    def supply_shares(self) -> Array:
        return shares(self.data.factor_income, 1)

    @cached_property
    def transformation(self) -> Array:
        """Negative for a sluggish factor, and zero for the others."""
        return np.where(self.mobile, 0.0, self.data.transformation_elasticity)

    @cached_property
    def fixed_share(self) -> Array:
        return divide(self.competition.fixed_costs, self.costs)

    @cached_property
    def fixed_share_of_value_added(self) -> Array:
        value_added = self.data.factor_cost.sum(-1)
        is_bundle = self.options.fixed_cost == "value_added"
        return divide(self.competition.fixed_costs, value_added) * is_bundle

    @cached_property
    def value_added_share(self) -> Array:
        """Of variable costs."""
        fixed = self.competition.fixed_costs
        return divide(self.data.factor_cost.sum(-1) - fixed, self.costs - fixed)

    @cached_property
    def factor_shares(self) -> Array:
        return shares(self.data.factor_cost * ~self.competition.fixed_factors)

    @cached_property
    def group_shares(self) -> Array:
        """Each factor's share of knowledge, of labour and of capital."""
        groups = self.knowledge.groups if self.knowledge else False
        return shares(self.factor_shares[..., None, :] * groups)

    @cached_property
    def basket_shares(self) -> Array:
        return shares(self.data.purchases)

    @cached_property
    def basket_elasticity(self) -> Array:
        """By buyer. The households' is not used, since their demand is CDE."""
        data = self.data
        final = data.investment_elasticity, data.government_elasticity, np.ones(len(data.regions))
        return np.column_stack([data.intermediate_elasticity, *final])

    @cached_property
    def domestic_share(self) -> Array:
        return divide(self.data.domestic_paid, self.data.purchases, empty=1.0)

    @cached_property
    def imports(self) -> Array:
        return np.asarray(self.data.imported.sum(1))

    @cached_property
    def source_shares(self) -> Array:
        return shares(self.data.duty_paid, 0)

    @cached_property
    def fob_share(self) -> Array:
        return divide(self.data.fob, self.data.cif, empty=1.0)

    @cached_property
    def freight_shares(self) -> Array:
        return divide(self.data.freight, self.data.cif[..., None])

    @cached_property
    def transport_sales(self) -> Array:
        return self.data.transport_sales

    @cached_property
    def margin_of_sector(self) -> Array:
        """Margins by sectors: one where the sector supplies the margin."""
        return np.eye(len(self.data.sectors))[self.data.margin_positions]

    @cached_property
    def budget_shares(self) -> Array:
        return self.basket_shares[:, HOUSEHOLDS]

    @cached_property
    def spending_elasticity(self) -> Array:
        """Of private spending to private utility."""
        return np.asarray((self.budget_shares * self.data.cde_expansion).sum(-1))

    @cached_property
    def income_shares(self) -> Array:
        """Private spending, government and saving, by region."""
        data = self.data
        uses = np.array([data.spending(HOUSEHOLDS), data.spending(GOVERNMENT), data.saving])
        return uses / self.income

    @cached_property
    def utility_weights(self) -> Array:
        """The Cobb-Douglas exponents of the same three."""
        private, government, saving = self.income_shares
        weights = np.array([private * self.spending_elasticity, government, saving])
        return shares(weights, 0) * self.data.utility_scale
