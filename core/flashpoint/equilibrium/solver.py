"""The lowest temperature at which an index of the vapour over a stable liquid reaches 1."""

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask, take
from flashpoint.equilibrium.liquid import Index, Liquid, Phases
from flashpoint.equilibrium.phases import equilibrate, followed
from flashpoint.equilibrium.roots import Roots, lowest_root, secant
from flashpoint.equilibrium.stability import find_new_phase
from flashpoint.equilibrium.survey import COLDEST, Survey
from flashpoint.equilibrium.two_liquids import two_liquid_roots

# About −ΔH/R of a solvent: the slope for a mixture whose own cannot be had.
_TYPICAL_SLOPE = -5000.0
_FOLLOWING_ROUNDS = 6


@attrs.frozen
class Solver:
    """Tries the cheap way first, and passes the rows that it cannot vouch for to a surer one."""

    liquid: Liquid
    index: Index
    survey: Survey
    gases: Mask | None = None
    """Components that the survey left out. A mixture that holds one may have its root far below the others'."""

    def solve(self, z: Array) -> Roots:
        roots = self._within_survey(z)
        if self.gases is not None and len(rows := np.flatnonzero(z[self.gases].any(axis=0))):
            rows = rows[self.at_equilibrium(np.full(len(rows), self.survey.low), z[:, rows])[0] >= 0]
            if len(rows):
                cold = lowest_root(self.at_equilibrium, z[:, rows], np.linspace(COLDEST, self.survey.low, 12))
                # What is past the event even at the foot of the scale stays there.
                cold.found[:] = True
                roots.update(rows, cold)
        return roots

    def _within_survey(self, z: Array) -> Roots:
        limits = (self.survey.low, self.survey.high)
        if not self.survey.rises:
            return lowest_root(self.at_equilibrium, z, self.survey.grid())
        T, slope = self._raoult_guess(z)
        roots = secant(self.as_one_phase, z, T, slope, limits)
        roots.layers = np.zeros(z.shape)
        doubtful = np.flatnonzero(~self.survey.is_miscible(roots.T))
        if len(doubtful):
            self._split_unstable(z, roots, slope, doubtful)
            if len(rows := doubtful[~roots.found[doubtful]]):
                for phases in equilibrate(self.liquid, roots.T[rows], z[:, rows]):
                    own = rows[phases.rows]
                    roots.update(own, self._following(phases, z[:, own], roots.T[own], slope[own]))
            if len(rows := doubtful[~roots.found[doubtful]]):
                roots.update(rows, secant(self.at_equilibrium, z[:, rows], roots.T[rows], slope[rows], limits))
        if not roots.found.all():
            rows = np.flatnonzero(~roots.found)
            roots.update(rows, lowest_root(self.at_equilibrium, z[:, rows], self.survey.grid()))
        return roots

    def _split_unstable(self, z: Array, roots: Roots, slope: Array, rows: Indices) -> None:
        T, z = take(rows, roots.T, z)
        ln_gamma = self.liquid.ln_gamma(T, z)
        unstable, new = find_new_phase(self.liquid, T, z * np.exp(ln_gamma), z[None])
        if unstable.any():
            rows, z, ln_k, T = take(np.flatnonzero(unstable), rows, z, ln_gamma - new, T)
            limits = (self.survey.low, self.survey.high)
            roots.update(rows, two_liquid_roots(self.liquid, self.judge, z, ln_k, T, slope[rows], limits))

    def _following(self, phases: Phases, z: Array, T: Array, slope: Array) -> Roots:
        """Secant steps that keep the phases of the start, which spares seeking them anew at each step."""
        value, p = self.judge(T, phases.activities)
        settled = np.zeros(len(T), dtype=bool)
        for _ in range(_FOLLOWING_ROUNDS):
            last_T, last_value = T, value
            T = 1 / np.clip(1 / T - value / slope, 1 / self.survey.high, 1 / self.survey.low)
            phases, settled = followed(self.liquid, T, z, phases) if len(phases.x) > 1 else (phases, settled)
            value, p = self.judge(T, phases.activities)
            if not (settled & (np.abs(value) > 1e-9)).any():
                break
            fresh = (value - last_value) / (1 / T - 1 / last_T)
            slope = np.where((fresh > -1e5) & (fresh < -300), fresh, slope)
        found = settled & (np.abs(value) <= 1e-9)
        if found.any():
            found &= ~find_new_phase(self.liquid, T, phases.activities, phases.x)[0]
        return Roots(T, p, found)

    def at_fixed_activities(self, activities: Array, start: Array) -> Array:
        """Rough roots that need no activity model; NaN where there is none."""
        slope = np.full(len(start), _TYPICAL_SLOPE)
        roots = secant(self.judge, activities, start, slope, (self.survey.low, self.survey.high))
        return np.where(roots.found, roots.T, np.nan)

    def as_one_phase(self, T: Array, z: Array) -> tuple[Array, Array]:
        return self.judge(T, self.liquid.activities(T, z))

    def at_equilibrium(self, T: Array, z: Array) -> tuple[Array, Array]:
        a = self.liquid.activities(T, z)
        doubtful = np.flatnonzero(~self.survey.is_miscible(T))
        if len(doubtful):
            for phases in equilibrate(self.liquid, T[doubtful], z[:, doubtful]):
                a[:, doubtful[phases.rows]] = phases.activities
        return self.judge(T, a)

    def judge(self, T: Array, activities: Array) -> tuple[Array, Array]:
        p = activities * self.liquid.pressures(T)
        return np.log(np.maximum(self.index(T, p), 1e-300)), p

    def _raoult_guess(self, z: Array) -> tuple[Array, Array]:
        """A start, and the slope there, from the ideal mixture at two fixed temperatures."""
        low, high = self.survey.low, self.survey.high
        T = np.array([low + 0.1 * (high - low), low + 0.5 * (high - low)])
        p = self.liquid.pressures(T)
        cool, warm = (np.log(self.index(np.full(z.shape[1], T[k]), z * p[:, k, None])) for k in range(2))
        slope = (warm - cool) / (1 / T[1] - 1 / T[0])
        slope = np.where(slope < -300, slope, _TYPICAL_SLOPE)
        return 1 / np.clip(1 / T[0] - cool / slope, 1 / high, 1 / low), slope
