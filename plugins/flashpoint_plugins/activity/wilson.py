import math

import numpy as np

from flashpoint.plugin import Array, ModelInfo, System, hookimpl
from flashpoint_plugins.activity._energies import Energies, exponent_terms
from flashpoint_plugins.activity._stages import InTwoStages, Terms, transposed_sums, weighted_sums


class Wilson(InTwoStages):
    """ln γ_i = 1 − ln Σ_j x_j Λ_ij − Σ_k x_k Λ_ki / Σ_j x_j Λ_kj

    Λ_ij = (V_j/V_i) exp(−a_ij/RT), or with b_ij: ln Λ_ij = a_ij + b_ij/T, which needs no volumes.

    wilson = { a12 = 253.80, a21 = 707.80, unit = "J/mol" }
    """

    info = ModelInfo(
        name="wilson",
        summary="Wilson's local-composition model, from pair parameters.",
        reference="Wilson, J. Am. Chem. Soc. 86, 127 (1964)",
        valid_range="fully miscible liquids: it cannot predict a split",
        needs=("molar_volume",),
        pair_parameters=Energies,
        can_split=False,
    )

    def __init__(self, system: System) -> None:
        a, b = exponent_terms(system, sign=-1)
        for pair in system.pairs:
            if pair.parameters.b12 is None:
                first, second = (system.components[k].value("molar_volume") for k in (pair.i, pair.j))
                a[pair.i, pair.j], a[pair.j, pair.i] = math.log(second / first), math.log(first / second)
        self._a, self._b = a[:, :, None], b[:, :, None]

    def temperature_terms(self, T: Array) -> Terms:
        return (np.exp(self._a + self._b * (1 / T)),)

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        [weights] = terms
        sums = weighted_sums(weights, x)
        result: Array = 1 - np.log(sums) - transposed_sums(weights, x / sums)
        return result


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Wilson]
