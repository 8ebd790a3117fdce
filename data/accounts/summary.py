"""What was understood of one country's accounts: kinds, totals, and GDP from both sides."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ..arrays import Array
from ..country import FACTORS, FINAL_BUYERS, FINAL_USES, PRODUCT_TAXES, InputOutput, Kinds, Sam


def summarise(economy: Sam | InputOutput) -> dict[str, pd.DataFrame]:
    """The tables `accounts` (account, kind, receipts, payments, gap) and `gdp` (side, item, value).

    Each side of `gdp`, `expenditure` and `income`, ends with the item `total`.
    """
    if isinstance(economy, Sam):
        flows = economy.flows
        accounts = _accounts(economy.accounts, economy.kinds, flows.sum(axis=1), flows.sum(axis=0))
        return {"accounts": accounts, "gdp": _gdp(_sam_spending(economy), _sam_income(economy))}
    kinds = ["sector"] * len(economy.sectors)
    accounts = _accounts(economy.sectors, kinds, economy.output, economy.costs)
    return {"accounts": accounts, "gdp": _gdp(_table_spending(economy), _table_income(economy))}


def _accounts(
    labels: Sequence[str], kinds: Sequence[str], receipts: Array, payments: Array
) -> pd.DataFrame:
    totals = {"receipts": receipts, "payments": payments, "gap": receipts - payments}
    return pd.DataFrame({"account": labels, "kind": kinds, **totals})


def _gdp(expenditure: Mapping[str, float], income: Mapping[str, float]) -> pd.DataFrame:
    rows = [
        (side, item, float(value))
        for side, items in (("expenditure", expenditure), ("income", income))
        for item, value in {**items, "total": sum(items.values())}.items()
    ]
    return pd.DataFrame(rows, columns=["side", "item", "value"])


def _total(sam: Sam, by: Kinds, to: Kinds) -> float:
    return float(sam.paid(by, to).sum())


def _sam_spending(sam: Sam) -> dict[str, float]:
    spending = {
        use: _total(sam, buyer, ("commodity", *PRODUCT_TAXES))
        for use, buyer in zip(FINAL_USES, FINAL_BUYERS, strict=True)
    }
    spending["households"] += _total(sam, "household", "activity")
    spending["government"] += _total(sam, "government", FACTORS)
    return {**spending, "imports": -_total(sam, "commodity", "world")}


def _sam_income(sam: Sam) -> dict[str, float]:
    on_production = _total(sam, "activity", ("activity_tax", "factor_tax", "government"))
    on_products = _total(sam, ("activity", "commodity", *FINAL_BUYERS), PRODUCT_TAXES)
    return {
        "wages": _total(sam, ("activity", "government"), "labour"),
        "surplus": _total(sam, ("activity", "government"), ("capital", "land")),
        "production_taxes": on_production - _total(sam, "government", "activity"),
        "product_taxes": on_products + _total(sam, "commodity", "government"),
    }


def _table_spending(table: InputOutput) -> dict[str, float]:
    final = dict(zip(FINAL_USES, table.spending[len(table.sectors) :], strict=True))
    return {**final, "imports": -table.imported.total.sum()}


def _table_income(table: InputOutput) -> dict[str, float]:
    return {
        "wages": table.wages.sum(),
        "surplus": table.surplus.sum(),
        "production_taxes": table.production_taxes.sum(),
        "product_taxes": table.input_taxes.sum() + table.final_taxes.sum() + table.tariffs.sum(),
    }
