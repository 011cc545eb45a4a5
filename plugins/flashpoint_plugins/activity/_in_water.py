"""Corrects a group-contribution model in water, by each solute's own Henry constant."""

from typing import ClassVar

import numpy as np

from flashpoint.plugin import Array, Component, SharedProperty, System
from flashpoint_plugins.activity._unifac import GroupContribution

WATER_SHIFT = SharedProperty("ln_gamma_shift_in_water", "", -6.0, 6.0)
BOUND_SHIFT = SharedProperty("ln_gamma_shift_when_bound", "", -10.0, 0.0)
HENRY = SharedProperty("henry_constant_in_water", "Pa")
"""Partial pressure over mole fraction, at high dilution and at `HENRY_K`."""
HENRY_K = 308.15  # near the flash points that set a class

# Chosen on the dilute solutions of docs/validation.md. So much of the gap between the model and a solute's own Henry
# constant is closed, as single constants err too.
_WEIGHT_OF_HENRY = 0.85
# A smaller gap in ln γ is within the constants' scatter. A fall of this size counts by half, as it is the
# hazardous way to err.
_LEAST_GAP = 0.25
_SLIP_BELOW = -3.5  # taken for a fault in the table


class CorrectedInWater(GroupContribution):
    """Adds δ x θ² to G^E/RT for each solute, where θ is water's share of the surface."""

    may_lower: ClassVar[bool] = False
    """Whether γ is also corrected downward. Otherwise the published model stands wherever it errs on the safe side."""

    def __init__(self, system: System) -> None:
        super().__init__(system)
        members, self._is_shifted = system.components, False
        is_water = np.array([each.formula == "H2O" for each in members])
        if not is_water.any():
            return
        shifts = self._first_shifts(system)
        in_water = self.ln_gamma(np.array([HENRY_K]), (is_water / is_water.sum())[:, None])[:, 0]
        gaps = np.array(list(map(_gap_to_henrys_law, members, in_water + shifts)))
        shifts += _WEIGHT_OF_HENRY * (gaps if self.may_lower else np.maximum(gaps, 0))
        if shifts.any():
            self._is_shifted, water = True, is_water * self._q
            self._sums = np.vstack([self._sums, water, shifts])
            self._weights = np.c_[self._weights, shifts, 2 * water, -2 * self._q]

    def _first_shifts(self, system: System) -> Array:
        """Return each δ before the Henry constants are heard."""
        return np.zeros(len(system.components))

    def _factors(self, psi: Array, sums: Array) -> Array:
        factors = super()._factors(psi, sums)
        if self._is_shifted:
            surface, water, shift = sums[-3:]
            theta = water / surface
            slope = theta * shift / surface
            factors[-3:] = np.array([theta * theta, slope, theta * slope])
        return factors


def _gap_to_henrys_law(solute: Component, ln_gamma: float) -> float:
    """Return ln γ by the solute's own Henry constant, less the model's. Zero where the model's is to be kept."""
    shift, henry = solute.data.get(WATER_SHIFT.name), solute.data.get(HENRY.name)
    is_settled = BOUND_SHIFT.name in solute.data or (shift is not None and shift.origin != "estimated")
    # An estimated constant is one that `like` has lent, and it belongs to another vapour pressure.
    if is_settled or henry is None or henry.origin == "estimated" or solute.vapour_pressure is None:
        return 0.0
    gap = float(np.log(henry.value) - solute.ln_p(np.array([HENRY_K]))[0] - ln_gamma)
    if abs(gap) < _LEAST_GAP or gap < _SLIP_BELOW:
        return 0.0
    return min(gap, WATER_SHIFT.highest) if gap > 0 else gap * gap**2 / (gap**2 + _LEAST_GAP**2)
