"""Sharing a stage's jobs among workers. Only this process reads and writes the run folder."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from ..tasks.units import Done
from .pools import Cluster, Pool, Processes, affordable_workers
from .request import Request

if TYPE_CHECKING:
    from .jobs import Job, Watcher

Doing: TypeAlias = Callable[["Job", Pool | None], Done]

WORTH_SECONDS = 5.0
"""Less work than this is done sooner here than by workers that have yet to start."""


@dataclass
class Workers:
    """`count` processes for `stages`, started at first need, unless there is a `pool` already.

    A `count` of None is as many as the machine can afford, once the jobs prove long enough.
    """

    count: int | None = 1
    stages: tuple[str, ...] = ()
    pool: Pool | None = None

    def share(
        self, do: Doing, jobs: Sequence["Job"], queue: Iterable["Job"], watcher: "Watcher"
    ) -> list[Done]:
        """Do the `jobs`, taking each from `queue` when there is room. Each is saved as it ends."""
        queue, dones = iter(queue), list[Done]()
        if self.count is None and self.pool is None:
            dones = self._while_brief(do, jobs, queue)
        rest = jobs[len(dones) :]
        if pool := self._pool_for(rest):
            return dones + self._spread(do, rest, queue, pool, watcher)
        return dones + [do(job, None) for job in queue]

    def _while_brief(self, do: Doing, jobs: Sequence["Job"], queue: Iterator["Job"]) -> list[Done]:
        """Do jobs here until their pace shows that the rest are worth starting workers for."""
        dones: list[Done] = []
        start, due, done = time.perf_counter(), sum(job.cached is None for job in jobs), 0
        for job in queue:
            dones.append(do(job, None))
            done += job.cached is None
            if done and (time.perf_counter() - start) / done * (due - done) > WORTH_SECONDS:
                break
        return dones

    def _spread(
        self,
        do: Doing,
        jobs: Sequence["Job"],
        queue: Iterator["Job"],
        pool: Pool,
        watcher: "Watcher",
    ) -> list[Done]:
        size, futures = pool.size(), list[Future[Done]]()
        with ThreadPoolExecutor(size) as threads:
            try:
                in_hand: set[Future[Done]] = set()
                for job in queue:
                    futures.append(threads.submit(copy_context().run, do, job, pool))
                    in_hand.add(futures[-1])
                    while len(in_hand) >= (size if len(futures) < len(jobs) else 1):
                        in_hand = _after_one(in_hand)
                        ended = len(futures) - len(in_hand)
                        watcher.working(job.stage, f"{ended} of {len(jobs)} done")
            except BaseException:
                self.close()
                raise
        return [future.result() for future in futures]

    def _pool_for(self, jobs: Sequence["Job"]) -> Pool | None:
        """A lone job gains nothing from a worker."""
        due = [job for job in jobs if job.cached is None and job.stage in self.stages]
        if len(due) < 2:
            return None
        if self.pool is None and (count := self.count or affordable_workers()) > 1:
            self.pool = Processes(count if self.count else min(count, len(due)))
        return self.pool

    def close(self) -> None:
        pool, self.pool = self.pool, None
        if pool:
            pool.close()


def _after_one(futures: set[Future[Done]]) -> set[Future[Done]]:
    """Those still running once one has ended. What a job raised is raised here."""
    ended, running = wait(futures, return_when=FIRST_COMPLETED)
    for future in ended:
        future.result()
    return running


@contextmanager
def hired(request: Request, watcher: "Watcher", prefect: bool = False) -> Iterator[Workers]:
    """Unless the request says otherwise, draws use this machine's cores and the rest uses one."""
    asked = request.dask or request.workers
    stages = ("calibrate", "solve", "uncertainty") if asked else ("uncertainty",)
    cluster = Cluster(request.dask, prefect, watcher.tell) if request.dask else None
    workers = Workers(request.workers, stages, cluster)
    try:
        yield workers
    finally:
        workers.close()
