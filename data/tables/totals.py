"""The rows and columns of a block that are not accounts: each is checked, noted or refused."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Mask, Positions, divide
from ..labels import listing, suggest
from ..notes import Notes
from .grid import quoted
from .matrix import Axis, Block
from .numerals import resolution_of
from .wording import is_total, mentions_total

RELATIVE_ROUNDING = 1e-6
FAR_FROM_BALANCE = 0.2


@dataclass(frozen=True)
class Side:
    """The rows of a block, or its columns turned into rows, at the accounts of the other side."""

    place: str
    axis: Axis
    accounts: Positions
    values: Array
    printed: Mask
    resolution: float

    @property
    def sums(self) -> Array:
        return np.asarray(self.values[self.accounts].sum(axis=0))

    @property
    def terms(self) -> Array:
        return np.asarray(self.printed[self.accounts].sum(axis=0), float)

    def agrees(self, line: int, sums: Array, terms: Array) -> Mask:
        """Where a line equals sums of so many rounded terms. Totals may be rounded further."""
        stated = self.values[line]
        rounding = (self.resolution * terms + max(self.resolution, resolution_of(stated))) / 2
        return np.asarray(np.abs(stated - sums) <= rounding + RELATIVE_ROUNDING * np.abs(sums))

    def adds_up(self, line: int) -> Mask:
        """Some of the blank cells may hide an amount that rounded to zero."""
        blanks = len(self.accounts) - self.terms
        return self.agrees(line, self.sums, self.terms + np.sqrt(blanks))

    def is_subtotal(self, line: int) -> bool:
        """Whether a line is the sum of a run of accounts that ends or starts beside it."""
        accounts = np.sort(self.accounts)
        for run in (accounts[accounts < line][::-1], accounts[accounts > line]):
            sums, terms = self.values[run].cumsum(axis=0), self.printed[run].cumsum(axis=0)
            if self.agrees(line, sums, terms).all(axis=1).any():
                return True
        return False

    def is_numbering(self, line: int) -> bool:
        numbers = np.sort(np.abs(self.values[line]))
        counts = (np.diff(numbers) >= 1).all() and numbers[-1] <= len(self.printed) + 1
        heads = line < self.accounts.min() or not self.axis.labels[line]
        return bool(heads and counts and resolution_of(numbers) == 1)

    def is_named_total(self, line: int) -> bool:
        return mentions_total(self.axis.labels[line]) or is_total(self.axis.descriptions[line])

    def is_inside(self, line: int) -> bool:
        return bool(self.accounts.min() < line < self.accounts.max())

    def name(self, line: int) -> str:
        label, place = self.axis.labels[line], self.axis.places[line]
        return f"{quoted(label)} ({place})" if label else place


def sides(block: Block, rows: Positions, columns: Positions) -> tuple[Side, Side]:
    """A rounded matrix that was multiplied into smaller units keeps its coarse last digit."""
    resolution = resolution_of(block.values[np.ix_(rows, columns)], coarsest=12)
    resolution = resolution if resolution >= 1000 else min(resolution, 1)
    down = block.values[:, columns], block.printed[:, columns]
    across = block.values[rows].T, block.printed[rows].T
    return (
        Side(block.place, block.rows, rows, *down, resolution),
        Side(block.place, block.columns, columns, *across, resolution),
    )


def imbalance(values: Array) -> Array:
    """Each account's gap between row and column, as a share of its flows."""
    size = np.maximum(np.abs(values).sum(axis=0), np.abs(values).sum(axis=1))
    gaps = np.abs(values.sum(axis=0) - values.sum(axis=1))
    return divide(gaps[size > 0], size[size > 0])


def unlabelled_flows(block: Block, rows: Positions, columns: Positions) -> Iterator[str]:
    """In a matrix that need not be square, the lines with no label that are no sums."""
    if all(block.rows.labels) and all(block.columns.labels):
        return
    for side in sides(block, rows, columns):
        for line in np.flatnonzero(side.values.any(axis=1)).tolist():
            if not (side.axis.labels[line] or side.is_numbering(line) or side.is_subtotal(line)):
                yield _unlabelled(side, line)


