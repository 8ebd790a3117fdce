from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from endogrowth.cge.engine import Solver, joined, year_by_year
from endogrowth.cge.interface import Attempt
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.links import Estimates, Linkage, Workforce
from endogrowth.cge.models.national import MODEL
from endogrowth.cge.models.national.system import benchmark, system
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.accounts.ledger import Ledger as Accounts
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError, SolveError
from endogrowth.study import load_study
from equilibria import assert_exact_jacobian, calibrated, pick, solved

ALLEN = (1.63, 0.19, 0.61)
ESTIMATES = Estimates({("", ""): np.array([0.2, 0.35, 0.45, *ALLEN])})
CLOSURES = [
    {},
    {"closure": "investment"},
    {"exchange_rate": "fixed"},
    {"balancing_tax": "direct_tax", "closure": "investment"},
    {"balancing_tax": "sales_tax", "income_elasticities": {"crops": 0.4, "services": 1.3}},
    {"sector_specific": ["capital", "land"], "fixed_real_wage": "unskilled"},
]
SHOCKS = [
    {"variable": "tariff", "to": 0},
    {"variable": "sales_tax", "item": "goods", "add": 0.05},
    {"variable": "activity_tax", "item": "mill", "add": 0.03},
    {"variable": "direct_tax", "percent": 10},
    {"variable": "import_price", "item": "oil", "percent": 30},
    {"variable": "export_price", "item": "crops", "percent": -10},
    {"variable": "productivity", "item": "shop", "percent": 5},
    {"variable": "endowment", "item": "skilled", "percent": 8},
    {"variable": "remittances", "percent": -50},
    {"variable": "government", "percent": 10},
]


def workforce(low_share=0.45, mode="paper", high=("skilled",)):
    growing = 1.01 ** np.arange(41)[:, None]
    shares = np.full((41, 1), low_share)
    return Workforce(("here",), 2 * growing, 3 * growing, shares, shares, growing, mode, "", high)


def linkage(**ratios):
    names = ("supply_low", "supply_high", "efficiency_low", "efficiency_high", "rd_share")
    later = np.arange(41)[:, None] > 0
    paths = {name: np.where(later, ratios.get(name, 1.0), 1.0) for name in names}
    return Linkage(**paths, schooling_cost=np.zeros(1))


def assert_same_changes(first, second):
    keys = ["variable", "item", "year"]
    both = first.merge(second, on=keys).query("variable != 'balancing_tax'")
    assert len(both) > 40
    np.testing.assert_allclose(both["change_pct_x"], both["change_pct_y"], atol=1e-7)


def rebuilt(sam, v, p):
    """The model's flows at `v`, booked as a SAM."""
    flows = pd.DataFrame(0.0, sam.accounts, sam.accounts)
    activities, goods, factors, people = (
        p.activities,
        p.commodities,
        p.factors.names,
        p.institutions,
    )
    homes, final = p.households, ("government", "investment", "stocks")
    for name, payers, receivers in [
        ("input_costs", activities, goods),
        ("factor_costs", activities, factors),
        ("input_taxes", activities, "sales_tax"),
        ("payroll_taxes", activities, "factor_tax"),
        ("activity_taxes", activities, "activity_tax"),
        ("import_bill", goods, "world"),
        ("tariff_revenue", goods, "tariff"),
        ("margin_costs", goods, p.margins),
        ("sales_taxes", goods, "sales_tax"),
        ("export_taxes", goods, "export_tax"),
        ("export_earnings", "world", goods),
        ("re_export_earnings", "world", goods),
        ("margin_purchases", p.margins, goods),
        ("factor_income_from_abroad", "world", factors),
        ("factor_taxes", factors, "factor_tax"),
        ("factor_income_abroad", factors, "world"),
        ("private_factor_income", factors, people),
        ("public_factor_income", factors, "government"),
        ("retained_factor_income", factors, "investment"),
        ("benefits", "government", people),
        ("transfers_from_abroad", "world", people),
        ("direct_taxes", people, "direct_tax"),
        ("private_saving", people, "investment"),
        ("private_transfers", people, people),
        ("transfers_to_government", people, "government"),
        ("transfers_abroad", people, "world"),
        ("basket", homes, goods + activities),
        ("consumption_taxes", homes, "sales_tax"),
        ("government_purchases", "government", goods),
        ("investment_purchases", "investment", goods),
        ("stock_purchases", "stocks", goods),
        ("final_taxes", final, "sales_tax"),
        ("aid", "world", "government"),
        ("government_saving", "government", "investment"),
        ("capital_inflow", "world", "investment"),
    ]:
        payers, receivers = np.atleast_1d(payers), np.atleast_1d(receivers)
        flows.loc[receivers, payers] += np.reshape(getattr(v, name), (len(payers), -1)).T
    flows.loc[list(activities), list(goods)] = v.sales
    for tax in [name for name in sam.accounts if name.endswith("_tax") or name == "tariff"]:
        flows.loc["government", tax] = flows.loc[tax].sum()
    flows.loc["stocks", "investment"] = flows["stocks"].sum()
    return p.unit * flows


