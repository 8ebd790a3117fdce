"""What changed since the last different results, and how far the headlines moved."""

from collections.abc import Iterator
from pathlib import PurePath

import pandas as pd

from ..blocks import Block, Section, Table, Tables, Text
from ..headline import figures
from ..lettering import counted, decimals, joined
from ..names import LABELS, in_words
from .skills import Skills

_KEYS = ["Scenario", "Figure", "Region", "Year"]
_STILL = 5e-7


def section(tables: Tables) -> Section | None:
    """`report/changes` lists what differs, and `earlier/...` are the earlier run's tables."""
    changes = tables.get("report/changes")
    if changes is None:
        return None
    earlier = {n.removeprefix("earlier/"): tables[n] for n in tables if n.startswith("earlier/")}
    earlier |= {LABELS: tables[LABELS]} if LABELS in tables else {}
    blocks = (Text(_summary(changes)), _differences(changes), *_moves(earlier, tables))
    return Section("changes", "What changed", blocks)


def key_figures(tables: Tables) -> pd.DataFrame:
    """The model's headlines, or else the elasticities and the skills paths' ends, as `value`."""
    parts = (
        [_headlines(tables)] if "solve/results" in tables else [*_without_model(in_words(tables))]
    )
    table = pd.concat([pd.DataFrame(columns=[*_KEYS, "value"]), *parts], ignore_index=True)
    return table.fillna(dict.fromkeys(_KEYS, "")).astype({"value": float})


def side_by_side(named: dict[str, pd.DataFrame]) -> tuple[pd.DataFrame, int]:
    """Several runs' key figures, a column each, and how many columns of labels come first."""
    columns = {name: table.set_index(_KEYS)["value"] for name, table in named.items()}
    wide = pd.concat(columns, axis=1, sort=False)
    labels = wide.index.to_frame(index=False)
    labels = labels.loc[:, (labels != "").any() | (labels.columns == "Figure")]
    return pd.concat([labels, wide.reset_index(drop=True)], axis=1), len(labels.columns)


def _headlines(tables: Tables) -> pd.DataFrame:
    rows = figures(tables)
    rows = rows.sort_values("scenario", key=lambda s: s.factorize()[0], kind="stable")
    parts = zip(rows["label"], rows["item"], rows["partner"], rows["unit"], strict=True)
    return pd.DataFrame(
        {
            "Scenario": rows["scenario"],
            "Figure": [
                f"{', '.join(filter(None, what))} ({_short(unit)})" for *what, unit in parts
            ],
            "Region": rows["region"],
            "Year": rows["year"].astype("string"),
            "value": rows["shown"],
        }
    )


def _short(unit: str) -> str:
    return unit.removesuffix(" from the baseline")


def _without_model(tables: Tables) -> Iterator[pd.DataFrame]:
    if (table := tables.get("estimate/elasticities")) is not None:
        rows = table[(table["kind"] == "allen") & (table["group"] == table["group"].iloc[0])]
        label = "Allen elasticity " + rows["pair"] + ", " + rows["group"]
        yield pd.DataFrame({"Figure": label, "value": rows["estimate"]})
    if (table := tables.get("estimate/spillovers")) is not None:
        yield pd.DataFrame({"Figure": "Spillover, " + table["term"], "value": table["estimate"]})
    if (table := tables.get("satellite/efficiency")) is not None:
        rows = table[(table["year"] == table["year"].max()) & (table["scenario"] != "")]
        if "satellite/settings" in tables and (skills := Skills(tables)).is_chosen:
            rows = skills.here(rows)
        rows = rows.rename(columns={"scenario": "Scenario", "region": "Region"})
        yield rows[["Scenario", "Region"]].assign(
            Figure="Labour input (% change)",
            Year=rows["year"].astype(str),
            value=100 * (rows["labour_input"] - 1),
        )


def _summary(changes: pd.DataFrame) -> str:
    kinds = changes["kind"].tolist()
    parts = [PurePath(path).name for path in changes["what"][changes["kind"] == "file"]]
    parts += [counted(kinds.count("setting"), "setting")] if "setting" in kinds else []
    parts += ["the program"] if "program" in kinds else []
    cause = f"Changed since then: {joined(parts)}." if parts else "No input has changed since."
    return f"These results differ from those of {changes['since'].iloc[0]}. {cause}"


def _differences(changes: pd.DataFrame) -> Table:
    frame = changes[["what", "before", "after"]].set_axis(["What", "Earlier", "Now"], axis=1)
    note = "A file is shown by the start of its SHA-256." if "file" in set(changes["kind"]) else ""
    return Table("What differs", frame, note=note)


def _moves(earlier: Tables, tables: Tables) -> Iterator[Block]:
    if "solve/results" not in tables:
        earlier = {name: table for name, table in earlier.items() if name != "solve/results"}
    before, now = key_figures(earlier), key_figures(tables)
    if "solve/results" not in tables:
        before = before[before["Region"].isin(["", *now["Region"]])]
    frame, labels = side_by_side({"Earlier": before, "Now": now})
    frame["Moved by"] = frame["Now"] - frame["Earlier"]
    still = (frame["Moved by"].abs() < _STILL) | frame[["Earlier", "Now"]].isna().all(axis=1)
    if still.all():
        yield Text("No headline figure has moved.")
        return
    moved = frame[~still]
    form = f",.{max(decimals(moved['Moved by'], digits=2, most=6), 2)}f"
    note = "Each move is in the figure's own unit. A dash marks a figure that only one run has."
    yield Table(
        "How far the headlines moved",
        moved,
        note=note + (f" Another {int(still.sum())} did not move." if still.any() else ""),
        formats={"Earlier": form, "Now": form, "Moved by": f"+{form}"},
        labels=labels,
    )
