"""The satellite's results as plain tables."""

import json
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ...data.arrays import Array, divide
from ...data.education import GROUPS, HORIZON, per_group
from .costs import Costs
from .countries import HIGH, LOW, Countries
from .coverage import Regions
from .options import Parameters, SkillsOptions, SkillsPolicy
from .projection import Projection, research_share
from .reform import Reform, graduation_rates

YEARS = range(HORIZON + 1)


def linkage_table(projection: Projection, regions: Regions) -> pd.DataFrame:
    merged = projection.merged(regions.members)
    paths = _ratios(merged) | {"rd_share": merged.rd_share}
    return _long(regions, {name: path[1:] for name, path in paths.items()})


def stocks_table(projection: Projection, regions: Regions) -> pd.DataFrame:
    merged = projection.merged(regions.members)
    return _long(regions, {"baseline": merged.baseline, "value": merged.heads}, group=GROUPS)


def efficiency_table(projection: Projection, regions: Regions) -> pd.DataFrame:
    paths = {
        "labour_input": projection.labour_input(regions.members),
        "low_wage_share": projection.merged(regions.members).low_wage_share,
    }
    return _long(regions, paths)


def contributions_table(points: Mapping[str, Array], regions: Regions) -> pd.DataFrame:
    by_source = np.reshape(list(points.values()), (len(points), len(YEARS), len(regions.names)))
    return _long(regions, {"points": np.moveaxis(by_source, 0, -1)}, source=list(points))


def policy_table(reform: Reform, countries: Countries, regions: Regions) -> pd.DataFrame:
    """What the policy asks for; a group of countries has their mean, weighted by workers."""
    rates = np.moveaxis(graduation_rates(countries, reform.steps), -1, 0)
    levels = dict(zip(per_group("graduation"), rates, strict=True))
    levels |= {"school_quality": reform.school_quality, "training_time": reform.training_time}
    weights = regions.members * countries.workers
    weights /= weights.sum(-1, keepdims=True)
    return _long(regions, {name: level @ weights.T for name, level in levels.items()})


def costs_table(costs: Costs, regions: Regions) -> pd.DataFrame:
    merged = costs.merged(regions.members)
    baseline = np.broadcast_to(merged.baseline, merged.extra.shape)
    table = _long(regions, {"baseline": baseline / merged.gdp, "extra": merged.extra / merged.gdp})
    return table.dropna().reset_index(drop=True)


def handover_table(projection: Projection, costs: Costs, regions: Regions) -> pd.DataFrame:
    merged, spent = projection.merged(regions.members), costs.merged(regions.members)
    baseline_rd_share = research_share(merged.baseline)
    paths = {
        "heads_low": merged.baseline[..., LOW].sum(-1),
        "heads_high": merged.baseline[..., HIGH].sum(-1),
        "baseline_rd_share": baseline_rd_share,
        "low_wage_share": merged.low_wage_share,
        "wage_bill": merged.wage_bills.sum(-1),
        **_ratios(merged),
        "rd_share_ratio": divide(merged.rd_share, baseline_rd_share, empty=1),
        "schooling_cost": np.insert(spent.extra / spent.gdp, 0, 0, axis=0),
    }
    return _long(regions, paths)


def settings_table(
    parameters: Parameters, options: SkillsOptions, policy: SkillsPolicy
) -> pd.DataFrame:
    """Every setting in force, as JSON, with its source: the study, or the default's origin."""
    rows = [(key, value, _source(key, value)) for key, value in parameters]
    rows += [(key, getattr(options, key), "study") for key in ("region", "label", "high")]
    rows += [(key, getattr(policy, key), "study") for key in ("targets", "year")]
    table = pd.DataFrame(rows, columns=["key", "value", "source"])
    return table.assign(value=[json.dumps(value, ensure_ascii=False) for _, value, _ in rows])


def _source(key: str, value: object) -> str:
    field = Parameters.model_fields[key]
    extra = field.json_schema_extra
    return str(extra["origin"]) if value == field.default and isinstance(extra, dict) else "study"


def _ratios(projection: Projection) -> dict[str, Array]:
    return {
        "supply_low": projection.supply_low,
        "supply_high": projection.supply_high,
        "efficiency_low": projection.efficiency_low,
        "efficiency_high": projection.efficiency_high,
    }


def _long(regions: Regions, paths: Mapping[str, Array], **inner: Sequence[str]) -> pd.DataFrame:
    """One row a region, year and `inner` label. Paths end at the horizon."""
    years = YEARS[-len(next(iter(paths.values()))) :]
    axes = {"region": regions.names, "year": years, **inner}
    labels = [np.array(axis, int if name == "year" else str) for name, axis in axes.items()]
    columns = dict(zip(axes, np.meshgrid(*labels, indexing="ij"), strict=True))
    columns |= {name: path.swapaxes(0, 1) for name, path in paths.items()}
    return pd.DataFrame({name: column.ravel() for name, column in columns.items()})
