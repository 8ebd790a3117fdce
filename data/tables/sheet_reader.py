"""A script that prints a workbook's cells. It imports nothing from this package.

The library that parses workbooks ends the whole process on some damaged files, and on a sheet with
a stray cell in its far corner. So it runs here, in a process of its own with a cap on its memory.
"""

import contextlib
import pickle
import sys
from pathlib import Path

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum


def main(path: str, most_memory: str) -> None:
    _cap_memory(int(most_memory))
    with Path(path).open("rb") as file:
        workbook = CalamineWorkbook.from_filelike(file)
    for sheet in workbook.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            pickle.dump(_contents(workbook.get_sheet_by_name(sheet.name)), sys.stdout.buffer)


def _cap_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        # This fails where a lower cap is already in force.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _contents(sheet: CalamineSheet) -> tuple[str, int, list[str], bytes]:
    """The name, the height, the cells column after column, and which of them are numbers."""
    rows = sheet.to_python(skip_empty_area=False)
    cells = [cell for column in zip(*rows, strict=True) for cell in column]
    typed = bytes(type(cell) in (int, float) for cell in cells)
    texts = [repr(cell).removesuffix(".0") if type(cell) is float else str(cell) for cell in cells]
    return sheet.name, len(rows), texts, typed


if __name__ == "__main__":
    main(*sys.argv[1:])
