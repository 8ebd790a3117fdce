"""The skills satellite: what each education policy does to the workforce, and what it costs."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from ...data.education import GROUP_NAMES, HORIZON
from ..blocks import Bars, Block, Lines, Section, Table, Tables, Text
from ..names import words_for

YEAR = "Year of the policy"
CHANGE = "% change from the baseline"
SHOWN_YEARS = (1, 5, 10, 20, 30, 40)
MOST_SCENARIOS_IN_PANELS = 5
PATHS = {
    "labour_input": "Labour input",
    "efficiency_low": "Low-skill efficiency",
    "efficiency_high": "High-skill efficiency",
    "supply_low": "Low-skill supply",
    "supply_high": "High-skill supply",
    "rd_share": "Scientists' share of high skills",
}
MODES = {
    "paper": "The mode `paper` follows Rojas-Romagosa (2010): a change in schooling counts for the "
    "latest cohort only, so the supplies move little.",
    "cumulative": "The mode `cumulative` counts every cohort that leaves school under the policy.",
}


@dataclass(frozen=True)
class Skills:
    """The satellite's tables for all scenarios, and the region and year that the text is about."""

    tables: Tables

    def table(self, name: str) -> pd.DataFrame:
        return self.tables[f"satellite/{name}"]

    def setting(self, key: str) -> list[Any]:
        """The distinct values that the scenarios give a key."""
        settings = self.table("settings")
        if self.scenarios:
            settings = settings[settings["scenario"].isin(self.scenarios)]
        return [json.loads(value) for value in settings["value"][settings["key"] == key].unique()]

    @cached_property
    def scenarios(self) -> tuple[str, ...]:
        """Those with an education policy."""
        return tuple(self.table("contributions")["scenario"].unique())

    @cached_property
    def colours(self) -> tuple[str, ...]:
        """All the run's scenarios, so that each has the colour that it has in other sections."""
        solved = self.tables.get("solve/scenarios", self.table("efficiency"))["scenario"].unique()
        return tuple(dict.fromkeys([*solved, *self.scenarios]))

    @cached_property
    def regions(self) -> list[str]:
        return list(self.table("efficiency")["region"].unique())

    @cached_property
    def region(self) -> str:
        """The chosen country, else the label, else the country with most workers."""
        if self.setting("region")[0] is not None:
            return self.regions[0]
        label: str = self.setting("label")[0]
        label = label if label in self.regions else words_for([label], self.tables).get(label, "")
        start = self.table("stocks").query("year == 0")
        return label or str(start.groupby("region")["baseline"].sum().idxmax())

    @property
    def is_chosen(self) -> bool:
        """Whether the study names the region, by `region` or `label`."""
        return any(self.setting(key)[0] for key in ("region", "label"))

    @cached_property
    def year(self) -> int:
        """The year that a static model takes, if the scenarios agree on one."""
        years = [year for year in self.setting("year") if year is not None]
        return int(years[0]) if len(years) == 1 else HORIZON

    def of_policies(self, name: str) -> pd.DataFrame:
        table = self.table(name)
        return table[table["scenario"].isin(self.scenarios)]

    def here(self, table: pd.DataFrame) -> pd.DataFrame:
        return table[table["region"] == self.region]

    @cached_property
    def changes(self) -> pd.DataFrame:
        """The index and the linkage ratios in percent, by scenario, region and year."""
        keys = ["scenario", "region", "year"]
        table = self.of_policies("efficiency").merge(self.table("linkage"), how="left", on=keys)
        baseline = self.table("stocks").pivot(index=keys, columns="group", values="baseline")
        share = (baseline["R"] / baseline[["M1", "M2", "R"]].sum(axis=1)).rename("baseline_share")
        table["rd_share"] /= table.join(share, on=keys)["baseline_share"]
        return table[keys].join(100 * (table[list(PATHS)].fillna(1) - 1))

    @cached_property
    def costs(self) -> pd.DataFrame:
        """Yearly means in percent of GDP, by scenario and region."""
        by_region = self.of_policies("costs").groupby(["scenario", "region"], sort=False)
        return (100 * by_region[["baseline", "extra"]].mean()).reset_index()


def section(tables: Tables) -> Section | None:
    if "satellite/efficiency" not in tables:
        return None
    skills = Skills(tables)
    blocks = _policies(skills) if skills.scenarios else _baseline_only(skills)
    return Section("skills", "Skills", (*blocks, _parameters(skills)), stage="satellite")


