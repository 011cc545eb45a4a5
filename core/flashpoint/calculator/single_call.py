"""The short way to the flash point of one plain mixture, as a process simulator asks for them one at a time."""

import math
from contextlib import suppress
from operator import mul

import numpy as np

from flashpoint.base.errors import FlashpointError
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import conversion
from flashpoint.engine.engines import Engine, VapourEngine

_NUMBERS, _SEQUENCES = (float, int), (list, tuple)


class SingleCall:
    """Handles a few numbers in plain Python, where NumPy's cost for each operation would outweigh the work."""

    def __init__(self, assembly: Assembly, engine: Engine, *, below_K: float) -> None:
        """Prepare the short way. A flash point that is not `below_K` is left to the general way."""
        self.names = assembly.formulation.ingredients
        is_plain = assembly.formulation.is_plain and len(assembly.volatile) == len(self.names)
        ladder = engine.ladder if is_plain and isinstance(engine, VapourEngine) else None
        self.ladder = ladder and ladder.below(below_K)
        self.factors: dict[str, list[float]] = {}
        """To moles, from each basis that can be converted."""
        for basis in ("mole", "mass", "volume") if self.ladder else ():
            with suppress(FlashpointError):
                self.factors[basis] = conversion(assembly.volatile_components, basis, "mole").tolist()

    def flash_point(self, amounts: object, basis: str | None) -> float | None:
        """Return kelvin, or None for whatever the general way must solve or refuse."""
        if self.ladder is None or not isinstance(basis, str) or basis not in self.factors:
            return None
        if type(amounts) is np.ndarray and amounts.shape == (len(self.names),) and amounts.dtype.char == "d":
            given = amounts.tolist()
            if basis == "mole" and min(given) >= 0 and 0 < (total := sum(given)) < math.inf:
                return self.ladder.root(amounts[:, None] / total)
            amounts = given
        elif type(amounts) is dict:
            known = [amounts.get(name, 0.0) for name in self.names]
            amounts = known if amounts.keys() <= set(self.names) else None
        if not isinstance(amounts, _SEQUENCES) or len(amounts) != len(self.names):
            return None
        for amount in amounts:
            if not (isinstance(amount, _NUMBERS) and amount >= 0):
                return None
        moles = list(map(mul, amounts, self.factors[basis]))
        total = sum(moles)
        if not 0 < total < math.inf:
            return None
        return self.ladder.root(np.array([each / total for each in moles], ndmin=2).T)
