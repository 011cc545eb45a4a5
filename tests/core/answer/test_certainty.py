"""The class to use, its chance, and when it is in doubt. The flash points and their spreads are given."""

import numpy as np
import pytest
from scipy import stats

import flashpoint
from by_hand import HEAVY, LIGHT, compose, given, solve
from flashpoint.plugin import ModelInfo, Outcome
from flashpoint.tools.studies.scoring import classes_too_mild
from support import codes, plugin_of

ZERO = 273.15


def liquid(celsius, half_width=1, *, boils_C=200, boiling_half_width=1, plugins=(), **keys):
    """Return the estimate of a pure liquid with these values."""
    component = {
        "name": "liquid",
        "flash_point": {"value": f"{celsius} C", "uncertainty": f"{half_width} K"},
        "boiling_point": {"value": f"{boils_C} C", "uncertainty": f"{boiling_half_width} K"},
    }
    config = {"sources": [], "components": [component], **keys}
    return flashpoint.compose(config, mixing="wickey-chittenden", plugins=plugins).estimate([1], "volume")


def spoilt(chance, celsius):
    """Return a plugin by which any product may flash at this temperature instead."""

    class Spoilt:
        info = ModelInfo(name="spoilt", summary="-", reference="-", valid_range="-")

        def __init__(self, system):
            pass

        def outcomes(self, products, vapours):
            yield Outcome("it is spoilt", np.full(products.rest.shape, chance), celsius + ZERO, 1.0)

    return plugin_of("flashpoint_reading_models", Spoilt)


def ghs(estimate):
    found = estimate.to_dict()["classification"]["ghs"]
    return found["class"], found["in_doubt"], found["follows"]


def chance_below(offset, half_width):
    """By Student's distribution with four degrees of freedom, of which 95 % lies within the half-width."""
    return stats.t.cdf(offset / half_width * stats.t.ppf(0.975, 4), 4)


@pytest.mark.parametrize(("celsius", "half_width"), [(25, 5), (40, 30), (90, 10)])
def test_a_chance_is_the_share_of_the_distribution_in_the_class(celsius, half_width):
    below = [chance_below(limit - celsius, half_width) for limit in (23, 60, 93)]
    expected = dict(zip(("1", "2", "3", "4", "none"), np.diff([0, 0, *below, 1]), strict=True))
    assert liquid(celsius, half_width).classification.chances["ghs"] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "amounts",
    [
        {"ethanol": "20 %"},
        {"ethanol": 3, "water": 97},
        {"pentane": "10-60", "isopentane": "10-30", "proprietary": "5-10"},
        {"polypropylene glycol": 100},
        {"water": 100},
    ],
)
def test_chances_add_up_to_1(amounts, registry):
    estimate = flashpoint.compose(list(amounts), plugins=registry).estimate(amounts, "mass")
    assert sum(each.chance for each in estimate.readings) == pytest.approx(1)
    for chances in estimate.classification.chances.values():
        assert sum(chances.values()) == pytest.approx(1) and min(chances.values()) >= -1e-12


@pytest.mark.parametrize(("half_width", "limits"), [(1.99, []), (2.01, [23])])
def test_a_class_is_in_doubt_once_the_interval_reaches_a_more_severe_one(half_width, limits):
    estimate = liquid(25, half_width)
    assert estimate.classification.chance("ghs") > 0.97 and ghs(estimate) == ("3", bool(limits), "flash point")
    assert list(estimate.classification.straddled.get("ghs", ())) == limits
    assert ("near-class-limit" in codes(estimate)) == bool(limits)


@pytest.mark.parametrize(("chance", "is_in_doubt"), [(0.09, False), (0.11, True)])
def test_toward_a_milder_class_a_chance_of_90_per_cent_is_enough(chance, is_in_doubt):
    estimate = liquid(40, plugins=[spoilt(chance, 80)])
    assert estimate.classification.chance("ghs") == pytest.approx(1 - chance, abs=1e-4)
    assert ghs(estimate) == ("3", is_in_doubt, "flash point") and estimate.interval_K[1] > 80 + ZERO