def test_calibrated_model_rebuilds_every_cell(sam):
    p = calibrated(MODEL, sam)
    expected = pd.DataFrame(sam.flows, sam.accounts, sam.accounts, copy=True)
    expected.loc["government", "world"] -= 1  # the model nets the government's payment abroad
    expected.loc["world", "government"] -= 1
    flows = rebuilt(sam, Solver(system(p)).at(benchmark(p)).v, p)
    np.testing.assert_allclose(flows, expected, atol=1e-11)


@pytest.mark.parametrize("options", CLOSURES, ids=str)
def test_every_account_balances_after_shocks(sam, options):
    p = calibrated(MODEL, sam, options)
    outcome = MODEL.solve(p, Policy(tuple(Shock(**shock) for shock in SHOCKS)), Attempt())
    flows = rebuilt(sam, Solver(system(p)).at(outcome.state).v, p)
    np.testing.assert_allclose(flows.sum(axis=0), flows.sum(axis=1), atol=1e-8)
    assert np.abs(flows.to_numpy() - sam.flows).max() > 3


@pytest.mark.parametrize("options", CLOSURES, ids=str)
def test_walras_law_holds_after_each_shock(sam, options):
    p = calibrated(MODEL, sam, options, estimates=ESTIMATES)
    deficit = [] if "exchange_rate" in options else [{"variable": "foreign_saving", "add": 3}]
    for shock in SHOCKS + deficit:
        assert np.abs(pick(solved(MODEL, p, shock), "consumption")).max() > 1e-3


@pytest.mark.parametrize("options", CLOSURES, ids=str)
def test_numeraire_moves_prices_alone(sam, options):
    p = calibrated(MODEL, sam, options, estimates=ESTIMATES)
    results = solved(MODEL, p, {"variable": "numeraire", "percent": 100})
    results = results.dropna(subset="change_pct")
    nominal = results["variable"].str.contains("price|income|exchange|revenue")
    np.testing.assert_allclose(results["change_pct"], 100 * nominal, atol=1e-7)


@pytest.mark.parametrize("options", CLOSURES, ids=str)
def test_jacobian_equals_differences(sam, options):
    p = calibrated(MODEL, sam, options, estimates=ESTIMATES)
    assert_exact_jacobian(Solver(system(p)), benchmark(p))


def test_closures_hold_what_they_say(sam):
    def after(variable, **options):
        return pick(solved(MODEL, calibrated(MODEL, sam, options), *SHOCKS), variable)

    assert after("investment", closure="investment") == pytest.approx(0, abs=1e-9)
    assert after("exchange_rate", exchange_rate="fixed") == pytest.approx(0, abs=1e-9)
    assert after("factor_price", fixed_real_wage="unskilled")[0] == pytest.approx(0, abs=1e-9)
    assert abs(after("investment")[0]) > 1


def test_technology_has_the_estimated_allen_elasticities(sam):
    p = calibrated(MODEL, sam, estimates=ESTIMATES)
    solver, mill = Solver(system(p)), p.activities.index("mill")

    def demands(group, step):
        prices = 1 + step * p.factors.groups[group]
        state = benchmark(p) | {"mobile_price": prices, "specific_price": prices}
        return np.log(solver.at(state).v.factor_demand[mill])

    cost_shares = p.factors.groups @ p.factor_shares[mill]
    member = p.factors.groups.argmax(1)
    for (i, j), expected in zip([(0, 1), (0, 2), (1, 2)], ALLEN, strict=True):
        response = (demands(j, 1e-5) - demands(j, -1e-5))[member[i]] / 2e-5
        assert response / cost_shares[j] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_results_do_not_depend_on_the_unit_or_the_order(sam, unit):
    order = np.random.default_rng(0).permutation(len(sam.accounts))
    other = replace(
        sam,
        accounts=tuple(sam.accounts[at] for at in order),
        kinds=tuple(sam.kinds[at] for at in order),
        flows=unit * sam.block(order, order),
    )
    assert_same_changes(*(solved(MODEL, calibrated(MODEL, x), *SHOCKS) for x in (sam, other)))


@pytest.mark.parametrize("part", [0.5, 1e-9])
def test_splitting_a_sector_changes_nothing(sam, part):
    accounts = Accounts.of(sam)
    for name, kind in (("farm", "activity"), ("goods", "commodity")):
        old, (new,) = sam.accounts.index(name), accounts.add([f"{name} 2"], kind)
        for flows in (accounts.flows, accounts.flows.T):
            flows[new], flows[old] = part * flows[old], (1 - part) * flows[old]
    shocks = [shock for shock in SHOCKS if shock.get("item") != "goods"]
    assert_same_changes(
        *(solved(MODEL, calibrated(MODEL, x), *shocks) for x in (sam, accounts.sam()))
    )


def test_zero_flows_stay_zero_with_a_null_change(sam):
    results = solved(MODEL, calibrated(MODEL, sam), *SHOCKS)
    assert pick(results, "imports", "value", item="services") == 0
    assert np.isnan(pick(results, "imports", item="services"))


