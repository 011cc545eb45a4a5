import pytest

import flashpoint
from support import antoine_pressure, codes, example, oh_in_config


def test_le_chatelier_equals_liaw_when_the_limits_match_the_flash_points():
    config = oh_in_config("methanol")
    for component in config["components"]:
        limit = antoine_pressure(component, float(component["flash_point"].split()[0])) / 101325
        component["lfl"] = f"{100 * limit} %"
    found = flashpoint.compose(config, mixing="le-chatelier", activity="nrtl").flash_point([0.3999, 0.6001], "mole")
    assert found == pytest.approx(295.61, abs=0.01)


def test_calibration_from_a_one_to_one_mix_by_volume():
    config = example("alkanes")
    config["components"][0] |= {"molar_mass": "128.26 g/mol", "density": "718 kg/m3"}
    config["components"][1] |= {"molar_mass": "170.33 g/mol", "density": "0.7495 g/cm3"}
    config["pairs"][0]["alkane-kij"] = {"equal_volume_flash_point": "44 C"}
    assert flashpoint.compose(config).flash_point([1, 1], "volume") == pytest.approx(317.15)


def test_alkane_kij_warns_of_other_chemistry():
    config = example("alkanes")
    config["components"][0]["formula"] = "C9H12"
    assert "model-out-of-range" in codes(flashpoint.compose(config))
