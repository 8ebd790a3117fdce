"""What a scenario may move, and how far."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ....data.arrays import Array, Mask
from ....errors import SolveError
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
        "public_spending",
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
_BELOW_ONE = (
    *("corporate_tax", "income_tax", "dividend_tax", "social_contribution", "activity_tax"),
    *("consumption_subsidy", "input_subsidy", "investment_subsidy"),
)
_ABOVE_MINUS_ONE = (
    *("payroll_tax", "vat", "input_tax", "investment_tax", "export_tax", "tariff"),
    *("production_subsidy", "export_subsidy"),
)
_POSITIVE = ("import_price", "export_price", "productivity", "labour_supply", "labour_efficiency")
_ONE = 1 - 1e-12
"""A rate that is shocked to one may miss it by rounding."""
_DEDUCTIONS = ("investment_deduction", "training_deduction", "rd_deduction")


def levers(p: Parameters) -> Levers:
    return Levers(every_lever(p), p.options.years, {"tariff_power": "tariff"})


def every_lever(p: Parameters) -> dict[str, Lever]:
    products, incomes = p.product_taxes, p.income_taxes
    sectors, partners = {"item": p.goods.sectors}, p.trade.partners
    skills, households = {"item": p.society.skills}, {"item": p.society.households}
    by_sector: dict[str, Array | float] = {
        "corporate_tax": incomes.corporate_tax,
        **dict(zip(_DEDUCTIONS, p.options.deductions, strict=True)),
        "public_rd": p.goods.public_rd,
        "public_spending": 1.0,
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


@dataclass(frozen=True)
class _Limit:
    """The cells of a lever that break a `rule`, which completes "it must"."""

    lever: str
    broken: Mask
    rule: str


def require_possible(paths: Mapping[str, Array], p: Parameters) -> None:
    """Refuse paths of the levers under which no equilibrium can exist."""
    for limit in _limits(paths, p):
        if limit.broken.any():
            year, *cell = np.argwhere(limit.broken)[0]
            axes = every_lever(p)[limit.lever].axes.values()
            labels = ", ".join(axis[at] for axis, at in zip(axes, cell, strict=True))
            raise SolveError(
                f"No equilibrium exists: in {p.options.years[year]} the shocks leave {limit.lever} "
                f"({labels}) at {paths[limit.lever][year, *cell]:g}, and it must {limit.rule}. "
                "Try a smaller shock."
            )


def _limits(paths: Mapping[str, Array], p: Parameters) -> Iterator[_Limit]:
    yield from (_Limit(name, paths[name] > _ONE, "stay below 1") for name in _BELOW_ONE)
    yield from (_Limit(name, paths[name] < -_ONE, "stay above -1") for name in _ABOVE_MINUS_ONE)
    yield from (_Limit(name, paths[name] <= 0, "stay above 0") for name in _POSITIVE)
    for name in _DEDUCTIONS:
        free = paths[name] * paths["corporate_tax"] > _ONE
        yield _Limit(name, free, "stay below 1 / corporate_tax, or investing would cost nothing")
    spending, research = paths["public_spending"], paths["public_rd"]
    yield _Limit("public_spending", spending < 0, "not turn negative")
    schools = p.goods.only(p.goods.education) > 0
    yield _Limit("public_spending", schools & (spending == 0), "stay above 0, or all skill is lost")
    yield _Limit("public_rd", research < 0, "not turn negative")
    idle = (p.goods.private_rd == 0) & (research > 0)
    yield _Limit("public_rd", idle, "stay at 0, since that sector has no R&D stock")
    if p.options.rd_rule == "joint":
        yield _Limit(
            "public_rd",
            (research > 0) != (p.goods.public_rd > 0),
            "be positive where the base year's is, and only there, under the `joint` rule",
        )
