import json
import math

import numpy as np
import pytest

import flashpoint
from flashpoint.tools.present.vapour import section_9
from support import alcohol, antoine_pressure, codes

ATM = 101325.0
METHANOL = alcohol("methanol") | {"lfl": "6 %", "ufl": "36 %"}
BUTANOL = alcohol("1-butanol") | {"lfl": "1.4 %", "ufl": "11.2 %"}


@pytest.fixture(scope="module")
def ideal():
    return flashpoint.compose(
        {"sources": [], "models": {"activity": "ideal"}, "components": [METHANOL, BUTANOL]}, basis="mole"
    )


def over(name, *conditions, **table):
    return flashpoint.vapour(flashpoint.compose([{"name": name, **table}]), [1], *conditions)


def raoult(T):
    return np.array([0.3 * antoine_pressure(METHANOL, T), 0.7 * antoine_pressure(BUTANOL, T)])


@pytest.mark.parametrize("pressure", [ATM, 60e3])
def test_an_ideal_mixture_by_raoult_and_le_chatelier(ideal, pressure):
    found, p = flashpoint.vapour(ideal, [3, 7], "30 C", pressure), raoult(303.15)
    assert found.vapour_pressure_Pa == pytest.approx(p.sum())
    assert [each.mole_fraction for each in found.components] == pytest.approx(p / p.sum())
    assert found.lower_limit == pytest.approx(p.sum() / (p / [0.06, 0.014]).sum())
    assert found.upper_limit == pytest.approx(p.sum() / (p / [0.36, 0.112]).sum())
    assert (raoult(found.lower_explosion_point_K) / [0.06, 0.014]).sum() == pytest.approx(pressure)
    assert (raoult(found.upper_explosion_point_K) / [0.36, 0.112]).sum() == pytest.approx(pressure)
    assert raoult(found.boiling_point_K).sum() == pytest.approx(pressure)
    at_own_flash = [antoine_pressure(each, float(each["flash_point"].split()[0])) for each in (METHANOL, BUTANOL)]
    assert (raoult(found.flash_point_K) / at_own_flash).sum() == pytest.approx(pressure / ATM)
    assert found.margin_K == pytest.approx(found.flash_point_K - 303.15)


@pytest.mark.parametrize(
    ("name", "lower", "upper"), [("ethanol", 9.9, 41.3), ("toluene", 1.6, 40.1), ("acetone", -22.6, 8.6)]
)
def test_explosion_points_that_were_calculated_separately(name, lower, upper):
    found = over(name)
    assert (found.lower_explosion_point_C, found.upper_explosion_point_C) == pytest.approx((lower, upper), abs=0.2)


def test_rich_is_not_called_safe():
    # A published worked case.
    found = over("2-butanone", "55 C", "1200 mmHg")
    assert (found.headspace, found.fuel_fraction) == ("rich", pytest.approx(0.27, abs=0.005))
    assert {"rich-is-not-safe", "limits-for-one-atmosphere"} <= codes(found)


def test_lean_and_rich_are_in_doubt_near_their_limits():
    found = over("ethanol", ["-10 C", "8 C", "25 C", "43 C", "60 C"])
    assert found.headspace.tolist() == ["lean", "lean", "flammable", "rich", "rich"]
    assert found.in_doubt.tolist() == [False, True, False, True, False]
    assert {"near-explosion-limit", "small-margin"} <= codes(found)


def test_a_high_pressure_puts_rich_in_doubt():
    for pressure, in_doubt in ((ATM, False), (4 * ATM, True)):
        past_upper_point = over("hexane", "20 C", pressure).upper_explosion_point_K + 18
        assert over("hexane", past_upper_point, pressure).in_doubt == in_doubt


def test_what_leaves_no_class_certain_leaves_lean_in_doubt():
    assert (over("decane", "0 C").in_doubt, over("decane", "0 C", doubts=["It may be off-spec."]).in_doubt) == (
        False,
        True,
    )


