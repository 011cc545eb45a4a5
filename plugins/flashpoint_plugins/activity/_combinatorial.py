"""The size and shape term that UNIQUAC and UNIFAC share."""

import numpy as np

from flashpoint.plugin import Array


class Combinatorial:
    """Staverman and Guggenheim's term with z = 10, written without dividing by a mole fraction."""

    def __init__(self, r: Array, q: Array, exponent: float = 1.0) -> None:
        size = r**exponent
        self._sums = np.array([size, r, q])
        # The term is linear in five functions of the three sums, so one product gives it for all components.
        self._constant = (1 + np.log(size) - 5 * q * (1 + np.log(r / q)))[:, None]
        self._weights = np.array([-size, -np.ones(len(r)), 5 * r, 5 * q]).T

    def __call__(self, x: Array) -> Array:
        size, volume, area = self._sums @ x
        ratio = area / volume
        result: Array = self._weights @ np.array([1 / size, np.log(size), ratio, -np.log(ratio)])
        result += self._constant
        return result
