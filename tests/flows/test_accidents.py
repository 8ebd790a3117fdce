"""Kills, a full disk, passing faults and rival runs. Each victim is a fork of this process."""

import errno
import itertools
import os
import random
import shutil
import signal
import sys

import pytest

import endogrowth
from endogrowth.flows import retries
from endogrowth.tasks import ingest

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="these tests fork"),
    pytest.mark.filterwarnings("ignore:.*(fork|latest run)"),
]

STUDY = """\
model = "national"
economy.file = "sam.csv"
scenarios.dearer.shocks = [{ variable = "import_price", percent = 5 }]
"""
CHANGE = ("--set", "options.armington=3")


def start(work):
    if pid := os.fork():
        return pid
    status = 99
    try:
        status = work()
    finally:
        os._exit(status)


def wait(pid):
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def on_each_write(folder, action):
    """From now on, call `action(number, event)` before each change to the folder's files."""
    numbers = itertools.count()

    def hook(event, arguments):
        writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        changes = writes or event in ("os.rename", "os.remove", "os.rmdir")
        if changes and str(arguments[0]).startswith(str(folder)):
            action(next(numbers), event)

    sys.addaudithook(hook)


def tables(folder):
    run = endogrowth.load(folder)
    assert len(run) == sum(name.endswith(".parquet") for name in run.record.held.files)
    return {name: run[name].to_csv() for name in ("results", "parameters", "options")}


class Trial:
    """A folder with results, and a change of the study that will replace them."""

    def __init__(self, project):
        self.project, self._backup = project, project.folder / "backup"
        project.study.write_text(STUDY)
        project.run()
        self.old = tables(project.out)
        shutil.copytree(project.out, self._backup)
        self.writes = self._count_writes()
        self.new = tables(project.out)
        assert self.old != self.new

    def _count_writes(self):
        reader, writer = os.pipe()
        assert self.run_with(lambda number, event: os.write(writer, b"."), 0) == 0
        count = len(os.read(reader, 10_000))
        os.close(reader), os.close(writer)
        return count

    def run_with(self, action, status, words=""):
        def work():
            on_each_write(self.project.out, action)
            assert words in self.project.run(*CHANGE, status=status).err
            return 0

        shutil.rmtree(self.project.out)
        shutil.copytree(self._backup, self.project.out)
        return wait(start(work))

    def recover(self):
        """Whether the accident left the new results. Either set must be whole, and none lost."""
        found = tables(self.project.out)
        assert found in (self.old, self.new)
        self.project.run(*CHANGE)
        assert tables(self.project.out) == self.new
        assert [tables(entry) for entry in self.project.history()] == [self.old]
        assert {p.name for p in self.project.out.glob(".endogrowth/*")} <= {"lock", "store"}
        assert not [*self.project.out.rglob("*.part"), *self.project.out.glob("edited")]
        return found == self.new


@pytest.fixture
def trial(project):
    return Trial(project)


def test_twenty_kills_at_random_moments(trial):
    outcomes, resumed = set(), False
    for moment in random.Random(1).sample(range(trial.writes), 20):

        def kill(number, event, moment=moment):
            if number == moment:
                os.kill(os.getpid(), signal.SIGKILL)

        assert trial.run_with(kill, 0) == -signal.SIGKILL
        outcomes.add(committed := trial.recover())
        resumed |= not committed and "solve dearer" not in trial.project.ran()
    assert outcomes == {False, True} and resumed


def test_a_disk_that_fills_up(trial):
    for moment in (1, trial.writes // 5, trial.writes // 2):

        def fill(number, event, moment=moment):
            if number >= moment and event == "open":
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

        assert trial.run_with(fill, 1, "no room on the disk") == 0
        assert not trial.recover()


def test_a_write_that_the_system_cuts_short(trial):
    resource = pytest.importorskip("resource")

    def limit(number, event):
        resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000))

    assert trial.run_with(limit, 1, "no room on the disk") == 0
    assert not trial.recover()


def test_two_runs_at_once_take_turns(trial):
    project = trial.project
    shutil.rmtree(project.out)
    pids = [start(lambda flags=flags: project.run(*flags).status) for flags in ((), CHANGE)]
    assert [wait(pid) for pid in pids] == [0, 0]
    found = [tables(folder) for folder in (project.out, *project.history())]
    assert found in ([trial.old, trial.new], [trial.new, trial.old])
    project.run(*CHANGE)
    assert tables(project.out) == trial.new


@pytest.fixture
def reads(project, monkeypatch):
    """The faults with which reading the SAM will fail, in turn. Each is removed when it has."""
    faults, real = [], ingest.read_economy

    def read(*arguments):
        if faults:
            faults.pop(0)()
        return real(*arguments)

    project.study.write_text('economy.file = "sam.csv"')
    monkeypatch.setattr(ingest, "read_economy", read)
    monkeypatch.setattr(retries, "DELAYS", (0, 0, 0))
    return faults


def stale():
    raise OSError(errno.ESTALE, "Stale file handle")


def disguised():
    raise endogrowth.InputError("damaged") from OSError(errno.EIO, "Input/output error")


def bad():
    raise endogrowth.InputError("bad")


@pytest.mark.parametrize(
    ("faults", "status", "unspent"),
    [([stale, disguised], 0, 0), ([stale] * 5, 1, 1), ([bad] * 2, 2, 1)],
)
def test_only_passing_faults_are_tried_again(project, reads, faults, status, unspent):
    reads.extend(faults)
    project.run(status=status)
    assert len(reads) == unspent


def test_an_input_that_changes_while_it_is_read_is_not_cached(project, reads):
    path = project.folder / "sam.csv"
    original = path.read_bytes()
    reads.append(lambda: path.write_bytes(original + b"\n"))
    assert "changed while it was being read" in project.run(status=1).err
    path.write_bytes(original)
    project.run()
    assert "ingest economy" in project.ran()
