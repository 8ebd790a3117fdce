"""The exporting model on the bundled economy: one scenario of protection over 200 years."""

from functools import partial

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.exporting import MODEL
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study, model_options

from .harness import Row, timed


def rows() -> list[Row]:
    study = load_study("exporting")
    inputs, options = Inputs(read_economy(study.economy, Notes())), model_options(study)
    seconds, parameters = timed(lambda: running.calibrate(MODEL, inputs, options, Ledger()))
    found = [_row("calibration and baseline", seconds)]
    tariff = {"variable": "tariff", "to": 0.3}
    shocks = {
        "a scenario": tariff,
        "a surprise that halts investment": tariff | {"from_year": 2010, "surprise": True},
    }
    for name, shock in shocks.items():
        policy = Policy((Shock(**shock),))
        seconds, outcome = timed(partial(running.solve, MODEL, parameters, policy, Attempt()))
        running.require_checks(outcome)
        found.append(_row(name, seconds))
    return found


def _row(what: str, seconds: float) -> Row:
    problem = f"`exporting`, 4 sectors over 200 years: {what}"
    return Row(problem, f"{seconds:.2f} s", "under 1 s", seconds < 1)
