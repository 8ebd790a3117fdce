"""World input-output tables, as WIOD, the OECD's ICIO and FIGARO lay them out, or from GTAP."""

from .companions import Companion, WorldFiles
from .from_gtap import world_from_gtap
from .layout import is_world
from .reading import read_world
from .storage import summarise_world, world_from_tables, world_tables
from .table import World

__all__ = [
    "Companion",
    "World",
    "WorldFiles",
    "is_world",
    "read_world",
    "summarise_world",
    "world_from_gtap",
    "world_from_tables",
    "world_tables",
]
