"""Known truths recovered, and invariances."""

import numpy as np
import pandas as pd
import pytest
from firm_data import (
    CELLS,
    PAYMENTS,
    alone,
    coefficients,
    elasticities,
    even_beta,
    fitted,
    ingest,
    ingested,
    messages,
    p_value,
    with_odd_sector,
    with_shares,
)
from numpy.testing import assert_allclose

from endogrowth.data.examples.simulate_firms import (
    ALPHA,
    BETA,
    INPUTS,
    INTERCEPT,
    firms_csv,
    simulate_firms,
)
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from endogrowth.estimation import hypotheses
from endogrowth.estimation.elasticities import measures, pair_name
from endogrowth.estimation.options import EstimationOptions
from endogrowth.estimation.sample import sample_from
from endogrowth.estimation.translog import fit_translog
from support import ROOT

BUNDLED = ROOT / "data/examples/files/firms.csv"
TRUTH = np.array([INTERCEPT, *ALPHA, *np.diag(BETA), *BETA[np.triu_indices(3, 1)]])
DEFAULTS = EstimationOptions()


@pytest.fixture(scope="module")
def firms():
    return simulate_firms(600, seed=3)


@pytest.fixture(scope="module")
def usual(firms):
    return fitted(ingested(firms))


def assert_same_elasticities(found, expected):
    pd.testing.assert_frame_equal(found["elasticities"], expected["elasticities"], rtol=1e-8)
    pd.testing.assert_frame_equal(found["tests"], expected["tests"], rtol=1e-6)


def test_the_bundled_firms_are_what_the_script_makes():
    assert BUNDLED.read_text().splitlines() == firms_csv().splitlines()


def test_the_bundled_firms_give_back_the_papers_coefficients():
    notes = Notes()
    results = fitted(ingest(BUNDLED, payments=PAYMENTS, groups=CELLS), notes)
    pooled = results["coefficients"].query("group == 'all'")
    assert (abs(pooled["estimate"] - TRUTH) < 3 * pooled["std_error"]).all()
    assert pooled["std_error"].max() < 0.005
    assert results["technology"]["used"].nunique() == 10
    assert not notes.entries


def test_shares_built_from_the_inputs_overstate_substitution_and_say_so(firms, usual):
    notes, tables = Notes(), ingested(firms)
    tables["firms"] = tables["firms"].drop(columns=[f"payment_{name}" for name in INPUTS])
    built = elasticities(fitted(tables, notes, for_model=False))["estimate"]
    assert built["KL"] > elasticities(usual)["estimate"]["KL"] + 3
    assert "linear technology" in messages(notes, "assumption")


@pytest.fixture(scope="module")
def simulations():
    samples = (ingested(simulate_firms(1000, seed))["firms"] for seed in range(200))
    return [fit_translog(sample_from(firms, DEFAULTS), DEFAULTS) for firms in samples]


def coefficients_covered(estimate):
    terms, values, covariance = estimate.coefficients()
    return dict(zip(terms, abs(values - TRUTH) < 1.96 * np.sqrt(np.diag(covariance)), strict=True))


def elasticities_covered(estimate):
    truths = measures("production", BETA, estimate.beta_slopes, estimate.shares)
    covered = {}
    for found, truth in zip(estimate.measures(), truths, strict=True):
        variance = np.einsum("aij,ab,bij->ij", found.slopes, estimate.fit.covariance, found.slopes)
        inside = abs(found.values - truth.values) < 1.96 * np.sqrt(variance)
        covered |= {f"{found.kind} {pair_name('KLC', *p)}": inside[p] for p in found.pairs}
    return covered


@pytest.mark.parametrize("covered", [coefficients_covered, elasticities_covered])
def test_intervals_cover_the_truth_in_200_simulations(simulations, covered):
    rates = pd.DataFrame(map(covered, simulations)).mean()
    assert rates.between(0.90, 0.99).all(), rates


def test_true_hypotheses_are_rejected_at_about_the_nominal_rate(simulations):
    returns = [hypotheses.constant_returns(estimate, DEFAULTS) for estimate in simulations]
    equal = [hypotheses.equal_technology(simulations[i : i + 2]) for i in range(0, 200, 2)]
    for results in (returns, equal):
        assert 0.01 <= np.mean([result.p_value < 0.05 for result in results]) <= 0.10


def test_false_hypotheses_are_rejected(firms, usual):
    assert p_value(usual, "cobb_douglas") < 1e-6
    increasing = firms.assign(output=firms["output"] * firms["capital"] ** 0.1)
    assert p_value(fitted(ingested(increasing)), "constant_returns") < 1e-6
    differing = fitted(ingested(with_odd_sector(0.05), {"sector": "sector"}))
    assert p_value(differing, "equal_technology") < 1e-6


def test_cobb_douglas_firms_pass_for_cobb_douglas(firms):
    assert p_value(fitted(ingested(with_shares(firms, even_beta(0)))), "cobb_douglas") > 0.05


