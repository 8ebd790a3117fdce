"""The supply of labour and capital, and their markets. Factors move between sectors only."""

import numpy as np

from ....data.arrays import Array, shares
from ...blocks.stocks import accumulated
from ...engine import Variables, stack, total
from .parameters import CAPITAL, HIGH, LOW, RESEARCH, Parameters


def labour_efficiency(v: Variables, p: Parameters) -> Array:
    return v.efficiency * v.trend


def real_wage(v: Variables, p: Parameters) -> Array:
    """A worker's, by skill."""
    return v.factor_price[:, :CAPITAL] * v.labour_efficiency / v.consumer_price[:, None]


def wage_gain(v: Variables, p: Parameters) -> Array:
    return v.real_wage / v.baseline_real_wage


def labour_force(v: Variables, p: Parameters) -> Array:
    return v.heads * v.labour_supply * v.wage_gain**p.options.labour_supply_elasticity


def wage_norm(v: Variables, p: Parameters) -> Array:
    """The wage that workers have come to expect."""
    catch_up = p.options.wage_indexation
    return v.last.wage_norm ** (1 - catch_up) * v.last.wage_gain**catch_up


def unemployment(v: Variables, p: Parameters) -> Array:
    """The wage curve: pay is above the norm when unemployment is low."""
    return p.options.unemployment * (v.wage_gain / v.wage_norm) ** (-1 / p.options.wage_curve)


def employment(v: Variables, p: Parameters) -> Array:
    return v.labour_force * (1 - v.unemployment) / (1 - p.options.unemployment)


def capital(v: Variables, p: Parameters) -> Array:
    return accumulated(v.last.capital, v.last.investment, p.options.depreciation, p.growth)


def factor_supply(v: Variables, p: Parameters) -> Array:
    return np.concatenate([v.employment * v.labour_efficiency, v.capital[:, None]], axis=-1)


def factor_market(v: Variables, p: Parameters) -> Array:
    demand = total(shares(p.base.factor_costs, 1) * v.factor_use, 1)
    return (demand - v.factor_supply) / v.factor_scale


def factor_scale(v: Variables, p: Parameters) -> Array:
    """What supply would be at the baseline's wages."""
    return np.column_stack([v.heads * v.labour_supply * v.labour_efficiency, v.capital])


def factor_income(v: Variables, p: Parameters) -> Array:
    """In money, with the R&D workers' premium."""
    researchers = p.base.factor_costs[:, RESEARCH, HIGH] * v.factor_use[:, RESEARCH, HIGH]
    premium = stack(0.0, researchers * (v.premium - 1), 0.0)
    return v.factor_price * (p.base.endowments * v.factor_supply + premium)


def wage_share_matched(v: Variables, p: Parameters) -> Array:
    """In the baseline, technical change keeps the low-skill wage share at the satellite's."""
    return v.factor_income[:, LOW] / total(v.factor_income[:, :CAPITAL]) / v.low_wage_share - 1
