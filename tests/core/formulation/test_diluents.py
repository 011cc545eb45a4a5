import math
import re

import numpy as np
import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint.plugin import ModelInfo
from support import alcohol, antoine_pressure, codes, plugin_of

ETHANOL = alcohol("ethanol") | {"molar_mass": "46.07 g/mol"}
OWN_K = float(ETHANOL["flash_point"].split()[0])


def compose(plugins=(), **resin):
    solid = {"name": "resin", "role": "non-volatile", "density": "1100 kg/m3", **resin}
    return flashpoint.compose({"sources": [], "components": [ETHANOL, solid]}, plugins=plugins)


def where_activity_flashes(activity):
    at_flash = antoine_pressure(ETHANOL, OWN_K)
    return brentq(lambda T: activity * antoine_pressure(ETHANOL, T) - at_flash, 200, 600)


def flory_huggins(phi, chi=0.4):
    return phi * math.exp(1 - phi + chi * (1 - phi) ** 2)


def mix(cli, *parts):
    return cli("mix", *parts, "--basis", "mass", "--json").json


@pytest.mark.parametrize("phi", [1.0, 0.5, 0.2, 0.05, 0.002])
def test_a_dissolved_resin_follows_flory_and_huggins(phi):
    calculator, expected = compose(dissolves=True), where_activity_flashes(flory_huggins(phi))
    assert calculator.flash_point([phi, 1 - phi], "volume") == pytest.approx(expected, abs=1e-4)
    assert calculator.residual(expected, [phi, 1 - phi], "volume") == pytest.approx(0, abs=1e-6)
    pressure = calculator.state(300, [phi, 1 - phi], "volume").partial_pressures[0]
    assert pressure == pytest.approx(flory_huggins(phi) * antoine_pressure(ETHANOL, 300))


def test_it_raises_the_boiling_point_too():
    boils = brentq(lambda T: flory_huggins(0.2) * antoine_pressure(ETHANOL, T) - 101325, 300, 500)
    assert compose(dissolves=True).bubble_point([20, 80], "volume") == pytest.approx(boils, abs=1e-3)


def test_the_interval_spans_the_likely_values_of_chi():
    low, high = compose(dissolves=True).estimate([5, 95], "volume").interval_K
    assert low < where_activity_flashes(flory_huggins(0.05, chi=1.3)) < low + 6
    assert high - 6 < where_activity_flashes(flory_huggins(0.05, chi=-0.1)) < high


def test_a_poor_solvent_is_hardly_held_and_never_driven_out():
    poor = flashpoint.compose(["hexane", "PEG 400"])
    assert poor.flash_point([20, 80], "mass") == pytest.approx(poor.flash_point([100, 0], "mass"), abs=1e-6)


def test_what_may_dissolve_widens_the_interval_and_leaves_the_number():
    result = compose(traits=["may dissolve"]).estimate([5, 95], "volume")
    assert result.flash_point_K == pytest.approx(OWN_K)
    assert result.interval_K[1] > where_activity_flashes(flory_huggins(0.05)) - 1
    assert "ghs" in result.classification.straddled


def test_a_solid_that_is_not_said_to_dissolve_stays_out():
    result = compose().estimate([30, 70], "volume")
    assert result.flash_point_K == pytest.approx(OWN_K)
    assert "left-out" in codes(result) and "no-liquid" not in codes(result) and "diluent" not in result.models


def test_a_powder_with_a_trace_of_solvent_is_no_liquid():
    result = compose().estimate([5, 95], "volume")
    assert "no-liquid" in codes(result) and "ghs" in result.classification.straddled


def test_a_latex_in_water_stays_out():
    paint = flashpoint.compose(["1-butanol", "water", "acrylic resin"])
    assert paint.flash_point([5, 35, 60], "mass") == pytest.approx(paint.flash_point([5, 35, 0], "mass"))
    assert paint.flash_point([15, 2, 83], "mass") > paint.flash_point([15, 2, 0], "mass") + 5


def test_a_trace_in_a_liquid_resin_is_not_flammable(cli):
    """The resin's own monomer flashes at about 200 °C."""
    result = mix(cli, "toluene=0.05", "25068-38-6=99.95")
    assert 150 < result["flash_point_C"] < 230 and result["interval_C"][0] <= 150
    assert result["classification"]["ghs"]["class"] is None and not result["classification"]["ghs"]["in_doubt"]
    assert result["models"]["diluent"] == "flory-huggins"


def test_a_smaller_trace_does_not_flash_but_the_diluent_may(cli):
    result = mix(cli, "1,4-dioxane=0.001", "alcohol ethoxylate=99.999")
    assert result["flash_point_C"] is None and 93 < result["interval_C"][0] < 180 and result["interval_C"][1] is None
    assert "too-dilute-to-flash" in {notice["code"] for notice in result["notices"]}


def test_a_little_water_boils_out_of_a_diluent_first():
    polyol = flashpoint.compose(["dodecanol", "water", "polypropylene glycol"])
    assert polyol.flash_point([10, 5, 85], "mass") == pytest.approx(polyol.flash_point([10, 0, 85], "mass"), abs=1e-3)


def test_schemes_are_told_the_undiluted_flash_point():
    [reading] = compose(dissolves=True).estimate([5, 95], "volume").readings
    assert reading.subject.undiluted_flash_point_K == pytest.approx(OWN_K)


def test_an_export_keeps_the_diluent_or_its_absence():
    for disable in ((), ("flory-huggins",)):
        calculator = flashpoint.compose(["ethanol", "PEG 400"], disable=disable)
        kelvin = calculator.flash_point([10, 90], "mass")
        assert flashpoint.compose(calculator.to_config()).flash_point([10, 90], "mass") == pytest.approx(kelvin)
        assert (kelvin > calculator.flash_point([1, 0], "mass") + 5) != bool(disable)


