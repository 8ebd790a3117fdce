"""One country's accounts as long tables, and back without loss."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..arrays import Array
from ..country import FINAL_USES, InputOutput, Sam, Uses
from .idle import Idle

_BY_SECTOR = ("wages", "surplus", "production_taxes", "input_taxes", "tariffs", "depreciation")


def country_tables(economy: Sam | InputOutput) -> dict[str, pd.DataFrame]:
    stored = _sam_tables(economy) if isinstance(economy, Sam) else _io_tables(economy)
    return stored | Idle.of(economy).tables()


def country_from_tables(tables: Mapping[str, pd.DataFrame]) -> Sam | InputOutput:
    """The inverse of `country_tables`, given also the summary's `accounts`."""
    return _sam_from(tables) if "sam" in tables else _io_from(tables)


def _sam_tables(sam: Sam) -> dict[str, pd.DataFrame]:
    imports = np.zeros_like(sam.flows)
    if sam.imports is not None:
        imports[sam.positions("commodity")] = sam.imports
    rows, columns = np.nonzero((sam.flows != 0) | (imports != 0))
    accounts, kinds = np.array(sam.accounts, object), np.array(sam.kinds, object)
    cells = pd.DataFrame(
        {
            "payer": accounts[columns],
            "payer_kind": kinds[columns],
            "receiver": accounts[rows],
            "receiver_kind": kinds[rows],
            "value": sam.flows[rows, columns],
        }
    )
    return {"sam": cells if sam.imports is None else cells.assign(imported=imports[rows, columns])}


def _sam_from(tables: Mapping[str, pd.DataFrame]) -> Sam:
    accounts, cells = tables["accounts"], tables["sam"]
    index = pd.MultiIndex.from_frame(accounts[["account", "kind"]])
    rows, columns = (
        index.get_indexer(pd.MultiIndex.from_frame(cells[[side, f"{side}_kind"]]))
        for side in ("receiver", "payer")
    )

    def matrix(column: str) -> Array:
        values = np.zeros((len(index), len(index)))
        values[rows, columns] = cells[column]
        return values

    commodities = (accounts["kind"] == "commodity").to_numpy()
    imports = matrix("imported")[commodities] if "imported" in cells else None
    idle = Idle.from_tables(tables).accounts
    return Sam(tuple(accounts["account"]), tuple(accounts["kind"]), matrix("value"), imports, idle)


def _io_tables(table: InputOutput) -> dict[str, pd.DataFrame]:
    count = len(table.sectors)
    uses = {
        "good": np.repeat(table.sectors, count + len(FINAL_USES)),
        "use": (["intermediate"] * count + list(FINAL_USES)) * count,
        "sector": (list(table.sectors) + [""] * len(FINAL_USES)) * count,
        "domestic": table.domestic.matrix.ravel(),
        "imported": table.imported.matrix.ravel(),
    }
    known = {name: getattr(table, name) for name in _BY_SECTOR if getattr(table, name) is not None}
    return {
        "io_uses": pd.DataFrame(uses),
        "io_sectors": pd.DataFrame({"sector": table.sectors, **known}),
        "io_final_taxes": pd.DataFrame({"use": FINAL_USES, "taxes": table.final_taxes}),
    }


def _io_from(tables: Mapping[str, pd.DataFrame]) -> InputOutput:
    sectors = tables["io_sectors"]

    def uses(origin: str) -> Uses:
        return Uses.from_matrix(tables["io_uses"][origin].to_numpy(float).reshape(len(sectors), -1))

    return InputOutput(
        sectors=tuple(sectors["sector"]),
        domestic=uses("domestic"),
        imported=uses("imported"),
        final_taxes=tables["io_final_taxes"]["taxes"].to_numpy(float, copy=True),
        **{
            name: sectors[name].to_numpy(float, copy=True) for name in _BY_SECTOR if name in sectors
        },
    )
