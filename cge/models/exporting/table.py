"""From an input-output table of any year to accounts on a balanced path, noting every change."""

from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide, shares
from ....data.country import InputOutput, Uses
from ....data.labels import named, select
from ....data.notes import Notes
from ....data.options import by_label
from ....errors import InputError, refuse
from ...blocks.reporting import note_changes
from .options import Options
from .parameters import Accounts

_PLACE = "[economy] file"
_MOST_DISPLACED = 0.1
"""The largest share of investment that may be moved to other goods than the table's."""


def basic_accounts(table: InputOutput, options: Options, notes: Notes) -> Accounts:
    """One household and one investor at basic prices, and a single tax on each sector's output."""
    refuse(_problems(table))
    tariff = _tariffs(table, options, notes)
    home = _final_uses(table.domestic, table.sectors, "home", notes)
    imported = (1 + tariff) * _final_uses(table.imported, table.sectors, "imported", notes)
    wages, land_rent, capital = _factor_incomes(table, options, notes)
    imported_share = _imported_capital(
        table.sectors, imported[1].sum(), home[1].sum(), options, notes
    )
    accounts = Accounts(
        sectors=table.sectors,
        home_inputs=_inputs(table.domestic, table.sectors, "home", notes),
        imported_inputs=(1 + tariff[:, None])
        * _inputs(table.imported, table.sectors, "imported", notes),
        home_consumption=home[0],
        imported_consumption=imported[0],
        home_investment=home[1],
        imported_investment=imported[1],
        installation=np.zeros_like(tariff),
        exports=table.domestic.exports,
        tariff=tariff,
        wages=wages,
        land_rent=land_rent,
        capital_income=capital[:, None] * np.column_stack([1 - imported_share, imported_share]),
    )
    refuse(_missing_parts(accounts))
    _note_taxes(table, accounts, notes)
    return accounts


def _problems(table: InputOutput) -> Iterator[str]:
    faults: dict[str, Mask] = {
        "no output": table.output <= 0,
        "negative exports": table.domestic.exports < 0,
        "negative wages": table.wages < 0,
    }
    for fault, found in faults.items():
        if found.any():
            yield (
                f"{_PLACE}: {named(table.sectors, found)} has {fault}. "
                "Merge it with another sector in [economy] sectors."
            )


def _missing_parts(accounts: Accounts) -> Iterator[str]:
    needs = {
        "wages": accounts.wages,
        "exports": accounts.exports,
        "consumption": accounts.consumption,
        "investment in home goods": accounts.home_investment,
        "investment in imported goods": accounts.imported_investment,
    }
    for part, values in needs.items():
        if not values.any():
            yield f"{_PLACE}: the table has no {part}, which this model needs. Use `national`."
    if accounts.investment.all() and not accounts.capital_income.any(axis=0).all():
        yield (
            "[options] imported_capital: the model needs both domestic and imported capital. Give "
            "a share between 0 and 1 to a sector that has surplus left after land and labour."
        )
    if not accounts.costs.all():
        yield (
            f"{_PLACE}: {named(accounts.sectors, accounts.costs == 0)} has no costs. "
            "Merge it with another sector in [economy] sectors."
        )


def _tariffs(table: InputOutput, options: Options, notes: Notes) -> Array:
    if options.tariffs is None:
        return table.tariff_rates
    place = "[options] tariffs"
    rates = by_label(options.tariffs, table.sectors, place, table.tariff_rates)
    if (rates <= -1).any():
        raise InputError(f"{place}: a rate of -1 or less makes imports free. Raise it.")
    if (rates > 2).any():
        notes.warn(place, f"A rate of {rates.max():g} means {rates.max():.0%}; write 6% as 0.06.")
    message = "The tariff rate was set, and is paid on top of imports at world prices."
    note_changes(notes, table.sectors, message, table.tariff_rates, rates)
    return rates


def _inputs(uses: Uses, goods: Labels, origin: str, notes: Notes) -> Array:
    kept: Array = np.maximum(uses.intermediate, 0)
    message = f"Sales of the {origin} good to producers rose, as negative cells were set to zero."
    note_changes(notes, goods, message, uses.intermediate.sum(1), kept.sum(1))
    return kept


def _final_uses(uses: Uses, goods: Labels, origin: str, notes: Notes) -> Array:
    """Consumption and investment by good. Either one covers a negative cell of the other."""
    given = np.array([uses.households + uses.government, uses.investment + uses.stocks])
    kept: Array = np.maximum(given + np.minimum(given[::-1], 0), 0)
    for use, before, after in zip(("Consumption", "Investment"), given, kept, strict=True):
        message = f"{use} of the {origin} good was changed, since no final use may be negative."
        note_changes(notes, goods, message, before, after)
    return kept


def _factor_incomes(table: InputOutput, options: Options, notes: Notes) -> tuple[Array, ...]:
    """Wages, land rent and the income of capital."""
    sectors, surplus = table.sectors, np.maximum(table.surplus, 0)
    note_changes(notes, sectors, "A loss was turned into a subsidy.", table.surplus, surplus)
    mixed = surplus * by_label(options.labour_in_surplus, sectors, "[options] labour_in_surplus", 0)
    wages, surplus = table.wages + mixed, surplus - mixed
    note_changes(notes, sectors, "Wages were raised by a part of surplus.", table.wages, wages)
    rent = surplus * _land_share(sectors, options, notes)
    note_changes(notes, sectors, "Surplus was cut by the rent of land.", surplus, surplus - rent)
    return wages, rent, surplus - rent


