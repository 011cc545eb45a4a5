import numpy as np

from flashpoint.plugin import Array, ModelInfo, SharedProperty, System, hookimpl
from flashpoint_plugins.activity._in_water import BOUND_SHIFT, HENRY, WATER_SHIFT, CorrectedInWater
from flashpoint_plugins.activity._stages import Terms
from flashpoint_plugins.activity._unifac import Groups, GroupTables


class UnifacDortmund2(CorrectedInWater):
    """The equations and groups of unifac-dortmund, with a table that machine learning has completed.

    A component's ln_gamma_shift_in_water, δ, adds δ x θ² to G^E/RT, where θ is water's share of the surface. Unless
    you give δ yourself, it is moved 85 % of the way to meet its henry_constant_in_water, which is for 35 °C.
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
    may_lower = True

    def __init__(self, system: System) -> None:
        bound = _values_or_zeros(system, BOUND_SHIFT)
        self._bound = [(i, bound[i]) for i in np.flatnonzero(bound)]
        super().__init__(system)

    def _first_shifts(self, system: System) -> Array:
        return _values_or_zeros(system, WATER_SHIFT)

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        result = super().ln_gamma_from_terms(terms, x)
        for i, shift in self._bound:
            result += 4 * shift * x[i] ** 5
            result[i] += shift * (1 - 5 * x[i] ** 4)
        return result


def _values_or_zeros(system: System, spec: SharedProperty) -> Array:
    return np.array([each.value(spec.name) if spec.name in each.data else 0.0 for each in system.components])


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [UnifacDortmund2]


@hookimpl
def flashpoint_properties() -> list[SharedProperty]:
    return [WATER_SHIFT, BOUND_SHIFT, HENRY]
