"""The ingested firms as arrays: their variables, their groups and the trimming of outliers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from ..data.arrays import Array, Labels, Mask, Positions, shares
from ..data.firms.cleaning import one_spelling
from ..data.firms.names import INPUTS, MODEL_LABELS, SYMBOLS, group_name, under
from ..data.labels import listing, locate
from ..data.notes import Notes
from ..errors import InputError, refuse
from .elasticities import Form
from .options import EstimationOptions

MOST_GROUPS = 500
MOST_YEARS = 200


@dataclass(frozen=True)
class Sample:
    """One row an observation. `levels` are input quantities, or prices if there is no `output`."""

    inputs: Labels
    dropped: int
    levels: Array
    shares: Array
    output: Array | None
    firms: Positions
    clusters: Positions | None
    years: "pd.Categorical[str] | None"

    def __len__(self) -> int:
        return len(self.levels)

    @property
    def form(self) -> Form:
        return "cost" if self.output is None else "production"

    @property
    def symbols(self) -> Labels:
        return SYMBOLS if self.inputs == INPUTS else self.inputs

    @property
    def kept(self) -> list[int]:
        """The inputs that have a share equation."""
        return [i for i in range(len(self.inputs)) if i != self.dropped]

    @property
    def firm_count(self) -> int:
        return len(pd.unique(self.firms))

    @property
    def cluster_count(self) -> int | None:
        return None if self.clusters is None else len(pd.unique(self.clusters))

    def take(self, rows: Positions) -> "Sample":
        return replace(
            self,
            levels=self.levels[rows],
            shares=self.shares[rows],
            output=None if self.output is None else self.output[rows],
            firms=self.firms[rows],
            clusters=None if self.clusters is None else self.clusters[rows],
            years=None if self.years is None else self.years[rows].remove_unused_categories(),
        )


@dataclass(frozen=True)
class Group:
    """Some rows of the sample. `labels` are by role, such as `sector`."""

    labels: dict[str, str]
    rows: Positions

    @property
    def name(self) -> str:
        return group_name(self.labels.values())


def sample_from(firms: pd.DataFrame, options: EstimationOptions) -> Sample:
    """The variables that the ingested table names."""
    inputs, levels = _levels(firms)
    dropped = locate(
        options.dropped_share or inputs[-1], inputs, "input", "[estimation] dropped_share"
    )
    if options.year_effects:
        refuse(_year_problems(firms))
    return Sample(
        inputs=inputs,
        dropped=dropped,
        levels=levels,
        shares=_shares(firms, inputs),
        output=firms["output"].to_numpy(float) if "output" in firms else None,
        firms=_firm_codes(firms),
        clusters=_cluster_codes(firms, options.cluster) if options.cluster else None,
        years=pd.Categorical(firms["year"]) if "year" in firms else None,
    )


def share_source(firms: pd.DataFrame) -> str:
    """Which columns the cost shares come from: `share`, `payment` or `quantity`."""
    return next(k for k in ("share", "payment", "quantity") if under(f"{k}_", firms.columns))


def _levels(firms: pd.DataFrame) -> tuple[Labels, Array]:
    columns = under("quantity_", firms.columns) or under("price_", firms.columns)
    inputs = INPUTS if set(columns) == set(INPUTS) else tuple(columns)
    return inputs, firms[[columns[name] for name in inputs]].to_numpy(float)


def _shares(firms: pd.DataFrame, inputs: Labels) -> Array:
    """The largest of the given shares absorbs their rounding, whichever equation is dropped."""
    source = share_source(firms)
    values = firms[[f"{source}_{name}" for name in inputs]].to_numpy(float, copy=True)
    if source != "share":
        return shares(values)
    values[:, values.sum(axis=0).argmax()] += 1 - values.sum(axis=1)
    return values


def _firm_codes(firms: pd.DataFrame) -> Positions:
    """A number for each firm. A row without an identifier is a firm of its own."""
    own = np.arange(len(firms))
    if "firm" not in firms:
        return own
    return np.where(firms["firm"] == "", len(firms) + own, pd.factorize(firms["firm"])[0])


def _cluster_codes(firms: pd.DataFrame, column: str) -> Positions:
    columns = {"firm": "firm"} if "firm" in firms else {}
    columns |= under("column_", firms.columns)
    found = locate(column, list(columns), "column of labels", "[estimation] cluster")
    labels = one_spelling(firms[list(columns.values())[found]])
    if blank := int((labels == "").sum()):
        raise InputError(
            f"[estimation] cluster: column '{column}' is blank in {blank:,} of the firms' rows. "
            "Fill it in, or remove those rows."
        )
    return pd.factorize(labels)[0]


def _year_problems(firms: pd.DataFrame) -> Iterator[str]:
    place = "[estimation] year_effects"
    if "year" not in firms:
        yield f"{place}: the firms have no column 'year'. Name theirs in [firms] columns."
    elif blank := int((firms["year"] == "").sum()):
        yield f"{place}: the year is blank in {blank:,} rows. Fill it in, or remove those rows."
    elif (count := firms["year"].nunique()) > MOST_YEARS:
        yield f"{place}: {count:,} years exceed the limit of {MOST_YEARS}. Check the year column."


def trim(firms: pd.DataFrame, options: EstimationOptions, notes: Notes) -> pd.DataFrame:
    """Drop the tails of ratios, which unlike levels do not depend on a firm's size or currency."""
    if not options.trim:
        return firms
    kept = firms[_within_tails(firms, options.trim)]
    notes.adjusted(
        "trimming",
        f"Trimming {options.trim * 100:g}% from each tail of each ratio dropped "
        f"{len(firms) - len(kept):,} of {len(firms):,} rows.",
        len(firms),
        len(kept),
    )
    return kept


