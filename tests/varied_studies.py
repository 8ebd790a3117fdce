"""Small studies with intervals, sweeps or subtotals."""

import endogrowth
from endogrowth.report.document import sections
from pipelines import STUDY, Project, blank_charts

STATIC = STUDY[: STUDY.index("[scenarios.")]
PLAIN = 'model = "national"\n[economy]\nfile = "sam.csv"\n'
KNOWLEDGE = """
[scenarios.knowledge]
shocks = [{ variable = "endowment", item = "knowledge", percent = 10 }]
"""
DEARER = '\n[scenarios.dearer]\nshocks = [{ variable = "import_price", percent = 5 }]\n'
LITERACY = "\n[scenarios.literacy]\nskills = { targets = [3], year = 30 }\n"


def written(folder, *parts):
    project = Project.create(folder)
    project.study.write_text("\n".join(parts))
    return project


def solved(project, *overrides, **settings):
    """The run, in this process."""
    with blank_charts():
        settings = {"overrides": overrides, "workers": 1} | settings
        return endogrowth.run(project.study, project.out, **settings)


def row(table, variable="gdp", item="", **labels):
    wanted = {"variable": variable, "item": item} | labels
    (index,) = table.index[(table[list(wanted)] == list(wanted.values())).all(axis=1)]
    return table.loc[index]


def blocks(run, key):
    (section,) = (each for each in sections(run, run.record.model_dump()) if each.key == key)
    return section.blocks


def titled(run, key, title):
    (block,) = (each for each in blocks(run, key) if title in getattr(each, "title", ""))
    return block


def prose(run, key):
    return " ".join(each.text for each in blocks(run, key) if hasattr(each, "text"))
