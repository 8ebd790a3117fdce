"""What the sections of a study file are made of."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
)

from ..errors import InputError
from .arrays import Array
from .labels import listing, locate

Origin: TypeAlias = Literal["paper", "assumed", "tuned", "data"]


class Section(BaseModel):
    """A frozen part of the study, validated once. An unknown key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def option(default: Any, about: str, origin: Origin | None = None, **limits: Any) -> Any:
    """A key of a section: its default (`...` for none), its meaning and the default's origin.

    A default is from a `paper` (cite it in `about`), `assumed`, `tuned` with a result in view, or
    worked out from the `data`. A key that is no parameter, such as a file, has no origin.
    """
    return Field(default, description=about, json_schema_extra={"origin": origin}, **limits)


def _beside_study(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    if any(letter < " " for letter in str(path)):
        raise ValueError("a backslash in quotes is a special character. Write forward slashes")
    return (folder / os.path.expanduser(path)).resolve()  # noqa: PTH111 (`~x` may be a file)


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


File: TypeAlias = Annotated[Path, AfterValidator(_beside_study)]
"""A path, relative to the `folder` in the validation context."""

Names: TypeAlias = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
"""One label, or a list of them."""

ByLabel: TypeAlias = float | dict[str, float]
"""A number for all, or a table by label with an optional `default`."""


def by_label(
    value: ByLabel,
    labels: Sequence[str],
    place: str,
    default: float | Array | None = None,
    what: str = "sector",
) -> Array:
    """One number a label. Those that a table omits take its `default` key, or else `default`."""
    if not isinstance(value, dict):
        return np.full(len(labels), float(value))
    rest = value.get("default", default)
    numbers = np.full(len(labels), np.nan if rest is None else rest, float)
    for label, number in value.items():
        if label != "default":
            numbers[locate(label, labels, what, place)] = number
    missing = [label for label, number in zip(labels, numbers, strict=True) if np.isnan(number)]
    if missing:
        raise InputError(f"{place}: no value for {listing(missing)}. Add them, or a `default`.")
    return numbers


def _bounded(low: float, high: float) -> AfterValidator:
    def check(value: ByLabel) -> ByLabel:
        numbers = value.values() if isinstance(value, dict) else [value]
        if not all(low <= number <= high for number in numbers):
            wanted = f"at least {low:g}" if high == np.inf else f"between {low:g} and {high:g}"
            raise ValueError(f"must be {wanted}")
        return value

    return AfterValidator(check)


Elasticities: TypeAlias = Annotated[ByLabel, _bounded(0, np.inf)]
Fractions: TypeAlias = Annotated[ByLabel, _bounded(0, 1)]


def files_in(value: object) -> Iterator[Path]:
    """Every path that a section names, at any depth."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, BaseModel):
        yield from files_in(dict(value))
    elif isinstance(value, Mapping | list | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from files_in(part)