def test_a_diluent_model_is_a_plugin():
    class Halving:
        info = ModelInfo(name="halving", summary="-", reference="-", valid_range="-")

        def __init__(self, system):
            pass

        def ln_factor(self, phi):
            return np.full((1, phi.shape[1]), math.log(0.5))

    config = compose(dissolves=True).to_config()
    calculator = flashpoint.compose(
        config, diluent="halving", plugins=[plugin_of("flashpoint_diluent_models", Halving)]
    )
    assert calculator.flash_point([1, 1], "mass") == pytest.approx(where_activity_flashes(0.5), abs=1e-4)


def test_tests_in_much_diluent_carry_little_to_the_strong_solvent():
    calculator = flashpoint.compose(["ethanol", "PEG 400"])
    tests = [([18, 82], "36 C"), ([20, 80], "35 C"), ([22, 78], "33 C")]
    calibrated = calculator.calibrated(tests, "mass")
    assert calibrated.flash_point([20, 80], "mass") == pytest.approx(308.15, abs=1)
    strong, before = calibrated.estimate([95, 5], "mass"), calculator.estimate([95, 5], "mass")
    assert strong.classification.verdicts["ghs"].label == "2"
    in_two_steps = calculator.calibrated(tests[:2], "mass").calibrated(tests[2:], "mass")
    assert in_two_steps.flash_point([50, 50], "mass") == pytest.approx(calibrated.flash_point([50, 50], "mass"))
    assert strong.interval_K[0] < before.flash_point_K < strong.flash_point_K
    miss = calibrated.flash_point([20, 80], "mass") - calculator.flash_point([20, 80], "mass")
    assert strong.flash_point_K - before.flash_point_K < miss / 4


def test_a_far_lower_test_leads_the_result(cli, tmp_path):
    tests = tmp_path / "tests.csv"
    tests.write_text("id,dodecane,tetradecane,basis,flash_point_C\na,50,50,mass,10\n")
    arguments = ("mix", "dodecane=50", "tetradecane=50", "--basis", "mass", "--calibrate", tests)
    result = cli(*arguments, "--json").json
    assert result["flash_point_C"] == pytest.approx(10) and result["notices"][0]["code"] == "test-refused"
    assert result["classification"]["ghs"]["class"] == "2"
    assert re.search(r"\b10(\.0)? °C", cli(*arguments).out.splitlines()[0])


def test_by_mole_a_polymer_leaves_the_number_and_the_class_is_in_doubt():
    result = compose(dissolves=True).estimate([20, 80], "mole")
    assert result.flash_point_K == pytest.approx(OWN_K) and "diluent-by-mole" in codes(result)
    assert result.interval_K[1] == pytest.approx(where_activity_flashes(0.2), abs=3)
    assert "ghs" in result.classification.straddled


def test_a_far_lower_test_fades_with_the_distance_from_its_blend():
    calibrated = flashpoint.compose(["decane", "dodecane"]).calibrated([([50, 50], "10 C")], "mole")
    near, far = (calibrated.estimate([share, 100 - share], "mole") for share in (55, 95))
    assert near.flash_point_K == pytest.approx(283.15, abs=2) and near.classification.verdicts["ghs"].label == "2"
    untested = flashpoint.compose(["decane", "dodecane"]).estimate([95, 5], "mole")
    assert near.flash_point_K + 20 < far.flash_point_K <= untested.flash_point_K
    assert far.interval_K[0] < untested.interval_K[0] and "test-refused" in codes(far)


@pytest.mark.parametrize(
    ("solvent", "diluent", "liquid_like_it"),
    [
        ("methanol", "paraffin wax", "mineral oil"),
        ("acetone", "paraffin wax", "mineral oil"),
        ("toluene", "paraffin wax", "mineral oil"),
        ("decane", "PEG 400", "tetraethylene glycol"),
    ],
)
def test_the_interval_reaches_down_to_what_unifac_gives_in_a_like_liquid(solvent, diluent, liquid_like_it):
    by_unifac = flashpoint.compose([solvent, liquid_like_it]).flash_point([0.5, 99.5], "mass")
    result = flashpoint.compose([solvent, diluent]).estimate([0.5, 99.5], "mass")
    assert result.interval_K[0] < by_unifac and result.flash_point_K < by_unifac + 15


def test_a_short_polyether_may_be_a_solvent():
    assert "ghs" in flashpoint.compose(["butanol ethoxylate"]).estimate([1], "mass").classification.straddled


def test_a_solvent_in_a_resin_can_be_plotted():
    curve = flashpoint.plot(compose(dissolves=True), basis="volume").figure.axes[0].lines[0]
    at_a_fifth = np.interp(0.2, curve.get_xdata(), curve.get_ydata())
    assert at_a_fifth + 273.15 == pytest.approx(where_activity_flashes(flory_huggins(0.2)), abs=0.05)


def test_tests_of_a_thick_resin_make_no_milder_class_certain_for_its_solvent():
    """Isobutyl acetate flashes at about 18 °C, and a tenth of resin hardly dilutes it."""
    tests = [([18, 82], "45 C"), ([20, 80], "44 C"), ([22, 78], "43 C")]
    thin = flashpoint.compose(["isobutyl acetate", "alkyd resin"]).calibrated(tests, "mass").estimate([90, 10], "mass")
    assert thin.classification.verdicts["ghs"].label == "2" or "ghs" in thin.classification.straddled
