import json
import re
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest

from endogrowth.data.results import Chart
from endogrowth.report.blocks import Bars, Boxes, Lines, Scatter
from endogrowth.report.charts import draw
from endogrowth.report.charts.panels import BLACK, COLOURS, GREYS, arrange
from endogrowth.report.lettering import text_width, wrap
from endogrowth.report.model_charts import plot
from endogrowth.report.results import read_results
from made_up_runs import made_up

YEARS = list(range(2020, 2031))
PATH = pd.DataFrame({"x": [0, 1, 2], "y": [0.0, 1.0, 2.0], "low": [0, 0.5, 1], "high": [0, 2, 4]})


def picture(chart):
    return ElementTree.fromstring(draw(chart).pictures[0].svg)


def shapes(svg, style):
    """The corners of each path whose style has these words."""
    paths = (path for path in svg.iter("path") if style in path.get("style"))
    return [np.array(re.findall(r"[-\d.]+", p.get("d")), float).reshape(-1, 2) for p in paths]


def labels(svg):
    return {text.text: (float(text.get("x")), float(text.get("y"))) for text in svg.iter("text")}


def test_a_line_and_its_band_pass_the_ticks_of_their_values():
    svg = picture(
        Lines("", PATH.assign(x=[2020, 2025, 2030]), x="x", y="y", bands=(("low", "high"),))
    )
    (line,), (band,) = shapes(svg, f"stroke: {COLOURS[0]}"), shapes(svg, f"fill: {COLOURS[0]}")
    ticks = labels(svg)
    assert line[-1] == pytest.approx((ticks["2030"][0], ticks["2"][1] - 4.2), abs=0.2)
    assert band[:, 1].min() == pytest.approx(ticks["4"][1] - 4.2, abs=0.2)


def test_bars_start_at_zero_beside_their_labels_and_whiskers_reach_their_bounds():
    frame = pd.DataFrame({"x": ["up", "down"], "y": [2, -1], "low": [1, None], "high": [3, None]})
    svg = picture(Bars("", frame, x="x", y="y", whiskers=("low", "high")))
    (up, down), (whisker,) = shapes(svg, f"fill: {COLOURS[0]}"), shapes(svg, "stroke: #2b3137")
    at = labels(svg)
    assert up[:2, 0].tolist() == [at["0"][0], at["2"][0]]
    assert down[:2, 0].tolist() == [at["0"][0], at["−1"][0]]
    assert down[:, 1].min() < at["down"][1] < down[:, 1].max()
    assert [whisker[:, 0].min(), whisker[:, 0].max()] == [at["1"][0], at["3"][0]]


def test_stacked_gains_and_losses_pile_up_apart():
    frame = pd.DataFrame({"x": "a", "part": ["p", "q", "r"], "y": [2, -1, 3]})
    svg = picture(Bars("", frame, x="x", y="y", series="part", stacked=True))
    assert shapes(svg, COLOURS[2])[0][:2, 0] == pytest.approx(
        [labels(svg)["2"][0], 1.25 * labels(svg)["4"][0] - 0.25 * labels(svg)["0"][0]], abs=0.2
    )


def test_a_box_spans_its_quartiles():
    frame = pd.DataFrame([("a", 0, 1, 2, 3, 5)], columns=["x", "min", "q1", "y", "q3", "max"])
    svg = picture(Boxes("", frame, x="x", y="y", box=("q1", "q3"), whiskers=("min", "max")))
    (box,) = shapes(svg, f"fill: {COLOURS[0]}")
    assert box[:2, 0].tolist() == [labels(svg)["1"][0], labels(svg)["3"][0]]


def test_a_large_scatter_is_thinned_after_its_line_is_fitted():
    x, noise = np.random.default_rng(1).normal(size=(2, 20_000))
    chart = Scatter("", pd.DataFrame({"x": x, "y": 2 * x + noise}), x="x", y="y", fit=True)
    (series,) = arrange(chart).panels[0].series
    assert series.fit[0] == pytest.approx(np.cov(x, 2 * x + noise)[0, 1] / x.var(ddof=1))
    assert len(shapes(picture(chart), "linecap: round")[0]) == 2 * 500
    assert "500 points" in draw(chart).note


@pytest.mark.parametrize("kind", [Lines, Bars, Scatter])
@pytest.mark.parametrize(
    "y",
    [[0, 0, 0], [1e-17, -1e-16, 0], [5, 5, 5], [np.nan, 1, np.inf], [1e-7, 0, 2e-7], [3e13, 0, 1]],
)
def test_awkward_values_stay_inside_the_picture(kind, y):
    svg = picture(kind("", PATH.assign(y=y), x="x", y="y"))
    size = np.array(svg.get("viewBox").split()[2:], float)
    points = np.concatenate([*shapes(svg, COLOURS[0]), list(labels(svg).values())])
    assert ((points >= 0) & (points <= size)).all()


def test_a_chart_with_no_figures_has_no_panel():
    assert draw(Lines("", PATH.assign(y=np.nan), x="x", y="y")).pictures == ()
    assert draw(Bars("", PATH.iloc[:0], x="x", y="y")).pictures == ()


@pytest.mark.parametrize("label", ["Wood and cork, except furniture", "教育" * 20, "a_b" * 30])
def test_a_long_label_wraps_and_loses_nothing(label):
    lines = wrap(label, 100)
    assert max(map(text_width, lines)) <= 100
    assert "".join(lines).replace(" ", "") == label.replace(" ", "")


