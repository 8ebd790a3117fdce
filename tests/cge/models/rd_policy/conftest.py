"""The bundled economy as a SAM and as a table, and one call that calibrates and solves."""

import pytest

from endogrowth.cge.models.rd_policy import MODEL
from endogrowth.data.convert import as_input_output
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study
from equilibria import Run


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
        options = {"base_year": 2025, "horizon": 20, "fit": "return"} | options
        return Run.of(MODEL, economy, options, *shocks, linkage=linkage, links=links)

    return run
