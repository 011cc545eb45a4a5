"""What was released keeps working."""

import math
from pathlib import Path

import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint import testing
from released import surface, version_1_plugin

PLUGINS = [version_1_plugin]


def test_every_released_name_argument_option_and_key_is_still_there():
    released = {line for path in Path(__file__).parent.glob("*.txt") for line in path.read_text("utf-8").splitlines()}
    assert len(released) > 900
    assert sorted(released - surface.surface()) == []


# The expected values in the next two tests are what commit 438e004 gave for the configs that it exported.
def test_an_export_with_a_resin_a_cut_a_range_and_a_calibration_gives_the_same_answer():
    result = flashpoint.compose(surface.RELEASED / "438e004-paint.json").estimate().to_dict()
    assert result["flash_point_C"] == pytest.approx(34.37137, abs=1e-3)
    assert result["interval_C"] == pytest.approx([29.68415, 37.35707], abs=1e-3)
    assert result["worst_case_C"] == pytest.approx(32.86159, abs=1e-3)
    classes = {
        "clp": "3",
        "eu-waste": "HP 3",
        "ghs": "3",
        "nfpa-30": "IC",
        "nfpa-704": "3",
        "rcra": "D001",
        "transport": "III",
        "us-dot": "III",
    }
    for scheme, expected in classes.items():
        verdict = result["classification"][scheme]
        assert (verdict["class"], verdict["in_doubt"]) == (expected, False), scheme


def test_an_export_whose_percentages_fall_short_of_100_gives_the_same_flash_point():
    result = flashpoint.compose(surface.RELEASED / "438e004-short.json").estimate().to_dict()
    assert (result["flash_point_C"], result["worst_case_C"]) == pytest.approx((8.32723, 7.49914), abs=1e-3)


def test_a_version_1_source_curve_activity_model_and_scheme():
    def excess(T):
        gamma = math.exp(0.5 * 0.25)
        return sum(0.5 * gamma * math.exp(12 * tb * (1 / fp - 1 / T)) for fp, tb in ((300, 410), (330, 450))) - 1

    estimate = flashpoint.compose(["Blue", "Red"], activity="porter", plugins=PLUGINS).estimate([1, 1])
    assert estimate.flash_point_K == pytest.approx(brentq(excess, 250, 350))
    shelf = estimate.to_dict()["classification"]["shelf"]
    assert (shelf["class"], shelf["parts"], shelf["notes"]) == ("cabinet", 2, ["Lock it."])


def test_a_version_1_mixing_rule_and_correlation():
    assert flashpoint.compose(["Blue", "Red"], mixing="linear", plugins=PLUGINS).flash_point([1, 1]) == 315
    table = {"name": "Green", "boiling_point": "400 K"}
    assert flashpoint.pure(table, "three-quarters", plugins=PLUGINS).flash_point_K == pytest.approx(292)


def test_a_version_1_plugin_still_passes_the_kit():
    testing.check_vapour_pressure_model(version_1_plugin.Trouton, {"boils": "351.4 K"})
    testing.check_activity_model(version_1_plugin.Porter, {"a": 0.5})
    testing.check_pure_correlation(version_1_plugin.ThreeQuarters)
    testing.check_mixing_rule(version_1_plugin.Linear)
    testing.check_data_source(version_1_plugin.Warehouse)
    testing.check_classification_scheme(version_1_plugin.Shelf)
