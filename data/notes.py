"""What a stage must tell the reader: changes to the data, assumptions, links and warnings."""

from dataclasses import astuple, dataclass, field, fields
from typing import Literal, TypeAlias

import pandas as pd

Kind: TypeAlias = Literal["adjustment", "assumption", "link", "warning", "finding"]


@dataclass(frozen=True)
class Note:
    kind: Kind
    subject: str
    message: str
    before: float | None = None
    after: float | None = None


@dataclass(frozen=True)
class Notes:
    """Collects a stage's notes. Each message is a plain sentence that the report prints."""

    entries: list[Note] = field(default_factory=list)

    def adjusted(
        self, subject: str, message: str, before: float | None = None, after: float | None = None
    ) -> None:
        """The user's data were changed."""
        self.entries.append(Note("adjustment", subject, message, before, after))

    def assumed(self, subject: str, message: str) -> None:
        """Something that neither the data nor the study gave was assumed or tuned."""
        self.entries.append(Note("assumption", subject, message))

    def linked(self, subject: str, message: str) -> None:
        """How the estimates or the satellite entered the model."""
        self.entries.append(Note("link", subject, message))

    def warn(self, subject: str, message: str) -> None:
        """The reader must know this before trusting the answer; the terminal shows it too."""
        self.entries.append(Note("warning", subject, message))

    def found(self, subject: str, message: str) -> None:
        """What was understood of an input, such as its layout or its GDP."""
        self.entries.append(Note("finding", subject, message))

    def table(self) -> pd.DataFrame:
        rows = [astuple(note) for note in dict.fromkeys(self.entries)]
        table = pd.DataFrame(rows, columns=[column.name for column in fields(Note)])
        return table.astype(
            {"kind": str, "subject": str, "message": str, "before": float, "after": float}
        )
