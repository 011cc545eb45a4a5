"""Sections 1, 2 and 9, and the files that are out of scope."""

import pytest

from flashpoint import InputError
from flashpoint_sheets import MOST_BYTES, read, read_text

TABLE = "Isopropanol 67-63-0 5 - 10 %"


@pytest.mark.parametrize(
    ("printed", "celsius", "bound", "method"),
    [
        ("Flash point: 104 °F (Tag closed cup)", 40, None, "closed"),
        ("Flash point (°C)    -18", -18, None, None),
        ("Flash Point (°F)    212\nFlash Point (°C)    100\nMethod    PMCC", 100, None, "closed"),
        ("Flash point: - 4 °C (24.8 °F)", -4, None, None),
        ("Flash point - 41 °C (106 °F)", 41, None, None),
        ("Flash point: 38 - 42 °C", 38, None, None),
        ("Flash point: > 200 °F / > 93.3 °C", 93.3, ">", None),
        ("Flash point: <0 °C", 0, "<", None),
        ("Flash point: 230 °C COC", 230, None, "open"),
        ("Flash point: Open cup: 230 °C\n             Closed cup: 205 °C", 205, None, "closed"),
        ("Flash point:\n61 °C", 61, None, None),
        ("Flash point: Not applicable     Boiling point: 100 °C", None, "none", None),
        ("Flash point: None to boiling", None, "none", None),
        ("Flash point: No data available\nAuto-ignition temperature: 400 °C", None, None, None),
        ("Flash point: Not determined     Freezing point: 0 °C", None, None, None),
        ("Point d'éclair : 30,5 °CMéthode: creuset fermé", 30.5, None, "closed"),
        ("Punto de inflamación: Vaso cerrado: 12°C", 12, None, "closed"),
        ("Flash point: minus 5 °C", -5, None, None),
        ("Punto de inflamación: 14* ºC", 14, None, None),
        ("Flash point: Not determined. Ethanol: 13 °C", None, None, None),
        ("Flammpunkt: über 60 °C", 60, ">", None),
    ],
)
def test_the_flash_point_has_its_unit_bound_and_method(printed, celsius, bound, method, sheet_text):
    stated = read_text(sheet_text(TABLE, properties=printed)).stated
    assert (stated.flash_point_C, stated.bound, stated.method) == (celsius, bound, method)


@pytest.mark.parametrize(
    ("hazards", "category"),
    [
        ("Flammable liquids     Category 3", 3),
        ("Flam. Liq. 2, H225", 2),
        ("H227 Combustible liquid", 4),
        ("Liquides inflammables, catégorie 2", 2),
        ("Eye irritation     Category 2\nFlammable liquids     Not classified", None),
        ("Flammable aerosols     Not applicable", None),
    ],
)
def test_the_category(hazards, category, sheet_text):
    assert read_text(sheet_text(TABLE, hazards=hazards)).stated.category == category


@pytest.mark.parametrize(
    "lines",
    [
        "Trade name: Odor Stop",
        "Product identifier used on the label:   Odor Stop",
        "1.1 Product identifier\nOdor Stop",
        "1.1 Product identifier\nProduct form   :  Mixture\nProduct name   :  Odor Stop",
        "Handelsname: Odor Stop      Version 2",
    ],
)
def test_the_name_of_the_product(lines):
    assert read_text(f"1. Identification\n{lines}\n3. Composition\n{TABLE}").product == "Odor Stop"


@pytest.mark.parametrize(
    ("properties", "rest"),
    [
        ("pH: 8.5", "water"),
        ("Specific gravity: 1.01\nSolubility in water: complete", "water"),
        ("Density: 8.4 lb/gal\nBoiling point: 212 °F", "water"),
        ("Specific gravity: 1.01\npH: not applicable", None),
        ("Specific gravity: 1.01\nSolubility: non-water-soluble", None),
        ("pH: 7 (1 % solution)", None),
    ],
)
def test_the_rest_is_water_if_section_9_shows_it(properties, rest, sheet_text):
    sheet = read_text(sheet_text(TABLE, properties=properties))
    assert sheet.rest == rest
    assert [notice.code for notice in sheet.notices] == (["sheet-water-borne"] if rest else [])


def test_a_sheet_that_lists_its_water_gets_no_more(sheet_text):
    assert read_text(sheet_text(f"{TABLE}\nWater 7732-18-5 30 %", properties="pH: 7")).rest is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_text_file_in_any_usual_encoding(encoding):
    assert read("Acétone 67-64-1 10 – 20 %\r\n".encode(encoding)).ingredients[0].to_dict() == {
        "name": "Acétone",
        "cas": "67-64-1",
        "least": 10,
        "most": 20,
        "amount": "10 - 20 %",
    }


def refusal(data):
    with pytest.raises(InputError) as raised:
        read(data)
    return raised.value.code


def test_what_is_out_of_scope_is_named(pdf, sheet_text):
    whole = pdf(sheet_text(TABLE))
    assert refusal(pdf("")) == "scanned-sheet"
    assert refusal(b"\x89PNG\r\n") == "scanned-sheet"
    assert refusal(pdf(sheet_text(TABLE), encrypt="secret")) == "encrypted-pdf"
    assert refusal(whole[:300]) == "damaged-pdf"
    assert (
        refusal(pdf("Thank you for your order of three drums, which will leave our works next week.\n" * 3))
        == "not-a-sheet"
    )
    assert refusal(pdf(sheet_text(TABLE, hazards="Flammable aerosols, Category 1"))) == "aerosol"
    assert refusal(pdf(sheet_text(TABLE, properties="Physical state: Solid"))) == "solid-product"
    assert refusal(pdf(sheet_text(TABLE, properties="Melting point: 85 °C"))) == "solid-product"
    assert refusal(pdf(sheet_text(TABLE, properties="Physical state: Liquefied gas"))) == "gas-product"
    assert refusal(pdf(sheet_text(TABLE) + "\f" + sheet_text("Acetone 67-64-1 50 %"))) == "several-sheets"
    assert refusal(pdf("\f" * 101)) == "too-many-pages"
    assert refusal(whole + bytes(MOST_BYTES)) == "file-too-large"


@pytest.mark.parametrize(
    "ending",
    [
        "SECTION 15: Regulatory information\nComposition/information on ingredients\nBenzene 71-43-2 <0.1 %",
        "SECTION 16: Other information\nRevised:\n3. Composition\nBenzene 71-43-2 0.1 % was removed",
    ],
)
def test_a_later_mention_of_the_composition_is_no_second_sheet(ending, sheet_text):
    assert [each.cas for each in read_text(sheet_text(TABLE) + ending).ingredients] == ["67-63-0"]
