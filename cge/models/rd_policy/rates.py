"""The base year's taxes on income: the study's rates, else the SAM's, else the defaults."""

import numpy as np

from ....data.arrays import Array, Labels, divide
from ....data.labels import named
from ....data.notes import Notes
from ....data.options import ByLabel, by_label
from ....errors import InputError
from .institutions import Institutions
from .options import Options
from .parameters import Goods, IncomeTaxes, ProductTaxes, Society
from .steady import service_outlay

_CORPORATE_TAX = 0.2
_INCOME_TAX = 0.3


def income_taxes(
    goods: Goods,
    products: ProductTaxes,
    society: Society,
    known: Institutions,
    options: Options,
    notes: Notes,
) -> IncomeTaxes:
    def rates(
        key: str, labels: Labels, what: str, found: Array | None, default: float = 0.0
    ) -> Array:
        given: ByLabel = {} if getattr(options, key) is None else getattr(options, key)
        place = f"[options] {key}"
        if found is None and default and (by_label(given, labels, place, -1, what) < 0).any():
            notes.assumed(key, f"The data give no rate for `{key}`, so it is {default:.0%}.")
        chosen = by_label(given, labels, place, default if found is None else found, what)
        if (excessive := np.abs(chosen) >= 1).any():
            raise InputError(
                f"{place}: the SAM implies a rate of 100% or more for {named(labels, excessive)}. "
                "Set the rate in this option."
            )
        return chosen

    profits = _corporate_rate(goods, products, known, options)
    personal = np.zeros(1) if known.income_tax is None else known.income_tax
    return IncomeTaxes(
        corporate_tax=rates("corporate_tax", goods.sectors, "sector", profits, _CORPORATE_TAX),
        payroll_tax=rates("payroll_tax", goods.sectors, "sector", None),
        social_contribution=rates(
            "social_contribution", society.skills, "skill", known.social_contribution
        ),
        income_tax=rates(
            "income_tax", society.households, "household", known.income_tax, _INCOME_TAX
        ),
        dividend_tax=personal * np.ones(len(society.households)),
    )


def _corporate_rate(
    goods: Goods, products: ProductTaxes, known: Institutions, options: Options
) -> Array | None:
    """The one rate that raises the SAM's revenue from the table's profits less deductions."""
    if not known.corporate_tax_paid:
        return None
    outlay = [
        goods.investment @ (1 + products.investment_tax),
        *service_outlay(goods, products).sum(0),
    ]
    taxable = (goods.net_value - goods.labour_cost).sum() - np.dot(outlay, options.deductions)
    return divide(known.corporate_tax_paid, max(taxable, 0), 1.0)
