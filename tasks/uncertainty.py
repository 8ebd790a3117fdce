"""Uncertainty: a unit that plans the draws, one for each batch, and one for each scenario's sum."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..cge.uncertainty.cases import Case
from ..cge.uncertainty.drivers import drivers
from ..cge.uncertainty.intervals import bounds, figures, intervals
from ..cge.uncertainty.options import UncertaintyOptions
from ..data.arrays import Array, Mask
from ..data.results import KEYS
from ..errors import SolveError
from ..study import case_of, uncertain_scenarios
from . import draws
from .cases import case_tables, gist, or_warning
from .units import Done, Log, Outputs, Pipeline, Tables, UnavailableError, Unit, serving

_SAMPLED = (
    *("technology", "specification", "coefficients", "covariance"),
    *("spillovers", "spillover_covariance"),
)
_INNER_LEVELS = (0.5, 0.8)


def stage(pipeline: Pipeline) -> Outputs:
    study = pipeline.study
    options = study.uncertainty or UncertaintyOptions()
    solves = {name: serving(pipeline.done("solve"), name) for name in uncertain_scenarios(study)}
    solved = {name: done for name, done in solves.items() if done and done.ok}
    if not solved:
        raise UnavailableError("solve")
    (plan,) = pipeline.perform([_plan(pipeline, options, next(iter(solved.values())))])
    batches = pipeline.perform(list(_batches(pipeline, options, plan, list(solved))))
    sums = pipeline.perform([_sum(pipeline, done, plan, batches) for done in solved.values()])
    tallies = [(n, {"draws": batch.outputs[f"{n}/draws"]}) for n in solved for batch in batches]
    summed = [(done.unit.scenarios[0], or_warning(pipeline, done)) for done in sums]
    tables = pipeline.stack([("", plan.pick("notes")), *tallies, *summed])
    return tables | plan.pick("design", "drawn", "points")


def _plan(pipeline: Pipeline, options: UncertaintyOptions, solve: Done) -> Unit:
    case = case_of(pipeline.study, solve.unit.scenarios[0])
    meanings = [case.about(span.key) for span in options.ranged]
    settings = {"options": options, "estimation": pipeline.study.estimation, "meanings": meanings}
    return Unit("plan draws", draws.plan, settings, _sampled(pipeline) | solve.pick("results"))


def _sampled(pipeline: Pipeline) -> Outputs:
    options = pipeline.study.uncertainty
    dones = pipeline.done("estimate") if options and options.estimates else []
    return {f"estimate/{k}": stored for done in dones for k, stored in done.pick(*_SAMPLED).items()}


def _batches(
    pipeline: Pipeline, options: UncertaintyOptions, plan: Done, scenarios: Sequence[str]
) -> Iterator[Unit]:
    """A batch solves every scenario, since those with the same options share a calibration."""
    study, tables = pipeline.study, case_tables(pipeline, scenarios) | _sampled(pipeline)
    cases = tuple(case_of(study, name) for name in scenarios)
    settings = {"cases": cases, "estimation": study.estimation, "ranges": options.ranges}
    count = sum(name.startswith(draws.BATCH) for name in plan.outputs)
    for number in range(count):
        points = {"points": plan.outputs[f"{draws.BATCH}{number}"]}
        yield Unit(f"draws {number + 1} of {count}", draws.solve_batch, settings, tables | points)


def _sum(pipeline: Pipeline, solve: Done, plan: Done, batches: Sequence[Done]) -> Unit:
    (name,) = served = solve.unit.scenarios
    tables = {
        "solve/results": solve.outputs["results"],
        "calibrate/presentation": pipeline.published()["calibrate/presentation"],
        **plan.pick("points"),
    }
    for number, batch in enumerate(batches):
        tables |= {f"{k} {number}": batch.outputs[f"{name}/{k}"] for k in ("draws", "values")}
    settings = {"case": case_of(pipeline.study, name), "options": pipeline.study.uncertainty}
    return Unit(f"intervals {name}", summarise, settings, tables, scenarios=served)


def summarise(tables: Tables, log: Log, case: Case, options: UncertaintyOptions) -> Tables:
    keys = tables["solve/results"][list(KEYS)]
    tally = pd.concat(_numbered(tables, "draws"), ignore_index=True)
    _review_draws(tally, options, log)
    _review_ranges(case, options, log)
    baselines, values = (
        [batch[column].to_numpy().reshape(-1, len(keys)) for batch in _numbered(tables, "values")]
        for column in ("baseline", "value")
    )
    headline = _Headline.of(tables, baselines, values)
    points = tables["points"].drop(columns="draw")[tally["status"] == "solved"]
    return {
        "intervals": keys.join(intervals(baselines, values, options)),
        "fans": headline.fans(options),
        **headline.drivers(points, options, log),
    }


def _numbered(tables: Tables, kind: str) -> list[pd.DataFrame]:
    return [table for name, table in tables.items() if name.startswith(f"{kind} ")]


def _review_draws(tally: pd.DataFrame, options: UncertaintyOptions, log: Log) -> None:
    lost = tally[tally["status"] != "solved"]
    counts = " and ".join(
        f"{count} {'failed' if status == 'failed' else 'gave an irregular technology'}"
        for status, count in Counter(lost["status"]).items()
    )
    opening = f"Of {len(tally)} draws, {counts}"
    if len(lost) and options.method == "stroud":
        raise SolveError(
            f"{opening}, and quadrature needs them all, so there are no intervals. Narrow the "
            f'ranges, or use method = "sobol". The first: {lost["message"].iloc[0]}'
        )
    if len(lost) / len(tally) > options.most_failed:
        raise SolveError(
            f"{opening}: more than {options.most_failed * 100:g}%, so there are no intervals. "
            "Narrow the ranges, pool small groups of firms, or raise [uncertainty] most_failed. "
            f"The first: {lost['message'].iloc[0]}"
        )
    if len(lost):
        log.warn("Intervals", f"{opening}. The intervals are of the others.")
    warnings = [line for text in tally.drop(lost.index)["message"] for line in text.splitlines()]
    for kind, count in Counter(map(gist, warnings)).items():
        first = next(warning for warning in warnings if gist(warning) == kind)
        log.warn("Intervals", f"{count} of {len(tally)} draws gave a warning like this: {first}")


def _review_ranges(case: Case, options: UncertaintyOptions, log: Log) -> None:
    for span in options.ranged:
        central = case.value(span.key)
        if case.holds(span.key):
            log.assumed("Intervals", f"The scenario sets {span.name} itself, so it is not drawn.")
        elif isinstance(central, float) and not span.low <= central <= span.high:
            log.warn(
                "Intervals",
                f"The results use {span.name} = {central:g}, outside its range of {span.low:g} to "
                f"{span.high:g}, so they may lie outside their intervals.",
            )


@dataclass(frozen=True)
class _Headline:
    """The headline variables in every year, and their figures as shown, a row for each draw."""

    keys: pd.DataFrame
    shown: Array
    in_headline_year: Mask

    @staticmethod
    def of(tables: Tables, baselines: list[Array], values: list[Array]) -> "_Headline":
        from ..report.headline import entries
        from ..report.results import read_results

        table = tables["solve/results"].assign(scenario="")
        results = read_results(tables | {"solve/results": table})
        found = entries(results, years=table["year"].dropna().unique().tolist()) if results else []
        rows = np.concatenate([np.empty(0, int), *(entry.rows.index for entry in found)])
        shown = [np.empty((sum(map(len, values)), 0))]
        for entry in found:
            pair = (
                np.concatenate([b[:, entry.rows.index] for b in x]) for x in (baselines, values)
            )
            shown.append(figures(*pair)[entry.variable.shown])
        keys = table.loc[rows, list(KEYS)].reset_index(drop=True)
        dated = keys["year"].isna() | keys["year"].isin(results.years if results else ())
        return _Headline(keys, np.hstack(shown), dated.to_numpy(bool))

    def fans(self, options: UncertaintyOptions) -> pd.DataFrame:
        levels = [*(level for level in _INNER_LEVELS if level < options.level), options.level]
        ends = {level: bounds(self.shown, level, options) for level in levels}
        return pd.concat(
            self.keys.assign(level=level, lower=lower, upper=upper)
            for level, (lower, upper) in ends.items()
        )

    def drivers(self, points: pd.DataFrame, options: UncertaintyOptions, log: Log) -> Tables:
        keys, shown = self.keys[self.in_headline_year], self.shown[:, self.in_headline_year]
        found = drivers(points.to_numpy(), shown, curved=options.method == "sobol")
        if found is None:
            if size := len(points.columns):
                log.warn("Intervals", f"To rank {size} parameters takes {2 * size} solved draws.")
            return {}
        rows = zip(points.columns, found.shares, found.slopes, strict=True)
        parts = (keys.assign(parameter=name, share=s, slope=b) for name, s, b in rows)
        return {"drivers": pd.concat(parts)}
