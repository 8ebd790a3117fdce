"""Forward differentiation: an array that carries its own sparse derivatives.

Equations are plain NumPy code. Given `Dual` arrays they return one, whose derivatives are a sum of
terms. A term gives each element a few (column, slope) pairs, along a last axis of its own, in two
arrays that broadcast against the value. Broadcasting therefore costs nothing, and no sparse matrix
is built until the Jacobian is assembled.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.lib.array_utils import normalize_axis_index, normalize_axis_tuple
from numpy.typing import NDArray

from ...data.arrays import Array

Columns: TypeAlias = NDArray[np.int32]
Term: TypeAlias = tuple[Columns, Array]
_Half: TypeAlias = NDArray[Any]
"""A term's columns or its slopes."""
_ALL = slice(None)


class Dual:
    __slots__ = ("terms", "value")

    def __init__(self, value: Any, terms: list[Term]) -> None:
        self.value: Array = np.asarray(value)
        self.terms = terms

    @classmethod
    def variable(cls, value: Array, columns: Columns, slope: Array | float = 1.0) -> "Dual":
        """An array whose elements each move with one column of the Jacobian."""
        return cls(value, [(columns[..., None], np.asarray(slope)[..., None])])

    @property
    def shape(self) -> tuple[int, ...]:
        return self.value.shape

    @property
    def ndim(self) -> int:
        return self.value.ndim

    def __add__(self, other: Any) -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value + other.value, _merged(self.terms + other.terms))
        return Dual(self.value + other, self.terms)

    def __sub__(self, other: Any) -> "Dual":
        return chain(self.value - plain(other), (self, None), (other, -1.0))

    def __rsub__(self, other: Any) -> "Dual":
        return chain(other - self.value, (self, -1.0))

    def __neg__(self) -> "Dual":
        return chain(-self.value, (self, -1.0))

    def __mul__(self, other: Any) -> "Dual":
        if isinstance(other, Dual):
            return chain(self.value * other.value, (self, other.value), (other, self.value))
        return Dual(self.value * other, _scaled(self.terms, other))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Any) -> "Dual":
        inverse = 1 / np.asarray(plain(other))
        value = self.value / plain(other)
        if isinstance(other, Dual):
            return chain(value, (self, inverse), (other, -value * inverse))
        return chain(value, (self, inverse))

    def __rtruediv__(self, other: Any) -> "Dual":
        value = other / self.value
        return chain(value, (self, -value / self.value))

    def __pow__(self, other: Any) -> "Dual":
        power = plain(other)
        value = self.value**power
        slope = np.where(power == 0, 0.0, power * self.value ** (power - 1.0))
        if isinstance(other, Dual):
            return chain(value, (self, slope), (other, value * np.log(self.value)))
        return chain(value, (self, slope))

    def __rpow__(self, other: Any) -> "Dual":
        value = other**self.value
        return chain(value, (self, value * np.log(other)))

    def __matmul__(self, weights: Array) -> "Dual":
        """The last axis times a constant vector or matrix."""
        if weights.ndim == 1:
            return (self * weights).sum(-1)
        return (self[..., None] * weights).sum(-2)

    def __getitem__(self, key: Any) -> "Dual":
        key = key if isinstance(key, tuple) else (key,)
        if len(key) == 2 and key[0] is Ellipsis and key[1] is None:  # the commonest by far
            terms = [
                (columns[..., None, :], slopes[..., None, :]) for columns, slopes in self.terms
            ]
            return Dual(self.value[key], terms)
        whole = all(
            part is None or part is Ellipsis or (isinstance(part, slice) and part == _ALL)
            for part in key
        )

        def pick(array: _Half) -> _Half:
            if whole:
                return _padded(array, self.ndim)[(*key, _ALL)]
            if array.shape[:-1] == self.shape:
                return array[(*key, _ALL)]
            return _compact(np.broadcast_to(array, self.shape + array.shape[-1:])[(*key, _ALL)])

        return Dual(self.value[key], [(pick(cols), pick(slopes)) for cols, slopes in self.terms])

    def sum(self, axis: int | tuple[int, ...]) -> "Dual":
        terms, shape = self.terms, self.shape
        axes = axis if isinstance(axis, tuple) else (axis,)
        for each in sorted((normalize_axis_index(each, len(shape)) for each in axes), reverse=True):
            terms = [_summed(term, shape, each) for term in terms]
            shape = shape[:each] + shape[each + 1 :]
        return Dual(self.value.sum(axis), _merged(terms))

    def swapaxes(self, first: int, second: int) -> "Dual":
        one, other = normalize_axis_tuple((first, second), self.ndim)

        def swap(array: _Half) -> _Half:
            return _padded(array, self.ndim).swapaxes(one, other)

        return Dual(self.value.swapaxes(one, other), [(swap(c), swap(s)) for c, s in self.terms])

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        if ufunc in _SLOPES:
            value = ufunc(self.value)
            return chain(value, (self, _SLOPES[ufunc](self.value, value)))
        if ufunc in _OPERATORS:
            name, (left, right) = _OPERATORS[ufunc], operands
            if left is self:
                return getattr(self, f"__{name}__")(right)
            return getattr(self, f"__r{name}__")(left)
        if ufunc in (np.minimum, np.maximum):
            left, right = map(plain, operands)
            return _where(ufunc(left, right) == left, *operands)
        return NotImplemented

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        known = _FUNCTIONS.get(function)
        return known(*args, **kwargs) if known else NotImplemented


