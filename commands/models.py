"""`endogrowth models`: the models, and what each takes and reports."""

import json

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ..cge.ledger import origin_of
from ..cge.models import find_model, model_names
from ..data.examples import example_names
from .terminal import grid, say

_LINKS = {
    "estimates": "[firms] or [elasticities]",
    "workforce": "[skills]",
    "spillovers": "[spillovers]",
    "observed_gdp": "[economy] observed_gdp",
}


def list_models() -> None:
    grid("", ("Model", "What it is"), ((name, find_model(name).summary) for name in model_names()))
    say("\n`endogrowth models MODEL` lists a model's options, shocks and variables.")
    say(f"Bundled examples, on stylised data: {', '.join(example_names())}.")


def describe_model(name: str) -> None:
    model = find_model(name)
    say(f"{model.name}: {model.summary}", "bold")
    if model.links:
        say(f"Besides [economy], it takes: {'; '.join(_LINKS[link] for link in model.links)}.")
    options = (
        (
            key,
            default_of(field),
            _source(origin_of(model.options, key), field),
            field.description or "",
        )
        for key, field in model.options.model_fields.items()
    )
    grid("Options", ("Option", "Default", "Source", "Meaning"), options)
    shocks = ((each.name, ", ".join(each.selectors), each.about) for each in model.instruments)
    grid("Shocks", ("Variable", "Selectors", "Meaning"), shocks)
    variables = ((each.name, each.label, each.about) for each in model.variables)
    grid("Results", ("Variable", "In the report", "Meaning"), variables)


def _source(origin: str, field: FieldInfo) -> str:
    return origin if default_of(field) or origin == "data" else ""


def default_of(field: FieldInfo) -> str:
    """A key's default as TOML, or nothing if it has none."""
    return "" if field.is_required() or field.default is None else as_toml(field.default)


def as_toml(value: object) -> str:
    if isinstance(value, dict):
        pairs = (f"{as_toml(key)} = {as_toml(part)}" for key, part in value.items())
        return "{ " + ", ".join(pairs) + " }" if value else "{}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    if isinstance(value, BaseModel):
        return as_toml(value.model_dump(exclude_none=True, by_alias=True))
    return json.dumps(value, ensure_ascii=False)
