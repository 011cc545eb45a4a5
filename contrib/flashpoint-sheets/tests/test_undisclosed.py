"""Sheets that list no ingredient, and rows that have lost both their number and their amount."""

import pytest

from flashpoint_sheets import check, read, read_text

NONE = "Contains no hazardous ingredients."
WATERY = "pH: 7\nRelative density: 1.01\nFlash point: > 93 °C"


@pytest.mark.parametrize(
    "section",
    [
        "No hazardous ingredients",
        "It does not contain any hazardous or otherwise regulated materials at or above 1 %.",
        "Dangerous components: Void",
        "Name   CAS No   %\nN/A    N/A      N/A",
        "Chemical Name   CAS Number   Wt %\nNone by OSHA criteria",
        "The ingredients are withheld as a trade secret.",
        "Gefährliche Inhaltsstoffe: entfällt",
        "Ce mélange ne contient aucune substance à mentionner.",
        "Dit mengsel bevat geen gevaarlijke stoffen.",
    ],
)
def test_a_sheet_that_says_it_lists_nothing_is_complete(section, sheet_text):
    assert check(read_text(sheet_text(section))).sheet.is_complete


@pytest.mark.parametrize(
    "section",
    [
        "3.1 Substances\nNot applicable\n3.2 Mixtures",
        "Name   CAS No   %\nThe exact percentage of each ingredient is withheld as a trade secret.",
        "There are no additional ingredients which are classified as hazardous.",
        "Ingredients not listed are non-hazardous.",
        "Mixture of substances listed below with non-hazardous additions.",
        "Contains toluene. No ingredient is a carcinogen.",
    ],
)
def test_a_table_that_is_missing_is_not_taken_for_an_empty_one(section, sheet_text):
    result = check(read_text(sheet_text(section, properties=WATERY)))
    assert not result.sheet.is_complete
    assert result.estimate is None


@pytest.mark.parametrize("section", ["Name   CAS No   %", "(WKDQRO $#3 7ROXHQH"])
def test_nor_is_one_whose_text_a_pdf_does_not_give(section, pdf, sheet_text):
    assert not read(pdf(sheet_text(section))).is_complete


def test_the_signs_weigh_what_an_undisclosed_product_is(sheet_text):
    cleaner = check(read_text(sheet_text(NONE, properties=WATERY)))
    assert (cleaner.rest, cleaner.estimate.flash_point_C, cleaner.finding) == ("water", None, "cannot-tell")
    assert not cleaner.estimate.doubts
    oil = check(read_text(sheet_text(NONE, properties="Relative density: 0.87\nSolubility in water: insoluble")))
    assert oil.estimate.leading.name == "the rest is a heavy liquid"
    assert [each.code for each in oil.estimate.doubts] == ["sheet-lists-nothing"]


@pytest.mark.parametrize(
    ("hazards", "properties", "highest_C", "category"),
    [
        ("", "pH: 7\nFlash point: 17 °C", 17, "2"),
        ("", "Flash point: 65 °C (open cup)", 55, "3"),
        ("", "Flash point: < 23 °C", 23, "2"),
        ("Flam. Liq. 3", WATERY, 60, "3"),
    ],
)
def test_an_undisclosed_product_is_no_milder_than_is_stated(hazards, properties, highest_C, category, sheet_text):
    result = check(read_text(sheet_text(NONE, hazards=hazards, properties=properties)))
    assert result.estimate.flash_point_C <= highest_C + 0.1
    assert result.estimate.classification.verdicts["ghs"].label == category
    assert result.finding == "cannot-tell"
    assert result.estimate.doubts


@pytest.mark.parametrize(
    "rows",
    [
        "Epoxy phenol      28064-14-4    20 - 30\nnovolac resin\nMethyl ethyl\nketone",
        "Toluene           108-88-3      20 - 30\nd-Limonene",
        "sucrose           57-50-1       20 - 30\nacetone",
        "Mineral oil       8042-47-5     20 - 30\nStoddard solvent",
        "Water (CAS No. 7732-18-5)       20 - 30\nIsopropanol (CAS No. )",
    ],
)
def test_a_solvent_that_has_only_its_name_is_noticed(rows, pdf, sheet_text):
    table = f"Name              CAS No        %\n{rows}\nTalc              14807-96-6    5 - 10"
    assert not check(read(pdf(sheet_text(table)))).sheet.is_complete


def test_a_name_that_wraps_after_a_solvents_is_one_name(pdf, sheet_text):
    table = "Name                   CAS No       %\nMethyl methacrylate    9011-14-7    20 - 30\nhomopolymer"
    assert check(read(pdf(sheet_text(table)))).sheet.is_complete


@pytest.mark.parametrize(
    "words", ["Chemical Name   CAS Number   Weight-%   Trade Secret", "Mixture of aromatic substances."]
)
def test_titles_and_descriptions_name_no_lost_liquid(words, sheet_text):
    table = f"{words}\nWater           7732-18-5    60 - 100   *"
    assert check(read_text(sheet_text(table))).sheet.is_complete
