"""The R&D stock and sector, their workers, spillovers and subsidy (Section 4.2)."""

import numpy as np

from ....data.arrays import Array
from ...engine import Variables, complementary, total
from .parameters import HIGH, RESEARCH, Parameters

SLACK = 1.0
"""Stands for the room left under a limit that does not apply. Any positive number would do."""


def rd_price(v: Variables, p: Parameters) -> Array:
    """The producer price of R&D is its cost."""
    return (v.input_cost + p.shares.value_added * v.factor_cost)[:, RESEARCH]


def subsidy(v: Variables, p: Parameters) -> Array:
    """The rate that the scenario sets, and on top of it what a target needs."""
    return 1 - (1 - v.rd_subsidy) / v.target_support


def user_cost(v: Variables, p: Parameters) -> Array:
    """The subsidised price, times a constant return and depreciation (eqs. 4.2 and 4.3)."""
    return v.rd_price * (1 - v.subsidy)


def rd_stock(v: Variables, p: Parameters) -> Array:
    return total(p.shares.rd_users * v.rd_use)


def rd_output(v: Variables, p: Parameters) -> Array:
    """The stock that firms want, less what is left of last year's (eq. 4.1)."""
    decay = p.options.rd_depreciation
    return (v.rd_stock - (1 - decay) * v.last.rd_stock) * (1 + p.growth) / (p.growth + decay)


def rd_spending(v: Variables, p: Parameters) -> Array:
    return p.base.rd_spending * v.rd_price * v.rd_output


def rd_intensity(v: Variables, p: Parameters) -> Array:
    return v.rd_spending / (p.base.gdp * v.gdp)


def stock_gain(v: Variables, p: Parameters) -> Array:
    return np.log(v.rd_stock / v.baseline_rd_stock)


def spillover(v: Variables, p: Parameters) -> Array:
    """Productivity follows last year's R&D stocks, at home and where imports come from."""
    gain, options = v.last.stock_gain, p.options
    abroad = gain @ p.shares.partners
    return np.exp(options.domestic_spillover * gain + options.foreign_spillover * abroad)


def researchers(v: Variables, p: Parameters) -> Array:
    """The heads of high-skill labour that R&D employs (eq. 4.6)."""
    return v.factor_use[:, RESEARCH, HIGH] / v.labour_efficiency[:, HIGH]


def room_in_pool(v: Variables, p: Parameters) -> Array:
    """The share of potential R&D workers who work elsewhere (eq. 4.5)."""
    potential = v.rd_share * v.employment[:, HIGH]
    return np.where(p.labour.known, 1 - p.shares.researchers * v.researchers / potential, SLACK)


def premium_gain(v: Variables, p: Parameters) -> Array:
    return v.premium / v.baseline_premium


def entrants(v: Variables, p: Parameters) -> Array:
    """The supply of R&D workers over the baseline's, which follows a rising premium (eq. 4.8)."""
    rise = v.premium_gain / v.last.premium_gain - 1
    return np.maximum(v.last.entrants, 1) * (1 + p.options.rd_worker_elasticity * rise)


def room_among_entrants(v: Variables, p: Parameters) -> Array:
    return v.entrants - v.researchers / v.baseline_researchers


def researcher_market(v: Variables, p: Parameters) -> Array:
    """R&D pays a premium only when one of the two supplies runs out (eqs. 4.7 and 4.9)."""
    room = v.room_in_pool
    if p.options.rd_worker_constraint != "pool":
        room = np.minimum(room, v.room_among_entrants)
    return complementary(np.log(v.premium), room)


def rd_target_met(v: Variables, p: Parameters) -> Array:
    """The subsidy rises until R&D meets its target, or the premium meets its cap.

    A target of zero is a floor. R&D cannot be undone, so where firms want less than is left of
    the stock, R&D stops and the stock's user cost falls until all of it is used.
    """
    excess = (v.rd_intensity - v.rd_target) * p.base.gdp / p.base.rd_spending
    if p.options.rd_wage_cap:
        excess = np.maximum(excess, np.log(v.premium / p.options.rd_wage_cap))
    return complementary(np.log(v.target_support), excess)
