"""No firm or household can do better at the solved prices, by objectives written out anew."""

import numpy as np
import pytest

from endogrowth.cge.engine import Horizon, Solver
from endogrowth.cge.interface import Attempt
from endogrowth.cge.models.rd_policy import MODEL
from endogrowth.cge.models.rd_policy.system import system
from endogrowth.cge.policy import Policy, Shock
from equilibria import calibrated

SHOCKS = (
    Shock(variable="corporate_tax", percent=-25, from_year=2024),
    Shock(variable="rd_deduction", percent=25, from_year=2022, until_year=2030),
    Shock(variable="public_rd", percent=20),
    Shock(variable="income_tax", add=0.05, from_year=2026),
)
SECTOR, HOUSEHOLD, SKILL, YEAR = 3, 1, 2, 3


def equilibrium(sam, rule):
    p = calibrated(MODEL, sam, {"rd_rule": rule, "fit": "investment"})
    state = MODEL.solve(p, Policy(SHOCKS), Attempt()).state
    return p, Solver(system(p), Horizon(p.options.years)).at(state).v


@pytest.fixture(scope="module")
def equilibria(sam):
    return {rule: equilibrium(sam, rule) for rule in ("joint", "exact")}


def present_value(flows, v):
    return flows @ np.cumprod([1, *1.02 / (1 + v.interest[:-1])])


def accumulated(new, decay):
    stocks = np.ones_like(new)
    for year in range(1, len(new)):
        stocks[year] = stocks[year - 1] ** (1 - decay) * new[year - 1] ** decay
    return stocks


def firm_value(bought, p, v):
    """Eqs. 3 to 6 for one sector, which hires the best amount of labour every year."""
    net_value, wages = p.goods.net_value[SECTOR], p.goods.labour_cost[SECTOR]
    own, new = p.goods.private_share[SECTOR], bought.copy()
    joint = p.options.rd_rule == "joint"
    new[:, 2] = new[:, 2] ** own * 1.2 ** (1 - own) if joint else own * new[:, 2] + (1 - own) * 1.2
    stocks = accumulated(new, np.array([0.08, 0.1, 0.1]))
    fixed = (
        v.net_price[:, SECTOR] * v.tfp * (stocks ** (p.firms.earnings[SECTOR] / net_value)).prod(1)
    )
    alpha, wage = wages / net_value, v.labour_cost[:, SECTOR]
    labour = (fixed / wage) ** (1 / (1 - alpha))
    profits = net_value * fixed * labour**alpha - wages * wage * labour
    outlay = p.firms.outlay[SECTOR] * v.investment_price[:, 0] * bought
    deducted = 0.9 * outlay[:, 0] + outlay[:, 1] + v.rd_deduction[:, SECTOR] * outlay[:, 2]
    tax = v.corporate_tax[:, SECTOR] * (profits - deducted)
    return present_value(profits - tax - outlay.sum(1), v)


def worker_value(choices, p, v):
    """Wages after tax, less education and the money value of effort, for one skill."""
    h, cell = p.households, (HOUSEHOLD, SKILL)
    work, study, education = choices.T
    new = education ** h.spending_elasticity[cell] * study ** h.study_elasticity[cell]
    kept = (1 - v.income_tax[:, HOUSEHOLD]) / (1 - p.income_taxes.income_tax[HOUSEHOLD])
    wages = h.net_wages[cell] * kept * v.wage[:, SKILL] * accumulated(new, 0.06) * work
    price = (v.price * (1 + v.vat))[:, p.goods.education]
    effort = h.net_wages[cell] * (work + 0.09 * study) ** 2 / (2 * 1.09)
    costs = h.education[cell] * price * education + v.cost_of_living[:, HOUSEHOLD] * effort
    return present_value(wages - costs, v)


def assert_best(objective, chosen, column):
    """A step either way loses the same, so the choice is a maximum with a zero slope."""
    step = np.zeros_like(chosen)
    step[YEAR, column] = 1e-3
    up, down = (objective(chosen) - objective(chosen + sign * step) for sign in (1, -1))
    assert up > 0
    assert down == pytest.approx(up, rel=5e-3)


@pytest.mark.parametrize("stock", range(3))
@pytest.mark.parametrize("rule", ["joint", "exact"])
def test_firms_maximise_their_value(equilibria, rule, stock):
    p, v = equilibria[rule]
    assert_best(lambda bought: firm_value(bought, p, v), v.investment[:, SECTOR], stock)


@pytest.mark.parametrize("choice", range(3))
def test_households_choose_work_study_and_education_best(equilibria, choice):
    p, v = equilibria["joint"]
    chosen = np.column_stack([x[:, HOUSEHOLD, SKILL] for x in (v.work, v.study, v.education)])
    assert_best(lambda choices: worker_value(choices, p, v), chosen, choice)


def test_households_spend_their_lifetime_income(equilibria):
    p, v = equilibria["joint"]
    saved = (v.income - v.spending).T
    saved[:, -1] /= 1 - 1.02 / 1.05
    assert np.abs(saved[:, 0]).max() > 1
    np.testing.assert_allclose(present_value(saved, v) / p.households.spending, 0, atol=1e-9)


def test_the_printed_rule_is_eq_7_after_tax(sam):
    options = {"rd_rule": "printed", "rd_depreciation": 0.2, "horizon": 15, "fit": "return"}
    p = calibrated(MODEL, sam, options)
    state = MODEL.solve(p, Policy(SHOCKS), Attempt()).state
    v = Solver(system(p), Horizon(p.options.years)).at(state).v
    cost = (1 - v.corporate_tax * v.rd_deduction) * v.outlay[..., 2]
    earned = (1 - v.corporate_tax) * p.firms.earnings[:, 2] * v.net_price * v.output
    np.testing.assert_allclose(cost[:-1], 0.2 * 1.02 * earned[1:] / (1 + v.interest[:-1, None]))
