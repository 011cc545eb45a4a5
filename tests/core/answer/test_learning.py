"""What a test result or a supplier's value does, against a Kalman filter that is worked out by hand."""

import math

import numpy as np
import pytest

from by_hand import HEAVY, LIGHT, OWN_K, compose, given, ln_p_per_K, margins, solve
from support import code_of_refusal, codes

PAIR = given(LIGHT, 2), given(HEAVY, 3)
RESIN = {"name": "resin", "role": "non-volatile", "density": "1100 kg/m3"}
REPEATABILITY_K, LEFT_OVER_K, RULE_K = 1.2, 2.8, 3.5


@pytest.fixture(scope="module")
def pair():
    return compose(*PAIR)


def effects(light, pair_term=0.2):
    """Kelvin for one half-width of each flash point, of the quarter of the variance that they share, and of G^E."""
    hand = solve(light)
    pure = [2, 3] * hand.by_own_flash_point
    by_margules = (solve(light, margules=1e-5).T - hand.T) / 1e-5
    return np.array([*math.sqrt(0.75) * pure, 0.5 * pure.sum(), pair_term * by_margules])


def nearness(first, second):
    return math.exp(-(math.dist(first, second) ** 2) / (2 * 0.6**2))


def in_doubt(estimate):
    return set(estimate.classification.straddled)


@pytest.mark.parametrize("count", [1, 3])
def test_a_pure_value_moves_to_the_weighted_mean(count):
    estimate = compose(PAIR[0]).calibrated([([1], OWN_K[0] + 3)] * count).estimate([1])
    settled = 2**2 / (2**2 + REPEATABILITY_K**2 / count)
    assert estimate.flash_point_K == pytest.approx(OWN_K[0] + 3 * settled, abs=0.005)
    expected = math.sqrt(2**2 * (1 - settled) + LEFT_OVER_K**2 * settled)
    assert margins(estimate) == pytest.approx([expected] * 2, abs=0.005)


@pytest.mark.parametrize("stated_K", [None, 4.0])
def test_each_input_moves_by_its_uncertainty_and_its_effect(stated_K):
    pair_term = math.hypot(0.2, 0.055 * (stated_K or 0))
    tested, other = effects(0.3, pair_term), effects(0.6, pair_term)
    moves = tested * -0.1 / (tested @ tested + REPEATABILITY_K**2)
    learnt = compose(*PAIR, stated_K=stated_K).calibrated([([0.3, 0.7], solve(0.3).T - 0.1)])
    estimate = learnt.estimate([0.6, 0.4])
    assert estimate.flash_point_K - solve(0.6).T == pytest.approx(other @ moves, rel=0.01)
    pure = np.array([2, 3]) * (math.sqrt(0.75) * moves[:2] + 0.5 * moves[2])
    assert [each.by for each in estimate.moved] == pytest.approx([*pure, pair_term * moves[3]], rel=0.01)


def test_a_large_miss_is_met_though_the_model_is_not_linear():
    measured = solve(0.05).T - 25
    learnt = compose(given(LIGHT, 200), PAIR[1]).calibrated([([0.05, 0.95], measured)])
    assert learnt.flash_point([0.05, 0.95]) == pytest.approx(measured, abs=0.01)


@pytest.mark.parametrize("light", [0.3, 0.6])
def test_the_interval_shrinks_by_the_variance_that_the_test_explains(pair, light):
    tested, here, x = effects(0.3), effects(light), [light, 1 - light]
    settled = (tested @ here) ** 2 / (tested @ tested + REPEATABILITY_K**2) / (here @ here)
    expected = {name: value * math.sqrt(1 - settled) for name, value in pair.estimate(x).contributions_K.items()}
    expected["mixing model liaw"] = RULE_K * math.sqrt(1 - settled * nearness(x, [0.3, 0.7]) ** 2)
    expected["scatter of the tests"] = LEFT_OVER_K * math.sqrt(settled)
    learnt = pair.calibrated([([0.3, 0.7], solve(0.3).T - 1e-4)])
    assert learnt.estimate(x).contributions_K == pytest.approx(expected, rel=2e-3)


def test_a_component_that_was_not_tested_keeps_its_value_and_its_interval(pair):
    estimate = pair.calibrated([([1, 0], OWN_K[0] + 3)]).estimate([0, 1])
    assert estimate.interval_K == pytest.approx((OWN_K[1] - 3, OWN_K[1] + 3), abs=0.005)


