import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from spreadsheets import save

from endogrowth.data.tables import decode_text, read_table
from endogrowth.errors import InputError

HEADER = ["code", "name", "sales", "share"]
ROWS = [
    ["NA", "Côte d'Ivoire", 1234.5, 0.25],
    ["01", "São Tomé, north", -12.0, 0.5],
    ["1", "España", 0.1 + 0.25, 0.125],
]


def read(path, **options):
    wanted = {"text": ["code", "name"], "numbers": ["sales"], "fractions": ["share"]}
    return read_table(path, **wanted | options)


def records(path):
    return read(path).to_numpy().tolist()


def written(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text, encoding="utf-8")
    return path


def amounts(tmp_path, cells, delimiter=";"):
    rows = [["code", "x"], *([f"c{n}", cell] for n, cell in enumerate(cells))]
    path = save(tmp_path / "x.csv", rows, delimiter=delimiter)
    return read_table(path, numbers=["x"])["x"].tolist()


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "xlsx", "xls", "ods", "parquet", "dta"])
def test_every_format_gives_the_same_records(tmp_path, suffix):
    assert records(save(tmp_path / f"t.{suffix}", [HEADER, *ROWS])) == ROWS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_every_way_of_writing_text(tmp_path, encoding, newline, delimiter):
    style = {"encoding": encoding, "newline": newline, "delimiter": delimiter}
    assert records(save(tmp_path / "t.csv", [HEADER, *ROWS], **style)) == ROWS


def test_the_format_is_told_by_content_not_by_name(tmp_path):
    assert records(save(tmp_path / "t.xlsx", [HEADER, *ROWS]).rename(tmp_path / "t.csv")) == ROWS


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_titles_units_gaps_totals_and_footnotes_are_passed_over(tmp_path, suffix):
    rows = [
        ["Sales, by country"],
        [],
        ["", "", "Accounts"],
        [" CODE", "Name ", "SALES", "Share"],
        ["", "", "(million)", "(of all)"],
        ROWS[0],
        [],
        *ROWS[1:],
        ["Total", "", 1222.85, ""],
        ["Source: a survey", " 2019"],
        ["All figures are provisional"],
    ]
    table = read(save(tmp_path / f"t.{suffix}", rows))
    assert table.to_numpy().tolist() == ROWS
    assert table.index.tolist() == [6, 8, 9]


def test_a_wrong_total_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 5.*total is 2000.*add up to 1222\.85"):
        read(save(tmp_path / "t.csv", [HEADER, *ROWS, ["Total", "", 2000, ""]]))


def test_files_joined_end_to_end_repeat_their_header(tmp_path):
    assert records(save(tmp_path / "t.csv", [HEADER, ROWS[0], HEADER, *ROWS[1:]])) == ROWS


def test_a_line_break_in_a_cell_keeps_later_line_numbers_right(tmp_path):
    table = read_table(written(tmp_path, 'a,b\n"x\ny",1\nz,2\n'), text=["a"], numbers=["b"])
    assert table["a"].to_dict() == {2: "x\ny", 4: "z"}


def test_optional_and_other_columns(tmp_path):
    path = written(tmp_path, "Unit Cost,k,K,note,note\n1,2,3,a,b\n")
    table = read_table(path, numbers=["unit_cost", "K", "L"], optional=["L"], others="text")
    expected = {"unit_cost": 1.0, "K": 3.0, "k": "2", "note (D)": "a", "note (E)": "b"}
    assert table.to_dict("records") == [expected]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,5", "1.234,5", "1.234", "1,234"], [1.5, 1234.5, 1234, 1.234]),
        (["1.5", "1,234.5", "1.234", "1,234"], [1.5, 1234.5, 1.234, 1234]),
        (["1 234,5", "1\xa0234", "1'234'567"], [1234.5, 1234, 1234567]),
        (["1,234,567", "1,234", "12,34,567"], [1234567, 1234, 1234567]),
        (["(12)", "−3", "4-", "+5", "- 6", "($1,200.50)"], [-12, -3, -4, 5, -6, -1200.5]),
        (["1,5E+03", "2e-2", ",5"], [1500, 0.02, 0.5]),
        (["1,200", "350", "480", "7"], [1200, 350, 480, 7]),
        (["", "NA", "n/a", "..", "-", "2"], [np.nan] * 5 + [2]),
    ],
)
def test_numbers_as_people_write_them(tmp_path, cells, expected):
    np.testing.assert_array_equal(amounts(tmp_path, cells), expected)


