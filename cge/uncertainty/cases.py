"""A scenario with all its settings, and the same with some of them changed."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, Self, TypeVar

from ...data.labels import fold
from ...data.options import Section
from ...data.validation import validated
from ...errors import InputError
from ..policy import Shock
from ..satellite.options import Parameters, SkillsOptions, SkillsPolicy
from .options import Key, Range, lists_in

Settings = TypeVar("Settings", bound=Section)


class Case(Section):
    """`own` names the options that the scenario itself sets, such as `options.armington`."""

    name: str
    model: str
    options: Any
    shocks: tuple[Shock, ...] = ()
    skills: SkillsOptions | None = None
    policy: SkillsPolicy | None = None
    own: tuple[str, ...] = ()

    def holds(self, key: Key) -> bool:
        """Whether the scenario sets the option itself, so that a range leaves it alone."""
        return ".".join(key[:2]) in self.own

    def changed(self, changes: Mapping[Key, Any], place: str) -> Self:
        """A satellite's parameter goes to the scenario's education policy, if it has one."""
        case = self
        for field in ("options", "skills", "policy"):
            own = {key: x for key, x in changes.items() if self._field(key, place) == field}
            if own:
                section = _changed(getattr(self, field), own, self._skills_in_force(field), place)
                case = case.model_copy(update={field: section})
        return case

    def value(self, key: Key) -> Any:
        """The value in force, which is None where the model works it out."""
        field = self._field(key, "")
        found = _in_force(getattr(self, field), key[1], self._skills_in_force(field))
        if key[2:] and isinstance(found, Mapping):
            return found.get(_spelt(key[2], found), found.get("default"))
        return found

    def about(self, key: Key) -> str:
        """What the option means."""
        section = getattr(self, self._field(key, ""))
        fields = type(section).model_fields | (
            Parameters.model_fields if key[0] == "skills" else {}
        )
        return str(fields[key[1]].description)

    def _skills_in_force(self, field: str) -> Section | None:
        return self.skills if field == "policy" else None

    def _field(self, key: Key, place: str) -> str:
        if key[0] == "options":
            return "options"
        name = ".".join(key)
        if self.skills is None:
            raise InputError(f"{place}: {name} needs a [skills] section. Add one, or remove it.")
        if key[1] in ("file", "regions"):
            raise InputError(f"{place}: {name} is a file. Run a study for each, and compare them.")
        if key[1] in SkillsOptions.model_fields.keys() - Parameters.model_fields.keys():
            return "skills"
        return "policy" if self.policy else "skills"


def written(value: Any) -> str:
    """A value much as a study has it."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def setting(key: Key, value: Any) -> str:
    return f"{'.'.join(key)} = {written(value)}"


def sweep_problems(case: Case, sweep: Mapping[str, Any], place: str) -> Iterator[str]:
    for key, values in lists_in(sweep):
        yield from (problem for x in values for problem in _refusal(case, key, x, place))


def range_problems(cases: Sequence[Case], ranges: Sequence[Range], place: str) -> Iterator[str]:
    """Each range must be drawn in some scenario, and every number in it must be allowed."""
    names = {span.name for span in ranges}
    for span in ranges:
        drawn = [case for case in cases if not case.holds(span.key)]
        if not drawn:
            yield f"{place}: every scenario sets {span.name} itself. Remove that, or the range."
        if span.key[2:] and (whole := ".".join(span.key[:2])) in names:
            yield f"{place}: {whole} has a range for all labels too. Write {whole}.default."
        for case in drawn:
            yield from islice(_range_problems(case, span, place), 1)


def _range_problems(case: Case, span: Range, place: str) -> Iterator[str]:
    for end in (span.low, span.high):
        yield from _refusal(case, span.key, end, place)
    if isinstance(case.value(span.key), Mapping):
        yield f"{place}: {span.name} is a table. Give ranges by label, as in {span.name}.LABEL."
    if any(_refusal(case, span.key, span.low + (span.high - span.low) / math.pi, place)):
        yield f"{place}: {span.name} cannot take every number in a range. Use a scenario's `sweep`."


def _refusal(case: Case, key: Key, value: Any, place: str) -> Iterator[str]:
    try:
        case.changed({key: value}, place)
    except InputError as error:
        yield str(error)


def _changed(
    section: Settings, changes: Mapping[Key, Any], general: Section | None, place: str
) -> Settings:
    values = section.model_dump(exclude_unset=True, by_alias=True)
    for (_, name, *label), value in sorted(changes.items(), key=lambda pair: len(pair[0])):
        if label:
            table = _as_table(values.get(name, _in_force(section, name, general)))
            value = table | {_spelt(label[0], table): value}
        values[name] = value
    return validated(type(section), values, place, Path(), next(iter(changes))[:1])


def _in_force(section: Section, name: str, general: Section | None) -> Any:
    own = section.model_dump().get(name)
    return getattr(general, name, None) if own is None else own


def _as_table(value: Any) -> dict[str, Any]:
    """A number for all labels stays as the default of the others."""
    if isinstance(value, Mapping):
        return {label: each for label, each in value.items() if each is not None}
    return {} if value is None else {"default": value}


def _spelt(label: str, table: Mapping[str, Any]) -> str:
    return next((known for known in table if fold(known) == fold(label)), label)
