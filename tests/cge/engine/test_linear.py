import numpy as np
import pytest
from scipy import sparse

from endogrowth.cge.engine.linear import SingularError, lu
from endogrowth.cge.engine.periods import by_period

PERIODS = 40


def stacked(block, lag, lead, drift=0.0):
    """Five columns appear with a lag and a lead. Slopes grow by `drift` from first to last."""
    own = sparse.eye_array(block) + 0.02 * sparse.random_array((block, block), density=0.02, rng=0)
    linked = sparse.diags_array(1.0 * (np.arange(block) < 5))
    links = sparse.diags_array([-lag, -lead], offsets=[-1, 1], shape=(PERIODS, PERIODS))
    trend = sparse.diags_array(np.geomspace(1, 1 + drift, PERIODS))
    return sparse.csr_array(sparse.kron(trend, own, "csr") + sparse.kron(links, linked, "csr"))


def unsolved(matrix, inverse):
    right = np.random.default_rng(0).uniform(size=matrix.shape[0])
    return np.linalg.norm(matrix @ inverse(right) - right) / np.linalg.norm(right)


@pytest.mark.parametrize(("block", "drift"), [(10, 0.0), (120, 30.0), (260, 30.0)])
@pytest.mark.parametrize(("lag", "lead"), [(0.5, 0.3), (0.5, 0.0), (0.0, 0.5)])
def test_periods_that_are_small_or_unlike_are_solved_exactly(block, drift, lag, lead):
    matrix = stacked(block, lag, lead, drift)
    matrix.eliminate_zeros()
    assert unsolved(matrix, by_period(block)(matrix)) < 1e-13


def test_like_periods_share_factors_that_are_nearly_right():
    matrix = stacked(120, 0.5, 0.3, drift=0.02)
    assert 1e-6 < unsolved(matrix, by_period(120)(matrix)) < 0.1


def test_shared_factors_are_dropped_where_small_differences_compound():
    matrix = stacked(120, 1.2, 0.0, drift=0.02)
    assert unsolved(matrix, by_period(120)(matrix)) < 1e-10


def test_sparse_lu_takes_an_empty_diagonal_and_refuses_a_singular_matrix():
    matrix = stacked(10, 0.5, 0.3)[np.roll(np.arange(400), 25)]
    assert unsolved(matrix, lu(matrix)) < 1e-13
    matrix.data[: matrix.indptr[1]] = 0
    with pytest.raises(SingularError):
        lu(matrix)
