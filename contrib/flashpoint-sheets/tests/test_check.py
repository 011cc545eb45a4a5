"""The estimate for a sheet, and the finding.

Closed-cup flash points from handbooks: acetone −20 °C, toluene 4 °C, 2-butoxyethanol 62 to 67 °C, glycerol over 160 °C.
Ethanol in water, by mass: 22 °C at 60 %, 49 °C at 10 % and 62 °C at 5 %.
"""

import doctest

import pytest

import flashpoint
from flashpoint_sheets import check, read, read_text

SPIRIT = "Ethanol 64-17-5 5 - 60 %\nWater 7732-18-5 40 - 95 %"
OILY = "Density: 0.85\nSolubility: insoluble\npH: not applicable"
THINNER = "Acetone 67-64-1 0 - 50 %\n2-Butoxyethanol 111-76-2 50 - 100 %"


@pytest.fixture
def checked(sheet_text):
    return lambda table, properties="", hazards="": check(
        read_text(sheet_text(table, properties=properties, hazards=hazards))
    )


def is_certain(result):
    return "ghs" not in result.estimate.classification.straddled


@pytest.mark.parametrize(
    ("table", "properties", "hazards", "finding"),
    [
        ("Toluene 108-88-3 100 %", "Flash point: 4 °C", "Flam. Liq. 2", "agrees"),
        ("Toluene 108-88-3 100 %", "Flash point: 40 °C", "", "stated-too-high"),
        ("Toluene 108-88-3 100 %", "Flash point: none", "", "stated-too-high"),
        ("Toluene 108-88-3 100 %", "Flash point: N/A", "Flam. Liq. 2", "agrees"),
        ("Toluene 108-88-3 100 %", "Flash point: 4 °C", "Flam. Liq. 3", "stated-too-high"),
        ("Toluene 108-88-3 100 %", "Flash point: > -10 °C", "", "agrees"),
        ("Toluene 108-88-3 100 %", "Flash point: < 23 °C", "", "agrees"),
        ("Toluene 108-88-3 100 %", "Flash point: 20 °C open cup", "", "agrees"),
        ("Toluene 108-88-3 100 %", "Flash point: 20 °C closed cup", "", "stated-too-high"),
        ("Toluene 108-88-3 100 %", "", "", "cannot-tell"),
        ("2-Butoxyethanol 111-76-2 100 %", "Flash point: 20 °C", "", "stated-too-low"),
        ("Glycerol 56-81-5 100 %", "Flash point: 100 °C", "", "agrees"),
        # Far above the middle of the range, but right for its mild end.
        (SPIRIT, "Flash point: 60 °C", "", "agrees"),
        (THINNER, "Flash point: 62 °C", "", "agrees"),
        (SPIRIT, "Flash point: > 93 °C", "", "stated-too-high"),
        # What is undisclosed, or unknown, may be water.
        ("Ethanol 64-17-5 5 %", "Flash point: 60 °C", "", "agrees"),
        ("Ethanol 64-17-5 5 %", "Flash point: 15 °C", "", "cannot-tell"),
        ("Ethanol 64-17-5 5 %\nZorbex QT 95 %", "Flash point: 60 °C", "", "cannot-tell"),
        ("Ethanol 64-17-5 5 %", "Flash point: 60 °C\npH: 7", "", "agrees"),
        ("Ethanol 64-17-5 60 %", "Flash point: 60 °C", "", "stated-too-high"),
        ("Name CAS No Weight % (max)\nEthanol 64-17-5 60", "Flash point: 60 °C", "", "cannot-tell"),
        ("Toluene 108-88-4 100 %", "Flash point: 40 °C", "", "cannot-tell"),
        ("Toluene 108-88-3 <= 100 %", "Flash point: 40 °C", "", "stated-too-high"),
        ("Ethanol 64-17-5 15 %\nWater 7732-18-5 85 %", "Flash point: 23 - 60 °C", "Flam. Liq. 3", "agrees"),
        ("White spirit 8052-41-3 100 %", "Flash point: 40 °C", "Combustible liquid and vapour.", "agrees"),
        # A number that is sold in several grades, unless the row says which.
        ("Stoddard solvent 8052-41-3 100 %", "Flash point: > 110 °C", "", "stated-too-high"),
        ("Stoddard solvent 8052-41-3 100 % H227", "Flash point: 64 °C", "", "agrees"),
        ("Distillate 64742-47-8 100 % H226", "Flash point: 80 °C", "", "stated-too-high"),
        ("Distillate 64742-47-8 100 %", "Flash point: 80 °C", "", "agrees"),
        # Traces may be absent, and a secret part may be anything.
        ("Acetone 67-64-1 1 %\nDodecane 112-40-3 99 %", "Flash point: 80 °C", "", "cannot-tell"),
        ("Ethanol 64-17-5 5 %\nProprietary 95 %", "Flash point: 60 °C", "", "cannot-tell"),
        ("Acetone 67-64-1 60 %\nProprietary 40 %", "Flash point: 60 °C", "", "stated-too-high"),
        # An amine that is neutralised, and a halocarbon, give no flash in a cup.
        ("Triethylamine 121-44-8 2 - 3 %", "Flash point: > 93 °C\npH: 8", "", "cannot-tell"),
        ("1-Bromopropane 106-94-5 100 %", "Flash point: none", "", "cannot-tell"),
        # Water would allow it, unless the signs rule that out.
        ("Methanol 67-56-1 15 %", "Flash point: 55 °C", "", "agrees"),
        ("Methanol 67-56-1 15 %", f"Flash point: 55 °C\n{OILY}", "", "stated-too-high"),
        # No class depends on it.
        ("Glycerol 56-81-5 100 %", "Flash point: 290 °C", "", "agrees"),
    ],
)
def test_the_finding(table, properties, hazards, finding, checked):
    assert checked(table, properties, hazards).finding == finding


