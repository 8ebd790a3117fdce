"""All that the pipeline knows of a model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from ..data.arrays import Array
from ..data.notes import Notes
from ..data.options import Section
from ..data.results import Check, Measure, Presentation, Variable
from .ledger import Ledger
from .links import Estimates, Workforce
from .policy import Instrument, Levers, Policy

Options = TypeVar("Options", bound=Section)
Parameters = TypeVar("Parameters")
Link: TypeAlias = Literal["estimates", "workforce", "spillovers", "observed_gdp"]


@dataclass(frozen=True)
class Inputs:
    """What a model is calibrated on. `economy` is of a type that the model `reads`.

    `satellite_year` is the scenario's `skills.year`, which only a static model needs.
    `spillovers` maps `rd_share` and `openness` to the elasticity of TFP.
    """

    economy: Any
    estimates: Estimates | None = None
    workforce: Workforce | None = None
    satellite_year: int | None = None
    spillovers: Mapping[str, float] | None = None
    observed_gdp: Mapping[int, float] | None = None


def silent(step: str) -> None:
    """Report progress to nobody."""


@dataclass(frozen=True)
class Attempt:
    """The circumstances of one solve.

    `guess` is the `state` of a nearby outcome, such as the central one of a set of draws. It may
    speed the solve up, and never changes the answer. `progress` takes a few words on a long solve.
    """

    notes: Notes = field(default_factory=Notes)
    guess: Mapping[str, Array] | None = None
    progress: Callable[[str], None] = silent


@dataclass(frozen=True)
class Outcome:
    """A solved scenario: the same measures without and with the policy, and the checks.

    Which measures there are depends on the calibration's labels alone, never on the policy or on
    a parameter's value. The checks include `benchmark`, `residual` and `walras`.
    """

    baseline: Sequence[Measure]
    scenario: Sequence[Measure]
    checks: Sequence[Check]
    state: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Model(Generic[Options, Parameters]):
    """A model: what it takes, and four functions.

    `parameters` is a frozen record (see `data.records`) with all that `solve` needs, a dynamic
    model's baseline path included. `links` are the inputs that it uses; others are refused.
    """

    name: str
    summary: str
    reads: tuple[type, ...]
    links: tuple[Link, ...]
    options: type[Options]
    parameters: type[Parameters]
    instruments: tuple[Instrument, ...]
    variables: tuple[Variable, ...]
    calibrate: Callable[[Inputs, Options, Ledger], Parameters]
    levers: Callable[[Parameters], Levers]
    solve: Callable[[Parameters, Policy, Attempt], Outcome]
    present: Callable[[Parameters], Presentation]
