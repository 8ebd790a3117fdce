"""A stylised GTAP database of any size, with margins, taxes and zero flows. It is no real world.

Its magnitudes are assumed, in millions of an unnamed currency. Regions run from rich to poor, and
sectors from farming through manufacturing to services, the last of which carry freight.
`python -m endogrowth.data.examples.stylise_gtap` writes `files/gtap` again.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Labels, Mask, Positions, shares
from ..gtap import INVESTMENT, Gtap, write_gtap
from ..gtap.database import AXES

FACTORS = ("Land", "UnSkLab", "SkLab", "Capital", "NatRes")
_ROUNDS = 80

# By kind of sector: farming, manufacturing and services.
INPUT_SHARES = np.array([[0.15, 0.15, 0.15], [0.06, 0.42, 0.18], [0.01, 0.12, 0.27]])
FINAL_SHARES = np.array([[0.01, 0.39, 0.6], [0.0, 0.03, 0.97], [0.06, 0.27, 0.67]])
FACTOR_SHARES = np.array([[22, 45, 3, 30, 0], [0, 35, 17, 44, 4], [0, 31, 27, 42, 0]])
IMPORT_SHARES = np.array([0.12, 0.3, 0.04])
TARIFFS = np.array([0.09, 0.05, 0.0])
FREIGHT = np.array([0.1, 0.05, 0.0])
ELASTICITIES = {
    "armington_elasticity": [2.5, 3.3, 1.9],
    "source_elasticity": [5.0, 6.6, 3.8],
    "value_added_elasticity": [0.25, 1.1, 1.35],
    "cde_expansion": [0.4, 0.9, 1.15],
    "cde_substitution": [0.8, 0.5, 0.45],
}


@dataclass(frozen=True)
class Sketch:
    """What all the flows follow: each sector's kind, and each region's poverty and size."""

    kinds: Positions
    poverty: Array
    size: Array
    makes: Mask
    margins: int
    random: np.random.Generator

    def near(self, typical: ArrayLike, *shape: int) -> Array:
        return np.asarray(self.random.uniform(0.75, 1.25, shape) * np.asarray(typical))


def stylised_gtap(regions: int = 3, sectors: int = 3, seed: int = 1) -> Gtap:
    """Draw final demand and all shares and rates, then find the outputs that meet that demand."""
    sketch = _sketch(regions, sectors, np.random.default_rng(seed))
    spending, costs = _spending(sketch), np.zeros((regions, sectors))
    per_purchase, per_import = _purchase_rates(sketch), _trade_rates(sketch)
    value_added = 1 - spending[:, :INVESTMENT].sum(-1)
    per_cost = {name: x * value_added[..., None] for name, x in _factor_rates(sketch).items()}
    carriers = shares(sketch.near(sketch.size[:, None], regions, sketch.margins), 0)
    output_tax = 1 + sketch.near(np.array([-0.01, 0.02, 0.03])[sketch.kinds], regions, sectors)
    gtap = _empty(sketch)
    for _ in range(_ROUNDS):
        purchases = spending * np.pad(costs, ((0, 0), (0, 3)), constant_values=1)[..., None]
        flows: dict[str, Any] = {name: x * purchases for name, x in per_purchase.items()}
        imports = flows["imported"].sum(1)
        flows |= {name: x * imports for name, x in per_import.items()}
        freight = (flows["cif"] - flows["fob"]).sum() / sketch.margins
        gtap = replace(gtap, margin_sales=carriers * freight, **flows)
        costs = gtap.sales / output_tax
    flows = {name: x * costs[..., None] for name, x in per_cost.items()}
    by_margin = (gtap.cif - gtap.fob)[..., None].repeat(sketch.margins, -1) / sketch.margins
    return _with_capital(replace(gtap, freight=by_margin, **flows))


def _sketch(regions: int, sectors: int, random: np.random.Generator) -> Sketch:
    kinds = np.linspace(0, 2, sectors).round().astype(np.intp)
    poverty = np.linspace(0, 1, regions)
    makes = np.ones((regions, sectors), bool)
    if sectors > 3:
        makes[-1, 1] = False
    size = 3e7 * 0.08**poverty * 3 / regions
    return Sketch(kinds, poverty, size, makes, 1 if sectors < 20 else 3, random)


def _spending(sketch: Sketch) -> Array:
    """Firms' purchases for a unit of their costs, then the final buyers' in money."""
    kinds, (regions, sectors) = sketch.kinds, sketch.makes.shape
    per_good = 1 / np.bincount(kinds)[kinds]
    firms = sketch.near(INPUT_SHARES[kinds][:, kinds] * per_good, regions, sectors, sectors)
    final = sketch.near(FINAL_SHARES[:, kinds] * per_good, regions, 3, sectors)
    final[:, -1] *= 1 + 3 * np.outer(sketch.poverty, kinds == 0)
    budgets = np.outer(sketch.size, [0.22, 0.17, 0.61])
    return np.concatenate([firms, shares(final) * budgets[..., None]], axis=1)


def _purchase_rates(sketch: Sketch) -> dict[str, Array]:
    """For a unit that a buyer pays. A large world has a good that one region does not import."""
    regions, sectors = sketch.makes.shape
    shape = regions, sectors + 3, sectors
    abroad = np.where(sketch.makes[:, None], sketch.near(IMPORT_SHARES[sketch.kinds], *shape), 1)
    if sectors > 3:
        abroad[0, :, -2] = 0
    tax = np.array([*[0.015] * sectors, 0.04, 0.0, 0.09])[:, None]
    return {
        "domestic": (1 - abroad) / (1 + sketch.near(tax, *shape)),
        "domestic_paid": 1 - abroad,
        "imported": abroad / (1 + sketch.near(tax, *shape)),
        "imported_paid": abroad,
    }


def _trade_rates(sketch: Sketch) -> dict[str, Array]:
    """For a unit of a region's imports. Poor regions have high tariffs and export farm goods."""
    kinds, (regions, sectors) = sketch.kinds, sketch.makes.shape
    shape = regions, regions, sectors
    is_open = sketch.random.random(shape) > 0.12
    is_open[0] = True
    advantage = np.array([2.0, 1.0, 0.6])[kinds] ** sketch.poverty[:, None]
    supply = sketch.size[:, None] * advantage * sketch.makes
    duty_paid = shares(sketch.near(supply[:, None], *shape) * is_open, 0)
    cif = duty_paid / (1 + sketch.near(np.outer(0.5 + 2 * sketch.poverty, TARIFFS[kinds]), *shape))
    fob = cif / (1 + sketch.near(FREIGHT[kinds], *shape))
    exports = fob / (1 + sketch.near(np.array([-0.005, 0.006, 0.0])[kinds], *shape))
    return {"duty_paid": duty_paid, "cif": cif, "fob": fob, "exports": exports}


