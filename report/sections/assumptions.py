"""What the answer rests on: the links between stages, assumptions, options and parameters."""

from collections.abc import Iterator

import pandas as pd

from ..blocks import Section, Stage, Table, Tables
from ..lettering import capitalised
from ..notes import Remark, notes_table

_SOURCES = {
    "data": "the data",
    "estimate": "estimated",
    "paper": "the paper",
    "study": "this study",
    "assumed": "assumed",
}
_HEADINGS = {"region": "Region", "item": "For", "partner": "And"}
_TUNED = "These defaults were chosen with a published result in view. They are not estimates."
_ASSUMED = "Neither the data, the estimates nor a paper gave these values."


def section(
    tables: Tables, links: list[Remark], findings: list[Remark], assumptions: list[Remark]
) -> Section | None:
    blocks = [
        *notes_table("How the estimates and the skills paths enter", links),
        *notes_table("How the model was set up", findings),
        *notes_table("What was assumed", assumptions),
    ]
    if "calibrate/options" in tables:
        blocks += _options(_once(tables["calibrate/options"]))
    if "calibrate/parameters" in tables:
        blocks += _parameters(_once(tables["calibrate/parameters"]))
    stage: Stage = "calibrate" if "calibrate/parameters" in tables else "report"
    return Section("assumptions", "Assumptions", tuple(blocks), stage) if blocks else None


def _once(table: pd.DataFrame) -> pd.DataFrame:
    """The first calibration's rows, and then those in which a scenario's own differs from it."""
    if "scenario" not in table or table.empty:
        return table.assign(scenario="")
    ordered = table.sort_values("scenario", key=lambda names: names != "", kind="stable")
    first = ordered["scenario"] == ordered["scenario"].iloc[0]
    seen = pd.util.hash_pandas_object(ordered.drop(columns="scenario"), index=False)
    kept: pd.Series[bool] = first | ~seen.isin(seen[first])
    return ordered[kept]


def _options(options: pd.DataFrame) -> Iterator[Table]:
    frame = pd.DataFrame(
        {
            "Option": options["option"],
            "Scenario": options["scenario"],
            "Value": options["value"],
            "Source": options["source"].replace(_SOURCES).mask(options["tuned"], "tuned"),
            "Meaning": options["about"],
        }
    )
    tuned = options["tuned"].to_numpy(bool)
    if tuned.any():
        yield Table("Tuned values", _used(frame[tuned], "Source"), note=_TUNED, folded=False)
    if len(frame):
        yield Table("Every option of the model", _used(frame), folded=True)


def _parameters(parameters: pd.DataFrame) -> Iterator[Table]:
    if parameters.empty:
        return
    assumed = parameters[parameters["source"] == "assumed"]
    if len(assumed):
        yield Table("Assumed parameters", _ranges(assumed), note=_ASSUMED, folded=False)
    frame = pd.DataFrame(
        {
            "Parameter": parameters["about"].mask(
                parameters["about"] == "", parameters["parameter"]
            ),
            "Scenario": parameters["scenario"],
            **{heading: parameters[key] for key, heading in _HEADINGS.items()},
            "Value": parameters["value"],
            "Source": parameters["source"].replace(_SOURCES),
            "Name in the files": parameters["parameter"],
        }
    )
    frame = _used(frame)
    yield Table("Every parameter", frame, labels=list(frame).index("Value"), folded=True)


def _ranges(parameters: pd.DataFrame) -> pd.DataFrame:
    """A row for each parameter, with its value or the range of its values."""
    groups = parameters.groupby(["parameter", "about", "scenario"], sort=False)["value"]
    rows = [
        (about or capitalised(name.replace("_", " ")), scenario, _range(low, high))
        for name, about, scenario, low, high in groups.agg(["min", "max"]).reset_index().to_numpy()
    ]
    return _used(pd.DataFrame(rows, columns=["Parameter", "Scenario", "Value"]))


def _range(low: float, high: float) -> str:
    return " to ".join(dict.fromkeys(f"{end:,.4g}".replace("-", "−") for end in (low, high)))


def _used(frame: pd.DataFrame, *unwanted: str) -> pd.DataFrame:
    """Without the columns that are blank throughout."""
    return frame[[name for name in frame if name not in unwanted and (frame[name] != "").any()]]
