import re
from itertools import groupby
from xml.etree import ElementTree

import numpy as np
import pytest

import flashpoint
from support import antoine_pressure, codes, oh_in_config


def test_an_ideal_binary_follows_rayleighs_closed_form():
    config = oh_in_config("ethanol")
    course = flashpoint.evaporate(
        flashpoint.compose(config, activity="ideal", basis="mole"), [3, 2], temperature="30 C"
    )
    light, heavy = (antoine_pressure(each, 303.15) for each in config["components"])
    left = course.amounts / [3, 2]
    assert left[:, 0] == pytest.approx(left[:, 1] ** (light / heavy), abs=1e-5)
    assert 1 - course.amounts.sum(axis=1) / 5 == pytest.approx(course.evaporated, abs=1e-9)
    assert (course.evaporated[0], course.evaporated[-1]) == (0, pytest.approx(0.999))


@pytest.mark.parametrize("names", [["toluene", "ethanol", "water"], ["acetone", "white spirit", "alkyd resin"]])
def test_what_leaves_is_the_vapour(names):
    calculator = flashpoint.compose(names)
    course = flashpoint.evaporate(calculator, [1, 1, 1], "mass")
    liquid = [not each.is_left_out for each in calculator.components]
    masses = np.array(
        [
            each.value("molar_mass") if is_liquid else 0
            for each, is_liquid in zip(calculator.components, liquid, strict=True)
        ]
    )
    vapour = calculator.state(293.15, (course.amounts[1:] + course.amounts[:-1]) / 2, "mass").partial_pressures * masses
    lost = (vapour / vapour.sum(axis=1, keepdims=True)).T @ np.diff(course.evaporated) * sum(liquid)
    assert lost == pytest.approx(course.amounts[0] - course.amounts[-1], abs=3e-3)


def test_a_second_liquid_is_noticed_as_it_forms_and_as_it_goes():
    calculator = flashpoint.compose(["acetone", "p-xylene", "water"], basis="mole")
    course = flashpoint.evaporate(calculator, [90, 5, 5])
    middles = (course.amounts[1:] + course.amounts[:-1]) / 2
    state = calculator.state(293.15, middles)
    assert [count for count, _ in groupby(state.liquid_phases.tolist())] == [1, 2, 1]
    vapour = state.partial_pressures / state.partial_pressures.sum(axis=1, keepdims=True)
    lost = np.cumsum(vapour * np.diff(course.evaporated)[:, None], axis=0) * 100
    assert lost == pytest.approx(course.amounts[0] - course.amounts[1:], abs=0.02)


def test_the_quick_classes_are_those_of_the_full_classification():
    course = flashpoint.evaporate(flashpoint.compose(["ethanol", "water", "decane"]), [30, 69, 1], "mass")
    ranged = flashpoint.compose(["ethanol", "water"]).estimate({"ethanol": "5-90", "water": "rest"}, "mass")
    assert ranged.classification.follows["ghs"] == "worst case"
    for estimate in (*course.estimates[::10], ranged):
        assert estimate.classes == {name: each.label for name, each in estimate.classification.verdicts.items()}


def test_a_reports_charts_show_the_course_and_keep_names_as_text():
    odd = {"name": "<b>oil & co</b>", "flash_point": "70 C", "like": "dodecane"}
    calculator = flashpoint.compose(
        {"components": [*({"name": each} for each in ("acetone", "octane", "nonane")), odd]}
    )
    page = flashpoint.report(calculator, [1, 1, 1, 1], basis="mass")
    beside, drying = (ElementTree.fromstring(each) for each in re.findall("<svg.*?</svg>", page, re.DOTALL))
    assert {"this mixture", odd["name"]} <= set(beside.itertext()) and odd["name"] in drying.itertext()
    # Read the curve's end off the upper axis, whose labels stand 4 below their ticks. Only the oil is left by then.
    labels = [each for each in drying.iter("text") if each.get("text-anchor") == "end"][:2]
    ticks = [(float(each.get("y")) - 4, float(each.text.replace("−", "-"))) for each in labels]
    last_height = float(drying.find("polyline").get("points").rpartition(",")[2])
    assert np.polyval(np.polyfit(*zip(*ticks, strict=True), 1), last_height) == pytest.approx(70, abs=1)


def test_a_safe_drum_becomes_a_flammable_tray(cli, tmp_path):
    arguments = ("evaporate", "dichloromethane=95", "decane=5", "--basis", "mass")
    result, decane = cli(*arguments, "--json", "-o", tmp_path / "curve.png").json, flashpoint.pure("decane")
    assert result["flash_point_C"][0] is None
    assert result["flash_point_C"][-1] == pytest.approx(decane.flash_point_C, abs=0.01) == result["lowest_C"]
    assert [(each["before"], each["after"]) for each in result["changes"] if each["scheme"] == "ghs"][-1][1] == "3"
    assert 0.9 < result["lowest_at"] < 0.96
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")
    assert "more-flammable-as-it-dries" in codes(cli(*arguments, "--json").json)


def test_a_rule_without_a_vapour_is_refused():
    with pytest.raises(flashpoint.InputError, match="knows nothing of the vapour"):
        flashpoint.evaporate(flashpoint.compose(["octane", "decane"], mixing="wickey-chittenden", basis="mole"), [1, 1])