def plain(x: Any) -> Any:
    """The values of an array, without its derivatives."""
    return x.value if isinstance(x, Dual) else x


def varies(x: Any) -> bool:
    """Whether an array carries derivatives."""
    return isinstance(x, Dual)


def moving_as(value: Array, other: Any) -> Array:
    """A plain value with the derivatives of another array: the short cut where they are known."""
    return cast(Array, Dual(value, other.terms))


def chain(value: Any, *parts: tuple[Any, Any]) -> Dual:
    """The chain rule: `value` moves with each operand by that operand's slope (None for one)."""
    terms: list[Term] = []
    operands = 0
    for operand, slope in parts:
        if isinstance(operand, Dual):
            operands += 1
            terms += operand.terms if slope is None else _scaled(operand.terms, slope)
    return Dual(value, _merged(terms) if operands > 1 else terms)


def _scaled(terms: list[Term], slope: Any) -> list[Term]:
    factor = np.asarray(slope)[..., None]
    return [(columns, slopes * factor) for columns, slopes in terms]


def _merged(terms: list[Term]) -> list[Term]:
    """Add up the terms that have the same columns."""
    if len(terms) < 2:
        return terms
    merged: dict[object, Term] = {}
    for columns, slopes in terms:
        key = (columns.shape, columns.tobytes())
        merged[key] = (columns, slopes + merged[key][1] if key in merged else slopes)
    return list(merged.values())


def _padded(array: _Half, ndim: int) -> _Half:
    """A term's array with one axis for each of the value's `ndim`, then its own."""
    return array if array.ndim > ndim else array[(None,) * (ndim + 1 - array.ndim)]


def _compact(array: _Half) -> _Half:
    """Undo the broadcasting of a term's array."""
    return array[tuple(_ALL if stride else slice(1) for stride in array.strides[:-1])]


def _summed(term: Term, shape: tuple[int, ...], axis: int) -> Term:
    columns, slopes = _padded(term[0], len(shape)), _padded(term[1], len(shape))
    if slopes.shape[axis] != shape[axis]:
        slopes = slopes.repeat(shape[axis], axis)
    if columns.shape[axis] != shape[axis]:
        return columns.squeeze(axis), slopes.sum(axis)
    return _folded(columns, axis), _folded(slopes, axis)


def _folded(array: _Half, axis: int) -> _Half:
    """A term's array with one of the value's axes merged into its own."""
    last = array.ndim - 1
    if axis < last - 1:
        array = array.transpose(*range(axis), *range(axis + 1, last), axis, last)
    return array.reshape(*array.shape[:-2], array.shape[-2] * array.shape[-1])


def _where(condition: Any, yes: Any, no: Any) -> Dual:
    mask = np.asarray(condition)[..., None]
    terms = [(c, np.where(mask, s, 0.0)) for c, s in getattr(yes, "terms", ())]
    terms += [(c, np.where(mask, 0.0, s)) for c, s in getattr(no, "terms", ())]
    return Dual(np.where(condition, plain(yes), plain(no)), _merged(terms))


def _concatenate(parts: Sequence[Any], axis: int = 0) -> Dual:
    """Join arrays. Each part's n-th term goes into the n-th term of the whole."""
    value = np.concatenate([plain(part) for part in parts], axis)
    axis %= value.ndim
    edges = np.cumsum([0, *(np.shape(plain(part))[axis] for part in parts)])
    duals = [(at, part) for at, part in enumerate(parts) if isinstance(part, Dual)]
    terms = []
    for rank in range(max(len(part.terms) for _, part in duals)):
        pieces = [(at, part.terms[rank]) for at, part in duals if rank < len(part.terms)]
        shape = (*value.shape, max(term[0].shape[-1] for _, term in pieces))
        columns, slopes = np.zeros(shape, np.int32), np.zeros(shape)
        for at, (own_columns, own_slopes) in pieces:
            span = (*[_ALL] * axis, slice(edges[at], edges[at + 1]), ...)
            place: Any = (*span, slice(own_columns.shape[-1]))
            columns[place], slopes[place] = own_columns, own_slopes
        terms.append((columns, slopes))
    return Dual(value, terms)


def _stack(parts: Sequence[Any], axis: int = 0) -> Dual:
    key = (*[_ALL] * (axis % (np.ndim(plain(parts[0])) + 1)), None)
    arrays = (part if isinstance(part, Dual) else np.asarray(part) for part in parts)
    return _concatenate([array[key] for array in arrays], axis)


_SLOPES: dict[np.ufunc, Callable[[Array, Array], Array]] = {
    np.log: lambda x, y: 1 / x,
    np.log1p: lambda x, y: 1 / (1 + x),
    np.exp: lambda x, y: y,
    np.expm1: lambda x, y: y + 1,
    np.sqrt: lambda x, y: 0.5 / y,
}
_OPERATORS: dict[np.ufunc, str] = {
    np.add: "add",
    np.subtract: "sub",
    np.multiply: "mul",
    np.true_divide: "truediv",
    np.power: "pow",
}
_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    np.where: _where,
    np.concatenate: _concatenate,
    np.stack: _stack,
    np.swapaxes: Dual.swapaxes,
    np.broadcast_to: lambda x, shape: Dual(np.broadcast_to(x.value, shape), x.terms),
}
