"""From a block to a square matrix, by pairing each account's row with its column."""

from collections import Counter
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Mask, Positions
from ..labels import listing
from ..limits import MOST_ACCOUNTS, check_size
from ..notes import Notes
from .grid import UNDECODED, first_few, quoted
from .matrix import Axis, Block, Matrix
from .numerals import resolution_of
from .totals import imbalance, other_lines, sides
from .wording import COUNTERPARTS, mentions_total

_Lines: TypeAlias = dict[tuple[str, int], int]


def to_square(block: Block, notes: Notes, *, sparse: bool = False) -> Matrix:
    """The accounts in the rows' order. In a `sparse` block an account may lack a row or column."""
    block = _completed(block) if sparse else block
    rows, columns = _without_subtotals(block, *_paired(block, notes), notes)
    if _starts_with_numbering(block, rows, columns):
        rows, columns = rows[1:], columns[1:]
    if _ends_in_total(block, rows, columns):
        rows, columns = rows[:-1], columns[:-1]
    check_size(block.place, len(rows), MOST_ACCOUNTS, "accounts")
    refuse(block.problems(rows, columns))
    down, across = sides(block, rows, columns)
    problems = [*other_lines(down, across, notes), *other_lines(across, down, notes)]
    refuse(first_few(problems, len(problems), block.place))
    accounts = _named(block.rows.at(rows), block.columns.at(columns))
    values = block.values[np.ix_(rows, columns)]
    labels, groups = accounts.labels, accounts.groups
    return Matrix(
        labels, labels, values, resolution_of(values), groups, groups, accounts.descriptions
    )


def _completed(block: Block) -> Block:
    """With an empty row for each account that only pays, and a column for each that never does."""
    rows, columns = _extended(block.rows, block.columns), _extended(block.columns, block.rows)
    check_size(block.place, len(rows.keys) - 1, MOST_ACCOUNTS, "accounts")
    padding = [(0, len(rows.keys) - size) for size in block.values.shape]
    values, bad = np.pad(block.values, padding), np.pad(block.bad, padding)
    return replace(block, rows=rows, columns=columns, values=values, printed=values != 0, bad=bad)


def _extended(axis: Axis, other: Axis) -> Axis:
    known = set(axis.keys)
    new = other.at([line for line, key in enumerate(other.keys) if key not in known])
    labels, keys, places = axis.labels + new.labels, axis.keys + new.keys, axis.places + new.places
    return Axis(
        axis.kind, labels, keys, ("",) * len(labels), axis.descriptions + new.descriptions, places
    )


def _numbered(axis: Axis) -> _Lines:
    """Each account's line, by its key and by how often that key came before."""
    seen: Counter[str] = Counter()
    lines = {}
    for line in axis.accounts():
        lines[axis.keys[line], seen[axis.keys[line]]] = line
        seen[axis.keys[line]] += 1
    return lines


def _paired(block: Block, notes: Notes) -> tuple[Positions, Positions]:
    down, across = _numbered(block.rows), _numbered(block.columns)
    if len(down.keys() & across.keys()) < max(2, min(len(down), len(across)) / 2):
        return _paired_by_order(block, notes)
    across |= _counterparts(block, down, across, notes)
    shared = [key for key in down if key in across]
    rows, columns = (np.array([lines[key] for key in shared]) for lines in (down, across))
    repeated = [block.rows.labels[down[key]] for key in shared if key[1]]
    if repeated and (np.diff(columns) < 0).any():
        raise InputError(
            f"{block.place}: more than one account is labelled {listing(map(quoted, repeated))}, "
            "and rows and columns differ in order. Give each account a label of its own."
        )
    return rows, columns


