"""A model as named variables and equations, each a function of the variables and parameters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import FunctionType, ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ...data.arrays import Array, Labels, Mask
from .dual import plain


class Variables:
    """The model's variables by name, each computed when it is first asked for.

    `last` and `next` are the same variables a period earlier and later.
    """

    def __init__(self, look_up: Callable[[str], Any]) -> None:
        self._look_up = look_up

    if TYPE_CHECKING:
        last: "Variables"
        next: "Variables"

    def __getattr__(self, name: str) -> Array:
        value: Array = self._look_up(name)
        self.__dict__[name] = value
        return value


Equation: TypeAlias = Callable[[Variables, Any], Array]


@dataclass(frozen=True)
class Shorthand:
    equation: Equation


@dataclass(frozen=True)
class Definition:
    equation: Equation
    axes: tuple[Labels, ...]


@dataclass(frozen=True)
class Condition:
    equation: Equation
    unknown: str
    axes: tuple[Labels, ...]
    where: Mask
    signed: bool
    terminal: Equation | None


@dataclass(frozen=True)
class Guard:
    equation: Equation
    axes: tuple[Labels, ...]


Part: TypeAlias = Shorthand | Definition | Condition | Guard


def shorthands(*equations: Equation) -> list[Shorthand]:
    """Variables, named for their functions, that are substituted wherever they are used.

    Right for what is local (a price times a tax), very large (bilateral flows), or only reported.
    """
    return [Shorthand(equation) for equation in equations]


def module_shorthands(*modules: ModuleType) -> list[Shorthand]:
    """Every public function of these modules as a shorthand, unless the system `define`s it."""
    return [
        Shorthand(member)
        for module in modules
        for name, member in vars(module).items()
        if isinstance(member, FunctionType) and member.__module__ == module.__name__
        if not name.startswith("_")
    ]


def define(equation: Equation, *axes: Labels) -> Definition:
    """A variable, named for its function, that keeps a row and a column in the Jacobian.

    Right for a sum or a price index that is used again, since it keeps the Jacobian sparse.
    """
    return Definition(equation, axes)


def condition(
    equation: Equation,
    unknown: str,
    *axes: Labels,
    where: Mask | bool = True,
    signed: bool = False,
    terminal: Equation | None = None,
) -> Condition:
    """A relative gap that must be zero, and the unknown that it determines.

    The unknown is positive and starts at 1, or is `signed` and starts at 0. Outside `where` the
    equation is dropped and the unknown stays as given. `terminal` replaces the equation in the
    last period of a path.
    """
    return Condition(equation, unknown, axes, np.asarray(where, bool), signed, terminal)


def never_negative(equation: Equation, *axes: Labels) -> Guard:
    """A quantity without which a solution makes no sense if it turns negative."""
    return Guard(equation, axes)


@dataclass(frozen=True)
class System:
    """The parts, in any order. A large system is solved in blocks of the axis `regions`."""

    parameters: Any
    parts: Sequence[Part]
    regions: Labels | None = None


def total(x: Array, axis: int | tuple[int, ...] = -1) -> Array:
    """A sum, by default over the last axis. Count axes from the end: time may lead them."""
    result: Array = x.sum(axis)
    return result


def stack(*parts: Array | float) -> Array:
    """Arrays side by side along a new last axis, after broadcasting them."""
    shape = np.broadcast(*map(plain, parts)).shape
    full: list[Any] = [
        x if getattr(x, "shape", None) == shape else np.broadcast_to(x, shape) for x in parts
    ]
    return np.concatenate([x[..., None] for x in full], -1)


def complementary(first: Array, second: Array) -> Array:
    """Zero exactly when both are at least zero and one of them is zero."""
    return np.minimum(first, second)
