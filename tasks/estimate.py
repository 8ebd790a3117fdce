"""Estimate: one unit, for the technology and the spillovers."""

from ..estimation.options import EstimationOptions
from .ingest import ingested
from .units import Log, Outputs, Pipeline, Tables, Unit, fitting_threads


def stage(pipeline: Pipeline) -> Outputs:
    study = pipeline.study
    tables = ingested(pipeline, "firms", "elasticities", "spillovers")
    settings = {"options": study.estimation, "for_model": study.model is not None}
    (done,) = pipeline.perform([Unit("estimate", fit, settings, tables)])
    return done.outputs


def fit(tables: Tables, log: Log, options: EstimationOptions, for_model: bool) -> Tables:
    from ..estimation.stage import estimate

    with fitting_threads(tables):
        return estimate(tables, options, log, for_model=for_model)
