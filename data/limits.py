"""How large an input may be. Each limit is far above real use and is checked before allocating."""

from ..errors import InputError

MOST_ACCOUNTS = 5_000
MOST_ROWS = 5_000_000
MOST_MATRIX_ROWS = 20_000
MOST_CODES = 100_000
MOST_COLUMNS = 6_000
MOST_CELLS = 100_000_000
MOST_BYTES = 1_000_000_000
MOST_WORKBOOK_BYTES = 500_000_000
MOST_WORKBOOK_CELLS = 20_000_000
MOST_REGIONS = 250
MOST_SECTORS = 100
MOST_PERIODS = 1_000

SPARE_LINES = 10
"""The rows and columns of a matrix that may be headings or totals, before it has been read."""


def check_size(
    place: str,
    count: int,
    most: int,
    what: str,
    remedy: str = "Aggregate it, or leave out what the study does not use.",
) -> None:
    """Refuse `count` of `what`, a plural, when it is more than `most`."""
    if count > most:
        raise InputError(f"{place}: over the limit of {most:,} {what}. {remedy}")


def check_shape(place: str, height: int, width: int, most_rows: int | None = None) -> None:
    if most_rows is not None:
        check_size(place, height, most_rows, "rows")
    check_size(place, min(height, width) - SPARE_LINES, MOST_ACCOUNTS, "accounts")
    check_size(place, width, MOST_COLUMNS, "columns")
    check_size(place, height * width, MOST_CELLS, "cells")
