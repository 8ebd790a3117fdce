"""What the model reports, by year, for each region and for the group."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....data.arrays import Array, Labels, divide
from ....data.results import Measure, measure
from ...engine import Variables, stack, total
from .parameters import CAPITAL, FACTORS, HIGH, LOW, RESEARCH, SKILLS, Parameters

WORKERS = (*SKILLS, "rd_workers")
NO_RESEARCH = 1e-8
"""R&D output below this share of the base year's is at its floor of zero."""


@dataclass(frozen=True)
class Report:
    """One path `v`, valued at the same year's prices in the baseline `old`.

    Arrays are by year, region and any item. The group's figure is a sum over its members, or a
    ratio of two sums.
    """

    p: Parameters
    v: Variables
    old: Variables
    schooling_cost: Array

    def measures(self) -> Iterator[Measure]:
        for part in (self.spending, self.sectors, self.workers, self.wages, self.research):
            yield from part()

    def spending(self) -> Iterator[Measure]:
        p, v, old = self.p, self.v, self.old
        budget = total(p.base.consumption) * v.consumer_spending
        yield self._sum("gdp", self._gdp)
        yield self._sum("consumption", total(old.composite_price * v.consumer_purchases))
        yield self._sum("investment", total(old.composite_price * v.investment_purchases))
        yield self._sum("welfare", budget * old.consumer_price / v.consumer_price)
        yield self._ratio("consumer_price", budget, budget / v.consumer_price)
        if p.labour.known.any() and np.isfinite(self.schooling_cost).all():
            cost = self.schooling_cost * p.baseline.gdp
            yield self._ratio("schooling_cost", 100 * cost, p.baseline.gdp)
            yield self._sum("gdp_after_schooling", self._gdp - cost)

    def sectors(self) -> Iterator[Measure]:
        p, v, old = self.p, self.v, self.old
        research = p.base.rd_spending * np.maximum(v.rd_output, 0)
        volume = _beside(p.base.output * v.output, research)
        flows = {
            "output": (volume * _beside(old.price, old.rd_price), p.activities),
            "exports": (total(self._trade, -2), p.sectors),
            "imports": (total(self._trade, -3), p.sectors),
        }
        for name, (values, items) in flows.items():
            yield self._sum(name, total(values))
            yield self._sum(name, values, items)
        weights = _beside(p.base.output * old.output, p.base.rd_spending * old.rd_stock)
        yield self._ratio("price", weights * _beside(v.price, v.rd_price), weights, p.activities)

    def workers(self) -> Iterator[Measure]:
        p, v, employed = self.p, self.v, self._employed
        start = p.labour.workers[None]
        supply = start * v.labour_force
        for name, top, bottom in (
            ("labour_supply", supply, start),
            ("employment", employed, start),
            ("unemployment", 100 * v.unemployment * supply, supply),
        ):
            yield self._ratio(name, total(top), total(bottom))
            yield self._ratio(name, top, bottom, SKILLS)
        productivity = self._mean(self._gdp, total(employed)) / self._per_worker(p.base.gdp)
        yield self._labelled("labour_productivity", productivity)

    def wages(self) -> Iterator[Measure]:
        """Real wages are in units of the base year's mean. The high-skill wage has no premium."""
        p, v, employed = self.p, self.v, self._employed
        bills = p.base.endowments[:, :CAPITAL]
        unit = self._per_worker(total(bills))
        paid = total(v.factor_income[..., :CAPITAL]) / v.consumer_price
        yield self._labelled("real_wage", self._mean(paid, total(employed)) / unit)
        wage = self._mean(bills * v.employment * v.real_wage, employed) / unit[..., None]
        three = _beside(wage, wage[..., HIGH] * self._premium)
        yield self._labelled("real_wage", three, WORKERS)
        yield self._labelled("wage_ratio", 100 * wage[..., LOW] / wage[..., HIGH])
        units = p.base.endowments * _beside(v.employment, v.capital)
        price = v.factor_price * _beside(v.labour_efficiency, 1.0)
        yield self._ratio("factor_price", units * price, units, FACTORS)

    def research(self) -> Iterator[Measure]:
        p, v, old = self.p, self.v, self.old
        spending = np.where(v.rd_output < NO_RESEARCH, 0.0, v.rd_spending)
        stock = total(p.base.rd_rents)[None]
        researchers = (p.labour.workers[:, HIGH] * p.shares.researchers)[None]
        yield self._sum("rd_volume", spending * old.rd_price / v.rd_price)
        yield self._ratio("rd_intensity", 100 * spending, p.base.gdp * v.gdp)
        yield self._ratio("rd_stock", stock * v.rd_stock, stock)
        yield self._ratio("rd_workers", researchers * v.researchers, researchers)
        yield self._labelled("rd_wage_premium", self._premium)
        yield self._ratio("rd_subsidy", np.round(100 * v.subsidy, 9) * spending, spending)
        yield self._ratio("tfp", p.baseline.gdp * v.spillover, p.baseline.gdp)

    @cached_property
    def _trade(self) -> Array:
        return self.old.price[:, :, None] * self.v.shipments

    @cached_property
    def _gdp(self) -> Array:
        """Double-deflated, so that the R&D workers' premium is not counted as output."""
        p, v, old = self.p, self.v, self.old
        research = p.base.rd_spending * old.rd_price * v.rd_output
        inputs = total(old.composite_price * total(v.intermediates, -2))
        tariffs = total(p.base.tariff_rate * self._trade, (-3, -1))
        return total(old.price * p.base.output * v.output) + research - inputs + tariffs

    @cached_property
    def _employed(self) -> Array:
        return self.p.labour.workers * self.v.employment

    @cached_property
    def _premium(self) -> Array:
        """What R&D workers earn, over what they would at the high-skill wage."""
        v, bill = self.v, self.p.base.factor_costs[:, RESEARCH, HIGH]
        usual_pay = bill * np.maximum(v.researchers, NO_RESEARCH) * v.real_wage[..., HIGH]
        return self._mean(usual_pay * v.premium, usual_pay)

    def _sum(self, name: str, values: Array, items: Labels | None = None) -> Measure:
        return self._labelled(name, self._joined(values), items)

    def _ratio(self, name: str, top: Array, bottom: Array, items: Labels | None = None) -> Measure:
        return self._labelled(name, self._mean(top, bottom), items)

    def _mean(self, top: Array, bottom: Array) -> Array:
        return divide(self._joined(top), self._joined(bottom))

    def _per_worker(self, amount: Array) -> Array:
        """In the base year."""
        return self._mean(amount[None], total(self.p.labour.workers)[None])

    def _joined(self, values: Array) -> Array:
        """The group's sum before the regions' own values, unless it is one of them."""
        if self.p.group in self.p.regions:
            return values
        group = values[:, self.p.labour.group].sum(1, keepdims=True)
        return np.concatenate([group, values], axis=1)

    def _labelled(self, name: str, values: Array, items: Labels | None = None) -> Measure:
        p = self.p
        regions = p.regions if p.group in p.regions else (p.group, *p.regions)
        return measure(name, values, year=p.options.years, region=regions, item=items)


def _beside(items: Array, one_more: Array | float) -> Array:
    return np.concatenate([items, stack(one_more + 0 * items[..., 0])], axis=-1)
