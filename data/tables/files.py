"""Opening a file of any format, which its first bytes tell, within the size limits."""

import gzip
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ..labels import locate
from ..limits import MOST_BYTES, MOST_ROWS, check_shape, check_size
from .code_pages import decode_what_is_certain
from .delimited import layout_of, read_delimited
from .grid import TOP_ROWS, Grid, make_grid
from .workbooks import read_workbook

WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
GZIP = b"\x1f\x8b"
CHUNK_BYTES = 1 << 20
STATA_ROWS = 50_000


def read_grids(path: Path, sheet: str | None = None, most_rows: int = MOST_ROWS) -> list[Grid]:
    """The sheets of a file that are not empty, or the one named."""
    with _explained(path):
        return pick_sheets(_read_any(path, most_rows), path, sheet)


def pick_sheets(grids: list[Grid], path: Path, sheet: str | None) -> list[Grid]:
    if sheet is not None:
        if not any(grid.sheet for grid in grids):
            raise InputError(f'{path}: this is not a workbook. Remove `sheet = "{sheet}"`.')
        grids = [grids[locate(sheet, [grid.sheet for grid in grids], "sheet", str(path))]]
    if not any(grid.height for grid in grids):
        raise InputError(f"{grids[0].place if sheet else path}: it is empty. Name one with data.")
    return [grid for grid in grids if grid.height]


def is_workbook(path: Path) -> bool:
    with _explained(path):
        return _first_bytes(path).startswith(WORKBOOK)


def starts_with_text(path: Path, words: str) -> bool:
    """Whether these lower-case words are near the start of a text file, in any encoding."""
    with _explained(path):
        return words.encode() in _first_bytes(path, 1000).replace(b"\0", b"").lower()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    """Parsers fail on damaged bytes with errors of every type; each becomes one of ours."""
    if not path.is_file():
        cause = "this is a folder, not a file" if path.is_dir() else "there is no such file"
        raise InputError(f"{path}: {cause}. Correct the path.")
    try:
        yield
    except InputError:
        raise
    except PermissionError as error:
        raise InputError(
            f"{path}: cannot open it. Close it elsewhere, or allow reading."
        ) from error
    except MemoryError as error:
        raise InputError(f"{path}: it does not fit in memory. Use a smaller file.") from error
    except Exception as error:
        raise InputError(
            f"{path}: the file is damaged or cut short. Save or fetch it again."
        ) from error


def _first_bytes(path: Path, count: int = 16) -> bytes:
    with path.open("rb") as file:
        return file.read(count)


def _read_any(path: Path, most_rows: int) -> list[Grid]:
    check_size(str(path), path.stat().st_size, MOST_BYTES, "bytes")
    start = _first_bytes(path)
    if start.startswith(WORKBOOK):
        return read_workbook(path)
    if start.startswith(b"PAR1"):
        return [_read_parquet(path, most_rows)]
    if start.startswith(b"<stata_dta>") or (path.suffix.lower() == ".dta" and b"\0" in start):
        return [_read_stata(path, most_rows)]
    return [read_delimited(_read_text(path, start.startswith(GZIP), most_rows), str(path))]


def _read_text(path: Path, packed: bool, most_rows: int) -> str:
    """The file is measured in a first pass that keeps nothing. A short one may have many notes."""
    spare = 1 if most_rows >= MOST_ROWS else TOP_ROWS
    size = feeds = returns = width = 0
    with gzip.open(path) if packed else path.open("rb") as file:
        while chunk := file.read(CHUNK_BYTES):
            size += len(chunk)
            feeds += _count(chunk, b"\n")
            returns += 0 if feeds else _count(chunk, b"\r")
            width = width or layout_of(chunk.decode("latin-1"))[1]
            check_size(str(path), size, MOST_BYTES, "bytes when unpacked")
            check_shape(str(path), max(feeds, returns) - spare, width, most_rows)
        file.seek(0)
        return decode_what_is_certain(file.read(), str(path))


def _count(chunk: bytes, letter: bytes) -> int:
    """Several times quicker than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == letter[0]))


def _read_parquet(path: Path, most_rows: int) -> Grid:
    from pyarrow.parquet import ParquetFile

    with ParquetFile(path, page_checksum_verification=True) as file:
        about = file.metadata
        check_shape(str(path), about.num_rows, about.num_columns, most_rows)
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        check_size(str(path), size, MOST_BYTES, "bytes when unpacked")
        table = file.read(use_threads=False)
    table.validate(full=True)
    return _from_arrow(path, _index_first(table))


def _index_first(table: pa.Table) -> pa.Table:
    """pandas stores a matrix's row labels as its last column."""
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    order = sorted(range(table.num_columns), key=lambda n: table.column_names[n] not in index)
    names = [table.column_names[position] for position in order]
    return table.select(order).rename_columns(
        ["" if name.startswith("__index_level_") else name for name in names]
    )


def _read_stata(path: Path, most_rows: int) -> Grid:
    """As text is, the file is measured first. A labelled value is read as its label."""
    height = 0
    with warnings.catch_warnings(action="ignore"):
        with pd.read_stata(path, chunksize=STATA_ROWS, convert_categoricals=False) as chunks:
            for chunk in chunks:
                height += len(chunk)
                check_shape(str(path), height, chunk.shape[1], most_rows)
        frame = pd.read_stata(path)
    frame = frame.astype(dict.fromkeys(frame.select_dtypes("category").columns, "string"))
    return _from_arrow(path, pa.Table.from_pandas(frame, preserve_index=False))


def _from_arrow(path: Path, table: pa.Table) -> Grid:
    chunks = []
    typed = np.zeros((table.num_rows + 1, table.num_columns), bool)
    for position, (name, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
        kind = column.type
        typed[1:, position] = pa.types.is_floating(kind) or pa.types.is_decimal(kind)
        chunks += [pa.array([name]), *_as_text(column).chunks]
    cells = pa.chunked_array(chunks, pa.string())
    return make_grid(str(path), cells, np.arange(table.num_rows + 1) + 1, typed=typed)


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Each number is printed with the digits that read back as exactly the same number."""
    if pa.types.is_nested(column.type):
        return pa.chunked_array([pa.repeat("[...]", len(column))])
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_nan(column), None, column)
    return column.cast(pa.string())
