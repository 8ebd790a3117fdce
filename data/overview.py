"""The two tables that say what was understood of any economy: `accounts` and `gdp`."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from .arrays import Array, Labels


def accounts_table(
    labels: Sequence[str], kinds: Sequence[str] | str, receipts: Array, payments: Array
) -> pd.DataFrame:
    totals = {"receipts": receipts, "payments": payments, "gap": receipts - payments}
    return pd.DataFrame({"account": labels, "kind": kinds, **totals})


def gdp_table(expenditure: Mapping[str, float], income: Mapping[str, float]) -> pd.DataFrame:
    """Each side's items, and then its `total`."""
    rows = [
        (side, item, float(value))
        for side, items in (("expenditure", expenditure), ("income", income))
        for item, value in {**items, "total": sum(items.values())}.items()
    ]
    return pd.DataFrame(rows, columns=["side", "item", "value"])


def regional_overview(
    regions: Labels, expenditure: Mapping[str, Array], income: Mapping[str, Array]
) -> dict[str, pd.DataFrame]:
    """A region's receipts and payments are both its GDP, and `gdp` is the world's."""
    sides = expenditure, income
    payments, receipts = (np.sum([*side.values()], axis=0) for side in sides)
    return {
        "accounts": accounts_table(regions, "region", receipts, payments),
        "gdp": gdp_table(*({item: side[item].sum() for item in side} for side in sides)),
    }
