import csv
import pickle
import re

import numpy as np
import pytest

import flashpoint
from support import EXAMPLES, codes

TEST = ([40, 60], "26.5 C")


@pytest.fixture(scope="module")
def plain(registry):
    return flashpoint.compose(["ethanol", "water"], plugins=registry)


def width(estimate):
    return estimate.interval_K[1] - estimate.interval_K[0]


@pytest.mark.parametrize(
    ("names", "models"),
    [
        (["ethanol", "1-butanol"], {}),
        (["ethanol", "1-butanol"], {"activity": "nrtl"}),
        (["ethanol", "1-butanol"], {"mixing": "le-chatelier"}),
        (["white spirit", "diesel"], {"mixing": "wickey-chittenden"}),
        (["toluene", "water"], {}),
        (["white spirit", "1-butanol", "xylene", "alkyd resin"], {}),
    ],
)
def test_any_model_meets_the_test(names, models):
    calculator, x = flashpoint.compose(names, **models), [1] * len(names)
    measured = calculator.flash_point(x, "mass") + 4
    learnt = calculator.calibrated([(x, measured)], "mass")
    assert learnt.flash_point(x, "mass") == pytest.approx(measured, abs=0.8)
    assert width(learnt.estimate(x, "mass")) < 0.75 * width(calculator.estimate(x, "mass"))


def test_an_input_moves_by_its_uncertainty_and_its_effect():
    def pure(name, uncertainty):
        return {"name": name, "flash_point": {"value": "35 C", "uncertainty": f"{uncertainty} K"}}

    calculator = flashpoint.compose([pure("1-butanol", 0.1), pure("nonane", 8), "dodecane"], basis="mole")
    learnt = calculator.calibrated([([1, 1, 0], calculator.flash_point([1, 1, 0]) + 3)])
    estimate = learnt.estimate([1, 1, 1])
    moved = {each.input: each.by for each in estimate.moved}
    slope = calculator.estimate([1, 1, 1]).contributions_K["flash point of nonane"] / 8
    assert abs(moved.get("flash point of 1-butanol", 0)) < 0.05 < 2 < moved["flash point of nonane"] / slope
    assert sum(moved.values()) == pytest.approx(estimate.flash_point_K - calculator.flash_point([1, 1, 1]), abs=0.05)
    assert "flash point of dodecane" not in moved


def test_the_interval_stays_wide_far_from_the_test():
    calculator = flashpoint.compose(["octane", "decane", "ethanol", "water"], basis="mole")
    learnt = calculator.calibrated([([1, 1, 0, 0], "27 C")])
    far = [each.estimate([0, 0, 1, 3]) for each in (calculator, learnt)]
    assert far[1].interval_K == pytest.approx(far[0].interval_K)
    assert width(learnt.estimate([1, 1, 0, 0])) < 7 < width(learnt.estimate([1, 500, 0, 0]))


@pytest.mark.parametrize("measured", [-10, 79.7])
def test_a_result_that_cannot_be_reconciled_leads_only_if_it_is_lower(plain, measured):
    estimate = plain.calibrated([([40, 60], f"{measured} C")], "volume").estimate([40, 60], "volume")
    assert estimate.flash_point_K == pytest.approx(min(plain.flash_point([40, 60], "volume"), measured + 273.15))
    assert "test-refused" in codes(estimate) and not estimate.nearest_test.is_absorbed
    assert estimate.classification.verdicts["ghs"].label == ("2" if measured < 23 else "3")
    assert estimate.interval_K[0] - 273.15 < measured


def test_of_two_results_that_contradict_each_other_the_lower_stays(plain):
    learnt = plain.calibrated([([40, 60], "24 C")], "volume").calibrated([([40, 60], "34 C")], "volume")
    assert learnt.flash_point([40, 60], "volume") - 273.15 == pytest.approx(24, abs=0.5)
    assert [each.severity for each in learnt.notices if each.code == "test-refused"] == ["warning"]


@pytest.mark.parametrize("name", ["kept.toml", "kept.json"])
def test_it_is_kept(plain, tmp_path, name):
    learnt = plain.calibrated([TEST], "volume")
    learnt.save(tmp_path / name)
    for again in (flashpoint.compose(tmp_path / name), pickle.loads(pickle.dumps(learnt))):
        before, after = (each.estimate([1, 5], "mole") for each in (learnt, again))
        assert (after.interval_K, after.moved) == (pytest.approx(before.interval_K), before.moved)


