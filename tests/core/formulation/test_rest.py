import pickle

import pytest

import flashpoint
from flashpoint import InputError
from support import codes


def estimate(amounts, **choices):
    return flashpoint.compose(list(amounts), **choices).estimate(amounts, "mass")


def in_doubt(result):
    return set(result.classification.straddled)


@pytest.fixture(scope="module")
def spirit():
    return flashpoint.compose(["ethanol", "water"])


def test_the_second_answer_is_that_with_water_named(spirit):
    result, named = estimate({"ethanol": "20 %"}), spirit.estimate([20, 80], "mass")
    assert result.undisclosed_percent == 80
    assert result.flash_point_K == pytest.approx(spirit.flash_point([1, 0]))
    assert result.if_rest_is_water.flash_point_K == pytest.approx(named.flash_point_K)
    assert result.interval_K[1] == pytest.approx(named.interval_K[1])
    assert result.classification.verdicts["ghs"].label == "2" and "ghs" in in_doubt(result)
    assert result.to_dict()["if_rest_is_water"]["flash_point_C"] == pytest.approx(named.flash_point_C)


@pytest.mark.parametrize(("listed", "has_second"), [("90 %", True), ("90.1 %", False), ("80-100", True), (20, False)])
def test_from_a_tenth_upward(listed, has_second):
    assert (estimate({"ethanol": listed}).if_rest_is_water is not None) == has_second


def test_a_class_that_both_answers_share_stays_certain():
    result = estimate({"toluene": "30 %"})
    assert result.classification.verdicts["ghs"].label == "2" and "ghs" not in in_doubt(result)


def test_a_trace_may_be_dissolved_in_what_is_undisclosed():
    assert "ghs" in in_doubt(estimate({"toluene": "0.5 %"}))


def test_the_more_severe_class_is_shown_where_water_drives_a_solvent_out():
    result = estimate({"toluene": "0.5 %", "triethylene glycol": "30 %"})
    assert result.if_rest_is_water.flash_point_C < 23 < result.flash_point_C
    assert result.classification.verdicts["ghs"].label == "2" and result.interval_K[0] < 296


def test_not_flammable_is_never_certain_with_much_undisclosed():
    result = estimate({"mineral oil": "10-20"})
    assert in_doubt(result) == set(result.classification.verdicts)
    assert "ghs" not in in_doubt(estimate({"mineral oil": "95 %"}))


@pytest.mark.parametrize(
    "amounts", [{"ethanol": "20 %"}, {"ethanol": 20}, {"ethanol": 20, "proprietary": 5}, {"ethanol": 20, "water": 30}]
)
def test_naming_the_rest_settles_it(spirit, amounts):
    result = estimate(amounts, rest="water")
    assert result.flash_point_K == pytest.approx(spirit.flash_point([20, 80], "mass"))
    assert (result.undisclosed_percent, result.if_rest_is_water) == (0, None) and "ghs" not in in_doubt(result)
    assert sum(result.amounts) == pytest.approx(100)


def test_the_worst_case_has_the_least_of_the_rest(spirit):
    result = estimate({"ethanol": "10-30"}, rest="water")
    assert result.worst_case.flash_point_K == pytest.approx(spirit.flash_point([30, 70], "mass"), abs=1e-3)


def test_sizes_and_whole_fractions_leave_no_rest(spirit, cli, tmp_path):
    whole = spirit.flash_point([1, 1], "mass")
    assert estimate({"ethanol": 0.5, "water": 0.5}, rest="water").flash_point_K == pytest.approx(whole)
    sized = cli("mix", "ethanol=5 kg", "water=5 kg", "--rest", "water", "--json", "--export", tmp_path / "a.toml")
    assert sized.json["flash_point_K"] == pytest.approx(whole)
    assert cli("run", tmp_path / "a.toml", "--json").json["flash_point_K"] == pytest.approx(whole)


def test_a_fraction_is_not_taken_for_a_per_cent():
    with pytest.raises(InputError) as error:
        estimate({"ethanol": 0.7}, rest="water")
    assert error.value.code == "ambiguous-amounts"


def test_a_declared_unknown_joins_the_rest(spirit):
    result = estimate({"ethanol": 40, "proprietary": 60})
    assert result.undisclosed_percent == pytest.approx(60) and "unknown-left-out" not in codes(result)
    assert result.if_rest_is_water.flash_point_K == pytest.approx(spirit.flash_point([40, 60], "mass"))
    assert "ghs" not in in_doubt(estimate({"ethanol": 98, "colorant": 2}))


def test_nothing_volatile_is_an_answer_in_doubt():
    result = estimate({"sodium hydroxide": "20 %"})
    assert result.status == "no-flash-point" and "nothing-volatile" in codes(result) and "ghs" in in_doubt(result)
    assert "ghs" in in_doubt(estimate({"alkyd resin": 100}))
    assert not in_doubt(estimate({"sodium hydroxide": "20 %"}, rest="water"))


def test_a_polyol_by_itself_needs_no_solvent():
    result = estimate({"polypropylene glycol": 100})
    assert "ghs" not in in_doubt(result) and "nfpa-30" in in_doubt(result)


