"""`[elasticities]`: cost shares and Allen elasticities from a paper, in place of firm data."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ...errors import InputError, refuse
from ..labels import fold, listing
from ..notes import Notes
from ..options import File, Section, option
from ..tables import read_table
from .cleaning import lines, one_spelling, read_sector_groups
from .names import CROSS, MODEL_LABELS, POOLED, SHARES, Tables, group_name

SHARE_ROUNDING = 0.02


class ElasticitiesFile(Section):
    """Published elasticities among knowledge (K), labour (L) and physical capital (C)."""

    file: File = option(
        ..., "Columns sector, region, share_K, share_L, share_C, KL, KC and LC; blank means any."
    )
    sheet: str | None = option(None, "The sheet, in a workbook.")
    sector_groups: File | None = option(
        None, "Two columns: a sector of the model, and the table's sector whose values it takes."
    )


def read_elasticities(section: ElasticitiesFile, notes: Notes) -> Tables:
    """The table as `published_elasticities`, and `sector_groups` if the study has them."""
    table = read_table(
        section.file,
        text=MODEL_LABELS,
        numbers=CROSS,
        fractions=SHARES,
        optional=MODEL_LABELS,
        others="text",
        sheet=section.sheet,
    )
    _check_label_columns(table, section.file, notes)
    table = table.assign(**{name: _labels(table, name) for name in MODEL_LABELS})
    table = table[[*MODEL_LABELS, *SHARES, *CROSS]]
    refuse([*_number_problems(table, section.file), *_label_problems(table, section.file)])
    published = _scale_shares(table, section.file, notes).reset_index(drop=True)
    return {"published_elasticities": published} | read_sector_groups(
        section.sector_groups, table["sector"].unique()
    )


def _labels(table: pd.DataFrame, name: str) -> "pd.Series[str]":
    if name not in table:
        return pd.Series("", table.index)
    labels = one_spelling(table[name])
    return labels.mask(labels.map(fold) == POOLED, "")


def _check_label_columns(table: pd.DataFrame, path: Path, notes: Notes) -> None:
    """A label column under another name must not pass for an absent one."""
    absent = [name for name in MODEL_LABELS if name not in table]
    if len(table) > 1 and len(absent) == len(MODEL_LABELS):
        raise InputError(
            f"{path}: no column 'sector' or 'region' tells the rows apart. Add or rename one."
        )
    unused = [name for name in table.columns if name not in (*MODEL_LABELS, *SHARES, *CROSS)]
    if absent and unused and len(table) > 1:
        notes.warn(
            path.name,
            f"There is no column '{absent[0]}', so each row holds for every {absent[0]}. "
            f"These columns are not used: {listing(unused)}.",
        )


def _number_problems(table: pd.DataFrame, path: Path) -> Iterator[str]:
    for column in (*SHARES, *CROSS):
        if (blank := table[column].isna()).any():
            yield f"{path}, {lines(blank)}: '{column}' is blank. Fill it in, or remove the row."
    for column in SHARES:
        if (empty := table[column] <= 0).any():
            yield f"{path}, {lines(empty)}: '{column}' is not positive. Give each input a share."
    totals = table[list(SHARES)].sum(axis=1, skipna=False)
    if (wrong := (totals - 1).abs() > SHARE_ROUNDING).any():
        yield (
            f"{path}, {lines(wrong)}: the shares sum to {totals[wrong].iloc[0]:.4g}, not 1. "
            "Write them as fractions of the cost of the three inputs."
        )


def _label_problems(table: pd.DataFrame, path: Path) -> Iterator[str]:
    names = pd.Series(list(map(group_name, table[list(MODEL_LABELS)].to_numpy())), table.index)
    if (repeated := names.duplicated(keep=False)).any():
        yield (
            f"{path}, {lines(repeated)}: group '{names[repeated].iloc[0]}' is repeated. "
            "Give each row a sector and region of its own."
        )
    if not (names == POOLED).any():
        yield (
            f"{path}: there is no pooled row. Add one with a blank sector and region, for "
            "whatever the other rows do not cover."
        )


def _scale_shares(table: pd.DataFrame, path: Path, notes: Notes) -> pd.DataFrame:
    totals = table[list(SHARES)].sum(axis=1)
    gaps = (totals - 1).abs()
    if (rounded := gaps > 1e-9).any():
        message = (
            f"Shares that missed one by up to {gaps.max():.2g} were scaled ({lines(rounded)})."
        )
        notes.adjusted(path.name, message)
    return table.assign(**{column: table[column] / totals for column in SHARES})
