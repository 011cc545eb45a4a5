"""The steps between a recipe and the solver, each on numbers that can be checked by hand."""

import copy
import math

import numpy as np
import pytest
from scipy.optimize import linprog

from by_hand import HEAVY, LIGHT, OWN_K, compose, given, solve
from flashpoint.engine.contents import Contents
from flashpoint.engine.conversion import conversion, fractions_on_basis, rough_conversion
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.worst_case import Limits, lowest_within
from flashpoint.formulation.recipe import recipe_of
from flashpoint.formulation.rows import rows_of
from flashpoint.formulation.scale import put_on_one_scale
from flashpoint.plugin import Component, Datum
from support import code_of_refusal

PAIR = given(LIGHT, 2, molar_mass="32 g/mol"), given(HEAVY, 3, molar_mass="74 g/mol")


def recipe(*texts):
    return recipe_of(put_on_one_scale(rows_of(dict(enumerate(texts)), ""), "mass", lambda row: None).amounts)


def limits(*texts, has_rest=False):
    return Limits.of([recipe(*texts)], has_rest=has_rest)


def test_the_interval_reaches_past_the_worst_case():
    ranged = compose(*PAIR).estimate({"methanol": "0-60", "1-butanol": "rest"}, "mole")
    assert (ranged.flash_point_K, ranged.worst_case.flash_point_K) == pytest.approx((solve(0.3).T, solve(0.6).T))
    assert ranged.interval_K[0] < solve(0.6).T and ranged.interval_K[1] > solve(0.015).T


def test_a_worst_case_inside_the_ranges_is_found():
    lowest = min(solve(light, margules=1.9).T for light in np.linspace(0.85, 1, 61))
    estimate = compose(*PAIR, margules=1.9).estimate({"methanol": "10-100", "1-butanol": "rest"}, "mole")
    assert lowest < OWN_K[0] - 0.005 and estimate.worst_case.flash_point_K == pytest.approx(lowest, abs=1e-3)


@pytest.mark.parametrize(
    ("texts", "has_rest", "undisclosed", "inside"),
    [
        (("10-20", "30-40"), False, (40, 60), [15, 35, 50]),
        (("30-60", "50-60"), False, (0, 20), [40, 50 + 10 / 3, 20 / 3]),
        (("30-60", "50-60"), True, (0, 20), [40, 50 + 10 / 3, 20 / 3]),
        (("1-3 kg", "5 kg"), True, (0, 0), [25, 62.5, 0]),
        (("1-3 kg", "1-5 kg"), False, (0, 0), [25, 37.5, 0]),
        (("30 %", "20 %"), False, (50, 50), [30, 20, 50]),
    ],
)
def test_what_ranges_leave_undisclosed(texts, has_rest, undisclosed, inside):
    found = limits(*texts, has_rest=has_rest)
    assert (found.low[0, -1], found.high[0, -1]) == undisclosed
    assert found.inside()[0] == pytest.approx(inside)


def test_each_corner_is_that_of_a_linear_program():
    recipes = [recipe("5-30", "10-20", "0-40", f"{least}-25") for least in (0, 5, 15, 20, 25)]
    found, slopes = Limits.of(recipes, has_rest=False), np.random.default_rng(0).normal(size=(5, 5))
    for corner, costs, low, high in zip(found.corner(slopes), slopes, found.low, found.high, strict=True):
        assert corner == pytest.approx(linprog(costs, A_eq=[[1] * 5], b_eq=[100], bounds=np.c_[low, high]).x)


def test_only_what_lowers_the_temperature_is_raised_unless_the_whole_needs_it():
    assert limits("1-3 kg", "1-5 kg", "1-2 kg").corner(np.array([[-0.5, 0.5, 0, 0]])).tolist() == [[30, 10, 10, 0]]
    assert limits("10-20", "30-40").corner(np.array([[-1.0, 0, 0]])).tolist() == [[20, 30, 50]]
    assert limits("10-20", "30-40").with_some_of_each(0.1).low.tolist() == [[11, 31, 42]]


@pytest.mark.parametrize(("is_thorough", "tolerance"), [(True, 1e-4), (False, 0.03)])
def test_the_search_finds_the_bottom_of_a_bowl(is_thorough, tolerance):
    bottom = np.array([[0.31, 0.69]])

    def bowl(rows, x):
        return 50 * np.cosh(3 * (x - bottom)).sum(axis=1) - 100, 150 * np.sinh(3 * (x - bottom))

    def corner(rows, slopes):
        return np.eye(2)[slopes.argmin(axis=1)]

    _, lowest, _ = lowest_within(bowl, corner, np.array([[0.9, 0.1], [0.0, 1.0]]), is_thorough=is_thorough)
    assert lowest == pytest.approx([0, 0], abs=tolerance)


