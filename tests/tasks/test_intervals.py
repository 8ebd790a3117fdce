import tomllib

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from varied_studies import (
    DEARER,
    KNOWLEDGE,
    LITERACY,
    PLAIN,
    STATIC,
    prose,
    row,
    solved,
    titled,
    written,
)

import endogrowth
from endogrowth.data.examples import example_path
from endogrowth.data.results import KEYS
from endogrowth.estimation.draws import Normal
from endogrowth.tasks import draws
from pipelines import IMPOSSIBLE, blank_charts, command
from support import shared

STROUD = '[uncertainty]\nmethod = "stroud"'
ARMINGTON = "ranges.options.armington = [1, 3]"
ENDS = ["lower", "upper"]


def test_a_uniform_trend_gives_its_known_interval_of_gdp(tmp_path):
    study = "[options]\nyears = 1\n[scenarios.nothing]\n[uncertainty]\ndraws = 32\nlevel = 0.75"
    run = solved(written(tmp_path, PLAIN, study, "ranges.options.technical_progress = [0, 0.04]"))
    found, base = row(run.intervals, year=1), row(run.results, year=0)["value"]
    growth = found[["value_mean", "value_lower", "value_upper"]] / base - 1
    assert_allclose(growth.astype(float), [0.02, 0.005, 0.035], atol=0.04 / 64)
    assert found["value_std"] / base == pytest.approx(0.04 / np.sqrt(12), rel=0.01)
    assert_allclose(found[ENDS].astype(float), 0, atol=1e-9)
    assert "No headline figure moves" in prose(run, "uncertainty")


def test_each_draw_is_the_study_run_at_its_values(tmp_path):
    ranges = "ranges = { skills.score_return = [0.06, 0.18], options.armington.C_FOOD = [1, 5] }"
    own = "[options]\narmington = { c_food = 2, c_energy = 4, default = 1.5 }"
    project = written(tmp_path, STATIC, own, LITERACY, STROUD, "estimates = false", ranges)
    run, changes = solved(project), []
    for _, food, score in run.points.itertuples(index=False):
        values = f"options.armington.c_food={food!r}", f"skills.score_return={score!r}"
        changes.append(solved(project, *values, only="solve").results["change_pct"])
    assert len(changes) == 4
    assert_allclose(run.intervals["mean"], np.mean(changes, 0), atol=1e-8)
    assert_allclose(run.intervals["std"], np.std(changes, 0), atol=1e-8)
    assert row(run.drivers, parameter="skills.score_return")["share"] > 0.99
    first = titled(run, "uncertainty", "drivers").frame["First"][0]
    assert first.startswith("skills.score_return: 99%") and first.endswith("↑")


@pytest.mark.parametrize("how", ["a range without width", "no covariance", "nothing drawn"])
def test_zero_variance_collapses_to_the_central_result(tmp_path, monkeypatch, how):
    monkeypatch.setattr(Normal, "at", lambda self, normals: self.mean)
    keys = {
        "a range without width": "estimates = false\nranges.options.armington = [2, 2]",
        "no covariance": "",
        "nothing drawn": "estimates = false",
    }
    project = written(tmp_path, STATIC, KNOWLEDGE, "[uncertainty]\ndraws = 3", keys[how])
    run = solved(project, only="uncertainty")
    assert list(run.intervals)[:10] == ["scenario", *KEYS, "mean", "std", "lower", "upper"]
    assert run.intervals[list(KEYS)].equals(run.results[list(KEYS)])
    for column in ("mean", *ENDS):
        assert_allclose(run.intervals[column], run.results["change_pct"], atol=1e-9)
    assert run.intervals["std"].max() < 1e-9
    assert ("Nothing is drawn" in prose(run, "answer")) == (how == "nothing drawn")


def test_four_times_the_firms_give_half_the_width(tmp_path):
    project, widths = written(tmp_path, STATIC, KNOWLEDGE, STROUD), []
    for firms in (1500, 6000):
        project.sample_firms(firms)
        found = solved(project, only="uncertainty").intervals
        widths.append(np.ptp(row(found, "factor_price", "knowledge")[ENDS]))
    assert widths[1] / widths[0] == pytest.approx(0.5, rel=0.1)


