"""Skills, households, owners and their taxes: the study's, else the SAM's, else the defaults."""

from collections.abc import Sequence

import numpy as np

from ....data.arrays import Array, Labels, shares
from ....data.labels import fold, listing, named
from ....data.notes import Notes
from ....data.options import by_label
from ....errors import InputError
from .institutions import Institutions
from .options import Household, Inflow, Options
from .parameters import Goods, Society
from .table import PLACE

SKILLS = ("low_skill", "medium_skill", "high_skill")
QUINTILES = ("q1", "q2", "q3", "q4", "q5")
_MARKET_SKILLS = (0.17, 0.58, 0.25)
_PUBLIC_SKILLS = (0.05, 0.25, 0.70)
_MOSTLY_PUBLIC = 0.25
"""A sector that sells more than this share of its output to the government is a public service."""
_QUINTILE_WAGES = (
    (0.22, 0.06, 0.01),
    (0.26, 0.14, 0.04),
    (0.23, 0.21, 0.10),
    (0.18, 0.27, 0.22),
    (0.11, 0.32, 0.63),
)
_QUINTILE_DIVIDENDS = (0.04, 0.08, 0.13, 0.22, 0.53)


def by_rank(low_to_high: Sequence[float], count: int) -> Array:
    """Values for three skills, spread over `count` skills by their order."""
    return np.interp(np.linspace(0, 2, count), [0, 1, 2], low_to_high)


def society(goods: Goods, known: Institutions, options: Options, notes: Notes) -> Society:
    skills, skill_shares = _skills(goods, known, options, notes)
    households, workers, owners = _households(skills, known, options, notes)
    inflows = _inflows(known, options, notes)
    foreign = np.reshape(
        [
            by_label(inflow.share, skills, f"[options] foreign_labour.{origin}.share", 0.0, "skill")
            for origin, inflow in inflows.items()
        ],
        (-1, len(skills)),
    )
    at_home = workers * (1 - foreign.sum(0))
    _require_workers(skills, goods.labour_cost @ skill_shares, at_home)
    public, abroad = (0, 0) if known.property_income is None else shares(known.property_income)[-2:]
    return Society(
        skills=skills,
        households=households,
        origins=tuple(inflows),
        skill_shares=skill_shares,
        home_workers=at_home,
        foreign_workers=foreign,
        foreign_elasticity=np.array([inflow.elasticity for inflow in inflows.values()]),
        owners=owners * (1 - public - abroad),
        public_owners=float(public),
        foreign_owners=float(abroad),
    )


def _skills(
    goods: Goods, known: Institutions, options: Options, notes: Notes
) -> tuple[Labels, Array]:
    """The skills, and their shares of each sector's wages."""
    if known.wages is None or len(known.skills) < 2:
        return SKILLS, _assumed_skill_shares(goods, options, notes)
    if options.skill_shares is not None:
        raise InputError(
            f"[options] skill_shares: the SAM has its own skills ({listing(known.skills)}). Remove "
            "the option, or merge them in [economy] sectors."
        )
    return known.skills, shares(known.wages)


def _assumed_skill_shares(goods: Goods, options: Options, notes: Notes) -> Array:
    public = goods.government > _MOSTLY_PUBLIC * goods.output
    public[[goods.research, goods.education]] = True
    assumed, given = np.where(public[:, None], _PUBLIC_SKILLS, _MARKET_SKILLS), options.skill_shares

    def column(skill: int, default: Array | float) -> Array:
        values = {sector: parts[skill] for sector, parts in (given or {}).items()}
        return by_label(values, goods.sectors, "[options] skill_shares", default)

    unnamed = column(0, -1) < 0
    for chosen, parts in ((public, _PUBLIC_SKILLS), (~public, _MARKET_SKILLS)):
        if (chosen & unnamed).any():
            notes.assumed(
                "skill_shares",
                "The data have no skills. The low, medium and high skills earn "
                f"{listing(f'{part:.0%}' for part in parts)} of wages in "
                f"{named(goods.sectors, chosen & unnamed)}.",
            )
    return shares(np.column_stack([column(skill, assumed[:, skill]) for skill in range(3)]))


