"""What was understood of a database: each region's accounts, and world GDP from both sides."""

import pandas as pd

from ..arrays import Array
from ..overview import regional_overview
from .database import GOVERNMENT, HOUSEHOLDS, INVESTMENT, Gtap


def summarise_gtap(gtap: Gtap) -> dict[str, pd.DataFrame]:
    return regional_overview(gtap.regions, _spending(gtap), _income(gtap))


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
