"""Real data through the whole command, against results from other programs."""

import pandas as pd
import pytest

import endogrowth
from pipelines import blank_charts, command
from support import shared


def run(study, out, *flags):
    with blank_charts():
        said = command("run", study, "--no-server", "--out", out, *flags)
    assert said.status == 0, said.err
    return endogrowth.load(out)


def changes(run):
    return run.results.set_index(["scenario", "variable", "item"])["change_pct"]


def test_slovenia_passes_through_every_stage(tmp_path):
    study = shared("studies/slovenia-skills.toml")
    first = run(study, tmp_path)
    assert [name for name, how in first.stages.items() if how != "ran"] == ["uncertainty"]
    allen = changes(first)
    cost = changes(run(study, tmp_path, "--set", "estimation.elasticities=cost_formula"))
    assert allen["all_targets", "gdp", ""] > allen["literacy", "gdp", ""] > 0
    price = ("more_knowledge", "factor_price", "knowledge")
    assert max(allen[price], cost[price]) < 0 and abs(allen[price] - cost[price]) > 1


def test_the_philippines_match_gams(tmp_path):
    def comparable(change):
        """Factor prices over the exchange rate, which no numeraire affects."""
        rates = change.xs("exchange_rate", level="variable").droplevel("item")
        prices = change.index.get_level_values("variable") == "factor_price"
        rate = rates[change.index.get_level_values("scenario")].to_numpy() * prices
        return (100 * (100 + change) / (100 + rate)).drop("exchange_rate", level="variable")

    gams = pd.read_csv(shared("data/sam/philippines_2023_gams.csv"), keep_default_na=False)
    wanted = comparable(gams.set_index(["scenario", "variable", "item"])["change_pct"])
    found = comparable(changes(run(shared("studies/philippines.toml"), tmp_path)))
    assert found[wanted.index].to_numpy() == pytest.approx(wanted.to_numpy(), abs=0.005)
