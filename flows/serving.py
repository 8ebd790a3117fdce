"""A study as a deployment, served from this process: on a schedule, and on request."""

import asyncio
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import cast
from uuid import UUID

import psutil
from filelock import FileLock, Timeout
from prefect import get_client
from prefect.client.schemas.objects import (
    ConcurrencyLimitConfig,
    ConcurrencyLimitStrategy,
    StateType,
)
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from ..errors import InputError
from .artifacts import slug
from .housekeeping import bury, runs_in
from .request import Request, study_name
from .server import Connection
from .study_flow import parameters_of, run_study

_POLL_SECONDS = 2
_GRACE_SECONDS = 10


def serve(
    request: Request,
    cron: str | None,
    timezone: str,
    connection: Connection,
    tell: Callable[[str], None],
) -> None:
    """Until interrupted. The schedule is paused then, so that no runs pile up unserved."""
    name = slug(study_name(request.study))
    with _sole_server(name, connection):
        runner = Runner(name, query_seconds=_POLL_SECONDS, prefetch_seconds=_POLL_SECONDS, limit=1)
        deployment = cast(UUID, runner.add_deployment(_deployment(name, request, cron, timezone)))
        bury(connection, deployment)
        _drop_missed(deployment)
        when = f"at '{cron}' ({timezone}) and on request" if cron else "on request"
        tell(f"Serving {request.study} {when}, into {request.out}. Ctrl-C stops it.")
        tell(f"Run it or rerun a stage at {connection.ui}/deployments/deployment/{deployment}")
        try:
            with _sheltered_children():
                asyncio.run(runner.start())
        finally:
            _end_runs()
            bury(connection, deployment)


def _deployment(name: str, request: Request, cron: str | None, timezone: str) -> RunnerDeployment:
    one_at_a_time = ConcurrencyLimitConfig(
        limit=1, collision_strategy=ConcurrencyLimitStrategy.ENQUEUE
    )
    return RunnerDeployment.from_flow(
        run_study,
        name,
        schedules=[Cron(cron, timezone=timezone)] if cron else [],
        paused=False,
        parameters=parameters_of(request),
        concurrency_limit=one_at_a_time,
        description="Choose Run, then Custom run, to rerun one stage.",
        entrypoint_type=EntrypointType.MODULE_PATH,
    )


@contextmanager
def _sole_server(name: str, connection: Connection) -> Iterator[None]:
    lock = FileLock(connection.home.path / f"{name}.serving")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"A study called '{name}' is being served already. Stop that one, or rename this file."
        ) from None
    try:
        yield
    finally:
        lock.release()


def _drop_missed(deployment: UUID) -> None:
    """Scheduled runs that fell due after a kill would otherwise all run now, to the same end."""
    with get_client(sync_client=True) as client:
        while missed := [
            run
            for run in runs_in(client, [StateType.SCHEDULED], deployment)
            if run.auto_scheduled and (run.expected_start_time or _now()) < _now()
        ]:
            for run in missed:
                client.delete_flow_run(run.id)


def _now() -> datetime:
    return datetime.now(UTC)


@contextmanager
def _sheltered_children() -> Iterator[None]:
    """Keep Ctrl-C from the runs' processes, which would print a traceback; we end them ourselves.

    They inherit the signals that this thread blocks, while a spare thread still takes ours.
    """
    if sys.platform == "win32":
        yield
        return
    over = threading.Event()
    threading.Thread(target=over.wait, daemon=True).start()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
        over.set()


def _end_runs() -> None:
    """End any run's process that the runner left: our children, but for the server."""
    runs = []
    for child in psutil.Process().children():
        with suppress(psutil.Error):
            if "prefect.engine" in child.cmdline():
                child.terminate()
                runs.append(child)
    for child in psutil.wait_procs(runs, _GRACE_SECONDS)[1]:
        child.kill()
    psutil.wait_procs(runs, _GRACE_SECONDS)
