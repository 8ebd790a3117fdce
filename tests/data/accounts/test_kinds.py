import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sams import frame, random_sam, read, routed, save_map

from endogrowth.data.accounts.codes import hints
from endogrowth.data.accounts.kinds import infer_kinds
from endogrowth.data.country import FACTORS, TAXES
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError

KINDS = (
    *("activity", "activity", "commodity", "commodity", "labour", "capital", "enterprise"),
    *("household", "government", "activity_tax", "tariff", "sales_tax", "direct_tax"),
    *("investment", "world"),
)


def renamed(table, **names):
    return table.rename(index=names, columns=names)


def nameless():
    return renamed(frame(), **{label: f"z{n}" for n, label in enumerate(frame().index)})


def test_usual_codes(tmp_path):
    assert read(tmp_path, frame()).kinds == KINDS


@settings(max_examples=8)
@given(st.integers(0, 10**6))
def test_without_codes_a_kind_is_right_or_doubted_and_the_role_is_right(seed):
    sam = random_sam(seed)
    verdicts = infer_kinds(sam.flows, [()] * len(sam.kinds), {})
    for verdict, kind in zip(verdicts, sam.kinds, strict=True):
        assert verdict.kind == kind or verdict.doubt
        assert any({verdict.kind, kind} <= set(role) for role in (FACTORS, TAXES, [kind]))


def test_flows_overrule_misleading_codes(tmp_path):
    table = renamed(frame(), afarm="land", amill="GOV_S", cmill="capital goods", ent="TRF")
    assert read(tmp_path, table).kinds == KINDS


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("S-I", "investment"),
        ("Rest of the World", "world"),
        ("flab-n", "labour"),
        ("TM", "tariff"),
        ("tax-vat", "sales_tax"),
        ("YTAX", "direct_tax"),
        ("VSTK", "stocks"),
        ("Compensation of employees", "labour"),
    ],
)
def test_hints(code, kind):
    assert hints(code)[0] == kind


@pytest.mark.parametrize(
    "payments",
    [
        {
            "BRD": {"CAP": 20, "LAB": 15},
            "MLK": {"CAP": 30, "LAB": 25},
            "CAP": {"HOH": 50},
            "LAB": {"HOH": 40},
            "HOH": {"BRD": 35, "MLK": 55},
        },
        {
            "BRD": {"BRD": 5, "CAP": 20, "LAB": 15},
            "CAP": {"HOH": 20},
            "LAB": {"HOH": 15},
            "HOH": {"BRD": 35},
        },
    ],
)
def test_a_closed_economy_without_government(payments, tmp_path):
    sam = read(tmp_path, frame(payments))
    assert set(sam.kinds) == {"activity", "commodity", "capital", "labour", "household"}
    assert sam.labels("activity") == tuple(payments)[:-3]


def test_doubt_leaves_a_proposal_that_the_user_corrects(tmp_path):
    with pytest.raises(InputError, match="'z10' may be sales_tax") as caught:
        read(tmp_path, nameless())
    proposal = tmp_path / "out/sam_accounts.csv"
    assert str(proposal) in str(caught.value)
    proposal.write_bytes(proposal.read_bytes().replace(b"z10,sales_tax", b"z10,Tariff"))
    assert read(tmp_path, nameless(), accounts=proposal).kinds == KINDS


def test_an_edited_proposal_is_never_overwritten(tmp_path):
    def propose():
        with pytest.raises(InputError) as caught:
            read(tmp_path, nameless())
        return str(caught.value)

    assert propose() == propose()
    (tmp_path / "out/sam_accounts.csv").write_text("mine")
    assert "sam_accounts_2.csv" in propose()
    assert (tmp_path / "out/sam_accounts.csv").read_text() == "mine"


def test_a_proposal_holds_no_formula(tmp_path):
    table = renamed(nameless(), z0="=1+1")
    with pytest.raises(InputError):
        read(tmp_path, table)
    proposal = tmp_path / "out/sam_accounts.csv"
    assert "\n =1+1," in proposal.read_text()
    assert read(tmp_path, table, accounts=proposal).accounts[0] == "=1+1"


def test_without_a_folder_the_doubts_are_listed(tmp_path):
    nameless().to_csv(tmp_path / "sam.csv")
    with pytest.raises(InputError, match="columns account and kind"):
        read_economy(EconomyFiles(file=tmp_path / "sam.csv"), Notes(), None)


def test_a_few_listed_accounts_settle_the_rest(tmp_path):
    kinds = save_map(tmp_path / "kinds.csv", {"Z10": "tariff"}, "account,kind")
    assert read(tmp_path, nameless(), accounts=kinds).kinds == KINDS


def test_a_listed_kind_beats_the_code(tmp_path):
    kinds = save_map(tmp_path / "kinds.csv", {"cap": "land"}, "account,kind")
    assert read(tmp_path, frame(), accounts=kinds).labels("land") == ("cap",)


def test_every_fault_of_the_accounts_file_is_named(tmp_path):
    kinds = save_map(tmp_path / "kinds.csv", {"hhx": "household", "lab": "work"}, "account,kind")
    with pytest.raises(InputError, match=r"(?s)Did you mean 'hhd'.*'work'.*no kind"):
        read(tmp_path, frame(), accounts=kinds)


def test_descriptions_stand_in_for_codes(tmp_path):
    table = nameless()
    words = ["Farming", "Milling", "Crops", "Flour", "Labour", "Capital", "Firms", "Households"]
    words += ["Government", "Taxes on production", "Import tariffs", "Sales tax", "Income tax"]
    table.insert(0, "Code", table.index)
    assert read(tmp_path, table.set_axis([*words, "Saving", "Rest of world"])).kinds == KINDS


def test_activities_and_commodities_may_share_codes(tmp_path):
    sam = read(tmp_path, renamed(frame(), afarm="farm", cfarm="farm", amill="mill", cmill="mill"))
    assert sam.kinds == KINDS
    assert sam.labels("activity") == sam.labels("commodity") == ("farm", "mill")
    np.testing.assert_array_equal(sam.flows, frame())


def test_a_second_government_without_a_code_is_not_merged_silently(tmp_path):
    table = routed(routed(frame(), -20, "gov", "cmill"), 20, "gov", "z", "cmill")
    with pytest.raises(InputError, match="'z' may be"):
        read(tmp_path, table)
