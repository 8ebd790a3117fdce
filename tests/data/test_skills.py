"""Reading skills tables, maps and policy files."""

import pandas as pd
import pytest
from pytest import approx

from endogrowth.data.education import COST_COLUMNS, per_group
from endogrowth.data.examples.stylise_skills import stylise_skills, write_skills
from endogrowth.data.notes import Notes
from endogrowth.data.skills import FRACTIONS, read_skills
from endogrowth.errors import InputError
from support import ROOT

BUNDLED = ROOT / "data/examples/files/skills.csv"


@pytest.fixture
def table():
    return stylise_skills().astype(object)


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def read(tmp_path, notes):
    def saved_and_read(table):
        table.to_csv(tmp_path / "skills.csv", index=False)
        return read_skills(tmp_path / "skills.csv", None, [], notes)["skills"]

    return saved_and_read


def test_the_bundled_table_is_what_its_script_makes(tmp_path):
    write_skills(tmp_path)
    assert (tmp_path / "skills.csv").read_text() == BUNDLED.read_text()


def test_a_clean_table_is_used_as_saved(read, table, notes):
    pd.testing.assert_frame_equal(read(table)[table.columns], table, check_dtype=False, rtol=1e-15)
    assert {note.kind for note in notes.entries} == {"finding"}


def test_percent_signs_letter_case_and_column_order_do_not_matter(read, table):
    expected = read(table)
    table[list(FRACTIONS)] = table[list(FRACTIONS)].map("{:.2%}".format)
    pd.testing.assert_frame_equal(read(table.rename(columns=str.upper).iloc[:, ::-1]), expected)


def test_rounding_is_absorbed_and_reported(read, table, notes):
    table.loc[1, "share_M1"] += 0.002
    assert read(table)[list(per_group("share"))].sum(axis=1).tolist() == approx(6 * [1])
    (note,) = (note for note in notes.entries if note.kind == "adjustment")
    assert "West" in note.message
    assert note.before == approx(1.002)


def test_costs_and_indicators_are_optional(read, table, notes):
    assert read(table.drop(columns=[*COST_COLUMNS, "training", "low_achievers"])).gdp.isna().all()
    assert {note.kind for note in notes.entries} == {"finding"}
    table.loc[2, "spending_R"] = None
    read(table)
    assert "left out for Centre: skills.csv lacks spending_R" in notes.table().message.str.cat()


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("share_M1", 0.3, "line 4: `share_L1` to `share_R` add up to 0.8.* for Centre"),
        ("graduation_L2", 0.9, "line 4: `graduation_L1` to `graduation_R` add up to 1.7"),
        ("training", 7.5, "line 4: `training` is 7.5. .* 0.25 or 25%"),
        ("growth", 0.4, "line 4: `growth` is 0.4. .* 0.005 or 0.5%"),
        ("workers", 0, "line 4: `workers` is 0"),
        ("spending_R", -1, "line 4: `spending_R` is -1"),
        ("low_achievers", None, "line 4: `low_achievers` is blank"),
        ("region", "NORTH", "lines 2, 4: 'North' is repeated"),
        ("region", None, "line 4: `region` is blank"),
        ("region", "Total", "line 4: a total would count as a country"),
    ],
)
def test_a_bad_cell_is_refused_by_place(read, table, column, value, message):
    table.loc[2, column] = value
    with pytest.raises(InputError, match=f"skills.csv, {message}"):
        read(table)


def test_a_row_that_looks_like_the_total_of_the_rest_is_flagged(read, table, notes):
    table.loc[6] = {**table.loc[2], "region": "Union", "workers": table.workers.sum()}
    read(table)
    assert "Union has as many workers" in notes.table().message.str.cat()


def test_a_missing_column_is_named(read, table):
    with pytest.raises(InputError, match="graduation_R"):
        read(table.drop(columns="graduation_R"))


def test_the_map_must_cover_every_country_and_may_have_more(tmp_path, notes):
    regions = tmp_path / "regions.csv"
    regions.write_text("code,region\nnorth,A\nWest,A\nCentre,B\nSouth,B\nMoon,C\n")
    with pytest.raises(InputError, match=r"regions\.csv: no region for East, Islands"):
        read_skills(BUNDLED, regions, [], notes)
    regions.write_text(regions.read_text() + "East,B\nIslands,D\n")
    assert "".join(read_skills(BUNDLED, regions, [], notes)["skills"].model_region) == "AABBBD"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("variable,year,to\nschool_quality,5,1.1", "no column 'year'"),
        ("variable,region,to\nschool_quality,Norht,1.1", "line 2: .* Did you mean 'North'"),
        ("variable,to\nschool_quality,1.1\nquality,1.1", "line 3: variable: there is no variable"),
        ("variable,to,add,Remarks\nschool_quality,1.1,0.1,new", "line 2: give exactly one of"),
        ("variable,to,from_year\nschool_quality,1.1,2030", "line 2: from_year: must be from 1"),
        ("variable,to,from_year\nschool_quality,1.1,2.5", "line 2: from_year: .*integer"),
    ],
)
def test_a_bad_policy_file_is_refused_by_place(tmp_path, notes, text, message):
    (policy := tmp_path / "policy.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_skills(BUNDLED, None, [policy], notes)
