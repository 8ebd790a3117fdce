"""Steps that the readers of firms, elasticities and time series share."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ...errors import InputError, refuse
from ..labels import fold, listing, suggest
from ..notes import Notes
from ..tables import read_map
from .names import POOLED, Tables


def lines(rows: "pd.Series[bool]") -> str:
    """Where the marked rows stand in their file."""
    numbers = rows.index[rows]
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"line{'s' * (len(numbers) > 1)} {listing(map(str, numbers[:5]))}{more}"


def one_spelling(labels: "pd.Series[str]") -> "pd.Series[str]":
    """Labels that differ only in case or outer spaces take the commonest of their spellings."""
    codes, distinct = pd.factorize(labels)
    found: list[str] = distinct.tolist()
    commonest: dict[str, str] = {}
    for code in np.argsort(-np.bincount(codes), kind="stable").tolist():
        found[code] = commonest.setdefault(fold(found[code]), found[code].strip())
    return pd.Series(found, dtype=str).take(codes).set_axis(labels.index)


def drop_rows(
    table: pd.DataFrame, reasons: Mapping[str, "pd.Series[bool]"], path: Path, notes: Notes
) -> pd.DataFrame:
    """The rows that no reason marks. Each dropped row is counted under its first reason."""
    kept = pd.Series(True, table.index)
    for reason, marked in reasons.items():
        dropped, before = marked & kept, int(kept.sum())
        if count := int(dropped.sum()):
            message = f"Dropped {count:,} row{'s' * (count > 1)} where {reason} ({lines(dropped)})."
            notes.adjusted(path.name, message, before, before - count)
            kept &= ~dropped
    if not kept.any():
        causes = listing(reason for reason, marked in reasons.items() if marked.any())
        raise InputError(
            f"{path}: no row is usable ({causes or 'the table is empty'}). "
            "Check that the study names the right columns."
        )
    return table[kept]


def shared_columns(columns: Mapping[str, str]) -> list[str]:
    """A problem for each column that the study gives two meanings."""
    first: dict[str, str] = {}
    return [
        f"column '{column}' is named for both {first[column]} and {role}; give each its own"
        for role, column in columns.items()
        if first.setdefault(column, role) != role
    ]


def read_sector_groups(path: Path | None, groups: Iterable[str]) -> Tables:
    """The group whose estimate each of the model's sectors takes, if the study maps them."""
    if path is None:
        return {}
    known = {fold(group): group for group in [*groups, POOLED] if group}
    pairs = read_map(path)
    refuse(
        f"{path}: the data have no sector '{group}'. {suggest(group, known.values())} "
        f"Write '{POOLED}' for a sector that should take the pooled estimate."
        for group in pairs.values()
        if fold(group) not in known
    )
    matched = [known[fold(group)] for group in pairs.values()]
    return {"sector_groups": pd.DataFrame({"sector": list(pairs), "group": matched})}
