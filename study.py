"""The study file: read, overridden from the command line, and validated once."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import StringConstraints

from .cge.models import find_model, model_names
from .cge.policy import Shock
from .cge.satellite.options import SkillsOptions, SkillsPolicy
from .cge.uncertainty.cases import Case, range_problems, sweep_problems
from .cge.uncertainty.options import Sweeps, UncertaintyOptions
from .data.economy import EconomyFiles
from .data.examples import DEFAULT_EXAMPLE, comparison_names, example_names, example_path
from .data.firms import ElasticitiesFile, FirmsFile, SpilloversFile
from .data.labels import fold, locate, suggest
from .data.options import File, Section, option
from .data.settings import override, read_settings
from .data.validation import validated
from .errors import InputError, refuse
from .estimation.options import EstimationOptions

_HOMES = {
    **dict.fromkeys(("title", "model"), "at the top of the file, before any [section]"),
    **dict.fromkeys(("balance", "negative_capital"), "under [economy]"),
    "shocks": "in a scenario, such as [scenarios.reform]",
}
Label = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class Scenario(Section):
    description: str = option("", "What the scenario is, in words for the report.")
    shocks: tuple[Shock, ...] = option((), "Changes to the model's exogenous variables, in order.")
    skills: SkillsPolicy | None = option(None, "An education policy for the satellite.")
    options: dict[str, Any] = option({}, "Options that replace the study's for this scenario.")
    sweep: Sweeps = option({}, "Values to try in turn, such as `options.armington = [1, 2, 4]`.")
    subtotals: bool | None = option(
        None, "Split the results among the shocks and the education policy; if absent, when quick."
    )

    @property
    def parts(self) -> int:
        """How many contributions its results can be split into."""
        return len(self.shocks) + (self.skills is not None)


class Study(Section):
    title: str = option("", "The report's title; by default the file's name.")
    description: str = option("", "A paragraph shown under the title.")
    model: str | None = option(None, "The CGE model. Without one, the run stops before calibrate.")
    firms: FirmsFile | None = option(None, "Firm data to estimate the technology from.")
    elasticities: ElasticitiesFile | None = option(None, "Published values, in place of firms.")
    spillovers: SpilloversFile | None = option(None, "A time series of TFP, R&D and openness.")
    estimation: EstimationOptions = option(EstimationOptions(), "The estimator and its guard.")
    economy: EconomyFiles | None = option(None, "The accounts that the model is calibrated to.")
    skills: SkillsOptions | None = option(None, "Education statistics for the satellite.")
    options: dict[str, Any] = option({}, "The model's parameters and closure.")
    scenarios: dict[str, Scenario] = option({}, "The policies to solve, by name.")
    uncertainty: UncertaintyOptions | None = option(None, "Intervals for the results.")
    labels: File | dict[str, Label] | None = option(
        None, "Words that the report shows for codes: a table, or a file of code and label."
    )

    def option_values(self, scenario: str | None = None) -> dict[str, Any]:
        """The options as written: the study's, with a scenario's own in their place."""
        return self.options | (self.scenarios[scenario].options if scenario else {})


def find_study(study: str | Path | None) -> Path:
    """A study's file, from its path or a bundled example's name. None is the default example."""
    name = DEFAULT_EXAMPLE if study is None else str(study)
    path = Path(name).expanduser()
    if path.is_file():
        return path.resolve()
    if name in example_names():
        return example_path(name)
    if (path / "study.toml").is_file():
        return (path / "study.toml").resolve()
    if name in comparison_names():
        raise InputError(f"{name} is several studies. Run them with `endogrowth compare {name}`.")
    raise InputError(
        f"{name}: there is no such study file or bundled example. {suggest(name, example_names())}"
    )


def load_study(study: str | Path | None, overrides: Iterable[str] = ()) -> Study:
    """Read a study. Each override is `KEY=VALUE`, with a dotted key and a TOML value."""
    path = find_study(study)
    values = _written(path, overrides)
    loaded = validated(Study, values, str(path), path.parent, homes=_homes(values.get("model")))
    refuse(f"{path}: {problem}" for problem in _contradictions(loaded))
    if loaded.model is not None:
        names = model_names()
        model = names[locate(loaded.model, names, "model", f"{path}: model")]
        loaded = loaded.model_copy(update={"model": model})
        refuse(_option_problems(loaded, str(path)))
        refuse(_variation_problems(loaded, str(path)))
    return loaded


def sound_part(path: Path, overrides: Iterable[str]) -> tuple[Study, list[str]]:
    """The sections and scenarios of a refused study that are well formed, and faults of options."""

    def sound(part: dict[str, Any]) -> bool:
        try:
            return bool(validated(Study, part, "", path.parent))
        except InputError:
            return False

    values = _written(path, overrides)
    if isinstance(scenarios := values.get("scenarios"), dict):
        values["scenarios"] = {n: s for n, s in scenarios.items() if sound({"scenarios": {n: s}})}
    kept = {key: value for key, value in values.items() if sound({key: value})}
    study = validated(Study, kept, str(path), path.parent)
    return study, [*_option_problems(study, str(path))] if study.model in model_names() else []


def _written(path: Path, overrides: Iterable[str]) -> dict[str, Any]:
    values = {"title": path.stem} | read_settings(path)
    for setting in overrides:
        override(values, setting, Study)
    return values


def model_options(study: Study, scenario: str | None = None, place: str = "The study") -> Section:
    """The model's validated options for a scenario, or the study's own."""
    if study.model is None:
        raise InputError(f"{place} has no `model`. Add one; `endogrowth models` lists them.")
    under = ("scenarios", scenario, "options") if scenario else ("options",)
    kind = find_model(study.model).options
    values = study.option_values(scenario)
    options: Section = validated(kind, values, place, Path(), under, _HOMES)
    return options


def case_of(study: Study, name: str) -> Case:
    """A scenario with every setting that a range or a sweep may change."""
    scenario = study.scenarios[name]
    own = [f"options.{key}" for key in scenario.options]
    own += [f"skills.{key}" for key in scenario.skills.model_fields_set] if scenario.skills else []
    return Case(
        name=name,
        model=study.model or "",
        options=model_options(study, name),
        shocks=scenario.shocks,
        skills=study.skills,
        policy=scenario.skills,
        own=tuple(sorted(own)),
    )


def uncertain_scenarios(study: Study, place: str = "The study") -> list[str]:
    """The scenarios that get intervals."""
    names, asked = list(study.scenarios), study.uncertainty and study.uncertainty.scenarios
    chosen = {
        locate(n, names, "scenario", f"{place}: uncertainty.scenarios") for n in asked or names
    }
    return [names[at] for at in sorted(chosen)]


def _homes(model: object) -> dict[str, str]:
    """Where the keys belong that are often written under the wrong heading."""
    options = find_model(str(model)).options.model_fields if model in model_names() else {}
    return _HOMES | dict.fromkeys(options, "in `options`, the study's or a scenario's")


def _contradictions(study: Study) -> Iterator[str]:
    sections = (study.firms, study.elasticities, study.spillovers, study.economy, study.skills)
    if all(section is None for section in sections):
        yield "the study names no data. Add [firms], [economy] or [skills]."
    if study.firms and study.elasticities:
        yield "[firms] and [elasticities] both give the technology. Keep one."
    if study.estimation.model_fields_set and not (study.firms or study.spillovers):
        yield "[estimation] has nothing to estimate. Add [firms], or remove it."
    if study.model and not study.economy:
        yield f"the model '{study.model}' needs an [economy] with a `file`. Add one."
    if not study.model and (study.options or study.uncertainty):
        yield '[options] and [uncertainty] need a model. Add one, such as `model = "national"`.'
    if study.uncertainty and not study.scenarios:
        yield "[uncertainty] has no results to give intervals for. Add a scenario, or remove it."
    yield from _scenario_problems(study)


def _scenario_problems(study: Study) -> Iterator[str]:
    seen: dict[str, str] = {}
    for name, scenario in study.scenarios.items():
        if not name.strip():
            yield "a scenario has no name. Give it one, as in [scenarios.reform]."
        if seen.setdefault(fold(name), name) != name:
            yield f"the scenarios '{seen[fold(name)]}' and '{name}' read alike. Rename one."
        if scenario.skills and not study.skills:
            yield f"scenarios.{name}.skills needs a [skills] section with a `file`. Add one."
        if scenario.subtotals and scenario.parts < 2:
            yield f"scenarios.{name}.subtotals has nothing to split. Add a shock, or remove it."
        if (scenario.shocks or scenario.options or scenario.sweep) and not study.model:
            yield (
                f"scenarios.{name} has shocks or options, which need a model. "
                'Add one at the top of the file, such as `model = "national"`.'
            )


def _option_problems(study: Study, place: str) -> Iterator[str]:
    """Faults in the study's options, or else in its scenarios'; and unknown shocks."""
    instruments = [instrument.name for instrument in find_model(study.model or "").instruments]
    for name, scenario in study.scenarios.items():
        for number, shock in enumerate(scenario.shocks, 1):
            if fold(shock.variable) not in map(fold, instruments):
                yield (
                    f"{place}: scenarios.{name}.shocks[{number}]: the model '{study.model}' has no "
                    f"variable '{shock.variable}' to shock. {suggest(shock.variable, instruments)}"
                )
    for owner in (None, *(name for name, each in study.scenarios.items() if each.options)):
        try:
            model_options(study, owner, place)
        except InputError as error:
            yield str(error)
            if owner is None:
                return


def _variation_problems(study: Study, place: str) -> Iterator[str]:
    for name, scenario in study.scenarios.items():
        if scenario.sweep:
            at = f"{place}: scenarios.{name}.sweep"
            yield from sweep_problems(case_of(study, name), scenario.sweep, at)
    if study.uncertainty:
        cases = [case_of(study, name) for name in uncertain_scenarios(study, place)]
        yield from range_problems(cases, study.uncertainty.ranged, f"{place}: uncertainty.ranges")
