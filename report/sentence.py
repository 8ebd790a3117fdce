"""The answer in one sentence: the first headline variable, in the last headline year."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ..data.results import LABEL_COLUMNS, Variable
from .lettering import capitalised, decimals, in_sentence, joined, number
from .results import Results, has_baseline
from .tabulation import Entry

_MOST_NAMED = 4
_MOST_RANGES = 2
_NOTHING = 5e-5
_VISIBLE = 0.005


@dataclass(frozen=True, order=True)
class _Effect:
    size: float
    scenario: str
    region: str


def sentence(results: Results, entry: Entry) -> str:
    variable, rows = entry.variable, entry.rows[~(entry.rows["year"] < entry.rows["year"].max())]
    first = rows.iloc[0]
    rows = rows[(rows["item"] == first["item"]) & (rows["partner"] == first["partner"])]
    subject = in_sentence(variable.label)
    subject += f" ({results.word(first['item'])})" if first["item"] else ""
    if first["region"] and rows["region"].nunique() == 1:
        subject += f" in {results.word(first['region'])}"
    known = rows.loc[rows["shown"].notna(), ["shown", "scenario", "region"]].to_numpy()
    effects = [_Effect(size, f"“{name}”", results.word(region)) for size, name, region in known]
    claim = _claim(variable, subject, effects)
    if 1 < rows["region"].nunique() < results.rows[variable.name]["region"].nunique():
        claim = f"among the regions shown, {claim}"
    if variable.shown == "level" and has_baseline(rows) and rows["baseline"].nunique() == 1:
        claim += f", against {_amount(variable, first['baseline'])} in the baseline"
    if pd.notna(first["year"]):
        return f"In {first['year']:.0f}, {claim}.{_reversals(entry, rows)}"
    return f"{capitalised(claim)}." if claim[0].isalpha() else f"Against the baseline, {claim}."


def _reversals(entry: Entry, last: pd.DataFrame) -> str:
    """A sentence on the scenarios that start with the opposite sign, such as an early cost."""
    if entry.variable.shown == "level" or last["region"].nunique() > 1:
        return ""
    year = entry.rows["year"].min()
    early = entry.rows[entry.rows["year"] == year]
    both = early.merge(last, on=["scenario", *LABEL_COLUMNS], suffixes=("", "_last"))
    ends = both[["shown", "shown_last"]]
    turning = both[(ends.prod(axis=1) < 0) & (ends.abs().min(axis=1) >= _VISIBLE)]
    sizes = turning[["shown", "scenario"]].to_numpy()
    effects = [_Effect(size, f"“{name}”", "") for size, name in sizes]
    if not effects or len(effects) > _MOST_NAMED:
        return ""
    return f" In {year:.0f}, though, {'; '.join(_moves(entry.variable, 'it', effects))}."


def _claim(variable: Variable, subject: str, effects: list[_Effect]) -> str:
    if not effects:
        return f"the baseline of {subject} is zero, so no percentage change can be given"
    what = f"the {'level of' if variable.shown == 'level' else 'effect on'} {subject}"
    if len({effect.region for effect in effects}) > 1:
        return f"{what} ranges {', and '.join(_ranges(variable, effects))}"
    amounts = [f"{_amount(variable, e.size, '+')} under {e.scenario}" for e in sorted(effects)]
    if len(effects) > _MOST_NAMED:
        return f"{what} ranges from {amounts[0]} to {amounts[-1]}"
    if variable.shown == "level":
        return f"{what} is {joined(amounts[::-1])}"
    return "; ".join(_moves(variable, subject, effects))


def _ranges(variable: Variable, effects: list[_Effect]) -> Iterator[str]:
    """From the lowest region to the highest: under each of a few scenarios, or else under any."""

    def end(effect: _Effect) -> str:
        return f"{_amount(variable, effect.size, '+')} in {effect.region or 'all regions'}"

    scenarios = dict.fromkeys(effect.scenario for effect in effects)
    if len(scenarios) > _MOST_RANGES:
        low, high = min(effects), max(effects)
        yield f"from {end(low)} under {low.scenario} to {end(high)} under {high.scenario}"
        return
    for scenario in scenarios:
        own = [effect for effect in effects if effect.scenario == scenario]
        yield f"from {end(min(own))} to {end(max(own))} under {scenario}"


def _moves(variable: Variable, subject: str, effects: list[_Effect]) -> Iterator[str]:
    """A clause for the rises, one for the falls, and one for what changes nothing."""
    ranked = sorted(effects, key=lambda effect: -abs(effect.size))
    for verb, sign in (("raises", 1), ("lowers", -1)):
        moving = [effect for effect in ranked if sign * effect.size >= _NOTHING]
        phrases = [
            f"{e.scenario} {'' if at else f'{verb} {subject} '}by {_amount(variable, abs(e.size))}"
            for at, e in enumerate(moving)
        ]
        yield from [joined(phrases)] if phrases else ()
    if still := [effect.scenario for effect in effects if abs(effect.size) < _NOTHING]:
        yield f"{joined(still)} {'leave' if still[1:] else 'leaves'} {subject} unchanged"


def _amount(variable: Variable, value: float, sign: str = "") -> str:
    if variable.shown == "level":
        gap = "" if variable.unit.startswith("%") else " "
        return f"{number(value, f',.{decimals([value])}f')}{gap}{variable.unit}".strip()
    figure = number(value, f"{sign},.{max(decimals([value], digits=1), 2)}f")
    return figure + ("%" if variable.shown == "percent" else " points")
