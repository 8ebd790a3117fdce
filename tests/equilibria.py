"""Helpers for the tests of the engine and the models."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.records import from_table, to_table
from endogrowth.data.results import results_table


def calibrated(model, economy, options=None, ledger=None, **links):
    """The model's parameters, as the solve stage would read them back."""
    options = model.options.model_validate(options or {})
    parameters = running.calibrate(model, Inputs(economy, **links), options, ledger or Ledger())
    return from_table(model.parameters, to_table(parameters))


def solved(model, parameters, *shocks, linkage=None, attempt=None):
    """The results table of a scenario that passes every check."""
    policy = Policy(tuple(Shock(**shock) for shock in shocks), linkage, "test")
    outcome = running.solve(model, parameters, policy, attempt or Attempt())
    running.require_checks(outcome)
    assert {"benchmark", "residual", "walras"} <= {check.check for check in outcome.checks}
    assert {each.name for each in outcome.scenario} <= {each.name for each in model.variables}
    return results_table(outcome.baseline, outcome.scenario)


def pick(results, variable, column="change_pct", **labels):
    """One column of a variable's rows with these labels."""
    rows = results[results["variable"] == variable]
    for key, label in labels.items():
        rows = rows[rows[key] == label]
    assert len(rows), f"no result for {variable} {labels}"
    return rows[column].to_numpy()


@dataclass(frozen=True)
class Run:
    """A model calibrated and solved, with all that it said on the way."""

    parameters: object
    results: pd.DataFrame
    ledger: Ledger

    @classmethod
    def of(cls, model, economy, options, *shocks, linkage=None, links=None):
        ledger = Ledger()
        parameters = calibrated(model, economy, options, ledger, **(links or {}))
        results = solved(model, parameters, *shocks, linkage=linkage, attempt=Attempt(ledger))
        return cls(parameters, results, ledger)

    def before(self, variable, item="", **labels):
        return pick(self.results, variable, "baseline", item=item, **labels)

    def after(self, variable, item="", **labels):
        return pick(self.results, variable, "value", item=item, **labels)

    def change(self, variable, item="", **labels):
        return pick(self.results, variable, item=item, **labels)

    def said(self, kind):
        return " ".join(note.message for note in self.ledger.entries if note.kind == kind)


def assert_exact_jacobian(solver, state, seed=0, spread=0.03):
    """At a point near `state`, the Jacobian with definitions eliminated equals differences."""
    evaluator, rng = solver.evaluator, np.random.default_rng(seed)
    state, core = evaluator.completed(state), evaluator.layout.core
    point = evaluator.point(state) + spread * rng.normal(size=evaluator.layout.size)
    with np.errstate(all="ignore"):
        full = evaluator.jacobian(evaluator.moved(state, point)).toarray()
    rest = np.setdiff1d(np.arange(len(full)), core)
    definitions = np.linalg.solve(full[np.ix_(rest, rest)], full[np.ix_(rest, core)])
    exact = full[np.ix_(core, core)] - full[np.ix_(core, rest)] @ definitions

    def residuals(column, step):
        moved = point.copy()
        moved[column] += step
        with np.errstate(all="ignore"):
            return evaluator.residuals(evaluator.moved(state, moved))[core]

    differences = np.transpose([(residuals(c, 1e-6) - residuals(c, -1e-6)) / 2e-6 for c in core])
    np.testing.assert_allclose(exact, differences, rtol=1e-6, atol=1e-7)
