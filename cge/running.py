"""Calibrating and solving any model, with the refusals and checks that all of them share."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..data.options import Section
from ..errors import SolveError, refuse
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
    return model.calibrate(inputs, options, ledger)


def solve(
    model: Model[Any, Parameters], parameters: Parameters, policy: Policy, attempt: Attempt
) -> Outcome:
    """Solve one scenario. Pass the outcome to `require_checks` before presenting it."""
    policy.apply(model.levers(parameters), attempt.notes)
    outcome = model.solve(parameters, policy, attempt)
    for each in (*outcome.baseline, *outcome.scenario):
        if not np.isfinite(each.values).all():
            raise SolveError(f"The solution leaves '{each.name}' undefined. Try a smaller shock.")
    return outcome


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
    if not isinstance(inputs.economy, model.reads):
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
