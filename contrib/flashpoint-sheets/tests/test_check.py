"""The estimate for a sheet, and the finding.

Closed-cup flash points from handbooks: acetone −20 °C, toluene 4 °C, 2-butoxyethanol 62 to 67 °C, glycerol over 160 °C.
Ethanol in water, by mass: 22 °C at 60 %, 49 °C at 10 % and 62 °C at 5 %.
"""

import doctest

import pytest

import flashpoint
from flashpoint_sheets import check, read, read_text

SPIRIT = "Ethanol 64-17-5 5 - 60 %\nWater 7732-18-5 40 - 95 %"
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
        ("Toluene 108-88-3 100 %", "Flash point: 16 °C open cup", "", "agrees"),
        ("Toluene 108-88-3 100 %", "Flash point: 16 °C closed cup", "", "stated-too-high"),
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
    ],
)
def test_the_finding(table, properties, hazards, finding, checked):
    assert checked(table, properties, hazards).finding == finding


def test_the_rest_of_a_water_borne_product_is_water(checked):
    result = checked("Ethanol 64-17-5 10 %", "pH: 7")
    assert result.estimate.flash_point_C == pytest.approx(49, abs=4)
    assert "sheet-water-borne" in [notice.code for notice in result.estimate.notices]
    assert flashpoint.compose(result.config).estimate().flash_point_K == result.estimate.flash_point_K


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


def test_a_sheet_with_no_ingredients_has_no_estimate(checked):
    result = checked("It holds no hazardous ingredients.", "Flash point: none\npH: 7")
    assert (result.estimate, result.finding) == (None, "cannot-tell")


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
