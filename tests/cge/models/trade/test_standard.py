"""Standard GTAP: invariances, closures and the parts of the equivalent variation."""

from dataclasses import replace

import numpy as np
import pytest
from trade_worlds import (
    FREE_TRADE,
    GAPPY,
    MONOPOLISTIC,
    SMALL,
    assert_agree,
    estimates,
    run,
    taken,
    with_arrays,
)

from endogrowth.cge import running
from endogrowth.cge.engine import Solver
from endogrowth.cge.interface import Attempt
from endogrowth.cge.models.trade import MODEL, welfare
from endogrowth.cge.models.trade.system import benchmark, system
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.gtap.aggregation import aggregate
from endogrowth.data.gtap.database import AXES, FLOWS
from endogrowth.data.notes import Notes
from endogrowth.data.results import flatten
from equilibria import assert_exact_jacobian, calibrated, pick, solved

REAL = ["gdp", "utility", "output", "trade", "consumption", "investment", "terms_of_trade"]
FLEXIBLE = with_arrays(
    GAPPY,
    production_elasticity=0.4,
    intermediate_elasticity=0.7,
    investment_elasticity=0.3,
    government_elasticity=0.5,
    margin_elasticity=2.0,
)
STRUCTURES = [
    {},
    {"investment": "fixed_shares", "fixed_trade_balance": ["MIC2", "LIC4"]},
    {"monopolistic": ["AGR2", "MANUF3"], "split": "fitted"},
    {"monopolistic": ["AGR2", "MANUF3"], "fixed_cost": "knowledge", "fixed_trade_balance": "MIC2"},
]
EVERYTHING = [
    {"variable": each.name, "percent": 4 + at, each.selectors[1]: ["HIC1", "MIC3"][at % 2]}
    for at, each in enumerate(x for x in MODEL.instruments if x.selectors)
    if f"{each.name}_power" not in {x.name for x in MODEL.instruments}
]


def parts(results):
    return results[results["variable"] == "ev_part"].pivot(
        index="region", columns="item", values="value"
    )


@pytest.mark.parametrize("options", STRUCTURES)
def test_the_jacobian_is_exact(options):
    p = calibrated(MODEL, FLEXIBLE, options, estimates=estimates() if options else None)
    assert_exact_jacobian(Solver(system(p)), benchmark(p))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("options", STRUCTURES)
def test_the_parts_of_ev_add_up_when_every_instrument_moves(options):
    results = run(FLEXIBLE, options, *EVERYTHING, estimates=estimates() if options else None)
    found = parts(results).loc[list(GAPPY.regions)]
    gaps = (found.sum(axis=1) - pick(results, "ev", "value")) / found.abs().sum(axis=1)
    assert gaps.abs().max() < 1e-6
    assert found["preferences"].any() == ("fixed_trade_balance" in options)
    assert found["variety"].any() == found["scale"].any() == ("monopolistic" in options)


@pytest.mark.parametrize(
    ("shock", "part", "value"),
    [
        ({"variable": "productivity", "item": "MANUF"}, "technology", SMALL.costs[:, 1]),
        ({"variable": "trade_cost"}, "technology", -SMALL.duty_paid.sum((0, 2))),
        ({"variable": "transport_cost"}, "technology", -SMALL.freight.sum((0, 2, 3))),
        ({"variable": "endowment", "item": "Land"}, "endowments", SMALL.factor_income[:, 0, 0]),
        (
            {"variable": "factor_productivity", "item": "SkLab/SERV"},
            "technology",
            SMALL.factor_cost[:, 2, 2],
        ),
    ],
)
def test_a_small_shock_is_worth_the_flow_that_it_moves(shock, part, value):
    results = run(SMALL, {}, shock | {"percent": 1e-3})
    np.testing.assert_allclose(pick(results, "ev_part", "value", item=part), 1e-5 * value, 1e-4)


def test_a_large_shock_gives_the_same_answer_on_a_finer_path(monkeypatch):
    shock = {"variable": "tariff", "to": 1.5}
    usual = run(SMALL, {}, shock)
    monkeypatch.setattr(welfare, "ACCURACY", 1e-9)
    finer = run(SMALL, {}, shock)
    assert_agree(usual, finer, [*REAL, "price", "welfare"], 1e-4)
    np.testing.assert_allclose(parts(usual), parts(finer), rtol=1e-4)


def test_a_prohibitive_shock_stays_on_the_benchmarks_branch():
    options = {"monopolistic": ["MANUF3", "AGR2"], "fixed_cost": "knowledge"}
    results = run(GAPPY, options, {"variable": "tariff", "to": 3}, estimates=estimates())
    assert (pick(results, "imports", item="") < 0).all()


