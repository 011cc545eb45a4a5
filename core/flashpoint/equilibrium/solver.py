"""The lowest temperature at which an index of the vapour over a stable liquid reaches 1."""

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask, take
from flashpoint.equilibrium.liquid import Index, Liquid, Phases
from flashpoint.equilibrium.phases import equilibrate, followed
from flashpoint.equilibrium.roots import MOST_LAYERS, Limits, Roots, lowest_root, secant
from flashpoint.equilibrium.splitting import Split, split_roots
from flashpoint.equilibrium.stability import find_new_phase
from flashpoint.equilibrium.survey import COLDEST, Survey

# About −ΔH/R of a solvent: the slope for a mixture whose own cannot be had.
_TYPICAL_SLOPE = -5000.0
_FOLLOWING_ROUNDS = 6


@attrs.frozen
class Solver:
    """Tries the cheap way first, and passes the rows that it cannot vouch for to a surer one.

    Below the n mole fractions, `z` may have n more rows: fixed factors on the activities, as a diluent causes.
    """

    liquid: Liquid
    index: Index
    survey: Survey
    gases: Mask | None = None
    """Components that the survey left out. A mixture that holds one may have its root far below the others'."""

    def solve(self, z: Array) -> Roots:
        if not self.survey.rises:
            return self._by_scanning(z, self.survey.grid())
        roots = self._by_iterating(z, self.survey.high)
        if not roots.found.all():
            rows = np.flatnonzero(~roots.found)
            roots.update(rows, self._by_scanning(z[:, rows], self.survey.grid()))
        return roots

    def solve_up_to(self, hottest: float, z: Array) -> Roots:
        """Return the roots up to `hottest`. Where there is none, T is inf and the pressures mean nothing."""
        grid = self.survey.grid()
        grid = np.append(grid[grid < hottest], hottest)
        if not self.survey.rises:
            return self._by_scanning(z, grid)
        roots = self._by_iterating(z, hottest)
        if len(rows := np.flatnonzero(~roots.found)):
            has_root = self.at_equilibrium(np.full(len(rows), hottest), z[:, rows])[0] >= 0
            roots.T[rows], roots.found[rows] = np.inf, True
            if len(rows := rows[has_root]):
                roots.update(rows, self._by_scanning(z[:, rows], grid))
        return roots

    def _by_scanning(self, z: Array, grid: Array) -> Roots:
        roots = lowest_root(self.at_equilibrium, z, grid)
        if len(rows := np.flatnonzero(self._holds_gas(z) & ~roots.found)):
            cold = lowest_root(self.at_equilibrium, z[:, rows], np.linspace(COLDEST, grid[0], 12))
            # What is past the event even at the foot of the scale stays there.
            cold.found[:] = True
            roots.update(rows, cold)
        return roots

    def _holds_gas(self, z: Array) -> Mask:
        if self.gases is None:
            return np.zeros(z.shape[1], dtype=bool)
        return np.asarray(z[: self.liquid.count][self.gases].any(axis=0))

    def _by_iterating(self, z: Array, hottest: float) -> Roots:
        limits = (COLDEST if self._holds_gas(z).any() else self.survey.low, hottest)
        T, slope = self._raoult_guess(z, limits)
        roots = secant(self.as_one_phase, z, T, slope, limits)
        roots.layers = np.zeros((MOST_LAYERS, *roots.pressures.shape))
        rows = np.flatnonzero(~self.survey.is_miscible(roots.T))
        if len(rows):
            self._split_unstable(z, roots, slope, rows, limits)
            # One that has run up against the upper limit has no root to close in on.
            if len(rows := rows[~roots.found[rows] & (roots.T[rows] < hottest - 1e-6)]):
                for phases in equilibrate(self.liquid, roots.T[rows], z[: self.liquid.count, rows]):
                    own = rows[phases.rows]
                    roots.update(own, self._following(phases, z[:, own], roots.T[own], slope[own], limits))
            if len(rows := rows[~roots.found[rows] & (roots.T[rows] < hottest - 1e-6)]):
                roots.update(rows, secant(self.at_equilibrium, z[:, rows], roots.T[rows], slope[rows], limits))
        return roots

    def _split_unstable(self, z: Array, roots: Roots, slope: Array, rows: Indices, limits: Limits) -> None:
        T, z = take(rows, roots.T, z)
        x, scale = self._parts(z)
        ln_gamma = self.liquid.ln_gamma(T, x)
        unstable, new = find_new_phase(self.liquid, T, x * np.exp(ln_gamma), x[None])
        if unstable.any():
            sizes = np.full((2, len(T)), 0.5)
            guess = Split(z=x, scale=scale, slope=slope[rows], T=T, ln_gamma=np.array([ln_gamma, new]), sizes=sizes)
            found = split_roots(self.liquid, self.judge, guess.take(np.flatnonzero(unstable)), limits)
            roots.update(rows[unstable], found)

    def _following(self, phases: Phases, z: Array, T: Array, slope: Array, limits: Limits) -> Roots:
        """Take secant steps that keep the phases of the start, which spares seeking them anew at each step."""
        x, scale = self._parts(z)
        value, p = self.judge(T, phases.activities * scale)
        settled = np.zeros(len(T), dtype=bool)
        for _ in range(_FOLLOWING_ROUNDS):
            last_T, last_value = T, value
            T = 1 / np.clip(1 / T - value / slope, 1 / limits[1], 1 / limits[0])
            phases, settled = followed(self.liquid, T, x, phases) if len(phases.x) > 1 else (phases, settled)
            value, p = self.judge(T, phases.activities * scale)
            if not (settled & (np.abs(value) > 1e-9)).any():
                break
            fresh = (value - last_value) / (1 / T - 1 / last_T)
            slope = np.where((fresh > -1e5) & (fresh < -300), fresh, slope)
        found = settled & (np.abs(value) <= 1e-9)
        if found.any():
            found &= ~find_new_phase(self.liquid, T, phases.activities, phases.x)[0]
        if len(phases.x) > MOST_LAYERS + 1:
            return Roots(T, p, found)
        layers = np.zeros((MOST_LAYERS, *x.shape))
        layers[: len(phases.x) - 1] = np.log(phases.shares[1:] / phases.shares[0])
        return Roots(T, p, found, layers)

    def _parts(self, z: Array) -> tuple[Array, Array]:
        """Split `z` into the mole fractions and the factors on their activities."""
        count = self.liquid.count
        return z[:count], z[count:] if len(z) > count else np.ones((1, z.shape[1]))

    def _scaled(self, activities: Array, z: Array) -> Array:
        return activities * z[len(activities) :] if len(z) > len(activities) else activities

    def at_fixed_activities(self, activities: Array, start: Array) -> Array:
        """Return rough roots that need no activity model; NaN where there is none."""
        slope = np.full(len(start), _TYPICAL_SLOPE)
        roots = secant(self.judge, activities, start, slope, (self.survey.low, self.survey.high))
        return np.where(roots.found, roots.T, np.nan)

    def as_one_phase(self, T: Array, z: Array) -> tuple[Array, Array]:
        return self.judge(T, self._scaled(self.liquid.activities(T, z[: self.liquid.count]), z))

    def at_equilibrium(self, T: Array, z: Array) -> tuple[Array, Array]:
        x = z[: self.liquid.count]
        a = self.liquid.activities(T, x)
        doubtful = np.flatnonzero(~self.survey.is_miscible(T))
        if len(doubtful):
            for phases in equilibrate(self.liquid, T[doubtful], x[:, doubtful]):
                a[:, doubtful[phases.rows]] = phases.activities
        return self.judge(T, self._scaled(a, z))

    def judge(self, T: Array, activities: Array) -> tuple[Array, Array]:
        p = activities * self.liquid.pressures(T)
        return np.log(np.maximum(self.index(T, p), 1e-300)), p

    def _raoult_guess(self, z: Array, limits: Limits) -> tuple[Array, Array]:
        """Return a starting temperature and the slope there, from the ideal mixture at two fixed temperatures."""
        low, high = self.survey.low, self.survey.high
        T = np.array([low + 0.1 * (high - low), low + 0.5 * (high - low)])
        p, ideal = self.liquid.pressures(T), self._scaled(z[: self.liquid.count], z)
        cool, warm = (np.log(self.index(np.full(z.shape[1], T[k]), ideal * p[:, k, None])) for k in range(2))
        slope = (warm - cool) / (1 / T[1] - 1 / T[0])
        slope = np.where(slope < -300, slope, _TYPICAL_SLOPE)
        return 1 / np.clip(1 / T[0] - cool / slope, 1 / limits[1], 1 / limits[0]), slope
