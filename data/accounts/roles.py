"""Each account's role in the circular flow, from whom it pays and who pays it.

An account takes the role whose typical receipts and payments are most like its own. Those depend on
the other accounts' roles, so the search starts from several guesses at which account is a factor,
lets each settle, and keeps the best fit. A familiar code adds a bonus, which settles close calls.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Array, Mask, Positions, shares
from .balancing import sizes
from .profiles import ROLES, typical_profiles
from .vocabulary import SINGULAR

_CODE_BONUS = 0.4
_GOOD_FIT = 1.7
_CANDIDATES = 12
_SINGULAR = [ROLES.index(role) for role in reversed(SINGULAR)]
_SECOND_HOLDER = -0.3
_UNNAMED_ROLE = 0.2
_PRODUCTION = [ROLES.index(role) for role in ("activity", "commodity", "sector")]
_FACTOR, _HOUSEHOLD = ROLES.index("factor"), ROLES.index("household")


@dataclass(frozen=True)
class Roles:
    """Each account's role, how well it fits (2 at best, plus a code's bonus), and the runner-up."""

    names: tuple[str, ...]
    fit: Array
    rivals: tuple[str, ...]
    lead: Array


def find_roles(flows: Array, hinted: Sequence[set[str]], given: Mapping[int, str]) -> Roles:
    """`hinted` holds the roles that each account's code suggests; `given` roles are kept."""
    search = _Search.of(flows, hinted, given)
    settled = [search.settle(search.settle(start, held=True)) for start in search.starts()]
    best, *others = sorted(_distinct(settled), key=search.total, reverse=True)[:4]
    best = search.improve(best)
    for roles in others:
        if search.fits(best).min() < _GOOD_FIT:
            best = max(best, search.improve(roles), key=search.total)
    scores, accounts = search.scores(_members(best)), np.arange(len(flows))
    fit = scores[accounts, best]
    scores[accounts, best] = -np.inf
    names, rivals = (tuple(ROLES[role] for role in roles) for roles in (best, scores.argmax(1)))
    return Roles(names, fit, rivals, fit - scores.max(axis=1))


def _distinct(guesses: Iterable[Positions]) -> list[Positions]:
    return list({roles.tobytes(): roles for roles in guesses}.values())


def _members(roles: Positions) -> Array:
    return np.eye(len(ROLES))[roles]


@dataclass(frozen=True)
class _Search:
    """`shares` has a row for each account's receipts, then one for each account's payments."""

    shares: csr_array
    by_size: Positions
    bonus: Array

    @classmethod
    def of(cls, flows: Array, hinted: Sequence[set[str]], given: Mapping[int, str]) -> "_Search":
        gross = np.abs(flows)
        np.fill_diagonal(gross, 0)
        bonus = _CODE_BONUS * np.array([[role in roles for role in ROLES] for roles in hinted])
        for account, role in given.items():
            bonus[account] = np.where(np.array(ROLES) == role, _CODE_BONUS, -np.inf)
        by_size = np.argsort(-sizes(gross), kind="stable")
        return cls(csr_array(shares(np.vstack([gross, gross.T]))), by_size, bonus)

    def received_from(self, payers: Mask) -> Array:
        return np.asarray(self.shares @ payers.astype(float), float)[: len(payers)]

    def paid_to(self, receivers: Mask) -> Array:
        return np.asarray(self.shares @ receivers.astype(float), float)[len(receivers) :]

    def scores(self, members: Array) -> Array:
        """Accounts by roles, given how far each account belongs to each role."""
        own = (self.shares @ members).reshape(2, *members.shape)
        scores = typical_profiles().overlap(np.hstack(list(own))) + self.bonus
        holders = members[self.by_size][:, _SINGULAR] > 0.5
        taken = np.where(holders, np.cumsum(holders, axis=0) > 1, holders.any(axis=0))
        cells = self.by_size[:, None], _SINGULAR
        scores[cells] += _SECOND_HOLDER * (taken & (self.bonus[cells] <= 0))
        return scores

    def fits(self, roles: Positions) -> Array:
        return self.scores(_members(roles))[np.arange(len(roles)), roles]

    def total(self, roles: Positions) -> float:
        """The fit of all accounts, with credit for the roles that all or most SAMs have.

        A SAM with a familiar code for one institution would tend to have one for the others too.
        """
        present = np.bincount(roles, minlength=len(ROLES)) > 0
        circular = present[_FACTOR] and present[_HOUSEHOLD]
        coded = self.bonus.max(axis=0) > 0
        credit = np.where(
            coded[[_HOUSEHOLD, *_SINGULAR]].any() & ~coded[_SINGULAR], _UNNAMED_ROLE, 1
        )
        return float(self.fits(roles).sum() + credit @ present[_SINGULAR] + len(roles) * circular)

    def settle(self, roles: Positions, held: bool = False) -> Positions:
        """Move every account towards its best role, by half steps lest two keep swapping.

        If `held`, production and the singular institutions stay as they are.
        """
        fixed = held & _members(roles)[:, _PRODUCTION + _SINGULAR].any(axis=1)
        members = _members(roles)
        for _ in range(12):
            better = np.where(fixed, roles, self.scores(members).argmax(axis=1))
            if np.array_equal(better, roles) and members.max(axis=1).min() > 0.9:
                break
            roles, members = better, 0.3 * members + 0.7 * _members(better)
        return roles

    def starts(self) -> list[Positions]:
        """Roles on the guess that the accounts coded as factors, or some large one, are factors."""
        accounts = np.arange(len(self.bonus))
        coded = np.where((self.bonus > 0).sum(axis=1) == 1, self.bonus.argmax(axis=1), _HOUSEHOLD)
        guesses = [coded == _FACTOR, *(accounts == a for a in self.by_size[: 2 * _CANDIDATES])]
        return _distinct(roles for factors in guesses for roles in self.around(factors, coded))

    def around(self, factors: Mask, others: Positions) -> Iterator[Positions]:
        """Those who pay factors produce: with commodities of their own, or without."""
        free = ~np.isin(others, _SINGULAR)
        producers = free & (self.paid_to(factors) > 0)
        factors = factors | (self.received_from(producers) > 0.8)
        goods = free & ~producers & (self.paid_to(producers) > 0.2)
        activity, commodity, sector = _PRODUCTION
        rest = np.where(factors & (others == _HOUSEHOLD), _FACTOR, others)
        yield np.where(producers, sector, rest)
        yield np.select([producers, goods], [activity, commodity], rest)

    def improve(self, roles: Positions) -> Positions:
        """Try other holders of the singular roles, and production anew, while the fit rises."""
        before = None
        while before is not roles:
            before = roles
            for role in _SINGULAR:
                roles = self.best(roles, self.recasts(roles, role))
            roles = self.best(roles, self.around(roles == _FACTOR, roles))
        return roles

    def best(self, roles: Positions, trials: Iterable[Positions]) -> Positions:
        settled = (self.settle(self.settle(trial, held=True)) for trial in trials)
        return max([roles, *settled], key=self.total)

    def recasts(self, roles: Positions, role: int) -> Iterator[Positions]:
        if np.any((self.bonus[:, role] > 0) & (roles == role)):
            return
        others = self.by_size[~np.isin(roles[self.by_size], _PRODUCTION)]
        for account in np.union1d(others[:_CANDIDATES], self.by_size[: _CANDIDATES // 2]):
            trial = np.where(roles == role, _HOUSEHOLD, roles)
            trial[account] = role
            yield trial