def test_groups_may_differ_in_productivity_and_still_share_a_technology(firms):
    richer = firms.assign(output=firms["output"] * np.where(firms["income"] == "HIC", 3, 1))
    results = [fitted(ingested(table, {"region": "income"})) for table in (firms, richer)]
    before, after = (p_value(result, "equal_technology") for result in results)
    assert after == pytest.approx(before)


@pytest.mark.parametrize("dropped", ["knowledge", "labour"])
def test_iterated_estimates_do_not_depend_on_the_dropped_share(firms, usual, dropped):
    results = fitted(ingested(firms), dropped_share=dropped)
    assert_allclose(coefficients(results), coefficients(usual), atol=1e-10)
    assert_same_elasticities(results, usual)


def test_one_step_estimates_do(firms):
    first, last = (fitted(ingested(firms), iterate=False, dropped_share=d) for d in INPUTS[::2])
    assert abs(coefficients(first) - coefficients(last)).max().max() > 1e-7


@pytest.mark.parametrize("unit", [1e-3, 1e9])
def test_a_file_in_other_units_and_another_order_gives_the_same(firms, usual, unit, tmp_path):
    numbers = firms.select_dtypes(float) * unit
    numbers.iloc[::-1, ::-1].to_csv(tmp_path / "firms.csv", index=False)
    results = fitted(ingest(tmp_path / "firms.csv", payments=PAYMENTS))
    assert_allclose(coefficients(results), coefficients(usual), atol=1e-10)
    assert_same_elasticities(results, usual)


def test_firms_in_different_currencies_can_be_pooled(firms, usual):
    rates = np.where(firms["income"] == "LIC", 15_000, 1)[:, None]
    results = fitted(ingested(firms.select_dtypes(float) * rates))
    assert_allclose(coefficients(results), coefficients(usual), atol=1e-10)


def test_one_input_in_other_units_leaves_the_elasticities(firms, usual):
    assert_same_elasticities(fitted(ingested(firms.assign(labour=firms["labour"] * 1e9))), usual)