def component(role="flammable", **values):
    return Component("x", role, {key: Datum(value, "-") for key, value in values.items()})


KNOWN, BARE, SOLID = component(molar_mass=0.08, density=800, molar_volume=1e-4), component(), component("non-volatile")


def test_conversions_between_the_bases():
    one_mole = {"mole": 1, "mass": 0.08, "volume": 1e-4}
    for source in one_mole:
        for target in one_mole:
            expected = pytest.approx([one_mole[target] / one_mole[source]])
            assert conversion([KNOWN], source, target) == expected
            assert rough_conversion([KNOWN], source, target) == expected
    assert conversion([KNOWN, BARE], "mole", "mass", unknown=7).tolist() == [0.08, 7]
    assert code_of_refusal(conversion, [BARE], "mole", "mass") == "missing-property"
    assert code_of_refusal(conversion, [KNOWN], "weight", "mass") == "bad-basis"


def test_a_missing_value_spoils_only_the_mixtures_that_need_it():
    amounts = np.array([[0.25, 1], [0.5, 1], [0, 1]])
    found = fractions_on_basis([KNOWN, component(molar_mass=0.12), BARE], amounts, "mole", "mass")
    assert found[:, 0] == pytest.approx([0.25, 0.75, 0]) and np.isnan(found[:, 1]).all()


def test_a_density_has_a_stand_in_and_a_molar_mass_has_none():
    assert rough_conversion([BARE, SOLID, None], "volume", "mass").tolist() == [850, 1100, 1100]
    assert np.isnan(rough_conversion([BARE, None], "mole", "mass")).all()
    assert rough_conversion([BARE], "mole", "mole").tolist() == [1]


def test_adding_a_multiple_of_one_mixture_to_another():
    first, second = (Contents(ingredients=np.array([[n, 1]]), substances=np.array([[1, n]])) for n in (2, 5))
    total = first.plus(second, times=np.array([0, 3]))
    assert (total.ingredients.tolist(), total.substances.tolist()) == ([[2, 1], [17, 4]], [[1, 2], [4, 17]])


def solid(name, *traits):
    return {"name": name, "role": "non-volatile", "density": "1100 kg/m3", "traits": list(traits)}


@pytest.fixture(scope="module")
def dilution():
    """Of a solvent and water, each of unit volume, and then a resin, a latex, a wax, a pigment and the unnamed part."""
    bulk = solid("resin", "dissolves"), solid("latex", "dissolves", "latex in water"), solid("wax", "may dissolve")
    calculator = compose(PAIR[0], PAIR[1] | {"traits": ["water"]}, *bulk, solid("pigment"))
    diluents = Diluents(calculator._evaluator.assembly)
    diluents.volumes = np.ones(2)
    return diluents


def volumes(solvent, water=0.0, resin=0.0, latex=0.0, wax=0.0, pigment=0.0, unnamed=0.0):
    return np.array([[solvent], [water]], float), np.array([[resin], [latex], [wax], [pigment], [unnamed]], float)


@pytest.mark.parametrize(
    ("water", "unnamed", "dissolved"), [(10, 0, 1), (15, 0, 0.75), (5, 15, 0.5), (30, 0, 0), (0, 40, 0)]
)
def test_a_latex_goes_from_dissolved_to_dispersed_between_10_and_30_per_cent_water(dilution, water, unnamed, dissolved):
    product = volumes(50 - water - unnamed, water, resin=10, latex=20, wax=5, pigment=15, unnamed=unnamed)
    assert dilution.dissolved(*product)[:, 0] == pytest.approx([10, 20 * dissolved, 0, 0, 0])


def test_the_shares_of_what_is_dissolved_and_of_what_may_be(dilution):
    def ln_activity(phi, chi):
        return math.log(phi) + 1 - phi + chi * (1 - phi) ** 2

    product = volumes(20, resin=30, wax=10, pigment=15, unnamed=25)
    assert dilution.shares(*product)[:, 0] == pytest.approx([0.3, 0, 0.1, 0.15, 0.25])
    assert dilution.dissolved_share(*product) == pytest.approx([30 / 50])
    assert dilution.dissolved_mass(*product) == pytest.approx([30 * 1100])
    with_wax = ln_activity(20 / 60, 0.4) - ln_activity(20 / 50, 0.4)
    assert dilution.ln_ratio_if_all_dissolves(*product)[0] == pytest.approx([with_wax])
    assert dilution.ln_ratio_if_unknown_dissolves(*product) == pytest.approx([ln_activity(50 / 75, 0)])
    calibrated = copy.copy(dilution)
    calibrated.terms = np.array([0, 0, 0, 2.0, 0])
    assert calibrated.ln_factor(*product)[0] == pytest.approx([ln_activity(0.4, 0.4) + 2 * 0.15 * 0.8])


