"""The bundled example's economy, and one call that calibrates and solves any table."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

from endogrowth.cge import running
from endogrowth.cge.engine import Horizon, Solver
from endogrowth.cge.interface import Attempt
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.absorption import MODEL
from endogrowth.cge.models.absorption.parameters import Parameters
from endogrowth.cge.models.absorption.system import system
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.convert import as_input_output
from endogrowth.data.country import Uses
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.data.results import results_table
from endogrowth.study import load_study
from equilibria import calibrated, pick


@dataclass(frozen=True)
class Run:
    parameters: Parameters
    results: pd.DataFrame
    state: dict
    ledger: Ledger

    @property
    def p(self):
        return self.parameters.structure

    @property
    def v(self):
        """The scenario's variables."""
        step = "absorption/"
        own = {k.removeprefix(step): x for k, x in self.state.items() if k.startswith(step)}
        return Solver(system(self.p), Horizon(self.p.options.years)).at(own).v

    def path(self, variable, item="", column="change_pct"):
        return pick(self.results, variable, column, item=item)

    def change(self, variable, item=""):
        """In percent, 70 years on or over the whole horizon."""
        path = self.path(variable, item)
        return path[70] if len(path) > 1 else path[0]

    def said(self, kind):
        return " ".join(f"{n.subject}: {n.message}" for n in self.ledger.entries if n.kind == kind)


@pytest.fixture(scope="session")
def run_on():
    def run(economy, options, *shocks, linkage=None, links=None, guess=None):
        ledger = Ledger()
        parameters = calibrated(MODEL, economy, options, ledger, **(links or {}))
        policy = Policy(tuple(Shock(**shock) for shock in shocks), linkage, "test")
        outcome = running.solve(MODEL, parameters, policy, Attempt(ledger, guess))
        running.require_checks(outcome)
        results = results_table(outcome.baseline, outcome.scenario)
        return Run(parameters, results, outcome.state, ledger)

    return run


@pytest.fixture(scope="session")
def example():
    return load_study("absorption")


@pytest.fixture(scope="session")
def table(example):
    return as_input_output(read_economy(example.economy, Notes()), Notes())


@pytest.fixture(scope="session")
def run(run_on, example, table):
    """The example, with other options or another table if given."""

    def run(*shocks, economy=table, linkage=None, links=None, guess=None, **options):
        options = example.options | options
        return run_on(economy, options, *shocks, linkage=linkage, links=links, guess=guess)

    return run


@pytest.fixture(scope="session")
def more_skills():
    return {"variable": "human_capital", "percent": 20}


@pytest.fixture(scope="session")
def main(run, more_skills):
    return run(more_skills)


@pytest.fixture(scope="session")
def edited():
    """A table with other uses or factor incomes, balanced again by its production taxes."""

    def edited(table, domestic=None, imported=None, **lines):
        uses = {"domestic": domestic, "imported": imported}
        uses = {key: Uses.from_matrix(x) for key, x in uses.items() if x is not None}
        table = replace(table, **uses, **lines)
        return replace(table, production_taxes=table.production_taxes + table.output - table.costs)

    return edited


@pytest.fixture(scope="session")
def perturbed(edited):
    """Another year's table: every cell moves by about 20%, and changes in stocks may turn."""

    def perturbed(table, seed):
        rng = np.random.default_rng(seed)

        def shaken(values):
            return values * rng.lognormal(0, 0.2, values.shape)

        domestic, imported = shaken(table.domestic.matrix), shaken(table.imported.matrix)
        domestic[:, -2] += rng.normal(0, 0.03, len(domestic)) * table.output
        growth = Uses.from_matrix(domestic).total / table.output
        lines = {key: shaken(getattr(table, key)) * growth for key in ("wages", "surplus")}
        return edited(table, domestic, imported, **lines)

    return perturbed
