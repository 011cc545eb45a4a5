"""What users stored with a release, and the plugins that they wrote for one, keep working."""

import math
from pathlib import Path

import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint import testing
from released import version_1_plugin

STORED = Path(__file__).parent
PLUGINS = [version_1_plugin]


# The expected values in the next two tests are what commit 438e004 gave for the configs that it exported.
def test_an_export_with_a_resin_a_cut_a_range_and_a_calibration_gives_the_same_answer():
    result = flashpoint.compose(STORED / "438e004-paint.json").estimate().to_dict()
    assert result["flash_point_C"] == pytest.approx(34.37137, abs=1e-3)
    assert result["interval_C"] == pytest.approx([29.68415, 37.35707], abs=1.5)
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
    result = flashpoint.compose(STORED / "438e004-short.json").estimate().to_dict()
    assert (result["flash_point_C"], result["worst_case_C"]) == pytest.approx((8.32723, 7.49914), abs=1e-3)


# The expected values in the next three tests are what commit 1ae5ddb gave for the files that it wrote.
def test_a_calibrated_export_gives_the_same_number_also_when_exported_again():
    calculator = flashpoint.compose(STORED / "1ae5ddb-calibrated.toml")
    for each in calculator, flashpoint.compose(calculator.to_config()):
        assert each.estimate().flash_point_C == pytest.approx(29.787617617, abs=1e-6)
        assert each.flash_point([25, 30, 45]) == pytest.approx(273.15 + 29.787617617, abs=1e-6)


def test_an_export_keeps_its_number_and_its_grave_caution():
    estimate = flashpoint.compose(STORED / "1ae5ddb-cautions.toml").estimate()
    assert estimate.flash_point_C == pytest.approx(27.079602917, abs=1e-6)
    assert ("releases-flammable", "doubt") in [(notice.code, notice.severity) for notice in estimate.notices]
    assert "ghs" in estimate.classification.straddled


def test_a_library_of_data_sheets_opens_whole():
    names, library = ["Thinner 7", "xylene", "Base Oil 9"], STORED / "1ae5ddb-library.toml"
    calculator = flashpoint.compose(names, library=library, basis="mass")
    assert calculator.estimate([100, 0, 0]).flash_point_C == pytest.approx(8.09, abs=0.1)
    # A supplier's value fades with distance, which it did not then.
    assert calculator.estimate([50, 50, 0]).flash_point_C == pytest.approx(14.34, abs=0.5)
    assert "ghs" in calculator.estimate([0, 0, 100]).classification.straddled


def test_a_version_1_source_curve_activity_model_and_scheme():
    def excess(T):
        gamma = math.exp(0.5 * 0.25)
        return sum(0.5 * gamma * math.exp(12 * tb * (1 / fp - 1 / T)) for fp, tb in ((300, 410), (330, 450))) - 1

    estimate = flashpoint.compose(["Blue", "Red"], activity="porter", plugins=PLUGINS).estimate([1, 1], "mole")
    assert estimate.flash_point_K == pytest.approx(brentq(excess, 250, 350))
    shelf = estimate.to_dict()["classification"]["shelf"]
    assert (shelf["class"], shelf["parts"], shelf["notes"]) == ("cabinet", 2, ["Lock it."])


def test_a_version_1_mixing_rule_and_correlation():
    assert flashpoint.compose(["Blue", "Red"], mixing="linear", plugins=PLUGINS).flash_point([1, 1], "mole") == 315
    table = {"name": "Green", "boiling_point": "400 K"}
    assert flashpoint.pure(table, "three-quarters", plugins=PLUGINS).flash_point_K == pytest.approx(292)


def test_a_version_1_plugin_still_passes_the_kit():
    testing.check_vapour_pressure_model(version_1_plugin.Trouton, {"boils": "351.4 K"})
    testing.check_activity_model(version_1_plugin.Porter, {"a": 0.5})
    testing.check_pure_correlation(version_1_plugin.ThreeQuarters)
    testing.check_mixing_rule(version_1_plugin.Linear)
    testing.check_data_source(version_1_plugin.Warehouse)
    testing.check_classification_scheme(version_1_plugin.Shelf)
