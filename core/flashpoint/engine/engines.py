"""Joins bound models to the numerics: one engine for each form of mixing rule."""

from functools import cached_property, partial
from typing import Self

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask, take
from flashpoint.base.errors import PluginError, SolverError
from flashpoint.base.units import ATMOSPHERE, celsius
from flashpoint.engine.dilution import Diluents
from flashpoint.equilibrium.ladder import Ladder
from flashpoint.equilibrium.liquid import Index, Liquid, one_sided
from flashpoint.equilibrium.memory import RootMemory
from flashpoint.equilibrium.roots import Roots, lowest_root
from flashpoint.equilibrium.sensitivity import ByAmount, Slopes, slopes
from flashpoint.equilibrium.solver import Solver
from flashpoint.equilibrium.survey import COLDEST, HOTTEST
from flashpoint.registry.guards import Guarded

# Mixtures solved at once: few enough for the working arrays to stay in the processor's cache.
_CHUNK_ROWS, _CHUNK_ELEMENTS = 4096, 200_000
_SPLITTING_CHUNK_ROWS, _SPLITTING_CHUNK_ELEMENTS = 32768, 300_000
# Continues the flash point past boiling, for a search to follow. About the inverse of d ln p / dT.
_KELVIN_PER_E_FOLD = 20.0
# Below this mole fraction, a search counts a fuel as so much milder for each e-fold less of it. It only breaks ties.
_TRACE, _KELVIN_FOR_LESS_TRACE = 1e-4, 0.2
# Up to this share by mass, an inert that boils first is gone long before the rest of the liquid. Chosen by judgement.
_BOILS_OFF_MASS_FRACTION = 0.10
# No class depends on a boiling point above 100 °F (NFPA 30). The 15 K beyond that allow for a rough value's error.
EXACT_BOILING_BELOW_K = 326.0
# 250 °C. Resins, polyols and surfactants decompose or flash themselves by then, so no root of a diluted liquid is
# sought above it. Chosen by judgement.
HOTTEST_DILUTED_K = 523.15
# An oil that flashes near that by itself may still be raised this much.
_LEAST_ROOM_K = 30.0


def boiling_index(T: Array, p: Array) -> Array:
    result: Array = p.sum(axis=0) / ATMOSPHERE
    return result


def flammability_index(rule: Guarded, T: Array, p: Array) -> Array:
    return rule(T.shape, T, p)


def first_event_index(flammability: Index, T: Array, p: Array) -> Array:
    """Return 1 when the liquid flashes or boils. Stopping at either keeps the search where the liquid exists."""
    return np.maximum(flammability(T, p), boiling_index(T, p))


@attrs.frozen
class Solution:
    T: Array
    """Flash points; inf where there is none."""
    roots: Roots
    """The state at which each liquid flashes or boils."""
    z: Array
    """What is in the cup by then, as the engine takes it."""
    dried: Mask
    """Where a small inert part has boiled off before the flash."""

    @property
    def x(self) -> Array:
        """The mole fractions of the volatile components in the cup."""
        return self.z[: len(self.roots.pressures)]


