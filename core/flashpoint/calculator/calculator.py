"""The calculator: amounts in, kelvin out."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, overload

import attrs
import numpy as np
from numpy.typing import ArrayLike

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError
from flashpoint.base.units import celsius
from flashpoint.calculator.amounts import AmountsLike, ManyMixtures, OneMixture
from flashpoint.calculator.assembly import Assembly, left_out_note
from flashpoint.calculator.engines import VapourEngine
from flashpoint.calculator.estimate import Estimate
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.config.files import write_document
from flashpoint.equilibrium.survey import COLDEST
from flashpoint.specs.component import Basis, Component


@attrs.frozen(eq=False, repr=False, init=False)
class Calculator(Displayed):
    """Flash points of any mixture of fixed components. Made by `compose`; immutable, thread-safe and picklable.

    Amounts have the shape (..., n), in the order of `names`. They are normalised, so flows will do.
    """

    _evaluator: Evaluator

    def __init__(self, assembly: Assembly) -> None:
        object.__setattr__(self, "_evaluator", Evaluator.of(assembly))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(component.name for component in self.components)

    @property
    def components(self) -> tuple[Component, ...]:
        return self._evaluator.assembly.components

    @property
    def models(self) -> Mapping[str, str]:
        return self._evaluator.assembly.models

    @property
    def warnings(self) -> tuple[str, ...]:
        """What holds for every mixture, such as an estimated pure value. `estimate` adds those of one mixture."""
        assembly = self._evaluator.assembly
        return (*dict.fromkeys(text for _, text, _ in assembly.notes()), *left_out_note(assembly.resolved))

    def _summary(self) -> Summary:
        rows = [
            (c.name, c.resolved_name, celsius(c.value("flash_point")) if "flash_point" in c.data else c.role)
            for c in self.components
        ]
        headline = f"{', '.join(self.names)} with {', '.join(self.models.values())}"
        return Summary(headline, ("component", "taken as", "flash point"), rows, self.warnings)

    @overload
    def flash_point(self, amounts: OneMixture, basis: Basis = "mole") -> float: ...
    @overload
    def flash_point(self, amounts: ManyMixtures, basis: Basis = "mole") -> Array: ...
    @overload
    def flash_point(self, amounts: AmountsLike, basis: Basis = "mole") -> float | Array: ...
    def flash_point(self, amounts: AmountsLike, basis: Basis = "mole") -> float | Array:
        """Kelvin: a float for one mixture, else an array of shape (...). inf where the liquid has no flash point."""
        return self._evaluator.map(self._evaluator.engine.flash_point, amounts, basis)

    @overload
    def bubble_point(self, amounts: OneMixture, basis: Basis = "mole") -> float: ...
    @overload
    def bubble_point(self, amounts: ManyMixtures, basis: Basis = "mole") -> Array: ...
    @overload
    def bubble_point(self, amounts: AmountsLike, basis: Basis = "mole") -> float | Array: ...
    def bubble_point(self, amounts: AmountsLike, basis: Basis = "mole") -> float | Array:
        """Kelvin at which the liquid begins to boil under one atmosphere, shaped as by `flash_point`."""
        if not isinstance(self._evaluator.engine, VapourEngine):
            raise InputError(f"{self.models['mixing']} knows nothing of the vapour, so it gives no bubble point.")
        return self._evaluator.map(self._evaluator.engine.bubble_point, amounts, basis)

    def residual(self, T: ArrayLike, amounts: AmountsLike, basis: Basis = "mole") -> float | Array:
        """For equation-oriented solvers: zero at the flash point, negative below it, and nearly linear in 1/T.

        It does not know of boiling. T, in kelvin, is broadcast against the mixtures.
        """
        array = self._evaluator.amounts.as_array(amounts)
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
            for rows, z, _ in self._evaluator.chunks(np.broadcast_to(array, (*shape, array.shape[-1])), basis):
                result[rows] = self._evaluator.engine.residual(every_T[rows], z)
        return result.reshape(shape) if shape else float(result[0])

    def gradient(self, amounts: AmountsLike, basis: Basis = "mole") -> Array:
        """dT/d(amount), in the shape of the amounts. NaN where the liquid has no flash point."""
        array = self._evaluator.amounts.as_array(amounts)
        result = np.zeros(array.shape)
        flat = result.reshape(-1, array.shape[-1])
        factors = self._evaluator.amounts.factors(basis)[:, None]
        with np.errstate(all="ignore"):
            # The derivatives of each mixture fill an n × n matrix, so fewer go in a chunk.
            for rows, z, totals in self._evaluator.chunks(array, basis, weight=len(factors)):
                flat[rows, self._evaluator.amounts.volatile] = (self._evaluator.engine.gradient(z) * factors / totals).T
        return result

    def estimate(self, amounts: AmountsLike | None = None, basis: Basis | None = None) -> Estimate:
        """One mixture's flash point, interval, classes and warnings. Without amounts, the config's [mixture]."""
        recipe, basis = self._evaluator.recipe(amounts, basis)
        return self._evaluator.of_recipes([recipe], basis)[0]

    def to_config(self) -> dict[str, Any]:
        """A config with every looked-up value written out. It gives the same results without the data sources."""
        return self._evaluator.assembly.to_config()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes `to_config()` as TOML, or as JSON if the name ends in .json."""
        write_document(self.to_config(), Path(path))


def evaluator_of(calculator: Calculator) -> Evaluator:
    """For the packages above this one."""
    return calculator._evaluator
