import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from firm_data import elasticities, fitted, ingested, productivity_series, with_odd_sector
from numpy.testing import assert_allclose

from endogrowth.data.examples.simulate_firms import simulate_firms
from endogrowth.estimation.draws import IrregularDraw, sampler
from endogrowth.estimation.options import EstimationOptions

CROSS = ["KL", "KC", "LC"]


@pytest.fixture(scope="module", params=["allen", "cost_formula"])
def formula(request):
    return request.param


@pytest.fixture(scope="module")
def results(formula):
    tables = ingested(with_odd_sector(0.3), {"sector": "sector"})
    return fitted(tables | {"spillover_series": productivity_series()}, elasticities=formula)


@pytest.fixture(scope="module")
def draws(results, formula):
    return sampler(results, EstimationOptions(elasticities=formula))


def slopes(draws, read):
    """The derivative of some drawn values with respect to each normal."""
    steps = 1e-4 * np.eye(len(draws.names))
    return np.array([read(draws.draw(s)) - read(draws.draw(-s)) for s in steps]) / 2e-4


def test_only_what_reaches_a_model_gets_a_normal(draws):
    betas = [f"beta_{pair} ({group})" for group in ("all", "MANUF", "SERV") for pair in CROSS]
    assert draws.names == (*betas, "rd_share (spillover)", "openness (spillover)")


def test_a_group_that_no_sector_takes_gets_none():
    tables = ingested(simulate_firms(600), {"sector": "sector"})
    tables["sector_groups"] = pd.DataFrame({"sector": ["food", "steel"], "group": "MANUF"})
    assert len(sampler(fitted(tables), EstimationOptions()).names) == 6


def test_zeros_give_the_central_estimate(draws, results):
    for name, table in draws.draw(np.zeros(11)).items():
        pd.testing.assert_frame_equal(table, results[name], rtol=1e-12)


def test_zero_variance_gives_the_central_estimate(results, formula):
    exact = {k: results[k].assign(value=0.0) for k in ("covariance", "spillover_covariance")}
    drawn = sampler(results | exact, EstimationOptions(elasticities=formula)).draw(np.ones(11))
    for name, table in drawn.items():
        pd.testing.assert_frame_equal(table, results[name], rtol=1e-12)


def test_small_draws_spread_as_the_delta_method_says(draws, results, formula):
    for row, group in enumerate(results["technology"]["used"]):
        found = slopes(draws, lambda drawn, row=row: drawn["technology"][CROSS].to_numpy()[row])
        expected = elasticities(results, formula, group).loc[CROSS, "std_error"]
        assert_allclose(np.linalg.norm(found, axis=0), expected, rtol=1e-6)


def test_spillovers_are_drawn_jointly(draws, results):
    found = slopes(draws, lambda drawn: drawn["spillovers"]["estimate"].to_numpy()[:2])
    covariance = results["spillover_covariance"].pivot(index="term", columns="other")["value"]
    terms = ["rd_share", "openness"]
    assert_allclose(found.T @ found, covariance.loc[terms, terms], rtol=1e-6)


def test_a_fallback_follows_the_pooled_draw_and_shares_stay_fixed(draws, results):
    drawn = draws.draw(np.random.default_rng(0).normal(size=11))["technology"]
    central = results["technology"]
    assert drawn.loc[1, CROSS].tolist() == drawn.loc[0, CROSS].tolist()
    assert (drawn[CROSS] != central[CROSS]).all(axis=None)
    pd.testing.assert_frame_equal(drawn.drop(columns=CROSS), central.drop(columns=CROSS))


def test_an_irregular_draw_names_its_group(draws):
    with pytest.raises(IrregularDraw, match="'SERV'"):
        draws.draw([-1000 * (name == "beta_KL (SERV)") for name in draws.names])


def test_four_times_the_firms_halve_the_errors():
    few, many = (elasticities(fitted(ingested(simulate_firms(n)))) for n in (1000, 4000))
    assert_allclose(many["std_error"] / few["std_error"], 0.5, atol=0.08)


def test_published_values_have_nothing_to_draw(results):
    published = {"technology": results["technology"]}
    draws = sampler(published, EstimationOptions())
    assert draws.names == ()
    assert draws.draw([])["technology"].equals(results["technology"])


def test_drawing_imports_no_estimator():
    code = (
        "import sys, endogrowth.estimation.draws, endogrowth.estimation.stage;"
        "sys.exit(bool({'linearmodels', 'statsmodels'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
