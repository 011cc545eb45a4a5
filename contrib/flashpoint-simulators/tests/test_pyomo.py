import numpy as np
import pytest

import flashpoint

pyomo = pytest.importorskip("pyomo.environ")
from flashpoint_simulators.pyomo import FlashPointLimit  # noqa: E402


def blend(prices, limit, most=1.0):
    calculator = flashpoint.compose(list(prices))
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(list(prices), bounds=(0, most), initialize=1 / len(prices))
    model.whole = pyomo.Constraint(expr=sum(model.x.values()) == 1)
    model.cost = pyomo.Objective(expr=sum(price * model.x[name] for name, price in prices.items()))
    FlashPointLimit(model, model.x, calculator, limit, "mass").solve(pyomo.SolverFactory("appsi_highs"))
    return calculator, np.array([model.x[name].value for name in prices]), pyomo.value(model.cost)


@pytest.mark.parametrize(
    ("prices", "limit"),
    [
        ({"octane": 1.0, "decane": 1.5, "dodecane": 3.0}, 333.15),
        ({"ethanol": 0.0, "1-butanol": 0.8, "water": 1.0}, 333.15),
        ({"toluene": 0.5, "1-butanol": 1.0, "ethylene glycol": 2.0}, 313.15),
        ({"toluene": 0.0, "dodecane": 3.0, "water": 1.0}, 313.15),
    ],
)
def test_the_cheapest_blend_is_that_of_a_grid_search(prices, limit):
    calculator, x, cost = blend(prices, limit)
    a, b = (axis.ravel() / 100 for axis in np.mgrid[:101, :101])
    grid = np.c_[a, b, np.abs(1 - a - b)][a + b <= 1]
    cheapest = (grid @ list(prices.values()))[calculator.flash_point(grid, "mass") >= limit].min()
    assert calculator.flash_point(x, "mass") == pytest.approx(limit, abs=0.01)
    assert cheapest - 0.03 < cost <= cheapest + 1e-6


def test_a_limit_out_of_reach():
    with pytest.raises(flashpoint.SolverError, match="No blend"):
        blend({"octane": 1.0, "decane": 1.5}, "90 C")
