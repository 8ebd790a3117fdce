import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

from endogrowth.cge.uncertainty.subtotals import contributions, solves_needed


def split(function, count):
    calls = []

    def effect(shares):
        calls.append(shares)
        return np.array([function(*shares)])

    found = contributions(effect, np.array([function(*[1.0] * count)]), count)[:, 0]
    assert len(calls) == solves_needed(count)
    return found


def test_a_quartic_is_split_exactly():
    found = split(lambda x, y, z: x * y * z + x**3 * y + 2 * z, 3)
    assert_allclose(found, [1 / 3 + 3 / 4, 1 / 3 + 1 / 4, 1 / 3 + 2], rtol=1e-14)


def test_the_gap_to_the_integral_along_the_path_is_of_the_fifth_order():
    def gap(size):
        found = split(lambda x, y: (1 + size * x) ** 0.3 / (1 + size * y) ** 2 - 1, 2)
        return found[0] - quad(lambda t: 0.3 * size * (1 + size * t) ** -2.7, 0, 1)[0]

    assert gap(0.02) / gap(0.01) == pytest.approx(2**5, rel=0.05)


def test_parts_add_up_even_across_a_kink_and_an_idle_one_gets_nothing():
    found = split(lambda x, idle, y, z: max(x + y - 0.7, 0) * np.exp(z), 4)
    assert found.sum() == pytest.approx(1.3 * np.e, rel=1e-14)
    assert found[1] == 0
