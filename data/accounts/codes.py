"""What the accounts' codes and names suggest. A code is a hint; the flows have the last word."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from ..arrays import Array, Mask
from ..country import FACTORS
from ..labels import fold
from ..tables import Matrix
from .vocabulary import LEVIES, NATIONAL_ACCOUNTS, PATTERNS, Hint

Hints: TypeAlias = tuple[Hint, ...]

_ASIDE = re.compile(
    r"^\(?\d+[\W_]+"
    r"|\b((in|ex)cl(uding|usive)?|except|before|after|other than|net of|hors|sauf|sin)\b.*"
)
"""A label's leading number, and a closing phrase that speaks of something else."""
_TWIN_MARKS = ((r"a(?:ct)?[\W_]*(.+)", r"c(?:om)?[\W_]*(.+)"), (r"(.+)[\W_]a", r"(.+)[\W_]c"))
_TRADE_AFFIX = re.compile(
    r"^(imports?|imported|exports?|domestic|imp|exp|dom|com|[cdeimx])[\W_]*"
    r"|[\W_]+(imports?|imported|exports?|domestic|imp|exp|dom|[cdemx])$"
)


def hints(code: str, patterns: Mapping[Hint, str] = PATTERNS) -> Hints:
    """The kinds that a code commonly stands for, the likeliest first."""
    letters = unicodedata.normalize("NFKD", _ASIDE.sub("", fold(code)[:200]))
    bare = re.sub(r"[\W_]", "", letters)[:80]
    return tuple(hint for hint, pattern in patterns.items() if re.fullmatch(pattern, bare))


def account_hints(matrix: Matrix) -> list[Hints]:
    """For each account, what its code suggests, or else its description or its upper header.

    A factor's code that comes twice may also stand for the tax on that factor.
    """
    codes = matrix.rows
    descriptions = matrix.descriptions or ("",) * len(codes)
    named = list(map(_named, codes, descriptions, matrix.row_groups))
    repeats = Counter(map(fold, codes))
    for account, code in enumerate(codes):
        if repeats[fold(code)] > 1 and not set(FACTORS).isdisjoint(named[account]):
            named[account] += ("factor_tax",)
    sources = zip(_official(codes), named, _twins(codes), strict=True)
    return [official or own or twin for official, own, twin in sources]


def _named(code: str, description: str, group: str) -> Hints:
    """Under a header of taxes, `Labour` is the tax on labour."""
    own, shared = hints(code) or hints(description), hints(group)
    if LEVIES.isdisjoint(shared) or not LEVIES.isdisjoint(own):
        return own or shared
    return tuple(hint for hint in hints(f"{code} {group}") + shared if hint in LEVIES)


def _official(codes: Sequence[str]) -> list[Hints]:
    """The national accounts' codes count if the SAM has those of both wages and surplus."""
    found = [hints(code, NATIONAL_ACCOUNTS) for code in codes]
    return found if {("labour",), ("capital",)} <= set(found) else [()] * len(codes)


def _twins(codes: Sequence[str]) -> list[Hints]:
    """Pairs such as `amaiz` and `cmaiz`, or `AGR-A` and `AGR-C`, show how each kind is marked."""
    for marks in _TWIN_MARKS:
        activities, goods = ([re.fullmatch(mark, fold(code)) for code in codes] for mark in marks)
        made, sold = ({match[1] for match in matches if match} for matches in (activities, goods))
        if len(made & sold) > max(1, len(made) / 3):
            pairs = zip(activities, goods, strict=True)
            return [("activity",) if a else ("commodity",) if c else () for a, c in pairs]
    return [()] * len(codes)


def credible(flows: Array, suggested: Sequence[Sequence[Hint]]) -> list[Sequence[Hint]]:
    """Without an institution's code on an account that pays only the costs of production.

    A sector `Government`, or `ext` for extraction, has flows much like those of its namesake.
    """

    def coded(*kinds: Hint) -> Mask:
        return np.array([not set(kinds).isdisjoint(account) for account in suggested])

    costs_only = ~flows[coded("household", "enterprise", "investment")].any(axis=0)
    employs = costs_only & flows[coded("factor", "labour")].any(axis=0)
    supplies = employs | (costs_only & flows[employs].any(axis=0))
    false = {"world": employs, "government": supplies & (coded("government").sum() > 1)}
    return [
        [hint for hint in account if not (hint in false and false[hint][at])]
        for at, account in enumerate(suggested)
    ]


def stems(code: str) -> set[str]:
    """The code, and what is left of it without a mark of origin such as `imp_` or `_dom`."""
    whole = fold(code)
    cuts = (whole[: mark.start()] + whole[mark.end() :] for mark in _TRADE_AFFIX.finditer(whole))
    return {whole, *cuts} - {""}
