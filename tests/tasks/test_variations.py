import numpy as np
import pytest
from numpy.testing import assert_allclose
from varied_studies import (
    DEARER,
    LITERACY,
    PLAIN,
    STATIC,
    blocks,
    prose,
    row,
    solved,
    titled,
    written,
)

import endogrowth
from endogrowth.data.results import KEYS
from endogrowth.report.blocks import Bars, Lines
from endogrowth.tasks import subtotals
from pipelines import blank_charts, command

TARIFF = '{ variable = "tariff", to = 0 }'
PRICE = '{ variable = "import_price", percent = 10 }'
NUMERAIRE = '{ variable = "numeraire", percent = 50 }'


def package(*shocks):
    return f"[scenarios.package]\nshocks = [{', '.join(shocks)}]"


def by_part(run, column="difference"):
    return np.array([rows[column] for _, rows in run.subtotals.groupby("part", sort=False)])


def test_subtotals_add_up_and_the_education_policy_is_one_part(tmp_path):
    parts = package(TARIFF, NUMERAIRE), "skills = { targets = [1, 3], year = 30 }"
    run = solved(written(tmp_path, STATIC, *parts))
    results, names = run.results, run.subtotals["part"].unique().tolist()
    assert names == ["1. tariff to 0", "2. numeraire +50%", "Education policy"]
    assert run.subtotals[list(KEYS)][: len(results)].equals(results[list(KEYS)])
    assert_allclose(by_part(run).sum(0), results["value"] - results["baseline"], 1e-12, 1e-11)
    assert_allclose(by_part(run, "change_pct").sum(0), results["change_pct"], atol=1e-12)
    assert row(run.subtotals, part=names[1])["change_pct"] == pytest.approx(0, abs=1e-9)
    assert row(run.subtotals, "consumer_price", part=names[1])["change_pct"] == pytest.approx(50)
    table = titled(run, "subtotals", "headline results").frame
    assert_allclose(table[names].sum(axis=1), table["All together"])


def test_subtotals_are_the_integral_along_the_path_in_any_order(tmp_path):
    """Simpson's rule over slopes, which come from scenarios of their own."""

    def at(name, tariff, price):
        shocks = f'{{ variable = "tariff", percent = {-100 * tariff} }}', PRICE.replace("10", price)
        return package(*shocks).replace("package", name) + "\nsubtotals = false"

    points = [
        at(f"p{number}", share + nudge, str(10 * share))
        for number, (share, nudge) in enumerate((s, n) for s in (0, 0.5, 1) for n in (-1e-3, 1e-3))
    ]
    reverse = package(PRICE, TARIFF).replace("package", "reverse")
    run = solved(written(tmp_path, PLAIN, package(TARIFF, PRICE), reverse, *points), only="solve")
    welfare = [row(run.results, "welfare", scenario=f"p{n}")["change_pct"] for n in range(6)]
    integral = np.diff(welfare)[::2] / 2e-3 @ [1, 4, 1] / 6
    assert set(run.subtotals["scenario"]) == {"package", "reverse"}
    for scenario, part in (("package", "1. tariff to 0"), ("reverse", "2. tariff to 0")):
        found = row(run.subtotals, "welfare", scenario=scenario, part=part)
        assert found["change_pct"] == pytest.approx(integral, rel=1e-5)


def test_costly_subtotals_wait_to_be_asked_for(tmp_path, monkeypatch):
    monkeypatch.setattr(subtotals, "MOST_UNASKED", 100)
    project = written(tmp_path, PLAIN, package(TARIFF, PRICE))
    run = solved(project)
    assert "subtotals" not in run
    assert "takes 7 more solves" in " ".join(run["solve/notes"]["message"])
    assert "subtotals" in solved(project, "scenarios.package.subtotals=true")
    assert project.ran() == {"subtotals package", "report"}


def test_a_path_that_does_not_solve_fails_the_run_only_if_asked_for(tmp_path):
    shocks = (f'{{ variable = "foreign_saving", add = {size} }}' for size in (-1e7, 1e7))
    project = written(tmp_path, PLAIN, package(*shocks))
    assert "There are no subtotals" in prose(solved(project), "answer")
    with pytest.raises(endogrowth.SolveError, match="There are no subtotals"):
        solved(project, "scenarios.package.subtotals=true")


def test_each_value_of_a_sweep_is_the_study_run_with_it(tmp_path):
    sweep = """[scenarios.literacy.sweep]
        options.armington.c_food = [0.5, 4]
        options.closure = ["savings", "investment"]
        skills.year = [10, 30]"""
    project = written(tmp_path, STATIC, LITERACY, sweep)
    run = solved(project)
    assert run.stages["uncertainty"] == "skipped"
    for option, setting, override in (
        ("options.armington.c_food", "4", "options.armington={ c_food = 4, default = 2 }"),
        ("options.closure", "investment", "options.closure=investment"),
        ("skills.year", "10", "scenarios.literacy.skills.year=10"),
    ):
        alone = solved(project, override, "scenarios.literacy.sweep={}", only="solve").results
        swept = run.sweeps[(run.sweeps["option"] == option) & (run.sweeps["setting"] == setting)]
        assert_allclose(swept["value"], alone["value"], rtol=1e-9, atol=1e-9)
        assert not np.allclose(swept["value"], run.results["value"], rtol=1e-6)
    table = titled(run, "sweeps", "skills.year: headline").frame
    assert table["skills.year\n30"][0] == pytest.approx(row(run.results)["change_pct"])
    kinds = [type(each) for each in blocks(run, "sweeps") if isinstance(each, Lines | Bars)]
    assert kinds == [Lines, Bars, Lines]


def test_a_value_that_does_not_solve_is_named_and_the_others_are_kept(tmp_path):
    """With nine tenths of spending needed for subsistence, a deep slump has no equilibrium."""
    shock, sweep = (
        '{ variable = "productivity", percent = -30 }',
        "sweep.options.frisch = [-10, -1]",
    )
    options = "[options]\nincome_elasticities = 1\nfrisch = -1.2"
    project = written(tmp_path, PLAIN, package(shock), sweep, options)
    with blank_charts():
        assert "package: Sweep at options.frisch = -10" in project.run(status=3).err
    with pytest.warns(UserWarning, match="failed in part"):
        run = endogrowth.load(project.out)
    assert set(run.sweeps["setting"]) == {"-1"}
    assert "Sweep at options.frisch = -10" in prose(run, "answer")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("sweep.options.armington = 2", "needs a list of different values"),
        ("sweep.options.armington = [2, 2]", "needs a list of different values"),
        ('sweep.options.closure = ["saving"]', "sweep: options.closure"),
        ("sweep.options.armington.fod = [1]", "Did you mean 'c_food'"),
        ("subtotals = true", "nothing to split"),
    ],
)
def test_bad_settings_are_refused_by_run_and_by_check(tmp_path, keys, words):
    project = written(tmp_path, PLAIN, DEARER, keys)
    assert words in project.run(status=2).err
    assert words in command("check", project.study).err


def test_four_models_answer_for_one_policy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "endogrowth compare mine" in command("init", "four_models", "mine").out
    with blank_charts():
        said = command("compare", "mine")
    assert said.status == 0, said.err
    runs = {path.name: endogrowth.load(path) for path in tmp_path.glob("runs/mine/*")}
    assert set(runs) == {"national", "exporting", "absorption", "rd_policy"}
    assert len({run.linkage.to_json() for run in runs.values()}) == 1
    for run in runs.values():
        assert f"{row(run.results, year=2075)['change_pct']:+.2f}" in said.out
    assert "endogrowth compare four_models" in command("run", "four_models").err
