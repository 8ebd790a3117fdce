"""Telling a user whose input-output table has another layout what can be done with it."""

import re

from ...errors import InputError
from ..accounts.codes import hints
from ..labels import listing
from ..tables import Matrix
from ..tables.wording import key_of

_VALUE_ADDED = {"labour", "factor"}
_FINAL_USE = re.compile(r"final|household|consum|hogar|m[eé]nage|^(p3|f010|hfce|fd)")
_OFFICIAL_ROWS = {"d1", "b1g", "v001", "gva"}


def refuse_other_table(matrix: Matrix, place: str) -> None:
    """Only such a table has rows of value added and columns of final use without their twins."""
    rows, columns = (set(map(key_of, labels)) for labels in (matrix.rows, matrix.columns))
    lone = [row for row in matrix.rows if key_of(row) not in columns]
    earnings = [row for row in lone if _is_value_added(row)]
    if earnings and len(rows & columns) > 1 and any(map(_FINAL_USE.search, columns - rows)):
        raise InputError(
            f"{place}: there is no column for {listing(earnings, 3)}, so this looks like an "
            "input-output table, not a SAM. Such tables are read in the layout of the OECD (rows "
            "DOM_ and IMP_ by sector, and VALU; columns by sector, and HFCE, GGFC, GFCF, INVNT and "
            "EXPO) or of Eurostat's questionnaire. Label it so, or give each account a row and a "
            "column."
        )


def _is_value_added(label: str) -> bool:
    return key_of(label) in _OFFICIAL_ROWS or not _VALUE_ADDED.isdisjoint(hints(label))
