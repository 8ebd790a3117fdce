"""Growth with log utility and full depreciation, whose path has a closed form."""

import numpy as np
import pytest

from endogrowth.cge.engine import (
    Horizon,
    Solver,
    Stationary,
    System,
    complementary,
    condition,
    constant_path,
    define,
    joined,
    never_negative,
    roots,
    terminal_gap,
    with_foresight,
    without_foresight,
    year_by_year,
)
from endogrowth.errors import SolveError
from equilibria import assert_exact_jacobian

ALPHA, BETA = 0.36, 0.95
SAVING = ALPHA * BETA
YEARS = tuple(range(2000, 2060))


def economies(count):
    return tuple(f"land {n}" for n in range(count))


def benchmark(count=1):
    ones = np.ones(count)
    return {"productivity": ones, "floor": 0 * ones, "last.capital": ones}


def output(v, p):
    return v.productivity * v.last.capital**ALPHA


def consumption(v, p):
    return (v.output - SAVING * v.capital) / (1 - SAVING)


def euler(v, p):
    return v.next.consumption / v.consumption * v.capital / v.next.output - 1


def investment_floor(v, p):
    return complementary(v.capital - v.floor, euler(v, p))


def fixed_saving(v, p):
    return v.capital / np.maximum(v.output, v.floor) - 1


def growth(rule=euler, count=1):
    lands = economies(count)
    definitions = [define(output, lands), define(consumption, lands)]
    guard = never_negative(consumption, lands)
    return System(None, [*definitions, guard, condition(rule, "capital", lands)])


def closed_form(first, productivity):
    path = [first]
    for level in productivity:
        path.append(level * path[-1] ** ALPHA)
    return np.array(path[1:])


@pytest.mark.parametrize("count", [1, 50, 100], ids=["small", "dense", "sparse"])
def test_path_is_the_closed_form(count):
    first = np.linspace(0.05, 2, count)
    productivity = np.where(np.arange(60) // 5 == 2, 1.2, 1.0)[:, None] * np.ones(count)
    news = {2000: {"last.capital": first, "productivity": productivity}}
    path = with_foresight(growth(count=count), YEARS, constant_path(benchmark(count), YEARS), news)
    np.testing.assert_allclose(path.v.capital, closed_form(first, productivity), rtol=1e-10)
    assert terminal_gap([path.v.capital]) < 1e-10 < terminal_gap([path.v.capital[:20]])


def test_a_short_path_with_a_flat_end_has_not_settled():
    assert terminal_gap([np.minimum(np.arange(1.0, 21), 16)]) == pytest.approx(0.6)


def test_stacked_jacobian_equals_differences():
    solver = Solver(growth(count=2), Horizon(YEARS[:5]))
    assert_exact_jacobian(solver, constant_path(benchmark(2), YEARS[:5]))


def test_balanced_path_comes_from_the_same_equations():
    steady = Solver(growth(), Stationary()).solve(benchmark(), {"productivity": np.array([1.5])})
    assert steady.v.capital == pytest.approx(1.5 ** (1 / (1 - ALPHA)), rel=1e-12)


def floor_in(first, last, level):
    years = np.array(YEARS)[:, None]
    return {"floor": np.where((first <= years) & (years <= last), level, 0.0)}


def test_constraint_binds_in_some_periods_only():
    system, origin = growth(investment_floor), constant_path(benchmark(), YEARS)
    path = with_foresight(system, YEARS, origin, {2000: floor_in(2010, 2014, 1.4)})
    binds = np.isclose(path.v.capital, path.v.floor, atol=1e-11)[:, 0]
    assert list(np.flatnonzero(binds)) == [10, 11, 12, 13, 14]
    assert (euler(path.v, None)[binds] > 1e-3).all()
    assert np.abs(euler(path.v, None)[~binds]).max() < 1e-11


def test_announced_shock_moves_earlier_years_and_a_surprise_does_not():
    system, origin = growth(investment_floor), constant_path(benchmark(), YEARS)
    shock = floor_in(2010, 2010, 1.4)
    announced = with_foresight(system, YEARS, origin, {2000: shock})
    surprise = with_foresight(system, YEARS, origin, {2000: {}, 2010: shock})
    assert announced.v.capital[9] > 1.01
    np.testing.assert_allclose(surprise.v.capital[:10], 1, rtol=1e-12)
    np.testing.assert_allclose(surprise.v.capital[11:], closed_form(np.array([1.4]), np.ones(49)))


def test_roots_are_the_known_ones():
    found = roots(growth(), benchmark())
    assert found.inherited == pytest.approx([ALPHA])
    assert found.forward == pytest.approx([1 / SAVING])
    assert not found.explosive
    assert not found.indeterminate


def test_roots_flag_systems_without_a_unique_stable_path():
    def snowball(v, p):
        return v.capital / v.last.capital**1.1 - 1

    def sunspot(v, p):
        return v.capital / v.next.capital**2 - 1

    assert roots(System(None, [condition(snowball, "capital")]), {"last.capital": 1.0}).explosive
    assert roots(System(None, [condition(sunspot, "capital")]), {}).indeterminate


def test_year_by_year_is_the_closed_form():
    productivity = np.linspace(1, 2, 60)[:, None]
    solver = Solver(growth(fixed_saving))
    path = joined(year_by_year(solver, benchmark(), YEARS, {"productivity": productivity}))
    np.testing.assert_allclose(path.v.capital, closed_form(np.ones(1), productivity), rtol=1e-11)


@pytest.mark.parametrize("count", [2, 300], ids=["together", "one by one"])
def test_path_without_foresight_is_the_closed_form(count):
    productivity = np.linspace(1, 2, 60)[:, None] * np.linspace(0.8, 1.2, count)
    said, paths = [], {"productivity": productivity}
    system = growth(fixed_saving, count)
    path = without_foresight(system, benchmark(count), YEARS, paths, progress=said.append)
    expected = closed_form(np.ones(count), productivity)
    np.testing.assert_allclose(path.v.capital, expected, rtol=1e-11)
    np.testing.assert_allclose(path.v.last.capital[1:], expected[:-1], rtol=1e-11)
    assert ("year 2001" in said) == (count == 300)


def test_impossible_year_is_named_with_the_share_reached():
    with pytest.raises(
        SolveError, match=r"Year 2003 .* 29\.\d% of the shock.*consumption \(land 0"
    ):
        without_foresight(growth(fixed_saving), benchmark(), YEARS, floor_in(2003, 2003, 10.0))
