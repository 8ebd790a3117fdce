"""Printing. Every string is plain text: none is read as markup or as a terminal's control code."""

import sys
from collections.abc import Iterable, Sequence

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text as Words

from ..data.accounts.ledger import figure
from ..errors import EndogrowthError, InputError, SolveError
from ..report.blocks import Block, Heading, Table, Text
from ..report.printing import Column, printed

_PIPE_WIDTH = 120
_TONES = {"lead": "bold", "aside": "dim", "warning": "yellow", "failure": "red"}


def console(errors: bool = False) -> Console:
    stream = sys.stderr if errors else sys.stdout
    width = None if stream.isatty() else _PIPE_WIDTH
    return Console(file=stream, width=width, markup=False, emoji=False, highlight=False)


def harmless(text: str) -> str:
    """The text, in characters that the terminal can show and that do nothing else."""
    encoding = sys.stdout.encoding or "utf-8"
    shown = "".join(c if c.isprintable() or c == "\n" else " " for c in text)
    if not encoding.lower().startswith("utf"):
        shown = shown.replace("−", "-").replace("–", "-")
    return shown.encode(encoding, "replace").decode(encoding)


def say(text: str = "", style: str = "", errors: bool = False) -> None:
    """A line that is never broken, so that a path in it can be copied."""
    console(errors).print(Words(harmless(text), style), soft_wrap=True)


def complain(error: EndogrowthError) -> None:
    lines = str(error).splitlines()
    titles = {InputError: "Bad input", SolveError: "Not solved"}
    title = next((text for kind, text in titles.items() if isinstance(error, kind)), "Failed")
    say(f"{title}:", "bold red", errors=True)
    for line in lines:
        say(f"  {line}", errors=True)


def warn_of(notes: Iterable[pd.DataFrame]) -> None:
    """Each warning in the stages' notes, once."""
    for line in dict.fromkeys(line for table in notes for line in note_lines(table, "warning")):
        say(f"Warning: {line}", "yellow")


def note_lines(notes: pd.DataFrame, *kinds: str) -> list[str]:
    chosen = notes[notes["kind"].isin(kinds)]
    rows = chosen[["subject", "message", "before", "after"]].to_numpy()
    return list(dict.fromkeys(f"{about}: {text}{_moved(*ends)}" for about, text, *ends in rows))


def _moved(before: float, after: float) -> str:
    return (
        "" if pd.isna(before) or pd.isna(after) else f" From {figure(before)} to {figure(after)}."
    )


def grid(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[bool] = ()
) -> None:
    """A table of text. A cell that is too wide is wrapped, never cut."""
    table = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading, numeric in zip(headings, right or [False] * len(headings), strict=True):
        table.add_column(
            Words(harmless(heading)), justify="right" if numeric else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Words(harmless(cell)) for cell in row))
    say(f"\n{title}" if title else "", "bold")
    console().print(table)


def show_blocks(blocks: Iterable[Block], most_rows: int = 60) -> None:
    """A report's text and tables; its charts are left out."""
    for block in blocks:
        if isinstance(block, Table):
            _show_table(block, most_rows)
        elif isinstance(block, Text):
            say(block.text, _TONES.get(block.tone, ""))
        elif isinstance(block, Heading):
            say(f"\n{block.text}", "bold")


def _show_table(table: Table, most_rows: int) -> None:
    shown = printed(table, most_rows)
    labels = shown.columns[: shown.labels]
    for number, figures in enumerate(_screenfuls(labels, shown.columns[shown.labels :])):
        columns = [*labels, *figures]
        cells = zip(*(column.texts for column in columns), strict=True)
        rows = (("",) * n + row[n:] for n, row in zip(shown.repeats, cells, strict=True))
        headings = ["\n".join(filter(None, [column.group, column.name])) for column in columns]
        grid("" if number else shown.title, headings, rows, [each.numeric for each in columns])
    if shown.note:
        say(shown.note, "dim")


def _screenfuls(labels: Sequence[Column], others: Sequence[Column]) -> list[list[Column]]:
    """The columns in groups that fit beside the labels, so that no number is wrapped."""

    def width(columns: Iterable[Column]) -> int:
        numeric = [each for each in columns if each.numeric or each in labels]
        return sum(max(map(len, [c.group, c.name, *c.texts])) + 2 for c in numeric)

    room = max(console().width - width(labels), console().width // 2)
    groups: list[list[Column]] = [[]]
    for column in others:
        if groups[-1] and column.numeric and width([*groups[-1], column]) > room:
            groups.append([])
        groups[-1].append(column)
    return groups
