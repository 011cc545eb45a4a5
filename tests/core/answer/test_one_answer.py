"""One product has one number, in every interface, and its text fits one screen."""

import math

import pytest

import flashpoint

GLASS_CLEANER = ("propan-2-ol=1-5", "107-98-2=1-5", "alcohol ethoxylate=<1")
PERFUME = [
    *("limonene", "linalool", "linalyl acetate", "geraniol", "citronellol", "eugenol", "coumarin", "vanillin"),
    *("benzyl acetate", "benzyl alcohol", "benzyl benzoate", "benzyl salicylate", "citral", "alpha-pinene"),
    *("beta-pinene", "myrcene", "camphor", "menthol", "2-phenylethanol", "geranyl acetate", "cinnamaldehyde"),
    *("methyl salicylate", "ethyl acetate", "isoamyl acetate", "ethyl butyrate", "hexyl acetate", "decanal"),
    *("benzaldehyde", "alpha-terpineol", "eucalyptol", "diethyl phthalate", "isopropyl myristate"),
]


def mix(cli, *arguments):
    return cli("mix", *arguments, "--basis", "mass", "--json").json


def ghs(result):
    verdict = result["classification"]["ghs"]
    return verdict["class"], verdict["in_doubt"]


def test_a_glass_cleaner_is_most_likely_water_borne(cli):
    result, in_water = mix(cli, *GLASS_CLEANER), mix(cli, "propan-2-ol=3", "107-98-2=3", "water=94")
    assert result["flash_point_C"] == pytest.approx(in_water["flash_point_C"], abs=1)
    assert ghs(result)[0] == "3"
    assert 0 < result["classification"]["ghs"]["chances"]["2"] < 0.05
    assert sum(reading["chance"] for reading in result["readings"]) == pytest.approx(1)


def test_lye_has_no_flash_point_and_that_is_not_in_doubt(cli):
    result = mix(cli, "sodium hydroxide=10-30")
    assert (result["flash_point_C"], *ghs(result)) == (None, None, False)


def test_a_test_in_a_tables_own_row_leads(tmp_path):
    (tmp_path / "in.csv").write_text("id,dodecane,decane,flash_point_C\ntested,80,20,15\nuntested,80,20,\n")
    tested, untested = flashpoint.batch(tmp_path / "in.csv", basis="mass").records()
    assert (tested["predicted_C"], tested["ghs"]) == (pytest.approx(15), "2")
    assert untested["predicted_C"] > 60


@pytest.mark.parametrize("measured", [15, 66])
def test_a_test_gives_one_number_in_every_interface(cli, tmp_path, measured):
    (tests := tmp_path / "tests.csv").write_text(f"dodecane,decane,flash_point_C\n80,20,{measured}\n")
    (tmp_path / "in.csv").write_text("dodecane,decane\n80,20\n")
    calculator = flashpoint.compose(["dodecane", "decane"], basis="mass").calibrated([([80, 20], f"{measured} C")])
    number = calculator.estimate([80, 20]).flash_point_C
    assert number == pytest.approx(measured, abs=0.2)
    assert calculator.flash_point([[80, 20]])[0] - 273.15 == pytest.approx(number)
    assert calculator.constraint(f"{number - 1} C")([80, 20]) > 0 > calculator.constraint(f"{number + 1} C")([80, 20])
    assert mix(cli, "dodecane=80", "decane=20", "--calibrate", tests)["flash_point_C"] == pytest.approx(number)
    [row] = flashpoint.batch(tmp_path / "in.csv", basis="mass", calibrate=tests).records()
    assert row["predicted_C"] == pytest.approx(number)


def test_a_suppliers_low_value_leads_in_arrays_too():
    base = {"name": "Base 7", "parts": {"alkyd resin": 70, "dodecane": 30}, "basis": "mass", "flash_point": "15 C"}
    calculator = flashpoint.compose([base], basis="mass")
    assert calculator.flash_point([1]) == pytest.approx(calculator.estimate([1]).flash_point_K) == pytest.approx(288.15)
    assert calculator.constraint("23 C")([1]) < 0


def test_tests_in_much_water_leave_a_strong_blend_alone():
    plain = flashpoint.compose(["isopropanol", "water"], basis="mass")
    tested = plain.calibrated([([2, 98], "65 C"), ([5, 95], "50 C"), ([10, 90], "41 C")]).estimate([70, 30])
    assert tested.flash_point_K == pytest.approx(plain.flash_point([70, 30]), abs=1)
    assert tested.classification.verdicts["transport"].label == "II"


def test_a_call_with_no_basis_takes_that_of_the_configs_mixture():
    names = ["acetone", "white mineral oil"]
    calculator = flashpoint.compose({"mixture": {"basis": "mass", "amounts": dict.fromkeys(names, 1)}})
    assert calculator.estimate([0.5, 99.5]) == calculator.estimate([0.5, 99.5], "mass")
    with pytest.raises(flashpoint.InputError) as refusal:
        flashpoint.compose(names).estimate([0.5, 99.5])
    assert refusal.value.code == "no-basis"


