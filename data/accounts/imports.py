"""A SAM's imports by user, from a table of commodities by their buyers."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import refuse
from ..arrays import Array, Labels, Positions, divide
from ..country import FINAL_BUYERS, Sam
from ..labels import fold, suggest
from ..notes import Notes
from ..tables import read_matrix
from ..tables.wording import is_total
from .basic_prices import purchases
from .ledger import figure
from .supply import Supply

_SLACK = 0.01


def with_imports(sam: Sam, path: Path, notes: Notes) -> Sam:
    """The file's rows may be at any valuation from c.i.f. to purchasers' prices."""
    stated, resolution = _read(sam, path, notes)
    supply = Supply.of(sam)
    refuse(_wrong_totals(sam, stated, resolution, path))
    duty_paid = supply.imports + supply.tariffs
    imports = stated * divide(duty_paid, stated.sum(axis=1))[:, None]
    unstated = ~stated.any(axis=1)
    imports[unstated] = _pro_rata(sam, duty_paid)[unstated]
    known = replace(sam, imports=imports)
    refuse(_above_purchases(known, resolution, path))
    if not np.allclose(stated, imports, rtol=1e-9, atol=0):
        message = f"Each row of {path.name} was scaled to the SAM's imports with their tariffs."
        notes.adjusted("imports", message, float(stated.sum()), float(imports.sum()))
    return known


def _read(sam: Sam, path: Path, notes: Notes) -> tuple[Array, float]:
    matrix = read_matrix(path, notes=notes)
    goods = _by_label(sam, sam.positions("commodity"))
    buyers = _by_label(sam, sam.positions("activity", "margin", *FINAL_BUYERS))
    rows, columns = np.nonzero(matrix.values)
    refuse(
        [
            *_unknown(matrix.rows, rows, goods, f"{path}: the SAM has no commodity"),
            *_unknown(matrix.columns, columns, buyers, f"{path}: the SAM has no buyer"),
        ]
    )
    stated = np.zeros_like(sam.flows)
    for row, column in zip(rows, columns, strict=True):
        good, buyer = fold(matrix.rows[row]), fold(matrix.columns[column])
        if good in goods and buyer in buyers:
            stated[goods[good], buyers[buyer]] += matrix.values[row, column]
    return stated[sam.positions("commodity")], matrix.resolution


def _by_label(sam: Sam, accounts: Positions) -> dict[str, int]:
    return {fold(sam.accounts[account]): account for account in accounts.tolist()}


def _unknown(labels: Labels, used: Positions, known: dict[str, int], cause: str) -> Iterator[str]:
    for label in (labels[line] for line in np.unique(used)):
        if fold(label) not in known and not is_total(label):
            yield f"{cause} '{label}'. {suggest(label, known)}"


def _pro_rata(sam: Sam, imports: Array) -> Array:
    """For a row whose imports are too small to have been printed."""
    bought = purchases(replace(sam, imports=None)).imported
    return bought * divide(imports, bought.sum(axis=1))[:, None]


def _wrong_totals(sam: Sam, stated: Array, resolution: float, path: Path) -> Iterator[str]:
    supply, total = Supply.of(sam), stated.sum(axis=1)
    slack = _SLACK * supply.imports + resolution * (np.count_nonzero(stated, axis=1) + 1) / 2
    duty_paid = supply.imports + supply.tariffs
    lowest = np.minimum(supply.imports, duty_paid) - slack
    highest = np.maximum(supply.imports, duty_paid * supply.markup) + slack
    for good in np.flatnonzero((total < lowest) | (total > highest)):
        yield (
            f"{path}: the row '{sam.labels('commodity')[good]}' adds up to {figure(total[good])}, "
            f"but the SAM imports {figure(supply.imports[good])} of it. Make the two agree."
        )


def _above_purchases(sam: Sam, resolution: float, path: Path) -> Iterator[str]:
    cells, parts = sam.flows[sam.positions("commodity")], purchases(sam)
    beyond = parts.domestic < np.minimum(cells, 0) - 1e-9 * np.abs(cells) - resolution
    beyond[:, sam.positions("stocks")] = False
    for good, buyer in np.argwhere(beyond):
        yield (
            f"{path}, row '{sam.labels('commodity')[good]}', column '{sam.accounts[buyer]}': these "
            f"imports exceed by {figure(-parts.domestic[good, buyer])} all that the SAM has this "
            "buyer spend on the good, before margins and sales taxes. Lower the cell."
        )
