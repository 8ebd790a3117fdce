"""Where workers live: in processes on this machine, or behind a Dask scheduler."""

import logging
import os
import sys
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import suppress
from importlib.util import find_spec
from typing import Any, Protocol

from ..errors import EndogrowthError, InputError
from . import remote
from .keys import code_digest

CONNECT_SECONDS = 10
_WATCH_SECONDS = 5
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_FEWEST_IN_HAND = 4
_RESUME = "Finished work is kept"


class Pool(Protocol):
    def size(self) -> int:
        """How many jobs to have in hand at once."""

    def perform(self, parcel: bytes) -> dict[str, bytes]:
        """Wait for `remote.perform` in some worker. Several threads call this at once."""

    def close(self) -> None:
        """Give up whatever is in hand."""


class Processes:
    """Workers start afresh, and do not import the caller's script."""

    def __init__(self, count: int) -> None:
        from loky import ProcessPoolExecutor, cpu_count

        threads = str(max(cpu_count() // count, 1))
        limits = {name: os.environ.get(name, threads) for name in _THREAD_LIMITS}
        self._count = count
        self._executor = ProcessPoolExecutor(
            count, initializer=remote.begin, initargs=(os.getpid(),), env=limits
        )

    def size(self) -> int:
        return self._count

    def perform(self, parcel: bytes) -> dict[str, bytes]:
        try:
            return dict(self._executor.submit(remote.perform, parcel, None).result())
        except BrokenExecutor as error:
            raise EndogrowthError(
                f"A worker process died, perhaps for lack of memory. {_RESUME}: run again, with "
                "fewer --workers if need be."
            ) from error

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


def affordable_workers() -> int:
    """One for each core, if there is memory for that many processes as large as this has been."""
    import psutil
    from loky import cpu_count

    if sys.platform == "win32":
        peak = psutil.Process().memory_info().peak_wset
    else:
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        peak = unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return max(min(int(cpu_count()), psutil.virtual_memory().available // peak), 1)


class Cluster:
    """Dask gives a lost worker's job to another. Workers never talk to Prefect's server."""

    def __init__(self, address: str, prefect: bool, tell: Callable[[str], None]) -> None:
        self._address, self._tell = address, tell
        try:
            self._client = _client(prefect)(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"--dask {address}: no Dask scheduler answers there. Start one or correct the "
                "address, which reads like tcp://127.0.0.1:8786; or use --workers."
            ) from error

    def size(self) -> int:
        """Twice its threads, so that none waits for a job to arrive."""
        try:
            threads = sum(self._client.nthreads().values())
        except (OSError, RuntimeError):
            return _FEWEST_IN_HAND
        if not threads:
            self._tell(f"Waiting for a worker to join the Dask scheduler at {self._address}.")
        return max(2 * int(threads), _FEWEST_IN_HAND)

    def perform(self, parcel: bytes) -> dict[str, bytes]:
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        try:
            return dict(self._outcome(parcel))
        except (KilledWorker, ClosedClientError, CancelledError, OSError, ImportError) as error:
            raise EndogrowthError(
                f"Dask at {self._address} could not finish a job. Check "
                "that its scheduler and workers are running, with endogrowth installed and enough "
                f"memory. {_RESUME}: run again."
            ) from error

    def _outcome(self, parcel: bytes) -> Any:
        """A client that has lost its scheduler would wait for ever."""
        future = None
        while self._client.status == "running":
            future = future or self._client.submit(
                remote.perform, parcel, code_digest(None), pure=False
            )
            with suppress(TimeoutError):
                return future.result(_WATCH_SECONDS)
        raise ConnectionError

    def close(self) -> None:
        """Dask would log a traceback for a scheduler that is gone, which we have explained."""
        before = logging.root.manager.disable
        logging.disable(logging.ERROR)
        try:
            self._client.close()
        finally:
            logging.disable(before)


def _client(prefect: bool) -> Any:
    """The class of Dask's client: Prefect's own in a flow, and otherwise one without Prefect."""
    if find_spec("prefect_dask") is None:
        raise InputError('--dask needs an extra. Install it: pip install "endogrowth[dask]".')
    if prefect:
        from prefect_dask.client import PrefectDaskClient

        return PrefectDaskClient
    from distributed import Client

    return Client
