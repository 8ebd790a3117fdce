"""Elasticities and regularity of a translog, from its second-order terms and cost shares."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, permutations, product
from typing import Literal, TypeAlias

import numpy as np

from ..data.arrays import Array, Labels, Mask
from .options import Formula

Form: TypeAlias = Literal["production", "cost"]
Pairs: TypeAlias = list[tuple[int, int]]

ROUNDING = 1e-12


def curvature(beta: Array, shares: Array) -> Array:
    """The function's Hessian in proportional terms. `shares` may have one row for each firm."""
    column, row = shares[..., :, None], shares[..., None, :]
    return beta + column * row - column * np.eye(len(beta))


def bordered_hessian(beta: Array, shares: Array) -> Array:
    """Allen elasticities of a production function (Lakatos, eq. 9)."""
    bordered = np.block([[0, shares], [shares[:, None], curvature(beta, shares)]])
    return np.linalg.inv(bordered)[1:, 1:]


def cost_formula(beta: Array, shares: Array) -> Array:
    """Allen elasticities of a cost function; of a production function, Hicks's complementarity."""
    return curvature(beta, shares) / np.outer(shares, shares)


def substitution(form: Form, formula: Formula, beta: Array, shares: Array) -> Array:
    """The matrix of elasticities under one formula. For a cost function the two are one."""
    inverted = form == "production" and formula == "allen"
    return bordered_hessian(beta, shares) if inverted else cost_formula(beta, shares)


def price_elasticities(allen: Array, shares: Array) -> Array:
    """The response of input i to the price of j, at given output."""
    return allen * shares


def morishima(allen: Array, shares: Array) -> Array:
    """The response of the ratio of input i to input j to the price of j."""
    price = price_elasticities(allen, shares)
    own: Array = np.diagonal(price, axis1=-2, axis2=-1)
    return price - own[..., None, :]


def is_regular(beta: Array, shares: Array) -> Mask:
    """Whether the function is increasing and quasi-concave (concave, for a cost function).

    Under constant returns the Hessian's rows sum to zero, so one input can be left out.
    """
    largest = np.linalg.eigvalsh(curvature(beta, shares)[..., 1:, 1:])[..., -1]
    return np.asarray((shares > 0).all(axis=-1) & (largest < -ROUNDING))


def from_cross(cross: Array, shares: Array) -> Array:
    """A whole Allen matrix from its cross terms, since share-weighted rows sum to zero."""
    matrix = np.zeros((len(shares), len(shares)))
    matrix[np.triu_indices(len(shares), 1)] = cross
    matrix += matrix.T
    return matrix - np.diag(matrix @ shares / shares)


def cross_terms(matrix: Array) -> Array:
    return matrix[np.triu_indices(len(matrix), 1)]


def symmetric_pairs(inputs: int) -> Pairs:
    """Cross pairs and then own pairs, in the order of Lakatos's Table 3."""
    return [*combinations(range(inputs), 2), *((i, i) for i in range(inputs))]


def pair_name(symbols: Labels, i: int, j: int) -> str:
    """`KL` when every input is a letter, and otherwise `capital-energy`."""
    joint = "" if all(len(symbol) == 1 for symbol in symbols) else "-"
    return symbols[i] + joint + symbols[j]


@dataclass(frozen=True)
class Measure:
    """A matrix of elasticities, and its derivative along each of some directions."""

    kind: str
    pairs: Pairs
    values: Array
    slopes: Array


def measures(form: Form, beta: Array, directions: Array, shares: Array) -> list[Measure]:
    """Every kind of elasticity, with exact derivatives along `directions` in beta."""
    pairs = symmetric_pairs(len(shares))
    direct = cost_formula(beta, shares), directions / np.outer(shares, shares)
    if form == "cost":
        return implied_by(Measure("allen", pairs, *direct), shares)
    allen = bordered_hessian(beta, shares)
    inverted = Measure("allen", pairs, allen, -allen @ directions @ allen)
    return [*implied_by(inverted, shares), Measure("cost_formula", pairs, *direct)]


def implied_by(allen: Measure, shares: Array) -> list[Measure]:
    """Allen elasticities, with the Morishima and price elasticities that are linear in them."""

    def linear(kind: str, pairs: Pairs, rule: Callable[[Array, Array], Array]) -> Measure:
        return Measure(kind, pairs, rule(allen.values, shares), rule(allen.slopes, shares))

    inputs = range(len(shares))
    return [
        allen,
        linear("morishima", list(permutations(inputs, 2)), morishima),
        linear("price", list(product(inputs, inputs)), price_elasticities),
    ]
