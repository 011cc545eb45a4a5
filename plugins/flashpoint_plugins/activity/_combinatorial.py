"""The size and shape term that UNIQUAC and UNIFAC share."""

import numpy as np

from flashpoint.plugin import Array


class Combinatorial:
    """Staverman and Guggenheim's term with z = 10, plus q_i (1 + ln Σ_j q_j x_j).

    That addition belongs to the residual term. With it here, the residual term can take surfaces q_j x_j as they
    are, in place of surface fractions. Nothing is divided by a mole fraction.
    """

    def __init__(self, r: Array, q: Array, exponent: float = 1.0) -> None:
        size, one = r**exponent, np.ones(len(r))
        self._sums = np.array([size, r, one, q])
        # The term is linear in two ratios and three logarithms of these sums, so products give it for all components.
        self._by_ratio = np.array([-size, 5 * r]).T
        self._by_logarithm = np.array([-one, 5 * q, 0 * one, -4 * q]).T
        self._constant = (1 + np.log(size) - 5 * q * (1 + np.log(r / q)) + q)[:, None]

    def __call__(self, x: Array) -> Array:
        sums = self._sums.dot(x)
        result: Array = self._by_ratio.dot(sums[2:] / sums[:2])
        result += self._by_logarithm.dot(np.log(sums))
        result += self._constant
        return result
