"""The calculator: amounts in, kelvin out."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint._amounts import Amounts
from flashpoint._arrays import Array
from flashpoint._assembly import Assembly
from flashpoint._assessment import assess
from flashpoint._component import Basis, Component
from flashpoint._config import stated_amounts
from flashpoint._config_file import write_document
from flashpoint._engines import Engine, VapourEngine, build_engine
from flashpoint._errors import InputError
from flashpoint._estimate import Estimate
from flashpoint.equilibrium.survey import COLDEST


@attrs.frozen(eq=False, repr=False)
class Calculator:
    """Flash points of any mixture of fixed components. Made by `compose`; immutable, thread-safe and picklable.

    Amounts have the shape (..., n), in the order of `names`. They are normalised, so flows will do.
    """

    _assembly: Assembly
    _engine: Engine = attrs.field(init=False)
    _amounts: Amounts = attrs.field(init=False)

    @_engine.default
    def _build_engine(self) -> Engine:
        return build_engine(self._assembly)

    @_amounts.default
    def _build_amounts(self) -> Amounts:
        mixing = self._assembly.mixing
        basis: Basis = "mole" if mixing.entry.judges_vapour else mixing.entry.info.basis
        return Amounts(self.names, np.array(self._assembly.volatile), mixing.system.components, basis)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(component.name for component in self.components)

    @property
    def components(self) -> tuple[Component, ...]:
        return self._assembly.components

    @property
    def models(self) -> Mapping[str, str]:
        return self._assembly.models

    @property
    def warnings(self) -> tuple[str, ...]:
        """What holds for every mixture, such as an estimated pure value. `estimate` adds those of one mixture."""
        return (*(text for each in self._assembly.resolved for text in each.warnings), *self._assembly.warnings)

    def __repr__(self) -> str:
        return f"<Calculator of {', '.join(self.names)} with {', '.join(self.models.values())}>"

    def flash_point(self, amounts: ArrayLike, basis: Basis = "mole") -> Any:
        """Kelvin: a float for one mixture, else an array of shape (...). inf where the liquid has no flash point."""
        return self._map(self._engine.flash_point, amounts, basis)

    def bubble_point(self, amounts: ArrayLike, basis: Basis = "mole") -> Any:
        """Kelvin at which the liquid begins to boil under one atmosphere, shaped as by `flash_point`."""
        if not isinstance(self._engine, VapourEngine):
            raise InputError(f"{self.models['mixing']} knows nothing of the vapour, so it gives no bubble point.")
        return self._map(self._engine.bubble_point, amounts, basis)

    def residual(self, T: ArrayLike, amounts: ArrayLike, basis: Basis = "mole") -> Any:
        """For equation-oriented solvers: zero at the flash point, negative below it, and nearly linear in 1/T.

        It does not know of boiling. T, in kelvin, is broadcast against the mixtures.
        """
        array = self._amounts.as_array(amounts)
        try:
            kelvin = np.asarray(T, dtype=float)
            shape = np.broadcast_shapes(kelvin.shape, array.shape[:-1])
        except (TypeError, ValueError) as error:
            raise InputError(f"T does not fit the amounts ({error}). Give one number, or one a mixture.") from None
        if not (np.isfinite(kelvin) & (kelvin > COLDEST)).all():
            raise InputError("T must be finite, and above 40. Give it in kelvin.")
        every_T = np.broadcast_to(kelvin, shape).reshape(-1)
        result = np.empty(len(every_T))
        with np.errstate(all="ignore"):
            for rows, z, _ in self._chunks(np.broadcast_to(array, (*shape, array.shape[-1])), basis):
                result[rows] = self._engine.residual(every_T[rows], z)
        return result.reshape(shape) if shape else float(result[0])

    def gradient(self, amounts: ArrayLike, basis: Basis = "mole") -> Array:
        """dT/d(amount), in the shape of the amounts. NaN where the liquid has no flash point."""
        array = self._amounts.as_array(amounts)
        result = np.zeros(array.shape)
        flat = result.reshape(-1, array.shape[-1])
        factors = self._amounts.factors(basis)[:, None]
        with np.errstate(all="ignore"):
            # The derivatives of each mixture fill an n × n matrix, so fewer go in a chunk.
            for rows, z, totals in self._chunks(array, basis, weight=len(factors)):
                flat[rows, self._amounts.volatile] = (self._engine.gradient(z) * factors / totals).T
        return result

    def estimate(self, amounts: ArrayLike | None = None, basis: Basis | None = None) -> Estimate:
        """One mixture's flash point, interval, classes and warnings. Without amounts, the config's [mixture]."""
        return next(self._estimates(*self._one_mixture(amounts, basis)))

    def to_config(self) -> dict[str, Any]:
        """A config with every looked-up value written out. It gives the same results without the data sources."""
        return self._assembly.to_config()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes `to_config()` as TOML, or as JSON if the name ends in .json."""
        write_document(self.to_config(), Path(path))

    def _one_mixture(self, amounts: ArrayLike | None, basis: Basis | None) -> tuple[Array, Basis]:
        if amounts is None:
            amounts, stated = stated_amounts(self._assembly.mixture, self.names)
            if basis not in (None, stated):
                raise InputError(f"The config's amounts are by {stated}, not by {basis}. Leave the basis out.")
            basis = stated
        array = self._amounts.as_array(amounts)
        if array.ndim != 1:
            raise InputError(f"This takes one mixture, not the shape {array.shape}. Use flash_point for many.")
        return array.astype(float), basis or "mole"

    def _map(self, function: Callable[[Array], Array], amounts: ArrayLike, basis: Basis) -> Any:
        array = self._amounts.as_array(amounts)
        result = np.empty(array.shape[:-1])
        flat = result.reshape(-1)
        with np.errstate(all="ignore"):
            for rows, z, _ in self._chunks(array, basis):
                flat[rows] = function(z)
        return result if result.ndim else float(result)

    def _estimates(self, array: NDArray[np.generic], basis: Basis) -> Iterator[Estimate]:
        for _, z, _ in self._chunks(array, basis):
            with np.errstate(all="ignore"):
                estimates = assess(self._assembly, self._engine, z, self._amounts.target)
            yield from estimates

    def _chunks(self, array: NDArray[np.generic], basis: str, weight: int = 1) -> Iterator[tuple[slice, Array, Array]]:
        factors = self._amounts.factors(basis)
        rows = array.reshape(-1, array.shape[-1])
        size = max(self._engine.chunk_rows // weight, 1)
        for start in range(0, len(rows), size):
            yield slice(start, start + size), *self._amounts.fractions(rows[start : start + size], factors, start)
