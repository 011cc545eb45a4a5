"""A salt in water drives a solvent out, and so lowers the flash point."""

import numpy as np
import pytest

import flashpoint
from flashpoint.plugin import ModelInfo, hookimpl

BRINE = {"ethanol": 2, "sodium chloride": 20, "water": 78}


def estimate(amounts, **options):
    return flashpoint.compose(list(amounts), **options).estimate(amounts, "mass")


def pressure_ratio(salt, percent):
    calculator = flashpoint.compose(["ethanol", salt, "water"], basis="mass")
    salted, plain = (
        calculator.state(313.15, [0.1, each, 99.9 - percent]).partial_pressures[0] for each in (percent, 0)
    )
    return salted / plain


def test_the_factor_is_setschenows():
    """By hand: 10 % of sodium chloride is 1.83 mol/L, and ethanol's log Kow of -0.31 gives 0.102 L/mol."""
    assert pressure_ratio("sodium chloride", 10) == pytest.approx(10 ** (0.102 * 1.83), rel=0.03)


@pytest.mark.parametrize(
    "salt",
    ["sodium hydroxide", "potassium carbonate", "sodium citrate", "tetrasodium EDTA", "magnesium sulfate",
     "calcium chloride", "calcium chloride dihydrate", "ammonium sulfate", "1344-09-8", "table salt", "water glass",
     "aluminum chlorohydrate"],
)  # fmt: skip
def test_salts_and_builders_raise_the_vapour(salt):
    assert 1.2 < pressure_ratio(salt, 10) < 3.5


@pytest.mark.parametrize(
    "solid",
    [
        "calcium carbonate",
        "barium sulfate",
        "titanium dioxide",
        "sodium benzoate",
        "sodium aluminosilicate",
        "cryolite",
    ],
)
def test_minerals_and_hydrotropes_do_not(solid):
    assert pressure_ratio(solid, 10) == pytest.approx(1)


def test_weak_alcohol_in_brine_is_flammable_and_not_surely_exempt():
    """Setschenow's equation and AIOMFAC both give about 54 °C."""
    result = estimate(BRINE)
    assert result.flash_point_C == pytest.approx(54, abs=3)
    transport = result.classification.to_dict()["transport"]
    assert transport["class"] == "III" and transport["in_doubt"]


def test_what_does_not_dissolve_does_nothing():
    paste, slurry = (estimate({"ethanol": 5, "sodium bicarbonate": each, "water": 45}) for each in (50, 10))
    assert paste.flash_point_K == pytest.approx(slurry.flash_point_K) and paste.flash_point_C > 23


def test_a_salt_needs_water():
    assert estimate({"ethanol": 90, "sodium chloride": 10}).flash_point_K == pytest.approx(
        estimate({"ethanol": 100}).flash_point_K
    )


@pytest.mark.parametrize(("solvent", "percent"), [("hexane", 5), ("ethanol", 10), ("1-butanol", 4)])
def test_no_solvent_flashes_much_below_its_pure_liquid(solvent, percent):
    salted = estimate({solvent: percent, "potassium carbonate": 45, "water": 55 - percent})
    assert salted.flash_point_K > estimate({solvent: 100}).flash_point_K - 2


def test_an_ion_with_no_constant_widens_the_interval():
    def width_for_a_kelvin(salt):
        plain, salted = (estimate({"ethanol": 5, salt: each, "water": 75}) for each in (0, 15))
        return (salted.flash_point_K - salted.interval_K[0]) / (plain.flash_point_K - salted.flash_point_K)

    assert width_for_a_kelvin("1344-09-8") > 1.2 * width_for_a_kelvin("sodium chloride")


@pytest.mark.parametrize("activity", ["unifac-dortmund-2", "unifac"])
def test_arrays_gradients_and_exports_agree(activity):
    calculator = flashpoint.compose(list(BRINE), activity=activity, basis="mass")
    amounts = np.array([5.0, 15.0, 80.0])
    T = calculator.estimate(amounts).flash_point_K
    assert calculator.flash_point([amounts, amounts]) == pytest.approx([T, T], abs=1e-4)
    assert flashpoint.compose(calculator.to_config()).flash_point(amounts) == pytest.approx(T, abs=1e-4)
    steps = 1e-3 * np.eye(3)
    by_differences = (calculator.flash_point(amounts + steps) - calculator.flash_point(amounts - steps)) / 2e-3
    assert calculator.gradient(amounts) == pytest.approx(by_differences, rel=1e-2)


def test_an_export_from_before_salts_counted_keeps_its_number():
    config = flashpoint.compose(list(BRINE)).to_config()
    salt = config["components"][1]
    config["components"][1] = {key: salt[key] for key in ("name", "cas", "smiles", "formula", "role", "molar_mass")}
    expected = estimate({"ethanol": 2, "water": 78}).flash_point_K
    assert flashpoint.compose(config).estimate(BRINE, "mass").flash_point_K == pytest.approx(expected, abs=1e-4)


class Doubling:
    info = ModelInfo(name="doubling", summary="Demo", reference="-", valid_range="-")

    def __init__(self, system):
        self.burns = np.array([[each.role == "flammable"] for each in system.components if not each.is_left_out])

    def ln_factor(self, phi):
        return np.log(2) * self.burns * phi[len(self.burns) :].any(axis=0)


class DoublingBySalts(Doubling):
    acts_on = "salt"


@pytest.mark.parametrize(("model", "options"), [(Doubling, {"diluent": "doubling"}), (DoublingBySalts, {})])
def test_a_third_partys_rise_counts_beside_ours(model, options):
    class Plugin:
        @hookimpl
        def flashpoint_diluent_models(self):
            return [model]

    names, amounts = [*BRINE, "polyethylene glycol"], [0.1, 10, 90, 1e-6]
    theirs, ours = (
        flashpoint.compose(names, basis="mass", **each).state(313.15, amounts).partial_pressures[0]
        for each in ({"plugins": [Plugin()], **options}, {})
    )
    assert theirs / ours == pytest.approx(2, rel=1e-3)