def _land_share(sectors: Labels, options: Options, notes: Notes) -> Array:
    farms = select(options.land, sectors, "sector", "[options] land")
    given, place = options.land_share, "[options] land_share"
    share = by_label(given, sectors, place, Options.model_fields["land_share"].default)
    named = set(given) - {"default"} if isinstance(given, dict) else ()
    landless = select(named, sectors, "sector", place) & ~farms
    if landless.any() or ("land_share" in options.model_fields_set and not farms.any()):
        notes.warn(place, "It has no effect on sectors that `land` does not name.")
    return farms * share


def _imported_capital(
    sectors: Labels, imported: float, home: float, options: Options, notes: Notes
) -> Array:
    share = float(divide(imported, imported + home))
    given = {} if options.imported_capital is None else options.imported_capital
    place = "[options] imported_capital"
    if (unnamed := by_label(given, sectors, place, -1) < 0).any():
        notes.assumed(
            "imported_capital",
            f"In {named(sectors, unnamed)}, {share:.1%} of capital is imported, as of all "
            "investment goods.",
        )
    return by_label(given, sectors, place, share)


def _note_taxes(table: InputOutput, accounts: Accounts, notes: Notes) -> None:
    notes.assumed(
        "final demand",
        "Government purchases count as consumption and changes in stocks as investment. The "
        "household receives every tax.",
    )
    if table.final_taxes.any():
        message = "Product taxes on final demand were left out, so GDP is lower by their amount."
        notes.adjusted("final demand", message, float(table.final_taxes.sum()), 0.0)
    if re_exports := float(table.imported.exports.sum()):
        notes.adjusted(
            "trade", "Re-exports were left out of both imports and exports.", re_exports, 0.0
        )
    message = "The rate of all taxes on production became the gap between output and costs."
    before = (table.production_taxes + table.input_taxes) / table.output
    note_changes(notes, table.sectors, message, before, accounts.activity_tax)


def on_balanced_path(
    accounts: Accounts, nontradable: Mask, adjustment_cost: float, options: Options, notes: Notes
) -> Accounts:
    """Set investment to what keeps capital growing with the economy; consumption gives way."""
    needed = options.investment_rate * accounts.capital_income.sum(0) / options.capital_return
    home = accounts.home_consumption + accounts.home_investment
    imported = accounts.imported_consumption + accounts.imported_investment
    installation = (
        adjustment_cost * options.investment_rate * needed.sum() * shares(home * nontradable)
    )
    if not installation.any() or (installation > home).any():
        raise InputError(
            f"[options] nontradable: final demand for {named(accounts.sectors, nontradable)} is "
            "too small to cover the cost of installing capital. Name a larger sector, or lower "
            "`capital_return`."
        )
    home, goods = home - installation, accounts.sectors
    home_investment = _scaled(accounts.home_investment, needed[0], home, goods, "home", notes)
    imported_investment = _scaled(
        accounts.imported_investment, needed[1], imported, goods, "imported", notes
    )
    balanced = replace(
        accounts,
        home_investment=home_investment,
        imported_investment=imported_investment,
        home_consumption=home - home_investment,
        imported_consumption=imported - imported_investment,
        installation=installation,
    )
    _note_balancing(accounts, balanced, notes)
    return balanced


def _scaled(
    investment: Array, needed: float, room: Array, goods: Labels, origin: str, notes: Notes
) -> Array:
    """Investment that adds up to `needed`. What exceeds a good's `room` goes to the others."""
    wanted = needed * shares(investment)
    capped = np.minimum(wanted, room)
    displaced, spare = (wanted - capped).sum(), room - capped
    if displaced == 0:
        return wanted
    short = named(goods, wanted > room)
    if displaced > min(_MOST_DISPLACED * needed, spare.sum()):
        change = "Lower" if origin == "imported" else "Raise"
        raise InputError(
            f"[options] imported_capital: a balanced path needs {needed / investment.sum():.2f} "
            f"times the table's investment in {origin} goods, which would make consumption of "
            f"{origin} {short} negative. {change} `imported_capital`, raise `capital_return` or "
            "`labour_in_surplus`, lower growth, or merge that sector with another."
        )
    notes.warn(
        "Balanced path",
        f"Investment takes all final use of {origin} {short}, and {displaced / needed:.1%} of "
        f"investment in {origin} goods was moved to other goods to keep consumption from turning "
        "negative.",
    )
    spread: Array = np.minimum(capped + displaced * shares(spare), room)
    return spread


def _note_balancing(before: Accounts, after: Accounts, notes: Notes) -> None:
    changes = {
        "home_investment": "Investment in the home good was scaled to a balanced path.",
        "imported_investment": "Investment in the imported good was scaled to a balanced path.",
        "installation": "The cost of installing capital was added to demand for the home good.",
        "home_consumption": "Consumption of the home good took up the difference.",
        "imported_consumption": "Consumption of the imported good took up the difference.",
    }
    for name, message in changes.items():
        note_changes(notes, before.sectors, message, getattr(before, name), getattr(after, name))
    home, imported = (
        f"{old / after.gdp:.1%} to {new / after.gdp:.1%}"
        for old, new in zip(before.investment, after.investment, strict=True)
    )
    notes.adjusted(
        "Balanced path",
        f"The table was moved to a balanced path: investment in home goods from {home} of GDP, in "
        f"imported goods from {imported}, with {after.installation.sum() / after.gdp:.1%} for "
        "installing it. Total consumption took up the difference.",
        float(before.consumption.sum()),
        float(after.consumption.sum()),
    )


def per_unit(accounts: Accounts, unit: float) -> Accounts:
    """The accounts with every value divided by `unit`."""
    values = [field.name for field in fields(accounts) if field.name not in ("sectors", "tariff")]
    return replace(accounts, **{name: getattr(accounts, name) / unit for name in values})
