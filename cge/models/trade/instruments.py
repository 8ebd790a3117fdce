"""What a scenario may shock, and how its values become the equations' exogenous variables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from ....data.arrays import Array, Labels, divide
from ....data.gtap import FINAL_BUYERS, Gtap
from ....data.gtap.database import AXES
from ...blocks.ranges import MARKUP_RATE, NOT_NEGATIVE
from ...policy import Instrument, Lever, Levers
from .parameters import Parameters

_ROUTE, _CELL = ("item", "source", "destination"), ("item", "region")
_FACTOR_USE = "`item` is a factor, a sector or FACTOR/SECTOR."
_PURCHASE = (
    "`item` is a good, `households`, `government`, `investment`, `firms`, or GOOD/BUYER; "
    "*/SECTOR is all that a sector buys."
)

_TAXES = (
    Instrument("tariff", "Rate on the cif value; 0.1 is 10%.", _ROUTE),
    Instrument("export_tax", "Rate on the exporter's market price; negative is a subsidy.", _ROUTE),
    Instrument("output_tax", "Rate on the supplier's price; negative is a subsidy.", _CELL),
    Instrument("factor_tax", f"Rate on a factor's market price. {_FACTOR_USE}", _CELL),
    Instrument("income_tax", f"Rate on what a factor's owners keep. {_FACTOR_USE}", _CELL),
    Instrument("domestic_sales_tax", f"Rate on purchases of home goods. {_PURCHASE}", _CELL),
    Instrument("import_sales_tax", f"Rate on purchases of imports. {_PURCHASE}", _CELL),
)
_INDICES = (
    Instrument("endowment", "Supply of a factor; 1 in the baseline.", _CELL),
    Instrument("productivity", "Of all of a sector's inputs; 1 in the baseline.", _CELL),
    Instrument("factor_productivity", f"1 in the baseline. {_FACTOR_USE}", _CELL),
    Instrument("trade_cost", "Units shipped for each that arrives; 1 in the baseline.", _ROUTE),
    Instrument("transport_cost", "Freight for each unit shipped; 1 in the baseline.", _ROUTE),
    Instrument("numeraire", "The world's mean factor price; 1 in the baseline."),
)
_POWERS = {f"{tax.name}_power": tax for tax in _TAXES}
INSTRUMENTS = (
    *_TAXES,
    *(Instrument(name, f"One plus `{tax.name}`.", tax.selectors) for name, tax in _POWERS.items()),
    *_INDICES,
)
RANGES = {tax.name: MARKUP_RATE for tax in _TAXES} | {"transport_cost": NOT_NEGATIVE}

_AXES: dict[str, Labels] = {
    **dict.fromkeys(("tariff", "export_tax", "trade_cost", "transport_cost"), AXES["fob"]),
    **dict.fromkeys(("factor_tax", "income_tax", "factor_productivity"), AXES["factor_cost"]),
    **dict.fromkeys(("domestic_sales_tax", "import_sales_tax"), AXES["domestic"]),
    **dict.fromkeys(("output_tax", "productivity"), ("region", "sector")),
    "endowment": ("region", "factor"),
    "numeraire": (),
}


def levers(p: Parameters) -> Levers:
    selectors = {axes: _selectors(p.data, axes) for axes in set(_AXES.values())}
    rates = {name: power - 1 for name, power in tax_powers(p).items()}

    def lever(name: str) -> Lever:
        axes, groups = selectors[_AXES[name]]
        shape = [len(labels) for labels in axes.values()]
        return Lever(rates[name].reshape(shape) if name in rates else 1.0, axes, groups)

    powers = {name: tax.name for name, tax in _POWERS.items()}
    return Levers({name: lever(name) for name in _AXES}, powers=powers)


def tax_powers(p: Parameters) -> dict[str, Array]:
    """Each flow's benchmark value after the tax, over that before it."""
    data = p.data
    flows = {
        "tariff": (data.duty_paid, data.cif),
        "export_tax": (data.fob, data.exports),
        "output_tax": (p.sales, p.costs),
        "factor_tax": (data.factor_cost, data.factor_pay),
        "income_tax": (data.factor_pay, data.factor_income),
        "domestic_sales_tax": (data.domestic_paid, data.domestic),
        "import_sales_tax": (data.imported_paid, data.imported),
    }
    return {name: divide(after, before, empty=1.0) for name, (after, before) in flows.items()}


def unshocked() -> dict[str, Array]:
    """Ones that broadcast, so that what a scenario leaves alone takes no room and little time."""
    return {name: np.ones([1] * len(axes)) for name, axes in _AXES.items()}


def ratios(p: Parameters, before: Levers, after: Mapping[str, Array]) -> dict[str, Array]:
    """Each lever that moves, as a ratio to its benchmark. A tax counts by its power."""
    moved = {}
    for name, lever in before.levers.items():
        change = after[name] - lever.baseline
        if change.any():
            base = lever.baseline + (name in before.powers.values())
            shape = [len(p.data.labels(axis)) for axis in _AXES[name]]
            moved[name] = np.reshape(1 + change / base, shape)
    return moved


def _selectors(data: Gtap, axes: Labels) -> tuple[dict[str, Labels], dict[str, Labels]]:
    """A lever's axes and groups. Two axes of items become one, of labels such as `Land/Crops`."""
    if axes not in (AXES["factor_cost"], AXES["domestic"]):
        keys = {axis: "item" if axis in ("sector", "factor") else axis for axis in axes}
        aliases = zip(data.activities, data.sectors, strict=True)
        return {key: data.labels(axis) for axis, key in keys.items()}, {a: (s,) for a, s in aliases}
    cells = dict(_factor_uses(data) if "factor" in axes else _purchases(data))
    groups = defaultdict(list)
    for cell, names in cells.items():
        for name in names:
            groups[name].append(cell)
    return {"region": data.regions, "item": tuple(cells)}, {k: tuple(x) for k, x in groups.items()}


def _factor_uses(data: Gtap) -> Iterator[tuple[str, set[str]]]:
    """Each cell's label, and the names that select it."""
    for sector, activity in zip(data.sectors, data.activities, strict=True):
        for factor in data.factors:
            yield f"{factor}/{sector}", {factor, sector, activity, f"{factor}/{activity}"}


def _purchases(data: Gtap) -> Iterator[tuple[str, set[str]]]:
    for buyer, alias in zip(data.buyers, (*data.activities, *FINAL_BUYERS), strict=True):
        kind = buyer if buyer in FINAL_BUYERS else "firms"
        for good in data.sectors:
            names = {f"{one}/{other}" for one in (good, "*") for other in (buyer, alias, kind)}
            yield f"{good}/{buyer}", {good, kind, *names}