def test_the_rest_of_a_water_borne_product_is_water(checked):
    result = checked("Ethanol 64-17-5 10 %", "pH: 7\nDensity: 0.98")
    assert result.estimate.flash_point_C == pytest.approx(49, abs=4)
    assert result.rest == "water"
    assert flashpoint.compose(result.config).estimate().flash_point_K == result.estimate.flash_point_K


def chance_of(result, reading):
    return sum(each.chance for each in result.estimate.readings if each.name == reading)


def test_a_ph_does_not_make_water_of_an_oil(checked):
    result = checked("Methanol 67-56-1 1 %", "pH: 7\nDensity: 0.86\nSolubility: insoluble\nBoiling point: > 250 °C")
    assert (result.rest, is_certain(result)) == (None, False)
    assert chance_of(result, "the rest is a heavy liquid") > 0.5


def test_a_secret_part_that_is_light_and_boils_low_is_a_solvent(checked):
    result = checked(
        "Proprietary 60 - 80 %\nTriethanolamine 102-71-6 3 %", "pH: 9\nDensity: 0.80\nBoiling point: 82 °C"
    )
    assert (result.estimate.classification.verdicts["ghs"].label, is_certain(result)) == ("2", False)


def test_a_value_within_what_laboratories_differ_is_not_accused(checked):
    highest = checked("Toluene 108-88-3 100 %").estimate.interval_K[1] - 273.15
    findings = [checked("Toluene 108-88-3 100 %", f"Flash point: {highest + gap:.1f} °C").finding for gap in (3, 8)]
    assert findings == ["agrees", "stated-too-high"]


def test_a_heavy_grade_that_the_sheet_may_have_is_a_doubt_and_no_accusation(checked):
    result = checked("Stoddard solvent 8052-41-3 95 - 100 %", "Flash point: 68 °C", "Flam. Liq. 4")
    assert (result.finding != "stated-too-high", is_certain(result)) == (True, False)


def test_none_for_a_little_fuel_in_water_is_not_accused(checked):
    table = "Ethanol 64-17-5 4 %\nWater 7732-18-5 96 %"
    assert checked(table, "Flash point: none").finding != "stated-too-high"
    assert checked("Ethanol 64-17-5 40 %\nWater 7732-18-5 60 %", "Flash point: none").finding == "stated-too-high"


