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
        volume = _beside(p.base.output * v.output, p.base.rd_spending * v.rd_output)
        flows = {
            "output": (volume * _beside(old.price, old.rd_price), p.activities),
            "exports": (total(self._trade, -2), p.sectors),
            "imports": (total(self._trade, -3), p.sectors),
        }
        for name, (values, items) in flows.items():
            yield self._sum(name, total(values))
            yield self._sum(name, values, items)
        yield self._ratio("price", volume * _beside(v.price, v.rd_price), volume, p.activities)

    def workers(self) -> Iterator[Measure]:
        p, v, employed = self.p, self.v, self._employed
        supply = p.labour.workers * v.labour_supply
        start = np.broadcast_to(p.labour.workers, supply.shape)
        for name, top, bottom in (
            ("labour_supply", supply, start),
            ("employment", employed, start),
            ("unemployment", 100 * v.unemployment * supply, supply),
        ):
            yield self._ratio(name, total(top), total(bottom))
            yield self._ratio(name, top, bottom, SKILLS)
        yield self._ratio("labour_productivity", self._gdp, total(employed), unit=p.base.gdp)

    def wages(self) -> Iterator[Measure]:
        """Real wages are in units of the base year's mean. The high-skill wage has no premium."""
        p, v, employed = self.p, self.v, self._employed
        wage = p.base.endowments[:, :CAPITAL] / p.labour.workers * v.real_wage
        heads = _beside(employed, self._researchers)
        pay = heads * _beside(wage, wage[..., HIGH] * v.premium)
        real_bill = total(v.factor_income[..., :CAPITAL]) / v.consumer_price
        bill = total(p.base.endowments[:, :CAPITAL])
        yield self._ratio("real_wage", real_bill, total(employed), unit=bill)
        yield self._ratio("real_wage", pay, heads, WORKERS, unit=bill)
        mean = divide(self._joined(pay), self._joined(heads))
        yield self._labelled("wage_ratio", 100 * mean[..., LOW] / mean[..., HIGH])
        units = p.base.endowments * _beside(v.employment, v.capital)
        price = v.factor_price * _beside(v.labour_efficiency, 1.0)
        yield self._ratio("factor_price", units * price, units, FACTORS)

    def research(self) -> Iterator[Measure]:
        p, v, old = self.p, self.v, self.old
        researchers, spending = self._researchers, v.rd_spending
        stock = np.broadcast_to(total(p.base.rd_rents), spending.shape)
        usual_pay = p.base.factor_costs[:, RESEARCH, HIGH] * v.researchers * v.real_wage[..., HIGH]
        yield self._sum("rd_volume", p.base.rd_spending * old.rd_price * v.rd_output)
        yield self._ratio("rd_intensity", 100 * spending, p.base.gdp * v.gdp)
        yield self._ratio("rd_stock", stock * v.rd_stock, stock)
        yield self._ratio("rd_workers", researchers, researchers / v.researchers)
        yield self._ratio("rd_wage_premium", usual_pay * v.premium, usual_pay)
        yield self._ratio("rd_subsidy", np.round(100 * v.subsidy, 9) * spending, spending)
        yield self._ratio("spillover", p.baseline.gdp * v.spillover, p.baseline.gdp)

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
    def _researchers(self) -> Array:
        base, high_skilled = self.p.base, self.p.labour.workers[:, HIGH]
        share = base.factor_costs[:, RESEARCH, HIGH] / base.endowments[:, HIGH]
        return share * high_skilled * self.v.researchers

    def _sum(self, name: str, values: Array, items: Labels | None = None) -> Measure:
        return self._labelled(name, self._joined(values), items)

    def _ratio(
        self,
        name: str,
        top: Array,
        bottom: Array,
        items: Labels | None = None,
        unit: Array | None = None,
    ) -> Measure:
        """`unit` is an amount in the base year, whose mean per worker is to count as one."""
        ratio = divide(self._joined(top), self._joined(bottom))
        if unit is not None:
            mean = self._joined(unit[None]) / self._joined(total(self.p.labour.workers)[None])
            ratio = ratio / (mean[..., None] if items else mean)
        return self._labelled(name, ratio, items)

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