def _baseline_only(skills: Skills) -> Iterator[Block]:
    yield Text("No scenario has an education policy, so the workforce follows its baseline.")
    yield from _stocks(skills)


def _policies(skills: Skills) -> Iterator[Block]:
    yield Text(" ".join(_findings(skills)))
    yield Text(_definitions(skills), tone="aside")
    yield _paths(skills)
    yield _summary(skills)
    yield from _contributions(skills)
    yield from _stocks(skills)
    yield from _gains_and_costs(skills)


def _findings(skills: Skills) -> Iterator[str]:
    paths = skills.here(skills.changes).pivot(index="year", columns="scenario")["labour_input"]
    scenario = paths.abs().loc[skills.year].idxmax()
    path = paths[scenario].round(2)
    yield (
        f"Under “{scenario}”, labour input in {skills.region} differs from the baseline by "
        f"{path[skills.year] + 0:+.2f}% in year {skills.year}."
    )
    if path[1] < 0 < path[HORIZON]:
        recovered = path.index[path <= 0][-1] + 1
        yield (
            f"Learning takes time from work first: input is {-path.min():.2f}% lower in year "
            f"{path.idxmin()}, and stays above the baseline from year {recovered}."
        )


def _definitions(skills: Skills) -> str:
    sentences = [
        "Labour input is supply times efficiency, with the two skills weighted by their wage "
        "bills. Low skill is schooling up to lower secondary.",
        *(MODES[mode] for mode in skills.setting("mode")),
    ]
    if len(skills.regions) > 1 and not skills.setting("label")[0]:
        sentences.append(
            f"{skills.region} is the largest country; `[skills] label` shows all of them together."
        )
    return " ".join(sentences)


def _paths(skills: Skills) -> Lines:
    changes = skills.here(skills.changes).rename(columns=PATHS)
    return Lines(
        f"Labour in {skills.region}",
        changes.melt(["scenario", "year"], list(PATHS.values()), "path"),
        x="year",
        y="value",
        series="scenario",
        panel="path",
        unit=CHANGE,
        x_label=YEAR,
        zero=True,
        order=skills.colours,
    )


def _summary(skills: Skills) -> Table:
    changes = skills.here(skills.changes)
    shown = changes[changes["year"].isin([*SHOWN_YEARS, skills.year])]
    frame = _wide(shown, ["scenario"], "year", "labour_input", "Year\n{}")
    return Table(
        f"Labour input in {skills.region}, {CHANGE}",
        frame,
        formats=dict.fromkeys(frame.columns[1:], "+.2f"),
    )


def _contributions(skills: Skills) -> Iterator[Block]:
    table = skills.here(skills.table("contributions"))
    table = table[table["year"] == skills.year]
    if table["source"].nunique() < 2:
        return
    table = table.sort_values("source", kind="stable")
    title = f"Where the change in labour input comes from, year {skills.year}"
    note = "Each target is pursued alone; the interaction is what they add or lose together."
    unit = "percentage points"
    yield Bars(title, table, x="scenario", y="points", series="source", unit=unit, stacked=True)
    frame = _wide(table, ["source"], "scenario", "points", "Scenario\n{}")
    formats = dict.fromkeys(frame.columns[1:], "+.2f")
    yield Table(
        f"Contributions in year {skills.year}, {unit}",
        frame,
        note=note,
        formats=formats,
        folded=True,
    )


def _stocks(skills: Skills) -> Iterator[Block]:
    table = skills.here(skills.table("stocks"))
    table = table.assign(group=table["group"].map(lambda group: f"{group} {GROUP_NAMES[group]}"))
    total = table.groupby(["scenario", "year"])["baseline"].transform("sum")
    table = table.assign(
        share=100 * table["baseline"] / total,
        change=100 * (table["value"] - table["baseline"]) / total,
    )
    yield _stock_paths(skills, table)
    yield _stock_levels(skills, table)


def _stock_paths(skills: Skills, stocks: pd.DataFrame) -> Lines:
    """The baseline's make-up, then the scenarios that change it."""
    baseline = "Without a policy"
    first = stocks[stocks["scenario"] == stocks["scenario"].iloc[0]]
    moving = stocks["scenario"][stocks["change"].abs() > 1e-9].unique()[:MOST_SCENARIOS_IN_PANELS]
    changed = stocks[stocks["scenario"].isin(moving)]
    panels = [
        first.assign(panel=baseline, change=first["share"]),
        changed.assign(panel="Change under " + changed["scenario"]),
    ]
    return Lines(
        f"The workforce of {skills.region} by schooling",
        pd.concat(panels),
        x="year",
        y="change",
        series="group",
        panel="panel",
        unit="% of the baseline's workforce",
        x_label=YEAR,
        zero=True,
    )


