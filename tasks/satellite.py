"""Satellite: a unit for each scenario with an education policy, and one for the baseline."""

from ..cge.satellite.options import SkillsOptions, SkillsPolicy
from ..data.records import to_table
from ..study import Study
from .ingest import ingested
from .units import Done, Log, Outputs, Pipeline, Tables, Unit, serving

_RECORDS = ("workforce_record", "linkage_record")


def stage(pipeline: Pipeline) -> Outputs:
    """The policies' tables are published; the baseline's only where there is no policy."""
    baseline, *policies = pipeline.perform(_units(pipeline.study, ingested(pipeline, "skills")))
    parts = [(done.unit.scenarios[0], done.without(*_RECORDS)) for done in policies if done.ok]
    return pipeline.stack(parts or [("", baseline.without(*_RECORDS))])


def projection(pipeline: Pipeline, scenario: str | None) -> Done:
    """The scenario's own projection, or else the baseline."""
    baseline, *policies = pipeline.done("satellite")
    return (scenario and serving(policies, scenario)) or baseline


def _units(study: Study, tables: Outputs) -> list[Unit]:
    countries = {"skills": tables["skills"]}
    units = [Unit("satellite", project, {"options": study.skills, "policy": None}, countries)]
    for name, scenario in study.scenarios.items():
        if scenario.skills is not None:
            settings = {"options": study.skills, "policy": scenario.skills}
            needed = tables if scenario.skills.file else countries
            units.append(Unit(f"satellite {name}", project, settings, needed, scenarios=(name,)))
    return units


def project(
    tables: Tables,
    log: Log,
    options: SkillsOptions,
    policy: SkillsPolicy | None,
    handover_only: bool = False,
) -> Tables:
    from ..cge.satellite import handover, stage

    projected = stage.project(tables, options, policy, log, handover_only)
    return projected | {
        "workforce_record": to_table(handover.workforce(projected)),
        "linkage_record": to_table(handover.linkage(projected)),
    }
