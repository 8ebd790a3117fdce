"""What the calibration tells the reader: parameters, links, and options that do nothing."""

from ....data.arrays import shares
from ....data.labels import listing
from ...blocks.settings import warn_if_dated, warn_if_set
from ...interface import Inputs
from ...ledger import Ledger
from .parameters import FACTORS, Parameters

_NO_POOL = 'as "pool" without [skills], which counts that pool'


def warn_of_idle_options(p: Parameters, inputs: Inputs, ledger: Ledger) -> None:
    options = p.options
    older, constraint = options.nesting == "labour", options.rd_worker_constraint
    idle = [
        (("capital_skill", "low_skill"), older, 'with `nesting = "labour"`'),
        (("capital_labour",), not older, 'unless `nesting = "labour"`'),
        (("rd_substitution",), inputs.estimates is not None, "where estimates take its place"),
        (("rd_wage_cap",), not constraint, "with `rd_worker_constraint = false`"),
        (("wage_curve", "wage_indexation"), not options.unemployment, "without unemployment"),
        (("match_wage_share",), inputs.workforce is None, "without [skills]"),
        (("labour_growth",), p.labour.known.all(), "where [skills] covers every region"),
        (("rd_worker_constraint",), constraint == "pool" and not inputs.workforce, _NO_POOL),
    ]
    for keys, applies, reason in idle:
        if applies:
            warn_if_set(options, keys, reason, ledger)


def note_skills(p: Parameters, inputs: Inputs, ledger: Ledger) -> None:
    options, workforce = p.options, inputs.workforce
    if options.rd_worker_constraint is not True:
        limit = "only by the pool of graduates" if options.rd_worker_constraint else "in no way"
        ledger.assumed("R&D workers", f"They are limited {limit}: `rd_worker_elasticity` is idle.")
    if workforce is None:
        ledger.assumed(
            "Workers",
            f"Without [skills], their number grows by {options.labour_growth:.2%} a year, they are "
            "added up by their base-year wages, and no pool of graduates limits R&D.",
        )
        return
    ledger.linked(
        "Skills",
        f"In {listing(p.members)} the satellite gives the baseline's workers from "
        f"{options.base_year}, and from {options.first_policy_year} a policy's effect on the "
        "supply and efficiency of both skills and on the pool of R&D workers. The direct cost of "
        "schooling is reported, but no budget pays it.",
    )
    if len(options.years) > len(workforce.heads_low):
        ledger.assumed(
            "Skills",
            f"After the satellite's {len(workforce.heads_low) - 1} years, both skills grow at the "
            "workforce's last rate, and a policy's effects stay at their last values.",
        )
    warn_if_dated(inputs.satellite_year, ledger)
    if workforce.mode == "cumulative" and not options.match_wage_share:
        ledger.warn(
            "[options] match_wage_share",
            "In `cumulative` mode, wage shares other than the satellite's misprice the workers who "
            "move up, and can change the sign of the effect on GDP.",
        )


def list_parameters(p: Parameters, ledger: Ledger) -> None:
    base, regions = p.base, p.regions
    from_data = {
        "rd_intensity": (base.rd_spending / base.gdp, "R&D spending over GDP"),
        "investment_share": (p.shares.saving, "Investment over GDP"),
        "trade_deficit": (p.shares.deficit, "The trade deficit over world GDP"),
    }
    for name, (values, about) in from_data.items():
        ledger.parameter(name, values, "data", about, region=regions)
    about = "Share in the income of labour and capital"
    ledger.parameter(
        "factor_share", shares(base.endowments), "data", about, region=regions, item=FACTORS
    )
    about = "Growth of capital and of the R&D stock in the base year"
    ledger.parameter("growth", p.growth, "assumed", about, region=regions)
    ledger.assumed(
        "Closure",
        "Investment is a fixed share of GDP, and the trade deficit of world GDP. Consumption, "
        "private and public, is what remains after R&D, so it pays for any subsidy.",
    )
