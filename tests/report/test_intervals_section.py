import pandas as pd

from endogrowth.data.results import KEYS, PREFIXES
from endogrowth.report import document
from endogrowth.report.blocks import Bars, Lines, Text
from endogrowth.report.charts.panels import arrange
from made_up_runs import RUN, made_up

KEY = "options.armington.c_food"


def uncertain(*scenarios):
    """The section on a run of "a" and "b", of which `scenarios` have narrow intervals."""
    tables = made_up({"a": 1, "b": 2}, list(range(2020, 2031)), headline=("gdp", "unemployment"))
    results = tables["solve/results"].query("scenario in @scenarios")
    keys, gap = results[["scenario", *KEYS]], results["value"] - results["baseline"]
    ends = {prefix + end: gap for prefix in PREFIXES.values() for end in ("lower", "upper")}
    about = "Substitution between origins, by commodity. More is easier."
    drawn = {"parameter": KEY, "label": KEY, "group": "", "about": about, "distribution": "Uniform"}
    tables |= {
        "ingest/labels": pd.DataFrame({"code": ["c_food"], "label": "Food"}),
        "uncertainty/design": pd.DataFrame({"method": ["sobol"], "draws": 8, "level": 0.9}),
        "uncertainty/drawn": pd.DataFrame([drawn]),
        "uncertainty/draws": pd.DataFrame(columns=["scenario", "draw", "status", "message"]),
        "uncertainty/intervals": keys.assign(**ends),
        "uncertainty/fans": keys.assign(level=0.9, lower=gap, upper=gap),
        "uncertainty/drivers": keys.assign(parameter=KEY, share=1.0, slope=1.0),
    }
    return next(part for part in document.sections(tables, RUN) if part.key == "uncertainty").blocks


def first(kind, blocks):
    return next(block for block in blocks if isinstance(block, kind))


def test_fans_have_a_row_for_each_scenario():
    layout = arrange(first(Lines, uncertain("a", "b")))
    assert layout.columns == 2
    assert [panel.title for panel in layout.panels] == [
        *("Real GDP, a", "Unemployment, a"),
        *("Real GDP, b", "Unemployment, b"),
    ]


def test_signs_are_called_robust_only_where_there_are_intervals():
    claim = "headline figure that moves keeps its sign throughout its interval."
    assert Text(f"Every {claim}") in uncertain("a", "b")
    partial = f"There are no intervals for “b”. In the other scenarios, every {claim}"
    assert Text(partial) in uncertain("a")


def test_drivers_are_drawn_under_their_meaning_and_label():
    (panel,) = arrange(first(Bars, uncertain("a"))).panels
    assert panel.rows == ("Substitution between origins (Food)",)
