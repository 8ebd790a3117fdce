"""The Prefect flow: the same run as without a server, with a task for each unit of work."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Literal
from uuid import UUID

from prefect import State, Task, flow, get_client, get_run_logger
from prefect.cache_policies import NO_CACHE
from prefect.runtime import deployment, flow_run
from prefect.states import Completed, Failed
from pydantic import Field

from ..errors import EndogrowthError, InputError
from ..study import find_study
from ..tasks.units import Done
from . import artifacts
from .execution import execute
from .housekeeping import FLOW_NAME, LEASE_LABEL, is_final, tasks_of
from .jobs import Job, Runner, Watcher
from .pipeline import Passage
from .pools import Pool
from .record import Record, StageRecord
from .request import KEEP, STAGE_NAMES, Request, StageName, run_folder, study_name
from .server import Connection, our_home
from .workers import hired

_WHAT_CHANGED = "what changed"
_RECORDING_SECONDS = 30
_onlooker: ContextVar[Watcher | None] = ContextVar("onlooker", default=None)


def _run_name() -> str:
    given = flow_run.parameters
    name, rerun = study_name(Path(given["study"])), given.get("rerun", _WHAT_CHANGED)
    scope = "from" if given.get("and_later_stages") else "only"
    return name if rerun == _WHAT_CHANGED else f"{name}, {scope} {rerun}"


@flow(name=FLOW_NAME, flow_run_name=_run_name, persist_result=False)
def run_study(
    study: str,
    rerun: Literal["what changed", StageName] = "what changed",
    and_later_stages: bool = False,
    scenarios: list[str] = [],  # noqa: B006 (a plain list gives the UI a plain form)
    overrides: list[str] = [],  # noqa: B006
    out: str = "",
    keep: Annotated[int, Field(ge=0)] = KEEP,
    workers: Annotated[int, Field(ge=0)] = 0,
    dask: str = "",
) -> State[Any]:
    """Run a study: ingest, estimate, satellite, calibrate, solve, uncertainty and report.

    Args:
        study: The study file, which is read afresh in each run, or a bundled example's name.
        rerun: A stage to rerun even if it is cached.
        and_later_stages: Rerun every stage after that one too.
        scenarios: Solve only these; all if there are none.
        overrides: KEY=VALUE, each replacing a key of the study.
        out: The run folder's full path.
        keep: How many earlier results to keep.
        workers: Processes for scenarios and draws. With 0, only draws use this machine's cores.
        dask: The address of a Dask scheduler, whose workers are used instead.
    """
    stage = None if rerun == _WHAT_CHANGED else rerun
    only, start = (None, stage) if and_later_stages else (stage, None)
    try:
        _require_lasting(out)
        path = find_study(study)
        folder = run_folder(path, out or None)
        request = Request(path, folder, only, start, tuple(scenarios), tuple(overrides), keep=keep)
        request = replace(request, workers=workers or None, dask=dask or None)
        with (
            _recording(study_name(path)) as runner,
            hired(request, runner.watcher, prefect=True) as runner.workers,
        ):
            execute(request, runner)
    except EndogrowthError as error:
        get_run_logger().error("%s", error)
        return Failed(message=str(error), data=error)
    return Completed(message=f"The results are in {folder}")


def _require_lasting(out: str) -> None:
    if deployment.id and not Path(out).expanduser().is_absolute():
        raise InputError(
            f"out: '{out}' is not a full path, and a worker deletes the folder that it runs in. "
            "Give the run folder's full path."
        )


def parameters_of(request: Request) -> dict[str, Any]:
    """The flow's parameters for a request whose stages are spelt as in `STAGE_NAMES`."""
    start = request.start or (STAGE_NAMES[0] if request.force and not request.only else None)
    return {
        "study": str(request.study),
        "rerun": (request.only or start or _WHAT_CHANGED).strip().lower(),
        "and_later_stages": start is not None,
        "scenarios": list(request.scenarios),
        "overrides": list(request.overrides),
        "out": str(request.out),
        "keep": request.keep,
        "workers": request.workers or 0,
        "dask": request.dask or "",
    }


