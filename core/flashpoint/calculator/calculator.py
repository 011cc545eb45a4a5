"""The calculator: amounts in, kelvin out."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, Literal, overload

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.answer.estimate import Estimate
from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.notices import Notice
from flashpoint.base.units import celsius
from flashpoint.calculator import labels, numbers
from flashpoint.calculator.constraint import Constraint
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.inputs import Inputs
from flashpoint.calculator.recipes import estimate_array, estimate_recipes, read_recipe
from flashpoint.calculator.state import State, state_of
from flashpoint.calculator.stepper import Stepper
from flashpoint.calculator.tested import with_tests
from flashpoint.config.files import write_document
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.export import to_config
from flashpoint.engine.fractions import AmountsLike, ManyMixtures, OneMixture
from flashpoint.formulation.recipe import Recipe
from flashpoint.specs.component import Basis, Component
from flashpoint.text import parse_argument

Invalid = Literal["raise", "nan"]


@attrs.frozen(eq=False, repr=False, init=False)
class Calculator(Displayed):
    """Gives the flash point of any mixture of a fixed set of components. `compose` makes one.

    It is immutable, thread-safe and picklable, and it prints nothing. It reads nothing either, except that the first
    undisclosed part or export makes it look up what such a part may be.

    Amounts are in the order of `names`, and only their ratios matter, so flows will do. A mapping or a pandas object
    is read by its labels, and may omit what is absent. A DataFrame gives a result with its index, and a masked array
    a masked one. A call that names no `basis` gets that of `compose`, or of the config. With neither, it is an error.

    Examples
    --------
    >>> import flashpoint
    >>> spirits = flashpoint.compose(["ethanol", "water"])
    >>> spirits.flash_point([[40, 60], [10, 90]], basis="mass").round(1)
    array([300.8, 318.5])
    """

    _evaluator: Evaluator

    def __init__(self, assembly: Assembly, *, skip_survey: bool = False) -> None:
        object.__setattr__(self, "_evaluator", Evaluator(assembly=assembly, skip_survey=skip_survey))

    @property
    def names(self) -> tuple[str, ...]:
        """The components, in the order that amounts must have."""
        return self._evaluator.amounts.names

    @property
    def components(self) -> tuple[Component, ...]:
        """One for each of `names`. A premix is one component, with no properties but its size."""
        return tuple(each.component for each in self._evaluator.assembly.listed[: len(self.names)])

    @property
    def models(self) -> Mapping[str, str]:
        """The names of the models in use, by their kind."""
        return self._evaluator.assembly.models

    @property
    def inputs(self) -> Inputs:
        """The substances, parameters, models and tests that the results rest on, with their sources."""
        return Inputs(self._evaluator)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What holds for every mixture, such as an estimated pure value. `estimate` adds those of one mixture."""
        return self._evaluator.notices

    def basis_for(self, basis: Basis | None = None) -> Basis:
        """Return what the amounts measure in a call that names this `basis`, or none. Raises InputError if unknown."""
        return self._evaluator.basis(basis)

    def middle_amounts(self, amounts: AmountsLike | None = None, basis: Basis | None = None) -> Array:
        """Read `amounts` and `basis` as `estimate` does, and return one number for each of `names`: its middle."""
        return np.array(read_recipe(self._evaluator, amounts, basis)[0].middle)

    def _summary(self) -> Summary:
        rows = [
            (c.name, c.resolved_name, celsius(c.value("flash_point")) if "flash_point" in c.data else c.role)
            for c in self.components
        ]
        headline = f"{', '.join(self.names)} with {', '.join(self.models.values())}"
        return Summary(headline, ("component", "taken as", "flash point"), rows, self.notices)

    @overload
    def flash_point(self, amounts: OneMixture, basis: Basis | None = None, *, invalid: Invalid = "raise") -> float: ...
    @overload
    def flash_point(
        self, amounts: ManyMixtures, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> Array: ...
    @overload
    def flash_point(
        self, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> float | Array: ...
    def flash_point(
        self, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> float | Array:
        """Calculate the closed-cup flash point of one mixture or of many.

        Parameters
        ----------
        amounts : array_like of shape (..., n), or mapping
            The amount of each component, in the order of `names`. Only the ratios matter.
            A mapping is keyed by name, and may omit components that are absent.
        basis : {"mole", "mass", "volume"}, optional
            What the amounts measure; by default, the calculator's. Volumes are those of the pure liquids before mixing.
        invalid : {"raise", "nan"}, default "raise"
            What to do with a mixture that is empty, has a negative, masked or NaN amount, or has no liquid; and with
            one that has no flash point, while an undisclosed or unknown ingredient leaves that in doubt.

        Returns
        -------
        float, or ndarray of shape (...)
            The flash point of `estimate`, in kelvin; ``inf`` if the liquid boils before it can flash.

        Raises
        ------
        InputError
            If the amounts have the wrong shape or are negative, or if there is no basis.
        SolverError
            If a mixture does not converge.

        Examples
        --------
        >>> import flashpoint
        >>> spirits = flashpoint.compose(["ethanol", "water"])
        >>> round(spirits.flash_point([40, 60], basis="volume") - 273.15, 1)
        29.1
        """
        evaluator = self._evaluator
        if invalid in ("raise", "nan") and (
            T := evaluator.single_call.flash_point(amounts, basis or evaluator.assembly.basis)
        ):
            return T
        solve = partial(numbers.flash_points, evaluator, basis=evaluator.basis(basis), invalid=invalid)
        return self._for_each(solve, amounts, invalid, "flash_point_K")

    def _for_each(self, solve: Callable[..., Any], amounts: AmountsLike, invalid: Invalid, name: str) -> float | Array:
        """Return a number for each mixture, labelled as the amounts are."""
        amounts = labels.aligned(amounts)
        return labels.labelled(self._evaluator.where_liquid(solve, amounts, invalid), amounts, name)

    @overload
    def bubble_point(self, amounts: OneMixture, basis: Basis | None = None, *, invalid: Invalid = "raise") -> float: ...
    @overload
    def bubble_point(
        self, amounts: ManyMixtures, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> Array: ...
    @overload
    def bubble_point(
        self, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> float | Array: ...
    def bubble_point(
        self, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> float | Array:
        """Calculate the temperature at which the liquid begins to boil under one atmosphere.

        Parameters
        ----------
        amounts, basis, invalid
            As for `flash_point`.

        Returns
        -------
        float, or ndarray of shape (...)
            Kelvin.

        Examples
        --------
        >>> import flashpoint
        >>> round(flashpoint.compose(["ethanol", "water"]).bubble_point([40, 60], basis="volume"))
        358
        """
        evaluator, solve = self._evaluator, self._evaluator.vapour_engine("bubble point").bubble_point
        return self._for_each(
            partial(evaluator.map, solve, basis=evaluator.basis(basis)), amounts, invalid, "bubble_point_K"
        )

    def residual(
        self, T: ArrayLike, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> float | Array:
        """Calculate the flash point's equation at a given temperature, for equation-oriented solvers.

        It does not know of boiling. To optimise, use `constraint`.

        Parameters
        ----------
        T : array_like
            Kelvin, broadcast against the mixtures.
        amounts, basis, invalid
            As for `flash_point`.

        Returns
        -------
        float, or ndarray of shape (...)
            A plain number: zero at the flash point, negative below it, and nearly linear in 1/T.

        Examples
        --------
        >>> import flashpoint
        >>> flashpoint.compose(["ethanol", "water"]).residual([290, 310], [40, 60], basis="volume").round(1)
        array([-0.7,  0.4])
        """
        evaluator, amounts = self._evaluator, labels.aligned(amounts)
        kelvin, array = evaluator.broadcast(labels.aligned_temperatures(T, amounts), amounts, invalid)
        solve = partial(numbers.residuals, evaluator, basis=evaluator.basis(basis))
        flat = np.asarray(evaluator.where_liquid(solve, array.reshape(-1, array.shape[-1]), invalid, kelvin))
        return labels.labelled(
            flat.reshape(array.shape[:-1]) if array.ndim > 1 else float(flat[0]), amounts, "residual"
        )

    def gradient(self, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise") -> Array:
        """Calculate how the flash point changes with each amount.

        It holds at zero amounts and among separate liquids, and jumps at a phase boundary.

        Parameters
        ----------
        amounts, basis, invalid
            As for `flash_point`.

        Returns
        -------
        ndarray of shape (..., n)
            Kelvin for each unit of the amounts. NaN where the liquid has no flash point.

        Examples
        --------
        >>> import flashpoint
        >>> flashpoint.compose(["ethanol", "water"]).gradient([40, 60], basis="volume").round(2)
        array([-0.17,  0.11])
        """
        evaluator = self._evaluator
        slopes = evaluator.single_call.gradient(amounts, basis or evaluator.assembly.basis)
        if slopes is not None and invalid in ("raise", "nan"):
            return slopes
        solve = partial(numbers.gradients, self._evaluator, basis=self._evaluator.basis(basis))
        amounts = labels.aligned(amounts)
        slopes = np.asarray(evaluator.where_liquid(solve, amounts, invalid))
        result: Array = labels.labelled_slopes(slopes, amounts, self.names)
        return result

    def stepper(self, basis: Basis | None = None) -> Stepper:
        """Make a function for a time loop, which starts each flash point from the last one.

        Parameters
        ----------
        basis : {"mole", "mass", "volume"}, optional
            What the amounts measure.

        Returns
        -------
        Stepper
            Call it with one mixture for kelvin. Its `gradient()` then gives the slopes there.

        Examples
        --------
        >>> import flashpoint
        >>> step = flashpoint.compose(["1-butanol", "water"]).stepper(basis="mass")
        >>> [round(step([percent, 100 - percent]), 1) for percent in (4.0, 4.1, 50)]
        [322.7, 322.4, 314.2]
        """
        return Stepper(self._evaluator, self._evaluator.basis(basis))

    def state(
        self, T: ArrayLike, amounts: AmountsLike, basis: Basis | None = None, *, invalid: Invalid = "raise"
    ) -> State:
        """Calculate the partial pressures, the activity coefficients and the liquid phases at a given temperature.

        Parameters
        ----------
        T : array_like
            Kelvin, broadcast against the mixtures.
        amounts, basis, invalid
            As for `flash_point`.

        Returns
        -------
        State

        Examples
        --------
        >>> import flashpoint
        >>> state = flashpoint.compose(["toluene", "water"]).state(298.15, [1, 1], basis="mole")
        >>> int(state.liquid_phases), (state.partial_pressures / 1000).round(1)
        (2, array([3.8, 3.2]))
        """
        amounts = labels.aligned(amounts)
        T = labels.aligned_temperatures(T, amounts)
        return state_of(self._evaluator, T, amounts, self._evaluator.basis(basis), invalid)

    def constraint(self, limit: str | float, basis: Basis | None = None) -> Constraint:
        """Make a lower limit on the flash point into a function that an optimiser can use.

        Parameters
        ----------
        limit : str or float
            The lowest flash point allowed: a string with its unit, or kelvin.
        basis : {"mole", "mass", "volume"}, optional
            What the optimiser's amounts measure.

        Returns
        -------
        Constraint
            Zero or more where the limit is met. Unlike `flash_point`, it is finite everywhere.

        Examples
        --------
        >>> import flashpoint
        >>> safe = flashpoint.compose(["ethanol", "water"]).constraint("60 C", basis="mass")
        >>> safe([2, 98]) > 0, safe([20, 80]) > 0
        (True, False)
        """
        return Constraint(self._evaluator, parse_argument(limit, "temperature", "limit"), self._evaluator.basis(basis))

    def calibrated(self, tests: Iterable[tuple[AmountsLike, str | float]], basis: Basis | None = None) -> "Calculator":
        """Make a calculator that has learnt from closed-cup tests, and from any that this one knows.

        Parameters
        ----------
        tests : iterable of (amounts, flash point)
            Each flash point is a string with its unit, or kelvin. There may be up to 5,000.
        basis : {"mole", "mass", "volume"}, optional
            What the tests' amounts measure.

        Returns
        -------
        Calculator
            A test that is too far off to explain gives the notice `test-refused`. If it is lower, it leads.

        Examples
        --------
        >>> import flashpoint
        >>> spirits = flashpoint.compose(["ethanol", "water"])
        >>> tested = spirits.calibrated([([40, 60], "26.5 C")], basis="volume")
        >>> [round(each.estimate([30, 70], "volume").flash_point_C) for each in (spirits, tested)]
        [33, 30]
        """
        return Calculator(with_tests(self._evaluator, tests, basis))

    def estimate(self, amounts: AmountsLike | None = None, basis: Basis | None = None) -> Estimate:
        """Estimate one mixture's flash point, with its interval, classes and notices.

        Parameters
        ----------
        amounts : array_like of shape (n,), or mapping, optional
            By default, the config's [mixture]. A mapping may hold amounts as a config does: "10-25", "5 kg" or "rest".
        basis : {"mole", "mass", "volume"}, optional
            What the amounts measure. By default, what their units imply, or else the calculator's.

        Returns
        -------
        Estimate

        Raises
        ------
        InputError
            If the amounts cannot be read, or are for more than one mixture.

        Examples
        --------
        >>> import flashpoint
        >>> estimate = flashpoint.compose(["ethanol", "water"]).estimate({"ethanol": "10-25", "water": "rest"}, "mass")
        >>> round(estimate.flash_point_C), round(estimate.worst_case.flash_point_C)
        (37, 33)
        """
        recipe, basis = read_recipe(self._evaluator, amounts, basis)
        return estimate_recipes(self._evaluator, [recipe], basis)[0]

    def estimates(
        self, amounts: AmountsLike | None = None, basis: Basis | None = None, *, ranges: bool = True
    ) -> NDArray[np.object_]:
        """Estimate many mixtures: `amounts` of shape (..., n), on a `basis`, give an array of shape (...).

        With `ranges` false, the premixes of many mixtures are taken at the middle of their ranges, which is quicker.
        """
        evaluator, amounts = self._evaluator, labels.aligned(amounts)
        is_written = isinstance(amounts, Mapping) and any(isinstance(each, str) for each in amounts.values())
        if amounts is None or is_written or (array := evaluator.amounts.as_array(amounts)).ndim == 1:
            return np.array(self.estimate(amounts, basis))
        rows, basis, found = array.reshape(-1, array.shape[-1]).astype(float), self.basis_for(basis), []
        if len(rows) and ranges:
            found = estimate_recipes(evaluator, list(map(Recipe, rows.tolist())), basis)
        elif len(rows):
            found = estimate_array(evaluator, rows, basis)
        return np.array(found, dtype=object).reshape(array.shape[:-1])

    def to_config(self) -> dict[str, Any]:
        """Return a config with every looked-up value written out. It gives the same results in later releases.

        Examples
        --------
        >>> import flashpoint
        >>> frozen = flashpoint.compose(["ethanol", "water"]).to_config()
        >>> frozen["sources"], flashpoint.compose(frozen).names
        ([], ('ethanol', 'water'))
        """
        return to_config(self._evaluator.assembly)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `to_config()` to a file.

        Parameters
        ----------
        path : path
            It is written as JSON if its name ends in .json, and else as TOML.

        Examples
        --------
        >>> import tempfile, flashpoint
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     flashpoint.compose(["ethanol", "water"]).save(f"{folder}/spirits.toml")
        ...     flashpoint.compose(f"{folder}/spirits.toml").names
        ('ethanol', 'water')
        """
        write_document(self.to_config(), Path(path))


def evaluator_of(calculator: Calculator) -> Evaluator:
    """Return the evaluator behind a calculator, for the rest of the framework."""
    return calculator._evaluator
