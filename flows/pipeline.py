"""Going through the stages: what each needs, what is cached, and what became of every unit."""

import time
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from ..data.store import Store
from ..errors import EndogrowthError, InputError, SolveError
from ..study import Study
from ..tasks.units import Done, Log, Outputs, Stored, Tables, UnavailableError, Unit
from .jobs import Job, Runner
from .keys import code_digest, unit_key
from .record import StageRecord
from .stages import Demand, Stage


def file_name(output: str) -> str:
    """Where an output, such as `solve/results`, lies in the run folder."""
    return output if "." in output else f"{output}.parquet"


@dataclass(frozen=True)
class Plan:
    """What is to run. Units that wrote a `damaged` file run again, though their key is the same."""

    demands: Mapping[str, Demand]
    scenarios: Collection[str]
    inputs: Mapping[str, str]
    damaged: Collection[str] = ()

    def demand(self, stage: str, unit: Unit) -> Demand:
        chosen = not unit.scenarios or any(name in self.scenarios for name in unit.scenarios)
        return self.demands[stage] if chosen else "reuse"

    def spoils(self, stage: str, outputs: Iterable[str] | None) -> bool:
        return any(file_name(f"{stage}/{name}") in self.damaged for name in outputs or ())


@dataclass
class Passage:
    """One passage through the stages, which is the `Pipeline` that they see."""

    study: Study
    plan: Plan
    store: Store
    runner: Runner
    proposals: Path
    hindsight: Callable[["Passage"], tuple[dict[str, Any], Outputs]] = lambda passage: ({}, {})
    stages: dict[str, StageRecord] = field(default_factory=dict)
    in_use: set[str] = field(default_factory=set)
    _done: dict[str, list[Done]] = field(default_factory=dict)
    _outputs: Outputs = field(default_factory=dict)
    _stage: str = ""

    def go_through(self, stage: Stage) -> None:
        self._stage, start = stage.name, time.perf_counter()
        self.stages[stage.name] = StageRecord(status="failed")
        if stage.lacks(self.study):
            self._done[stage.name] = []
        else:
            self._collect(stage)
        self.stages[stage.name] = self._summary(time.perf_counter() - start)
        self.runner.watcher.stage_ended(stage.name, self.stages[stage.name])

    def _collect(self, stage: Stage) -> None:
        try:
            outputs = stage.run(self)
        except UnavailableError:
            return
        if not self.stopped():
            self._outputs |= {f"{stage.name}/{name}": stored for name, stored in outputs.items()}

    def _summary(self, seconds: float) -> StageRecord:
        units = {done.unit.name: done.status for done in self._done.get(self._stage, ())}
        if self.plan.demands[self._stage] == "reuse":
            return StageRecord()
        own = (name for name in self._outputs if name.startswith(f"{self._stage}/"))
        remade = any(file_name(name) in self.plan.damaged for name in own)
        seen = [*units.values(), *(["ran"] if remade else [])]
        worst = next((s for s in ("failed", "ran", "cached") if s in seen), "skipped")
        return StageRecord.model_validate(
            {"status": worst, "seconds": round(seconds, 3), "units": units}
        )

    def dones(self) -> list[Done]:
        return [done for dones in self._done.values() for done in dones]

    def errors(self) -> list[EndogrowthError]:
        """Every distinct failure so far."""
        failures = [done for done in self.dones() if done.error]
        distinct = {str(done.error): done.error for done in failures if done.error}
        return [_placed(failures, error, self.study) for error in distinct.values()]

    def stopped(self) -> bool:
        """Whether anything worse than a scenario that does not solve has happened."""
        return not all(isinstance(error, SolveError) for error in self.errors())

    def perform(self, units: Sequence[Unit]) -> list[Done]:
        asked = [unit for unit in units if self.plan.demand(self._stage, unit) != "reuse"]
        outcomes = {done.unit.name: done for done in self.runner.run([*map(self._job, asked)])}
        dones = [outcomes.get(unit.name) or self._reused(unit) for unit in units]
        self._done.setdefault(self._stage, []).extend(dones)
        self.in_use.update(digest for done in dones for digest in done.digests.values())
        return dones

    def _job(self, unit: Unit) -> Job:
        key = self._key(unit)
        cached = self.store.recall(key)
        stale = self.plan.demands[self._stage] == "force" or self.plan.spoils(self._stage, cached)
        return Job(self._stage, unit, key, self.store, self.plan.inputs, None if stale else cached)

    def _reused(self, unit: Unit) -> Done:
        cached = self.store.recall(self._key(unit))
        return Done(unit, "skipped") if cached is None else Done(unit, "cached", cached)

    def _key(self, unit: Unit) -> str:
        key = unit_key(unit, code_digest(self.study.model), self.plan.inputs)
        self.in_use.add(key)
        return key

    def done(self, stage: str) -> list[Done]:
        if stage not in self._done:
            raise UnavailableError(stage)
        return self._done[stage]

    def published(self) -> Outputs:
        return dict(self._outputs)

    def keep(self, table: pd.DataFrame) -> Stored:
        digest = self.store.put(table)
        self.in_use.add(digest)
        return Stored(digest)

    def context(self) -> tuple[dict[str, Any], Outputs]:
        return self.hindsight(self)

    def stack(self, parts: Iterable[tuple[str | None, Outputs]]) -> Outputs:
        pieces: dict[str, list[tuple[str | None, Stored]]] = {}
        for label, outputs in parts:
            for name, stored in outputs.items():
                pieces.setdefault(name, []).append((label, stored))
        return {name: self._joined(each) for name, each in pieces.items()}

    def _joined(self, pieces: Sequence[tuple[str | None, Stored]]) -> Stored:
        labels, tables = zip(*pieces, strict=True)
        if labels == (None,):
            return pieces[0][1]
        unit = Unit("join", _join, {"labels": labels}, {str(n): t for n, t in enumerate(tables)})
        digest = self._quietly(unit)["joined"]
        return Stored(digest, tuple(origin for table in tables for origin in table.origins))

    def _quietly(self, unit: Unit) -> Mapping[str, str]:
        """The outputs of housekeeping, which is cached but belongs to no stage."""
        key = self._key(unit)
        job = Job(self._stage, unit, key, self.store, {}, self.store.recall(key))
        done = job.run(lambda step: None)
        self.in_use.update(done.digests.values())
        return done.digests


def _join(tables: Tables, _: Log, labels: Sequence[str | None]) -> Tables:
    parts = list(tables.values())
    for label, part in zip(labels, parts, strict=True):
        if label is not None:
            part.insert(0, "scenario", pd.Series(label, part.index, str))
    filled = [part for part in parts if len(part)] or parts[:1]
    return {"joined": pd.concat(filled, ignore_index=True)}


def _placed(failures: Sequence[Done], error: EndogrowthError, study: Study) -> EndogrowthError:
    """Say which scenarios met the error, unless it says so itself or is about the whole study."""
    units = [done.unit for done in failures if str(done.error) == str(error)]
    names = list(dict.fromkeys(name for unit in units for name in unit.scenarios))
    general = isinstance(error, InputError) and len(names) == len(study.scenarios)
    if general or not all(unit.scenarios for unit in units) or "[scenarios." in str(error):
        return error
    return type(error)(f"Scenario{'s' * (len(names) > 1)} {', '.join(names)}: {error}")
