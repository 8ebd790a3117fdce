"""The bundled example's economy, and one call that calibrates and solves it."""

from dataclasses import dataclass

import pandas as pd
import pytest

from endogrowth.cge.interface import Attempt
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.exporting import MODEL
from endogrowth.cge.models.exporting.parameters import Parameters
from endogrowth.data.convert import as_input_output
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study
from equilibria import calibrated, pick, solved


@dataclass(frozen=True)
class Run:
    parameters: Parameters
    results: pd.DataFrame
    ledger: Ledger

    def before(self, variable, item="", **labels):
        return pick(self.results, variable, "baseline", item=item, **labels)

    def after(self, variable, item="", **labels):
        return pick(self.results, variable, "value", item=item, **labels)

    def said(self, kind):
        return " ".join(note.message for note in self.ledger.entries if note.kind == kind)


@pytest.fixture(scope="session")
def run_on():
    def run(economy, options, *shocks, linkage=None, links=None):
        ledger = Ledger()
        parameters = calibrated(MODEL, economy, options, ledger, **(links or {}))
        results = solved(MODEL, parameters, *shocks, linkage=linkage, attempt=Attempt(ledger))
        return Run(parameters, results, ledger)

    return run


@pytest.fixture(scope="session")
def example():
    return load_study("exporting")


@pytest.fixture(scope="session")
def table(example):
    return as_input_output(read_economy(example.economy, Notes()), Notes())


@pytest.fixture(scope="session")
def run(run_on, example, table):
    """The example over 40 years from 1995, with other options or another table if given."""

    def run(*shocks, economy=table, linkage=None, links=None, **options):
        options = example.options | {"horizon": 40} | options
        return run_on(economy, options, *shocks, linkage=linkage, links=links)

    return run
