"""Newton's linear systems: LU when small, else GMRES on a factorisation of its blocks."""

from collections.abc import Callable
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
_ACCURACY = 0.01
"""What GMRES may leave of a right-hand side: Newton's next steps take up the rest."""
_MOST_ITERATIONS = 320


class SingularError(ArithmeticError):
    """The equations do not determine the unknowns at this point."""


def dense_lu(matrix: Array) -> Inverse:
    factors, pivots, failed = lapack.dgetrf(matrix)
    if failed:
        raise SingularError
    return lambda right: lapack.dgetrs(factors, pivots, right)[0]


def lu(matrix: sparse.csr_array | sparse.coo_array) -> Inverse:
    """Each equation is solved for its own unknown where that is stable, the least linked first.

    On these matrices that takes half the time and fill of SuperLU's own orderings.
    """
    size = matrix.shape[0]
    if size < DENSE_SIZE:
        return dense_lu(matrix.toarray())
    entries = matrix.tocoo()
    links = np.bincount(entries.row, minlength=size) * np.bincount(entries.col, minlength=size)
    order = np.argsort(links, kind="stable")
    places = np.argsort(order).astype(np.int32)
    ordered = (entries.data, (places[entries.row], places[entries.col]))
    try:
        factors = splu(sparse.csc_array(ordered, (size, size)), "NATURAL", diag_pivot_thresh=0.1)
    except RuntimeError as error:
        raise SingularError from error
    return lambda right: factors.solve(right[order])[places]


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


def iterated(approximate: Factorise) -> Factorise:
    """GMRES, preconditioned on the right so that it minimises the true residual."""

    def factorise(matrix: sparse.csr_array) -> Inverse:
        rough = approximate(matrix)
        operator = LinearOperator(matrix.shape, lambda x: matrix @ rough(x), dtype=float)
        return lambda right: rough(
            gmres(operator, right, rtol=_ACCURACY, restart=_MOST_ITERATIONS, maxiter=1)[0]
        )

    return factorise
