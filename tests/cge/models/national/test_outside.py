import numpy as np
import pandas as pd
import pytest

from endogrowth.cge.models.national import MODEL
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study
from equilibria import calibrated, pick, solved
from support import shared


def over_exchange_rate(changes):
    rate = changes["exchange_rate", ""]
    return 100 * ((100 + changes["factor_price"]) / (100 + rate) - 1)


def test_philippines_match_ifpri_gams():
    study = load_study(shared("studies/philippines.toml"))
    sam = read_economy(study.economy, Notes(), None)
    reference = pd.read_csv(shared("data/sam/philippines_2023_gams.csv"), keep_default_na=False)
    for name, rows in reference.groupby("scenario"):
        p = calibrated(MODEL, sam, study.option_values(name))
        results = solved(MODEL, p, *(shock.model_dump() for shock in study.scenarios[name].shocks))
        theirs = rows.set_index(["variable", "item"])["change_pct"].sort_index()
        ours = results.set_index(["variable", "item"])["change_pct"].loc[theirs.index]
        real = ["gdp", "output", "consumption"]
        np.testing.assert_allclose(ours[real], theirs[real], atol=0.005, rtol=0)
        np.testing.assert_allclose(*map(over_exchange_rate, (ours, theirs)), atol=0.005, rtol=0)


@pytest.mark.parametrize(
    ("file", "settings"),
    [
        ("ethiopia_2022.csv", {}),
        ("philippines_2018.csv", {"balance": True}),
        ("indonesia_2018.csv", {"balance": True}),
        ("zimbabwe_2013.xlsx", {}),
        ("south_africa_2019_long.csv", {"balance": True, "negative_capital": "subsidy"}),
        ("japan_2005.csv", {}),
    ],
)
def test_published_sams_solve_and_pass_every_check(file, settings):
    sam = read_economy(EconomyFiles(file=shared(f"data/sam/{file}"), **settings), Notes(), None)
    results = solved(MODEL, calibrated(MODEL, sam), {"variable": "import_price", "percent": 5})
    assert pick(results, "imports", item="") < 0
