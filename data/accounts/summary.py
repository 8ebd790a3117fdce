"""What was understood of one country's accounts: kinds, totals, and GDP from both sides."""

import pandas as pd

from ..country import FACTORS, FINAL_BUYERS, FINAL_USES, PRODUCT_TAXES, InputOutput, Kinds, Sam
from ..overview import accounts_table, gdp_table


def summarise(economy: Sam | InputOutput) -> dict[str, pd.DataFrame]:
    """The tables `accounts` (account, kind, receipts, payments, gap) and `gdp` (side, item, value).

    Each side of `gdp`, `expenditure` and `income`, ends with the item `total`.
    """
    if isinstance(economy, Sam):
        receipts, payments = economy.flows.sum(axis=1), economy.flows.sum(axis=0)
        accounts = accounts_table(economy.accounts, economy.kinds, receipts, payments)
        gdp = gdp_table(_sam_spending(economy), _sam_income(economy))
    else:
        accounts = accounts_table(economy.sectors, "sector", economy.output, economy.costs)
        gdp = gdp_table(_table_spending(economy), _table_income(economy))
    return {"accounts": accounts, "gdp": gdp}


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
