"""Each contribution to the interval, worked out by hand from the method and its constants."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from flashpoint.uncertainty.default_model_check import lower_readings

import flashpoint
from by_hand import HEAVY, LIGHT, MOLAR_VOLUMES, OWN_K, compose, given, ln_p_per_K, margins, solve
from flashpoint.answer.spread import _effect_of_regular_term, _never_in_one_mixture
from support import codes, oh_in_config

PAIR = given(LIGHT, 2), given(HEAVY, 3)
MASSES = np.array([32.04, 74.12])


def near(expected):
    return pytest.approx(expected, rel=2e-3, abs=1e-4)


def from_activities(hand, half_widths, higher=0.0, lower=0.0):
    """Kelvin below and above, if each ln γ is off by its half-width. No activity exceeds 1, and ln p goes with 1/T."""
    rise = np.minimum(np.hypot(half_widths, higher), -np.log(hand.x) - hand.ln_gamma)
    above = -math.log(hand.shares @ np.exp(-np.hypot(half_widths, lower))) / hand.slope
    return math.log(hand.shares @ np.exp(rise)) / hand.slope, above / max(1 - above / hand.T, 0.5)


def of_ln_gamma(hand):
    """15 % of it, and 0.2 at high dilution."""
    return np.hypot(0.15 * hand.ln_gamma, 0.2 * (1 - hand.x) ** 2)


def budget(hand, activity, stated_K=0.0):
    """By input: kelvin below and above. A liquid with 5 % beside its main component is a whole mixture."""
    mixed = min((1 - np.minimum(hand.x, hand.shares).max()) / 0.05, 1)
    pure, curves = [2, 3] * hand.by_own_flash_point, 0.04 * hand.shares * abs(hand.T - OWN_K)
    both_ways = {
        "flash point of methanol": pure[0],
        "flash point of 1-butanol": pure[1],
        "vapour pressure of methanol": curves[0],
        "vapour pressure of 1-butanol": curves[1],
        "mixing model liaw": 3.5 * mixed,
    }
    result = {name: (value, value) for name, value in both_ways.items()}
    return result | {"activity model own": np.hypot(activity, stated_K * mixed)}


def check(estimate, hand, expected):
    assert estimate.flash_point_K == pytest.approx(hand.T, abs=1e-4)
    assert estimate.contributions_K == near({name: max(each) for name, each in expected.items()})
    assert margins(estimate) == near(np.linalg.norm(list(expected.values()), axis=0))
    assert estimate.largest_uncertainty == max(expected, key=lambda name: max(expected[name]))


@pytest.mark.parametrize(
    ("light", "margules", "stated_K"), [(0.3, 0.0, None), (0.3, 1.5, 4.0), (0.004, -0.5, 4.0), (0.98, 1.9, 4.0)]
)
def test_the_contributions_add_as_squares(light, margules, stated_K):
    hand = solve(light, margules)
    estimate = compose(*PAIR, margules=margules, stated_K=stated_K).estimate(hand.x)
    check(estimate, hand, budget(hand, from_activities(hand, of_ln_gamma(hand)), stated_K or 0))


def test_inputs_are_nudged_together_only_if_no_mixture_holds_both():
    is_held = np.array([[True, False], [True, True], [False, True]])
    groups = _never_in_one_mixture([(i, "flash_point", 1.0) for i in (0, 1, 2)], is_held)
    assert [[i for i, _, _ in group] for group in groups] == [[0, 2], [1]]


def test_each_row_of_a_table_has_the_interval_that_it_has_alone(tmp_path):
    config = {"sources": [], "components": PAIR, "models": {"activity": "ideal"}}
    (tmp_path / "in.csv").write_text("methanol,1-butanol\n1,0\n0,1\n3,7\n")
    rows = flashpoint.batch(tmp_path / "in.csv", basis="mole", config=config).records()
    hand = solve(0.3)
    blend = np.linalg.norm(list(budget(hand, from_activities(hand, of_ln_gamma(hand)), 8).values()), axis=0)[0]
    assert [row["predicted_C"] - row["interval_low_C"] for row in rows] == near([2, 3, blend])


def test_a_small_molecule_among_larger_ones_is_less_certain():
    hand, parts = solve(0.2), [each | {"molar_mass": f"{mass} g/mol"} for each, mass in zip(PAIR, MASSES, strict=True)]
    by_size = [0.37 * math.log(MASSES @ hand.x / MASSES[0]), 0]
    check(
        compose(*parts).estimate(hand.x),
        hand,
        budget(hand, from_activities(hand, np.hypot(of_ln_gamma(hand), by_size))),
    )


@pytest.mark.parametrize(("lower", "higher"), [(0.5, 1.0), (0.1, 9.0), (30, 0)])
def test_a_caution_widens_each_side_by_the_square_of_the_other_liquids_share(lower, higher):
    hand, traits = solve(0.3), {"traits": ["polar"]}
    caution = {"cautions": [{"beside": "polar", "ln_gamma": [lower, higher]}]}
    estimate = compose(PAIR[0] | caution | traits, PAIR[1] | traits).estimate(hand.x)
    activity = from_activities(hand, of_ln_gamma(hand), higher=[higher * 0.7**2, 0], lower=[lower * 0.7**2, 0])
    check(estimate, hand, budget(hand, activity))


def test_the_users_own_parameters_get_only_the_share_of_ln_gamma():
    config = oh_in_config("methanol")
    config["pairs"][0]["nrtl"] |= {"a12": 0, "a21": 0}
    assert "activity model nrtl" not in flashpoint.compose(config, activity="nrtl").estimate([1, 1]).contributions_K


def test_a_stand_in_acts_as_a_margules_term():
    hand = solve(0.3)
    slopes = SimpleNamespace(by_ln_pressure=hand.shares[:, None], x=hand.x[:, None], by_temperature=hand.slope)
    expected = (solve(0.3, margules=1e-4).T - hand.T) / 1e-4
    assert [_effect_of_regular_term(slopes, i)[0] for i in (0, 1)] == near([expected] * 2)


@pytest.mark.parametrize(("origin", "share"), [("measured", 0.04), ("estimated", 0.15)])
def test_an_estimated_curve_has_a_less_certain_slope(origin, share):
    hand, curve = solve(0.3), LIGHT["antoine"] | {"provenance": {"origin": origin}}
    found = compose(PAIR[0] | {"antoine": curve}, PAIR[1]).estimate(hand.x).contributions_K
    assert found["vapour pressure of methanol"] == near(share * hand.shares[0] * (hand.T - OWN_K[0]))


def test_the_samples_purity_takes_over_from_the_mixing_rule():
    reported = HEAVY | {"flash_point": {"value": "308.65 K", "origin": "measured"}}
    calculator, hand = compose(PAIR[0], reported), solve(0.004)
    # A given value with no uncertainty has the band within which laboratories agree.
    band = margins(compose(HEAVY).estimate([1]))[0]
    found = [calculator.estimate(x).contributions_K.get("purity of the sample", 0) for x in ([0, 1], hand.x, [1, 1])]
    assert found == near([band, band * (1 - hand.shares[0] / 0.05), 0])


@pytest.mark.parametrize(("written", "half_width"), [("6 %", 0.2), ({"value": "6 %", "uncertainty": "0.3 %"}, 0.05)])
def test_a_flammability_limit_is_good_to_a_fifth_unless_it_says_otherwise(written, half_width):
    estimate = compose(LIGHT | {"lfl": written}, mixing="le-chatelier").estimate([1])
    assert estimate.contributions_K["lfl of methanol"] == near(half_width / ln_p_per_K(LIGHT, estimate.flash_point_K))


def test_over_a_wide_span_a_minor_component_takes_over_the_vapour():
    spanned = LIGHT | {"flash_point": {"value": "283.45 K", "uncertainty": "1 K", "span": ["243.45 K", "293.45 K"]}}
    calculator, hand = compose(spanned, PAIR[1]), solve(0.05)
    assert margins(calculator.estimate([1, 0])) == near((40, 10))
    share = hand.by_own_flash_point[0]
    expected = math.log(1 - share + share * math.exp(40 * hand.slope)) / hand.slope
    assert calculator.estimate(hand.x).contributions_K["flash point of methanol"] == near(expected)


def test_a_blending_index_has_its_own_uncertainty_and_that_of_its_parts():
    def blended(own_K):
        return 42.6 + 2414 / math.log10(np.array([0.3, 0.7]) @ 10 ** (2414 / (own_K - 42.6)))

    slopes = [(blended(OWN_K + step) - blended(OWN_K)) / 1e-4 for step in 1e-4 * np.eye(2)]
    calculator = flashpoint.compose({"sources": [], "components": PAIR}, mixing="wickey-chittenden")
    assert margins(calculator.estimate([3, 7], "volume")) == near([math.hypot(2 * slopes[0], 3 * slopes[1], 4)] * 2)
    assert margins(calculator.estimate([0, 7], "volume")) == near([3, 3])


RESIN = {"name": "resin", "role": "non-volatile", "density": "1100 kg/m3"}


def flory_huggins(phi, chi=0.4):
    return phi * math.exp(1 - phi + chi * (1 - phi) ** 2)


def rise(hand, ln_ratio):
    """Kelvin, if all activities change by this ratio and ln p is linear in 1/T."""
    return 1 / (1 / hand.T + ln_ratio / (hand.slope * hand.T**2)) - hand.T


@pytest.mark.parametrize("phi", [0.1, 0.6])
def test_chi_may_lie_1_above_or_six_tenths_below_but_never_raises_an_activity(phi):
    hand = solve(1.0, factor=flory_huggins(phi))
    estimate = compose(PAIR[0], RESIN | {"dissolves": True}).estimate([phi, 1 - phi], "volume")
    below = -rise(hand, min((1 - phi) ** 2, -math.log(flory_huggins(phi))))
    above = rise(hand, -0.6 * (1 - phi) ** 2)
    others = [2 * hand.by_own_flash_point[0], 0.04 * (hand.T - OWN_K[0])]
    assert margins(estimate) == near([math.hypot(below, *others), math.hypot(above, *others)])


def test_what_may_dissolve_or_is_undisclosed_widens_only_the_upper_side():
    hand = solve(1.0)
    maybe = compose(PAIR[0], RESIN | {"traits": ["may dissolve"]}).estimate([20, 80], "volume")
    assert margins(maybe) == near([2, math.hypot(2, rise(hand, math.log(flory_huggins(0.2))))])
    unsaid = compose(PAIR[0]).estimate({"methanol": "92 %"}, "volume")
    assert unsaid.contributions_K["undisclosed part"] == near(rise(hand, math.log(flory_huggins(0.92, chi=0))))
    assert margins(unsaid)[0] == near(2)


@pytest.mark.parametrize("resin", [{"dissolves": True}, {"traits": ["may dissolve"]}])
def test_a_blending_index_leaves_a_resin_out_and_its_interval_reaches_up_to_it(resin):
    calculator = flashpoint.compose({"sources": [], "components": [PAIR[0], RESIN | resin]}, mixing="wickey-chittenden")
    usual = SimpleNamespace(T=OWN_K[0], slope=0.055)
    expected = math.hypot(2, rise(usual, math.log(flory_huggins(0.2))))
    assert margins(calculator.estimate([20, 80], "volume")) == near([2, expected])


def test_dissolved_shares_go_by_volume():
    hand = solve(0.5, factor=flory_huggins(0.3))
    volumes = 30 * MOLAR_VOLUMES / MOLAR_VOLUMES.sum()
    estimate = compose(*PAIR, RESIN | {"dissolves": True}).estimate([*volumes, 70], "volume")
    assert estimate.flash_point_K == pytest.approx(hand.T, abs=1e-4)
    assert estimate.contributions_K["effect of what is dissolved"] >= rise(hand, -0.6 * 0.7**2) - 1e-3


@pytest.mark.parametrize(
    ("gap", "reach", "severities"),
    [
        (-5, None, []),
        (0.09, None, []),
        (0.11, 0.055, []),
        (6, 3, []),
        (8, 4, []),
        (8.1, 4, ["warning"]),
        (15, 4, ["warning"]),
        (15.1, 4, ["doubt"]),
        (-math.inf, None, []),
    ],
)
def test_the_interval_reaches_past_a_lower_reading_by_half_the_gap_and_at_most_4_kelvin(gap, reach, severities):
    assembly, other = compose(*PAIR)._evaluator.assembly, np.array([300.0 - gap])
    bound, _ = lower_readings(assembly, np.ones((2, 1)), np.array([300.0]), other, is_diluted=np.array([False]))
    assert bound.kelvin == pytest.approx(other - reach if reach else [math.inf])
    assert [notice.severity for notice, applies in bound.notices if applies[0]] == severities


def test_a_result_above_all_its_parts_is_doubted():
    estimate = compose(*PAIR, margules=-12.0).estimate([0.4, 0.6])
    assert estimate.flash_point_K > OWN_K[1] + 15 and estimate.interval_K[0] <= OWN_K[1] - 4 + 1e-6
    assert "above-all-components" in codes(estimate)


def test_a_model_outside_its_range_that_cannot_be_checked_reaches_the_lowest_part():
    parts = [PAIR[0] | {"formula": "CH4O"}, PAIR[1]]
    estimate = flashpoint.compose({"sources": [], "components": parts}, mixing="wickey-chittenden").estimate([1, 20])
    assert estimate.interval_K[0] == pytest.approx(OWN_K[0] - 4) and "model-unchecked" in codes(estimate)
