"""The opening: what the scenarios do, and what the reader must know before trusting it."""

import math
from collections.abc import Iterator

import pandas as pd

from ...data.results import Variable
from ..blocks import Block, Section, Table, Tables, Text
from ..headline import TITLE, entries
from ..lettering import capitalised, decimals, in_sentence, joined, number
from ..notes import Remark
from ..results import Results, has_baseline
from ..tabulation import Entry, tabulate

_MOST_NAMED = 4
_MOST_WARNINGS = 6


def section(tables: Tables, results: Results | None, warnings: list[Remark]) -> Section | None:
    scenarios = tables.get("solve/scenarios")
    found = entries(results) if results else []
    blocks: list[Block] = [Text(_sentence(results, found[0]), "lead")] if results and found else []
    if scenarios is not None:
        blocks += _failures(scenarios)
    if results and results.presentation.remark:
        blocks.append(Text(results.presentation.remark, "remark"))
    blocks += _warnings(warnings)
    if results:
        blocks += _headlines(results, found)
    if scenarios is None or scenarios.empty:
        return Section("answer", "Read this first", tuple(blocks)) if blocks else None
    return Section("answer", "The answer", (*blocks, _scenarios(scenarios, results)), "solve")


def _sentence(results: Results, entry: Entry) -> str:
    """The first headline variable, in the last headline year and the first headline region."""
    rows = entry.rows[~(entry.rows["year"] < entry.rows["year"].max())]
    present = rows["region"].tolist()
    region = next((name for name in results.presentation.regions if name in present), present[0])
    rows = rows[rows["region"] == region]
    first = rows.iloc[0]
    rows = rows[(rows["item"] == first["item"]) & (rows["partner"] == first["partner"])]
    subject = in_sentence(entry.variable.label)
    subject += f" ({results.word(first['item'])})" if first["item"] else ""
    subject += f" in {results.word(region)}" if region else ""
    effects = dict(zip(rows["scenario"], rows["shown"], strict=True))
    claim = _claim(entry.variable, subject, effects)
    if entry.variable.shown == "level" and has_baseline(rows) and rows["baseline"].nunique() == 1:
        claim += f", against {_amount(entry.variable, first['baseline'])} in the baseline"
    return (
        f"In {first['year']:.0f}, {claim}." if pd.notna(first["year"]) else f"{capitalised(claim)}."
    )


def _claim(variable: Variable, subject: str, effects: dict[str, float]) -> str:
    known = {f"“{name}”": value for name, value in effects.items() if math.isfinite(value)}
    if not known:
        return f"the baseline of {subject} is zero, so no percentage change can be given"
    ranked = sorted(known, key=lambda name: -known[name])
    what = "the level of" if variable.shown == "level" else "the effect on"
    amounts = {name: f"{_amount(variable, known[name], '+')} under {name}" for name in ranked}
    if len(known) > _MOST_NAMED:
        return f"{what} {subject} ranges from {amounts[ranked[-1]]} to {amounts[ranked[0]]}"
    if variable.shown == "level":
        return f"{what} {subject} is {joined(list(amounts.values()))}"
    return "; ".join(_moves(variable, subject, {name: known[name] for name in ranked}))


def _moves(variable: Variable, subject: str, effects: dict[str, float]) -> Iterator[str]:
    """A clause for the rises, one for the falls, and one for what changes nothing."""
    moving = {name: value for name, value in effects.items() if abs(value) >= 5e-5}
    for verb, sign in (("raises", 1), ("lowers", -1)):
        sizes = [(name, sign * value) for name, value in moving.items() if sign * value > 0]
        phrases = [
            f"{name} {'' if at else f'{verb} {subject} '}by {_amount(variable, size)}"
            for at, (name, size) in enumerate(sizes[::sign])
        ]
        yield from [joined(phrases)] if phrases else ()
    if still := [name for name in effects if name not in moving]:
        yield f"{joined(still)} {'leave' if still[1:] else 'leaves'} {subject} unchanged"


def _amount(variable: Variable, value: float, sign: str = "") -> str:
    if variable.shown == "level":
        gap = "" if variable.unit.startswith("%") else " "
        return f"{number(value, f',.{decimals([value])}f')}{gap}{variable.unit}".strip()
    figure = number(value, f"{sign},.{max(decimals([value], digits=1), 2)}f")
    return figure + ("%" if variable.shown == "percent" else " points")


def _failures(scenarios: pd.DataFrame) -> Iterator[Text]:
    for row in scenarios[scenarios["status"] == "failed"].to_dict("records"):
        yield Text(f"The scenario “{row['scenario']}” has no results. {row['message']}", "failure")


def _warnings(warnings: list[Remark]) -> Iterator[Block]:
    shown = warnings if len(warnings) <= _MOST_WARNINGS else warnings[: _MOST_WARNINGS - 2]
    yield from (Text(each.text, "warning") for each in shown)
    if rest := warnings[len(shown) :]:
        frame = pd.DataFrame({"Warning": [each.text for each in rest]})
        yield Table("More warnings", frame, labels=0, folded=True)


def _headlines(results: Results, found: list[Entry]) -> Iterator[Table]:
    """Figures that belong to no year, in a model with years, stand in a table of their own."""
    timeless = [entry for entry in found if results.years and entry.rows["year"].isna().all()]
    dated = [entry for entry in found if not any(entry is other for other in timeless)]
    names = results.presentation.names
    for title, part in ((TITLE, dated), ("Over the whole horizon", timeless)):
        if part:
            yield tabulate(title, part, names, years_across=True, folded=False)


def _scenarios(scenarios: pd.DataFrame, results: Results | None) -> Table:
    frame = pd.DataFrame(
        {"Scenario": scenarios["scenario"], "What changes": scenarios["description"]}
    )
    model = f"{results.presentation.title.rstrip('.')}. " if results else ""
    note = f"{model}The baseline is the same economy without the policy."
    return Table("The scenarios", frame, note=note, folded=False)
