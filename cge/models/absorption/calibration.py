"""Calibrate to a table of any year, and solve the baseline that starts from it."""

from dataclasses import fields

import numpy as np

from ....data.arrays import Array, Mask
from ....data.convert import as_input_output
from ....data.country import InputOutput
from ....data.labels import listing
from ....data.limits import MOST_SECTORS, check_size
from ....data.notes import Notes
from ....errors import InputError
from ...blocks.foresight import link_skills
from ...blocks.settings import warn_if_set
from ...interface import Inputs
from ...ledger import Ledger
from ...links import Estimates, Workforce
from .activities import activities, by_sector
from .baseline import baseline
from .listing import list_parameters
from .options import Options
from .parameters import Activities, Markets, Parameters, Structure
from .table import Roles, rearranged


def calibrate(inputs: Inputs, options: Options, ledger: Ledger) -> Parameters:
    table = as_input_output(inputs.economy, ledger)
    check_size("[economy] sectors", len(table.sectors), MOST_SECTORS, "sectors")
    bought = table.domestic.intermediate + table.imported.intermediate
    unit = float(table.output.sum() - bought.sum())
    low_wage_share = link_skills(inputs.workforce, options, inputs.satellite_year, ledger)
    structure = _structure(table, unit, inputs.estimates, options, ledger)
    if inputs.workforce is not None:
        _note_skills(inputs.workforce, structure, ledger)
    _warn_of_idle_options(options, ledger)
    parameters = Parameters(structure, unit, baseline(structure, ledger), low_wage_share)
    list_parameters(parameters, inputs.estimates is not None, ledger)
    return parameters


def _structure(
    table: InputOutput, unit: float, estimates: Estimates | None, options: Options, notes: Notes
) -> Structure:
    roles = Roles.of(table.sectors, options)
    flows = rearranged(table, roles, notes)
    firms = activities(table, flows, roles, options, notes)
    markets = {f.name: getattr(flows.markets, f.name)[roles.goods] / unit for f in fields(Markets)}
    scaled = {f.name: getattr(firms, f.name) / unit for f in fields(Activities)}
    substitution = _capital_substitution(roles, estimates, options, notes)
    return Structure(
        options=options,
        goods=tuple(table.sectors[at] for at in roles.goods),
        markets=Markets(**markets),
        firms=Activities(**scaled | {"markup": firms.markup}),
        capital_substitution=np.append(substitution, [0.0, 0.0]),
        armington=_chosen("armington", roles.final, roles, options, notes)[roles.finals],
        boost=_chosen("absorption_boost", ~roles.exogenous, roles, options, notes)[roles.sellers],
    )


def _chosen(key: str, used: Mask, roles: Roles, options: Options, notes: Notes) -> Array:
    default = Options.model_fields[key].default
    return by_sector(getattr(options, key), key, default, used, roles, notes)


def _capital_substitution(
    roles: Roles, estimates: Estimates | None, options: Options, notes: Notes
) -> Array:
    """By final sector."""
    if estimates is None:
        return _chosen("capital_substitution", roles.final, roles, options, notes)[roles.finals]
    if "capital_substitution" in options.model_fields_set:
        raise InputError("[options] capital_substitution: the estimates set it too. Remove one.")
    finals = [roles.sectors[at] for at in roles.finals]
    elasticity = estimates.technology(finals, None, notes).elasticities[:, 1]
    if complements := [name for name, x in zip(finals, elasticity, strict=True) if x < 0]:
        raise InputError(
            f"The estimates for {listing(complements)} make knowledge and capital complements, "
            "which a nest of the two cannot be. Pool the groups, or set [options] "
            "capital_substitution in a study without estimates."
        )
    notes.linked(
        "Estimates",
        "KC is each final sector's elasticity of substitution between R&D capital and ordinary "
        "capital. KL, LC and the cost shares play no part: the other nests are the paper's.",
    )
    return elasticity


def _note_skills(workforce: Workforce, p: Structure, notes: Notes) -> None:
    if workforce.high:
        notes.warn("[skills] high", "It has no effect here. Use [options] high_skill_share.")
    notes.linked(
        "Skills",
        "Supply times efficiency moves both kinds of labour. Human capital earns "
        f"{p.skilled_share:.0%} of wages here, and the satellite's high-skilled "
        f"{1 - workforce.low_wage_share[0, 0]:.0%}. Those in between follow their group in the "
        "satellite, so total labour moves as it does there. The market decides how many work in "
        "R&D, and the direct cost of schooling is left out, as in the paper.",
    )


def _warn_of_idle_options(options: Options, notes: Notes) -> None:
    if options.absorbs:
        return
    shaping = {"capacity_limit", "skills_raise_absorption", "absorption_boost"}
    strengths = ("frontier_gap", "export_absorption", "import_absorption")
    shaping |= {key for key in strengths if getattr(options, key) > 0}
    warn_if_set(options, shaping, "while nothing is absorbed from abroad", notes)
