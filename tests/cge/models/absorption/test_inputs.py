"""The links, awkward tables, and what is refused."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pydantic import ValidationError

from endogrowth.cge.links import Estimates, Linkage, Workforce
from endogrowth.errors import InputError, SolveError

YEARS = 11


def estimates(kc):
    return {"estimates": Estimates({("", ""): np.array([0.1, 0.6, 0.3, 0.9, kc, 0.7])})}


def workforce(low_wage_share, high=()):
    ones = np.ones((YEARS, 1))
    found = Workforce(("here",), ones, ones, ones, low_wage_share * ones, ones, "", high=high)
    return {"workforce": found}


def schooling(low=-0.1, high=0.2):
    """Heads move over ten years, and the high-skilled also become 5% more efficient."""
    ramp = np.linspace(0, 1, YEARS)[:, None]
    ones = np.ones_like(ramp)
    return Linkage(1 + low * ramp, 1 + high * ramp, ones, 1 + 0.05 * ramp, ones, 0 * ones)


def test_estimates_set_the_substitution_between_the_two_capitals(run, main, more_skills):
    estimated = run(more_skills, links=estimates(0.8))
    by_hand = run(more_skills, capital_substitution=0.8)
    assert_allclose(estimated.results["value"], by_hand.results["value"])
    assert abs(estimated.change("varieties") - main.change("varieties")) > 0.1
    assert "KC" in estimated.said("link")


def test_estimates_that_cannot_be_used_are_refused(run):
    with pytest.raises(InputError, match="complements"):
        run(links=estimates(-0.2))
    with pytest.raises(InputError, match="estimates set it too"):
        run(links=estimates(1.0), capital_substitution=2)


def test_a_skills_policy_is_a_path_that_is_held_at_its_end(run, main):
    educated = run(linkage=schooling(), links=workforce(1 - main.p.skilled_share))
    skilled = educated.path("human_capital")
    assert_allclose(skilled[[0, 5, 10, 150]], [0, 100 * (1.1 * 1.025 - 1), 26, 26], atol=1e-9)
    assert_allclose(educated.path("other_labour")[10:], -10)
    assert educated.change("skill_premium") < 0 < educated.change("productivity", "consumer")


@pytest.mark.parametrize("low_wage_share", [0.3, 0.97])
def test_total_labour_moves_as_in_the_satellite(run, low_wage_share):
    educated = run(linkage=schooling(), links=workforce(low_wage_share, high=("x",)))
    before, after = (
        educated.path("human_capital", "", column) + educated.path("other_labour", "", column)
        for column in ("baseline", "value")
    )
    assert_allclose(after[20] / before[20], low_wage_share * 0.9 + (1 - low_wage_share) * 1.26)
    assert "[skills] high: It has no effect" in educated.said("warning")


def test_a_boost_fades_to_a_tenth(run, main, more_skills):
    sector = "export_manufacturing"
    at = main.p.sellers.index(sector)
    shock = {"variable": "absorption_boost", "item": sector, "to": 3}
    shocked, own = run(more_skills, shock), run(more_skills, absorption_boost={sector: 3})
    for each in (shocked, own):
        skills = each.v.skilled_input[:, at]
        boost = each.v.skill_capacity[:, at] / (4 * skills / (2 + skills))
        assert_allclose(boost[[0, 35, 70, 100]], [3, 2.05, 1.1, 1.1])
    assert shocked.path("output", sector)[20] > own.path("output", sector)[20]
    assert own.path("output", sector)[20] > main.path("output", sector)[20]


@pytest.mark.parametrize(
    "options",
    [
        {"patent_share": 0.6},
        {"patent_share": 0.9},
        {"patent_share": 0.97},
        {"knowledge_spillover": 0.99, "variety_substitution": 1.1},
    ],
)
def test_exploding_patents_are_diagnosed(run, options):
    with pytest.raises(InputError, match=r"patent_share.*patents (would )?explode.*Lower"):
        run(**options)


def test_brisk_patents_are_flagged(run):
    assert "close to exploding" in run(patent_share=0.3).said("warning")


def test_a_baseline_that_fails_for_another_reason_does_not_blame_patents(run):
    with pytest.raises(InputError, match=r"(?s)no baseline path.*investment"):
        run(population_growth=-0.05, depreciation=0.01, growth_years=5, horizon=30)


@pytest.mark.parametrize("seed", range(4))
def test_other_tables_calibrate_and_give_the_same_signs(run, table, perturbed, more_skills, seed):
    other = run(more_skills, economy=perturbed(table, seed))
    assert min(map(other.change, ("gdp", "welfare", "varieties", "patents"))) > 0
    assert other.change("skill_premium") < 0


def test_the_exogenous_sectors_are_optional(run, more_skills):
    market = run(more_skills, public=[])
    assert market.change("output", "public") > 0
    assert "exogenous sectors" not in market.said("assumption")


def test_awkward_cells_are_repaired_and_listed(run, table, edited, more_skills):
    at, rd = table.sectors.index("energy"), table.sectors.index("rd")
    domestic, imported = table.domestic.matrix, table.imported.matrix
    domestic[at, -2], domestic[rd, -1], imported[at], imported[at, -2] = -500, 0, 0, -20
    domestic[rd, at] = 0
    lossy = np.where(np.arange(7) == at, -50, table.surplus)
    repaired = run(more_skills, economy=edited(table, domestic, imported, surplus=lossy))
    for words in ("falling stocks", "imports were negative", "surplus was raised"):
        assert words in repaired.said("adjustment")
    assert repaired.p.firms.capital_income.min() > 0
    assert np.isnan(repaired.change("exports", "rd"))


def test_a_sector_that_imports_dwarf_closes_at_most_its_gap(run, table, edited, more_skills):
    imported = table.imported.matrix
    at = table.sectors.index("energy")
    domestic = table.domestic.matrix
    imported[at, :-1] += 0.99 * domestic[at, :-1]
    domestic[at, -1] += 0.99 * domestic[at, :-1].sum()
    domestic[at, :-1] *= 0.01
    dwarfed = run(more_skills, economy=edited(table, domestic, imported))
    assert "dwarf the home sales of energy" in dwarfed.said("warning")
    assert_allclose(dwarfed.path("productivity", "energy")[:50], 0, atol=1e-9)


def test_a_sector_that_only_exports_is_refused(run, table, edited):
    domestic = table.domestic.matrix
    domestic[table.sectors.index("energy"), :-1] = 0
    with pytest.raises(InputError, match=r"energy sells nothing at home\. Merge"):
        run(economy=edited(table, domestic))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"research": "labs"}, r"no sector 'labs'.*\[economy\] split"),
        ({"offshore": "enrgy"}, "Did you mean 'energy'"),
        ({"offshore": "rd"}, "rd is named in two"),
        ({"high_skill_share": 0}, "both kinds of labour"),
        ({"rd_capital_share": 0}, "too little surplus"),
        ({"armington": {"oil": 2}}, "no sector 'oil'"),
    ],
)
def test_bad_options_are_refused(run, options, message):
    with pytest.raises(InputError, match=message):
        run(**options)


def test_the_horizon_must_outlast_growth(run):
    with pytest.raises(ValidationError, match="lower `growth_years`"):
        run(horizon=100)


def test_settings_without_effect_are_flagged(run):
    warnings = run(armington={"public": 2}, frontier_gap=0, capacity_limit=3).said("warning")
    assert "armington: It has no effect on public" in warnings
    assert "capacity_limit: It has no effect" in warnings
    with pytest.raises(InputError, match="no variable to shock called 'absorption_boost'"):
        run({"variable": "absorption_boost", "to": 3}, frontier_gap=0)
    closed = run(export_absorption=0, import_absorption=0, frontier_gap=0.3).said("warning")
    assert closed.startswith("[options] frontier_gap: It has no effect")


def test_a_subsidy_that_comes_after_growth_is_flagged(run, main):
    late = run({"variable": "rd_subsidy", "to": 0.1, "from_year": main.p.options.years[110]})
    assert "after growth has stopped" in late.said("warning")
    assert abs(late.change("welfare")) < 1e-8
    assert "after growth has stopped" not in main.said("warning")


def test_tuned_growth_rates_are_listed(main):
    assert "research_growth: It is 0.006, a default tuned" in main.said("assumption")


@pytest.mark.parametrize(
    ("shock", "message"),
    [
        ({"variable": "human_capital", "percent": -100}, "human_capital to 0"),
        ({"variable": "human_capital", "percent": 5000}, "other_labour to -"),
        ({"variable": "export_subsidy", "item": "energy", "to": -1}, r"export_subsidy \(energy\)"),
    ],
)
def test_impossible_shocks_give_no_number(run, shock, message):
    with pytest.raises(SolveError, match=message):
        run(shock)
