"""Making each sector's costs equal its output, where rounding alone keeps them apart."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import refuse
from ..arrays import Array, Labels, Mask
from ..country import InputOutput, Uses
from ..labels import listing
from ..notes import Notes
from ..tables.grid import first_few
from ..tables.totals import RELATIVE_ROUNDING


@dataclass(frozen=True)
class Allowance:
    """How far two figures of a sector may differ.

    `rounding` is the most that the printed digits can explain. A study that asks for balancing
    allows a `share` of the sector's figure as well.
    """

    place: str
    sectors: Labels
    rounding: float
    share: float = 0.0

    def exceeded(self, first: Array, second: Array, share: float = 0.0) -> Mask:
        size = np.maximum(np.abs(first), np.abs(second))
        return np.abs(first - second) > self.rounding + max(share, RELATIVE_ROUNDING) * size

    def check(self, first: Array, second: Array, wording: str, remedy: str) -> None:
        """Refuse the sectors whose figures differ by more. `wording` has a field for each."""
        wrong = np.flatnonzero(self.exceeded(first, second, self.share))
        messages = (
            f"{self.place}: in sector '{self.sectors[n]}', "
            + wording.format(f"{first[n]:.10g}", f"{second[n]:.10g}")
            + f", a gap of {abs(first[n] - second[n]):.4g} that rounding cannot explain. {remedy}"
            for n in wrong
        )
        refuse(first_few(messages, len(wrong), self.place))


def absorb_gaps(table: InputOutput, allowance: Allowance, notes: Notes) -> InputOutput:
    """The table with each gap between costs and sales added to the sector's production taxes."""
    setting = "raise `balance_limit`" if allowance.share else "set `balance = true`"
    remedy = f"Correct its row or its column, or {setting} to book the gap as a production tax."
    allowance.check(table.costs, table.output, "costs are {} but sales are {}", remedy)
    large = allowance.exceeded(table.costs, table.output)
    if large.any():
        names = listing(np.array(table.sectors)[large])
        notes.warn(allowance.place, f"Costs and sales differ by more than rounding in {names}.")
    table = _without_idle_costs(table, allowance, notes)
    gaps = table.output - table.costs
    worst = int(np.abs(gaps).argmax())
    if abs(gaps[worst]) > 1e-12 * table.output.max():
        notes.adjusted(
            "production taxes",
            "Gaps between sectors' costs and sales were added to their production taxes. "
            f"The largest is {gaps[worst]:.4g}, in {table.sectors[worst]}.",
            float(table.production_taxes.sum()),
            float((table.production_taxes + gaps).sum()),
        )
    return replace(table, production_taxes=table.production_taxes + gaps)


def _without_idle_costs(table: InputOutput, allowance: Allowance, notes: Notes) -> InputOutput:
    """A sector whose sales all round to nothing may have a cost that rounds to something."""
    idle = ~table.domestic.matrix.any(axis=1) & (table.costs != 0)
    if not idle.any():
        return table
    names = listing(np.array(table.sectors)[idle])
    message = f"Sectors with no sales had costs of rounding size, which were set to zero: {names}."
    notes.adjusted(allowance.place, message, float(table.costs[idle].sum()), 0.0)

    def active(uses: Uses) -> Uses:
        return replace(uses, intermediate=uses.intermediate * ~idle)

    return replace(
        table,
        domestic=active(table.domestic),
        imported=active(table.imported),
        wages=table.wages * ~idle,
        surplus=table.surplus * ~idle,
        production_taxes=table.production_taxes * ~idle,
        input_taxes=table.input_taxes * ~idle,
        depreciation=None if table.depreciation is None else table.depreciation * ~idle,
    )
