"""What is read from the data, the links to other stages, and bad input."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from endogrowth.cge.engine import Solver, Stationary
from endogrowth.cge.links import Estimates, Linkage, Workforce
from endogrowth.cge.models.rd_policy import MODEL
from endogrowth.cge.models.rd_policy.system import benchmark, system
from endogrowth.errors import InputError, SolveError
from equilibria import calibrated

PUBLIC_RD = {"variable": "public_rd", "percent": 20}
TWO_GROUPS = {
    "workers": {"wages": [0.9, 0.7, 0.0], "dividends": 0.1},
    "owners": {"wages": [0.1, 0.3, 1.0], "dividends": 0.9},
}


def estimates(*elasticities):
    return {"estimates": Estimates({("", ""): np.array([0.1, 0.6, 0.3, *elasticities])})}


def workforce(*high):
    ones = np.ones((4, 1))
    return {
        "workforce": Workforce(("here",), ones, ones, ones, 0.4 * ones, ones, "paper", "", high)
    }


def with_cell(table, use, at, value):
    """The table with one use of a good changed, all of it home-made; its sector's tax gives way."""
    changed = {}
    for origin, new in {"domestic": value, "imported": 0}.items():
        values = getattr(getattr(table, origin), use).copy()
        values[at] = new
        changed[origin] = replace(getattr(table, origin), **{use: values})
    return replace(table, **changed)


def test_households_skills_and_taxes_are_the_sams(run, sam):
    p = run(horizon=5).parameters
    assert p.society.households == sam.labels("household")
    np.testing.assert_allclose(p.wages, sam.paid("activity", "labour").T)
    bought = sam.paid("household", "commodity").sum(axis=0)
    np.testing.assert_allclose(p.households.spending, bought, rtol=1e-9)
    assert p.income_taxes.social_contribution == pytest.approx(0.12, abs=1e-3)
    assert (np.diff(p.income_taxes.income_tax) > 0).all()
    assert p.product_taxes.vat[1] > 3 * p.product_taxes.vat[-1]
    assert p.society.foreign_owners > 0


def test_the_corporate_rate_raises_the_sams_revenue(run, sam):
    paid = sam.paid("enterprise", "direct_tax").sum()
    assert run(horizon=5).before("corporate_revenue")[0] == pytest.approx(paid)


def test_a_table_takes_declared_defaults(run, table):
    found = run(economy=table, horizon=5, skill_shares={"food": [0.5, 0.5, 0]})
    p, food = found.parameters, table.sectors.index("food")
    assert p.society.households == ("q1", "q2", "q3", "q4", "q5")
    assert p.society.skill_shares[[food, -1]] == pytest.approx(
        np.array([[0.5, 0.5, 0], [0.05, 0.25, 0.7]])
    )
    np.testing.assert_allclose(p.households.transfers, p.households.transfers[0])
    for words in ("five quintiles", "`corporate_tax`, so it is 20%", "`income_tax`, so it is 30%"):
        assert words in found.said("assumption")


def test_a_study_may_declare_its_households(run, table):
    found = run({"variable": "corporate_tax", "percent": -25}, economy=table, households=TWO_GROUPS)
    assert (
        found.change("lifetime_welfare", "owners") > 0 > found.change("lifetime_welfare", "workers")
    )


def test_both_fits_agree_at_the_fitted_return(run, table):
    """With R&D and training too small to matter, the fitted return needs no other investment."""
    small = table
    for good in ("rd", "education"):
        at = table.sectors.index(good)
        small = with_cell(small, "intermediate", at, 1e-9)
    options = {"economy": small, "horizon": 5, "public_research_share": 0.999, "rd_rule": "printed"}
    kept = run(**options)
    required = kept.parameters.firms.required_return[0]
    moved = run(**options, fit="investment", interest=required)
    assert abs(required - 0.05) > 0.002
    assert moved.before("investment") == pytest.approx(kept.before("investment"), rel=1e-3)


def test_fitting_investment_moves_it_against_consumption_and_says_so(run):
    kept, moved = run(horizon=5), run(horizon=5, fit="investment")
    before, after = (each.parameters.goods for each in (kept, moved))
    assert after.investment.sum() > 1.02 * before.investment.sum()
    np.testing.assert_allclose(
        after.investment + after.consumption, before.investment + before.consumption
    )
    assert "Physical investment was changed by +" in moved.said("adjustment")


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (("stocks", 0, -500), "became a fixed sale"),
        (("investment", 9, 300), "R&D in the investment column"),
        (("intermediate", np.s_[9:11, 0], 0), "moved from inputs to investment"),
        (("households", 10, 0), "moved from inputs to investment"),
        (("exports", 0, 0), "moved from inputs to investment"),
    ],
)
def test_awkward_cells_are_handled(run, table, cell, words):
    found = run(PUBLIC_RD, economy=with_cell(table, *cell), horizon=6)
    assert words in found.said("adjustment")
    assert found.change("gdp").min() > 0


