import numpy as np
import pytest

from endogrowth.cge.blocks.knowledge import non_separable
from endogrowth.cge.blocks.nests import demand, pair_index, price_index
from endogrowth.data.notes import Notes

SHARES, PRICES = np.array([0.2, 0.8]), np.array([1.7, 0.6])


@pytest.mark.parametrize("sigma", [0.0, 0.5, 3.0, 34.0, -2.0])
def test_index_is_the_textbook_ces_and_exhausts_spending(sigma):
    index = price_index(SHARES, PRICES, sigma)
    assert index == pytest.approx((SHARES @ PRICES ** (1 - sigma)) ** (1 / (1 - sigma)), rel=1e-14)
    assert pair_index(0.2, *PRICES, sigma) == pytest.approx(index, rel=1e-14)
    assert pair_index(0.8, *PRICES[::-1], sigma) == pytest.approx(index, rel=1e-14)
    spending = SHARES @ (PRICES * demand(np.float64(1), index, PRICES, sigma))
    assert spending == pytest.approx(index, rel=1e-13)


@pytest.mark.parametrize("sigma", [1.0, 0.9999999999999999, 1 + 1e-15])
def test_index_is_geometric_at_and_next_to_one(sigma):
    assert price_index(SHARES, PRICES, sigma) == pytest.approx(np.prod(PRICES**SHARES), rel=1e-14)


def test_index_is_homogeneous_at_a_high_elasticity_and_one_when_empty():
    scaled = price_index(SHARES, 100 * PRICES, 34.0)
    assert scaled == pytest.approx(100 * price_index(SHARES, PRICES, 34.0), rel=1e-14)
    assert price_index(np.zeros(2), PRICES, 2.0) == 1


def allen_of(nest, cost_shares):
    """Cross elasticities by differentiating the cost function twice."""

    def cost(prices):
        return nest.price(nest.bundle_prices(prices))

    def cross(i, j):
        a, b = 1e-4 * np.eye(3)[[i, j]]
        second = (cost(1 + a + b) - cost(1 + a - b) - cost(1 - a + b) + cost(1 - a - b)) / 4e-8
        return second / (cost_shares[..., i] * cost_shares[..., j])

    return np.stack([cross(0, 1), cross(0, 2), cross(1, 2)], axis=-1)


def test_non_separable_ces_has_the_given_elasticities_or_the_reported_repair():
    rng = np.random.default_rng(0)
    cost_shares, wanted = rng.dirichlet([5, 5, 5], 400), rng.uniform(-1, 3, (400, 3))
    notes = Notes()
    nest = non_separable(cost_shares, wanted, [f"cell {n}" for n in range(400)], notes)
    np.testing.assert_allclose(nest.costs.sum(-2), cost_shares, atol=1e-14)
    np.testing.assert_allclose(allen_of(nest, cost_shares), nest.elasticities, atol=2e-5)
    moved = {f"cell {n}" for n in np.flatnonzero((nest.elasticities != wanted).any(-1))}
    assert moved == {note.subject for note in notes.entries if note.kind == "adjustment"}
    assert 20 < len(moved) < 200
    assert not any(f"cell {n}" in moved for n in np.flatnonzero((wanted > 0).all(-1)))


def test_non_separable_ces_takes_cells_without_some_inputs():
    payments = np.array([[0, 2, 0], [1, 0, 3], [0, 1, 1], [0, 0, 0.0]])
    nest = non_separable(payments, np.tile([1.6, 0.2, 0.6], (4, 1)), "abcd", Notes())
    prices = np.array([1.2, 0.9, 1.1])
    expected = [0.9, pair_index(0.25, 1.2, 1.1, 0.2), pair_index(0.5, 0.9, 1.1, 0.6), 1]
    np.testing.assert_allclose(nest.price(nest.bundle_prices(prices)), expected, rtol=1e-13)
