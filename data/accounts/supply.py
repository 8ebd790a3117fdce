"""Where each commodity of a SAM comes from, and how much of its exports was first imported."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, divide
from ..country import Kinds, Sam
from ..notes import Notes
from .ledger import figure

NOISE = 1e-12
"""Differences below this share of a commodity's supply come from floating point."""


@dataclass(frozen=True)
class Supply:
    """The parts of each commodity's value, and its exports before export taxes."""

    output: Array
    imports: Array
    tariffs: Array
    margins: Array
    sales_taxes: Array
    exports: Array

    @classmethod
    def of(cls, sam: Sam) -> "Supply":
        def paid_to(kinds: Kinds) -> Array:
            total: Array = sam.paid("commodity", kinds).sum(axis=0)
            return total

        return cls(
            output=paid_to("activity"),
            imports=paid_to("world"),
            tariffs=paid_to("tariff"),
            margins=paid_to("margin"),
            sales_taxes=paid_to(("sales_tax", "government")),
            exports=sam.paid("world", "commodity").sum(axis=1) - paid_to("export_tax"),
        )

    @property
    def total(self) -> Array:
        return self.output + self.imports + self.tariffs + self.margins + self.sales_taxes

    @property
    def markup(self) -> Array:
        """The purchasers' price of home output over its producers' price, but at least one."""
        with_margins = 1 + divide(self.margins, self.output + self.imports)
        with_taxes = 1 + divide(self.sales_taxes, self.total - self.sales_taxes)
        return np.maximum(with_margins * with_taxes, 1)

    @property
    def excess(self) -> Array:
        """Exports above what output, with the margins and taxes on it, can supply."""
        excess = self.exports - self.output * self.markup
        return np.where(excess > NOISE * np.abs(self.total), excess, 0.0)


def re_exports(sam: Sam) -> Array:
    """Exports of imported goods by commodity, at the prices of the export cell.

    They are the exports that output, with the margins and taxes on it, cannot supply, or those
    that `sam.imports` states if they are more.
    """
    return np.maximum(Supply.of(sam).excess, stated_re_exports(sam))


def stated_re_exports(sam: Sam) -> Array:
    if sam.imports is None:
        return np.zeros(len(sam.positions("commodity")))
    stated: Array = sam.imports[:, sam.positions("world")].sum(axis=1)
    return stated


def supply_problems(sam: Sam, place: str) -> Iterator[str]:
    """A line for each commodity whose uses neither output, imports nor margins explain."""
    supply, labels = Supply.of(sam), sam.labels("commodity")
    unsupplied = ~sam.flows[:, sam.positions("commodity")].any(axis=0) & (supply.exports == 0)
    for good in np.flatnonzero(unsupplied):
        yield (
            f"{place}: '{labels[good]}' is neither made nor imported, and its uses only cancel. "
            "Merge the commodity with another in `sectors`."
        )
    beyond = supply.exports - supply.total > NOISE * np.abs(supply.total)
    for good in np.flatnonzero(beyond & (supply.excess > 0)):
        rest = supply.total[good] - supply.output[good] - supply.imports[good]
        yield (
            f"{place}: exports of '{labels[good]}' ({figure(supply.exports[good])}) exceed its "
            f"output ({figure(supply.output[good])}), imports ({figure(supply.imports[good])}) and "
            f"margins and taxes ({figure(rest)}) together, so re-exports cannot explain them. "
            "Correct these cells, or merge the commodity with another in `sectors`."
        )


def note_re_exports(sam: Sam, notes: Notes) -> None:
    """Say how each commodity comes to export more than its output."""
    supply, labels = Supply.of(sam), sam.labels("commodity")
    excess = supply.excess
    for good in np.flatnonzero(supply.exports - supply.output > NOISE * np.abs(supply.total)):
        reading = (
            f"Re-exports of {figure(excess[good])} make up what margins and taxes do not explain"
            if excess[good]
            else "Margins and taxes on the exports explain this without re-exports"
        )
        notes.assumed(
            "re-exports",
            f"Exports of {labels[good]} ({figure(supply.exports[good])}) exceed its output "
            f"({figure(supply.output[good])}). {reading}; the trade balance is kept.",
        )
