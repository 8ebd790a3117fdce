import io
import subprocess
import sys

import pandas as pd
import pytest

import endogrowth
from endogrowth.cge.models import find_model, model_names
from pipelines import command


def imported_by(*arguments):
    code = "import sys, atexit; atexit.register(lambda: print(*sys.modules))\n"
    code += "from endogrowth.cli import main; main()"
    line = [sys.executable, "-P", "-c", code, *map(str, arguments)]
    return set(subprocess.run(line, capture_output=True, text=True, check=True).stdout.split())


def test_help_imports_nothing_heavy():
    assert imported_by("--help").isdisjoint({"numpy", "pandas", "prefect", "pydantic"})


def test_a_cached_run_without_a_server_imports_neither_prefect_nor_the_science(finished):
    modules = imported_by("run", finished.study, "--no-server", "--out", finished.out)
    assert finished.ran() == set()
    assert modules.isdisjoint({"prefect", "linearmodels", "statsmodels", "matplotlib"})


def test_a_run_prints_stages_then_headlines_then_the_report(finished):
    said = finished.run()
    places = [said.out.index(words) for words in ("ingest", "report ", "Real GDP", "index.html")]
    assert places == sorted(places) and not said.err


def test_users_text_stays_text(project):
    name = "[bold]../Tariff_10% (EU) :x: {a}[/] \\u001b[2J"
    project.study.write_text(
        f'model = "national"\neconomy.file = "sam.csv"\n[scenarios."{name}"]\n'
        'shocks = [{ variable = "tariff", to = 0 }]\n[scenarios."=1+1"]\n'
    )
    for said in (project.run(), command("check", project.study), command("show", project.out)):
        assert "[bold]../Tariff_10% (EU) :x: {a}[/]" in said.out and "\x1b" not in said.out
    assert "\n =1+1," in command("show", project.out, "scenarios", "--csv").out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--only", "estimat"), "Did you mean 'estimate'"),
        (("--only", "solve", "--from", "solve"), "Give one of them"),
        (("--only", "uncertainty"), "needs [uncertainty]"),
        (("--scenario", "deerer"), "Did you mean 'dearer'"),
        (("--set", "options.armingtn=1"), "Did you mean 'armington'"),
    ],
)
def test_a_bad_request_exits_2_and_writes_nothing(project, flags, words):
    assert words in project.run(*flags, status=2).err
    assert not project.out.exists()


def test_a_run_folder_that_cannot_be_made_is_explained(project):
    project.out.write_text("a file")
    assert "choose another folder" in project.run(status=2).err


@pytest.mark.parametrize(
    ("keep", "stage", "figure"),
    [("firms", "estimate", "Allen elasticity KL"), ("skills", "satellite", "Labour input")],
)
def test_a_study_without_a_model_stops_early_and_reports(project, keep, stage, figure):
    text = project.study.read_text()
    ends = {"firms": "[economy]", "skills": "[scenarios.dearer]"}
    project.study.write_text(text[text.index(f"[{keep}]") : text.index(ends[keep])])
    assert figure in project.run().out
    ran = {name for name, status in project.statuses().items() if status != "skipped"}
    assert ran == {"ingest", stage, "report"}
    project.sample_firms(300)
    project.run(*(("--set", "skills.score_return=0.2") if keep == "skills" else ()))
    assert "How far the headlines moved" in (project.out / "report/index.html").read_text()
    assert figure in command("compare", project.out, *project.history()).out


@pytest.mark.parametrize("name", model_names())
def test_models_lists_everything_that_a_model_takes_and_gives(name):
    model, words = find_model(name), command("models", name).out.split()
    names = [*model.options.model_fields, *(e.name for e in model.instruments + model.variables)]
    assert set(names) <= set(words)
    assert name in command("models").out


def test_show_prints_whole_tables_and_chosen_rows(finished):
    results = endogrowth.load(finished.out).results
    assert len(command("show", finished.out, "results").out.splitlines()) == len(results) + 1
    where = (
        "--where",
        "variable=GDP",
        "--where",
        "scenario=dearer",
        "--where",
        "scenario=literacy",
    )
    text = command("show", finished.out, "solve/results", "--csv", *where).out
    shown = pd.read_csv(io.StringIO(text), dtype=str)
    wanted = results.query("variable == 'gdp' and scenario != 'knowledge'")
    assert list(map(float, shown["change_pct"])) == list(wanted["change_pct"])
    assert "coefficients" in command("show", finished.out).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("reslts",), "Did you mean 'results'"),
        (("notes",), "ingest/notes"),
        (("results", "--where", "variable=gpd"), "no row has that"),
    ],
)
def test_show_explains_a_wrong_name(finished, arguments, words):
    said = command("show", finished.out, *arguments)
    assert said.status == 2 and words in said.err


def test_compare_sets_runs_side_by_side(finished):
    finished.run("--set", "options.armington=6")
    folders = (*finished.history(), finished.out)
    said = command("compare", *folders).out.replace("−", "-")
    welfare = next(line for line in said.splitlines() if line.startswith("Welfare")).split()[1:]
    tables = (endogrowth.load(folder).results for folder in folders)
    changes = (t.query("variable == 'welfare' and item == ''").change_pct for t in tables)
    wanted = [x for pair in zip(*changes, strict=True) for x in pair]
    assert list(map(float, welfare)) == pytest.approx(wanted, abs=0.005)
    assert "options.armington" in said
    assert command("compare", finished.out).status == 2
    assert "not a run folder" in command("compare", finished.out, finished.folder).err


def test_a_label_for_an_unknown_code_is_warned_of_in_the_terminal(finished):
    said = finished.run("--set", 'labels={ fod = "Food", low_skill = "Primary" }').out
    assert said.count("Warning: [labels]") == 1 and "'fod'. Did you mean 'food'" in said
