"""The `[economy]` section: telling a file's format, reading it, and storing it as tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from ..errors import InputError, refuse
from .accounts.options import CountryFiles
from .accounts.reading import read_sam, reshape_table
from .accounts.storage import country_from_tables, country_tables
from .accounts.summary import summarise as summarise_country
from .country import InputOutput, Sam
from .gtap import Gtap, gtap_from_tables, gtap_tables, is_gtap, read_gtap, summarise_gtap
from .io_tables import ValueAdded, is_oecd, read_eurostat, read_oecd
from .io_tables.others import refuse_other_table
from .io_tables.questionnaire import is_questionnaire
from .notes import Notes
from .options import File, option
from .tables import Matrix, read_map, read_table
from .tables.files import pick_sheets, read_grids
from .tables.matrices import Form, find_form, matrix_of
from .world import (
    World,
    WorldFiles,
    is_world,
    read_world,
    summarise_world,
    world_from_gtap,
    world_from_tables,
    world_tables,
)

Economy: TypeAlias = Sam | InputOutput | Gtap | World
Tables: TypeAlias = dict[str, pd.DataFrame]

_ALWAYS = ("file", "sectors", "observed_gdp")
_ONE_COUNTRY = ("split", "negative_capital", "balance", "balance_limit")
_SAM = (*_ONE_COUNTRY, "sheet", "accounts", "imports")


class EconomyFiles(WorldFiles, CountryFiles):
    """The economy's accounts, and what to do with them before calibrating."""

    regions: File | None = option(None, "Two columns, code and aggregate, for data on many regions")
    value_added: ValueAdded | None = option(None, "Value added by sector, for an OECD table")
    observed_gdp: File | None = option(None, "Columns year and gdp, drawn beside the model's path")


def read_economy(section: EconomyFiles, notes: Notes, proposals: Path | None = None) -> Economy:
    """The accounts, split and aggregated. If kinds are unsure, a proposal goes in `proposals`."""
    if is_gtap(section.file):
        _accept(section, "a GTAP database", "regions", "skill_intensity", "rd_intensity")
        return _read_database(section, notes)
    largest_gap = section.balance_limit if section.balance else 0.0
    sheets = read_grids(section.file)
    if any(map(is_questionnaire, sheets)):
        _accept(section, "a Eurostat table", *_ONE_COUNTRY, "imports")
        table = read_eurostat(section.file, section.imports, notes, largest_gap)
        return reshape_table(table, section, notes)
    form = find_form(pick_sheets(sheets, section.file, section.sheet), section.file)
    found = Notes()
    matrix = _rectangle(form, section, found)
    if matrix and is_world(matrix):
        _accept(section, "a world table", "sheet", "regions", *WorldFiles.model_fields)
        notes.entries.extend(found.entries)
        maps = _map(section.sectors), _map(section.regions)
        return read_world(matrix, str(section.file), section, *maps, notes)
    if matrix and is_oecd(matrix):
        _accept(section, "an OECD table", *_ONE_COUNTRY, "sheet", "value_added")
        notes.entries.extend(found.entries)
        table = read_oecd(matrix, str(section.file), section.value_added, notes, largest_gap)
        return reshape_table(table, section, notes)
    if matrix:
        refuse_other_table(matrix, str(section.file))
    matrix = matrix_of(form, square=True, notes=notes)
    _accept(section, "a SAM", *_SAM)
    return read_sam(matrix, section, notes, proposals)


def _read_database(section: EconomyFiles, notes: Notes) -> Gtap | World:
    """With a world table's companions, a GTAP database is read as a world table."""
    sectors, regions = _map(section.sectors), _map(section.regions)
    gtap = read_gtap(section.file, sectors, regions, notes)
    if not (section.skill_intensity or section.rd_intensity):
        return gtap
    countries = (read_gtap(section.file, sectors, None, Notes()), regions) if regions else None
    return world_from_gtap(gtap, notes, section, countries)


def _map(path: Path | None) -> dict[str, str] | None:
    return read_map(path) if path else None


def _rectangle(form: Form, section: EconomyFiles, notes: Notes) -> Matrix | None:
    """The file as a plain matrix, or None where only the reading as a SAM may make sense of it."""
    try:
        return matrix_of(form, notes=notes)
    except InputError:
        if _keys_beyond(section, *_SAM):
            raise
        return None


def _keys_beyond(section: EconomyFiles, *keys: str) -> list[str]:
    return [key for key in section.model_dump(exclude_defaults=True) if key not in _ALWAYS + keys]


def _accept(section: EconomyFiles, what: str, *keys: str) -> None:
    """Refuse every key that is set but is not among `keys`, those that apply to this format."""
    refuse(
        f"[economy] {key}: does not apply to {section.file.name}, which is {what}. Remove the key."
        for key in _keys_beyond(section, *keys)
    )


def summarise(economy: Economy) -> Tables:
    """The tables that say what was understood of the accounts."""
    if isinstance(economy, World):
        return summarise_world(economy)
    return summarise_gtap(economy) if isinstance(economy, Gtap) else summarise_country(economy)


def economy_tables(economy: Economy) -> Tables:
    if isinstance(economy, World):
        return {**world_tables(economy), **summarise(economy)}
    stored = gtap_tables(economy) if isinstance(economy, Gtap) else country_tables(economy)
    return {**stored, **summarise(economy)}


def economy_from_tables(tables: Mapping[str, pd.DataFrame]) -> Economy:
    if "world_sets" in tables:
        return world_from_tables(tables)
    return gtap_from_tables(tables) if "gtap_sets" in tables else country_from_tables(tables)


def read_observed_gdp(section: EconomyFiles) -> Tables:
    """The table `observed_gdp` (year, gdp) in order of year, if the study names one."""
    if section.observed_gdp is None:
        return {}
    table = read_table(section.observed_gdp, numbers=("year", "gdp")).dropna(subset="gdp")
    faults = {
        "the year must be a whole number": ~table["year"].isin(range(10_000)),
        "the year comes twice; keep one": table["year"].duplicated(),
        "gdp must be positive": table["gdp"] <= 0,
    }
    place = section.observed_gdp
    refuse(f"{place}, line {n}: {fault}." for fault, at in faults.items() for n in table.index[at])
    if table.empty:
        raise InputError(f"{place}: no year has a gdp. Fill them in, or remove observed_gdp.")
    return {"observed_gdp": table.astype({"year": int}).sort_values("year", ignore_index=True)}
