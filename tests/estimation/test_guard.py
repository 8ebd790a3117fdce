"""Which estimates reach a model, and what is said of those that do not."""

import pandas as pd
import pytest
from firm_data import (
    CELLS,
    elasticities,
    even_beta,
    fitted,
    ingested,
    messages,
    with_odd_sector,
    with_shares,
)

from endogrowth.data.examples.simulate_firms import simulate_firms
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError

BY_SECTOR = {"sector": "sector"}
VALUES = ["share_K", "share_L", "share_C", "KL", "KC", "LC"]


def with_farms(count):
    firms = simulate_firms(600, seed=2)
    farms = firms["sector"] == "AGR"
    return pd.concat([firms[farms].head(count), firms[~farms]])


def with_constant_farm_labour():
    firms = with_farms(60)
    return firms.assign(labour=firms["labour"].mask(firms["sector"] == "AGR", 5.0))


@pytest.mark.parametrize(
    ("firms", "reason", "reported"),
    [
        (with_farms(3), "it has 3 observations, too few to estimate from", False),
        (with_farms(8), "it has 8 observations, too few to estimate from", False),
        (with_farms(29), "it has 29 firms, under the minimum of 30", True),
        (with_constant_farm_labour(), "labour is constant", False),
        (with_odd_sector(0.3), "it is not quasi-concave at its mean shares", True),
        (with_odd_sector(0.21), "is above the limit of 10", True),
    ],
)
def test_a_group_that_fails_takes_the_pooled_estimate_and_is_named(firms, reason, reported):
    notes = Notes()
    results = fitted(ingested(firms, BY_SECTOR), notes)
    technology = results["technology"].set_index("sector")
    assert technology["used"].tolist() == ["all", "all", "MANUF", "SERV"]
    assert technology.loc["AGR", VALUES].tolist() == technology.loc["", VALUES].tolist()
    (warning,) = notes.entries
    assert warning.kind == "warning"
    assert warning.message.startswith("Group 'AGR' takes the pooled estimate, because")
    assert reason in warning.message
    assert reason in results["groups"].set_index("group").loc["AGR", "reason"]
    assert ("AGR" in set(results["elasticities"]["group"])) == reported


@pytest.mark.parametrize(
    ("firms", "options"),
    [
        (with_farms(29), {"min_firms": 29}),
        (with_odd_sector(0.21), {"max_elasticity": 100}),
        (with_odd_sector(0.21), {"elasticities": "cost_formula"}),
    ],
)
def test_the_guard_follows_its_settings_and_tests_what_the_model_takes(firms, options):
    results = fitted(ingested(firms, BY_SECTOR), **options)
    row = results["technology"].set_index("used").loc["AGR"]
    own = elasticities(results, options.get("elasticities", "allen"), "AGR")["estimate"]
    assert row[VALUES[3:]].tolist() == own[VALUES[3:]].tolist()


def test_a_fit_that_does_not_converge_is_named():
    tables = ingested(with_farms(30), BY_SECTOR)
    needed = fitted(tables)["groups"].set_index("group")["iterations"]
    assert needed["AGR"] > needed["all"]
    notes = Notes()
    results = fitted(tables, notes, max_iterations=needed["all"])
    assert "'AGR' takes the pooled estimate, because iterated SUR did not converge" in messages(
        notes, "warning"
    )
    assert "AGR" not in set(results["coefficients"]["group"])
    with pytest.raises(InputError, match=r"'all'.*did not converge.*max_iterations"):
        fitted(tables, max_iterations=needed["all"] - 1)


def test_an_irregular_pooled_fit_stops_a_model_but_not_a_study_of_estimates_alone():
    tables = ingested(with_shares(simulate_firms(200), even_beta(0.3)))
    with pytest.raises(InputError, match=r"not quasi-concave.*trim.*\[elasticities\] file"):
        fitted(tables)
    notes = Notes()
    results = fitted(tables, notes, for_model=False)
    assert "technology" not in results
    assert len(results["coefficients"]) == 10
    assert "'all' should not be relied on" in messages(notes, "warning")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda f: f.assign(labour=3 * f["capital"]), "labour and capital are proportional"),
        (lambda f: f.assign(labour=(f["knowledge"] * f["capital"]) ** 0.5), "collinear"),
        (lambda f: with_shares(f, even_beta(0.05), noise=0), "an equation holds exactly"),
        (lambda f: f.head(1), "1 observation, too few"),
    ],
)
def test_a_pooled_sample_that_identifies_nothing_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        fitted(ingested(change(simulate_firms(100))))


def test_a_sample_that_trimming_empties_is_refused():
    with pytest.raises(InputError, match="0 observations"):
        fitted(ingested(simulate_firms(2), BY_SECTOR), trim=0.1)


def test_the_models_sectors_take_their_groups_estimates():
    tables = ingested(simulate_firms(1500), CELLS)
    own = fitted(tables)["technology"].set_index("group")
    pairs = {"sector": ["food", "metals", "other"], "group": ["MANUF", "MANUF", "all"]}
    mapped = fitted(tables | {"sector_groups": pd.DataFrame(pairs)})["technology"]
    mapped = mapped.set_index(["sector", "region"])
    assert len(mapped) == 8
    assert mapped.loc[("metals", "LIC"), "KL"] == own.loc["MANUF/LIC", "KL"]
    assert mapped.loc[("other", ""), "KL"] == mapped.loc[("", ""), "KL"] == own.loc["all", "KL"]


def test_groups_that_a_model_has_no_place_for_are_reported_beside_those_it_has():
    firms = simulate_firms(1500)
    results = fitted(ingested(firms, {"sector": "sector", "wealth": "income"}))
    assert len(results["groups"]) == 1 + 9 + 3
    by_sector = fitted(ingested(firms, BY_SECTOR))
    pd.testing.assert_frame_equal(results["technology"], by_sector["technology"])
    assert results["tests"].query("test == 'equal_technology'")["df"].item() == 8 * 5


def test_firms_without_a_label_count_in_the_pooled_fit_only():
    firms, notes = simulate_firms(600), Notes()
    firms.loc[:9, "sector"] = ""
    sizes = fitted(ingested(firms, BY_SECTOR), notes)["groups"]["observations"]
    assert (sizes[0], sizes[1:].sum()) == (600, 590)
    assert "10 rows lack a label" in messages(notes, "warning")


def test_groups_must_be_few_and_distinct():
    firms = simulate_firms(600)
    with pytest.raises(InputError, match="600 groups, and the limit is 500"):
        fitted(ingested(firms, group_name=firms["firm"].astype(str)))
    with pytest.raises(InputError, match="both be called 'a/b/c'"):
        fitted(ingested(firms, group_x=["a/b", "a"] * 300, group_y=["c", "b/c"] * 300))
