"""What estimation reads: firms, published elasticities and a time series of productivity."""

from .observations import FirmsFile, read_firms
from .published import ElasticitiesFile, read_elasticities
from .series import SpilloversFile, read_spillovers

__all__ = [
    "ElasticitiesFile",
    "FirmsFile",
    "SpilloversFile",
    "read_elasticities",
    "read_firms",
    "read_spillovers",
]
