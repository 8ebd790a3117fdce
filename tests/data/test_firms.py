"""The readers of firms, published elasticities and the TFP series."""

import numpy as np
import pandas as pd
import pytest
from firm_data import PAYMENTS, elasticities, fitted, ingest, messages, productivity_series
from numpy.testing import assert_allclose

from endogrowth.data.examples.simulate_firms import simulate_firms
from endogrowth.data.firms import (
    ElasticitiesFile,
    FirmsFile,
    SpilloversFile,
    read_elasticities,
    read_spillovers,
)
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from support import shared

PUBLISHED = """sector,region,share_K,share_L,share_C,KL,KC,LC
,,0.20,0.35,0.45,1.63,0.19,0.61
farms,NA,10%,12%,77%,5.14,0.16,0.38
"""
COST = {"prices": {"A": "pa", "B": "pb"}, "shares": {"A": "sa", "B": "sb"}}


@pytest.fixture
def save(tmp_path):
    def write(content, name="table.csv"):
        text = content if isinstance(content, str) else content.to_csv(index=False)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def firms():
    return simulate_firms(60)


def test_zero_negative_and_missing_values_are_dropped_and_counted_by_reason(firms, save):
    firms.loc[[0, 1], "knowledge"] = 0
    firms.loc[[1, 2], "labour"] = -1
    firms.loc[3, "output"] = np.nan
    firms.loc[4, list(PAYMENTS.values())] = 0
    firms.loc[5, "knowledge_payments"] = 0
    notes = Notes()
    kept = ingest(save(firms), notes, payments=PAYMENTS)["firms"]
    assert kept["firm"].tolist() == [str(number) for number in range(6, 61)]
    assert messages(notes, "adjustment").splitlines() == [
        "Dropped 1 row where 'output' is missing (line 5).",
        "Dropped 2 rows where 'knowledge' is zero (lines 2, 3).",
        "Dropped 1 row where 'labour' is negative (line 4).",
        "Dropped 1 row where every payment is zero (line 6).",
    ]


@pytest.mark.parametrize(
    ("change", "section", "message"),
    [
        (lambda f: f.assign(L=7), {"columns": {"labour": "L"}}, r"'L' \(labour\) is constant at 7"),
        (lambda f: f.drop(columns="capital"), {}, "capital"),
        (lambda f: f.assign(knowledge=0), {}, r"no row is usable \('knowledge' is zero\)"),
        (lambda f: f.assign(sector="All"), {"groups": {"sector": "sector"}}, "the pooled group"),
        (lambda f: f.assign(sector=""), {"groups": {"sector": "sector"}}, "'sector' is empty"),
        (lambda f: f, {"groups": {"size": "labour"}}, "'labour' is named for both"),
        (lambda f: f, {"columns": {"year": "fiscal"}}, "fiscal"),
    ],
)
def test_unusable_firms_are_refused_by_name(firms, save, change, section, message):
    with pytest.raises(InputError, match=message):
        ingest(save(change(firms)), **section)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"payments": {"knowledge": "a", "labor": "b", "capital": "c"}}, "Did you mean 'labour'"),
        ({"payments": {"labour": "wages"}}, "a column for knowledge, capital too"),
        ({"columns": {"knowledge": "X", "capital": "X"}}, "named for both"),
        ({"shares": {"labour": "s"}}, "goes with `prices`"),
        ({"prices": COST["prices"]}, "either `shares` or `payments`"),
        (COST | {"columns": {"output": "Y"}}, "no use for output"),
        ({"sector_groups": "map.csv"}, "needs the firms' sector"),
    ],
)
def test_a_section_that_contradicts_itself_is_refused(section, message):
    with pytest.raises(ValueError, match=message):
        FirmsFile(file="firms.csv", **section)


def test_a_wage_bill_can_be_both_labour_and_its_payment(firms, save):
    table = ingest(save(firms), payments=PAYMENTS | {"labour": "labour"})["firms"]
    assert table["payment_labour"].equals(table["quantity_labour"])


def test_labels_stay_text_and_case_does_not_split_a_group(firms, save):
    firms["sector"] = ["NA", "01", "1", "Food", "Food", " food "] * 10
    table = ingest(save(firms), groups={"sector": "Sector"})["firms"]
    assert table["group_sector"].value_counts().to_dict() == {
        "Food": 30,
        "NA": 10,
        "01": 10,
        "1": 10,
    }


def test_errors_cluster_by_any_column_under_the_files_own_name(firms, save):
    file = save(firms.rename(columns={"firm": "gvkey"}))
    tables = ingest(file, payments=PAYMENTS, columns={"firm": "gvkey"})
    robust = elasticities(fitted(tables, covariance="robust"))
    for column in ("gvkey", "firm"):
        assert_allclose(
            elasticities(fitted(tables, covariance="clustered", cluster=column)), robust
        )


