"""From a block to a square matrix: pairing rows with columns, and accounting for all the rest."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Array, Labels, Mask, Positions, divide
from ..labels import listing, suggest
from ..limits import MOST_ACCOUNTS, check_size
from ..notes import Notes
from .grid import first_few, quoted
from .matrix import Axis, Block, Matrix
from .numerals import looks_like_number, resolution_of
from .wording import is_total, mentions_total

RELATIVE_ROUNDING = 1e-6


@dataclass(frozen=True)
class Side:
    """The rows of a block, or its columns turned into rows, at the accounts of the other side."""

    place: str
    axis: Axis
    other: Axis
    accounts: Positions
    values: Array
    printed: Mask
    resolution: float

    def sums(self, lines: Positions) -> Array:
        return np.asarray(self.values[lines].sum(axis=0))

    def agrees(self, line: int, sums: Array, terms: Array) -> Mask:
        """Where a line equals sums of so many rounded terms. Totals may be rounded further."""
        stated = self.values[line]
        rounding = (self.resolution * terms + min(resolution_of(stated), 1)) / 2
        return np.asarray(np.abs(stated - sums) <= rounding + RELATIVE_ROUNDING * np.abs(sums))

    def adds_up(self, line: int, lines: Positions) -> Mask:
        return self.agrees(line, self.sums(lines), self.printed[lines].sum(axis=0))

    def name(self, line: int) -> str:
        label, place = self.axis.labels[line], self.axis.places[line]
        return f"{quoted(label)} ({place})" if label else place


def to_square(block: Block, notes: Notes, *, sparse: bool = False) -> Matrix:
    """The accounts in the rows' order. In a `sparse` block an account may lack a row or column."""
    block = _completed(block) if sparse else block
    rows, columns = _paired(block, notes)
    check_size(block.place, len(rows), MOST_ACCOUNTS, "accounts")
    chosen = np.zeros(block.bad.shape, bool)
    chosen[np.ix_(rows, columns)] = True
    refuse(block.explain(block.bad & chosen))
    if _ends_in_total(block, rows, columns):
        rows, columns = rows[:-1], columns[:-1]
    values = block.values[np.ix_(rows, columns)]
    down, across = _sides(block, rows, columns)
    problems = [*_other_lines(down, across, notes), *_other_lines(across, down, notes)]
    refuse(first_few(problems, len(problems), block.place))
    labels, descriptions = _names(block, rows, columns)
    groups = _groups(block.rows, rows, labels)
    return Matrix(labels, labels, values, down.resolution, groups, groups, descriptions)


def imbalance(values: Array) -> Array:
    """Each account's gap between row and column, as a share of its flows."""
    size = np.maximum(np.abs(values).sum(axis=0), np.abs(values).sum(axis=1))
    return divide(np.abs(values.sum(axis=0) - values.sum(axis=1)), size)[size > 0]


def _completed(block: Block) -> Block:
    """With an empty row for each account that only pays, and a column for each that never does."""
    rows, columns = _extended(block.rows, block.columns), _extended(block.columns, block.rows)
    padding = [(0, len(rows.keys) - len(block.rows.keys))]
    padding += [(0, len(columns.keys) - len(block.columns.keys))]
    check_size(block.place, len(rows.keys) - 1, MOST_ACCOUNTS, "accounts")
    values = np.pad(block.values, padding)
    bad = np.pad(block.bad, padding)
    return replace(block, rows=rows, columns=columns, values=values, printed=values != 0, bad=bad)


def _extended(axis: Axis, other: Axis) -> Axis:
    known = set(axis.keys)
    new = [line for line, key in enumerate(other.keys) if key not in known]
    none = ("",) * (len(axis.keys) + len(new))
    labels, keys = axis.labels + _at(other.labels, new), axis.keys + _at(other.keys, new)
    return Axis(axis.kind, labels, keys, none, none, axis.places + _at(other.places, new))


def _at(labels: Labels, lines: Positions | list[int]) -> Labels:
    return tuple(labels[line] for line in lines)


def _account_lines(axis: Axis) -> list[int]:
    return [
        line
        for line, (label, description) in enumerate(
            zip(axis.labels, axis.descriptions, strict=True)
        )
        if label and not is_total(label) and not is_total(description)
    ]


