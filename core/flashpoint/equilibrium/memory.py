"""Keeps roots, so that a mixture which comes up again is not solved again."""

from collections.abc import Callable

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.equilibrium.roots import MOST_LAYERS, Roots


@attrs.define
class RootMemory:
    """Mixtures count as the same if they agree to seven digits, which moves a root by about 1e-6 K."""

    _solved: list[Roots] = attrs.Factory(list)
    _place_of: dict[bytes, tuple[int, int]] = attrs.Factory(dict)
    """Which of the solves had each mixture, and in which column."""

    def roots(self, z: Array, solve: Callable[[Array], Roots]) -> Roots:
        keys = list(map(bytes, np.ascontiguousarray(z.T, dtype=np.float32)))
        if new := {key: column for column, key in enumerate(keys) if key not in self._place_of}:
            self._solved.append(solve(z[:, list(new.values())]))
            self._place_of |= {key: (len(self._solved) - 1, column) for column, key in enumerate(new)}
        shape = (len(self._solved[0].pressures), len(keys))
        result = Roots(np.empty(len(keys)), np.empty(shape), np.empty(len(keys), bool), np.empty((MOST_LAYERS, *shape)))
        solves, columns = np.array([self._place_of[key] for key in keys]).T
        for number in set(solves.tolist()):
            rows = np.flatnonzero(solves == number)
            result.update(rows, self._solved[number].take(columns[rows]))
        return result