@pytest.mark.parametrize("of_absent", [True, False])
def test_the_slopes_of_the_dilution(dilution, of_absent):
    """For 0.4 of solvent and 0.6 of resin, d ln a / dφ = 1/φ − 1 − 2χ(1 − φ)."""
    slope = 2 * (1 / 0.4 - 1 - 2 * 0.4 * 0.6)
    found = dilution.slopes(*volumes(0.4, resin=0.6), np.array([[2.0], [0.0]]), of_absent=of_absent)
    expected = [0.6 * slope, 0.6 * slope * of_absent, -0.4 * slope, -0.4 * slope * of_absent, 0, 0, 0]
    assert found[:, 0] == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_more_of_an_unnamed_part_disperses_a_latex_even_if_there_is_none_yet(dilution):
    weights, product = np.array([[1.0], [0.0]]), {"solvent": 0.3, "water": 0.2, "latex": 0.5}
    before, after = (dilution.ln_factor(*volumes(**product, unnamed=more))[0, 0] for more in (0, 1e-7))
    found = dilution.slopes(*volumes(**product), weights, of_absent=False)[-1, 0]
    assert found == pytest.approx((after - before) / 1e-7, rel=1e-4) and found > 0


def test_a_liquid_of_unknown_size_takes_100_millilitres_a_mole():
    unsized = {key: LIGHT[key] for key in ("name", "flash_point", "antoine")}
    assert Diluents(compose(unsized, solid("resin", "dissolves"))._evaluator.assembly).volumes.tolist() == [1e-4]


def premix(name, basis, parts):
    return {"name": name, "basis": basis, "parts": parts}


def test_the_worst_case_in_a_premix_whose_ranges_are_on_another_basis():
    calculator = compose(
        premix("blend", "mass", {"methanol": "10-32", "1-butanol": "rest"}), PAIR[1], definitions=PAIR[:1]
    )
    light = (32 / 32) / (32 / 32 + 68 / 74) / 2
    assert calculator.estimate([1, 1], "mole").worst_case.flash_point_K == pytest.approx(solve(light).T, abs=1e-3)


def test_a_premix_that_raises_the_flash_point_is_worst_with_its_lightest_parts():
    volatile = LIGHT | {"name": "volatile", "flash_point": "240 K"}
    blend = premix("blend", "mass", {"methanol": "10-32", "1-butanol": "rest"})
    worst = compose(blend, volatile, definitions=PAIR).estimate([1, 1], "mole").worst_case
    moles = np.array([32 / 32, 68 / 74])
    assert worst.flash_point_K == pytest.approx(
        compose(*PAIR, volatile).flash_point([*moles, moles.sum()], "mole"), abs=1e-3
    )


def test_the_rest_fills_what_a_premix_leaves_unsaid():
    calculator = compose(premix("blend", "mole", {"methanol": "20-40"}), definitions=PAIR, rest="1-butanol")
    estimate = calculator.estimate({"blend": "50 %"}, "mole")
    assert (estimate.flash_point_K, estimate.worst_case.flash_point_K) == pytest.approx((solve(0.15).T, solve(0.2).T))
    assert ([each.name for each in estimate.components], estimate.amounts) == (["blend", "1-butanol"], (50, 50))


def test_the_rest_is_one_substance():
    blend = premix("blend", "mole", {"methanol": 1, "1-butanol": 1})
    assert code_of_refusal(compose, PAIR[0], definitions=[blend, PAIR[1]], rest="blend") == "bad-argument"


def test_a_premix_that_two_others_share_is_no_circle():
    inner = premix("inner", "mole", {"methanol": 1, "1-butanol": 3})
    first, second = premix("first", "mole", {"inner": 1}), premix("second", "mole", {"inner": 1, "methanol": 1})
    calculator = compose(first, second, definitions=[inner, *PAIR])
    assert calculator.flash_point([1, 1], "mole") == pytest.approx(solve((0.25 + 0.625) / 2).T)


def test_a_premix_is_checked_when_it_is_read():
    overfull = premix("blend", "mass", {"methanol": "70 %", "1-butanol": "70 %"})
    assert code_of_refusal(compose, overfull, definitions=PAIR) == "bad-total"
