"""What must hold on any table, shown on the bundled one."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from endogrowth.cge.engine import Horizon, Solver
from endogrowth.cge.models.absorption import MODEL
from endogrowth.cge.models.absorption.baseline import calibrating_system
from endogrowth.cge.models.absorption.system import system
from endogrowth.data.country import InputOutput, Uses
from equilibria import assert_exact_jacobian

SUBSIDIES = (
    {"variable": "rd_subsidy", "to": 0.1},
    {"variable": "export_subsidy", "item": "machinery", "to": 0.04},
    {"variable": "variety_export_subsidy", "to": 0.07},
)


@pytest.fixture(scope="module", params=["inputs", "factors"])
def mixed(request, run, more_skills):
    """Every instrument at once, with an offshore sector."""
    return run(more_skills, *SUBSIDIES, offshore="energy", productivity_of=request.param)


def ces(shares, quantities, elasticity):
    power = 1 - 1 / elasticity
    return sum(s * x**power for s, x in zip(shares, quantities, strict=True)) ** (1 / power)


def test_the_jacobians_are_exact(run, more_skills):
    short = run(more_skills, growth_years=1, horizon=22, offshore=["energy", "machinery"])
    years, path = short.p.options.years[:3], short.parameters.path
    state = {name: x if name.startswith("last.") else x[:3] for name, x in path.items()}
    assert_exact_jacobian(Solver(system(short.p), Horizon(years)), state)
    del state["baseline_skills"]
    state |= {"opening": np.eye(3)[0], "last.base_patent_value": 1, "last.marginal_utility": 1}
    assert_exact_jacobian(Solver(calibrating_system(short.p), Horizon(years)), state)


def test_every_declared_variable_is_reported(main):
    assert set(main.results["variable"]) == {each.name for each in MODEL.variables}
    assert set(MODEL.levers(main.parameters).levers) == {each.name for each in MODEL.instruments}
    assert main.results.query("variable == 'welfare'")["year"].isna().all()
    assert not main.said("warning")


@pytest.mark.parametrize("direct", [True, False])
def test_no_shock_returns_the_baseline(run, direct):
    results = run(skills_raise_absorption=direct).results
    assert_allclose(results["value"], results["baseline"], rtol=1e-12)


def test_the_baseline_starts_from_the_table_and_grows_as_told(main, table):
    private = np.array(table.sectors) != "public"
    bought = table.domestic.households @ private + table.imported.households.sum()
    assert_allclose(main.path("consumption", column="baseline")[0], bought)
    patents = main.path("investment", "patents", "baseline")[0]
    assert_allclose(patents, 0.06 * table.output[table.sectors.index("rd")], rtol=0.05)
    productivity = main.path("productivity", "machinery", "baseline")
    assert_allclose(productivity[:91], 1.006 ** np.arange(91))


def test_income_is_spending_plus_the_trade_balance(mixed):
    assert np.abs(mixed.v.budget_gap).max() < 1e-11


def test_the_inputs_used_produce_the_output_sold(mixed):
    """The model is written in costs; this is the paper's technology in quantities (B.3, 4)."""
    v, p, year = mixed.v, mixed.p, 40
    share, at = p.shares, p.sellers.index("machinery")
    skills = v.skilled_input[year, at], v.other_input[year, at]
    labour = ces([share.skilled[at], 1 - share.skilled[at]], skills, 2.0)
    stocks = v.rd_input[year, at], v.ordinary_input[year, at]
    capital = ces([share.rd_capital[at], 1 - share.rd_capital[at]], stocks, 1.5)
    factors = ces([share.labour[at], 1 - share.labour[at]], [labour, capital], 0.5)
    tau = v.last.productivity[year, at]
    goods_tau = tau if p.options.productivity_of == "inputs" else 1.0
    price_ratio = (v.factor_cost[year, at] / tau) / (v.goods_price[year] / goods_tau)
    goods = tau * factors * price_ratio**0.15
    weights = [share.factors[at], *(1 - share.factors[at]) * share.inputs[at]]
    made = ces(weights, [tau * factors, *goods], 0.15)
    home, abroad = v.home_supply[year, at], v.export_supply[year, at]
    exported = p.firms.exports[at] / p.firms.output[at]
    assert_allclose(made, (1 - exported) * home ** (1 / 0.83) + exported * abroad ** (1 / 0.83))


