"""What models share in reporting: totals, gaps to the data, and changes made to them."""

import numpy as np

from ...data.arrays import Array, Labels, divide
from ...data.notes import Notes
from ...data.results import Axis, Measure, measure


def itemised(
    name: str, values: Array, items: Labels, whole: Array | None = None, **axes: Axis
) -> Measure:
    """A measure by item, along the last axis, led by the `whole`: their sum, unless it is given."""
    whole = values.sum(-1) if whole is None else whole
    return measure(name, np.concatenate([whole[..., None], values], -1), **axes, item=("", *items))


def relative_gaps(*pairs: tuple[Array, Array | float]) -> Array:
    """How far each rebuilt flow is from its pair in the data, as a share of the larger."""
    gaps = (divide(model - data, np.maximum(np.abs(model), np.abs(data))) for model, data in pairs)
    return np.concatenate([*map(np.ravel, gaps)])


def note_changes(notes: Notes, labels: Labels, message: str, before: Array, after: Array) -> None:
    """List as an adjustment each value of the data that moved by more than rounding."""
    moved = np.abs(after - before) > 1e-12 * np.abs([before, after]).max()
    for at in np.flatnonzero(moved):
        notes.adjusted(labels[at], message, float(before[at]), float(after[at]))
