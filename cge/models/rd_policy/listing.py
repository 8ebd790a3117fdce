"""The parameters that the report lists, each with its source."""

from ....data.arrays import Array, Labels, shares
from ...blocks.knowledge import PAIRS
from ...ledger import Ledger, Source, source_of
from .institutions import Institutions
from .parameters import PHYSICAL, STOCKS, Origin, Parameters


def list_parameters(
    p: Parameters, known: Institutions, has_public_rd: bool, ledger: Ledger
) -> None:
    _list_spillovers(p, ledger)
    _list_firms(p, has_public_rd, ledger)
    _list_taxes(p, known, ledger)
    _list_society(p, known, ledger)
    _list_schooling(p, ledger)


def _source(p: Parameters, key: str, in_data: bool) -> Source:
    return "study" if key in p.options.model_fields_set else "data" if in_data else "assumed"


def _list_spillovers(p: Parameters, ledger: Ledger) -> None:
    def elasticity(name: str, value: float, origin: Origin, flow: str) -> None:
        about = f"The elasticity of TFP to the share of {flow} in GDP."
        if origin == "tuned":
            ledger.parameter(name, value, "assumed", f"{about} Tuned, not estimated.")
        else:
            ledger.parameter(name, value, origin, about)

    elasticity("rd_spillover", p.spillovers.rd, p.spillovers.rd_origin, "R&D")
    elasticity("openness_spillover", p.spillovers.openness, p.spillovers.openness_origin, "trade")


def _list_firms(p: Parameters, has_public_rd: bool, ledger: Ledger) -> None:
    goods, sectors = p.goods, p.goods.sectors
    ledger.assumed("rd_rule", f"Firms' R&D follows the `{p.options.rd_rule}` rule.")
    factors = ("labour", *(f"{stock}_capital" for stock in STOCKS))
    words = ("labour", "physical capital", "the firm's human capital", "the R&D stock")
    for name, word, paid in zip(
        factors, words, (goods.labour_cost, *p.firms.earnings.T), strict=True
    ):
        about = f"The share of {word} in net value."
        ledger.parameter(f"{name}_share", paid / goods.net_value, "data", about, item=sectors)
    required = p.firms.required_return[PHYSICAL]
    source: Source = source_of(p.options, "interest") if required == p.options.interest else "data"
    ledger.parameter("required_return", required, source, "The return on physical capital.")
    ledger.parameter(
        "public_research_share",
        goods.public_rd.sum() / (goods.private_rd + goods.public_rd).sum(),
        _source(p, "public_research_share", has_public_rd),
        "The share of R&D that the government pays for.",
    )
    if (ces := p.firms.substitution) is not None:
        for pair, values in zip(PAIRS, ces.elasticities.T, strict=True):
            ledger.parameter(pair, values, "estimate", "An Allen elasticity.", item=sectors)


def _list_taxes(p: Parameters, known: Institutions, ledger: Ledger) -> None:
    sectors, products, taxes = p.goods.sectors, p.product_taxes, p.income_taxes
    from_table = {
        "activity_tax": (p.activity_tax, "output"),
        "vat": (products.vat, "households' purchases"),
        "input_tax": (products.input_tax, "firms' inputs"),
        "investment_tax": (products.investment_tax, "capital goods"),
        "export_tax": (products.export_tax, "exports"),
        "tariff": (products.tariff, "imports"),
    }
    for name, (rates, base) in from_table.items():
        ledger.parameter(name, rates, "data", f"The net rate on {base}.", item=sectors)
    households, personal = p.society.households, known.income_tax is not None
    on_income: dict[str, tuple[Labels, bool, str]] = {
        "corporate_tax": (sectors, known.corporate_tax_paid != 0, "profits less deductions"),
        "social_contribution": (p.society.skills, known.social_contribution is not None, "wages"),
        "income_tax": (households, personal, "wages after contributions"),
        "dividend_tax": (households, personal, "dividends"),
    }
    for name, (items, in_data, base) in on_income.items():
        source = _source(p, name, in_data)
        ledger.parameter(name, getattr(taxes, name), source, f"The rate on {base}.", item=items)


def _list_society(p: Parameters, known: Institutions, ledger: Ledger) -> None:
    society, h = p.society, p.households
    skills = _source(p, "skill_shares", len(known.skills) > 1)
    households = _source(p, "households", len(known.households) > 1)

    def by_household(name: str, values: Array, about: str) -> None:
        ledger.parameter(name, values, households, about, item=society.households)

    for at, skill in enumerate(society.skills):
        about = f"The share of {skill} in the sector's wages."
        values = society.skill_shares[:, at]
        ledger.parameter(f"{skill}_share", values, skills, about, item=p.goods.sectors)
        about = f"The household's share of the wages of {skill}."
        by_household(f"{skill}_wages", society.home_workers[:, at], about)
    by_household("dividend_share", society.owners, "The household's share of dividends.")
    by_household("consumption_share", shares(h.consumption), "Its share of consumption.")
    by_household("transfer_share", h.transfers / h.spending, "Net transfers over its spending.")
    balance = "pays abroad" if p.foreign_transfer >= 0 else "receives from abroad"
    ledger.assumed(
        "foreign transfer",
        f"The government {balance} {abs(p.foreign_transfer) / p.gdp:.1%} of the baseline's GDP for "
        "ever, which sustains the table's trade balance. Nobody borrows abroad.",
    )


def _list_schooling(p: Parameters, ledger: Ledger) -> None:
    h, weights = p.households, shares(p.households.net_wages, axis=0)
    inputs = {"education": h.spending_elasticity, "study": h.study_elasticity}
    for name, values in inputs.items():
        about = f"The long-run elasticity of human capital to own {name}; households' mean."
        mean = (weights * values).sum(0)
        ledger.parameter(f"{name}_elasticity", mean, "assumed", about, item=p.society.skills)
    about = "That to public education, if it yields as much at the margin as households' own."
    ledger.parameter("public_education_elasticity", h.public_elasticity, "assumed", about)
