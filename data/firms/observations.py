"""`[firms]`: a table of firms, for a production function or a cost function.

The ingested table `firms` says by its column names what each column is: `output`,
`quantity_<input>`, `payment_<input>`, `price_<input>`, `share_<input>`, `firm`, `year` and
`group_<role>`. The file's other columns follow as `column_<name>`, for errors to be clustered by.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

import pandas as pd
from pydantic import model_validator

from ...errors import InputError, refuse
from ..labels import fold, listing, suggest
from ..notes import Notes
from ..options import File, Section, option
from ..tables import read_table
from .cleaning import drop_rows, lines, one_spelling, read_sector_groups, shared_columns
from .names import INPUTS, POOLED, Tables, under

SHARE_ROUNDING = 0.02
"""How far from one a row of cost shares may sum."""


class FirmColumns(Section):
    """Where the file keeps each variable."""

    output: str = option("output", "Sales or value added.")
    knowledge: str = option("knowledge", "Knowledge capital, such as intangible assets.")
    labour: str = option("labour", "Labour, as a wage bill or a head count.")
    capital: str = option("capital", "Physical capital.")
    firm: str | None = option(None, "The firm's identifier; by default `firm`, if there is one.")
    year: str | None = option(None, "The year; by default `year`, if there is one.")


class FirmsFile(Section):
    """Firm data, from which the technology is estimated."""

    file: File = option(..., "A table with one row for each firm, or each firm and year.")
    sheet: str | None = option(None, "The sheet, in a workbook.")
    columns: FirmColumns = option(FirmColumns(), "The column of each variable.")
    payments: dict[str, str] = option(
        {}, "The column of payments to each input, from which cost shares are worked out."
    )
    prices: dict[str, str] = option(
        {}, "The column of each input's price. Giving them selects the cost-function form."
    )
    shares: dict[str, str] = option(
        {}, "The column of each input's cost share, in the cost-function form."
    )
    groups: dict[str, str] = option(
        {}, "Columns to estimate by. Those under `sector` and `region` are matched to the model."
    )
    sector_groups: File | None = option(
        None, "Two columns: a sector of the model, and the firms' sector whose estimate it takes."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        form = self._cost_problems() if self.prices else self._production_problems()
        problems = [*form, *self._group_problems(), *self._repeats()]
        if problems:
            raise ValueError("; ".join(problems))
        return self

    def _production_problems(self) -> Iterator[str]:
        if self.shares:
            yield "`shares` goes with `prices`; for a production function, name them as `payments`"
        yield from _one_for_each("payments", self.payments, INPUTS)

    def _cost_problems(self) -> Iterator[str]:
        if len(self.prices) < 2:
            yield "`prices` needs at least two inputs"
        if bool(self.shares) == bool(self.payments):
            yield "`prices` needs either `shares` or `payments`, with a column for each input"
        if unused := [name for name in ("output", *INPUTS) if getattr(self.columns, name) != name]:
            yield f"a cost function has no use for {listing(unused)} in `columns`; remove them"
        yield from _one_for_each("shares", self.shares, tuple(self.prices))
        yield from _one_for_each("payments", self.payments, tuple(self.prices))

    def _group_problems(self) -> Iterator[str]:
        if self.sector_groups and "sector" not in self.groups:
            yield "`sector_groups` needs the firms' sector; add `groups = { sector = COLUMN }`"

    def _repeats(self) -> Iterator[str]:
        """A wage bill may be both labour and the payment to it."""
        payments = under("payment_", self.numbers).values()
        yield from shared_columns({r: c for r, c in self.numbers.items() if r not in payments})
        yield from shared_columns({role: self.numbers[role] for role in payments})

    @property
    def numbers(self) -> dict[str, str]:
        """The file's column for each numeric column of the ingested table."""
        quantities = {name: getattr(self.columns, name) for name in INPUTS}
        kinds = {"price": self.prices} if self.prices else {"quantity": quantities}
        kinds |= {"share": self.shares, "payment": self.payments}
        output = {} if self.prices else {"output": self.columns.output}
        return output | {
            f"{kind}_{name}": column
            for kind, columns in kinds.items()
            for name, column in columns.items()
        }


def _one_for_each(key: str, columns: dict[str, str], inputs: tuple[str, ...]) -> Iterator[str]:
    for name in columns:
        if name not in inputs:
            yield f"`{key}` has no input '{name}'. {suggest(name, inputs)}"
    if columns and (missing := [name for name in inputs if name not in columns]):
        yield f"`{key}` needs a column for {listing(missing)} too"


