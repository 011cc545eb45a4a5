"""Array types. Inside the package components come first: x[i] is component i in every mixture."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


def take(columns: Indices, *arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """These mixtures of each array."""
    return [array.take(columns, axis=-1) for array in arrays]
