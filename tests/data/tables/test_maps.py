import pytest
from spreadsheets import save

from endogrowth.data.tables import read_map
from endogrowth.errors import InputError

MAP = {"01": "farms", "1": "farms", "NA": "rest", "x": "trade"}
PAIRS = [list(pair) for pair in MAP.items()]
NAMES = ["Grain and seed", "Live animals", "Not assigned", "Retail trade"]

FORMS = {
    "header": [["code", "sector"], *PAIRS],
    "other header": [["Region", "paper_region"], *PAIRS],
    "no header": PAIRS,
    "titles": [["Sector map"], ["Made on", "3 May"], ["code", "group"], *PAIRS, ["Source: ours"]],
    "reversed": [["sector", "code"], *(pair[::-1] for pair in PAIRS)],
    "described": [
        ["code", "description", "sector"],
        *([code, name, to] for (code, to), name in zip(PAIRS, NAMES, strict=True)),
    ],
    "described, no header": [[c, name, to] for (c, to), name in zip(PAIRS, NAMES, strict=True)],
    "extra column": [["code", "sector", "checked"], *([*pair, "yes"] for pair in PAIRS)],
    "repeated pair": [["code", "sector"], *PAIRS, PAIRS[0]],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_same_map(tmp_path, form):
    assert read_map(save(tmp_path / "map.csv", FORMS[form], delimiter=";")) == MAP


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods", "parquet", "csv.gz"])
def test_every_format_gives_the_same_map(tmp_path, suffix):
    assert read_map(save(tmp_path / f"map.{suffix}", FORMS["header"])) == MAP


def test_a_first_pair_that_sounds_like_a_header_is_kept(tmp_path):
    pairs = {"metals": "industry", "grain": "farms"}
    assert read_map(save(tmp_path / "map.csv", list(pairs.items()))) == pairs


def test_an_aggregate_takes_its_commonest_spelling(tmp_path):
    path = save(tmp_path / "map.csv", [["a", "FARMS"], ["b", "farms"], ["c", "farms"]])
    assert set(read_map(path).values()) == {"farms"}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*PAIRS, ["na", "farms"]], "line 5: 'na' goes to 'farms', but to 'rest' on line 3"),
        ([*PAIRS, ["y", ""]], "line 5: 'y' has no aggregate"),
        ([["a"], ["b"]], "needs two columns"),
        ([["code", "sector"]], "no rows under the header"),
        ([["a", "b", "c"], ["d", "e", "f"]], "cannot tell which two columns"),
    ],
)
def test_a_faulty_map_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_map(save(tmp_path / "map.csv", rows))
