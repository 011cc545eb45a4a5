import numpy as np
import pytest

import flashpoint

casadi = pytest.importorskip("casadi")

from flashpoint_simulators.casadi import FlashPointFunction  # noqa: E402


def test_ipopt_finds_the_cheapest_blend_above_a_limit():
    calculator = flashpoint.compose(["octane", "decane", "dodecane"])
    price, limit = np.array([1.0, 1.5, 3.0]), 333.15
    function = FlashPointFunction(calculator, "mass")
    x = casadi.MX.sym("x", 3)
    problem = {"x": x, "f": casadi.dot(price, x), "g": casadi.vertcat(casadi.sum1(x), function(x))}
    options = {"ipopt": {"hessian_approximation": "limited-memory", "print_level": 0, "sb": "yes"}, "print_time": False}
    solver = casadi.nlpsol("blend", "ipopt", problem, options)
    best = solver(x0=[0.2, 0.3, 0.5], lbx=0, ubx=1, lbg=[1, limit], ubg=[1, casadi.inf])

    a, b = (axis.ravel() / 400 for axis in np.mgrid[:401, :401])
    grid = np.c_[a, b, 1 - a - b][a + b <= 1]
    cheapest = (grid @ price)[calculator.flash_point(grid, "mass") >= limit].min()
    assert solver.stats()["success"]
    assert cheapest - 0.005 < float(best["f"]) <= cheapest + 1e-6
    assert float(best["g"][1]) == pytest.approx(limit, abs=1e-4)


def test_derivatives_reach_through_an_expression():
    calculator = flashpoint.compose(["ethanol", "water"])
    function = FlashPointFunction(calculator, "mole")
    s = casadi.MX.sym("s")
    slope = casadi.Function("slope", [s], [casadi.gradient(function(casadi.vertcat(s, 1 - s)), s)])
    expected = np.diff(calculator.flash_point([[0.1999, 0.8001], [0.2001, 0.7999]], "mole"))[0] / 2e-4
    assert float(slope(0.2)) == pytest.approx(expected, rel=1e-4)
