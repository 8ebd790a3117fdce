import numpy as np
import pytest
from spreadsheets import save

from endogrowth.data.io_tables import ValueAdded, is_eurostat, is_oecd, read_eurostat, read_oecd
from endogrowth.data.notes import Notes
from endogrowth.data.tables import read_matrix
from endogrowth.errors import InputError
from support import shared

FINAL = ["HFCE", "NPISH", "GGFC", "GFCF", "INVNT", "CONS_ABR", "CONS_NONRES", "EXPO", "IMPO"]
EDITIONS = {
    "2015": (["C01T05", "C45"], ["C01T05", "C45"], FINAL),
    "2018": (["D01T03", "D41"], ["01T03", "41"], FINAL),
    "2023": (["A01_02", "F"], ["A01_02", "F"], [c.replace("CONS_ABR", "DPABR") for c in FINAL]),
}


def oecd_rows(edition="2018"):
    """The first sector's sales exceed its costs by 0.1, from rounding."""
    columns, (first, second), final = EDITIONS[edition]
    return [
        ["", *columns, *final],
        [f"DOM_{first}", 10, 20, 30, 1, 4, 5, -2, 0, 2, 30.1, 0],
        [f"DOM_{second}", 15, 25, 40, 0, 50, 60, 0, 0, 0, 10, 0],
        [f"IMP_{first}", 5, 6, 7, 0, 0, 1, 0, 2, 0, 0, -21],
        [f"IMP_{second}", 1, 2, 3, 0, 0, 4, 0, 0, 0, 0, -10],
        ["TXS_IMP_FNL", 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, -2],
        ["TXS_INT_FNL", 2, 3, 8, 0, 1, 2, 0, 0, 1, 1, 0],
        ["VALU", 66, 144],
        ["OUTPUT", 100, 200],
    ]


def parts_rows(sectors=("D01T03", "D41")):
    parts = {"LABR": (40, 90), "OTXS": (-4, 4), "GOPS": (30, 50)}
    return [
        ["VAL", country, year, part, sector, value * scale]
        for country, year, scale in (("AAA", 2010, 1), ("AAA", 2011, 2), ("BBB", 2010, 3))
        for part, values in parts.items()
        for sector, value in zip(sectors, values, strict=True)
    ]


def oecd(tmp_path, rows, parts=None, notes=None, country="aaa", year=2010, largest_gap=0.0):
    notes = Notes() if notes is None else notes
    matrix = read_matrix(save(tmp_path / "io.csv", rows), notes=notes)
    assert is_oecd(matrix)
    file = parts and save(tmp_path / "parts.csv", parts, delimiter="|")
    section = file and ValueAdded(file=file, country=country, year=year)
    return read_oecd(matrix, "io.csv", section, notes, largest_gap)


def changed(rows, row, column, cell):
    rows[row][column] = cell
    return rows


@pytest.mark.parametrize("edition", EDITIONS)
def test_an_oecd_table_of_any_edition(tmp_path, edition):
    notes, sectors = Notes(), EDITIONS[edition][0]
    table = oecd(tmp_path, oecd_rows(edition), parts_rows(sectors), notes)
    assert table.sectors == tuple(sectors)
    assert table.domestic.matrix[0] == pytest.approx([10, 20, 31, 4, 5, -2, 32.1])
    assert table.imported.matrix[0].tolist() == [5, 6, 9, 0, 1, 0, 0]
    assert (table.input_taxes.tolist(), table.final_taxes.tolist()) == ([3, 3], [9, 1, 2, 0, 2])
    assert (table.wages.tolist(), table.surplus.tolist()) == ([40, 90], [30, 50])
    assert table.production_taxes == pytest.approx([-3.9, 4])
    [rounding] = [note for note in notes.entries if note.kind == "adjustment"]
    assert f"0.1, in {sectors[0]}" in rounding.message


def test_the_value_added_file_may_have_a_header_and_another_order(tmp_path):
    parts = [["Value", "IND", "VAR", "TIME", "COU", "Unit"], *(row[::-1] for row in parts_rows())]
    assert oecd(tmp_path, oecd_rows(), parts).wages.tolist() == [40, 90]


def test_without_value_added_the_wage_share_is_assumed_with_a_warning(tmp_path):
    notes = Notes()
    assert oecd(tmp_path, oecd_rows(), notes=notes).wages.tolist() == [33, 72]
    assert any(n.kind == "warning" and "value_added" in n.message for n in notes.entries)


