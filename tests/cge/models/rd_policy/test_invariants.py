"""What must hold on any data, shown on the bundled economy."""

from dataclasses import replace

import numpy as np
import pytest
from sams import random_sam

from endogrowth.cge.engine import Horizon, Solver, condition, constant_path
from endogrowth.cge.interface import Attempt
from endogrowth.cge.links import Estimates
from endogrowth.cge.models.rd_policy import MODEL, markets
from endogrowth.cge.models.rd_policy.system import benchmark, system
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.accounts.options import Split
from endogrowth.data.accounts.splitting import split_sam
from endogrowth.data.country import Sam
from endogrowth.data.notes import Notes
from endogrowth.data.results import flatten
from equilibria import assert_exact_jacobian, calibrated

PUBLIC_RD = {"variable": "public_rd", "percent": 20}
TAX_CUT = {"variable": "corporate_tax", "percent": -25}
DEDUCTION = {"variable": "rd_deduction", "percent": 25}
PACKAGE = [PUBLIC_RD | {"from_year": 2029}, TAX_CUT, {"variable": "tariff", "add": 0.05}]
ABROAD = {
    "partners": {"north": {"imports": 0.6, "exports": 0.3}},
    "foreign_labour": {"east": {"share": 0.04, "elasticity": 2}},
    "payroll_tax": 0.15,
}
CES = Estimates({("", ""): np.array([0.2, 0.35, 0.45, 1.63, 0.19, 0.61])})
TOTALS = ("gdp", "private_rd", "welfare", "dividends", "labour_supply", "exports")


def assert_same_changes(first, second, variables=TOTALS):
    for variable in variables:
        np.testing.assert_allclose(first.change(variable), second.change(variable), atol=1e-8)


def test_without_a_shock_everything_grows_with_the_trend(run, table):
    found = run()
    assert np.nanmax(np.abs(found.results["change_pct"])) < 1e-10
    trend = 1.02 ** np.arange(20)
    for variable, data in {"output": table.output, "imports": table.imported.total}.items():
        np.testing.assert_allclose(found.before(variable), data.sum() * trend)


def test_gdp_is_the_sams_plus_firms_rd_and_training(run, sam):
    goods = sam.labels("commodity")
    final = sam.paid(("household", "government", "investment", "stocks", "world"), "commodity")
    services = sam.paid("activity", "commodity")[[goods.index("c_rd"), goods.index("c_education")]]
    gdp = final.sum() - sam.paid("commodity", "world").sum() + services.sum()
    assert run(horizon=5).before("gdp")[0] == pytest.approx(gdp, rel=1e-12)


@pytest.mark.parametrize("instrument", MODEL.instruments, ids=lambda each: each.name)
def test_every_instrument_moves_welfare_and_keeps_walras_law(run, instrument):
    found = run({"variable": instrument.name, "add": 0.03}, horizon=6, **ABROAD)
    assert np.abs(found.change("welfare", "q1")).max() > 1e-4


@pytest.mark.parametrize(
    ("rule", "estimates"), [("joint", None), ("printed", None), ("exact", CES)]
)
def test_the_jacobian_is_exact(sam, rule, estimates):
    options = {"rd_rule": rule, "rd_depreciation": 0.3, "fit": "return"} | ABROAD
    p, years = calibrated(MODEL, sam, options, estimates=estimates), (1, 2)
    solver = Solver(system(p), Horizon(years))
    assert_exact_jacobian(solver, constant_path(benchmark(p), years), spread=0.005)


def test_bonds_add_up_to_zero_if_the_trade_balance_is_imposed_in_their_place(sam):
    p = calibrated(MODEL, sam, {"horizon": 40, "fit": "return"})
    path = MODEL.solve(p, Policy((Shock(**TAX_CUT),)), Attempt()).state
    parts = [x for x in system(p).parts if getattr(x, "unknown", "") != "interest"]
    other = replace(
        system(p), parts=[*parts, condition(markets.payments_gap, "interest", signed=True)]
    )
    origin = constant_path(benchmark(p), p.options.years)
    found = Solver(other, Horizon(p.options.years)).solve(
        origin, {"corporate_tax": path["corporate_tax"]}
    )
    assert np.abs(found.v.bond_market).max() < 1e-10 < 1e-3 < np.abs(found.v.bonds).max()
    np.testing.assert_allclose(found.v.output, path["output"], rtol=1e-9)


def test_under_the_exact_rule_public_rd_displaces_private_one_for_one(run, table):
    found = run(PUBLIC_RD, economy=table, rd_rule="exact")
    gained, lost = (found.after(x) - found.before(x) for x in ("public_rd", "private_rd"))
    np.testing.assert_allclose(gained, 0.2 * found.before("public_rd"))
    np.testing.assert_allclose(lost, -gained)
    assert found.change("gdp") == pytest.approx(0, abs=1e-9)


def test_the_rules_coincide_without_durable_or_public_rd(run):
    options = {"rd_depreciation": 1, "public_research_share": 0, "rd_spillover": 0.1}
    joint, *others = (
        run(DEDUCTION, rd_rule=rule, **options) for rule in ("joint", "printed", "exact")
    )
    assert joint.change("private_rd").min() > 5
    for other in others:
        assert_same_changes(joint, other)


