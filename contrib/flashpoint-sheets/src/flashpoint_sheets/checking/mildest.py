"""The composition with the highest flash point that a sheet allows."""

import math
from collections.abc import Sequence

import numpy as np

from flashpoint import Calculator, Estimate
from flashpoint.plugin import ZERO_CELSIUS, Array
from flashpoint_sheets.sheet import Basis, Ingredient

# The per cent by which an amount is raised to see its effect, and how often the search goes round.
_STEP_PERCENT = 0.5
_ROUNDS = 3
# Stands for "no flash point", so that differences stay finite.
_NO_FLASH_POINT_K = 1e4


def mildest_estimate(calculator: Calculator, parts: Sequence[Ingredient], basis: Basis) -> Estimate:
    """Each part starts at its least. The room that is left goes first to those that raise the flash point most."""
    low, high = np.array([[part.least, part.most] for part in parts]).T

    def flash_points(amounts: Array) -> Array:
        kelvin = calculator.flash_point(amounts, basis=basis, invalid="nan")
        return np.nan_to_num(kelvin, nan=_NO_FLASH_POINT_K, posinf=_NO_FLASH_POINT_K)

    # One start for each part that may take the room first, since water and an oil may each be the better diluent.
    evenly = _filled_evenly(low, high)
    tried = [evenly, *(_filled(low, high, np.roll(np.arange(len(parts)), -first)) for first in range(len(parts)))]
    best = tried[int(flash_points(np.array(tried)).argmax())]
    for _ in range(_ROUNDS):
        raised = flash_points(best + _STEP_PERCENT * np.eye(len(parts)))
        corner = _filled(low, high, np.argsort(-raised, kind="stable"))
        tried = [best, corner, (best + corner) / 2]
        best = tried[int(flash_points(np.array(tried)).argmax())]
    return calculator.estimate(best, basis=basis)


def _filled(low: Array, high: Array, order: Sequence[int] | np.ndarray) -> Array:
    amounts = low.copy()
    for index in order:
        amounts[index] += np.clip(100 - amounts.sum(), 0, high[index] - low[index])
    return amounts


def _filled_evenly(low: Array, high: Array) -> Array:
    room = (high - low).sum()
    amounts: Array = low + (high - low) * (np.clip((100 - low.sum()) / room, 0, 1) if room else 0)
    return amounts


def interval_C(estimate: Estimate) -> tuple[float, float]:
    """With no flash point, it runs from where the liquid may flash all the same, or else from infinity."""
    if estimate.interval_K:
        low, high = estimate.interval_K
    else:
        low, high = estimate.may_flash_at_K or math.inf, math.inf
    if estimate.worst_case:
        low = min(low, interval_C(estimate.worst_case)[0] + ZERO_CELSIUS)
    return low - ZERO_CELSIUS, high - ZERO_CELSIUS
