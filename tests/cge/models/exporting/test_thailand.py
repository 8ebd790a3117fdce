"""The paper's experiment on the OECD's table for Thailand, and on another country's."""

import numpy as np
import pytest

from endogrowth.cge.engine import roots
from endogrowth.cge.models.exporting.system import benchmark, system
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import SolveError
from endogrowth.study import load_study
from support import shared

SECTORS = ("agriculture", "exportables", "importables", "nontradables")
SLOVENIA = ["economy.file=../data/io/SVN2005dom.csv", "economy.value_added.country=SVN"]


def protection_in(run_on, overrides=()):
    study = load_study(shared("studies/thailand.toml"), overrides)
    economy = read_economy(study.economy, Notes())
    shocks = [shock.model_dump() for shock in study.scenarios["protection"].shocks]
    return lambda **options: run_on(economy, study.options | options, *shocks)


@pytest.fixture(scope="module")
def protect(run_on):
    return protection_in(run_on)


@pytest.fixture(scope="module")
def thailand(protect):
    return protect()


def test_growth_with_and_without_protection(thailand):
    assert thailand.before("long_run_growth") == pytest.approx(5.575625, abs=1e-9)
    assert thailand.after("long_run_growth") == pytest.approx(4.946, abs=5e-4)
    assert 6 < thailand.before("gdp_growth")[:30].mean() < 7
    assert thailand.before("capital_growth", "imported capital")[0] == pytest.approx(24.9, abs=0.05)
    assert not thailand.said("warning")


@pytest.mark.parametrize("elasticity", [0.2, 0.3, 0.5])
def test_the_papers_patterns(protect, thailand, elasticity):
    run = thailand if elasticity == 0.3 else protect(interest_elasticity=elasticity)
    growth = run.before("gdp_growth")[:30]
    assert growth[0] > 10
    assert (np.diff(growth) < 0).all()
    imported, domestic = (
        run.before("capital_growth", f"{kind} capital")[0] for kind in ("imported", "domestic")
    )
    assert imported > domestic
    share = run.before("gdp_share", "exportables")
    assert share[30] > max(share[0], run.after("gdp_share", "exportables")[30])
    for variable in ("investment", "investment_share", "long_run_growth", "long_run_interest"):
        assert (run.after(variable)[:31] < run.before(variable)[:31]).all()
    losses = {}
    for sector in SECTORS:
        progress = run.before("technical_progress", sector)[:31]
        assert progress[0] < 1.6 < 2.5 < progress[30]
        losses[sector] = (progress - run.after("technical_progress", sector)[:31]).mean()
    assert min(losses.values()) > 0
    assert max(losses, key=losses.get) == "exportables"


@pytest.mark.parametrize(
    ("armington", "cet", "elasticity", "growth"),
    [(0.5, 0.5, 0.2, 5.10), (1.5, 1.5, 0.5, 4.80), (4, 4, 1, 4.63)],
)
def test_growth_under_other_elasticities(protect, armington, cet, elasticity, growth):
    run = protect(armington=armington, cet=cet, interest_elasticity=elasticity, horizon=10)
    assert run.after("long_run_growth") == pytest.approx(growth, abs=0.005)


def test_longer_horizons_converge(protect, thailand):
    runs = {50: protect(horizon=50), 100: protect(horizon=100), 200: thailand}
    longest = protect(horizon=400)
    for horizon, limit in ((50, 3.5e-4), (100, 5.5e-6), (200, 1e-9)):
        for side in ("before", "after"):
            short, long = (getattr(run, side)("gdp")[:31] for run in (runs[horizon], longest))
            np.testing.assert_allclose(short, long, rtol=limit)
    last = [run.after("technical_progress")[-1] for run in (runs[100], thailand, longest)]
    growth = 100 * ((1 + np.array(last) / 100) * 1.0275 - 1)
    assert growth == pytest.approx([4.69, 4.87, 4.94], abs=0.005)
    assert "too short" in runs[50].said("warning")


def test_exogenous_productivity_leaves_growth_alone(protect):
    run = protect(endogenous_productivity=False, horizon=100)
    assert run.after("long_run_growth") == pytest.approx(5.575625, abs=1e-9)
    assert 0.75 < run.after("gdp", year=1998) / run.before("gdp", year=1998) < 0.8


def test_three_unstable_roots_and_one_unit_root(thailand):
    p = thailand.parameters.structure
    found = roots(system(p), benchmark(p))
    assert (found.forward > 1).sum() == found.forward.size == 3
    assert found.unit == 1
    assert found.slowest == pytest.approx(0.993, abs=5e-4)


def test_calibration(thailand):
    p = thailand.parameters.structure
    assert p.options.interest == pytest.approx(0.1396, abs=5e-5)
    assert p.adjustment_cost == pytest.approx(0.228, abs=5e-4)
    assert p.debt / p.base.gdp == pytest.approx(-0.16, abs=0.005)
    assert p.base.tariff @ p.base.imports / p.base.gdp == pytest.approx(0.053, abs=5e-4)
    assert "from 11.6% to 6.1%, with 0.6% for installing" in thailand.said("adjustment")


def test_slovenia_needs_spillovers_per_own_worker(run_on):
    protect = protection_in(run_on, SLOVENIA)
    run = protect(horizon=60)
    assert 'spillovers_per = "own_worker"' in run.said("warning")
    assert 5 < run.after("long_run_growth") < 5.3
    with pytest.raises(SolveError, match=r"no stable path.*own_worker"):
        protect(horizon=10, spillovers_per="worker", interest_elasticity=0.3)
