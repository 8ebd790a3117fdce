"""The government, workers from abroad, and the markets that clear."""

from ....data.arrays import Array, shares
from ...blocks.nests import relative
from ...engine import Variables, total
from .parameters import HUMAN, PHYSICAL, RD, Parameters

# Demand for each good, at the base year's basic prices


def firm_demand(v: Variables, p: Parameters) -> Array:
    """Intermediate inputs, training and firms' R&D (eq. 10)."""
    goods = p.goods
    training = v.purchases[..., HUMAN, None] * goods.only(goods.education)
    research = v.purchases[..., RD, None] * goods.only(goods.research)
    return v.output @ goods.inputs.T + (training + research) / (1 + p.product_taxes.input_tax)


def investment_demand(v: Variables, p: Parameters) -> Array:
    """The investment agent spends fixed shares on each capital good."""
    budget = v.capital_price * v.purchases[..., PHYSICAL]
    budget_shares = shares(p.goods.investment * (1 + p.product_taxes.investment_tax))
    return budget[..., None] * budget_shares / v.capital_goods_price


def public_demand(v: Variables, p: Parameters) -> Array:
    """The government buys given quantities, R&D among them (eq. 10)."""
    research = total(v.public_rd)[..., None] * p.goods.only(p.goods.research)
    return p.goods.government * v.government + research


def absorption(v: Variables, p: Parameters) -> Array:
    """All sales at home, as a ratio; X in eq. 10."""
    bought = v.firm_demand + v.household_demand + v.investment_demand + v.public_demand
    return relative(bought, p.absorption)


def government_purchases(v: Variables, p: Parameters) -> Array:
    """Public consumption and public R&D, at the base year's purchasers' prices."""
    rates = p.product_taxes
    research: Array = total(v.public_rd) * (1 + rates.input_tax[p.goods.research])
    return research + v.government @ (p.goods.government * (1 + rates.government_tax))


def gdp(v: Variables, p: Parameters) -> Array:
    """Real GDP from the expenditure side, as a ratio. Training and R&D count as investment."""
    households = v.household_demand @ (1 + p.product_taxes.vat)
    net_exports = total(v.exports - v.imports, (-2, -1))
    return (households + v.government_purchases + total(v.purchases) + net_exports) / p.gdp


# Workers from abroad


def consumer_price_index(v: Variables, p: Parameters) -> Array:
    """The mean of households' costs of living."""
    return v.cost_of_living @ shares(p.households.consumption)


def mean_income_tax(v: Variables, p: Parameters) -> Array:
    """Workers from abroad pay households' mean rate."""
    return v.income_tax @ p.wage_shares


def foreign_pay(v: Variables, p: Parameters) -> Array:
    """The wage of each skill after contributions and that tax."""
    return v.wage * (1 - v.social_contribution) * (1 - v.mean_income_tax[..., None])


def foreign_labour(v: Variables, p: Parameters) -> Array:
    """Inflows rise with the real wage after tax. Origins by skills, as shares of base labour."""
    taxes = p.income_taxes
    base = (1 - taxes.social_contribution) * (1 - taxes.income_tax @ p.wage_shares)
    real_pay = v.foreign_pay / base / v.consumer_price_index[..., None]
    supply = real_pay[..., None, :] ** p.society.foreign_elasticity[:, None]
    return p.society.foreign_workers * supply


def remittances(v: Variables, p: Parameters) -> Array:
    """Workers from abroad take home all that they keep, as a value."""
    return (v.foreign_pay * total(v.foreign_labour, -2)) @ total(p.wages, 0)


# The government, in values


def product_taxes(v: Variables, p: Parameters) -> Array:
    """Taxes less subsidies on purchases at home (eqs. 8 and 9) and on output."""
    inputs = (v.input_price - v.price) * v.firm_demand
    consumption = (v.consumer_price * (1 + p.product_taxes.vat) - v.price) * v.household_demand
    investment = (v.capital_goods_price - v.price) * v.investment_demand
    output = (v.activity_tax - v.production_subsidy) * v.output_price * v.output * p.goods.output
    return total(inputs + consumption + investment + output)


def labour_taxes(v: Variables, p: Parameters) -> Array:
    """Payroll tax, employees' contributions, and income tax on what those leave."""
    wage_bills = v.wage * total(p.wages, 0)
    payroll = (v.payroll_tax * v.wage_bill) @ total(p.wages)
    contributions = total(v.social_contribution * wage_bills * v.employment)
    residents = total(v.income_tax[..., None] * p.society.home_workers * v.effective_labour, -2)
    foreigners = v.mean_income_tax[..., None] * total(v.foreign_labour, -2)
    income = total((residents + foreigners) * (1 - v.social_contribution) * wage_bills)
    return payroll + contributions + income


def revenue(v: Variables, p: Parameters) -> Array:
    """All taxes less subsidies, and the government's share of dividends."""
    dividends = v.dividends * (p.society.public_owners + v.dividend_tax @ p.society.owners)
    return v.product_taxes + v.trade_taxes + v.labour_taxes + total(v.profit_tax) + dividends


def transfers(v: Variables, p: Parameters) -> Array:
    """Transfers to households balance the budget."""
    return v.revenue - total(v.price * v.public_demand) - p.foreign_transfer


# Markets


def goods_market(v: Variables, p: Parameters) -> Array:
    """Home goods find buyers (eq. 10)."""
    return v.home_demand / v.home_supply - 1


def employment(v: Variables, p: Parameters) -> Array:
    """The labour of each skill, from households and from abroad."""
    return total(p.society.home_workers * v.effective_labour, -2) + total(v.foreign_labour, -2)


def labour_market(v: Variables, p: Parameters) -> Array:
    """Each skill moves freely between sectors, and is fully employed."""
    return v.wage_bill @ shares(p.wages, 0) / (v.wage * v.employment) - 1


def bond_market(v: Variables, p: Parameters) -> Array:
    """Households lend only to each other, at the interest rate that makes this so."""
    return v.bonds @ shares(p.households.spending)


def payments_gap(v: Variables, p: Parameters) -> Array:
    """The trade surplus against what is paid abroad. Never imposed: it holds by Walras' law."""
    paid = p.foreign_transfer + v.remittances + p.society.foreign_owners * v.dividends
    return (v.trade_surplus - paid) / p.gdp
