"""The cells of a SAM that the models have a place for."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..country import FACTORS, TAXES, AccountKind, Kinds, Sam, several
from .ledger import figure

PRIVATE: tuple[AccountKind, ...] = ("household", "enterprise")
_INSTITUTIONS: tuple[AccountKind, ...] = (*PRIVATE, "government", "investment", "world")

PERMITTED: Mapping[AccountKind, tuple[AccountKind, ...]] = {
    "activity": ("commodity", *FACTORS, "activity_tax", "sales_tax", "factor_tax", "government"),
    "commodity": ("activity", "margin", "sales_tax", "tariff", "export_tax", "government", "world"),
    "margin": ("commodity",),
    **dict.fromkeys(FACTORS, (*_INSTITUTIONS, "factor_tax", "direct_tax")),
    "household": ("commodity", "activity", *_INSTITUTIONS, *TAXES),
    "enterprise": (*_INSTITUTIONS, *TAXES),
    "government": (
        *("commodity", "activity", *FACTORS, *PRIVATE),
        *("investment", "world", "sales_tax"),
    ),
    **dict.fromkeys(TAXES, ("government", "world")),
    "investment": ("commodity", "stocks", "world", "government", "sales_tax"),
    "stocks": ("commodity", "sales_tax"),
    "world": ("commodity", *FACTORS, *PRIVATE, "government", "investment", *TAXES),
}
"""For each kind of account, the kinds that it may pay."""

LOSS_REMEDY = (
    "Merge the sector with another in [economy] sectors, or set [economy] "
    'negative_capital = "subsidy" to have a subsidy cover the loss.'
)
_MERGE = "Correct the cell, or merge the sector with another in [economy] sectors."
_NEVER_NEGATIVE: tuple[tuple[Kinds, Kinds, str, str], ...] = (
    ("commodity", "activity", "output", _MERGE),
    ("activity", "labour", "wages", _MERGE),
    ("activity", ("capital", "land"), "capital income", LOSS_REMEDY),
)


def misplaced_cells(sam: Sam, place: str) -> Iterator[str]:
    """A line for each cell that has no place."""
    for kind, permitted in PERMITTED.items():
        barred = tuple(other for other in PERMITTED if other not in permitted)
        for payer, receiver, amount in _cells(sam, kind, barred):
            yield (
                f"{_named(sam, payer, receiver, place)}: the models have no place for this payment "
                f"of {figure(amount)} from {kind} to {sam.kinds[receiver]}. Book it in another "
                "cell, or correct the two accounts' kinds in an [economy] accounts file."
            )


def negative_cells(sam: Sam, place: str) -> Iterator[str]:
    """A line for each cell whose negative sign makes no sense."""
    for payers, receivers, what, remedy in _NEVER_NEGATIVE:
        for payer, receiver, amount in _cells(sam, payers, receivers):
            if amount < 0:
                cell = _named(sam, payer, receiver, place)
                yield f"{cell}: negative {what}, {figure(amount)}. {remedy}"


def _cells(sam: Sam, payers: Kinds, receivers: Kinds) -> Iterator[tuple[int, int, float]]:
    columns, rows = sam.positions(*several(payers)), sam.positions(*several(receivers))
    block = sam.block(rows, columns)
    for column, row in np.argwhere(block.T):
        yield columns[column], rows[row], block[row, column]


def _named(sam: Sam, payer: int, receiver: int, place: str) -> str:
    return f"{place}, row '{sam.accounts[receiver]}', column '{sam.accounts[payer]}'"
