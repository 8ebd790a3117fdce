"""Taking a SAM's purchases apart into home goods and imports at basic prices."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, divide, shares
from ..country import Sam
from .supply import NOISE, Supply, stated_re_exports


@dataclass(frozen=True)
class Purchases:
    """Commodities by all accounts. What the three parts leave of a cell is product taxes."""

    domestic: Array
    imported: Array
    margins: Array


def purchases(sam: Sam) -> Purchases:
    """Exports bear margins and taxes only beyond output; buyers at home share the rest pro rata."""
    supply = Supply.of(sam)
    cells = sam.flows[sam.positions("commodity")]
    cells[:, sam.positions("world")] = 0
    at_home = np.abs(cells.sum(axis=1)) > NOISE * np.abs(cells).sum(axis=1)
    buyers = shares(cells) * at_home[:, None]
    made, bought, margins = _exported(supply, stated_re_exports(sam))
    importers = _importers(sam, buyers)
    imports = np.where(at_home, supply.imports - bought, 0)
    duty_paid = imports + np.where(at_home, supply.tariffs, 0)
    goods = buyers * (supply.output - made + duty_paid)[:, None] + cells * ~at_home[:, None]
    return Purchases(
        domestic=_rest_exported(sam, goods - importers * duty_paid[:, None], supply.output),
        imported=_rest_exported(sam, importers * imports[:, None], supply.imports),
        margins=_rest_exported(sam, buyers * (supply.margins - margins)[:, None], supply.margins),
    )


def margins_as_services(sam: Sam, parts: Purchases) -> tuple[Array, Array]:
    """Domestic and imported purchases, in which each buyer buys the services behind its margins."""
    margins = sam.positions("margin")
    paid = shares(sam.paid("commodity", "margin"), axis=0) @ parts.margins
    share = divide(paid, sam.flows[margins].sum(axis=1, keepdims=True))
    # Margin services may bear margins themselves.
    through = np.linalg.solve(np.eye(len(margins)) - share[:, margins], share)
    domestic, imported = (b + b[:, margins] @ through for b in (parts.domestic, parts.imported))
    return domestic, imported


def _exported(supply: Supply, stated: Array) -> tuple[Array, Array, Array]:
    """The home goods, the imports and the margins in each commodity's exports."""
    bought = np.minimum(np.maximum(supply.excess / supply.markup, stated), supply.imports)
    made = np.minimum(supply.exports - bought, supply.output)
    wedges = np.maximum([supply.margins, supply.sales_taxes], 0)
    margins = (supply.exports - made - bought) * shares(wedges, axis=0)[0]
    return made, bought, np.minimum(margins, wedges[0])


def _importers(sam: Sam, buyers: Array) -> Array:
    """Each buyer's share of the imports that stay in the country."""
    if sam.imports is None:
        return buyers
    known = sam.imports.copy()
    known[:, sam.positions("world")] = 0
    return np.where(known.sum(axis=1, keepdims=True) != 0, shares(known), buyers)


def _rest_exported(sam: Sam, at_home: Array, total: Array) -> Array:
    rest = total - at_home.sum(axis=1)
    at_home[:, sam.positions("world")] = np.where(abs(rest) > NOISE * abs(total), rest, 0)[:, None]
    return at_home
