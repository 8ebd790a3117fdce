"""Households on a balanced path: their budgets, and the elasticities that make them choose so."""

from dataclasses import dataclass

import numpy as np

from ....data.arrays import Array, divide, shares
from ....data.labels import named
from ....data.notes import Notes
from ....data.options import ByLabel, by_label
from ....errors import InputError, refuse
from .institutions import Institutions
from .options import Options
from .parameters import Goods, Households, IncomeTaxes, Society, market_wages
from .society import by_rank

_STUDY_TIME = (0.03, 0.05, 0.09)
_EDUCATION_WEIGHT = (1.5, 2.0, 3.0)


@dataclass(frozen=True)
class Means:
    """What households keep of their wages, by skill, and of their dividends."""

    wages: Array
    dividends: Array

    @property
    def total(self) -> Array:
        total: Array = self.wages.sum(1) + self.dividends
        return total


def means(goods: Goods, society: Society, taxes: IncomeTaxes, dividends: float) -> Means:
    wages = society.home_workers * market_wages(goods, society, taxes).sum(0)
    kept = np.outer(1 - taxes.income_tax, 1 - taxes.social_contribution)
    return Means(kept * wages, society.owners * (1 - taxes.dividend_tax) * dividends)


def steady_households(
    goods: Goods,
    vat: Array,
    society: Society,
    earned: Means,
    known: Institutions,
    options: Options,
    notes: Notes,
) -> Households:
    study_time = _by_skill("study_time", _STUDY_TIME, society, options, notes)
    weights = earned.wages * _by_skill(
        "education_weight", _EDUCATION_WEIGHT, society, options, notes
    )
    if known.baskets is not None and len(known.households) > 1:
        baskets, education = _observed_baskets(goods, known.baskets, weights, notes)
    else:
        baskets, education = _common_basket(goods, vat, earned.total, weights)
    consumption, fees = baskets @ (1 + vat), education * (1 + vat[goods.education])
    spending, schooling = consumption + fees.sum(1), _schooling_cost(earned.wages, options)
    elasticity = options.labour_supply_elasticity
    households = Households(
        baskets=baskets,
        education=education,
        net_wages=earned.wages,
        consumption=consumption,
        spending=spending,
        transfers=spending - earned.total,
        effort=earned.wages * (1 + study_time) * elasticity / (1 + elasticity),
        study_time=study_time,
        spending_elasticity=divide(fees, schooling),
        study_elasticity=divide(study_time * earned.wages, schooling),
        public_elasticity=float(max(goods.government[goods.education], 0) / schooling.sum()),
    )
    refuse(_problems(households, society, options))
    return households


def _schooling_cost(net_wages: Array, options: Options) -> Array:
    """What schooling would cost if its elasticities added up to one: δ times the stock's value."""
    decay, discount = options.skill_depreciation, options.discount
    return decay * discount * net_wages / (1 - (1 - decay) * discount)


def _by_skill(
    key: str, low_to_high: tuple[float, ...], society: Society, options: Options, notes: Notes
) -> Array:
    skills, place = society.skills, f"[options] {key}"
    given: ByLabel = {} if getattr(options, key) is None else getattr(options, key)
    values = by_label(given, skills, place, by_rank(low_to_high, len(skills)), "skill")
    if (by_label(given, skills, place, -1, "skill") < 0).any():
        pairs = ", ".join(f"{x:.3g} for {skill}" for skill, x in zip(skills, values, strict=True))
        notes.assumed(key, f"Taking the skills to run from low to high, `{key}` is {pairs}.")
    return values


def _observed_baskets(
    goods: Goods, bought: Array, weights: Array, notes: Notes
) -> tuple[Array, Array]:
    """Each household keeps its share of each good. Without wages, it consumes its education."""
    buyers = np.where(bought.any(axis=0), shares(bought, axis=0), shares(bought.sum(1))[:, None])
    baskets = buyers * goods.consumption
    education = baskets[:, goods.education, None] * shares(weights)
    baskets[weights.any(axis=1), goods.education] = 0
    notes.assumed(
        "households",
        "Households keep their purchases, wages and tax rates. Firms finance all investment, so "
        "households own their dividends in the shares of capital's income and save nothing on the "
        "balanced path. A transfer closes each one's budget, in place of its saving and the SAM's "
        "transfers.",
    )
    return baskets, education


def _common_basket(goods: Goods, vat: Array, earned: Array, weights: Array) -> tuple[Array, Array]:
    """Transfers are equal, and each household consumes what its budget leaves."""
    education = goods.consumption[goods.education] * shares(weights, (0, 1))
    basket = goods.consumption - goods.only(goods.education) * goods.consumption * weights.any()
    transfer = (goods.consumption @ (1 + vat) - earned.sum()) / len(earned)
    left = earned + transfer - education.sum(1) * (1 + vat[goods.education])
    return np.outer(shares(left), basket), education


def _problems(h: Households, society: Society, options: Options) -> list[str]:
    names, elasticity = society.households, options.labour_supply_elasticity
    if (poor := h.consumption <= 0).any():
        raise InputError(
            f"[options] households: the budget of {named(names, poor)} leaves nothing to consume. "
            "Give it larger shares, raise `income_tax`, or merge it with another household."
        )
    feedback = (1 + elasticity) * h.spending_elasticity + elasticity * h.study_elasticity
    returns = np.maximum(feedback, h.spending_elasticity + h.study_elasticity).max(axis=1)
    faults = {
        "[options] labour_supply_elasticity: for {}, the money value of effort exceeds "
        "consumption, so utility is undefined. Lower it.": h.utility <= 0,
        "[options] education: for {}, education and study take so much of wages that human capital "
        "would have increasing returns. Name a narrower sector, lower `study_time` or "
        "`labour_supply_elasticity`, or merge that household with another.": returns >= 1,
    }
    return [text.format(named(names, found)) for text, found in faults.items() if found.any()]