def test_no_shock_changes_nothing_and_zero_flows_stay_zero():
    assert run(GAPPY, {})["change_pct"].abs().max() < 1e-12
    results = run(GAPPY, {}, FREE_TRADE)
    assert (pick(results, "trade", "value") == 0).tolist() == (GAPPY.fob == 0).ravel().tolist()
    for variable in ("output", "price"):
        assert np.isnan(pick(results, variable, region="LIC4", item="AGR2"))
    assert np.isnan(pick(results, "imports", region="HIC1", item="SERV4"))


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_units_do_not_matter(unit):
    scaled = replace(SMALL, **{name: unit * getattr(SMALL, name) for name in FLOWS})
    results = (run(x, MONOPOLISTIC, FREE_TRADE, estimates=estimates()) for x in (SMALL, scaled))
    assert_agree(*results, [*REAL, "price", "welfare", "firms"])


def test_the_order_of_regions_does_not_matter():
    turned = taken(SMALL, ("region", "source", "destination"), [2, 0, 1])
    turned = replace(turned, regions=("LIC", "HIC", "MIC"))
    options = {"fixed_trade_balance": "LIC"}
    assert_agree(*(run(x, options, FREE_TRADE) for x in (SMALL, turned)), [*REAL, "price"])


def test_a_sector_in_halves_behaves_as_the_whole():
    halves = taken(taken(SMALL, ("sector",), [0, 1, 1, 2]), ("buyer",), [0, 1, 1, 2, 3, 4, 5])
    flows = {name: getattr(halves, name) for name in FLOWS}
    for name in FLOWS:
        for at in (at for at, axis in enumerate(AXES[name]) if axis in ("sector", "buyer")):
            flows[name].swapaxes(0, at)[1:3] /= 2
    sectors = ("AGR", "MANUF", "OTHER", "SERV")
    halves = replace(halves, sectors=sectors, activities=sectors, **flows)
    joined = aggregate(halves, dict(zip(sectors, "abbc", strict=True)), None, Notes())
    np.testing.assert_allclose(joined.domestic, SMALL.domestic)
    assert_agree(*(run(x, {}, FREE_TRADE) for x in (SMALL, halves)), [*REAL, "price", "welfare"])


def test_a_world_without_margins_solves():
    free = replace(SMALL, fob=SMALL.cif, freight=SMALL.freight[..., :0], margins=())
    free = replace(free, margin_sales=free.margin_sales[:, :0], margin_elasticity=np.ones(0))
    free = replace(free, saving=free.saving + free.trade_balance - SMALL.trade_balance)
    assert (pick(run(free, {}, FREE_TRADE), "imports", item="") > 0).all()


@pytest.mark.parametrize("over", ["world_income", "own_income"])
def test_a_fixed_balance_keeps_its_ratio_to_the_chosen_income(over):
    p = calibrated(MODEL, SMALL, {"fixed_trade_balance": "LIC", "trade_balance_over": over})
    v = Solver(system(p)).solve(benchmark(p), {"tariff": np.full((1, 1, 1), 1.1)}).v
    income = v.income[2] if over == "own_income" else np.average(v.income, weights=SMALL.income)
    exports = (SMALL.fob * v.fob_price * v.shipments)[2].sum()
    exports += (SMALL.transport_sales * v.price * v.transport_sales)[2].sum()
    imports = (SMALL.cif * v.cif_price * v.shipments)[:, 2].sum()
    assert (exports - imports) / income == pytest.approx(SMALL.trade_balance[2], rel=1e-8)


def test_fixed_shares_move_net_investment_alike():
    results = run(SMALL, {"investment": "fixed_shares"}, FREE_TRADE)
    before, after = (pick(results, "investment", x) for x in ("baseline", "value"))
    assert np.ptp((after - SMALL.depreciation) / (before - SMALL.depreciation)) < 1e-11


@pytest.mark.parametrize("rule", ["equal_returns", "fixed_shares"])
def test_more_capital_obeys_the_linear_form_of_each_investment_rule(rule):
    shock = {"variable": "endowment", "item": "Capital", "region": "MIC", "percent": 1e-3}
    p = calibrated(MODEL, SMALL, {"investment": rule})
    outcome = running.solve(MODEL, p, Policy((Shock(**shock),)), Attempt())
    endowment = 1 + 1e-5 * np.outer([0, 1, 0], p.capital)
    v = Solver(system(p)).at(benchmark(p) | dict(outcome.state) | {"endowment": endowment}).v
    opening, invested = np.array([0, 1e-5, 0]), v.investment - 1
    gross, worn, rents = p.investment, SMALL.depreciation, SMALL.factor_income[..., 3].sum(1)
    current = rents / (rents - worn) * (v.factor_return[:, 3] - v.investment_price)
    closing = opening + gross / (SMALL.capital_stock + gross - worn) * (invested - opening)
    alike = {
        "equal_returns": current - SMALL.return_flexibility * (closing - opening),
        "fixed_shares": (gross * invested - worn * opening) / (gross - worn),
    }
    assert np.ptp(alike.pop(rule)) < 1e-9
    assert np.ptp(*alike.values()) > 1e-6


