"""Input-output tables in the layouts of the OECD and of Eurostat."""

from .eurostat import is_eurostat, read_eurostat
from .oecd import is_oecd, read_oecd
from .value_added import ValueAdded

__all__ = ["ValueAdded", "is_eurostat", "is_oecd", "read_eurostat", "read_oecd"]
