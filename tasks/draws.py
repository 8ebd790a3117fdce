"""Planning the draws of the uncertainty stage, and solving one batch of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..cge.uncertainty.cases import Case
from ..cge.uncertainty.designs import design
from ..cge.uncertainty.options import Key, Range, UncertaintyOptions
from ..data.arrays import Array
from ..data.limits import check_size
from ..data.results import flatten
from ..errors import InputError, SolveError
from ..estimation.options import EstimationOptions
from .cases import Solving
from .units import Log, Tables, fitting_threads

if TYPE_CHECKING:
    from ..estimation.draws import Sampler

BATCH = "batch_"
FEWEST_BATCHES = 16
SMALLEST_BATCH, LARGEST_BATCH = 4, 50
MOST_VALUES = 500_000_000
_DESCRIBED = ["parameter", "label", "group", "about", "distribution"]
_NORMAL = "Normal, as estimated"
_FACTORS = {"K": "knowledge", "L": "labour", "C": "capital"}


def plan(
    tables: Tables,
    log: Log,
    options: UncertaintyOptions,
    estimation: EstimationOptions,
    meanings: list[str],
) -> Tables:
    """What is drawn, and the draws: all, and in batches that are the same on any machine."""
    normals = _sampler(tables, estimation).names
    names = [*normals, *(each.name for each in options.ranged)]
    points = design(options, len(normals))
    values, remedy = (
        len(points) * len(tables["results"]),
        "Take fewer draws, or aggregate the data.",
    )
    check_size("[uncertainty]", values, MOST_VALUES, "results in all the draws", remedy)
    _note_limits(tables, log, options, names)
    drawn = pd.DataFrame(points, columns=names).rename_axis("draw")
    drawn = drawn.set_axis(drawn.index + 1).reset_index()
    size = int(np.clip(-(-len(drawn) // FEWEST_BATCHES), SMALLEST_BATCH, LARGEST_BATCH))
    starts = range(0, len(drawn), size)
    described = [(name, *_in_words(name), _NORMAL) for name in normals]
    described += [
        (s.name, s.name, "", m, str(s)) for s, m in zip(options.ranged, meanings, strict=True)
    ]
    summary = {"method": options.method, "draws": len(drawn), "level": options.level}
    return {
        "design": pd.DataFrame([summary]),
        "drawn": pd.DataFrame(described, columns=_DESCRIBED, dtype=str),
        "points": drawn,
        **{f"{BATCH}{number}": drawn[start : start + size] for number, start in enumerate(starts)},
    }


def _sampler(tables: Tables, estimation: EstimationOptions) -> "Sampler":
    from ..estimation.draws import sampler

    prefix = "estimate/"
    own = {k.removeprefix(prefix): table for k, table in tables.items() if k.startswith(prefix)}
    return sampler(own, estimation)


def _note_limits(tables: Tables, log: Log, options: UncertaintyOptions, names: list[str]) -> None:
    tail = options.draws * (1 - options.level) / 2
    if not names:
        log.warn(
            "Intervals",
            "Nothing is drawn, so they have no width. They need estimates from [firms] or "
            "[spillovers], or [uncertainty.ranges].",
        )
    elif options.method == "sobol" and tail < 1 - 1e-9:
        log.warn(
            "Intervals",
            f"{options.draws} draws are too few to find the ends of {options.level * 100:g}% "
            f"intervals, which come out too narrow. Take {np.ceil(options.draws / tail - 1e-9):g} "
            'or more, or use method = "stroud".',
        )
    if "estimate/technology" in tables and "estimate/covariance" not in tables:
        log.assumed("Intervals", "Published elasticities come with no covariance, so stay fixed.")


def _in_words(normal: str) -> tuple[str, str, str]:
    """The label, group of firms and meaning of `beta_KL (GROUP)` or `rd_share (spillover)`."""
    term, _, group = normal.partition(" ")
    if term.startswith("beta_"):
        pair = "–".join(_FACTORS[letter] for letter in term[-2:]).capitalize()
        return f"{pair} term", group[1:-1], "A coefficient of the translog that sets substitution."
    cause = "R&D" if term == "rd_share" else term
    return f"Spillover from {cause}", "", f"The elasticity of productivity with respect to {cause}."


def solve_batch(
    tables: Tables,
    log: Log,
    cases: tuple[Case, ...],
    estimation: EstimationOptions,
    ranges: Mapping[str, object],
) -> Tables:
    """Each scenario's `NAME/draws`, with their fate, and `NAME/values`, of those solved."""
    spans = UncertaintyOptions(ranges=dict(ranges)).ranged
    batch = _Batch(Solving(tables), _sampler(tables, estimation), spans)
    tallies = [_Tally(case) for case in cases]
    with fitting_threads(tables):
        for draw, *point in tables["points"].itertuples(index=False):
            log.progress(f"draw {draw}")
            batch.solving.forget()
            for tally in tallies:
                batch.attempt(tally, draw, np.array(point))
    return {name: table for tally in tallies for name, table in tally.tables().items()}


@dataclass(frozen=True)
class _Tally:
    case: Case
    draws: list[tuple[int, str, str]] = field(default_factory=list)
    baselines: list[Array] = field(default_factory=list)
    values: list[Array] = field(default_factory=list)

    def tables(self) -> Tables:
        """The results of one draw follow those of the last."""
        columns = {"baseline": self.baselines, "value": self.values}
        values = {name: np.concatenate([np.empty(0), *rows]) for name, rows in columns.items()}
        draws = pd.DataFrame(self.draws, columns=["draw", "status", "message"])
        return {f"{self.case.name}/draws": draws, f"{self.case.name}/values": pd.DataFrame(values)}


@dataclass(frozen=True)
class _Batch:
    solving: Solving
    sampler: "Sampler"
    ranges: tuple[Range, ...]
    _sound: set[str] = field(default_factory=set)

    def attempt(self, tally: _Tally, draw: int, point: Array) -> None:
        from ..estimation.draws import IrregularDraw

        normals, values = np.split(point, [len(self.sampler.names)])
        changes = self._changes(tally.case, values.tolist())
        try:
            solved = self.solving.solve(tally.case, changes, self.sampler.draw(normals))
        except (SolveError, InputError) as error:
            if isinstance(error, InputError):
                self._require_sound_ranges(tally.case)
            status = "irregular" if isinstance(error, IrregularDraw) else "failed"
            tally.draws.append((draw, status, str(error)))
            return
        tally.draws.append((draw, "solved", "\n".join(note.message for note in solved.warnings)))
        tally.baselines.append(flatten(solved.outcome.baseline))
        tally.values.append(flatten(solved.outcome.scenario))

    def _changes(self, case: Case, values: list[float]) -> dict[Key, float]:
        pairs = zip(self.ranges, values, strict=True)
        return {span.key: value for span, value in pairs if not case.holds(span.key)}

    def _require_sound_ranges(self, case: Case) -> None:
        """A draw that is refused is a failed draw, unless the ranges' own means are refused too."""
        if case.name in self._sound or not self.ranges:
            return
        changes = self._changes(case, [span.mean for span in self.ranges])
        try:
            Solving(self.solving.tables).solve(case, changes, {})
        except InputError as error:
            raise InputError(f"[uncertainty.ranges], even at their means: {error}") from error
        except SolveError:
            pass
        self._sound.add(case.name)