def test_sobol_draws_agree_with_quadrature_whatever_the_batches(tmp_path, monkeypatch):
    project = written(tmp_path, STATIC, KNOWLEDGE, "[uncertainty]")
    quadrature = row(solved(project, "uncertainty.method=stroud", only="uncertainty").intervals)
    drawn = solved(project, "uncertainty.draws=32", only="uncertainty").intervals
    assert row(drawn)["std"] == pytest.approx(quadrature["std"], rel=0.15)
    assert row(drawn)["mean"] == pytest.approx(quadrature["mean"], abs=0.1 * quadrature["std"])
    monkeypatch.setattr(draws, "FEWEST_BATCHES", 3)
    again = solved(project, "uncertainty.draws=32", only="uncertainty").intervals
    assert "draws 3 of 3" in project.ran()
    pd.testing.assert_frame_equal(again, drawn, check_exact=True)


def test_failed_draws_are_counted_and_too_many_fail_the_run(tmp_path):
    """Targets above the limit of 0.3 are refused, and those are an eighth of the range."""
    study = "[uncertainty]\ndraws = 8\nlevel = 0.5\nestimates = false"
    ranges = "ranges.skills.training_target = [0.16, 0.32]"
    project = written(tmp_path, STATIC, LITERACY, study, ranges)
    with blank_charts():
        said = project.run("--workers", 1, status=3)
    assert "Scenario literacy: Of 8 draws, 1 failed: more than 10%" in said.err
    with pytest.warns(UserWarning, match="failed in part"):
        run = endogrowth.load(project.out)
    assert "intervals" not in run and len(run.results)
    assert "above the limit" in titled(run, "uncertainty", "left out").frame["Cause"].item()

    run = solved(project, "uncertainty.most_failed=0.125")
    assert project.ran() == {"plan draws", "intervals literacy", "report"}
    assert "Of 8 draws, 1 failed. The intervals are of the others" in prose(run, "answer")
    (lost,) = run.draws.loc[run.draws["status"] == "failed", "draw"]
    assert run.points.set_index("draw")["skills.training_target"][lost] > 0.3


def test_irregular_draws_are_counted_and_quadrature_allows_none(tmp_path, monkeypatch):
    monkeypatch.setattr(Normal, "at", lambda self, normals: self.mean + 0.05 * normals)
    project = written(tmp_path, STATIC, KNOWLEDGE, "[uncertainty]")
    run = solved(project, "uncertainty.draws=8", "uncertainty.most_failed=0.9")
    counts = titled(run, "uncertainty", "became").frame.iloc[0]
    assert 0 < counts["Irregular"] == 8 - counts["Solved"] == sum(run.draws.status == "irregular")
    with pytest.raises(endogrowth.SolveError, match=r"irregular technology.*needs them all"):
        solved(project, "uncertainty.method=stroud")


def test_a_scenario_keeps_its_own_value_and_one_that_fails_gets_no_draws(tmp_path):
    own = DEARER.replace("dearer", "own") + "options = { armington = 2 }"
    other = DEARER.replace("dearer", "other")
    project = written(tmp_path, PLAIN, DEARER, own, other, STROUD, ARMINGTON)
    with pytest.raises(endogrowth.SolveError):
        solved(project, IMPOSSIBLE)
    spread = pd.read_parquet(project.out / "uncertainty/intervals.parquet").groupby("scenario")
    assert spread["std"].max().to_dict() == {"own": 0, "other": pytest.approx(5, abs=4.9)}


