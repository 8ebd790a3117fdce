"""Whole studies, against GEMPACK, other reference results and Lakatos's Table 4."""

import numpy as np
import pandas as pd
import pytest
from trade_worlds import FREE_TRADE, run

import endogrowth
from endogrowth.data.gtap import read_gtap
from endogrowth.data.notes import Notes
from equilibria import pick
from support import shared

CODES = {
    **{"qo": "output", "pds": "price", "pm": "price", "qxs": "trade", "y": "income"},
    **{"qgdp": "gdp", "u": "utility", "EV": "ev", "qinv": "investment", "pe": "factor_price"},
    **{"qpa": "consumption", "tot": "terms_of_trade", "pgdp": "gdp_price"},
}


def scenarios(study, folder):
    results = endogrowth.run(study, folder).results
    return dict(list(results.groupby("scenario")))


def assert_matches(results, reference, tolerance):
    ours = results.set_index(["variable", "item", "region", "partner"])
    rows = pd.read_csv(shared(f"data/gtap/{reference}")).fillna("")
    rows = rows[rows["variable"].isin(CODES)]
    assert rows["variable"].nunique() >= 8
    for code, first, second, third, theirs in rows.itertuples(index=False):
        row = ours.loc[CODES[code], *((first, second, third) if second else ("", first, ""))]
        if code == "EV":
            assert row["value"] == pytest.approx(theirs, rel=1e-4)
        else:
            assert row["change_pct"] == pytest.approx(theirs, abs=tolerance), (code, first, second)


def assert_table_4_patterns(perfect, monopolistic):
    def cells(variable):
        rows = monopolistic[monopolistic["variable"] == variable]
        table = rows.pivot(index="item", columns="region", values="change_pct")
        return table.loc[["SERV", "MANUF"], ["HIC", "MIC", "LIC"]].to_numpy()

    for growing in (cells("firm_size"), -cells("firms")):
        assert (growing > 0).all()
        assert (np.diff(growing, axis=0) > 0).all() and (np.diff(growing, axis=1) > 0).all()
    for region in ("MIC", "LIC"):
        assert pick(perfect, "gdp", region=region) > 0
        for variable in ("gdp", "utility"):
            assert pick(monopolistic, variable, region=region) > pick(
                perfect, variable, region=region
            )
    assert pick(monopolistic, "world_ev", "value") > pick(perfect, "world_ev", "value")


def test_nus333_matches_gempack(tmp_path):
    found = scenarios(shared("studies/nus333.toml"), tmp_path)
    assert_matches(found["tariffs"], "nus333/gempack_results.csv", 1e-4)


def test_gtap7_matches_its_reference_results(tmp_path):
    for name, results in scenarios(shared("studies/gtap7.toml"), tmp_path).items():
        assert_matches(results, f"gtap7y2004_10x10/{name}.csv", 1e-4)


def test_real_data_show_the_patterns_of_table_4(tmp_path):
    assert_table_4_patterns(**scenarios(shared("studies/knowledge-trade.toml"), tmp_path))


def test_the_bundled_example_shows_them_too(tmp_path):
    assert_table_4_patterns(**scenarios("trade", tmp_path))


@pytest.mark.parametrize("name", ["ncors3x3", "gtap9_10x10"])
def test_other_real_databases_solve(name):
    world = read_gtap(shared(f"data/gtap/{name}"), None, None, Notes())
    assert pick(run(world, {}, FREE_TRADE), "world_ev", "value") > 0
