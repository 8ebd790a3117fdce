"""Defaults that leave the model a stable path on the study's data.

The paper's model can run away in two ways. Debt may raise growth faster than the interest rate. And
a small traded sector that gets ahead expands, so learns faster, and gets further ahead.
"""

import json
from dataclasses import asdict, replace
from itertools import product

from ....data.notes import Notes
from ...engine import roots
from .options import Options
from .parameters import Feedback, Structure
from .system import benchmark, system

_SLOWEST = 0.998
"""A root above this leaves so little margin that a modest shock has no balanced path."""


def stabilised(p: Structure, notes: Notes) -> Structure:
    """The first of the candidates that is stable, or else the first of all."""
    usual, *fallbacks = (replace(p, feedback=each) for each in _candidates(p.options))
    chosen = next(filter(_is_stable, [usual, *fallbacks]), usual) if fallbacks else usual
    if changes := asdict(chosen.feedback).items() - asdict(usual.feedback).items():
        settings = " and ".join(f"{key} = {json.dumps(x)}" for key, x in sorted(changes)[::-1])
        notes.warn(
            "Stability",
            "With its defaults the model has no stable path on these data, or barely one, so "
            f"it takes {settings} in their place. Write that in [options] to accept it.",
        )
    _note_open_keys(chosen, notes)
    return chosen


def _candidates(options: Options) -> list[Feedback]:
    """The defaults, then changes to the keys that the study left open. Its own keys stand."""
    rule, elasticity, usual = options.spillovers_per, options.interest_elasticity, Feedback()
    rules = [rule or usual.spillovers_per]
    if rule is None and options.endogenous_productivity:
        rules.append("own_worker")
    elasticities = [elasticity] if elasticity else [usual.interest_elasticity, 0.5, 1.0]
    first = Feedback(rules[0], elasticities[0])
    every = (Feedback(rule, value) for value, rule in product(elasticities, rules[::-1]))
    return [first, *(each for each in every if each != first)]


def _note_open_keys(p: Structure, notes: Notes) -> None:
    if p.options.interest_elasticity is None:
        notes.assumed(
            "interest_elasticity",
            f"It is {p.feedback.interest_elasticity:g}. The paper gives none, and the default was "
            "tuned with its results in view.",
        )
    if p.options.spillovers_per is None and p.options.endogenous_productivity:
        notes.assumed("spillovers_per", f"Spillovers count per `{p.feedback.spillovers_per}`.")


def _is_stable(p: Structure) -> bool:
    found = roots(system(p, long_run=True), benchmark(p))
    return bool(found.inherited.max() < _SLOWEST) and not found.indeterminate