def test_the_report_shows_intervals_and_which_signs_hold(tmp_path):
    scenario = "[scenarios.skills]\nskills = { targets = [1, 2, 3, 4, 5] }"
    rest = "[options]\nyears = 9", scenario, STROUD, "estimates = false"
    run = solved(written(tmp_path, STATIC, *rest, "ranges.skills.score_return = [0.05, 0.3]"))
    headline, last = titled(run, "answer", "Headline"), row(run.intervals, year=9)
    assert "95% intervals" in headline.note
    assert last[ENDS].tolist() in headline.frame[list(headline.intervals["skills\n9"])].values
    assert last["lower"] < 0 < last["upper"]
    signs = titled(run, "uncertainty", "signs").frame.set_index(["Figure", "Year"]).iloc[:, 0]
    assert (signs["Real GDP", "1"], signs["Real GDP", "9"]) == ("falls", "either way")
    assert "structure fixed" in prose(run, "uncertainty")
    fan = titled(run, "uncertainty", "year by year")
    (end,) = fan.frame.query("variable == 'gdp' and year == 9").to_dict("records")
    lows = [end[lower] for lower, _ in fan.bands]
    assert lows == sorted(set(lows)) and lows[0] == pytest.approx(last["lower"])


@pytest.mark.parametrize(
    ("example", "span"),
    [
        ("trade", "knowledge_mobility = [0.5, 1.5]"),
        ("recursive", "depreciation = [0.03, 0.05]"),
        ("exporting", "depreciation = [0.034, 0.036]"),
        ("absorption", "depreciation = [0.05, 0.07]"),
        ("rd_policy", "rd_spillover = [0.18, 0.22]"),
    ],
)
def test_every_model_gives_intervals_around_its_result(tmp_path, example, span):
    name = next(iter(tomllib.loads(example_path(example).read_text())["scenarios"]))
    section = f'uncertainty={{ method = "stroud", estimates = false, ranges.options.{span} }}'
    settings = {"scenarios": name, "only": "uncertainty", "workers": 1}
    run = endogrowth.run(example, tmp_path, overrides=section, **settings)
    found, central = run.intervals, run.results["value"] - run.results["baseline"]
    moving = found["difference_std"] > 1e-7 * (1 + run.results["baseline"].abs())
    inside = central.between(found["difference_lower"], found["difference_upper"])
    assert moving.mean() > 0.2 and inside[moving].mean() > 0.95
    assert "structure fixed" in prose(run, "uncertainty")


def test_listed_firms_give_an_interval_for_the_equivalent_variation(tmp_path):
    study, settings = shared("studies/firms-to-trade.toml"), {"only": "uncertainty", "workers": 1}
    run = endogrowth.run(study, tmp_path, overrides="uncertainty.draws=16", **settings)
    gains = run.results[(run.results["baseline"] == 0) & (run.results["variable"] == "ev")]
    found = run.intervals.loc[gains.index]
    assert len(gains) and found["mean"].isna().all()
    assert gains["value"].between(found["value_lower"], found["value_upper"], "neither").all()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("ranges.armington = [1, 3]", "'armington' names no option"),
        ("ranges.options.armingtn = [1, 3]", "Did you mean 'armington'"),
        ("ranges.options.armington = [3, 1]", "in rising order"),
        ("ranges.options.armington = 2", "is not a range"),
        ("ranges.options.armington = [-1, 3]", "must be at least 0"),
        ("ranges.options.armington = [1, inf]", "options.armington"),
        ("ranges.options.cet = [1, 3]", "options.cet is a table"),
        ("ranges.options.years = [1, 3]", "Use a scenario's `sweep`"),
        ("ranges.options.producers = [1, 3]", "every scenario sets options.producers itself"),
        ("ranges.skills.score_return = [0, 1]", "needs a [skills] section"),
        ('method = "stroud"\ndraws = 20', "`draws` would have no effect"),
        ('scenarios = "dearest"', "Did you mean 'dearer'"),
        ("draws = 4\nranges.options.armington.fod = [1, 3]", "Did you mean 'c_food'"),
    ],
)
def test_bad_settings_are_refused_by_run_and_by_check(tmp_path, keys, words):
    options = "options = { producers = 2 }\n[options]\ncet = { default = 2 }"
    project = written(tmp_path, PLAIN, DEARER, options, "[uncertainty]", keys)
    assert words in project.run("--workers", 1, status=2).err
    said = command("check", project.study)
    assert said.status == 2 and words in said.err
