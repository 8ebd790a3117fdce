"""What a report says of its run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

Run: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Cover:
    title: str
    description: str
    maker: str


def cover(run: Run) -> Cover:
    """From the contents of run.json."""
    study = run.get("study") or {}
    maker = f"endogrowth {run.get('version', '')}".strip()
    return Cover(study.get("title") or "Results", study.get("description") or "", maker)