@pytest.mark.parametrize("factor", ["SkLab", "Land"])
def test_a_more_productive_factor_is_more_of_it(factor):
    shock = {"item": factor, "region": "MIC2", "percent": 10}
    kinds = ("endowment", "factor_productivity")
    results = (run(FLEXIBLE, {}, shock | {"variable": x}) for x in kinds)
    assert_agree(*results, [*REAL, "welfare"], 1e-6)


def test_freight_may_become_free():
    free, nearly = (run(SMALL, {}, {"variable": "transport_cost", "to": x}) for x in (0, 1e-9))
    assert_agree(free, nearly, [*REAL, "welfare"], 1e-6)
    assert (parts(free)["technology"] > 0).all()


def test_a_mobile_factor_is_the_limit_of_a_sluggish_one():
    mobile, nearly = ({"factor_mobility": {"natres": x, "Capital": x}} for x in ("mobile", 1e5))
    assert_agree(*(run(SMALL, x, FREE_TRADE) for x in (mobile, nearly)), REAL, 1e-3)


def test_a_tax_on_a_factors_use_is_a_tax_on_its_income():
    shocks = [
        {"variable": f"{tax}_tax_power", "item": "SkLab/MANUF", "percent": 20}
        for tax in ("factor", "income")
    ]
    assert_agree(*(run(SMALL, {}, shock) for shock in shocks), ["output", "trade", "investment"])


def test_a_tariff_on_all_sources_is_a_sales_tax_on_all_imports():
    tariff = {"variable": "tariff_power", "item": "AGR", "destination": "MIC", "percent": 15}
    tax = {"variable": "import_sales_tax_power", "item": "AGR", "region": "MIC", "percent": 15}
    assert_agree(run(SMALL, {}, tariff), run(SMALL, {}, tax), [*REAL, "price", "welfare"], 1e-6)


def test_an_output_tax_is_a_tax_on_all_sales():
    tax = {"item": "MANUF", "percent": 10}
    at_home = tax | {"variable": "domestic_sales_tax_power", "region": "MIC"}
    abroad = tax | {"variable": "export_tax_power", "source": "MIC"}
    output = run(SMALL, {}, tax | {"variable": "output_tax_power", "region": "MIC"})
    assert_agree(output, run(SMALL, {}, at_home, abroad), [*REAL, "welfare"], 1e-6)
    assert pick(output, "output", region="MIC", item="MANUF") < 0


def test_a_rate_and_its_power_are_one_instrument():
    rate, power = {"variable": "tariff", "to": 0.2}, {"variable": "tariff_power", "to": 1.2}
    assert_agree(run(SMALL, {}, rate), run(SMALL, {}, power), [*REAL, "price"])


@pytest.mark.parametrize(
    ("variable", "item", "cells"),
    [
        ("domestic_sales_tax", "households", np.s_[5, :]),
        ("domestic_sales_tax", "agr", np.s_[:, 0]),
        ("domestic_sales_tax", "AGR/firms", np.s_[:3, 0]),
        ("import_sales_tax", "*/b", np.s_[1, :]),
        ("import_sales_tax", "SERV/investment", np.s_[3, 2]),
        ("factor_tax", "MANUF", np.s_[1, :]),
        ("income_tax", "Capital", np.s_[:, 3]),
        ("factor_productivity", "Land/a", np.s_[0, 0]),
    ],
)
def test_items_select_their_cells(variable, item, cells):
    levers = MODEL.levers(calibrated(MODEL, replace(SMALL, activities=("a", "b", "c"))))
    after = Policy((Shock(variable=variable, item=item, to=9),)).apply(levers)[variable]
    expected = np.zeros((6, 3) if "sales" in variable else (3, 5), bool)
    expected[cells] = True
    assert (np.isclose(after, 9) == expected.ravel()).all()


def test_a_guess_and_a_share_of_a_shock_do_what_they_say():
    p = calibrated(MODEL, SMALL)
    shock = Shock(variable="tariff_power", percent=10)
    whole = running.solve(MODEL, p, Policy((shock,)), Attempt())
    half = running.solve(MODEL, p, Policy((shock,), shares=(0.5,)), Attempt(guess=whole.state))
    direct = solved(MODEL, p, {"variable": "tariff_power", "percent": 5})
    np.testing.assert_allclose(flatten(half.scenario), direct["value"], rtol=1e-8, atol=1e-4)