@attrs.frozen(kw_only=True)
class VapourEngine:
    """Solves a mixing rule that judges the vapour.

    `z` holds the mole fractions. If the engine `is_diluted`, the rows below them are the `bulk` of `Diluents`.
    """

    liquid: Liquid
    dilution: Diluents
    is_diluted: bool
    flammability: Index
    solver: Solver
    bubble_solver: Solver
    ladder: Ladder | None
    inert: Mask
    molar_masses: Array
    memory: RootMemory | None = None
    """For a search, whose start and end are solved again for their estimates."""

    @cached_property
    def chunk_rows(self) -> int:
        """Return how many mixtures to solve at once: more where liquids split, so that the slow ones go together."""
        count = self.liquid.count
        if self.solver.survey.is_miscible_throughout:
            return max(min(_CHUNK_ROWS, _CHUNK_ELEMENTS // count), 1)
        return max(min(_SPLITTING_CHUNK_ROWS, _SPLITTING_CHUNK_ELEMENTS // count**2), 1)

    def remembering(self) -> Self:
        """Return a copy that caches its roots, for one task in one thread."""
        return attrs.evolve(self, memory=RootMemory())

    def with_bulk(self, z: Array, bulk: Array) -> Array:
        """Return the `z` that the other methods take, from the mole fractions and the non-volatile volumes."""
        return np.vstack([z, bulk]) if self.is_diluted else z

    def padded(self, z: Array) -> Array:
        """Return `z` as the other methods take it, with nothing non-volatile if it holds only mole fractions."""
        return self.with_bulk(z, np.zeros((len(self.dilution.keys), z.shape[1]))) if len(z) == self.liquid.count else z

    def split(self, z: Array) -> tuple[Array, Array | float]:
        """Return the volatile components' mole fractions, and the factor by which a diluent lowers their activities."""
        x, bulk = z[: self.liquid.count], z[self.liquid.count :]
        return x, np.exp(self.dilution.ln_factor(x, bulk)) if self.is_diluted else 1.0

    def solve(self, z: Array) -> Solution:
        T, roots = self._first_event(z)
        dried = np.isinf(T)
        if dried.any():
            x = z[: len(self.inert)]
            dried &= x[self.inert].any(axis=0) & ~self.keeps_inert(z) & x[~self.inert].any(axis=0)
        if dried.any():
            rows, z = np.flatnonzero(dried), z.copy()
            z[:, rows] *= self._drying_factors(z[:, rows])
            dry_T, dry_roots = self._first_event(z[:, rows])
            # It cannot flash before the inert has begun to boil off.
            T[rows] = np.maximum(dry_T, roots.T[rows])
            roots.update(rows, dry_roots)
        return Solution(T=T, roots=roots, z=z, dried=dried)

    def keeps_inert(self, z: Array) -> Mask:
        """Tell which liquids hold too much that is inert for it to boil off in a test."""
        x = z[: len(self.inert)]
        dissolved = self.dilution.dissolved_mass(x, z[len(x) :]) if self.is_diluted else 0.0
        share: Array = (self.molar_masses * self.inert) @ x / (self.molar_masses @ x + dissolved)
        return share > _BOILS_OFF_MASS_FRACTION + 1e-12

    def _drying_factors(self, z: Array) -> Array:
        """Return the factors that take out the inert components, and scale the other volatile ones to one mole."""
        stays = np.append(~self.inert, np.full(len(z) - len(self.inert), True))
        return stays[:, None] / (~self.inert @ z[: len(self.inert)])

    def _roots(self, solver: Solver, z: Array) -> Roots:
        x, scale = self.split(z)
        if isinstance(scale, float) or not (is_diluted := (scale != 1).any(axis=0)).any():
            return solver.solve(x)
        roots = solver.solve_up_to(max(HOTTEST_DILUTED_K, solver.survey.high + _LEAST_ROOM_K), np.vstack([x, scale]))
        if len(rows := np.flatnonzero(~is_diluted & np.isinf(roots.T))):
            roots.update(rows, solver.solve(x[:, rows]))
        if len(rows := np.flatnonzero(is_diluted & (roots.T > HOTTEST_DILUTED_K))):
            # Beside the vapour at the limit: whether the liquid would flash undiluted, well below its root.
            cooler = np.where(np.isfinite(roots.T[rows]), roots.T[rows] - _LEAST_ROOM_K, HOTTEST_DILUTED_K)
            T = np.append(np.full(len(rows), HOTTEST_DILUTED_K), cooler)
            value, pressures = solver.at_equilibrium(T, np.tile(x[:, rows], 2))
            none = np.flatnonzero(np.isinf(roots.T[rows]) | (value[len(rows) :] > 0))
            at_limit = scale[:, rows[none]] * pressures[:, none]
            roots.update(rows[none], Roots(np.full(len(none), np.inf), at_limit, np.full(len(none), True)))
        return roots

    def temperature_of(self, roots: Roots) -> Array:
        """Return a finite temperature at which to judge the vapour, also where there is no root."""
        if self.is_diluted:
            return np.where(np.isfinite(roots.T), roots.T, HOTTEST_DILUTED_K)
        return np.minimum(roots.T, self.solver.survey.high)

    def _first_event(self, z: Array) -> tuple[Array, Roots]:
        roots = self.memory.roots(z, partial(self._roots, self.solver)) if self.memory else self._roots(self.solver, z)
        T = self.temperature_of(roots)
        flashes = (self.flammability(T, roots.pressures) > boiling_index(T, roots.pressures)) & np.isfinite(roots.T)
        if np.count_nonzero(flashes > roots.found):
            row = np.flatnonzero(flashes > roots.found)[0]
            raise SolverError(
                f"No root was found for the mole fractions {z[:, row].round(6)}: the vapour is already flammable at "
                f"{celsius(roots.T[row])}, where the search ended. Check the activity model's parameters."
            )
        return np.where(flashes, roots.T, np.inf), roots

    def flash_point(self, z: Array) -> Array:
        if z.shape[1] == 1 and self.ladder and not self.is_diluted and (T := self.ladder.root(z)):
            return np.array([T])
        return self.solve(z).T

    def flash_point_if(self, z: Array, *, factors: Array, most_Pa: Array) -> Array:
        """Return the flash points if each partial pressure were multiplied by a factor, and held to a most.

        A component with a factor of zero has left the liquid.
        """

        def residual(T: Array, stack: Array) -> tuple[Array, Array]:
            p = np.minimum(self.solver.at_equilibrium(T, stack[: -len(most_Pa)])[1], stack[-len(most_Pa) :])
            return np.log(np.maximum(self.solver.index(T, p), 1e-300)), p

        z = np.vstack([z[: len(factors)] * (factors > 0), z[len(factors) :]])
        x, scale = self.split(z / z[: len(factors)].sum(axis=0))
        grid = self.solver.survey.grid()
        if self.solver.gases is not None:
            grid = np.append(np.arange(COLDEST, grid[0], 20.0), grid)
        roots = lowest_root(residual, np.vstack([x, scale * factors, most_Pa]), grid)
        T = self.temperature_of(roots)
        return np.where(self.flammability(T, roots.pressures) > boiling_index(T, roots.pressures), roots.T, np.inf)

    def bubble_point(self, z: Array) -> Array:
        return self._roots(self.bubble_solver, z).T

    def gradient(self, z: Array) -> Array:
        solved = self.solve(z)
        result = np.full(z.shape, np.nan)
        rows = np.flatnonzero(np.isfinite(solved.T))
        if len(rows):
            result[:, rows] = self._gradient_of_root(solved, rows, z, "all")
        return result

    def continued_flash_point(self, z: Array) -> Array:
        """Return the flash point, or where the vapour would reach it if the liquid did not boil."""
        solved = self.solve(z)
        return np.where(np.isfinite(solved.T), solved.T, self.temperature_of(solved.roots) + self._shortfall_K(solved))

    def smooth_flash_point_and_gradient(self, z: Array) -> tuple[Array, Array]:
        """Return the flash point and its gradient, continued to where there is no flash, to guide a search."""
        solved = self.solve(z)
        value = np.where(np.isfinite(solved.T), solved.T, HOTTEST + self._shortfall_K(solved))
        gradient = self._gradient_of_root(solved, np.arange(len(value)), z, "present")
        # More of a trace is worse even once it forms a layer, as a reading may find that there is too little of it.
        x, p = solved.x, solved.roots.pressures * ~self.inert[:, None]
        weights = np.where((x > 0) & (x < _TRACE), _KELVIN_FOR_LESS_TRACE * np.nan_to_num(p / p.sum(axis=0)), 0.0)
        gradient[: len(x)] -= weights / np.maximum(x, 1e-300)
        return value + (weights * np.log(_TRACE / np.maximum(x, 1e-300))).sum(axis=0), gradient

    def _shortfall_K(self, solved: Solution) -> Array:
        flammability = self.flammability(self.temperature_of(solved.roots), solved.roots.pressures)
        return -np.log(np.maximum(flammability, 1e-300)) * _KELVIN_PER_E_FOLD

    def slopes_at_root(self, solved: Solution, rows: Indices, *, by_amount: ByAmount) -> Slopes:
        """Return the slopes of the flammability, at the temperature where each of these mixtures flashes or boils."""
        T, in_cup = take(rows, solved.roots.T, solved.z)
        T = np.where(np.isfinite(T), T, self.temperature_of(solved.roots)[rows])
        layers = None if solved.roots.layers is None else solved.roots.layers[..., rows]
        return self.slopes_at(self.flammability, T, in_cup, layers, by_amount=by_amount)

    def slopes_at(self, index: Index, T: Array, z: Array, layers: Array | None, *, by_amount: ByAmount) -> Slopes:
        x, scale = self.split(z)
        result = slopes(self.liquid, index, T, x, layers, by_amount=by_amount, scale=scale)
        if not self.is_diluted or by_amount == "none":
            return result
        total = self.dilution.slopes(x, z[len(x) :], result.by_ln_pressure, of_absent=by_amount == "all")
        total[: len(x)] += result.by_amount
        return attrs.evolve(result, by_amount=total)

    def _gradient_of_root(self, solved: Solution, rows: Indices, z: Array, by_amount: ByAmount) -> Array:
        z, dried = take(rows, z, solved.dried)
        result = self.slopes_at_root(solved, rows, by_amount=by_amount).of_root
        result[:, dried] *= self._drying_factors(z[:, dried])
        return result

    def bubble_point_and_gradient(self, z: Array) -> tuple[Array, Array]:
        roots = self._roots(self.bubble_solver, z)
        T = np.minimum(roots.T, HOTTEST)
        return T, self.slopes_at(boiling_index, T, z, roots.layers, by_amount="present").of_root

    def rough_bubble_point(self, z: Array, solved: Solution) -> Array:
        """Return bubble points: exact where they could change a class, and else from the activities at the flash."""
        at = self.temperature_of(solved.roots)
        T = self.bubble_solver.at_fixed_activities(
            np.nan_to_num(solved.roots.pressures / self.liquid.pressures(at)), at
        )
        rows = np.flatnonzero(~(T > EXACT_BOILING_BELOW_K) | solved.dried)
        if len(rows):
            T[rows] = self.bubble_point(z[:, rows])
        return T

    def residual(self, T: Array, z: Array) -> Array:
        x, scale = self.split(z)
        solver = attrs.evolve(self.solver, index=self.flammability)
        return solver.at_equilibrium(T, np.vstack([x, scale]) if self.is_diluted else x)[0]


@attrs.frozen
class ClosedFormEngine:
    method: Guarded
    dilution: Diluents
    is_diluted = False
    chunk_rows = _CHUNK_ROWS

    def remembering(self) -> Self:
        return self

    def flash_point(self, z: Array) -> Array:
        T = self.method(z.shape[1:], z.copy())
        if T.min() <= 0:
            raise PluginError(f"The {self.method.label} returned {T.min():g}, which is no temperature in kelvin.")
        return T

    def gradient(self, z: Array) -> Array:
        step = 1e-6
        base = self.flash_point(z)
        result = np.empty(z.shape)
        for i, direction in enumerate(np.eye(len(z))[:, :, None]):
            near, far = (self.flash_point((z + h * direction) / (1 + h)) for h in (step, 2 * step))
            result[i] = one_sided(base, near, far, step)
        return result

    continued_flash_point = flash_point

    def smooth_flash_point_and_gradient(self, z: Array) -> tuple[Array, Array]:
        return self.flash_point(z), self.gradient(z)

    def residual(self, T: Array, z: Array) -> Array:
        return np.log(T / self.flash_point(z))


Engine = VapourEngine | ClosedFormEngine
