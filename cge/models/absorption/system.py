"""Which equation determines what, and the exogenous paths."""

import numpy as np

from ....data.arrays import Array
from ...engine import (
    Horizon,
    Part,
    Solution,
    Solver,
    System,
    condition,
    define,
    module_shorthands,
    never_negative,
)
from ...policy import Lever, Levers
from . import markets, production
from .options import FADING_YEARS, LONG_RUN, Options
from .parameters import VARIETIES, Parameters, Structure

_BOOST_LEFT = 0.05
"""The share of a boost to absorption that lasts: a tripling leaves 10% (footnote 17)."""
_SHORTHANDS = module_shorthands(production, markets)


def system(p: Structure, innovation: bool = True, absorption: bool = True) -> System:
    """Without `innovation` patents stay as given, and without `absorption` productivity does."""
    closure = [
        condition(production.patent_supply, "research", where=innovation),
        condition(production.absorption, "productivity", p.sellers, where=absorption),
        condition(markets.euler, "marginal_utility", terminal=markets.steady_assets),
        condition(markets.foreign_assets, "assets", signed=True),
    ]
    return System(p, [*common_parts(p), *closure])


def common_parts(p: Structure) -> list[Part]:
    """What scenarios share with the calibration."""
    return [
        condition(markets.goods_market, "final_price", p.finals),
        condition(markets.variety_market, "variety_price"),
        condition(markets.skilled_market, "skilled_wage"),
        condition(markets.labour_market, "other_wage"),
        condition(markets.capital_market, "rental"),
        condition(markets.rd_capital_market, "rd_rental"),
        condition(markets.capital_arbitrage, "capital", terminal=markets.steady_capital),
        condition(markets.rd_arbitrage, "rd_capital", terminal=markets.steady_rd_capital),
        condition(production.new_varieties, "varieties"),
        condition(production.free_entry, "patent_value"),
        define(production.unit_cost, p.activities),
        define(markets.goods_demand, p.goods),
        never_negative(markets.investment),
        *_SHORTHANDS,
    ]


def at_baseline(parameters: Parameters) -> Solution:
    p = parameters.structure
    return Solver(system(p), Horizon(p.options.years)).at(parameters.path)


def levers(p: Structure) -> Levers:
    """The exogenous variables that a scenario may move."""
    every = _levers(p)
    if not p.options.absorbs:
        del every["absorption_boost"]
    return Levers(every, p.options.years, foresight=True)


def _levers(p: Structure) -> dict[str, Lever]:
    return {
        "human_capital": Lever(1.0),
        "other_labour": Lever(1.0),
        "rd_subsidy": Lever(0.0),
        "export_subsidy": Lever(0.0, {"item": p.finals}),
        "variety_export_subsidy": Lever(0.0),
        "absorption_boost": Lever(p.boost, {"item": p.sellers}),
    }


def switch(options: Options) -> Array:
    """One while the economy grows, then falling to zero. It multiplies every growth rate."""
    left = options.growth_years + FADING_YEARS - np.arange(options.horizon)
    return np.clip(left / FADING_YEARS, 0.0, 1.0)


def trend(rate: float, options: Options) -> Array:
    """What a growth rate has come to by the end of each year."""
    return np.cumprod(1 + rate * switch(options), dtype=np.float64)


def trends(options: Options) -> dict[str, Array]:
    """The exogenous paths that no scenario moves, at the start of each year."""

    def path(rate: float) -> Array:
        return np.append(1.0, trend(rate, options)[:-1])

    return {
        "switch": switch(options),
        "population": path(options.population_growth),
        "public_trend": path(options.public_growth),
        "consumption_trend": path(options.consumption_growth),
        "research_productivity": path(options.research_rate),
        "frontier": path(options.frontier_rate) / (1 - options.frontier_gap),
        "boost_left": np.interp(np.arange(options.horizon), [0, LONG_RUN], [1, _BOOST_LEFT]),
    }


def benchmark(p: Structure) -> dict[str, Array]:
    """The table as one period: prices and opening stocks are 1, and investment is the table's."""
    options, ones = p.options, np.ones(len(p.sellers))
    state = {
        **Levers(_levers(p)).baseline(),
        **{name: path[0] for name, path in trends(options).items()},
        **dict.fromkeys(("last.capital", "last.rd_capital", "last.varieties"), 1.0),
        "last.productivity": ones,
        "productivity": ones,
        "base_patent_value": 1.0,
        "capital": 1 - options.depreciation + p.markets.investment.sum() / p.capital,
        "rd_capital": 1 - options.rd_depreciation + p.firms.home_sales[VARIETIES] / p.rd_capital,
    }
    return {name: np.asarray(value, float) for name, value in state.items()}