def test_a_maker_of_varieties_can_do_no_better(mixed):
    """It faces a home demand of elasticity 3, and a subsidised export price (B.9'')."""
    v, p, year, at = mixed.v, mixed.p, 40, -2
    kept, home_cost = 1 - p.output_tax[at], p.shares.home_cost[-1]
    chosen = np.array([v.home_supply[year, -1], v.export_supply[year, -1]])

    def profit(home, abroad):
        price = v.variety_price[year] * (home / chosen[0]) ** (-1 / 3)
        revenue = price * home * p.firms.home_sales[at] + 1.07 * abroad * p.firms.exports[at]
        used = home_cost * home ** (1 / 0.83) + (1 - home_cost) * abroad ** (1 / 0.83)
        return kept * revenue - p.firms.costs[at] * v.unit_cost[year, at] * used

    assert_allclose(profit(*chosen) * v.last.varieties[year], v.rents[year, -1])
    for nudge in ([1.001, 1], [0.999, 1], [1, 1.001], [1, 0.999]):
        assert profit(*chosen * nudge) < profit(*chosen)


def test_patents_follow_their_production_function(mixed):
    v = mixed.v
    made = v.last.varieties[:90] ** 0.5 * v.variable_input[:90, -1] ** 0.83
    assert_allclose(v.patents[:90] / made, v.patents[0] / made[0])
    assert_allclose(np.diff(v.last.varieties), v.patents[:-1], atol=1e-10)


def test_a_patent_is_worth_its_discounted_profits(mixed):
    v, p = mixed.v, mixed.p
    profits = v.rents[:, -1] / v.last.varieties
    value = profits[1:] @ 1.04 ** -np.arange(1.0, 200) + profits[-1] / 0.04 * 1.04**-199
    assert_allclose(value * v.patents[0], v.patent_price[0] * v.patent_output[0])
    assert v.patent_output[0] > p.firms.output[-1]


def test_initial_assets_pay_for_the_trade_deficits(mixed):
    balance = mixed.v.trade_balance
    surpluses = balance @ 1.04 ** -np.arange(1.0, 201) + balance[-1] / 0.04 * 1.04**-200
    assert_allclose(mixed.v.last.assets[0], -surpluses, rtol=1e-9)


def test_productivity_follows_the_papers_equation(mixed):
    v, at, year = mixed.v, mixed.p.sellers.index("machinery"), 25
    skills, tau = v.skilled_input[year, at], v.last.productivity[year, at]
    intensity = v.rd_input[year, at] / v.variable_input[year, at]
    capacity = 4 * skills / (2 + skills) * 4 * intensity / (2 + intensity)
    home, abroad = v.home_sales[year, at], v.exports[year, at]
    trade = abroad / (home + abroad) + v.imports[year, at] / home
    frontier = {"inputs": 1.006, "factors": 1.014}[mixed.p.options.productivity_of] ** year / 0.8
    absorbed = 0.05 * capacity * trade * (1 - tau / frontier)
    assert_allclose(v.productivity[year, at] / tau - 1, v.exogenous_growth[year, at] + absorbed)


def test_absorptive_capacity_is_four_thirds_in_the_table(main):
    for skills, capacity in ((1.0, 4 / 3), (1.2, 1.5)):
        state = main.parameters.path | {"skilled_input": np.full((200, 7), skills)}
        v = Solver(system(main.p), Horizon(main.p.options.years)).evaluator.variables(state)
        assert_allclose(v.skill_capacity, capacity)
    assert_allclose(main.v.rd_capacity[:, -1], 4 / 3)


def test_effective_rd_capital_grows_with_the_root_of_varieties(main):
    physical = main.parameters.unit * main.p.rd_capital * main.v.last.rd_capital
    effective = main.path("rd_capital", column="value")
    assert_allclose(effective / physical, main.path("varieties", column="value") ** 0.5)


def test_the_shock_keeps_the_head_count_and_the_first_years_knowledge(main):
    def heads(column):
        return main.path("human_capital", "", column) / 1.3 + main.path("other_labour", "", column)

    assert_allclose(heads("value"), heads("baseline"))
    assert_allclose(main.path("human_capital"), 20)
    assert main.path("varieties")[0] == main.path("productivity", "machinery")[0] == 0


def test_knowledge_stands_still_once_growth_is_switched_off(main):
    for variable, item in (("varieties", ""), ("productivity", "consumer")):
        path = main.path(variable, item, "value")
        assert path[109] < path[110]
        assert_allclose(path[110:], path[110], rtol=1e-11)


def test_without_absorption_productivity_ignores_the_shock(run, more_skills):
    closed = run(more_skills, export_absorption=0, import_absorption=0)
    assert_allclose(closed.path("productivity", "export_manufacturing"), 0, atol=1e-9)
    assert_allclose(closed.path("gdp_source", "absorption"), 0, atol=1e-9)
    assert closed.change("varieties") > 1


def test_without_a_trend_consumption_per_head_follows_its_price(run, more_skills):
    v = run(more_skills, consumption_growth=0).v
    level = v.consumption / v.population * v.consumer_price**0.3
    assert_allclose(level, level[0], rtol=1e-10)