def test_rd_booked_only_as_investment_is_shared_by_surplus(run, table):
    economy = with_cell(with_cell(table, "intermediate", 9, 0), "investment", 9, 900)
    research = run(economy=economy, horizon=5).parameters.goods.private_rd
    np.testing.assert_allclose(research, 900 * table.surplus / table.surplus.sum())


def test_unit_elasticities_are_cobb_douglas(run):
    linked, usual = run(PUBLIC_RD, links=estimates(1, 1, 1)), run(PUBLIC_RD)
    np.testing.assert_allclose(linked.results["value"], usual.results["value"], rtol=1e-9)
    assert "non-separable CES" in linked.said("link")


def test_the_model_has_the_estimated_elasticities(sam):
    p = calibrated(MODEL, sam, {"fit": "return"}, **estimates(1.6, 0.2, 0.6))
    state, solver = benchmark(p), Solver(system(p), Stationary())
    state["rental"] = state["rental"] * [1 + 1e-7, 1]
    v = solver.at(state).v
    demand = np.log(v.factor_incomes / v.factor_prices) / 1e-7
    knowledge_share = p.firms.earnings[:, 2] / p.goods.net_value
    np.testing.assert_allclose(
        demand[:, 1:] / knowledge_share[:, None], [[1.6, 0.2]] * 12, atol=1e-4
    )


def test_close_complements_are_eased_apart_with_a_warning(run):
    found = run(PUBLIC_RD, links=estimates(0.8, -3, 0.6), horizon=10)
    assert "It was raised" in found.said("warning")
    assert (found.parameters.firms.substitution.elasticities[:, 1] < 0).all()


def test_spillovers_set_both_elasticities_and_the_remark_says_whose(run):
    linked = run(PUBLIC_RD, links={"spillovers": {"rd_share": 0.07, "openness": 0.3, "trend": 9}})
    stated = run(PUBLIC_RD, rd_spillover=0.07, openness_spillover=0.3)
    np.testing.assert_array_equal(linked.after("gdp"), stated.after("gdp"))
    gdp, research = (linked.after(x) / linked.before(x) for x in ("gdp", "rd_output"))
    trade = sum(map(linked.after, ("exports", "imports"))) / sum(
        map(linked.before, ("exports", "imports"))
    )
    np.testing.assert_allclose(linked.after("tfp"), (research / gdp) ** 0.07 * (trade / gdp) ** 0.3)
    assert "the estimate from [spillovers]" in MODEL.present(linked.parameters).remark
    assert "The study sets" in MODEL.present(stated.parameters).remark


@pytest.mark.parametrize(("rule", "value"), [("joint", 0.2), ("printed", 0.05), ("exact", 0.2)])
def test_the_remark_names_the_rule_and_the_tuned_elasticity(sam, rule, value):
    remark = MODEL.present(calibrated(MODEL, sam, {"rd_rule": rule, "rd_depreciation": 0.2})).remark
    assert f"{rule} rule:" in remark
    assert f"elasticity of {value} " in remark
    assert "tuned" in remark


def test_the_linkage_moves_each_skills_supply_and_efficiency(run):
    ones, step = np.ones((4, 1)), np.array([[0.0], [1], [1], [1]])
    linkage = Linkage(1 - 0.1 * step, 1 + 0.1 * step, ones, 1 + 0.05 * step, ones, np.zeros(1))
    linked = run(linkage=linkage, links=workforce("high_skill"), policy_year=2030)
    moves = [
        ("labour_supply", ["low_skill", "medium_skill"], 0.9),
        ("labour_supply", "high_skill", 1.1),
        ("labour_efficiency", "high_skill", 1.05),
    ]
    shocked = run(*({"variable": x, "item": i, "to": to, "from_year": 2030} for x, i, to in moves))
    np.testing.assert_allclose(linked.results["value"], shocked.results["value"], rtol=1e-9)
    assert "high-skilled are high_skill" in linked.said("link")


def test_public_education_builds_skills(run):
    found = run({"variable": "government", "item": "education", "percent": 10})
    assert (np.diff(found.change("human_capital")) > 0).all()


