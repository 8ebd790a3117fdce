"""Whether the solutions are sound."""

import pandas as pd

from ...data.labels import listing
from ..blocks import Section, Table, Tables, Text
from ..lettering import capitalised, counted
from ..notes import Remark, notes_table
from ..results import Results

_MEANINGS = {
    "benchmark": "The calibrated model rebuilds its data",
    "residual": "Every equation holds at the solution",
    "walras": "The last market clears too (Walras’ law)",
}


def section(tables: Tables, results: Results | None, findings: list[Remark]) -> Section | None:
    checks = tables.get("solve/checks")
    if checks is None or checks.empty:
        return None
    words = {**_MEANINGS, **(results.presentation.names if results else {})}
    rows = [
        _row(words.get(str(name)) or capitalised(str(name).replace("_", " ")), part)
        for name, part in checks.groupby("check", sort=False)
    ]
    table = Table(
        "Checks on the solutions",
        pd.DataFrame(rows, columns=["Check", "Largest gap", "Limit", "Outcome"]),
        note="Gaps are relative to the size of what they concern: 1e−09 is one part in a billion.",
        formats={"Largest gap": ".1e", "Limit": ".0e"},
        folded=False,
    )
    notes = notes_table("Notes on the solutions", findings)
    return Section("checks", "Checks", (_verdict(checks), table, *notes), "solve")


def _verdict(checks: pd.DataFrame) -> Text:
    failed = checks.loc[~checks["passed"], "scenario"].unique()
    if len(failed):
        return Text(f"No results are shown for {listing(failed)}, where a check failed.", "failure")
    solved = counted(checks["scenario"].nunique(), "solved scenario")
    return Text(f"Every check passed, in {solved}.")


def _row(name: str, checks: pd.DataFrame) -> tuple[str, float, float, str]:
    failed = checks.loc[~checks["passed"], "scenario"].unique()
    return (
        name,
        checks["value"].abs().max(),
        checks["tolerance"].max(),
        f"failed in {listing(failed)}" if len(failed) else "passed",
    )
