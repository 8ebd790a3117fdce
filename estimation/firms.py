"""From the ingested firms to every table of estimates."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ..data.firms.names import INPUTS, MODEL_LABELS, POOLED, Tables
from ..data.labels import listing
from ..data.notes import Notes
from ..errors import InputError
from . import guard, results
from .elasticities import cross_terms
from .guard import Outcome
from .options import EstimationOptions
from .sample import Sample, groups_of, model_roles, sample_from, share_source, trim
from .technology import technology_table
from .translog import Estimate

FEW_CLUSTERS = 30


def from_firms(
    firms: pd.DataFrame,
    sector_groups: pd.DataFrame | None,
    options: EstimationOptions,
    notes: Notes,
    for_model: bool,
) -> Tables:
    firms = trim(firms, options, notes)
    sample, groups = sample_from(firms, options), groups_of(firms, notes)
    if for_model and sample.inputs != INPUTS:
        raise InputError(
            f"[firms] prices: a model takes a technology of {listing(INPUTS)}, and these inputs "
            f"are {listing(sample.inputs)}. Give the three those names, or remove `model` to "
            "estimate alone."
        )
    pooled, pooled_estimate = guard.fit_pooled(sample, options)
    if pooled.reason and for_model:
        raise guard.refuse_pooled(pooled, options)
    outcomes = [pooled, *(guard.fit_group(group, sample, options) for group in groups)]
    has_technology = sample.inputs == INPUTS and not pooled.reason
    offered = _offered(outcomes, model_roles(firms)) if has_technology else {}
    for outcome in outcomes:
        guard.announce(outcome, for_model and outcome.group.name in offered, notes)
    _cautions(firms, outcomes, options, notes)
    tables = results.estimate_tables(outcomes, options) | results.data_tables(outcomes)
    tables["specification"] = _specification(firms, sample, options, for_model)
    tables["groups"] = pd.DataFrame(
        [results.group_row(o, offered.get(o.group.name, "")) for o in outcomes]
    )
    if has_technology:
        rows = _technology_rows(outcomes, offered, pooled_estimate, options)
        tables["technology"] = technology_table(rows, sector_groups)
    return tables


def _offered(outcomes: Sequence[Outcome], roles: Sequence[str]) -> dict[str, str]:
    """The groups that a model has a place for, each with the group whose estimate it takes."""
    return {
        o.group.name: POOLED if o.reason else o.group.name
        for o in outcomes
        if tuple(o.group.labels) in ((), tuple(roles))
    }


def _technology_rows(
    outcomes: Sequence[Outcome],
    offered: dict[str, str],
    pooled: Estimate,
    options: EstimationOptions,
) -> Iterator[tuple[str | float, ...]]:
    for outcome in outcomes:
        if (name := outcome.group.name) in offered:
            estimate = pooled if outcome.reason or outcome.estimate is None else outcome.estimate
            labels = (outcome.group.labels.get(role, "") for role in MODEL_LABELS)
            cross = cross_terms(guard.model_elasticities(estimate, options))
            yield *labels, name, offered[name], *estimate.shares, *cross


def _specification(
    firms: pd.DataFrame, sample: Sample, options: EstimationOptions, for_model: bool
) -> pd.DataFrame:
    """One row that says what was estimated, for the report and the draws."""
    inputs = zip(sample.inputs, sample.symbols, strict=True)
    row = {
        "form": sample.form,
        "inputs": ", ".join(name if name == s else f"{name} ({s})" for name, s in inputs),
        "input_count": len(sample.inputs),
        "shares_from": share_source(firms),
        "dropped_share": sample.inputs[sample.dropped],
        "iterate": options.iterate,
        "covariance": options.covariance,
        "cluster": options.cluster or "",
        "year_effects": options.year_effects,
        "elasticities": options.elasticities if sample.form == "production" else "allen",
        "for_model": for_model,
    }
    return pd.DataFrame([row])


def _cautions(
    firms: pd.DataFrame, outcomes: Sequence[Outcome], options: EstimationOptions, notes: Notes
) -> None:
    sample = outcomes[0].sample
    if share_source(firms) == "quantity":
        notes.assumed(
            "cost shares",
            "No payment columns were given, so each cost share is the input over the sum of the "
            "three. That would be right for a linear technology, so Allen elasticities come out "
            "too high. Name the payments in [firms] payments if you have them.",
        )
    if 1 < sample.firm_count < len(sample) and options.covariance != "clustered":
        notes.warn(
            "standard errors",
            f"{len(sample):,} rows come from {sample.firm_count:,} firms, so the standard errors "
            'are probably too small. Set [estimation] covariance = "clustered" and '
            'cluster = "firm".',
        )
    if few := [o.group.name for o in outcomes if o.estimate and _has_few_clusters(o.sample)]:
        notes.warn(
            "standard errors",
            f"Clustered errors tend to be too small with fewer than {FEW_CLUSTERS} clusters, "
            f"as in {listing(few)}.",
        )


def _has_few_clusters(sample: Sample) -> bool:
    return (sample.cluster_count or FEW_CLUSTERS) < FEW_CLUSTERS