def run_here(request: Request, watcher: Watcher, connection: Connection) -> None:
    token = _onlooker.set(watcher)
    try:
        state = run_study(**parameters_of(request), return_state=True)
    finally:
        _onlooker.reset(token)
    link = f"{connection.ui}/runs/flow-run/{state.state_details.flow_run_id}"
    hint = ", while `endogrowth ui` or `serve` is running" if connection.ours else ""
    watcher.tell(f"In Prefect{hint}: {link}")
    state.result()


@contextmanager
def _recording(study: str) -> Iterator[Runner]:
    """Name the lease that shows that this run lives, and end once the server has every task."""
    run = UUID(flow_run.id)
    log = _Log(_onlooker.get() or Watcher(), artifacts.Progress(study))
    runner = _TaskRunner(log, study, log.progress)
    with our_home().lease() as lease, get_client(sync_client=True) as client:
        client.update_flow_run_labels(run, {LEASE_LABEL: lease})
        try:
            yield runner
        finally:
            deadline = time.monotonic() + _RECORDING_SECONDS
            while time.monotonic() < deadline:
                tasks = tasks_of(client, run)
                if len(tasks) >= runner.begun and all(map(is_final, tasks)):
                    break
                time.sleep(0.2)


@dataclass
class _Log(Watcher):
    """Tells the run's log in Prefect all that the terminal, if there is one, is told."""

    onlooker: Watcher
    progress: artifacts.Progress

    def stage_ended(self, name: str, stage: StageRecord) -> None:
        get_run_logger().info("%s: %s", name, stage.status)
        self.onlooker.stage_ended(name, stage)

    def working(self, unit: str, step: str) -> None:
        if step and self.progress.step(f"{unit}: {step}"):
            get_run_logger().info("%s: %s", unit, step)
        self.onlooker.working(unit, step)

    def tell(self, message: str) -> None:
        get_run_logger().info("%s", message)
        self.onlooker.tell(message)


@dataclass
class _TaskRunner(Runner):
    """Each job is a task that waits for those whose tables it reads."""

    study: str
    progress: artifacts.Progress
    begun: int = 0
    _states: dict[str, State[Any]] = field(default_factory=dict)
    _ancestors: dict[str, set[str]] = field(default_factory=dict)

    def run(self, jobs: Sequence[Job]) -> Iterable[Done]:
        with self.progress.over(jobs) as counted:
            return self.workers.share(self._as_task, jobs, counted, self.watcher)

    def _as_task(self, job: Job, pool: Pool | None) -> Done:
        outcomes: list[Done] = []

        def work() -> State[Any]:
            self.begun += 1
            outcomes.append(done := self.run_one(job, pool))
            if done.error:
                get_run_logger().error("%s", done.error)
                return Failed(message=str(done.error), data=done.error)
            return Completed(name="Cached" if done.status == "cached" else "Completed")

        unit = job.unit
        task = Task(
            work,
            name=job.stage,
            task_run_name=lambda: unit.name,
            cache_policy=NO_CACHE,
            persist_result=False,
        )
        state = self._states[unit.name] = task(wait_for=self._upstream(job), return_state=True)
        if not outcomes:
            state.result()
        return outcomes[0]

    def _upstream(self, job: Job) -> list[State[Any]]:
        """Draws and the report read nearly every table, so edges that others imply are left out."""
        origins = {origin for stored in job.unit.tables.values() for origin in stored.origins}
        implied = {name for origin in origins for name in self._ancestors.get(origin, ())}
        self._ancestors[job.unit.name] = origins | implied
        drawn = origins - implied if job.stage in ("uncertainty", "report") else origins
        return [state for name, state in self._states.copy().items() if name in drawn]

    def exhibit(self, record: Record, passage: Passage) -> None:
        artifacts.publish(self.study, record, passage)
