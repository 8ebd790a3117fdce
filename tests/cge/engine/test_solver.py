"""An exchange economy in which each region sells its own good."""

from dataclasses import replace

import numpy as np
import pytest

from endogrowth.cge.blocks.nests import demand, price_index
from endogrowth.cge.engine import Solver, System, condition, define, shorthands, total
from endogrowth.errors import SolveError
from equilibria import assert_exact_jacobian


def cost_of_living(v, shares):
    return price_index(shares, v.price[..., None, :], 4.0)


def purchases(v, shares):
    real_income = v.price * v.endowment / v.cost_of_living
    return shares * demand(real_income, v.cost_of_living, v.price[..., None, :], 4.0)


def market(v, shares):
    return total(v.purchases, -2) / v.endowment / v.slack - 1


def numeraire(v, shares):
    return total(v.price) / len(shares) - 1


def exchange(count):
    regions = tuple(f"r{n}" for n in range(count))
    shares = 0.6 * np.eye(count) + 0.4 / count
    parts = [
        *shorthands(purchases),
        define(cost_of_living, regions),
        condition(market, "price", regions),
        condition(numeraire, "slack"),
    ]
    return System(shares, parts, regions), {"endowment": np.ones(count)}


def test_jacobian_equals_differences():
    system, benchmark = exchange(4)
    assert_exact_jacobian(Solver(system), benchmark)


def test_regional_blocks_and_plain_lu_agree():
    system, benchmark = exchange(760)
    shock = {"endowment": np.linspace(0.5, 2, 760)}
    blocks = Solver(system).solve(benchmark, shock)
    whole = Solver(replace(system, regions=None)).solve(benchmark, shock)
    np.testing.assert_allclose(blocks.v.price, whole.v.price, rtol=1e-10)
    assert blocks.v.slack == pytest.approx(1, abs=1e-11)


def test_a_bad_guess_does_not_change_the_answer():
    system, benchmark = exchange(3)
    shock = {"endowment": np.array([1e4, 1, 1e-2])}
    expected = Solver(system).solve(benchmark, shock).v.price
    for guess in (np.full(3, -1.0), np.ones(5), np.array([1e9, 1, 1e-9])):
        found = Solver(system).solve(benchmark, shock, {"price": guess}).v.price
        np.testing.assert_allclose(found, expected, rtol=1e-10)


def test_an_earlier_solve_does_not_change_the_answer():
    system, benchmark = exchange(5)
    used, rng = Solver(system), np.random.default_rng(0)
    for spread in (0.01, 0.02, 3.0, 0.01, 1.0):
        shock = {"endowment": rng.lognormal(0, spread, 5)}
        found, expected = (each.solve(benchmark, shock).v.price for each in (used, Solver(system)))
        np.testing.assert_allclose(found, expected, rtol=1e-10)


def test_failure_names_the_equations_and_the_share_reached():
    system, benchmark = exchange(3)
    with pytest.raises(SolveError, match=r"beyond 99\.\d% of the shock.*market \(r1\)"):
        Solver(system).solve(benchmark, {"endowment": np.array([1, 0, 1.0])})