def test_an_accusation_is_one_sentence_with_the_cause_and_the_class(checked):
    result = checked("Acetone 67-64-1 30 - 40 %\nXylene 1330-20-7 60 - 70 %", "Flash point: 27 °C")
    assert (result.changes_class, result.reason.count(". ")) == (True, 0)
    assert all(words in result.reason for words in ("27.0 °C", "30 - 40 % of Acetone", "category 2"))
    assert not checked("Acetone 67-64-1 100 %", "Flash point: 15 °C").changes_class


@pytest.mark.parametrize(("code", "low", "high"), [("H226", 23, 60), ("Flam. Liq. 4", 60, 93), ("H225", -30, 23)])
def test_a_rows_own_category_tells_the_grade_of_a_cut(code, low, high, checked):
    result = checked(f"Naphtha 64742-48-9 100 % {code}")
    assert low < result.estimate.flash_point_C < high
    assert flashpoint.compose(result.config).estimate().flash_point_K == result.estimate.flash_point_K


def test_a_row_makes_no_cut_milder_than_the_product_is_stated_to_be(checked):
    assert checked("Naphtha 64742-48-9 100 % H227", "Flash point: 42 °C").estimate.flash_point_C < 60


def test_a_secret_ingredient_with_its_own_category_is_a_solvent(checked):
    assert checked("Proprietary 50 % H225\nGlycerol 56-81-5 50 %").estimate.flash_point_C < 23


def test_a_name_that_is_more_flammable_than_its_number_counts(checked):
    result = checked("Acetone 7732-18-5 50 %\nGlycerol 56-81-5 50 %")
    assert result.estimate.flash_point_C < 0
    assert len(result.sheet.contradictions) == 1
    assert not checked("Ethanol 111-76-2 100 %").sheet.contradictions
    assert not checked("Resin 67-64-1 5 %\nAcetone 7732-18-5 95 %").sheet.contradictions


def test_a_row_with_several_numbers_is_the_most_flammable(checked):
    result = checked("Solvents 111-76-2 / 67-64-1 100 %")
    assert (result.sheet.is_complete, result.estimate.flash_point_C) == (True, pytest.approx(-20, abs=3))


@pytest.mark.parametrize(
    ("below", "is_complete"),
    [
        ("Acetone", False),
        ("METHYL ETHYL KETONE", False),
        ("Also contains toluene and driers.", False),
        ("This product is thinned with some solvent of the number 67-64-1 when sold.", False),
        ("SECTION 4: First aid measures\nAcetone   67-64-1   10 - 20", False),
        ("Synonym: Acetic acid butyl ester", True),
        ("The oil contains less than 0.1 % benzene.", True),
        (" " * 15 + "butyl ether", True),
        ("It contains no toluene.", True),
    ],
)
def test_a_flammable_liquid_that_is_in_no_row_leaves_the_sheet_incomplete(below, is_complete, checked):
    result = checked(f"Name           CAS No       %\nLinseed oil    8001-26-1    80\n{below}")
    assert result.to_dict()["is_complete"] == is_complete


def test_the_transport_class_makes_the_class_no_milder(sheet_text):
    text = sheet_text("Glycerol 56-81-5 100 %") + "SECTION 14: Transport information\nUN1993, 3, II"
    assert check(read_text(text)).estimate.classification.verdicts["ghs"].label == "2"


def test_upper_limits_over_the_whole_still_let_the_lightest_part_be_at_its_limit(checked):
    result = checked("Name CAS No Weight % less than\nAcetone 67-64-1 10\nDodecane 112-40-3 70\nDecane 124-18-5 60")
    exact = flashpoint.compose(["acetone", "dodecane", "decane"]).estimate([10, 50, 40], "mass")
    assert result.sheet.is_complete
    assert result.estimate.worst_case.flash_point_C == pytest.approx(exact.flash_point_C, abs=1)