@pytest.mark.parametrize("light", [0.2, 0.41, 0.45, 0.6])
def test_far_from_the_test_a_higher_result_does_not_lift_the_lower_end(pair, light):
    x = [light, 1 - light]
    estimate = pair.calibrated([([0.2, 0.8], solve(0.2).T + 5)]).estimate(x)
    trust = np.interp(nearness(x, [0.2, 0.8]), (0.8, 0.95), (0, 1))
    # The upper side has nearly the same contributions, and nothing pulls on it.
    margin, lift = margins(estimate)[1], estimate.flash_point_K - solve(light).T
    assert lift > 2
    assert margins(estimate)[0] == pytest.approx(max(margin, (1 - trust) * (lift + margin)), abs=0.05)


@pytest.mark.parametrize(("share", "is_absorbed"), [(0.99, True), (-0.99, True), (1.01, False), (-1.01, False)])
def test_a_miss_of_over_one_and_a_half_half_widths_is_refused(pair, share, is_absorbed):
    miss = share * 1.5 * math.hypot(*effects(0.3), RULE_K)
    estimate = pair.calibrated([([0.3, 0.7], solve(0.3).T + miss)]).estimate([0.3, 0.7])
    assert (abs(estimate.flash_point_K - solve(0.3).T) > 1e-3) == is_absorbed == ("test-refused" not in codes(estimate))


def test_of_two_tests_that_contradict_each_other_the_higher_goes_unless_the_lower_is_far_worse():
    def kept(*misses):
        learnt = compose(given(LIGHT, 40)).calibrated([([1], OWN_K[0] + miss) for miss in misses])
        return learnt.flash_point([1]) - OWN_K[0]

    assert [kept(-12, 2), kept(2, -12), kept(-20, 0, 0, 0)] == pytest.approx([-12, -12, 0], abs=0.05)
    # The lowest lies 1.33 and 1.65 times as far from the mean as the highest, whose miss counts 1.5 times.
    assert [kept(-20, 0, 8), kept(-20, 0, 3)] == pytest.approx([-20, 1.5], abs=0.05)


def severity_of(code, estimate):
    return next((notice.severity for notice in estimate.notices if notice.code == code), None)


def test_a_refused_low_test_is_a_doubt_and_pulls_the_interval_down_by_its_nearness(pair):
    learnt = pair.calibrated([([1, 0], OWN_K[0] - 40)])
    for light in (1.0, 0.96, 0.95, 0.75, 0.62, 0.5):
        estimate, near = learnt.estimate([light, 1 - light]), nearness([light, 1 - light], [1, 0])
        assert margins(estimate)[0] == pytest.approx(near * (40 + RULE_K), abs=1e-3)
        assert severity_of("test-refused", estimate) == "doubt"
        assert in_doubt(estimate) == set(estimate.classification.verdicts)
        drop = 40 * np.interp(near, (0.8, 0.95), (0, 1))
        followed = OWN_K[0] - 40 if near > 0.995 else solve(light).T - drop
        assert estimate.lower_test_K == (pytest.approx(followed) if drop > RULE_K else None)
    unrelated = learnt.estimate([0, 1])
    assert "test-refused" not in codes(unrelated) and margins(unrelated) == pytest.approx((3, 3), abs=0.005)


def test_with_no_flash_point_a_refused_test_counts_only_for_what_shares_its_liquids():
    inert = {"name": "inert", "role": "inert", "antoine": HEAVY["antoine"]}
    learnt = compose(PAIR[0], inert).calibrated([([1, 0], OWN_K[0] - 40)])
    found = [learnt.estimate(x).may_flash_at_K for x in ([1e-5, 1], [0, 1])]
    assert found == [pytest.approx(OWN_K[0] - 40), None]


def test_the_classes_follow_a_refused_low_test_of_the_very_blend(pair):
    estimate = pair.calibrated([([0, 1], "0 C")]).estimate([0, 1])
    assert (estimate.flash_point_C, estimate.classification.verdicts["ghs"].label) == (pytest.approx(35.5), "2")


def test_a_refused_high_test_is_a_warning_and_changes_nothing(pair):
    estimate = pair.calibrated([([0, 1], "70 C")]).estimate([0, 1])
    assert severity_of("test-refused", estimate) == "warning" and "ghs" not in in_doubt(estimate)
    assert (estimate.lower_test_K, margins(estimate)) == (None, pytest.approx((3, 3), abs=0.005))


