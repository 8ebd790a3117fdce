"""Telling the rows and columns of a world table apart, by labels such as AUT_c1 and AUT_HFCE."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import refuse
from ..arrays import Array, Labels, Mask
from ..labels import fold, listing
from ..notes import Notes
from ..tables import Matrix

# The codes of WIOD's two releases, of the OECD's editions and of FIGARO, in lower case.
CONSUMPTION = (
    *("hfce", "npish", "ggfc", "dpabr", "p33", "dirp"),
    *("c37", "c38", "c39", "cons_h", "cons_np", "cons_g"),
    *("p3_s13", "p3_s14", "p3_s15"),
)
INVESTMENT = ("gfcf", "invnt", "c41", "c42", "inven", "p51g", "p5m")
OUTPUT = ("out", "output", "go", "p1")
TOTAL = ("total", "tot")
DISCREPANCY = ("disc",)
WAGES = ("d1", "labr")
VALUE_ADDED = ("va", "valu", "b1g")
COMPONENTS = (*WAGES, "d29x39", "b2a3g", "otxs", "gops")
WEDGES = ("tls", "taxsub", "txsp", "d21x31", "intttm")
_SUMMARIES = frozenset((*OUTPUT, *TOTAL, *DISCREPANCY, *VALUE_ADDED, *COMPONENTS, *WEDGES))
_PARTS_OF = {"cn1": "chn", "cn2": "chn", "mx1": "mex", "mx2": "mex", "mx3": "mex"}
"""The OECD splits the industries of China and Mexico, but not their final demand."""


class Code(NamedTuple):
    region: str
    item: str

    @property
    def key(self) -> tuple[str, str]:
        return fold(self.region), fold(self.item)

    def __str__(self) -> str:
        return "_".join(filter(None, self))


@dataclass(frozen=True)
class Lines:
    """The rows or the columns. `accounts` marks the industries, which are both."""

    codes: list[Code]
    accounts: Mask

    def named(self, *items: str) -> Mask:
        """The lines with one of these codes, whatever their region."""
        return np.where(self.accounts, False, [fold(code.item) in items for code in self.codes])

    def chosen(self, mask: Mask) -> list[Code]:
        return [code for code, kept in zip(self.codes, mask, strict=True) if kept]


@dataclass(frozen=True)
class Layout:
    """A table whose industries come in the same order down and across, before all else."""

    values: Array
    rows: Lines
    columns: Lines
    regions: Labels
    industries: Labels

    def region_numbers(self, codes: list[Code]) -> list[int]:
        numbers = {fold(region): at for at, region in enumerate(self.regions)}
        return [numbers[_whole(code.region, set(numbers))] for code in codes]

    def industry_numbers(self, codes: list[Code]) -> list[int]:
        numbers = {fold(industry): at for at, industry in enumerate(self.industries)}
        return [numbers[fold(code.item)] for code in codes]

    def below(self, *items: str) -> Array:
        """What the rows with these codes add up to under each industry."""
        return np.asarray(self.values[self.rows.named(*items)][:, self.columns.accounts].sum(0))

    def beside(self, columns: Mask) -> Array:
        """What these columns add up to beside each industry."""
        return np.asarray(self.values[self.rows.accounts] @ columns)


def is_world(matrix: Matrix) -> bool:
    """Whether several regions have industries, and the same kind of column that has no row."""
    rows, columns = _lines(matrix)
    regions = {fold(code.region) for code in rows.chosen(rows.accounts)}
    finals = {code.key for code in columns.chosen(~columns.accounts) if code.key[0] in regions}
    return max(Counter(item for _, item in finals).values(), default=0) > 1


def find_layout(matrix: Matrix, place: str, notes: Notes) -> Layout:
    rows, columns = _lines(matrix)
    accounts = rows.chosen(rows.accounts)
    present = {fold(code.region) for code in accounts}
    regions = [code.region for code in accounts if _whole(code.region, present) == code.key[0]]
    refuse(f"{place}: {fault}" for fault in _faults(rows, columns, matrix.values, present))
    if parts := _distinct([code.region for code in accounts if code.region not in regions]):
        notes.adjusted(place, f"{listing(parts)} were merged with the countries they are part of.")
    if unread := rows.chosen(~rows.accounts & ~rows.named(*_SUMMARIES)):
        notes.found(place, f"Not read, as rows of no industry: {listing(map(str, unread))}.")
    rank = {code.key: at for at, code in enumerate(accounts)}
    order = np.argsort([rank.get(code.key, len(rank)) for code in columns.codes], kind="stable")
    columns = Lines([columns.codes[at] for at in order], columns.accounts[order])
    industries = _distinct([code.item for code in accounts])
    return Layout(matrix.values[:, order], rows, columns, _distinct(regions), industries)


def _lines(matrix: Matrix) -> tuple[Lines, Lines]:
    down = list(map(_code, matrix.rows, matrix.row_groups))
    across = list(map(_code, matrix.columns, matrix.column_groups))
    shared = {code.key for code in down} & {code.key for code in across}
    shared = {(region, item) for region, item in shared if region and item not in _SUMMARIES}
    rows, columns = (Lines(x, np.array([code.key in shared for code in x])) for x in (down, across))
    return rows, columns


def _code(label: str, group: str) -> Code:
    """The region heads a two-level header, or comes before the label's first underscore."""
    region, underscore, item = label.partition("_")
    if group and fold(group) != fold(region):
        return Code(group, label)
    return Code(region, item) if underscore else Code("", label)


def _whole(region: str, regions: set[str]) -> str:
    whole = _PARTS_OF.get(fold(region), "")
    return whole if whole in regions else fold(region)


def _distinct(labels: list[str]) -> Labels:
    """In the order and the spelling of their first appearance."""
    first: dict[str, str] = {}
    for label in labels:
        first.setdefault(fold(label), label)
    return tuple(first.values())


def _faults(rows: Lines, columns: Lines, values: Array, regions: set[str]) -> Iterator[str]:
    for kind, lines in (("row", rows), ("column", columns)):
        counts = Counter(code.key for code in lines.codes)
        if repeated := dict.fromkeys(str(x) for x in lines.codes if counts[x.key] > 1):
            yield f"more than one {kind} is labelled {listing(repeated)}. Keep one of each."
    local = np.array([code.key[0] in regions for code in columns.codes])
    understood = columns.named(*CONSUMPTION, *INVESTMENT) & local | columns.accounts
    understood |= columns.named(*OUTPUT, *TOTAL, *DISCREPANCY)
    if strange := columns.chosen(~understood & values[rows.accounts].any(0)):
        yield (
            f"the columns {listing(map(str, strange))} have no row of the same name and are no "
            "region's final use. Add their rows, or name them like AUT_HFCE, AUT_GGFC or AUT_GFCF."
        )
    others = rows.chosen(~rows.accounts & ~rows.named(*_SUMMARIES) & values.any(1))
    industries = {fold(code.item) for code in rows.chosen(rows.accounts)}
    if lone := [x for x in others if x.key[0] in regions or x.key[1] in industries]:
        yield f"the rows {listing(map(str, lone))} have no column of the same name. Add them."
