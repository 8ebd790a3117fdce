"""Reading a model's options, and warning of those that a study sets in vain."""

from collections.abc import Iterable, Sequence

from ...data.arrays import Array
from ...data.labels import locate
from ...data.notes import Notes
from ...data.options import Section, by_label
from ...errors import InputError


def by_sector(options: Section, key: str, sectors: Sequence[str], what: str = "sector") -> Array:
    """An option's number for each sector. Those that a table omits take the option's default."""
    default = type(options).model_fields[key].default
    return by_label(getattr(options, key), sectors, f"[options] {key}", default, what)


def warn_if_set(options: Section, keys: Iterable[str], reason: str, notes: Notes) -> None:
    """Warn of each of these options that the study sets. `reason` completes "It has no effect"."""
    for key in sorted(options.model_fields_set.intersection(keys)):
        notes.warn(f"[options] {key}", f"It has no effect {reason}.")


def warn_if_dated(satellite_year: int | None, notes: Notes) -> None:
    """For a model over time, warn of a scenario's `skills.year`."""
    if satellite_year is not None:
        notes.warn(
            "skills.year",
            "It has no effect in a model over time, which follows the whole path. "
            "[options] policy_year dates the policy.",
        )


def research_sector(name: str, sectors: Sequence[str]) -> int:
    """The position of the sector that `[options] research` names."""
    try:
        return locate(name, sectors, "sector", "[options] research")
    except InputError as error:
        raise InputError(
            f"{error} If the data have no R&D sector, carve one out with [economy] split."
        ) from None
