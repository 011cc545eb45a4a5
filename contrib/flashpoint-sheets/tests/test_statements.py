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
        ("Flash Point    26 (°C) 79 (°F)", 26, None, None),
        ("Flash Point    F: 79\n               C: 26", 26, None, None),
        ("Flash Point: F: 79 C: 26", 26, None, None),
        ("Flash Point: F: 79 C: 26 by ASTM D 93", 26, None, "closed"),
        ("Flash point (°F/°C): 79 / 26", 26, None, None),
        ("Flash point [°C]: 61 (ISO 2719)", 61, None, "closed"),
        ("Flash point: 299.15 K", 26, None, None),
        ("Flash point (K): 299.15", 26, None, None),
        ("Flash point: 50 ◦F", 10, None, None),
        ("Flash point: Open cup: 50 °C (122 °F) Closed cup: 40 °C (104 °F)", 40, None, "closed"),
        ("Flash point : Closed cup: 41°C (105.8°F) [Tagliabue Closed Cup]", 41, None, "closed"),
        ("Flash Point, °C:   -20      Explosive Limits, vol%:  1.0 - 13.0", -20, None, None),
        ("Flash Point:  -4.00 F  Method Used:  Setaflash Closed Cup", -20, None, "closed"),
        ("Flash point  -4.0 °F (-20.0 °C) estimated", -20, None, None),
        ("Flash point:  Typical 230 °C / 446 °F", 230, None, None),
        ("Flash Point   No flash point", None, "none", None),
        ("Flash Point   Flash point > 93 °C (200 °F)", 93, ">", None),
        ("Flash Point [Method]:   >61°C (142°F) [ASTM D-93]", 61, ">", "closed"),
        ("Flash Point (Closed Cup): 104 deg. F", 40, None, "closed"),
        ("Flashpoint °F / °C\n104 / 40", 40, None, None),
        ("Flash point: 100 - 141°F", 37.8, None, None),
        ("Boiling point: 212 °F\nFlash point: 104", 40, None, None),
        ("Flash point: 104", None, None, None),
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
        ("CAUTION! Combustible liquid and vapour.", None),
        ("Emergency overview: combustible liquid.", None),
        ("Signal word: Warning\nCombustible liquid.", 4),
        ("Flammable liquid and vapour.", 3),
        ("Highly flammable liquid\nand vapour.", 2),
        ("Category 3 Flammable liquid", 3),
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
        "Trade Name (as labeled): Odor Stop",
        "TRADE NAME (AS LABELED):\nOdor Stop",
        "Product Name/Identifier: Odor Stop",
        "Product name & code:  Odor Stop",
        "IDENTITY (As Used on Label and List): Odor Stop",
        "PRODUCT NAME.................. Odor Stop",
        "Product name - Odor Stop",
        "(a) Product name Odor Stop",
        "Product Description:   Odor Stop\nCat No.: A123",
        "Product:   Odor Stop",
        "Material name   Odor Stop\nProduct code   1234",
        "Name of the product\nOdor Stop",
        "Product identifier\nProduct Name   Odor Stop",
        "Product Identifier: Odor Stop Product Code: 1234",
        "Product Name:   Odor Stop   Revision Date:   1/2/2020",
        "Product Name:    Odor\n                 Stop\nSupplier:        Acme",
        "                 Odor\nProduct Name:              Revision Date: 1/2/2020\n                 Stop",
        "Product name    Product code\nOdor Stop       1234",
        "Product number: 1234\nProduct name: Odor Stop",
        "Product type: Liquid\nProduct ID: Odor Stop",
        "Product identifier:\n1234\nProduct name:\nOdor Stop",
        "Identification of the substance or mixture\nOdor Stop",
        "GHS product identifier   :  Odor Stop\nOther means of   :  Not available.",
        "1.1. Product identifier\nOdor Stop\nProduct Identification Numbers\n62-4799",
        "Odor Stop\nManufacturer: Acme",
    ],
)
def test_the_name_of_the_product(lines):
    assert read_text(f"1. Identification\n{lines}\n3. Composition\n{TABLE}").product == "Odor Stop"


