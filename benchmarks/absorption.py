"""The absorption model on the bundled economy: calibration, and scenarios over 200 years."""

from functools import partial

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.absorption import MODEL
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study, model_options

from .harness import Row, timed

SHOCKS = {
    "20% more human capital": Shock(variable="human_capital", percent=20),
    "a surprise R&D subsidy": Shock(variable="rd_subsidy", to=0.25, from_year=2035, surprise=True),
}


def rows() -> list[Row]:
    study = load_study("absorption")
    inputs = Inputs(read_economy(study.economy, Notes()))
    calibrate = partial(running.calibrate, MODEL, inputs, model_options(study))
    seconds, parameters = timed(lambda: calibrate(Ledger()))
    found = [_row("calibration and baseline", seconds, 15)]
    for name, shock in SHOCKS.items():
        solve = partial(running.solve, MODEL, parameters, Policy((shock,)), Attempt())
        seconds, outcome = timed(solve)
        running.require_checks(outcome)
        found.append(_row(f"{name}, with its split", seconds, 2))
    return found


def _row(what: str, seconds: float, target: float) -> Row:
    problem = f"`absorption`, 7 sectors over 200 years: {what}"
    return Row(problem, f"{seconds:.2f} s", f"under {target:g} s", seconds < target)
