"""Firms: what they pay, supply and use. Numbers are those of Bye and Fæhn's equations.

Prices and quantities are ratios to the table's, and world prices are 1. `v.last.x` is the stock or
the productivity that a year starts with.
"""

import numpy as np

from ....data.arrays import Array
from ...blocks.nests import pair_index, price_index
from ...engine import Variables
from .parameters import PATENTS, VARIETIES, Structure

# Costs, by activity, from the bottom of the tree (Figure B.1)


def wage(v: Variables, p: Structure) -> Array:
    """The price of human capital and other labour together (B.13)."""
    skilled, other = v.skilled_wage[..., None], v.other_wage[..., None]
    return pair_index(p.shares.skilled, skilled, other, p.options.skill_substitution)


def quality(v: Variables, p: Structure) -> Array:
    """Love of variety: effective over physical R&D capital (2, B.17)."""
    return v.last.varieties ** (1 / (p.options.variety_substitution - 1))


def effective_rd_rental(v: Variables, p: Structure) -> Array:
    """The price of an efficiency unit of R&D capital (B.18)."""
    return v.rd_rental / v.quality


def capital_cost(v: Variables, p: Structure) -> Array:
    """The price of R&D capital and ordinary capital together (B.16)."""
    rd, ordinary = v.effective_rd_rental[..., None], v.rental[..., None]
    return pair_index(p.shares.rd_capital, rd, ordinary, p.capital_substitution)


def factor_cost(v: Variables, p: Structure) -> Array:
    """The price of labour and capital together."""
    return pair_index(p.shares.labour, v.wage, v.capital_cost, p.options.value_added)


def efficiency(v: Variables, p: Structure) -> Array:
    """Productivity, which is absorbed by the sellers and exogenous for patents (1, 4)."""
    return np.concatenate([v.last.productivity, v.research_productivity[..., None]], -1)


def input_efficiency(v: Variables, p: Structure) -> Array:
    """Productivity augments intermediate goods as in (4), or does not as in (B.3'')."""
    return v.efficiency if p.options.productivity_of == "inputs" else np.ones(v.efficiency.shape)


def unit_cost(v: Variables, p: Structure) -> Array:
    """The price of an effective unit of all variable inputs (c in B.8)."""
    sigma = p.options.input_substitution
    goods = price_index(p.shares.inputs, v.goods_price[..., None, :], sigma)
    factors = v.factor_cost / v.efficiency
    return pair_index(p.shares.factors, factors, goods / v.input_efficiency, sigma)


# Supply, by seller


def firms(v: Variables, p: Structure) -> Array:
    """Each patent founds one firm. The final sectors have no entry."""
    return p.is_final + (1 - p.is_final) * v.last.varieties[..., None]


def home_price(v: Variables, p: Structure) -> Array:
    """What buyers at home pay for final goods and for varieties."""
    return np.concatenate([v.final_price, v.variety_price[..., None]], -1)


def export_price(v: Variables, p: Structure) -> Array:
    """The world price with the subsidy to final goods or to varieties (B.9, B.9'')."""
    return 1 + np.concatenate([v.export_subsidy, v.variety_export_subsidy[..., None]], -1)


def home_supply(v: Variables, p: Structure) -> Array:
    """A firm's home price is its marginal cost, times a constant markup (B.10, B.10'')."""
    return (v.home_price / v.unit_cost[..., :PATENTS]) ** p.options.supply_elasticity


def export_supply(v: Variables, p: Structure) -> Array:
    """A firm exports until its marginal cost is the export price (B.11, B.11'')."""
    return (v.export_price / v.unit_cost[..., :PATENTS]) ** p.options.supply_elasticity


def home_sales(v: Variables, p: Structure) -> Array:
    """All firms' deliveries at home, at the table's prices."""
    return p.firms.home_sales[:PATENTS] * v.firms * v.home_supply


def exports(v: Variables, p: Structure) -> Array:
    """All firms' deliveries abroad."""
    return p.firms.exports[:PATENTS] * v.firms * v.export_supply


def rents(v: Variables, p: Structure) -> Array:
    """All firms' profit, from decreasing returns and the markup (B.9, B.9'')."""
    scale = p.options.returns_to_scale
    at_home = (1 - scale / p.firms.markup[:PATENTS]) * v.home_price * v.home_sales
    return (1 - p.output_tax[:PATENTS]) * (at_home + (1 - scale) * v.export_price * v.exports)


# Patents


def shoulders(v: Variables, p: Structure) -> Array:
    """The stock of knowledge divides the cost of new patents by this (1, B.8')."""
    power = p.options.knowledge_spillover / p.options.returns_to_scale
    return v.last.varieties**power


def patent_price(v: Variables, p: Structure) -> Array:
    """What an entrant pays for a patent: all that it is worth (B.25, without the subsidy)."""
    return v.patent_value / v.base_patent_value


def patent_supply(v: Variables, p: Structure) -> Array:
    """The price of a patent, with the subsidy, is its marginal cost (B.10')."""
    cost = v.unit_cost[..., PATENTS] / v.shoulders * v.research ** (1 / p.options.supply_elasticity)
    return np.log((1 + v.rd_subsidy) * v.patent_price / cost)


