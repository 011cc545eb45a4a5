"""The exception for weak alcohol, the notes on transport, and the schemes that run only when named."""

import pytest

import flashpoint
from flashpoint.plugin import Blend, Sample
from flashpoint_plugins.schemes import _class_3, _shared, transport
from flashpoint_plugins.schemes.clp import Clp
from support import codes

ASIA = ["korea", "japan", "china-gb50160"]


def verdicts(amounts, **choices):
    return flashpoint.compose(list(amounts), **choices).estimate(amounts, "mass").to_dict()["classification"]


def outcome(verdict):
    return verdict["class"], verdict["in_doubt"]


@pytest.mark.parametrize(
    "amounts",
    [
        {"ethanol": 15, "sodium cyanide": 10, "water": 75},
        {"allyl alcohol": 15, "water": 85},
        {"methanol": 18, "water": 82},
        {"ethanol": "15%", "water": "70%"},
    ],
)
def test_the_exception_for_weak_alcohol_is_certain_only_if_all_is_harmless(amounts):
    found = verdicts(amounts)
    assert found["transport"]["class"] == "III"
    assert outcome(found["us-dot"]) == ("III", True)
    assert outcome(found["rcra"]) != (None, False)


def test_a_proprietary_part_may_be_a_fuel():
    assert outcome(verdicts({"ethanol": 15, "water": 80, "proprietary": 5})["rcra"]) == ("D001", True)


def test_glycerol_does_not_count_toward_the_24_per_cent():
    found = verdicts({"ethanol": 15, "glycerol": 25, "water": 60})
    assert [outcome(found[name]) for name in ("transport", "us-dot", "rcra")] == [(None, False)] * 3


def test_a_user_can_declare_an_ingredient_harmless():
    def dot(*traits):
        dye = {"name": "Blue 7X", "role": "non-volatile", "traits": list(traits)}
        estimate = flashpoint.compose(["ethanol", "water", dye]).estimate([15, 84, 1], "mass")
        return estimate.classification.verdicts["us-dot"].label

    assert (dot(), dot("harmless")) == ("III", None)


@pytest.mark.parametrize("name", ["transport", "us-dot"])
@pytest.mark.parametrize(("flash_point", "is_class_3_if_hot"), [("0 C", False), ("70 C", True), ("150 C", True)])
def test_the_notes_on_transport(name, flash_point, is_class_3_if_hot):
    notes = set(flashpoint.classify(flash_point, "250 C").classification.verdicts[name].notes)
    assert _class_3.FLAMMABILITY_ALONE in notes
    assert (set(_class_3.HOT_CARRIAGE) <= notes) == is_class_3_if_hot


@pytest.mark.parametrize(
    ("name", "flash_point", "has_note"),
    [("diesel", "75 C", True), ("diesel", "105 C", False), ("dodecane", "75 C", False)],
)
def test_the_note_on_diesel_under_adr(name, flash_point, has_note):
    estimate = flashpoint.compose([{"name": name, "flash_point": flash_point}]).estimate([1], "mole")
    assert (transport._ADR_DIESEL in estimate.classification.verdicts["transport"].notes) == has_note


def test_the_calculation_of_clp_leaves_a_dissolved_resin_out():
    def may_replace_test(undiluted_K):
        blend = Blend((), None, 1, None, undiluted_flash_point_K=undiluted_K)
        return Clp().classify(Sample(30.0, 140.0, blend)).details["calculation_may_replace_test"]

    assert (may_replace_test(None), may_replace_test(299.15)) == (True, False)


def test_the_asian_schemes_run_only_when_named(cli):
    arguments = ("classify", "--flash-point", "30 C", "--json")
    assert not set(ASIA) & set(cli(*arguments).json["classification"])
    named = cli(*arguments, "--schemes", "ghs,korea").json["classification"]
    assert set(named) == {"ghs", "korea"}
    assert set(_shared.SECONDARY_SOURCES) <= set(named["korea"]["notes"])


@pytest.mark.parametrize(
    ("flash_point", "boiling_point", "class_4", "china"),
    [
        (-60, 10, "special flammables", "甲A"),
        (-20, 40, "special flammables", "甲B"),
        (-20, 40.1, "petroleum 1", "甲B"),
        (-19.9, 40, "petroleum 1", "甲B"),
        (20.9, 120, "petroleum 1", "甲B"),
        (21, 120, "petroleum 2", "甲B"),
        (28, 140, "petroleum 2", "乙A"),
        (45, 170, "petroleum 2", "乙A"),
        (45.1, 170, "petroleum 2", "乙B"),
        (60, 190, "petroleum 2", "丙A"),
        (70, 200, "petroleum 3", "丙A"),
        (120, 280, "petroleum 3", "丙A"),
        (120.1, 280, "petroleum 3", "丙B"),
        (200, 400, "petroleum 4", "丙B"),
        (250, 450, None, "丙B"),
    ],
)
def test_every_asian_limit(flash_point, boiling_point, class_4, china):
    found = flashpoint.classify(f"{flash_point} C", f"{boiling_point} C", schemes=ASIA).classification.verdicts
    assert [found[name].label for name in ASIA] == [class_4, class_4, china]


@pytest.mark.parametrize(
    ("amounts", "korea", "japan"),
    [
        ({"ethanol": 60, "water": 40}, "alcohols", "alcohols"),
        ({"ethanol": 59, "water": 41}, None, None),
        ({"1-butanol": 100}, "petroleum 2", "petroleum 2"),
        ({"carbon disulfide": 100}, "special flammables", "special flammables"),
        ({"soybean oil": 100}, "animal and vegetable oils", None),
    ],
)
def test_class_4_goes_by_the_substance_too(amounts, korea, japan):
    found = verdicts(amounts, schemes=ASIA)
    assert (found["korea"]["class"], found["japan"]["class"]) == (korea, japan)


def test_classify_leads_with_the_flash_point_and_shows_the_worst_case(cli):
    mixture = ("ethanol=10-60", "water=rest", "--basis", "mass")
    middle, worst = flashpoint.compose(["ethanol", "water"]).flash_point([[35, 65], [60, 40]], "mass") - 273.15
    lines = cli("classify", *mixture).out.splitlines()
    assert lines[0].startswith(f"Flash point: {middle:.1f} °C")
    assert f"Worst case within the ranges: {worst:.1f} °C" in lines[:3]


def test_a_change_of_transport_class_on_drying_is_for_flammability_alone():
    def dried(*schemes):
        return codes(flashpoint.evaporate(flashpoint.compose(["octane", "decane"], schemes=schemes), [9, 1], "mole"))

    assert "scheme-caveat" in dried("transport") - dried("ghs")
