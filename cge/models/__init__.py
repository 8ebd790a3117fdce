"""The models, found by name. Another package adds one through the entry points of this group."""

from importlib import import_module
from importlib.metadata import entry_points
from typing import Any

from ...data.labels import locate
from ..interface import Model

GROUP = "endogrowth.models"
BUILT_IN = (
    "national",
    "exporting",
    "absorption",
    "trade",
    "rd_policy",
    "recursive",
    # Each name is a folder here, whose `MODEL` is the model.
)


def model_names() -> tuple[str, ...]:
    return (*BUILT_IN, *sorted(entry_points(group=GROUP).names - set(BUILT_IN)))


def find_model(name: str) -> Model[Any, Any]:
    if name not in BUILT_IN:
        names = model_names()
        name = names[locate(name, names, "model", "model")]
    model: Model[Any, Any] = (
        import_module(f"{__name__}.{name}").MODEL
        if name in BUILT_IN
        else entry_points(group=GROUP)[name].load()
    )
    return model
