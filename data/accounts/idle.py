"""Sectors without any flow. No model takes them, but they keep their rows in the results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Labels, Mask
from ..country import FINAL_USES, AccountKind, InputOutput, Sam, Uses
from ..labels import fold
from ..results import Measure
from .aggregation import DIRECT_IMPORTS
from .codes import hints
from .ledger import FileKind

TABLE = "idle_sectors"
_SIDES: tuple[AccountKind, ...] = ("activity", "commodity")


@dataclass(frozen=True)
class Idle:
    """The activities, then the commodities: those that are `idle`, and those in `use`."""

    idle: tuple[Labels, ...] = ()
    use: tuple[Labels, ...] = ()

    @classmethod
    def of(cls, economy: object) -> "Idle":
        if isinstance(economy, Sam):
            idle = (tuple(name for name, kind in economy.idle if kind == side) for side in _SIDES)
            return cls(tuple(idle), tuple(economy.labels(side) for side in _SIDES))
        if isinstance(economy, InputOutput):
            names, masks = np.array(economy.sectors, object), _unused(economy)
            return cls(
                tuple(tuple(names[mask]) for mask in masks),
                tuple(tuple(names[~mask]) for mask in masks),
            )
        return cls()

    @classmethod
    def from_tables(cls, tables: Mapping[str, pd.DataFrame]) -> "Idle":
        if TABLE not in tables:
            return cls()
        sides = [tables[TABLE][tables[TABLE]["kind"] == side] for side in _SIDES]
        return cls(
            tuple(tuple(side["sector"][side["idle"]]) for side in sides),
            tuple(tuple(side["sector"][~side["idle"]]) for side in sides),
        )

    def tables(self) -> dict[str, pd.DataFrame]:
        rows = [
            (name, side, flag)
            for flag, sides in ((False, self.use), (True, self.idle))
            for side, names in zip(_SIDES, sides, strict=False)
            for name in names
        ]
        return (
            {TABLE: pd.DataFrame(rows, columns=["sector", "kind", "idle"])} if self.labels else {}
        )

    @property
    def labels(self) -> Labels:
        return tuple(dict.fromkeys(name for side in self.idle for name in side))

    @property
    def accounts(self) -> tuple[tuple[str, AccountKind], ...]:
        sides = zip(_SIDES, self.idle, strict=False)
        return tuple((name, side) for side, names in sides for name in names)

    def covers(self, label: str) -> bool:
        """Whether the label is an idle activity or an idle commodity."""
        return fold(label) in map(fold, self.labels)

    def is_absent(self, label: str) -> bool:
        """Whether the label is idle, and no activity or commodity in use shares it."""
        return self.covers(label) and all(fold(label) not in map(fold, side) for side in self.use)

    def restored(self, measure: Measure) -> Measure:
        """A result for most activities or most commodities, with zeros for the idle ones."""
        items = tuple(map(str, measure.axes.get("item", ())))
        pairs = zip(self.idle, self.use, strict=True)
        sides = (idle for idle, use in pairs if 2 * len({*use} & {*items}) > len(use))
        whole = tuple(dict.fromkeys([*items, *(name for side in sides for name in side)]))
        if whole == items:
            return measure
        widths = [(0, (len(whole) - len(items)) * (axis == "item")) for axis in measure.axes]
        return Measure(
            measure.name, np.pad(measure.values, widths), {**measure.axes, "item": whole}
        )


def reason(label: str) -> str:
    return f"'{label}' has no output in the data, so it stays at zero."


def _unused(table: InputOutput) -> tuple[Mask, Mask]:
    """The sectors that neither sell nor spend, and the goods that nobody buys."""
    bought = np.vstack([table.domestic.intermediate, table.imported.intermediate])
    costs = np.vstack(
        [bought, table.wages, table.surplus, table.production_taxes, table.input_taxes]
    )
    made = np.any(table.domestic.matrix != 0, axis=1)
    imported = np.any(table.imported.matrix != 0, axis=1) | (table.tariffs != 0)
    return ~made & ~np.any(costs != 0, axis=0), ~made & ~imported


def without_idle(table: InputOutput) -> InputOutput:
    """The table without the sectors that are idle both as an activity and as a good."""
    kept = ~np.logical_and(*_unused(table))
    if kept.all():
        return table
    cells = np.ix_(kept, np.append(kept, np.ones(len(FINAL_USES), bool)))
    return replace(
        table,
        sectors=tuple(np.array(table.sectors, object)[kept]),
        domestic=Uses.from_matrix(table.domestic.matrix[cells]),
        imported=Uses.from_matrix(table.imported.matrix[cells]),
        wages=table.wages[kept],
        surplus=table.surplus[kept],
        production_taxes=table.production_taxes[kept],
        input_taxes=table.input_taxes[kept],
        tariffs=table.tariffs[kept],
        depreciation=None if table.depreciation is None else table.depreciation[kept],
    )


def empty_sectors(
    codes: Sequence[str], used: Mask, kinds: Mapping[int, FileKind]
) -> Iterator[tuple[str, AccountKind]]:
    """A SAM's empty activities and commodities. `kinds` are those known, by position in the file.

    With no flow to go by, an account is of one kind with the nearest account above or below it,
    whichever has the more similar code, unless its own code is a usual one of another kind.
    """
    known = np.array(sorted(kinds))
    for at in np.flatnonzero(~used).tolist():
        near = [at] if at in kinds else [*known[known < at][-1:], *known[known > at][:1]]
        alike = max(near, key=lambda other: _shared_start(codes[at], codes[other]))
        if at in kinds or not hints(codes[at]):
            yield from ((codes[at], side) for side in _SIDES if kinds[alike] in (side, "sector"))


def _shared_start(one: str, other: str) -> int:
    return sum(one.startswith(other[: end + 1]) for end in range(len(other)))


def with_idle(
    sam: Sam, empty: Sequence[tuple[str, AccountKind]], aggregates: Mapping[str, str] | None
) -> Sam:
    """Under a map, an aggregate is idle if it holds nothing but empty sectors.

    Where each activity bears its commodity's label, a good that is only imported has an idle one.
    """
    if aggregates is not None:
        mapped = {fold(code): name for code, name in aggregates.items()}
        empty = [(mapped[fold(code)], kind) for code, kind in empty if fold(code) in mapped]
    if {*sam.labels("activity")} <= {*sam.labels("commodity")}:
        goods = (good for good in sam.labels("commodity") if good != DIRECT_IMPORTS)
        empty = [*empty, *((good, _SIDES[0]) for good in goods)]
    idle = (pair for pair in empty if fold(pair[0]) not in map(fold, sam.labels(pair[1])))
    return replace(sam, idle=tuple(dict.fromkeys(idle)))
