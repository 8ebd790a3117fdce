"""Invariances, timing, welfare and growth accounts on the bundled economy."""

from dataclasses import replace

import numpy as np
import pytest

from endogrowth.cge.blocks.foresight import guess_for
from endogrowth.cge.engine import Horizon, Solver, constant_path
from endogrowth.cge.interface import Attempt
from endogrowth.cge.models.exporting import MODEL
from endogrowth.cge.models.exporting.measures import SOURCES
from endogrowth.cge.models.exporting.system import benchmark, system
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.country import Uses
from endogrowth.data.results import flatten
from equilibria import assert_exact_jacobian

TARIFF = {"variable": "tariff", "to": 0.2}
ON_PATH = {"first_year": 2025, "initial": {}}
GROWTH = 1.0275**2
TOTALS = ("gdp", "consumption", "investment", "exports", "welfare", "long_run_growth")


@pytest.fixture(scope="module")
def protected(run):
    return run(TARIFF)


def regrouped(table, weights, sectors):
    """The table whose sectors (rows of `weights`) are these parts of the old ones."""

    def uses(old):
        inputs = weights @ old.intermediate @ weights.T
        return Uses.from_matrix(np.column_stack([inputs, weights @ old.matrix[:, -5:]]))

    vectors = ("wages", "surplus", "production_taxes", "input_taxes", "tariffs")
    parts = {name: weights @ getattr(table, name) for name in vectors}
    return replace(
        table,
        sectors=sectors,
        domestic=uses(table.domestic),
        imported=uses(table.imported),
        **parts,
    )


def assert_same_totals(one, other):
    for variable in TOTALS:
        np.testing.assert_allclose(one.after(variable), other.after(variable), rtol=1e-9)


@pytest.mark.parametrize("options", [{}, {"spillovers_per": "own_worker", "value_added": 0.6}])
def test_exact_jacobian(run, options):
    p = run(horizon=5, minimum_consumption=0.1, **options).parameters.structure
    years = (0, 1, 2)
    solver = Solver(system(p), Horizon(years))
    assert_exact_jacobian(solver, constant_path(benchmark(p), years), spread=0.01)


def test_the_benchmark_grows_for_ever(run):
    steady = run(**ON_PATH)
    gdp = steady.parameters.unit * steady.parameters.structure.base.gdp
    np.testing.assert_allclose(steady.after("gdp"), gdp * GROWTH ** np.arange(40), rtol=1e-12)
    np.testing.assert_allclose(steady.after("factor_price", "labour"), 1.0275 ** np.arange(40))
    assert steady.after("welfare") == steady.before("welfare")
    assert not steady.said("warning")


def test_reported_levels_obey_the_laws_of_motion(protected):
    after, p = protected.after, protected.parameters.structure
    for sector in p.base.sectors:
        level, progress = after("productivity", sector), after("technical_progress", sector)
        np.testing.assert_allclose(level[1:], (level * (1 + progress / 100))[:-1], rtol=1e-11)
    stock, built = after("capital", "imported capital"), after("investment", "imported capital")
    new = stock[1:] - 0.965 * stock[:-1]
    np.testing.assert_allclose(built[:-1], new + p.adjustment_cost * new**2 / stock[:-1], rtol=1e-9)
    surplus = after("exports") - after("imports")
    debt = surplus * after("foreign_debt") / after("trade_balance")
    owed = debt * (1 + after("interest_rate") / 100) - surplus
    np.testing.assert_allclose(debt[1:], owed[:-1], rtol=1e-8)


def test_halving_the_start_halves_every_quantity(run, protected):
    half = run(TARIFF, initial={"capital": 0.06, "debt": 0.1, "productivity": 0.5})
    for variable in ("gdp", "consumption", "capital", "imports", "output", "welfare"):
        np.testing.assert_allclose(2 * half.after(variable), protected.after(variable), rtol=1e-11)
    for labels in (["interest_rate"], ["price", "nontradables"]):
        np.testing.assert_allclose(half.after(*labels), protected.after(*labels), rtol=1e-11)


def test_units_do_not_matter(run, table, protected):
    def scaled(uses):
        return Uses.from_matrix(1e6 * uses.matrix)

    larger = replace(
        regrouped(table, 1e6 * np.eye(4), table.sectors),
        domestic=scaled(table.domestic),
        imported=scaled(table.imported),
    )
    np.testing.assert_allclose(
        run(TARIFF, economy=larger).after("gdp"), 1e6 * protected.after("gdp")
    )


def test_order_of_sectors_does_not_matter(run, table):
    options = {"leading": ["exportables", "importables"], "horizon": 20}
    backwards = regrouped(table, np.eye(4)[::-1], table.sectors[::-1])
    assert_same_totals(run(TARIFF, economy=backwards, **options), run(TARIFF, **options))


def test_sectors_split_in_halves_change_nothing(run, table):
    def halves(name):
        return [f"{name} a", f"{name} b"]

    options = {"imported_capital": 0.3, "horizon": 20}
    sectors = tuple(half for name in table.sectors for half in halves(name))
    split = regrouped(table, np.eye(4).repeat(2, axis=0) / 2, sectors)
    roles = {"leading": "exportables", "land": "agriculture", "nontradable": "nontradables"}
    roles = {key: halves(name) for key, name in roles.items()}
    assert_same_totals(run(TARIFF, economy=split, **roles, **options), run(TARIFF, **options))


