"""Newton's linear systems: LU when small, else GMRES on a block factorisation that is reused."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import LinearOperator, gmres, splu

from ...data.arrays import Array, Positions

Inverse: TypeAlias = Callable[[Array], Array]
Factorise: TypeAlias = Callable[[sparse.csr_array], Inverse]

DENSE_SIZE = 250
"""Below this many rows, dense LU is faster than sparse."""


class SingularError(ArithmeticError):
    """The equations do not determine the unknowns at this point."""


def dense_lu(matrix: Array) -> Inverse:
    factors, pivots, failed = lapack.dgetrf(matrix)
    if failed:
        raise SingularError
    return lambda right: lapack.dgetrs(factors, pivots, right)[0]


def lu(matrix: sparse.csr_array | sparse.csc_array) -> Inverse:
    if matrix.shape[0] < DENSE_SIZE:
        return dense_lu(matrix.toarray())
    try:
        return splu(matrix.tocsc()).solve
    except RuntimeError as error:
        raise SingularError from error


def by_region(regions: Positions) -> Factorise:
    """Block Jacobi: leave out what links one region to another, but keep the world's rows."""
    local, world = np.flatnonzero(regions >= 0), np.flatnonzero(regions < 0)

    def factorise(matrix: sparse.csr_array) -> Inverse:
        local_rows, world_rows = matrix[local], matrix[world]
        blocks = local_rows[:, local]
        own = regions[local]
        blocks.data[own.repeat(np.diff(blocks.indptr)) != own[blocks.indices]] = 0
        blocks.eliminate_zeros()
        within = lu(blocks)
        if not world.size:
            return within
        border, response = world_rows[:, local], within(local_rows[:, world].toarray())
        across = dense_lu(world_rows[:, world].toarray() - border @ response)

        def inverse(right: Array) -> Array:
            step = np.empty_like(right)
            alone = within(right[local])
            step[world] = across(right[world] - border @ alone)
            step[local] = alone - response @ step[world]
            return step

        return inverse

    return factorise


@dataclass
class Steps:
    """Solves Newton's systems, keeping one factorisation for as long as GMRES does well with it.

    `patience` is how many iterations an old factorisation gets; with none, each is used once.
    An `exact` one needs no iterations while it is fresh.
    """

    factorise: Factorise
    exact: bool = True
    patience: int = 0
    _inverse: Inverse | None = None
    _fresh_for: sparse.csr_array | None = None

    def solve(self, matrix: sparse.csr_array, right: Array, accuracy: float) -> Array:
        if self._inverse is not None and self._fresh_for is not matrix and self.patience:
            step, converged = _iterate(matrix, right, self._inverse, accuracy, self.patience)
            if converged:
                return step
        if self._inverse is None or self._fresh_for is not matrix:
            self._inverse = None  # free the old factors before making new ones
            self._inverse, self._fresh_for = self.factorise(matrix), matrix
        if self.exact:
            return self._inverse(right)
        return _iterate(matrix, right, self._inverse, accuracy, 4 * self.patience)[0]


def _iterate(
    matrix: sparse.csr_array, right: Array, inverse: Inverse, accuracy: float, most: int
) -> tuple[Array, bool]:
    """GMRES, preconditioned on the right so that it minimises the true residual."""
    operator = LinearOperator(matrix.shape, lambda x: matrix @ inverse(x), dtype=float)
    solution, failed = gmres(operator, right, rtol=accuracy, restart=most, maxiter=1)
    return inverse(solution), not failed
