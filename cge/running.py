"""Calibrating and solving any model, with the refusals and checks that all of them share."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..data.accounts.idle import Idle, reason
from ..data.gtap import Gtap
from ..data.labels import fold
from ..data.options import Section
from ..errors import InputError, SolveError, refuse
from .interface import Attempt, Inputs, Link, Model, Options, Outcome, Parameters
from .ledger import Ledger, origin_of, source_of
from .policy import Policy

_SECTIONS: dict[Link, str] = {
    "estimates": "[firms] or [elasticities]",
    "workforce": "[skills]",
    "spillovers": "[spillovers]",
    "observed_gdp": "[economy] observed_gdp",
}
_ECONOMIES = {
    "Sam": "a social accounting matrix",
    "InputOutput": "one country's input-output table",
    "Gtap": "a GTAP database",
    "World": "a world input-output table",
}


def calibrate(
    model: Model[Options, Parameters], inputs: Inputs, options: Options, ledger: Ledger
) -> Parameters:
    refuse(_misfits(model, inputs))
    idle = Idle.of(inputs.economy)
    try:
        return model.calibrate(inputs, _without_idle(options, idle, ledger), ledger)
    except InputError as error:
        named = [reason(label) for label in idle.labels if f"'{fold(label)}'" in fold(str(error))]
        if named:
            raise InputError(" ".join([str(error), *named])) from None
        raise


def _without_idle(options: Options, idle: Idle, ledger: Ledger) -> Options:
    """The options without the values that they give to sectors which the model does not have."""
    changed = {}
    for key, value in options:
        if isinstance(value, dict) and (absent := list(filter(idle.is_absent, value))):
            changed[key] = {label: part for label, part in value.items() if label not in absent}
            ledger.warn(f"[options] {key}", " ".join(map(reason, absent)))
    return options.model_copy(update=changed) if changed else options


def solve(
    model: Model[Any, Parameters], parameters: Parameters, policy: Policy, attempt: Attempt
) -> Outcome:
    """Solve one scenario. Pass the outcome to `require_checks` before presenting it."""
    policy.apply(model.levers(parameters), attempt.notes)
    outcome = model.solve(parameters, policy, attempt)
    for each in (*outcome.baseline, *outcome.scenario):
        if not np.isfinite(each.values).all():
            raise SolveError(f"The solution leaves '{each.name}' undefined. Try a smaller shock.")
    if not policy.idle.labels:
        return outcome
    before, after = (map(policy.idle.restored, m) for m in (outcome.baseline, outcome.scenario))
    return replace(outcome, baseline=list(before), scenario=list(after))


def require_checks(outcome: Outcome) -> None:
    failed = [
        f"The check '{each.check}' failed: {each.value:.3g} against a limit of {each.tolerance:g}."
        for each in outcome.checks
        if not each.passed
    ]
    if failed:
        raise SolveError("\n".join(failed))


def options_table(options: Section) -> pd.DataFrame:
    """Every option in force, with its source. `tuned` marks a default chosen to fit a result."""
    kind = type(options)
    rows = [
        (
            key,
            value if isinstance(value, str) else json.dumps(value, ensure_ascii=False),
            source_of(options, key),
            key not in options.model_fields_set and origin_of(kind, key) == "tuned",
            kind.model_fields[key].description or "",
        )
        for key, value in options.model_dump(mode="json", exclude_none=True).items()
    ]
    return pd.DataFrame(rows, columns=["option", "value", "source", "tuned", "about"])


def _misfits(model: Model[Any, Any], inputs: Inputs) -> Iterator[str]:
    fits = isinstance(inputs.economy, model.reads)
    if not fits and Gtap in model.reads and getattr(inputs.economy, "from_gtap", False):
        yield (
            f"[economy]: the model '{model.name}' has no place for `rd_intensity` or "
            "`skill_intensity`, which prepare a GTAP database for `recursive`. Remove them."
        )
    elif not fits:
        wanted = " or ".join(_economy_name(kind) for kind in model.reads)
        yield (
            f"[economy] file is {_economy_name(type(inputs.economy))}, but the model "
            f"'{model.name}' needs {wanted}. Choose another model or file."
        )
    for link, section in _SECTIONS.items():
        if getattr(inputs, link) is not None and link not in model.links:
            yield (
                f"The model '{model.name}' has no place for {section}. "
                "Remove it, or move it to a study of its own."
            )


def _economy_name(kind: type) -> str:
    return _ECONOMIES.get(kind.__name__, kind.__name__)