def test_a_wider_range_never_gives_a_higher_worst_case(cli):
    worst = [mix(cli, "isopropanol=1-5", f"water=10-{most}")["worst_case_C"] for most in (90, 99, 100)]
    assert worst[0] + 0.01 >= worst[1] >= worst[2] - 0.01


def test_the_interval_covers_the_mild_end_of_a_range(cli):
    high = mix(cli, "ethanol=1-10", "water=rest")["interval_C"][1]
    assert high is None or high >= mix(cli, "ethanol=2", "water=98")["flash_point_C"]


def test_the_mildest_case_is_at_the_mild_end():
    calculator = flashpoint.compose(["ethanol", "water"], basis="mass")
    mildest = calculator.estimate(["5-60", "rest"]).mildest_case
    assert mildest.flash_point_K == pytest.approx(calculator.flash_point([5, 95]), abs=0.01)
    assert calculator.estimate([5, 95]).mildest_case is None


@pytest.mark.parametrize(
    "product",
    [("proprietary ingredient=60", "water=40", "--rest", "water"), ("proprietary=9", "white mineral oil=91")],
)
def test_a_declared_unknown_may_be_a_solvent(cli, product):
    assert ghs(mix(cli, *product))[1]


def test_an_array_never_gives_a_bare_no_flash_point_that_is_in_doubt():
    calculator = flashpoint.compose(["proprietary", "water"], basis="mass")
    with pytest.raises(flashpoint.FlashpointError) as refusal:
        calculator.flash_point([60, 40])
    assert refusal.value.code == "no-flash-in-doubt"
    in_doubt, water = calculator.flash_point([[60, 40], [0, 100]], invalid="nan")
    assert math.isnan(in_doubt) and water == math.inf
    assert calculator.constraint("60 C")([60, 40]) < 0


def test_a_boiling_point_near_its_limit_is_in_doubt(cli):
    assert mix(cli, "diethyl ether=95", "ethanol=5")["classification"]["transport"]["in_doubt"]


def test_classify_gives_the_value_that_it_corrected_for_the_barometer(cli):
    result = cli("classify", "--flash-point", "22.5 C", "--pressure", "95 kPa", "--json").json
    assert result["flash_point_C"] == 24.0  # ISO 2719: 22.5 + 0.25 × (101.3 − 95), to the nearest 0.5 K


@pytest.mark.parametrize(
    ("product", "most_lines"),
    [
        (("mineral spirits=40", "alkyd resin=35", "titanium dioxide=rest"), 22),
        ((*(f"{name}=0.5" for name in PERFUME), "ethanol=rest", "--disable", "flashpoint-structure"), 30),
    ],
)
def test_the_text_fits_one_screen_and_leads_with_the_number_and_the_class(cli, product, most_lines):
    lines = cli("mix", *product, "--basis", "mass").out.splitlines()
    assert len(lines) <= most_lines < len(cli("mix", *product, "--basis", "mass", "--verbose").out.splitlines())
    assert f"{mix(cli, *product)['flash_point_C']:.1f} °C" in lines[0]
    assert any("GHS category" in line and "%" in line for line in lines[:4])


def test_a_region_picks_its_schemes(cli):
    in_eu, in_us = (mix(cli, "ethanol=100", "--region", region)["classification"].keys() for region in ("eu", "us"))
    assert "clp" in in_eu - in_us and "nfpa-30" in in_us - in_eu


def test_each_ingredients_effect_is_that_of_solving_without_it():
    calculator = flashpoint.compose(["acetone", "decane", "dodecane"], basis="mass")
    estimate = calculator.estimate([1, 20, 79])
    without = calculator.flash_point([[0, 20, 79], [1, 0, 79], [1, 20, 0]]) - estimate.flash_point_K
    assert estimate.rises_if_removed_K == pytest.approx(tuple(without), abs=1e-4)
    assert sum(estimate.vapour_shares) == pytest.approx(1) and estimate.vapour_shares[0] > 0.9


def test_a_doubt_that_a_resin_causes_is_settled_by_a_test(cli):
    arguments = ("ethyl propionate=12", "alkyd resin=88")
    result = mix(cli, *arguments)
    assert "dissolved" in result["uncertainty"]["largest"] and ghs(result)[1]
    assert "To settle it: Test it in a closed cup" in cli("mix", *arguments, "--basis", "mass").out


def test_the_default_models_boiling_point_keeps_another_models_class_in_doubt():
    """Pentane floats on water and boils at 36 °C, near the limit of category 1. An ideal solution boils at 77 °C."""
    estimate = flashpoint.compose(["water", "pentane"], activity="ideal").estimate([1, 1], "mass")
    assert estimate.boiling_point_K > 340 and "ghs" in estimate.classification.straddled