def _factor_rates(sketch: Sketch) -> dict[str, Array]:
    """For a unit of value added."""
    shape = *sketch.makes.shape, len(FACTORS)
    scarcity = np.array([1.3, 1.0, 0.5, 1.2, 1.5]) ** sketch.poverty[:, None, None]
    cost = shares(sketch.near(FACTOR_SHARES[sketch.kinds] * scarcity, *shape))
    pay = cost / (1 + sketch.near([-0.05, 0.15, 0.15, 0.02, 0.01], *shape))
    income = pay / (1 + sketch.near([0.05, 0.18, 0.22, 0.08, 0.08], shape[0], 1, shape[-1]))
    return {"factor_cost": cost, "factor_pay": pay, "factor_income": income}


def _empty(sketch: Sketch) -> Gtap:
    """The sets and the elasticities, with no flows yet."""
    regions, sectors = sketch.makes.shape
    names = _labels(("AGR", "MANUF", "SERV"), sketch.kinds)
    arrays: dict[str, Any] = {
        name: np.zeros((regions, sectors)[: len(x)]) for name, x in AXES.items()
    }
    for name, typical in ELASTICITIES.items():
        arrays[name] = np.tile(np.array(typical)[sketch.kinds], (regions, 1))
    arrays |= {
        "transformation_elasticity": np.tile([-1.0, 0, 0, 0, 0], (regions, 1)),
        "government_elasticity": np.ones(regions),
        "return_flexibility": np.full(regions, 10.0),
        "utility_scale": np.ones(regions),
        "margin_elasticity": np.ones(sketch.margins),
    }
    return Gtap(
        layout="v7",
        regions=_labels(("HIC", "MIC", "LIC"), (2 * sketch.poverty).round().astype(np.intp)),
        sectors=names,
        activities=names,
        factors=FACTORS,
        margins=names[-sketch.margins :],
        mobile_factors=FACTORS[1:4],
        equal_returns=True,
        **arrays,
    )


def _with_capital(gtap: Gtap) -> Gtap:
    depreciation = 0.25 * gtap.factor_income[..., FACTORS.index("Capital")].sum(1)
    saving = gtap.spending(INVESTMENT) - depreciation + gtap.trade_balance
    return replace(
        gtap, depreciation=depreciation, capital_stock=depreciation / 0.04, saving=saving
    )


def _labels(stems: Labels, kinds: Positions) -> Labels:
    numbered = len(kinds) > len(stems)
    return tuple(stems[kind] + str(at + 1) * numbered for at, kind in enumerate(kinds))


if __name__ == "__main__":
    write_gtap(stylised_gtap(), Path(__file__).parent / "files" / "gtap")
