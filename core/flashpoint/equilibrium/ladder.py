"""The quick way for one mixture, where the cost is the number of NumPy calls and not their size.

The model is called once, on a fixed ladder of temperatures, and the root is interpolated between the rungs.
"""

from collections.abc import Callable
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import PluginError
from flashpoint.base.units import ATMOSPHERE
from flashpoint.equilibrium.liquid import Index, Liquid
from flashpoint.equilibrium.survey import Survey, is_miscible_among

_RUNGS = 48
_HIGHEST_RUNG_K = 8192.0
_SIDE = 4
_TOLERANCE_K = 1e-8
_NEWTON_ROUNDS = 8
_MOST_REMEMBERED = 10_000

# From the values at the rungs around a root to a polynomial in s, the distance in rungs from their middle.
_PLACES = np.arange(2 * _SIDE) - (_SIDE - 0.5)
_TO_POLYNOMIAL = np.linalg.inv(np.vander(_PLACES, increasing=True))
# Between the middle rungs, leaving out an outer rung changes the polynomial by this many times its last coefficient.
_ERROR_BY_LAST_COEFFICIENT = float(np.prod(np.abs(_PLACES[1:])))


class _Step(NamedTuple):
    """From one rung up to the next."""

    nearby: slice
    middle: float
    width: float
    """Both in 1/T."""
    tolerance: float
    """In rungs."""
    may_boil: bool
    is_miscible: bool
    """Whether no mixture of the components can split here."""


@attrs.frozen(eq=False, kw_only=True)
class Ladder:
    liquid: Liquid
    ln_gamma: Callable[[Array], Array]
    index: Index
    T: Array
    pressures: Array
    steps: dict[int, _Step]
    """By their upper rung: those that have rungs on both sides."""
    _mixes: dict[tuple[bytes, int], bool] = attrs.field(factory=dict, init=False)
    """For a set of components and a rung: whether they cannot split."""

    @classmethod
    def build(cls, liquid: Liquid, index: Index, survey: Survey) -> "Ladder | None":
        """Build the ladder, or return None if it could vouch for no root. `index` need not be guarded."""
        width = (1 / survey.high - 1 / survey.low) / (_RUNGS - 2 * _SIDE)
        inverse_T = 1 / survey.low + width * (np.arange(_RUNGS) - _SIDE)
        T = 1 / np.maximum(inverse_T, 1 / _HIGHEST_RUNG_K)
        miscible = survey.is_miscible(T + 1e-6)
        if not survey.rises:
            return None
        try:
            ln_gamma, pressures = liquid.staged.at_each(T), liquid.pressures(T)
        except PluginError:
            return None
        steps = {}
        for i in range(_SIDE, _RUNGS - _SIDE + 1):
            if T[i + _SIDE - 1] < _HIGHEST_RUNG_K:
                middle = float(inverse_T[i] - width / 2)
                steps[i] = _Step(
                    nearby=slice(i - _SIDE, i + _SIDE),
                    middle=middle,
                    width=width,
                    tolerance=-_TOLERANCE_K * middle**2 / width,
                    # No activity exceeds 1 in a stable liquid. A model that cannot split may give more.
                    may_boil=not (liquid.can_split and pressures[:, i].sum() < ATMOSPHERE),
                    is_miscible=bool(miscible[i - 1] and miscible[i]),
                )
        if not steps:
            return None
        return cls(liquid=liquid, ln_gamma=ln_gamma, index=index, T=T, pressures=pressures, steps=steps)

    @np.errstate(all="ignore")
    def root(self, z: Array) -> float | None:
        """Return the root for z of shape (n, 1), if it is certain, precise, and reached before the liquid boils."""
        try:
            p = np.exp(self.ln_gamma(z))
            p *= self.pressures
            p *= z
            index = self.index(self.T, p)
            above = int(index.searchsorted(1.0))  # The survey has shown that it rises.
        except Exception:
            # A model may fail at rungs that this mixture never reaches. Any other fault is named by the general way.
            return None
        step = self.steps.get(above)
        if step is None or len(index) != _RUNGS or (step.may_boil and not sum(p[:, above].tolist()) < ATMOSPHERE):
            return None
        if not (step.is_miscible or self._is_miscible_as_held(z, above)):
            return None
        s = _zero_of(_TO_POLYNOMIAL.dot(np.log(index[step.nearby])).tolist(), step.tolerance)
        return None if s is None else 1 / (step.middle + s * step.width)

    def _is_miscible_as_held(self, z: Array, above: int) -> bool:
        """Tell whether the components that this mixture holds cannot split between this rung and the one below."""
        is_held = z[:, 0] > 0
        pattern = is_held.tobytes()
        if self._mixes.get((pattern, above)) is True and self._mixes.get((pattern, above - 1)) is True:
            return True
        if is_held.all():
            return False
        if len(self._mixes) > _MOST_REMEMBERED:
            self._mixes.clear()
        for rung in above, above - 1:
            if (pattern, rung) not in self._mixes:
                self._mixes[pattern, rung] = is_miscible_among(self.liquid, np.flatnonzero(is_held), self.T[rung])
            if not self._mixes.get((pattern, rung)):
                return False
        return True


def _zero_of(coefficients: list[float], tolerance: float) -> float | None:
    """Return the zero of a nearly straight polynomial between its middle rungs, or None if it is too imprecise."""
    a, b, c, d, e, f, g, h = coefficients
    if not abs(h) * _ERROR_BY_LAST_COEFFICIENT < tolerance * b:
        return None
    s = -a / b
    s -= s * s * c / b
    for _ in range(_NEWTON_ROUNDS):
        value = a + s * (b + s * (c + s * (d + s * (e + s * (f + s * (g + s * h))))))
        step = value / (b + s * (2 * c + s * 3 * d))  # The later terms barely move the slope.
        s -= step
        if abs(step) < tolerance:
            return s if abs(s) < 0.5 + 1e-6 else None
    return None
