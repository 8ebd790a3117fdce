"""The `[skills]` section of a study, and a scenario's `skills`."""

from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, create_model
from pydantic.fields import FieldInfo

from ...data.education import GROUPS, HORIZON, Change, Group, Whole, Year
from ...data.options import File, Names, Section, option
from ...errors import refuse

TARGETS = {
    1: "Early school leavers",
    2: "Secondary completion",
    3: "Literacy",
    4: "Lifelong learning",
    5: "Science graduates",
}
_PAPER = "(Rojas-Romagosa 2010)"

Step: TypeAlias = Literal["L2", "M1", "M2", "R"]
"""A step up in schooling, named for the group that it leads to."""

Span: TypeAlias = Annotated[float, Field(ge=0, le=30)]
Lag: TypeAlias = Annotated[Whole, Field(ge=0, lt=HORIZON)]


def _substitution(value: object) -> object:
    if value != "perfect" and not (isinstance(value, int | float) and 0.1 <= value <= 1000):
        raise ValueError('must be a number from 0.1 to 1000, or "perfect"')
    return value


Substitution: TypeAlias = Annotated[float | Literal["perfect"], BeforeValidator(_substitution)]


class Parameters(Section):
    """The satellite's parameters and the sizes of its targets. Rates are fractions."""

    mode: Literal["paper", "cumulative"] = option(
        "paper",
        f"`paper` passes on only the latest cohort's change in schooling {_PAPER}; "
        "`cumulative` counts every cohort.",
        "paper",
    )
    learning_by_doing: float = option(
        0.01, f"Yearly growth of a worker's efficiency {_PAPER}.", "paper", ge=0, le=0.1
    )
    exit_rate: float = option(
        0.025, "Share of workers who leave each year.", "assumed", gt=0, le=0.2
    )
    schooling_years: dict[Group, Span] = option(
        {"L1": 6.0, "L2": 9.0, "M1": 12.0, "M2": 16.0, "R": 20.0},
        f"Years of schooling of each group {_PAPER}.",
        "paper",
    )
    mincer_return: float = option(
        0.08, f"Mean wage return to a year of schooling {_PAPER}.", "paper", ge=0, le=0.5
    )
    mincer_slope: float = option(
        0.01,
        f"Fall in a country's return for each year of schooling above the mean {_PAPER}.",
        "paper",
        ge=0,
        le=0.1,
    )
    score_return: float = option(
        0.12, f"Wage return to a standard deviation of test scores {_PAPER}.", "paper", ge=0, le=1
    )
    low_elasticity: Substitution = option(
        "perfect", f"Elasticity of substitution between L1 and L2 {_PAPER}.", "paper"
    )
    high_elasticity: Substitution = option(
        1.44, f"Elasticity of substitution among M1, M2 and R {_PAPER}.", "paper"
    )
    training_time: float = option(
        0.15, f"Share of working time spent learning, before policy {_PAPER}.", "paper", gt=0, lt=1
    )
    course_time: float = option(
        0.2, f"Share of a participant's time that a course takes {_PAPER}.", "paper", ge=0, le=1
    )
    lags: dict[Step, Lag] = option(
        {"L2": 3, "M1": 3, "M2": 4, "R": 4},
        f"Years out of work to reach each group from the one below. L2 and M1 are from {_PAPER}.",
        "assumed",
    )
    cost_years: dict[Step, Span] = option(
        {"L2": 0.0, "M1": 1.5, "M2": 2.0, "R": 2.0},
        f"Years of spending for each extra graduate {_PAPER}. M2 is assumed equal to R.",
        "paper",
    )
    country_rule: Literal["proportional", "equal", "national"] = option(
        "proportional",
        "How countries share a target: in proportion to their distance from a limit, by equal "
        "changes, or each meeting it alone.",
        "assumed",
    )
    early_leaver_cut: float = option(
        7 / 17, "Target 1: share of L1 entrants who go on to L2.", "assumed", ge=0, le=1
    )
    low_skill_target: float = option(
        0.15, f"Target 2: share of a cohort left below M1 {_PAPER}.", "paper", ge=0, le=1
    )
    score_rise: float = option(
        0.16, f"Target 3: rise in scores, in standard deviations {_PAPER}.", "paper", ge=0, le=2
    )
    training_target: float = option(
        0.125, f"Target 4: share of adults on a course {_PAPER}.", "paper", ge=0, le=1
    )
    training_limit: float = option(
        0.30, "Target 4: the share on a course that countries move towards.", "assumed", gt=0, le=1
    )
    science_rise: float = option(
        0.15, f"Target 5: relative rise in R graduates {_PAPER}.", "paper", ge=0, le=3
    )


class SkillsOptions(Parameters):
    """`[skills]`: the table of education statistics, and how the satellite treats it."""

    file: File = option(..., "The skills table, one row a country.")
    region: str | None = option(None, "The one country to report and to hand to the model.")
    regions: File | None = option(None, "A two-column map from countries to the model's regions.")
    label: str = option("", "A name under which the table's countries are also reported together.")
    high: Names = option((), "The model's factors that are high-skill labour.")


def _optional(field: FieldInfo) -> tuple[Any, Any]:
    """The same key with the same limits, absent unless the scenario gives it."""
    return field.rebuild_annotation() | None, option(
        None, f"Overrides [skills]. {field.description}"
    )


if TYPE_CHECKING:
    Overrides = Section
else:
    Overrides = create_model(
        "Overrides",
        __base__=Section,
        **{name: _optional(field) for name, field in Parameters.model_fields.items()},
    )


def _listed(value: object) -> object:
    return [value] if isinstance(value, int) else value


def _known_targets(targets: tuple[int, ...]) -> tuple[int, ...]:
    if len(set(targets) & set(TARGETS)) < len(targets):
        choices = ", ".join(f"{number} ({name.lower()})" for number, name in TARGETS.items())
        raise ValueError(f"must list each target at most once, from: {choices}")
    return tuple(sorted(targets))


Targets: TypeAlias = Annotated[
    tuple[Whole, ...], BeforeValidator(_listed), AfterValidator(_known_targets)
]


class SkillsPolicy(Overrides):
    """A scenario's `skills`: its education policy, and any parameter of `[skills]` to override."""

    targets: Targets = option((), "Which of the targets 1 to 5 are pursued.")
    year: Year | None = option(None, "The satellite's year that a static model takes.")
    changes: tuple[Change, ...] = option((), "Your own policy, on top of any targets.")
    file: File | None = option(None, "A table of further `changes`, one a row.")


def parameters_of(options: SkillsOptions, policy: SkillsPolicy) -> Parameters:
    """The scenario's values, else those of `[skills]`. Tables by group merge key by key."""
    values = {}
    for name, field in Parameters.model_fields.items():
        general, own = getattr(options, name), getattr(policy, name)
        if isinstance(general, dict):
            values[name] = field.default | general | (own or {})
        else:
            values[name] = general if own is None else own
    parameters = Parameters(**values)
    refuse(_contradictions(parameters))
    return parameters


def _contradictions(parameters: Parameters) -> list[str]:
    years = parameters.schooling_years
    problems = [
        f"skills.schooling_years: {upper} ({years[upper]:g}) is below {lower} ({years[lower]:g}). "
        "Give each group's total years of schooling."
        for lower, upper in pairwise(GROUPS)
        if years[upper] < years[lower]
    ]
    if parameters.training_target > parameters.training_limit:
        problems.append(
            f"skills.training_target: {parameters.training_target:g} is above the limit that "
            f"countries move towards, {parameters.training_limit:g}. Raise `training_limit`."
        )
    return problems
