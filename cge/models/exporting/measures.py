"""What a path reports. Quantities are in the data's units at the base year's prices."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from ....data.arrays import Array, divide, shares
from ....data.results import Measure, measure
from ...blocks.nests import price_index
from ...blocks.reporting import itemised
from ...engine import Solution, Variables, total
from .parameters import KINDS, Parameters, Structure

SOURCES = ("labour", "capital", "productivity", "induced capital", "reallocation")


@dataclass(frozen=True)
class Course:
    """A path, and the balanced path that it heads for."""

    path: Solution
    balanced: Solution


def measures(course: Course, baseline: Course, parameters: Parameters) -> list[Measure]:
    p, v = parameters.structure, course.path.v
    return [
        *_quantities(v, p, parameters.unit),
        *_prices(v, p),
        *_rates(v, p),
        *_growth_accounts(v, p),
        measure("long_run_growth", 100 * (course.balanced.v.growth - 1)),
        measure("long_run_interest", 100 * course.balanced.v.interest),
        measure("welfare", parameters.unit * _welfare(course, baseline, p)),
        *_observed_gdp(baseline.path.v, parameters),
    ]


def _size(v: Variables, p: Structure) -> Array:
    """The trend, which is 1 in the base year of the benchmark."""
    size: Array = v.last.trend * p.options.growth ** _elapsed(p)
    return size


def _elapsed(p: Structure) -> Array:
    return np.array([year - p.options.base_year for year in p.options.years], float)


def _workers(p: Structure) -> Array:
    return (1 + p.options.labour_growth) ** _elapsed(p)


def _gdp(v: Variables, p: Structure) -> Array:
    absorption = total(v.consumption) + v.investment @ p.base.investment
    return _size(v, p) * (absorption + v.installation + total(v.exports - v.imports))


def _quantities(v: Variables, p: Structure, unit: float) -> Iterator[Measure]:
    base, years, size = p.base, p.options.years, unit * _size(v, p)
    installed = p.adjustment_cost * v.investment_rate**2 * v.last.capital * p.capital
    yield measure("gdp", unit * _gdp(v, p), year=years)
    yield measure("consumption", size * total(v.consumption), year=years)
    parts = {
        "investment": (np.maximum(v.investment, 0) * base.investment + installed, KINDS),
        "capital": (v.last.capital * p.capital, KINDS),
        "exports": (v.exports, base.sectors),
        "imports": (v.imports, base.sectors),
        "output": (v.output * base.output, base.sectors),
    }
    for name, (values, items) in parts.items():
        yield itemised(name, size[:, None] * values, items, year=years)
    yield measure("effective_labour", _workers(p) * v.labour_supply, year=years)


def _prices(v: Variables, p: Structure) -> Iterator[Measure]:
    """The wage and the rent are those of a worker and a hectare, so they carry the trend."""
    years, size = p.options.years, _size(v, p)
    yield measure("price", v.output_price, year=years, item=p.base.sectors)
    factors = {"labour": v.wage * size / _workers(p), **dict(zip(KINDS, v.rental.T, strict=True))}
    if p.options.land:
        factors["land"] = size * ((v.land_rent * v.land) @ shares(p.base.land_rent))
    prices = np.column_stack(list(factors.values()))
    yield measure("factor_price", prices, year=years, item=tuple(factors))
    level = v.efficiency * (size / _workers(p))[:, None]
    yield measure("productivity", level, year=years, item=p.base.sectors)


def _rates(v: Variables, p: Structure) -> Iterator[Measure]:
    years, sectors = p.options.years, p.base.sectors
    spent = total(v.consumer_price * v.consumption) + v.investment_outlay
    gdp = spent - v.trade_deficit
    overall = {
        "investment_share": v.investment_outlay / gdp,
        "trade_balance": -v.trade_deficit / gdp,
        "foreign_debt": v.last.debt / gdp,
        "openness": v.openness,
        "interest_rate": v.interest,
    }
    for name, rate in overall.items():
        yield measure(name, 100 * rate, year=years)
    mean = v.growth / (1 + p.options.labour_growth) - 1
    yield itemised("technical_progress", 100 * v.progress, sectors, 100 * mean, year=years)
    by_item = {
        "capital_growth": (v.investment_rate - p.options.depreciation, KINDS),
        "gdp_share": (shares(v.output * p.base.value_added), sectors),
        "employment_share": (shares(v.employment * p.base.wages), sectors),
    }
    for name, (rates, items) in by_item.items():
        yield measure(name, 100 * rates, year=years, item=items)


def _growth_accounts(v: Variables, p: Structure) -> Iterator[Measure]:
    """Growth since the year before, and sources that add up to it exactly."""
    years, growth = p.options.years[1:], np.diff(np.log(_gdp(v, p)))
    labour, capital, productivity, capital_share = _contributions(v, p)
    induced = productivity * capital_share / (1 - capital_share)
    rest = growth - labour - capital - productivity
    sources = np.column_stack([labour, capital - induced, productivity, induced, rest])
    to_percent = 100 * exprel(growth)
    yield measure("gdp_growth", to_percent * growth, year=years)
    yield measure("growth_source", to_percent[:, None] * sources, year=years, item=SOURCES)


def _contributions(v: Variables, p: Structure) -> tuple[Array, ...]:
    """Log changes weighed by mean income shares (Törnqvist), and capital's share of income."""
    size, workers = _size(v, p)[:, None], _workers(p)[:, None]

    def share(income: Array) -> Array:
        yearly = income / v.factor_income[:, None]
        return (yearly[1:] + yearly[:-1]) / 2

    def contribution(weights: Array, quantity: Array) -> Array:
        weighed: Array = (weights * np.diff(np.log(quantity), axis=0)).sum(1)
        return weighed

    wages = share(v.wage[:, None] * v.employment * p.base.wages)
    rents = share(v.land_rent * v.land * p.base.land_rent)
    rentals = share(v.rental * v.last.capital * p.base.capital_income.sum(0))
    return (
        contribution(wages, workers * v.labour_supply[:, None]),
        contribution(rentals, size * v.last.capital),
        contribution(wages, size / workers * v.efficiency) + contribution(rents, size * v.land),
        rentals.sum(1),
    )


