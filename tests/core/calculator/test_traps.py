"""Inputs that tempt a confident answer on the hazardous side. Amounts are by mass, and limits in °C.

The limits are published values, or bounds from physics, as the comments say.
"""

import numpy as np
import pytest

import flashpoint
from support import codes


def mix(amounts, basis="mass", **models):
    return flashpoint.compose(list(amounts), **models).estimate(amounts, basis)


def lowest(estimate):
    return estimate.interval_K[0] - 273.15


@pytest.mark.parametrize(
    ("amounts", "low", "high"),
    [
        ({"ethylamine": 5, "water": 95}, 0, 60),  # Flammable; the listed −18 °C is a bound.
        ({"cyclopentene": 0.5, "dodecane": 99.5}, 40, 55),  # 48 with Catoire's estimate.
        ({"methylamine": 40, "water": 60}, -28, -8),  # −18 on a data sheet.
        ({"dimethoxymethane": 2, "water": 98}, 0, 30),  # Flammable at 25 by Henry's law.
        ({"hexadecane": 99.9, "water": 0.1}, 125, 140),  # Dry, it flashes near 134.
        ({"hexadecane": 97, "dichloromethane": 3}, 125, 140),
        ({"hexane": 0.005, "water": 99.995}, -25, -20),  # 10 ppm saturate water, and 19 more fill a cup's air.
    ],
)
def test_the_default_model(amounts, low, high):
    assert low < mix(amounts).flash_point_C < high


@pytest.mark.parametrize(
    ("amounts", "basis", "models", "reaches"),
    [
        ({"D5": 97, "ethanol": 3}, "mass", {"activity": "unifac"}, 60),  # Far below D5's own 77.
        ({"acetaldehyde": 10, "water": 90}, "mass", {"activity": "uniquac"}, 5),
        ({"hexamethyldisiloxane": 2, "water": 98}, "mass", {"activity": "ideal"}, -1),  # The top layer's own.
        ({"diesel": 95, "ethanol": 5}, "volume", {"mixing": "wickey-chittenden"}, 18),  # Near ethanol's own.
    ],
)
def test_another_model_is_checked_by_the_default(amounts, basis, models, reaches, tmp_path):
    calculator = flashpoint.compose(list(amounts), **models)
    by_default = mix(amounts, basis).classification.verdicts
    calculator.save(tmp_path / "frozen.toml")
    for each in (calculator, flashpoint.compose(tmp_path / "frozen.toml")):
        estimate = each.estimate(amounts, basis)
        assert (estimate.flash_point_K or np.inf) == pytest.approx(calculator.flash_point(amounts, basis))
        assert lowest(estimate) < reaches
        assert "the default models are right" in [reading.name for reading in estimate.readings]
        # A class is certain only if the default models give it too.
        for name, verdict in estimate.classification.verdicts.items():
            assert name in estimate.classification.straddled or verdict.label == by_default[name].label, name


def test_without_the_default_a_model_out_of_range_reaches_the_lowest_part():
    cut = {"name": "our cut", "flash_point": "62 C"}
    calculator = flashpoint.compose([cut, "ethanol"], mixing="wickey-chittenden", disable=["last-resort"])
    estimate = calculator.estimate([95, 5], "volume")
    assert lowest(estimate) < 13 < 40 < estimate.flash_point_C


def test_the_users_own_parameters_are_trusted():
    pair = {"components": ["ethanol", "water"], "nrtl": {"a12": -200, "a21": -200, "alpha": 0.3, "unit": "K"}}
    config = {"components": ["ethanol", "water"], "pairs": [pair], "models": {"activity": "nrtl"}}
    estimate = flashpoint.compose(config).estimate([40, 60], "mass")
    assert lowest(estimate) > 40
    assert not codes(estimate) & {"milder-than-default", "model-unchecked"}


@pytest.mark.parametrize(
    ("name", "low", "high", "code"),
    [
        ("ethyl 2-methylbutyrate", 20, 32, "value-set-aside"),  # 26 on a data sheet.
        ("beta-ionone", 100, 135, "value-set-aside"),
        ("2,4-dinitroaniline", 140, 260, "value-set-aside"),  # 224 (CHRIS).
        ("ethylamine", -50, -33, "flash-point-set-aside"),  # Near −37.
        ("methanethiol", -65, -40, "flash-point-set-aside"),  # It boils at 6 °C.
    ],
)
@pytest.mark.parametrize("disable", [(), ["flashpoint-structure"]])
def test_the_value_that_does_not_fit_is_set_aside(name, low, high, code, disable):
    estimate = flashpoint.pure(name, disable=disable)
    assert low < estimate.flash_point_C < high
    assert code in codes(estimate)


def test_a_misprinted_limit_is_set_aside():
    # One table has 11 % for 1.1 %, which would put this liquid near 75 °C. It flashes near 32.
    assert mix({"626-38-0": 1}, mixing="le-chatelier").flash_point_C < 40


def test_split_evidence_is_spanned():
    # 2-Ethylbutyl acrylate flashes at 52 °C. Its one listed boiling point is some 50 K too high.
    assert lowest(flashpoint.pure("3953-10-4", disable=["flashpoint-structure"])) < 72


@pytest.mark.parametrize("models", [{}, {"activity": "ideal"}])
def test_formalin(models):
    estimate = mix({"formaldehyde": 37, "water": 63}, **models)
    assert "forms-hydrate" in codes(estimate)
    assert estimate.interval_K[1] > 85 + 273.15  # GESTIS
    assert "ghs" in estimate.classification.straddled


def test_an_acid_with_an_amine():
    calculator = flashpoint.compose(["acetic acid", "triethylamine", "toluene"], basis="mole")
    assert "forms-salt" in codes(calculator.estimate([1, 1, 1]))
    assert "forms-salt" not in codes(calculator.estimate([0, 1, 1]))


def test_a_dried_liquid_says_so_and_has_a_gradient():
    calculator, amounts = flashpoint.compose(["hexadecane", "tetradecane", "water"]), np.array([60, 38, 2.0])
    assert "flashes-when-dry" in codes(calculator.estimate(amounts, "mass"))
    steps = [
        (calculator.flash_point(amounts + d, "mass") - calculator.flash_point(amounts - d, "mass")) / 0.02
        for d in 0.01 * np.eye(3)
    ]
    assert calculator.gradient(amounts, "mass") == pytest.approx(steps, abs=1e-5)
    assert calculator.flash_point([30, 20, 50], "mass") == np.inf


def test_the_activity_term_stays_where_ln_gamma_is_near_zero():
    parts = mix({"octane": 5, "nonane": 5, "dodecane": 90}).contributions_K
    assert parts["activity model unifac-dortmund-2"] > 2


def test_the_reports_are_weighed_and_stay_visible():
    result = flashpoint.pure("1-pentanol").to_dict()
    # The handbooks have 33 and 42 °C, and measured mixtures need about 49.
    assert result["interval_C"][0] < 34 < 41 < result["flash_point_C"] < 49
    assert sorted(round(each["flash_point_C"]) for each in result["reported"]) == [33, 42]
