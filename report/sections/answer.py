"""The opening: what the scenarios do, and what the reader must know before trusting it."""

from collections.abc import Iterator

import pandas as pd

from ..blocks import Block, Section, Table, Tables, Text
from ..headline import TITLE, entries
from ..notes import Remark
from ..results import Results
from ..sentence import sentence
from ..tabulation import summaries

_MOST_WARNINGS = 6


def section(tables: Tables, results: Results | None, warnings: list[Remark]) -> Section | None:
    scenarios = tables.get("solve/scenarios")
    found = entries(results) if results else []
    blocks: list[Block] = [Text(sentence(results, found[0]), "lead")] if results and found else []
    if scenarios is not None:
        blocks += _failures(scenarios)
    if results and results.presentation.remark:
        blocks.append(Text(results.presentation.remark, "remark"))
    blocks += _warnings(warnings)
    if results:
        blocks += summaries(results, TITLE, found)
    if scenarios is None or scenarios.empty:
        return Section("answer", "Read this first", tuple(blocks)) if blocks else None
    return Section("answer", "The answer", (*blocks, _scenarios(tables, results)), "solve")


def _failures(scenarios: pd.DataFrame) -> Iterator[Text]:
    for row in scenarios[scenarios["status"] == "failed"].to_dict("records"):
        yield Text(f"The scenario “{row['scenario']}” has no results. {row['message']}", "failure")


def _warnings(warnings: list[Remark]) -> Iterator[Block]:
    shown = warnings if len(warnings) <= _MOST_WARNINGS else warnings[: _MOST_WARNINGS - 2]
    yield from (Text(each.text, "warning") for each in shown)
    if rest := warnings[len(shown) :]:
        frame = pd.DataFrame({"Warning": [each.text for each in rest]})
        yield Table("More warnings", frame, labels=0, folded=True)


def _scenarios(tables: Tables, results: Results | None) -> Table:
    """A description is followed by the scenario's own options, unless it names them."""
    described, own = tables["solve/scenarios"], _own_options(tables)
    rows = []
    for name, text in zip(described["scenario"], described["description"], strict=True):
        unsaid = ", ".join(
            f"`{option} = {value}`"
            for who, option, value in own
            if who == name and option not in text
        )
        rows.append((name, f"{text} ({unsaid})" if unsaid else text))
    frame = pd.DataFrame(rows, columns=["Scenario", "What changes"])
    model = f"{results.presentation.title.rstrip('.')}. " if results else ""
    note = f"{model}The baseline is the same economy without the policy."
    note += " A scenario's own options apply to its baseline too." if own else ""
    return Table("The scenarios", frame, note=note, folded=False)


def _own_options(tables: Tables) -> list[tuple[str, str, str]]:
    """The scenario, option and value wherever a scenario sets other than the study's value."""
    options = tables.get("calibrate/options")
    if options is None or "scenario" not in options:
        return []
    rows = options.loc[options["source"] == "study", ["scenario", "option", "value"]].to_numpy()
    general = options[options["scenario"] == ""]
    common = dict(zip(general["option"], general["value"], strict=True))
    return [(who, key, value) for who, key, value in rows if common.get(key, value) != value]