def _welfare(course: Course, baseline: Course, p: Structure) -> Array:
    """The baseline's consumption, discounted for ever, plus the equivalent variation.

    Preferences above the minimum are homothetic, so the policy is worth a constant share of that
    part of consumption: a CES mean of each year's gain, weighed by its present value.
    """
    v, before = course.path.v, baseline.path.v
    discount = np.cumprod([1.0, *1 / (1 + before.interest[1:])])
    interest, growth = baseline.balanced.v.interest, baseline.balanced.v.growth
    above = discount * _size(before, p) * before.cost_of_living * before.utility
    above[-1] /= 1 - growth / (1 + interest)
    minimum = discount * (before.consumer_price @ p.minimum)
    minimum[-1] /= 1 - 1 / (1 + interest)
    gains = v.last.trend * v.utility / (before.last.trend * before.utility)
    gains[-1] *= _gain_beyond(course, baseline, p.options.smoothing)
    gain = price_index(shares(above), gains, p.options.smoothing)
    return np.asarray(minimum.sum() + gain * above.sum() * p.discretionary.sum())


def _gain_beyond(course: Course, baseline: Course, smoothing: float) -> float:
    """The constant gain that is worth as much as a change in growth that lasts for ever."""
    before, power = baseline.balanced.v, (1 - smoothing) or 1e-100
    odds = divide(before.growth, 1 + before.interest - before.growth)
    faster = np.expm1(power * np.log(course.balanced.v.growth / before.growth))
    return float(np.exp(-np.log1p(-odds * faster) / power))


def _observed_gdp(baseline: Variables, parameters: Parameters) -> Iterator[Measure]:
    """Observed GDP meets the table's in the base year, or else the baseline's in its first."""
    p, years, observed = parameters.structure, parameters.observed_years, parameters.observed_gdp
    if not years:
        return
    if p.options.base_year in years:
        scale = p.base.gdp / observed[years.index(p.options.base_year)]
    else:
        scale = _gdp(baseline, p)[p.options.years.index(years[0])] / observed[0]
    yield measure("observed_gdp", parameters.unit * scale * observed, year=years)
