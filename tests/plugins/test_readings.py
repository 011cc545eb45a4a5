"""The reading models, and the script that fits the chances of the rest."""

import json
import math
import sys

import pytest

import flashpoint
from flashpoint import testing
from flashpoint_plugins.readings.rest import COEFFICIENTS, fitting
from support import codes

GLASS_CLEANER = {"2-propanol": "3 %", "alcohol ethoxylate": "1 %"}
STRIPPER = {"dichloromethane": 60, "toluene": 40}
POLYOL = {"polyethylene glycol": 100}
VINEGAR_AND_SPIRIT = {"acetic acid": 10, "ethanol": 10, "water": 80}


def estimate(amounts, **choices):
    return flashpoint.compose(list(amounts), **choices).estimate(amounts, "mass")


def chance_of(result, name):
    return sum(reading.chance for reading in result.readings if reading.name == name)


def is_in_doubt(result):
    return "ghs" in result.classification.straddled


# The chances are those that each model's docstring states.
@pytest.mark.parametrize(
    ("name", "product", "chances"),
    [
        ("rest", GLASS_CLEANER, None),
        ("rest", {"proprietary": 60, "water": 40}, {"what is declared unknown is a solvent": 0.15}),
        ("smothering", STRIPPER, {"the vapour smothers the flame": 0.4}),
        ("heavy-diluent", POLYOL, {"what is dissolved flashes by itself": 0.15}),
        ("reacting", VINEGAR_AND_SPIRIT, {"as listed": 1.0}),
    ],
)
def test_conformance(name, product, chances, registry):
    testing.check_reading_model(registry.get("reading", name).model, product, chances)


def test_the_rest_of_a_glass_cleaner_is_most_likely_water():
    written_out = estimate({"2-propanol": 3, "alcohol ethoxylate": 1, "water": 96})
    result = estimate(GLASS_CLEANER)
    assert result.readings[0].name == "the rest is water"
    assert result.flash_point_K == pytest.approx(written_out.flash_point_K)

    without = estimate(GLASS_CLEANER, disable=["rest"])
    assert without.flash_point_K == pytest.approx(estimate({"2-propanol": 3, "alcohol ethoxylate": 1}).flash_point_K)
    assert without.classification.chance("ghs") is None


def test_the_rest_of_a_solvent_borne_paint_does_not_lift_its_flash_point():
    result = estimate({"xylene": "20 %", "butyl acetate": "10 %", "alkyd resin": "20 %"})
    listed = estimate({"xylene": 20, "butyl acetate": 10, "alkyd resin": 20})
    assert result.readings[0].name == "the rest is a solid"
    assert result.flash_point_K == pytest.approx(listed.flash_point_K, abs=1)


def test_a_withheld_ingredient_may_be_a_solvent():
    result = estimate({"proprietary": 60, "water": 40})
    assert (result.flash_point_K, is_in_doubt(result)) == (None, True)
    assert result.interval_K[0] < 273.15 + 23


def test_a_chance_of_no_flash_opens_the_interval_but_keeps_the_number_and_the_class():
    result, without, code = estimate(STRIPPER), estimate(STRIPPER, disable=["smothering"]), "inert-vapour"
    assert (result.interval_K[1], is_in_doubt(result), code in codes(result)) == (math.inf, True, True)
    assert (without.interval_K[1] < math.inf, code in codes(without)) == (True, False)
    assert result.flash_point_K == without.flash_point_K
    assert result.classification.verdicts == without.classification.verdicts


def test_steam_smothers_a_weak_spirit_but_not_a_strong_one():
    weak, strong = (estimate({"ethanol": percent, "water": 100 - percent}) for percent in (3, 40))
    assert chance_of(weak, "the vapour smothers the flame") > chance_of(strong, "the vapour smothers the flame") == 0


def test_a_polyol_may_flash_by_itself():
    # Suppliers list the liquid polyethylene glycols from 170 °C up.
    assert 273.15 + 93 < estimate(POLYOL).interval_K[0] < 273.15 + 170
    assert estimate(POLYOL, disable=["heavy-diluent"]).interval_K is None
    assert estimate({"polyethylene glycol": 50, "water": 50}).interval_K is None


def test_an_acid_with_an_alcohol_leaves_the_class_in_doubt():
    result = estimate(VINEGAR_AND_SPIRIT)
    assert ("frees-volatile" in codes(result), result.classification.chance("ghs")) == (True, None)
    assert not is_in_doubt(estimate(VINEGAR_AND_SPIRIT, disable=["reacting"]))


def test_a_reaction_is_no_doubt_where_the_liquid_is_highly_flammable_anyway():
    result = estimate({"acetic acid": 5, "ethanol": 95})
    assert ("frees-volatile" in codes(result), is_in_doubt(result)) == (True, False)


# Made-up products. Ethanol flashes at 13 °C, and in water at 49, 41 and 36 °C for 10, 15 and 20 % by mass.
DILUTED_C, UNDILUTED_C = {10: 49, 15: 41, 20: 36}, {10: 13, 15: 13, 20: 13}


def table_of(folder, stated_C):
    rows = [f"p{percent},ethanol,{percent} %,mass,{celsius}" for percent, celsius in stated_C.items()]
    path = folder / "products.csv"
    path.write_text("\n".join(["id,component,amount,basis,measured_C", *rows]), encoding="utf-8")
    return path


def test_the_fit_moves_the_chances_toward_what_the_sheets_state(tmp_path):
    def chances(stated_C):
        products = fitting.read_products(table_of(tmp_path, stated_C), {})
        assert len(products) == len(stated_C)
        result = estimate({"ethanol": "15 %"}, plugins=fitting.with_weights(fitting.fit(products)))
        return chance_of(result, "the rest is water"), chance_of(result, "the rest is a solid")

    (water_if_diluted, solid_if_diluted), (water, solid) = chances(DILUTED_C), chances(UNDILUTED_C)
    assert water_if_diluted > water + 0.2
    assert solid > solid_if_diluted + 0.2


def test_the_script_scores_a_table_and_writes_nothing_unless_told(tmp_path, monkeypatch, capsys):
    about, shipped = tmp_path / "about.csv", COEFFICIENTS.read_bytes()
    about.write_text("id,maker,looks_water_borne\np10,A,yes\np15,A,yes\np20,B,yes\n", encoding="utf-8")
    monkeypatch.setattr(fitting, "COEFFICIENTS", tmp_path / "coefficients.json")
    monkeypatch.setattr(sys, "argv", ["fitting", str(table_of(tmp_path, DILUTED_C)), "--about", str(about)])
    fitting.main()
    counted, _, figures = capsys.readouterr().out.splitlines()
    assert counted.startswith("3 products of 2 makers")
    assert json.loads(figures)
    assert (fitting.COEFFICIENTS.exists(), COEFFICIENTS.read_bytes()) == (False, shipped)


@pytest.mark.parametrize("amounts", [{"Glycol Ether": "50 %"}, {"Aqua": "40 %", "ethanol": "10 %"}])
def test_an_export_keeps_its_readings_where_an_ingredient_is_one_of_their_stand_ins(amounts):
    calculator = flashpoint.compose(list(amounts), basis="mass")
    before, after = (each.estimate(amounts) for each in (calculator, flashpoint.compose(calculator.to_config())))
    assert (after.flash_point_K, after.interval_K) == (
        pytest.approx(before.flash_point_K),
        pytest.approx(before.interval_K),
    )
