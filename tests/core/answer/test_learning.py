"""What a test result or a supplier's value does to an answer."""

import itertools
import math

import pytest

import flashpoint
from by_hand import HEAVY, LIGHT, OWN_K, compose, given, margins, solve
from support import code_of_refusal, codes

PAIR = given(LIGHT, 2), given(HEAVY, 3)
REPEATABILITY_K = 1.2


@pytest.fixture(scope="module")
def pair():
    return compose(*PAIR, basis="mole")


def missing_by(light, kelvin):
    """Return a test of this mole fraction of methanol, which lies so far above the calculation."""
    return [light, 1 - light], solve(light).T + kelvin


def ghs(estimate):
    return estimate.classification.verdicts["ghs"].label, "ghs" in estimate.classification.straddled


@pytest.mark.parametrize("count", [1, 3])
def test_a_pure_value_moves_to_the_weighted_mean(pair, count):
    estimate = pair.calibrated([missing_by(1, 3)] * count).estimate([1, 0])
    weight = 2**2 / (2**2 + REPEATABILITY_K**2 / count)
    assert estimate.flash_point_K == pytest.approx(OWN_K[0] + 3 * weight, abs=0.005)


@pytest.mark.parametrize("miss", [4, -4])
def test_a_test_moves_and_narrows_near_blends_and_fades_with_distance(pair, miss):
    learnt, lights = pair.calibrated([missing_by(0.1, miss)]), (0.1, 0.15, 0.5, 0.95)
    after, before = ([each.estimate([light, 1 - light]) for light in lights] for each in (learnt, pair))
    moves = [each.flash_point_K - solve(light).T for each, light in zip(after, lights, strict=True)]
    shares = [move / miss for move in moves]
    assert 1 > shares[0] > shares[1] > 0.8 > shares[2] > shares[3] >= 0 and shares[3] < 0.5
    assert margins(after[0])[0] < 0.7 * margins(before[0])[0] and margins(after[3])[0] > 0.9 * margins(before[3])[0]
    nearness = [each.nearest_test.nearness for each in after]
    assert nearness == sorted(nearness, reverse=True) and nearness[0] == pytest.approx(1)
    assert sum(each.by for each in after[1].moved) == pytest.approx(moves[1], abs=0.1)
    assert learnt.flash_point([0.15, 0.85]) == pytest.approx(after[1].flash_point_K)


@pytest.mark.parametrize("miss", [3, -40])
def test_a_component_that_was_not_tested_keeps_its_value_and_its_interval(pair, miss):
    estimate = pair.calibrated([missing_by(1, miss)]).estimate([0, 1])
    assert estimate.interval_K == pytest.approx((OWN_K[1] - 3, OWN_K[1] + 3), abs=0.005)
    assert estimate.nearest_test is None and "test-refused" not in codes(estimate)


def test_the_order_of_tests_does_not_matter(pair):
    tests = missing_by(0.2, 3), missing_by(0.5, -2), missing_by(0.9, 30), missing_by(0.02, -30)
    learnt = [pair.calibrated(order) for order in itertools.permutations(tests)]
    learnt.append(pair.calibrated(tests[2:]).calibrated(tests[:2]))
    for x in ([5, 95], [60, 40]):
        first, *others = ((each.flash_point(x), *each.estimate(x).interval_K) for each in learnt)
        assert others == [pytest.approx(first, abs=1e-3)] * len(others)


def test_a_far_lower_test_leads_and_fades_with_distance(pair):
    learnt = pair.calibrated([([0, 1], "0 C")])
    tested, near, far = (learnt.estimate([light, 1 - light]) for light in (0, 0.01, 0.9))
    assert (tested.flash_point_C, ghs(tested)) == (pytest.approx(0), ("2", True))
    assert tested.interval_K[1] > OWN_K[1] and "test-refused" in codes(tested)
    assert (tested.nearest_test.is_absorbed, tested.nearest_test.calculated_K) == (False, pytest.approx(OWN_K[1]))
    assert 0 < near.flash_point_C < 3 and ghs(near)[0] == "2"
    assert far.flash_point_K == pytest.approx(solve(0.9).T)


def test_a_far_lower_test_stays_in_a_stored_calibration():
    stored = flashpoint.compose(
        {"sources": [], "components": PAIR, "models": {"activity": "ideal"}}, basis="mole"
    ).calibrated([([0, 1], "0 C")])
    assert flashpoint.compose(stored.to_config()).estimate([0, 1], "mole").flash_point_C == pytest.approx(0)


