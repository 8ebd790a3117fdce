"""A SAM's cells, sorted into the flows that the model explains.

Each flow is also a variable of the same name, which is how the model is checked against its data.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from ....data.accounts.cells import misplaced_cells
from ....data.accounts.supply import NOISE, Supply, re_exports
from ....data.arrays import Array, divide
from ....data.country import FACTORS, PRODUCT_TAXES, TAXES, Kinds, Sam
from ....errors import refuse
from ...engine import total

PRIVATE: Kinds = ("household", "enterprise")


@dataclass(frozen=True)
class Flows:
    """Values, with the payer on the first axis. Households precede enterprises.

    The `basket` of households lists the commodities, then the activities' own goods.
    """

    # Activities
    sales: Array
    input_costs: Array
    factor_costs: Array
    input_taxes: Array
    payroll_taxes: Array
    activity_taxes: Array
    # Commodities
    import_bill: Array
    tariff_revenue: Array
    margin_costs: Array
    sales_taxes: Array
    export_earnings: Array
    export_margin_costs: Array
    export_taxes: Array
    re_export_earnings: Array
    margin_purchases: Array
    # Factors
    factor_income_from_abroad: Array
    public_payroll: Array
    factor_taxes: Array
    factor_income_abroad: Array
    private_factor_income: Array
    public_factor_income: Array
    retained_factor_income: Array
    # Households and enterprises
    benefits: Array
    transfers_from_abroad: Array
    direct_taxes: Array
    private_saving: Array
    private_transfers: Array
    transfers_to_government: Array
    transfers_abroad: Array
    basket: Array
    consumption_taxes: Array
    # Government, investment and the world
    government_purchases: Array
    investment_purchases: Array
    stock_purchases: Array
    final_taxes: Array
    visitor_taxes: Array
    aid: Array
    government_saving: Array
    capital_inflow: Array

    def divided(self, unit: float) -> Self:
        return replace(self, **{f.name: getattr(self, f.name) / unit for f in fields(self)})

    @cached_property
    def marketed(self) -> Array:
        return total(self.sales)

    @cached_property
    def output(self) -> Array:
        return self.marketed + total(self.basket[:, self.sales.shape[1] :], 0)

    @cached_property
    def value_added(self) -> Array:
        return total(self.factor_costs)

    @cached_property
    def endowments(self) -> Array:
        return total(self.factor_costs, 0)

    @cached_property
    def supply(self) -> Array:
        """Each commodity's output."""
        return total(self.sales, 0)

    @cached_property
    def exports(self) -> Array:
        """Exports of home output, at producers' prices."""
        return self.export_earnings - self.export_taxes - total(self.export_margin_costs)

    @cached_property
    def home_sales(self) -> Array:
        return _denoised(self.supply - self.exports, self.supply)

    @cached_property
    def delivered(self) -> Array:
        """Home sales and imports with tariffs and margins, before the sales tax."""
        return self.home_sales + self.import_bill + self.tariff_revenue + total(self.margin_costs)

    @cached_property
    def spending(self) -> Array:
        return total(self.basket) + self.consumption_taxes

    @cached_property
    def income(self) -> Array:
        transfers = total(self.private_transfers, 0) + self.benefits + self.transfers_from_abroad
        return total(self.private_factor_income, 0) + transfers

    @cached_property
    def factor_income(self) -> Array:
        return self.endowments + self.factor_income_from_abroad + self.public_payroll

    @cached_property
    def gdp(self) -> float:
        taxes = (
            *(self.input_taxes, self.payroll_taxes, self.activity_taxes, self.tariff_revenue),
            *(self.sales_taxes, self.export_taxes, self.consumption_taxes, self.final_taxes),
        )
        parts = (self.value_added, self.public_payroll, self.visitor_taxes, *taxes)
        return float(sum(np.sum(part) for part in parts))


def private_accounts(sam: Sam) -> tuple[str, ...]:
    return sam.labels("household") + sam.labels("enterprise")


def read_flows(sam: Sam) -> Flows:
    refuse(misplaced_cells(sam, "[economy] file"))
    return Flows(**_production(sam), **_commodities(sam), **_incomes(sam), **_balances(sam))


def _paid(sam: Sam, payers: Kinds, receivers: Kinds) -> Array:
    """Payers by receivers, with households before enterprises."""
    if payers == PRIVATE:
        return np.vstack([_paid(sam, kind, receivers) for kind in ("household", "enterprise")])
    if receivers == PRIVATE:
        return np.hstack([_paid(sam, payers, kind) for kind in ("household", "enterprise")])
    return sam.paid(payers, receivers).T


def _by_payer(sam: Sam, payers: Kinds, receivers: Kinds) -> Array:
    return total(_paid(sam, payers, receivers))


def _by_receiver(sam: Sam, payers: Kinds, receivers: Kinds) -> Array:
    return total(_paid(sam, payers, receivers), 0)


