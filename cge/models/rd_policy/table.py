"""From an input-output table to the model's goods, with R&D and training as investment."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide, shares
from ....data.country import InputOutput, Uses
from ....data.labels import locate, named
from ....data.notes import Notes
from ....errors import InputError, refuse
from ...blocks.reporting import note_changes
from ...blocks.settings import research_sector
from .options import Options
from .parameters import Goods, ProductTaxes

PLACE = "[economy] file"
MERGE = "Merge it with another sector in [economy] sectors."
_PUBLIC_RESEARCH = 0.31


def blended_uses(table: InputOutput) -> Uses:
    """Home goods and duty-paid imports together, with changes in stocks as investment."""
    uses = Uses.from_matrix(table.domestic.matrix + table.duty_paid)
    invested = uses.investment + uses.stocks
    return replace(uses, investment=invested, stocks=0 * invested, exports=table.domestic.exports)


def product_taxes(table: InputOutput, on_sales: Array, on_exports: Array) -> ProductTaxes:
    """Rates by good as far as the data give them, shifted so that each kind of buyer pays what it
    does in the table."""
    uses = blended_uses(table)
    households, government, investment, stocks, exports = table.final_taxes

    def shifted(rates: Array, bought: Array, paid: float) -> Array:
        shift = divide(paid - rates @ bought, bought.sum())
        return rates + np.where(np.abs(shift) > 1e-12, shift, 0.0)

    return ProductTaxes(
        tariff=table.tariff_rates,
        export_tax=shifted(on_exports, uses.exports, exports),
        input_tax=shifted(on_sales, uses.intermediate.sum(1), table.input_taxes.sum()),
        vat=shifted(on_sales, uses.households, households),
        investment_tax=shifted(on_sales, uses.investment, investment + stocks),
        government_tax=shifted(on_sales, uses.government, government),
    )


def goods_accounts(
    table: InputOutput, taxes: ProductTaxes, options: Options, notes: Notes
) -> Goods:
    research, education = _roles(table.sectors, options)
    uses = _without_negatives(blended_uses(table), table.sectors, notes)
    imports = table.imported.total - table.imported.exports
    refuse(_problems(table, uses, imports, (research, education)))
    services = np.isin(np.arange(len(table.sectors)), (research, education))
    capitalised = (services * (1 + taxes.input_tax)) @ uses.intermediate
    private, public = _research(uses, research, table.surplus, options, notes)
    others = np.arange(len(table.sectors)) != research
    _note_reading(table, float(capitalised.sum()), notes)
    return Goods(
        sectors=table.sectors,
        research=research,
        education=education,
        output=table.output,
        exports=uses.exports,
        imports=imports,
        inputs=uses.intermediate * ~services[:, None],
        training=uses.intermediate[education],
        private_rd=private,
        public_rd=public,
        consumption=uses.households,
        government=uses.government * others,
        investment=uses.investment * others,
        labour_cost=table.wages,
        net_value=table.wages + table.surplus + capitalised,
    )


def _roles(sectors: Labels, options: Options) -> tuple[int, int]:
    research = research_sector(options.research, sectors)
    education = locate(options.education, sectors, "sector", "[options] education")
    if research == education:
        raise InputError(
            f"[options] research: {sectors[research]} is the `education` sector too. Carve R&D out "
            "of it with [economy] split."
        )
    return research, education


def _without_negatives(uses: Uses, goods: Labels, notes: Notes) -> Uses:
    """A budget share cannot be negative, but the government's fixed purchases can."""
    households, investment = np.maximum([uses.households, uses.investment], 0)
    message = "was negative, and became a fixed sale by the government."
    note_changes(notes, goods, f"Consumption of the good {message}", uses.households, households)
    note_changes(notes, goods, f"Investment in the good {message}", uses.investment, investment)
    moved = (uses.households - households) + (uses.investment - investment)
    return replace(
        uses, households=households, investment=investment, government=uses.government + moved
    )


def _problems(
    table: InputOutput, uses: Uses, imports: Array, services: tuple[int, int]
) -> Iterator[str]:
    faults: dict[str, Mask] = {
        "no output": table.output <= 0,
        "negative wages": table.wages < 0,
        "negative trade": (uses.exports < 0) | (imports < 0),
        "exports above its output": uses.exports > table.output * (1 + 1e-12),
        "negative purchases of R&D or education": uses.intermediate[[*services]].min(0) < 0,
    }
    for fault, found in faults.items():
        if found.any():
            yield f"{PLACE}: {named(table.sectors, found)} has {fault}. {MERGE}"
    needs = {
        "wages": table.wages,
        "exports": uses.exports,
        "imports": imports,
        "consumption": np.delete(uses.households, services),
        "investment": np.delete(uses.investment, services),
    }
    for part, values in needs.items():
        if not values.any():
            yield f"{PLACE}: the table has no {part}, which this model needs. Use `national`."


def _research(
    uses: Uses, research: int, surplus: Array, options: Options, notes: Notes
) -> tuple[Array, Array]:
    """Private and public R&D, both in proportion to each sector's purchases of it."""
    bought, invested = uses.intermediate[research], float(uses.investment[research])
    public = float(uses.government[research])
    whole = float(bought.sum()) + invested + public
    share = _public_share(public, whole, options, notes)
    if whole <= 0 or not 0 <= share < 1:
        raise InputError(
            f"[options] research: firms must buy some {options.research}, and the government none "
            "or some. Name another sector, or set `public_research_share`."
        )
    if invested:
        notes.adjusted("R&D", "R&D in the investment column was counted as firms'.", invested, 0.0)
    if not bought.any():
        notes.assumed("R&D", "No sector buys R&D as an input, so it is shared by their surplus.")
    notes.assumed("R&D", "Public R&D adds to each sector's stock in proportion to its own R&D.")
    by_sector = whole * shares(bought if bought.any() else np.maximum(surplus, 0))
    return (1 - share) * by_sector, share * by_sector


def _public_share(public: float, whole: float, options: Options, notes: Notes) -> float:
    """The study's share, else the table's. Few tables tell the government's R&D apart."""
    share = options.public_research_share
    if share is None and (public or whole <= 0):
        return float(divide(public, whole, 1.0))
    if share is None:
        share = _PUBLIC_RESEARCH
        notes.warn(
            "[options] public_research_share",
            f"The government buys no R&D in these data, so it is assumed to pay for {share:.0%}, "
            "the share that Slovenia's published results imply. Give your own in this option, or "
            "0 to keep the data as they are.",
        )
    message = f"The government's purchases of R&D were set to {share:.0%} of its own and firms'."
    notes.adjusted("R&D", f"{message} Firms' part gave way.", public, share * whole)
    return share


def _note_reading(table: InputOutput, capitalised: float, notes: Notes) -> None:
    surplus = float(table.surplus.sum())
    notes.adjusted(
        "surplus",
        "Firms' purchases of R&D and education were moved from inputs to investment, which raises "
        "their surplus and GDP.",
        surplus,
        surplus + capitalised,
    )
    notes.assumed(
        "goods",
        "Every buyer takes the same imported share of a good, and changes in stocks count as "
        "investment. All sectors pay the same rate of tax on an input; what a sector pays beyond "
        "that counts as a tax on its output.",
    )
    if re_exports := float(table.imported.exports.sum()):
        message = "Re-exports were left out of both imports and exports."
        notes.adjusted("trade", message, re_exports, 0.0)
