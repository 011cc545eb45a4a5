"""What the interval promises: truths are drawn from the stated spreads, solved by hand, and counted."""

import numpy as np
import pytest

import flashpoint
from by_hand import HEAVY, LIGHT, OWN_K, compose, given, margins
from support import antoine_pressure, codes

PAIR = given(LIGHT, 2), given(HEAVY, 3)
RESIN = {"name": "resin", "role": "non-volatile", "density": "1100 kg/m3"}
DRAWS = 4000


def true_flash_points(light, *, below_K, above_K, margules=0.0):
    """Draw both pure flash points, with 95 % of them within the half-widths, and solve Liaw's equation for each."""
    errors = np.random.default_rng(0).normal(size=(DRAWS, 2)) / 1.96
    own = OWN_K + errors * np.where(errors < 0, below_K, above_K)
    low, high = np.full(DRAWS, 200.0), np.full(DRAWS, 500.0)
    for _ in range(30):
        T = (low + high) / 2
        flammability = sum(
            x * np.exp(margules * (1 - x) ** 2) * antoine_pressure(part, T) / antoine_pressure(part, kelvin)
            for x, part, kelvin in zip((light, 1 - light), (LIGHT, HEAVY), own.T, strict=True)
        )
        low, high = np.where(flammability < 1, T, low), np.where(flammability < 1, high, T)
    return low


@pytest.mark.parametrize(("light", "margules"), [(1, 0), (0, 0), (0.05, 0), (0.3, 0), (0.3, 1.0), (0.8, -0.5)])
def test_the_interval_holds_the_truths(light, margules):
    """It also allows for the models' errors, which the draws lack, so it may hold a few more than 95 in 100."""
    estimate = compose(given(LIGHT, 12), given(HEAVY, 15), margules=margules).estimate([light, 1 - light], "mole")
    truths = true_flash_points(light, below_K=[12, 15], above_K=[12, 15], margules=margules)
    below, above = np.mean(truths < estimate.interval_K[0]), np.mean(truths > estimate.interval_K[1])
    assert below < 0.035 and above < 0.035 and below + above > 0.01


@pytest.mark.parametrize("light", [1, 0.3, 0.05])
def test_the_interval_holds_the_truths_of_a_lopsided_span(light):
    spanned = LIGHT | {"flash_point": {"value": "283.45 K", "uncertainty": "1 K", "span": ["243.45 K", "293.45 K"]}}
    estimate = compose(spanned, PAIR[1]).estimate([light, 1 - light], "mole")
    truths = true_flash_points(light, below_K=[40, 3], above_K=[10, 3])
    assert 0.93 < np.mean((estimate.interval_K[0] < truths) & (truths < estimate.interval_K[1])) < 0.99


@pytest.mark.parametrize(("least", "most"), [(0, 60), (10, 100), (5, 15)])
def test_the_interval_holds_the_truths_within_a_range(least, most):
    estimate = compose(*PAIR).estimate({"methanol": f"{least}-{most}", "1-butanol": "rest"}, "mole")
    light = np.random.default_rng(1).uniform(least, most, DRAWS) / 100
    truths = true_flash_points(light, below_K=[2, 3], above_K=[2, 3])
    assert np.mean(truths < estimate.interval_K[0]) < 0.025 and np.mean(truths > estimate.interval_K[1]) < 0.035


def test_the_largest_uncertainty_is_the_input_most_worth_measuring():
    calculator = compose(given(LIGHT, 15), given(HEAVY, 15))
    found = [calculator.estimate(x, "mole").largest_uncertainty for x in ([9, 1], [1, 99])]
    assert found == ["flash point of methanol", "flash point of 1-butanol"]


def test_each_row_of_a_table_has_the_interval_that_it_has_alone(tmp_path):
    config = {"sources": [], "components": PAIR, "models": {"activity": "ideal"}}
    (tmp_path / "in.csv").write_text("methanol,1-butanol\n1,0\n0,1\n3,7\n")
    rows = flashpoint.batch(tmp_path / "in.csv", basis="mole", config=config).records()
    blend = margins(flashpoint.compose(config).estimate([3, 7], "mole"))[0]
    assert [row["predicted_C"] - row["interval_low_C"] for row in rows] == pytest.approx([2, 3, blend], abs=0.01)


@pytest.mark.parametrize(("ln_gamma", "widened"), [([1, 0], [False, True]), ([0, 1], [True, False])])
def test_a_caution_widens_the_side_that_it_warns_of(ln_gamma, widened):
    caution = {"cautions": [{"beside": "polar", "ln_gamma": ln_gamma}]}
    plain, warned = (
        np.array(margins(compose(PAIR[0] | more, PAIR[1] | {"traits": ["polar"]}).estimate([3, 7], "mole")))
        for more in ({}, caution)
    )
    assert (warned > plain + 1).tolist() == widened


@pytest.mark.parametrize("mixing", ["liaw", "wickey-chittenden"])
def test_what_may_dissolve_widens_only_the_upper_side(mixing):
    calculator = compose(PAIR[0], RESIN | {"traits": ["may dissolve"]}, mixing=mixing)
    below, above = margins(calculator.estimate([20, 80], "volume"))
    assert below == pytest.approx(2, abs=0.01) and above > 5


def test_a_result_above_all_its_parts_may_flash_as_the_highest_of_them():
    estimate = compose(*PAIR, margules=-12.0).estimate([0.4, 0.6], "mole")
    assert estimate.flash_point_K > OWN_K[1] + 15 and estimate.interval_K[0] < OWN_K[1]
    assert "above-all-components" in codes(estimate)


def test_a_model_outside_its_range_that_cannot_be_checked_reaches_the_lowest_part():
    config = {"sources": [], "components": [PAIR[0] | {"formula": "CH4O"}, PAIR[1]]}
    estimate = flashpoint.compose(config, mixing="wickey-chittenden").estimate([1, 20], "mole")
    assert estimate.interval_K[0] < OWN_K[0] and "model-unchecked" in codes(estimate)
    assert "ghs" in estimate.classification.straddled


def test_a_model_that_is_milder_than_the_default_reaches_down_to_it():
    default, ideal = (
        flashpoint.compose(["ethanol", "water"], **choice).estimate([50, 50], "mass")
        for choice in ({}, {"activity": "ideal"})
    )
    assert ideal.flash_point_K > default.flash_point_K + 8 and ideal.interval_K[0] < default.flash_point_K
    assert "milder-than-default" in codes(ideal) and "ghs" in ideal.classification.straddled
