"""What a stage is made of: units of work, each a pure function from tables and settings to tables.

A stage is a function of a `Pipeline`. It declares units, has the pipeline perform them, as many
times as it likes, and returns the tables to publish. Files, the cache and Prefect lie outside.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Protocol, TypeAlias

import pandas as pd

from ..cge.interface import silent
from ..data.notes import Notes
from ..data.store import Content
from ..errors import EndogrowthError
from ..study import Study

Tables: TypeAlias = dict[str, pd.DataFrame]
Status: TypeAlias = Literal["ran", "cached", "skipped", "failed"]

_LARGE_BYTES = 2_000_000


@dataclass(frozen=True)
class Log(Notes):
    """A unit's notes, which become its table `notes`, and its line to whoever is watching."""

    progress: Callable[[str], None] = silent


@dataclass(frozen=True)
class Stored:
    """A table or file in the store, and the names of the units that it came from."""

    digest: str
    origins: tuple[str, ...] = ()


Outputs: TypeAlias = dict[str, Stored]
"""By name: a table's without a suffix, any other file's with one."""


@dataclass(frozen=True)
class Unit:
    """`work(tables, log, **settings)`, where `work` is a module's function and all is picklable.

    It is cached under its settings and the content of its `tables` and of the users' `files` that
    it reads. It serves the `scenarios` named, or else the whole study. Its `name` is unique.
    """

    name: str
    work: Callable[..., Mapping[str, Content]]
    settings: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, Stored] = field(default_factory=dict)
    files: tuple[Path, ...] = ()
    scenarios: tuple[str, ...] = ()

    def compute(
        self, tables: Tables, progress: Callable[[str], None] = silent
    ) -> dict[str, Content]:
        """Do the work on the loaded `tables`. This much can run on any machine."""
        log = Log(progress=progress)
        outputs = self.work(tables, log, **self.settings)
        return {"notes": log.table(), **outputs}


class UnavailableError(Exception):
    """What a stage needs has failed, or is out of date and was not asked for."""


@dataclass(frozen=True)
class Done:
    """What became of a unit."""

    unit: Unit
    status: Status
    digests: Mapping[str, str] = field(default_factory=dict)
    error: EndogrowthError | None = None

    @property
    def ok(self) -> bool:
        return self.status in ("ran", "cached")

    @property
    def outputs(self) -> Outputs:
        if not self.ok:
            raise UnavailableError(self.unit.name)
        return {name: Stored(digest, (self.unit.name,)) for name, digest in self.digests.items()}

    def pick(self, *names: str) -> Outputs:
        """Those of the named outputs that there are."""
        return {name: stored for name, stored in self.outputs.items() if name in names}

    def without(self, *names: str) -> Outputs:
        return {name: stored for name, stored in self.outputs.items() if name not in names}


class Pipeline(Protocol):
    """What a stage may ask of the run that it is part of."""

    @property
    def study(self) -> Study: ...

    @property
    def proposals(self) -> Path:
        """Where to write a file for the user to correct."""

    def perform(self, units: Sequence[Unit]) -> list[Done]:
        """Run the units, which do not depend on each other, or take them from the cache."""

    def done(self, stage: str) -> list[Done]:
        """What became of each unit of an earlier stage."""

    def published(self) -> Outputs:
        """What the earlier stages returned, as `estimate/coefficients` and so on."""

    def keep(self, table: pd.DataFrame) -> Stored:
        """Store a table that needs no work."""

    def stack(self, parts: Iterable[tuple[str | None, Outputs]]) -> Outputs:
        """Join tables of the same name. A part's label, if any, fills a column `scenario`."""

    def context(self) -> tuple[dict[str, Any], Outputs]:
        """For the report: the run's study and inputs, and what changed since earlier results."""


def serving(dones: Iterable[Done], scenario: str) -> Done | None:
    """The unit that serves a scenario."""
    return next((done for done in dones if scenario in done.unit.scenarios), None)


def fitting_threads(tables: Tables) -> AbstractContextManager[object]:
    """One BLAS thread for a small problem, where more cost more than they gain."""
    if sum(table.memory_usage(deep=True).sum() for table in tables.values()) > _LARGE_BYTES:
        return nullcontext()
    import scipy.linalg  # noqa: F401 (SciPy's own BLAS can be limited only once it is loaded)
    from threadpoolctl import threadpool_limits

    limit: AbstractContextManager[object] = threadpool_limits(1, "blas")
    return limit
