"""Removing the negative flows that no share of a nest can stand for, keeping every balance."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import refuse
from ..arrays import Array, Labels, divide
from ..labels import listing
from ..notes import Notes
from .table import Flows

MOST_MOVED = 0.05
"""The share of a region's GDP that repairs may add to it."""
_MOST_LISTED = 20


def repaired(flows: Flows, place: str, notes: Notes) -> Flows:
    result = flows
    for repair in (_deliveries, _final_demand, _value_added, _final_uses):
        result = repair(result, notes)
    refuse(f"{place}: {fault}" for fault in _faults(flows, result))
    return result


def _deliveries(flows: Flows, notes: Notes) -> Flows:
    """Stocks that were run down can exceed all else that a region takes from one source."""
    home, trade = np.maximum(flows.home, 0), np.maximum(flows.trade, 0)
    message = "Negative deliveries were set to zero, by running the buyer's stocks down less."
    _note(notes, message, flows.home, flows.regions, flows.sectors)
    _note(notes, message, flows.trade, flows.regions, flows.regions, flows.sectors)
    added = home - flows.home + (trade - flows.trade).sum(0)
    return replace(flows, home=home, trade=trade, investment=flows.investment + added)


def _final_demand(flows: Flows, notes: Notes) -> Flows:
    final = flows.consumption + flows.investment
    message = "Negative final demand was set to zero, by raising supply from every source alike."
    _note(notes, message, final, flows.regions, flows.sectors)
    added, supply = np.maximum(-final, 0), flows.home + flows.imports
    rise = 1 + divide(added, supply)
    return replace(
        flows,
        home=np.where(supply > 0, flows.home * rise, added),
        trade=flows.trade * rise,
        tariffs=flows.tariffs * rise,
        investment=flows.investment + added,
    )


def _value_added(flows: Flows, notes: Notes) -> Flows:
    message = "Negative value added was set to zero, by moving inputs to consumption."
    _note(notes, message, flows.value_added, flows.regions, flows.sectors)
    excess = divide(np.maximum(-flows.value_added, 0), flows.intermediates.sum(-1))
    moved = flows.intermediates * excess[..., None]
    return replace(
        flows,
        intermediates=flows.intermediates - moved,
        consumption=flows.consumption + moved.sum(1),
    )


def _final_uses(flows: Flows, notes: Notes) -> Flows:
    for name, other in (("investment", "consumption"), ("consumption", "investment")):
        message = f"Negative {name} was set to zero, and the difference taken from {other}."
        _note(notes, message, getattr(flows, name), flows.regions, flows.sectors)
    final = np.maximum(flows.consumption + flows.investment, 0)
    investment = np.clip(flows.investment, 0, final)
    return replace(flows, investment=investment, consumption=final - investment)


def _note(notes: Notes, message: str, values: Array, *axes: Labels) -> None:
    """List the largest negative cells, and the sum of the rest."""
    cells = np.argwhere(values < -1e-12 * np.abs(values).max())
    cells = cells[np.argsort(values[tuple(cells.T)], kind="stable")]
    for cell in cells[:_MOST_LISTED]:
        *regions, sector = (axis[at] for axis, at in zip(axes, cell, strict=True))
        notes.adjusted(f"{sector}, {' to '.join(regions)}", message, values[tuple(cell)], 0.0)
    if len(rest := cells[_MOST_LISTED:]):
        notes.adjusted(f"{len(rest)} smaller cells", message, values[tuple(rest.T)].sum(), 0.0)


def _faults(before: Flows, after: Flows) -> Iterator[str]:
    regions = np.array(after.regions)
    if len(regions) < 2:
        yield "there is only one region. Map the countries to two or more."
        return
    needed = {
        "value added": after.value_added.sum(1),
        "consumption": after.consumption.sum(1),
        "investment": after.investment.sum(1),
        "exports": after.trade.sum((1, 2)),
    }
    for name, amounts in needed.items():
        if empty := listing(regions[amounts <= 0]):
            yield f"there is no {name} in {empty}. Merge it with another, in [economy] regions."
    if far := listing(regions[after.gdp - before.gdp > MOST_MOVED * np.abs(before.gdp)]):
        yield (
            f"negative flows or value added exceed {MOST_MOVED:.0%} of GDP in {far}. Check that "
            "rows sell and columns buy, or merge sectors in [economy] sectors."
        )