@pytest.mark.parametrize(
    ("chance", "celsius", "expected"),
    [
        (0.02, 40, ("3", False, "flash point")),
        (0.19, 40, ("3", True, "flash point")),
        (0.2, 40, ("2", True, "it is spoilt")),
        (0.51, 10, ("2", True, "flash point")),
    ],
)
def test_a_more_severe_reading_sets_the_class_from_a_fifth_and_the_number_from_a_half(chance, celsius, expected):
    estimate = liquid(40, plugins=[spoilt(chance, 10)])
    assert (estimate.flash_point_C, ghs(estimate)) == (pytest.approx(celsius), expected)


@pytest.mark.parametrize(("most", "expected"), [(2, ("3", False, "flash point")), (40, ("2", True, "worst case"))])
def test_with_ranges_the_class_is_that_of_the_worst_case(most, expected):
    calculator = compose(given(LIGHT, 2), given(HEAVY, 3))
    estimate = calculator.estimate({"methanol": f"0-{most}", "1-butanol": "rest"}, "mole")
    assert (estimate.flash_point_K, ghs(estimate)) == (pytest.approx(solve(most / 200).T), expected)
    assert estimate.worst_case.flash_point_K == pytest.approx(solve(most / 100).T, abs=1e-3)


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"flash_point": "10 C"}, ("2", True, "data sheet")),
        ({"flash_point": "10 C", "boiling_point": "30 C"}, ("1", True, "data sheet")),
        ({"flash_point": "30 C"}, ("3", False, "flash point")),
        ({"flash_point": "100 C"}, ("3", False, "flash point")),
    ],
)
def test_a_data_sheet_can_make_the_class_more_severe_and_changes_no_figure(stated, expected):
    estimate, plain = liquid(40, stated=stated), liquid(40)
    assert ghs(estimate) == expected
    assert (estimate.interval_K, estimate.classification.chances) == (plain.interval_K, plain.classification.chances)


@pytest.mark.parametrize(("half_width", "is_in_doubt"), [(1, False), (4, True)])
def test_the_boiling_point_has_a_spread_too(half_width, is_in_doubt):
    estimate = liquid(-30, boils_C=37, boiling_half_width=half_width)
    assert estimate.classification.chances["ghs"]["1"] == pytest.approx(chance_below(35 - 37, half_width), abs=1e-4)
    assert ghs(estimate) == ("2", is_in_doubt, "flash point")


@pytest.mark.parametrize("amounts", [{"toluene": 90, "Binder K7": 10}, {"dodecane": "80-90", "Binder K7": "rest"}])
def test_an_unread_ingredient_leaves_every_class_in_doubt_and_shows_no_chances(amounts, cli):
    written = [f"{name}={amount}" for name, amount in amounts.items()]
    arguments = ("mix", *written, "--basis", "mass", "--leave-out-unknown")
    found = cli(*arguments, "--json").json["classification"].values()
    assert all(each["in_doubt"] and each["chances"] is None for each in found)
    assert "in doubt" in cli(*arguments).text and "chance" not in cli(*arguments).text


def test_a_doubt_counts_only_if_it_could_change_the_class(registry):
    """A solid may have no class as a liquid, and one that flashes above 100 °C has none anyway."""
    low, high = (flashpoint.pure(name, plugins=registry) for name in ("naphthalene", "benzophenone"))
    assert "solid" in codes(low) & codes(high)
    assert low.classification.chance("ghs") is None and high.classification.chance("ghs") > 0.9


@pytest.mark.parametrize(
    ("ours", "measured", "is_bound", "miss"),
    [
        (40, 50, False, 0),
        (80, 10, False, 2),
        (150, 80, False, 1),
        (40, 60, False, 0),
        (40, 60, True, -1),
        (80, 10, True, 0),
    ],
)
def test_by_how_many_classes_an_estimate_is_too_mild(ours, measured, is_bound, miss):
    assert classes_too_mild(liquid(ours), measured + ZERO, "ghs", is_bound=is_bound) == miss
    assert classes_too_mild(liquid(ours), measured + ZERO, "korea", is_bound=is_bound) == 0