def test_it_is_never_lean_above_its_flash_point():
    found = over("toluene", "8 C", lfl="2 %")
    assert found.flash_point_C < 8 < found.lower_explosion_point_C
    assert (found.headspace, "flashes-below-lower-limit" in codes(found)) == ("flammable", True)


def test_a_boiling_liquid_boils():
    found = over("acetone", "40 C", "50 kPa")
    assert (found.headspace, found.fuel_fraction, "boils" in codes(found)) == (None, None, True)


def test_water_has_no_limits_and_dichloromethane_has():
    water, solvent = over("water"), over("dichloromethane", "-5 C")
    assert (water.headspace, water.lower_limit, water.flash_point_K) == ("lean", None, None)
    assert water.vapour_pressure_Pa == pytest.approx(2339, rel=0.002)
    assert (solvent.headspace, solvent.flash_point_K) == ("flammable", None)


def test_an_estimated_limit_is_announced():
    ethanol = alcohol("ethanol") | {"formula": "C2H6O"}
    found = flashpoint.vapour(flashpoint.compose({"sources": [], "components": [ethanol]}), [1])
    assert found.upper_limit == pytest.approx(3.5 / (1 + 3 / 0.2095))
    assert {"estimated-lower-limit", "estimated-upper-limit"} <= codes(found)
    assert not {"estimated-lower-limit", "estimated-upper-limit"} & codes(over("ethanol"))
    # Data sheets give about 0.6 to 7 %.
    spirit = over("white spirit")
    assert (spirit.lower_limit, spirit.upper_limit) == pytest.approx((0.006, 0.07), rel=0.3)


def test_two_liquids_each_give_their_own_pressure():
    found = flashpoint.vapour(flashpoint.compose(["toluene", "water"], basis="mole"), [[1, 9], [9, 1]], "20 C")
    assert found.vapour_pressure_Pa == pytest.approx([2930 + 2339] * 2, rel=0.02)


def test_a_liquid_that_flashes_only_when_dry_does_so_at_any_pressure():
    wet = flashpoint.vapour(flashpoint.compose(["glycerol", "water"]), [95, 5], pressure="50 kPa", basis="mass")
    assert wet.flash_point_K == pytest.approx(over("glycerol", "20 C", "50 kPa").flash_point_K)


def test_ranges_take_the_worst_case_and_leave_rich_in_doubt():
    calculator = flashpoint.compose(["acetone", "water"])
    ranged = flashpoint.vapour(calculator, {"acetone": "2-90", "water": "rest"}, "40 C", basis="mass")
    worst = flashpoint.vapour(calculator, [90, 10], "40 C", basis="mass")
    assert ranged.fuel_fraction == pytest.approx(worst.fuel_fraction)
    assert [(each.headspace, each.in_doubt) for each in (ranged, worst)] == [("rich", True), ("rich", False)]


def test_a_premix_with_a_resin_gives_less_vapour_than_its_solvent():
    varnish = {"name": "Varnish 9", "parts": {"alkyd resin": 70, "toluene": 30}, "basis": "mass"}
    calculator = flashpoint.compose([varnish])
    found = flashpoint.vapour(calculator, [1], "20 C", ATM + 0.001, "mass")
    assert [each.name for each in found.components] == ["toluene"]
    assert 0.4 < found.vapour_pressure_Pa / 2930 < 0.9
    assert found.flash_point_K == pytest.approx(calculator.flash_point([1], "mass"))


def test_an_undisclosed_part_leaves_lean_in_doubt():
    calculator = flashpoint.compose(["decane"])
    part, whole = (flashpoint.vapour(calculator, {"decane": each}, "-20 C", basis="mass") for each in ("60 %", "100 %"))
    assert [(each.headspace, each.in_doubt) for each in (part, whole)] == [("lean", True), ("lean", False)]
    assert "undisclosed-vapour" in codes(part)


