"""The one reader under every input table, which takes files as people save them.

A file of any format becomes grids of text (`files`). A table is then found by its header
(`records`, `maps`) or a matrix by its labels (`matrices`), and only then are numbers read.
"""

from .code_pages import decode_text
from .maps import read_map
from .matrices import read_matrix
from .matrix import Matrix
from .records import read_table

__all__ = ["Matrix", "decode_text", "read_map", "read_matrix", "read_table"]
