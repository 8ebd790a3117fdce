"""Workbooks in the xlsx, xls and ods formats."""

import io
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa

from ...errors import InputError
from ..limits import MOST_WORKBOOK_BYTES, MOST_WORKBOOK_CELLS, check_size
from .grid import UNCOMPUTED, Grid, make_grid

SPARE_MEMORY = 1_000_000_000
SPARE_SECONDS = 30


def read_workbook(path: Path) -> list[Grid]:
    size = _unpacked_size(path)
    check_size(str(path), size, MOST_WORKBOOK_BYTES, "bytes in a workbook", "Save it as CSV.")
    printed = _run_reader(path, size)
    stream, grids = io.BytesIO(printed), []
    while stream.tell() < len(printed):
        grids.append(_grid(path, *pickle.load(stream)))
    return grids


def _unpacked_size(path: Path) -> int:
    if not zipfile.is_zipfile(path):
        return path.stat().st_size
    with zipfile.ZipFile(path) as archive:
        if not {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
            raise InputError(
                f"{path}: a zip archive or an xlsb workbook. Unpack it, or save it as xlsx."
            )
        return sum(member.file_size for member in archive.infolist())


def _run_reader(path: Path, size: int) -> bytes:
    script = Path(__file__).with_name("sheet_reader.py")
    caps = map(str, (SPARE_MEMORY + 10 * size, MOST_WORKBOOK_CELLS))
    command = [sys.executable, "-P", str(script), str(path), *caps, UNCOMPUTED]
    try:
        return subprocess.run(
            command, capture_output=True, check=True, timeout=SPARE_SECONDS + size / 1e6
        ).stdout
    except subprocess.SubprocessError as error:
        raise InputError(
            f"{path}: cannot read this workbook. It is damaged, has a password, or has a stray "
            "cell far from its table. Copy the table to a new workbook, or save it as CSV."
        ) from error


def _grid(path: Path, sheet: str, height: int, width: int, texts: list[str], flags: bytes) -> Grid:
    remedy = "Delete any stray cell far from the table, or save the table as CSV."
    check_size(f"{path}, sheet '{sheet}'", height * width, MOST_WORKBOOK_CELLS, "cells", remedy)
    typed = np.frombuffer(flags, bool).reshape(width, height).T
    cells = pa.chunked_array([pa.array(texts, pa.string())])
    return make_grid(str(path), cells, np.arange(height) + 1, typed=typed, sheet=sheet)
