"""What was understood of a database: each region's accounts, and world GDP from both sides."""

import pandas as pd

from ..arrays import Array
from .database import GOVERNMENT, HOUSEHOLDS, INVESTMENT, Gtap


def summarise_gtap(gtap: Gtap) -> dict[str, pd.DataFrame]:
    """The tables `accounts` and `gdp`. A region's receipts and payments are both its GDP."""
    sides = {"expenditure": pd.DataFrame(_spending(gtap)), "income": pd.DataFrame(_income(gtap))}
    payments, receipts = (side.sum(axis=1) for side in sides.values())
    totals = {"receipts": receipts, "payments": payments, "gap": receipts - payments}
    world = pd.concat({name: x.assign(total=x.sum(axis=1)).sum() for name, x in sides.items()})
    return {
        "accounts": pd.DataFrame({"account": gtap.regions, "kind": "region", **totals}),
        "gdp": world.rename_axis(["side", "item"]).reset_index(name="value"),
    }


def _spending(gtap: Gtap) -> dict[str, Array]:
    return {
        "households": gtap.spending(HOUSEHOLDS),
        "government": gtap.spending(GOVERNMENT),
        "investment": gtap.spending(INVESTMENT),
        "exports": gtap.fob.sum((1, 2)) + gtap.margin_sales.sum(1),
        "imports": -gtap.cif.sum((0, 2)),
    }


def _income(gtap: Gtap) -> dict[str, Array]:
    on_use = (gtap.factor_cost - gtap.factor_pay).sum((1, 2))
    return {
        "factor pay": gtap.factor_pay.sum((1, 2)),
        "production taxes": (gtap.sales - gtap.costs).sum(1) + on_use,
        "sales taxes": (gtap.purchases - gtap.domestic - gtap.imported).sum((1, 2)),
        "export taxes": (gtap.fob - gtap.exports).sum((1, 2)),
        "tariffs": (gtap.duty_paid - gtap.cif).sum((0, 2)),
    }
