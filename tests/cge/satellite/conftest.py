import pandas as pd
import pytest

from endogrowth.cge.satellite.options import SkillsOptions, SkillsPolicy
from endogrowth.cge.satellite.stage import project
from endogrowth.data.notes import Notes
from endogrowth.data.skills import read_skills
from support import ROOT, shared


@pytest.fixture(scope="session")
def stylised_file():
    return ROOT / "data/examples/files/skills.csv"


@pytest.fixture
def stylised(stylised_file):
    return read_skills(stylised_file, None, [], Notes())["skills"]


@pytest.fixture(scope="session")
def europe():
    return read_skills(shared("data/skills/skills_2001.csv"), None, [], Notes())["skills"]


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def run(notes):
    """Project a skills table under a policy (a dict, or None) and keys of `[skills]`."""

    def projected(table, policy=None, **options):
        tables = {"skills": table} if isinstance(table, pd.DataFrame) else table
        policy = None if policy is None else SkillsPolicy(**policy)
        return project(tables, SkillsOptions(file="skills.csv", **options), policy, notes)

    return projected


@pytest.fixture
def warnings(notes):
    return lambda: " ".join(note.message for note in notes.entries if note.kind == "warning")


@pytest.fixture(params=["paper", "cumulative"])
def mode(request):
    return request.param
