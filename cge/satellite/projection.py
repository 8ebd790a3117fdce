"""Stocks of workers over time, and the linkage variables (Rojas-Romagosa 2010, sections 2, 3)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data.arrays import Array, divide
from ...data.education import HORIZON
from .countries import HIGH, LOW, Countries, R
from .options import Parameters
from .reform import Reform, entry_rates
from .wages import labour_index, relative_wages


@dataclass(frozen=True)
class Projection:
    """One policy's outcome, in years 0 to the horizon, for countries or groups of them."""

    baseline: Array
    heads: Array
    wage_bills: Array
    efficiency_low: Array
    efficiency_high: Array

    @property
    def supply_low(self) -> Array:
        return supply(self.heads, self.baseline, LOW)

    @property
    def supply_high(self) -> Array:
        return supply(self.heads, self.baseline, HIGH)

    @property
    def rd_share(self) -> Array:
        return research_share(self.heads)

    @property
    def low_wage_share(self) -> Array:
        return divide(self.wage_bills[..., LOW].sum(-1), self.wage_bills.sum(-1))

    def labour_input(self, members: Array) -> Array:
        """The summary index: supply times efficiency, weighted by the baseline's wage bills.

        A region's index is the mean of its countries', weighted by heads.
        """
        low, high = self.supply_low * self.efficiency_low, self.supply_high * self.efficiency_high
        return self._mean(high + self.low_wage_share * (low - high), members, slice(None))

    def merged(self, members: Array) -> "Projection":
        """Regions, given as rows of 0 and 1 over countries."""
        return Projection(
            members @ self.baseline,
            members @ self.heads,
            members @ self.wage_bills,
            self._mean(self.efficiency_low, members, LOW),
            self._mean(self.efficiency_high, members, HIGH),
        )

    def _mean(self, ratio: Array, members: Array, groups: slice) -> Array:
        heads = self.baseline[..., groups].sum(-1)
        return 1 + divide((heads * (ratio - 1)) @ members.T, heads @ members.T)


def supply(heads: Array, baseline: Array, skill: slice) -> Array:
    """Heads of one skill over the baseline's (eq. 3.10)."""
    return divide(heads[..., skill].sum(-1), baseline[..., skill].sum(-1), empty=1)


def research_share(heads: Array) -> Array:
    """R as a share of high-skill workers."""
    return divide(heads[..., R], heads[..., HIGH].sum(-1))


@dataclass(frozen=True)
class Satellite:
    """The cohort model of a set of countries."""

    countries: Countries
    parameters: Parameters

    @cached_property
    def wages(self) -> Array:
        return relative_wages(self.countries, self.parameters)

    @cached_property
    def baseline_heads(self) -> Array:
        return self._accumulate(self.countries.graduation, learning=0)

    @cached_property
    def baseline_units(self) -> Array:
        return self._accumulate(self.countries.graduation, self.parameters.learning_by_doing)

    def project(self, reform: Reform) -> Projection:
        follow = self._latest_cohort if self.parameters.mode == "paper" else self._every_cohort
        heads, low, high = follow(
            reform, entry_rates(self.countries, reform.steps, self.parameters)
        )
        at_work = np.ones_like(low)
        at_work[1:] = (1 - reform.training_time) / (1 - self.parameters.training_time)
        baseline = self.baseline_heads
        return Projection(baseline, heads, self.wages * baseline, at_work * low, at_work * high)

    def _latest_cohort(self, reform: Reform, entry: Array) -> tuple[Array, Array, Array]:
        """Mode `paper`: one year of the policy from last year's baseline (eqs. 3.6, 3.11-3.13)."""
        learning = self._learning(reform)
        usual = np.full_like(learning, self.parameters.learning_by_doing)
        low, high = self._aggregates(self._indexed_units(learning, reform.school_quality))
        usual_low, usual_high = self._aggregates(self._indexed_units(usual, np.ones_like(usual)))
        return self._one_year_on(self.baseline_heads, 1, entry), low / usual_low, high / usual_high

    def _every_cohort(self, reform: Reform, entry: Array) -> tuple[Array, Array, Array]:
        """Mode `cumulative`: the policy's own stocks, with efficiency per head."""
        heads = self._accumulate(entry, learning=0)
        units = self._accumulate(entry * reform.school_quality[..., None], self._learning(reform))
        low, high = self._aggregates(units)
        supply_low, supply_high = (supply(heads, self.baseline_heads, s) for s in (LOW, HIGH))
        return heads, divide(low, supply_low, empty=1), divide(high, supply_high, empty=1)

    def _learning(self, reform: Reform) -> Array:
        """Learning by doing is proportional to the time spent on it (eq. 2.8)."""
        effort = reform.training_time / self.parameters.training_time
        return self.parameters.learning_by_doing * effort

    def _indexed_units(self, learning: Array, quality: Array) -> Array:
        """Efficiency units with learning and quality compounded since year 1 (eq. 3.11)."""
        entry = self.countries.graduation * np.cumprod(quality, axis=0)[..., None]
        gain = np.cumprod(1 + learning, axis=0, dtype=float)[..., None]
        return self._one_year_on(self.baseline_units, gain, entry)

    def _aggregates(self, units: Array) -> tuple[Array, Array]:
        base, wages, given = self.baseline_units, self.wages, self.parameters
        return (
            labour_index(units[..., LOW], base[..., LOW], wages[:, LOW], given.low_elasticity),
            labour_index(units[..., HIGH], base[..., HIGH], wages[:, HIGH], given.high_elasticity),
        )

    def _next_year(self, stocks: Array, gain: Array | float, entry: Array) -> Array:
        """Each group loses its own leavers; entrants inherit average efficiency (eq. 2.13)."""
        exit_rate = self.parameters.exit_rate
        inflow = (exit_rate + self.countries.growth) * stocks.sum(-1)
        following: Array = (gain - exit_rate) * stocks + entry * inflow[..., None]
        return following

    def _one_year_on(self, path: Array, gain: Array | float, entry: Array) -> Array:
        return np.concatenate([path[:1], self._next_year(path[:-1], gain, entry)])

    def _accumulate(self, entry: Array, learning: Array | float) -> Array:
        path = [self.countries.heads]
        entries = np.broadcast_to(entry, (HORIZON, *path[0].shape))
        gains = 1 + np.broadcast_to(learning, entries.shape[:-1])[..., None]
        for gain, entering in zip(gains, entries, strict=True):
            path.append(self._next_year(path[-1], gain, entering))
        return np.stack(path)
