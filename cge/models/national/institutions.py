"""Incomes, spending, and the balances of government, saving and the rest of the world."""

import numpy as np

from ....data.arrays import Array
from ...engine import Variables, stack, total
from .parameters import Parameters


def factor_income_from_abroad(v: Variables, p: Parameters) -> Array:
    return p.sam.factor_income_from_abroad * v.exchange_rate[..., None]


def public_payroll(v: Variables, p: Parameters) -> Array:
    return p.sam.public_payroll * v.numeraire[..., None]


def factor_income(v: Variables, p: Parameters) -> Array:
    earned = p.sam.endowments * v.factor_price * v.factor_supply
    return earned + v.factor_income_from_abroad + v.public_payroll


def factor_taxes(v: Variables, p: Parameters) -> Array:
    return p.factor_tax * v.factor_income


def factor_income_abroad(v: Variables, p: Parameters) -> Array:
    """A fixed sum in foreign currency, or everything if the factor has no owner at home."""
    fixed = p.sam.factor_income_abroad * v.exchange_rate[..., None]
    return np.where(p.distributed == 0, v.factor_income - v.factor_taxes, fixed)


def payout(v: Variables, p: Parameters) -> Array:
    """The rest goes to owners at home, in fixed shares."""
    return (v.factor_income - v.factor_taxes - v.factor_income_abroad) * p.per_distributed


def private_factor_income(v: Variables, p: Parameters) -> Array:
    return p.sam.private_factor_income * v.payout[..., None]


def public_factor_income(v: Variables, p: Parameters) -> Array:
    return p.sam.public_factor_income * v.payout


def retained_factor_income(v: Variables, p: Parameters) -> Array:
    return p.sam.retained_factor_income * v.payout


def benefits(v: Variables, p: Parameters) -> Array:
    """Government transfers are fixed in real terms."""
    return p.sam.benefits * v.numeraire[..., None]


def transfers_from_abroad(v: Variables, p: Parameters) -> Array:
    """Foreign transfers are fixed in foreign currency."""
    return np.concatenate([v.remittances, v.enterprise_receipts], -1) * v.exchange_rate[..., None]


def income_account(v: Variables, p: Parameters) -> Array:
    """Households and enterprises live on factor income and transfers."""
    earned = total(v.private_factor_income, -2) + total(v.private_transfers, -2)
    return (earned + v.benefits + v.transfers_from_abroad) / (p.sam.income * v.income) - 1


def direct_taxes(v: Variables, p: Parameters) -> Array:
    shifts = p.options.balancing_tax == "direct_tax"
    rate = v.direct_tax + v.tax_shift[..., None] * p.consumers if shifts else v.direct_tax
    return rate * p.sam.income * v.income


def private_saving(v: Variables, p: Parameters) -> Array:
    """A share of income after tax. Only households' rates may scale."""
    rate = p.saving_rate * (1 + v.saving_shift[..., None] * p.consumers)
    return rate * (p.sam.income * v.income - v.direct_taxes)


def disposable_income(v: Variables, p: Parameters) -> Array:
    """What remains is passed on or spent, in fixed shares."""
    return (p.sam.income * v.income - v.direct_taxes - v.private_saving) * p.per_disposable


def private_transfers(v: Variables, p: Parameters) -> Array:
    return p.sam.private_transfers * v.disposable_income[..., None]


def transfers_to_government(v: Variables, p: Parameters) -> Array:
    return p.sam.transfers_to_government * v.disposable_income


def transfers_abroad(v: Variables, p: Parameters) -> Array:
    return p.sam.transfers_abroad * v.disposable_income


def budget(v: Variables, p: Parameters) -> Array:
    """Each household's spending, before the tax on it."""
    return total(p.sam.basket) * v.disposable_income[..., : len(p.households)]


def basket_price(v: Variables, p: Parameters) -> Array:
    """Households buy commodities, and take their own produce at the activity's price."""
    return np.concatenate([v.consumer_price, v.activity_price], -1)


