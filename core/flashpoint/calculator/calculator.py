"""The calculator: amounts in, kelvin out."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, overload

import attrs
import numpy as np
from numpy.typing import ArrayLike

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError, at
from flashpoint.base.units import celsius
from flashpoint.calculator.constraint import Constraint
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.state import State, state_of
from flashpoint.config.calibration import key_of
from flashpoint.config.files import write_document
from flashpoint.config.schema import quantity
from flashpoint.engine.assembly import Assembly, left_out_note
from flashpoint.engine.fractions import AmountsLike, ManyMixtures, OneMixture, check_basis
from flashpoint.engine.with_values import with_calibration
from flashpoint.results.estimate import Estimate
from flashpoint.specs.component import Basis, Component
from flashpoint.uncertainty.after_tests import refusal_of
from flashpoint.uncertainty.calibrate import Blends, calibrate

Invalid = Literal["raise", "nan"]


@attrs.frozen(eq=False, repr=False, init=False)
class Calculator(Displayed):
    """Flash points of any mixture of fixed components. Made by `compose`; immutable, thread-safe and picklable.

    Amounts have the shape (..., n), in the order of `names`. They are normalised, so flows will do. A mapping may
    leave out the components that are zero.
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
        tests = assembly.calibration.tests if assembly.calibration else ()
        refused = (refusal_of(test) for test in tests if not test.effects)
        return (*dict.fromkeys(text for _, text, _ in assembly.notes()), *left_out_note(assembly.resolved), *refused)

    def _summary(self) -> Summary:
        rows = [
            (c.name, c.resolved_name, celsius(c.value("flash_point")) if "flash_point" in c.data else c.role)
            for c in self.components
        ]
        headline = f"{', '.join(self.names)} with {', '.join(self.models.values())}"
        return Summary(headline, ("component", "taken as", "flash point"), rows, self.warnings)

    @overload
    def flash_point(self, amounts: OneMixture, basis: Basis = "mole", *, invalid: Invalid = "raise") -> float: ...
    @overload
    def flash_point(self, amounts: ManyMixtures, basis: Basis = "mole", *, invalid: Invalid = "raise") -> Array: ...
    @overload
    def flash_point(
        self, amounts: AmountsLike, basis: Basis = "mole", *, invalid: Invalid = "raise"
    ) -> float | Array: ...
    def flash_point(self, amounts: AmountsLike, basis: Basis = "mole", *, invalid: Invalid = "raise") -> float | Array:
        """Kelvin: a float for one mixture, else an array of shape (...). inf where the liquid has no flash point.

        With invalid="nan", a mixture that is empty, holds NaN or has no liquid gives NaN in place of an error.
        """
        evaluator = self._evaluator
        return evaluator.where_liquid(lambda x: evaluator.map(evaluator.engine.flash_point, x, basis), amounts, invalid)

    @overload
    def bubble_point(self, amounts: OneMixture, basis: Basis = "mole", *, invalid: Invalid = "raise") -> float: ...
    @overload
    def bubble_point(self, amounts: ManyMixtures, basis: Basis = "mole", *, invalid: Invalid = "raise") -> Array: ...
    @overload
    def bubble_point(
        self, amounts: AmountsLike, basis: Basis = "mole", *, invalid: Invalid = "raise"
    ) -> float | Array: ...
    def bubble_point(self, amounts: AmountsLike, basis: Basis = "mole", *, invalid: Invalid = "raise") -> float | Array:
        """Kelvin at which the liquid begins to boil under one atmosphere, shaped as by `flash_point`."""
        evaluator, solve = self._evaluator, self._evaluator.vapour_engine("bubble point").bubble_point
        return evaluator.where_liquid(lambda x: evaluator.map(solve, x, basis), amounts, invalid)

    def residual(self, T: ArrayLike, amounts: AmountsLike, basis: Basis = "mole") -> float | Array:
        """For equation-oriented solvers: zero at the flash point, negative below it, and nearly linear in 1/T.

        It does not know of boiling. T, in kelvin, is broadcast against the mixtures. To optimise, use `constraint`.
        """
        kelvin, array = self._evaluator.at_temperatures(T, amounts)
        result = np.empty(len(kelvin))
        with np.errstate(all="ignore"):
            for rows, z, _ in self._evaluator.chunks(array, basis):
                result[rows] = self._evaluator.engine.residual(kelvin[rows], z)
        return result.reshape(array.shape[:-1]) if array.ndim > 1 else float(result[0])

    def gradient(self, amounts: AmountsLike, basis: Basis = "mole", *, invalid: Invalid = "raise") -> Array:
        """dT/d(amount), in the shape of the amounts. NaN where the liquid has no flash point."""
        evaluator, solve = self._evaluator, self._evaluator.engine.gradient
        return np.asarray(evaluator.where_liquid(lambda x: evaluator.by_amount(solve, x, basis), amounts, invalid))

    def state(self, T: ArrayLike, amounts: AmountsLike, basis: Basis = "mole") -> State:
        """Partial pressures, γ and the liquid phases. T, in kelvin, is broadcast against the mixtures."""
        return state_of(self._evaluator, T, amounts, basis)

    def constraint(self, limit: str | float, basis: Basis = "mole") -> Constraint:
        """For optimisers: a function of the amounts that is zero or more where the flash point is at least `limit`."""
        return Constraint(self._evaluator, quantity(limit, "temperature", "limit"), check_basis(basis))

    def calibrated(self, tests: Iterable[tuple[AmountsLike, str | float]], basis: Basis = "mole") -> "Calculator":
        """A calculator that has learnt from test results: each is amounts, and a flash point such as "26.5 C"."""
        evaluator, columns, measured = self._evaluator, [], []
        assembly = evaluator.assembly.uncalibrated or evaluator.assembly
        keys = list(map(key_of, assembly.mixing.system.components))
        for test in evaluator.assembly.calibration.tests if evaluator.assembly.calibration else ():
            if test.fractions.keys() <= set(keys):
                columns.append([test.fractions.get(key, 0.0) for key in keys])
                measured.append(test.measured_K)
        for number, given in enumerate(tests, 1):
            with at(f"test {number}"):
                if not isinstance(given, tuple | list) or len(given) != 2 or isinstance(given[0], int | float):
                    raise InputError('write the tests as [([40, 60], "26.5 C"), ...].')
                [(_, z, _)] = evaluator.chunks(evaluator.one_mixture(given[0], basis)[0], basis)
                columns.append(z[:, 0].tolist())
                measured.append(quantity(given[1], "temperature", "flash point"))
        with np.errstate(all="ignore"):
            return Calculator(with_calibration(assembly, calibrate([Blends(assembly, np.array(columns).T, measured)])))

    def estimate(self, amounts: AmountsLike | None = None, basis: Basis | None = None) -> Estimate:
        """One mixture's flash point, interval, classes and warnings. Without amounts, the config's [mixture].

        A mapping may hold amounts as a config does: {"ethanol": "10-25", "water": "rest"}.
        """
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
