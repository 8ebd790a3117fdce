"""The calibrated model. Arrays lead with an axis of regions, after any of years."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....data.arrays import Array, Labels, Mask, Positions, divide, shares
from ...engine import total
from .options import Options

FACTORS = ("low_skill", "high_skill", "capital")
SKILLS = FACTORS[:2]
LOW, HIGH, CAPITAL = range(3)
RESEARCH = -1
"""The position of R&D among the activities, after the sectors."""
RESEARCH_LABEL = "rd_sector"


@dataclass(frozen=True)
class Accounts:
    """The base year's flows in the data's currency, with R&D as an activity of its own."""

    intermediates: Array
    factor_costs: Array
    rd_rents: Array
    consumption: Array
    investment: Array
    home: Array
    trade: Array
    tariffs: Array

    @cached_property
    def output(self) -> Array:
        return self.home + total(self.trade, 1)

    @cached_property
    def rd_spending(self) -> Array:
        return total(self.intermediates[:, RESEARCH]) + total(self.factor_costs[:, RESEARCH])

    @cached_property
    def value_added(self) -> Array:
        """Of the sectors."""
        return total(self.factor_costs[:, :RESEARCH]) + self.rd_rents

    @cached_property
    def endowments(self) -> Array:
        return total(self.factor_costs, 1)

    @cached_property
    def absorption(self) -> Array:
        return self.home + total(self.trade + self.tariffs, 0)

    @cached_property
    def gdp(self) -> Array:
        return total(self.endowments) + total(self.rd_rents) + total(self.tariffs, (0, 2))

    @cached_property
    def tariff_rate(self) -> Array:
        return divide(self.tariffs, self.trade)


@dataclass(frozen=True)
class Shares:
    """The base year's share of each flow in its nest or budget."""

    inputs: Array
    value_added: Array
    rd_rent: Array
    rd_users: Array
    researchers: Array
    factors: Array
    home: Array
    sources: Array
    partners: Array
    consumption: Array
    investment: Array
    saving: Array
    deficit: Array

    @classmethod
    def of(cls, base: Accounts) -> "Shares":
        output = np.column_stack([base.output, base.rd_spending])
        value_added = np.column_stack([base.value_added, total(base.factor_costs[:, RESEARCH])])
        abroad = total(base.trade) * (1 - np.eye(len(base.trade)))
        return cls(
            inputs=divide(base.intermediates, output[..., None]),
            value_added=divide(value_added, output),
            rd_rent=divide(base.rd_rents, base.value_added),
            rd_users=shares(base.rd_rents),
            researchers=shares(base.factor_costs, 1)[:, RESEARCH, HIGH],
            factors=shares(base.factor_costs),
            home=divide(base.home, base.absorption),
            sources=shares(base.trade + base.tariffs, 0),
            partners=shares(abroad, 0),
            consumption=shares(base.consumption),
            investment=shares(base.investment),
            saving=total(base.investment) / base.gdp,
            deficit=(total(abroad, 0) - total(abroad, 1)) / total(base.gdp),
        )


@dataclass(frozen=True)
class Labour:
    """The baseline's workers. `covered` numbers the satellite's regions, in its own order.

    `workers` are the base year's heads by skill, and `heads` each year's ratio to them.
    """

    covered: Positions
    workers: Array
    heads: Array
    rd_share: Array
    low_wage_share: Array

    @cached_property
    def known(self) -> Mask:
        """The regions that the satellite covers."""
        return np.isin(np.arange(len(self.workers)), self.covered)

    @cached_property
    def group(self) -> Mask:
        """The regions that share R&D targets and are reported together."""
        return self.known | (not self.known.any())


@dataclass(frozen=True)
class Baseline:
    """The path without policy: its state, and what R&D targets are set against."""

    state: dict[str, Array]
    gdp: Array
    rd_intensity: Array


@dataclass(frozen=True)
class Parameters:
    """`growth` is the rate at which the base year's investment makes both stocks grow."""

    options: Options
    regions: Labels
    sectors: Labels
    group: str
    base: Accounts
    labour: Labour
    growth: Array
    rd_substitution: Array
    armington: Array
    import_sources: Array
    baseline: Baseline

    @cached_property
    def shares(self) -> Shares:
        return Shares.of(self.base)

    @property
    def activities(self) -> Labels:
        return (*self.sectors, RESEARCH_LABEL)

    @property
    def members(self) -> Labels:
        return tuple(np.array(self.regions)[self.labour.group].tolist())
