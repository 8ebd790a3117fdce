"""Named equations, exact sparse Jacobians, Newton's method and time. It knows no economics."""

from .clocks import Horizon, State, Stationary
from .dual import moving_as, plain, varies
from .foresight import Roots, constant_path, roots, terminal_gap, with_foresight
from .solver import Solution, Solver
from .system import (
    Part,
    System,
    Variables,
    complementary,
    condition,
    define,
    module_shorthands,
    never_negative,
    shorthands,
    stack,
    total,
)
from .years import joined, replayed, without_foresight, year_by_year

__all__ = [
    "Horizon",
    "Part",
    "Roots",
    "Solution",
    "Solver",
    "State",
    "Stationary",
    "System",
    "Variables",
    "complementary",
    "condition",
    "constant_path",
    "define",
    "joined",
    "module_shorthands",
    "moving_as",
    "never_negative",
    "plain",
    "replayed",
    "roots",
    "shorthands",
    "stack",
    "terminal_gap",
    "total",
    "varies",
    "with_foresight",
    "without_foresight",
    "year_by_year",
]