def patents(v: Variables, p: Structure) -> Array:
    """New patents over the base year's stock. They stop when growth is switched off."""
    return v.switch * v.research * p.steady_patent_rate / v.base_patent_value


def patent_output(v: Variables, p: Structure) -> Array:
    """New patents at the table's prices."""
    return v.switch * v.research * float(p.firms.home_sales[PATENTS])


def new_varieties(v: Variables, p: Structure) -> Array:
    """Each patent adds a variety for ever (R in 1)."""
    return np.log((v.last.varieties + v.patents) / v.varieties)


def variety_profit(v: Variables, p: Structure) -> Array:
    """What one maker of a variety earns."""
    return v.rents[..., -1] / v.last.varieties / p.variety_profit


def free_entry(v: Variables, p: Structure) -> Array:
    """A patent is worth the profits to come, discounted (B.25)."""
    interest = p.options.interest
    payoff = interest * v.next.variety_profit + v.next.patent_value
    return np.log(payoff / ((1 + interest) * v.patent_value))


# Demand for inputs, by activity, from the top of the tree


def variable_input(v: Variables, p: Structure) -> Array:
    """The effective inputs that sales and patents take (VF in 1, 3 and B.8)."""
    power, home = 1 / p.options.returns_to_scale, p.shares.home_cost
    selling = v.firms * (home * v.home_supply**power + (1 - home) * v.export_supply**power)
    inventing = v.switch * v.research**power / v.shoulders
    return np.concatenate([selling, inventing[..., None]], -1)


def intermediate_demand(v: Variables, p: Structure) -> Array:
    """What all activities buy of each good, at the table's prices."""
    sigma = p.options.input_substitution
    level = v.variable_input * v.unit_cost**sigma * v.input_efficiency ** (sigma - 1)
    return (level @ p.firms.inputs) / v.goods_price**sigma


def factor_input(v: Variables, p: Structure) -> Array:
    """Labour and capital together."""
    cheapness = v.unit_cost * v.efficiency / v.factor_cost
    return v.variable_input / v.efficiency * cheapness**p.options.input_substitution


def labour_input(v: Variables, p: Structure) -> Array:
    """Both kinds of labour together."""
    return v.factor_input * (v.factor_cost / v.wage) ** p.options.value_added


def capital_input(v: Variables, p: Structure) -> Array:
    """Both kinds of capital together."""
    return v.factor_input * (v.factor_cost / v.capital_cost) ** p.options.value_added


def skilled_input(v: Variables, p: Structure) -> Array:
    """Human capital (B.14)."""
    return v.labour_input * (v.wage / v.skilled_wage[..., None]) ** p.options.skill_substitution


def other_input(v: Variables, p: Structure) -> Array:
    """Other labour (B.15)."""
    return v.labour_input * (v.wage / v.other_wage[..., None]) ** p.options.skill_substitution


def rd_input(v: Variables, p: Structure) -> Array:
    """R&D capital, in efficiency units."""
    cheapness = v.capital_cost / v.effective_rd_rental[..., None]
    return v.capital_input * cheapness**p.capital_substitution


def ordinary_input(v: Variables, p: Structure) -> Array:
    """Ordinary capital."""
    return v.capital_input * (v.capital_cost / v.rental[..., None]) ** p.capital_substitution


# Absorption, by seller


def _capacity(index: Array, p: Structure) -> Array:
    limit = p.options.capacity_limit
    return limit * index / (limit / 2 + index)


def skill_capacity(v: Variables, p: Structure) -> Array:
    """Human capital's part in absorptive capacity (8b). Sensitivity 1 holds it to the baseline."""
    own = p.options.skills_raise_absorption
    skills = v.skilled_input[..., :PATENTS] if own else v.baseline_skills
    return _capacity(skills, p) * (1 + (v.absorption_boost - 1) * v.boost_left[..., None])


def rd_capacity(v: Variables, p: Structure) -> Array:
    """R&D intensity's part (8a, B.7a). Makers of varieties use no R&D capital, and keep theirs."""
    intensity = v.rd_input[..., :VARIETIES] / v.variable_input[..., :VARIETIES]
    return _capacity(np.concatenate([intensity, np.ones((*v.switch.shape, 1))], -1), p)


def catching_up(v: Variables, p: Structure) -> Array:
    """The growth that exports and imports bring, for each point of the gap (5, 6, 7)."""
    rivals = p.is_final * v.imports[..., : len(p.sellers)]
    exporting = p.options.export_absorption * v.exports / (v.home_sales + v.exports)
    importing = p.options.import_absorption * rivals / v.home_sales
    return v.skill_capacity * v.rd_capacity * (exporting + importing)


def absorbed_growth(v: Variables, p: Structure) -> Array:
    """Absorption closes a part of the gap to the frontier in a year, and at most all of it (5)."""
    return np.minimum(v.catching_up, 1.0) * (1 - v.last.productivity / v.frontier[..., None])


def absorption(v: Variables, p: Structure) -> Array:
    """Productivity grows by itself and by absorption, until growth is switched off (5)."""
    growth = v.switch[..., None] * (v.exogenous_growth + v.absorbed_growth)
    return v.productivity / v.last.productivity - 1 - growth
