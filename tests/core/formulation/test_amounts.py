"""From amounts as they are written to a recipe, with the arithmetic done by hand."""

import math

import pytest

from flashpoint.formulation.recipe import recipe_of
from flashpoint.formulation.rows import Row
from flashpoint.formulation.scale import added_up, implied_bases, put_on_one_scale
from flashpoint.text import parse_amount, parse_unit
from support import code_of_refusal, codes

POUND_KG, GALLON_L = 0.45359237, 231 * 0.254**3


def basis_of(amounts):
    return next(iter(implied_bases(amounts)), None)


def scaled(*texts):
    rows = [Row("x", parse_amount(text)) for text in texts]
    return put_on_one_scale(rows, basis_of([row.amount for row in rows]) or "mass", lambda row: None).amounts


def ends(amounts):
    return [end for each in amounts for end in (each.low, each.high)]


def recipe(*texts):
    return recipe_of(scaled(*texts))


SIZES = {
    "mass": {"kg": 1, "kilos": 1, "g": 1e-3, "grams": 1e-3, "mg": 1e-6, "t": 1000, "lb": POUND_KG, "oz": POUND_KG / 16},
    "volume": {"L": 1, "dL": 0.1, "cL": 0.01, "mL": 1e-3, "cm3": 1e-3, "µL": 1e-6, "hL": 100, "m3": 1000}
    | {"gal": GALLON_L, "qt": GALLON_L / 4, "fl oz": GALLON_L / 128, "bbl": 42 * GALLON_L, "imp gal": 4.54609},
    "mole": {"mol": 1, "kmol": 1000, "mmol": 1e-3, "lbmol": 1000 * POUND_KG},
}


@pytest.mark.parametrize("basis", SIZES)
def test_each_size_is_its_definition(basis):
    for unit, size in SIZES[basis].items():
        amounts = scaled(f"3 {unit}")
        assert (basis_of(amounts), ends(amounts)) == (basis, pytest.approx([3 * size] * 2, rel=1e-9)), unit


@pytest.mark.parametrize(
    ("text", "low", "high", "basis"),
    [
        ("5 ‰", 0.5, 0.5, None),
        ("5 ppb", 5e-7, 5e-7, None),
        ("5 g/kg", 0.5, 0.5, None),
        ("5 mg/kg", 5e-4, 5e-4, None),
        ("0.5 mole fraction", 50, 50, "mole"),
        ("5 % by volume", 5, 5, "volume"),
        ("5 wt%*", 5, 5, "mass"),
        ("ca. 5 %", 5, 5, None),
        ("up to 5", 0, 5, None),
        ("min. 95", 95, 100, None),
        (">500 ppm", 0.05, 100, None),
        ("500 ppm - 1 %", 0.05, 1, None),
        ("1 % - 30 ‰", 1, 3, None),
        ("1 % - 3", 1, 3, None),
        ("1 % - 3 wt%", 1, 3, "mass"),
        ("500 g - 2 kg", 0.5, 2, "mass"),
        ("5 parts", 5, 5, None),
        ("0,125", 0.125, 0.125, None),
    ],
)
def test_an_amount_in_per_cent_or_kilograms(text, low, high, basis):
    assert (ends(scaled(text)), basis_of([parse_amount(text)])) == (pytest.approx([low, high]), basis)


@pytest.mark.parametrize(
    "text", [">5 kg", "1 % - 3 kg", "1 wt% - 3 kg", "1 L - 3 kg", "5 by weight", "5 %/h", "5 % x", "-0.5", "0" * 101]
)
def test_what_is_no_amount(text):
    assert code_of_refusal(parse_amount, text) == "bad-amount"


def test_a_comma_that_may_separate_thousands_is_refused():
    assert code_of_refusal(parse_amount, "12,500") == "ambiguous-number"


def test_a_unit_may_be_a_flow_or_a_basis_alone():
    assert parse_unit("[t/h]") == ("mass", 1000, False, "h", False)
    assert parse_unit("h") is parse_unit("kg/m") is parse_unit("") is None
    for text, basis in {"by weight": "mass", "mole basis": "mole", "phr": "mass", "parts": None}.items():
        unit = parse_unit(text)
        assert (unit.basis, math.isnan(unit.factor), unit.is_share) == (basis, True, False)


@pytest.mark.parametrize(
    "texts", [("1 kg", "1 L"), ("1 kg", "1"), ("1 kg", "rest"), ("1 kg/h", "1 kg/s"), ("1 kg", "60 %", "40 %")]
)
def test_units_that_do_not_go_together(texts):
    assert code_of_refusal(scaled, *texts) == "mixed-units"


