"""Ingredients that react, and vapours that may not burn as calculated."""

import math

import pytest

import flashpoint

CODES = {"oxidiser-with-fuel", "frees-volatile", "inert-vapour", "marginal-halocarbon", "held-by-surfactant"}


def estimate(amounts, registry):
    return flashpoint.compose(list(amounts), plugins=registry).estimate(amounts, basis="mass")


def cautions(result):
    return {notice.code: notice.severity for notice in result.notices if notice.code in CODES}


@pytest.mark.parametrize(
    ("amounts", "code", "severity"),
    [
        ({"hydrogen peroxide": 20, "acetone": 30, "water": 50}, "oxidiser-with-fuel", "warning"),
        ({"potassium nitrate": 20, "glycerol": 30, "water": 50}, "oxidiser-with-fuel", "warning"),
        ({"acetic acid": 85, "1-butanol": 15}, "frees-volatile", "doubt"),
        ({"acetic acid": 10, "methanol": 90}, "frees-volatile", "warning"),
        ({"sulfuric acid": 99, "ethanol": 1}, "frees-volatile", "doubt"),
        ({"triethylamine hydrochloride": 10, "sodium hydroxide": 5, "water": 85}, "frees-volatile", "doubt"),
        ({"dimethyl glutarate": 10, "potassium hydroxide": 5, "water": 85}, "frees-volatile", "doubt"),
    ],
)
def test_ingredients_that_react(amounts, code, severity, registry):
    result = estimate(amounts, registry)
    assert cautions(result)[code] == severity
    assert severity != "doubt" or "ghs" in result.classification.straddled


@pytest.mark.parametrize(
    ("amounts", "code"),
    [
        ({"tetrachloroethylene": 92, "toluene": 8}, "inert-vapour"),
        ({"ethanol": 3, "water": 97}, "inert-vapour"),
        ({"trans-1,2-dichloroethylene": 90, "ethanol": 10}, "marginal-halocarbon"),
    ],
)
def test_a_vapour_that_may_not_burn_puts_the_class_in_doubt(amounts, code, registry):
    result = estimate(amounts, registry)
    assert cautions(result)[code] == "warning"
    assert sum(each.chance for each in result.readings if each.flash_point_K is None) > 0.1
    assert result.flash_point_K and result.interval_K[1] == math.inf
    assert "ghs" in result.classification.straddled
    assert result.flash_point_K == pytest.approx(
        flashpoint.compose(list(amounts), plugins=registry).flash_point(amounts, basis="mass")
    )


@pytest.mark.parametrize(
    "amounts",
    [
        {"ethanol": 80, "hydrogen peroxide": 0.125, "glycerol": 1.5, "water": 18.375},
        {"ethanol": 40, "citric acid": 5, "water": 55},
        {"hydrogen peroxide": 30, "water": 70},
        {"isopropanol": 30, "sodium hydroxide": 2, "sodium chloride": 2, "water": 66},
        {"limonene": 20, "sodium dodecyl sulfate": 5, "water": 75},
        {"limonene": 0.3, "water": 99.7},
        {"ethanol": 30, "limonene": 0.01, "sodium dodecyl sulfate": 5, "water": 64.99},
        {"1,2-dichloroethane": 50, "toluene": 50},
    ],
)
def test_ordinary_products_get_none(amounts, registry):
    assert not cautions(estimate(amounts, registry))


def test_each_mixture_of_many_is_told_of_its_own_ingredients(tmp_path, registry):
    (tmp_path / "in.csv").write_text("acetic acid,ethanol,1-butanol,water\n50,10,0,40\n50,0,10,40\n50,0,0,50\n")
    results = {}
    flashpoint.batch(tmp_path / "in.csv", basis="mass", plugins=registry, on_result=results.__setitem__)
    named = [[each.components for each in results[row].notices if each.code == "frees-volatile"] for row in range(3)]
    assert named == [[("acetic acid", "ethanol")], [("acetic acid", "1-butanol")], []]
