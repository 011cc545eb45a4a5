"""Checks amounts, and turns them into the fractions that a mixing rule takes."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import FlashpointError, InputError, MissingDataError, suggest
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
    raise InputError(f"basis: {basis!r} is not a basis. {suggest(str(basis), get_args(Basis))}")


def conversion(components: Sequence[Component], source: str, target: str, unknown: float | None = None) -> Array:
    """What one unit of each component on the source basis is on the target basis."""
    if check_basis(source) == target:
        return np.ones(len(components))
    key, power = (_LINKS[source, target], 1) if (source, target) in _LINKS else (_LINKS[target, source], -1)
    try:
        return np.array([c.value(key) ** power if unknown is None or key in c.data else unknown for c in components])
    except MissingDataError as error:
        raise MissingDataError(f"Amounts by {source} must be converted to amounts by {target}. {error}") from None


@attrs.frozen
class Amounts:
    """Arrays of amounts as callers pass them: one mixture a row."""

    names: tuple[str, ...]
    volatile: Indices = attrs.field(eq=False)
    members: tuple[Component, ...]
    target: Basis
    refusals: Mapping[str, FlashpointError]

    def as_array(self, amounts: Any) -> NDArray[np.generic]:
        """No copy is made of a numeric array, however large."""
        if not isinstance(amounts, np.ndarray | list | tuple):
            amounts = self._by_label(amounts)
        elif isinstance(amounts, list | tuple) and amounts and hasattr(amounts[0], "keys"):
            amounts = np.array([self.as_array(each) for each in amounts])
        try:
            array = np.asarray(amounts)
            if array.dtype.kind not in "fiu":
                array = np.asarray(amounts, dtype=float if array.dtype.kind != "c" else "no complex numbers")
        except (TypeError, ValueError) as error:
            raise InputError(f"The amounts are not an array of numbers ({error}). Give one a component.") from None
        if array.shape[-1:] != (len(self.names),):
            raise InputError(
                f"The amounts have shape {array.shape}. The last axis must hold one amount for each of the "
                f"{len(self.names)} components: {', '.join(self.names)}."
            )
        return array

    def _by_label(self, amounts: Any) -> Any:
        """A mapping or a pandas object is read by its labels: their order must not pick the components."""
        labels = list(amounts.keys()) if hasattr(amounts, "keys") else []
        if not isinstance(amounts, Mapping) and not set(labels) & set(self.names):
            return amounts
        if isinstance(amounts, Mapping) and labels and set(labels) < set(self.names):
            zeros = np.zeros(np.shape(amounts[labels[0]]))
            amounts, labels = {name: amounts.get(name, zeros) for name in self.names}, list(self.names)
        if isinstance(amounts, Mapping) and not labels:
            return np.zeros(len(self.names))
        if len(labels) != len(self.names) or set(labels) != set(self.names):
            raise InputError(f"The amounts are labelled {labels}. Label them with {list(self.names)}.")
        return np.stack([np.asarray(amounts[name]) for name in self.names], axis=-1)

    def factors(self, basis: str, rows: NDArray[np.generic] | None = None) -> Array:
        """With `rows`, a component that none of them holds need not be convertible or even known."""
        if rows is not None and self.refusals:
            held = {name: why for name, why in self.refusals.items() if rows[..., self.names.index(name)].any()}
            if held:
                raise unknown_ingredients(held)
        try:
            return conversion(self.members, basis, self.target)
        except MissingDataError:
            if rows is None:
                raise
        conversion(
            [each for each, i in zip(self.members, self.volatile, strict=True) if rows[..., i].any()],
            basis,
            self.target,
        )
        return conversion(self.members, basis, self.target, unknown=0.0)

    def is_liquid(self, array: NDArray[np.generic]) -> Mask:
        """False for the mixtures that are empty, hold NaN, or hold only what is left out."""
        numbers = np.asarray(array, dtype=float)
        result: Mask = np.isfinite(numbers).all(axis=-1) & (numbers[..., self.volatile] > 0).any(axis=-1)
        return result

    def fractions(self, rows: NDArray[np.generic], factors: Array, first_row: int = 0) -> tuple[Array, Array]:
        """Fractions of shape (n, m), and the totals that they were divided by."""
        amounts = np.array(rows.T, dtype=float, order="C")
        if not amounts.min() >= 0:
            amounts = self._clipped(amounts, first_row)
        if len(self.volatile) < len(self.names):
            amounts = amounts[self.volatile]
        amounts *= factors[:, None]
        totals = amounts.sum(axis=0)
        if not (totals.min() > 0 and totals.max() < np.inf):
            self._check_totals(totals, first_row)
        amounts /= totals
        return amounts, totals

    def _clipped(self, amounts: Array, first_row: int) -> Array:
        clipped = np.fmax(amounts, 0.0)
        bad = ~(amounts >= -NEGATIVE_TOLERANCE * clipped.sum(axis=0))
        if bad.any():
            row, i = np.argwhere(bad.T)[0]
            cause = "negative" if amounts[i, row] < 0 else "not a number"
            raise InputError(
                f"{_place(first_row + row, amounts)}the amount of '{self.names[i]}' is {cause} "
                f"({amounts[i, row]:g}). Use zero or more."
            )
        return clipped

    def _check_totals(self, totals: Array, first_row: int) -> None:
        for row in np.flatnonzero(~((totals > 0) & (totals < np.inf)))[:1]:
            cause = (
                "of the liquid components sum to zero. Give one an amount."
                if totals[row] == 0
                else "are infinite. Use finite numbers."
            )
            raise InputError(f"{_place(first_row + row, totals)}the amounts {cause}")


def _place(row: int | np.intp, chunk: Array) -> str:
    return f"row {row}: " if row or chunk.shape[-1] > 1 else ""


@attrs.frozen
class Mixtures:
    """One mixture a column."""

    amounts: Array
    """Of every component, as they were given."""
    basis: Basis
    z: Array
    """Fractions of the volatile components, as the mixing rule takes them."""
    z_basis: Basis
    disclosed: Array | float = 1.0
    """The share of each product that the amounts cover."""
