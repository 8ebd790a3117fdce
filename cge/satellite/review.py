"""What the satellite refuses to project, and what it tells the reader about a projection."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...data.arrays import Mask
from ...data.education import GROUPS
from ...data.labels import listing
from ...data.notes import Notes
from ...errors import refuse
from .changes import Placed
from .costs import Costs
from .countries import HIGH, LOW, Countries
from .options import TARGETS, Parameters, SkillsPolicy
from .projection import Projection, Satellite
from .reform import NOISE, Reform, entry_rates
from .targets import Efforts

PLAUSIBLE_SPENDING = (0.005, 0.25)
LARGE_EFFICIENCY_CHANGE = 0.25

# An assumed default, the targets that use it (none means every run), and its sentence.
ASSUMPTIONS: dict[str, tuple[set[int], str]] = {
    "exit_rate": (set(), "{:.1%} of workers leave the workforce each year."),
    "early_leaver_cut": ({1}, "Target 1 moves {:.0%} of those who stop at L1 on to L2."),
    "country_rule": ({1, 2, 3, 4}, "Countries share the targets by the {} rule."),
    "training_limit": ({4}, "Under target 4, countries move towards {:.0%} of adults on a course."),
    "lags": ({5}, "Under target 5, the extra R graduates start work {[R]} years later."),
}


def refuse_impossible(satellite: Satellite, reform: Reform) -> None:
    refuse([*_shrinking_too_fast(satellite), *_unprojectable(satellite, reform)])


def _shrinking_too_fast(satellite: Satellite) -> Iterator[str]:
    countries, exit_rate = satellite.countries, satellite.parameters.exit_rate
    if (wrong := exit_rate + countries.growth < 0).any():
        yield (
            f"skills.exit_rate: the workforce of {_named(wrong, countries)} shrinks by more than "
            f"the {exit_rate:.1%} a year who leave. Raise `exit_rate`, or correct `growth`."
        )


def _unprojectable(satellite: Satellite, reform: Reform) -> Iterator[str]:
    """Negative entrants, no time to work, or a group that the baseline gives no weight."""
    countries, parameters = satellite.countries, satellite.parameters
    entry = entry_rates(countries, reform.steps, parameters)
    if (wrong := entry.min((0, 2)) < -NOISE).any():
        yield (
            f"skills: the policy cuts graduation in {_named(wrong, countries)} by more than the "
            "pupils who are still at school. Make the cut smaller, or let it last longer."
        )
    if (wrong := reform.training_time.max(0) >= 1).any():
        yield (
            f"skills: training would take all working time in {_named(wrong, countries)}. "
            "Keep `training_time` below 1, the policy included."
        )
    empty = countries.heads + countries.graduation == 0
    for skill, elasticity in (LOW, parameters.low_elasticity), (HIGH, parameters.high_elasticity):
        if elasticity == "perfect":
            empty[:, skill] = empty[:, skill].all(-1, keepdims=True)
    for country, group in np.argwhere(empty & (entry > NOISE).any(0)):
        yield (
            f"skills: the policy sends pupils to {GROUPS[group]} in {countries.names[country]}, "
            "which has no such workers or graduates to calibrate their worth on. Give "
            f"share_{GROUPS[group]} a small value in the skills table."
        )


def note_assumptions(parameters: Parameters, policy: SkillsPolicy, notes: Notes) -> None:
    """The assumed defaults that this scenario rests on."""
    for key, (targets, sentence) in ASSUMPTIONS.items():
        value = getattr(parameters, key)
        used = not targets or targets & set(policy.targets)
        if used and value == Parameters.model_fields[key].default:
            notes.assumed(f"skills.{key}", sentence.format(value))


def note_targets(efforts: Efforts, policy: SkillsPolicy, reported: Mask, notes: Notes) -> None:
    """Targets that ask nothing of the reported countries, or more than they have to give."""
    for target, (asked, given) in efforts.sizes(policy.targets).items():
        subject = f"Target {target} ({TARGETS[target].lower()})"
        if not asked[reported].any():
            notes.warn("skills.targets", f"{subject} is met already, so it changes nothing.")
        elif (short := reported & (given < asked - NOISE)).any():
            notes.warn(
                "skills.targets",
                f"{subject} falls short in {_named(short, efforts.countries)}: the group that it "
                "draws on runs out of pupils.",
            )


def note_changes(changes: Sequence[Placed], reported: Mask, notes: Notes) -> None:
    if changes and not any(entry.countries[reported].any() for entry in changes):
        notes.warn("skills.region", "None of the policy's changes applies to the chosen country.")


def note_paper_mode(projection: Projection, changes: Sequence[Placed], notes: Notes) -> None:
    """Where mode `paper` misleads: it forgets earlier cohorts, and it compounds efficiency."""
    if any(entry.change.variable.startswith("graduation") for entry in changes):
        notes.warn(
            "skills.mode",
            "Mode 'paper' counts only the latest cohort of a change in graduation rates. "
            'Set mode = "cumulative" to let the cohorts add up.',
        )
    largest = np.abs(projection.efficiency_high - 1).max()
    if largest > LARGE_EFFICIENCY_CHANGE:
        notes.warn(
            "skills.mode",
            f"Efficiency changes by up to {largest:.0%}, because mode 'paper' compounds school "
            'quality and learning every year. Compare with mode = "cumulative".',
        )


def note_costs(costs: Costs, countries: Countries, notes: Notes) -> None:
    share, (least, most) = costs.baseline / costs.gdp, PLAUSIBLE_SPENDING
    if (odd := (share < least) | (share > most)).any():
        notes.warn(
            "skills",
            f"Spending on education is implausible in {_named(odd, countries)} (the first has "
            f"{100 * share[odd][0]:.3g}% of GDP). Give enrolment and graduates in thousands, "
            "spending per student, and GDP in millions of the same currency.",
        )


def _named(chosen: Mask, countries: Countries) -> str:
    return listing(np.array(countries.names)[chosen])
