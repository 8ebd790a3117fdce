"""Ingest: a unit for each section of the study that names data."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ..data.economy import EconomyFiles, economy_tables, read_economy, read_observed_gdp
from ..data.firms import (
    ElasticitiesFile,
    FirmsFile,
    SpilloversFile,
    read_elasticities,
    read_firms,
    read_spillovers,
)
from ..data.options import files_in
from ..data.skills import read_skills
from ..data.tables import read_map
from ..study import Study
from .units import Log, Outputs, Pipeline, Tables, Unit


def stage(pipeline: Pipeline) -> Outputs:
    dones = pipeline.perform(list(units(pipeline.study, pipeline.proposals)))
    return pipeline.stack((None, done.outputs) for done in dones)


def ingested(pipeline: Pipeline, *sections: str) -> Outputs:
    """The tables read from those of the sections that the study has."""
    names = [f"ingest {section}" for section in sections]
    dones = [done for done in pipeline.done("ingest") if done.unit.name in names]
    return {name: stored for done in dones for name, stored in done.without("notes").items()}


def units(study: Study, proposals: Path) -> Iterator[Unit]:
    for work in (firms, elasticities, spillovers, economy):
        if section := getattr(study, work.__name__):
            settings = {"section": section} | ({"proposals": proposals} if work is economy else {})
            yield Unit(f"ingest {work.__name__}", work, settings, files=tuple(files_in(section)))
    if study.skills:
        policies = sorted(set(files_in([each.skills for each in study.scenarios.values()])))
        paths = {"file": study.skills.file, "regions": study.skills.regions, "policies": policies}
        yield Unit("ingest skills", skills, paths, files=tuple(files_in(paths)))
    if study.labels:
        yield Unit("ingest labels", labels, {"given": study.labels}, {}, (*files_in(study.labels),))


def firms(_: Tables, log: Log, section: FirmsFile) -> Tables:
    return read_firms(section, log)


def elasticities(_: Tables, log: Log, section: ElasticitiesFile) -> Tables:
    return read_elasticities(section, log)


def spillovers(_: Tables, log: Log, section: SpilloversFile) -> Tables:
    return read_spillovers(section, log)


def economy(_: Tables, log: Log, section: EconomyFiles, proposals: Path) -> Tables:
    return economy_tables(read_economy(section, log, proposals)) | read_observed_gdp(section)


def labels(_: Tables, log: Log, given: Path | dict[str, str]) -> Tables:
    words = read_map(given) if isinstance(given, Path) else given
    log.found("labels", f"Codes that the report may show in words: {len(words)}.")
    return {"labels": pd.DataFrame(words.items(), columns=["code", "label"])}


def skills(_: Tables, log: Log, file: Path, regions: Path | None, policies: list[Path]) -> Tables:
    return read_skills(file, regions, policies, log)