def test_a_far_higher_test_is_shown_and_makes_no_class_milder(pair):
    tested, untested = pair.calibrated([([0, 1], "70 C")]).estimate([0, 1]), pair.estimate([0, 1])
    assert tested.interval_K == pytest.approx((OWN_K[1] - 3, OWN_K[1] + 3), abs=0.005)
    assert tested.classification.verdicts == untested.classification.verdicts
    assert tested.nearest_test.flash_point_K == pytest.approx(343.15) and "test-refused" in codes(tested)


def test_of_two_tests_that_contradict_each_other_the_lower_counts():
    calculator = compose(given(LIGHT, 40), basis="mole")
    for misses in ((-12, 2), (2, -12)):
        learnt = calculator.calibrated([([1], OWN_K[0] + miss) for miss in misses])
        assert learnt.flash_point([1]) == pytest.approx(OWN_K[0] - 12, abs=0.05)


def test_no_class_is_milder_than_a_test_of_the_very_blend(pair):
    estimate = pair.calibrated([([0.13, 0.87], "22.9 C")]).estimate([0.13, 0.87])
    assert estimate.flash_point_C > 23 and ghs(estimate) == ("2", True)
    assert estimate.classification.follows["ghs"] == "test"


def test_a_calibration_needs_1_to_5000_tests_of_blends_that_can_flash(pair):
    test = missing_by(1, 1)
    assert pair.calibrated([test] * 200).flash_point([1, 0]) == pytest.approx(OWN_K[0] + 1, abs=0.01)
    assert code_of_refusal(pair.calibrated, []) == code_of_refusal(pair.calibrated, [test] * 5001) == "bad-test-results"
    with_inert = compose(PAIR[0], {key: HEAVY[key] for key in ("name", "antoine")} | {"role": "inert"})
    assert code_of_refusal(with_inert.calibrated, [([1, 0], 284.0), ([0, 1], 300.0)], "mole") == "bad-test-results"


def supplied(kelvin, *others):
    premix = {"name": "thinner", "basis": "mole", "parts": {"methanol": 1}, "flash_point": f"{kelvin} K"}
    return compose(premix, *others, definitions=[PAIR[0]], basis="mole")


@pytest.mark.parametrize("miss", [3, -3])
def test_a_suppliers_value_moves_its_premix_as_a_test_does(pair, miss):
    estimate = supplied(OWN_K[0] + miss).estimate([1])
    assert estimate.flash_point_K == pytest.approx(pair.calibrated([missing_by(1, miss)]).flash_point([1, 0]))
    assert estimate.nearest_test.premix == "thinner" and estimate.interval_K[0] < OWN_K[0]


def test_a_suppliers_far_lower_value_leads_as_it_is_diluted_by_raoults_law():
    """A usual solvent's vapour pressure rises by 5.5 % a kelvin."""
    calculator = supplied(OWN_K[0] - 30, PAIR[1])
    neat, thinned, without = (calculator.estimate(x) for x in ([1, 0], [0.3, 0.7], [0, 1]))
    expected = [OWN_K[0] - 30, OWN_K[0] - 30 - math.log(0.3) / 0.055, OWN_K[1]]
    assert [each.flash_point_K for each in (neat, thinned, without)] == pytest.approx(expected)
    assert ["supplier-value-refused" in codes(each) for each in (neat, thinned, without)] == [True, True, False]


def test_a_suppliers_far_higher_value_is_only_warned_of():
    estimate = supplied(OWN_K[0] + 30).estimate([1])
    assert estimate.interval_K == pytest.approx((OWN_K[0] - 2, OWN_K[0] + 2), abs=0.005)
    assert "supplier-value-refused" in codes(estimate)


@pytest.mark.parametrize("stated", ["30 C", "55 C"])
def test_a_suppliers_word_on_an_undisclosed_rest_makes_no_milder_class_certain(stated):
    """A tenth of toluene flashes at 5 °C in water or in a solid, and those are the likely rests."""
    premix = {"name": "bought", "basis": "mass", "parts": {"toluene": "10 %"}, "flash_point": stated}
    assert ghs(flashpoint.compose([premix]).estimate([100], "mass")) != ("3", False)
