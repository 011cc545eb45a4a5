"""Liquid-liquid splits, against the convex hull of the Gibbs energy, which needs no iteration."""

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve
from scipy.spatial import ConvexHull

import flashpoint
from support import activity_model, antoine_pressure, energy_config


def test_a_symmetric_gap_against_a_direct_solution():
    config = energy_config([[0, 600], [600, 0]], "nrtl")

    def activity(x, T):
        tau = 600 / T
        G = np.exp(-0.3 * tau)
        return x * np.exp((1 - x) ** 2 * tau * ((G / (x + (1 - x) * G)) ** 2 + G / (1 - x + x * G) ** 2))

    def excess(T):
        edge = fsolve(lambda x: activity(x, T) - activity(1 - x, T), 0.02, xtol=1e-12)[0]
        pure = zip(config["components"], (283.45, 284.75), strict=True)
        return activity(edge, T) * sum(antoine_pressure(c, T) / antoine_pressure(c, fp) for c, fp in pure) - 1

    x = np.linspace(0.1, 0.9, 9)
    assert flashpoint.compose(config, basis="mole").flash_point(np.c_[x, 1 - x]) == pytest.approx(
        brentq(excess, 260, 290), abs=1e-6
    )


def test_toluene_on_water_flashes_at_toluenes_value():
    calculator = flashpoint.compose(["toluene", "water"], basis="mole")
    x = np.array([0.001, 0.1, 0.5, 0.95])
    found = calculator.flash_point(np.c_[x, 1 - x])
    assert np.ptp(found) < 1e-6
    assert found[0] - 273.15 == pytest.approx(4, abs=1)
    assert calculator.estimate([0.1, 0.9]).liquid_phases == 2
    assert calculator.estimate([1, 0]).liquid_phases == 1


@pytest.mark.parametrize("activity", ["unifac", "unifac-dortmund", "unifac-dortmund-2", "nrtl", "uniquac"])
def test_every_model_that_can_split_does(activity):
    calculator = flashpoint.compose(["1-butanol", "water"], activity=activity, basis="mole")
    assert calculator.estimate([0.15, 0.85]).liquid_phases == 2
    assert calculator.flash_point([0.15, 0.85]) == pytest.approx(calculator.flash_point([0.25, 0.75]), abs=1e-6)


def hull_activities(model, T, z):
    """exp of the tangent plane of the Gibbs energy's lower hull."""
    steps = np.arange(201)
    a, b = (axis.ravel() for axis in np.meshgrid(steps, steps))
    x = (np.array([a, b, 200 - a - b])[:, a + b <= 200] + 0.3) ** 2
    x /= x.sum(axis=0)
    gibbs = (x * (np.log(x) + model.ln_gamma(np.full(x.shape[1], T), x))).sum(axis=0)
    planes = ConvexHull(np.c_[x[0], x[1], gibbs]).equations
    planes = planes[planes[:, 2] < -1e-3]
    potentials = -(np.c_[planes[:, :2], np.zeros(len(planes))] + planes[:, 3:]) / planes[:, 2:3]
    return np.exp(potentials[(potentials @ z).argmax()])


