"""Knowledge, labour and capital in a non-separable CES (Perroni and Rutherford, 1995).

A CES joins three Leontief bundles of the three inputs, chosen so that the whole has exactly the
estimated Allen elasticities at the benchmark. The last axis is always K, L, C.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array, Mask, Positions, divide, shares
from ...data.labels import listing
from ...data.notes import Notes
from ..engine import total
from .nests import demand, price_index

INPUTS = ("knowledge", "labour", "capital")
PAIRS = ("KL", "KC", "LC")
_FIRST, _SECOND = [0, 0, 1], [1, 2, 2]
_ORDERS = np.array([[0, 1, 2], [0, 2, 1], [1, 2, 0]])
_ROUNDING = 1e-12


@dataclass(frozen=True)
class NonSeparable:
    """`costs` is the share of total cost that each bundle (second-last axis) pays each input.

    `elasticities` are the Allen elasticities that it has, after any repair.
    """

    costs: Array
    elasticity: Array
    elasticities: Array

    def bundle_prices(self, prices: Array) -> Array:
        empty: Mask = total(self.costs) == 0
        return total(shares(self.costs) * prices[..., None, :]) + empty

    def price(self, bundle_prices: Array) -> Array:
        """The unit cost of the composite."""
        return price_index(self.costs.sum(-1), bundle_prices, self.elasticity)

    def demand(self, quantity: Array, price: Array, bundle_prices: Array) -> Array:
        """Each input's quantity."""
        bundles = demand(quantity, price, bundle_prices, self.elasticity)
        return total(shares(self.costs, -2) * bundles[..., None], -2)


def knowledge_in_capital(estimated_shares: Array) -> Array:
    """The part of capital's income that the estimates attribute to knowledge."""
    return divide(estimated_shares[..., 0], estimated_shares[..., 0] + estimated_shares[..., 2])


def non_separable(
    payments: Array, elasticities: Array, cells: Sequence[str], notes: Notes
) -> NonSeparable:
    """Calibrate to benchmark `payments` and the cross `elasticities` KL, KC and LC.

    `cells` names the leading axes' elements, flattened, for the notes on any repair.
    """
    cost_shares = shares(payments)
    present = cost_shares[..., _FIRST] * cost_shares[..., _SECOND] > 0
    wanted = np.where(present, elasticities, 0.0)
    regular, repaired = _made_regular(cost_shares, wanted)
    _report(wanted, regular, repaired, cells, notes)
    top = regular.max(-1)
    # With no substitution at all, the first bundle holds everything.
    relative = 1 - divide(_allen_matrix(cost_shares, regular), top[..., None, None])
    gram = cost_shares[..., :, None] * cost_shares[..., None, :] * relative
    order = _ORDERS[np.where(present, regular, -np.inf).argmax(-1)]
    factor = _cholesky(_reordered(gram, order))
    costs = np.take_along_axis(
        (factor * factor.sum(-2, keepdims=True)).swapaxes(-1, -2),
        np.argsort(order)[..., None, :],
        axis=-1,
    )
    costs = np.where(costs > 0, costs, 0.0)
    return NonSeparable(shares(costs, -2) * cost_shares[..., None, :], top, regular)


def _allen_matrix(cost_shares: Array, cross: Array) -> Array:
    """The full matrix: each row's share-weighted sum is zero."""
    matrix = np.zeros((*cross.shape, 3))
    matrix[..., _FIRST, _SECOND] = matrix[..., _SECOND, _FIRST] = cross
    own = -divide(total(matrix * cost_shares[..., None, :]), cost_shares)
    return matrix + own[..., None] * np.eye(3)


def _made_regular(cost_shares: Array, cross: Array) -> tuple[Array, Mask]:
    """Elasticities whose matrix is negative semidefinite at these shares, and where they moved.

    Where knowledge and capital alone are too complementary, only KC is raised. Otherwise the
    nearest such matrix is taken, in the metric of the shares.
    """
    weights = np.sqrt(cost_shares[..., :, None] * cost_shares[..., None, :])
    values, vectors = np.linalg.eigh(weights * _allen_matrix(cost_shares, cross))
    irregular = values[..., -1] > _ROUNDING
    clipped = (vectors * np.minimum(values, 0)[..., None, :]) @ vectors.swapaxes(-1, -2)
    nearest = divide(clipped, weights)[..., _FIRST, _SECOND]
    (s_k, s_l, s_c), (kl, _, lc) = np.moveaxis(cost_shares, -1, 0), np.moveaxis(cross, -1, 0)
    raised = np.stack([kl, -divide(s_l * kl * lc, s_k * kl + s_c * lc), lc], axis=-1)
    repair = np.where(((kl > 0) & (lc > 0))[..., None], raised, nearest)
    return np.where(irregular[..., None], repair, cross), irregular


def _report(wanted: Array, regular: Array, moved: Mask, cells: Sequence[str], notes: Notes) -> None:
    flat: list[int] = np.flatnonzero(moved).tolist()
    for cell in flat:
        changes = zip(PAIRS, wanted.reshape(-1, 3)[cell], regular.reshape(-1, 3)[cell], strict=True)
        for pair, before, after in changes:
            if abs(after - before) > _ROUNDING:
                message = f"The Allen elasticity {pair} was moved to make the technology regular."
                notes.adjusted(cells[cell], message, float(before), float(after))
    if flat:
        notes.warn(
            "Estimates",
            "The estimated elasticities are not regular at the cost shares of "
            f"{listing(cells[cell] for cell in flat)}. They were moved to the nearest that are; "
            "the adjustments list each change.",
        )


def _reordered(matrix: Array, order: Positions) -> Array:
    rows = np.take_along_axis(matrix, order[..., :, None], axis=-2)
    return np.take_along_axis(rows, order[..., None, :], axis=-1)


def _cholesky(matrix: Array) -> Array:
    """The lower factor of semidefinite matrices, where a zero pivot leaves its column empty."""
    factor, rest = np.zeros_like(matrix), matrix.copy()
    for at in range(3):
        pivot = rest[..., at, at]
        pivot = np.where(pivot > _ROUNDING * matrix[..., at, at], pivot, 0.0)
        factor[..., at:, at] = divide(rest[..., at:, at], np.sqrt(np.abs(pivot))[..., None])
        rest -= factor[..., :, at, None] * factor[..., None, :, at]
    return factor
