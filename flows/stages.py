"""The stages, declared once, and which of them a request asks for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..data.labels import locate
from ..errors import InputError
from ..study import Study
from ..tasks import calibrate, estimate, ingest, report, satellite, solve, uncertainty
from ..tasks.units import Outputs, Pipeline
from .request import STAGE_NAMES, Request

Demand: TypeAlias = Literal["force", "need", "reuse"]
"""Run it even if cached; run it unless cached; or only keep it if it is up to date."""


@dataclass(frozen=True)
class Stage:
    """`lacks` says what a study must add for the stage to apply, or is empty if it applies."""

    name: str
    run: Callable[[Pipeline], Outputs]
    after: tuple[str, ...] = ()
    lacks: Callable[[Study], str] = lambda study: ""


def _unless(present: object, wanted: str) -> str:
    return "" if present else wanted


STAGES = (
    Stage("ingest", ingest.stage),
    Stage(
        "estimate",
        estimate.stage,
        ("ingest",),
        lambda s: _unless(s.firms or s.elasticities or s.spillovers, "[firms] or [elasticities]"),
    ),
    Stage("satellite", satellite.stage, ("ingest",), lambda s: _unless(s.skills, "[skills]")),
    Stage(
        "calibrate",
        calibrate.stage,
        ("ingest", "estimate", "satellite"),
        lambda s: _unless(s.model, "a `model`"),
    ),
    Stage(
        "solve",
        solve.stage,
        ("calibrate", "satellite"),
        lambda s: _unless(s.model and s.scenarios, "a `model` and scenarios"),
    ),
    Stage(
        "uncertainty",
        uncertainty.stage,
        ("solve",),
        lambda s: _unless(s.uncertainty, "[uncertainty]"),
    ),
    Stage("report", report.stage, STAGE_NAMES[:-1]),
)


def demands(request: Request, study: Study) -> dict[str, Demand]:
    """The named stages are rerun, those that they read are brought up to date, and no others."""
    named = _named(request, study)
    if not named:
        return dict.fromkeys(STAGE_NAMES, "force" if request.force else "need")
    needed = set(named)
    for stage in reversed(STAGES):
        if stage.name in needed:
            needed.update(stage.after)
    return {
        name: "force" if name in named else "need" if name in needed else "reuse"
        for name in STAGE_NAMES
    }


def _named(request: Request, study: Study) -> Sequence[str]:
    if request.only and request.start:
        raise InputError("--only and --from contradict each other. Give one of them.")
    if request.start:
        return STAGE_NAMES[locate(request.start, STAGE_NAMES, "stage", "--from") :]
    if not request.only:
        return ()
    stage = STAGES[locate(request.only, STAGE_NAMES, "stage", "--only")]
    if lacking := stage.lacks(study):
        raise InputError(f"--only {stage.name}: this stage needs {lacking} in the study.")
    return (stage.name,)


def chosen_scenarios(request: Request, study: Study) -> set[str]:
    names = list(study.scenarios)
    asked = {names[locate(name, names, "scenario", "--scenario")] for name in request.scenarios}
    return asked or set(names)
