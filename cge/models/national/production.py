"""Activities and factor markets (Lofgren, Harris and Robinson, 2002).

Prices and quantities are ratios to the benchmark; payments are fractions of benchmark GDP.
An axis of years may lead every variable.
"""

import numpy as np

from ....data.arrays import Array
from ...blocks.nests import demand, price_index
from ...blocks.stocks import accumulated
from ...engine import Variables, total
from .parameters import Parameters


def output(v: Variables, p: Parameters) -> Array:
    """An activity makes what it markets and what households take for their own use."""
    own_use = v.household_demand[..., len(p.commodities) :]
    return (p.sam.marketed * v.marketed + own_use) / p.sam.output


def input_bill(v: Variables, p: Parameters) -> Array:
    """What the benchmark's intermediate inputs cost each activity."""
    return v.consumer_price @ p.sam.input_costs.T


def activity_price(v: Variables, p: Parameters) -> Array:
    """Unit cost with taxes: Leontief in intermediate inputs and value added."""
    inputs = (1 + p.input_tax) * v.input_bill
    factors = (1 + p.payroll_tax) * p.sam.value_added * v.value_added_price / v.productivity
    return (inputs + factors) / (p.sam.output * (1 - v.activity_tax))


def zero_profit(v: Variables, p: Parameters) -> Array:
    """The commodities that an activity yields, in fixed proportions, pay for its costs."""
    return np.log(total(p.yields * v.own_price) / v.activity_price)


def supply(v: Variables, p: Parameters) -> Array:
    """A commodity is a CES of what its producers market."""
    return price_index(p.producer_shares, v.marketed[..., None], 1 / p.options.producers, -2)


def own_price(v: Variables, p: Parameters) -> Array:
    """Each producer of a commodity is paid its marginal product in that CES."""
    power = 1 / p.options.producers
    return (v.producer_price * v.supply**power)[..., None, :] * (v.marketed**-power)[..., None]


def wage(v: Variables, p: Parameters) -> Array:
    """What each activity pays for an efficiency unit of each factor."""
    return np.where(p.factors.mobile, v.mobile_price[..., None, :], v.specific_price)


def factor_price(v: Variables, p: Parameters) -> Array:
    """A sluggish factor earns the CET index of its prices."""
    return price_index(p.factor_allocation, v.wage, -p.factors.mobility, -2)


def group_price(v: Variables, p: Parameters) -> Array:
    """Knowledge, labour and capital, each a CES of its kinds."""
    return price_index(p.group_shares, v.wage[..., None, :], p.value_added[:, None])


def bundle_price(v: Variables, p: Parameters) -> Array:
    assert p.technology
    return p.technology.bundle_prices(v.group_price)


def composite_price(v: Variables, p: Parameters) -> Array:
    """The three together, in the non-separable CES that has the estimated elasticities."""
    assert p.technology
    return p.technology.price(v.bundle_price)


def group_intensity(v: Variables, p: Parameters) -> Array:
    """Knowledge, labour and capital in a unit of their composite."""
    assert p.technology
    return p.technology.demand(np.ones(()), v.composite_price, v.bundle_price)


def nest_price(v: Variables, p: Parameters) -> Array:
    """The price with which a factor enters value added: its composite's, if it is part of one."""
    if p.technology is None:
        return v.wage
    return np.where(p.factors.groups.any(0), v.composite_price[..., None], v.wage)


def value_added_price(v: Variables, p: Parameters) -> Array:
    return price_index(p.factor_shares, v.nest_price, p.value_added)


def factor_demand(v: Variables, p: Parameters) -> Array:
    nests = demand(v.output / v.productivity, v.value_added_price, v.nest_price, p.value_added)
    if p.technology is None:
        return nests
    group = p.factors.groups.argmax(0)
    kinds = (v.group_price[..., group] / v.wage) ** p.value_added[:, None]
    return nests * np.where(p.factors.groups.any(0), v.group_intensity[..., group] * kinds, 1.0)


def accumulation(v: Variables, p: Parameters) -> Array:
    """Capital and knowledge accumulate from last year's real investment."""
    assert p.growth
    rate, investment = p.growth.rate, v.last.investment[..., None]
    built = accumulated(v.last.stock, investment, p.growth.depreciation, rate)
    return np.log(built / ((1 + rate) * v.stock))


def factor_use(v: Variables, p: Parameters) -> Array:
    """Workers in work, or units of another factor in use."""
    return v.endowment * v.stock * v.heads * v.employment_rate


def factor_supply(v: Variables, p: Parameters) -> Array:
    return v.factor_use * v.efficiency


def factor_market(v: Variables, p: Parameters) -> Array:
    """Demand equals supply. By Walras' law the slack is one, which fixes the price level."""
    demanded = total(p.factor_allocation * v.factor_demand, -2)
    return np.log(demanded / (v.factor_supply * v.slack[..., None]))


def specific_factor_market(v: Variables, p: Parameters) -> Array:
    attraction = (v.wage / v.factor_price[..., None, :]) ** p.factors.mobility
    offered = v.factor_supply[..., None, :] * attraction
    return np.log(v.factor_demand / (offered * v.slack[..., None, None]))


def slack(v: Variables, p: Parameters) -> Array:
    return v.consumer_price_index / v.numeraire


def real_wage_floor(v: Variables, p: Parameters) -> Array:
    """Where a worker's real wage is fixed, employment adjusts."""
    return v.factor_price * v.efficiency / v.numeraire[..., None] - 1


def sales(v: Variables, p: Parameters) -> Array:
    return p.sam.sales * v.own_price * v.marketed[..., None]


def input_costs(v: Variables, p: Parameters) -> Array:
    return p.sam.input_costs * v.consumer_price[..., None, :] * v.output[..., None]


def factor_costs(v: Variables, p: Parameters) -> Array:
    return p.sam.factor_costs * v.wage * v.factor_demand


def input_taxes(v: Variables, p: Parameters) -> Array:
    return p.input_tax * v.output * v.input_bill


def payroll_taxes(v: Variables, p: Parameters) -> Array:
    return p.sam.payroll_taxes * v.value_added_price * v.output / v.productivity


def activity_taxes(v: Variables, p: Parameters) -> Array:
    return v.activity_tax * p.sam.output * v.activity_price * v.output
