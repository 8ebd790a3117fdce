"""Words and numbers as a reader sees them, and the room that they take in a chart."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

SIZE = 12
MISSING = "–"


def number(value: float, form: str) -> str:
    """A number with a true minus sign, and with no sign where it rounds to zero."""
    if math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = format(round(value) if form.endswith("d") else value, form)
    if float(text.replace(",", "").rstrip("%")) == 0:
        return "0" if form.endswith("e") else text.lstrip("+-")
    return text.replace("-", "−")


def decimals(values: Iterable[float], digits: int = 3, most: int = 4) -> int:
    """The decimal places that show the largest of `values` to about `digits` digits."""
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    if largest < 1e-10:
        return 2
    return min(max(digits - 1 - math.floor(math.log10(largest)), 0), most)


def joined(words: Sequence[str]) -> str:
    """A list in prose: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_sentence(label: str) -> str:
    """A label as it stands in the middle of a sentence: "real GDP", but "GDP" and "R&D"."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def as_sentence(text: str) -> str:
    """With a full stop, and a capital unless the first word has its own, as "kWh" has."""
    start = capitalised(text) if text.partition(" ")[0].islower() else text
    return start.rstrip(".") + "." if text else ""


def printable(text: str) -> str:
    """Text on one line, without the control characters that XML forbids."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def text_width(text: str) -> float:
    """A generous guess, in pixels, since the reader's browser chooses the font."""
    return SIZE * sum(map(_letter_width, text))


def wrap(text: str, room: float) -> list[str]:
    """Lines no wider than `room`. A word is broken only where it cannot fit alone."""
    lines = [""]
    for piece in _pieces(printable(text), room):
        if lines[-1] and text_width((lines[-1] + piece).rstrip()) > room:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]


def _pieces(text: str, room: float) -> Iterator[str]:
    for word in text.replace(" ", " \n").replace("_", "_\n").replace("/", "/\n").split("\n"):
        yield from [word] if text_width(word.rstrip()) <= room else word


def _letter_width(letter: str) -> float:
    if letter in "MWmw%@" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in " .,:;'!|()/-fijlrtI":
        return 0.34
    return 0.74 if letter.isupper() or letter == "&" else 0.58
