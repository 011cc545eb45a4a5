"""Checks amounts, and turns them into the fractions that a mixing rule takes."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import compress
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import InputError, MissingDataError
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.contents import Contents
from flashpoint.engine.conversion import check_basis, conversion, rough_conversion
from flashpoint.engine.worst_case import Limits
from flashpoint.formulation.recipe import Recipe, missing_percent
from flashpoint.specs.component import Basis
from flashpoint.substances.ingredients import unknown_ingredients

OneMixture = Sequence[float] | Mapping[str, float]
ManyMixtures = Sequence[Sequence[float]] | Sequence[Mapping[str, float]]
AmountsLike = ArrayLike | Mapping[str, ArrayLike] | Sequence[Mapping[str, float]]

# Optimisers overstep their bounds by about 1e-8; a share down to this counts as zero.
NEGATIVE_TOLERANCE = 1e-6


class AmountReader:
    """Reads arrays of amounts as callers pass them: one mixture a row."""

    def __init__(self, assembly: Assembly) -> None:
        self._assembly, self.makeup, self.names = assembly, assembly.makeup, assembly.formulation.ingredients
        self.volatile: Indices = np.array(assembly.volatile, dtype=np.intp)
        """The positions of the volatile components among the substances."""
        self.bulk: Indices = np.array([*assembly.bulk, len(assembly.resolved)], dtype=np.intp)
        """Those of the non-volatile and unknown ones, and last that of the unnamed part."""

    def as_array(self, amounts: Any) -> NDArray[np.generic]:
        """Return the amounts as an array with the components last. A masked amount is NaN."""
        if not isinstance(amounts, np.ndarray | list | tuple):
            amounts = self._by_label(amounts)
        elif isinstance(amounts, list | tuple) and amounts and _has_labels_or_masks(amounts):
            amounts = np.array([self.as_array(each) for each in amounts])
        try:
            array = with_gaps_as_nan(amounts)
            if array.dtype.kind == "c":
                raise TypeError("they are complex")
            if array.dtype.kind not in "fiu":
                array = array.astype(float)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"The amounts are not an array of numbers ({error}). Give one a component.", code="bad-amount"
            ) from None
        if array.shape[-1:] != (len(self.names),):
            raise InputError(
                f"The amounts have shape {array.shape}. The last axis must hold one amount for each of the "
                f"{len(self.names)} components: {', '.join(self.names)}.",
                code="wrong-shape",
            )
        return array

    def _by_label(self, amounts: Any) -> Any:
        """Read a mapping or a data frame by its labels, so that their order does not pick the components."""
        labels = list(amounts.keys() if hasattr(amounts, "keys") else getattr(amounts, "columns", ()))
        if not isinstance(amounts, Mapping) and not any(isinstance(label, str) for label in labels):
            if labels != (in_order := list(range(len(labels)))) and set(labels) == set(in_order):
                raise InputError(f"The amounts are numbered {labels}. Name them, or sort them.", code="wrong-labels")
            return amounts
        if len(set(labels)) != len(labels) or not set(labels) <= set(self.names):
            raise InputError(
                f"The amounts are labelled {labels}. Label them with {list(self.names)}, or some of those.",
                code="wrong-labels",
            )
        columns = [amounts[name] if name in labels else 0.0 for name in self.names]
        try:
            return np.stack(np.broadcast_arrays(*map(with_gaps_as_nan, columns)), axis=-1)
        except ValueError:
            raise InputError(
                "The amounts' lengths differ. Give each one for every mixture.", code="wrong-shape"
            ) from None

    def factors(self, basis: str, held_substances: Callable[[], Any]) -> Array:
        """Return the factors that convert the volatile components' amounts from `basis` to the rule's basis.

        Only the `held_substances` need be known and convertible. They are asked for only if some component is not.
        """
        volatile, target = self._assembly.volatile_components, self._assembly.rule_basis
        if errors := self._assembly.deferred_errors:
            is_held, position = held_substances(), self.makeup.position
            if held := {name: error for name, error in errors.items() if is_held[position[name]]}:
                raise unknown_ingredients(held)
        with suppress(MissingDataError):
            return conversion(volatile, basis, target)
        present = list(compress(volatile, held_substances()[self.volatile]))
        conversion(present, basis, target)  # Raises if one of these is at fault.
        return conversion(volatile, basis, target, unknown=0.0)

    def factors_of(self, contents: Contents, basis: Basis) -> Array:
        return self.factors(basis, lambda: contents.substances.any(axis=0))

    def bulk_factors(self, basis: Basis) -> Array:
        """Return the factors from `basis` to non-volatile volumes. By mole, a polymer has none, and dilutes nothing."""
        members = [*(self.makeup.substances[i] for i in self.bulk[:-1]), None]
        return np.nan_to_num(rough_conversion(members, basis, "volume"))

    @property
    def has_liquid(self) -> Mask:
        """For each ingredient."""
        return np.asarray(self.makeup.holds[:, self.volatile].any(axis=1))

    def is_liquid(self, array: NDArray[np.generic]) -> Mask:
        """Tell which mixtures are liquids: without NaN or a negative amount, and with something volatile."""
        numbers = np.asarray(array, dtype=float)
        least = -NEGATIVE_TOLERANCE * np.fmax(numbers, 0).sum(axis=-1, keepdims=True)
        result: Mask = (np.isfinite(numbers) & (numbers >= least)).all(axis=-1) & (
            numbers[..., self.has_liquid] > 0
        ).any(axis=-1)
        return result

    def checked(self, rows: NDArray[np.generic], first_row: int = 0) -> Array:
        """Return a copy of the amounts with one mixture a column, checked for negative ones."""
        amounts = np.array(rows.T, dtype=float, order="C")
        if amounts.min() >= 0:
            return amounts
        clipped: Array = np.fmax(amounts, 0.0)
        bad = ~(amounts >= -NEGATIVE_TOLERANCE * clipped.sum(axis=0))
        if bad.any():
            row, i = np.argwhere(bad.T)[0]
            cause = "negative" if amounts[i, row] < 0 else "not a number"
            raise InputError(
                f"{_place(first_row + row, amounts)}the amount of '{self.names[i]}' is {cause} "
                f"({amounts[i, row]:g}). Use zero or more.",
                code="bad-amount",
            )
        return clipped

    def contents(
        self, rows: NDArray[np.generic], basis: str, undisclosed: Array | None = None, first_row: int = 0
    ) -> Contents:
        amounts = self.checked(rows, first_row)
        _checked_totals(amounts, first_row)
        if undisclosed is None:
            undisclosed = self.rest_of(amounts.T)
        return self.makeup.contents(amounts.T, check_basis(basis), undisclosed)

    def rest_of(self, rows: NDArray[np.generic]) -> Array | None:
        """Return what each row of bare numbers lacks of 100, or None if the rest is not named."""
        if self.makeup.formulation.rest is None:
            return None
        return missing_percent(np.asarray(rows, dtype=float).sum(axis=1))

    def contents_of(self, recipes: Sequence[Recipe], basis: Basis) -> Contents:
        """Return the contents of the recipes, at the middle of each range."""
        recipes = self._with_rest(recipes)
        middles = np.array([recipe.middle for recipe in recipes], dtype=float)
        return self.contents(middles, basis, np.array([recipe.undisclosed for recipe in recipes]))

    def limits_of(self, recipes: Sequence[Recipe]) -> Limits:
        return Limits.of(self._with_rest(recipes), has_rest=self.makeup.formulation.rest is not None)

    def _with_rest(self, recipes: Sequence[Recipe]) -> Sequence[Recipe]:
        return [recipe.in_percent() for recipe in recipes] if self.makeup.formulation.rest else recipes

    def mixtures(self, contents: Contents, basis: Basis) -> "Mixtures":
        """Return the fractions and the bulk of each mixture. The fractions are zero where nothing is volatile."""
        amounts, factors = contents.substances.T, self.factors_of(contents, basis)
        z, totals = np.zeros((len(self.volatile), amounts.shape[1])), np.ones(amounts.shape[1])
        if (is_liquid := amounts[self.volatile].any(axis=0)).any():
            z[:, is_liquid], totals[is_liquid] = self.fractions(amounts[:, is_liquid], factors)
        bulk = amounts[self.bulk] * self.bulk_factors(basis)[:, None] / totals
        return Mixtures(contents=contents, basis=basis, z=z, bulk=bulk)

    def fractions(self, amounts: Array, factors: Array, first_row: int = 0) -> tuple[Array, Array]:
        """Return the rule's fractions and the totals that they were divided by, from the substances' amounts, one
        mixture a column. Where all are volatile, the amounts are overwritten.
        """
        amounts = amounts[self.volatile] if len(self.volatile) < len(amounts) else amounts
        amounts *= factors[:, None]
        totals = _checked_totals(amounts, first_row)
        amounts /= totals
        return amounts, totals


def _has_labels_or_masks(rows: Sequence[Any]) -> bool:
    return hasattr(rows[0], "keys") or (np.ndim(rows[0]) > 0 and any(hasattr(row, "filled") for row in rows))


def with_gaps_as_nan(amounts: Any) -> NDArray[Any]:
    """Return an array with NaN for what is masked, or missing to pandas. A plain array is never copied."""
    if hasattr(amounts, "filled"):
        amounts = amounts.astype(float).filled(np.nan)
    elif hasattr(amounts, "isna") and amounts.isna().to_numpy().any():
        amounts = amounts.to_numpy(dtype=object, na_value=np.nan)
    return np.asarray(amounts)


def _checked_totals(amounts: Array, first_row: int) -> Array:
    """Return the total of each column. Raise InputError if one is zero or infinite."""
    totals: Array = amounts.sum(axis=0)
    if totals.min() > 0 and totals.max() < np.inf:
        return totals
    row = np.flatnonzero(~((totals > 0) & (totals < np.inf)))[0]
    place = _place(first_row + row, totals)
    if totals[row] == 0:
        raise InputError(
            f"{place}the amounts of the liquid components sum to zero. Add a solvent, even if it is water.",
            code="no-liquid",
        )
    raise InputError(f"{place}the amounts are infinite. Use finite numbers.", code="bad-amount")


def _place(row: int | np.intp, chunk: Array) -> str:
    return f"row {row}: " if row or chunk.shape[-1] > 1 else ""


@attrs.frozen(kw_only=True)
class Mixtures:
    """One mixture a column."""

    contents: Contents
    basis: Basis
    z: Array
    """Fractions of the volatile components, as the mixing rule takes them."""
    bulk: Array
    """The volumes that go with `z`, as `Diluents` takes them."""

    @property
    def amounts(self) -> Array:
        """Of every substance, on the basis that was given."""
        return self.contents.substances[:, :-1].T
