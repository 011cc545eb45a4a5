"""The short way to the flash point of one plain mixture, as a process simulator asks for them one at a time."""

import math
from contextlib import suppress
from operator import mul

import numpy as np

from flashpoint.answer.readings import Screens
from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import conversion
from flashpoint.engine.engines import Engine, VapourEngine
from flashpoint.equilibrium.nearby import gradient_of_one_liquid
from flashpoint.specs.component import Basis

_NUMBERS, _SEQUENCES = (float, int), (list, tuple)


class SingleCall:
    """Handles a few numbers in plain Python, where NumPy's cost for each operation would outweigh the work.

    Each method returns None for whatever the general way must solve or refuse.
    """

    def __init__(self, assembly: Assembly, engine: Engine, screens: Screens | None) -> None:
        """Prepare the short way. With no `screens`, as where tests bear on every number, there is none."""
        self._names, self._volatile = assembly.formulation.ingredients, assembly.volatile
        self._left_out = [i for i in range(len(self._names)) if i not in self._volatile]
        self._factors: dict[str, list[float]] = {}
        """To moles, from each basis that can be converted."""
        if screens and assembly.formulation.is_plain and isinstance(engine, VapourEngine):
            self._engine, self._ladder, self._screens = engine, engine.ladder, screens
            for basis in ("mole", "mass", "volume"):
                with suppress(FlashpointError):
                    self._factors[basis] = conversion(assembly.volatile_components, basis, "mole").tolist()

    def fractions(self, amounts: object, basis: Basis | None) -> tuple[Array, float, list[float]] | None:
        """Return the mole fractions as a column, the moles, and the amounts as a list. All must be volatile or zero."""
        if type(basis) is not str or (factors := self._factors.get(basis)) is None:
            return None
        if type(amounts) is np.ndarray and amounts.shape == (len(self._names),) and amounts.dtype.kind in "fi":
            given = amounts.tolist()
        elif (given := self._as_list(amounts)) is None:
            return None
        moles = given
        if self._left_out:
            if any(given[i] for i in self._left_out):
                return None
            moles = [given[i] for i in self._volatile]
        if basis != "mole":
            moles = list(map(mul, moles, factors))
        if not (0 < (total := sum(moles)) < math.inf and min(moles) >= 0):
            return None
        return np.array([[each / total for each in moles]]).T, total, given

    def _as_list(self, amounts: object) -> list[float] | None:
        if type(amounts) is dict and amounts.keys() <= set(self._names):
            amounts = [amounts.get(name, 0.0) for name in self._names]
        if not isinstance(amounts, _SEQUENCES) or len(amounts) != len(self._names):
            return None
        for amount in amounts:
            if not isinstance(amount, _NUMBERS):
                return None
        return list(amounts)

    def flash_point(self, amounts: object, basis: Basis | None) -> float | None:
        """Return kelvin."""
        if (read := self.fractions(amounts, basis)) and self._ladder and (T := self._ladder.root(read[0])):
            return T if self._screens.below_K > T or (basis and self.keeps_the_number(read[2], basis, T)) else None
        return None

    def keeps_the_number(self, given: list[float], basis: Basis, T: float) -> bool:
        """Tell whether no reading can change the equation's result `T` for these amounts."""
        screens = self._screens
        return screens.below_K > T or not screens.may_change(np.array([[*given, 0.0]]), basis, np.array([T]))

    def gradient(self, amounts: object, basis: Basis | None) -> Array | None:
        """Return kelvin for each unit of the amounts."""
        if not (read := self.fractions(amounts, basis)) or not (T := self.flash_point(amounts, basis)):
            return None
        by_moles = gradient_of_one_liquid(self._engine.liquid, self._engine.flammability, T, read[0])
        return self.by_amounts(by_moles, read[1], basis)

    def by_amounts(self, by_moles: Array, total: float, basis: Basis | None) -> Array | None:
        """Return the slopes by the amounts as they were given, from those by the moles in one mole."""
        if self._engine.is_diluted:
            return None  # Even at zero, what dissolves has a slope.
        result = np.zeros(len(self._names))
        result[self._volatile] = by_moles * self._factors[str(basis)] / total
        return result