def _households(
    skills: Labels, known: Institutions, options: Options, notes: Notes
) -> tuple[Labels, Array, Array]:
    """The households, and their shares of residents' wages by skill and of their dividends."""
    if known.earnings is None or known.property_income is None or len(known.households) < 2:
        return _declared(options.households or _quintiles(len(skills), notes), skills)
    if options.households is not None:
        raise InputError(
            f"[options] households: the SAM has its own ({listing(known.households)}). Remove the "
            "option, or merge them in [economy] sectors."
        )
    if not known.property_income[:-2].any():
        raise InputError(
            f"{PLACE}: no household receives income from capital, directly or from an enterprise, "
            "so the firms have no owners. Book their dividends in the SAM."
        )
    workers = shares(known.earnings, axis=0) * np.ones(len(skills))
    return known.households, workers, shares(known.property_income[:-2])


def _quintiles(skills: int, notes: Notes) -> dict[str, Household]:
    notes.assumed(
        "households",
        "The data have one household. It was split into five quintiles with one basket, assumed "
        "shares of wages and dividends, and equal transfers. Who gains follows from those shares, "
        "which the parameters list; give your own in `households`.",
    )
    rows = zip(QUINTILES, _QUINTILE_WAGES, _QUINTILE_DIVIDENDS, strict=True)
    return {
        name: Household(wages=tuple(by_rank(wages, skills)), dividends=dividends)
        for name, wages, dividends in rows
    }


def _declared(groups: dict[str, Household], skills: Labels) -> tuple[Labels, Array, Array]:
    place = "[options] households"
    require_distinct(tuple(groups), place)
    if odd := [name for name, group in groups.items() if len(group.wages) != len(skills)]:
        raise InputError(
            f"{place}: the `wages` of {listing(odd)} need one share for each of {listing(skills)}."
        )
    table = np.array([(*group.wages, group.dividends) for group in groups.values()])
    if (off := np.abs(table.sum(0) - 1) > 1e-6).any():
        raise InputError(
            f"{place}: the shares of {named((*skills, 'dividends'), off)} add up to "
            f"{listing(f'{x:g}' for x in table.sum(0)[off])}. Make them add up to 1."
        )
    whole = shares(table, axis=0)
    return tuple(groups), whole[:, :-1], whole[:, -1]


def require_distinct(names: Labels, place: str) -> None:
    folded = [fold(name) for name in names]
    if "" in folded or len(set(folded)) < len(folded):
        raise InputError(f"{place}: a name is blank, or two read alike. Give each its own.")


def _inflows(known: Institutions, options: Options, notes: Notes) -> dict[str, Inflow]:
    if options.foreign_labour is not None:
        require_distinct(tuple(options.foreign_labour), "[options] foreign_labour")
        return options.foreign_labour
    if known.paid_abroad is None or not known.paid_abroad.any():
        return {}
    paid = known.paid_abroad.tolist()
    share = dict(zip(known.skills, paid, strict=True)) if len(paid) > 1 else paid[0]
    inflow = Inflow.model_construct(share=share)
    notes.assumed(
        "foreign_labour",
        "Wages that the SAM pays abroad are those of foreign workers, whose supply has an "
        f"elasticity of {inflow.elasticity:g}.",
    )
    return {"abroad": inflow}


def _require_workers(skills: Labels, wages: Array, at_home: Array) -> None:
    if (idle := wages <= 0).any():
        raise InputError(
            f"{PLACE}: no sector employs {named(skills, idle)}. Merge that account with another in "
            "[economy] sectors, or give the skill a share in [options] skill_shares."
        )
    if (absent := at_home.sum(0) <= 0).any():
        raise InputError(
            f"{PLACE}: no household earns the wages of {named(skills, absent)}. Merge that account "
            "with another in [economy] sectors, or lower the shares in [options] foreign_labour."
        )
