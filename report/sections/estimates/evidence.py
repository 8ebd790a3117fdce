"""What stands behind the elasticities: coefficients, tests and diagnostics."""

from collections.abc import Iterator

import pandas as pd

from ....data.firms.names import POOLED
from ...blocks import Block, Heading, Table, Tables, Text
from .layout import group_names, headed, spread, term_names, with_errors

CLAIMS = {
    "constant_returns": "constant returns",
    "symmetry_and_homogeneity": "symmetry with homogeneity in prices",
    "cobb_douglas": "Cobb-Douglas",
    "equal_technology": "one technology for all groups",
}
HYPOTHESES = {test: claim[0].upper() + claim[1:] for test, claim in CLAIMS.items()}
STATISTICS = {
    "r_squared": "R²",
    "rmse": "Root mean squared error",
    "durbin_watson": "Durbin-Watson",
    "breusch_pagan": "p-value\nConstant variance",
    "jarque_bera": "p-value\nNormality",
}
LEVEL = 0.05


def blocks(tables: Tables) -> Iterator[Block]:
    yield Heading("Coefficients and tests")
    yield Text(_verdicts(tables))
    yield _tests(tables["tests"])
    yield from _coefficients(tables["coefficients"])
    yield _cross_check(tables["coefficients"], tables["single_equations"])
    yield _diagnostics(tables["diagnostics"])


def _pooled(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["group"] == POOLED]


def _verdicts(tables: Tables) -> str:
    pooled = _pooled(tables["tests"]).dropna()
    claims, rejected = pooled["test"].map(CLAIMS), pooled["p_value"] < LEVEL
    clauses = [f"reject {_joined(claims[rejected], 'and')}"] if rejected.any() else []
    clauses += [] if rejected.all() else [f"do not reject {_joined(claims[~rejected], 'or')}"]
    sentences = [f"At the {LEVEL:.0%} level the data {'; they '.join(clauses)}."] if clauses else []
    spreads = _pooled(tables["diagnostics"]).query("statistic == 'breusch_pagan'")
    classical = tables["specification"]["covariance"].iloc[0] == "classical"
    if classical and (spreads["p_value"] < LEVEL / len(spreads)).any():
        sentences.append(
            "The residuals' variance is not constant, so compare these standard errors with "
            "robust ones."
        )
    return " ".join(sentences) or "The sample is too small for any test."


def _joined(claims: "pd.Series[str]", word: str) -> str:
    *first, last = claims
    return f"{', '.join(first)} {word} {last}" if first else last


def _tests(tests: pd.DataFrame) -> Table:
    frame = tests.assign(group=group_names(tests["group"]), test=tests["test"].map(HYPOTHESES))
    frame = frame.sort_values("group", key=lambda _: tests["group"] != POOLED, kind="stable")
    headings = {"group": "Group", "test": "Hypothesis", "statistic": "χ²"}
    return Table(
        "Wald tests",
        headed(frame, headings | {"df": "Degrees of freedom", "p_value": "p-value"}),
        formats={"χ²": ",.1f", "p-value": ".3f"},
        note="Constant returns are tested on the production function alone, since the share "
        "equations presume them. Groups may differ in productivity and still share a technology."
        * bool((tests["test"] == "constant_returns").any()),
        labels=2,
        folded=True,
    )


def _coefficients(coefficients: pd.DataFrame) -> Iterator[Table]:
    yearly = coefficients["term"].str.startswith("year_")
    for title, rows in [
        ("Coefficients", coefficients[~yearly]),
        ("Year effects", coefficients[yearly]),
    ]:
        if len(rows):
            terms, groups = term_names(rows["term"]), group_names(rows["group"])
            across = (terms, groups) if groups.nunique() <= terms.nunique() else (groups, terms)
            yield with_errors(title, rows, *across, digits=4, folded=True)


def _cross_check(coefficients: pd.DataFrame, single_equations: pd.DataFrame) -> Table:
    together, alone = _pooled(coefficients), _pooled(single_equations)
    together = together[together["term"].isin(alone["term"])].assign(fit="SUR")
    rows = pd.concat([together, alone.assign(fit="OLS\n" + _equation_names(alone["equation"]))])
    rows = rows[~rows["term"].str.startswith("year_")].reset_index(drop=True)
    return with_errors(
        "Cross-check: each equation alone",
        rows,
        term_names(rows["term"]),
        rows["fit"],
        digits=4,
        note="The pooled sample by least squares, without the restrictions across equations. "
        "Columns that disagree by many standard errors mean that those restrictions do not hold.",
        folded=True,
    )


def _equation_names(equations: "pd.Series[str]") -> "pd.Series[str]":
    return equations.replace({"^output$": "Output", "^share_": "Share of "}, regex=True)


def _diagnostics(diagnostics: pd.DataFrame) -> Table:
    figures = diagnostics.assign(figure=diagnostics["p_value"].fillna(diagnostics["value"]))
    keys = ["group", "equation"]
    figures["row"] = figures.groupby(keys, sort=False).ngroup()
    wide = figures.groupby("row")[keys].first().join(spread(figures, "row", "statistic", "figure"))
    wide = wide.assign(group=group_names(wide["group"]), equation=_equation_names(wide["equation"]))
    statistics = {name: heading for name, heading in STATISTICS.items() if name in wide}
    return Table(
        "Residual diagnostics",
        headed(wide, {"group": "Group", "equation": "Equation", **statistics}),
        formats=dict.fromkeys(statistics.values(), ".3f"),
        note="The tests are Breusch-Pagan, in Koenker's form, and Jarque-Bera.",
        labels=2,
        folded=True,
    )
