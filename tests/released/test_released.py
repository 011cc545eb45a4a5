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
