"""What a SAM says of skills, households, owners and taxes. A table says none of it."""

from dataclasses import dataclass

import numpy as np

from ....data.accounts.basic_prices import margins_as_services, purchases
from ....data.accounts.supply import Supply
from ....data.arrays import Array, Labels, divide, shares
from ....data.country import AccountKind, InputOutput, Kinds, Sam

_PROPERTY: tuple[AccountKind, ...] = ("capital", "land")
_LEVIES: tuple[AccountKind, ...] = ("direct_tax", "factor_tax")


@dataclass(frozen=True)
class Institutions:
    """Rates and values from a SAM, with the goods of its input-output table. None is unknown."""

    sales_tax: Array
    export_tax: Array
    skills: Labels = ()
    households: Labels = ()
    wages: Array | None = None
    """Sectors by skills."""
    earnings: Array | None = None
    """Households by skills."""
    baskets: Array | None = None
    """Households by goods, at basic prices."""
    property_income: Array | None = None
    """Each household's, then the government's and foreigners'."""
    paid_abroad: Array | None = None
    """The share of each skill's wages."""
    social_contribution: Array | None = None
    income_tax: Array | None = None
    corporate_tax_paid: float = 0.0


def institutions(economy: Sam | InputOutput) -> Institutions:
    if isinstance(economy, InputOutput):
        return Institutions(*np.zeros((2, len(economy.sectors))))
    sam, makers = economy, shares(economy.paid("commodity", "activity"), axis=0)
    sales_tax, export_tax = _product_rates(sam, makers)
    earnings = np.maximum(sam.paid("labour", "household"), 0)
    abroad = np.maximum(_paid(sam, "labour", "world"), 0)
    return Institutions(
        sales_tax=sales_tax,
        export_tax=export_tax,
        skills=sam.labels("labour"),
        households=sam.labels("household"),
        wages=sam.paid("activity", "labour").T,
        earnings=earnings,
        baskets=_baskets(sam, makers),
        property_income=_property_income(sam),
        paid_abroad=divide(abroad, abroad + earnings.sum(0)),
        social_contribution=_direct_rates(sam, "labour"),
        income_tax=_direct_rates(sam, "household"),
        corporate_tax_paid=float(_corporate_taxes(sam, (*_PROPERTY, "enterprise")).sum()),
    )


def _paid(sam: Sam, by: Kinds, to: Kinds) -> Array:
    """By paying account."""
    paid: Array = sam.paid(by, to).sum(axis=0)
    return paid


def _product_rates(sam: Sam, makers: Array) -> tuple[Array, Array]:
    supply = Supply.of(sam)
    at_home = supply.output + supply.imports + supply.tariffs - supply.exports
    sales = divide(makers @ supply.sales_taxes, makers @ np.maximum(at_home, 0))
    return sales, divide(makers @ _paid(sam, "commodity", "export_tax"), makers @ supply.exports)


def _baskets(sam: Sam, makers: Array) -> Array:
    domestic, imported = margins_as_services(sam, purchases(sam))
    bought = makers @ (domestic + imported)[:, sam.positions("household")]
    return np.maximum(bought + sam.paid("household", "activity"), 0).T


def _direct_rates(sam: Sam, kind: AccountKind) -> Array | None:
    """Taxes and payments to the government, as a share of each account's income."""
    taxes = _paid(sam, kind, (*_LEVIES, "government"))
    return divide(taxes, sam.flows[sam.positions(kind)].sum(axis=1)) if taxes.any() else None


def _corporate_taxes(sam: Sam, payers: Kinds) -> Array:
    """Without an account for direct taxes, payments to the government stand for them."""
    return _paid(sam, payers, _LEVIES if "direct_tax" in sam.kinds else (*_LEVIES, "government"))


def _property_income(sam: Sam) -> Array:
    """Capital's and land's income by owner. What enterprises keep belongs to those they pay."""

    def to_owners(payers: Kinds) -> Array:
        public = _paid(sam, payers, "government") * ("direct_tax" in sam.kinds)
        paid = np.vstack([sam.paid(payers, "household"), public, _paid(sam, payers, "world")])
        return np.maximum(paid, 0)

    received = sam.paid(_PROPERTY, "enterprise").sum(axis=1) - _corporate_taxes(sam, "enterprise")
    indirect = shares(to_owners("enterprise"), axis=0) @ np.maximum(received, 0)
    income: Array = to_owners(_PROPERTY).sum(axis=1) + indirect
    return income
