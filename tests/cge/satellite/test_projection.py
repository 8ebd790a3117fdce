"""Known truths and invariances of the cohort model, on the stylised table."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from endogrowth.cge.satellite.handover import linkage, workforce
from endogrowth.cge.satellite.wages import labour_index
from endogrowth.data.education import COST_COLUMNS, per_group
from endogrowth.errors import InputError

ALL = {"targets": [1, 2, 3, 4, 5]}
RATIOS = ["supply_low", "supply_high", "efficiency_low", "efficiency_high"]
SHARES, RATES = list(per_group("share")), list(per_group("graduation"))


def by_country(tables, name="linkage"):
    return tables[name].set_index(["region", "year"]).sort_index()


def test_without_a_policy_every_ratio_is_one(run, stylised, mode):
    tables = run(stylised, mode=mode, label="All six")
    assert tables["linkage"][RATIOS].to_numpy() == approx(1, abs=1e-13)
    assert tables["contributions"].empty
    assert not tables["costs"].extra.any()


def test_the_baseline_follows_its_closed_form(run, stylised):
    north = stylised.iloc[0]
    stocks = run(stylised, region="North")["stocks"].query("year == 25")
    shares, rates = north[SHARES].to_numpy(float), north[RATES].to_numpy(float)
    survivors = north.workers * 0.975**25
    entrants = north.workers * (1 + north.growth) ** 25 - survivors
    assert stocks.baseline.to_numpy() == approx(survivors * shares + entrants * rates)


def test_better_schools_compound_as_the_closed_form_says(run, stylised):
    steady = stylised.iloc[:1].assign(growth=0.0)
    steady[SHARES] = steady[RATES].to_numpy()
    index = run(steady, {"targets": [3]}, mode="cumulative")["efficiency"].labour_input
    yearly = 1 + 0.025 * 0.12 * 0.16 / 1.01
    assert index.to_numpy() == approx(yearly ** np.arange(41), rel=1e-12)


def test_training_costs_time_now_and_speeds_learning(run, stylised):
    steady = stylised.iloc[:1].assign(growth=0.0, training=0.085)
    steady[SHARES] = steady[RATES].to_numpy()
    index = run(steady, {"targets": [4]}, mode="cumulative")["efficiency"].labour_input[1:]
    yearly = (1 + 0.01 * 0.158 / 0.15) / 1.01
    assert index.to_numpy() == approx(0.842 / 0.85 * yearly ** np.arange(1, 41), rel=1e-12)


def test_the_modes_agree_on_supplies_in_year_1_only(run, stylised):
    paper, cumulative = (
        run(stylised, ALL, mode=mode)["linkage"].set_index("year")[RATIOS[:2]]
        for mode in ("paper", "cumulative")
    )
    assert paper.loc[1].to_numpy() == approx(cumulative.loc[1].to_numpy(), abs=1e-14)
    assert (cumulative.supply_low[2].to_numpy() < paper.supply_low[2].to_numpy()).all()


@pytest.mark.parametrize("lag", [0, 2, 7])
def test_pupils_who_stay_on_are_missing_for_the_lag(run, stylised, lag):
    stocks = run(stylised, {"targets": [2], "lags": {"M1": lag}})["stocks"].groupby("year")
    missing = 1 - stocks["value"].sum() / stocks["baseline"].sum()
    assert list(missing.index[missing.abs() > 1e-12]) == list(range(1, lag + 1))


def test_units_row_order_and_splitting_a_country_change_nothing(run, stylised, mode):
    expected = by_country(run(stylised, ALL, mode=mode, label="Union"))
    halves = stylised.copy()
    halves.loc[1, "workers"] /= 2
    halves = pd.concat([halves, halves.iloc[[1]].assign(region="Twin")]).iloc[::-1]
    found = by_country(
        run(halves.assign(workers=halves.workers * 1e3), ALL, mode=mode, label="Union")
    )
    pd.testing.assert_frame_equal(found.drop("Twin"), expected, rtol=1e-12)


def test_a_chosen_country_still_shares_the_targets_with_the_rest(run, stylised):
    chosen = by_country(run(stylised, ALL, region=" centre"))
    pd.testing.assert_frame_equal(chosen, by_country(run(stylised, ALL)).loc[["Centre"]])
    alone = by_country(run(stylised.query("region == 'Centre'"), ALL))
    assert (alone - chosen).abs().max().min() > 1e-5


def test_the_national_rule_asks_of_a_country_what_it_would_alone(run, stylised):
    national = run(stylised, ALL, country_rule="national", region="South")["policy"]
    pd.testing.assert_frame_equal(national, run(stylised.query("region == 'South'"), ALL)["policy"])
    assert (national.graduation_L1 + national.graduation_L2).to_numpy() == approx(0.15)


@pytest.mark.parametrize("rule", ["proportional", "equal"])
def test_the_countries_together_meet_the_targets(run, stylised, rule):
    before, after = (
        by_country(run(stylised, policy, country_rule=rule, label="Union"), "policy").xs(1, level=1)
        for policy in (None, ALL | {"early_leaver_cut": 0.25})
    )
    union, training = after.loc["Union"], np.average(stylised.training, weights=stylised.workers)
    assert union.graduation_L1 == approx(0.75 * before.graduation_L1["Union"])
    assert union.graduation_L1 + union.graduation_L2 == approx(0.15)
    assert union.school_quality == approx(1 + 0.12 * 0.16)
    assert union.training_time == approx(0.15 + 0.2 * (0.125 - training))
    assert union.graduation_R == approx(1.15 * before.graduation_R["Union"])
    same_everywhere = (after - before).std() < 1e-12
    assert (same_everywhere == (rule == "equal")).all()


def test_a_target_beyond_the_pupils_available_is_cut_and_says_so(run, stylised, warnings, mode):
    tables = run(stylised, {"targets": [1, 2], "low_skill_target": 0}, mode=mode)
    assert tables["policy"].graduation_L2.to_numpy() == approx(0, abs=1e-12)
    assert "Target 2 (secondary completion) falls short in North" in warnings()
    lower_secondary = tables["stocks"].query("region == 'South' and group == 'L2'").value.to_numpy()
    assert lower_secondary[1] == approx(0.975 * lower_secondary[0])


@pytest.mark.parametrize("elasticity", [0.5, 1.44, 8])
def test_the_index_is_the_ces_whose_marginal_products_are_the_wages(elasticity):
    base, wages, stocks = np.array([5.0, 2, 1]), np.array([1, 1.4, 2]), np.array([4, 2.5, 1.5])
    power = 1 - 1 / elasticity
    weights = wages * base ** (1 - power)
    expected = (weights @ stocks**power / (weights @ base**power)) ** (1 / power)
    assert labour_index(stocks, base, wages, elasticity) == approx(expected)


@pytest.mark.parametrize(("limit", "near"), [(1, 1 + 1e-9), ("perfect", 1000)])
def test_the_limits_of_substitution_are_continuous(run, stylised, limit, near):
    exact, close = (
        by_country(run(stylised, ALL, mode="cumulative", low_elasticity=e, high_elasticity=e))
        for e in (limit, near)
    )
    pd.testing.assert_frame_equal(exact, close, rtol=1e-4)


def test_contributions_add_up_to_the_index(run, stylised, mode):
    policy = ALL | {"changes": [{"variable": "graduation_M2", "add": 0.03}]}
    tables = run(stylised, policy, mode=mode, label="Union")
    points = tables["contributions"].groupby(["region", "year"]).points.sum()
    index = by_country(tables, "efficiency").labour_input
    assert points.to_numpy() == approx(100 * (index.to_numpy() - 1), abs=1e-11)
    interaction = tables["contributions"].query("source == 'Interaction'").points
    assert 0 < interaction.abs().max() < 0.2


def test_the_model_gets_countries_merged_by_heads_and_wage_bills(run, stylised, mode):
    apart = run(stylised, ALL, mode=mode)
    mapped = stylised.assign(model_region=["Rich", "Rich", "Middle", "Poor", "Poor", "Poor"])
    merged = run(mapped, ALL, mode=mode, label="Union", high="skilled")
    people, links, together = workforce(apart), linkage(apart), workforce(merged)
    assert together.regions == ("Rich", "Middle", "Poor")
    assert (together.mode, together.label, together.high) == (mode, "Union", ("skilled",))

    def poor(values, weights):
        return np.average(values[:, 3:], weights=weights[:, 3:], axis=1)

    assert together.heads_low[:, 2] == approx(people.heads_low[:, 3:].sum(1))
    assert together.rd_share[:, 2] == approx(poor(people.rd_share, people.heads_high))
    assert together.low_wage_share[:, 2] == approx(poor(people.low_wage_share, people.wage_bill))
    for name in RATIOS:
        heads = people.heads_low if name.endswith("low") else people.heads_high
        assert getattr(linkage(merged), name)[:, 2] == approx(poor(getattr(links, name), heads))
    cost = np.average(links.schooling_cost[3:], weights=stylised.gdp[3:])
    assert linkage(merged).schooling_cost[2] == approx(cost)


def test_the_handover_survives_parquet_and_starts_from_one(run, stylised, tmp_path):
    tables = run(stylised, ALL, region="Centre")
    for name, table in tables.items():
        table.to_parquet(tmp_path / name)
    stored = {name: pd.read_parquet(tmp_path / name) for name in tables}
    people, links = workforce(stored), linkage(stored)
    assert people.regions == ("Centre",)
    for name in (*RATIOS, "rd_share"):
        assert getattr(links, name).shape == (41, 1)
        assert getattr(links, name)[0] == 1
    assert (links.rd_share * people.rd_share)[1:, 0] == approx(tables["linkage"].rd_share)


def test_every_target_reaches_the_default_examples_country(run, stylised, warnings):
    for target in ALL["targets"]:
        links = linkage(run(stylised, {"targets": target}, region="Centre"))
        assert max(np.abs(getattr(links, name) - 1).max() for name in RATIOS) > 1e-4
    assert workforce(run(stylised, region="Centre")).low_wage_share[0] == approx(0.25, abs=0.01)
    assert not warnings()


def test_costs_are_extra_graduates_times_spending_times_years(run, stylised):
    centre = stylised.iloc[2]
    costs = run(stylised, {"targets": [5]}, region="Centre")["costs"]
    expected = 0.15 * centre.graduates_R * centre.spending_R * 2 / (1000 * centre.gdp)
    assert costs.extra.to_numpy() == approx(expected)


def test_a_country_without_cost_data_has_no_cost_rather_than_zero(run, stylised):
    stylised.loc[0, list(COST_COLUMNS)] = np.nan
    tables = run(stylised, ALL, label="Union")
    assert set(tables["costs"].region) == set(stylised.region[1:])
    assert list(np.isnan(linkage(tables).schooling_cost)) == [True] + 5 * [False]


def test_costs_in_the_wrong_unit_are_flagged(run, stylised, warnings):
    run(stylised.assign(gdp=stylised.gdp / 1000))
    assert "GDP in millions" in warnings()


def test_a_country_without_low_skills_projects(run, stylised, mode):
    stylised.loc[0, SHARES + RATES] = 2 * [0, 0, 0.6, 0.3, 0.1]
    north = run(stylised, ALL, mode=mode, region="North", low_elasticity=0.5)["linkage"]
    assert np.isfinite(north.drop(columns="region").to_numpy()).all()
    assert (north.supply_low == 1).all()


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({}, {"region": "Center"}, "skills.region: there is no country 'Center'. Did you mean"),
        ({}, {"label": "north"}, "skills.label: 'north' is a country"),
        ({"growth": -0.03}, {}, "North, .* shrinks by more than the 2.5%"),
        ({"training": np.nan}, {}, "target 4 needs the column 'training'"),
        ({"low_achievers": np.nan}, {}, "target 3 needs the column 'low_achievers'"),
        ({}, {"training_time": 0.999}, "training would take all working time"),
    ],
)
def test_what_cannot_be_projected_is_refused(run, stylised, columns, options, message):
    with pytest.raises(InputError, match=message):
        run(stylised.assign(**columns), ALL, **options)
