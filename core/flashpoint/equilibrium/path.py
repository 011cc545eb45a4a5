"""The liquids of a mixture that changes at one temperature, for an integrator that asks for one point after another.

Each point starts from the liquids of the last. Their stability is tested afterwards, for many points in one array.
If a point fails, the integration begins again, and is given the answers that were sound from memory.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import groupby
from typing import TypeVar

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.equilibrium.liquid import Liquid, Phases
from flashpoint.equilibrium.phases import equilibrate, followed
from flashpoint.equilibrium.stability import find_new_phase

Result = TypeVar("Result")

# The imbalance of the chemical potentials over RT that is left between liquids: a tenth of an integrator's error.
_TOLERANCE = 1e-7
# These bear on speed only. An integrator goes to and fro where a liquid forms, so there each point is tested at once.
_POINTS_NEAR_A_CHANGE, _MOST_UNTESTED = 6, 64
_FURTHEST = 6.0  # times the last move


class _MissedLiquidError(Exception):
    """An answer that was given has turned out to be unstable."""


class Path:
    """Gives the stable liquids at `kelvin` to one calculation, which `run` carries out."""

    def __init__(self, liquid: Liquid, kelvin: float) -> None:
        self._liquid, self._T = liquid, np.array([kelvin])
        self._sound: dict[bytes, Phases] = {}
        self._untested: list[tuple[Array, Phases]] = []
        self._last: Phases | None = None
        self._since_change = _MOST_UNTESTED

    def run(self, calculate: Callable[[], Result]) -> Result:
        """Return the result of `calculate`, which must ask for the same `phases` whenever it gets the same answers."""
        while True:
            with suppress(_MissedLiquidError):
                result = calculate()
                self._test()
                return result

    def phases(self, z: Array) -> Phases:
        """Return the liquids of the mole fractions `z`, of shape (n, 1)."""
        if len(self._untested) >= min(self._since_change, _MOST_UNTESTED):
            self._test()
        self._last = self._sound.get(z.tobytes()) or self._followed(z) or self._solved(z)
        return self._last

    def _followed(self, z: Array) -> Phases | None:
        """Return the last point's liquids as they are at `z`, or None if they no longer settle."""
        if self._last is None:
            return None
        guess = self._last
        if len(guess.x) > 1 and len(self._untested) > 1:
            guess = _extrapolated(z, *self._untested[-2:])
        phases, settled = followed(self._liquid, self._T, z, guess, tolerance=_TOLERANCE)
        if not settled[0] or (self._since_change < _POINTS_NEAR_A_CHANGE and self._are_unstable([phases])[0]):
            return None
        self._since_change += 1
        self._untested.append((z, phases))
        return phases

    def _solved(self, z: Array) -> Phases:
        [phases] = equilibrate(self._liquid, self._T, z)
        if self._last:
            self._since_change = 0
        self._sound[z.tobytes()] = phases
        return phases

    def _test(self) -> None:
        """Remember the untested points up to the first that is unstable. Solve that one in full, and raise."""
        untested, self._untested = self._untested, []
        for _, group in groupby(untested, key=lambda point: len(point[1].x)):
            mixtures, found = zip(*group, strict=True)
            for z, phases, is_unstable in zip(mixtures, found, self._are_unstable(list(found)), strict=True):
                if is_unstable:
                    self._solved(z)
                    raise _MissedLiquidError
                self._sound[z.tobytes()] = phases

    def _are_unstable(self, points: list[Phases]) -> list[bool]:
        """Tell which of these points, with one number of liquids, would form another."""
        if not self._liquid.can_split:
            return [False] * len(points)
        x = np.concatenate([each.x for each in points], axis=2)
        ln_gamma = np.concatenate([each.ln_gamma for each in points], axis=2)
        # The liquids are only nearly in equilibrium, which must not pass for an instability.
        activities = (x * np.exp(ln_gamma)).min(axis=0)
        return list(find_new_phase(self._liquid, self._T.repeat(len(points)), activities, x)[0])


def _extrapolated(z: Array, earlier: tuple[Array, Phases], later: tuple[Array, Phases]) -> Phases:
    """Return a guess at the liquids of `z`: so far as it lies the way of the last move, they move on likewise."""
    (first_z, first), (last_z, last) = earlier, later
    if len(first.x) != len(last.x):
        return last
    move = last_z - first_z
    onward = np.clip(np.vdot(move, z - last_z) / (np.vdot(move, move) + 1e-300), -_FURTHEST, _FURTHEST)
    return attrs.evolve(last, shares=last.shares * (last.shares / first.shares) ** onward)
