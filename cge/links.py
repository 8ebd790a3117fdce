"""What the earlier stages hand to a model: estimated technology and paths of skills."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
import pandas as pd

from ..data.arrays import Array, Labels, Positions
from ..data.labels import fold, listing
from ..data.notes import Notes
from ..errors import InputError


@dataclass(frozen=True)
class Technology:
    """Cost shares of knowledge, labour and capital, and the Allen elasticities KL, KC and LC.

    Each array has the axes of the model's cells, then one of length three.
    """

    shares: Array
    elasticities: Array


@dataclass(frozen=True)
class Estimates:
    """Technology by sector and region, where the empty label stands for any."""

    cells: Mapping[tuple[str, str], Array]

    @classmethod
    def from_table(cls, table: pd.DataFrame) -> Self:
        keys = zip(map(fold, table["sector"]), map(fold, table["region"]), strict=True)
        numbers = table[["share_K", "share_L", "share_C", "KL", "KC", "LC"]].to_numpy(float)
        return cls(dict(zip(keys, numbers, strict=True)))

    def technology(
        self, sectors: Sequence[str], regions: Sequence[str] | None, notes: Notes
    ) -> Technology:
        """Each cell's closest estimate: regions by sectors, or sectors alone for one country."""
        self._note_unmatched(sectors, 0, "sectors", notes)
        self._note_unmatched(regions or (), 1, "regions", notes)
        numbers = np.array([[self._closest(s, r) for s in sectors] for r in regions or [""]])
        numbers = numbers if regions else numbers[0]
        return Technology(numbers[..., :3], numbers[..., 3:])

    def _closest(self, sector: str, region: str) -> Array:
        keys = [(s, r) for s in (fold(sector), "") for r in (fold(region), "")]
        return next(self.cells[key] for key in keys if key in self.cells)

    def _note_unmatched(self, labels: Sequence[str], axis: int, what: str, notes: Notes) -> None:
        estimated = {key[axis] for key in self.cells} - {""}
        unmatched = [label for label in labels if fold(label) not in estimated]
        if estimated and unmatched:
            notes.warn(
                "Estimates",
                f"No group of firms matches the {what} {listing(unmatched)}, so they take an "
                f"estimate pooled over {what}. The groups are {listing(sorted(estimated))}.",
            )


@dataclass(frozen=True)
class Workforce:
    """The satellite's baseline. Arrays are years 0, 1, ... of its horizon by `regions`.

    Regions are the model's where `[skills] regions` maps them, else the one country chosen, else
    the table's own. `wage_bill` weighs regions against each other within a year.
    """

    regions: Labels
    heads_low: Array
    heads_high: Array
    rd_share: Array
    low_wage_share: Array
    wage_bill: Array
    mode: str
    label: str = ""
    high: Labels = ()

    def require_one_country(self) -> None:
        if len(self.regions) != 1:
            raise InputError(
                f"[skills]: this model has one country, but the table has {listing(self.regions)}. "
                "Choose one with `region`."
            )

    def positions(self, regions: Labels) -> Positions:
        """Where each of the satellite's regions stands among the model's."""
        numbers = {fold(region): at for at, region in enumerate(regions)}
        if strange := [name for name in self.regions if fold(name) not in numbers]:
            raise InputError(
                f"[skills]: the model has no region {listing(strange)}. Map each country to one of "
                f"{listing(regions)}, in a file named by [skills] regions."
            )
        return np.array([numbers[fold(name)] for name in self.regions], np.intp)


@dataclass(frozen=True)
class Linkage:
    """One scenario's linkage variables, as ratios to the baseline, shaped like `Workforce`.

    Year 0 precedes the policy, so every ratio is 1 there. `rd_share` too is a ratio here.
    `schooling_cost` is the policy's yearly direct cost by region, as a fraction of GDP.
    """

    supply_low: Array
    supply_high: Array
    efficiency_low: Array
    efficiency_high: Array
    rd_share: Array
    schooling_cost: Array

    def scaled(self, share: float) -> Self:
        """The same policy with only `share` of its effect."""
        ratios = (field.name for field in fields(self) if field.name != "schooling_cost")
        return replace(
            self,
            schooling_cost=share * self.schooling_cost,
            **{name: 1 + share * (getattr(self, name) - 1) for name in ratios},
        )


def in_years(path: Array, satellite_years: Sequence[int]) -> Array:
    """A satellite path in the given years: year 0 before it starts, its last after it ends."""
    dated: Array = path[np.clip(satellite_years, 0, len(path) - 1)]
    return dated