def spare_budget(v: Variables, p: Parameters) -> Array:
    return p.preferences.spare(v.budget, v.basket_price[..., None, :])


def purchases(v: Variables, p: Parameters) -> Array:
    return p.preferences.demand(v.spare_budget, v.basket_price[..., None, :])


def household_demand(v: Variables, p: Parameters) -> Array:
    return total(v.purchases, -2)


def basket(v: Variables, p: Parameters) -> Array:
    return v.purchases * v.basket_price[..., None, :]


def consumption_taxes(v: Variables, p: Parameters) -> Array:
    return p.consumption_tax * v.budget


def consumer_price_index(v: Variables, p: Parameters) -> Array:
    return v.basket_price @ p.basket_shares


def government_purchases(v: Variables, p: Parameters) -> Array:
    return v.government * v.consumer_price


def investment_purchases(v: Variables, p: Parameters) -> Array:
    return p.sam.investment_purchases * v.investment[..., None] * v.consumer_price


def stock_purchases(v: Variables, p: Parameters) -> Array:
    return p.sam.stock_purchases * v.consumer_price


def final_bills(v: Variables, p: Parameters) -> Array:
    """What government, investment and stocks spend on commodities."""
    return stack(*map(total, (v.government_purchases, v.investment_purchases, v.stock_purchases)))


def final_taxes(v: Variables, p: Parameters) -> Array:
    return p.final_tax * v.final_bills


def final_outlays(v: Variables, p: Parameters) -> Array:
    return (1 + p.final_tax) * v.final_bills


def visitor_taxes(v: Variables, p: Parameters) -> Array:
    return p.sam.visitor_taxes * v.exchange_rate


def aid(v: Variables, p: Parameters) -> Array:
    return p.sam.aid * v.exchange_rate


def tax_revenue(v: Variables, p: Parameters) -> Array:
    on_production = v.input_taxes + v.payroll_taxes + v.activity_taxes
    on_goods = v.tariff_revenue + v.sales_taxes + v.export_taxes
    on_buyers = total(v.consumption_taxes) + total(v.final_taxes) + v.visitor_taxes
    on_incomes = total(v.factor_taxes) + total(v.direct_taxes)
    return total(on_production) + total(on_goods) + on_buyers + on_incomes


def government_saving(v: Variables, p: Parameters) -> Array:
    other_income = total(v.public_factor_income) + total(v.transfers_to_government) + v.aid
    spending = v.final_outlays[..., 0] + total(v.public_payroll) + total(v.benefits)
    return v.tax_revenue + other_income - spending


def government_balance(v: Variables, p: Parameters) -> Array:
    """With a balancing tax, real government saving stays as it was."""
    return v.government_saving - p.sam.government_saving * v.numeraire


def capital_inflow(v: Variables, p: Parameters) -> Array:
    return (v.foreign_saving + v.extra_foreign_saving) * v.exchange_rate


def saving_and_investment(v: Variables, p: Parameters) -> Array:
    private = total(v.private_saving) + total(v.retained_factor_income)
    outlay = total(v.final_outlays[..., 1:])
    return (private + v.government_saving + v.capital_inflow - outlay) / v.numeraire


def balance_of_payments(v: Variables, p: Parameters) -> Array:
    """In foreign currency: at home, any deficit would vanish with the exchange rate."""
    trade = total(v.export_earnings + v.re_export_earnings - v.import_bill) + v.visitor_taxes
    income = total(v.factor_income_from_abroad - v.factor_income_abroad)
    transfers = total(v.transfers_from_abroad - v.transfers_abroad) + v.aid
    return (trade + income + transfers + v.capital_inflow) / v.exchange_rate


def exchange_rate_peg(v: Variables, p: Parameters) -> Array:
    return v.exchange_rate / v.numeraire - 1


def real_investment(v: Variables, p: Parameters) -> Array:
    return v.investment
