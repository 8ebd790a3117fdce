"""The names that the ingested tables, the estimates and the report have in common."""

from collections.abc import Iterable
from typing import TypeAlias

import pandas as pd

Tables: TypeAlias = dict[str, pd.DataFrame]

POOLED = "all"
"""The group that holds every firm."""

INPUTS = ("knowledge", "labour", "capital")
SYMBOLS = ("K", "L", "C")
SHARES = ("share_K", "share_L", "share_C")
CROSS = ("KL", "KC", "LC")
MODEL_LABELS = ("sector", "region")


def under(prefix: str, columns: Iterable[str]) -> dict[str, str]:
    """The columns that start with `prefix`, each under the rest of its name."""
    return {name.removeprefix(prefix): name for name in columns if name.startswith(prefix)}


def group_name(labels: Iterable[str]) -> str:
    """A group's labels joined, as in `MANUF/MIC`. The group without labels is the pooled one."""
    return "/".join(label for label in labels if label) or POOLED
