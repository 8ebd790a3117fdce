"""Firms' costs and demands (Figures 4.1 and 4.2). Every variable is a ratio to the base year."""

import numpy as np

from ....data.arrays import Array, shares
from ...blocks.nests import demand, pair_index, price_index
from ...engine import Variables, stack, total
from .parameters import CAPITAL, HIGH, LOW, RESEARCH, Parameters


def high_skill_cost(v: Variables, p: Parameters) -> Array:
    """Only the R&D sector pays the premium."""
    is_research = np.arange(len(p.activities)) == len(p.sectors)
    return v.factor_price[:, HIGH, None] * np.where(is_research, v.premium[:, None], 1.0)


def inner_cost(v: Variables, p: Parameters) -> Array:
    """High-skill labour with capital, or in the older nesting with low-skill labour."""
    if p.options.nesting == "labour":
        return price_index(v.biased_shares, stack(_wage(v, LOW), v.high_skill_cost), 1.0)
    skilled = shares(p.shares.factors[..., HIGH:])[..., 0]
    return pair_index(skilled, v.high_skill_cost, _wage(v, CAPITAL), p.options.capital_skill)


def factor_cost(v: Variables, p: Parameters) -> Array:
    """The inner nest with the third factor."""
    if p.options.nesting == "labour":
        capital = p.shares.factors[..., CAPITAL]
        return pair_index(capital, _wage(v, CAPITAL), v.inner_cost, p.options.capital_labour)
    return price_index(v.biased_shares, stack(_wage(v, LOW), v.inner_cost), p.options.low_skill)


def bias(v: Variables, p: Parameters) -> Array:
    """What technical change does to the weights of low-skill labour and its partner in a nest."""
    low, multiplier = _low_skill_weights(p)[..., 0], v.low_skill_bias[:, None]
    return stack(multiplier, 1.0) / (1 + low * (multiplier - 1))[..., None]


def biased_shares(v: Variables, p: Parameters) -> Array:
    return _low_skill_weights(p) * v.bias


def factor_intensity(v: Variables, p: Parameters) -> Array:
    """Each factor's use for a unit of the bundle of all three."""
    low_wage, rental, options = _wage(v, LOW), _wage(v, CAPITAL), p.options
    if options.nesting == "labour":
        labour = (v.factor_cost / v.inner_cost) ** options.capital_labour
        skills = v.bias * demand(labour, v.inner_cost, stack(low_wage, v.high_skill_cost), 1.0)
        capital = (v.factor_cost / rental) ** options.capital_labour
        return stack(skills[..., LOW], skills[..., HIGH], capital)
    outer = v.bias * (v.factor_cost[..., None] / stack(low_wage, v.inner_cost)) ** options.low_skill
    prices = stack(v.high_skill_cost, rental)
    inner = demand(outer[..., 1], v.inner_cost, prices, options.capital_skill)
    return stack(outer[..., 0], inner[..., 0], inner[..., 1])


def value_added_cost(v: Variables, p: Parameters) -> Array:
    """The R&D stock with the other factors, before productivity."""
    others = v.factor_cost[:, :RESEARCH]
    return pair_index(p.shares.rd_rent, v.user_cost[:, None], others, p.rd_substitution)


def input_cost(v: Variables, p: Parameters) -> Array:
    return total(p.shares.inputs * v.composite_price[:, None, :])


def zero_profit(v: Variables, p: Parameters) -> Array:
    """Output is Leontief in intermediates and value added."""
    value_added = p.shares.value_added[:, :RESEARCH] * v.value_added_cost / v.total_productivity
    return (v.input_cost[:, :RESEARCH] + value_added) / v.price - 1


def total_productivity(v: Variables, p: Parameters) -> Array:
    return v.productivity * v.spillover[:, None]


def rd_use(v: Variables, p: Parameters) -> Array:
    """The R&D stock at which its marginal product equals its user cost (eq. 4.4)."""
    return _demand_in_value_added(v, p, v.user_cost[:, None])


def factor_bundle(v: Variables, p: Parameters) -> Array:
    """The R&D sector uses no R&D stock, and gets no spillover."""
    sectors = _demand_in_value_added(v, p, v.factor_cost[:, :RESEARCH])
    return np.concatenate([sectors, v.rd_output[:, None]], axis=-1)


def factor_use(v: Variables, p: Parameters) -> Array:
    return v.factor_bundle[..., None] * v.factor_intensity


def intermediates(v: Variables, p: Parameters) -> Array:
    """By buyer and good, at base-year prices."""
    activity = np.concatenate([v.output, v.rd_output[:, None]], axis=-1)
    return p.base.intermediates * activity[..., None]


def _demand_in_value_added(v: Variables, p: Parameters, price: Array) -> Array:
    return v.output / v.total_productivity * (v.value_added_cost / price) ** p.rd_substitution


def _wage(v: Variables, factor: int) -> Array:
    return v.factor_price[:, factor, None]


def _low_skill_weights(p: Parameters) -> Array:
    factors = p.shares.factors
    partner = factors[..., HIGH] + (p.options.nesting != "labour") * factors[..., CAPITAL]
    return shares(stack(factors[..., LOW], partner))
