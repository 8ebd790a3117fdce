"""The calibration's account of itself: each parameter with its source, and its notes."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..data.notes import Notes
from ..data.options import Section
from ..data.results import Axis, Measure, flatten, keys_table, measure

Source: TypeAlias = Literal["data", "estimate", "paper", "study", "assumed"]


@dataclass(frozen=True)
class Ledger(Notes):
    parameters: list[tuple[Measure, Source, str]] = field(default_factory=list)

    def parameter(
        self, name: str, values: ArrayLike, source: Source, about: str, **axes: Axis
    ) -> None:
        """List a parameter that a reader would want to see; `axes` are as in `measure`."""
        self.parameters.append((measure(name, values, **axes), source, about))

    def parameters_table(self) -> pd.DataFrame:
        measures = [entry[0] for entry in self.parameters]
        sizes = [each.values.size for each in measures]
        table = keys_table(measures).drop(columns="year").rename(columns={"variable": "parameter"})
        return table.assign(
            value=flatten(measures),
            source=np.array([entry[1] for entry in self.parameters], str).repeat(sizes),
            about=np.array([entry[2] for entry in self.parameters], str).repeat(sizes),
        )


def origin_of(section: type[Section], key: str) -> str:
    """Where a key's default comes from: `paper`, `assumed`, `tuned` or `data`."""
    extra = section.model_fields[key].json_schema_extra
    return str(extra.get("origin") or "assumed") if isinstance(extra, dict) else "assumed"


def source_of(options: Section, key: str) -> Source:
    """The source of an option's value in this study."""
    if key in options.model_fields_set:
        return "study"
    sources: dict[str, Source] = {"paper": "paper", "data": "data"}
    return sources.get(origin_of(type(options), key), "assumed")
