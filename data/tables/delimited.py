"""Delimited text: which character separates the cells, and the cells themselves."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from ...errors import InputError
from ..limits import check_shape
from .grid import TOP_ROWS, Grid, make_grid

DELIMITERS = "\t|;,"
SAMPLE_LETTERS = 300_000
BATCH_ROWS = 2_000


def read_delimited(text: str, file: str) -> Grid:
    declared = re.match(r'"?sep=(.)"?\n', text[:10], re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    delimiter, width = layout_of(text, declared[1] if declared else DELIMITERS)
    if _lacks_corner(text, delimiter, width):
        text = delimiter + text
    height = text.count("\n") + (not text.endswith("\n"))
    check_shape(file, height, width)
    return _read_rectangle(text, file, delimiter, height, width) or _read_ragged(
        text, file, delimiter
    )


def layout_of(text: str, delimiters: str = DELIMITERS) -> tuple[str, int]:
    """The delimiter and the number of columns, from the first lines."""
    sample = re.split("[\r\n]", text[:SAMPLE_LETTERS])[:TOP_ROWS]
    delimiter = max(delimiters, key=lambda delimiter: _fit(sample, delimiter))
    return delimiter, max(_widths(sample, delimiter), default=1)


def _lacks_corner(text: str, delimiter: str, width: int) -> bool:
    """R quotes its row names and gives them no heading, which leaves the header a cell short."""
    header, *rows = text[:SAMPLE_LETTERS].split("\n")[:3]
    if not rows or _widths([header, rows[0]], delimiter) != [width - 1, width]:
        return False
    names = all(name.startswith('"') for name in header.split(delimiter))
    labelled = re.fullmatch(r'"[^"]*".*[^"]', rows[0]) and not rows[0].endswith(delimiter)
    return names and bool(labelled) and delimiter != ","


def _widths(lines: list[str], delimiter: str) -> list[int]:
    return [re.sub(r'"[^"]*"', "", line).count(delimiter) + 1 for line in lines if line]


def _fit(lines: list[str], delimiter: str) -> float:
    """How many lines the delimiter splits, and how evenly. Commas also occur by chance."""
    widths = Counter(width for width in _widths(lines, delimiter) if width > 1)
    score = widths.total() + max(widths.values(), default=0)
    return 0.85 * score + 0.01 if delimiter == "," else score


def _read_rectangle(text: str, file: str, delimiter: str, height: int, width: int) -> Grid | None:
    """The quick way, for a file with one full row on each line."""
    if f'{delimiter} "' in text or not delimiter.isascii():
        return None
    names = [str(column) for column in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(text.encode()),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 24),
            arrow_csv.ParseOptions(
                delimiter=delimiter, ignore_empty_lines=False, newlines_in_values=True
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except (pa.ArrowInvalid, ValueError):
        return None
    if table.num_rows != height:
        return None
    cells = pa.chunked_array([chunk for column in table.columns for chunk in column.chunks])
    return make_grid(file, cells, np.arange(height) + 1, delimiter=delimiter)


def _read_ragged(text: str, file: str, delimiter: str) -> Grid:
    records = _records(text, file, delimiter)
    lines: list[int] = []
    batches = [pa.array([], pa.list_(pa.string()))]
    while batch := list(islice(records, BATCH_ROWS)):
        lines += [line for line, _ in batch]
        batches.append(pa.array([cells for _, cells in batch], pa.list_(pa.string())))
    rows = pa.concat_arrays(batches)
    starts, lengths = rows.offsets.to_numpy()[:-1], np.diff(rows.offsets.to_numpy()).astype(np.intp)
    width = int(lengths.max(initial=0))
    check_shape(file, len(lines), width)
    columns = [rows.values.take(pa.array(starts + n, mask=lengths <= n)) for n in range(width)]
    cells = pa.chunked_array(columns, pa.string())
    return make_grid(file, cells, np.array(lines, np.intp), delimiter=delimiter, lengths=lengths)


def _records(text: str, file: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line on which it starts."""
    source = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="\n")
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=delimiter != " ")
    line, width = 1, 2
    try:
        for cells in reader:
            if reader.line_num > line and any(_holds_rows(c, delimiter, width) for c in cells):
                raise _open_quote(file, line)
            if cells:
                yield line, cells
            line, width = reader.line_num + 1, max(width, len(cells))
    except csv.Error:
        raise _open_quote(file, line) from None


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Whether a cell's later lines are rows of the table, swallowed after a stray quote."""
    later = cell.split("\n")[1:]
    return bool(later) and cell.count(delimiter) >= (width - 1) * max(len(later) - 1, 1)


def _open_quote(file: str, line: int) -> InputError:
    return InputError(
        f'{file}, line {line}: a cell runs on without end. Close or remove its quotation mark (").'
    )