def other_lines(side: Side, opposite: Side, notes: Notes) -> Iterator[str]:
    """Check the totals, and refuse any line with flows that would otherwise be lost.

    A line outside the matrix is a side sum if the matrix balances without it, or if it lies
    beyond the totals of a matrix that is near balance.
    """
    balanced = _balanced(side, opposite)
    gaps = imbalance(side.values[side.accounts])
    near = not gaps.size or np.median(gaps) < FAR_FROM_BALANCE
    closed, dropped, beside = False, [], []
    for line in np.setdiff1d(np.flatnonzero(side.values.any(axis=1)), side.accounts):
        if _is_derived(side, opposite, line):
            dropped.append(line)
        elif not closed and side.is_named_total(line):
            yield from _wrong_total(side, opposite, line, balanced, notes)
        elif not side.is_inside(line) and ((closed and near) or balanced.all()):
            beside.append(line)
        else:
            yield _stray(side, opposite, line)
            continue
        closed = closed or bool(line > side.accounts.max())
    for lines, fate in (
        (dropped, "Checked and dropped, as {}s of totals or numbering"),
        (beside, "Not read, as {}s that lie outside the matrix"),
    ):
        if lines:
            names = listing(map(side.name, lines))
            notes.found(side.place, f"{fate.format(side.axis.kind)}: {names}.")


def _balanced(side: Side, opposite: Side) -> Mask:
    rounding = side.resolution * (side.terms + opposite.terms) / 2
    gaps = np.abs(side.sums - opposite.sums)
    return np.asarray(gaps <= rounding + RELATIVE_ROUNDING * np.abs(side.sums))


def _is_derived(side: Side, opposite: Side, line: int) -> bool:
    """Whether a line is a total, a subtotal, the gap between totals, or the accounts' numbers."""
    named = side.is_named_total(line)
    if side.is_numbering(line) or (side.adds_up(line) | (named & ~side.printed[line])).all():
        return True
    if (named or not side.axis.labels[line]) and side.is_subtotal(line):
        return True
    if side.is_inside(line):
        return False
    gaps = np.abs(side.sums - opposite.sums)
    is_gap = np.abs(np.abs(side.values[line]) - gaps) <= 1e-9 * np.abs(side.sums)
    is_opposite_total = side.agrees(line, opposite.sums, opposite.terms)
    return bool(is_opposite_total.all() or (is_gap.all() and not _is_lone(side, opposite, line)))


def _is_lone(side: Side, opposite: Side, line: int) -> bool:
    """The gaps between totals add up to nothing; an account that lacks its other side does not."""
    stated = side.values[line]
    scale = 1e-9 * np.abs(opposite.sums).sum()
    return bool(abs(stated.sum()) > scale and (stated * (opposite.sums - side.sums) >= 0).all())


def _wrong_total(
    side: Side, opposite: Side, line: int, balanced: Mask, notes: Notes
) -> Iterator[str]:
    """An account that is out of balance is refused or balanced later, so its total only warns."""
    if side.is_inside(line):
        yield (
            f"{side.place}: {side.axis.kind} {side.name(line)} is not the sum of the accounts "
            "next to it. Correct it, or delete it."
        )
        return
    sums = side.sums
    for account in np.flatnonzero(~side.adds_up(line) & side.printed[line]):
        cause = (
            f"{opposite.axis.kind} {opposite.name(opposite.accounts[account])} adds up to "
            f"{sums[account]:.10g}, but its total ({side.axis.places[line]}) is "
            f"{side.values[line, account]:.10g}"
        )
        if balanced[account]:
            yield f"{side.place}: {cause}. Correct the cells or the total, or delete the totals."
        else:
            notes.warn(side.place, f"The {cause}. The cells were used.")


def _unlabelled(side: Side, line: int) -> str:
    return (
        f"{side.place}, {side.axis.places[line]}: these numbers have no label and are no total. "
        "Label them, or delete them."
    )


def _stray(side: Side, opposite: Side, line: int) -> str:
    label, kind, other = side.axis.labels[line], side.axis.kind, opposite.axis.kind
    start = f"{side.place}, {side.axis.places[line]}"
    if not label:
        return _unlabelled(side, line)
    if side.axis.keys[line] in side.axis.at(side.accounts).keys:
        return f"{start}: a second {kind} is labelled {quoted(label)}. Rename it, or merge the two."
    unpaired = opposite.axis.at(np.setdiff1d(opposite.axis.accounts(), opposite.accounts)).labels
    shown = [quoted(name)[1:-1] for name in unpaired]
    remedy = suggest(label, shown) if shown else f"Add the {other}, or delete the {kind}."
    return f"{start}: {kind} {quoted(label)} has no {other} of the same name. {remedy}"
