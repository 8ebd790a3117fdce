"""The patterns of Bye and Fæhn's Tables 2 and 3 on real tables, 70 years on."""

import pytest

from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from endogrowth.study import load_study
from support import shared

CGS, EOM = "consumer", "export_manufacturing"
TABLE_2 = [
    ("varieties", ""),
    ("patents", ""),
    ("variety_output", ""),
    ("variety_output", "home"),
    ("research_human_capital", "patents"),
    ("research_human_capital", "varieties"),
    ("productivity", "rd"),
    *(
        (variable, sector)
        for sector in (CGS, EOM)
        for variable in ("output", "human_capital", "rd_capital", "productivity")
    ),
    ("gdp", ""),
    ("welfare", ""),
]


@pytest.fixture(scope="module")
def study():
    return load_study(shared("studies/norway.toml"))


@pytest.fixture(scope="module")
def norway(study):
    return read_economy(study.economy, Notes())


@pytest.fixture(scope="module")
def pair(run_on, study, more_skills):
    """The main scenario and Sensitivity 1."""

    def pair(table, **options):
        return [
            run_on(table, study.options | options | {"skills_raise_absorption": on}, more_skills)
            for on in (True, False)
        ]

    return pair


def assert_general_patterns(main, sensitivity):
    assert not [row for row in TABLE_2 if main.change(*row) <= 0]
    assert main.change("skill_premium") < 0
    assert main.change("patents") > main.change("varieties")
    for row in (("gdp", ""), ("welfare", ""), ("output", EOM), ("productivity", EOM)):
        assert sensitivity.change(*row) < main.change(*row)


def test_the_papers_patterns(pair, norway):
    main, sensitivity = pair(norway)
    assert_general_patterns(main, sensitivity)
    assert max(main.p.finals, key=lambda sector: main.change("output", sector)) == EOM
    for variable in ("human_capital", "rd_capital"):
        assert main.change(variable, EOM) > main.change(variable, CGS)
    assert sensitivity.change("patents") > main.change("patents")
    assert main.change("factor_price", "rd_capital") < 0
    assert not main.said("warning")


def test_the_patterns_when_productivity_augments_the_factors_only(pair, norway):
    assert_general_patterns(*pair(norway, productivity_of="factors"))


@pytest.mark.parametrize("seed", range(3))
def test_the_patterns_on_a_perturbed_table(pair, norway, perturbed, seed):
    assert_general_patterns(*pair(perturbed(norway, seed)))


def test_half_of_research_in_patents_explodes(pair, norway):
    with pytest.raises(InputError, match="patents explode"):
        pair(norway, patent_share=0.5)


def test_an_oecd_table_with_a_carved_out_research_sector(run_on, more_skills):
    files = {
        "file": "SVN2005dom.csv",
        "value_added": {"file": "VAROW_ascii.csv", "country": "SVN", "year": 2005},
        "split": [{"from": "D69T82", "into": "D72", "share": 0.1, "traded": False}],
        "sectors": "slovenia_20.csv",
    }
    section = EconomyFiles.model_validate(files, context={"folder": shared("data/io")})
    slovenia = read_economy(section, Notes())
    main = run_on(slovenia, {"public": ["public_other_services", "education"]}, more_skills)
    assert main.change("patents") > main.change("varieties") > 0
    assert main.change("skill_premium") < 0 < main.change("gdp")
