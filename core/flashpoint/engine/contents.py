"""From the amounts of the ingredients to those of the substances in them."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import MissingDataError
from flashpoint.engine.conversion import conversion, rough_conversion
from flashpoint.engine.worst_case import Limits
from flashpoint.formulation.premixes import ExpandedPremix, Formulation
from flashpoint.specs.component import Basis, Component
from flashpoint.specs.traits import is_undisclosed

# For a premix with ranges on another basis, whose best corner is found by iteration (Dinkelbach's method).
_CORNER_ROUNDS = 3


@attrs.frozen(eq=False, kw_only=True)
class Contents:
    """One mixture a row, in the caller's units. The last column of each array is the part that nothing names."""

    ingredients: Array
    substances: Array

    def rows(self, chosen: Mask | Indices | slice) -> "Contents":
        return Contents(ingredients=self.ingredients[chosen], substances=self.substances[chosen])

    def joined(self, other: "Contents") -> "Contents":
        return Contents(
            ingredients=np.vstack([self.ingredients, other.ingredients]),
            substances=np.vstack([self.substances, other.substances]),
        )

    def plus(self, other: "Contents", *, times: Array) -> "Contents":
        """Add multiples of another single mixture to this one, and return a row for each of `times`."""
        return Contents(
            ingredients=self.ingredients + times[:, None] * other.ingredients,
            substances=self.substances + times[:, None] * other.substances,
        )


