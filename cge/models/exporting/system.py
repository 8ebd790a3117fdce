"""Which equation determines what, on a path and in the long run."""

import numpy as np

from ....data.arrays import Array
from ....errors import SolveError
from ...engine import (
    Solution,
    Solver,
    State,
    Stationary,
    System,
    condition,
    define,
    shorthands,
)
from ...policy import Lever, Levers
from . import equations as eq
from .parameters import KINDS, Structure

STABILISERS = (
    'Set [options] spillovers_per = "own_worker", raise `interest_elasticity`, lower `armington` '
    "and `cet`, or merge small traded sectors."
)


def system(p: Structure, long_run: bool = False) -> System:
    """In the `long_run` the trend has no level, and know-how stays as given unless it is learnt."""
    sectors = p.base.sectors
    followers = np.arange(len(sectors)) != p.learning.pacemaker
    learners = followers & (p.options.endogenous_productivity or not long_run)
    conditions = [
        condition(eq.zero_profit, "output", sectors),
        condition(eq.goods_market, "home_price", sectors, where=p.base.home_sales > 0),
        condition(eq.labour_market, "wage"),
        condition(eq.land_market, "land_rent", sectors, where=p.base.land_rent > 0),
        condition(eq.capital_market, "rental", KINDS),
        condition(eq.investment_choice, "investment_rate", KINDS, signed=True),
        condition(eq.no_arbitrage, "capital_value", KINDS, terminal=eq.steady_investment),
        condition(eq.accumulation, "capital", KINDS),
        condition(eq.euler, "utility", terminal=eq.steady_debt),
        condition(eq.foreign_debt, "debt", signed=True),
        condition(eq.learning_by_exporting, "know_how", sectors, where=learners),
        condition(eq.trend_level, "trend", where=not long_run),
    ]
    definitions = [
        *map(define, (eq.factor_income, eq.interest, eq.cost_of_living, eq.installation_price)),
        define(eq.investment_price, KINDS),
        define(eq.progress, sectors),
    ]
    return System(p, [*conditions, *definitions, *_SHORTHANDS])


_SHORTHANDS = shorthands(
    *(eq.efficiency, eq.labour_cost, eq.asset_cost, eq.value_added_price, eq.value_added),
    *(eq.employment, eq.asset_income, eq.capital_use, eq.land),
    *(eq.landed_price, eq.input_price, eq.home_inputs, eq.imported_inputs, eq.imports),
    *(eq.output_price, eq.exports, eq.home_sales, eq.trade_deficit, eq.openness),
    *(eq.consumer_price, eq.consumption, eq.budget_gap),
    *(eq.investment, eq.installation, eq.investment_outlay, eq.capital_payoff),
    *(eq.spillover, eq.growth, eq.trend_growth),
)


def levers(p: Structure) -> Levers:
    """The exogenous variables that a scenario may move."""
    every = _levers(p)
    if not p.options.endogenous_productivity:
        del every["learning"]
    return Levers(every, p.options.years, {"tariff_power": "tariff"}, foresight=True)


def _levers(p: Structure) -> dict[str, Lever]:
    by_sector = {"item": p.base.sectors}
    return {
        "tariff": Lever(p.base.tariff, by_sector),
        "activity_tax": Lever(p.base.activity_tax, by_sector),
        "import_price": Lever(1.0, by_sector),
        "export_price": Lever(1.0, by_sector),
        "productivity": Lever(1.0, by_sector),
        "learning": Lever(1.0, by_sector),
        "labour_supply": Lever(1.0),
        "base_interest": Lever(p.options.interest),
    }


def benchmark(p: Structure) -> dict[str, Array]:
    """The base year as one period of a balanced path, on which even `needs` grow."""
    rate, ones = p.options.investment_rate, np.ones(len(KINDS))
    stocks = {"capital": ones, "know_how": np.ones(len(p.base.sectors)), "debt": p.debt, "trend": 1}
    state = {
        **Levers(_levers(p)).baseline(),
        **stocks,
        **{f"last.{name}": stock for name, stock in stocks.items()},
        "investment_rate": rate * ones,
        "capital_value": (1 + 2 * p.adjustment_cost * rate) * ones,
        "needs": 1,
    }
    arrays = {name: np.asarray(value, float) for name, value in state.items()}
    return dict(Solver(system(p), Stationary()).at(arrays).state)


def balanced_path(p: Structure, origin: State, path: State, guess: State | None = None) -> Solution:
    """Where a `path` heads if its last year's policy lasts, and the minimum has been outgrown."""
    lasting = {name: path[name][-1] for name in _levers(p)} | {"needs": np.zeros(())}
    if not p.options.endogenous_productivity:
        lasting["know_how"] = path["know_how"][-1]
    try:
        solution = Solver(system(p, long_run=True), Stationary()).solve(origin, lasting, guess)
    except SolveError as error:
        raise SolveError(
            "The model has no stable path: no balanced path was found under the last year's "
            f"policy. {STABILISERS} {error}"
        ) from error
    if solution.v.growth >= 1 + solution.v.interest:
        raise SolveError(
            f"Long-run growth of {solution.v.growth - 1:.1%} exceeds the interest rate, so wealth "
            "is infinite. Try a smaller shock, or raise `time_preference` or `smoothing`."
        )
    return solution
