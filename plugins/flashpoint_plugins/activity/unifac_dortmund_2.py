import numpy as np

from flashpoint.plugin import Array, Component, ModelInfo, SharedProperty, System, hookimpl
from flashpoint_plugins.activity._stages import Terms
from flashpoint_plugins.activity._unifac import GroupContribution, Groups, GroupTables

WATER_SHIFT = SharedProperty("ln_gamma_shift_in_water", "", -6.0, 6.0)
BOUND_SHIFT = SharedProperty("ln_gamma_shift_when_bound", "", -10.0, 0.0)
HENRY = SharedProperty("henry_constant_in_water", "Pa")
"""Partial pressure over mole fraction, at high dilution and at `HENRY_K`."""
HENRY_K = 308.15  # near the flash points that set a class

# Chosen on the dilute solutions of docs/validation.md. So much of the gap between the model and a solute's own Henry
# constant is closed, as single constants err too.
_WEIGHT_OF_HENRY = 0.8
# Gaps in ln γ between these are within the constants' scatter. One that raises the flash point must be the larger.
_LEAST_FALL, _LEAST_RISE = -0.5, 0.25
_SLIP_BELOW = -3.5  # taken for a fault in the table


class UnifacDortmund2(GroupContribution):
    """The equations and groups of unifac-dortmund, with a table that machine learning has completed.

    A component's ln_gamma_shift_in_water, δ, adds δ x θ² to G^E/RT, where θ is water's share of the surface. Unless
    you give δ yourself, it is moved four fifths of the way to meet its henry_constant_in_water, which is for 35 °C.
    Its ln_gamma_shift_when_bound, β, adds β (x − x⁵). That is for one which reacts with its solvent: its ln γ falls by
    nearly β up to x = 0.4, and the pure liquid is unchanged.

    unifac-dortmund-2 = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac-dortmund-2",
        summary="Modified UNIFAC 2.0, which has every group pair.",
        reference="Hayer, Hasse and Jirasek, Modified UNIFAC 2.0 (2025); tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; pairs without data are predictions",
        needs=(WATER_SHIFT.name, BOUND_SHIFT.name, HENRY.name),
        component_parameters=Groups,
        shared_parameters=GroupTables,
    )
    size_exponent = 0.75

    def __init__(self, system: System) -> None:
        super().__init__(system)
        members = system.components
        shifts, bound = (
            np.array([each.value(key) if key in each.data else 0.0 for each in members])
            for key in (WATER_SHIFT.name, BOUND_SHIFT.name)
        )
        self._bound, self._is_shifted = [(i, bound[i]) for i in np.flatnonzero(bound)], False
        is_water = np.array([each.formula == "H2O" for each in members])
        if is_water.any():
            in_water = self.ln_gamma(np.array([HENRY_K]), (is_water / is_water.sum())[:, None])[:, 0]
            shifts += _WEIGHT_OF_HENRY * np.array(list(map(_gap_to_henrys_law, members, in_water + shifts)))
        water = is_water * self._q
        self._is_shifted = bool(shifts.any() and water.any())
        if self._is_shifted:
            self._sums = np.vstack([self._sums, water, shifts])
            self._weights = np.c_[self._weights, shifts, 2 * water, -2 * self._q]

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        result = super().ln_gamma_from_terms(terms, x)
        for i, shift in self._bound:
            result += 4 * shift * x[i] ** 5
            result[i] += shift * (1 - 5 * x[i] ** 4)
        return result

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
    return min(gap, WATER_SHIFT.highest) if gap > _LEAST_RISE or _SLIP_BELOW < gap < _LEAST_FALL else 0.0


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [UnifacDortmund2]


@hookimpl
def flashpoint_properties() -> list[SharedProperty]:
    return [WATER_SHIFT, BOUND_SHIFT, HENRY]
