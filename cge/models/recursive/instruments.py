"""What a scenario may shock, and how regions share an R&D target."""

from dataclasses import replace

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide
from ....data.labels import fold, listing
from ....data.notes import Notes
from ....errors import InputError
from ...blocks.ranges import DEDUCTED_RATE, MARKUP_RATE, NOT_NEGATIVE, require_possible
from ...engine import total
from ...policy import Instrument, Lever, Levers, Policy, Shock
from .parameters import SKILLS, Parameters

INSTRUMENTS = (
    Instrument(
        "rd_target",
        "R&D spending over GDP, reached by a subsidy; 0.03 is 3%. It is a mean over the regions "
        "named, or else over those of [skills].",
        ("region",),
    ),
    Instrument("rd_subsidy", "Subsidy rate on R&D; 0.1 is 10%.", ("region",)),
    Instrument("tariff", "Tariff rate, by good; 0.1 is 10%.", ("source", "destination", "item")),
    Instrument("tariff_power", "One plus the tariff rate.", ("source", "destination", "item")),
    Instrument("productivity", "Of value added, by sector; 1 in the baseline.", ("region", "item")),
    Instrument("labour_supply", "Workers, by skill; 1 in the baseline.", ("region", "item")),
    Instrument("numeraire", "The world's consumer price index; 1 in the baseline."),
)
_RANGES = {"rd_target": NOT_NEGATIVE, "rd_subsidy": DEDUCTED_RATE, "tariff": MARKUP_RATE}


def levers(p: Parameters) -> Levers:
    def lever(baseline: Array | float, **axes: Labels) -> Lever:
        return Lever(baseline, axes, {p.group: p.members})

    everywhere = p.regions
    named = {
        "rd_target": lever(p.baseline.rd_intensity[:, p.labour.group], region=p.members),
        "rd_subsidy": lever(0.0, region=everywhere),
        "tariff": lever(
            p.base.tariff_rate, source=everywhere, destination=everywhere, item=p.sectors
        ),
        "productivity": lever(1.0, region=everywhere, item=p.sectors),
        "labour_supply": lever(1.0, region=everywhere, item=SKILLS),
        "numeraire": lever(1.0),
    }
    return Levers(named, p.options.years, {"tariff_power": "tariff"})


def shocked(p: Parameters, policy: Policy, notes: Notes) -> dict[str, Array]:
    """Every instrument's path. A shock without `from_year` starts in the policy year."""
    dated = (_dated(p, shock, f"[scenarios.{policy.name}]", notes) for shock in policy.shocks)
    policy = replace(policy, shocks=tuple(dated))
    values = policy.apply(levers(p))
    if (highest := values["rd_target"].max()) >= 1:
        raise InputError(
            f"[scenarios.{policy.name}]: rd_target would rise to {highest:g} times GDP. Write it "
            "as a fraction, so that 3% is 0.03."
        )
    require_possible(values, levers(p), _RANGES)
    values["rd_target"] = np.zeros(p.baseline.gdp.shape)
    values["rd_target"][:, p.labour.group] = _targets(p, policy, notes)
    return values


def _dated(p: Parameters, shock: Shock, place: str, notes: Notes) -> Shock:
    first = p.options.first_policy_year if shock.from_year is None else shock.from_year
    last = p.options.final_year if shock.until_year is None else shock.until_year
    if last < first:
        raise InputError(
            f"{place}: the shock {shock} ends before `policy_year`, {first}, when it would start. "
            "Give it a `from_year`."
        )
    years = min(last, p.options.final_year) - first + 1
    if fold(shock.variable) == "rd_target" and years < p.options.rd_phasing:
        notes.warn(
            place,
            f"The R&D target is never reached: it is phased in over {p.options.rd_phasing} years, "
            f"and runs for only {years}. Lower [options] rd_phasing.",
        )
    return shock.model_copy(update={"from_year": first})


def _targets(p: Parameters, policy: Policy, notes: Notes) -> Array:
    """By year and member of the group; zero where there is no target."""
    baseline, choices = p.baseline.rd_intensity[:, p.labour.group], levers(p)
    targets = baseline
    for shock, share in zip(
        policy.shocks, policy.shares or [1.0] * len(policy.shocks), strict=True
    ):
        name, _, cells = choices.target(shock, f"[scenarios.{policy.name}]")
        if name == "rd_target":
            targets = targets + share * _phasing(p, shock) * _shared(p, shock, cells, targets)
    if idle := listing(np.array(p.members)[(targets < baseline).any(0)]):
        notes.warn(
            f"[scenarios.{policy.name}]",
            f"In some years the R&D target is below the baseline of {idle}, and needs no subsidy.",
        )
    return np.where(targets != baseline, targets, 0.0)


def _phasing(p: Parameters, shock: Shock) -> Array:
    steps: Array = np.array(p.options.years)[:, None] - (shock.from_year or 0) + 1
    return np.clip(steps / p.options.rd_phasing, 0, 1)


def _shared(p: Parameters, shock: Shock, cells: Mask, intensity: Array) -> Array:
    """Each region closes the same share of its gap to the limit, so that the mean is as asked.

    Regions move as the shock says, each alone, where that mean lies beyond the limit.
    """
    gdp = p.baseline.gdp[:, p.labour.group]
    asked = cells * (shock.moved(intensity) - intensity)
    gaps = cells * np.maximum(p.options.rd_limit - intensity, 0)
    closed = divide(total(gdp * asked), total(gdp * gaps), empty=2.0)[:, None]
    return np.where(closed <= 1, closed * gaps, asked)