@attrs.frozen(eq=False, slots=False)
class Makeup:
    """The composition of each ingredient: a vector over the substances, whose last element is its unnamed part."""

    formulation: Formulation
    substances: tuple[Component, ...]
    _middles: dict[Basis, Array] = attrs.field(factory=dict, init=False)

    @cached_property
    def position(self) -> Mapping[str, int]:
        return {substance.name: i for i, substance in enumerate(self.substances)}

    @cached_property
    def is_undisclosed(self) -> Mask:
        return np.array([*map(is_undisclosed, self.substances), True])

    @cached_property
    def holds(self) -> Mask:
        """Of shape (ingredients, substances)."""
        result = np.zeros((len(self.formulation.ingredients), len(self.substances)), dtype=bool)
        for row, ingredient in enumerate(self.formulation.ingredients):
            held = [self.position[name] for name in self.formulation.within(ingredient) if name in self.position]
            result[row, held] = True
        return result

    @cached_property
    def has_ranges(self) -> Mask:
        """For each ingredient: whether it is a premix with a range, at any depth."""
        formulation = self.formulation
        ranged = {premix.name for premix in formulation.premixes if premix.recipe.limits}
        return np.array([not ranged.isdisjoint(formulation.within(name)) for name in formulation.ingredients])

    def contents(self, amounts: Array, basis: Basis, undisclosed: Array | None = None) -> Contents:
        """Return the contents of these amounts of the ingredients, with each premix at the middle of its ranges."""
        ingredients = np.zeros((len(amounts), amounts.shape[1] + 1))
        ingredients[:, :-1], ingredients[:, -1] = amounts, 0.0 if undisclosed is None else undisclosed
        if self.formulation.is_plain:
            return Contents(ingredients=ingredients, substances=ingredients)
        self._check_basis(basis, np.asarray(ingredients.any(axis=0)))
        return Contents(ingredients=ingredients, substances=ingredients @ np.nan_to_num(self.middles(basis)))

    def middles(self, basis: Basis) -> Array:
        """Return the composition of each ingredient and of the unnamed part. NaN if a premix cannot be converted."""
        if basis not in self._middles:
            by_name = self._compositions(
                lambda premix, _: np.array([[*premix.recipe.middle, premix.recipe.undisclosed]])
            )
            self._middles[basis] = self._stacked(by_name, self.formulation.ingredients, basis)[0]
        return self._middles[basis]

    def of_premix(self, premix: ExpandedPremix) -> Array:
        """Return a premix's composition on its own basis, at the middle of its ranges."""
        formulation = attrs.evolve(self.formulation, ingredients=(premix.name,))
        result: Array = Makeup(formulation, self.substances).middles(premix.basis)[0]
        return result

    def _check_basis(self, basis: Basis, is_used: Mask) -> None:
        for position in np.flatnonzero(np.isnan(self.middles(basis)[:, 0]) & is_used):
            premix = self.formulation.premix_by_name[self.formulation.ingredients[position]]
            raise MissingDataError(
                f"'{premix.name}' is given by {premix.basis}, and cannot be converted to amounts by {basis}: a part of "
                "it is undisclosed, or lacks a molar mass or a density. Give all amounts by mass.",
                code="premix-basis",
            )

    def lowest(self, slopes: Array, basis: Basis, chosen: Indices) -> Array:
        """Return the chosen ingredients' compositions that lower the temperature most, as (mixtures, chosen,
        substances + 1). `slopes` are the derivatives by the amount of each substance.
        """

        def best_shares(premix: ExpandedPremix, parts: Array) -> Array:
            recipe = premix.recipe
            if recipe.limits is None:
                return np.array([[*recipe.middle, recipe.undisclosed]])
            limits = Limits.of([recipe] * len(slopes), has_rest=self.formulation.rest is not None)
            converted = np.nan_to_num(self._times_factors(parts, premix.basis, basis))
            sizes, effects = converted.sum(axis=-1), (converted * slopes[:, None]).sum(axis=-1)
            shares = limits.inside()
            for _ in range(_CORNER_ROUNDS):
                mean = (shares * effects).sum(axis=1) / np.maximum((shares * sizes).sum(axis=1), 1e-300)
                shares = limits.corner(effects - mean[:, None] * sizes)
            return shares

        names = [self.formulation.ingredients[i] for i in chosen]
        return np.nan_to_num(self._stacked(self._compositions(best_shares) if names else {}, names, basis)[:, :-1])

    def _compositions(self, shares_of: Callable[[ExpandedPremix, Array], Array]) -> dict[str, Array]:
        """Return each premix's composition on its own basis. `shares_of` gives the amounts of its parts."""
        by_name: dict[str, Array] = {}
        for premix in self.formulation.premixes:
            parts = self._stacked(by_name, list(premix.parts), premix.basis)
            shares = shares_of(premix, parts)[..., None]
            amounts = np.where(shares > 0, shares * parts, 0.0).sum(axis=1)
            by_name[premix.name] = _normalised(amounts)
        return by_name

    def _stacked(self, premixes: Mapping[str, Array], names: Sequence[str], basis: Basis) -> Array:
        """Return the compositions of `names` and of the unnamed part, as (mixtures or 1, names + 1, substances + 1)."""
        count, rest = len(self.substances), self.formulation.rest
        mixtures = max((len(premixes[name]) for name in names if name in premixes), default=1)
        result = np.zeros((mixtures, len(names) + 1, count + 1))
        for row, name in enumerate((*names, None)):
            if name is not None and name in premixes:
                own_basis = self.formulation.premix_by_name[name].basis
                result[:, row] = _normalised(self._times_factors(premixes[name], own_basis, basis))
            else:
                result[:, row, self.position[substance] if (substance := name or rest) else count] = 1.0
        return result

    def _times_factors(self, amounts: Array, source: Basis, target: Basis) -> Array:
        if source == target:
            return amounts
        # What gives no vapour may have a stand-in density, as that hardly moves the result.
        is_left_out = [*(each.is_left_out for each in self.substances), True]
        exact = np.append(conversion(self.substances, source, target, unknown=np.nan), np.nan)
        factors = np.where(is_left_out, rough_conversion([*self.substances, None], source, target), exact)
        return np.where(amounts == 0, 0.0, amounts * factors)


def _normalised(amounts: Array) -> Array:
    with np.errstate(all="ignore"):
        result: Array = amounts / amounts.sum(axis=-1, keepdims=True)
    return result
