"""How inputs substitute for each other, and which of the estimates the model takes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ....data.firms.names import CROSS, POOLED, SHARES
from ...blocks import Bars, Block, Table, Tables, Text
from .layout import NORMAL_95, group_names, headed, with_errors

PAIRS = {"KL": "Knowledge and labour", "KC": "Knowledge and capital", "LC": "Labour and capital"}
KINDS = {
    "allen": (
        "Allen elasticities of substitution",
        "Positive for substitutes and negative for complements; Cobb-Douglas gives each pair 1.",
    ),
    "cost_formula": (
        "Elasticities by the cost-function formula",
        "The formula behind Table 3 of Lakatos. It is meant for a cost function: here it measures "
        "complementarity in the sense of Hicks, not substitution in that of Allen.",
    ),
    "morishima": (
        "Morishima elasticities",
        "The per cent change in the first input relative to the second, when the second's price "
        "rises by 1%.",
    ),
    "price": (
        "Price elasticities of input demand",
        "The per cent change in the first input at given output, when the second's price rises "
        "by 1%.",
    ),
}
ERRORS = {
    "classical": "classical",
    "robust": "robust to heteroskedasticity",
    "clustered": "clustered by ",
}


def estimated(tables: Tables) -> Iterator[Block]:
    specification, groups = tables["specification"].iloc[0], tables["groups"]
    elasticities = tables["elasticities"]
    chosen = elasticities[elasticities["kind"] == specification["elasticities"]]
    cross = _cross_pairs(chosen, specification)
    if _has_three_inputs(specification) and not groups["reason"].iloc[0]:
        yield Text(_headline(cross[cross["group"] == POOLED]), "lead")
    yield Text(_method(specification, groups.iloc[0]))
    if specification["shares_from"] == "quantity":
        yield Text(
            "No payment columns were given, so cost shares were built from the inputs themselves. "
            "That would be right for a linear technology, so Allen elasticities come out too high.",
            "warning",
        )
    yield from _chart(cross, groups, specification)
    yield _groups(groups, specification)
    yield from _elasticity_tables(elasticities, specification["elasticities"])
    if specification["for_model"] and "technology" in tables:
        yield _taken(tables["technology"], folded=True)


def published(tables: Tables) -> Iterator[Block]:
    yield Text(
        "Substitution among knowledge (K), labour (L) and capital (C) comes from published "
        "values. They are taken as Allen elasticities, and carry no standard errors."
    )
    yield _taken(tables["technology"], folded=None)
    yield from _elasticity_tables(tables["elasticities"], "")


def _has_three_inputs(specification: "pd.Series[Any]") -> bool:
    return bool(specification["inputs"] == "knowledge (K), labour (L), capital (C)")


def _cross_pairs(elasticities: pd.DataFrame, specification: "pd.Series[Any]") -> pd.DataFrame:
    """Each group's own pairs come last, one for each input."""
    from_end = elasticities.groupby("group").cumcount(ascending=False)
    return elasticities[from_end >= int(specification["input_count"])]


def _headline(pooled: pd.DataFrame) -> str:
    values = pooled.set_index("pair")["estimate"]
    figures = [
        f"{values[pair]:.2f} between {name.lower()}".replace("-", "−")
        for pair, name in PAIRS.items()
    ]
    margin = NORMAL_95 * pooled["std_error"].max()
    return (
        f"In the pooled data, the elasticity of substitution is {figures[0]}, {figures[1]}, and "
        f"{figures[2]}. The widest 95% margin of error is ±{margin:.2g}."
    )


def _method(specification: "pd.Series[Any]", pooled: "pd.Series[Any]") -> str:
    sample = f"{pooled['observations']:,} observations"
    if 1 < pooled["firms"] < pooled["observations"]:
        sample += f" of {pooled['firms']:,} firms"
    system = {
        "production": "A translog production function and its share equations",
        "cost": "The share equations of a translog cost function",
    }[specification["form"]]
    formula = ", by the cost-function formula" * (specification["elasticities"] == "cost_formula")
    return (
        f"{system} were fitted to {sample} by "
        f"{'iterated' if specification['iterate'] else 'one-step'} SUR, with constant returns"
        f"{' and year effects' * bool(specification['year_effects'])}. The inputs are "
        f"{specification['inputs']}; the share equation of {specification['dropped_share']} is "
        f"left out. Elasticities are at mean cost shares{formula}. Standard errors are "
        f"{ERRORS[specification['covariance']]}{specification['cluster']}, and for elasticities "
        "follow by the delta method."
    )


