"""The bundled economy as a SAM and as a table, and one call that calibrates and solves."""

from dataclasses import dataclass

import pandas as pd
import pytest

from endogrowth.cge.interface import Attempt
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.rd_policy import MODEL
from endogrowth.cge.models.rd_policy.parameters import Parameters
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

    def change(self, variable, item="", **labels):
        return pick(self.results, variable, item=item, **labels)

    def said(self, kind):
        return " ".join(note.message for note in self.ledger.entries if note.kind == kind)


@pytest.fixture(scope="session")
def sam():
    return read_economy(load_study("rd_policy").economy, Notes())


@pytest.fixture(scope="session")
def table(sam):
    return as_input_output(sam, Notes())


@pytest.fixture(scope="session")
def run(sam):
    """Twenty years from 2025 on the bundled SAM, unless other options or data are given."""

    def run(*shocks, economy=sam, linkage=None, links=None, **options):
        ledger, options = Ledger(), {"base_year": 2025, "horizon": 20, "fit": "return"} | options
        parameters = calibrated(MODEL, economy, options, ledger, **(links or {}))
        results = solved(MODEL, parameters, *shocks, linkage=linkage, attempt=Attempt(ledger))
        return Run(parameters, results, ledger)

    return run
