"""Knowledge capital and monopolistic competition: the exact invariants, and the calibration."""

from dataclasses import replace

import numpy as np
import pytest
from trade_worlds import FREE_TRADE, MONOPOLISTIC, SMALL, assert_agree, estimates, run, with_arrays

from endogrowth.cge.engine import Solver
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.trade import MODEL
from endogrowth.cge.models.trade.system import benchmark, system
from endogrowth.data.arrays import shares
from endogrowth.data.gtap import Gtap
from endogrowth.data.gtap.database import AXES, FACTOR_VALUES, TRADE_VALUES
from equilibria import calibrated, pick, solved

QUANTITIES = ["output", "trade", "consumption", "investment"]
REAL = [*QUANTITIES, "gdp", "utility", "welfare"]


def krugman_world(elasticity, import_share):
    """Two like regions with one good and one factor, where households spend all income."""
    sizes = {"sector": 1, "factor": 1, "buyer": 4, "margin": 0}
    arrays = {name: np.zeros([sizes.get(x, 2) for x in axes]) for name, axes in AXES.items()}
    for name in ("domestic", "domestic_paid"):
        arrays[name][:, -1] = 1 - import_share
    for name in ("imported", "imported_paid"):
        arrays[name][:, -1] = import_share
    arrays |= dict.fromkeys(TRADE_VALUES, import_share * (1 - np.eye(2))[..., None])
    labels = {"sectors": ("good",), "activities": ("good",), "margins": ()}
    labels |= {"regions": ("A", "B"), "factors": ("labour",), "mobile_factors": ("labour",)}
    return with_arrays(
        Gtap(layout="v7", equal_returns=False, **labels, **arrays),
        **dict.fromkeys((*FACTOR_VALUES, "cde_expansion", "utility_scale"), 1),
        **dict.fromkeys(("armington_elasticity", "source_elasticity"), elasticity),
    )


def krugman(shock):
    return run(krugman_world(5, 0.3), {"monopolistic": "good", "variety_elasticity": 5}, shock)


def test_without_fixed_costs_monopolistic_competition_is_perfect():
    options = MONOPOLISTIC | {"variety_elasticity": 1e13}
    results = (run(SMALL, x, FREE_TRADE, estimates=estimates()) for x in ({}, options))
    assert_agree(*results, [*REAL, "price", "factor_price"])


@pytest.mark.parametrize("fixed_cost", ["value_added", "knowledge"])
def test_the_numeraire_scales_prices_and_leaves_firms_alone(fixed_cost):
    options = MONOPOLISTIC | {"fixed_cost": fixed_cost, "fixed_trade_balance": "LIC"}
    results = run(SMALL, options, {"variable": "numeraire", "percent": 30}, estimates=estimates())
    for name in ("price", "factor_price", "income", "average_total_cost", "gdp_price"):
        np.testing.assert_allclose(pick(results, name), 30, atol=1e-8)
    for name in (*REAL, "firms", "firm_size"):
        assert np.nanmax(np.abs(pick(results, name))) < 1e-8


def test_knowledge_that_is_just_more_capital_gives_standard_gtap():
    world = with_arrays(SMALL, value_added_elasticity=1.2)
    closure, one_ces = {"investment": "fixed_shares"}, estimates(elasticities=[1.2] * 3)
    split = run(world, closure | {"knowledge_mobility": "mobile"}, FREE_TRADE, estimates=one_ces)
    assert_agree(run(world, closure, FREE_TRADE), split, [*REAL, "price", "factor_price"])


def test_fixed_knowledge_as_the_fixed_cost_acts_as_an_output_tax():
    options = MONOPOLISTIC | {"fixed_cost": "knowledge", "knowledge_mobility": 0}
    results = run(SMALL, options, FREE_TRADE, estimates=estimates())
    np.testing.assert_allclose(pick(results, "firms"), 0, atol=1e-9)
    p = calibrated(MODEL, SMALL, options, estimates=estimates())
    taxed = {x: getattr(p.data, x) * ~p.competition.fixed_factors for x in FACTOR_VALUES}
    nothing = np.zeros_like(p.costs)
    perfect = replace(p.competition, fixed_costs=nothing, love_of_variety=nothing)
    perfect = replace(perfect, fixed_factors=np.zeros_like(perfect.fixed_factors))
    p = replace(p, data=replace(p.data, **taxed), competition=perfect)
    assert_agree(results, solved(MODEL, p, FREE_TRADE), QUANTITIES)


