"""The `[economy]` section, the stored tables and the bundled SAM."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd
import pytest
from sams import frame, gdp, random_sam, read, routed, said

from endogrowth.data.convert import as_input_output, as_sam
from endogrowth.data.country import TAXES
from endogrowth.data.economy import (
    EconomyFiles,
    economy_from_tables,
    economy_tables,
    read_economy,
    read_observed_gdp,
    summarise,
)
from endogrowth.data.examples.stylise_sam import stylise_sam, write_sam
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from support import ROOT, shared

FILES = ROOT / "data/examples/files"
TABLE = as_input_output(stylise_sam(), Notes())


@pytest.mark.parametrize(
    "economy",
    [random_sam(1), as_sam(TABLE, Notes()), TABLE, replace(TABLE, depreciation=TABLE.surplus / 3)],
)
def test_stored_tables_give_back_the_economy_exactly(economy, tmp_path):
    stored = {}
    for name, table in economy_tables(economy).items():
        table.to_parquet(tmp_path / name)
        stored[name] = pd.read_parquet(tmp_path / name)
    np.testing.assert_equal(asdict(economy_from_tables(stored)), asdict(economy))


def test_summary(tmp_path):
    tables = summarise(read(tmp_path, frame()))
    assert tables["accounts"].iloc[2].tolist() == ["cfarm", "commodity", 130, 130, 0]
    assert tables["gdp"]["value"].tolist() == [140, 45, 50, 0, 65, -80, 220, 100, 80, 10, 30, 220]


def test_keys_of_other_formats_are_refused(tmp_path):
    value_added = {"file": tmp_path / "sam.csv", "country": "SVN", "year": 2005}
    with pytest.raises(InputError, match=r"(?s)regions: does not apply.*a SAM.*value_added"):
        read(tmp_path, frame(), regions=tmp_path / "sam.csv", value_added=value_added)


def test_a_sams_keys_are_refused_for_a_table():
    file = shared("data/io/SVN2005dom.csv")
    with pytest.raises(InputError, match=r"(?s)accounts: does not apply.*OECD.*imports"):
        read_economy(EconomyFiles(file=file, accounts=file, imports=file), Notes(), None)


def test_all_problems_come_at_once(tmp_path):
    table = routed(routed(frame(), -30, "afarm", "cap"), 3, "afarm", "hhd")
    with pytest.raises(InputError, match=r"(?s)does not balance.*no place.*negative capital"):
        read(tmp_path, table)


def read_imports(folder, text, notes=None):
    (folder / "imports.csv").write_text(text)
    return read(folder, frame(), notes, imports=folder / "imports.csv")


def test_imports_before_tariffs_are_scaled_up(tmp_path):
    notes = Notes()
    sam = read_imports(tmp_path, ",AMILL,hhd,Total\ncmill,20,40,60\ncfarm,5,15,20\n", notes)
    np.testing.assert_allclose(sam.imports[:, [1, 7]], [[5.5, 16.5], [22, 44]])
    np.testing.assert_allclose(as_input_output(sam, notes).imported.households, [15, 40])
    assert "scaled" in said(notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",amill,hh\ncfarm,5,15\ncmil,20,40\n", "(?s)no commodity 'cmil'.*no buyer 'hh'"),
        (",amill,hhd\ncfarm,5,5\ncmill,20,40\n", "'cfarm' adds up to 10, but the SAM imports 20"),
        (",afarm,hhd\ncfarm,15,5\ncmill,10,50\n", "row 'cfarm', column 'afarm': these imports exc"),
    ],
)
def test_bad_imports(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_imports(tmp_path, text)


def observed(folder, text):
    (folder / "gdp.csv").write_text(text)
    return read_observed_gdp(EconomyFiles(file="sam.csv", observed_gdp=folder / "gdp.csv"))


def test_observed_gdp(tmp_path):
    table = observed(tmp_path, "Year,GDP\n1970,5.5\n1969,\n1968,4\n")["observed_gdp"]
    assert table.to_dict("list") == {"year": [1968, 1970], "gdp": [4, 5.5]}
    assert read_observed_gdp(EconomyFiles(file="sam.csv")) == {}
    with pytest.raises(InputError, match=r"(?s)line 4.*whole.*line 3.*twice.*line 2.*positive"):
        observed(tmp_path, "year,gdp\n1970,0\n1970,4\n1971.5,4\n")


def test_the_bundled_files_are_what_the_script_makes(tmp_path):
    write_sam(tmp_path)
    for name in ("sam.csv", "sam_imports.csv", "sector_groups.csv"):
        assert (tmp_path / name).read_text() == (FILES / name).read_text()


def test_the_bundled_sam_reads_unchanged_and_is_plausible():
    notes, section = (
        Notes(),
        EconomyFiles(file=FILES / "sam.csv", imports=FILES / "sam_imports.csv"),
    )
    sam = read_economy(section, notes, None)
    np.testing.assert_equal(asdict(sam), asdict(stylise_sam()))
    assert {note.kind for note in notes.entries} == {"finding"}
    assert gdp(sam) == pytest.approx(100_000, rel=0.02)
    assert sam.paid("investment", "commodity").sum() / gdp(sam) == pytest.approx(0.24, abs=0.01)
    assert sam.paid(TAXES, "government").min() > 0
