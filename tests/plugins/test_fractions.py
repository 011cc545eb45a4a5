"""Petroleum fractions, given by how they boil."""

import numpy as np
import pytest

import flashpoint
from support import codes

SIDE_DRAW = {"name": "side draw", "distillation": {"0": "300 F", "5": "340 F", "10": "350 F", "50": "400 F"}}
GRADE = {"name": "Solvent H", "boiling_range": ["178 C", "193 C"]}


def alone(**table):
    return flashpoint.compose([{"name": "stream 7", **table}]).estimate([1], "mole")


@pytest.mark.parametrize(
    ("model", "fahrenheit"),
    # Worked out separately from the published equations.
    [("api-1987", 130.3), ("api-2007", 109.83), ("nelson", 112.8), ("d86-linear", 123.3)],
)
def test_the_published_equations(model, fahrenheit):
    assert flashpoint.pure(SIDE_DRAW, model).flash_point_C * 1.8 + 32 == pytest.approx(fahrenheit, abs=0.2)


def test_the_lower_of_two_equations_is_the_default():
    assert flashpoint.pure(SIDE_DRAW).flash_point_C * 1.8 + 32 == pytest.approx(112.8, abs=0.1)
    assert alone(distillation={10: "350 F"}).flash_point_C * 1.8 + 32 == pytest.approx(123.3, abs=0.1)


@pytest.mark.parametrize(
    ("boils_C", "density", "flashes_C", "molar_mass"),
    # Octane, decane, dodecane and cumene, by their handbook values.
    [(125.7, 703, 13, 114.2), (174.1, 730, 46, 142.3), (216.3, 749, 74, 170.3), (152.4, 862, 31, 120.2)],
)
def test_a_boiling_point_and_a_density_are_enough(boils_C, density, flashes_C, molar_mass):
    estimate = alone(boiling_point=f"{boils_C} C", density=f"{density} kg/m3")
    assert estimate.flash_point_C == pytest.approx(flashes_C, abs=5)
    assert 1000 * estimate.components[0].value("molar_mass") == pytest.approx(molar_mass, rel=0.05)
    assert "assumed-hydrocarbon" in codes(estimate)


@pytest.mark.parametrize("other", ["ethanol", "toluene", "water"])
def test_a_fraction_mixes_like_the_alkane_that_it_resembles(other):
    fraction = {"name": "NBP 174", "boiling_point": "174 C", "density": "730 kg/m3"}
    found, expected = (flashpoint.compose([each, other]).flash_point([9, 1], "mass") for each in (fraction, "decane"))
    assert found == pytest.approx(expected, abs=4)


def test_a_dense_fraction_is_aromatic_and_holds_an_alcohol_better():
    light, dense = (
        flashpoint.compose([GRADE | {"density": density}, "ethanol"]).state(298.15, [99, 1], "mole").gamma[1]
        for density in ("765 kg/m3", "890 kg/m3")
    )
    assert light > 1.5 * dense


def test_a_cut_that_lends_follows_the_boiling_point():
    # Nonane boils at 151 °C and flashes at 31 °C; dodecane at 216 and 74.
    found = [alone(like="kerosene", boiling_point=boils).flash_point_C for boils in ("151 C", "216 C")]
    assert found == pytest.approx([31, 74], abs=4)


def test_what_distils_is_not_left_out_for_its_name():
    assert alone(name="wax", boiling_range=["178 C", "193 C"]).flash_point_C == pytest.approx(
        alone(**GRADE).flash_point_C
    )


def test_a_mean_boiling_point_does_not_make_gasoline_safe():
    estimate = alone(name="gasoline", boiling_point="125 C")
    assert "boils-above-its-name" in codes(estimate)
    assert estimate.interval_K[0] < 273.15 - 40


def test_a_given_flash_point_wins_and_an_export_gives_the_same():
    assert alone(boiling_range=["178 C", "193 C"], flash_point="44 C").flash_point_C == pytest.approx(44)
    calculator = flashpoint.compose([GRADE, "acetone"])
    exported = flashpoint.compose(calculator.to_config())
    assert exported.estimate([9, 1], "mole").interval_K == pytest.approx(calculator.estimate([9, 1], "mole").interval_K)


def test_a_hosts_pseudo_components():
    cuts = [
        {"name": "NBP174", "boiling_point": "174 C", "density": "730 kg/m3"},
        {"name": "NBP216", "boiling_point": "216 C", "density": "749 kg/m3"},
    ]
    host = flashpoint.Host(gamma=lambda T, x: np.ones(2))
    expected = flashpoint.compose(["decane", "dodecane"]).flash_point([1, 1], "mole")
    assert flashpoint.compose(cuts, host=host).flash_point([1, 1], "mole") == pytest.approx(expected, abs=4)


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ({"boiling_range": ["350 C", "450 C"]}, "correlation-out-of-range"),
        ({"distillation": {0: "30 C", 10: "120 C", 50: "320 C"}}, "correlation-out-of-range"),
        ({"boiling_range": ["178 C", "193 C"], "density": "1300 kg/m3"}, "no-hydrocarbon"),
        ({"name": "decane", "boiling_range": ["140 C", "180 C"]}, "boils-below-its-name"),
    ],
)
def test_what_is_beyond_the_equations_is_in_doubt(table, code):
    estimate = alone(**table)
    assert code in codes(estimate)
    assert set(estimate.classification.straddled) == set(estimate.classification.verdicts)


@pytest.mark.parametrize(
    "table",
    [
        {"boiling_range": ["193 C", "178 C"]},
        {"boiling_range": "178 C"},
        {"distillation": {50: "200 C", 90: "250 C"}},
        {"distillation": {10: "200 C", 110: "250 C"}},
        {"distillation": {10: "200 C"}, "boiling_range": ["178 C", "193 C"]},
    ],
)
def test_a_bad_curve_is_refused(table):
    with pytest.raises(flashpoint.InputError) as raised:
        alone(**table)
    assert raised.value.code == "bad-distillation"


def test_the_command_takes_a_boiling_range(cli):
    found = cli("pure", "Solvent H", "--boiling-range", "178 C", "193 C", "--json").json
    assert found["flash_point_C"] == pytest.approx(flashpoint.pure(GRADE).flash_point_C)
