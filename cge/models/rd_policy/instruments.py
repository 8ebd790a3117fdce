"""What a scenario may move, and how far."""

from collections.abc import Iterator, Mapping

from ....data.arrays import Array, Mask
from ...blocks.ranges import (
    ANY,
    DEDUCTED_RATE,
    MARKUP_RATE,
    NOT_NEGATIVE,
    ROUNDING,
    forbid,
    require_possible,
)
from ...policy import Instrument, Lever, Levers
from .parameters import Parameters

_ITEM, _SOURCE, _DESTINATION = ("item",), ("item", "source"), ("item", "destination")
INSTRUMENTS = (
    Instrument("corporate_tax", "Tax rate on profits, by sector; 0.2 is 20%.", _ITEM),
    Instrument("rd_deduction", "Share of firms' R&D that is deductible, by sector.", _ITEM),
    Instrument("training_deduction", "Share of firms' training that is deductible.", _ITEM),
    Instrument("investment_deduction", "Share of physical investment that is deductible.", _ITEM),
    Instrument("public_rd", "Public R&D for each sector, in the data's units and year.", _ITEM),
    Instrument(
        "government",
        "Multiplies the government's other purchases, by good; education builds skills.",
        _ITEM,
    ),
    Instrument("income_tax", "Tax rate on wages, by household.", _ITEM),
    Instrument("dividend_tax", "Tax rate on dividends, by household.", _ITEM),
    Instrument("social_contribution", "Employees' contributions on wages, by skill.", _ITEM),
    Instrument("payroll_tax", "Payroll tax and employers' contributions, by sector.", _ITEM),
    Instrument("vat", "Tax rate on households' purchases, by good.", _ITEM),
    Instrument("input_tax", "Tax rate on firms' inputs, training and R&D, by good.", _ITEM),
    Instrument("investment_tax", "Tax rate on capital goods, by good.", _ITEM),
    Instrument("activity_tax", "Tax rate on output, by sector.", _ITEM),
    Instrument("export_tax", "Tax rate on exports, by good.", _ITEM),
    Instrument("tariff", "Tariff rate, by good and partner.", _SOURCE),
    Instrument("tariff_power", "One plus the tariff rate, by good and partner.", _SOURCE),
    Instrument("consumption_subsidy", "Subsidy rate on households' purchases, by good.", _ITEM),
    Instrument("input_subsidy", "Subsidy rate on firms' inputs, training and R&D, by good.", _ITEM),
    Instrument("investment_subsidy", "Subsidy rate on capital goods, by good.", _ITEM),
    Instrument("production_subsidy", "Subsidy rate on output, by sector.", _ITEM),
    Instrument("export_subsidy", "Subsidy rate on exports, by good.", _ITEM),
    Instrument("import_price", "World price of imports; 1 in the baseline.", _SOURCE),
    Instrument("export_price", "World price of exports; 1 in the baseline.", _DESTINATION),
    Instrument("productivity", "Multiplies TFP, by sector.", _ITEM),
    Instrument("labour_supply", "Multiplies the number of workers, by skill.", _ITEM),
    Instrument("labour_efficiency", "Multiplies workers' efficiency, by skill.", _ITEM),
)

_SUBSIDIES = tuple(each.name for each in INSTRUMENTS if each.name.endswith("_subsidy"))
_DEDUCTIONS = ("investment_deduction", "training_deduction", "rd_deduction")
_TAKEN_OUT = (
    *("corporate_tax", "income_tax", "dividend_tax", "social_contribution", "activity_tax"),
    *("consumption_subsidy", "input_subsidy", "investment_subsidy"),
)
_ADDED = (
    *("payroll_tax", "vat", "input_tax", "investment_tax", "export_tax", "tariff"),
    *("production_subsidy", "export_subsidy"),
)
_RANGES = {
    **dict.fromkeys(_TAKEN_OUT, DEDUCTED_RATE),
    **dict.fromkeys(_ADDED, MARKUP_RATE),
    **dict.fromkeys(_DEDUCTIONS, ANY),
    **dict.fromkeys(("government", "public_rd"), NOT_NEGATIVE),
}


def levers(p: Parameters) -> Levers:
    return Levers(every_lever(p), p.options.years, {"tariff_power": "tariff"}, foresight=True)


def every_lever(p: Parameters) -> dict[str, Lever]:
    products, incomes = p.product_taxes, p.income_taxes
    sectors, partners = {"item": p.goods.sectors}, p.trade.partners
    skills, households = {"item": p.society.skills}, {"item": p.society.households}
    by_sector: dict[str, Array | float] = {
        "corporate_tax": incomes.corporate_tax,
        **dict(zip(_DEDUCTIONS, p.options.deductions, strict=True)),
        "public_rd": p.goods.public_rd,
        "government": 1.0,
        "payroll_tax": incomes.payroll_tax,
        "vat": products.vat,
        "input_tax": products.input_tax,
        "investment_tax": products.investment_tax,
        "activity_tax": p.activity_tax,
        "export_tax": products.export_tax,
        **dict.fromkeys(_SUBSIDIES, 0.0),
        "productivity": 1.0,
    }
    return {name: Lever(base, sectors) for name, base in by_sector.items()} | {
        "income_tax": Lever(incomes.income_tax, households),
        "dividend_tax": Lever(incomes.dividend_tax, households),
        "social_contribution": Lever(incomes.social_contribution, skills),
        "labour_supply": Lever(1.0, skills),
        "labour_efficiency": Lever(1.0, skills),
        "tariff": Lever(products.tariff[:, None], sectors | {"source": partners}),
        "import_price": Lever(1.0, sectors | {"source": partners}),
        "export_price": Lever(1.0, sectors | {"destination": partners}),
    }


def require_equilibrium(paths: Mapping[str, Array], p: Parameters) -> None:
    """Refuse paths of the levers under which no equilibrium can exist."""
    choices = levers(p)
    require_possible(paths, choices, _RANGES)
    for name, broken, rule in _joint_limits(paths, p):
        forbid(name, broken, rule, paths, choices)


def _joint_limits(paths: Mapping[str, Array], p: Parameters) -> Iterator[tuple[str, Mask, str]]:
    """The limits that depend on another lever, or on the calibration."""
    for name in _DEDUCTIONS:
        free = paths[name] * paths["corporate_tax"] >= 1 - ROUNDING
        yield name, free, "stay below 1 / corporate_tax, or investing would cost nothing"
    closed = (p.goods.only(p.goods.education) > 0) & (paths["government"] == 0)
    yield "government", closed, "stay above 0, or all skill is lost"
    funded = paths["public_rd"] > 0
    idle = p.goods.private_rd == 0
    yield "public_rd", funded & idle, "stay at 0, since that sector has no R&D stock"
    if p.options.rd_rule == "joint":
        rule = "be positive where the base year's is, and only there, under the `joint` rule"
        yield "public_rd", funded != (p.goods.public_rd > 0), rule
