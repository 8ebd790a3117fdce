"""Estimates, GTAP, awkward tables, bad input, and the bundled study from the command line."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from endogrowth.cge.ledger import Ledger
from endogrowth.cge.links import Estimates
from endogrowth.cge.models.recursive.options import Options
from endogrowth.cge.models.recursive.parameters import CAPITAL, HIGH, RESEARCH
from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.errors import InputError, SolveError
from pipelines import blank_charts, command

TARGET = {"variable": "rd_target", "to": 0.025}
SHORT = {"last_year": 3}


def test_estimates_set_the_substitution_of_the_rd_stock(union):
    cells = {("", ""): [0.1, 0.6, 0.3, 1.2, 0.3, 5], ("public", ""): [0.2, 0.4, 0.4, 1, 0.2, 5]}
    links = {"estimates": Estimates({key: np.array(x) for key, x in cells.items()})}
    estimated = union.run(TARGET, links=links, rd_substitution=2)
    given = union.run(TARGET, rd_substitution={"Public": 0.6})
    np.testing.assert_allclose(estimated.results["value"], given.results["value"], 1e-8, 1e-8)
    assert "mean of the estimated KL and KC" in estimated.said("link")
    assert "rd_substitution: It has no effect" in estimated.said("warning")
    links = {"estimates": Estimates({("", ""): np.array([0.1, 0.6, 0.3, -1, 0.3, 1])})}
    with pytest.raises(InputError, match="knowledge is no substitute"):
        union.calibrate(links=links)


def test_gtap_keeps_its_skills_tariffs_and_elasticities(alone):
    gtap = stylised_gtap(4, 6)
    run = alone.but(economy=gtap, options=SHORT).run({"variable": "tariff", "to": 0})
    base = run.p.base
    np.testing.assert_allclose(base.tariffs, gtap.duty_paid - gtap.cif)
    np.testing.assert_array_equal(run.p.import_sources, gtap.source_elasticity)
    odds = base.factor_costs[:, 0, HIGH] / base.factor_costs[:, 0, 0]
    np.testing.assert_allclose(odds, gtap.factor_cost[:, 0, 2] / gtap.factor_cost[:, 0, 1])
    assert run.change("imports")[1] > 1
    assert run.change("gdp")[1] > 0
    assert "assumed to be 2% everywhere" in run.said("warning")


def test_skills_cover_one_region_of_gtap_and_leave_the_others_wages(union):
    def first(record, *kept):
        arrays = {k: x[..., :1] for k, x in vars(record).items() if k not in kept}
        return replace(record, **arrays)

    workforce = first(union.workforce, "regions", "mode", "label", "high")
    workforce = replace(workforce, regions=("hic",), high=("sklab",))
    case = union.but(economy=stylised_gtap(), options=SHORT, workforce=workforce)
    run = case.but(linkage=first(union.linkage)).run(TARGET, skills=True)
    assert run.p.group == "HIC"
    assert set(run.results["region"]) == {"HIC", "MIC", "LIC"}
    moved = [x.subject for x in run.notes.entries if "low-skill share of wages" in x.message]
    assert moved == ["HIC"]


def test_research_beyond_consumption_comes_from_investment_and_then_firms(alone):
    world = alone.economy
    sold = world.consumption + world.investment
    world = replace(world, rd_intensity=1.2 * sold[:, 0] / world.gdp)
    run = alone.but(economy=world).run(TARGET, research_from="Primary", rd_skill_share=0.1)
    np.testing.assert_allclose(run.p.base.consumption[:, 0], 0, atol=1e-6)
    np.testing.assert_allclose(run.p.base.gdp, world.gdp + 0.2 * sold[:, 0])
    assert "adds to capital income and to GDP" in run.said("adjustment")


def test_a_sector_without_capital_pays_no_rent(alone):
    costs = alone.economy.factor_costs.copy()
    costs[:, -1, HIGH] += costs[:, -1, CAPITAL]
    costs[:, -1, CAPITAL] = 0
    base = alone.but(economy=replace(alone.economy, factor_costs=costs)).run(TARGET).p.base
    assert not base.rd_rents[:, -1].any()
    growth = 1.015 * 1.005 - 1
    stock = base.rd_spending * (1 + growth) / (growth + 0.11)
    np.testing.assert_allclose(base.rd_rents.sum(1), 0.21 * stock)


def test_research_takes_the_inputs_of_its_own_industry(alone):
    world = alone.economy
    recipes = np.concatenate([world.recipes, 0.5 * world.recipes[:, 3:4]], axis=1)
    labels = {
        "industries": (*world.sectors, "Labs"),
        "industry_sectors": (*world.sectors, "Business"),
    }
    p = alone.but(economy=replace(world, recipes=recipes, **labels)).calibrate(research_from="labs")
    np.testing.assert_allclose(p.shares.inputs[:, RESEARCH], recipes[:, -1])


def test_paths_go_on_beyond_the_satellite(union):
    short = {k: x[:4] for k, x in vars(union.workforce).items() if isinstance(x, np.ndarray)}
    run = union.but(workforce=replace(union.workforce, **short)).run()
    growth = np.diff(np.log(run.baseline("labour_supply", region="North")))
    np.testing.assert_allclose(growth[3:], growth[2])
    assert "After the satellite's 3 years" in run.said("assumption")


@pytest.mark.parametrize(
    "options",
    [
        {"capital_labour": 0.5},
        {"low_skill": 2, "nesting": "labour"},
        {"rd_wage_cap": 2, "rd_worker_constraint": False},
        {"wage_curve": 0.2, "unemployment": 0},
        {"match_wage_share": True},
        {"rd_worker_constraint": "pool"},
    ],
)
def test_an_option_without_effect_is_warned_of(alone, options):
    ledger = Ledger()
    alone.calibrate(ledger, **options)
    warned = [note.subject for note in ledger.entries if note.kind == "warning"]
    assert warned == [f"[options] {next(iter(options))}"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"research_from": "Busines"}, "Did you mean 'Business'"),
        ({"research_from": "Primary", "rd_skill_share": 0.99}, "too little high-skill wages"),
        ({"armington": {"Steel": 2}}, "no sector 'Steel'"),
        ({"rd_return": 1, "rd_depreciation": 0.001}, "would take all capital income in North"),
        ({"labour_growth": -0.05, "technical_progress": 0}, "RoW would shrink faster"),
    ],
)
def test_a_calibration_that_makes_no_sense_is_refused(union, options, words):
    with pytest.raises(InputError, match=words):
        union.calibrate(**options)


def test_skills_that_do_not_fit_are_refused(union):
    workforce = union.workforce
    faults = {
        "the model has no region Atlantis": {"regions": ("Atlantis", *workforce.regions[1:])},
        "is also one of them": {"label": "row"},
        "more high-skill workers than the group R": {"rd_share": workforce.rd_share / 20},
        "no kind of labour 'graduates'": {"high": ("graduates",)},
    }
    for words, change in faults.items():
        with pytest.raises(InputError, match=words):
            union.but(workforce=replace(workforce, **change)).calibrate()


@pytest.mark.parametrize(
    ("shock", "words"),
    [
        (TARGET | {"to": 2.7}, "3% is 0.03"),
        (TARGET | {"until_year": 2020}, "ends before `policy_year`"),
        (TARGET | {"region": "RoW"}, "no region 'RoW'"),
    ],
)
def test_a_shock_that_makes_no_sense_is_refused(union, shock, words):
    with pytest.raises(InputError, match=words):
        union.run(shock)


@pytest.mark.parametrize(
    ("shock", "words"),
    [
        ({"variable": "rd_subsidy", "to": 1}, "in 2022, and it must stay below 1"),
        ({"variable": "labour_supply", "percent": -100}, "must stay above 0"),
        ({"variable": "tariff_power", "to": 0}, "must stay above -1"),
    ],
)
def test_an_impossible_shock_has_no_equilibrium(union, shock, words):
    with pytest.raises(SolveError, match=words):
        union.run(shock)


def test_a_target_cut_short_and_a_cap_that_cannot_hold_are_warned_of(union):
    assert "never reached" in union.run(TARGET | {"until_year": 2023}).said("warning")
    subsidy = {"variable": "rd_subsidy", "to": 0.2}
    assert "R&D wage passes it" in union.run(subsidy, rd_wage_cap=1.05).said("warning")
    assert "R&D" not in union.run(TARGET, rd_wage_cap=1.05).said("warning")


@pytest.mark.parametrize("years", [{"last_year": 2040}, {"base_year": 2001, "policy_year": 2000}])
def test_years_must_be_in_order(years):
    with pytest.raises(ValueError, match="_year` must"):
        Options(**years)


def test_a_study_varies_the_papers_parameters_and_survives_a_failed_year(tmp_path):
    skills, target = "targets = [1, 2, 3, 4, 5]", '{ variable = "rd_target", to = 0.027 }'
    impossible = '{ variable = "rd_subsidy", to = 0.99, region = "RoW", from_year = 2031 }'
    scenarios = {
        "learning": f"skills = {{ {skills}, learning_by_doing = 0.0175 }}",
        "scores": f"skills = {{ {skills}, score_return = 0.06 }}",
        "elastic": f"options = {{ rd_worker_elasticity = 1 }}, shocks = [{target}]",
        "broken": f"shocks = [{impossible}]",
    }
    flags = ["--set=options.last_year=2032", "--scenario=skills", "--scenario=rd"]
    for name, text in scenarios.items():
        flags += [f"--set=scenarios.{name}={{ {text} }}", f"--scenario={name}"]
    with blank_charts():
        said = command("run", "recursive", "--no-server", "--out", tmp_path, *flags)
    assert said.status == 3
    assert "Year 2031 did not solve" in said.out + said.err
    results = pd.read_parquet(tmp_path / "solve/results.parquet")
    assert "broken" not in set(results["scenario"])
    last = results.query("variable == 'gdp' and region == 'Union' and year == 2032")
    gdp = last.set_index("scenario")["change_pct"]
    assert gdp["scores"] < gdp["skills"] < gdp["learning"]
    assert gdp["rd"] < gdp["elastic"]