def test_a_cash_flow_tax_is_neutral(run, table):
    found = run(TAX_CUT, economy=table, investment_deduction=1)
    for variable in ("output", "capital", "private_rd", "gdp"):
        assert found.change(variable) == pytest.approx(0, abs=1e-9)
    assert found.change("dividends") == pytest.approx(6.25, abs=1e-9)


def test_in_the_long_run_stocks_change_as_their_investment_does(run):
    fast = dict.fromkeys(
        ("depreciation", "training_depreciation", "rd_depreciation", "skill_depreciation"), 0.6
    )
    found = run(PUBLIC_RD, TAX_CUT, horizon=120, **fast)

    def ratio(variable):
        return 1 + found.change(variable, "food")[-1] / 100

    share = found.parameters.goods.private_share[0]
    assert ratio("capital") == pytest.approx(ratio("investment"), rel=1e-7)
    joint = ratio("private_rd") ** share * 1.2 ** (1 - share)
    assert ratio("rd_stock") == pytest.approx(joint, rel=1e-7)
    assert ratio("capital") > 1.01


def test_at_given_prices_and_value_the_deduction_raises_rd_by_a_fifteenth(table):
    p = calibrated(MODEL, table, {"horizon": 5})
    before = constant_path(benchmark(p), p.options.years)
    stock = before["stock"] * [1, 1, (0.8 / 0.75) ** (0.1 * p.goods.private_share[0])]
    state = before | {"rd_deduction": 1.25 * before["rd_deduction"], "stock": stock}
    v = Solver(system(p), Horizon(p.options.years)).at(state).v
    assert v.private_rd[0] == pytest.approx(0.8 / 0.75)
    assert v.stock_value[0] == pytest.approx(1)


def test_units_and_the_order_of_accounts_do_not_matter(run, sam):
    order = np.random.default_rng(0).permutation(len(sam.accounts))
    order[np.isin(order, sam.positions("labour"))] = sam.positions("labour")
    shuffled = Sam(
        tuple(sam.accounts[at] for at in order),
        tuple(sam.kinds[at] for at in order),
        1e6 * sam.flows[np.ix_(order, order)],
    )
    first, second = run(*PACKAGE), run(*PACKAGE, economy=shuffled)
    assert_same_changes(first, second)
    np.testing.assert_allclose(second.after("welfare", "q2"), 1e6 * first.after("welfare", "q2"))


def test_a_sector_split_in_halves_changes_nothing(run, sam):
    halves = Split.model_validate({"from": "materials", "into": "twin", "share": 0.5})
    split = run(*PACKAGE, economy=split_sam(sam, halves, Notes()))
    assert_same_changes(run(*PACKAGE), split)
    np.testing.assert_allclose(split.after("output", "twin"), split.after("output", "materials"))


def test_partners_matter_only_if_treated_differently(run):
    assert_same_changes(run(*PACKAGE), run(*PACKAGE, partners=ABROAD["partners"]))
    found = run({"variable": "tariff_power", "percent": 10, "source": "north"}, **ABROAD)
    north, rest = (
        1 + found.change("partner_imports", name) / 100 for name in ("north", "rest_of_world")
    )
    np.testing.assert_allclose(north / rest, 1.1**-4.0)


def test_inflows_follow_the_real_wage(run):
    inflows = {"east": {"share": {"low_skill": 0.1}, "elasticity": 2}}
    found = run(PUBLIC_RD, foreign_labour=inflows)
    wage = (1 + found.change("factor_price", "low_skill") / 100) / found.after("consumer_price")
    np.testing.assert_allclose(1 + found.change("foreign_labour", "east") / 100, wage**2)
    assert wage.min() > 1.001


def test_a_surprise_moves_nothing_before_it_but_an_announcement_does(run):
    late = DEDUCTION | {"from_year": 2030}
    announced, surprised = run(late), run(late | {"surprise": True})
    assert surprised.change("private_rd")[:5] == pytest.approx(0, abs=1e-9)
    assert np.abs(announced.change("investment")[:5]).min() > 0.01
    at_once = run(DEDUCTION, horizon=15)
    np.testing.assert_allclose(surprised.change("gdp")[5:], at_once.change("gdp"), atol=1e-8)


def test_a_guess_or_a_zero_share_gives_the_same_answer(sam):
    p = calibrated(MODEL, sam, {"horizon": 10, "fit": "return"})
    policy = Policy((Shock(**PUBLIC_RD),))
    cold = MODEL.solve(p, policy, Attempt())
    nearby = MODEL.solve(p, replace(policy, shares=(0.5,)), Attempt())
    warm = MODEL.solve(p, policy, Attempt(guess=nearby.state))
    none = MODEL.solve(p, replace(policy, shares=(0.0,)), Attempt(guess=cold.state))
    np.testing.assert_allclose(flatten(warm.scenario), flatten(cold.scenario), rtol=1e-9)
    np.testing.assert_allclose(flatten(none.scenario), flatten(none.baseline), rtol=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_any_layout_of_sam_passes_the_checks(run, seed):
    roles = {"research": "activity_1", "education": "activity_2", "labour_supply_elasticity": 0.2}
    found = run(TAX_CUT, DEDUCTION, economy=random_sam(seed, 16), horizon=6, interest=0.03, **roles)
    assert found.parameters.society.origins == ("abroad",)
    assert found.change("rd_output")[-1] > 0
