"""The `[uncertainty]` section of a study, and the dotted keys that ranges and sweeps vary."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import AfterValidator, model_validator

from ...data.options import Names, Section, option

Key: TypeAlias = tuple[str, ...]
"""`options` or `skills`, an option's name, and a label if the option is a table."""


def lists_in(table: Mapping[str, Any], under: Key = ()) -> Iterator[tuple[Key, Any]]:
    """The values of nested tables by their keys. A dotted key may also be written in quotes."""
    for name, value in table.items():
        key = (*under, *name.split(".", max(2 - len(under), 0)))
        if isinstance(value, Mapping) and value:
            yield from lists_in(value, key)
        else:
            yield key, value


@dataclass(frozen=True)
class Range:
    """Uniform between its ends, or triangular if it has a `peak`."""

    key: Key
    low: float
    high: float
    peak: float | None = None

    @property
    def name(self) -> str:
        return ".".join(self.key)

    @property
    def mean(self) -> float:
        middle = (self.low + self.high) / 2
        return middle if self.peak is None else middle + (self.peak - middle) / 3

    def __str__(self) -> str:
        ends = f"from {self.low:g} to {self.high:g}"
        return f"Uniform {ends}" if self.peak is None else f"Triangular {ends}, peak {self.peak:g}"


def _require_keys(table: Mapping[str, Any], example: str) -> None:
    keys = [key for key, _ in lists_in(table)]
    for key in keys:
        if key[0] not in ("options", "skills") or len(key) not in (2, 3):
            raise ValueError(f"'{'.'.join(key)}' names no option. Write it like {example}")
        if keys.count(key) > 1:
            raise ValueError(f"'{'.'.join(key)}' is given twice. Keep one")


def _ranges(table: dict[str, Any]) -> dict[str, Any]:
    _require_keys(table, "options.armington = [1, 3] or skills.score_return = [0.06, 0.18]")
    for key, ends in lists_in(table):
        numbers = isinstance(ends, list) and all(type(end) in (int, float) for end in ends)
        if not numbers or len(ends) not in (2, 3) or ends != sorted(ends):
            raise ValueError(
                f"{'.'.join(key)} = {ends!r} is not a range. "
                "Write [low, high], or [low, likeliest, high], in rising order"
            )
    return table


def _sweeps(table: dict[str, Any]) -> dict[str, Any]:
    _require_keys(table, "options.armington = [1, 2, 4] or skills.year = [10, 20, 40]")
    for key, values in lists_in(table):
        if not isinstance(values, list) or not values or any(values.count(v) > 1 for v in values):
            raise ValueError(f"{'.'.join(key)} needs a list of different values, such as [1, 2, 4]")
    return table


Ranges: TypeAlias = Annotated[dict[str, Any], AfterValidator(_ranges)]
Sweeps: TypeAlias = Annotated[dict[str, Any], AfterValidator(_sweeps)]


class UncertaintyOptions(Section):
    method: Literal["sobol", "stroud"] = option(
        "sobol", "Scrambled Sobol draws, or Stroud's quadrature: two solves for each parameter."
    )
    draws: int = option(200, "With `sobol`: how many sets of parameters.", ge=2, le=100_000)
    seed: int = option(0, "With `sobol`: the seed of the draws.", ge=0)
    estimates: bool = option(True, "Draw the estimates from their covariance.")
    ranges: Ranges = option({}, "Ranges of options, such as `options.armington = [1, 3]`.")
    level: float = option(0.95, "The probability that an interval covers.", gt=0, lt=1)
    most_failed: float = option(
        0.1, "With `sobol`: the share of draws that may be irregular or fail.", ge=0, lt=1
    )
    scenarios: Names | None = option(
        None, "The scenarios that get intervals; all if absent.", min_length=1
    )

    @model_validator(mode="after")
    def _fits_its_method(self) -> Self:
        idle = sorted(self.model_fields_set & {"draws", "seed", "most_failed"})
        if self.method == "stroud" and idle:
            raise ValueError(
                f"Stroud's quadrature has its own points and needs them all, so `{idle[0]}` "
                'would have no effect. Remove it, or use method = "sobol"'
            )
        return self

    @property
    def ranged(self) -> tuple[Range, ...]:
        """In the order of their keys, so that the order in the file changes nothing."""
        return tuple(
            Range(key, float(ends[0]), float(ends[-1]), float(ends[1]) if ends[2:] else None)
            for key, ends in sorted(lists_in(self.ranges))
        )
