"""Rehearsing a study: every stage up to the solve, in a temporary store, past any failure."""

from collections.abc import Sequence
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
from .stages import STAGES, Stage

_BEFORE_SOLVE = STAGE_NAMES.index("solve")
_REHEARSAL = (*STAGES[:_BEFORE_SOLVE], replace(STAGES[_BEFORE_SOLVE], run=rehearsal))
_SUMMARIES = ("notes", "accounts", "gdp")
_ECONOMY = "ingest economy"
_REPAIRS = {"balance": True, "negative_capital": "subsidy"}


@dataclass(frozen=True)
class Findings:
    """`summaries` holds each sound unit's notes and totals; `unchecked` waits on the `problems`.

    If `provisional`, the accounts were refused, and what follows from them assumes their repair.
    """

    summaries: dict[str, Tables]
    problems: list[str]
    unchecked: list[str]
    provisional: bool = False


def rehearse(study: Study, proposals: Path, last: str = "solve") -> Findings:
    stages = _REHEARSAL[: STAGE_NAMES.index(last) + 1]
    with TemporaryDirectory(prefix="endogrowth-") as scratch:
        store = Store(Path(scratch))
        found = _rehearse(study, stages, store, proposals)
        if study.economy is None or _ECONOMY in found.summaries:
            return found
        repaired = study.model_copy(update={"economy": study.economy.model_copy(update=_REPAIRS)})
        further = _rehearse(repaired, stages, store, store.folder)
    if _ECONOMY not in further.summaries:
        return found
    problems = list(dict.fromkeys(found.problems + further.problems))
    return replace(further, problems=problems, provisional=True)


def _rehearse(study: Study, stages: Sequence[Stage], store: Store, proposals: Path) -> Findings:
    inputs = input_digests(files_in(study))
    plan = Plan(dict.fromkeys(STAGE_NAMES, "need"), study.scenarios, inputs)
    passage = Passage(study, plan, store, Runner(Watcher()), proposals)
    for stage in stages:
        passage.go_through(stage)
    summaries = {
        done.unit.name: {name: store.table(s.digest) for name, s in done.pick(*_SUMMARIES).items()}
        for done in passage.dones()
        if done.ok
    }
    applying = [stage.name for stage in stages if not stage.lacks(study)]
    unchecked = [name for name in applying if passage.stages[name].status == "skipped"]
    return Findings(summaries, [str(error) for error in passage.errors()], unchecked)
