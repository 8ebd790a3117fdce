"""Which equation determines what."""

import numpy as np

from ....data.arrays import Array
from ...engine import (
    Part,
    Solver,
    Stationary,
    System,
    condition,
    define,
    module_shorthands,
    never_negative,
)
from ...policy import Levers
from . import firms, households, markets, trade
from .instruments import every_lever
from .parameters import STOCKS, Parameters

_FIXED_FACTORS = ("knowledge", "capital")


def system(p: Parameters) -> System:
    shorthands = module_shorthands(firms, households, trade, markets)
    return System(p, [*shorthands, *_firms(p), *_households(p), *_markets(p)])


def _firms(p: Parameters) -> list[Part]:
    """Investment follows from the stocks, so a firm has only their three unknowns and output."""
    sectors = p.goods.sectors
    parts: list[Part] = [
        condition(firms.zero_profit, "output", sectors),
        condition(firms.no_arbitrage, "stock", sectors, STOCKS, where=p.firms.outlay > 0),
        define(firms.net_price, sectors),
        define(firms.purchases, STOCKS),
        *map(define, (firms.tfp, firms.capital_price, firms.dividends)),
        never_negative(firms.private_rd, sectors),
    ]
    if p.firms.substitution is not None:
        used = p.factor_payments[:, ::2] > 0
        parts.append(condition(firms.stocks_in_use, "rental", sectors, _FIXED_FACTORS, where=used))
    return parts


def _households(p: Parameters) -> list[Part]:
    names, skills = p.society.households, p.society.skills
    working = p.society.home_workers > 0
    return [
        condition(households.euler, "utility", names, terminal=households.steady_saving),
        condition(households.budget, "bonds", names, signed=True),
        condition(households.schooling, "human_capital", names, skills, where=working),
        condition(households.return_to_skill, "skill_value", names, skills, where=working),
        define(households.cost_of_living, names),
        define(households.consumption, names),
        never_negative(households.work, names, skills),
    ]


def _markets(p: Parameters) -> list[Part]:
    sectors = p.goods.sectors
    return [
        condition(markets.goods_market, "home_price", sectors, where=p.goods.home_sales > 0),
        condition(markets.labour_market, "wage", p.society.skills),
        condition(markets.bond_market, "interest", signed=True),
        define(markets.absorption, sectors),
        *map(define, (markets.gdp, markets.transfers)),
    ]


def benchmark(p: Parameters) -> dict[str, Array]:
    """The base year, as one period of the balanced path."""
    given = Levers(every_lever(p)).baseline() | {"interest": np.asarray(p.options.interest)}
    state = dict(Solver(system(p), Stationary()).evaluator.completed(given))
    return state | {f"last.{name}": state[name] for name in ("stock", "human_capital", "bonds")}
