"""Exactly what depends on a change runs again."""

import pickle

import pandas as pd
import pytest

import endogrowth
from endogrowth.data.store import file_digest, to_parquet
from endogrowth.flows import keys
from endogrowth.flows.jobs import Runner
from endogrowth.flows.request import STAGE_NAMES
from endogrowth.flows.stages import STAGES

SOLVES = {"solve literacy", "solve dearer", "solve knowledge"}
CALIBRATIONS = {"calibrate literacy", "calibrate dearer"}


def test_the_stages_are_declared_in_an_order_that_can_run():
    assert tuple(stage.name for stage in STAGES) == STAGE_NAMES
    assert all(set(stage.after) <= set(STAGE_NAMES[:at]) for at, stage in enumerate(STAGES))


def test_the_record_describes_the_run_and_every_file(finished):
    record = finished.record()
    assert (record["format_version"], record["status"]) == (1, "completed")
    assert record["version"] == endogrowth.__version__
    assert finished.statuses() == dict.fromkeys(STAGE_NAMES, "ran") | {"uncertainty": "skipped"}
    assert record["study"]["options"]["closure"] == "savings"
    assert record["inputs"] == {str(p): file_digest(p) for p in finished.folder.glob("*.csv")}
    assert record["files"] == {n: file_digest(finished.out / n) for n in finished.published()}


def test_a_second_run_does_nothing(finished):
    before = finished.published()
    finished.run()
    assert finished.ran() == set()
    assert finished.published() == before
    assert not finished.history()


def test_new_firms_leave_the_satellite_and_the_other_inputs_alone(finished):
    finished.sample_firms(350)
    finished.run()
    assert finished.ran() == {"ingest firms", "estimate", *CALIBRATIONS, *SOLVES, "report"}


def test_an_edit_that_changes_no_table_stops_there(finished):
    path = finished.folder / "firms.csv"
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    finished.run()
    assert finished.ran() == {"ingest firms", "report"}


@pytest.mark.parametrize(
    ("old", "new", "units"),
    [
        ("percent = 5", "percent = 6", {"solve dearer"}),
        ("targets = [3]", "targets = [1, 3]", {"satellite literacy", "solve literacy"}),
        ("[economy]", '[estimation]\ncovariance = "robust"\n[economy]', {"estimate"}),
        ("A small study", "Another title", set()),
    ],
)
def test_an_edit_of_the_study_reruns_what_it_touches(finished, old, new, units):
    finished.edit(old, new)
    finished.run()
    assert finished.ran() == {*units, "report"}


def test_a_scenario_with_its_own_options_has_its_own_calibration(finished):
    finished.run("--set", "scenarios.knowledge.options.armington=4")
    assert finished.ran() == {"calibrate knowledge", "solve knowledge", "report"}
    options = endogrowth.load(finished.out).options.query("option == 'armington'")
    values = dict(zip(options["scenario"], options["value"].astype(float), strict=True))
    assert values == {"": 2, "literacy": 2, "knowledge": 4}


@pytest.mark.parametrize(
    ("name", "units"),
    [
        ("ingest/firms", {"ingest firms"}),
        ("estimate/coefficients", {"estimate"}),
        ("solve/checks", SOLVES),
        ("solve/scenarios", set()),
    ],
)
def test_a_deleted_table_is_made_again(finished, name, units):
    before = finished.published()
    (finished.out / f"{name}.parquet").unlink()
    finished.run()
    assert finished.ran() == units
    assert finished.statuses()[name.partition("/")[0]] == "ran"
    assert finished.published() == before


def test_an_edited_table_is_not_trusted_and_not_lost(finished):
    before, path = finished.published(), finished.out / "estimate/technology.parquet"
    edited = to_parquet(pd.read_parquet(path).assign(KL=0.1))
    path.write_bytes(edited)
    with pytest.raises(endogrowth.InputError, match="edited or deleted"):
        endogrowth.load(finished.out)["technology"]
    assert "had to make way" in finished.run().out
    assert finished.ran() == {"estimate"}
    assert finished.published() == before
    assert [p.read_bytes() for p in finished.out.glob("edited/*/estimate/*")] == [edited]


def test_a_damaged_store_costs_only_time(finished):
    before = finished.published()
    for path in finished.out.glob(".endogrowth/store/*"):
        path.write_bytes(path.read_bytes()[:-9])
    finished.run()
    assert all(data == before[n] for n, data in finished.published().items() if "xlsx" not in n)


def test_new_code_reruns_everything(finished, monkeypatch):
    monkeypatch.setattr("endogrowth.flows.pipeline.code_digest", lambda model: "other")
    finished.run()
    assert "cached" not in finished.statuses().values()


def test_the_code_hash_follows_called_code(tmp_path, monkeypatch):
    module = tmp_path / "cge/engine/newton.py"
    module.parent.mkdir(parents=True)
    monkeypatch.setattr(keys, "_PACKAGE", tmp_path)
    digests = set()
    for text in ("a = 1", "a = 2"):
        module.write_text(text)
        digests.add(keys.code_digest.__wrapped__(None))
    assert len(digests) == 2


@pytest.mark.parametrize("named", [".", "basedata.har"])
def test_a_gtap_database_is_hashed_with_all_its_files(tmp_path, named):
    def digest_after_writing(name):
        (tmp_path / name).write_text(name)
        return keys.input_digests([tmp_path / named])

    first = digest_after_writing("basedata.har")
    assert first == digest_after_writing("study.toml") != digest_after_writing("default.prm")


def test_only_reruns_one_stage_and_keeps_the_rest(finished):
    before = finished.published()
    finished.run("--only", "estimate")
    assert finished.ran() == {"estimate"}
    assert finished.statuses()["solve"] == "skipped"
    assert finished.published() == before


def test_a_stage_runs_from_its_predecessors_tables_alone(finished):
    (finished.folder / "firms.csv").unlink()
    assert "as it was last read" in finished.run("--only", "estimate").out
    assert finished.ran() == {"estimate"}
    assert "no such file" in finished.run(status=2).err


def test_only_makes_what_it_needs_in_a_new_folder(project):
    project.run("--only", "satellite")
    assert {name.partition("/")[0] for name in project.published()} == {"ingest", "satellite"}


def test_from_and_force(finished):
    finished.run("--from", "solve")
    assert finished.ran() == {*SOLVES, "report"}
    finished.run("--force")
    assert "cached" not in finished.statuses().values()
    assert not finished.history()


def test_units_travel_by_pickle_and_need_no_disk(finished, monkeypatch):
    def remotely(self, job, pool=None):
        unit, tables = pickle.loads(pickle.dumps((job.unit, job.load())))
        return job.save(pickle.loads(pickle.dumps(unit.compute(tables))))

    before = finished.published()
    monkeypatch.setattr(Runner, "run_one", remotely)
    finished.run("--force")
    assert finished.published()["solve/results.parquet"] == before["solve/results.parquet"]


def test_the_store_does_not_grow(finished):
    def size(percent):
        finished.run("--set", f"scenarios.dearer.shocks=[{{variable='import_price',{percent}}}]")
        return len(list(finished.out.glob(".endogrowth/store/*")))

    assert size("percent=2") == size("percent=3")