def read_firms(section: FirmsFile, notes: Notes) -> Tables:
    """The usable rows as `firms`, and `sector_groups` if the study has them."""
    firms = _read(section)
    firms = drop_rows(firms, _unusable(firms, section.numbers), section.file, notes)
    refuse([*_constant_columns(firms, section), *_label_problems(firms, section)])
    _check_shares(firms, section.file, notes)
    notes.found(section.file.name, f"{len(firms):,} rows are usable for estimation.")
    sectors = firms["group_sector"].unique() if "sector" in section.groups else []
    return {"firms": firms.reset_index(drop=True)} | read_sector_groups(
        section.sector_groups, sectors
    )


def _read(section: FirmsFile) -> pd.DataFrame:
    named = {"firm": section.columns.firm, "year": section.columns.year}
    labels = {role: column for role, column in named.items() if column}
    labels |= {f"group_{role}": column for role, column in section.groups.items()}
    refuse(
        f"[firms]: column '{column}' is named for both a variable and a label. Give each its own."
        for column in labels.values()
        if column in section.numbers.values()
    )
    table = read_table(
        section.file,
        text=list(labels.values()),
        numbers=[c for name, c in section.numbers.items() if not name.startswith("share_")],
        fractions=list(section.shares.values()),
        others="text",
        sheet=section.sheet,
    )
    return _by_role(table, section.numbers, {"firm": "firm", "year": "year"} | labels)


def _by_role(table: pd.DataFrame, numbers: dict[str, str], labels: dict[str, str]) -> pd.DataFrame:
    text = [name for name in table.columns if name not in numbers.values()]
    found = {fold(name): name for name in text} | {name: name for name in text}
    columns = {role: table[column] for role, column in numbers.items()}
    columns |= {role: one_spelling(table[found[c]]) for role, c in labels.items() if c in found}
    if "year" in columns:
        columns["year"] = columns["year"].str.removesuffix(".0")
    return pd.DataFrame(columns | {f"column_{name}": table[name] for name in text})


def _unusable(firms: pd.DataFrame, numbers: dict[str, str]) -> dict[str, "pd.Series[bool]"]:
    """Why rows cannot be used. A share may be zero, but what is logged may not."""
    reasons = {}
    for role, column in numbers.items():
        reasons[f"'{column}' is missing"] = firms[role].isna()
        reasons[f"'{column}' is negative"] = firms[role] < 0
        if not role.startswith(("share_", "payment_")):
            reasons[f"'{column}' is zero"] = firms[role] == 0
    if payments := list(under("payment_", numbers).values()):
        reasons["every payment is zero"] = firms[payments].sum(axis=1) == 0
    return reasons


def _constant_columns(firms: pd.DataFrame, section: FirmsFile) -> Iterator[str]:
    """A constant price is no fault: it may be the numeraire."""
    for role, column in section.numbers.items():
        logged = role == "output" or role.startswith("quantity_")
        if logged and len(firms) > 1 and firms[role].min() == firms[role].max():
            yield (
                f"{section.file}: column '{column}' ({role.removeprefix('quantity_')}) is "
                f"constant at {firms[role].iloc[0]:g}, so nothing can be learnt from it. "
                "Name a column that varies between firms in [firms] columns."
            )


def _label_problems(firms: pd.DataFrame, section: FirmsFile) -> Iterator[str]:
    for role, column in section.groups.items():
        labels = firms[f"group_{role}"]
        if (labels == "").all():
            yield f"{section.file}: column '{column}' is empty. Fill it in, or group without it."
        reserved = labels.isin([label for label in labels.unique() if fold(label) == POOLED])
        if reserved.any():
            yield (
                f"{section.file}, {lines(reserved)}: column '{column}' holds '{POOLED}', which is "
                "the name of the pooled group. Rename that label, or remove the rows if they "
                "are totals."
            )


def _check_shares(firms: pd.DataFrame, path: Path, notes: Notes) -> None:
    if not (shares := list(under("share_", firms.columns).values())):
        return
    totals = firms[shares].sum(axis=1)
    gaps = (totals - 1).abs()
    if (wrong := gaps > SHARE_ROUNDING).any():
        raise InputError(
            f"{path}, {lines(wrong)}: the cost shares sum to {totals[wrong].iloc[0]:.4g}, not 1. "
            "Name every input, or give the columns as `payments` to have them scaled."
        )
    if gaps.max() > 1e-9:
        notes.adjusted(
            path.name,
            f"Cost shares miss one by up to {gaps.max():.2g}. The largest takes the difference.",
        )
