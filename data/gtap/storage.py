"""A database as plain long-form tables, and back."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Labels
from .database import AXES, FINAL_BUYERS, Gtap, labels_field

_TABLES: dict[str, Labels] = {
    "gtap_purchases": AXES["domestic"],
    "gtap_factors": AXES["factor_cost"],
    "gtap_trade": AXES["exports"],
    "gtap_freight": AXES["freight"],
    "gtap_margin_sales": AXES["margin_sales"],
    "gtap_regions": AXES["saving"],
    "gtap_elasticities": AXES["armington_elasticity"],
    "gtap_mobility": AXES["transformation_elasticity"],
    "gtap_margins": AXES["margin_elasticity"],
}
_SETS = ("regions", "sectors", "activities", "factors", "margins", "mobile_factors")


def gtap_tables(gtap: Gtap) -> dict[str, pd.DataFrame]:
    """`gtap_sets`, and a table for each set of axes, with a row for every cell in order."""
    rows = [(name, label) for name in _SETS for label in getattr(gtap, name)]
    rows += [("layout", gtap.layout), ("equal_returns", str(gtap.equal_returns))]
    tables = {name: _long_form(gtap, axes) for name, axes in _TABLES.items()}
    return {"gtap_sets": pd.DataFrame(rows, columns=["set", "label"]), **tables}


def gtap_from_tables(tables: Mapping[str, pd.DataFrame]) -> Gtap:
    listed = tables["gtap_sets"]

    def members(name: str) -> Labels:
        return tuple(listed.loc[listed["set"] == name, "label"])

    parts: dict[str, Any] = {name: members(name) for name in _SETS}
    sets = parts | {"buyers": (*parts["sectors"], *FINAL_BUYERS)}
    for table, axes in _TABLES.items():
        shape = [len(sets[labels_field(axis)]) for axis in axes]
        parts |= {x: tables[table][x].to_numpy(float, copy=True).reshape(shape) for x in _on(axes)}
    parts |= {"layout": members("layout")[0], "equal_returns": "True" in members("equal_returns")}
    return Gtap(**parts)


def _long_form(gtap: Gtap, axes: Labels) -> pd.DataFrame:
    cells = np.indices([len(gtap.labels(axis)) for axis in axes], np.int16)
    keys = {
        axis: pd.Series(gtap.labels(axis), dtype=str).array.take(positions.ravel())
        for axis, positions in zip(axes, cells, strict=True)
    }
    return pd.DataFrame(keys | {name: getattr(gtap, name).ravel() for name in _on(axes)})


def _on(axes: Labels) -> list[str]:
    return [name for name, own in AXES.items() if own == axes]
