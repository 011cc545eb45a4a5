from typing import ClassVar

import numpy as np
import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint.plugin import ModelInfo
from support import EXAMPLES, antoine_pressure, code_of_refusal, example, oh_in_config, plugin_of


@pytest.fixture(scope="module")
def calculator():
    config = oh_in_config("methanol")
    config["components"][0]["molar_mass"] = "32.04 g/mol"
    config["components"][1]["molar_mass"] = "74.12 g/mol"
    return flashpoint.compose(config, activity="nrtl", basis="mole")


def test_shapes(calculator):
    x = np.random.default_rng(0).random((3, 7000, 2))
    found = calculator.flash_point(x)
    assert found.shape == (3, 7000)
    assert type(calculator.flash_point(x[2, -1])) is float
    assert calculator.flash_point(x[2, -1]) == pytest.approx(found[2, -1], abs=1e-8)
    assert calculator.flash_point(np.empty((0, 2))).shape == (0,)


def test_bases(calculator):
    expected = calculator.flash_point([1, 3])
    assert calculator.flash_point([32.04, 3 * 74.12], "mass") == pytest.approx(expected)
    assert calculator.flash_point([40.73, 3 * 91.97], "volume") == pytest.approx(expected)


def test_labelled_amounts_are_read_by_label(calculator):
    labelled = {"1-butanol": 0.6001, "methanol": 0.3999}
    assert calculator.flash_point(labelled) == pytest.approx(295.61, abs=0.01)
    assert calculator.flash_point([labelled]) == pytest.approx([295.61], abs=0.01)


def test_the_input_is_left_untouched(calculator):
    x = np.asfortranarray([[2.0, 6.0], [-1e-12, 1.0]])
    calculator.flash_point(x)
    assert x.tolist() == [[2.0, 6.0], [-1e-12, 1.0]]


@pytest.mark.parametrize(
    ("amounts", "basis", "message"),
    [
        ([1, -0.1], "mole", "'1-butanol' is negative"),
        ([[1, 1], [np.nan, 1]], "mole", "row 1: the amount of 'methanol' is not a number"),
        ([0, 0], "mole", "sum to zero"),
        ([np.inf, 1], "mole", "infinite"),
        ([1, 2, 3], "mole", "each of the 2 components"),
        (["a", "b"], "mole", "not an array of numbers"),
        ([1, 1], "molar", "Did you mean 'mole'"),
        ({"methanol": 1, "water": 1}, "mole", "Label them"),
    ],
)
def test_bad_amounts(calculator, amounts, basis, message):
    with pytest.raises(flashpoint.InputError, match=message):
        calculator.flash_point(amounts, basis)


def test_a_basis_is_never_assumed():
    spirits = flashpoint.compose(["ethanol", "water"])
    for call in (spirits.flash_point, spirits.estimate, spirits.gradient, spirits.bubble_point):
        assert code_of_refusal(call, [40, 60]) == "no-basis"
    assert code_of_refusal(spirits.constraint, "60 C") == "no-basis"
    by_mass = flashpoint.compose(["ethanol", "water"], basis="mass")
    assert by_mass.flash_point([40, 60]) == spirits.flash_point([40, 60], "mass")
    assert by_mass.flash_point([40, 60], "mole") == spirits.flash_point([40, 60], "mole")


def test_a_basis_without_its_data_is_refused():
    with pytest.raises(flashpoint.MissingDataError, match="'nonane' has no molar_mass"):
        flashpoint.compose(example("alkanes")).flash_point([1, 1], "mass")


def test_an_inert_liquid_has_no_flash_point():
    calculator = flashpoint.compose(EXAMPLES / "water-ethanol.toml")
    assert calculator.flash_point([[1, 0], [0, 1]]) == pytest.approx([np.inf, 286.15])
    result = calculator.estimate([1, 0]).to_dict()
    assert (result["status"], result["flash_point_K"], result["flash_point_C"]) == ("no-flash-point", None, None)


class Bump:
    """γ peaks near 288 K, which gives the sum three roots."""

    info: ClassVar = ModelInfo(name="bump", summary="", reference="", valid_range="", can_split=False)

    def __init__(self, system):
        pass

    def ln_gamma(self, T, x):
        return 4 * np.exp(-(((T - 288) / 3) ** 2)) * x[::-1] ** 2


def test_the_lowest_root_is_found():
    config = oh_in_config("methanol")
    methanol, butanol = config["components"]

    def excess(T):
        gamma = np.exp(Bump(None).ln_gamma(T, np.array([0.1, 0.9])))
        first = 0.1 * gamma[0] * antoine_pressure(methanol, T) / antoine_pressure(methanol, 283.45)
        return first + 0.9 * gamma[1] * antoine_pressure(butanol, T) / antoine_pressure(butanol, 308.65) - 1

    assert excess(296) < 0 < excess(310)
    calculator = flashpoint.compose(
        config, activity="bump", plugins=[plugin_of("flashpoint_activity_models", Bump)], basis="mole"
    )
    assert calculator.flash_point([0.1, 0.9]) == pytest.approx(brentq(excess, 270, 288), abs=1e-7)


def test_five_hundred_components():
    cuts = [
        {"name": f"cut {i}", "flash_point": "300 K", "boiling_point": "420 K", "hvap": "40 kJ/mol"} for i in range(500)
    ]
    calculator = flashpoint.compose({"sources": [], "components": cuts}, activity="ideal", basis="mole")
    assert calculator.flash_point(np.ones(500)) == pytest.approx(300)
