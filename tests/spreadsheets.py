"""Saving rows of cells in each of the formats that users bring."""

import csv
import gzip
import io

import pandas as pd


def save(path, rows, *, delimiter=",", encoding="utf-8", newline="\n"):
    """Write rows, or for a workbook a dict of sheets, in the format of the path's suffix."""
    if path.suffix in WORKBOOKS:
        WORKBOOKS[path.suffix](path, rows if isinstance(rows, dict) else {"Sheet1": rows})
    elif path.suffix == ".parquet":
        pd.DataFrame(rows[1:], columns=rows[0]).to_parquet(path)
    elif path.suffix == ".dta":
        pd.DataFrame(rows[1:], columns=rows[0]).to_stata(path, write_index=False, version=118)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(rows)
        data = text.getvalue().encode(encoding)
        path.write_bytes(gzip.compress(data, mtime=0) if path.suffix == ".gz" else data)
    return path


def _xlsx(path, sheets):
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)


def _xls(path, sheets):
    import xlwt

    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell == "#REF!":
                    sheet.row(number).set_cell_error(column, cell)
                elif cell != "":
                    sheet.write(number, column, cell)
    book.save(path)


def _ods(path, sheets):
    from odf import opendocument, table

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row or [""]:
                line.addElement(_ods_cell(cell))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.save(path)


def _ods_cell(cell):
    """LibreOffice stores an error as an empty string that is shown as the error."""
    from odf import table, text

    if cell == "":
        return table.TableCell()
    if isinstance(cell, str):
        element = table.TableCell(valuetype="string", stringvalue="" if cell == "#REF!" else cell)
    else:
        element = table.TableCell(valuetype="float", value=cell)
    element.addElement(text.P(text=str(cell)))
    return element


WORKBOOKS = {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}
