import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from spreadsheets import save

from endogrowth.data.notes import Notes
from endogrowth.data.tables import read_matrix
from endogrowth.errors import InputError
from support import shared

CODES = ["act", "com", "lab", "cap", "hhd", "row"]
NAMES = ["Activities", "Goods sold", "Labour income", "Capital income", "Homes", "Rest of world"]
FLOWS = np.array(
    [
        [0, 1500.5, 0, 0, 0, 0],
        [600, 0, 0, 0, 910.5, 240],
        [500.25, 0, 0, 0, 0, 0],
        [400.25, 0, 0, 0, 0, 0],
        [0, 0, 500.25, 400.25, 0, 10],
        [0, 250, 0, 0, 0, 0],
    ]
)
SUMS = FLOWS.sum(axis=0).tolist()


def wide(flows=FLOWS, rows=CODES, columns=CODES, blank=""):
    cells = [[cell or blank for cell in line] for line in np.asarray(flows).tolist()]
    return [["", *columns], *([label, *line] for label, line in zip(rows, cells, strict=True))]


def with_totals(row="Total", column="Total", flows=FLOWS):
    table = np.block([[flows, np.c_[SUMS]], [np.array([*SUMS, 0])]])
    return wide(table, [*CODES, row], [*CODES, column])


def with_subtotals():
    add = np.insert(np.eye(6), 4, [0, 0, 1, 1, 0, 0], axis=0)
    labels = [*CODES[:4], "Total factors", *CODES[4:]]
    return wide(add @ FLOWS @ add.T, labels, labels)


def beside(rows, cells, at=0):
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]


def long(header=("row", "col", "value")):
    entries = [[CODES[r], CODES[c], FLOWS[r, c].item()] for r, c in np.argwhere(FLOWS)]
    return [list(header), *entries] if header else entries


def changed(rows, row, column, cell):
    rows[row][column] = cell
    return rows


def square(path, notes=None, **options):
    return read_matrix(path, square=True, notes=Notes() if notes is None else notes, **options)


def assert_is_the_sam(matrix, labels=CODES):
    assert matrix.rows == matrix.columns == tuple(labels)
    np.testing.assert_array_equal(matrix.values, FLOWS)