def test_in_krugmans_world_size_brings_variety_alone():
    results = krugman({"variable": "endowment", "percent": 20})
    np.testing.assert_allclose(pick(results, "firms", "value"), 1.2)
    np.testing.assert_allclose(pick(results, "firm_size", "value"), 1)
    np.testing.assert_allclose(pick(results, "utility", "value"), 1.2**1.25)
    variety = pick(results, "ev_part", "value", item="variety")
    np.testing.assert_allclose(variety, (1.2**1.25 - 1) / 5, rtol=1e-7)


def test_in_krugmans_world_a_mutual_tariff_has_a_closed_form():
    results = krugman({"variable": "tariff_power", "to": 1.25})
    for name in ("firms", "firm_size"):
        np.testing.assert_allclose(pick(results, name, "value"), 1)
    utility = (0.7 + 0.3 * 1.25**-4) ** 1.25 / (0.7 + 0.3 * 1.25**-5)
    np.testing.assert_allclose(pick(results, "utility", "value"), utility, rtol=1e-10)


def test_importers_gain_from_the_sources_varieties():
    results = krugman({"variable": "endowment", "region": "A", "percent": 10})
    assert pick(results, "firms", region="B") == pytest.approx(0, abs=1e-9)
    assert pick(results, "ev_part", "value", region="B", item="variety") > 0
    assert np.diff(pick(results, "factor_price")) < 0  # the home market effect


@pytest.mark.parametrize("split", ["capital", "fitted"])
def test_a_split_keeps_value_added_and_tax_rates(split):
    data = calibrated(MODEL, SMALL, {"split": split}, estimates=estimates()).data
    np.testing.assert_allclose(data.costs, SMALL.costs)
    cost, like = data.factor_cost, [1, 2, 3, 3]
    rates = SMALL.factor_cost[..., like] / SMALL.factor_income[..., like]
    np.testing.assert_allclose(
        cost[..., [1, 2, 3, 5]] / data.factor_income[..., [1, 2, 3, 5]], rates
    )
    np.testing.assert_allclose(cost[..., 5] / cost[..., 3], 0.2 / 0.45)
    labour = cost[..., 1:3].sum(-1)
    expected = SMALL.factor_cost[..., 1:3].sum(-1) if split == "capital" else cost[..., 5] * 1.75
    np.testing.assert_allclose(labour, expected)


def test_factor_demands_have_the_estimated_allen_elasticities():
    p = calibrated(MODEL, SMALL, estimates=estimates())
    solver, step = Solver(system(p)), 1e-6
    dearer = np.where(np.equal(p.data.factors, "knowledge"), 1 + step, 1.0)
    v = solver.at(benchmark(p) | {"factor_tax": dearer[None, None]}).v
    services = np.log(v.factor_use[:, 2] / v.value_added[:, 2, None]) / step
    allen = services / shares(p.data.factor_cost)[:, 2, -1:]
    np.testing.assert_allclose(allen[:, 1:4], [[1.63, 1.63, 0.19]] * 3, atol=1e-4)


def test_fixed_costs_markup_and_variety_are_one_parameter():
    ledger = Ledger()
    options = MONOPOLISTIC | {"variety_elasticity": {"SERV": 8}}
    p = calibrated(MODEL, SMALL, options, ledger, estimates=estimates())
    listed = ledger.parameters_table().set_index(["parameter", "item"])["value"].sort_index()
    np.testing.assert_allclose(listed["markup", "SERV"], 8 / 7)
    np.testing.assert_allclose(listed["love_of_variety", "SERV"], 1 / 7)
    from_data = SMALL.costs[:, 1] / p.data.factor_cost[:, 1, -1]
    np.testing.assert_allclose(listed["variety_elasticity", "MANUF"], from_data)


def test_without_love_of_variety_only_scale_is_left():
    results = run(SMALL, MONOPOLISTIC | {"love_of_variety": 0}, FREE_TRADE, estimates=estimates())
    assert not pick(results, "ev_part", "value", item="variety").any()
    assert (pick(results, "ev_part", "value", item="scale") > 0).all()