def test_data_without_public_rd_take_an_assumed_share_unless_the_study_keeps_them(run, table):
    private = with_cell(table, "government", 9, 0)
    found = run(PUBLIC_RD, economy=private)
    assert "The government buys no R&D" in found.said("warning")
    assert found.before("public_rd") / found.before("private_rd") == pytest.approx(31 / 69)
    assert found.change("gdp")[-1] > 0
    sources = found.ledger.parameters_table().set_index("parameter")["source"]
    assert sources["public_research_share"] == "assumed"
    assert not run(economy=private, public_research_share=0, horizon=5).before("public_rd").any()


def test_scaling_what_the_government_does_not_buy_is_warned_of(run):
    found = run({"variable": "government", "item": "rd", "percent": 10}, horizon=5)
    assert "shock `public_rd`" in found.said("warning")


def test_a_short_horizon_and_idle_options_are_warned_of(run):
    found = run(PUBLIC_RD, partner_elasticity=3, policy_year=2030)
    for words in ("too short", "no effect without `partners`", "no effect in a study without"):
        assert words in found.said("warning")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"interest": 0.02}, "must exceed `growth`"),
        ({"corporate_tax": 20}, "write 20% as 0.2"),
        ({"skill_shares": {"default": [0.5, 0.5, 0.5]}}, "add up to 1.5"),
        ({"rd_rule": "published"}, "joint"),
        ({"public_research_share": 1}, "less than 1"),
        ({"horizon": 1001}, "1000"),
    ],
)
def test_impossible_options_are_refused(run, options, words):
    with pytest.raises(ValidationError, match=words):
        run(**options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"research": "science"}, r"carve one out with \[economy\] split"),
        ({"research": "education"}, "is the `education` sector too"),
        ({"rd_rule": "printed"}, "machinery, electronics, nothing is left .* `rd_depreciation`"),
        ({"fit": "investment", "interest": 0.025}, "consumption of construction negative"),
        ({"investment_deduction": 0, "corporate_tax": 0.6}, "invests more than"),
        ({"corporate_tax": 0.5, "rd_deduction": 2}, "would cost nothing"),
        ({"labour_supply_elasticity": 10, "study_time": 0.5}, "increasing returns"),
        ({"households": TWO_GROUPS}, "the SAM has its own"),
        ({"skill_shares": {"default": [0.2, 0.3, 0.5]}}, "the SAM has its own skills"),
        ({"income_tax": {"q6": 0.1}}, "no household 'q6'"),
        ({"partners": {"a": {"imports": 0.7}, "b": {"imports": {"food": 0.4}}}}, "imports of food"),
        ({"partners": {"rest_of_world": {"imports": 0.5}}}, "two read alike"),
        ({"foreign_labour": {"a": {"share": 0.6}, "b": {"share": 0.6}}}, "no household earns"),
        ({"links": {"spillovers": {"rd_share": 0.1}}, "rd_spillover": 0.1}, "estimates it too"),
        ({"links": {"spillovers": {"trend": 0.1}}}, "has neither"),
        ({"links": estimates(0, 0, 0)}, "no way to substitute"),
        ({"links": workforce()}, "name the high-skilled"),
        ({"links": {"observed_gdp": {2025: 1.0}}}, "has no place for"),
    ],
)
def test_what_cannot_be_calibrated_is_explained(run, options, words):
    with pytest.raises(InputError, match=words):
        run(**options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"households": {"all": {"wages": [1, 1], "dividends": 1}}}, "one share for each"),
        ({"households": {"all": {"wages": [1, 0.9, 1], "dividends": 1}}}, "medium_skill add up"),
        ({"skill_shares": {"default": [0.5, 0.5, 0]}}, "no sector employs high_skill"),
        ({"labour_supply_elasticity": 10, "study_time": 1, "income_tax": 0}, "effort exceeds"),
    ],
)
def test_impossible_households_are_explained(run, table, options, words):
    with pytest.raises(InputError, match=words):
        run(economy=table, **options)


@pytest.mark.parametrize(
    ("shock", "options", "words"),
    [
        ({"variable": "corporate_tax", "to": 25}, {}, r"corporate_tax \(agriculture\) to 25"),
        ({"variable": "rd_deduction", "to": 6}, {}, "would cost nothing"),
        (
            {"variable": "public_rd", "to": 0, "item": "food"},
            {},
            r"\(food\) to 0 in 2025, .* `joint` rule",
        ),
        ({"variable": "public_rd", "add": 5}, {"public_research_share": 0}, "`joint` rule"),
        ({"variable": "tariff", "to": -1}, {}, r"\(agriculture, rest_of_world\)"),
        ({"variable": "public_rd", "percent": 400}, {"rd_rule": "exact"}, "negative: private rd"),
    ],
)
def test_impossible_shocks_give_no_number(run, shock, options, words):
    with pytest.raises(SolveError, match=words):
        run(shock, horizon=5, **options)
