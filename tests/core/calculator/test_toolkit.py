"""What a tool can do through public names alone."""

import numpy as np
import pytest

import flashpoint
from flashpoint import toolkit


@pytest.fixture(scope="module")
def spirits():
    return flashpoint.compose(["ethanol", "water"], basis="mass")


def test_many_estimates_keep_the_shape_of_the_amounts(spirits):
    amounts = np.array([[[40, 60]], [[10, 90]]])
    estimates = spirits.estimates(amounts)
    assert estimates.shape == (2, 1)
    assert [each.flash_point_K for each in estimates.flat] == pytest.approx(spirits.flash_point(amounts).ravel())
    assert spirits.estimates(np.empty((0, 2))).shape == (0,)
    assert spirits.estimates({"ethanol": "10-25", "water": "rest"}).item().worst_case is not None


def test_the_basis_and_the_middle_of_a_call(spirits):
    assert (spirits.basis_for(), spirits.basis_for("mole")) == ("mass", "mole")
    assert spirits.middle_amounts({"ethanol": "10-30", "water": "rest"}).tolist() == [20, 80]


def test_sentences_come_in_the_order_of_their_keys(spirits):
    estimate = spirits.estimate({"ethanol": "10-25", "water": "rest"})
    worst, interval = estimate.sentences("worst_case_C", "nearest_test", "interval_C", scale=toolkit.Scale("F"))
    assert worst.startswith("Worst case") and "°F" in worst and "depends most" in interval
    assert "depends most" not in estimate.sentences("interval_C", brief=True)[0]


def test_an_added_doubt_reaches_the_classes_and_the_worst_case(spirits):
    doubt = flashpoint.Notice("acme-old-batch", "The batch is old.", "doubt")
    estimate = spirits.estimate({"ethanol": "10-25", "water": "rest"}).with_notices(doubt)
    assert estimate.doubts == estimate.worst_case.doubts == (doubt,)
    assert estimate.may_be_worse and estimate.classification.rounded_chance("ghs") is None
    assert estimate.classification.label_text("ghs") == "3 (in doubt)"


def test_the_inputs_list_the_substances_and_the_tests(spirits):
    inputs = spirits.calibrated([([40, 60], "26.5 C")]).inputs
    [(test, fractions, fits)] = inputs.tests()
    assert list(fractions) == list(inputs.substances) == ["ethanol", "water"]
    assert fits and test.measured_K == pytest.approx(299.65)
    assert inputs.values("water", toolkit.Scale())["boiling_point"] == "100.0 °C"


def test_an_addition_is_the_mixture_with_more_of_one_component(spirits):
    addition = toolkit.Addition(spirits, spirits.estimate([40, 60]), 1)
    [doubled] = addition.estimates(np.array([1.0]))
    assert addition.total == 100
    assert doubled.flash_point_K == pytest.approx(spirits.flash_point([40, 160]))