def test_of_many_rows_the_largest_show_and_the_chart_says_so():
    frame = pd.DataFrame({"x": [f"s{n}" for n in range(105)], "y": -np.arange(105.0)})
    layout = arrange(Bars("", frame, x="x", y="y"))
    assert layout.panels[0].rows == tuple(f"s{n}" for n in range(75, 105))
    assert layout.note == "The 30 largest of 105 are shown."


def test_panels_on_one_scale_keep_the_same_rows():
    frame = pd.DataFrame({"x": list(range(50)) * 2, "y": [*range(50), *[0] * 50]})
    chart = Bars("", frame.assign(case=["a"] * 50 + ["b"] * 50), x="x", y="y", panel="case")
    first, second = arrange(replace(chart, shared=True)).panels
    assert first.rows == second.rows != arrange(chart).panels[1].rows


def test_the_cache_follows_the_content():
    chart, drawn = Lines("", PATH, x="x", y="y"), {}
    assert draw(chart, drawn) == draw(replace(chart, frame=PATH.copy()), drawn)
    assert len(drawn) == 1
    draw(replace(chart, frame=PATH.assign(y=[0, 1, 3])), drawn)
    assert len(drawn) == 2


def test_cached_charts_need_no_matplotlib():
    drawn = {}
    draw(Lines("", PATH, x="x", y="y"), drawn)
    script = f"""
import sys, pandas
from endogrowth.report import blocks, charts, document, excel, html, markdown
frame = pandas.DataFrame({PATH.to_dict("list")})
charts.draw(blocks.Lines("", frame, x="x", y="y"), {json.dumps(drawn)})
sys.exit("matplotlib" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_users_matplotlib_settings_change_nothing():
    chart = Lines("", PATH, x="x", y="y")
    with matplotlib.rc_context(
        {"text.usetex": True, "font.weight": "bold", "path.sketch": (2, 9, 1)}
    ):
        styled = draw(chart)
        assert matplotlib.rcParams["svg.fonttype"] == "path"
    assert styled == draw(chart)


def layout_of(tables, *request, **options):
    return arrange(plot(read_results(tables), Chart("Title", *request, **options)))


def test_a_scenario_keeps_its_colour_when_an_earlier_one_fails():
    tables = made_up({"a": 1, "b": 2}, YEARS, last_year=2025)
    tables["solve/results"] = tables["solve/results"].query("scenario == 'b'")
    (series,) = layout_of(tables, ("gdp",), "year").panels[0].series
    assert series.key.colour == COLOURS[1]
    assert series.x == tuple(range(2020, 2026))


def test_levels_show_each_distinct_baseline_and_the_overlay():
    tables = made_up({"a": 1, "b": 2, "c": 3}, YEARS)
    results = tables["solve/results"]
    results.loc[results["scenario"] == "c", "baseline"] *= 2
    layout = layout_of(tables, ("gdp",), "year", levels=True, overlay="unemployment")
    ends = {each.key.name: each.y[-1] for each in layout.panels[0].series}
    assert ends == pytest.approx(
        {
            "Baseline": 2000,
            "Baseline of c": 4000,
            "Unemployment": 8,
            "a": 2020,
            "b": 2040,
            "c": 2060,
        }
    )
    assert [(key.name, key.colour, key.dashed) for key in layout.legend[:3]] == [
        ("Unemployment", BLACK, False),
        ("Baseline", GREYS[0], True),
        ("Baseline of c", GREYS[1], True),
    ]


def test_a_line_that_would_hide_another_is_dashed():
    frame = pd.concat([PATH.assign(s="a"), PATH.assign(s="b"), PATH.assign(s="c", y=5)])
    svg = picture(Lines("", frame, x="x", y="y", series="s"))
    (dashed,) = (path for path in svg.iter("path") if "dasharray" in path.get("style"))
    assert COLOURS[1] in dashed.get("style")


def test_items_that_are_zero_throughout_are_named_but_not_drawn():
    tables = made_up({"a": 1, "b": 2})
    results = tables["solve/results"]
    results.loc[results["item"] == "low", "change_pct"] = 0.0
    layout = layout_of(tables, ("wage",), "item")
    assert layout.panels[0].rows == ("High skill",)
    assert layout.note == "Zero throughout: Low skill."


def test_several_items_over_years_have_a_panel_for_each_scenario():
    layout = layout_of(made_up({"a": 1, "b": 2}, YEARS), ("wage",), "year")
    assert [panel.title for panel in layout.panels] == ["a", "b"]
    assert [key.name for key in layout.legend] == ["Low skill", "High skill"]
    assert layout.panels[0].span == layout.panels[1].span


def test_twelve_scenarios_of_bars_have_a_panel_each():
    tables = made_up({f"s{n}": n for n in range(12)}, YEARS, ["EU", "US"])
    layout = layout_of(tables, ("gdp",), "region")
    assert layout.panels[5].unit == "Real GDP: % change from the baseline, in 2030"
    assert layout.panels[5].rows == ("EU", "US")
    assert layout.panels[5].series[0].y == pytest.approx((5, 5))
    assert layout.legend == ()


def test_a_chart_of_what_the_run_lacks_is_left_out():
    results = read_results(made_up({"a": 1}))
    assert plot(results, Chart("", ("gdp",), "year")) is None
    assert plot(results, Chart("", ("absent",), "item")) is None
