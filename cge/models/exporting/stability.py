"""Defaults that leave the model a stable path on the study's data.

The paper's model can run away in two ways. Debt may raise growth faster than the interest rate. And
a small traded sector that gets ahead expands, so learns faster, and gets further ahead.
"""

import json
from dataclasses import replace
from itertools import product

from ....data.notes import Notes
from ...engine import roots
from .options import Options
from .parameters import Structure
from .system import benchmark, system

_SLOWEST = 0.998
"""A root above this leaves so little margin that a modest shock has no balanced path."""


def stabilised(p: Structure, notes: Notes) -> Structure:
    """If the defaults are unstable, take the first fallback that is not. The study's keys stand."""
    fallbacks = _fallbacks(p.options)
    if not fallbacks or _is_stable(p):
        return p
    for changes in fallbacks:
        changed = replace(p, options=p.options.model_copy(update=changes))
        if _is_stable(changed):
            settings = " and ".join(f"{key} = {json.dumps(x)}" for key, x in changes.items())
            notes.warn(
                "Stability",
                "With its defaults the model has no stable path on these data, or barely one, so "
                f"it takes {settings} in their place. Write that in [options] to accept it.",
            )
            return changed
    return p


def _fallbacks(options: Options) -> list[dict[str, object]]:
    """Changes to the keys that the study left open, in the order in which they are tried."""
    rules: list[dict[str, object]] = [{}]
    elasticities: list[dict[str, object]] = [{}]
    if "spillovers_per" not in options.model_fields_set and options.endogenous_productivity:
        rules.append({"spillovers_per": "own_worker"})
    if "interest_elasticity" not in options.model_fields_set:
        elasticities += [{"interest_elasticity": value} for value in (0.5, 1.0)]
    return [
        rule | elasticity
        for elasticity, rule in product(elasticities, rules[::-1])
        if rule or elasticity
    ]


def _is_stable(p: Structure) -> bool:
    found = roots(system(p, long_run=True), benchmark(p))
    return bool(found.inherited.max() < _SLOWEST) and not found.indeterminate
