"""What is reported, and charts like the paper's seven figures."""

from ....data.arrays import Labels
from ....data.results import Chart, Presentation, Variable
from .parameters import Parameters

_REAL = "at base-year prices"
_DEFLATED = "over consumer prices"
_SECTOR, _SKILL, _HOUSEHOLD = "Sector", "Skill", "Household"
VARIABLES = (
    Variable("gdp", "Real GDP", f"With firms' R&D and training as investment, {_REAL}."),
    Variable("private_rd", "Firms' R&D", f"The R&D that firms pay for, {_REAL}.", by=_SECTOR),
    Variable(
        "welfare",
        "Welfare",
        "The year's baseline income, plus the equivalent variation of its consumption and effort.",
        by=_HOUSEHOLD,
    ),
    Variable(
        "lifetime_welfare",
        "Lifetime welfare",
        "Baseline income for ever, discounted, plus the equivalent variation of the whole path.",
        by=_HOUSEHOLD,
    ),
    Variable("public_rd", "Public R&D", f"The R&D that the government pays for, {_REAL}."),
    Variable("rd_output", "R&D output", f"The research sector's output, {_REAL}."),
    Variable("rd_intensity", "R&D intensity", f"R&D output, {_REAL}.", "points", "% of GDP"),
    Variable("rd_stock", "R&D stock", f"Private and public, in use, {_REAL}.", by=_SECTOR),
    Variable("tfp", "Total factor productivity", "From R&D and trade; 1 in the baseline."),
    Variable("education_spending", "Education spending", f"By households, {_REAL}.", by=_SKILL),
    Variable(
        "labour_supply", "Labour supply", "Households' hours of work, at baseline pay.", by=_SKILL
    ),
    Variable("study", "Study time", "Households' hours of study, at baseline pay.", by=_SKILL),
    Variable(
        "human_capital",
        "Households' human capital",
        "What the baseline's hours would earn with it, at baseline wages.",
        by=_SKILL,
    ),
    Variable("foreign_labour", "Labour from abroad", "At baseline wages.", by="Origin"),
    Variable("training", "Firms' training", f"Their purchases of education, {_REAL}."),
    Variable("firm_human_capital", "Firms' human capital", f"The stock in use, {_REAL}."),
    Variable("investment", "Investment", f"In physical capital, {_REAL}.", by=_SECTOR),
    Variable("capital", "Physical capital", f"The stock in use, {_REAL}.", by=_SECTOR),
    Variable("dividends", "Real dividends", f"After tax and investment, {_DEFLATED}.", by=_SECTOR),
    Variable("income", "Real income", "After tax, over the cost of living.", by=_HOUSEHOLD),
    Variable("consumption", "Consumption", f"Without education, {_REAL}.", by=_HOUSEHOLD),
    Variable("revenue", "Public revenue", f"Taxes less subsidies, and dividends, {_DEFLATED}."),
    Variable("corporate_revenue", "Corporate tax revenue", f"After deductions, {_DEFLATED}."),
    Variable("transfers", "Net transfers", f"To households, balancing the budget, {_DEFLATED}."),
    Variable("output", "Output", f"Gross output, {_REAL}.", by=_SECTOR),
    Variable("exports", "Exports", f"With export taxes, {_REAL}.", by="Good"),
    Variable("imports", "Imports", f"Before tariffs, {_REAL}.", by="Good"),
    Variable("partner_exports", "Exports by partner", f"All goods, {_REAL}.", by="Partner"),
    Variable("partner_imports", "Imports by partner", f"All goods, {_REAL}.", by="Partner"),
    Variable("price", "Producer price", "Base-year world prices are 1.", by=_SECTOR),
    Variable("consumer_price", "Consumer prices", "Households' mean cost of living, with VAT."),
    Variable(
        "factor_price",
        "Factor price",
        "The wage of a unit of human capital, or a stock's rental; 1 in the base year.",
        by="Factor",
    ),
    Variable("interest_rate", "Interest rate", "Into the next year.", "points", "% a year"),
)

_NAMES = {
    "physical_capital": "Physical capital",
    "firm_human_capital": "Firms' human capital",
    "rd_stock": "R&D stock",
    "rest_of_world": "Rest of the world",
}
_RULES = {
    "joint": "R&D follows the joint rule: public R&D complements firms' own. Under the exact rule "
    "it would displace theirs one for one, and add almost nothing to GDP.",
    "printed": "R&D follows the paper's printed rule: firms look one year ahead, and public R&D "
    "does not displace theirs. If they optimised, under the exact rule, it would one for one.",
    "exact": "R&D follows the exact rule: public R&D displaces firms' own one for one. Under the "
    "joint rule or the paper's printed one, it would add to theirs.",
}
_ORIGINS = {
    "tuned": "That value was tuned to give effects like the paper's, and is not an estimate. It "
    "drives most of any gain in GDP from R&D; set `rd_spillover`, or add [spillovers].",
    "estimate": "That is the estimate from [spillovers], and the gain from R&D turns on it.",
    "study": "The study sets that value, and the gain from R&D turns on it.",
}
_MIDWAY, _FOCUS, _LAST = 20, 50, 55
_MOST_LINES = 6


def present(p: Parameters) -> Presentation:
    first, last = p.options.years[0], p.options.years[-1]
    return Presentation(
        title="R&D policy and human capital (Verbič, Majcen and Čok)",
        variables=VARIABLES,
        headline=("gdp", "private_rd", "welfare"),
        charts=_charts(p),
        years=tuple(sorted({min(first + ahead, last) for ahead in (_MIDWAY, _FOCUS)})),
        last_year=min(first + _LAST, last),
        remark=_remark(p),
        names=_NAMES,
    )


def _remark(p: Parameters) -> str:
    sentences = [
        f"Unless a scenario sets `rd_rule`, {_RULES[p.options.rd_rule]}",
        f"TFP has an elasticity of {p.spillovers.rd:.3g} to R&D's share of GDP.",
        _ORIGINS[p.spillovers.rd_origin],
    ]
    if "labour_supply_elasticity" not in p.options.model_fields_set:
        sentences.append("The tuned `labour_supply_elasticity` of 1 magnifies the gains.")
    return " ".join(sentences)


def _charts(p: Parameters) -> tuple[Chart, ...]:
    skills, households = _spread(p.society.skills), _spread(p.society.households)
    return (
        Chart("Firms' R&D, and all R&D", ("private_rd", "rd_output"), "year"),
        Chart("Households' education spending", ("education_spending",), "year"),
        Chart("Households' labour supply", ("labour_supply",), "year"),
        Chart("Education spending by skill", ("education_spending",), "year", skills),
        Chart("Labour supply by skill", ("labour_supply",), "year", skills),
        Chart("Real GDP and productivity", ("gdp", "tfp"), "year"),
        Chart("Welfare by household", ("welfare",), "year", households),
        Chart("Who gains over a lifetime", ("lifetime_welfare",), "item", p.society.households),
        Chart("Dividends and capital", ("dividends", "capital"), "year"),
    )


def _spread(labels: Labels) -> Labels:
    """As many as a chart can tell apart, evenly spaced from the first to the last."""
    steps = (round(at * (len(labels) - 1) / (_MOST_LINES - 1)) for at in range(_MOST_LINES))
    return tuple(labels[at] for at in dict.fromkeys(steps))