def _sum(sam: Sam, payers: Kinds, receivers: Kinds) -> Array:
    return total(_by_payer(sam, payers, receivers))


def _denoised(values: Array, size: Array) -> Array:
    return np.where(np.abs(values) > NOISE * np.abs(size), values, 0.0)


def _production(sam: Sam) -> dict[str, Array]:
    subsidies = _by_receiver(sam, "government", "activity")
    return {
        "sales": sam.paid("commodity", "activity"),
        "input_costs": _paid(sam, "activity", "commodity"),
        "factor_costs": _paid(sam, "activity", FACTORS),
        "input_taxes": _by_payer(sam, "activity", "sales_tax"),
        "payroll_taxes": _by_payer(sam, "activity", "factor_tax"),
        "activity_taxes": _by_payer(sam, "activity", ("activity_tax", "government")) - subsidies,
    }


def _commodities(sam: Sam) -> dict[str, Array]:
    """Where exports exceed output, they bear their share of margins and sales taxes.

    A tariff without imports, or an export tax without exports of home output, is a sales tax.
    """
    supply, resold = Supply.of(sam), re_exports(sam)
    margins = _paid(sam, "commodity", "margin")
    export_taxes = _by_payer(sam, "commodity", "export_tax")
    own = _denoised(supply.exports - resold, supply.total)
    marked_up = own - supply.output > NOISE * supply.total
    basic = np.where(marked_up, own / supply.markup, own)
    export_margins = margins * (marked_up * divide(basic, supply.output + supply.imports))[:, None]
    shifted = own - basic - total(export_margins)
    stray_export_taxes = np.where(own == 0, export_taxes, 0.0)
    stray_tariffs = np.where(supply.imports == 0, supply.tariffs, 0.0)
    sales_taxes = supply.sales_taxes - shifted + stray_export_taxes + stray_tariffs
    return {
        "import_bill": supply.imports,
        "tariff_revenue": supply.tariffs - stray_tariffs,
        "margin_costs": _denoised(margins - export_margins, margins),
        "sales_taxes": _denoised(sales_taxes, supply.total),
        "export_earnings": own + (export_taxes - stray_export_taxes),
        "export_margin_costs": export_margins,
        "export_taxes": export_taxes - stray_export_taxes + shifted,
        "re_export_earnings": resold + stray_export_taxes,
        "margin_purchases": _paid(sam, "margin", "commodity"),
    }


def _incomes(sam: Sam) -> dict[str, Array]:
    """Where no account collects direct taxes, payments to the government are those taxes."""
    consumption_taxes = _by_payer(sam, "household", PRODUCT_TAXES)
    direct_taxes = _by_payer(sam, PRIVATE, TAXES)
    direct_taxes[: len(consumption_taxes)] -= consumption_taxes
    to_government = _by_payer(sam, PRIVATE, "government")
    as_tax = to_government * ("direct_tax" not in sam.kinds)
    return {
        "factor_income_from_abroad": _by_receiver(sam, "world", FACTORS),
        "public_payroll": _by_receiver(sam, "government", FACTORS),
        "factor_taxes": _by_payer(sam, FACTORS, TAXES),
        "factor_income_abroad": _by_payer(sam, FACTORS, "world"),
        "private_factor_income": _paid(sam, FACTORS, PRIVATE),
        "public_factor_income": _by_payer(sam, FACTORS, "government"),
        "retained_factor_income": _by_payer(sam, FACTORS, "investment"),
        "benefits": _by_receiver(sam, "government", PRIVATE),
        "transfers_from_abroad": _by_receiver(sam, "world", PRIVATE),
        "direct_taxes": direct_taxes + as_tax,
        "private_saving": _by_payer(sam, PRIVATE, "investment"),
        "private_transfers": _paid(sam, PRIVATE, PRIVATE),
        "transfers_to_government": to_government - as_tax,
        "transfers_abroad": _by_payer(sam, PRIVATE, "world"),
        "basket": np.hstack([_paid(sam, "household", kind) for kind in ("commodity", "activity")]),
        "consumption_taxes": consumption_taxes,
    }


def _balances(sam: Sam) -> dict[str, Array]:
    state: Kinds = ("government", *TAXES)
    visitor_taxes = _sum(sam, "world", PRODUCT_TAXES)
    buyers: tuple[Kinds, ...] = ("government", "investment", "stocks")

    def net(payers: Kinds, receivers: Kinds) -> Array:
        return _sum(sam, payers, receivers) - _sum(sam, receivers, payers)

    return {
        "government_purchases": _by_receiver(sam, "government", "commodity"),
        "investment_purchases": _by_receiver(sam, "investment", "commodity"),
        "stock_purchases": _by_receiver(sam, "stocks", "commodity"),
        "final_taxes": np.array([_sum(sam, buyer, "sales_tax") for buyer in buyers]),
        "visitor_taxes": visitor_taxes,
        "aid": net("world", state) - visitor_taxes,
        "government_saving": net("government", "investment"),
        "capital_inflow": net("world", "investment"),
    }
