"""Exact invariants, and the two complementarities, on the bundled world."""

from dataclasses import replace

import numpy as np
import pytest

from endogrowth.cge.engine import Solver
from endogrowth.cge.interface import Attempt
from endogrowth.cge.models.recursive import MODEL
from endogrowth.cge.models.recursive.parameters import HIGH, RESEARCH
from endogrowth.cge.models.recursive.system import benchmark, system
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.data.results import flatten
from endogrowth.data.world.table import AXES
from endogrowth.errors import SolveError
from equilibria import assert_exact_jacobian

TARGET = {"variable": "rd_target", "to": 0.02}
NOMINAL = ["price", "consumer_price", "factor_price"]
BEFORE, AFTER = slice(2), slice(2, None)


def close(first, second, tolerance=1e-9):
    np.testing.assert_allclose(first, second, rtol=tolerance, atol=tolerance)


@pytest.fixture(scope="module")
def both(union):
    return union.run(TARGET, skills=True)


def test_the_base_year_is_the_table(union, both):
    world = union.economy
    close(both.by_region("gdp").iloc[0], world.gdp)
    close(both.by_region("output").iloc[0], world.output.sum(1))
    close(both.by_region("exports", "Industry").iloc[0], world.trade[..., 1].sum(1))
    close(both.by_region("rd_intensity").iloc[0], 100 * world.rd_intensity)
    spent = sum(both.by_region(name).iloc[0] for name in ("consumption", "rd_volume"))
    close(spent, world.consumption.sum(1))


@pytest.mark.parametrize("nesting", ["capital_skill", "labour"])
def test_without_a_shock_nothing_moves(union, nesting):
    results = union.run(nesting=nesting).results
    close(results["value"], results["baseline"])


def test_nothing_moves_before_the_policy_year(both):
    early = both.results[both.results["year"] < 2022]
    close(early["value"], early["baseline"])
    assert both.change("gdp")[2] < -0.1


def test_doubling_the_numeraire_doubles_prices_only(union, both):
    doubling = {"variable": "numeraire", "to": 2, "from_year": 2020}
    doubled = union.run(TARGET, doubling, skills=True).results
    factor = np.where(doubled["variable"].isin(NOMINAL), 2, 1)
    close(doubled["value"], factor * both.results["value"], 1e-8)


def test_equal_growth_everywhere_is_a_steady_path(alone):
    run = alone.run()
    years, results = np.arange(7), run.results
    close(results.loc[results["variable"] == "price", "value"], 1)
    for name in ("gdp", "consumption", "exports", "rd_volume", "rd_stock"):
        path = run.by_region(name)
        close((path / path.iloc[0]).T, np.tile((1.015 * 1.005) ** years, (7, 1)))
    close(run.value("real_wage"), 1.015**years)


def test_the_baseline_follows_the_satellite(union, both):
    skills = union.workforce
    low, high = (
        both.by_region("real_wage", name, "baseline")
        * both.by_region("employment", name, "baseline")
        for name in ("low_skill", "high_skill")
    )
    low, high = low.iloc[:, :6] * skills.heads_low[0], high.iloc[:, :6] * skills.heads_high[0]
    close(low / (low + high), skills.low_wage_share[:7])
    heads = (skills.heads_low + skills.heads_high).sum(1)[:7]
    close(both.baseline("labour_supply"), heads / heads[0])


def test_the_policy_year_is_the_satellites_first(union):
    run = union.run(skills=True, labour_supply_elasticity=0)
    supply = run.by_region("labour_supply", "low_skill", "change_pct").iloc[1:, :6]
    close(supply, 100 * (union.linkage.supply_low[:6] - 1))


def test_regions_close_the_same_share_of_their_gap(both):
    old, new = (both.by_region("rd_intensity", "", x).iloc[:, :6] for x in ("baseline", "value"))
    gdp = both.by_region("gdp", "", "baseline").iloc[:, :6]
    closed = ((new - old) / (4.5 - old)).to_numpy()
    close(closed, closed[:, :1].repeat(6, 1))
    mean = both.baseline("rd_intensity")
    steps = np.array([0, 0, 1, 2, 3, 3, 3]) / 3
    close((new * gdp).sum(axis=1) / gdp.sum(axis=1), mean + steps * (2 - mean))


def test_a_later_shock_gives_one_region_its_own_target(union):
    own = {"variable": "rd_target", "to": 0.05, "region": "North"}
    run = union.run(TARGET | {"region": "union"}, own)
    close(run.value("rd_intensity", region="North")[4:], 5)