def test_a_longer_horizon_changes_nothing(run, main, more_skills):
    longer = run(more_skills, horizon=400)
    assert_allclose(
        longer.path("gdp", column="value")[:100], main.path("gdp", column="value")[:100], 1e-11
    )
    assert_allclose(longer.change("welfare"), main.change("welfare"), 1e-9)


def test_a_horizon_that_ends_with_growth_is_flagged(run, more_skills):
    assert "too short" in run(more_skills, horizon=111).said("warning")


def test_the_sources_add_up(mixed):
    for variable in ("gdp", "welfare"):
        sources = ("direct", "innovation", "absorption")
        parts = sum(mixed.path(f"{variable}_source", source) for source in sources)
        assert_allclose(parts, mixed.path(variable), atol=1e-11)


def test_an_rd_subsidy_has_no_direct_effect(run):
    subsidy = run(SUBSIDIES[0])
    assert_allclose(subsidy.path("gdp_source", "direct"), 0, atol=1e-9)
    assert subsidy.change("gdp_source", "innovation") > 0
    assert subsidy.change("patents") > subsidy.change("varieties") > 0


def test_export_subsidies_raise_their_own_exports(run):
    assert run(SUBSIDIES[1]).change("exports", "machinery") > 4
    varieties = run(SUBSIDIES[2])
    assert varieties.change("variety_output", "abroad") > 7
    assert varieties.change("patents") > 0


def test_welfare_is_the_gain_in_consumption_that_gives_the_same_utility(main):
    v = main.v
    weights = 1.04 ** -np.arange(200.0) * v.population * v.consumption_trend ** (1 / 0.3)
    weights[-1] /= 1 - 1 / 1.04

    def utility(consumption):
        return -weights @ (consumption / v.population) ** (1 - 1 / 0.3)

    before, after = (main.path("consumption", column=c) for c in ("baseline", "value"))
    assert_allclose(utility(before * (1 + main.change("welfare") / 100)), utility(after), 1e-9)


def test_only_an_announced_shock_is_anticipated(run, more_skills):
    late = more_skills | {"from_year": 2040}
    assert run(late).path("consumption")[0] > 1
    surprise = run(late | {"surprise": True})
    assert_allclose(surprise.path("consumption")[:15], 0, atol=1e-9)
    assert surprise.path("consumption")[15] > 1


def test_a_guess_from_another_calibration_leaves_the_answer_alone(run, main, more_skills):
    guess = run(more_skills, frontier_gap=0.25, patent_share=0.08).state
    guessed = run(more_skills, guess=guess)
    assert_allclose(guessed.results["value"], main.results["value"], rtol=1e-7, atol=1e-7)


def recast(table, sectors, weights):
    """The table with each new sector made of these `weights` of the old ones."""

    def uses(old):
        matrix = weights @ old.matrix
        count = len(table.sectors)
        return Uses.from_matrix(np.hstack([matrix[:, :count] @ weights.T, matrix[:, count:]]))

    lines = ("wages", "surplus", "production_taxes", "input_taxes", "tariffs")
    return InputOutput(
        sectors,
        uses(table.domestic),
        uses(table.imported),
        final_taxes=table.final_taxes,
        **{line: weights @ getattr(table, line) for line in lines},
    )


def assert_same_changes(one, other):
    for variable, item in (("gdp", ""), ("welfare", ""), ("varieties", ""), ("output", "energy")):
        assert_allclose(one.path(variable, item), other.path(variable, item), atol=1e-8)


def test_units_do_not_matter(run, main, table, more_skills):
    lines = ("wages", "surplus", "production_taxes", "input_taxes", "final_taxes", "tariffs")
    scaled = replace(
        table,
        domestic=Uses.from_matrix(1e6 * table.domestic.matrix),
        imported=Uses.from_matrix(1e6 * table.imported.matrix),
        **{line: 1e6 * getattr(table, line) for line in lines},
    )
    assert_same_changes(run(more_skills, economy=scaled), main)


def test_the_order_of_sectors_does_not_matter(run, main, table, more_skills):
    backwards = recast(table, table.sectors[::-1], np.eye(7)[::-1])
    assert_same_changes(run(more_skills, economy=backwards), main)


def test_a_sector_split_in_halves_changes_nothing(run, main, table, more_skills):
    at = table.sectors.index("machinery")
    weights = np.vstack([np.eye(7), np.eye(7)[at]])
    weights[[at, -1]] /= 2
    halves = recast(table, (*table.sectors, "more machinery"), weights)
    assert_same_changes(run(more_skills, economy=halves), main)
