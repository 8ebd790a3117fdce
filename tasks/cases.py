"""Solving a scenario again with other settings or estimates, from its central solution."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..cge import running
from ..cge.interface import Attempt, Outcome
from ..cge.ledger import Ledger
from ..cge.links import Linkage
from ..cge.models import find_model
from ..cge.policy import Policy, Shock
from ..cge.uncertainty.cases import Case
from ..cge.uncertainty.options import Key
from ..data.accounts.idle import Idle
from ..data.arrays import Array
from ..data.economy import economy_from_tables
from ..data.notes import Note
from ..data.records import from_table
from .calibrate import model_inputs
from .ingest import ingested
from .satellite import project, projection
from .units import Done, Log, Outputs, Pipeline, Tables, serving

_ESTIMATES = ("technology", "spillovers")
_NUMBERS = re.compile(r"[-+−]?\d[\d.,]*(e[-+]?\d+)?")


def case_tables(pipeline: Pipeline, scenarios: Iterable[str]) -> Outputs:
    """What `Solving` needs for solved scenarios. A scenario's own tables lead with its name."""
    tables = ingested(pipeline, "economy", "skills")
    for done in pipeline.done("estimate"):
        tables |= done.pick(*_ESTIMATES)
    for name in scenarios:
        dones = [serving(pipeline.done(stage), name) for stage in ("calibrate", "solve")]
        dones += [projection(pipeline, name)] if pipeline.study.skills else []
        for done in filter(None, dones):
            own = done.pick("workforce_record", "linkage_record", "state_record")
            tables |= {f"{name}/{table}": stored for table, stored in own.items()}
        notes = pipeline.stack((None, done.pick("notes")) for done in dones if done)
        tables[f"{name}/notes"] = notes["notes"]
    return tables


def or_warning(pipeline: Pipeline, done: Done) -> Outputs:
    """The outputs of a unit that follows a solve. If it failed, the report gets a warning."""
    if done.ok:
        return done.outputs
    log = Log()
    if done.error:
        log.warn("Left out", str(done.error))
    return {"notes": pipeline.keep(log.table())}


def policy_of(tables: Tables, name: str, shocks: tuple[Shock, ...]) -> Policy:
    record = tables.get("linkage_record")
    linkage = None if record is None else from_table(Linkage, record)
    return Policy(shocks, linkage, name, idle=Idle.from_tables(tables))


def central_state(tables: Tables, name: str = "state_record") -> dict[str, Array]:
    return from_table(dict[str, Array], tables[name])


@dataclass(frozen=True)
class Solved:
    """`warnings` are those that the central solve did not give."""

    outcome: Outcome
    warnings: list[Note]


@dataclass(frozen=True)
class Solving:
    """Each solve depends on its arguments and the central solution alone, never on another."""

    tables: Tables
    _latest: dict[object, tuple[Any, list[Note]]] = field(default_factory=dict)

    @cached_property
    def _economy(self) -> Any:
        return economy_from_tables(self.tables)

    def forget(self) -> None:
        """Drop the calibrations that scenarios have shared; the estimates are about to change."""
        self._latest.clear()

    def solve(self, case: Case, changes: Mapping[Key, Any], estimates: Tables) -> Solved:
        log = Log()
        parameters, tables = self.calibrate(case, changes, estimates, log)
        attempt = Attempt(log, central_state(tables, f"{case.name}/state_record"))
        policy = policy_of(tables if case.policy else self.tables, case.name, case.shocks)
        outcome = running.solve(find_model(case.model), parameters, policy, attempt)
        running.require_checks(outcome)
        return Solved(outcome, self._new_warnings(case, log))

    def calibrate(
        self, case: Case, changes: Mapping[Key, Any], estimates: Tables, log: Log
    ) -> tuple[Any, Tables]:
        """The model's parameters, and the tables that they come from."""
        changed = case.changed(changes, f"[scenarios.{case.name}]")
        tables = self.tables | estimates | self._projection(case, changed, log)
        return self._calibration(changed, tables, log), tables

    def _projection(self, case: Case, changed: Case, log: Log) -> Tables:
        if changed.skills is None:
            return {}
        records = ("workforce_record", "linkage_record")
        if (changed.skills, changed.policy) == (case.skills, case.policy):
            return {name: self.tables[f"{case.name}/{name}"] for name in records}
        projected = project(self.tables, log, changed.skills, changed.policy, handover_only=True)
        return {name: projected[name] for name in records}

    def _calibration(self, case: Case, tables: Tables, log: Log) -> Any:
        year = case.policy.year if case.policy else None
        workforce = tables["workforce_record"].itertuples(index=False) if case.skills else ()
        rows = tuple((layout, values.tobytes()) for _, layout, values in workforce)
        key = (case.options.model_dump_json(exclude_unset=True), year, rows)
        if key not in self._latest:
            inputs, ledger = model_inputs(tables, year, self._economy), Ledger()
            found = running.calibrate(find_model(case.model), inputs, case.options, ledger)
            self._latest[key] = found, ledger.entries
        parameters, notes = self._latest[key]
        log.entries.extend(notes)
        return parameters

    def _new_warnings(self, case: Case, log: Log) -> list[Note]:
        known = set(map(gist, self.tables[f"{case.name}/notes"]["message"]))
        warnings = (note for note in dict.fromkeys(log.entries) if note.kind == "warning")
        return [note for note in warnings if gist(note.message) not in known]


def gist(message: str) -> str:
    """A message without its figures, so that the same one is known again."""
    return _NUMBERS.sub("", message)
