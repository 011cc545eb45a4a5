"""Keeps a vapour-pressure model within the temperatures that it declares."""

import math
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.specs.component import PressureCurve

_SLOPE_STEP_K = 0.5


def declared_range(model: Any, parameters: Any) -> tuple[float, float]:
    """Return the kelvin between which a bound model holds: by its parameters, its attributes and its `info`."""
    low, high = model.info.ranges.get("temperature", (0.0, math.inf))
    for owner in parameters, model:
        low, high = max(low, getattr(owner, "t_min", None) or low), min(high, getattr(owner, "t_max", None) or high)
    return low, high


def within_range(model: Any, limits: tuple[float, float]) -> PressureCurve:
    """Return the model, continued past its limits unless it says that it `extrapolates` by itself."""
    return model if getattr(model, "extrapolates", False) or limits == (0, math.inf) else _Continued(model, *limits)


@attrs.frozen
class _Continued:
    """Beyond a limit, ln p goes on straight in 1/T."""

    model: PressureCurve
    low: float
    high: float

    def ln_p(self, T: Array) -> Array:
        is_outside = np.array([self.low > T, self.high < T])
        result = np.empty(len(T))
        if (is_inside := ~is_outside.any(axis=0)).any():
            result[is_inside] = self.model.ln_p(T[is_inside])
        step = min(_SLOPE_STEP_K, self.high - self.low)
        for beyond, limit, inward in zip(is_outside, (self.low, self.high), (step, -step), strict=True):
            if beyond.any():
                at_limit, within = self.model.ln_p(np.array([limit, limit + inward]))
                slope = (within - at_limit) / (1 / (limit + inward) - 1 / limit)
                result[beyond] = at_limit + slope * (1 / T[beyond] - 1 / limit)
        return result
