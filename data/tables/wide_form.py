"""Finding a matrix on a sheet: its header, its labels and where it ends."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from ...errors import refuse
from ..arrays import Labels, Positions
from ..limits import MOST_ACCOUNTS, MOST_MATRIX_ROWS, check_size
from ..notes import Notes
from .grid import TOP_ROWS, Grid, quoted
from .matrix import Axis, Block
from .numerals import DASHES, ZEROS, looks_like_number, read_numbers
from .wording import is_total, key_of

LABEL_COLUMNS = 30


@dataclass(frozen=True)
class WideForm:
    """The row `header` labels the columns, and the column `stub` the rows.

    `shared` labels are in both, which is the `coverage` of the header's labels.
    """

    grid: Grid
    header: int
    stub: int
    shared: int = 0
    coverage: float = 0.0

    def describe(self) -> str:
        grid = self.grid
        return f"labels on {grid.line(self.header)} and in column {grid.letter(self.stub)}"

    def block(self, notes: Notes) -> Block:
        grid = self.grid
        check_size(grid.place, self.shared, MOST_ACCOUNTS, "accounts")
        check_size(grid.place, grid.height, MOST_MATRIX_ROWS, "rows on a matrix's sheet")
        down, across = grid.column(self.stub).to_pylist(), grid.top[self.header]
        beside = self._text_columns()
        rows, more_below = _own_lines(down, self.header, self._repeats_of_header())
        columns, more_beside = _own_lines(across, self.stub, self._repeats_of_stub())
        if more_below or more_beside:
            notes.warn(grid.place, "A second matrix has the same labels. Only the first was read.")
        columns = columns[~np.isin(columns, beside)]
        return self._read(rows, columns, *self._axes(rows, columns, beside))

    def _read(
        self, rows: Positions, columns: Positions, row_axis: Axis, column_axis: Axis
    ) -> Block:
        grid = self.grid
        numbers = read_numbers(grid.part(rows, columns), ZEROS)

        def name(row: int, column: int) -> str:
            labels = row_axis.labels[row], column_axis.labels[column]
            return f"row {quoted(labels[0])}, column {quoted(labels[1])}"

        bad = numbers.bad | numbers.percent
        values = np.where(bad | numbers.blank, 0.0, numbers.values)
        printed = ~(bad | numbers.blank)
        return Block(
            grid.place,
            row_axis,
            column_axis,
            values,
            printed,
            bad,
            lambda cells: numbers.problems(cells, name),
        )

    def _text_columns(self) -> list[int]:
        """The columns of descriptions, numbering or groups on either side of the labels."""
        grid, last = self.grid, self.stub
        accounts = set(map(key_of, grid.column(self.stub)[self.header + 1 :].to_pylist())) - {""}
        while last + 1 < grid.width and key_of(grid.top[self.header][last + 1]) not in accounts:
            if not is_text([cells[last + 1] for cells in grid.top[self.header + 1 :]]):
                break
            last += 1
        return [column for column in range(last + 1) if column != self.stub]

    def _repeats_of_header(self) -> list[int]:
        grid, names = self.grid, self.grid.top[self.header]
        probes = [n for n in range(self.stub + 1, grid.width) if names[n]][:8]
        lines = zip(*(grid.column(column).to_pylist() for column in probes), strict=True)
        return _repeats(list(lines), self.header)

    def _repeats_of_stub(self) -> list[int]:
        probes = [cells for cells in self.grid.top[self.header + 1 :] if cells[self.stub]][:8]
        return _repeats(list(zip(*probes, strict=True)), self.stub)

    def _axes(self, rows: Positions, columns: Positions, beside: list[int]) -> tuple[Axis, Axis]:
        grid = self.grid
        refuse(grid.part(rows, [self.stub]).undecoded())
        refuse(grid.part(np.array([self.header]), columns).undecoded())
        down = tuple(grid.column(self.stub).take(rows).to_pylist())
        across = tuple(grid.top[self.header][column] for column in columns)
        sides = [tuple(grid.column(column).take(rows).to_pylist()) for column in beside]
        above = [tuple(cells[n] for n in columns) for cells in grid.top[: self.header][-3:]]
        row_groups, column_groups = _groups(down, across, sides, above)
        return (
            _axis("row", down, row_groups, sides, tuple(map(grid.line, rows))),
            _axis(
                "column",
                across,
                column_groups,
                above,
                tuple(f"column {grid.letter(column)}" for column in columns),
            ),
        )


def find_square(grid: Grid) -> WideForm | None:
    """The row and column that share most labels: words before numbers, codes before names."""
    stubs = [
        [key_of(cell) for cell in grid.column(column)[: TOP_ROWS + MOST_ACCOUNTS].to_pylist()]
        for column in range(min(grid.width, LABEL_COLUMNS))
    ]
    last_rows = [{key: row for row, key in enumerate(stub) if key} for stub in stubs]
    ranked = []
    for row, cells in enumerate(grid.top):
        last_columns = {key_of(cell): n for cell, n in _labels_in(cells).items()}
        for column, last_row in enumerate(last_rows):
            shared = [
                key
                for key in last_columns.keys() & last_row.keys()
                if last_row[key] > row and last_columns[key] > column
            ]
            if len(shared) >= 2:
                labels = sum(n > column for n in last_columns.values())
                form = WideForm(grid, row, column, len(shared), len(shared) / labels)
                ranked.append((_rank(shared), form))
    if not ranked:
        return None
    best = max(ranked, key=lambda entry: entry[0])[1]
    lower = replace(best, header=best.header + 1, stub=best.stub + 1)
    is_candidate = (lower.header, lower.stub) in {(form.header, form.stub) for _, form in ranked}
    return lower if is_candidate and _shared_pairs(lower) >= 2 * best.shared else best


def _shared_pairs(form: WideForm) -> int:
    """How many labels stand under the same group down and across. Many more than there are groups
    means two levels, even where the groups, such as regions, outnumber the distinct labels."""
    grid, row, column = form.grid, form.header, form.stub
    down = [grid.column(at)[row + 1 :].to_pylist() for at in (column - 1, column)]
    across = [grid.top[at][column + 1 :] for at in (row - 1, row)]
    pairs = [
        set(zip(map(key_of, _carried(tuple(groups))), map(key_of, labels), strict=True))
        for groups, labels in (down, across)
    ]
    return len(pairs[0] & pairs[1])


def _labels_in(cells: list[str]) -> dict[str, int]:
    """Each cell that may be a label, with its last column. Numbers are labels if none repeats."""
    counts = Counter(cells)
    last = dict(zip(cells, range(len(cells)), strict=True))
    numbers = {cell for cell in last if looks_like_number(cell)}
    repeated = sum(counts[cell] for cell in numbers) > 2 * len(numbers)
    codes = not repeated and "0" not in numbers and all(_is_code(cell) for cell in numbers)
    return {
        cell: column
        for cell, column in last.items()
        if cell not in DASHES and not is_total(cell) and (codes or cell not in numbers)
    }


def _is_code(number: str) -> bool:
    return number.strip("()").replace(".", "").replace("-", "").isdigit() and len(number) <= 10


def _rank(shared: list[str]) -> tuple[float, float]:
    """A number counts for less than a word, since amounts may agree by chance."""
    numbers = sum(map(looks_like_number, shared))
    return len(shared) - 0.2 * numbers, -sum(map(len, shared))


def find_rectangle(grid: Grid) -> WideForm | None:
    """The header is the last full row of words above the numbers, or else the first full row."""
    counts = grid.filled[: len(grid.top)].sum(axis=1)
    full = [row for row, count in enumerate(counts) if count >= max(2, 0.6 * counts.max())]
    if not full or full[0] + 1 == grid.height:
        return None
    header = full[0]
    while header + 1 in full and not any(map(looks_like_number, grid.top[header + 1])):
        header += 1
    stubs = []
    for column in range(min(grid.width - 1, LABEL_COLUMNS)):
        cells = [cells[column] for cells in grid.top[header + 1 :]]
        if is_text(cells):
            stubs.append((len(set(cells)) / len(cells) > 0.9, -max(map(len, cells)), column))
        elif stubs:
            break
    return WideForm(grid, header, max(stubs)[-1]) if stubs else None


def is_text(cells: list[str]) -> bool:
    filled = [
        cell for cell in cells if cell.lower() not in ZEROS and not cell.startswith(("#", "="))
    ]
    return sum(map(looks_like_number, filled)) < len(filled) / 2


def _repeats(lines: list[tuple[str, ...]], original: int) -> list[int]:
    return [n for n in range(original + 1, len(lines)) if lines[n] == lines[original]]


def _own_lines(labels: list[str], start: int, repeats: list[int]) -> tuple[Positions, bool]:
    """The lines after `start`, and whether a repeated heading begins a new matrix, not a page."""
    lines: list[int] = []
    for first, end in zip([start, *repeats], [*repeats, len(labels)], strict=True):
        page = {key_of(label) for label in labels[first + 1 : end] if label}
        if len(page & {key_of(labels[line]) for line in lines}) > len(page) / 2:
            return np.array(lines, np.intp), True
        lines += range(first + 1, end)
    return np.array(lines, np.intp), False


def _carried(cells: Labels) -> Labels:
    """A merged cell's text, carried over the cells that it spans."""
    return tuple(accumulate(cells, lambda last, cell: cell or last))


