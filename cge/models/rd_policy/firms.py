"""Firms' equations, numbered as in Verbič, Majcen and Čok.

Variables are ratios to the base year's balanced path, unless they are values: those are in the
data's units, without the trend. World prices are the numeraire. A stock is dated at the end of its
year, so production uses `v.last.stock`. A firm's physical, human and R&D stocks lie on a last axis.
"""

import numpy as np

from ....data.arrays import Array, divide, shares
from ...blocks.nests import relative
from ...engine import Variables, stack, total
from .parameters import HUMAN, PHYSICAL, RD, Parameters

# Production


def tfp(v: Variables, p: Parameters) -> Array:
    """Productivity in all sectors rises with the shares of R&D and of trade in GDP (eq. 1)."""
    rd_share, openness = v.output[..., p.goods.research] / v.gdp, v.trade_volume / v.gdp
    return rd_share**p.spillovers.rd * openness**p.spillovers.openness


def input_price(v: Variables, p: Parameters) -> Array:
    """What firms pay for a unit of each good, with subsidy and tax (eq. 6)."""
    return v.price * (1 - v.input_subsidy) * (1 + v.input_tax)


def net_price(v: Variables, p: Parameters) -> Array:
    """What a unit of output leaves after taxes and fixed intermediate inputs (eq. 6)."""
    revenue = p.goods.output * v.output_price * (1 - v.activity_tax + v.production_subsidy)
    return (revenue - v.input_price @ p.goods.inputs) / p.goods.net_value


def labour_cost(v: Variables, p: Parameters) -> Array:
    """The cost of each sector's Cobb-Douglas blend of skills, with payroll tax (eq. 6)."""
    wage: Array = np.exp(np.log(v.wage) @ p.society.skill_shares.T)
    return wage * (1 + v.payroll_tax) / (1 + p.income_taxes.payroll_tax)


def fixed_factors(v: Variables, p: Parameters) -> Array:
    """Knowledge is the R&D stock, and capital a Cobb-Douglas blend of the other two (eq. 3)."""
    capital = total(np.log(v.last.stock[..., :RD]) * shares(p.firms.earnings[:, :RD]))
    return stack(v.last.stock[..., RD], np.exp(capital))


def factor_prices(v: Variables, p: Parameters) -> Array:
    """The marginal products of knowledge, labour and capital, in value."""
    if p.firms.substitution is None:
        rentals = (v.net_price * v.output)[..., None] / v.fixed_factors
    else:
        rentals = v.rental
    return stack(rentals[..., 0], v.labour_cost, rentals[..., 1])


def unit_cost(v: Variables, p: Parameters) -> Array:
    """The cost function of eq. 3, or of the estimated CES in its place, before productivity."""
    if (ces := p.firms.substitution) is not None:
        return ces.price(ces.bundle_prices(v.factor_prices))
    return np.exp(total(np.log(v.factor_prices) * shares(p.factor_payments)))


def efficiency(v: Variables, p: Parameters) -> Array:
    """TFP, times any shock to a sector's productivity (eq. 3)."""
    return v.tfp[..., None] * v.productivity


def zero_profit(v: Variables, p: Parameters) -> Array:
    """Returns to scale are constant, so the factors' marginal products use up net value (eq. 3)."""
    return np.log(v.unit_cost / (v.efficiency * v.net_price))


def factor_incomes(v: Variables, p: Parameters) -> Array:
    """What knowledge, labour and capital earn: under Cobb-Douglas, fixed shares of net value."""
    if (ces := p.firms.substitution) is None:
        return (v.net_price * v.output)[..., None] * np.ones(3)
    bundles = ces.bundle_prices(v.factor_prices)
    return v.factor_prices * ces.demand(v.output / v.efficiency, v.unit_cost, bundles)


def stocks_in_use(v: Variables, p: Parameters) -> Array:
    """Under the CES, knowledge and capital earn the rentals at which all of them is used."""
    return v.factor_incomes[..., ::2] / (v.rental * v.fixed_factors) - 1


def wage_bill(v: Variables, p: Parameters) -> Array:
    """Each sector's wages, without payroll tax."""
    return v.factor_incomes[..., 1] * (1 + p.income_taxes.payroll_tax) / (1 + v.payroll_tax)


# Investment


def accumulation(v: Variables, p: Parameters) -> Array:
    """The new investment that takes each stock from last year's level to this year's (eq. 4)."""
    return v.last.stock * (v.stock / v.last.stock) ** divide(1, p.options.decay)