def test_a_share_beside_sizes_is_a_share_of_the_whole():
    assert ends(scaled("3 kg", "1000 g", "20 %", "0")) == pytest.approx([3, 3, 1, 1, 1, 1, 0, 0])
    assert ends(scaled("1 kg", "99.5 %")) == pytest.approx([1, 1, 199, 199])


def test_bare_numbers_are_per_cent_only_beside_a_range_a_share_or_the_rest():
    assert [recipe("30", other).scale for other in ("20", "0 %", "10-20", "20 %", "rest")] == [
        *["bare"] * 2,
        *["percent"] * 3,
    ]
    assert ends(scaled("30", "10-20", "rest")) == [30, 30, 10, 20, 0, 100]


@pytest.mark.parametrize("texts", [("1.5", "2"), ("1.5 %", "2-3 %", "rest"), ("1.5 L", "2-3 L"), ("5 g",), ("2 mol",)])
def test_what_is_written_reads_the_same(texts):
    amounts = scaled(*texts)
    assert scaled(*(str(each.written(with_unit=True)) for each in amounts)) == amounts


def test_a_single_size_is_written_as_a_number_unless_its_unit_is_asked_for():
    assert scaled("500 g")[0].written() == scaled("0.5")[0].written(with_unit=True) == 0.5


def test_entries_of_one_substance_add_up_to_at_most_the_whole():
    assert ends(added_up(scaled("1-2", "5", "10-20"), [0, 1, 0])) == [11, 22, 5, 5]
    assert ends(added_up(scaled("60-70", "50-60"), [0, 0])) == [100, 100]
    [total] = added_up(scaled("70 kg", "60 kg"), [0, 0])
    assert (total.low, basis_of([total])) == (130, "mass")
    assert all(added_up(scaled(*texts), [0, 0])[0].is_rest for texts in (("5", "rest"), ("rest", "5")))


@pytest.mark.parametrize(
    ("texts", "middle", "limits", "is_whole", "undisclosed"),
    [
        (("3", "1"), [3, 1], None, True, 0),
        (("3 kg", "1 kg"), [3, 1], None, True, 0),
        (("1-3 kg", "5 kg"), [2, 5], [12.5, 62.5, 37.5, 62.5], False, 0),
        (("30 %", "20 %"), [30, 20], None, False, 50),
        (("30 %", "69.5 %"), [30, 69.5], None, False, 0.5),
        (("30 %", "70 %"), [30, 70], None, False, 0),
        (("30", "rest"), [30, 70], None, True, 0),
        (("100", "rest"), [100, 0], None, True, 0),
        (("10-30", "5", "rest"), [20, 5, 75], [10, 5, 65, 30, 5, 85], True, 0),
        (("50-90", "30-50", "rest"), [70, 40, 0], [50, 30, 0, 90, 50, 20], True, 0),
        (("40-50", "40-50"), [45, 45], [40, 40, 50, 50], False, 10),
        (("39-50", "40-50"), [44.5, 45], [39, 40, 50, 50], False, 10.5),
        (("45-50", "45-49.5"), [47.5, 47.25], [45, 45, 50, 49.5], False, 5.25),
        (("60-100",), [80], [60, 100], False, 20),
        (("60-70", "50-70"), [65, 60], [48, 40, 70, 70], False, 0),
        (("50-70", "50-70"), [60, 60], [50, 50, 70, 70], False, 0),
    ],
)
def test_a_recipe(texts, middle, limits, is_whole, undisclosed):
    found = recipe(*texts)
    assert (list(found.middle), found.is_whole, found.undisclosed) == (middle, is_whole, undisclosed)
    assert (found.limits and [*found.limits[0], *found.limits[1]]) == limits


@pytest.mark.parametrize(
    ("texts", "code"),
    [
        (("rest", "rest"), "bad-amount"),
        (("60 %", "50.1 %"), "bad-total"),
        (("60 %", "40.1 %", "rest"), "bad-total"),
        (("10-100.1", "5"), "bad-total"),
    ],
)
def test_what_is_no_recipe(texts, code):
    assert code_of_refusal(recipe, *texts) == code


def test_a_total_over_101_per_cent_is_told():
    assert [codes(recipe("60 %", other)) for other in ("41 %", "41.1 %", "50 %")] == [set(), *[{"total-scaled"}] * 2]


def test_beside_a_named_rest_bare_numbers_are_per_cent_unless_they_are_a_whole():
    expected = {"20": 80, "1.021": 98.979, "99.5": 0.5, "1.019": 0, "0.981": 0, "100.5": 0, "20 kg": 0}
    assert {text: recipe(text).in_percent().undisclosed for text in expected} == pytest.approx(expected)
    assert [recipe(text).in_percent().is_whole for text in ("20", "100.5")] == [False, True]
    assert code_of_refusal(recipe("0.979").in_percent) == "ambiguous-amounts"
