"""The satellite stage: one scenario's education policy in, its tables out."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ...data.arrays import Array
from ...data.notes import Notes
from . import review
from . import tables as layout
from .changes import amend, gather
from .costs import schooling_costs
from .countries import Countries
from .coverage import Regions, model_regions, reported_regions
from .options import TARGETS, SkillsOptions, SkillsPolicy, parameters_of
from .projection import Projection, Satellite
from .targets import Efforts


def project(
    tables: Mapping[str, pd.DataFrame],
    options: SkillsOptions,
    policy: SkillsPolicy | None,
    notes: Notes,
    handover_only: bool = False,
) -> dict[str, pd.DataFrame]:
    """Project the workforce of `read_skills`'s tables under one policy, or under none.

    `handover_only` leaves out the tables that no model reads.
    """
    policy, table = policy or SkillsPolicy(), tables["skills"]
    countries, parameters = Countries.from_table(table), parameters_of(options, policy)
    reported, modelled = reported_regions(table, options), model_regions(table, options)
    changes = gather(policy, tables.get("skills_changes"), countries)
    satellite, efforts = Satellite(countries, parameters), Efforts(countries, parameters)
    reform = amend(efforts.reform(policy.targets), changes, countries, notes)
    review.refuse_impossible(satellite, reform)
    projection, costs = satellite.project(reform), schooling_costs(table, reform, parameters)

    review.note_assumptions(parameters, policy, notes)
    review.note_targets(efforts, policy, modelled.covered, notes)
    review.note_changes(changes, modelled.covered, notes)
    if parameters.mode == "paper":
        review.note_paper_mode(projection, changes, notes)
    review.note_costs(costs, countries, notes)
    handover = {
        "handover": layout.handover_table(projection, costs, modelled),
        "settings": layout.settings_table(parameters, options, policy),
    }
    if handover_only:
        return handover
    points = _contributions(satellite, policy.targets, projection if changes else None, reported)
    return {
        "linkage": layout.linkage_table(projection, reported),
        "stocks": layout.stocks_table(projection, reported),
        "efficiency": layout.efficiency_table(projection, reported),
        "contributions": layout.contributions_table(points, reported),
        "policy": layout.policy_table(reform, countries, reported),
        "costs": layout.costs_table(costs, reported),
        **handover,
    }


def _contributions(
    satellite: Satellite, targets: Sequence[int], amended: Projection | None, regions: Regions
) -> dict[str, Array]:
    """Points of labour input: each target alone, their interaction, and what own changes add."""
    efforts = Efforts(satellite.countries, satellite.parameters)

    def gain(projection: Projection) -> Array:
        return 100 * (projection.labour_input(regions.members) - 1)

    def gain_of(*chosen: int) -> Array:
        return gain(satellite.project(efforts.reform(chosen)))

    points = {f"{target}. {TARGETS[target]}": gain_of(target) for target in targets}
    if len(targets) > 1:
        points["Interaction"] = gain_of(*targets) - sum(points.values())
    if amended is not None:
        points["Own changes"] = gain(amended) - sum(points.values())
    return points
