"""Rows that may be several mixtures leave no class certain, and no row with an amount is lost.

A "|" ends a line.
"""

import io

import pytest

import flashpoint
from flashpoint import TableOptions


@pytest.fixture
def mixtures(registry):
    def read(content, **options):
        stream = io.BytesIO(content.replace("|", "\n").encode())
        shown = flashpoint.preview(stream, basis="mass", plugins=registry, options=TableOptions(**options))
        return shown.refusal or shown.to_dict()["mixtures"]

    return read


def doubts(mixture):
    assert not mixture["error"]
    return [each["code"] for each in mixture["notices"] if each["severity"] == "doubt"]


def names(mixture):
    return [each["name"] for each in mixture["ingredients"]]


BAYS = "Bay,Chemical,kg|North,acetone,20|South,water,900"
KIT = "Material,kg|Part A,|acetone,3|ethanol,7|Total,10|Part B,|water,45|glycerol,5|Total,50"
DAYS = "Product,Date,Material,kg|W,3 May,acetone,3|W,3 May,ethanol,3|W,9 May,water,30|W,9 May,glycerol,9"
OWN = "Ingredient,%,Flash point (°C)|water,40,|"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (BAYS, ["taken-as-one-mixture"]),
        ("Ref,Chemical,kg|24-01,acetone,20|24-02,water,900", ["taken-as-one-mixture"]),
        ("Bay,Chemical,kg|101,acetone,20|102,water,900", ["taken-as-one-mixture"]),
        ("Chemical,kg,Bay|acetone,20,C-1|water,900,C-2", ["taken-as-one-mixture"]),
        ("RM code,Chemical,kg|RM-1,acetone,20|RM-2,water,900", []),
        ("#,Chemical,kg|1,acetone,20|2,water,900", []),
        ("Bay,Chemical,%|North,acetone,20|South,water,70", []),
        ("Chemical,kg|acetone,4|ethanol,1||water,500|glycerol,9", ["taken-as-one-mixture"]),
        ("Chemical,kg|acetone,4||ethanol,1||water,500", []),
        (KIT, ["parts-taken-as-mixed"]),
        (KIT.replace("Part", "Phase"), []),
        (KIT + "|Grand total,60", []),
        ("Product,Part,Material,kg|K,A,acetone,3|K,A,ethanol,1|K,B,water,45|K,B,glycerol,5", ["parts-taken-as-mixed"]),
        (DAYS, ["taken-as-one-mixture"]),
        (DAYS.replace("Product", "Drum"), []),
        ("Ingredient,%|ethanol 70%,70|water,30", ["strength-equals-amount"]),
        ("Ingredient,%|ethanol 70%,60|water,40", []),
        ("Ingredient,%|vanillin 10% in ethanol,10|water,90", []),
        ("id,Ingredient,%|Water,ethanol,50|Water,water,50|P7,Water,100", ["id-is-a-substance"]),
    ],
)
def test_what_the_table_leaves_open_is_a_doubt(mixtures, table, expected):
    assert doubts(mixtures(table)[-1]) == expected


@pytest.mark.parametrize(
    ("table", "options", "count"),
    [
        (BAYS, {"columns": {"Bay": "id"}}, 2),
        (BAYS, {"layout": "transposed"}, 1),
        (DAYS, {"columns": {"Date": "version"}}, 2),
        (DAYS, {"keep": ("Date",)}, 1),
    ],
)
def test_the_advice_settles_the_doubt(mixtures, table, options, count):
    assert [doubts(each) for each in mixtures(table, **options)] == [[]] * count


def test_numbers_that_repeat_are_asked_about(mixtures):
    refusal = mixtures("Nr,Stoff,kg|1,acetone,10|1,toluene,10|2,glycerol,400|2,water,100|3,ethanol,4")
    assert isinstance(refusal, flashpoint.InputError)


def test_titles_with_no_gap_above_them_show_a_second_list(mixtures):
    [read] = mixtures("Ingredient,kg|Zorblax 5,|toluene,40|acetone,10|Quux 7,|glycerol,500|water,100")
    assert read["error"]
    assert names(read) != ["toluene", "acetone", "glycerol", "water"]


@pytest.mark.parametrize("name", ["Part A", "Phase A", "P"])
def test_a_premix_may_be_named_like_a_heading(mixtures, name):
    *_, kit = mixtures(f"Product,Material,kg|{name},hexane,30|{name},toluene,70|Kit,{name},50|Kit,dodecane,50")
    assert names(kit) == [name, "dodecane"]


def test_a_heading_does_not_add_up_the_rows_of_another_mixture(mixtures):
    first, _ = mixtures("Product,Material,kg|K,water,7|K,Part A,50|L,dodecane,50|L,water,1")
    assert "Part A" in names(first)


def test_a_row_with_an_amount_that_is_left_out_is_named(mixtures):
    first, second = mixtures("Product,Material,kg|L,water,7|L,ethanol,1|K,Phase A,50|K,water,20|K,ethanol,30")
    assert [[each["code"] for each in read["notices"]] for read in (first, second)] == [[], ["row-passed-over"]]


def test_a_column_of_strengths_with_carriers_needs_no_usual_title(mixtures):
    [read] = mixtures("Material,Supplied as,%|menthol,20% in isopropanol,25|water,neat,75")
    assert names(read) == ["menthol 20 % in isopropanol", "water"]


def test_a_range_that_starts_with_a_bound_runs_from_zero(mixtures):
    bounded, plain = (mixtures(f"Material,%|ethanol,{amount}|water,95")[0] for amount in ("< 0.5 - 5", "0 - 5"))
    assert bounded["ingredients"] == plain["ingredients"]


def test_a_strength_and_a_carrier_are_known_by_their_cells(mixtures):
    [read] = mixtures("Stof,Gehalte %,Oplosmiddel,kg|benzyl alcohol,100,,50|camphor,10,ethanol,50")
    assert names(read) == ["benzyl alcohol", "camphor 10 % in ethanol"]