def _stock_levels(skills: Skills, stocks: pd.DataFrame) -> Table:
    first = stocks[stocks["scenario"] == stocks["scenario"].iloc[0]]
    baseline = first[first["year"].isin([0, skills.year])]
    frame = _wide(baseline, ["group"], "year", "baseline", "Baseline\nYear {}")
    if skills.scenarios:
        last = stocks[(stocks["year"] == skills.year) & stocks["scenario"].isin(skills.scenarios)]
        last = last.assign(extra=last["value"] - last["baseline"])
        heading = f"Change in year {skills.year}\n{{}}"
        frame = frame.merge(_wide(last, ["group"], "scenario", "extra", heading))
    formats = {name: "+,.1f" if "Change" in name else ",.1f" for name in frame.columns[1:]}
    return Table(f"Workers in {skills.region}, thousands", frame, formats=formats, folded=True)


def _gains_and_costs(skills: Skills) -> Iterator[Block]:
    gain, cost = f"Labour input in year {skills.year}", "Extra cost of schooling"
    last = skills.changes[skills.changes["year"] == skills.year]
    table = last.merge(skills.costs, how="left", on=["scenario", "region"])
    many = len(skills.regions) > 1
    if many or len(skills.costs):
        bars = table.rename(columns={"labour_input": gain, "extra": cost})
        ranks = bars.groupby("region")[gain].transform("first")
        bars = bars.loc[ranks.sort_values(ascending=False, kind="stable").index]
        yield Bars(
            "Gains and direct costs" if len(skills.costs) else "Gains by country",
            bars.melt(["scenario", "region"], [gain, cost], "panel").dropna(),
            x="region" if many else "scenario",
            y="value",
            series="scenario" if many else None,
            panel="panel",
            units={gain: CHANGE, cost: "% of GDP a year"},
            order=skills.colours if many else (),
        )
    yield _by_country(table, skills.year)


def _by_country(table: pd.DataFrame, year: int) -> Table:
    changes = {
        "labour_input": "Labour input",
        "supply_low": "Supply\nLow skill",
        "supply_high": "Supply\nHigh skill",
        "efficiency_low": "Efficiency\nLow skill",
        "efficiency_high": "Efficiency\nHigh skill",
    }
    costs = {"baseline": "Schooling, % of GDP\nBaseline", "extra": "Schooling, % of GDP\nExtra"}
    headings = {"scenario": "Scenario", "region": "Country", **changes, **costs}
    return Table(
        f"Labour in year {year}, {CHANGE}, and direct costs",
        table[list(headings)].rename(columns=headings).dropna(axis="columns", how="all"),
        note=f"Costs are yearly means over {HORIZON} years. They are not charged to the economy.",
        formats=dict.fromkeys(changes.values(), "+.2f") | dict.fromkeys(costs.values(), ".3f"),
        labels=2,
    )


def _parameters(skills: Skills) -> Table:
    """Each value once, with its scenarios where they differ."""
    settings = skills.of_policies("settings") if skills.scenarios else skills.table("settings")
    settings = settings[~settings["value"].isin(["null", '""', "[]"])]
    grouped = settings.groupby(["key", "value", "source"], sort=False)["scenario"].agg(list)
    count = settings["scenario"].nunique()
    rows = [
        (key, _plain(json.loads(value)), source, "all" if len(names) == count else ", ".join(names))
        for key, value, source, names in grouped.reset_index().itertuples(index=False)
    ]
    frame = pd.DataFrame(sorted(rows), columns=["Key", "Value", "Source", "Scenarios"])
    note = "The paper is Rojas-Romagosa (2010), CPB Memorandum 244."
    return Table("Settings of the satellite", frame, note=note, folded=True)


def _plain(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_plain(part)}" for key, part in value.items())
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def _wide(
    table: pd.DataFrame, rows: list[str], column: str, value: str, heading: str
) -> pd.DataFrame:
    """A column for each label, with rows and columns in their order of appearance."""
    wide = table.pivot_table(value, rows, column, sort=False)
    wide.columns = pd.Index([heading.format(label) for label in wide.columns])
    return wide.reset_index().rename(columns={name: name.capitalize() for name in rows})
