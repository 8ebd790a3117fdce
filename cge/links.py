"""What the earlier stages hand to a model: estimated technology and paths of skills."""

from dataclasses import dataclass

from ..data.arrays import Array, Labels


@dataclass(frozen=True)
class Workforce:
    """The satellite's baseline. Arrays are years 0, 1, ... of its horizon by `regions`.

    Regions are the model's where `[skills] regions` maps them, else the one country chosen, else
    the table's own. `wage_bill` weighs regions against each other within a year.
    """

    regions: Labels
    heads_low: Array
    heads_high: Array
    rd_share: Array
    low_wage_share: Array
    wage_bill: Array
    mode: str
    label: str = ""
    high: Labels = ()


@dataclass(frozen=True)
class Linkage:
    """One scenario's linkage variables, as ratios to the baseline, shaped like `Workforce`.

    Year 0 precedes the policy, so every ratio is 1 there. `rd_share` too is a ratio here.
    `schooling_cost` is the policy's yearly direct cost by region, as a fraction of GDP.
    """

    supply_low: Array
    supply_high: Array
    efficiency_low: Array
    efficiency_high: Array
    rd_share: Array
    schooling_cost: Array