def test_an_announced_tariff_brings_investment_forward_and_a_surprise_does_not(run):
    shock = {"variable": "tariff", "to": 0.3, "from_year": 2010}
    announced, surprise = run(shock), run(shock | {"surprise": True})
    imported = announced.after("investment", "imported capital")
    assert imported[14] > 1.5 * announced.before("investment", "imported capital")[14]
    assert imported[15] == pytest.approx(0, abs=1e-6)
    assert "Nobody invests in imported capital in 2010" in announced.said("finding")
    np.testing.assert_allclose(surprise.after("gdp")[:15], surprise.before("gdp")[:15], rtol=1e-12)
    assert surprise.after("gdp")[16] < surprise.before("gdp")[16]


@pytest.mark.parametrize(("endogenous", "low", "high"), [(True, -1, -0.01), (False, -1e-3, 1e-3)])
def test_a_temporary_tariff_scars_only_if_productivity_is_learnt(run, endogenous, low, high):
    found = run(TARIFF | {"until_year": 2004}, horizon=120, endogenous_productivity=endogenous)
    assert found.after("long_run_growth") == pytest.approx(found.before("long_run_growth"))
    assert low < found.after("gdp")[-1] / found.before("gdp")[-1] - 1 < high


def test_the_path_ends_on_the_balanced_path(run):
    found = run({"variable": "learning", "percent": 10}, horizon=400, interest_elasticity=1)
    assert found.after("long_run_growth") > found.before("long_run_growth") + 0.1
    assert found.after("gdp_growth")[-1] == pytest.approx(found.after("long_run_growth"), abs=1e-3)


@pytest.mark.parametrize("smoothing", [1.0, 1.51])
def test_welfare_is_the_constant_gain_of_equal_utility(run, smoothing):
    found = run(TARIFF, horizon=30, smoothing=smoothing)
    p = found.parameters.structure
    outcome = MODEL.solve(found.parameters, Policy((Shock(**TARIFF),)), Attempt())

    def lifetime_utility(state, growth, scale=1.0):
        trend = np.append(state["last.trend"], state["trend"][:-1]) * GROWTH ** np.arange(30)
        path = scale * trend * state["utility"]
        path = np.append(path, path[-1] * (1 + growth / 100) ** np.arange(1, 900))
        yearly = np.log(path) if smoothing == 1 else path ** (1 - smoothing)
        return yearly @ (1 + p.options.time_preference) ** -np.arange(path.size)

    gain = found.after("welfare") / found.before("welfare")
    equivalent = lifetime_utility(found.parameters.path, found.before("long_run_growth"), gain)
    assert gain < 0.99
    state = guess_for("path", Attempt(guess=outcome.state))
    assert lifetime_utility(state, found.after("long_run_growth")) == pytest.approx(
        equivalent, rel=1e-9
    )


def test_growth_accounts_add_up_and_credit_productivity_with_its_capital(run, protected):
    sources = sum(protected.after("growth_source", source) for source in SOURCES)
    np.testing.assert_allclose(sources, protected.after("gdp_growth"), rtol=1e-12)
    assert np.abs(protected.after("growth_source", "reallocation")).max() < 0.3
    steady = run(**ON_PATH, land=[], labour_growth=0.01, horizon=5)
    part = {
        name: steady.after("growth_source", name) / steady.after("gdp_growth") for name in SOURCES
    }
    expected = np.log(1.0275) / np.log(1.0275 * 1.01)
    assert part["productivity"] + part["induced capital"] == pytest.approx(expected)
    assert part["reallocation"] == pytest.approx(0, abs=1e-12)


def test_a_minimum_of_food_makes_farming_shrink(run, protected):
    found = run(minimum_consumption={"agriculture": 0.6})
    shares = [each.before("employment_share", "agriculture") for each in (found, protected)]
    assert shares[0][30] / shares[0][0] < 0.7 < shares[1][30] / shares[1][0]


def test_a_guess_never_changes_the_answer(protected):
    policy, parameters = Policy((Shock(**TARIFF),), shares=(0.9,)), protected.parameters
    near = MODEL.solve(parameters, replace(policy, shares=()), Attempt())
    cold, warm = (MODEL.solve(parameters, policy, Attempt(guess=x)) for x in (None, near.state))
    np.testing.assert_allclose(flatten(warm.scenario), flatten(cold.scenario), rtol=1e-8, atol=1e-8)


def test_every_instrument_moves_gdp_the_expected_way(run):
    signs = {"productivity": 1, "learning": 1, "labour_supply": 1, "export_price": 1}
    signs |= dict.fromkeys(("tariff", "tariff_power", "activity_tax", "import_price"), -1)
    signs["base_interest"] = -1
    assert set(signs) == {each.name for each in MODEL.instruments}
    for variable, sign in signs.items():
        found = run({"variable": variable, "add": 0.002}, horizon=15, **ON_PATH)
        assert np.sign(found.after("gdp")[5] - found.before("gdp")[5]) == sign, variable


def test_charts_name_what_is_reported(run):
    found = run(links={"observed_gdp": {1995: 1.0, 2025: 8.0}})
    reported = set(zip(found.results["variable"], found.results["item"], strict=True))
    for chart in MODEL.present(found.parameters).charts:
        names = [*chart.variables, *filter(None, [chart.overlay])]
        assert {(name, item) for name in names for item in chart.items or [""]} <= reported