def test_it_follows_a_test_that_flashed_far_lower():
    tested = flashpoint.compose(["decane", "dodecane"], basis="mole").calibrated([([1, 1], "0 C")])
    found = flashpoint.vapour(tested, [1, 1], "10 C")
    assert (found.headspace, found.flash_point_C) == ("flammable", pytest.approx(0))


def test_arrays_are_broadcast(ideal):
    amounts, kelvin, pascal = np.array([[3, 7], [1, 0]]), np.array([[270.0], [300.0], [345.0]]), [60e3, ATM]
    many = flashpoint.vapour(ideal, amounts, kelvin, pascal)
    for row, column in np.ndindex(3, 2):
        one = flashpoint.vapour(ideal, amounts[column], kelvin[row, 0], pascal[column])
        assert (many.headspace[row, column], many.margin_K[row, column]) == (one.headspace, pytest.approx(one.margin_K))
    assert json.loads(json.dumps(many.to_dict(), allow_nan=False))["fuel_fraction"][2][1] is None


@pytest.mark.parametrize(
    ("conditions", "code"),
    [
        ({"temperature": 25}, "out-of-range"),
        ({"temperature": "400 C"}, "out-of-range"),
        ({"temperature": math.nan}, "out-of-range"),
        ({"pressure": "1 kPa"}, "out-of-range"),
        ({"pressure": "20 bar"}, "out-of-range"),
        ({"pressure": None}, "wrong-type"),
        ({"temperature": [280, 290], "pressure": [1e5] * 3}, "wrong-shape"),
    ],
)
def test_what_the_method_cannot_serve_is_refused(ideal, conditions, code):
    with pytest.raises(flashpoint.InputError) as raised:
        flashpoint.vapour(ideal, [1, 1], **conditions)
    assert raised.value.code == code


def test_a_gauge_pressure_is_not_corrected_to_an_absolute_one(ideal):
    with pytest.raises(flashpoint.InputError) as raised:
        flashpoint.vapour(ideal, [1, 1], pressure="2 barg")
    assert (raised.value.code, list(raised.value.suggestions)) == ("unknown-unit", [])


def test_an_upper_limit_below_the_lower_is_refused():
    with pytest.raises(flashpoint.InputError, match="ufl"):
        over("toluene", lfl="2 %", ufl="1.5 %")


def test_the_command(cli, tmp_path):
    arguments = ("vapour", "toluene=1", "--basis", "mass", "--temperature", "25 C", "--pressure", "60 kPa")
    found = cli(*arguments, "--json", "-o", tmp_path / "vapour.svg").json
    assert (found["headspace"], found["vapour_pressure_Pa"]) == ("flammable", pytest.approx(3800, rel=0.01))
    assert f"{found['lower_explosion_point_C']:.1f} °C" in cli(*arguments).out
    assert "lower explosion point" in (tmp_path / "vapour.svg").read_text(encoding="utf-8")


def test_the_lines_of_section_9():
    lines = dict(section_9(flashpoint.compose(["ethanol"], basis="mole"), [1]))
    assert lines["Vapour pressure at 20.0 °C"] == "5.9 kPa"
    assert lines["Lower explosion limit"] == "3.1 % by volume"
    assert lines["Relative vapour density at 20.0 °C"].startswith("1.6")
    assert "estimated" in dict(section_9(flashpoint.compose(["diesel"], basis="mole"), [1]))["Upper explosion limit"]
    without_vapour = flashpoint.compose(["octane", "decane"], mixing="wickey-chittenden", basis="mole")
    assert section_9(without_vapour, [1, 1])[-1][1].startswith("not known")


def test_the_report_has_section_9():
    page = flashpoint.report(flashpoint.compose(["toluene"]), {"toluene": "60 %"}, basis="mass")
    assert "Upper explosion limit" in page
    assert "The other 40 % is not listed" in page and "These lines take it that the rest is" in page
