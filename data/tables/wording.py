"""How headings are compared, and the words by which totals and footnotes are known."""

import re

from ..labels import fold

_TOTAL = (
    "(sub-?|grand |row ?|col ?|column )?(tot|total|totals|sum)|totale|totaal|totales|totaux|suma"
    "|summe|somme|gesamt|insgesamt|skupaj|ukupno|razem|celkem|toplam|jumlah|итого|всего"
    "|合计|总计|合計"
)
TOTAL = re.compile(rf"({_TOTAL})[:.]?")
WITH_TOTAL = re.compile(rf"(^|[\W_])({_TOTAL})($|[\W_])")
COUNTERPARTS = (
    (re.compile(r"(gross )?(sav|[eé]pargne|ahorro|poupan)\w*"), re.compile(r"inv(?!ent)\w*")),
    (re.compile(r"import\w*"), re.compile(r"export\w*")),
)
"""The accounts whose row and column often go by different names."""
FOOTNOTE = re.compile(
    r"(sources?|notes?|nb|units?|quelle|fuente|fonte)\s*[:.]|[*#†‡©]|//|```|[(\[]?\w[)\]]\s"
)


def key_of(heading: str) -> str:
    """Besides case and outer spaces, it does not matter what joins a heading's words."""
    return re.sub(r"(?<=\w)[\s_-]+(?=\w)|(?<=[^\W\d])\.+(?=\w)", " ", fold(heading))


def is_total(label: str) -> bool:
    return bool(TOTAL.fullmatch(fold(label)))


def mentions_total(label: str) -> bool:
    return bool(WITH_TOTAL.search(fold(label)))


def is_footnote(cells: list[str]) -> bool:
    """Whether a row starts as notes do, or is one cell that holds a phrase."""
    filled = [cell for cell in cells if cell]
    return bool(FOOTNOTE.match(fold(filled[0]))) or (len(filled) == 1 and " " in filled[0])
