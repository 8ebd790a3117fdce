"""The paper's four policies on Slovenia's table, and a SAM with its own households and skills."""

import numpy as np
import pandas as pd
import pytest
from sams import save_map

from endogrowth.cge.models import national
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from endogrowth.study import load_study
from equilibria import calibrated, pick, solved
from support import shared

REPORTED = (
    *("private_rd", "rd_output", "education_spending", "labour_supply", "capital"),
    *("dividends", "income", "gdp", "welfare"),
)
# A model-labelled grouping of the 42 activities of IFPRI's Nexus SAM.
ETHIOPIA = {
    "cereals": "amaiz arice aocer",
    "other_food_crops": "apuls aoils aroot avege afrui",
    "cash_crops": "asugr atoba acott acoff aocrp",
    "livestock": "acatt apoul aoliv",
    "forestry_fishing": "afore afish",
    "mining": "amine",
    "food": "afood abeve",
    "light_industry": "atext awood aoman",
    "materials": "achem anmet ametl",
    "machinery": "amach",
    "utilities": "aelec awatr",
    "construction": "acons",
    "trade_hotels": "atrad ahotl",
    "transport": "atran",
    "communication": "acomm",
    "finance_property": "afsrv areal",
    "business_services": "absrv",
    "public_other_services": "apadm aheal aosrv",
    "education": "aeduc",
}


@pytest.fixture(scope="module")
def slovenia(run):
    study = load_study(shared("studies/slovenia-rd.toml"))
    economy = read_economy(study.economy, Notes())

    def scenario(name, **options):
        shocks = [shock.model_dump() for shock in study.scenarios[name].shocks]
        return run(*shocks, economy=economy, **study.options | {"fit": None} | options)

    return scenario


@pytest.mark.parametrize("rule", ["joint", "printed"])
def test_the_papers_patterns_in_2055(slovenia, rule):
    runs = {name: slovenia(name, rd_rule=rule) for name in ("sc1", "sc2", "sc3", "sc4")}
    found = pd.DataFrame(
        {name: {x: run.change(x, year=2055)[0] for x in REPORTED} for name, run in runs.items()}
    )
    assert (found > 0).all(axis=None)
    assert (found["sc4"] / found["sc3"]).between(1.9, 2.0).all()
    for variable in ("gdp", "welfare"):
        assert (found.loc[variable].idxmax(), found.loc[variable].idxmin()) == ("sc4", "sc1")
    assert found.loc["private_rd"].idxmax() == "sc2"
    assert found.loc["dividends"].idxmax() == "sc1"
    assert not runs["sc4"].said("warning")


def test_the_horizon_does_not_move_the_first_fifty_years(slovenia):
    gdp = {years: slovenia("sc4", horizon=years).after("gdp")[:51] for years in (100, 200, 400)}
    np.testing.assert_allclose(gdp[100], gdp[200], rtol=1e-5)
    np.testing.assert_allclose(gdp[400], gdp[200], rtol=1e-9)


def test_the_tuned_spillover_drives_the_gain(slovenia):
    gains = [
        slovenia("sc4", horizon=80, rd_spillover=elasticity).change("gdp", year=2055)[0]
        for elasticity in (0.0, 0.2)
    ]
    assert gains == pytest.approx([0.35, 3.6], rel=0.1)


def test_optimising_firms_are_crowded_out(slovenia):
    found = slovenia("sc4", rd_rule="exact", horizon=20)
    assert found.change("private_rd")[4:] == pytest.approx(-20 * 0.31 / 0.69, abs=1e-8)
    assert found.change("gdp") == pytest.approx(0, abs=1e-8)


def test_with_fixed_hours_a_tariff_first_costs_what_it_does_in_a_static_model(run):
    study = load_study(shared("studies/slovenia-rd.toml"))
    economy, tariff = read_economy(study.economy, Notes()), {"variable": "tariff", "to": 0.5}
    fixed = {
        "labour_supply_elasticity": 0,
        "rd_spillover": 0,
        "openness_spillover": 0,
        "horizon": 30,
    }
    found = run(tariff, economy=economy, **study.options | fixed | {"fit": None})
    static = solved(national.MODEL, calibrated(national.MODEL, economy), tariff)
    assert found.change("gdp")[0] == pytest.approx(pick(static, "gdp")[0], rel=0.2)


@pytest.fixture(scope="module")
def ethiopia(tmp_path_factory):
    pairs = {code: sector for sector, codes in ETHIOPIA.items() for code in codes.split()}
    files = {
        "file": shared("data/sam/ethiopia_2022.csv"),
        "split": [{"from": "absrv", "into": "rd", "share": 0.1, "traded": False}],
        "sectors": save_map(tmp_path_factory.mktemp("ethiopia") / "sectors.csv", pairs),
    }
    return read_economy(EconomyFiles.model_validate(files), Notes())


def test_ethiopia_has_no_room_for_the_investment_of_a_balanced_path(run, ethiopia):
    with pytest.raises(InputError, match=r"needs 1\.96 times .* construction negative"):
        run(economy=ethiopia, fit="investment")


def test_ethiopia_keeps_its_investment_households_and_skills(run, ethiopia):
    shock = {"variable": "public_rd", "percent": 20, "from_year": 2026}
    options = {"base_year": 2022, "horizon": 200, "public_research_share": 0.5, "fit": None}
    found = run(shock, economy=ethiopia, **options)
    society, households = found.parameters.society, ethiopia.labels("household")
    assert (society.households, society.skills) == (households, ("flab-n", "flab-p", "flab-s"))
    assert len(households) == 10
    observed, negative_cell = ethiopia.paid("investment", "commodity").sum(), 0.349
    assert found.before("investment")[0] == pytest.approx(observed + negative_cell, abs=1e-3)
    assert found.parameters.firms.required_return == pytest.approx([0.158, 0.05, 0.05], abs=5e-4)
    assert 'Write `fit = "return"`' in found.said("warning")
    assert min(found.change("welfare", name, year=2072)[0] for name in households) > 0


def test_ethiopia_needs_no_special_setting(run, ethiopia):
    found = run({"variable": "public_rd", "percent": 20}, economy=ethiopia, fit=None)
    assert len(found.parameters.goods.sectors) == 20
    assert found.change("gdp")[-1] > 0
