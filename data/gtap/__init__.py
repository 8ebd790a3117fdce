"""GTAP databases: folders of HAR files in the v6.2 or the v7 layout."""

from .database import FINAL_BUYERS, GOVERNMENT, HOUSEHOLDS, INVESTMENT, Gtap
from .factors import FactorRoles, factor_roles
from .reading import is_gtap, read_gtap
from .storage import gtap_from_tables, gtap_tables
from .summary import summarise_gtap
from .writing import write_gtap

__all__ = [
    "FINAL_BUYERS",
    "GOVERNMENT",
    "HOUSEHOLDS",
    "INVESTMENT",
    "FactorRoles",
    "Gtap",
    "factor_roles",
    "gtap_from_tables",
    "gtap_tables",
    "is_gtap",
    "read_gtap",
    "summarise_gtap",
    "write_gtap",
]