@pytest.mark.parametrize(
    ("names", "z", "phases"),
    [
        (["toluene", "ethanol", "water"], [0.3, 0.3, 0.4], 2),
        (["toluene", "ethanol", "water"], [0.1, 0.75, 0.15], 1),
        (["hexane", "methanol", "toluene"], [0.48, 0.5, 0.02], 2),
        (["hexane", "nitromethane", "water"], [0.3, 0.3, 0.4], 3),
    ],
)
def test_ternaries_against_the_convex_hull(names, z, phases):
    calculator = flashpoint.compose(names, activity="unifac-dortmund", basis="mole")
    estimate = calculator.estimate(z)
    T = estimate.flash_point_K
    activities = hull_activities(activity_model(calculator), T, np.array(z))
    total = sum(
        a * np.exp(-np.diff(each.ln_p(np.array([T, each.value("flash_point")])))[0])
        for a, each in zip(activities, calculator.components, strict=True)
        if each.role == "flammable"
    )
    assert estimate.liquid_phases == phases
    assert total == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_no_split_is_missed(seed):
    """No composition may lie below the tangent plane of a mixture that is reported as one phase."""
    random = np.random.default_rng(seed)
    count = 2 + seed % 3
    calculator = flashpoint.compose(
        energy_config(random.uniform(50, 480, (count, count)).tolist(), "nrtl"), basis="mole"
    )
    model = activity_model(calculator)
    w = random.dirichlet(np.full(count, 0.5), 4000).T
    z = random.dirichlet(np.ones(count), 30)
    for row in z:
        estimate = calculator.estimate(row)
        T = np.array([estimate.flash_point_K])
        plane = np.log(row)[:, None] + model.ln_gamma(T, row[:, None])
        lowest = (w * (np.log(w) + model.ln_gamma(T.repeat(4000), w) - plane)).sum(axis=0).min()
        assert estimate.liquid_phases > 1 or lowest > -1e-7
        assert calculator.residual(T[0], row) == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize(
    ("a12", "a21", "alpha"), [(2227, 2573, 0.47), (2236, 1886, 0.47), (2763, 2376, 0.3), (-657, 2669, 0.47)]
)
def test_a_phase_between_two_gaps_is_found(a12, a21, alpha):
    config = energy_config([[0, a12], [a21, 0]], "nrtl")
    config["pairs"][0]["nrtl"]["alpha"] = alpha
    config["components"][1]["flash_point"] = "325 K"
    calculator = flashpoint.compose(config, basis="mole")
    x = 1 / (1 + np.exp(-np.linspace(-22, 22, 40001)))
    for z in (0.001, 0.02, 0.999):
        T = calculator.flash_point([z, 1 - z])
        both = np.array([x, 1 - x])
        gibbs = (both * (np.log(both) + activity_model(calculator).ln_gamma(np.full(len(x), T), both))).sum(axis=0)
        # The tangent of the lower hull at z, by bisection on its slope.
        slope = brentq(lambda s, gibbs=gibbs, z=z: x[(gibbs - s * x).argmin()] - z, -40, 40)
        activities = np.exp((gibbs - slope * x).min() + np.array([slope, 0]))
        ratios = [
            antoine_pressure(c, T) / antoine_pressure(c, fp)
            for c, fp in zip(config["components"], (283.45, 325), strict=True)
        ]
        assert activities @ ratios == pytest.approx(1, abs=2e-3)


def test_a_trace_of_an_insoluble_liquid():
    calculator = flashpoint.compose(["dodecane", "water"], basis="mole")
    assert calculator.flash_point([1e-5, 1]) == pytest.approx(calculator.flash_point([1, 1]), abs=1e-6)


@pytest.mark.parametrize(
    ("activity", "method", "x"),
    [
        (None, "flash_point", [0.13895827770270563, 0.12482320692415683, 0.3285463039819558, 0.40767221139118176]),
        (None, "bubble_point", [0.1779392463089055, 0.04950687007718022, 0.5150393528176009, 0.25751453079631337]),
        ("unifac", "bubble_point", [0.098905653877309, 0.15697380477980885, 0.26500411681147995, 0.4791164245314022]),
    ],
)
def test_a_third_liquid_beside_a_plait_point_is_solved_like_its_neighbours(activity, method, x):
    calculator = flashpoint.compose(["dodecane", "toluene", "1-butanol", "water"], activity=activity, basis="mole")
    solve, step = getattr(calculator, method), np.array([0, 0, 0.002, 0])
    assert solve(x) == pytest.approx((solve(x - step) + solve(x + step)) / 2, abs=0.005)


def test_the_binaries_of_the_most_active_components_find_the_liquids_that_all_binaries_do(monkeypatch):
    names = [
        *("water", "methanol", "ethanol", "1-propanol", "1-butanol", "1-pentanol", "acetone", "2-butanone", "hexane"),
        *("heptane", "octane", "decane", "dodecane", "cyclohexane", "toluene", "p-xylene", "ethyl acetate"),
        *("butyl acetate", "acetonitrile", "ethylene glycol", "propylene glycol", "acetic acid", "tetrahydrofuran"),
    ]
    calculator, x = flashpoint.compose(names, basis="mole"), np.random.default_rng(0).dirichlet([0.4] * len(names), 60)
    found = calculator.state(290.0, x)
    monkeypatch.setattr("flashpoint.equilibrium.binaries._MOST_ACTIVE", len(names))
    expected = calculator.state(290.0, x)
    assert set(expected.liquid_phases) == {1, 2}
    assert found.liquid_phases.tolist() == expected.liquid_phases.tolist()
    assert found.partial_pressures == pytest.approx(expected.partial_pressures, rel=1e-6)
