"""The same intervals from any workers, whatever befalls them. Each command is a real process."""

import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager

import psutil
import pytest
from varied_studies import DEARER, KNOWLEDGE, PLAIN, STATIC, solved, written

import endogrowth
from endogrowth.errors import EndogrowthError, InputError
from endogrowth.flows import pools, remote, workers
from endogrowth.flows.jobs import Job
from endogrowth.flows.pools import Processes
from pipelines import command
from servers import PATIENCE, Machine, eventually, free_port

DRAWS = "[uncertainty]\ndraws = 64\nseed = 7\nlevel = 0.8\nranges.options.armington = [1, 3]"
LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    project = written(tmp_path_factory.mktemp("workers"), STATIC, KNOWLEDGE, DEARER, DRAWS)
    solved(project, only="uncertainty")
    return project


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def arguments(study, out, *flags):
    return "run", study.study, "--out", out, "--only", "uncertainty", *flags


def assert_same(study, out):
    names = [*study.out.glob("uncertainty/*"), study.out / "solve/results.parquet"]
    assert len(names) > 5
    for path in names:
        assert (out / path.relative_to(study.out)).read_bytes() == path.read_bytes(), path.name


def batches_saved(out):
    receipts = out.glob(".endogrowth/store/*.json")
    return sum("dearer/values" in path.read_text() for path in receipts)


def test_two_workers_agree_with_one_and_nobody_imports_prefect(study, machine, tmp_path):
    flags = arguments(study, tmp_path / "out", "--no-server", "--workers", 2)
    said = machine.run(*flags, PYTHONPROFILEIMPORTTIME="1")
    modules = [line.rpartition("|")[2].strip() for line in said.splitlines()]
    assert modules.count("endogrowth.tasks.draws") == 3
    assert "prefect" not in modules
    assert_same(study, tmp_path / "out")


@pytest.mark.parametrize("how", ["Ctrl-C", "killed", "a worker killed"])
def test_an_interruption_leaves_no_worker_and_loses_no_batch(machine, tmp_path, how):
    study, out = written(tmp_path, PLAIN, DEARER, DRAWS), tmp_path / "out"
    flags = arguments(study, out, "--no-server", "--workers", 2, "--set", "uncertainty.draws=320")
    with machine.start(*flags) as started:
        eventually(lambda: batches_saved(out))
        children = psutil.Process(started.process.pid).children()
        if how == "Ctrl-C":
            assert started.press_ctrl_c() != 0
        elif how == "killed":
            started.process.kill()
        else:
            max(children, key=lambda child: child.memory_info().rss).kill()
            assert started.process.wait(PATIENCE) == 1
            assert "A worker process died" in started.said
        started.process.wait(PATIENCE)
        eventually(lambda: not any(map(alive, children)))
    assert "Traceback" not in started.said
    assert 0 < batches_saved(out) < 16


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_the_next_run_solves_only_the_batches_that_are_missing(study, tmp_path, monkeypatch):
    def save(job, outputs, original=Job.save):
        if job.unit.name == "draws 11 of 16":
            raise KeyboardInterrupt
        return original(job, outputs)

    project = written(tmp_path, study.study.read_text())
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Job, "save", save)
        solved(project)
    solved(project)
    assert {name for name in project.ran() if name.startswith("draws")} == {
        f"draws {number} of 16" for number in range(11, 17)
    }
    assert_same(study, project.out)


@contextmanager
def dask(machine, *words):
    """A scheduler or a worker, in a folder of its own."""
    folder = machine.folder / f"dask-{free_port()}"
    folder.mkdir()
    line = [sys.executable, "-m", "dask", *map(str, words), *LOOPBACK]
    env = machine.env | {"DASK_TEMPORARY_DIRECTORY": str(folder)}
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(line, cwd=folder, env=env, stdout=log, stderr=log)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def test_dask_agrees_although_a_busy_worker_is_killed(study, machine, tmp_path):
    distributed = pytest.importorskip("distributed")
    port, out = free_port(), tmp_path / "out"
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:
        stack.enter_context(dask(machine, "scheduler", "--port", port))
        worker = ("worker", address, "--nthreads", 1, "--no-nanny", "--name")
        doomed, _ = (stack.enter_context(dask(machine, *worker, n)) for n in ("doomed", "spared"))
        client = stack.enter_context(distributed.Client(address, timeout=PATIENCE))
        client.wait_for_workers(2, timeout=PATIENCE)
        known = client.scheduler_info()["workers"]
        (at,) = (where for where, about in known.items() if about["name"] == "doomed")
        with machine.start(*arguments(study, out, "--dask", address)) as started:
            eventually(lambda: batches_saved(out) and client.processing()[at])
            doomed.kill()
            assert batches_saved(out) < 16
            assert started.process.wait(PATIENCE) == 0, started.said
    assert_same(study, out)
    assert machine.hosts() <= {"127.0.0.1", "::1", "localhost"}


def test_a_lost_scheduler_ends_the_wait(machine, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECT_SECONDS", PATIENCE)
    port, said = free_port(), []
    with dask(machine, "scheduler", "--port", port):
        cluster = pools.Cluster(f"tcp://127.0.0.1:{port}", False, said.append)
        cluster.size()
    with closing(cluster), pytest.raises(EndogrowthError, match="Finished work is kept"):
        cluster.perform(b"")
    assert "Waiting for a worker" in said[0]


def test_a_worker_with_other_code_is_refused():
    with pytest.raises(InputError, match="other versions of endogrowth"):
        remote.perform(b"", "0" * 64)


def test_wrong_flags_are_explained(study, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.2)
    closed = f"tcp://127.0.0.1:{free_port()}"
    for flags, words in (
        (("--dask", closed), "no Dask scheduler answers"),
        (("--dask", "tcp://127.0.0.1:port"), "no Dask scheduler answers"),
        (("--dask", closed, "--workers", 2), "contradict"),
    ):
        said = command(*arguments(study, tmp_path, "--no-server", *flags))
        assert said.status == 2 and words in said.err


@pytest.mark.parametrize(("worth", "hires"), [(1e9, False), (0.0, True)])
def test_workers_start_unasked_only_for_long_work(study, tmp_path, monkeypatch, worth, hires):
    started = []
    monkeypatch.setattr(workers, "WORTH_SECONDS", worth)
    monkeypatch.setattr(workers, "affordable_workers", lambda: 2)
    monkeypatch.setattr(workers, "Processes", lambda n: started.append(n) or Processes(n))
    endogrowth.run(study.study, tmp_path / "out", only="uncertainty")
    assert started == [2] * hires
    assert_same(study, tmp_path / "out")
