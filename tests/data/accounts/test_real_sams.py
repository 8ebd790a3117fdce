"""Published SAMs, each as its publisher laid it out."""

import tomllib
from functools import cache

import numpy as np
import pytest
from sams import balanced, cell, frame, gdp, read, said

from endogrowth.data.accounts.supply import re_exports
from endogrowth.data.convert import as_input_output, as_sam
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from support import shared

SETTINGS = {
    "ethiopia_2022.csv": {},
    "philippines_2023.csv": {},
    "philippines_2018.csv": {"balance": True},
    "indonesia_2018.csv": {"balance": True},
    "zimbabwe_2013.xlsx": {},
    "south_africa_2019_long.csv": {"balance": True, "negative_capital": "subsidy"},
    "japan_2005.csv": {},
    "pep.xls": {},
    "mongolia.csv": {"balance": True, "balance_limit": 0.5},
}


@cache
def published(name):
    notes = Notes()
    section = EconomyFiles(file=shared(f"data/sam/{name}"), **SETTINGS[name])
    return read_economy(section, notes, None), said(notes)


def refusal(name, **keys):
    with pytest.raises(InputError) as caught:
        read_economy(EconomyFiles(file=shared(f"data/sam/{name}"), **keys), Notes(), None)
    return str(caught.value)


@pytest.mark.parametrize("name", SETTINGS)
def test_each_balances_and_keeps_its_gdp_as_a_table(name):
    sam, _ = published(name)
    table = as_input_output(sam, Notes())
    assert balanced(sam)
    assert not sam.flows.diagonal().any()
    np.testing.assert_allclose(table.costs, table.output, rtol=1e-12)
    np.testing.assert_allclose(table.output, sam.flows[sam.positions("activity")].sum(axis=1))
    assert gdp(table) == pytest.approx(gdp(sam), rel=1e-12)
    assert gdp(as_sam(table, Notes())) == pytest.approx(gdp(sam), rel=1e-12)


def test_ethiopia_keeps_home_consumption_and_its_negative_margin():
    sam, _ = published("ethiopia_2022.csv")
    assert len(sam.accounts) == 107
    assert sam.paid("household", "activity").sum() == pytest.approx(1003, abs=1)
    assert sam.paid("margin", "commodity").min() < 0
    assert "stocks" not in sam.kinds


@pytest.mark.parametrize(("name", "gap"), [("philippines_2018.csv", 5), ("indonesia_2018.csv", 6)])
def test_rounded_sams_need_balancing(name, gap):
    lines = refusal(name).splitlines()
    assert f"{gap} (" in lines[0]
    assert "balance = true" in lines[-1]


def test_indonesia_keeps_every_tax():
    sam, _ = published("indonesia_2018.csv")
    assert sam.labels("export_tax", "factor_tax") == ("etax", "ftax")
    assert sam.paid("commodity", "sales_tax").min() < 0


def test_zimbabwe_exports_more_than_it_makes_of_two_goods():
    sam, notes = published("zimbabwe_2013.xlsx")
    assert sam.paid("household", "investment").sum() < 0
    assert notes.count("exceed its output") == 2
    assert re_exports(sam)[sam.labels("commodity").index("ciron")] > 170


def test_south_africa_is_told_of_both_its_faults_at_once():
    message = refusal("south_africa_2019_long.csv")
    for expected in (
        "6.85",
        "balance = true",
        "'ardtv'",
        "'awast'",
        'negative_capital = "subsidy"',
    ):
        assert expected in message


def test_south_africa_has_its_factors_inferred():
    sam, _ = published("south_africa_2019_long.csv")
    assert len(sam.accounts) == 209
    assert sam.labels("capital") == ("immo", "inta", "mach", "nitc", "trnp")
    assert {"cler", "craf", "doms", "skag"} < set(sam.labels("labour"))
    assert sam.paid("activity", ("capital", "land")).min() == 0


def test_japan_gains_commodities():
    sam, _ = published("japan_2005.csv")
    assert sam.labels("activity") == sam.labels("commodity") == ("AGR", "LMN", "HMN", "SRV")
    assert sam.paid("commodity", "tariff")[0, 0] == pytest.approx(149.278)
    assert sam.paid("activity", "commodity")[0, 0] == pytest.approx(1643.017)
    assert cell(sam, "EXT", "INV") == pytest.approx(-6059.608)


def test_pep_has_its_export_accounts_joined():
    sam, _ = published("pep.xls")
    assert sam.labels("commodity") == ("AGR", "FOOD", "OTHIND", "SER", "ADM")
    assert sam.labels("labour", "factor_tax") == ("USK", "SK", "AG.USK", "AG.SK", "AG.CAP")
    assert sam.paid("world", "commodity").ravel().tolist() == [7576, 241, 1200, 2653, 0]
    assert sam.paid("commodity", "margin").sum() == 180


def test_mongolia_is_too_far_out():
    message = refusal("mongolia.csv", balance=True)
    for expected in ("'AAgroFood'", "(41%)", "'ENT'", "balance_limit"):
        assert expected in message


@pytest.mark.parametrize("name", ["zimbabwe_2013.xlsx", "ethiopia_2022.csv"])
def test_flows_alone_give_every_kind_but_land(name, tmp_path):
    sam, _ = published(name)
    order = np.random.default_rng(0).permutation(len(sam.accounts))
    codes = ["land" if sam.kinds[a] == "land" else f"z{n}" for n, a in enumerate(order)]
    table = frame(sam).iloc[order, order].set_axis(codes).set_axis(codes, axis=1)
    assert read(tmp_path, table).kinds == tuple(sam.kinds[a] for a in order)


@pytest.mark.parametrize(
    ("study", "sectors"),
    [("slovenia-skills", 19), ("slovenia-rd", 20), ("thailand", 4), ("norway", 8)],
)
def test_the_studies_tables_become_sams(study, sectors):
    path = shared(f"studies/{study}.toml")
    keys = tomllib.loads(path.read_text())["economy"]
    section = EconomyFiles.model_validate(keys, context={"folder": path.parent})
    table = read_economy(section, Notes(), None)
    sam = as_sam(table, Notes())
    assert len(table.sectors) == sectors
    assert balanced(sam)
    assert gdp(sam) == pytest.approx(gdp(table), rel=1e-12)
