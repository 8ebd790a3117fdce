"""How the estimates, the spillover regression and the satellite enter the model."""

from collections.abc import Mapping

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide, shares
from ....data.labels import listing, named, select
from ....data.notes import Notes
from ....errors import InputError
from ...blocks.foresight import link_skills
from ...blocks.knowledge import NonSeparable, non_separable
from ...blocks.reporting import note_changes
from ...interface import Inputs
from ...links import Estimates
from .options import Options
from .parameters import Origin, Spillovers

_TUNED_RD = {"joint": 0.2, "exact": 0.2, "printed": 0.05}
_OPENNESS = 0.05
_MARGIN = 0.5
"""How far KC may go towards the value at which knowledge and capital are in fixed proportions."""


def spillovers(estimated: Mapping[str, float] | None, options: Options, notes: Notes) -> Spillovers:
    def chosen(term: str, key: str, default: float, origin: Origin) -> tuple[float, Origin]:
        given: float | None = getattr(options, key)
        if estimated is None or term not in estimated:
            if given is None:
                notes.assumed(key, f"`{key}` is {default:g}. It is {origin}, and not an estimate.")
            return (default, origin) if given is None else (given, "study")
        if given is not None:
            raise InputError(f"[options] {key}: [spillovers] estimates it too. Remove one.")
        notes.linked("Spillovers", f"TFP's elasticity to `{term}` is {estimated[term]:.3g}.")
        return float(estimated[term]), "estimate"

    rd, rd_origin = chosen("rd_share", "rd_spillover", _TUNED_RD[options.rd_rule], "tuned")
    openness, openness_origin = chosen("openness", "openness_spillover", _OPENNESS, "assumed")
    if estimated is not None and "estimate" not in (rd_origin, openness_origin):
        raise InputError(
            "[spillovers]: this model takes the terms `rd_share` and `openness`, and the "
            "regression has neither. Add one, or remove the section."
        )
    return Spillovers(rd, openness, rd_origin, openness_origin)


def substitution(
    estimates: Estimates | None, payments: Array, sectors: Labels, notes: Notes
) -> NonSeparable | None:
    """The CES that has the estimated Allen elasticities at the model's own cost shares."""
    if estimates is None:
        return None
    wanted = estimates.technology(sectors, None, notes).elasticities
    notes.linked(
        "Estimates",
        "Value added is a non-separable CES with the estimated elasticities KL, KC and LC, in "
        "place of Cobb-Douglas. Knowledge is the R&D stock, and capital is firms' physical and "
        "human capital. The estimated cost shares play no part: the table's R&D sets knowledge's.",
    )
    return non_separable(
        payments, _flexible(wanted, shares(payments), sectors, notes), sectors, notes
    )


def _flexible(wanted: Array, cost_shares: Array, sectors: Labels, notes: Notes) -> Array:
    """Both stocks are given within a year, so each needs a demand that answers to its rental."""
    (s_k, s_l, s_c), (kl, kc, lc) = cost_shares.T, wanted.T
    labour = s_k * kl + s_c * lc
    bound = -divide(s_l * kl * lc, labour)
    raised = np.where(s_k > 0, np.maximum(kc, bound + (1 - _MARGIN) * np.abs(bound)), kc)
    if (rigid := ((s_l > 0) & (labour <= 0)) | ((s_k > 0) & (raised <= bound))).any():
        raise InputError(
            f"The estimates leave {named(sectors, rigid)} no way to substitute for a factor at "
            "this model's cost shares, and its stocks are given within a year. Pool the groups of "
            "firms, or remove the estimates to use Cobb-Douglas."
        )
    if (moved := raised != kc).any():
        notes.warn(
            "Estimates",
            f"At the cost shares of {named(sectors, moved)}, the estimated KC makes knowledge and "
            "capital such close complements that their rentals would be barely determined, or not "
            "at all. It was raised; the adjustments list each change.",
        )
    note_changes(notes, sectors, "The Allen elasticity KC was raised.", kc, raised)
    return np.column_stack([kl, raised, lc])


def high_skilled(
    inputs: Inputs, skills: Labels, assumed: bool, options: Options, notes: Notes
) -> Mask:
    """The skills that the satellite calls high; of `assumed` ones, all but the lowest."""
    link_skills(inputs.workforce, options, inputs.satellite_year, notes)
    if inputs.workforce is None:
        return np.zeros(len(skills), bool)
    names = inputs.workforce.high or (skills[1:] if assumed else ())
    high = select(names, skills, "skill", "[skills] high")
    if high.all() or not high.any():
        raise InputError(
            f"[skills] high: name the high-skilled among {listing(skills)}, leaving at least one."
        )
    notes.linked(
        "Skills",
        f"The satellite's high-skilled are {named(skills, high)}, and its low-skilled "
        f"{named(skills, ~high)}. Their supplies move the number of workers in every household, "
        "and their efficiencies move what an hour yields; hours and schooling then respond. The "
        "share of R&D workers and the direct cost of schooling are left out: shock `public_rd` "
        "and `government` for those.",
    )
    return high