def test_linkage_is_more_labour_in_efficiency_units(sam):
    p = calibrated(MODEL, sam, workforce=workforce(), satellite_year=30)
    linked = solved(MODEL, p, linkage=linkage(supply_high=1.1, efficiency_high=1.05))
    direct = solved(MODEL, p, {"variable": "endowment", "item": "skilled", "percent": 15.5})
    assert pick(linked, "output") == pytest.approx(pick(direct, "output"))
    wages = [pick(r, "factor_price", "value", item="skilled") for r in (linked, direct)]
    assert wages[0] == pytest.approx(1.05 * wages[1])


def test_wage_shares_that_disagree_are_a_warning_in_cumulative_mode(sam):
    for share, mode, warns in (
        (0.25, "cumulative", 1),
        (0.45, "cumulative", 0),
        (0.25, "paper", 0),
    ):
        ledger = Ledger()
        calibrated(MODEL, sam, ledger=ledger, workforce=workforce(share, mode))
        assert sum(note.kind == "warning" for note in ledger.entries) == warns


def test_baseline_with_equal_labour_growth_is_balanced(sam):
    options = {"years": 10, "base_year": 2020, "technical_progress": 0.02}
    results = solved(
        MODEL, calibrated(MODEL, sam, options, estimates=ESTIMATES, workforce=workforce())
    )
    gdp = pick(results, "gdp", "value")
    np.testing.assert_allclose(gdp[1:] / gdp[:-1], 1.02 * 1.01, rtol=1e-12)
    np.testing.assert_allclose(pick(results, "price", "value"), 1, rtol=1e-12)
    np.testing.assert_allclose(pick(results, "real_wage", "value"), 1.02 ** np.arange(11))


def test_a_shock_is_static_in_its_first_year_and_then_moves_capital(sam):
    shock = {"variable": "productivity", "percent": 5}
    static = solved(MODEL, calibrated(MODEL, sam), shock)
    path = solved(MODEL, calibrated(MODEL, sam, {"years": 6}), shock | {"from_year": 3})
    np.testing.assert_allclose(pick(path, "gdp")[:4], [0, 0, 0, *pick(static, "gdp")], atol=1e-9)
    built = (0.015 + 0.04) / 1.015 * pick(static, "investment")
    assert pick(path, "employment", item="capital", year=4) == pytest.approx(built)


@pytest.mark.parametrize("options", CLOSURES, ids=str)
def test_years_solved_together_equal_years_solved_in_turn(sam, options):
    p = calibrated(MODEL, sam, options | {"years": 3}, estimates=ESTIMATES)
    policy = Policy(tuple(Shock(**shock, from_year=1) for shock in SHOCKS))
    together = MODEL.solve(p, policy, Attempt()).state
    paths = {shock["variable"]: together[shock["variable"]] for shock in SHOCKS}
    in_turn = joined(year_by_year(Solver(system(p)), benchmark(p), range(4), paths)).state
    for name in ("marketed", "home_price", "specific_price", "stock"):
        np.testing.assert_allclose(together[name], in_turn[name], rtol=1e-9)


def test_a_tariff_can_be_shocked_by_its_power_but_not_to_minus_one(sam):
    parameters = calibrated(MODEL, sam)
    by_rate = solved(MODEL, parameters, {"variable": "tariff", "item": "goods", "to": 0.3})
    by_power = solved(MODEL, parameters, {"variable": "tariff_power", "item": "goods", "to": 1.3})
    np.testing.assert_allclose(by_power["value"], by_rate["value"], rtol=1e-9)
    with pytest.raises(SolveError, match="must stay above -1"):
        solved(MODEL, parameters, {"variable": "tariff", "to": -1})


def test_impossible_shock_names_the_year_and_the_share_reached(sam):
    shock = {"variable": "government", "percent": 1000, "from_year": 4}
    with pytest.raises(SolveError, match=r"Year 4 .*% of the shock.*investment"):
        solved(MODEL, calibrated(MODEL, sam, {"years": 10}), shock)


@pytest.mark.parametrize(
    ("shock", "message"),
    [
        ({"variable": "tariff", "item": "good", "to": 0}, "Did you mean 'goods'"),
        ({"variable": "tariff", "region": "EU", "to": 0}, "has no `region`"),
        ({"variable": "tariff", "to": 0, "from_year": 3}, "has no years"),
    ],
)
def test_bad_shocks_are_refused(sam, shock, message):
    with pytest.raises(InputError, match=message):
        solved(MODEL, calibrated(MODEL, sam), shock)


def test_links_without_a_place_are_refused(sam):
    with pytest.raises(InputError, match=r"no place for \[spillovers\]"):
        calibrated(MODEL, sam, spillovers={"rd_share": 0.1})
    with pytest.raises(InputError, match=r"\[skills\] high: name"):
        calibrated(MODEL, sam, workforce=workforce(high=()))


def test_a_worthless_exchange_rate_is_no_equilibrium():
    economy = read_economy(load_study("national").economy, Notes())
    p = calibrated(MODEL, economy, {"armington": 0.1})
    results = solved(MODEL, p, {"variable": "export_price", "percent": -50})
    assert pick(results, "exchange_rate") > 0 > pick(results, "welfare", item="")
