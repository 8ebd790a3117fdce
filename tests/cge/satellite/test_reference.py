"""The EU of 2001, against a separate implementation and Rojas-Romagosa (2010)."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from endogrowth.cge.satellite.countries import Countries
from endogrowth.cge.satellite.options import Parameters
from endogrowth.cge.satellite.targets import Efforts
from endogrowth.cge.satellite.wages import mincer_returns
from endogrowth.data.skills import read_skills
from support import shared

ALL = {"targets": [1, 2, 3, 4, 5]}
RATIOS = ["supply_low", "supply_high", "efficiency_low", "efficiency_high"]


def eu(tables, name):
    return tables[name].query("region == 'EU'").set_index("year")


def gain(tables, year):
    return 100 * (eu(tables, "efficiency").labour_input[year] - 1)


def test_the_linkage_variables_match_the_reference(run, europe, mode):
    expected = pd.read_csv(shared("data/skills/satellite_expected.csv"))
    expected = expected[expected.pop("mode") == mode].reset_index(drop=True)
    assert len(expected) == 27 * 40
    found = run(europe, ALL, mode=mode)["linkage"]
    pd.testing.assert_frame_equal(found, expected, rtol=0, atol=1e-9)


def test_portugals_shocks_and_returns(europe):
    countries = Countries.from_table(europe)
    portugal = countries.names.index("PRT")
    sizes = Efforts(countries, Parameters()).sizes(ALL["targets"])
    assert [size.given[portugal] for size in sizes.values()] == approx(
        [0.123501, 0.146382, 0.025527, 0.008793, 0.005928], abs=5e-7
    )
    returns = mincer_returns(countries, Parameters())
    assert [returns.low[portugal], returns.high[portugal], returns.between[portugal]] == approx(
        [0.092976, 0.077513, 0.110928], abs=5e-7
    )


@pytest.mark.parametrize(
    ("mode", "expected"),
    [("paper", [-0.63, 0.23, 1.74, 2.12, 2.13]), ("cumulative", [-13.46, 3.80, 1.72, 1.69, 2.35])],
)
def test_the_eu_in_year_30(run, europe, mode, expected):
    tables = run(europe, ALL, mode=mode, label="EU")
    ratios = eu(tables, "linkage").loc[30, RATIOS].astype(float)
    assert [*(100 * (ratios - 1)), gain(tables, 30)] == approx(expected, abs=0.005)


def test_longer_schooling_costs_heads_for_good_only_when_cohorts_add_up(run, europe):
    def heads(mode):
        stocks = eu(run(europe, ALL, mode=mode, label="EU"), "stocks").groupby("year")
        return (stocks["value"].sum() / stocks["baseline"].sum()).to_numpy()

    assert (heads("paper")[1:5] < 0.9999).all()
    assert heads("paper")[5:] == approx(1, abs=1e-12)
    assert heads("cumulative")[5:] == approx(0.992, abs=5e-4)


def test_labour_input_first_falls_and_literacy_gives_most_of_the_later_gain(run, europe, mode):
    tables = run(europe, ALL, mode=mode, label="EU")
    assert gain(tables, 1) == approx(-0.9, abs=0.05)
    points = eu(tables, "contributions").loc[30].set_index("source").points
    assert points["3. Literacy"] == approx(1.5, abs=0.05)
    assert points["3. Literacy"] > gain(tables, 30) / 2


@pytest.mark.parametrize(
    ("key", "values"),
    [("learning_by_doing", [0.0066, 0.01, 0.0175]), ("score_return", [0.06, 0.09, 0.12])],
)
def test_the_gain_rises_with_the_papers_sensitive_parameters(run, europe, key, values):
    gains = [gain(run(europe, ALL | {key: value}, label="EU"), 30) for value in values]
    assert (np.diff(gains) > 0.1).all()


def test_direct_costs(run, europe):
    costs = eu(run(europe, ALL, label="EU"), "costs").loc[40]
    assert costs.baseline == approx(0.051, abs=5e-4)
    assert costs.extra == approx(0.00056, abs=5e-6)


def test_targets_2_and_4_were_met_by_2020(run, notes, warnings):
    tables = read_skills(shared("data/skills/skills_2020.csv"), None, [], notes)
    assert run(tables, {"targets": [2, 4]})["linkage"][RATIOS].to_numpy() == approx(1, abs=1e-12)
    assert warnings().count("is met already") == 2
