"""Matching users' labels: letter case and outer spaces do not matter."""

import difflib
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import InputError
from .arrays import Mask


def fold(label: str) -> str:
    """The form in which labels are compared."""
    return unicodedata.normalize("NFKC", label).strip().casefold()


def listing(labels: Iterable[str], most: int = 12) -> str:
    """Labels for a message, cut short when there are many."""
    names = list(labels)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def named(labels: Sequence[str], chosen: Mask) -> str:
    """A `listing` of the chosen labels."""
    return listing(label for label, is_chosen in zip(labels, chosen, strict=True) if is_chosen)


def suggest(label: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known label, or else the choices."""
    folded = {fold(name): name for name in known}
    nearest = difflib.get_close_matches(fold(label), folded, n=1)
    if nearest:
        return f"Did you mean '{folded[nearest[0]]}'?"
    return f"Choose from: {listing(folded.values())}." if folded else "There is none to choose."


def locate(label: str, known: Sequence[str], what: str, place: str) -> int:
    """The position of `label`, or an error that says at `place` there is no such `what`."""
    if label in known:
        return known.index(label)
    folded = [fold(name) for name in known]
    if fold(label) not in folded:
        raise InputError(f"{place}: there is no {what} '{label}'. {suggest(label, known)}")
    return folded.index(fold(label))


def select(labels: str | Iterable[str], known: Sequence[str], what: str, place: str) -> Mask:
    """Which of `known` the label or labels name."""
    chosen = np.zeros(len(known), bool)
    for label in [labels] if isinstance(labels, str) else labels:
        chosen[locate(label, known, what, place)] = True
    return chosen
