import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import fsolve

from endogrowth.data.examples.simulate_firms import BETA
from endogrowth.estimation.elasticities import (
    bordered_hessian,
    cost_formula,
    cross_terms,
    from_cross,
    is_regular,
    measures,
    pair_name,
    symmetric_pairs,
)

TABLE_1 = np.array([0.20, 0.35, 0.45])


def as_in_table_3(matrix):
    return [round(matrix[pair], 2) for pair in symmetric_pairs(3)]


def test_the_papers_coefficients_give_its_table_only_under_the_cost_formula():
    assert as_in_table_3(cost_formula(BETA, TABLE_1)) == [1.57, 0.22, 0.62, -3.25, -1.69, -0.58]
    assert as_in_table_3(bordered_hessian(BETA, TABLE_1)) == [
        -0.14,
        2.71,
        1.87,
        -5.86,
        -2.33,
        -2.66,
    ]


def cheapest_log_inputs(log_prices):
    """Minimise the cost of one unit under the translog whose shares are Table 1's at the origin."""

    def conditions(logs):
        spending = np.exp(log_prices + logs) * TABLE_1
        gaps = spending / spending.sum() - (TABLE_1 + BETA @ logs)
        return [*gaps[:2], TABLE_1 @ logs + logs @ BETA @ logs / 2]

    return fsolve(conditions, np.zeros(3), full_output=True, xtol=1e-13)[0]


def test_elasticities_are_those_of_a_firm_that_minimises_cost():
    steps = 1e-4 * np.eye(3)
    response = np.array([cheapest_log_inputs(s) - cheapest_log_inputs(-s) for s in steps]).T / 2e-4
    found = {m.kind: m.values for m in measures("production", BETA, np.zeros((0, 3, 3)), TABLE_1)}
    assert_allclose(found["price"], response, atol=1e-6)
    assert_allclose(found["allen"], response / TABLE_1, atol=1e-6)
    assert found["morishima"][0, 1] == pytest.approx(response[0, 1] - response[1, 1], abs=1e-6)


@pytest.mark.parametrize("form", ["production", "cost"])
def test_slopes_equal_differences(form):
    directions = np.array([from_cross(row, np.ones(3)) for row in np.eye(3)])
    for position, measure in enumerate(measures(form, BETA, directions, TABLE_1)):
        for direction, slope in zip(directions, measure.slopes, strict=True):
            up, down = (
                measures(form, BETA + step * direction, directions, TABLE_1)[position].values
                for step in (1e-6, -1e-6)
            )
            assert_allclose(slope, (up - down) / 2e-6, atol=1e-5)


@pytest.mark.parametrize("formula", [bordered_hessian, cost_formula])
def test_cobb_douglas_has_unit_elasticities(formula):
    assert_allclose(cross_terms(formula(np.zeros((4, 4)), np.array([0.1, 0.2, 0.3, 0.4]))), 1)


def test_the_diagonal_follows_from_the_cross_terms():
    allen = bordered_hessian(BETA, TABLE_1)
    assert_allclose(from_cross(cross_terms(allen), TABLE_1), allen)


def test_regularity_needs_positive_shares_and_curvature():
    shares = np.array([TABLE_1, [-0.1, 0.5, 0.6], [0.02, 0.49, 0.49]])
    assert is_regular(BETA, shares).tolist() == [True, False, False]


def test_long_input_names_are_kept_apart():
    assert pair_name(("K", "L"), 0, 1) == "KL"
    assert pair_name(("K", "energy"), 0, 1) == "K-energy"