@pytest.mark.parametrize("suffix", ["parquet", "dta", "xlsx"])
def test_other_formats_give_the_same_table(firms, save, tmp_path, suffix):
    firms["year"] = 2004.0
    file = tmp_path / f"firms.{suffix}"
    writers = {"parquet": firms.to_parquet, "dta": firms.to_stata, "xlsx": firms.to_excel}
    writers[suffix](file, **{"write_index" if suffix == "dta" else "index": False})
    expected = ingest(save(firms.astype({"year": int})), payments=PAYMENTS)["firms"]
    assert ingest(save(firms))["firms"]["year"].equals(expected["year"])
    pd.testing.assert_frame_equal(ingest(file, payments=PAYMENTS)["firms"], expected)


def test_sector_groups_are_matched_to_the_firms_sectors(firms, save):
    section = {"groups": {"sector": "sector"}}
    good = save("sector,group\nfood,manuf\nother,ALL\n", "good.csv")
    pairs = ingest(save(firms), sector_groups=good, **section)["sector_groups"]
    assert pairs.to_numpy().tolist() == [["food", "MANUF"], ["other", "all"]]
    with pytest.raises(InputError, match="Did you mean 'MANUF'"):
        ingest(save(firms), sector_groups=save("sector,group\nfood,MANF\n", "bad.csv"), **section)


def test_cost_shares_must_sum_to_one(save):
    notes, header = Notes(), "pa,pb,sa,sb\n1,2,30%,0.7\n"
    ingest(save(header + "1,3,0.401,0.6\n"), notes, **COST)
    assert "miss one by up to 0.001" in messages(notes, "adjustment")
    with pytest.raises(InputError, match="line 3: the cost shares sum to 100"):
        ingest(save(header + "1,3,40,60\n"), **COST)


def published(file, notes=None, **section):
    return read_elasticities(ElasticitiesFile(file=file, **section), notes or Notes())


def test_published_values_reach_the_model_as_they_stand(save):
    notes = Notes()
    pairs = save("sector,group\nrice,FARMS\n", "map.csv")
    results = fitted(published(save(PUBLISHED), notes, sector_groups=pairs))
    rice = results["technology"].iloc[1]
    assert rice[["sector", "region", "used", "KL"]].tolist() == ["rice", "NA", "farms/NA", 5.14]
    assert rice["share_C"] == pytest.approx(77 / 99)
    assert "were scaled (line 3)" in messages(notes, "adjustment")
    own = elasticities(results)["estimate"][["KK", "LL", "CC"]]
    assert_allclose(own, [-3.31, -1.70, -0.57], atol=0.04)


def test_the_papers_table_is_read_and_is_regular():
    notes = Notes()
    results = fitted(published(shared("data/firms/lakatos_elasticities.csv")), notes)
    assert len(results["technology"]) == 10
    assert not messages(notes, "warning")


def test_a_label_column_under_another_name_is_warned_of(save):
    notes = Notes()
    published(save(PUBLISHED.replace("region", "country")), notes)
    assert "every region. These columns are not used: country" in messages(notes, "warning")


def test_irregular_published_values_are_warned_of(save):
    notes = Notes()
    fitted(published(save(PUBLISHED.replace("0.16", "-3"))), notes)
    assert "'farms/NA' fit no concave cost function" in messages(notes, "warning")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5.14", "", "line 3: 'KL' is blank"),
        ("77%", "57%", "line 3: the shares sum to 0.79"),
        ("10%,12%", "0,22%", "'share_K' is not positive"),
        ("farms,NA", "all,", "lines 2, 3: group 'all' is repeated"),
        ("\n,,", "\nmines,,", "no pooled row"),
        ("sector,region", "industry,country", "no column 'sector' or 'region'"),
    ],
)
def test_faulty_published_values_are_refused(save, old, new, message):
    with pytest.raises(InputError, match=message):
        published(save(PUBLISHED.replace(old, new)))


def test_published_values_exclude_firms_and_their_options(firms, save):
    tables = published(save(PUBLISHED))
    with pytest.raises(InputError, match="elasticities has no effect"):
        fitted(tables, elasticities="cost_formula")
    with pytest.raises(InputError, match="Keep one"):
        fitted(tables | ingest(save(firms)))


def series_from(file, notes=None, **section):
    found = read_spillovers(SpilloversFile(file=file, **section), notes or Notes())
    return found["spillover_series"]


def test_the_series_is_put_in_order_without_its_incomplete_years(save):
    series, notes = productivity_series(12), Notes()
    series.loc[0, "tfp"] = np.nan
    file = save(series[::-1].rename(columns={"tfp": "rtfpna"}))
    found = series_from(file, notes, columns={"tfp": "rtfpna"}, trend=True)
    pd.testing.assert_frame_equal(
        found, series[1:].reset_index(drop=True).assign(trend=np.arange(11.0))
    )
    assert "'rtfpna' is missing" in messages(notes, "adjustment")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: s.head(5), "only 5 years"),
        (lambda s: pd.concat([s, s]), "a year is repeated"),
        (lambda s: s.assign(year=s["year"] + 0.25), "1980.25 is not a year"),
        (lambda s: s.assign(rd_share=np.log(s["rd_share"])), "Give levels, not logs"),
        (lambda s: s.assign(openness=0.5), "'openness' is constant"),
    ],
)
def test_a_faulty_series_is_refused(save, change, message):
    with pytest.raises(InputError, match=message):
        series_from(save(change(productivity_series(12))))
