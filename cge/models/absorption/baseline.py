"""The baseline path, on which productivity grows at a given rate.

Two constants are found along with it, as unknowns that each year inherits from the first: what a
patent is worth in the table, and the marginal utility of wealth. Initial assets and the exogenous
part of productivity growth then follow as residuals.
"""

import numpy as np

from ....data.arrays import Array
from ....data.labels import listing
from ....data.notes import Notes
from ....errors import InputError, SolveError
from ...engine import (
    Horizon,
    Solution,
    Solver,
    State,
    System,
    Variables,
    condition,
    constant_path,
    shorthands,
)
from . import production
from .parameters import PATENTS, Structure
from .system import benchmark, common_parts, trend, trends

_SAFE_PATENT_RATE = 0.01
"""Faster patenting than this is approached in stages, so that an explosion is seen coming."""
_STAGE = 1.5
_BRISK, _EXPLOSIVE = 10, 1000
"""By how much varieties may multiply by the long run before a warning, and before a refusal."""
_OUTPUT_GROWTH = 0.014
"""Where Newton's method starts."""
_TAME_PATENTS = (
    "Lower `patent_share` (its default is 0.06) or `knowledge_spillover`, or raise "
    "`variety_substitution`."
)
_SCAFFOLDING = ("opening", "last.base_patent_value", "last.marginal_utility")


def baseline(p: Structure, notes: Notes) -> dict[str, Array]:
    """A state that solves the whole model without a shock."""
    solution = _solved(p)
    v, state = solution.v, dict(solution.state)
    _review_patents(v, p, notes)
    _review_absorption(v, p, notes)
    assets = _assets(v.trade_balance, p.options.interest)
    state |= {"last.assets": np.asarray(assets[0]), "assets": assets[1:]}
    state["exogenous_growth"] = p.options.frontier_rate - v.absorbed_growth
    state["baseline_skills"] = v.baseline_skills
    return {name: value for name, value in state.items() if name not in _SCAFFOLDING}


def baseline_skills(v: Variables, p: Structure) -> Array:
    """Each seller's human capital, for Sensitivity 1 to hold on to."""
    return v.skilled_input[..., :PATENTS]


def patent_spending(v: Variables, p: Structure) -> Array:
    """In the first year, spending on patents is the table's."""
    inherited = v.base_patent_value / v.last.base_patent_value
    return np.log(np.where(v.opening > 0, v.patent_price * v.research, inherited))


def first_consumption(v: Variables, p: Structure) -> Array:
    """In the first year, consumption is the table's."""
    inherited = v.marginal_utility / v.last.marginal_utility
    return np.log(np.where(v.opening > 0, v.consumption, inherited))


def calibrating_system(p: Structure) -> System:
    closure = [
        condition(production.patent_supply, "research"),
        condition(patent_spending, "base_patent_value"),
        condition(first_consumption, "marginal_utility"),
    ]
    return System(p, [*common_parts(p), *closure, *shorthands(baseline_skills)])


def _solved(p: Structure) -> Solution:
    solver, growing = Solver(calibrating_system(p), Horizon(p.options.years)), _growing(p)
    state, guess = _stationary(p), _guess(p)
    for strength in _stages(p):
        try:
            solution = solver.solve(
                state, growing | {"switch": strength * growing["switch"]}, guess
            )
        except SolveError as error:
            raise _diagnosis(solver, error, p) from error
        if solution.v.last.varieties[p.options.long_run] > _EXPLOSIVE:
            raise _explosion(f"varieties multiply more than {_EXPLOSIVE:,} times", p)
        state, guess = dict(solution.state), {}
    return solution


def _stages(p: Structure) -> Array:
    """Shares of the table's patenting, rising to all of it."""
    count = np.ceil(np.log(p.steady_patent_rate / _SAFE_PATENT_RATE) / np.log(_STAGE))
    return _STAGE ** -np.arange(max(count, 0), -1, -1)


def _stationary(p: Structure) -> dict[str, Array]:
    """The table in every year, without growth."""
    one = np.ones(())
    still = {"capital": one, "rd_capital": one, "switch": 0 * one}
    inherited = {"last.base_patent_value": one, "last.marginal_utility": one}
    path = constant_path(benchmark(p) | still | inherited, p.options.years)
    return path | {"opening": np.eye(1, p.options.horizon)[0]}


def _growing(p: Structure) -> dict[str, Array]:
    productivity = np.outer(trend(p.options.frontier_rate, p.options), np.ones(len(p.sellers)))
    return trends(p.options) | {"productivity": productivity}


def _guess(p: Structure) -> State:
    size, wage = trend(_OUTPUT_GROWTH, p.options), trends(p.options)["consumption_trend"]
    return {"capital": size, "rd_capital": size, "skilled_wage": wage, "other_wage": wage}


def _assets(trade_balance: Array, interest: float) -> Array:
    """Before the first year and after each: what pays for all the trade deficits to come."""
    assets = [-trade_balance[-1] / interest]
    for balance in trade_balance[::-1]:
        assets.append((assets[-1] - balance) / (1 + interest))
    return np.array(assets[::-1])


def _diagnosis(solver: Solver, error: SolveError, p: Structure) -> InputError:
    """Patents are to blame if the economy can grow without them."""
    try:
        solver.solve(
            _stationary(p), _growing(p) | {"switch": np.zeros(p.options.horizon)}, _guess(p)
        )
    except SolveError:
        return InputError(
            "[options]: the table has no baseline path with these growth rates. Bring "
            "`consumption_growth`, `public_growth` and `productivity_growth` closer to their "
            "defaults, raise `depreciation`, or merge small sectors in [economy] sectors. Taking "
            f"growth as the shock: {error}"
        )
    return _explosion("varieties multiply so fast that no path can be found", p)


def _explosion(symptom: str, p: Structure) -> InputError:
    return InputError(
        f"[options] patent_share: patents explode. With {p.options.patent_share:.0%} of R&D output "
        f"in patents, each makes the next so much cheaper that within {p.options.long_run} years "
        f"{symptom}. {_TAME_PATENTS}"
    )


def _review_patents(v: Variables, p: Structure, notes: Notes) -> None:
    multiple = v.last.varieties[p.options.long_run]
    if multiple > _BRISK:
        notes.warn(
            "[options] patent_share",
            f"Patents are close to exploding: the baseline's varieties multiply {multiple:.0f} "
            f"times in {p.options.long_run} years, which magnifies every result. {_TAME_PATENTS}",
        )


def _review_absorption(v: Variables, p: Structure, notes: Notes) -> None:
    capped = (v.catching_up[: p.options.long_run + 1] > 1).any(0)
    if named := listing(p.sellers[at] for at in np.flatnonzero(capped)):
        notes.warn(
            "Absorption",
            f"Imports so dwarf the home sales of {named} that absorption would close more than the "
            "whole gap in a year. It is held there, where skills no longer raise it. Merge such "
            "sectors with others in [economy] sectors, or lower `import_absorption`.",
        )