@pytest.mark.parametrize(("cell", "delimiter"), [("1,234", ","), ("1,234", ";"), ("1.234", ";")])
def test_a_number_with_two_readings_is_refused_and_the_remedy_works(tmp_path, cell, delimiter):
    with pytest.raises(
        InputError, match=rf"x\.csv, line 3.*'{cell}' may be 1234 or 1\.234.*{cell}0"
    ):
        amounts(tmp_path, ["7", cell], delimiter)
    assert amounts(tmp_path, ["7", cell + "0"], delimiter) == [7, 1.234]


def test_a_point_is_decimal_where_commas_separate_cells(tmp_path):
    assert amounts(tmp_path, ["7", "1.234"], ",") == [7, 1.234]


@pytest.mark.parametrize(
    "cell", ["about 3", "inf", "1e999", "1,5", "1.2.3", "12 34", "5%", "#REF!"]
)
def test_a_bad_cell_is_named_by_its_place(tmp_path, cell):
    with pytest.raises(InputError, match=r"line 4, column B \(x\)") as error:
        amounts(tmp_path, ["1.5", "2.5", cell])
    assert cell in str(error.value)


def test_a_fraction_may_be_a_percentage(tmp_path):
    path = written(tmp_path, "a;b\nx;5%\ny;12,5 %\nz;0,3\n")
    assert read_table(path, fractions=["b"])["b"].tolist() == [0.05, 0.125, 0.3]


def test_stored_numbers_keep_their_point_beside_typed_decimal_commas(tmp_path):
    path = save(tmp_path / "t.xlsx", [["a", "b"], ["x", 1.234], ["y", "2,5"]])
    assert read_table(path, numbers=["b"])["b"].tolist() == [1.234, 2.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\nx,1\ny,2,5\nz,3\n", "line 3: the header has 2 cells, but this line has 3"),
        ("a,c,b\nx,1,2\ny,2\nz,3,4\n", "line 3: the header has 3 cells, but this line has 2"),
        ('a,b\nx,1\n"y,2\nz,3\nw",4\n', "line 3: a cell runs on"),
        ("a,bb\nx,1\n", "line 1: there is no column 'b'. Did you mean 'bb'"),
        ("a,b,b\nx,1,2\n", "columns B, C are all named 'b'"),
        ("a,b\n", "no rows under the header"),
        ("\n", "it is empty"),
    ],
)
def test_a_misshapen_table_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_table(written(tmp_path, text), text=["a"], numbers=["b"])


def test_the_table_is_found_on_any_sheet_unless_two_have_it(tmp_path):
    sheets = {"About": [["A survey of firms"]], "2019": [HEADER, *ROWS]}
    one = read(save(tmp_path / "one.xlsx", sheets))
    two = save(tmp_path / "two.xlsx", sheets | {"2020": [HEADER, ROWS[0]]})
    with pytest.raises(InputError, match="sheets '2019', '2020' each hold"):
        read(two)
    assert_frame_equal(read(two, sheet="2019"), one)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Bâtiment, hôtellerie, matières premières – 5 €"),
        ("cp1252", "Ernährung, Großhandel"),
        ("cp1250", "Proizvodnja pijač in električne energije, računalništvo"),
        ("cp1250", "Przemysł spożywczy, górnictwo, usługi"),
        ("cp1254", "Tarım, inşaat, sağlık, ölçüm"),
        ("cp1251", "Сельское хозяйство, добыча полезных ископаемых, строительство, образование"),
    ],
)
def test_a_code_page_is_told_from_its_words(encoding, text):
    assert decode_text(text.encode(encoding), "study.toml") == text


def test_an_unknown_code_page_matters_only_in_a_column_that_is_wanted(tmp_path):
    rows = [["code", "name", "x"], ["a", "中药", 1], ["b", "传媒", 2]]
    path = save(tmp_path / "t.csv", rows, encoding="gbk")
    table = read_table(path, text=["code"], numbers=["x"], others="text")
    assert table["x"].tolist() == [1, 2]
    assert table["name"].nunique() == 2
    with pytest.raises(InputError, match=r"line 2, column B: cannot tell the letters.*UTF-8"):
        read_table(path, text=["name"])
    with pytest.raises(InputError, match="line 2: cannot tell the letters"):
        decode_text(path.read_bytes(), "t.csv")


def test_accents_are_the_same_however_they_are_stored():
    assert decode_text("Re\u0301union\r\n".encode(), "t.csv") == "R\xe9union\n"
