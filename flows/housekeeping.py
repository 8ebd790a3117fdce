"""Making sure that the server answers, and that no run whose process died is left as Running."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from uuid import UUID

import httpx
from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.client.schemas import filters
from prefect.client.schemas.objects import FlowRun, StateType, TaskRun
from prefect.client.schemas.sorting import FlowRunSort
from prefect.events.worker import EventsWorker
from prefect.exceptions import PrefectHTTPStatusError
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings
from prefect.states import Crashed

from ..errors import EndogrowthError, InputError
from .server import Connection, without_secrets

FLOW_NAME = "endogrowth"
LEASE_LABEL = "endogrowth.lease"
_UNFINISHED = [StateType.PENDING, StateType.RUNNING, StateType.CANCELLING]
_ANSWER_SECONDS = 10


@contextmanager
def attending(connection: Connection, tell: Callable[[str], None]) -> Iterator[None]:
    _require_answer(connection)
    try:
        if count := bury(connection):
            tell(f"Marked as Crashed in Prefect, since their process had ended: {count} run(s).")
        yield
    except httpx.TransportError as error:
        raise EndogrowthError(
            f"The Prefect server at {without_secrets(connection.api)} stopped answering. "
            "Finished work is kept: run again, with --no-server if need be."
        ) from error
    except KeyboardInterrupt:
        with suppress(httpx.HTTPError):
            bury(connection)
        raise
    finally:
        # Left until the interpreter's exit, these would call on a server that has stopped.
        APILogWorker.drain_all(_ANSWER_SECONDS)
        EventsWorker.drain_all(_ANSWER_SECONDS)


def _require_answer(connection: Connection) -> None:
    try:
        with (
            temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 0}),
            get_client({"timeout": _ANSWER_SECONDS}, sync_client=True) as client,
        ):
            client.read_flows(limit=1)
    except (httpx.HTTPError, httpx.InvalidURL, RuntimeError, ValueError) as error:
        refused = isinstance(error, PrefectHTTPStatusError) and error.response.status_code
        cause = f"it answers with status {refused}" if refused else "no Prefect server answers"
        raise InputError(
            f"Prefect is set to use {without_secrets(connection.api)}, but there {cause}. Start it "
            "or correct the address; unset PREFECT_API_URL (`prefect config unset PREFECT_API_URL` "
            "if a profile sets it) for a local one; or run with --no-server."
        ) from None


def bury(connection: Connection, deployment: UUID | None = None) -> int:
    """Mark as Crashed our runs whose process has ended, and count them.

    A run that died before it could name its lease is known by there being no other client of our
    server, or by belonging to the `deployment` that only we serve.
    """
    home = connection.home
    with home.door():
        alone = home.clients() == 1

    def is_dead(run: FlowRun) -> bool:
        if lease := run.labels.get(LEASE_LABEL):
            return home.has_lapsed(str(lease))
        served_by_us = deployment is not None and run.deployment_id == deployment
        return connection.ours and (served_by_us or (alone and run.work_pool_id is None))

    with get_client(sync_client=True) as client:
        dead = [run for run in runs_in(client, _UNFINISHED) if is_dead(run)]
        for run in dead:
            _crash(client, run)
    return len(dead)


def runs_in(
    client: SyncPrefectClient, states: list[StateType], deployment: UUID | None = None
) -> list[FlowRun]:
    """The earliest runs of our flow in those states, as many as the server gives at once."""
    of = filters.FlowRunFilterDeploymentId(any_=[deployment]) if deployment else None
    state = filters.FlowRunFilterState(type=filters.FlowRunFilterStateType(any_=states))
    return client.read_flow_runs(
        flow_filter=filters.FlowFilter(name=filters.FlowFilterName(any_=[FLOW_NAME])),
        flow_run_filter=filters.FlowRunFilter(state=state, deployment_id=of),
        sort=FlowRunSort.EXPECTED_START_TIME_ASC,
    )


def tasks_of(client: SyncPrefectClient, run: UUID) -> list[TaskRun]:
    found: list[TaskRun] = []
    wanted = filters.FlowRunFilter(id=filters.FlowRunFilterId(any_=[run]))
    while page := client.read_task_runs(flow_run_filter=wanted, offset=len(found)):
        found += page
    return found


def is_final(task: TaskRun) -> bool:
    return task.state is not None and task.state.is_final()


def _crash(client: SyncPrefectClient, run: FlowRun) -> None:
    message = "Its process ended before it did. The next run resumes from the finished work."
    for task in tasks_of(client, run.id):
        if not is_final(task):
            client.set_task_run_state(task.id, Crashed(message=message), force=True)
    client.set_flow_run_state(run.id, Crashed(message=message), force=True)
