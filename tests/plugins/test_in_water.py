"""Uptake by surfactants and latex, the finite cup, too little oxygen, and their agreement across the interfaces."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import flashpoint
from support import codes

SHAMPOO = {"limonene": 0.01, "sodium laureth sulfate": 12, "water": 87.99}
BLEACH = {"parfum": 0.05, "lauramine oxide": 1, "sodium hypochlorite": 5, "water": 93.95}
PAINT = {"mineral spirits": 0.05, "acrylic latex": 45, "titanium dioxide": 20, "water": 34.95}
CLEANER = {"limonene": 0.5, "alcohol ethoxylate": 10, "water": 89.5}
HEXANE_TRACE = {"hexane": 0.0001, "water": 99.9999}
STABILISED_CHLOROFORM = {"chloroform": 99, "ethanol": 1}
TRACE_IN_SPIRIT = {"hexane": 0.0001, "ethanol": 5, "water": 94.9999}


def estimate(amounts, **choices):
    return flashpoint.compose(list(amounts), **choices).estimate(amounts, "mass")


def flashing_readings(result):
    return {each.name: each for each in result.readings if each.flash_point_K}


@pytest.mark.parametrize(
    ("product", "plugin"),
    [
        (SHAMPOO, "uptake"),
        (BLEACH, "uptake"),
        (PAINT, "uptake"),
        (HEXANE_TRACE, "finite-cup"),
        (STABILISED_CHLOROFORM, "too-little-oxygen"),
    ],
)
def test_an_effect_that_rests_on_reasoning_keeps_a_reading_for_its_failure(product, plugin):
    result, without = estimate(product), estimate(product, disable=[plugin])
    assert result.flash_point_K is None
    lowest = min(each.flash_point_K for each in flashing_readings(result).values())
    assert lowest == pytest.approx(without.flash_point_K, abs=0.5)


@pytest.mark.parametrize("activity", ["unifac", "unifac-dortmund"])
@pytest.mark.parametrize("product", [SHAMPOO, STABILISED_CHLOROFORM, {"hexane": 0.0005, "water": 99.9995}])
def test_the_effects_work_beside_other_activity_models(product, activity):
    assert estimate(product, activity=activity).flash_point_K is None


def test_micelles_dilute_an_oil_by_the_share_of_them_that_it_fills():
    calculator = flashpoint.compose(list(CLEANER))
    # 0.5 g of limonene is 0.59 mL, and 10 g of the surfactant take up 0.15 × 9.8 mL.
    over_cleaner, over_oil = calculator.state(298.15, [list(CLEANER.values()), [1, 0, 0]], "mass").partial_pressures
    assert over_cleaner[0] / over_oil[0] == pytest.approx(0.59 / 1.47, rel=0.05)


@pytest.mark.parametrize(("oil", "holder", "percent"), [("limonene", "polysorbate 20", 15), ("xylene", "latex", 45)])
def test_an_emulsion_flashes_as_its_solvent_does(oil, holder, percent):
    result = estimate({oil: 5, holder: percent, "water": 95 - percent})
    assert result.flash_point_K == pytest.approx(estimate({oil: 5, "water": 95}).flash_point_K, abs=0.5)
    assert "held-by-surfactant" not in codes(result)


def test_a_light_alcohol_is_not_held():
    product = {"2-propanol": 5, "alcohol ethoxylate": 20, "water": 75}
    assert estimate(product).flash_point_K == pytest.approx(estimate(product, disable=["uptake"]).flash_point_K)


@pytest.mark.parametrize("name", ["tetramethylammonium chloride", "sodium methanesulfonate", "melamine resin"])
def test_what_forms_no_micelles_takes_nothing_up(name):
    assert estimate({"limonene": 0.05, name: 30, "water": 70}).flash_point_C < 50


def test_a_cleaner_whose_micelles_are_partly_full_may_flash_as_its_oil():
    result = estimate(CLEANER)
    assert flashing_readings(result)["the oily part is not held back"].chance == pytest.approx(0.1)
    assert result.interval_K[0] < estimate({"limonene": 1}).flash_point_K < result.flash_point_K - 10


def test_a_trace_flashes_once_it_can_fill_the_cups_air():
    # 1.1 % of hexane in half a litre of air is 19 mg.
    assert estimate({"hexane": 0.0015, "water": 100}).flash_point_K is None
    assert "ghs" in estimate({"hexane": 0.0015, "water": 100}).classification.straddled
    assert estimate({"hexane": 0.003, "water": 100}).flash_point_C < 0


def test_the_worst_case_of_a_trace_is_the_top_of_its_range():
    assert estimate({"hexane": "0-0.003 %", "water": "rest"}).worst_case.flash_point_C < 0


def test_a_gas_that_fills_the_cup_flashes_far_below_room_temperature():
    # 1.8 % of butane in half a litre of air is 22 mg.
    assert estimate({"butane": 0.005, "water": 100}).flash_point_C < -30


@pytest.mark.parametrize("ammonia", [1, 5, 25])
def test_ammonia_never_makes_an_alcohol_milder(ammonia):
    with_it = estimate({"ethanol": 5, "ammonia": ammonia, "water": 70})
    assert with_it.flash_point_K < estimate({"ethanol": 5, "water": 70}).flash_point_K


def test_traces_that_fill_the_cup_together_flash():
    assert estimate({"hexane": 0.001, "heptane": 0.001, "octane": 0.001, "water": 100}).flash_point_C < 23


def test_a_trace_beside_an_alcohol_adds_only_its_share():
    alone = estimate({"ethanol": 5, "water": 95}).flash_point_K
    # 1 ppm is 5 to 10 % of the lower limit, and ethanol's vapour rises by about 5.5 % a kelvin.
    assert alone - estimate(TRACE_IN_SPIRIT).flash_point_K == pytest.approx(0.075 / 0.055, rel=0.35)


def test_a_tank_keeps_the_unlimited_liquid():
    calculator = flashpoint.compose(["hexane", "water"])
    assert flashpoint.vapour(calculator, [0.0005, 100], "25 C", basis="mass").headspace != "lean"


def test_the_flash_ends_where_eight_per_cent_of_oxygen_is_left():
    calculator, plain = (flashpoint.compose(["ethanol", "water"], disable=off) for off in ([], ["too-little-oxygen"]))

    def oxygen(percent):
        amounts = [percent, 100 - percent]
        vapour_Pa = plain.state(plain.flash_point(amounts, "mass"), amounts, "mass").partial_pressures.sum()
        return 0.2095 * (1 - vapour_Pa / 101325)

    edge = brentq(lambda percent: oxygen(percent) - 0.08, 1.1, 3)
    rows = [[percent, 100 - percent] for percent in (edge * 0.99, edge * 1.01)]
    assert calculator.flash_point(rows, "mass").tolist() == [
        math.inf,
        pytest.approx(plain.flash_point(rows[1], "mass")),
    ]
    assert calculator.flash_point(rows[0], "mass") == math.inf


def test_a_fuel_that_needs_little_oxygen_and_a_glycol_that_dries_keep_their_flash_points():
    for product in {"carbon disulfide": 1.5, "chloroform": 98.5}, {"dipropylene glycol": 93, "water": 7}:
        assert estimate(product).flash_point_K == estimate(product, disable=["too-little-oxygen"]).flash_point_K > 0


def test_a_smothered_liquid_is_said_to_become_flammable_only_if_its_fuel_stays_behind():
    # Ethanol leaves first, with the azeotrope. Toluene boils 50 K above chloroform.
    assert "too-little-oxygen" in codes(estimate(STABILISED_CHLOROFORM))
    assert "flammable-as-it-dries" in codes(estimate({"chloroform": 89.5, "toluene": 10.5}))


def test_acetic_acid_of_80_per_cent_may_flash_above_its_published_bound():
    result = estimate({"acetic acid": 80, "water": 20})
    assert "ghs" in result.classification.straddled
    assert result.flash_point_C < 61 < result.interval_K[1] - 273.15


def test_an_electrolytes_salt_dilutes_its_solvent():
    assert estimate({"LiFSI": 66, "DMC": 34}).flash_point_K > estimate({"DMC": 100}).flash_point_K + 1


@pytest.mark.parametrize("product", [SHAMPOO, CLEANER, HEXANE_TRACE, STABILISED_CHLOROFORM, TRACE_IN_SPIRIT])
def test_arrays_constraints_and_exports_give_the_estimates_number(product):
    calculator, amounts = flashpoint.compose(list(product), basis="mass"), list(product.values())
    expected = calculator.estimate(amounts).flash_point_K or math.inf
    assert calculator.flash_point(amounts) == pytest.approx(expected)
    assert calculator.flash_point([amounts, amounts])[1] == pytest.approx(expected)
    assert flashpoint.compose(calculator.to_config()).flash_point(amounts) == pytest.approx(expected)
    assert (calculator.constraint("60 C")(amounts) > 0) == (expected > 333.15)


@pytest.mark.parametrize("product", [CLEANER, TRACE_IN_SPIRIT])
def test_gradients_follow_the_effects(product):
    calculator, amounts = flashpoint.compose(list(product), basis="mass"), np.array(list(product.values()))
    steps = np.diag(1e-3 * amounts)
    by_differences = (calculator.flash_point(amounts + steps) - calculator.flash_point(amounts - steps)) / 2e-3
    assert calculator.gradient(amounts) * amounts == pytest.approx(by_differences, rel=0.02, abs=1e-3)


def test_other_unifac_models_are_raised_to_a_henry_constant_but_not_lowered():
    def ln_gamma(name, **choices):
        calculator = flashpoint.compose([name, "water"], activity="unifac", **choices)
        return math.log(calculator.state(298.15, [1e-12, 1], "mole").gamma[0])

    # Anisole dissolves to about 1.6 g/L, so its ln γ is near 8.2.
    assert ln_gamma("anisole", disable=["henry"]) < ln_gamma("anisole") == pytest.approx(8.2, abs=0.4)
    assert ln_gamma("2-propanol") == ln_gamma("2-propanol", disable=["henry"])
