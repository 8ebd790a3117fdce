"""The Lisbon targets: the paper's patterns on the real tables, and under other parameters."""

import numpy as np
import pandas as pd
import pytest

from support import shared

TARGET = {"variable": "rd_target", "to": 0.027}
IN_2011 = (
    'economy.file="{folder}/wiot_2011.csv.gz"',
    'economy.rd_intensity.column="rd_pct_gdp_2011"',
    *("options.base_year=2011", "options.policy_year=2021", "options.last_year=2050"),
)
FIRST_POLICY_YEAR = 10


@pytest.fixture(scope="module")
def lisbon(case_of):
    return case_of(shared("studies/lisbon.toml"))


@pytest.fixture(scope="module")
def runs(lisbon, case_of):
    p = lisbon.calibrate()
    cumulative = case_of(shared("studies/lisbon.toml"), "skills.mode=cumulative")
    older = {"nesting": "labour", "rd_worker_constraint": False}
    return {
        "skills_paper": lisbon.run(skills=True, p=p),
        "skills_cumulative": cumulative.run(skills=True, p=p),
        "rd_phi_0.2": lisbon.run(TARGET, p=p),
        "rd_phi_1": lisbon.run(TARGET, p=p, rd_worker_elasticity=1),
        "rd_unconstrained": lisbon.run(TARGET, p=p, rd_worker_constraint=False),
        "rd_cap_1.5": lisbon.run(TARGET, p=p, rd_wage_cap=1.5),
        "both": lisbon.run(TARGET, skills=True, p=p),
        "both_unconstrained_old_nesting": lisbon.run(TARGET, skills=True, **older),
    }


def assert_skills_cost_first_and_pay_later(run, first):
    gdp = run.change("gdp")
    assert gdp[first] < 0 < gdp[-1]
    assert (
        run.change("labour_supply", "high_skill")[-1] > run.change("labour_supply", "low_skill")[-1]
    )
    assert run.change("wage_ratio")[-1] > 0


def assert_scarce_workers_hold_research_back(*runs):
    """The runs are in order of rising elasticity, and the last is unconstrained."""
    for name in ("gdp", "rd_volume"):
        assert (np.diff([0, *(run.change(name)[-1] for run in runs)]) > 0).all()
    assert (np.diff([run.value("rd_wage_premium")[-1] for run in runs]) < 0).all()
    assert runs[-1].value("rd_wage_premium")[-1] == pytest.approx(1)
    assert all(run.change("consumption")[-1] < run.change("gdp")[-1] for run in runs)


def test_skills_cost_first_and_pay_later(runs):
    assert len(runs["skills_paper"].p.regions) == 23
    assert 1.4 < runs["skills_paper"].change("gdp")[-1] < 1.9
    for mode in ("paper", "cumulative"):
        assert_skills_cost_first_and_pay_later(runs[f"skills_{mode}"], FIRST_POLICY_YEAR)


def test_scarce_workers_halve_the_gain_from_research(runs):
    rising = [runs[name] for name in ("rd_phi_0.2", "rd_phi_1", "rd_unconstrained")]
    assert_scarce_workers_hold_research_back(*rising)
    assert 0.5 < rising[0].change("gdp")[-1] / rising[-1].change("gdp")[-1] < 0.7
    assert rising[0].value("rd_intensity")[-1] == pytest.approx(2.7, abs=0.015)


def test_the_two_policies_add_up(runs):
    skills, rd, both = (runs[x].change("gdp")[-1] for x in ("skills_paper", "rd_phi_0.2", "both"))
    assert both == pytest.approx(skills + rd, abs=0.1)


def test_the_cap_holds_in_every_region(runs):
    assert runs["rd_cap_1.5"].by_region("rd_wage_premium").max(axis=None) == pytest.approx(1.5)


def test_yearly_paths_agree_with_another_implementation(runs):
    theirs = pd.read_csv(shared("data/world/recursive_trial.csv")).set_index("scenario")
    names = {"productivity": "labour_productivity"}
    names |= {x: x for x in ("gdp", "consumption", "employment", "real_wage", "rd_volume")}
    for scenario, run in runs.items():
        for column, name in names.items():
            ours = run.change(name)[FIRST_POLICY_YEAR:]
            np.testing.assert_allclose(ours, theirs.loc[scenario, column], rtol=1e-3, atol=0.01)


def test_the_2011_table(case_of):
    overrides = (text.format(folder=shared("data/world")) for text in IN_2011)
    case = case_of(shared("studies/lisbon.toml"), *overrides)
    skills = case.run(skills=True)
    assert_skills_cost_first_and_pay_later(skills, FIRST_POLICY_YEAR)
    assert 1.4 < skills.change("gdp")[-1] < 1.9
    assert case.run(TARGET, p=skills.p).value("rd_intensity")[-1] == pytest.approx(2.7, abs=0.015)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"nesting": "labour", "armington": 1.5},
        {"domestic_spillover": 0, "foreign_spillover": 0, "wage_indexation": 0},
        {
            "labour_supply_elasticity": 0,
            "unemployment": 0,
            "armington": 5,
            "technical_progress": 0.005,
        },
    ],
    ids=["defaults", "older", "no spillover", "fixed labour"],
)
def test_the_patterns_hold_on_the_bundled_world(union, options):
    p = union.calibrate(last_year=2036, **options)
    assert_skills_cost_first_and_pay_later(union.run(skills=True, p=p), 2)
    choices = ({}, {"rd_worker_elasticity": 0.5}, {"rd_worker_constraint": False})
    assert_scarce_workers_hold_research_back(*(union.run(TARGET, p=p, **x) for x in choices))