def test_an_export_and_a_pickle_still_have_the_second_answer(spirit):
    calculator = flashpoint.compose(["ethanol"])
    for copy in (flashpoint.compose(calculator.to_config()), pickle.loads(pickle.dumps(calculator))):
        second = copy.estimate({"ethanol": "20 %"}, "mass").if_rest_is_water
        assert second.flash_point_K == pytest.approx(spirit.flash_point([20, 80], "mass"), abs=0.01)


def test_a_test_of_the_product_settles_its_rest_and_no_other_product():
    calibrated = flashpoint.compose(["ethanol"]).calibrated([({"ethanol": "20 %"}, "36 C")], "mass")
    tested, neat = calibrated.estimate({"ethanol": "20 %"}, "mass"), calibrated.estimate([100], "mass")
    assert tested.flash_point_C == pytest.approx(36, abs=1) and "ghs" not in in_doubt(tested)
    assert neat.classification.verdicts["ghs"].label == "2" and neat.interval_K[0] < 285


def test_a_table(spirit, tmp_path):
    table = tmp_path / "in.csv"
    table.write_text("id,component,amount,basis\na,ethanol,20 %,mass\nb,sodium hydroxide,10-30,mass\n")
    watery = spirit.flash_point([20, 80], "mass") - 273.15
    result = flashpoint.batch(table)
    a, b = result.records()
    assert result.header[-2:] == ["undisclosed_percent", "if_rest_is_water_C"]
    assert (a["undisclosed_percent"], a["if_rest_is_water_C"]) == pytest.approx((80, watery))
    assert b["status"] == "no-flash-point" and "ghs" in b["in_doubt"]
    a, b = flashpoint.batch(table, rest="water").records()
    assert a["predicted_C"] == pytest.approx(watery) and b["in_doubt"] == ""


def test_compare_counts_the_classes_that_are_certain_and_wrong(tmp_path):
    rows = [
        "a,toluene,100,mass,5",
        "b,toluene,100,mass,70",
        "c,hexadecane,100,mass,40",
        "d,ethanol,20 %,mass,36",
        "e,hexane,100,mass,>93",
    ]
    table = tmp_path / "in.csv"
    table.write_text("\n".join(["id,component,amount,basis,flash_point_C", *rows]))
    [score] = flashpoint.compare(table, activity="unifac-dortmund-2").to_dict()["models"]
    assert (score["share_certain"], score["share_certain_and_wrong"], score["certain_and_milder"]) == (0.8, 0.6, 1)


def test_the_water_below_a_layer_of_solvent_adds_no_doubt_to_it():
    """Toluene takes up under 0.1 % of water, so its activity is as well known as when it is pure."""
    wet, dry = estimate({"toluene": 30, "water": 70}), estimate({"toluene": 100})
    assert wet.interval_K == pytest.approx(dry.interval_K, abs=1.5)


def test_a_solid_that_is_dissolved_in_a_liquid_resin_is_no_solid():
    assert "solid" not in codes(estimate({"naphthalene": 5, "polypropylene glycol": 95}))


def test_the_worst_case_has_a_second_answer_of_its_own(spirit):
    calculator = flashpoint.compose(["ethanol"])
    second = calculator.estimate({"ethanol": "10-20"}, "mass").worst_case.if_rest_is_water
    assert second.flash_point_K == pytest.approx(spirit.flash_point([20, 80], "mass"), abs=1e-3)
    assert "ghs" in in_doubt(flashpoint.worst_case(flashpoint.compose(["methanol"]), [(30, 35)], "mass"))


def test_a_declared_unknown_is_no_pure_substance():
    with pytest.raises(InputError):
        flashpoint.pure("proprietary")


def test_a_declared_unknown_with_a_flash_point_is_a_solvent():
    calculator = flashpoint.compose([{"name": "additive", "flash_point": "-20 C"}, "dodecane"])
    assert calculator.flash_point([1, 0]) == pytest.approx(253.15)
    result = calculator.estimate(["5 %", "rest"], "mass")
    assert result.flash_point_C < 23 and "ghs" in in_doubt(result)


def test_arrays_and_gradients_take_the_rest_too(spirit):
    calculator = flashpoint.compose(["ethanol"], rest="water")
    named = spirit.flash_point([[19.99, 80.01], [20, 80], [20.01, 79.99]], "mass")
    assert calculator.flash_point([[20], [1]], "mass") == pytest.approx([named[1], spirit.flash_point([1, 0])])
    assert calculator.gradient([20], "mass") == pytest.approx([(named[2] - named[0]) / 0.02], rel=1e-3)


def test_a_concentrated_mineral_acid_needs_no_solvent_and_cannot_burn():
    assert not in_doubt(estimate({"sulfuric acid": "96 %"}))
    assert "ghs" in in_doubt(estimate({"sulfuric acid": "50 %"}))


def test_dilute_starts_from_the_worst_case_of_ranges(cli):
    goal = ("--basis", "mass", "--add", "water", "--above", "45 C", "--json")
    ranged, worst = (cli("dilute", f"ethanol={amount}", "water=rest", *goal).json for amount in ("20-30", "30"))
    assert ranged["amount"] == pytest.approx(worst["amount"], rel=1e-3)
