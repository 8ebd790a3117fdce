"""All that a model in another package may import. These names will keep working; no others will.

docs/extending.md builds a model from them.
"""

from .cge.blocks.nests import demand, price_index
from .cge.engine import Solver, System, Variables, condition, define, shorthands, stack, total
from .cge.interface import Attempt, Inputs, Model, Outcome
from .cge.ledger import Ledger, source_of
from .cge.policy import Instrument, Lever, Levers, Policy
from .data.arrays import Array, Labels
from .data.convert import as_input_output, as_sam
from .data.country import InputOutput, Sam
from .data.options import Elasticities, Section, by_label, option
from .data.results import Chart, Check, Presentation, Variable, measure

__all__ = [
    "Array",
    "Attempt",
    "Chart",
    "Check",
    "Elasticities",
    "InputOutput",
    "Inputs",
    "Instrument",
    "Labels",
    "Ledger",
    "Lever",
    "Levers",
    "Model",
    "Outcome",
    "Policy",
    "Presentation",
    "Sam",
    "Section",
    "Solver",
    "System",
    "Variable",
    "Variables",
    "as_input_output",
    "as_sam",
    "by_label",
    "condition",
    "define",
    "demand",
    "measure",
    "option",
    "price_index",
    "shorthands",
    "source_of",
    "stack",
    "total",
]