NUMBERS = list(range(1, 7))
LAYOUTS = {
    "plain": wide(),
    "zeros": wide(blank=0),
    "dashes": wide(blank="-"),
    "titles": [["A SAM for 2020"], [], ["Million", "", "Payments"], *wide(), [], ["Source: ours"]],
    "indented": [[], *(["", "", *row] for row in wide())],
    "totals": with_totals(),
    "totals named apart": with_totals("Total expenditure", "Total receipts"),
    "totals without labels": with_totals("", ""),
    "totals in another language": with_totals("Yhteensä", "Yhteensä"),
    "totals first": [with_totals()[0], with_totals()[-1], *with_totals()[1:-1]],
    "subtotals": with_subtotals(),
    "side sums": beside(with_totals(), ["share", 0.1, 0.2, "#REF!", 0.4, 0.5, 0.6, ""], 8),
    "memo row": [*wide(), [], ["Employment", 35]],
    "columns reordered": wide(FLOWS[:, ::-1], CODES, [f" {c.upper()}" for c in CODES[::-1]]),
    "labels on the right": [row[::-1] for row in wide()],
    "labels on both sides": [[*row, row[0]] for row in [*wide(), wide()[0]]],
    "header on each page": [*wide()[:4], wide()[0], *wide()[4:]],
    "names before codes": beside(wide(), ["Account", *NAMES]),
    "names after codes": beside(wide(), ["Account", *NAMES], 1),
    "names both ways": [["", "", *NAMES], *beside(wide(), ["", *NAMES])],
    "names under codes": [wide()[0], ["", *NAMES], *wide()[1:]],
    "numbered too": [["", "", *NUMBERS], *beside(wide(), ["", *NUMBERS])],
    "numbers inside": beside([wide()[0], ["No", *NUMBERS], *wide()[1:]], ["No", "", *NUMBERS], 1),
    "numbered header": beside(wide(columns=NUMBERS), ["", *NUMBERS]),
    "numbered columns only": wide(columns=NUMBERS),
    "other column labels": wide(columns=NAMES),
    "shares underneath": [*with_totals(), [], ["Shares"], *wide(FLOWS / SUMS)],
    "long": long(),
    "long without header": long(None),
    "long with other names": long(("account", "partner", "million")),
    "long, columns first": [[b, a, value] for a, b, value in long()],
    "long, payers first": [[b, a, value] for a, b, value in long(("row", "column", "SAM 2020"))],
    "long with a year": beside(long(), ["year", *[2020] * 10]),
    "long with a total": [*long(), ["Total", "", sum(SUMS)], ["Source: ours"]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_sam(tmp_path, layout):
    assert_is_the_sam(square(save(tmp_path / "sam.csv", LAYOUTS[layout])))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods", "csv.gz"])
def test_every_format_gives_the_same_sam(tmp_path, suffix):
    matrix = square(save(tmp_path / f"sam.{suffix}", LAYOUTS["side sums"]))
    assert_is_the_sam(matrix)
    assert matrix.resolution == 0.01


def test_a_data_frame_saved_with_its_index(tmp_path):
    pd.DataFrame(FLOWS, CODES, CODES).to_parquet(tmp_path / "sam.parquet")
    assert_is_the_sam(square(tmp_path / "sam.parquet"))


def test_a_matrix_written_by_r_without_a_corner(tmp_path):
    header = "\t".join(f'"{code}"' for code in CODES)
    lines = ["\t".join([f'"{row[0]}"', *map(str, row[1:])]) for row in wide(blank=0)[1:]]
    (tmp_path / "sam.tsv").write_text("\n".join([header, *lines]))
    assert_is_the_sam(square(tmp_path / "sam.tsv"))


def test_continental_numbers(tmp_path):
    swap = str.maketrans(",.", ".,")
    cells = [[f"{cell:,.2f}".translate(swap) for cell in line] for line in FLOWS]
    assert_is_the_sam(square(save(tmp_path / "sam.csv", wide(cells), delimiter=";")))


def test_codes_that_are_numbers_stay_text(tmp_path):
    codes = ["01", "1", "1.1", "1.10", "NA", "200"]
    assert_is_the_sam(square(save(tmp_path / "sam.csv", wide(FLOWS, codes, codes))), codes)


@pytest.mark.parametrize("merged", [False, True])
def test_two_levels_tell_repeated_labels_apart(tmp_path, merged):
    groups, labels = ["A", "C", "F", "F", "I", "I"], ["all", "all", "lab", "cap", "hhd", "row"]
    shown = ["A", "C", "F", "", "I", ""] if merged else groups
    top = ["C", "A", *shown[2:]]
    rows = wide(FLOWS[:, [1, 0, 2, 3, 4, 5]], labels, labels)
    matrix = square(save(tmp_path / "sam.csv", [["", "", *top], *beside(rows, ["", *shown])]))
    assert_is_the_sam(matrix, labels)
    assert matrix.row_groups == tuple(groups)


def test_descriptions_are_kept_and_what_is_left_out_is_noted(tmp_path):
    notes, rows = Notes(), beside(LAYOUTS["side sums"], ["", *NAMES, ""])
    assert square(save(tmp_path / "sam.csv", rows), notes).descriptions == tuple(NAMES)
    said = " ".join(note.message for note in notes.entries)
    assert "'Total' (line 8)" in said
    assert "outside the matrix: 'share' (column J)" in said


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (changed(wide(), 2, 1, "6OO"), r"line 3, column B \(row 'com', column 'act'\): '6OO'"),
        (changed(wide(), 2, 1, "NA"), "'NA' is not a number"),
        (changed(wide(), 0, 5, "hh"), "line 6: row 'hhd' has no column.*Did you mean 'hh'"),
        (changed(wide(), 0, 6, "world"), "line 7: row 'row' has no column"),
        (changed(wide(), 3, 0, ""), "line 4: these numbers have no label"),
        (changed(wide(), 4, 0, "lab"), "line 5: a second row is labelled 'lab'"),
        (changed(with_totals(), 7, 3, 510), r"'lab' \(column D\) adds up to 500.25.* is 510"),
        (changed(with_subtotals(), 5, 1, 950), r"'Total factors' \(line 6\) is not the sum"),
        ([*wide()[:3], ["tax", 5], *wide()[3:]], "row 'tax' has no column"),
        ([row[:-1] for row in wide()], "row 'row' has no column"),
        (wide(FLOWS[:, ::-1], CODES, NAMES), "are not the same accounts"),
        ([*long(), long()[1]], "line 12: row 'act', column 'com' is also on line 2"),
        ([*long(), ["Total", "", 1]], "line 12: the total is 1"),
        (changed(long(), 3, 1, ""), "line 4: the row or column is not named"),
        ([["Just words"], ["and more"]], "found no matrix"),
    ],
)
def test_a_fault_is_refused_with_its_place(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        square(save(tmp_path / "sam.csv", rows))


def test_totals_may_include_amounts_that_were_rounded_to_blanks(tmp_path):
    exact = np.full((9, 9), 0.2) + 10 * np.roll(np.eye(9), 1, axis=0)
    add, labels = np.vstack([np.eye(9), np.ones(9)]), [*"abcdefghi", "Total"]
    path = save(tmp_path / "sam.csv", wide(np.round(add @ exact @ add.T), labels, labels, "-"))
    assert square(path).values.sum(axis=0).tolist() == [10] * 9


def test_a_second_matrix_on_the_sheet_is_a_warning(tmp_path):
    notes, rows = Notes(), [[*row, "", *row] for row in wide()]
    assert_is_the_sam(square(save(tmp_path / "sam.csv", rows), notes))
    assert any(n.kind == "warning" and "second matrix" in n.message for n in notes.entries)


def test_a_raised_cell_under_old_totals_is_left_for_the_balance_check(tmp_path):
    notes, rows = Notes(), changed(with_totals(), 3, 1, 510.25)
    assert square(save(tmp_path / "sam.csv", rows), notes).values[2, 0] == 510.25
    warnings = [note.message for note in notes.entries if note.kind == "warning"]
    assert ["'act'" in warnings[0], "'lab'" in warnings[1]] == [True, True]


@pytest.mark.parametrize("unit", [1e-6, 1, 1e9])
def test_totals_of_rounded_cells_pass_in_any_unit(tmp_path, unit):
    exact = np.array([[cell or 0 for cell in row[1:]] for row in with_totals()[1:]])
    labels = [*CODES, "Total"]
    matrix = square(save(tmp_path / "sam.csv", wide(np.round(exact + 0.01) * unit, labels, labels)))
    assert matrix.rows == tuple(CODES)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_not_a_zero(tmp_path, suffix):
    with pytest.raises(InputError, match=r"row 3, column B .*the error '#REF!'"):
        square(save(tmp_path / f"sam.{suffix}", changed(wide(), 2, 1, "#REF!")))


def workbook_with_formula(path, result):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(wide()):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B3", "=2*300", None, result)
    return path


def test_a_formula_is_read_by_its_stored_result(tmp_path):
    assert_is_the_sam(square(workbook_with_formula(tmp_path / "sam.xlsx", 600)))


def test_a_formula_that_was_never_computed_is_not_a_zero(tmp_path):
    empty = save(tmp_path / "empty.xlsx", changed(wide(), 2, 1, "=2*300"))
    for path in (empty, workbook_with_formula(tmp_path / "zero.xlsx", 0)):
        with pytest.raises(InputError, match=r"row 3, column B .*no stored result"):
            square(path)


def test_totals_that_were_never_computed_are_passed_over(tmp_path):
    rows = [*wide(), ["Total", *(f"=SUM({c}2:{c}7)" for c in "BCDEFG")]]
    assert_is_the_sam(square(save(tmp_path / "sam.xlsx", rows)))


OTHER_SHEETS = {
    "Empty": [],
    "Cover": [["A SAM for 2020"]],
    "Codes": [["code", "name"], *zip(CODES, NAMES, strict=True)],
    "Jobs": [["", "men", "women"], ["act", 3, 4], ["hhd", 1, 2]],
    "Shares": wide(FLOWS / SUMS),
}


def test_the_sam_is_found_among_other_sheets(tmp_path):
    assert_is_the_sam(square(save(tmp_path / "sam.xlsx", OTHER_SHEETS | {"Data": wide()})))


@pytest.mark.parametrize("cell", [1200, "#REF!"])
def test_two_sams_need_a_sheet_to_be_named_even_if_one_is_faulty(tmp_path, cell):
    sheets = OTHER_SHEETS | {"2019": changed(wide(2 * FLOWS), 2, 1, cell), "2020": wide()}
    path = save(tmp_path / "sam.xlsx", sheets)
    with pytest.raises(InputError, match=r"sheets '2019', '2020' each hold a matrix.*sheet = "):
        square(path)
    assert_is_the_sam(square(path, sheet="2020"))


def test_a_rectangle_keeps_all_its_labelled_lines(tmp_path):
    rows = [["Uses"], *wide(FLOWS[:3], ["x", "y", "Total"]), ["Source: ours"]]
    matrix = read_matrix(save(tmp_path / "uses.csv", rows), notes=Notes())
    assert (matrix.rows, matrix.columns) == (("x", "y", "Total"), tuple(CODES))
    np.testing.assert_array_equal(matrix.values, FLOWS[:3])
    with pytest.raises(InputError, match="line 4: these numbers have no label"):
        read_matrix(save(tmp_path / "uses.csv", changed(rows, 3, 0, "")), notes=Notes())


@pytest.mark.parametrize(
    ("name", "accounts", "largest_gap"),
    [
        ("ethiopia_2022.csv", 107, 0),
        ("philippines_2018.csv", 105, 5),
        ("philippines_2023.csv", 43, 0),
        ("indonesia_2018.csv", 108, 6),
        ("zimbabwe_2013.xlsx", 100, 0),
        ("south_africa_2019_long.csv", 209, 6.85),
        ("japan_2005.csv", 12, 0),
        ("pep.xls", 33, 0),
        ("mongolia.csv", 33, 977.78),
    ],
)
def test_published_sams(name, accounts, largest_gap):
    values = square(shared(f"data/sam/{name}")).values
    assert values.shape == (accounts, accounts)
    gaps = np.abs(values.sum(axis=0) - values.sum(axis=1))
    assert gaps.max() == pytest.approx(largest_gap, abs=0.005)


def test_a_world_table_agrees_with_pandas():
    path = shared("data/world/wiot_2011.csv.gz")
    matrix, frame = read_matrix(path, notes=Notes()), pd.read_csv(path, index_col=0)
    assert (matrix.rows, matrix.columns) == (tuple(frame.index), tuple(frame.columns))
    np.testing.assert_array_equal(matrix.values, frame.fillna(0))