def test_a_blend_is_further_from_a_test_by_its_solids_and_by_the_liquids_that_it_lacks(pair):
    filled = compose(PAIR[0], RESIN).calibrated([([80, 20], OWN_K[0] - 40)], "volume")
    assert margins(filled.estimate([50, 50], "volume"))[0] == pytest.approx(nearness([0.2], [0.5]) * 43.5, abs=1e-3)
    stored = pair.calibrated([([0.7, 0.3], solve(0.7).T - 40)]).to_config()["calibration"]
    alone = compose(PAIR[0], calibration=stored)
    assert margins(alone.estimate([1]))[0] == pytest.approx(nearness([0.7, 0.3], [1, 0]) * 43.5, abs=1e-3)


@pytest.mark.parametrize(
    ("solid", "term", "solvent_share"),
    [([RESIN], 0.3, 1), ([RESIN | {"traits": ["may dissolve"]}], 2.0, 1), ([], 3.0, 0.4)],
)
def test_a_pigment_a_resin_and_an_undisclosed_part_are_inputs_too(solid, term, solvent_share):
    """Each adds its term, times the square of its share by volume, to ln of the activities. Beside an undisclosed part,
    the solvent's own value counts by the square of its share.
    """
    amounts = {"methanol": "40 %"} | {each["name"]: "60 %" for each in solid}
    estimate = compose(PAIR[0], *solid).calibrated([(amounts, OWN_K[0] + 0.1)], "volume").estimate(amounts, "volume")
    of_solvent, of_bulk = 2 * solvent_share**2, -term * 0.6**2 / ln_p_per_K(LIGHT, OWN_K[0])
    variance = of_solvent**2 + of_bulk**2
    weight, settled = np.array([0.1, variance]) / (variance + REPEATABILITY_K**2)
    moved = [each.by for each in estimate.moved]
    assert moved == pytest.approx([2 * of_solvent * weight, term * of_bulk * weight], rel=0.01)
    assert estimate.flash_point_K - OWN_K[0] == pytest.approx(0.1 * settled, rel=0.01)
    assert estimate.contributions_K["scatter of the tests"] == pytest.approx(LEFT_OVER_K * settled**0.5, rel=0.002)


def test_a_calibration_needs_1_to_200_tests_of_blends_that_can_flash(pair):
    test = [1, 0], OWN_K[0] + 1
    assert pair.calibrated([test] * 200).flash_point([1, 0]) == pytest.approx(OWN_K[0] + 1, abs=0.01)
    assert code_of_refusal(pair.calibrated, [test] * 201) == "bad-test-results"
    with_inert = compose(PAIR[0], {key: HEAVY[key] for key in ("name", "antoine")} | {"role": "inert"})
    assert code_of_refusal(with_inert.calibrated, [([1, 0], 284.0), ([0, 1], 300.0)]) == "bad-test-results"


def supplied(kelvin, *others):
    premix = {"name": "thinner", "basis": "mole", "parts": {"methanol": 1}, "flash_point": f"{kelvin} K"}
    return compose(premix, *others, definitions=[PAIR[0]])


def test_a_suppliers_value_never_lifts_the_lower_end():
    higher, lower = (supplied(OWN_K[0] + miss).estimate([1]) for miss in (3, -3))
    assert higher.flash_point_K > OWN_K[0] + 2 > OWN_K[0] - 2 > lower.flash_point_K
    assert higher.interval_K[0] == pytest.approx(OWN_K[0] - margins(higher)[1], abs=1e-3)
    assert margins(lower)[0] == pytest.approx(margins(lower)[1], abs=1e-3)


def test_a_suppliers_unexplained_low_value_pulls_down_only_what_holds_the_premix():
    calculator = supplied(OWN_K[0] - 30, PAIR[1])
    neat, thinned, without = (calculator.estimate(x) for x in ([1, 0], [0.3, 0.7], [0, 1]))
    assert [margins(each)[0] for each in (neat, thinned, without)] == pytest.approx([33.5, 33.5, 3], abs=0.005)
    assert [severity_of("supplier-value-refused", each) for each in (neat, thinned, without)] == [
        "doubt",
        "doubt",
        None,
    ]


def test_the_classes_follow_a_suppliers_low_value_as_it_is_diluted_by_raoults_law():
    calculator = supplied(OWN_K[0] - 30, PAIR[1])
    found = [calculator.estimate(x).lower_test_K for x in ([1, 0], [0.3, 0.7], [0.01, 0.99])]
    assert found == [pytest.approx(OWN_K[0] - 30), pytest.approx(OWN_K[0] - 30 - math.log(0.3) / 0.055), None]


def test_a_suppliers_unexplained_high_value_is_only_warned_of():
    estimate = supplied(OWN_K[0] + 30).estimate([1])
    assert estimate.interval_K == pytest.approx((OWN_K[0] - 2, OWN_K[0] + 2), abs=0.005)
    assert severity_of("supplier-value-refused", estimate) == "warning"