def test_value_added_may_be_split_in_the_table_itself(tmp_path):
    rows = [*oecd_rows(), ["LABR", 40, 90], ["GOPS", 26, 54]]
    assert oecd(tmp_path, rows).surplus.tolist() == [26, 54]


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (changed(oecd_rows(), 3, 2, 16), {}, "sector 'D41', costs are 210 but sales are 200"),
        (changed(oecd_rows(), 8, 2, 300), {}, "'D41', sales add up to 200 but OUTPUT is 300"),
        (changed(oecd_rows(), 0, 4, "OTHER"), {}, "column OTHER is no part"),
        (oecd_rows()[:4] + oecd_rows()[5:], {}, "there is no row IMP_41"),
        ([[r[0].replace("DOM", "TTL"), *r[1:]] for r in oecd_rows()], {}, "domestic-and-import"),
        (oecd_rows(), {"year": 2011}, "value added is 66 but parts.csv gives aaa in 2011 132"),
        (oecd_rows(), {"year": 1999}, "no year '1999'.*2010, 2011"),
        (oecd_rows(), {"country": "BB"}, "no country 'BB'.*Did you mean 'BBB'"),
        (oecd_rows("2023"), {}, "the table's own edition"),
    ],
)
def test_a_faulty_oecd_table_is_refused(tmp_path, rows, options, message):
    with pytest.raises(InputError, match=message):
        oecd(tmp_path, rows, parts_rows(), **options)


def test_a_larger_gap_is_absorbed_only_up_to_the_share_allowed(tmp_path):
    rows, notes = changed(oecd_rows(), 3, 2, 16), Notes()
    table = oecd(tmp_path, rows, parts_rows(), notes, largest_gap=0.05)
    assert table.production_taxes[1] == pytest.approx(-6)
    assert any(note.kind == "warning" and "D41" in note.message for note in notes.entries)
    with pytest.raises(InputError, match="sector 'D41'"):
        oecd(tmp_path, rows, parts_rows(), largest_gap=0.04)


def test_a_sector_with_no_sales_loses_its_rounding_costs(tmp_path):
    rows = [
        ["", "D01", "D02", "HFCE"],
        ["DOM_01", 10, 0.1, 90],
        *([code, 0, 0, 0] for code in ("DOM_02", "IMP_01", "IMP_02")),
        ["VALU", 90, 0.1, 0],
    ]
    table = oecd(tmp_path, rows)
    assert table.output.tolist() == table.costs.tolist() == [100, 0]
    assert table.production_taxes.tolist() == [0, 0]


def questionnaire(number, products, year=2015, more=()):
    """Subtotals lie among the final uses, and the product R03 is empty."""
    transactions = ["P2"] * 4 + ["P3"] * 4 + ["P51", "P53", "P52", "P5N", "P5", "P6", "P6", "P6"]
    sectors = ["S1"] * 4 + ["S14", "S15", "S13"] + ["S1"] * 6 + ["S21", "S22", "S2"]
    return [
        [f"ESA Questionnaire {number}"],
        ["REF_AREA:", "XX"],
        ["TIME:", year],
        ["", "", "", *transactions, "TUBS"],
        ["", "", "", *sectors, "S"],
        ["", "", "", "R01", "RB", "R03", "R", *["RZ"] * 13],
        ["", "R01", "Crops", *with_subtotals(*products[0])],
        ["", "RB", "Ores", *with_subtotals(*products[1])],
        ["", "R03", "Fish", "M"],
        ["", "R", "Total", *with_subtotals(*np.sum(products, axis=0).tolist())],
        *more,
    ]


def with_subtotals(first, second, homes, charities, state, capital, valuables, stocks, exports):
    consumption, inventory = homes + charities + state, valuables + stocks
    total = first + second + consumption + capital + inventory + exports
    return [
        *(first, second, "", first + second, homes, charities, state, consumption),
        *(capital, valuables, stocks, inventory, capital + inventory, exports, 0, exports, total),
    ]


def domestic_rows():
    more = [
        ["", "RNTS", "Taxes", *with_subtotals(3, 3, 8, 1, 1, 2, 0, 0, 2)],
        ["D1", "RZ", "Pay", 40, 90],
        ["D29X39", "RZ", "Other taxes", -4, 4],
        ["K1", "RZ", "Depreciation", 10, 20],
        ["B2A3N", "RZ", "Net surplus", 20, 30],
    ]
    products = [(10, 20, 30, 1, 4, 5, 1, -3, 32.25), (15, 25, 40, 0, 50, 60, 0, 0, 10)]
    return questionnaire(1850, products, more=more)