def _within_tails(firms: pd.DataFrame, fraction: float) -> Mask:
    logs = np.log(_levels(firms)[1])
    ratios = [first - second for first, second in combinations(logs.T, 2)]
    if "output" in firms:
        ratios.append(np.log(firms["output"].to_numpy(float)) - logs.mean(axis=1))
    rounded = np.round(ratios, 10)  # so that ties stay ties in any currency
    low, high = np.quantile(rounded, [fraction, 1 - fraction], axis=1, keepdims=True)
    return np.asarray(((rounded >= low) & (rounded <= high)).all(axis=0))


def grouping_roles(firms: pd.DataFrame) -> Labels:
    return tuple(under("group_", firms.columns))


def model_roles(firms: pd.DataFrame) -> Labels:
    """The roles among the groups that a model has a place for."""
    return tuple(role for role in grouping_roles(firms) if role in MODEL_LABELS)


def groups_of(firms: pd.DataFrame, notes: Notes) -> list[Group]:
    """The study's groups, then the coarser ones by sector and region if a model needs those."""
    groupings = dict.fromkeys([grouping_roles(firms), model_roles(firms)])
    groups = [group for roles in groupings if roles for group in _split(firms, roles, notes)]
    refuse(
        f"[firms] groups: two groups would both be called '{name}'. Take the '/' out of the labels."
        for name, count in Counter(group.name for group in groups).items()
        if count > 1
    )
    return groups


def _split(firms: pd.DataFrame, roles: Labels, notes: Notes) -> list[Group]:
    labels = firms[[f"group_{role}" for role in roles]]
    cells = labels.groupby(list(labels.columns)).indices
    if len(cells) > MOST_GROUPS:
        raise InputError(
            f"[firms] groups: {listing(roles)} make {len(cells):,} groups, and the limit is "
            f"{MOST_GROUPS}. Group by coarser columns."
        )
    if blank := int((labels == "").any(axis=1).sum()):
        message = (
            f"{blank:,} rows lack a label ({listing(roles)}), and count in the pooled fit only."
        )
        notes.warn("groups", message)
    found = [
        Group(dict(zip(roles, labels.iloc[rows[0]], strict=True)), np.asarray(rows, np.intp))
        for rows in cells.values()
    ]
    return sorted((group for group in found if all(group.labels.values())), key=lambda g: g.name)
