"""Which of a database's factors are capital and labour, by GTAP's usual names."""

import re
from dataclasses import dataclass

from ..arrays import Labels
from ..labels import fold

_CAPITAL = r"cap(ital|tl)?"
_LOW_SKILLED = r"(un|low).?sk.*|.*[_-](unsk|low).*|clerks|service_shop|ag_othlowsk"
_HIGH_SKILLED = r"(high.?)?sk(l|il).*|.*[_-](sk|high).*|tech_aspros|off_mgr_pros"
_LABOUR = r"lab(ou?r)?"


@dataclass(frozen=True)
class FactorRoles:
    """Labour that the database does not split by skill is in `labour` alone."""

    capital: Labels
    labour: Labels
    high_skilled: Labels


def factor_roles(factors: Labels) -> FactorRoles:
    def named(*patterns: str) -> Labels:
        return tuple(x for x in factors if re.fullmatch("|".join(patterns), fold(x)))

    low = named(_LOW_SKILLED)
    high = tuple(factor for factor in named(_HIGH_SKILLED) if factor not in low)
    return FactorRoles(named(_CAPITAL), named(_LOW_SKILLED, _HIGH_SKILLED, _LABOUR), high)
