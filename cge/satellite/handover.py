"""From the satellite's tables to the records that models take."""

import json
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...data.arrays import Array
from ...data.education import HORIZON
from ..links import Linkage, Workforce


def workforce(projected: Mapping[str, pd.DataFrame]) -> Workforce:
    """The baseline of one scenario's tables, by the model's regions."""
    table, settings = projected["handover"], projected["settings"]
    given = dict(zip(settings["key"], map(json.loads, settings["value"]), strict=True))
    return Workforce(
        regions=tuple(table["region"].unique()),
        heads_low=_paths(table, "heads_low"),
        heads_high=_paths(table, "heads_high"),
        rd_share=_paths(table, "baseline_rd_share"),
        low_wage_share=_paths(table, "low_wage_share"),
        wage_bill=_paths(table, "wage_bill"),
        mode=given["mode"],
        label=given["label"],
        high=tuple(given["high"]),
    )


def linkage(projected: Mapping[str, pd.DataFrame]) -> Linkage:
    """One scenario's ratios to its baseline. The cost is a mean over years, NaN without data."""
    table = projected["handover"]
    return Linkage(
        supply_low=_paths(table, "supply_low"),
        supply_high=_paths(table, "supply_high"),
        efficiency_low=_paths(table, "efficiency_low"),
        efficiency_high=_paths(table, "efficiency_high"),
        rd_share=_paths(table, "rd_share_ratio"),
        schooling_cost=_paths(table, "schooling_cost")[1:].mean(0),
    )


def _paths(table: pd.DataFrame, column: str) -> Array:
    """Years by regions, from rows that run through the years of one region after another."""
    return np.array(table[column], float).reshape(-1, HORIZON + 1).T.copy()
