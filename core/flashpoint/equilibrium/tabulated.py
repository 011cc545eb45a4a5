"""Vapour pressures from a table, for many components, where a call to each curve would take most of the time."""

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.errors import PluginError
from flashpoint.equilibrium.liquid import Pressures

# Even steps in 1/T, in which ln p is nearly straight. These bear on speed only: elsewhere the curves are called.
_COLDEST_K, _HOTTEST_K, _STEPS = 150.0, 1250.0, 600
_STEPS_PER_INVERSE_K = _STEPS / (1 / _COLDEST_K - 1 / _HOTTEST_K)
# In ln p. It moves a flash point by about 2e-9 K.
_TOLERANCE = 1e-10
_TINIEST_PA = 1e-300
# A cubic through four points in each step is checked at a fifth.
_PLACES = np.array([0.0, 0.25, 0.75, 1.0, 0.5])
_TO_POLYNOMIAL = np.linalg.inv(np.vander(_PLACES[:4]))


@attrs.frozen(eq=False, kw_only=True)
class TabulatedPressures:
    curves: tuple[Pressures, ...]
    """Each gives one row."""
    cubics: Array
    """(steps + 2, 4, n), the highest power first. The first and last steps stand for all that is outside the table."""
    is_rough: Mask
    """(steps + 2, n): where the cubic misses the curve, as at a critical point."""

    @classmethod
    def of(cls, curves: tuple[Pressures, ...]) -> "TabulatedPressures":
        T = 1 / (1 / _HOTTEST_K + (np.arange(_STEPS)[:, None] + _PLACES).ravel() / _STEPS_PER_INVERSE_K)
        ln_p = np.stack([_logarithms(curve, T).reshape(_STEPS, -1) for curve in curves], axis=-1)
        cubics, is_rough = np.zeros((_STEPS + 2, 4, len(curves))), np.ones((_STEPS + 2, len(curves)), dtype=bool)
        cubics[1:-1] = _TO_POLYNOMIAL @ ln_p[:, :4]
        is_rough[1:-1] = ~(np.abs(np.vander(_PLACES[4:], 4)[0] @ cubics[1:-1] - ln_p[:, 4]) < _TOLERANCE)
        # A component with no vapour at all has exactly zero.
        cubics[1:-1, 3][(ln_p <= np.log(_TINIEST_PA)).all(axis=1)] = -np.inf
        return cls(curves=curves, cubics=cubics, is_rough=is_rough)

    def __call__(self, T: Array, *, allow_nan: bool = False) -> Array:
        place = np.fmin(np.fmax((1 / T - 1 / _HOTTEST_K) * _STEPS_PER_INVERSE_K + 1, 0), _STEPS + 1)
        steps = place.astype(np.intp)
        within, cubics = (place - steps)[:, None], self.cubics.take(steps, axis=0)
        ln_p = ((cubics[:, 0] * within + cubics[:, 1]) * within + cubics[:, 2]) * within + cubics[:, 3]
        p: Array = np.exp(ln_p.T, order="C")
        is_rough = self.is_rough.take(steps, axis=0)
        for i in np.flatnonzero(is_rough.any(axis=0)).tolist():
            p[i, is_rough[:, i]] = self.curves[i](T[is_rough[:, i]], allow_nan=allow_nan)[0]
        return p


def _logarithms(curve: Pressures, T: Array) -> Array:
    """Return ln p, or NaN where the curve fails. The user is told of a failure only if a solve goes there."""
    try:
        result: Array = np.log(np.maximum(curve(T, allow_nan=True)[0], _TINIEST_PA))
    except PluginError:
        return np.full(len(T), np.nan)
    return result
