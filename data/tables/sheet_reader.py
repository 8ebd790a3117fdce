"""A script that prints a workbook's cells. It imports nothing from this package.

Calamine, which parses workbooks, ends the whole process on some damaged files and on a sheet with
a stray cell in its far corner. So it runs here, in a process of its own with a cap on its memory.
It also gives errors such as #REF! as empty cells, which would pass for zeros; they are made text.
"""

import contextlib
import io
import pickle
import re
import sys
import zipfile
from pathlib import Path
from unicodedata import normalize

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

FORMULA = re.compile(rb"<c ([^>]*)><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>")
ODS_ERROR = re.compile(
    rb"<table:table-cell ([^>]*[^/])>(?=\s*<text:p>(?:#[A-Z/0]+[!?]?|Err:\d+)</text:p>)"
)

Errors = dict[tuple[str, int, int], str]


def main(path: str, most_memory: str, most_cells: str, uncomputed: str) -> None:
    _cap_memory(int(most_memory))
    data, errors = Path(path).read_bytes(), {}
    if data.startswith(b"PK"):
        data = _with_errors_as_text(data, uncomputed.encode())
    else:
        errors = _xls_errors(data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for sheet in workbook.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            _print(workbook.get_sheet_by_name(sheet.name), errors, int(most_cells))


def _cap_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        # This fails where a lower cap is already in force.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _with_errors_as_text(data: bytes, uncomputed: bytes) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        names = source.namelist()
        stale = "xl/workbook.xml" in names and b"fullCalcOnLoad" in source.read("xl/workbook.xml")
        for name in names:
            part = source.read(name)
            if name.startswith("xl/worksheets/"):
                part = _marked_formulas(part.replace(b' t="e"', b' t="str"'), uncomputed, stale)
            elif name == "content.xml":
                part = ODS_ERROR.sub(_as_ods_text, part)
            target.writestr(name, part)
    return packed.getvalue()


def _marked_formulas(sheet: bytes, uncomputed: bytes, stale: bool) -> bytes:
    """Scripts write formulas with no result, or all with 0 and a request to compute them."""
    if b"<f" not in sheet:
        return sheet
    stale = stale and all(formula[2] in (None, b"", b"0") for formula in FORMULA.finditer(sheet))

    def marked(formula: re.Match[bytes]) -> bytes:
        if not stale and (formula[2] or b't="str"' in formula[1]):
            return formula[0]
        address = b"".join(re.findall(rb'\br="\w+"', formula[1]))
        return b'<c %s t="str"><v>%s</v></c>' % (address, uncomputed)

    return FORMULA.sub(marked, sheet)


def _as_ods_text(cell: re.Match[bytes]) -> bytes:
    repeats = b"".join(re.findall(rb'table:number-columns-repeated="\d+"', cell[1]))
    return b'<table:table-cell %s office:value-type="string">' % repeats


def _xls_errors(data: bytes) -> Errors:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=sys.stderr, ragged_rows=True)
    return {
        (sheet.name, row, column): xlrd.error_text_from_code[sheet.cell_value(row, column)]
        for sheet in book.sheets()
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }


def _print(sheet: CalamineSheet, errors: Errors, most_cells: int) -> None:
    """The name and the shape; the contents too, unless they are too many."""
    height, width = (last + 1 for last in sheet.end or (-1, -1))
    contents = _contents(sheet, errors) if height * width <= most_cells else ([], b"")
    pickle.dump((sheet.name, height, width, *contents), sys.stdout.buffer)


def _contents(sheet: CalamineSheet, errors: Errors) -> tuple[list[str], bytes]:
    """The cells, column after column, and which of them are numbers."""
    rows = sheet.to_python(skip_empty_area=False)
    for (name, row, column), error in errors.items():
        if name == sheet.name:
            rows[row][column] = error
    cells = [cell for column in zip(*rows, strict=True) for cell in column]
    typed = bytes(type(cell) in (int, float) for cell in cells)
    return list(map(_text, cells)), typed


def _text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if type(cell) is float else normalize("NFC", str(cell))


if __name__ == "__main__":
    main(*sys.argv[1:])
