"""The report's tables as a workbook: a sheet each, unrounded, behind a sheet of contents."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xlsxwriter

from .blocks import Section, Table, Tables, Text
from .cover import Run, cover
from .lettering import printable
from .printing import as_text, formats, is_numeric
from .sections.everything import section as everything

SHEET_ROWS = 1_048_576
_HEADER_ROW = 3
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14},
    "note": {"font_color": "#626b73"},
    "section": {"bold": True, "bottom": 1},
    "text heading": {"bold": True, "bottom": 1, "text_wrap": True},
    "number heading": {"bold": True, "bottom": 1, "text_wrap": True, "align": "right"},
    "prose": {"text_wrap": True, "valign": "top"},
    "text": {"valign": "top"},
}


@dataclass(frozen=True)
class _Book:
    workbook: Any
    styles: dict[str, Any] = field(default_factory=dict)
    names: set[str] = field(default_factory=lambda: {"history"})  # Excel keeps it for itself

    def style(self, name: str) -> Any:
        """A named style, or that of a number's format."""
        if name not in self.styles:
            look = _STYLES.get(name) or {"num_format": _number_format(name), "valign": "top"}
            self.styles[name] = self.workbook.add_format(look)
        return self.styles[name]

    def sheet(self, title: str) -> Any:
        """A new sheet, with the nearest name to `title` that Excel allows."""
        stem = printable(re.sub(r"[\[\]:*?/\\']|[^\x00-\uffff]", " ", title)) or "Table"
        name, copy = stem[:31].strip(), 1
        while name.lower() in self.names:
            copy += 1
            name = f"{stem[:25].strip()} ({copy})"
        self.names.add(name.lower())
        sheet = self.workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        return sheet

    def write(self, sheet: Any, row: int, column: int, text: str, style: str) -> None:
        """Write text that is never taken for a formula, a link or rich text."""
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "
        sheet.write_string(row, column, text, self.style(style))


def render(sections: Sequence[Section], run: Run, tables: Tables) -> bytes:
    """The bytes of results.xlsx: the tables of `sections`, then every result among `tables`."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True, "use_zip64": True}) as workbook:
        book = _Book(workbook)
        contents = book.sheet("Contents")
        contents.set_column(0, 0, 110)
        front = cover(run)
        book.write(contents, 0, 0, front.title, "title")
        book.write(contents, 1, 0, f"{front.description} Made with {front.maker}.".strip(), "prose")
        row = 3
        for section in filter(None, [*sections, everything(tables)]):
            row = _add_section(book, contents, row, section) + 1
    return buffer.getvalue()


def _add_section(book: _Book, contents: Any, row: int, section: Section) -> int:
    """Add a section's sheets and list them from `row` on. Returns the next free row."""
    book.write(contents, row, 0, section.title, "section")
    for block in section.blocks:
        if isinstance(block, Text) and block.tone not in ("plain", "aside"):
            row += 1
            book.write(contents, row, 0, block.text, "prose")
        for name, title in _add_table(book, block) if isinstance(block, Table) else ():
            row += 1
            contents.write_url(row, 0, f"internal:'{name}'!A1", string=title)
    return row + 1


def _add_table(book: _Book, table: Table) -> Iterator[tuple[str, str]]:
    """Write a table on as many sheets as it needs, and yield the name and title of each."""
    columns = [_cells(book, table, name) for name in table.frame.columns]
    room = SHEET_ROWS - _HEADER_ROW - 1
    for first in range(0, max(len(table.frame), 1), room):
        title = f"{table.title}, continued from row {first + 1:,}" if first else table.title
        sheet = book.sheet(table.title)
        book.write(sheet, 0, 0, title, "title")
        book.write(sheet, 1, 0, table.note, "note")
        _head(book, sheet, table, columns)
        _fill(book, sheet, columns, range(first, min(first + room, len(table.frame))))
        yield sheet.name, title


@dataclass(frozen=True)
class _Cells:
    """A column's values. Numbers have a style each; text has none."""

    heading: str
    values: list[Any]
    styles: list[Any] | None
    width: float


def _cells(book: _Book, table: Table, name: str) -> _Cells:
    column, heading = table.frame[name], str(name)
    least = min(max(map(len, heading.split("\n"))), 22) + 3
    if not is_numeric(column):
        texts = [as_text(value) for value in column.tolist()]
        width = max(map(len, texts[:1000]), default=0) + 2
        return _Cells(heading, texts, None, min(max(width, least), 80))
    values = column.to_numpy(float, na_value=np.nan)
    digits = len(f"{np.abs(values[np.isfinite(values)]).max(initial=0):,.0f}")
    styles = [book.style(form) for form in formats(table, name, column)]
    return _Cells(heading, values.tolist(), styles, max(digits + 7, least))


def _head(book: _Book, sheet: Any, table: Table, columns: list[_Cells]) -> None:
    for at, column in enumerate(columns):
        style = "text heading" if column.styles is None else "number heading"
        sheet.set_column(at, at, column.width)
        book.write(sheet, _HEADER_ROW, at, column.heading, style)
    narrow = sum(column.width for column in columns[: table.labels]) < 90
    sheet.freeze_panes(_HEADER_ROW + 1, table.labels if narrow else 0)
    if len(table.frame) > 15:
        last = min(_HEADER_ROW + len(table.frame), SHEET_ROWS - 1)
        sheet.autofilter(_HEADER_ROW, 0, last, len(columns) - 1)


def _fill(book: _Book, sheet: Any, columns: list[_Cells], rows: range) -> None:
    for line, row in enumerate(rows, _HEADER_ROW + 1):
        for at, column in enumerate(columns):
            value = column.values[row]
            if column.styles is not None:
                if math.isfinite(value):
                    sheet.write_number(line, at, value, column.styles[row])
            elif value:
                book.write(sheet, line, at, value, "prose" if len(value) > 78 else "text")


def _number_format(form: str) -> str:
    """Excel's way of writing a format such as "+,.2f"."""
    found = re.fullmatch(r"(\+?)(,?)(?:\.(\d+))?([fde%])", form)
    if not found:
        return "General"
    sign, comma, places, kind = found.groups()
    digits = ("#,##0" if comma else "0") + ("." + "0" * int(places or 0)).rstrip(".")
    digits += {"e": "E+00", "%": "%"}.get(kind, "")
    return f"+{digits};-{digits};{digits}" if sign else digits
