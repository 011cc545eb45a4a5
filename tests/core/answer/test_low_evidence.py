"""A flash point that is far lower than the listed ingredients explain carries to the blends that hold them."""

import math

import pytest

import flashpoint


def premix(parts, flash_point):
    return {"name": "Bought", "parts": parts, "basis": "mass", "flash_point": flash_point}


def ghs(estimate):
    return estimate.classification.verdicts["ghs"].label


@pytest.mark.parametrize(
    ("parts", "other"),
    [
        ({"base oil": "40-60"}, "base oil"),
        ({"sodium benzoate": "10-20"}, "water"),
        ({"acrylic resin": "50 %"}, "dibutyl phthalate"),
        ({"proprietary": 100}, "base oil"),
    ],
)
def test_a_suppliers_low_value_for_an_undisclosed_part_holds_in_a_blend(parts, other):
    """Halving a solvent's vapour pressure is worth 10 to 15 K."""
    calculator = flashpoint.compose([premix(parts, "28 C"), other], basis="mass")
    neat, halved = calculator.flash_point([[1, 0], [1, 1]]) - 273.15
    assert neat == pytest.approx(28, abs=0.5) and 38 < halved < 43
    assert ghs(calculator.estimate([1, 1])) == "3"


def test_a_low_test_of_a_product_with_a_rest_holds_for_the_like(tmp_path):
    tested = flashpoint.compose(["base oil", "water"], basis="mass").calibrated([({"base oil": "50 %"}, "28 C")])
    tested.save(tmp_path / "tested.json")
    for calculator in tested, flashpoint.compose(tmp_path / "tested.json", basis="mass"):
        assert calculator.estimate({"base oil": "50 %"}).flash_point_C == pytest.approx(28)
        assert ghs(calculator.estimate({"base oil": "70 %"})) == "3"
        assert "ghs" in calculator.estimate({"base oil": "50 %", "water": "10 %"}).classification.straddled


def test_a_low_test_of_a_declared_unknown_in_water_is_kept(tmp_path):
    flashpoint.compose(["proprietary", "water"]).calibrated([([60, 40], "30 C")], "mass").save(tmp_path / "t.json")
    assert flashpoint.compose(tmp_path / "t.json").flash_point([60, 40], "mass") == pytest.approx(303.15)


def test_a_filler_does_not_dilute_a_suppliers_low_value():
    calculator = flashpoint.compose([premix({"alkyd resin": 70, "white spirit": 30}, "12 C"), "calcium carbonate"])
    assert calculator.flash_point([30, 70], "mass") == pytest.approx(285.15)


def test_the_worst_case_allows_for_a_low_test_within_the_ranges():
    tested = flashpoint.compose(["white spirit", "base oil"], basis="mass").calibrated([([30, 70], "15 C")])
    assert tested.estimate(["30-100", "rest"]).worst_case.flash_point_C == pytest.approx(15, abs=1)


def test_of_two_tests_of_one_blend_the_one_that_is_used_is_shown():
    plain = flashpoint.compose(["isopropanol", "water"], basis="mass")
    estimate = plain.calibrated([([10, 90], "41 C"), ([10, 90], "20 C")]).estimate([10, 90])
    assert estimate.nearest_test.flash_point_K == pytest.approx(293.15)


def test_a_tested_blend_that_is_halved_with_oil_gains_what_raoults_law_gives():
    tested = flashpoint.compose(["dodecane", "decane", "hexadecane"], basis="mole").calibrated([([8, 2, 0], "15 C")])
    assert 25 < tested.estimate([8, 2, 10]).flash_point_C < 30


def test_drying_says_that_it_follows_one_reading():
    course = flashpoint.evaporate(flashpoint.compose(["water", "proprietary"]), [70, 30], basis="mass")
    assert course.lowest_K == math.inf
    assert ("one-reading-dried", "doubt") in [(notice.code, notice.severity) for notice in course.notices]


def test_a_trace_of_a_premix_does_not_give_water_its_class():
    calculator = flashpoint.compose([premix({"sodium benzoate": "10-20"}, "24 C"), "water"], basis="mass")
    assert ghs(calculator.estimate([1, 1e7])) is None
