"""What a model takes: shares and cross elasticities, under the model's sectors and regions."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from ..data.firms.names import CROSS, MODEL_LABELS, POOLED, SHARES, SYMBOLS, Tables, group_name
from ..data.notes import Notes
from .elasticities import ROUNDING, Measure, from_cross, implied_by, pair_name, symmetric_pairs

COLUMNS = (*MODEL_LABELS, "group", "used", *SHARES, *CROSS)


def technology_table(
    rows: Iterable[Iterable[str | float]], sector_groups: pd.DataFrame | None
) -> pd.DataFrame:
    """Rows of `COLUMNS`. With a map, each of the firms' sectors stands for the model's."""
    table = pd.DataFrame([tuple(row) for row in rows], columns=list(COLUMNS))
    if sector_groups is None:
        return table
    general = table[table["sector"] == ""]
    mapped = [
        (general if group == POOLED else table[table["sector"] == group]).assign(sector=sector)
        for sector, group in zip(sector_groups["sector"], sector_groups["group"], strict=True)
    ]
    return pd.concat([general, *mapped], ignore_index=True)


def from_published(
    published: pd.DataFrame, sector_groups: pd.DataFrame | None, notes: Notes
) -> Tables:
    """Published values as they stand, with the other elasticities that they imply."""
    groups = [group_name(labels) for labels in published[list(MODEL_LABELS)].to_numpy()]
    table = published.assign(group=groups, used=groups)[list(COLUMNS)]
    elasticities = pd.DataFrame(
        list(_published_elasticities(table, notes)), columns=["group", "kind", "pair", "estimate"]
    )
    notes.assumed("elasticities", "Published elasticities are taken as Allen elasticities.")
    return {
        "elasticities": elasticities.assign(std_error=np.nan),
        "technology": technology_table(table.itertuples(index=False), sector_groups),
    }


def _published_elasticities(
    table: pd.DataFrame, notes: Notes
) -> Iterator[tuple[str, str, str, float]]:
    all_shares, all_cross = table[list(SHARES)].to_numpy(), table[list(CROSS)].to_numpy()
    for group, shares, cross in zip(table["group"], all_shares, all_cross, strict=True):
        allen = from_cross(cross, shares)
        if np.linalg.eigvalsh(allen * np.outer(shares, shares))[-1] > ROUNDING:
            notes.warn(
                group,
                f"The published elasticities of '{group}' fit no concave cost function at their "
                "own shares. Check them against their source.",
            )
        exact = Measure("allen", symmetric_pairs(3), allen, np.zeros((0, 3, 3)))
        for measure in implied_by(exact, shares):
            for i, j in measure.pairs:
                yield group, measure.kind, pair_name(SYMBOLS, i, j), measure.values[i, j]