def import_rows(year=2015):
    return questionnaire(1950, [(5, 6, 9, 0, 0, 1, 0, 0, 2), (1, 2, 3, 0, 0, 4, 0, 0, 0)], year)


def eurostat(tmp_path, domestic, imports, notes=None):
    paths = save(tmp_path / "home.csv", domestic), imports and save(tmp_path / "away.csv", imports)
    assert is_eurostat(paths[0])
    return read_eurostat(*paths, Notes() if notes is None else notes)


def test_a_eurostat_workbook_with_both_tables(tmp_path):
    path = save(tmp_path / "both.xlsx", {"1950": import_rows(), "1850": domestic_rows()})
    assert is_eurostat(path)
    table = read_eurostat(path, path, Notes())
    assert table.sectors == ("R01", "RB", "R03")
    assert table.domestic.matrix[0].tolist() == [10, 20, 0, 31, 4, 5, -2, 32.25]
    assert table.imported.matrix[0].tolist() == [5, 6, 0, 9, 0, 1, 0, 2]
    assert table.final_taxes.tolist() == [9, 1, 2, 0, 2]
    assert (table.surplus.tolist(), table.depreciation.tolist()) == ([30, 50, 0], [10, 20, 0])
    assert table.production_taxes.tolist() == [-3.75, 4, 0]


def test_an_error_cell_is_zero_only_where_the_table_then_adds_up(tmp_path):
    notes = Notes()
    eurostat(tmp_path, changed(domestic_rows(), 7, 5, "#VALUE!"), import_rows(), notes)
    assert any("F8 hold errors" in note.message for note in notes.entries)
    with pytest.raises(InputError, match=r"line 8, column E .*#VALUE!"):
        eurostat(tmp_path, changed(domestic_rows(), 7, 4, "#VALUE!"), import_rows())


@pytest.mark.parametrize(
    ("domestic", "imports", "message"),
    [
        (domestic_rows(), None, "Name that file as `imports`"),
        (import_rows(), domestic_rows(), "must be the domestic table"),
        (domestic_rows(), domestic_rows(), "no table of imports"),
        (domestic_rows(), import_rows(2016), "TIME is 2016, but 2015"),
        (changed(domestic_rows(), 11, 4, 99), import_rows(), "'RB', costs are 209 but sales"),
        (changed(domestic_rows(), 3, 11, "P99"), import_rows(), "'RB', the uses add up to 140"),
        (changed(domestic_rows(), 11, 4, "L"), import_rows(), "'L' is not a number"),
    ],
)
def test_a_faulty_eurostat_pair_is_refused(tmp_path, domestic, imports, message):
    with pytest.raises(InputError, match=message):
        eurostat(tmp_path, domestic, imports)


@pytest.mark.parametrize(
    ("country", "output", "imports"), [("SVN", 69581.4, 18028.3), ("THA", 464737.5, 124848.0)]
)
def test_published_oecd_tables_meet_their_own_totals(country, output, imports):
    matrix = read_matrix(shared(f"data/io/{country}2005dom.csv"), notes=Notes())
    parts = ValueAdded(file=shared("data/io/VAROW_ascii.csv"), country=country, year=2005)
    table = read_oecd(matrix, country, parts, Notes())
    np.testing.assert_allclose(table.costs, table.output, rtol=1e-13)
    assert table.output.sum() == pytest.approx(output, abs=2)
    assert table.imported.total.sum() == pytest.approx(imports, abs=2)


def test_norways_tables_meet_their_own_totals():
    files = (shared(f"data/io/iot_{number}_2012.xlsx") for number in (1850, 1950))
    table = read_eurostat(*files, Notes())
    np.testing.assert_allclose(table.costs, table.output, rtol=1e-13)
    assert len(table.sectors) == 65
    assert table.output.sum() == pytest.approx(4841466.117, abs=1e-3)
    assert table.imported.total.sum() == pytest.approx(821046.883, abs=1e-3)
    assert table.depreciation.sum() == 447877
    assert table.input_taxes.sum() + table.final_taxes.sum() == pytest.approx(308414, abs=0.5)