def private_rd(v: Variables, p: Parameters) -> Array:
    """Firms' part of new R&D, which is the sum of theirs and public R&D (eq. 4) or a blend."""
    new, public = v.accumulation[..., RD], relative(v.public_rd, p.goods.public_rd)
    share = p.goods.private_share
    if p.options.rd_rule == "joint":
        return public * (new / public) ** (1 / share)
    return (new - v.public_rd * divide(1, p.goods.private_rd + p.goods.public_rd)) / share


def investment(v: Variables, p: Parameters) -> Array:
    """What firms buy for each stock."""
    return stack(v.accumulation[..., PHYSICAL], v.accumulation[..., HUMAN], v.private_rd)


def capital_goods_price(v: Variables, p: Parameters) -> Array:
    """What the investment agent pays for a unit of each good, with subsidy and tax."""
    return v.price * (1 - v.investment_subsidy) * (1 + v.investment_tax)


def capital_price(v: Variables, p: Parameters) -> Array:
    """The price of physical investment, a Cobb-Douglas blend of goods; PK in eq. 6."""
    base = 1 + p.product_taxes.investment_tax
    return np.exp(np.log(v.capital_goods_price / base) @ shares(p.goods.investment * base))


def investment_price(v: Variables, p: Parameters) -> Array:
    """Human capital is built from education services, and the R&D stock from R&D (eq. 6)."""
    services = v.input_price / (1 + p.product_taxes.input_tax)
    prices = v.capital_price, services[..., p.goods.education], services[..., p.goods.research]
    return stack(*prices)[..., None, :]


def deductions(v: Variables, p: Parameters) -> Array:
    """The share of each investment that is deducted from taxable profits (eq. 9)."""
    return stack(v.investment_deduction, v.training_deduction, v.rd_deduction)


def stock_value(v: Variables, p: Parameters) -> Array:
    """Firms invest until the cost after tax is a fixed share of next year's stock's value (eq. 7).

    Under the exact rule the cost is that of all new R&D, since public R&D would do as well.
    """
    base = 1 - p.income_taxes.corporate_tax[:, None] * p.options.deductions
    after_tax = (1 - v.corporate_tax[..., None] * v.deductions) / base
    quantity = v.accumulation if p.options.rd_rule == "exact" else v.investment
    return after_tax * v.investment_price * quantity


def stock_earnings(v: Variables, p: Parameters) -> Array:
    """What each stock earns after corporate tax."""
    kept = (1 - v.corporate_tax) / (1 - p.income_taxes.corporate_tax)
    return kept[..., None] * v.factor_incomes[..., [2, 2, 0]]


def no_arbitrage(v: Variables, p: Parameters) -> Array:
    """A stock is worth next year's earnings and what it then passes on, discounted (eqs. 5, 7).

    The printed rule counts only the earnings of R&D. In the last year, next year is the same.
    """
    required = p.firms.required_return
    passed_on = p.options.survival * (1 + p.options.growth) / (1 + required)
    payoff = (1 - passed_on) * v.next.stock_earnings + passed_on * v.next.stock_value
    interest = (v.interest - p.options.interest)[..., None, None]
    return (1 + interest / (1 + required)) * v.stock_value / payoff - 1


# Profits, as values


def profits(v: Variables, p: Parameters) -> Array:
    """Net value less the cost of labour."""
    labour = p.goods.labour_cost * v.factor_incomes[..., 1]
    return p.goods.net_value * v.net_price * v.output - labour


def outlay(v: Variables, p: Parameters) -> Array:
    """Firms' spending on each stock."""
    return p.firms.outlay * v.investment_price * v.investment


def profit_tax(v: Variables, p: Parameters) -> Array:
    """Corporate tax falls on profits less deductions, and not on dividends as in eq. 6."""
    return v.corporate_tax * (v.profits - total(v.deductions * v.outlay))


def sector_dividends(v: Variables, p: Parameters) -> Array:
    """Firms finance their investment, and pay out the rest (eq. 6)."""
    return v.profits - v.profit_tax - total(v.outlay)


def dividends(v: Variables, p: Parameters) -> Array:
    """All sectors' dividends."""
    return total(v.sector_dividends)


def purchases(v: Variables, p: Parameters) -> Array:
    """All firms' physical investment, training and R&D, at the base year's purchasers' prices."""
    return total(p.firms.outlay * v.investment, -2)
