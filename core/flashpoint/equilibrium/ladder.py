"""The quick way for one mixture, where the cost is the number of NumPy calls and not their size.

The model is called once, on a fixed ladder of temperatures, and the root is interpolated between the rungs.
"""

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import PluginError
from flashpoint.equilibrium.liquid import Index, Liquid
from flashpoint.equilibrium.survey import Survey

_RUNGS = 48
_SIDE = 4
_TOLERANCE_K = 1e-9


@attrs.frozen(eq=False)
class Ladder:
    liquid: Liquid
    index: Index
    highest_pressure: float
    T: Array
    inverse_T: tuple[float, ...]
    pressures: Array
    usable: tuple[bool, ...]
    """Whether a root just below each rung has rungs on both sides, and needs no stability test."""

    @classmethod
    def build(cls, liquid: Liquid, index: Index, survey: Survey, highest_pressure: float) -> "Ladder":
        step = (1 / survey.low - 1 / survey.high) / (_RUNGS - 2 * _SIDE)
        T = 1 / np.maximum(1 / survey.low - step * (np.arange(_RUNGS) - _SIDE), 1e-4)
        pressures = liquid.pressures(T, allow_nan=True)
        miscible = survey.is_miscible(T + 1e-6) & survey.rises & np.isfinite(pressures).all()
        usable = tuple(bool(_SIDE <= i <= _RUNGS - _SIDE and miscible[i - 1] and miscible[i]) for i in range(_RUNGS))
        return cls(
            liquid, index, highest_pressure, T, tuple((1 / T).tolist()), pressures, usable if any(usable) else ()
        )

    def root(self, z: Array) -> float | None:
        """None unless the root is certain, precise, and below the total pressure at which the liquid boils."""
        if not self.usable:
            return None
        try:
            p = self.liquid.activities(self.T.copy(), z.repeat(_RUNGS, axis=1)) * self.pressures
            values = np.log(self.index(self.T, p))
        except PluginError:
            return None  # A model may fail at rungs that this mixture never reaches.
        above = int((values >= 0).argmax())
        if not self.usable[above] or sum(p[:, above].tolist()) >= self.highest_pressure:
            return None
        nearby = slice(above - _SIDE, above + _SIDE)
        return _interpolated(values[nearby].tolist(), list(self.inverse_T[nearby]))


def _interpolated(values: list[float], u: list[float]) -> float | None:
    """Neville's scheme for 1/T as a polynomial in the residual; its last step estimates its error."""
    if sorted(set(values)) != values:
        return None
    for order in range(1, len(u)):
        rougher = u[0]
        for i in range(len(u) - order):
            u[i] += (u[i] - u[i + 1]) * values[i] / (values[i + order] - values[i])
    T = 1 / u[0]
    return T if abs(u[0] - rougher) * T * T < 10 * _TOLERANCE_K else None
