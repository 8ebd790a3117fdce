"""The bundled example's economy, and one call that calibrates and solves it."""

import pytest

from endogrowth.cge.models.exporting import MODEL
from endogrowth.data.convert import as_input_output
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study
from equilibria import Run


@pytest.fixture(scope="session")
def run_on():
    def run(economy, options, *shocks, linkage=None, links=None):
        return Run.of(MODEL, economy, options, *shocks, linkage=linkage, links=links)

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