def _counterparts(block: Block, down: _Lines, across: _Lines, notes: Notes) -> _Lines:
    """Under a row's key, the column that is its other side, as investment is that of saving."""
    found = {}
    for receipts, payments in COUNTERPARTS:
        rows = [key for key in down.keys() - across.keys() if receipts.fullmatch(key[0])]
        columns = [key for key in across.keys() - down.keys() if payments.fullmatch(key[0])]
        if len(rows) == len(columns) == 1:
            found[rows[0]] = across[columns[0]]
            row, column = block.rows.labels[down[rows[0]]], block.columns.labels[found[rows[0]]]
            message = f"The row {quoted(row)} and the column {quoted(column)} are one account."
            notes.assumed(block.place, message)
    return found


def _paired_by_order(block: Block, notes: Notes) -> tuple[Positions, Positions]:
    """Rows and columns with different labels are the same accounts only if they then balance."""
    rows, columns = _in_use(block.rows, block.printed), _in_use(block.columns, block.printed.T)
    if len(rows) == len(columns) > 1:
        gaps = imbalance(block.values[np.ix_(rows, columns)])
        if gaps.size and np.quantile(gaps, 0.9) < 0.01:
            notes.assumed(
                block.place,
                "Rows and columns have different labels. They balance when paired in order, so "
                "they were taken as the same accounts, under the rows' labels.",
            )
            return rows, columns
    down = listing(map(quoted, block.rows.at(rows).labels), 4)
    across = listing(map(quoted, block.columns.at(columns).labels), 4)
    raise InputError(
        f"{block.place}: the rows ({down}) and the columns ({across}) are not the same accounts. "
        "Give each account a row and a column with the same label."
    )


def _in_use(axis: Axis, printed: Mask) -> Positions:
    lines = [n for n in axis.accounts() if printed[n].any() and not mentions_total(axis.labels[n])]
    return np.array(lines, np.intp)


def _without_subtotals(
    block: Block, rows: Positions, columns: Positions, notes: Notes
) -> tuple[Positions, Positions]:
    """A pair such as 'Total factors' is no account if it is the sum of its neighbours."""
    kept = np.array([not mentions_total(block.rows.labels[row]) for row in rows])
    if kept.all() or kept.sum() < 2:
        return rows, columns
    down, across = sides(block, rows[kept], columns[kept])
    for pair in np.flatnonzero(~kept):
        if not (down.is_subtotal(rows[pair]) or across.is_subtotal(columns[pair])):
            kept[pair] = True
            name = down.name(rows[pair])
            notes.warn(
                block.place, f"{name} is no sum of other rows, so it was read as an account."
            )
    return rows[kept], columns[kept]


def _starts_with_numbering(block: Block, rows: Positions, columns: Positions) -> bool:
    """Whether the first pair, with a heading such as 'No.', only counts the others."""
    counts = np.arange(1, len(rows))
    across, down = block.values[rows[0], columns[1:]], block.values[rows[1:], columns[0]]
    return len(rows) > 3 and np.array_equal(across, counts) and np.array_equal(down, counts)


def _ends_in_total(block: Block, rows: Positions, columns: Positions) -> bool:
    """Whether the last account is the total under a name that we do not know."""
    last = block.values[rows[-1], columns[:-1]].sum()
    rest = block.values[np.ix_(rows[:-1], columns[:-1])].sum()
    if len(rows) < 4 or not abs(last - rest) < 0.02 * abs(rest):
        return False
    down, across = sides(block, rows[:-1], columns[:-1])
    return bool(down.adds_up(rows[-1]).all() and across.adds_up(columns[-1]).all())


def _named(rows: Axis, columns: Axis) -> Axis:
    """Where accounts are merely numbered, their names are the labels."""
    numbers = [label.strip("().") for label in rows.labels]
    if all(number.isdecimal() and number[0] != "0" for number in numbers):
        counted = max(map(int, numbers)) <= 2 * len(numbers)
        for names in (rows.descriptions, columns.descriptions):
            if counted and all(names) and UNDECODED not in "".join(names):
                return replace(rows, labels=names)
    return rows
