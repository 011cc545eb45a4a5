import attrs
import numpy as np

from flashpoint.plugin import Array, InputError, ModelInfo, System, hookimpl, parameter
from flashpoint_plugins.activity._combinatorial import Combinatorial
from flashpoint_plugins.activity._energies import Energies, exponent_terms
from flashpoint_plugins.activity._stages import InTwoStages, Terms, transposed_sums, weighted_sums


@attrs.frozen
class UniquacComponent:
    r: float = parameter("relative van der Waals volume")
    q: float = parameter("relative van der Waals surface")

    def __attrs_post_init__(self) -> None:
        if self.r <= 0 or self.q <= 0:
            raise InputError("r and q must be positive. Check their signs.")


class Uniquac(InTwoStages):
    """ln γ_i = combinatorial term (z = 10) + q_i (1 − ln Σ_j θ_j τ_ji − Σ_j θ_j τ_ij / Σ_k θ_k τ_kj)

    τ_ij = exp(−a_ij/RT), or with b_ij: ln τ_ij = a_ij + b_ij/T.

    In each component: uniquac = { r = 1.4311, q = 1.432 }
    In each pair:      uniquac = { a12 = 513.74, a21 = -132.25, unit = "J/mol" }
    """

    info = ModelInfo(
        name="uniquac",
        summary="The universal quasi-chemical model, from sizes and pair parameters.",
        reference="Abrams and Prausnitz, AIChE J. 21, 116 (1975)",
        valid_range="miscible and partly miscible liquids, near the temperatures that the parameters were fitted at",
        component_parameters=UniquacComponent,
        pair_parameters=Energies,
    )

    def __init__(self, system: System) -> None:
        r, q = np.array([(each.parameters.r, each.parameters.q) for each in system.components]).T
        a, b = exponent_terms(system, sign=-1)
        self._a, self._b, self._q = a[:, :, None], b[:, :, None], q[:, None]
        self._combinatorial = Combinatorial(r, q)

    def temperature_terms(self, T: Array) -> Terms:
        return (np.exp(self._a + self._b * (1 / T)),)

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        [tau] = terms
        surfaces = self._q * x
        sums = transposed_sums(tau, surfaces)
        result: Array = self._combinatorial(x) - self._q * (np.log(sums) + weighted_sums(tau, surfaces / sums))
        return result


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Uniquac]
