"""Who typically pays an account in each role, and whom it pays."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Array, Positions

ROLES = (
    *("activity", "commodity", "sector", "margin", "exports", "imports", "factor", "tax"),
    *("household", "enterprise", "government", "investment", "stocks", "world"),
)
_GROUPS = {
    "producers": "activity sector",
    "goods": "commodity sector",
    "business": "activity commodity sector",
    "sellers": "activity commodity sector exports",
    "importers": "commodity sector imports",
    "suppliers": "activity world imports",
    "buyers": "activity commodity sector margin exports "
    "household government investment stocks world",
    "outlets": "commodity household world",
    "treasury": "government tax",
    "private": "household enterprise",
    "owners": "household enterprise government",
    "incomes": "factor enterprise household government world",
    "savers": "household enterprise government world",
}


@dataclass(frozen=True)
class _Profile:
    """Rough percentages by role or group of roles. One with 0 is unusual, but not wrong."""

    role: str
    paid_by: str
    pays: str


_SPENDING = "business 62, household 15, investment 15, enterprise 4, world 4, factor 0, tax 0"
_TYPICAL = (
    _Profile(
        "activity",
        "outlets 100, exports 0, government 0, investment 0, activity 0, tax 0",
        "goods 45, factor 52, tax 3, government 0, world 0, investment 0, margin 0, activity 0",
    ),
    _Profile(
        "commodity",
        "buyers 100, enterprise 0, tax 0",
        "suppliers 96, tax 2, margin 2, government 0, commodity 0, stocks 0",
    ),
    _Profile(
        "sector",
        "sector 35, buyers 65, enterprise 0, tax 0",
        "sector 45, factor 45, world 7, tax 3, government 0, investment 0, margin 0, imports 0",
    ),
    _Profile("margin", "goods 100, buyers 0, imports 0", "goods 100"),
    _Profile("exports", "world 100", "goods 99, tax 1, margin 0"),
    _Profile("imports", "goods 100", "world 95, tax 5, margin 0, government 0"),
    _Profile(
        "factor",
        "producers 99, world 1, government 0",
        "private 96, government 1, world 2, tax 1, investment 0",
    ),
    # Halved, so that only a code makes a factor of the state's or of foreigners'.
    _Profile("factor", "producers 100", "world 50, government 0, tax 0, private 0"),
    _Profile("factor", "producers 100", "government 50, world 0, tax 0, private 0"),
    _Profile("tax", "business 100, buyers 0, imports 0", "treasury 100, world 0"),
    _Profile("tax", "private 99, factor 1, buyers 0", "treasury 100, world 0"),
    _Profile("tax", "factor 100, producers 0", "treasury 100, world 0"),
    _Profile("tax", "imports 100", "treasury 100"),
    _Profile("tax", "tax 100", "government 100"),
    # Halved, so that only a code makes a subsidy, or a tax paid to GTAP's regional household.
    _Profile("tax", "government 50", "business 100"),
    _Profile("tax", "business 100, imports 0", "private 50"),
    _Profile("tax", "buyers 50", "private 50"),
    _Profile("tax", "factor 70", "enterprise 50"),
    _Profile(
        "household",
        "factor 60, incomes 40, investment 0, tax 0",
        "business 84, investment 9, tax 4, government 2, world 1, private 0, stocks 0",
    ),
    _Profile(
        "household",
        "factor 100, incomes 0, investment 0, tax 0",
        "business 84, investment 9, tax 4, government 2, world 1, private 0, stocks 0",
    ),
    _Profile(
        "enterprise",
        "factor 90, incomes 10, investment 0, tax 0",
        "private 50, investment 32, tax 10, government 4, world 4, goods 0, stocks 0",
    ),
    _Profile(
        "government",
        "tax 80, private 10, factor 5, world 5, business 0, investment 0, government 0",
        f"{_SPENDING}, government 0",
    ),
    _Profile(
        "government",
        "private 50, business 45, factor 2, world 3, tax 0, investment 0, government 0",
        f"{_SPENDING}, government 0",
    ),
    _Profile("government", "government 100", "goods 100"),
    _Profile(
        "investment",
        "private 66, government 14, world 20, factor 0, producers 0, investment 0, stocks 0",
        "goods 95, stocks 3, world 1, tax 1, owners 0, activity 0, investment 0",
    ),
    _Profile("investment", "savers 100, investment 0, factor 0", "investment 100"),
    # Reduced, so that only a code tells spending on investment from stocks.
    _Profile("investment", "investment 70, savers 0, producers 0", "goods 100, tax 0"),
    _Profile("investment", "producers 50, factor 0", "investment 100"),
    _Profile("stocks", "investment 100, goods 0, savers 0", "goods 100, tax 0, investment 0"),
    _Profile(
        "world",
        "importers 88, factor 4, owners 6, investment 2, activity 0, tax 0, world 0",
        "sellers 76, investment 14, private 6, government 2, factor 2, tax 0, world 0",
    ),
    # GTAP's accounts of international transport, as bought and as sold.
    _Profile("world", "importers 50", "world 100"),
    _Profile("world", "world 50", "sellers 50, investment 50"),
)
_UNTYPICAL = -0.7


@dataclass(frozen=True)
class Profiles:
    """Each term adds up some roles' shares of receipts or of payments; `weights` score them."""

    roles: Positions
    terms: Array
    weights: Array

    def overlap(self, shares: Array) -> Array:
        """Accounts by roles: the Bhattacharyya overlap with the role's nearest profile.

        `shares` has each account's receipts by role, then its payments. A perfect match scores 2.
        """
        by_profile = np.sqrt(shares @ self.terms) @ self.weights
        firsts = np.searchsorted(self.roles, np.arange(len(ROLES)))
        return np.maximum.reduceat(by_profile, firsts, axis=1)


@cache
def typical_profiles() -> Profiles:
    terms = [
        (number, side * len(ROLES) + members, weight)
        for number, profile in enumerate(_TYPICAL)
        for side, text in enumerate((profile.paid_by, profile.pays))
        for members, weight in _terms(text)
    ]
    sums, weights = np.zeros((2 * len(ROLES), len(terms))), np.zeros((len(terms), len(_TYPICAL)))
    for term, (number, members, weight) in enumerate(terms):
        sums[members, term], weights[term, number] = 1, weight
    return Profiles(np.array([ROLES.index(profile.role) for profile in _TYPICAL]), sums, weights)


def _terms(text: str) -> list[tuple[Positions, float]]:
    """A role counts in the first term that names it; those that none names count against."""
    left, terms = np.ones(len(ROLES), bool), []
    for name, percent in (part.split() for part in text.split(",")):
        members = left & np.isin(ROLES, _GROUPS.get(name, name).split())
        terms.append((np.flatnonzero(members), (float(percent) / 100) ** 0.5))
        left &= ~members
    return [*(term for term in terms if term[1]), (np.flatnonzero(left), _UNTYPICAL)]