def _numbered(axis: Axis) -> dict[tuple[str, int], int]:
    """Each account's line, by its key and by how often that key came before."""
    seen: Counter[str] = Counter()
    lines = {}
    for line in _account_lines(axis):
        lines[axis.keys[line], seen[axis.keys[line]]] = line
        seen[axis.keys[line]] += 1
    return lines


def _paired(block: Block, notes: Notes) -> tuple[Positions, Positions]:
    down, across = _numbered(block.rows), _numbered(block.columns)
    shared = [key for key in down if key in across]
    if len(shared) < max(2, min(len(down), len(across)) / 2):
        return _paired_by_order(block, notes)
    rows, columns = (np.array([lines[key] for key in shared]) for lines in (down, across))
    repeated = [block.rows.labels[down[key]] for key in shared if key[1]]
    if repeated and (np.diff(columns) < 0).any():
        raise InputError(
            f"{block.place}: more than one account is labelled {listing(map(quoted, repeated))}, "
            "and rows and columns differ in order. Give each account a label of its own."
        )
    return rows, columns


def _paired_by_order(block: Block, notes: Notes) -> tuple[Positions, Positions]:
    """Rows and columns with different labels are the same accounts only if they then balance."""
    rows = np.array([n for n in _account_lines(block.rows) if block.printed[n].any()], np.intp)
    columns = np.array(
        [n for n in _account_lines(block.columns) if block.printed[:, n].any()], np.intp
    )
    if len(rows) == len(columns) > 1:
        gaps = imbalance(block.values[np.ix_(rows, columns)])
        if gaps.size and np.quantile(gaps, 0.9) < 0.01:
            notes.assumed(
                block.place,
                "Rows and columns have different labels. They balance when paired in order, so "
                "they were taken as the same accounts, under the rows' labels.",
            )
            return rows, columns
    raise InputError(
        f"{block.place}: the rows ({listing(map(quoted, _at(block.rows.labels, rows)), 4)}) and "
        f"the columns ({listing(map(quoted, _at(block.columns.labels, columns)), 4)}) are not the "
        "same accounts. Give each account a row and a column with the same label."
    )


def _sides(block: Block, rows: Positions, columns: Positions) -> tuple[Side, Side]:
    resolution = resolution_of(block.values[np.ix_(rows, columns)])
    down = block.values[:, columns], block.printed[:, columns]
    across = block.values[rows].T, block.printed[rows].T
    return (
        Side(block.place, block.rows, block.columns, rows, *down, resolution),
        Side(block.place, block.columns, block.rows, columns, *across, resolution),
    )


def _ends_in_total(block: Block, rows: Positions, columns: Positions) -> bool:
    """Whether the last account is the total under a name that we do not know."""
    if len(rows) < 4:
        return False
    down, across = _sides(block, rows[:-1], columns[:-1])
    return all(
        side.values[line].any() and side.adds_up(line, side.accounts).all()
        for side, line in ((down, rows[-1]), (across, columns[-1]))
    )


def _other_lines(side: Side, opposite: Side, notes: Notes) -> Iterator[str]:
    """Check the totals, and refuse any line with flows that would otherwise be lost."""
    others = np.setdiff1d(np.flatnonzero(side.values.any(axis=1)), side.accounts)
    closed, dropped, beside = False, [], []
    balanced = _balanced(side, opposite)
    for line in others:
        after = line > side.accounts.max()
        if _is_derived(side, opposite, line):
            dropped.append(line)
        elif not closed and _is_named_total(side.axis, line):
            yield from _wrong_total(side, opposite, line, balanced, notes)
        elif after and (closed or balanced.all()):
            beside.append(line)
        else:
            yield _stray(side, opposite, line)
            continue
        closed = closed or bool(after)
    kind = side.axis.kind
    if dropped:
        names = listing(map(side.name, dropped))
        notes.found(side.place, f"Checked and dropped as {kind}s of totals or numbering: {names}.")
    if beside:
        names = listing(map(side.name, beside))
        notes.found(side.place, f"Not read, as {kind}s that lie outside the matrix: {names}.")


def _is_named_total(axis: Axis, line: int) -> bool:
    return mentions_total(axis.labels[line]) or is_total(axis.descriptions[line])


def _terms(side: Side, opposite: Side) -> Array:
    printed = side.printed[side.accounts].sum(axis=0)
    return np.asarray(printed + opposite.printed[opposite.accounts].sum(axis=0), float)


