"""A stylised SAM of a middle-income European economy. It describes no real country.

Final demand and cost shares are made up, and shaken a little by a seed. Output follows from the
Leontief inverse. Cells are whole numbers and residuals close each account, so it balances exactly.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from ..accounts.ledger import Ledger
from ..arrays import Array, shares
from ..country import TAXES, AccountKind, Kinds, Sam, several

# fmt: off
_DEMAND = pd.DataFrame.from_dict(orient="index", columns=[
    "group", "households", "government", "investment", "exports", "import_share", "tariff",
    "sales_tax",
], data={
    "agriculture":       ("AGR",    2600,     0,   300,  1500, .16, .060, .02),
    "energy":            ("MANUF",  4600,     0,     0,  1400, .36, .005, .13),
    "food":              ("MANUF", 10200,     0,     0,  3300, .22, .070, .13),
    "materials":         ("MANUF",  4800,   500,   700, 11500, .50, .020, .04),
    "machinery":         ("MANUF",  2700,     0,  6600, 11800, .60, .025, .05),
    "electronics":       ("MANUF",  1500,     0,  2600,  6400, .64, .015, .05),
    "construction":      ("SERV",    900,   200, 10600,   500, .02, .000, .06),
    "trade_transport":   ("SERV",  13600,   600,  1300,  5400, .08, .000, .05),
    "business_services": ("SERV",  12400,   700,  1900,  3000, .08, .000, .04),
    "rd":                ("SERV",      0,   450,     0,   110, .06, .000, .01),
    "education":         ("SERV",   1000,  3900,     0,    40, .01, .000, .01),
    "public_services":   ("SERV",   2500, 12300,     0,     0, .00, .000, .01),
})
_COSTS = pd.DataFrame.from_dict(orient="index", columns=[
    "value_added", "labour", "low_skill", "high_skill", "activity_tax",
], data={
    "agriculture":       (.46, .42, .58, .06, -.030),
    "energy":            (.36, .42, .22, .24,  .015),
    "food":              (.27, .56, .40, .12,  .005),
    "materials":         (.31, .55, .34, .15,  .005),
    "machinery":         (.31, .60, .25, .19,  .004),
    "electronics":       (.32, .56, .22, .27,  .003),
    "construction":      (.40, .62, .42, .11,  .006),
    "trade_transport":   (.53, .60, .30, .15,  .008),
    "business_services": (.60, .46, .13, .43,  .012),
    "rd":                (.60, .74, .05, .72,  .002),
    "education":         (.78, .84, .07, .64,  .002),
    "public_services":   (.66, .78, .15, .39,  .003),
})
_INPUTS = np.array([  # the relative weight of each good (row) in each sector's purchases
    [30,  0, 38,  2,  0,  0,  0,  1,  0,  1,  1,  1],
    [11, 52,  5, 13,  3,  3,  4, 13,  6,  7, 14, 11],
    [16,  0, 24,  1,  0,  0,  0,  6,  1,  1,  7,  6],
    [17,  7,  9, 52, 29, 19, 40,  8,  8, 16, 10, 20],
    [ 5,  6,  2,  4, 35,  6,  6,  7,  2,  7,  2,  6],
    [ 1,  3,  1,  2, 10, 46,  5,  2,  6, 16,  7,  5],
    [ 2,  6,  1,  1,  1,  1, 20,  4, 11,  4,  9,  8],
    [12, 13, 13, 15, 12, 13, 12, 32, 12, 12, 15, 15],
    [ 6, 12,  7,  9,  9, 10, 13, 26, 52, 33, 31, 23],
    [.3, .4, .4, 1.2, 1.9, 3.3, .2, .2, 1.3, 3, 1, .7],
    [.2, .3, .2, .2, .3, .4, .2, .4, 1., 1.5, 3, 1.5],
    [.3, .5, .3, .3, .3, .3, .3, .7, 1., 1., 1.5, 5],
])
# fmt: on
_SECTORS = _DEMAND.join(_COSTS)
_SKILLS = ("low_skill", "medium_skill", "high_skill")
_EARNINGS = np.array(  # each quintile's weight in the three wages, capital income and land rent
    [
        [18, 5, 1, 3, 14],
        [25, 13, 4, 7, 18],
        [25, 21, 10, 13, 20],
        [20, 28, 23, 23, 22],
        [12, 33, 62, 54, 26],
    ],
    float,
)
_BENEFITS = np.array([26.0, 23, 19, 17, 15])
_INCOME_TAX = np.array([0.04, 0.08, 0.11, 0.14, 0.19])
_BUDGETS = np.array([11.0, 15, 18, 22, 34])
_LUXURY = np.array([-0.5, -0.3, -0.4, 0, 0.4, 0.2, 0.1, 0.1, 0.15, 0, 0.5, 0.1])


def stylise_sam(seed: int = 2005) -> Sam:
    random = np.random.default_rng(seed)
    ledger = _accounts()
    _book_production(ledger, random)
    _book_incomes(ledger)
    return ledger.sam()


def write_sam(folder: Path, seed: int = 2005) -> None:
    """Write sam.csv, sam_imports.csv and sector_groups.csv."""
    sam = stylise_sam(seed)
    flows = pd.DataFrame(sam.flows, sam.accounts, sam.accounts)
    imports = pd.DataFrame(sam.imports, sam.labels("commodity"), sam.accounts)
    for name, title, table in (
        ("sam.csv", "Stylised SAM", flows),
        ("sam_imports.csv", "Stylised imports with tariffs", imports.loc[:, imports.any()]),
    ):
        table.astype(int).to_csv(folder / name, index_label=title, lineterminator="\n")
    _SECTORS["group"].to_csv(
        folder / "sector_groups.csv", index_label="sector", lineterminator="\n"
    )


def _accounts() -> Ledger:
    ledger = Ledger([], [], np.zeros((0, 0)))
    ledger.add(list(_SECTORS.index), "activity")
    ledger.add([f"c_{sector}" for sector in _SECTORS.index], "commodity")
    ledger.add(_SKILLS, "labour")
    ledger.account("capital")
    ledger.account("land")
    ledger.add([f"q{quintile}" for quintile in range(1, 6)], "household")
    rest: tuple[AccountKind, ...] = ("enterprise", "government", *TAXES, "investment", "world")
    for kind in rest:
        ledger.account(kind)
    return ledger


def _column(name: str) -> Array:
    return _SECTORS[name].to_numpy(float)


def _book(ledger: Ledger, by: Kinds, to: Kinds, amounts: Array | float) -> None:
    rows, columns = ledger.positions(*several(to)), ledger.positions(*several(by))
    ledger.flows[np.ix_(rows, columns)] = np.round(amounts).reshape(len(rows), len(columns))


def _left(ledger: Ledger, kinds: Kinds) -> Array:
    """What these accounts have received and not yet paid out."""
    left: Array = (ledger.flows - ledger.flows.T).sum(axis=1)[ledger.positions(*several(kinds))]
    return left


def _book_production(ledger: Ledger, random: np.random.Generator) -> None:
    inputs = shares(_INPUTS * random.uniform(0.9, 1.1, _INPUTS.shape), axis=0)
    inputs *= 1 - _column("value_added") - _column("activity_tax")
    baskets = _BUDGETS * (_BUDGETS / _BUDGETS.mean()) ** _LUXURY[:, None]
    _book(ledger, "household", "commodity", _column("households")[:, None] * shares(baskets))
    _book(ledger, "government", "commodity", _column("government"))
    _book(ledger, "investment", "commodity", _column("investment"))
    home = (1 - _column("sales_tax")) * (1 - _column("import_share"))
    final = home * _left(ledger, "commodity") + _column("exports")
    output = np.linalg.solve(np.eye(len(home)) - home[:, None] * inputs, final)
    _book(ledger, "activity", "commodity", inputs * output)
    _book_supply(ledger)
    _book_value_added(ledger)


def _book_supply(ledger: Ledger) -> None:
    """Firms and investors buy more of their goods abroad than households and government do."""
    goods, at_home = ledger.positions("commodity"), _left(ledger, "commodity")
    leaning = {"activity": 1.05, "investment": 1.1, "household": 0.85, "government": 0.6}
    imported = np.outer(_column("import_share"), [leaning.get(kind, 0) for kind in ledger.kinds])
    ledger.imports = np.zeros_like(ledger.flows)
    untaxed = ledger.flows[goods] * (1 - _column("sales_tax"))[:, None]
    ledger.imports[goods] = np.round(untaxed * imported)
    duty_paid = ledger.imports[goods].sum(axis=1)
    tariffs = np.round(duty_paid * _column("tariff") / (1 + _column("tariff")))
    _book(ledger, "commodity", "tariff", tariffs)
    _book(ledger, "commodity", "world", duty_paid - tariffs)
    _book(ledger, "commodity", "sales_tax", at_home * _column("sales_tax"))
    _book(ledger, "world", "commodity", _column("exports"))
    raw = _SECTORS.index.isin(["agriculture", "energy"])
    _book(ledger, "commodity", "export_tax", 0.015 * raw * _column("exports"))
    _book(ledger, "commodity", "activity", np.diag(_left(ledger, "commodity")))


def _book_value_added(ledger: Ledger) -> None:
    output = ledger.flows[ledger.positions("activity")].sum(axis=1)
    _book(ledger, "activity", "activity_tax", output * _column("activity_tax"))
    low, high = _column("low_skill"), _column("high_skill")
    wages = _left(ledger, "activity") * _column("labour")
    _book(ledger, "activity", "labour", wages * np.array([low, 1 - low - high, high]))
    farms = _SECTORS.index == "agriculture"
    _book(ledger, "activity", "land", 0.45 * farms * _left(ledger, "activity"))
    _book(ledger, "activity", "capital", _left(ledger, "activity"))


def _share_out(amounts: Array, weights: Array) -> Array:
    """Whole numbers for each quintile (row) that add up to each amount."""
    cumulative = np.round(np.cumsum(shares(weights, axis=0), axis=0) * amounts)
    return np.diff(cumulative, axis=0, prepend=0)


def _book_incomes(ledger: Ledger) -> None:
    _book(ledger, "labour", "factor_tax", 0.12 * _left(ledger, "labour"))
    _book(ledger, "capital", "world", 0.04 * _left(ledger, "capital"))
    _book(ledger, "capital", "enterprise", 0.72 * _left(ledger, "capital"))
    factors: Kinds = ("labour", "capital", "land")
    _book(ledger, factors, "household", _share_out(_left(ledger, factors), _EARNINGS))
    _book(ledger, "enterprise", "direct_tax", 0.11 * _left(ledger, "enterprise"))
    _book(ledger, "enterprise", "investment", 0.7 * _left(ledger, "enterprise"))
    _book(
        ledger, "enterprise", "household", _share_out(_left(ledger, "enterprise"), _EARNINGS[:, 3])
    )
    _book(ledger, "government", "household", 10_000 * shares(_BENEFITS))
    _book(ledger, "world", "household", 900 * shares(_BENEFITS))
    _book(ledger, "world", "government", 400.0)
    income = ledger.flows[ledger.positions("household")].sum(axis=1)
    _book(ledger, "household", "direct_tax", income * _INCOME_TAX)
    _book(ledger, TAXES, "government", _left(ledger, TAXES))
    savers: Kinds = ("household", "government", "world")
    _book(ledger, savers, "investment", _left(ledger, savers))


if __name__ == "__main__":
    write_sam(Path(__file__).parent / "files")
