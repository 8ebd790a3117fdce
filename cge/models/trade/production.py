"""Firms and factors. Arrays are regions by sectors, then by factors.

Every variable is a ratio to its benchmark, and so is every tax, as a power (one plus the rate).
Equation numbers are those of Lakatos.
"""

import numpy as np

from ....data.arrays import Array
from ....data.gtap import INVESTMENT
from ...blocks.nests import demand, pair_index, price_index
from ...engine import Variables, total
from .parameters import Knowledge, Parameters


def owner_price(v: Variables, p: Parameters) -> Array:
    """After tax, a mobile factor earns one wage everywhere, and any other a rent in each sector."""
    return np.where(p.mobile, v.wage[:, None], v.rent)


def factor_market_price(v: Variables, p: Parameters) -> Array:
    """Before income tax."""
    return v.owner_price * v.income_tax


def factor_cost_price(v: Variables, p: Parameters) -> Array:
    """With the tax on the factor's use."""
    return v.factor_market_price * v.factor_tax


def effective_price(v: Variables, p: Parameters) -> Array:
    """What an efficiency unit of the factor costs the firm."""
    return v.factor_cost_price / v.factor_productivity


def group_price(v: Variables, p: Parameters) -> Array:
    """Of knowledge, labour and capital. Kinds of labour substitute as other factors do."""
    elasticity = p.data.value_added_elasticity[..., None]
    return price_index(p.group_shares, v.effective_price[..., None, :], elasticity)


def bundle_price(v: Variables, p: Parameters) -> Array:
    """Of the Leontief bundles that give the three their estimated elasticities (eq. 9)."""
    return _knowledge(p).nest.bundle_prices(v.group_price)


def core_price(v: Variables, p: Parameters) -> Array:
    """Of the composite of knowledge, labour and capital."""
    return _knowledge(p).nest.price(v.bundle_price)


def member_price(v: Variables, p: Parameters) -> Array:
    """The price at which each factor enters value added: its own, or that of its composite."""
    if p.knowledge is None:
        return v.effective_price
    return np.where(p.knowledge.groups.any(0), v.core_price[..., None], v.effective_price)


def value_added_price(v: Variables, p: Parameters) -> Array:
    """A CES of land, natural resources and the composite, or of all factors in standard GTAP."""
    return price_index(p.factor_shares, v.member_price, p.data.value_added_elasticity)


def input_price(v: Variables, p: Parameters) -> Array:
    """Of the variable inputs: value added and the basket of intermediate goods."""
    basket, elasticity = v.basket_price[:, :INVESTMENT], p.data.production_elasticity
    return pair_index(p.value_added_share, v.value_added_price, basket, elasticity)


def average_variable_cost(v: Variables, p: Parameters) -> Array:
    """Also marginal cost, and so the supply price, since the markup is constant (eq. 11)."""
    return v.input_price / v.productivity


def pricing(v: Variables, p: Parameters) -> Array:
    """The market price is the supply price with the output tax (eq. 10)."""
    return np.log(v.average_variable_cost * v.output_tax / v.price)


def fixed_cost_price(v: Variables, p: Parameters) -> Array:
    """A firm's fixed cost buys value added (appendix), or knowledge alone (eq. 13)."""
    is_knowledge = p.options.fixed_cost == "knowledge"
    return (v.effective_price[..., -1] if is_knowledge else v.value_added_price) / v.productivity


def firm_size(v: Variables, p: Parameters) -> Array:
    """Output per firm (eq. 14)."""
    return v.output / v.firms


def free_entry(v: Variables, p: Parameters) -> Array:
    """Firms enter until the markup on each one's output just covers its fixed cost (eq. 12)."""
    return np.log(v.firm_size * v.average_variable_cost / v.fixed_cost_price)


def variety(v: Variables, p: Parameters) -> Array:
    """How much more a physical unit of the good is worth to buyers (eqs. 15 and 16)."""
    return v.firms**p.competition.love_of_variety


def intermediates(v: Variables, p: Parameters) -> Array:
    """Each sector's demand for its basket of goods."""
    return _variable_demand(v, p, v.basket_price[:, :INVESTMENT])


def value_added(v: Variables, p: Parameters) -> Array:
    """The variable part follows output, and the fixed part the number of firms."""
    fixed = p.fixed_share_of_value_added
    variable = _variable_demand(v, p, v.value_added_price)
    return (1 - fixed) * variable + fixed * v.firms / v.productivity


def group_intensity(v: Variables, p: Parameters) -> Array:
    """Knowledge, labour and capital in a unit of their composite; 1 for any that it lacks."""
    nest = _knowledge(p).nest
    intensity = nest.demand(np.ones(p.costs.shape), v.core_price, v.bundle_price)
    return np.where(nest.costs.any(-2), intensity, 1.0)


def factor_use(v: Variables, p: Parameters) -> Array:
    """Each factor in each sector, in physical units."""
    elasticity = p.data.value_added_elasticity
    used = demand(v.value_added, v.value_added_price, v.member_price, elasticity)
    if p.knowledge:
        groups = p.knowledge.groups
        group = groups.argmax(0)
        within = (v.group_price[..., group] / v.effective_price) ** elasticity[..., None]
        used = used * np.where(groups.any(0), v.group_intensity[..., group] * within, 1.0)
    if p.competition.fixed_factors.any():
        used = np.where(p.competition.fixed_factors, (v.firms / v.productivity)[..., None], used)
    return used / v.factor_productivity


def factor_return(v: Variables, p: Parameters) -> Array:
    """What a unit of each region's endowment earns after tax: the wage, or a CET of the rents."""
    return price_index(p.supply_shares, v.owner_price, p.transformation, axis=-2)


def mobile_factor_market(v: Variables, p: Parameters) -> Array:
    """All sectors together use the endowment."""
    return np.log(total(p.supply_shares * v.factor_use, -2) / v.endowment)


def sluggish_factor_market(v: Variables, p: Parameters) -> Array:
    """Each sector uses what the owners offer it at its rent."""
    supply = demand(v.endowment, v.factor_return, v.rent, p.transformation, axis=-2)
    return np.log(v.factor_use / supply)


def _variable_demand(v: Variables, p: Parameters, price: Array) -> Array:
    return v.output / v.productivity * (v.input_price / price) ** p.data.production_elasticity


def _knowledge(p: Parameters) -> Knowledge:
    assert p.knowledge, "only a model with knowledge capital has the composite"
    return p.knowledge
