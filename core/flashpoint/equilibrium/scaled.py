"""Roots for a liquid whose activities are each multiplied by a fixed factor."""

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.equilibrium.roots import Roots, lowest_root, secant
from flashpoint.equilibrium.solver import Solver
from flashpoint.equilibrium.survey import COLDEST

# About −ΔH/R of a solvent.
_TYPICAL_SLOPE = -5000.0
_GRID_STEP_K = 20.0


def scaled_roots(solver: Solver, z: Array, scale: Array, start: Array, *, hottest: float) -> Roots:
    """`start` are the roots without the factors. Where there is none up to `hottest`, T is inf, and the pressures are
    those at `hottest`.
    """
    count = len(z)

    def residual(T: Array, both: Array) -> tuple[Array, Array]:
        p = both[count:] * solver.at_equilibrium(T, both[:count])[1]
        # The root finders keep pressures in the shape of what they are given.
        return np.log(np.maximum(solver.index(T, p), 1e-300)), np.vstack([p, p])

    both = np.vstack([z, scale])
    roots = secant(residual, both, start, np.full(len(start), _TYPICAL_SLOPE), (COLDEST, hottest))
    if len(rows := np.flatnonzero(~roots.found)):
        value, at_hottest = residual(np.full(len(rows), hottest), both[:, rows])
        roots.update(rows, Roots(np.full(len(rows), np.inf), at_hottest, np.full(len(rows), True)))
        if len(rows := rows[value >= 0]):
            grid = np.append(np.arange(start[rows].min() - 3 * _GRID_STEP_K, hottest, _GRID_STEP_K), hottest)
            roots.update(rows, lowest_root(residual, both[:, rows], grid))
    return Roots(roots.T, roots.pressures[:count], roots.found)
