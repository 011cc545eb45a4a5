import pytest

import flashpoint
from support import EXAMPLES, codes, oh_in_config


def with_uncertainty(kelvin, flash_point=283.45):
    config = oh_in_config("methanol")
    config["components"][0]["flash_point"] = {"value": f"{flash_point} K", "uncertainty": f"{kelvin} K"}
    return flashpoint.compose(config, activity="nrtl", basis="mole")


def test_a_pure_values_uncertainty_is_carried_through():
    estimate = with_uncertainty(10).estimate([0.4, 0.6])
    slope = (with_uncertainty(10, 283.46).flash_point([0.4, 0.6]) - estimate.flash_point_K) / 0.01
    assert estimate.contributions_K["flash point of methanol"] == pytest.approx(10 * slope, rel=1e-3)
    assert estimate.largest_uncertainty == "flash point of methanol"
    assert with_uncertainty(0.1).estimate([0.4, 0.6]).largest_uncertainty == "mixing model liaw"


def test_a_pure_liquid_has_only_its_own_uncertainty():
    assert with_uncertainty(2).estimate([1, 0]).interval_K == pytest.approx((281.45, 285.45), abs=1e-3)


def test_an_estimate_is_less_certain_than_a_measurement():
    measured, estimated = (flashpoint.pure("toluene", model).interval_K for model in (None, "patil"))
    assert estimated[1] - estimated[0] > 2 * (measured[1] - measured[0])


def test_the_interval_holds_the_papers_measurements():
    scores = [
        flashpoint.compare(EXAMPLES / "measured" / name, activity="unifac-dortmund-2").scores[0].to_dict()
        for name in ("alcohols.csv", "alkanes.csv")
    ]
    assert sum(score["share_in_interval"] * score["answered"] for score in scores) >= 0.9 * (33 + 24)
    assert all(score["median_half_width_K"] <= 7 for score in scores)


def test_a_straddled_limit_is_named():
    calculator = with_uncertainty(5)
    near, far = (calculator.estimate(x).to_dict() for x in ([0.4, 0.6], [1, 0]))
    assert near["classification"]["ghs"]["straddled_limits_C"] == [23]
    assert "near-class-limit" in codes(near)
    assert far["notices"] == []


def test_reported_values_on_both_sides_of_a_limit_are_warned_of():
    assert "reports-straddle-limit" in codes(flashpoint.pure("ethylbenzene"))
