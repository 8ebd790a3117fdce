"""What was understood of the data, and every change made to them."""

from collections.abc import Iterable

from ..blocks import Block, Section, Text
from ..notes import Remark, notes_table


def section(
    findings: list[Remark], adjustments: list[Remark], key: Iterable[Block] = ()
) -> Section | None:
    if not findings and not adjustments:
        return None
    blocks: tuple[Block, ...] = (
        *([] if adjustments else [Text("The data were used as they stand, with no adjustment.")]),
        *notes_table("What was read", findings),
        *notes_table("Adjustments to the data", adjustments),
        *key,
    )
    return Section("data", "Data", blocks, "ingest")
