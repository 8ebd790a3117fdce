"""A system's residuals and exact Jacobian at a point."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ...data.arrays import Array
from .clocks import Clock, Horizon, State
from .dual import Dual, Term, plain
from .layout import DROPPED, Layout, Slot
from .system import Condition, Definition, Guard, Shorthand, System, Variables

_ROUNDING = 1e-10


class Evaluator:
    """A point is a vector over all columns, with the unknowns in logarithms unless signed.

    Its entries for definitions are unused: those are recomputed exactly at every point.
    """

    def __init__(self, system: System, clock: Clock) -> None:
        self.system, self.clock = system, clock
        self.layout = Layout(system, clock.years if isinstance(clock, Horizon) else None)
        slots = self.layout.slots
        self.unknowns = [(s, s.part) for s in slots if isinstance(s.part, Condition)]
        self._in_force = [(slot, part) for slot, part in self.unknowns if slot.active.any()]
        self.logarithms = np.zeros(self.layout.size, bool)
        for slot, part in self._in_force:
            self.logarithms[slot.numbers[slot.active]] = not part.signed
        self._defined = {s.name: s for s in slots if isinstance(s.part, Definition)}
        self._formulas = {
            part.equation.__name__: part.equation
            for part in system.parts
            if isinstance(part, Definition | Shorthand)
        }

    def completed(self, state: State) -> dict[str, Array]:
        """The state with every unknown in it, at its full shape."""
        full = {name: np.asarray(value, float) for name, value in state.items()}
        for slot, part in self.unknowns:
            start = full.get(slot.name, 0.0 if part.signed else 1.0)
            full[slot.name] = np.full(slot.numbers.shape, start)
        return full

    def point(self, state: State) -> Array:
        point = np.zeros(self.layout.size)
        for slot, part in self._in_force:
            values = state[slot.name][slot.active]
            point[slot.numbers[slot.active]] = values if part.signed else np.log(values)
        return point

    def moved(self, state: State, point: Array) -> dict[str, Array]:
        """The state with its unknowns at `point`."""
        moved, levels = dict(state), np.exp(point, out=point.copy(), where=self.logarithms)
        for slot, _ in self._in_force:
            moved[slot.name] = np.where(slot.active, levels.take(slot.numbers), state[slot.name])
        return moved

    def variables(self, state: State, formulas: dict[str, Any] | None = None) -> Variables:
        """The variables at a state. Given `formulas`, definitions leave their derivatives there
        and go on as variables with columns of their own."""

        def look_up(name: str) -> Any:
            if name not in self._formulas:
                raise AttributeError(f"the model has no variable '{name}'")
            value = self._formulas[name](v, self.system.parameters)
            if name not in self._defined:
                return value
            slot = self._defined[name]
            full = _filled(plain(value), slot.numbers.shape)
            if formulas is None:
                return full
            formulas[name] = value
            return Dual.variable(full, slot.numbers)

        v = Variables(look_up)
        vars(v).update(state)
        self.clock.wire(v, state)
        return v

    def residuals(self, state: State) -> Array:
        v = self.variables(state)
        residuals = self.gaps(v)
        _release(v)
        return residuals

    def gaps(self, v: Variables) -> Array:
        """The residuals, from variables that are wanted afterwards."""
        residuals = np.zeros(self.layout.size + 1)  # dropped rows go to the spare last entry
        for slot, part in self._in_force:
            residuals[slot.numbers] = self._gap(part, v)
        return residuals[:-1]

    def jacobian(self, state: State) -> sparse.csr_array:
        """Rows of the conditions, and of each definition's formula less its variable."""
        seeded: dict[str, Any] = dict(state)
        for slot, part in self._in_force:
            value = state[slot.name]
            seeded[slot.name] = Dual.variable(value, slot.numbers, 1.0 if part.signed else value)
        formulas: dict[str, Any] = {}
        v = self.variables(seeded, formulas)
        rows: list[tuple[Slot, Any]] = [(slot, self._gap(part, v)) for slot, part in self._in_force]
        for name, slot in self._defined.items():
            variable = getattr(v, name)
            rows += [(slot, -variable), (slot, formulas[name])]
        _release(v)
        terms = [(slot, term) for slot, row in rows if isinstance(row, Dual) for term in row.terms]
        return _assemble(terms, self.layout.size)

    def negatives(self, v: Variables) -> Iterator[str]:
        """The guarded quantities that are below zero."""
        time = (self.layout.periods,) if self.layout.years else ()
        for guard in self.system.parts:
            if isinstance(guard, Guard):
                shape = time + tuple(len(axis) for axis in guard.axes)
                values = _filled(guard.equation(v, self.system.parameters), shape)
                for index in np.argwhere(values < -_ROUNDING)[:3]:
                    yield self.layout.label(guard.equation.__name__, guard.axes, tuple(index))

    def _gap(self, part: Condition, v: Variables) -> Array:
        gap = part.equation(v, self.system.parameters)
        if part.terminal is None or not self.layout.years:
            return gap
        final = np.arange(self.layout.periods) == self.layout.periods - 1
        terminal = part.terminal(v, self.system.parameters)
        return np.where(final.reshape(-1, *[1] * len(part.axes)), terminal, gap)


def _filled(value: Any, shape: tuple[int, ...]) -> Array:
    return value if getattr(value, "shape", None) == shape else np.full(shape, value, float)


def _release(v: Variables) -> None:
    """Free the arrays now: `v` refers to itself, so it would wait for the garbage collector."""
    vars(v).clear()


def _assemble(terms: list[tuple[Slot, Term]], size: int) -> sparse.csr_array:
    shapes = [slot.numbers.shape + columns.shape[-1:] for slot, (columns, _) in terms]
    edges = np.cumsum([0, *(slot.numbers.size * term[0].shape[-1] for slot, term in terms)])
    rows, columns = np.empty(edges[-1], np.int32), np.empty(edges[-1], np.int32)
    slopes = np.empty(edges[-1])
    for (slot, term), shape, start, end in zip(terms, shapes, edges, edges[1:], strict=False):
        rows[start:end].reshape(shape)[...] = slot.numbers[..., None]
        columns[start:end].reshape(shape)[...], slopes[start:end].reshape(shape)[...] = term
    kept = (slopes != 0) & (rows != DROPPED) & (columns != DROPPED)
    return sparse.csr_array((slopes[kept], (rows[kept], columns[kept])), shape=(size, size))
