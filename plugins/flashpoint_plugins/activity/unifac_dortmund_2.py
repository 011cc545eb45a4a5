import numpy as np

from flashpoint.plugin import Array, ModelInfo, SharedProperty, System, hookimpl
from flashpoint_plugins.activity._stages import Terms
from flashpoint_plugins.activity._unifac import GroupContribution, Groups, GroupTables

WATER_SHIFT = SharedProperty("ln_gamma_shift_in_water", "", -6.0, 6.0)
BOUND_SHIFT = SharedProperty("ln_gamma_shift_when_bound", "", -10.0, 0.0)


class UnifacDortmund2(GroupContribution):
    """The equations and groups of unifac-dortmund, with a table that machine learning has completed.

    A component's ln_gamma_shift_in_water, δ, adds δ x θ² to G^E/RT, where θ is water's share of the surface.
    Its ln_gamma_shift_when_bound, β, adds β (x − x⁵). That is for one which reacts with its solvent: its ln γ falls by
    nearly β up to x = 0.4, and the pure liquid is unchanged.

    unifac-dortmund-2 = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac-dortmund-2",
        summary="Modified UNIFAC 2.0, which has every group pair.",
        reference="Hayer, Hasse and Jirasek, Modified UNIFAC 2.0 (2025); tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; pairs without data are predictions",
        needs=(WATER_SHIFT.name, BOUND_SHIFT.name),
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
        self._bound = [(i, bound[i]) for i in np.flatnonzero(bound)]
        water = np.array([each.formula == "H2O" for each in members]) * self._q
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


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [UnifacDortmund2]


@hookimpl
def flashpoint_properties() -> list[SharedProperty]:
    return [WATER_SHIFT, BOUND_SHIFT]