def panel_of_copies(firms, copies=3):
    rows = pd.concat([firms] * copies, ignore_index=True)
    years = (2000 + rows.index // len(firms)).astype(str)
    return rows, {"firm": rows["firm"].astype(str), "year": years}


def test_clustering_undoes_the_repetition_of_rows(firms):
    rows, labels = panel_of_copies(firms)
    clustered = fitted(ingested(rows, CELLS, **labels), covariance="clustered", cluster="firm")
    robust = fitted(ingested(firms, CELLS), covariance="robust")
    assert_allclose(coefficients(clustered), coefficients(robust), atol=1e-10)
    alone = [results["single_equations"]["std_error"] for results in (clustered, robust)]
    assert_allclose(*alone, rtol=0.2)
    assert clustered["groups"]["firms"].tolist() == robust["groups"]["firms"].tolist()


def test_the_test_across_groups_knows_of_clusters_that_span_them(firms):
    """The same firms twice over differ by far less than two independent samples would."""
    rows, labels = panel_of_copies(firms, copies=2)
    noise = np.exp(np.random.default_rng(0).normal(0, 0.002, (len(rows), 3)))
    rows[list(PAYMENTS.values())] *= noise
    rows.loc[len(firms) :, "knowledge_payments"] *= 1.01
    tables = ingested(rows, group_period=labels["year"], **labels)
    assert p_value(fitted(tables, covariance="robust"), "equal_technology") > 0.9
    clustered = fitted(tables, covariance="clustered", cluster="firm")
    assert p_value(clustered, "equal_technology") < 1e-6


def test_a_panel_without_clustered_errors_is_warned_of(firms):
    notes, (rows, labels) = Notes(), panel_of_copies(firms)
    fitted(ingested(rows, **labels), notes)
    assert "1,800 rows come from 600 firms" in messages(notes, "warning")


def test_year_effects_absorb_neutral_growth(firms, usual):
    rows, labels = panel_of_copies(firms)
    rows["output"] *= np.exp(0.1 * (rows.index // len(firms)))
    found = coefficients(fitted(ingested(rows, **labels), year_effects=True))["estimate"]
    expected = {**coefficients(usual)["estimate"], "year_2001": 0.1, "year_2002": 0.2}
    assert found.to_dict() == pytest.approx(expected, abs=1e-9)


def test_trimming_drops_outliers_and_reports_them(firms):
    notes, spoilt = Notes(), firms.copy()
    spoilt.loc[:2, "knowledge"] *= 1e6
    assert abs(coefficients(fitted(ingested(spoilt)))["estimate"]["beta_KK"] - 0.03) > 0.01
    results = fitted(ingested(spoilt), notes, trim=0.01)
    assert coefficients(results)["estimate"]["beta_KK"] == pytest.approx(0.03, abs=0.005)
    (note,) = notes.entries
    assert (note.kind, note.before) == ("adjustment", 600)
    assert 600 - 48 <= note.after == results["groups"]["observations"][0] <= 600 - 12


def test_descriptives_and_the_scatter_come_from_every_firm(firms, usual):
    described = usual["descriptives"].set_index("variable").loc["labour"]
    expected = firms["labour"].describe()[["min", "25%", "50%", "mean", "75%", "max"]]
    assert_allclose(described["min":"max"].astype(float), expected)
    assert described["q3"] < described["upper_whisker"] < described["max"]
    points = np.log(firms[["knowledge", "output"]].sort_values("knowledge"))
    assert_allclose(usual["scatter"][["log_knowledge", "log_output"]], points)


def test_a_large_scatter_is_thinned_over_its_whole_range():
    firms = simulate_firms(3000)
    shown = np.exp(fitted(ingested(firms))["scatter"]["log_knowledge"])
    assert len(shown) == 2500
    assert_allclose(
        shown.quantile([0, 0.5, 1]), firms["knowledge"].quantile([0, 0.5, 1]), rtol=0.01
    )


def test_single_equations_and_diagnostics_agree_with_plain_least_squares(firms, usual):
    ratios = np.log(firms[["knowledge", "labour"]].div(firms["capital"], axis=0)).assign(one=1)
    share = firms["knowledge_payments"] / firms[list(PAYMENTS.values())].sum(axis=1)
    terms = ["beta_KK", "beta_KL", "alpha_K"]
    alone = usual["single_equations"].query("equation == 'share_K'").set_index("term")
    assert_allclose(alone.loc[terms, "estimate"], np.linalg.lstsq(ratios, share)[0])
    errors = share - ratios.to_numpy() @ coefficients(usual).loc[terms, "estimate"].to_numpy()
    found = usual["diagnostics"].set_index(["equation", "statistic"])["value"]
    assert found["share_K", "rmse"] == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert found["output", "rmse"] == pytest.approx(0.35, abs=0.03)


def cost_data(names, asymmetry=0.0, count=300):
    random, size = np.random.default_rng(4), len(names)
    beta = 0.05 * (np.eye(size) - 1 / size)
    logs, errors = random.normal(0, 0.3, (count, size)), random.normal(0, 0.01, (count, size))
    shares = 1 / size + logs @ beta + errors - errors.mean(axis=1, keepdims=True)
    shares[:, :2] += asymmetry * logs[:, [0]] * [1, -1]
    columns = {f"price_{name}": np.exp(logs[:, i]) for i, name in enumerate(names)}
    columns |= {f"share_{name}": shares[:, i] for i, name in enumerate(names)}
    return {"firms": pd.DataFrame(columns)}


@pytest.mark.parametrize("names", ["KL", "KLEM", ["land", "water", "seed", "fuel", "work", "kit"]])
def test_the_cost_form_recovers_its_truth_with_any_number_of_inputs(names):
    results = alone(cost_data(names))
    cross = elasticities(results).loc[pair_name(names, 0, 1)]
    assert abs(cross["estimate"] - (1 - 0.05 * len(names))) < 3 * cross["std_error"] < 0.2
    assert p_value(results, "symmetry_and_homogeneity") > 0.01
    assert p_value(alone(cost_data(names, asymmetry=0.03)), "symmetry_and_homogeneity") < 1e-6
    assert "technology" not in results


def test_a_cost_function_of_the_three_inputs_can_enter_a_model():
    results = fitted(cost_data(["capital", "knowledge", "labour"]))
    assert_allclose(results["technology"][["KL", "KC", "LC"]], 0.85, atol=0.04)
    with pytest.raises(InputError, match="these inputs are K, L, C"):
        fitted(cost_data("KLC"))


def test_year_effects_shift_each_share_of_a_cost_function():
    tables = cost_data("KLE")
    late = tables["firms"].index >= 150
    tables["firms"]["year"] = np.where(late, "2001", "2000")
    tables["firms"].loc[late, ["share_K", "share_E"]] += [0.05, -0.05]
    found = coefficients(alone(tables, year_effects=True))["estimate"]
    assert_allclose(found[["year_2001_K", "year_2001_L"]], [0.05, 0], atol=0.003)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"year_effects": True}, "no column 'year'"),
        ({"dropped_share": "labor"}, "Did you mean 'labour'"),
        ({"covariance": "clustered", "cluster": "incom"}, "Did you mean 'income'"),
        ({"covariance": "clustered", "cluster": "Income"}, "more than 6 clusters and it has 3"),
        ({"covariance": "clustered", "cluster": "town"}, "'town' is blank in 600"),
        ({"hac_lags": 2}, r"hac_lags has no effect without \[spillovers\]"),
    ],
)
def test_options_that_the_data_cannot_meet_are_refused(firms, options, message):
    with pytest.raises(InputError, match=message):
        fitted(ingested(firms, column_income=firms["income"], column_town=""), **options)


@pytest.mark.parametrize("options", [{"covariance": "clustered"}, {"cluster": "firm"}])
def test_clustered_errors_and_their_column_go_together(options):
    with pytest.raises(ValueError, match="cluster"):
        EstimationOptions(**options)
