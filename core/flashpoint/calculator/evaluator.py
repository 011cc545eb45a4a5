"""The workings behind a Calculator, which the studies share. None of it is public."""

from collections.abc import Callable, Iterator
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError
from flashpoint.calculator.amounts import Amounts
from flashpoint.calculator.assembly import Assembly
from flashpoint.calculator.assessment import assess
from flashpoint.calculator.engines import Engine, build_engine
from flashpoint.calculator.estimate import Estimate
from flashpoint.config.schema import stated_amounts
from flashpoint.specs.component import Basis


@attrs.frozen(eq=False, repr=False)
class Evaluator:
    assembly: Assembly
    engine: Engine
    amounts: Amounts

    @classmethod
    def of(cls, assembly: Assembly) -> "Evaluator":
        mixing = assembly.mixing
        basis: Basis = "mole" if mixing.entry.judges_vapour else mixing.entry.info.basis
        names = tuple(component.name for component in assembly.components)
        amounts = Amounts(names, np.array(assembly.volatile), mixing.system.components, basis)
        return cls(assembly, build_engine(assembly), amounts)

    def one_mixture(self, amounts: ArrayLike | None, basis: Basis | None) -> tuple[Array, Basis]:
        if amounts is None:
            amounts, stated = stated_amounts(self.assembly.mixture, self.amounts.names)
            if basis not in (None, stated):
                raise InputError(f"The config's amounts are by {stated}, not by {basis}. Leave the basis out.")
            basis = stated
        array = self.amounts.as_array(amounts)
        if array.ndim != 1:
            raise InputError(f"This takes one mixture, not the shape {array.shape}. Use flash_point for many.")
        return array.astype(float), basis or "mole"

    def map(self, function: Callable[[Array], Array], amounts: ArrayLike, basis: Basis) -> Any:
        array = self.amounts.as_array(amounts)
        result = np.empty(array.shape[:-1])
        flat = result.reshape(-1)
        with np.errstate(all="ignore"):
            for rows, z, _ in self.chunks(array, basis):
                flat[rows] = function(z)
        return result if result.ndim else float(result)

    def estimates(self, array: NDArray[np.generic], basis: Basis) -> Iterator[Estimate]:
        for _, z, _ in self.chunks(array, basis):
            with np.errstate(all="ignore"):
                estimates = assess(self.assembly, self.engine, z, self.amounts.target)
            yield from estimates

    def chunks(self, array: NDArray[np.generic], basis: str, weight: int = 1) -> Iterator[tuple[slice, Array, Array]]:
        factors = self.amounts.factors(basis)
        rows = array.reshape(-1, array.shape[-1])
        size = max(self.engine.chunk_rows // weight, 1)
        for start in range(0, len(rows), size):
            yield slice(start, start + size), *self.amounts.fractions(rows[start : start + size], factors, start)
