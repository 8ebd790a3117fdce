"""From the table's columns to activities with rents, two kinds of labour and two of capital."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array, Mask
from ....data.country import InputOutput
from ....data.notes import Notes
from ....data.options import ByLabel, by_label
from ....errors import InputError, refuse
from .options import Options
from .parameters import PATENTS, VARIETIES, Activities
from .table import PLACE, Flows, Roles

_LEAST_SURPLUS = 0.01
"""Every sector has at least this share of its output as surplus, so that it uses capital."""
_RESEARCH_RENT_CAP = 0.8
_MOST_RD_INCOME = 0.9
"""The largest share of a sector's capital income that R&D capital may take."""
_RD_GROWTH = 0.014
"""R&D capital grows at the paper's rate of GDP growth in the base year."""
_SKILLED_IN_RESEARCH, _SKILLED_ELSEWHERE = 0.38, 0.064


def activities(
    table: InputOutput, flows: Flows, roles: Roles, options: Options, notes: Notes
) -> Activities:
    """The final sectors, then research split into varieties and patents, in the table's units."""
    column = np.append(roles.sellers, roles.sellers[-1])
    part = np.append(np.ones(len(roles.finals)), [1 - options.patent_share, options.patent_share])
    exports = np.append(flows.exports[roles.sellers], 0.0)
    home_sales = part * table.output[column] - exports
    markup = np.append(np.ones(len(roles.finals)), [options.markup, 1.0])
    refuse(_no_varieties_at_home(home_sales, roles))
    inputs = part[:, None] * flows.inputs[roles.goods].T[column]
    wages, surplus = part * table.wages[column], part * _surplus(table, roles, notes)[column]
    paid = options.returns_to_scale * (home_sales / markup + exports) / (home_sales + exports)
    kept = _after_rents(inputs.sum(1), wages + surplus, 1 - paid, roles, options, notes)
    wages, surplus = kept * wages, kept * surplus
    skilled = wages * _skilled_share(roles, options, notes)[column]
    refuse(_missing_labour(skilled, wages))
    rd_income = _rd_income(wages, surplus, home_sales[VARIETIES], roles, options, notes)
    return Activities(
        home_sales,
        exports,
        markup,
        inputs,
        skilled,
        wages - skilled,
        surplus - rd_income,
        rd_income,
    )


def by_sector(
    value: ByLabel, key: str, default: float | Array, used: Mask, roles: Roles, notes: Notes
) -> Array:
    """An option for all of the table's sectors, with a warning for those on which it is lost."""
    place = f"[options] {key}"
    numbers = by_label(value, roles.sectors, place, default)
    if isinstance(value, dict):
        named = by_label(dict.fromkeys(value, 1.0) | {"default": 0.0}, roles.sectors, place) > 0
        if idle := roles.named(named & ~used):
            notes.warn(place, f"It has no effect on {idle}, given that sector's role.")
    return numbers


def _no_varieties_at_home(home_sales: Array, roles: Roles) -> Iterator[str]:
    if home_sales[VARIETIES] <= 0:
        yield (
            f"[options] patent_share: after patents and exports, {roles.named(roles.research)} has "
            "no varieties left to sell at home, and patents would explode. Lower it."
        )


def _missing_labour(skilled: Array, wages: Array) -> Iterator[str]:
    if not wages.any():
        yield f"{PLACE}: the table has no wages, which this model needs. Use `national`."
    elif not skilled.any() or not (wages - skilled).any():
        yield (
            "[options] high_skill_share: the model needs both kinds of labour. Choose a share "
            "between 0 and 1."
        )


def _surplus(table: InputOutput, roles: Roles, notes: Notes) -> Array:
    surplus = table.surplus + roles.research @ table.domestic.intermediate
    raised: Array = np.maximum(surplus, _LEAST_SURPLUS * table.output)
    for at in np.flatnonzero((raised > surplus) & ~roles.exogenous):
        message = f"Its surplus was raised to {_LEAST_SURPLUS:.0%} of output, out of a subsidy."
        notes.adjusted(roles.sectors[at], message, surplus[at], raised[at])
    return raised


def _after_rents(
    inputs: Array, income: Array, margin: Array, roles: Roles, options: Options, notes: Notes
) -> Array:
    """The share of factor income that is left. Rent beyond the cap comes from an output subsidy."""
    implied = margin * (inputs + income) / income
    cap = np.append(np.full(len(roles.finals), options.rent_cap), [_RESEARCH_RENT_CAP] * 2)
    kept: Array = 1 - np.minimum(implied, cap)
    notes.adjusted(
        "factor income",
        "Decreasing returns and the markup leave rents, which were taken from labour and capital "
        "in proportion. The household receives them.",
        income.sum(),
        (income * kept).sum(),
    )
    for at in np.flatnonzero((implied > cap)[:PATENTS]):
        notes.adjusted(
            roles.sectors[roles.sellers[at]],
            f"Its rents would be {implied[at]:.0%} of its factor income. They were capped at "
            f"{cap[at]:.0%}. An output subsidy makes up the rest, which leaves supply as it is.",
            implied[at] * income[at],
            cap[at] * income[at],
        )
    return kept


def _skilled_share(roles: Roles, options: Options, notes: Notes) -> Array:
    default = np.where(roles.research, _SKILLED_IN_RESEARCH, _SKILLED_ELSEWHERE)
    if options.high_skill_share is None:
        notes.assumed(
            "high_skill_share",
            f"Human capital earns {_SKILLED_IN_RESEARCH:.0%} of wages in research and "
            f"{_SKILLED_ELSEWHERE:.1%} elsewhere, about as in Norway in 2002.",
        )
        return default
    given = options.high_skill_share
    return by_sector(given, "high_skill_share", default, ~roles.exogenous, roles, notes)


def _rd_income(
    wages: Array, surplus: Array, sales: float, roles: Roles, options: Options, notes: Notes
) -> Array:
    """R&D capital's income, scaled so that home sales of varieties keep its stock growing."""
    default = Options.model_fields["rd_capital_share"].default
    share = by_sector(
        options.rd_capital_share, "rd_capital_share", default, roles.final, roles, notes
    )
    given = np.append(share[roles.finals], [0.0, 0.0]) * (wages + surplus)
    most = _MOST_RD_INCOME * surplus * (given > 0)
    wear = options.rd_depreciation
    needed = sales * (options.interest + wear) / (_RD_GROWTH + wear)
    if needed >= most.sum():
        raise InputError(
            "[options] rd_capital_share: the sectors that use R&D capital have too little surplus "
            f"to pay for all that {roles.named(roles.research)} sells at home. Give more sectors a "
            "share, or name a smaller sector in `research`."
        )
    scale = _filling(given, most, needed)
    notes.adjusted(
        "R&D capital",
        f"Its income was carved out of surplus, at {scale:.2f} times `rd_capital_share` (at most "
        f"{_MOST_RD_INCOME:.0%} of a sector's surplus), so that the table's R&D is its investment.",
        given.sum(),
        needed,
    )
    return np.minimum(scale * given, most)


def _filling(weights: Array, most: Array, needed: float) -> float:
    """The multiple of `weights` that adds up to `needed`, when none may pass its `most`."""
    kinks = np.sort(np.append(0.0, most[weights > 0] / weights[weights > 0]))
    return float(np.interp(needed, np.minimum(kinks[:, None] * weights, most).sum(1), kinks))