def test_a_target_already_met_needs_no_subsidy(union):
    run = union.run({"variable": "rd_target", "to": 0.01, "region": "North"})
    close(run.results["value"], run.results["baseline"])
    assert "below the baseline of North" in run.said("warning")


def test_the_subsidy_that_a_target_needs_reaches_it(union):
    aimed = union.run(TARGET | {"region": "South"})
    rates = zip(range(2022, 2027), aimed.value("rd_subsidy", region="South")[2:], strict=True)
    shock = {"variable": "rd_subsidy", "region": "South"}
    paid = union.run(*(shock | {"to": rate / 100, "from_year": year} for year, rate in rates))
    close(paid.results["value"], aimed.results["value"], 1e-7)


def test_entry_binds_under_a_target_and_is_slack_in_a_slump(union, both):
    premium = both.by_region("rd_wage_premium").iloc[:, :6]
    supply = (1 + 0.2 * premium.pct_change().fillna(0)).cumprod()
    close(1 + both.by_region("rd_workers", "", "change_pct").iloc[:5, :6] / 100, supply[:5])
    assert (premium.iloc[AFTER] > 1).all(axis=None)
    slump = union.run({"variable": "productivity", "percent": -1})
    close(slump.by_region("rd_wage_premium"), 1)
    assert (slump.change("rd_workers")[AFTER] < 0).all()


def share_in_research(run):
    in_research = run.p.shares.researchers * run.by_region("rd_workers")
    return (in_research / run.by_region("employment", "high_skill")).to_numpy()[:, :6]


@pytest.fixture(scope="module")
def small(union, both):
    """A workforce whose pool is 1.6 times the base year's R&D workers."""
    return replace(union.workforce, rd_share=np.tile(1.6 * both.p.shares.researchers[:6], (41, 1)))


def test_the_pool_binds_only_where_it_runs_out(union, small):
    roomy = union.run(TARGET, rd_worker_constraint="pool")
    close(roomy.by_region("rd_wage_premium"), 1)
    run = union.but(workforce=small).run(TARGET, rd_worker_constraint="pool")
    room = small.rd_share[:7] - share_in_research(run)
    premium = run.by_region("rd_wage_premium").to_numpy()[:, :6]
    close(np.minimum(room, premium - 1), 0)
    assert 0 < (premium[-1] > 1.01).sum() < 6


def test_more_graduates_ease_a_pool_that_binds(union, small):
    more = replace(union.linkage.scaled(0), rd_share=np.full(small.rd_share.shape, 1.05))
    case = union.but(workforce=small, linkage=more)
    runs = [case.run(TARGET, skills=x, rd_worker_constraint="pool") for x in (False, True)]
    assert runs[1].value("rd_wage_premium")[-1] < runs[0].value("rd_wage_premium")[-1] - 0.005


def test_the_cap_stops_the_subsidy_short_of_the_target(union):
    free, capped = union.run(TARGET), union.run(TARGET, rd_wage_cap=1.5)
    premium = capped.by_region("rd_wage_premium")
    shortfall = free.by_region("rd_intensity") - capped.by_region("rd_intensity")
    close(np.minimum(1.5 - premium, shortfall).iloc[:, :6], 0)
    assert 0 < (shortfall.iloc[-1, :6] > 0.01).sum() < 6


def test_research_stops_but_never_turns_negative_when_a_subsidy_ends(union):
    run = union.run(TARGET | {"to": 0.03, "until_year": 2024}, rd_worker_constraint=False)
    volume, stock = (run.value(name, region="Islands") for name in ("rd_volume", "rd_stock"))
    assert volume[5] == 0
    close(stock[5], 0.89 * stock[4])
    assert "stops altogether in" in run.said("warning")


def test_spillovers_come_from_last_years_stocks(union):
    run = union.run(TARGET, domestic_spillover=0.1, foreign_spillover=0.03)
    gain = np.log1p(run.by_region("rd_stock", "", "change_pct").to_numpy() / 100)
    imports = union.economy.trade.sum(-1)
    expected = 0.1 * gain + 0.03 * gain @ (imports / imports.sum(0))
    close(np.log(run.by_region("tfp")).iloc[1:], expected[:-1])


def test_labour_follows_its_supply_and_wage_curves(both):
    def ratio(name):
        return 1 + both.change(name, "low_skill", "RoW") / 100

    wage, norm = ratio("real_wage"), [1.0]
    for gain in wage[:-1]:
        norm.append(norm[-1] ** 0.75 * gain**0.25)
    close(ratio("labour_supply"), wage**0.3)
    close(both.value("unemployment", "low_skill", "RoW"), 8 * (wage / norm) ** -10)


