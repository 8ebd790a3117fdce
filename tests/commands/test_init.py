import re
import shutil
import tomllib

import pytest
from sams import frame

from endogrowth.data.examples import FOLDER, example_names
from endogrowth.data.options import files_in
from endogrowth.study import load_study
from pipelines import command
from support import shared


@pytest.mark.parametrize("name", example_names())
def test_an_example_is_copied_with_all_its_data(name, tmp_path):
    assert command("init", name, tmp_path / "mine").status == 0
    paths = list(files_in(load_study(tmp_path / "mine")))
    assert paths and all(path.exists() and path.is_relative_to(tmp_path) for path in paths)


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "study.toml").write_text("mine")
    said = command("init", "national", tmp_path)
    assert said.status == 2 and "there already" in said.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.usefixtures("project")
def test_a_study_for_ones_own_sam_runs_as_written(tmp_path):
    sam = shutil.copy(FOLDER / "files/sam.csv", tmp_path / "the [2020] SAM's ü.csv")
    assert "GDP from both sides" in command("init", "--from", sam, tmp_path / "s").out
    assert command("run", tmp_path / "s", "--no-server", "--out", tmp_path / "out").status == 0
    text = (tmp_path / "s/study.toml").read_text(encoding="utf-8")
    whole = tomllib.loads(re.sub(r"(?m)^# (?=\w+ = |\[\w+\]$)", "", text))
    assert whole["economy"]["file"] == f"../{sam.name}"
    assert whole["options"]["armington"] == 2 and "firms" in whole


@pytest.mark.parametrize("source", ["firms.csv", "absent.csv"])
def test_a_file_without_accounts_is_refused(source, tmp_path):
    assert command("init", "--from", FOLDER / "files" / source, tmp_path / "s").status == 2
    assert not (tmp_path / "s").exists()


@pytest.mark.parametrize(
    ("source", "model", "status"),
    [
        ("sam/philippines_2018.csv", "national", 2),
        ("io/SVN2005dom.csv", "national", 0),
        ("gtap/gtap7y2004_10x10", "trade", 0),
    ],
)
def test_published_accounts_get_a_model_that_reads_them(source, model, status, tmp_path):
    said = command("init", "--from", shared(f"data/{source}"), tmp_path)
    assert (said.status, "Before it can run" in said.out) == (0, bool(status))
    assert load_study(tmp_path).model == model
    assert command("check", tmp_path).status == status


def test_a_refused_sam_is_offered_only_the_keys_of_a_sam(tmp_path):
    payments = {"farm": {"lab": 6, "cap": 4}, "lab": {"hh": 6}, "cap": {"hh": 4}, "hh": {"farm": 9}}
    frame(payments).to_csv(tmp_path / "sam.csv")
    assert "Before it can run" in command("init", "--from", tmp_path / "sam.csv", tmp_path).out
    economy = (tmp_path / "study.toml").read_text().partition("[options]")[0]
    offered = set(re.findall(r"(?m)^# (\w+) = ", economy))
    assert "balance" in offered and offered.isdisjoint({"regions", "value_added"})


def test_a_closed_economy_gets_a_shock_that_moves_it(tmp_path):
    payments = {
        "farm": {"lab": 6, "cap": 4},
        "lab": {"hh": 6},
        "cap": {"hh": 4},
        "hh": {"farm": 10},
    }
    frame(payments).to_csv(tmp_path / "sam.csv")
    command("init", "--from", tmp_path / "sam.csv", tmp_path / "mine")
    assert list(load_study(tmp_path / "mine/study.toml").scenarios) == ["productivity"]
