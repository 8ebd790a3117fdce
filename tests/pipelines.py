"""A small study that uses every stage, and ways to run commands on it."""

import json
import shutil
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from io import StringIO
from pathlib import Path
from unittest import mock

import pytest

from endogrowth import cli
from endogrowth.data.examples import FOLDER

STUDY = """\
title = "A small study"
model = "national"

[firms]
file = "firms.csv"
columns = { output = "output", knowledge = "knowledge", labour = "labour", capital = "capital" }

[firms.payments]
knowledge = "knowledge_payments"
labour = "labour_payments"
capital = "capital_payments"

[economy]
file = "sam.csv"

[skills]
file = "skills.csv"
region = "Centre"
high = ["medium_skill", "high_skill"]

[scenarios.literacy]
skills = { targets = [3], year = 30 }

[scenarios.dearer]
shocks = [{ variable = "import_price", percent = 5 }]

[scenarios.knowledge]
shocks = [{ variable = "endowment", item = "knowledge", percent = 10 }]
"""
IMPOSSIBLE = 'scenarios.dearer.shocks=[{ variable = "foreign_saving", add = -1e9 }]'
FIRMS = 400


@dataclass(frozen=True)
class Said:
    status: int
    out: str
    err: str


def command(*arguments):
    """Run a command in this process."""
    out, err = StringIO(), StringIO()
    with (
        mock.patch.object(sys, "argv", ["endogrowth", *map(str, arguments)]),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as ending,
    ):
        cli.dispatch()
    return Said(ending.value.code, out.getvalue(), err.getvalue())


@dataclass(frozen=True)
class Project:
    folder: Path

    @classmethod
    def create(cls, folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name in ("sam.csv", "skills.csv"):
            shutil.copy(FOLDER / "files" / name, folder)
        project = cls(folder)
        project.sample_firms(FIRMS)
        project.study.write_text(STUDY)
        return project

    @property
    def study(self):
        return self.folder / "small.toml"

    @property
    def out(self):
        return self.folder / "out"

    def sample_firms(self, count):
        lines = (FOLDER / "files/firms.csv").read_text().splitlines(keepends=True)
        draft = self.folder / "firms.draft"
        draft.write_text("".join(lines[: count + 1]))
        draft.replace(self.folder / "firms.csv")

    def edit(self, old, new, name="small.toml"):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new, 1))

    def run(self, *flags, status=0):
        said = command("run", self.study, "--no-server", "--out", self.out, *flags)
        assert said.status == status, said.out + said.err
        return said

    def record(self):
        return json.loads((self.out / "run.json").read_text())

    def statuses(self):
        return {name: stage["status"] for name, stage in self.record()["stages"].items()}

    def ran(self):
        """The units that the latest run worked out afresh."""
        stages = self.record()["stages"].values()
        return {name for each in stages for name, how in each["units"].items() if how == "ran"}

    def published(self):
        """The content of every file in the stages' folders."""
        paths = (path for stage in self.statuses() for path in self.out.glob(f"{stage}/*"))
        return {path.relative_to(self.out).as_posix(): path.read_bytes() for path in paths}

    def history(self):
        return sorted(self.out.glob("history/*"))


def _blank(panel):
    return '<svg viewBox="0 0 10 10"></svg>'


def blank_charts():
    """Drawing is most of a small run's time, and has tests of its own."""
    return mock.patch("endogrowth.report.charts.painting.paint", _blank)


_first = {}


@pytest.fixture
def project(tmp_path):
    """The study, not yet run."""
    with blank_charts():
        yield Project.create(tmp_path / "project")


@pytest.fixture
def finished(tmp_path_factory):
    """The study after one run. Keys hold paths, so each test gets the same folder, restored."""
    with blank_charts():
        if not _first:
            base = tmp_path_factory.mktemp("finished")
            Project.create(base / "project").run()
            _first["base"] = shutil.copytree(base / "project", base / "original").parent
        base = _first["base"]
        shutil.rmtree(base / "project")
        yield Project(shutil.copytree(base / "original", base / "project"))
