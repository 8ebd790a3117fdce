"""Households' equations. The paper describes their choices, and prints none of them.

Arrays are households by skills, or by goods. Hours, schooling and human capital are per worker.
"""

import numpy as np

from ....data.arrays import Array, shares
from ...engine import Variables, total
from .parameters import Parameters

# Work and study


def consumer_price(v: Variables, p: Parameters) -> Array:
    """What households pay for each good, with subsidy and VAT."""
    return v.price * (1 - v.consumption_subsidy) * (1 + v.vat) / (1 + p.product_taxes.vat)


def cost_of_living(v: Variables, p: Parameters) -> Array:
    """The price of each household's Cobb-Douglas basket."""
    budget_shares = shares(p.households.baskets * (1 + p.product_taxes.vat))
    return np.exp(np.log(v.consumer_price) @ budget_shares.T)


def pay(v: Variables, p: Parameters) -> Array:
    """An hour earns the wage of its human capital, less contributions and income tax."""
    base = p.income_taxes
    wage = (
        v.wage * v.labour_efficiency * (1 - v.social_contribution) / (1 - base.social_contribution)
    )
    kept = (1 - v.income_tax) / (1 - base.income_tax)
    return kept[..., None] * wage[..., None, :] * v.last.human_capital


def real_pay(v: Variables, p: Parameters) -> Array:
    """An hour's pay in the household's basket."""
    return v.pay / v.cost_of_living[..., None]


def study(v: Variables, p: Parameters) -> Array:
    """The pay that study forgoes is a fixed share of the value of next year's human capital."""
    return v.skill_value / v.pay


def education(v: Variables, p: Parameters) -> Array:
    """So is spending on education."""
    return v.skill_value / v.consumer_price[..., p.goods.education, None, None]


def work(v: Variables, p: Parameters) -> Array:
    """Hours of work and study together rise with real pay, whatever the household's wealth."""
    hours = v.real_pay**p.options.labour_supply_elasticity
    return hours + p.households.study_time * (hours - v.study)


def schooling(v: Variables, p: Parameters) -> Array:
    """Spending, study and public education build human capital, by a law like eq. 4."""
    h, public = p.households, v.government[..., p.goods.education, None, None]
    bought = h.spending_elasticity * np.log(v.education) + h.public_elasticity * np.log(public)
    new = bought + h.study_elasticity * np.log(v.study)
    decay = p.options.skill_depreciation
    return (1 - decay) * np.log(v.last.human_capital) + decay * new - np.log(v.human_capital)


def earnings(v: Variables, p: Parameters) -> Array:
    """A worker's wages after tax."""
    return v.pay * v.work


def return_to_skill(v: Variables, p: Parameters) -> Array:
    """Human capital is worth next year's earnings and what it then passes on, discounted."""
    passed_on = (1 - p.options.skill_depreciation) * p.options.discount
    payoff = (1 - passed_on) * v.next.earnings + passed_on * v.next.skill_value
    return v.discounting[..., None, None] * v.skill_value / payoff - 1


def workers(v: Variables, p: Parameters) -> Array:
    """The number of workers of each skill, which is exogenous."""
    return v.labour_supply[..., None, :]


def effective_labour(v: Variables, p: Parameters) -> Array:
    """Hours of work, times their human capital and efficiency."""
    return v.workers * v.labour_efficiency[..., None, :] * v.last.human_capital * v.work


# The budget, as values


def consumption(v: Variables, p: Parameters) -> Array:
    """Utility is the logarithm of consumption less the money value of effort."""
    effort = (
        p.households.effort * v.workers * v.real_pay ** (1 + p.options.labour_supply_elasticity)
    )
    return p.households.utility * v.utility + total(effort)


def education_bought(v: Variables, p: Parameters) -> Array:
    """Education at the base year's basic prices."""
    return p.households.education * v.workers * v.education


def spending(v: Variables, p: Parameters) -> Array:
    """Each household's outlay on consumption and education."""
    price = (v.consumer_price * (1 + p.product_taxes.vat))[..., p.goods.education, None]
    return v.cost_of_living * v.consumption + price * total(v.education_bought)


def household_demand(v: Variables, p: Parameters) -> Array:
    """All households' purchases of each good, at the base year's basic prices."""
    budgets = v.cost_of_living * v.consumption / p.households.consumption
    schooling = total(v.education_bought, (-2, -1))[..., None] * p.goods.only(p.goods.education)
    return budgets @ p.households.baskets / v.consumer_price + schooling


def income(v: Variables, p: Parameters) -> Array:
    """Wages and dividends after tax, and transfers, whose changes are shared by consumption."""
    h = p.households
    dividends = p.society.owners * (1 - v.dividend_tax) * v.dividends[..., None]
    change: Array = shares(h.consumption) * (v.transfers[..., None] - h.transfers.sum())
    return total(h.net_wages * v.workers * v.earnings) + dividends + h.transfers + change


# Saving. Bonds are what falls due next year, as a share of the household's base spending.


def discounting(v: Variables, p: Parameters) -> Array:
    """One plus the interest rate from this year to the next, relative to the base year's."""
    return (1 + v.interest) / (1 + p.options.interest)


def bond_price(v: Variables, p: Parameters) -> Array:
    """The price of a claim on next year, which is larger by the trend's growth."""
    price: Array = (1 + p.options.growth) / (1 + v.interest[..., None])
    return price


def budget(v: Variables, p: Parameters) -> Array:
    """What a household does not spend, it lends."""
    return v.last.bonds + (v.income - v.spending) / p.households.spending - v.bond_price * v.bonds


def marginal_cost(v: Variables, p: Parameters) -> Array:
    """The inverse of the marginal utility of money."""
    return v.cost_of_living * v.utility


def euler(v: Variables, p: Parameters) -> Array:
    """Spending above the value of effort grows with the interest rate."""
    return v.next.marginal_cost / (v.discounting[..., None] * v.marginal_cost) - 1


def steady_saving(v: Variables, p: Parameters) -> Array:
    """In the last year bonds keep their level. The largest household's do so because the others'
    do, which leaves one condition to return the interest rate to its base."""
    largest = np.arange(len(p.society.households)) == p.households.spending.argmax()
    return np.where(largest, v.discounting[..., None] - 1, v.bonds - v.last.bonds)
