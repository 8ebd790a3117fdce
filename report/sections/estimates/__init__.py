"""The estimates: the technology and its errors, the evidence behind it, and the spillovers."""

from ...blocks import Block, Section, Tables
from . import evidence, firms, spillovers, technology


def section(tables: Tables) -> Section | None:
    stage = "estimate/"
    own = {name.removeprefix(stage): t for name, t in tables.items() if name.startswith(stage)}
    blocks: list[Block] = []
    if "specification" in own:
        blocks += [*technology.estimated(own), *evidence.blocks(own), *firms.blocks(own)]
    elif "technology" in own:
        blocks += technology.published(own)
    if "spillovers" in own:
        blocks += spillovers.blocks(own)
    return Section("estimates", "Estimates", tuple(blocks), stage="estimate") if blocks else None