def _chart(
    cross: pd.DataFrame, groups: pd.DataFrame, specification: "pd.Series[Any]"
) -> Iterator[Bars]:
    """Estimates that fail the guard would swamp the scale, so they stand in the tables only."""
    passed = groups.loc[groups["reason"] == "", "group"]
    shown = cross[cross["group"].isin(passed)]
    if shown.empty:
        return
    margin = NORMAL_95 * shown["std_error"]
    frame = shown.assign(
        group=group_names(shown["group"]),
        pair=shown["pair"].replace(PAIRS if _has_three_inputs(specification) else {}),
        lower=shown["estimate"] - margin,
        upper=shown["estimate"] + margin,
    )
    omitted = " Groups that fail the guard are not drawn." * (len(passed) < len(groups))
    yield Bars(
        "Substitution between inputs",
        frame,
        x="group" if len(passed) > 1 else "pair",
        y="estimate",
        panel="pair" if len(passed) > 1 else None,
        shared=True,
        whiskers=("lower", "upper"),
        unit="Elasticity of substitution",
        note=f"Lines are 95% confidence intervals.{omitted}",
    )


def _groups(groups: pd.DataFrame, specification: "pd.Series[Any]") -> Table:
    curved = "Quasi-concave" if specification["form"] == "production" else "Concave"
    shares = {
        "monotone": "Share of observations\nMonotone",
        "regular": f"Share of observations\n{curved} too",
    }
    sizes = {"observations": "Observations"}
    if (groups["firms"] < groups["observations"]).any():
        sizes["firms"] = "Firms"
    frame = groups.assign(
        group=group_names(groups["group"]),
        verdict=[_verdict(row, specification["for_model"]) for _, row in groups.iterrows()],
    )
    return Table(
        "Samples and regularity",
        headed(frame, {"group": "Group", **sizes, **shares, "verdict": "Guard"}),
        formats=dict.fromkeys(sizes.values(), ",.0f") | dict.fromkeys(shares.values(), ".1%"),
        note="A translog is well behaved only near the centre of its data. The percentages test "
        "it at each observation; the guard tests it at each group's mean cost shares.",
    )


def _verdict(group: "pd.Series[Any]", for_model: bool) -> str:
    if not group["reason"]:
        return "Passes"
    outcome = "Takes the pooled estimate" if for_model and group["used"] else "Fails"
    return f"{outcome}: {group['reason']}"


def _elasticity_tables(elasticities: pd.DataFrame, unfolded: str) -> Iterator[Table]:
    for kind, (title, note) in KINDS.items():
        rows = elasticities[elasticities["kind"] == kind]
        if rows.empty:
            continue
        groups, pairs = group_names(rows["group"]), rows["pair"].rename("Pair")
        tall = pairs.nunique() > max(9, groups.nunique())
        across = (pairs, groups) if tall else (groups, pairs)
        yield with_errors(
            title, rows, *across, note=note, folded=None if kind == unfolded else True
        )


def _taken(technology: pd.DataFrame, folded: bool | None) -> Table:
    frame = technology.replace({"sector": {"": "Any"}, "region": {"": "Any"}})
    shares = {name: f"Cost share\n{name.removeprefix('share_')}" for name in SHARES}
    cross = {pair: f"Elasticity\n{pair}" for pair in CROSS}
    headings = {"sector": "Sector", "region": "Region", "used": "Taken from", **shares, **cross}
    return Table(
        "The technology, by sector and region",
        headed(frame.assign(used=group_names(frame["used"])), headings),
        formats=dict.fromkeys([*shares.values(), *cross.values()], ".3f"),
        note="A model takes the most specific row that fits each of its sectors and regions.",
        labels=2,
        folded=folded,
    )