def _groups(
    down: Labels, across: Labels, sides: list[Labels], above: list[Labels]
) -> tuple[Labels, Labels]:
    """The upper level of the labels: a column and a row that give them the same groups."""
    for side in map(_carried, reversed(sides)):
        pairs = {(key_of(g), key_of(label)) for g, label in zip(side, down, strict=True) if label}
        for top in map(_carried, reversed(above)):
            others = {
                (key_of(g), key_of(label)) for g, label in zip(top, across, strict=True) if label
            }
            common = pairs & others
            groups = {group for group, _ in common}
            if len(common) > 0.8 * min(len(pairs), len(others)) and 1 < len(groups) < len(common):
                return side, top
    return ("",) * len(down), ("",) * len(across)


def _axis(kind: str, labels: Labels, groups: Labels, texts: list[Labels], places: Labels) -> Axis:
    words = [text for text in texts if is_text(list(text)) and _carried(text) != groups]
    descriptions = max(words, key=lambda text: len(set(text)), default=("",) * len(labels))
    repeated = Counter(map(key_of, labels))
    keys = tuple(
        f"{key_of(group)}\t{key_of(label)}"
        if group and label and repeated[key_of(label)] > 1
        else key_of(label)
        for group, label in zip(groups, labels, strict=True)
    )
    return Axis(kind, labels, keys, groups, descriptions, places)
