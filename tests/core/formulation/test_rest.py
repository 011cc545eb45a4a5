import pickle

import pytest

import flashpoint
from flashpoint import InputError
from support import codes


def estimate(amounts, **choices):
    return flashpoint.compose(list(amounts), **choices).estimate(amounts, "mass")


def in_doubt(result):
    return set(result.classification.straddled)


def in_water(result):
    """Return the reading in which the rest is water, or None."""
    return next((each for each in result.readings if each.name == "the rest is water"), None)


@pytest.fixture(scope="module")
def spirit():
    return flashpoint.compose(["ethanol", "water"])


def test_each_reading_is_the_mixture_written_out(spirit):
    result = estimate({"ethanol": "20 %"})
    written_out = {
        "the rest is water": spirit.flash_point([20, 80], "mass"),
        "the rest is a solid": spirit.flash_point([1, 0], "mass"),
        "the rest is a heavy liquid": estimate({"ethanol": 20, "bis(2-ethylhexyl) adipate": 80}).flash_point_K,
    }
    found = {each["name"]: each["flash_point_C"] + 273.15 for each in result.to_dict()["readings"]}
    assert {name: found[name] for name in written_out} == pytest.approx(written_out)
    assert result.undisclosed_percent == 80 and result.flash_point_K == pytest.approx(written_out["the rest is water"])
    assert result.classification.verdicts["ghs"].label == "3" and "ghs" in in_doubt(result)


@pytest.mark.parametrize("others", [{}, {"water": "30-50"}])
def test_a_wider_range_never_gives_a_higher_worst_case(others):
    found = [estimate({"ethanol": each} | others).worst_case.flash_point_K for each in ("20-30", "20-50", "10-70")]
    assert found == sorted(found, reverse=True)


@pytest.mark.parametrize(("listed", "has_readings"), [("90 %", True), ("90.1 %", False), ("80-100", True), (20, False)])
def test_the_rest_has_readings_from_a_tenth_upward(listed, has_readings):
    assert (in_water(estimate({"ethanol": listed})) is not None) == has_readings


def test_a_class_that_all_readings_share_stays_certain():
    result = estimate({"toluene": "30 %"})
    assert result.classification.verdicts["ghs"].label == "2" and "ghs" not in in_doubt(result)


def test_a_trace_may_be_dissolved_in_what_is_undisclosed():
    result = estimate({"toluene": "0.5 %"})
    assert result.classification.verdicts["ghs"].label == "2" and result.interval_K[1] > 60 + 273.15


def test_the_more_severe_class_is_shown_where_water_drives_a_solvent_out():
    result = estimate({"toluene": "0.5 %", "triethylene glycol": "30 %"})
    assert result.flash_point_C < 23 < estimate({"toluene": 0.5, "triethylene glycol": 30}).flash_point_C
    assert result.classification.verdicts["ghs"].label == "2" and result.interval_K[0] < 296


def test_much_that_is_undisclosed_may_always_be_a_solvent():
    little, much = (estimate({"mineral oil": amount}) for amount in ("95 %", "10-20"))
    assert any(each.flash_point_K and each.flash_point_K < 93 + 273.15 for each in much.readings)
    assert much.classification.chance("ghs") < little.classification.chance("ghs") and "ghs" not in in_doubt(little)


@pytest.mark.parametrize("amounts", [{"ethanol": "20 %"}, {"ethanol": 20}, {"ethanol": 20, "water": 30}])
def test_naming_the_rest_settles_it(spirit, amounts):
    result = estimate(amounts, rest="water")
    assert result.flash_point_K == pytest.approx(spirit.flash_point([20, 80], "mass"))
    assert (result.undisclosed_percent, len(result.readings)) == (0, 1) and "ghs" not in in_doubt(result)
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


def test_a_declared_unknown_is_left_out_or_is_a_solvent(spirit):
    result = estimate({"ethanol": 40, "proprietary": 60})
    assert result.undisclosed_percent == pytest.approx(60) and "unknown-left-out" not in codes(result)
    assert result.flash_point_K == pytest.approx(spirit.flash_point([1, 0], "mass"))
    assert "ghs" in in_doubt(estimate({"mineral oil": 90, "proprietary": 10}))
    assert "ghs" not in in_doubt(estimate({"ethanol": 98, "colorant": 2}))


def test_naming_the_rest_leaves_a_declared_unknown_its_own_odds(spirit):
    result = estimate({"ethanol": 20, "proprietary": 5}, rest="water")
    assert result.flash_point_K == pytest.approx(spirit.flash_point([20, 75], "mass"))
    assert result.undisclosed_percent == pytest.approx(5) and "ghs" in in_doubt(result)


