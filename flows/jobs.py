"""A unit bound to a store, and the two seams of a run: who does the jobs, and who watches."""

import pickle
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from ..data.store import Content, Store
from ..errors import EndogrowthError
from ..tasks.units import Done, Tables, Unit
from .keys import input_digests
from .pools import Pool
from .record import Record, StageRecord
from .retries import retrying
from .workers import Workers

if TYPE_CHECKING:
    from .pipeline import Passage


@dataclass(frozen=True)
class Job:
    """`cached` holds the outputs if the work need not be done. `inputs` are the files' hashes."""

    stage: str
    unit: Unit
    key: str
    store: Store
    inputs: Mapping[str, str]
    cached: Mapping[str, str] | None

    def run(self, progress: Callable[[str], None], pool: Pool | None = None) -> Done:
        if self.cached is not None:
            return Done(self.unit, "cached", self.cached)
        try:
            return retrying(lambda: self.save(self._compute(progress, pool)), progress)
        except EndogrowthError as error:
            return Done(self.unit, "failed", error=error)

    def _compute(self, progress: Callable[[str], None], pool: Pool | None) -> Mapping[str, Content]:
        if pool is None:
            return self.unit.compute(self.load(), progress)
        files = {name: self.store.data(each.digest) for name, each in self.unit.tables.items()}
        return pool.perform(pickle.dumps((self.unit, files)))

    def load(self) -> Tables:
        return {name: self.store.table(each.digest) for name, each in self.unit.tables.items()}

    def save(self, outputs: Mapping[str, Content]) -> Done:
        for path, digest in input_digests(self.unit.files).items():
            if digest != self.inputs.get(path):
                raise EndogrowthError(f"{path} changed while it was being read. Run again.")
        return Done(self.unit, "ran", self.store.remember(self.key, outputs))


class Watcher:
    """Follows a run. This one shows nothing."""

    def stage_ended(self, name: str, stage: StageRecord) -> None:
        """A stage has run, been taken from the cache, been skipped or failed."""

    def working(self, unit: str, step: str) -> None:
        """A unit has started, with an empty `step`, or has got further."""

    def tell(self, message: str) -> None:
        """Something about the run itself, rather than its data."""


@dataclass
class Runner:
    """Does the jobs one by one in this process, or has its `workers` do them."""

    watcher: Watcher
    workers: Workers = field(default_factory=Workers, kw_only=True)

    def run(self, jobs: Sequence[Job]) -> Iterable[Done]:
        """The jobs do not depend on each other, and their outcomes may come in any order."""
        return self.workers.share(self.run_one, jobs, jobs, self.watcher)

    def run_one(self, job: Job, pool: Pool | None = None) -> Done:
        if job.cached is None and pool is None:
            self.watcher.working(job.unit.name, "")
        return job.run(partial(self.watcher.working, job.unit.name), pool)

    def exhibit(self, record: Record, passage: "Passage") -> None:
        """Show the run's tables wherever this runner records runs."""