def test_the_commands(cli, tmp_path, plain):
    (tmp_path / "tests.csv").write_text("EtOH (vol%),water (vol%),flash_point_C\n40,60,26.5\n")
    (tmp_path / "in.csv").write_text("ethanol,water,toluene\n30,70,0\n0,0,1\n")
    expected = plain.calibrated([TEST], "volume").flash_point([30, 70], "mass") - 273.15
    run = cli("mix", "ethanol=30", "water=70", "--basis", "mass", "--calibrate", tmp_path / "tests.csv", "--verbose")
    assert f"{expected:.1f} °C" in run.text and re.search("Calibrated: .*flash point of ethanol -", run.out)
    rows = flashpoint.batch(tmp_path / "in.csv", basis="mass", calibrate=tmp_path / "tests.csv").records()
    assert [row["predicted_C"] for row in rows] == pytest.approx(
        [expected, flashpoint.pure("toluene").flash_point_C], abs=1e-3
    )


def test_one_of_li_et_als_blends_corrects_the_others():
    """Their laboratory's values lie above the handbooks'."""

    blends = {}
    for row in csv.DictReader((EXAMPLES / "measured/alkanes.csv").read_text().splitlines()):
        amounts, _ = blends.setdefault(row["id"], ({}, float(row["flash_point_C"]) + 273.15))
        amounts[row["component"]] = float(row["amount"])
    names = next(list(amounts) for amounts, _ in blends.values())
    points = [each for each in blends.values() if list(each[0]) == names]
    calculator = flashpoint.compose(names, basis="mole")
    learnt = calculator.calibrated([points.pop(len(points) // 2)])
    before, after = (np.mean([abs(each.flash_point(x) - T) for x, T in points]) for each in (calculator, learnt))
    assert after < before / 2


BLENDS = np.array([[30.0, 10, 60], [35, 5, 60], [10, 30, 60], [70, 20, 10]])


@pytest.fixture(scope="module", params=["26.5 C", "-10 C"], ids=["absorbed", "far lower"])
def calibrated(request, registry):
    calculator = flashpoint.compose(["ethanol", "1-propanol", "water"], basis="mass", plugins=registry)
    return calculator.calibrated([([32, 8, 60], request.param)])


def central_differences(function, amounts, step=0.01):
    steps = step * np.eye(amounts.shape[1])
    return (function(amounts[:, None] + steps) - function(amounts[:, None] - steps)) / (2 * step)


def test_arrays_and_the_residual_give_the_number_of_the_estimate(calibrated):
    kelvin = [calibrated.estimate(blend).flash_point_K for blend in BLENDS]
    assert calibrated.flash_point(BLENDS) == pytest.approx(kelvin, abs=1e-6)
    assert [calibrated.flash_point(blend) for blend in BLENDS] == pytest.approx(kelvin, abs=1e-6)
    assert calibrated.residual(kelvin, BLENDS) == pytest.approx(0, abs=1e-6)


def test_the_gradient_against_finite_differences(calibrated):
    expected = central_differences(calibrated.flash_point, BLENDS)
    assert calibrated.gradient(BLENDS) == pytest.approx(expected, rel=2e-3, abs=2e-4)


def test_the_constraint_is_zero_at_the_estimate_and_has_its_gradient(calibrated):
    kelvin = calibrated.estimate(BLENDS[0]).flash_point_K
    met, just, missed = (calibrated.constraint(kelvin + offset) for offset in (-0.1, 0, 0.1))
    assert met(BLENDS[0]) > 0 > missed(BLENDS[0])
    assert just(BLENDS[0]) == pytest.approx(0, abs=1e-7)
    assert just.gradient(BLENDS) == pytest.approx(central_differences(just, BLENDS), rel=2e-3, abs=1e-5)
    edges = [[0, 0, 1], [-0.01, 0, 1.01], [0, 0, 0]]
    assert np.isfinite(just(edges)).all() and np.isfinite(just.gradient(edges)).all()


def test_a_test_that_the_ranges_explain_makes_no_exact_blend_milder_and_certain(registry):
    """Some 4 % of heptane gives 40 °C, so the test says nothing against the calculation for 20 %."""
    plain = flashpoint.compose(["heptane", "dodecane"], basis="mass", plugins=registry)
    assert plain.flash_point([20, 80]) < 296.15 < 313.15 < plain.flash_point([3, 97])
    classes = plain.calibrated([({"heptane": "1-20", "dodecane": "rest"}, "40 C")]).estimate([20, 80]).classification
    assert classes.verdicts["ghs"].label == "2" or "ghs" in classes.straddled
