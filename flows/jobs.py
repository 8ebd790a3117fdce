"""A unit bound to a store, and the two seams of a run: who does the jobs, and who watches."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from ..data.store import Content, Store
from ..errors import EndogrowthError
from ..tasks.units import Done, Tables, Unit
from .keys import input_digests
from .record import Record, StageRecord
from .retries import retrying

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

    def run(self, progress: Callable[[str], None]) -> Done:
        if self.cached is not None:
            return Done(self.unit, "cached", self.cached)
        try:
            return retrying(lambda: self.save(self.unit.compute(self.load(), progress)), progress)
        except EndogrowthError as error:
            return Done(self.unit, "failed", error=error)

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
    """Does the jobs one by one, in this process."""

    watcher: Watcher

    def run(self, jobs: Sequence[Job]) -> Iterable[Done]:
        """The jobs do not depend on each other, and their outcomes may come in any order."""
        return map(self.run_one, jobs)

    def run_one(self, job: Job) -> Done:
        if job.cached is None:
            self.watcher.working(job.unit.name, "")
        return job.run(partial(self.watcher.working, job.unit.name))

    def exhibit(self, record: Record, passage: "Passage") -> None:
        """Show the run's tables wherever this runner records runs."""