def _balanced(side: Side, opposite: Side) -> Mask:
    own, across = side.sums(side.accounts), opposite.sums(opposite.accounts)
    rounding = side.resolution * _terms(side, opposite) / 2
    return np.asarray(np.abs(own - across) <= rounding + RELATIVE_ROUNDING * np.abs(own))


def _is_derived(side: Side, opposite: Side, line: int) -> bool:
    """Whether a line is a total, a subtotal, the gap between totals, or the accounts' numbers."""
    stated, accounts = side.values[line], np.sort(side.accounts)
    own, across = side.sums(accounts), opposite.sums(opposite.accounts)
    named = _is_named_total(side.axis, line)
    if not side.axis.labels[line] and (np.abs(np.diff(np.sort(stated))) == 1).all():
        return True
    if (side.adds_up(line, accounts) | (named & ~side.printed[line])).all():
        return True
    if accounts[0] < line < accounts[-1]:
        return (named or not side.axis.labels[line]) and _is_subtotal(side, line)
    slack = 1e-9 * np.abs(own) + (side.resolution if named else 0)
    return bool(
        side.agrees(line, across, _terms(side, opposite)).all()
        or (np.abs(np.abs(stated) - np.abs(own - across)) <= slack).all()
        or (named and _is_subtotal(side, line))
    )


def _is_subtotal(side: Side, line: int) -> bool:
    """Whether a line is the sum of a run of accounts that ends or starts beside it."""
    accounts = np.sort(side.accounts)
    for run in (accounts[accounts < line][::-1], accounts[accounts > line]):
        sums, terms = side.values[run].cumsum(axis=0), side.printed[run].cumsum(axis=0)
        if side.agrees(line, sums, terms).all(axis=1).any():
            return True
    return False


def _wrong_total(
    side: Side, opposite: Side, line: int, balanced: Mask, notes: Notes
) -> Iterator[str]:
    """An account that is out of balance is refused or balanced later, so its total only warns."""
    if side.accounts.min() < line < side.accounts.max():
        yield (
            f"{side.place}: {side.axis.kind} {side.name(line)} is not the sum of the accounts "
            "next to it. Correct it, or delete it."
        )
        return
    sums = side.sums(side.accounts)
    for account in np.flatnonzero(~side.adds_up(line, side.accounts) & side.printed[line]):
        cause = (
            f"{opposite.axis.kind} {opposite.name(opposite.accounts[account])} adds up to "
            f"{sums[account]:.10g}, but its total on {side.axis.places[line]} is "
            f"{side.values[line, account]:.10g}"
        )
        if balanced[account]:
            yield f"{side.place}: {cause}. Correct the cells or the total, or delete the totals."
        else:
            notes.warn(side.place, f"The {cause}. The cells were used.")


def _stray(side: Side, opposite: Side, line: int) -> str:
    label, kind, other = side.axis.labels[line], side.axis.kind, side.other.kind
    start = f"{side.place}, {side.axis.places[line]}"
    if not label:
        return f"{start}: these numbers have no label and are no total. Label or delete them."
    if side.axis.keys[line] in _at(side.axis.keys, side.accounts):
        return f"{start}: a second {kind} is labelled {quoted(label)}. Rename it, or merge the two."
    unpaired = _at(side.other.labels, np.setdiff1d(_account_lines(side.other), opposite.accounts))
    remedy = suggest(label, unpaired) if unpaired else f"Add the {other}, or delete the {kind}."
    return f"{start}: {kind} {quoted(label)} has no {other} of the same name. {remedy}"


def _names(block: Block, rows: Positions, columns: Positions) -> tuple[Labels, Labels]:
    """Labels and descriptions. Where accounts are merely numbered, their names are the labels."""
    labels, descriptions = _at(block.rows.labels, rows), _at(block.rows.descriptions, rows)
    counted = [label.strip("().") for label in labels] == [str(n + 1) for n in range(len(rows))]
    if counted and all(map(looks_like_number, labels)):
        for names in (descriptions, _at(block.columns.descriptions, columns)):
            if all(names) and "\ufffd" not in "".join(names):
                return names, names
    return labels, descriptions


def _groups(axis: Axis, lines: Positions, labels: Labels) -> Labels:
    """Accounts that share a label and have no groups are told apart as first and second."""
    groups = _at(axis.groups, lines)
    if any(groups) or len(set(labels)) == len(labels):
        return groups
    return tuple(str(labels[: n + 1].count(label)) for n, label in enumerate(labels))
