import re

import pytest

import flashpoint
from flashpoint import Notice, explain
from flashpoint.base.scale import Scale
from flashpoint.base.words import words


def estimate_of(**amounts):
    return flashpoint.compose(list(amounts)).estimate(amounts, "mass")


def test_the_figure_is_for_the_middle_and_the_class_for_the_worst_case():
    explained = explain(estimate_of(ethanol="10-70", water="rest"))
    middle, worst = (f"{estimate_of(ethanol=each, water=100 - each).flash_point_C:.1f} °C" for each in (40, 70))
    assert explained["figure"] == middle
    assert f"Worst case within the ranges: {worst}." in explained["sentences"]
    assert (explained["classes"][0]["name"], explained["classes"][0]["follows"]) == (
        "GHS category 2, H225",
        "worst case",
    )
    bands = [(band["name"], band["limit"]) for band in explained["chart"]["bands"]]
    assert bands == [("Category 2", "23 °C"), ("Category 3", "60 °C"), ("Category 4", "93 °C"), ("Not classed", None)]


def test_a_figure_is_rounded_once():
    assert Scale().show_celsius(21.146) == Scale().show_celsius(21.149) == "21.1 °C"
    assert Scale().show_celsius(21.154) == "21.2 °C"


def test_a_limit_of_another_region_is_no_doubt():
    # 37.8 °C is a limit in the United States alone.
    solvent = {"name": "Q", "like": "nonane", "flash_point": "38 C"}
    estimate = flashpoint.compose([solvent]).estimate([1])
    codes = {region: [each["code"] for each in explain(estimate, region=region)["notices"]] for region in ("US", "EU")}
    assert "near-class-limit" in codes["US"]
    assert "near-class-limit" not in codes["EU"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It flashes at 40 °C; grades run from -40 to 100 °C.", "It flashes at 104 °F; grades run from -40 to 212 °F."),
        ("It is 10 K too high.", "It is 18 °F too high."),
        ("'Oil 60 °C' boils at 373.15 K.", "'Oil 60 °C' boils at 212 °F."),
        ("It is not known. Pass --non-volatile, or give its flash_point.", "It is not known."),
    ],
)
def test_a_notice_in_fahrenheit_and_without_options(text, expected):
    assert explain(Notice("of-a-plugin", text), unit="F")["text"] == expected


def test_an_error_keeps_its_cause():
    error = flashpoint.InputError("flash_point: 'a_b' has no unit. Pass --unit. Write it as 60 C.")
    assert explain(error)["text"] == "Flash point: 'a_b' has no unit. Write it as 60 C."


@pytest.mark.parametrize(
    ("amounts", "figure", "has_room", "may_be_percent"),
    [
        ([40, 60], "100", False, False),
        ([40, 20], "60 parts", False, True),
        (["40 %", "10-25"], "50 to 65 %", True, False),
        (["500 g", "1 kg"], "1.5 kg", False, False),
        (["10-25", "rest"], "100 %", False, False),
    ],
)
def test_the_total(amounts, figure, has_room, may_be_percent):
    total = explain({"mixture": {"basis": "mass", "amounts": dict(zip("ab", amounts, strict=True))}})
    assert (total["figure"], total["has_room"], total["may_be_percent"]) == (figure, has_room, may_be_percent)


def test_the_advice_names_only_known_remedies_and_no_option():
    table = words("flashpoint.base", "codes")
    entries = [entry for group in table["notices"].values() for entry in group.values()]
    assert {entry["remedy"] for entry in entries if "remedy" in entry} == set(table["remedies"])
    shown = [table["remedies"], *(entry.get(key) for entry in entries for key in ("title", "text", "advice"))]
    assert not re.search(r"--[a-z]|γ|unifac", str(shown), re.IGNORECASE)


def test_a_notice_takes_its_severity_from_the_catalogue():
    notices = [flashpoint.Notice(code, "Text.") for code in ("one-reading-dried", "worst-case", "acme-own")]
    assert [each.severity for each in notices] == ["warning", "info", "warning"]


def test_a_test_far_below_the_estimate_leads():
    calculator = flashpoint.compose(["ethanol", "water"]).calibrated([([20, 80], "-10 C")], "mass")
    explained = explain(calculator.estimate([20, 80], "mass"))
    assert (explained["figure"], explained["classes"][0]["class"]) == ("-10.0 °C", "2")


def test_an_undisclosed_part_has_its_readings_and_its_remedy():
    explained = explain(estimate_of(ethanol="20 %"))
    assert f"the rest is water, {estimate_of(ethanol=20, water=80).flash_point_C:.1f} °C" in " ".join(
        explained["sentences"]
    )
    assert (explained["classes"][0]["in_doubt"], explained["settles"]["remedy"]) == (True, "rest")


def test_the_scale_has_the_chances_and_transport_has_its_entry():
    estimate = estimate_of(ethanol=70, water=30)
    explained, chances = explain(estimate), estimate.classification.chances["ghs"]
    shown = [band["chance"] for band in explained["chart"]["bands"]]
    assert shown == [f"{100 * chances['2']:.0f} %", f"{100 * chances['3']:.0f} %", None, None]
    entries = {each["scheme"]: each["section_14"] for each in explained["classes"]}
    assert (entries["transport"], entries["ghs"]) == ("UN1170, Ethanol solution, class 3, packing group II.", None)
