import numpy as np
import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint.equilibrium.tabulated import TabulatedPressures


def test_a_table_of_pressures_follows_its_curves_past_a_kink_a_gap_and_its_own_ends():
    curves = (
        lambda T, allow_nan=False: np.exp(70 - 7000 / T - 7 * np.log(T) + 3e-6 * T**2)[None],
        lambda T, allow_nan=False: np.exp(23 - 4000 / np.minimum(T, 412.3))[None],
        lambda T, allow_nan=False: np.where(T < 600, np.exp(23 - 4000 / T), np.nan)[None],
        lambda T, allow_nan=False: np.zeros((1, len(T))),
    )
    T = np.linspace(60, 1400, 20_001)
    with np.errstate(all="ignore"):
        found = TabulatedPressures.of(curves)(T, allow_nan=True)
    np.testing.assert_allclose(found, np.vstack([curve(T) for curve in curves]), rtol=1e-9)


@pytest.mark.parametrize("names", [["ethanol", "water"], ["1-butanol", "water"], ["heptane", "methanol", "water"]])
def test_factors_on_the_activities_against_bisection(names):
    solver = flashpoint.compose(names)._evaluator.engine.solver
    x = np.full((len(names), 1), 1 / len(names))
    factors = np.linspace(0.1, 0.4, len(names))[:, None]

    def excess(T):
        T = np.array([T])
        return solver.index(T, factors * solver.at_equilibrium(T, x)[1])[0] - 1

    with np.errstate(all="ignore"):
        roots = solver.solve_up_to(450.0, np.hstack([np.vstack([x, factors]), np.vstack([x, 1e-6 * factors])]))
        assert roots.T.tolist() == pytest.approx([brentq(excess, 250, 450, xtol=1e-7), np.inf], abs=1e-5)
