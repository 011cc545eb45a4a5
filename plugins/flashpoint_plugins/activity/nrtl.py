import attrs
import numpy as np

from flashpoint.plugin import Array, ModelInfo, System, hookimpl, parameter
from flashpoint_plugins.activity._energies import Energies, exponent_terms
from flashpoint_plugins.activity._stages import InTwoStages, Terms, transposed_sums, weighted_sums


@attrs.frozen(kw_only=True)
class NrtlPair(Energies):
    alpha: float = parameter("non-randomness, usually 0.2 to 0.47", start=0.3)


class Nrtl(InTwoStages):
    """ln γ_i = S_i + Σ_j (x_j G_ij / D_j) (τ_ij − S_j), with D_j = Σ_k x_k G_kj and S_j = Σ_k x_k τ_kj G_kj / D_j

    G_ij = exp(−α τ_ij); τ_ij = a_ij/RT, or with b_ij: τ_ij = a_ij + b_ij/T.

    nrtl = { a12 = -988.94, a21 = 857.02, alpha = 0.3038, unit = "J/mol" }
    """

    info = ModelInfo(
        name="nrtl",
        summary="The non-random two-liquid model, from pair parameters.",
        reference="Renon and Prausnitz, AIChE J. 14, 135 (1968)",
        valid_range="miscible and partly miscible liquids, near the temperatures that the parameters were fitted at",
        pair_parameters=NrtlPair,
    )

    def __init__(self, system: System) -> None:
        a, b = exponent_terms(system, sign=1)
        self._a, self._b = a[:, :, None], b[:, :, None]
        self._minus_alpha = -system.matrix("alpha")[:, :, None]

    def temperature_terms(self, T: Array) -> Terms:
        """G and τG side by side, of shape (n, 2n, m), so that one sum serves both."""
        tau = self._b * (1 / T)
        tau += self._a
        weights = self._minus_alpha * tau
        np.exp(weights, out=weights)
        tau *= weights
        return (np.concatenate([weights, tau], axis=1),)

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        [both], count = terms, len(x)
        sums = transposed_sums(both, x)
        around, weighted = sums[:count], sums[count:]
        mean = weighted / around
        # The two halves are reused for what multiplies G and τG: −x S / D and x / D.
        local = np.divide(x, around, out=weighted)
        np.multiply(-mean, local, out=around)
        mean += weighted_sums(both, sums)
        return mean


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Nrtl]