@pytest.mark.parametrize(
    ("properties", "signs"),
    [
        ("pH: 8.5", {"has_ph": True}),
        ("pH: not applicable", {"has_ph": False}),
        ("pH: 7 (1 % solution)", {}),
        ("Specific gravity (water = 1): 1.01\nVapor density: 3", {"relative_density": 1.01}),
        ("Density at 20 °C: 860 - 880 kg/m3", {"relative_density": 0.87}),
        ("Density: 8.345 lb/gal\nBoiling point: 212 °F", {"relative_density": 1, "boiling_point": "373.15 K"}),
        ("Boiling point: > 35 °C", {}),
        ("Solubility in water: complete", {"in_water": "soluble"}),
        ("Solubility: non-water-soluble", {"in_water": "insoluble"}),
        ("Solubility in / miscibility with\nWater: Not miscible", {"in_water": "insoluble"}),
        ("Solubility in other solvents: soluble", {}),
        ("VOC content: 48 %\nSolids (% by weight): 40", {"voc_percent": 48, "solids_percent": 40}),
        ("Density: 0.8 g/mL\nVOC: 400 g/L", {"relative_density": 0.8, "voc_percent": 50}),
        ("Density: 0.8 g/mL\nVOC less water: 400 g/L", {"relative_density": 0.8}),
        ("VOC: < 50 %\nPercent volatile by volume: 80 %", {}),
        ("Percent volatile: > 98", {"solids_percent": 2}),
    ],
)
def test_the_signs_of_section_9(properties, signs, sheet_text):
    assert read_text(sheet_text(TABLE, properties=properties)).signs.to_dict() == signs


def with_transport(text, transport):
    return f"{text}SECTION 14: Transport information\n{transport}\n"


@pytest.mark.parametrize(
    ("transport", "group"),
    [
        ("UN1263, Paint, 3, II", "II"),
        ("UN number: 1993\nTransport hazard class(es): 3\nPacking group: III", "III"),
        ("Class 3", "3"),
        ("UN2924, Flammable liquid, corrosive, n.o.s., 3 (8), II", "3"),
        ("NA1993, Combustible liquid, n.o.s., 3, III", None),
        ("UN1824, Sodium hydroxide solution, 8, II", None),
        ("14.3 Transport hazard class(es)\nNot regulated", None),
    ],
)
def test_the_transport_class(transport, group, sheet_text):
    assert read_text(with_transport(sheet_text(TABLE), transport)).stated.transport == group


@pytest.mark.parametrize(
    ("hazards", "properties", "transport", "celsius", "category", "count"),
    [
        ("", "Flash point: 79 °C (26 °F)", "", -3.3, None, 1),
        ("", "Flash point: 26 °C (79 °F)", "", 26, None, 0),
        ("", "Flash point: > 200 °F (> 100 °C)", "", 93.3, None, 0),
        ("Flam. Liq. 4", "Flash point: 42 °C", "", 42, 4, 1),
        ("Flam. Liq. 2", "Flash point: 42 °C", "", 42, 2, 1),
        ("Flam. Liq. 3", "Flash point: 73 °F", "", 22.8, 3, 0),
        ("Flam. Liq. 3, H225", "", "", None, 2, 1),
        ("Flammable liquid and vapor.", "Flash point: 4 °C", "", 4, None, 0),
        ("", "Flash point: 114 °C", "UN1993, 3, III", 114, None, 1),
        ("", "Flash point: 10 °C", "UN1263, Paint, 3, III", 10, None, 0),
        ("Flam. Liq. 3", "", "UN1263, Paint, 3, II", None, 3, 1),
        ("", "Flash point: 45 °C", "Flash point: 12 °C", 12, None, 1),
        ("", "Flash point: 45 °C", "Rules for a flash point below 23 °C do not apply.", 45, None, 0),
    ],
)
def test_of_two_statements_that_disagree_the_more_hazardous_counts(
    hazards, properties, transport, celsius, category, count, sheet_text
):
    sheet = read_text(with_transport(sheet_text(TABLE, hazards=hazards, properties=properties), transport))
    assert (sheet.stated.flash_point_C, sheet.stated.category) == (celsius, category)
    assert [notice.code for notice in sheet.notices] == ["sheet-contradicts-itself"] * count


def test_a_bare_number_has_the_unit_that_fits_the_category(sheet_text):
    stated = read_text(sheet_text(TABLE, hazards="Flam. Liq. 3", properties="Flash point 104")).stated
    assert stated.flash_point_C == 40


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


