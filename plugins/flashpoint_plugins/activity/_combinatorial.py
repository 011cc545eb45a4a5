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
        self.sums = np.array([size, r, one, q])
        # The term is linear in two ratios and the logarithms of these sums, so one product gives it for all components.
        self.weights = np.array([-size, 5 * r, -one, 5 * q, 0 * one, -4 * q]).T
        self.constant = (1 + np.log(size) - 5 * q * (1 + np.log(r / q)) + q)[:, None]

    @staticmethod
    def factors(sums: Array) -> Array:
        """Return the terms that `weights` multiplies, from the product of `self.sums` and x."""
        return np.concatenate([sums[2:] / sums[:2], np.log(sums)])

    def __call__(self, x: Array) -> Array:
        result: Array = self.weights.dot(self.factors(self.sums.dot(x))) + self.constant
        return result
