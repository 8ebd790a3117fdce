"""Impossible shocks are named by lever, cell and year."""

import numpy as np
import pytest

from endogrowth.cge.blocks.ranges import DEDUCTED_RATE, NOT_NEGATIVE, require_possible
from endogrowth.cge.policy import Lever, Levers
from endogrowth.errors import SolveError

LEVERS = Levers({"tax": Lever(0.0, {"item": ("a", "b")}), "size": Lever(1.0)}, (2000, 2001))


def test_a_closed_range_includes_its_floor():
    values = {"size": np.array([1.0, 0.0])}
    require_possible(values, LEVERS, {"size": NOT_NEGATIVE})
    with pytest.raises(SolveError, match="take size to 0 in 2001, and it must stay above 0"):
        require_possible(values, LEVERS, {})


def test_a_ceiling_names_the_first_cell_that_breaks_it():
    values = {"tax": np.array([[-5.0, 1.0], [2.0, 0.0]])}
    with pytest.raises(SolveError, match=r"tax \(b\) to 1 in 2000, and it must stay below 1"):
        require_possible(values, LEVERS, {"tax": DEDUCTED_RATE})


def test_a_rate_that_misses_one_by_rounding_is_refused():
    with pytest.raises(SolveError, match="must stay below 1"):
        require_possible({"tax": np.full((2, 2), 1 - 1e-15)}, LEVERS, {"tax": DEDUCTED_RATE})


def test_only_what_a_shock_moves_is_judged():
    levers = Levers({"stock": Lever(np.array([0.0, 1.0]), {"item": ("a", "b")})})
    require_possible({"stock": np.array([0.0, 2.0])}, levers, {})
    with pytest.raises(SolveError, match=r"stock \(b\) to 0"):
        require_possible({"stock": np.zeros(2)}, levers, {})