def test_an_aerosol_or_a_kit_that_does_not_use_the_word_is_refused(sheet_text):
    def code_of(*arguments, **sections):
        return refusal(sheet_text(*arguments, **sections).encode())

    assert code_of("Propane 74-98-6 10 - 20 %\nAcetone 67-64-1 50 %") == "aerosol"
    assert code_of(TABLE, hazards="Gases under pressure - Compressed gas") == "aerosol"
    assert code_of(f"{TABLE}\nCarbon dioxide 124-38-9 2 %", hazards="Contents under pressure.") == "aerosol"
    assert code_of("Part A\nXylene 1330-20-7 20 %\nPart B\nAcetone 67-64-1 50 %") == "several-sheets"
    assert code_of(TABLE, properties="Flash point: Part A: 95 °C, Part B: 12 °C") == "several-sheets"
    first, second = (sheet_text(TABLE, properties=f"Flash point: {each} °C") for each in (50, 12))
    assert refusal((first + second).encode()) == "several-sheets"
    petrol = sheet_text("Gasoline 86290-81-5 90 - 100 %\nButane 106-97-8 5 - 10 %", hazards="Flam. Liq. 1")
    assert read_text(petrol).is_complete


@pytest.mark.parametrize(
    "ending",
    [
        "SECTION 15: Regulatory information\nComposition/information on ingredients\nBenzene 71-43-2 <0.1 %",
        "SECTION 16: Other information\nRevised:\n3. Composition\nBenzene 71-43-2 0.1 % was removed",
    ],
)
def test_a_later_mention_of_the_composition_is_no_second_sheet(ending, sheet_text):
    assert [each.cas for each in read_text(sheet_text(TABLE) + ending).ingredients] == ["67-63-0"]


@pytest.mark.parametrize(
    "lines",
    [
        "Trade name or designation   Blue Max 7",
        "Product Name/Code   Blue Max 7",
        "Nombre comercial del producto   Blue Max 7",
        "Commercial Product Name   Blue Max 7",
        "Product Code   Product Name\n1234           Blue Max 7",
        "Product Name:   Product Code:\nBlue Max 7      1234",
        "Company name: Acme\nFragrance name: Blue Max 7",
        "Product ID: 123\nProduct Description: Blue Max 7",
        "Product Name: Blue Max 7 Recommended use: cleaner",
    ],
)
def test_a_label_of_the_name_may_have_more_words(lines, sheet_text):
    text = sheet_text("Ethanol 64-17-5 10 %").replace("Product name: Test thinner", lines)
    assert read_text(text).product == "Blue Max 7"


@pytest.mark.parametrize(
    "line",
    [
        "Flash point   ASTM D 93   °C   40",
        "Flash Poin t: 104 °F",
        "FLASH  POINT: 104 F",
        "Flash (TCC): 104 °F",
        "Flash Point / Flammability: 104 °F",
        "Flash Point: 104 ?F",
        "Flash point: 40 Â°C",
    ],
)
def test_a_flash_point_among_stray_marks_and_numbers(line, sheet_text):
    assert read_text(sheet_text("Ethanol 64-17-5 10 %", properties=line)).stated.flash_point_C == 40


@pytest.mark.parametrize(
    "line", ["Flammable Liquids [Category 2]", "Flammable liquid class 3, category 2", "Entz. Fl. 2"]
)
def test_a_category_in_brackets_or_in_short(line, sheet_text):
    assert read_text(sheet_text("Ethanol 64-17-5 10 %", hazards=line)).stated.category == 2


@pytest.mark.parametrize(
    "lines",
    [
        "Flash point     Evaporation rate\n40 °C           < 1",
        "Odor      mild       Flash point\nBoiling   212 °F     40 °C",
        "                104 °F (40 °C)\nFlash point     Pensky-Martens",
        "Closed cup flash point\n104 °F",
        "Flash point     40 °C     < 1",
    ],
)
def test_a_flash_point_is_sought_in_its_labels_column(lines, sheet_text):
    assert read_text(sheet_text("Ethanol 64-17-5 10 %", properties=lines)).stated.flash_point_C == 40


@pytest.mark.parametrize(
    "lines", ["                Ready to Use\nProduct name    Cleaner", "Product name\nReady to Use Cleaner"]
)
def test_a_name_may_stand_above_or_below_its_label(lines, sheet_text):
    text = sheet_text("Ethanol 64-17-5 10 %").replace("Product name: Test thinner", f"\n{lines}")
    assert read_text(text).product == "Ready to Use Cleaner"