def test_with_nothing_volatile_the_answer_rests_on_what_is_not_listed():
    lye, resin = estimate({"sodium hydroxide": "20 %"}), estimate({"alkyd resin": 100})
    assert lye.status == "no-flash-point" and in_water(lye).chance > 0.5 and lye.classification.chance("ghs") < 1
    assert "nothing-volatile" in codes(resin) and "ghs" in in_doubt(resin)
    assert not in_doubt(estimate({"sodium hydroxide": "20 %"}, rest="water"))


def test_a_polyol_by_itself_needs_no_solvent():
    result = estimate({"polypropylene glycol": 100})
    assert "ghs" not in in_doubt(result) and "nfpa-30" in in_doubt(result)


def test_an_export_and_a_pickle_still_have_the_readings(spirit):
    calculator = flashpoint.compose(["ethanol"])
    for copy in (flashpoint.compose(calculator.to_config()), pickle.loads(pickle.dumps(calculator))):
        reading = in_water(copy.estimate({"ethanol": "20 %"}, "mass"))
        assert reading.flash_point_K == pytest.approx(spirit.flash_point([20, 80], "mass"), abs=0.01)
        assert reading.chance == pytest.approx(in_water(estimate({"ethanol": "20 %"})).chance)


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
    assert (a["undisclosed_percent"], a["predicted_C"]) == pytest.approx((80, watery))
    assert b["status"] == "no-flash-point" and "ghs" in a["in_doubt"]
    a, b = flashpoint.batch(table, rest="water").records()
    assert a["predicted_C"] == pytest.approx(watery) and "ghs" not in a["in_doubt"] and b["in_doubt"] == ""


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


def test_the_worst_case_is_that_of_the_likely_readings(spirit):
    worst = estimate({"ethanol": "10-20"}).worst_case
    assert worst.flash_point_K == pytest.approx(spirit.flash_point([20, 80], "mass"), abs=1e-3)


@pytest.mark.parametrize(("name", "least", "most"), [("methanol", 30, 35), ("acetone", 1, 2)])
def test_the_worst_case_alone_keeps_the_doubt_of_a_more_severe_rest(name, least, most):
    assert "ghs" in in_doubt(estimate({name: f"{most} %"}))
    assert "ghs" in in_doubt(flashpoint.worst_case(flashpoint.compose([name]), [(least, most)], "mass"))


def test_a_declared_unknown_is_no_pure_substance():
    with pytest.raises(InputError):
        flashpoint.pure("proprietary")


def test_a_declared_unknown_with_a_flash_point_is_a_solvent():
    calculator = flashpoint.compose([{"name": "additive", "flash_point": "-20 C"}, "dodecane"])
    assert calculator.flash_point([1, 0], "mass") == pytest.approx(253.15)
    result = calculator.estimate(["5 %", "rest"], "mass")
    assert result.flash_point_C < 23 and "ghs" in in_doubt(result)


def test_arrays_and_gradients_take_the_rest_too(spirit):
    calculator = flashpoint.compose(["ethanol"], rest="water")
    named = spirit.flash_point([[19.99, 80.01], [20, 80], [20.01, 79.99]], "mass")
    assert calculator.flash_point([[20], [1]], "mass") == pytest.approx([named[1], spirit.flash_point([1, 0], "mass")])
    assert calculator.gradient([20], "mass") == pytest.approx([(named[2] - named[0]) / 0.02], rel=1e-3)


def test_a_concentrated_mineral_acid_needs_no_solvent_and_cannot_burn():
    assert not in_doubt(estimate({"sulfuric acid": "96 %"}))
    diluted = estimate({"sulfuric acid": "50 %"})
    assert diluted.flash_point_K is None and 0.9 < diluted.classification.chance("ghs") < 1


def test_dilute_starts_from_the_worst_case_of_ranges(cli):
    goal = ("--basis", "mass", "--add", "water", "--above", "45 C", "--json")
    ranged, worst = (cli("dilute", f"ethanol={amount}", "water=rest", *goal).json for amount in ("20-30", "30"))
    assert ranged["amount"] == pytest.approx(worst["amount"], rel=1e-3)


@pytest.mark.parametrize("amount", ["100 %", "50 %"])
def test_a_resin_with_no_listed_solvent_is_in_doubt_however_much_is_undisclosed(amount):
    assert "ghs" in in_doubt(estimate({"alkyd resin": amount}))