def test_a_table_that_was_not_all_understood_leaves_no_class_certain(checked):
    assert is_certain(checked("Acetone 67-64-1 60 - 70 %\nToluene 108-88-3 30 - 40 %"))
    assert not is_certain(checked("Acetone 67-64-1 60 - 70 %\nToluene 108-88-4 30 - 40 %"))


def test_an_unknown_ingredient_is_left_out_with_a_doubt(checked):
    result = checked("Acetone 67-64-1 90 %\nZorbex QT 10 %")
    assert result.estimate.flash_point_C == pytest.approx(-20, abs=3)
    assert (result.left_out, is_certain(result)) == (("Zorbex QT",), False)


def test_a_sheet_that_states_more_hazard_than_we_find_leaves_no_class_certain(checked):
    assert is_certain(checked("Glycerol 56-81-5 100 %"))
    assert not is_certain(checked("Glycerol 56-81-5 100 %", hazards="Flam. Liq. 3"))


def test_the_rows_of_one_substance_are_added_up(checked):
    result = checked("Ethanol 64-17-5 4 %\nEthyl alcohol 64-17-5 6 %\nWater 90 %")
    assert result.config["mixture"]["amounts"] == {"Ethanol": "10 %", "Water": "90 %"}


def test_amounts_that_cannot_add_up_are_answered_in_doubt(checked):
    result = checked("Acetone 67-64-1 80 %\nToluene 108-88-3 60 %\nToluene 108-88-3 60 %")
    assert -20 < result.estimate.flash_point_C < 4
    assert not is_certain(result)


def test_a_milder_statement_changes_neither_the_class_nor_the_chances(checked):
    unstated, milder = (checked(THINNER, each).estimate.classification for each in ("", "Flash point: 62 °C"))
    assert (milder.verdicts["ghs"].label, milder.chances) == ("2", unstated.chances)
    # The ranges allow a thinner with no acetone, so a milder class keeps a chance.
    assert milder.chance("ghs") < 0.95
    assert is_certain(checked("Acetone 67-64-1 100 %", "Flash point: 62 °C"))


def test_an_ingredient_that_the_models_cannot_take_is_left_out_too(sheet_text, tmp_path):
    library = tmp_path / "library.toml"
    library.write_text(
        '[[components]]\nname = "Zorbex QT"\nflash_point = "80 C"\nboiling_point = "200 C"\nmolar_mass = "150 g/mol"'
    )
    result = check(read_text(sheet_text("Acetone 67-64-1 90 %\nZorbex QT 10 %")), library=library)
    assert (result.left_out, is_certain(result)) == (("Zorbex QT",), False)


def test_a_row_that_discloses_nothing_is_water_in_a_water_borne_product(checked):
    result = checked("Ethanol 64-17-5 10 %\nNon-hazardous ingredients 90 %", "pH: 7")
    assert (result.estimate.flash_point_C, result.left_out) == (pytest.approx(49, abs=4), ())
    assert flashpoint.compose(result.config).estimate().flash_point_K == result.estimate.flash_point_K


@pytest.mark.parametrize("function", [read, read_text, check])
def test_the_examples_in_the_docstrings(function):
    [example] = doctest.DocTestFinder().find(function)
    result = doctest.DocTestRunner().run(example)
    assert (result.failed, result.attempted > 0) == (0, True)


@pytest.mark.parametrize(("other", "written"), [("99.1", "9,000"), ("99,1", "9.000")])
def test_the_other_amounts_show_what_separates_thousands(other, written):
    table = f"Name  CAS No  Weight %\nHexadecane  544-76-3  {other}\nPentane  109-66-0  {written} ppm"
    assert read_text(table).ingredients[1].most == pytest.approx(0.9)


def test_a_milder_class_that_agrees_leaves_the_estimates_in_doubt(sheet_text):
    text = sheet_text("Stoddard solvent 8052-41-3 95 - 100 %", properties="Flash point: 64 °C")
    result = check(read_text(text))
    assert result.finding == "agrees"
    assert "ghs" in result.estimate.classification.straddled
