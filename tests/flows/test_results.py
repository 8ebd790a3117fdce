"""Out-of-date results never pass for current ones, and no result is lost."""

import json

import pandas as pd
import pytest

import endogrowth
from pipelines import IMPOSSIBLE


def scenarios(folder):
    return set(pd.read_parquet(folder / "solve/results.parquet")["scenario"])


def test_a_failed_scenario_leaves_no_number_and_the_others_stay(finished):
    said = finished.run("--set", IMPOSSIBLE, status=3)
    assert "Scenario dearer:" in said.err and "Traceback" not in said.err
    assert "Report:" in said.out
    assert scenarios(finished.out) == {"literacy", "knowledge"}
    assert (finished.record()["status"], finished.statuses()["solve"]) == ("failed", "failed")
    with pytest.warns(UserWarning, match="failed in part"):
        listed = endogrowth.load(finished.out).scenarios
    assert list(listed["status"]) == ["solved", "failed", "solved"]
    (entry,) = finished.history()
    assert scenarios(entry) == {"literacy", "dearer", "knowledge"}


def test_a_failure_is_tried_again_and_pushes_nothing_out_of_the_history(finished):
    for _ in range(2):
        finished.run("--set", IMPOSSIBLE, status=3)
    assert len(finished.history()) == 1
    finished.run()
    assert finished.record()["status"] == "completed"


def test_a_run_in_which_every_scenario_fails_still_reports(project):
    project.study.write_text('model = "national"\n[economy]\nfile = "sam.csv"\n')
    project.run("--set", IMPOSSIBLE, status=3)
    assert scenarios(project.out) == set()
    assert "has no results" in (project.out / "report/index.html").read_text()


def test_bad_input_leaves_the_last_good_results_and_says_so(finished):
    before, started = finished.published(), finished.record()["started"]
    finished.sample_firms(350)
    finished.edit('item = "knowledge"', 'item = "knowlege"')
    assert "Did you mean 'knowledge'?" in finished.run(status=2).err
    assert finished.published() == before
    record = finished.record()
    assert (record["status"], record["last_good"]["started"]) == ("failed", started)
    with pytest.warns(UserWarning, match="latest run .* failed"):
        assert len(endogrowth.load(finished.out).results)
    finished.edit("knowlege", "knowledge")
    finished.run()
    assert finished.ran() == {"solve knowledge", "report"}


def test_a_first_run_that_stops_shows_how_far_it_got(project):
    project.edit('region = "Centre"', 'region = "Nowhere"')
    project.run(status=2)
    assert project.statuses()["satellite"] == "failed"
    assert {name.partition("/")[0] for name in project.published()} == {"ingest", "estimate"}


def test_a_fault_of_ours_is_recorded_and_raised(finished, monkeypatch):
    before = finished.published()
    monkeypatch.setattr("endogrowth.cge.running.solve", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        endogrowth.run(finished.study, finished.out, only="solve")
    assert finished.statuses()["solve"] == "failed"
    assert finished.published() == before


def test_one_scenario_keeps_the_others_only_while_they_are_current(finished):
    finished.run("--scenario", "Dearer", "--force")
    assert "solve literacy" not in finished.ran()
    assert scenarios(finished.out) == {"literacy", "dearer", "knowledge"}
    said = finished.run("--scenario", "dearer", "--set", "options.armington=3")
    assert scenarios(finished.out) == {"dearer"}
    assert finished.record()["left_out"] == ["scenarios.literacy", "scenarios.knowledge"]
    assert "scenarios.literacy" in said.out
    assert scenarios(finished.history()[0]) == {"literacy", "dearer", "knowledge"}


def test_results_that_a_rerun_stage_outdates_move_to_the_history(finished):
    before = finished.published()
    finished.sample_firms(350)
    finished.run("--only", "estimate")
    assert finished.record()["left_out"] == ["calibrate", "solve", "report"]
    assert not (finished.out / "solve").exists()
    assert (finished.history()[0] / "report/index.html").read_bytes() == before["report/index.html"]
    finished.run()
    assert finished.ran().isdisjoint({"estimate", "satellite literacy"})
    assert "firms.csv" in endogrowth.load(finished.out).changes["what"].iloc[0]


def test_the_report_says_what_changed_and_how_far_results_moved(finished):
    def gdp():
        rows = endogrowth.load(finished.out).results
        return rows.query("scenario == 'dearer' and variable == 'gdp'")["change_pct"].item()

    assert "What changed" not in (finished.out / "report/index.html").read_text()
    earlier = gdp()
    finished.sample_firms(350)
    finished.edit("percent = 5", "percent = 30")
    finished.run()
    changes = endogrowth.load(finished.out).changes
    assert list(changes["what"]) == [str(finished.folder / "firms.csv"), "scenarios.dearer.shocks"]
    page = (finished.out / "report/index.html").read_text().replace("−", "-")
    assert "firms.csv and 1 setting" in page
    assert f"{gdp() - earlier:+.2f}" in page
    finished.run()
    assert finished.ran() == set()


def test_the_history_is_trimmed_of_our_own_files_only(finished):
    def run(armington):
        finished.run("--set", f"options.armington={armington}", "--keep", 2)

    run(3)
    (oldest,) = finished.history()
    (oldest / "notes.txt").write_text("mine")
    (oldest / "report/results.xlsx").write_text("edited")
    (finished.out / "solve/mine.csv").write_text("mine")
    run(4)
    run(5)
    left = {path.relative_to(oldest).as_posix() for path in oldest.rglob("*") if path.is_file()}
    assert left == {"notes.txt", "report/results.xlsx"}
    assert (finished.out / "solve/mine.csv").exists()
    kept = [endogrowth.load(path).record for path in finished.history()[1:]]
    assert [record.study["options"]["armington"] for record in kept] == [3, 4]


def test_a_file_that_was_there_first_is_saved(project):
    (project.out / "report").mkdir(parents=True)
    (project.out / "report/index.html").write_text("mine")
    project.run()
    assert [p.read_text() for p in project.out.glob("edited/*/report/index.html")] == ["mine"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format_version": 2}, "a newer endogrowth"),
        ({"files": {"../small.toml": "0" * 64}}, "not the record of a run"),
        ({"stages": None}, "not the record of a run"),
    ],
)
def test_a_record_that_we_cannot_read_is_refused_and_left(finished, change, words):
    text = json.dumps(finished.record() | change)
    (finished.out / "run.json").write_text(text)
    assert words in finished.run(status=2).err
    assert (finished.out / "run.json").read_text() == text
    with pytest.raises(endogrowth.InputError, match=words):
        endogrowth.load(finished.out)


def test_loaded_tables_do_not_change_under_the_reader(finished):
    first = endogrowth.load(finished.out)
    second = endogrowth.run(finished.study, finished.out, overrides="options.armington=3")
    assert not first.results.equals(second["solve/results"])
    assert first.results.equals(endogrowth.load(finished.history()[0]).results)
    assert second.report.is_file() and second.stages["ingest"] == "cached"
    with pytest.raises(KeyError, match="Several stages have 'notes'"):
        second["notes"]
    with pytest.raises(AttributeError, match="Did you mean 'results'"):
        _ = second.reslts
