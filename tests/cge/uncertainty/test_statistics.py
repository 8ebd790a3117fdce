from itertools import combinations_with_replacement

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from endogrowth.cge.uncertainty.designs import design, stroud
from endogrowth.cge.uncertainty.drivers import drivers
from endogrowth.cge.uncertainty.intervals import intervals
from endogrowth.cge.uncertainty.options import UncertaintyOptions

RANGES = {"options": {"a": [1, 3], "b": [0, 1, 4], "c": [2, 2, 5], "d": [2, 5, 5]}}
LAWS = [
    stats.uniform(1, 2),
    stats.triang(0.25, 0, 4),
    stats.triang(0, 2, 3),
    stats.triang(1, 2, 3),
]


@pytest.mark.parametrize("size", [1, 2, 3, 6, 7])
def test_strouds_points_integrate_every_cubic(size):
    points = stroud(size)
    assert points.shape == (2 * size, size)
    for degree in (1, 2, 3):
        for powers in combinations_with_replacement(range(size), degree):
            exact = float(degree == 2 and powers[0] == powers[1])
            assert points[:, powers].prod(1).mean() == pytest.approx(exact, abs=1e-14)


def test_quadrature_has_each_ranges_moments_and_stays_inside_it():
    points = design(UncertaintyOptions(method="stroud", ranges=RANGES), 1)[:, 1:]
    assert_allclose(points.mean(0), [law.mean() for law in LAWS], rtol=1e-12)
    assert_allclose(points.std(0), [law.std() for law in LAWS], rtol=1e-12)
    for column, law in zip(points.T, LAWS, strict=True):
        assert law.support()[0] <= column.min() and column.max() <= law.support()[1]


def test_sobol_draws_put_one_point_in_each_stratum_of_each_law():
    points = design(UncertaintyOptions(draws=256, ranges=RANGES), 1)
    for column, law in zip(points.T, [stats.norm(), *LAWS], strict=True):
        assert sorted((256 * law.cdf(column)).astype(int)) == list(range(256))


def test_draws_depend_on_the_seed_but_not_on_their_number_or_the_order_of_ranges():
    def drawn(**settings):
        return design(UncertaintyOptions(**{"draws": 50, "ranges": RANGES} | settings), 2)

    backwards = {f"options.{key}": ends for key, ends in reversed(RANGES["options"].items())}
    assert (drawn(draws=700)[:50] == drawn()).all()
    assert (drawn(ranges=backwards) == drawn()).all()
    assert (drawn(seed=1) != drawn()).all()


@pytest.mark.parametrize(
    ("settings", "tolerance"), [({"method": "stroud"}, 1e-12), ({"draws": 4096}, 0.02)]
)
def test_a_sum_of_normals_has_its_known_interval(settings, tolerance):
    options = UncertaintyOptions(level=0.9, **settings)
    change = (1 + design(options, 2) @ [0.3, 0.4])[:, None]
    baseline = np.full_like(change, [200.0])
    found = intervals([baseline], [baseline + 2 * change], options).iloc[0]
    known = np.array([1, 0.5, *stats.norm(1, 0.5).interval(0.9)])
    names = ["mean", "std", "lower", "upper"]
    assert_allclose(found[names], known, atol=tolerance)
    assert_allclose(found[[f"difference_{n}" for n in names]], 2 * known, atol=2 * tolerance)
    assert found["value_upper"] == pytest.approx(200 + 2 * known[3], abs=2 * tolerance)


def test_tails_of_the_default_draws_are_not_biased():
    ends = [
        intervals([np.zeros((200, 1))], [design(options, 1)], options)["value_upper"][0]
        for options in (UncertaintyOptions(seed=seed) for seed in range(100))
    ]
    assert np.mean(ends) == pytest.approx(1.96, abs=0.02)


def test_a_zero_baseline_has_an_interval_of_its_difference_only():
    values = np.arange(10.0)[:, None]
    found = intervals([0 * values], [values], UncertaintyOptions(level=0.8)).iloc[0]
    assert found[["mean", "std", "lower", "upper"]].isna().all()
    assert_allclose(found[["difference_lower", "difference_upper"]], [0.5, 8.5])


def test_variance_is_shared_out_as_it_was_put_in():
    x = design(UncertaintyOptions(draws=4096), 4)
    result = 2 * x[:, 0] - x[:, 1] + x[:, 2] ** 2 + x[:, 0] * x[:, 1]
    found = drivers(x, np.column_stack([result, np.full(len(x), 0.1)]), curved=True)
    assert_allclose(found.shares[:, 0], np.array([4, 1, 2, 0]) / 8, atol=0.01)
    assert_allclose(found.slopes[:, 0], [2, -1, 0, 0], atol=0.02)
    assert np.isnan(found.shares[:, 1]).all()


def test_too_few_draws_rank_nothing():
    x = design(UncertaintyOptions(draws=7), 4)
    assert drivers(x, x, curved=True) is None
