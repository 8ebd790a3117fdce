"""A world table as plain long-form tables and back, and a summary of its accounts."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..overview import regional_overview
from .table import AXES, World

_TABLES = {
    "world_intermediates": AXES["intermediates"],
    "world_sectors": AXES["home"],
    "world_trade": AXES["trade"],
    "world_factors": AXES["factor_costs"],
    "world_recipes": AXES["recipes"],
    "world_regions": AXES["rd_intensity"],
}
_SETS = (
    "regions",
    "sectors",
    "industries",
    "industry_sectors",
    "factors",
    "labour",
    "high_skilled",
)
_SET_OF = {
    **dict.fromkeys(("region", "source", "destination"), "regions"),
    **dict.fromkeys(("buyer", "sector"), "sectors"),
    "industry": "industries",
    "factor": "factors",
}


def world_tables(world: World) -> dict[str, pd.DataFrame]:
    """`world_sets`, and a table for each set of axes, with a row for every cell in order."""
    sets = [(name, label) for name in _SETS for label in getattr(world, name)]
    sets.append(("regional_skills", str(world.regional_skills)))
    tables = {"world_sets": pd.DataFrame(sets, columns=["set", "label"])}
    for table, axes in _TABLES.items():
        cells = pd.MultiIndex.from_product([getattr(world, _SET_OF[x]) for x in axes], names=axes)
        values = {name: getattr(world, name).ravel() for name in AXES if AXES[name] == axes}
        tables[table] = cells.to_frame(index=False).assign(**values)
    return tables


def world_from_tables(tables: Mapping[str, pd.DataFrame]) -> World:
    sets = tables["world_sets"].groupby("set")["label"]
    parts: dict[str, Any] = {str(name): tuple(labels) for name, labels in sets}
    parts["regional_skills"] = parts["regional_skills"] == ("True",)
    for table, axes in _TABLES.items():
        shape = [len(parts[_SET_OF[axis]]) for axis in axes]
        for name, column in tables[table].drop(columns=list(axes)).items():
            parts[str(name)] = column.to_numpy(float, copy=True).reshape(shape)
    return World(**parts)


def summarise_world(world: World) -> dict[str, pd.DataFrame]:
    """The tables `accounts`, with each region's GDP from both sides, and the world's `gdp`."""
    spending = {
        "consumption": world.consumption.sum(1),
        "investment": world.investment.sum(1),
        "exports": world.trade.sum((1, 2)),
        "imports": -world.trade.sum((0, 2)),
    }
    wages = world.factor_costs.sum(1) @ [name in world.labour for name in world.factors]
    income = {
        "wages": wages,
        "other value added": world.factor_costs.sum((1, 2)) - wages,
        "tariffs": world.tariffs.sum((0, 2)),
    }
    return regional_overview(world.regions, spending, income)
