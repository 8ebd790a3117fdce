"""Fit each group, and decide whose estimate is fit to enter a model."""

from dataclasses import dataclass

import numpy as np

from ..data.arrays import Array
from ..data.firms.names import INPUTS, POOLED
from ..data.notes import Notes
from ..errors import InputError
from .elasticities import cross_terms, pair_name, substitution
from .options import EstimationOptions
from .sample import Group, Sample
from .sur import FitError
from .translog import Estimate, fit_translog


@dataclass(frozen=True)
class Outcome:
    """A group's own estimate, if it has one, and the `reason` why a model may not take it."""

    group: Group
    sample: Sample
    estimate: Estimate | None
    reason: str


def fit_pooled(sample: Sample, options: EstimationOptions) -> tuple[Outcome, Estimate]:
    """All firms together. Nothing stands behind this fit, so its failure is an error."""
    try:
        estimate = fit_translog(sample, options)
    except FitError as error:
        raise InputError(
            f"[firms]: the pooled fit (group '{POOLED}') failed: {error.cause}. {error.remedy}"
        ) from None
    everyone = Group({}, np.arange(len(sample)))
    return Outcome(everyone, sample, estimate, objection(estimate, options)), estimate


def fit_group(group: Group, everyone: Sample, options: EstimationOptions) -> Outcome:
    sample = everyone.take(group.rows)
    try:
        estimate = fit_translog(sample, options)
    except FitError as error:
        return Outcome(group, sample, None, error.cause)
    return Outcome(group, sample, estimate, objection(estimate, options))


def model_elasticities(estimate: Estimate, options: EstimationOptions) -> Array:
    """The matrix that a model would take."""
    return substitution(estimate.sample.form, options.elasticities, estimate.beta, estimate.shares)


def objection(estimate: Estimate, options: EstimationOptions) -> str:
    """Why a model may not take this estimate; empty if it may."""
    sample = estimate.sample
    if sample.inputs == INPUTS and sample.firm_count < options.min_firms:
        return f"it has {sample.firm_count} firms, under the minimum of {options.min_firms}"
    if not estimate.regular:
        shape = "quasi-concave" if sample.form == "production" else "concave in prices"
        return f"it is not {shape} at its mean shares"
    matrix = model_elasticities(estimate, options)
    if sample.inputs == INPUTS and (top := cross_terms(matrix).max()) > options.max_elasticity:
        pair = pair_name(sample.symbols, *np.argwhere(np.triu(matrix == top, 1))[0])
        return (
            f"its {pair} elasticity of {top:.3g} is above the limit of {options.max_elasticity:g}"
        )
    return ""


def refuse_pooled(pooled: Outcome, options: EstimationOptions) -> InputError:
    """The error for a pooled estimate that no model may take, with the remedies that apply."""
    remedies = ["set [estimation] trim = 0.01 to drop outliers"]
    if pooled.sample.firm_count < options.min_firms:
        remedies = ["add firms", "lower [estimation] min_firms"]
    elif pooled.estimate is not None and pooled.estimate.regular:
        remedies.append("raise [estimation] max_elasticity")
    if pooled.sample.form == "production":
        remedies.append("take cost shares from [firms] payments")
    return InputError(
        f"[firms]: the pooled estimate (group '{POOLED}') cannot enter a model, because "
        f"{pooled.reason}. You can {', '.join(remedies)}, or give published values as "
        "[elasticities] file."
    )


def announce(outcome: Outcome, falls_back: bool, notes: Notes) -> None:
    """No group is set aside in silence."""
    if not outcome.reason:
        return
    name = outcome.group.name
    verdict = "has no estimate" if outcome.estimate is None else "should not be relied on"
    verdict = "takes the pooled estimate" if falls_back else verdict
    notes.warn(name, f"Group '{name}' {verdict}, because {outcome.reason}.")
