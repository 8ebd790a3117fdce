"""Shocking and solving the calibrated model."""

from collections.abc import Mapping

import numpy as np

from ....data.arrays import Array, divide
from ....data.results import Check, largest_gap
from ....errors import InputError
from ...blocks.ranges import ANY, DEDUCTED_RATE, MARKUP_RATE, require_possible
from ...engine import Solver, without_foresight
from ...interface import Attempt, Outcome
from ...policy import Instrument, Lever, Levers, Policy
from .growth import at_baseline, linked_labour
from .outcomes import outcomes
from .parameters import Parameters
from .system import benchmark, gaps_to_data, system

_ITEM = ("item",)
INSTRUMENTS = (
    Instrument("tariff", "Tariff rate, by commodity; 0.1 is 10%.", _ITEM),
    Instrument("tariff_power", "One plus the tariff rate, by commodity.", _ITEM),
    Instrument("sales_tax", "Sales tax rate, by commodity.", _ITEM),
    Instrument("activity_tax", "Tax rate on output, by activity.", _ITEM),
    Instrument("direct_tax", "Tax rate on income, by household or enterprise.", _ITEM),
    Instrument("import_price", "World price of imports, by commodity; 1 in the baseline.", _ITEM),
    Instrument("export_price", "World price of exports, by commodity; 1 in the baseline.", _ITEM),
    Instrument("productivity", "Of value added, by activity; 1 in the baseline.", _ITEM),
    Instrument("endowment", "Supply of a factor, by its income in the SAM.", _ITEM),
    Instrument("remittances", "Transfers from abroad, by household, in the SAM's unit.", _ITEM),
    Instrument("government", "Real government purchases, by commodity, in the SAM's unit.", _ITEM),
    Instrument("foreign_saving", "The current account deficit, in the SAM's unit."),
    Instrument("numeraire", "The consumer price index; 1 in the baseline."),
)
_POWERS = {"tariff_power": "tariff"}
_RANGES = {
    **dict.fromkeys(("tariff", "sales_tax"), MARKUP_RATE),
    **dict.fromkeys(("activity_tax", "direct_tax"), DEDUCTED_RATE),
    **dict.fromkeys(("endowment", "remittances", "government", "foreign_saving"), ANY),
}


def _units(p: Parameters) -> dict[str, Array]:
    """What one unit of an exogenous variable is in the SAM's currency."""
    return {
        "endowment": p.unit * p.sam.endowments,
        **dict.fromkeys(("government", "remittances", "foreign_saving"), np.array(p.unit)),
    }


def levers(p: Parameters) -> Levers:
    base, units = benchmark(p), _units(p)
    items = {
        **dict.fromkeys(("activity_tax", "productivity"), p.activities),
        "direct_tax": p.institutions,
        "endowment": p.factors.names,
        "remittances": p.households,
    }

    def lever(instrument: Instrument) -> Lever:
        name = instrument.name
        axes = dict.fromkeys(instrument.selectors, items.get(name, p.commodities))
        return Lever(base[name] * units.get(name, 1.0), axes)

    named = {each.name: lever(each) for each in INSTRUMENTS if each.name not in _POWERS}
    return Levers(named, p.options.calendar, _POWERS)


def solve(p: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    model, changes = system(p), _exogenous(p, policy)
    solver = Solver(model, progress=attempt.progress)
    start = solver.at(benchmark(p))
    if p.growth is None:
        baseline, solution = start, solver.solve(start.state, changes, attempt.guess)
    else:
        baseline, years = at_baseline(p), p.options.calendar or ()
        guess = attempt.guess or p.growth.path
        solution = without_foresight(model, start.state, years, changes, guess, attempt.progress)
    checks = [
        largest_gap("benchmark", [start.residual, *gaps_to_data(start.v, p).values()]),
        Check("residual", max(baseline.residual, solution.residual)),
        largest_gap("walras", solution.v.slack - 1),
    ]
    before, after = (list(outcomes(each.v, baseline.v, p)) for each in (baseline, solution))
    return Outcome(before, after, checks, solution.state)


def _exogenous(p: Parameters, policy: Policy) -> Mapping[str, Array]:
    shocked = levers(p)
    values = policy.apply(shocked)
    require_possible(values, shocked, _RANGES)
    if p.options.exchange_rate == "fixed":
        _refuse_foreign_saving(policy, values, shocked.baseline())
    for name, unit in _units(p).items():
        values[name] = divide(values[name], unit, empty=1.0)
    heads = efficiency = np.ones((1, len(p.factors.names)))
    if policy.linkage:
        heads, efficiency = linked_labour(p, policy.linkage)
    if p.growth is None:
        return values | {"heads": heads[0], "efficiency": efficiency[0]}
    labour = p.growth.labour
    return values | {"heads": heads * labour, "efficiency": efficiency * np.ones_like(labour)}


def _refuse_foreign_saving(
    policy: Policy, values: Mapping[str, Array], baseline: Mapping[str, Array]
) -> None:
    if (values["foreign_saving"] != baseline["foreign_saving"]).any():
        raise InputError(
            f"[scenarios.{policy.name}]: under a fixed exchange rate foreign saving adjusts, so it "
            'cannot be shocked. Use `exchange_rate = "flexible"`.'
        )
