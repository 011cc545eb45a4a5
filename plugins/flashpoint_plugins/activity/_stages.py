"""What the models share that work in two stages: first for the temperatures, then for the compositions."""

from abc import ABC, abstractmethod

import numpy as np

from flashpoint.plugin import Array

Terms = tuple[Array, ...]


class InTwoStages(ABC):
    @abstractmethod
    def temperature_terms(self, T: Array) -> Terms: ...

    @abstractmethod
    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array: ...

    def ln_gamma(self, T: Array, x: Array) -> Array:
        return self.ln_gamma_from_terms(self.temperature_terms(T), x)


def weighted_sums(matrix: Array, x: Array) -> Array:
    """Σ_j matrix_ij x_j for each mixture. One matrix may stand for all."""
    result: Array = matrix[:, :, 0].dot(x) if matrix.shape[2] == 1 else np.einsum("ijm,jm->im", matrix, x)
    return result


def transposed_sums(matrix: Array, x: Array) -> Array:
    """Σ_j x_j matrix_ji for each mixture. One matrix, or one column of x, may stand for all."""
    count, columns = x.shape
    if columns == 1:
        result: Array = x.T.dot(matrix.reshape(count, -1)).reshape(matrix.shape[1:])
    else:
        result = matrix[:, :, 0].T.dot(x) if matrix.shape[2] == 1 else np.einsum("jim,jm->im", matrix, x)
    return result
