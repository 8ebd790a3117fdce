"""Array types, and division that leaves empty flows empty."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.intp]
Labels: TypeAlias = tuple[str, ...]


def divide(top: ArrayLike, bottom: ArrayLike, empty: float = 0.0) -> Array:
    """`top / bottom`, and `empty` where `bottom` is zero."""
    top, bottom = np.asarray(top, float), np.asarray(bottom, float)
    out = np.full(np.broadcast_shapes(top.shape, bottom.shape), empty, float)
    np.divide(top, bottom, out=out, where=bottom != 0)
    return out


def shares(values: Array, axis: int | tuple[int, ...] = -1) -> Array:
    """Each value's share of the total along `axis`; zeros where that total is zero."""
    return divide(values, values.sum(axis, keepdims=True))