@pytest.mark.parametrize("nesting", ["capital_skill", "labour"])
def test_factor_demands_are_the_slopes_of_costs(union, nesting):
    p = union.calibrate(nesting=nesting, last_year=2022)
    solver, prices = Solver(system(p)), np.tile([1.3, 0.8, 1.1], (7, 1))
    state = benchmark(p) | {"low_skill_bias": np.full(7, 0.7), "factor_price": prices}

    def cost(step):
        return solver.at(state | {"factor_price": prices + step}).v.factor_cost

    slopes = np.stack([(cost(step) - cost(-step)) / 2e-6 for step in 1e-6 * np.eye(3)], -1)
    close(p.shares.factors * solver.at(state).v.factor_intensity, slopes, 1e-7)
    close(p.shares.factors[:, RESEARCH, HIGH], 0.6)


@pytest.mark.parametrize("nesting", ["capital_skill", "labour"])
def test_the_jacobian_is_exact(alone, nesting):
    options = {"nesting": nesting, "rd_wage_cap": 1.01, "last_year": 1}
    p = alone.but(economy=stylised_gtap(), options=options).calibrate()
    assert_exact_jacobian(Solver(system(p)), benchmark(p) | {"rd_target": np.full(3, 0.03)})


def rearranged(world, regions, sectors, weights=1.0, unit=1.0):
    """The world with its labels picked anew, and each sector's flows times its weight."""
    weights = np.broadcast_to(weights, len(sectors))
    picks = dict.fromkeys(("region", "source", "destination"), regions)
    picks |= dict.fromkeys(("sector", "buyer", "industry"), sectors)
    arrays = {}
    for name, axes in AXES.items():
        values = getattr(world, name)
        for at, axis in enumerate(axes):
            values = values.take(picks[axis], at) if axis in picks else values
            if axis in ("sector", "buyer"):
                values = (values.swapaxes(at, -1) * weights).swapaxes(at, -1)
        arrays[name] = values * (1 if name in ("rd_intensity", "recipes") else unit)
    names = tuple(world.sectors[at] + "'" * sectors[:n].count(at) for n, at in enumerate(sectors))
    labels = dict.fromkeys(("sectors", "industries", "industry_sectors"), names)
    return replace(world, regions=tuple(world.regions[at] for at in regions), **labels, **arrays)


@pytest.mark.parametrize(
    "arrangement",
    [
        {"regions": [6, 2, 0, 5, 1, 4, 3], "sectors": [3, 0, 4, 2, 1]},
        {"regions": range(7), "sectors": [0, 1, 2, 3, 4], "unit": 1e-6},
        {"regions": range(7), "sectors": [0, 1, 1, 2, 3, 4], "weights": [1, 0.5, 0.5, 1, 1, 1]},
    ],
    ids=["order", "units", "halves"],
)
def test_results_do_not_depend_on_the_tables_arrangement(union, both, arrangement):
    run = union.but(economy=rearranged(union.economy, **arrangement)).run(TARGET, skills=True)
    for name in ("gdp", "welfare", "real_wage", "rd_volume", "rd_wage_premium", "exports"):
        for region in ("Union", "South", "RoW"):
            close(run.change(name, region=region), both.change(name, region=region), 1e-8)


def test_no_share_of_a_policy_is_the_baseline_and_a_guess_changes_nothing(union, both):
    policy = Policy((Shock(**TARGET),), union.linkage)
    none = MODEL.solve(
        both.p, Policy(policy.shocks, union.linkage.scaled(0), "", (0.0,)), Attempt()
    )
    close(flatten(none.scenario), flatten(none.baseline))
    half = MODEL.solve(both.p, replace(policy, shares=(0.5,)), Attempt())
    guessed = MODEL.solve(both.p, policy, Attempt(guess=half.state))
    close(flatten(guessed.scenario), both.results["value"], 1e-8)


def test_schooling_costs_stand_beside_the_gain(union, both):
    cost = both.by_region("schooling_cost")
    close(cost.iloc[BEFORE], 0)
    close(cost.iloc[-1], [*100 * union.linkage.schooling_cost, 0])
    close(both.change("gdp_after_schooling"), both.change("gdp") - both.value("schooling_cost"))
    unknown = replace(union.linkage, schooling_cost=np.full(6, np.nan))
    run = union.but(linkage=unknown).run(skills=True)
    assert "schooling_cost" not in set(run.results["variable"])
    assert "cost of schooling is not set against" in run.said("warning")


def test_a_year_that_fails_is_named(union):
    with pytest.raises(SolveError, match="Year 2024 did not solve"):
        union.run({"variable": "rd_subsidy", "to": 0.99, "region": "RoW", "from_year": 2024})
