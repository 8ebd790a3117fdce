"""Studies of the recursive model, calibrated and solved without the pipeline."""

from dataclasses import dataclass, replace

import pandas as pd
import pytest

from endogrowth.cge.interface import Attempt
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.links import Linkage, Workforce
from endogrowth.cge.models.recursive import MODEL
from endogrowth.cge.models.recursive.parameters import Parameters
from endogrowth.cge.satellite import handover
from endogrowth.cge.satellite.options import SkillsPolicy
from endogrowth.cge.satellite.stage import project
from endogrowth.data.economy import read_economy
from endogrowth.data.notes import Notes
from endogrowth.data.skills import read_skills
from endogrowth.study import load_study
from equilibria import calibrated, pick, solved


@dataclass(frozen=True)
class Run:
    """Its methods give a path over the years, by default for the group of regions."""

    p: Parameters
    results: pd.DataFrame
    notes: Notes

    def change(self, variable, item="", region=None, column="change_pct"):
        return pick(self.results, variable, column, item=item, region=region or self.p.group)

    def value(self, variable, item="", region=None):
        return self.change(variable, item, region, "value")

    def baseline(self, variable, item="", region=None):
        return self.change(variable, item, region, "baseline")

    def by_region(self, variable, item="", column="value"):
        """Years by the model's regions."""
        paths = {name: self.change(variable, item, name, column) for name in self.p.regions}
        return pd.DataFrame(paths, self.p.options.years)

    def said(self, kind):
        return " ".join(f"{x.subject}: {x.message}" for x in self.notes.entries if x.kind == kind)


@dataclass(frozen=True)
class Case:
    economy: object
    options: dict
    workforce: Workforce | None = None
    linkage: Linkage | None = None

    def but(self, **changes):
        return replace(self, **changes)

    def calibrate(self, ledger=None, links=None, **options):
        links = {"workforce": self.workforce} | (links or {})
        return calibrated(MODEL, self.economy, self.options | options, ledger, **links)

    def run(self, *shocks, skills=False, links=None, p=None, **options):
        """Given `p`, the options must be ones that leave its baseline as it is."""
        ledger = Ledger()
        if p is None:
            p = self.calibrate(ledger, links, **options)
        else:
            p = replace(p, options=p.options.model_copy(update=options))
        linkage = self.linkage if skills else None
        return Run(p, solved(MODEL, p, *shocks, linkage=linkage, attempt=Attempt(ledger)), ledger)


@pytest.fixture(scope="session")
def case_of():
    """A study's economy and options, with all five education targets at hand."""

    def case(name, *overrides):
        study = load_study(name, overrides)
        skills = study.skills
        tables = read_skills(skills.file, skills.regions, [], Notes())
        projected = project(tables, skills, SkillsPolicy(targets=(1, 2, 3, 4, 5)), Notes())
        links = handover.workforce(projected), handover.linkage(projected)
        return Case(read_economy(study.economy, Notes()), dict(study.options), *links)

    return case


@pytest.fixture(scope="session")
def union(case_of):
    """The bundled example, cut to seven years, with targets reached in three."""
    years = ("options.policy_year=2022", "options.last_year=2026", "options.rd_phasing=3")
    return case_of("recursive", *years)


@pytest.fixture(scope="session")
def alone(union):
    """The same without skills."""
    return union.but(workforce=None, linkage=None)
