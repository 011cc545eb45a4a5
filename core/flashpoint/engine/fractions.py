"""Checks amounts, and turns them into the fractions that a mixing rule takes."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import FlashpointError, InputError, MissingDataError, not_a_choice
from flashpoint.specs.component import Basis, Component
from flashpoint.substances.ingredients import unknown_ingredients

OneMixture = Sequence[float] | Mapping[str, float]
ManyMixtures = Sequence[Sequence[float]] | Sequence[Mapping[str, float]]
AmountsLike = ArrayLike | Mapping[str, ArrayLike] | Sequence[Mapping[str, float]]

# Optimisers overstep their bounds by about 1e-8; a share down to this counts as zero.
NEGATIVE_TOLERANCE = 1e-6

# (from, to): the property to multiply by. The other direction divides.
_LINKS = {("mole", "mass"): "molar_mass", ("mole", "volume"): "molar_volume", ("volume", "mass"): "density"}


def check_basis(basis: str) -> Basis:
    for known in get_args(Basis):
        if basis == known:
            return known  # type: ignore[no-any-return]
    raise not_a_choice(f"basis: {basis!r} is not a basis.", basis, get_args(Basis), code="bad-basis")


def conversion(components: Sequence[Component], source: str, target: str, unknown: float | None = None) -> Array:
    """What one unit of each component on the source basis is on the target basis.

    A component that cannot be converted gets `unknown`, or is an error if that is None.
    """
    if check_basis(source) == target:
        return np.ones(len(components))
    key, power = (_LINKS[source, target], 1) if (source, target) in _LINKS else (_LINKS[target, source], -1)
    try:
        return np.array([c.value(key) ** power if unknown is None or key in c.data else unknown for c in components])
    except MissingDataError as error:
        raise MissingDataError(
            f"Amounts by {source} must be converted to amounts by {target}. {error}", code=error.code
        ) from None


def fractions_on_basis(components: Sequence[Component], amounts: Array, source: Basis, target: Basis) -> Array:
    """One mixture a column. All NaN for a mixture that holds a component which cannot be converted."""
    converted = np.where(amounts > 0, amounts * conversion(components, source, target, unknown=np.nan)[:, None], 0.0)
    result: Array = converted / converted.sum(axis=0)
    return result


@attrs.frozen(kw_only=True)
class AmountReader:
    """Reads arrays of amounts as callers pass them: one mixture a row."""

    names: tuple[str, ...]
    volatile: Indices = attrs.field(eq=False)
    volatile_components: tuple[Component, ...]
    rule_basis: Basis
    deferred_errors: Mapping[str, FlashpointError]

    def as_array(self, amounts: Any) -> NDArray[np.generic]:
        """No copy is made of a numeric array, however large."""
        if not isinstance(amounts, np.ndarray | list | tuple):
            amounts = self._by_label(amounts)
        elif isinstance(amounts, list | tuple) and amounts and hasattr(amounts[0], "keys"):
            amounts = np.array([self.as_array(each) for each in amounts])
        try:
            array = np.asarray(amounts)
            if array.dtype.kind == "c":
                raise TypeError("they are complex")
            if array.dtype.kind not in "fiu":
                array = np.asarray(amounts, dtype=float)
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
        """A mapping or a pandas object is read by its labels: their order must not pick the components."""
        labels = list(amounts.keys()) if hasattr(amounts, "keys") else []
        if isinstance(amounts, Mapping) and set(labels) < set(self.names):
            zeros = np.zeros(np.shape(amounts[labels[0]]) if labels else ())
            amounts, labels = {name: amounts.get(name, zeros) for name in self.names}, list(self.names)
        if not isinstance(amounts, Mapping) and not set(labels) & set(self.names):
            return amounts
        if len(labels) != len(self.names) or set(labels) != set(self.names):
            raise InputError(
                f"The amounts are labelled {labels}. Label them with {list(self.names)}.", code="wrong-labels"
            )
        return np.stack([np.asarray(amounts[name]) for name in self.names], axis=-1)

    def factors(self, basis: str, rows: NDArray[np.generic] | None = None) -> Array:
        """From `basis` to the rule's. With `rows`, a component that none of them holds need not be convertible."""
        if rows is not None and self.deferred_errors:
            errors = self.deferred_errors.items()
            if held := {name: error for name, error in errors if rows[..., self.names.index(name)].any()}:
                raise unknown_ingredients(held)
        try:
            return conversion(self.volatile_components, basis, self.rule_basis)
        except MissingDataError:
            if rows is None:
                raise
        present = [each for each, i in zip(self.volatile_components, self.volatile, strict=True) if rows[..., i].any()]
        conversion(present, basis, self.rule_basis)  # Raises if one of these is at fault.
        return conversion(self.volatile_components, basis, self.rule_basis, unknown=0.0)

    def is_liquid(self, array: NDArray[np.generic]) -> Mask:
        """False for the mixtures that are empty, hold NaN, or hold only what is left out."""
        numbers = np.asarray(array, dtype=float)
        result: Mask = np.isfinite(numbers).all(axis=-1) & (numbers[..., self.volatile] > 0).any(axis=-1)
        return result

    def fractions(self, rows: NDArray[np.generic], factors: Array, first_row: int = 0) -> tuple[Array, Array]:
        """Fractions of shape (n, m), and the totals that they were divided by."""
        amounts = np.array(rows.T, dtype=float, order="C")
        if not amounts.min() >= 0:
            amounts = self._without_negatives(amounts, first_row)
        if len(self.volatile) < len(self.names):
            amounts = amounts[self.volatile]
        amounts *= factors[:, None]
        totals = amounts.sum(axis=0)
        if not (totals.min() > 0 and totals.max() < np.inf):
            raise _bad_total(totals, first_row)
        amounts /= totals
        return amounts, totals

    def _without_negatives(self, amounts: Array, first_row: int) -> Array:
        clipped = np.fmax(amounts, 0.0)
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


def _bad_total(totals: Array, first_row: int) -> InputError:
    row = np.flatnonzero(~((totals > 0) & (totals < np.inf)))[0]
    place = _place(first_row + row, totals)
    if totals[row] == 0:
        return InputError(
            f"{place}the amounts of the liquid components sum to zero. Give one an amount.", code="no-liquid"
        )
    return InputError(f"{place}the amounts are infinite. Use finite numbers.", code="bad-amount")


def _place(row: int | np.intp, chunk: Array) -> str:
    return f"row {row}: " if row or chunk.shape[-1] > 1 else ""


@attrs.frozen(kw_only=True)
class Mixtures:
    """One mixture a column."""

    amounts: Array
    """Of every component, as they were given."""
    basis: Basis
    z: Array
    """Fractions of the volatile components, as the mixing rule takes them."""
    z_basis: Basis
    disclosed: Array
    """The share of each product that the amounts cover."""
