"""The links to other stages, awkward tables, and bad input."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from endogrowth.cge.links import Estimates, Linkage, Workforce
from endogrowth.cge.running import options_table
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError, SolveError

TARIFF = {"variable": "tariff", "to": 0.1}


def estimates(kl, lc):
    return {"estimates": Estimates({("", ""): np.array([0.1, 0.6, 0.3, kl, 0.5, lc])})}


def with_cell(table, origin, use, at, value):
    uses = getattr(table, origin)
    values = getattr(uses, use).copy()
    values[at] = value
    return replace(table, **{origin: replace(uses, **{use: values})})


def test_estimates_set_the_substitution_of_labour(run):
    linked = run(TARIFF, links=estimates(kl=1.0, lc=0.6), horizon=15)
    stated, usual = run(TARIFF, value_added=0.7, horizon=15), run(TARIFF, horizon=15)
    np.testing.assert_allclose(linked.after("gdp"), stated.after("gdp"), rtol=1e-11)
    assert not np.allclose(linked.after("gdp"), usual.after("gdp"), rtol=1e-3)
    assert "KC plays no part" in linked.said("link")


def test_education_is_a_wage_weighted_rise_in_labour(run):
    ones, step = np.ones((4, 1)), np.array([[0.0], [1], [1], [1]])
    workforce = Workforce(
        ("here",), ones, ones, 0.01 * ones, 0.4 * ones, ones, "paper", high=("x",)
    )
    linkage = Linkage(1 - 0.1 * step, 1 + 0.1 * step, ones, 1 + 0.05 * step, ones, np.zeros(1))
    linked = run(linkage=linkage, links={"workforce": workforce}, policy_year=2000)
    assert "only one kind of labour" in linked.said("warning")
    labour = 0.4 * 0.9 + 0.6 * 1.1 * 1.05
    shocked = run({"variable": "labour_supply", "to": labour, "from_year": 2000})
    np.testing.assert_allclose(linked.after("gdp"), shocked.after("gdp"), rtol=1e-11)
    assert linked.after("gdp")[-1] > 1.03 * linked.before("gdp")[-1]
    assert linked.after("long_run_growth") == pytest.approx(linked.before("long_run_growth"))


def test_observed_gdp_is_put_in_the_tables_unit(run):
    found = run(links={"observed_gdp": {1900: 3.0, 2000: 1.0, 2025: 4.0}})
    gdp = found.parameters.unit * found.parameters.structure.base.gdp
    assert found.before("observed_gdp") == pytest.approx([gdp / 4, gdp])
    early = run(links={"observed_gdp": {1996: 2.0, 1997: 3.0}}, horizon=5)
    assert early.before("observed_gdp") == pytest.approx(
        early.before("gdp")[1] * np.array([1, 1.5])
    )


def test_the_adjusted_table_keeps_output_and_trade(run, table):
    found = run(tariffs={"importables": 0.15}, horizon=5)
    unit, base = found.parameters.unit, found.parameters.structure.base
    np.testing.assert_allclose(unit * base.output, table.output)
    np.testing.assert_allclose(unit * base.imports, table.imported.total - table.imported.exports)
    expected = np.where(np.array(table.sectors) == "importables", 0.15, table.tariff_rates)
    np.testing.assert_allclose(base.tariff, expected)
    assert "The tariff rate was set" in found.said("adjustment")


def test_a_sam_of_twelve_sectors_runs_with_no_options(run_on, example):
    sam = read_economy(example.economy.model_copy(update={"sectors": None}), Notes())
    found = run_on(sam, {"horizon": 30}, TARIFF)
    assert found.after("long_run_growth") < found.before("long_run_growth")
    assert "The leading sector is machinery" in found.said("assumption")
    assert 'takes spillovers_per = "own_worker"' in found.said("warning")
    assert "Spillovers count per `own_worker`" in found.said("assumption")
    listed = options_table(found.parameters.structure.options)["option"]
    assert not listed.isin(["spillovers_per", "interest_elasticity"]).any()


def test_an_elasticity_that_stability_raised_is_listed_as_assumed(run):
    found = run(armington=3, cet=2, spillovers_per="worker", horizon=5)
    used = found.parameters.structure.feedback.interest_elasticity
    listed = found.ledger.parameters_table().set_index("parameter").loc["interest_elasticity"]
    assert (listed["value"], listed["source"]) == (used, "assumed")
    assert used > 0.3
    assert f"takes interest_elasticity = {used}" in found.said("warning")


def test_an_unstable_choice_of_the_study_stands_and_is_flagged(run):
    found = run(armington=4, cet=4, spillovers_per="worker", interest_elasticity=0.3, horizon=10)
    assert "The model has no stable path" in found.said("warning")


def test_a_short_horizon_is_flagged_and_every_gap_reported(run):
    short, long = run(TARIFF, horizon=20), run(horizon=150)
    assert "too short" in short.said("warning")
    assert not long.said("warning")
    assert "The terminal gap is" in long.said("finding")


@pytest.mark.parametrize(
    ("cell", "kind", "words"),
    [
        (("domestic", "stocks", 0, -500), "adjustment", "no final use may be negative"),
        (("imported", "intermediate", (0, 1), -5), "adjustment", "negative cells were set to zero"),
        (("domestic", "exports", 0, 0), "finding", "One stable path"),
        (("imported", "households", 3, 0), "warning", "was moved to other goods"),
    ],
)
def test_awkward_cells_are_handled_and_noted(run, table, cell, kind, words):
    economy = with_cell(table, *cell)
    assert words in run(TARIFF, economy=economy, horizon=10, imported_capital=0.42).said(kind)


def test_a_sector_without_links_or_imported_capital_still_learns(run, table):
    leader = table.sectors.index("exportables")
    cut = with_cell(table, "domestic", "intermediate", (0, leader), 0)
    cut = with_cell(cut, "imported", "intermediate", (leader, 0), 0)
    found = run(TARIFF, economy=cut, imported_capital={"agriculture": 0, "default": 0.3})
    assert "agriculture learns from those sectors'" in found.said("assumption")
    assert "With no imported capital, agriculture" in found.said("assumption")
    assert found.after("technical_progress", "agriculture").min() > 1


@pytest.mark.parametrize(
    "options",
    [
        {"endogenous_productivity": False, "input_spillover": 0.2},
        {"land_share": {"importables": 0.2}},
        {"land": [], "land_share": 0.2},
        {"policy_year": 2000},
    ],
)
def test_an_idle_option_is_warned_of(run, options):
    assert "no effect" in run(horizon=5, **options).said("warning")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"interest_elasticity": 0.05}, "at least 0.2"),
        ({"capital_return": 0.17}, r"must exceed the interest rate plus depreciation \(0.1746\)"),
        ({"smoothing": 0.1, "time_preference": 0.01}, "wealth would be infinite"),
        ({"labour_growth": -0.08}, "nobody invests"),
        ({"base_year": 0}, "within 200 years"),
        ({"horizon": 1001}, "1000"),
        ({"initial": {"capital": 0}}, "greater than 0"),
    ],
)
def test_impossible_options_are_refused(run, options, words):
    with pytest.raises(ValidationError, match=words):
        run(**options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"leading": "exportable"}, "Did you mean 'exportables'"),
        ({"nontradable": []}, "the list is empty"),
        ({"imported_capital": 0}, "both domestic and imported capital"),
        ({"imported_capital": 0.95}, "consumption of imported .* negative. Lower"),
        ({"nontradable": "agriculture", "capital_return": 0.6}, "cost of installing"),
        ({"tariffs": -1}, "makes imports free"),
        ({"minimum_consumption": 1}, "takes all of consumption"),
        ({"minimum_consumption": 0.9, "horizon": 5}, "no path from its start in 1995"),
        ({"initial": {"productivity": 0}}, "above zero"),
        ({"input_spillover": 0, "capital_spillover": 0}, "no spillover at all"),
        ({"links": {"observed_gdp": {1900: 1.0}}}, "years 1995 to 2034"),
        ({"links": estimates(1, 1), "value_added": 0.5}, "estimates set it too"),
        ({"links": estimates(-1, 0.1)}, "rise with the wage"),
    ],
)
def test_what_cannot_be_calibrated_is_explained(run, options, words):
    with pytest.raises(InputError, match=words):
        run(**options)


def test_a_leader_must_import_inputs(run, table):
    leader = table.sectors.index("exportables")
    with pytest.raises(InputError, match="exportables imports no inputs"):
        run(economy=with_cell(table, "imported", "intermediate", np.s_[:, leader], 0))


def test_impossible_shocks_give_no_number(run):
    with pytest.raises(SolveError, match=r"productivity \(agriculture\) to -0.5 in 2001"):
        run({"variable": "productivity", "percent": -150, "from_year": 2001}, horizon=10)
    with pytest.raises(InputError, match="no variable to shock called 'learning'"):
        run({"variable": "learning", "percent": 5}, endogenous_productivity=False, horizon=5)
