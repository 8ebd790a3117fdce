"""The calibrated model. Flows are the base year's, in the data's units."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide
from ...blocks.knowledge import NonSeparable
from .options import Options

STOCKS = ("physical", "human", "rd")
PHYSICAL, HUMAN, RD = range(3)
Origin: TypeAlias = Literal["estimate", "study", "tuned", "assumed"]


@dataclass(frozen=True)
class Goods:
    """Each good's supply and uses at basic prices. A use blends home goods and duty-paid imports.

    `inputs` is goods by sectors, and leaves out `training` and `private_rd`, which are by buying
    sector. `public_rd` is by the sector whose stock it builds. `consumption` includes households'
    education. `net_value` is a sector's revenue less its taxes on output and its inputs.
    """

    sectors: Labels
    research: int
    education: int
    output: Array
    exports: Array
    imports: Array
    inputs: Array
    training: Array
    private_rd: Array
    public_rd: Array
    consumption: Array
    government: Array
    investment: Array
    labour_cost: Array
    net_value: Array

    @property
    def home_sales(self) -> Array:
        return self.output - self.exports

    @property
    def private_share(self) -> Array:
        """Firms' own share of the R&D that is done for them, ω."""
        return divide(self.private_rd, self.private_rd + self.public_rd, 1.0)

    def only(self, good: int) -> Array:
        """One for this good, and zero for the others."""
        return np.where(np.arange(len(self.sectors)) == good, 1.0, 0.0)


@dataclass(frozen=True)
class ProductTaxes:
    """The base year's net rates by good, on basic prices."""

    tariff: Array
    export_tax: Array
    input_tax: Array
    vat: Array
    investment_tax: Array
    government_tax: Array


@dataclass(frozen=True)
class IncomeTaxes:
    """The base year's rates: by sector, then by skill, then by household."""

    corporate_tax: Array
    payroll_tax: Array
    social_contribution: Array
    income_tax: Array
    dividend_tax: Array


@dataclass(frozen=True)
class Society:
    """Who works and who owns. The shares of a skill, and those of dividends, add up to one."""

    skills: Labels
    households: Labels
    origins: Labels
    skill_shares: Array
    """Sectors by skills: each skill's share of the sector's wages."""
    home_workers: Array
    """Households by skills."""
    foreign_workers: Array
    """Origins by skills."""
    foreign_elasticity: Array
    owners: Array
    public_owners: float
    foreign_owners: float


@dataclass(frozen=True)
class Firms:
    """Sectors by `STOCKS`: what each stock earns before tax, and the firm's own outlay on it.

    `required_return` is by stock. `substitution` is None for Cobb-Douglas technology.
    """

    earnings: Array
    outlay: Array
    required_return: Array
    substitution: NonSeparable | None = None


@dataclass(frozen=True)
class Households:
    """`baskets` is households by goods, at basic prices, and leaves out the `education` that
    builds human capital. That, `net_wages` and the elasticities are households by skills."""

    baskets: Array
    education: Array
    net_wages: Array
    consumption: Array
    spending: Array
    transfers: Array
    effort: Array
    study_time: Array
    spending_elasticity: Array
    study_elasticity: Array
    public_elasticity: float

    @property
    def utility(self) -> Array:
        """Consumption less the money value of effort."""
        spare: Array = self.consumption - self.effort.sum(1)
        return spare


@dataclass(frozen=True)
class Trade:
    """Elasticities by good, and goods by partners: each partner's share."""

    partners: Labels
    import_shares: Array
    export_shares: Array
    armington: Array
    transformation: Array
    partner_elasticity: Array


@dataclass(frozen=True)
class Spillovers:
    """The elasticities of TFP (eq. 1), and where the one to R&D comes from."""

    rd: float
    openness: float
    rd_origin: Origin
    openness_origin: Origin


@dataclass(frozen=True)
class Parameters:
    """`high_skilled` marks the skills that follow the satellite's high-skilled."""

    options: Options
    goods: Goods
    product_taxes: ProductTaxes
    income_taxes: IncomeTaxes
    society: Society
    firms: Firms
    households: Households
    trade: Trade
    spillovers: Spillovers
    high_skilled: Mask

    @property
    def wages(self) -> Array:
        """Sectors by skills, before employees' taxes and after employers'."""
        return market_wages(self.goods, self.society, self.income_taxes)

    @property
    def factor_payments(self) -> Array:
        return factor_payments(self.goods, self.firms)

    @property
    def dividends(self) -> Array:
        return base_dividends(self.firms, self.income_taxes, self.options)

    @property
    def activity_tax(self) -> Array:
        """The gap between a sector's output and its costs, as a rate."""
        inputs = (1 + self.product_taxes.input_tax) @ self.goods.inputs
        return 1 - (inputs + self.goods.net_value) / self.goods.output

    @property
    def absorption(self) -> Array:
        """Each good's sales at home."""
        return self.goods.home_sales + self.goods.imports * (1 + self.product_taxes.tariff)

    @property
    def export_value(self) -> Array:
        """Exports at world prices."""
        return self.goods.exports * (1 + self.product_taxes.export_tax)

    @property
    def gdp(self) -> float:
        """From the income side: net value, and the taxes on products and on production."""
        goods, rates = self.goods, self.product_taxes
        bought = goods.inputs.sum(1) + goods.only(goods.education) * goods.training.sum()
        bought += goods.only(goods.research) * (goods.private_rd + goods.public_rd).sum()
        taxed = (
            (goods.output, self.activity_tax),
            (goods.imports, rates.tariff),
            (goods.exports, rates.export_tax),
            (bought, rates.input_tax),
            (goods.consumption, rates.vat),
            (goods.investment, rates.investment_tax),
            (goods.government, rates.government_tax),
        )
        return float(goods.net_value.sum() + sum(base @ rate for base, rate in taxed))

    @property
    def foreign_transfer(self) -> float:
        """What the government pays abroad: the trade surplus, less foreigners' earnings."""
        taxes, society = self.income_taxes, self.society
        kept = (1 - taxes.social_contribution) * (1 - taxes.income_tax @ self.wage_shares)
        remitted = society.foreign_workers.sum(0) @ (kept * self.wages.sum(0))
        earned = remitted + society.foreign_owners * self.dividends.sum()
        return float(self.export_value.sum() - self.goods.imports.sum() - earned)

    @property
    def wage_shares(self) -> Array:
        """Each household's share of all that households keep of their wages."""
        return divide(self.households.net_wages.sum(1), self.households.net_wages.sum())


def market_wages(goods: Goods, society: Society, taxes: IncomeTaxes) -> Array:
    return society.skill_shares * (goods.labour_cost / (1 + taxes.payroll_tax))[:, None]


def factor_payments(goods: Goods, firms: Firms) -> Array:
    """Sectors by knowledge, labour and capital. Firms' human capital counts as capital."""
    capital = firms.earnings[:, PHYSICAL] + firms.earnings[:, HUMAN]
    return np.column_stack([firms.earnings[:, RD], goods.labour_cost, capital])


def base_dividends(firms: Firms, taxes: IncomeTaxes, options: Options) -> Array:
    """Each sector's profits, less corporate tax and investment."""
    profits = firms.earnings.sum(1)
    tax = taxes.corporate_tax * (profits - firms.outlay @ options.deductions)
    dividends: Array = profits - tax - firms.outlay.sum(1)
    return dividends
