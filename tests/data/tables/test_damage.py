import contextlib
import gzip
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from spreadsheets import save

from endogrowth.data import limits
from endogrowth.data.notes import Notes
from endogrowth.data.tables import files, read_map, read_matrix, read_table, workbooks
from endogrowth.errors import InputError

ROWS = [["code", "a", "b", "c"], ["a", 0.0, 2.5, 1.0], ["b", 3.5, 0.0, 4.0], ["c", 0.0, 5.0, 0.0]]
READERS = [
    lambda path: read_matrix(path, square=True, notes=Notes()),
    lambda path: read_matrix(path, notes=Notes()),
    lambda path: read_table(path, text=["code"], numbers=["a"], others="text"),
    read_map,
]
CELLS = ["", "", "a", "b", "c", "code", "Total", "row", "col", "value", "0", "1", "2", "1,234", "-"]
CELLS += ["1.234", "(3)", "5%", "#REF!", "1e308", '"', "Source: x", "é", "²"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damage")


def read_or_refuse(path, readers):
    for reader in readers:
        with contextlib.suppress(InputError):
            reader(path)


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "parquet", "dta", "xlsx", "xls", "ods"])
def test_damaged_bytes_are_read_or_refused_but_never_crash(folder, suffix):
    whole = save(folder / f"whole.{suffix}", ROWS).read_bytes()
    slow = suffix in ("xlsx", "xls", "ods")

    @settings(max_examples=8 if slow else 50)
    @given(st.randoms(use_true_random=True))
    def check(random):
        data = bytearray(whole)
        for _ in range(random.randint(1, 4)):
            data[random.randrange(len(data))] = random.randrange(256)
        path = folder / f"damaged.{suffix}"
        path.write_bytes(data[: random.choice([None, None, random.randrange(len(data))])])
        read_or_refuse(path, READERS[:1] if slow else READERS)

    check()


@settings(max_examples=200)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6), st.sampled_from(",;"))
def test_any_jumble_of_cells_is_read_or_refused(folder, rows, delimiter):
    path = folder / "jumble.csv"
    path.write_text("\n".join(map(delimiter.join, rows)), encoding="utf-8")
    read_or_refuse(path, READERS)


@pytest.mark.parametrize("suffix", ["csv.gz", "parquet", "dta", "xlsx", "xls", "ods"])
def test_a_file_cut_short_is_refused(tmp_path, suffix):
    path = save(tmp_path / f"t.{suffix}", ROWS)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 4])
    with pytest.raises(InputError, match=rf"t\.{suffix}: .*damaged"):
        read_table(path, numbers=["a"])


def test_what_is_not_a_table_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
        archive.writestr("t.csv", "a,b")
    for name, message in [("t.zip", "Unpack it"), ("absent.csv", "no such file"), ("", "a folder")]:
        with pytest.raises(InputError, match=message):
            read_map(tmp_path / name)


@pytest.mark.parametrize("suffix", ["csv", "parquet", "dta", "xlsx"])
def test_the_limit_on_rows(tmp_path, suffix):
    path = save(tmp_path / f"t.{suffix}", ROWS)
    assert len(read_table(path, numbers=["a"], most_rows=3)) == 3
    with pytest.raises(InputError, match="over the limit of 2 rows"):
        read_table(path, numbers=["a"], most_rows=2)


def test_the_limits_on_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 20_000)
    monkeypatch.setattr(workbooks, "MOST_WORKBOOK_BYTES", 20_000)
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress(b"a,1\n" * 6_000))
    save(tmp_path / "t.xlsx", ROWS * 100)
    for name in ("t.csv.gz", "t.xlsx"):
        assert (tmp_path / name).stat().st_size < 20_000
        with pytest.raises(InputError, match="over the limit of 20,000 bytes"):
            read_map(tmp_path / name)


def test_the_limit_on_accounts(tmp_path):
    count = limits.MOST_ACCOUNTS + 2
    rows = [["row", "col", "value"], *([f"a{n}", f"a{n + 1}", 1] for n in range(count))]
    with pytest.raises(InputError, match="over the limit of 5,000 accounts"):
        read_matrix(save(tmp_path / "sam.csv", rows), square=True, notes=Notes())


@pytest.mark.parametrize("corner", ["XFD1048576", "T1048576"])
def test_a_stray_cell_far_from_the_table(tmp_path, corner):
    import openpyxl

    book = openpyxl.load_workbook(save(tmp_path / "t.xlsx", ROWS))
    book.active[corner] = 1
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match="stray cell"):
        read_map(tmp_path / "t.xlsx")
