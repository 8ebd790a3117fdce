"""Rehearsing a study: every stage up to the solve, in a temporary store, past any failure."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ..data.options import files_in
from ..data.store import Store
from ..study import Study
from ..tasks.solve import rehearsal
from ..tasks.units import Tables
from .jobs import Runner, Watcher
from .keys import input_digests
from .pipeline import Passage, Plan
from .request import STAGE_NAMES
from .stages import STAGES

_BEFORE_SOLVE = STAGE_NAMES.index("solve")
_REHEARSAL = (*STAGES[:_BEFORE_SOLVE], replace(STAGES[_BEFORE_SOLVE], run=rehearsal))
_SUMMARIES = ("notes", "accounts", "gdp")


@dataclass(frozen=True)
class Findings:
    """`summaries` holds each sound unit's notes and totals; `unchecked` waits on the `problems`."""

    summaries: dict[str, Tables]
    problems: list[str]
    unchecked: list[str]


def rehearse(study: Study, proposals: Path, watcher: Watcher) -> Findings:
    inputs = input_digests(files_in(study))
    plan = Plan(dict.fromkeys(STAGE_NAMES, "need"), study.scenarios, inputs)
    with TemporaryDirectory(prefix="endogrowth-") as scratch:
        store = Store(Path(scratch))
        passage = Passage(study, plan, store, Runner(watcher), proposals)
        for stage in _REHEARSAL:
            passage.go_through(stage)
        summaries = {
            done.unit.name: {n: store.table(s.digest) for n, s in done.pick(*_SUMMARIES).items()}
            for done in passage.dones()
            if done.ok
        }
    applying = [stage.name for stage in _REHEARSAL if not stage.lacks(study)]
    return Findings(
        summaries,
        list(dict.fromkeys(str(error) for error in passage.errors())),
        [name for name in applying if passage.stages[name].status == "skipped"],
    )
