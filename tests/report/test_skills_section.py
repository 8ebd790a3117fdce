"""The report's section on the skills satellite."""

import pandas as pd
import pytest
from pytest import approx

from endogrowth.cge.satellite.options import SkillsOptions, SkillsPolicy
from endogrowth.cge.satellite.stage import project
from endogrowth.data.notes import Notes
from endogrowth.data.skills import read_skills
from endogrowth.report.blocks import Plot
from endogrowth.report.html import render
from endogrowth.report.sections.skills import section
from support import ROOT

FILE = ROOT / "data/examples/files/skills.csv"
POLICIES = {"all": {"targets": [1, 2, 3, 4, 5], "year": 30}, "literacy": {"targets": [3]}}


def published(policies, edit=lambda table: table, **options):
    tables = {"skills": edit(read_skills(FILE, None, [], Notes())["skills"])}
    options = SkillsOptions(file=FILE, **options)
    parts = [
        {
            f"satellite/{name}": table.assign(scenario=scenario)
            for name, table in project(tables, options, SkillsPolicy(**policy), Notes()).items()
        }
        for scenario, policy in policies.items()
    ]
    return {name: pd.concat([part[name] for part in parts], ignore_index=True) for name in parts[0]}


def frame(found, title):
    return next(b.frame for b in found.blocks if getattr(b, "title", "").startswith(title))


def test_a_run_without_the_satellite_has_no_section():
    assert section({}) is None


@pytest.mark.parametrize(
    ("options", "region"),
    [
        ({"region": "Centre", "label": "Union"}, "Centre"),
        ({"label": "Union"}, "Union"),
        ({}, "West"),
    ],
)
def test_the_text_and_tables_give_the_figures_of_the_region_in_view(options, region):
    tables = published(POLICIES, **options)
    found = section(tables)
    index = tables["satellite/efficiency"].set_index(["scenario", "region", "year"]).labour_input
    gain = 100 * (index["all", region, 30] - 1)
    assert (
        f"in {region} differs from the baseline by {gain:+.2f}% in year 30" in found.blocks[0].text
    )
    assert frame(found, "Labour input in")["Year\n30"][0] == approx(gain)
    assert frame(found, "Contributions")["Scenario\nall"].sum() == approx(gain)
    paths = frame(found, "Labour in").query("scenario == 'literacy'")
    assert set(paths.path[paths.value.abs() > 1e-9]) == {
        "Labour input",
        "Low-skill efficiency",
        "High-skill efficiency",
    }
    assert sum(isinstance(block, Plot) for block in found.blocks) == 4


def test_settings_that_differ_name_their_scenarios():
    policies = {"usual": {"targets": [3]}, "low": {"targets": [3], "score_return": 0.06}}
    settings = frame(section(published(policies)), "Settings").set_index("Key")
    assert settings.loc["score_return"].to_numpy().tolist() == [
        ["0.06", "study", "low"],
        ["0.12", "paper", "usual"],
    ]


def test_a_baseline_alone_shows_the_workforce():
    found = section(published({"": {}}, region="North"))
    assert frame(found, "Workers in North")["Baseline\nYear 0"].sum() == approx(4200)


def test_one_country_without_costs_renders_and_its_name_stays_text():
    def alone(table):
        return table.iloc[:1].assign(region="<b>North</b>", gdp=float("nan"))

    page = render([section(published({"$x^$ <i>": {"targets": [3]}}, alone))], {})
    assert "&lt;b&gt;North" in page
    assert "<b>North" not in page
    assert "% of GDP" not in page
