"""The workings behind a Calculator, which the studies share. None of it is public."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.config.schema import parse_mixture, stated_recipe
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.engines import Engine, VapourEngine, build_engine
from flashpoint.engine.fractions import Amounts, AmountsLike, Mixtures
from flashpoint.engine.worst_case import Limits, lowest_within
from flashpoint.equilibrium.survey import COLDEST
from flashpoint.formulation.recipe import Recipe
from flashpoint.results.assess import assess
from flashpoint.results.build import itemised
from flashpoint.results.estimate import Estimate, with_notes, with_worst_case
from flashpoint.specs.component import Basis

_BOILS_EARLY = 328.15
_POOL_ELEMENTS = 1_400_000


@attrs.frozen(eq=False, repr=False)
class Evaluator:
    assembly: Assembly
    engine: Engine
    amounts: Amounts
    is_pool: bool
    """Whether it serves a few rows, or rows that each hold only some of its components."""
    for_classes: bool = False
    """Whether boiling points serve only the built-in schemes."""

    @classmethod
    def of(cls, assembly: Assembly, *, is_pool: bool = False) -> "Evaluator":
        mixing = assembly.mixing
        basis: Basis = "mole" if mixing.entry.judges_vapour else mixing.entry.info.basis
        names = tuple(component.name for component in assembly.components)
        amounts = Amounts(names, np.array(assembly.volatile), mixing.system.components, basis, assembly.refusals)
        return cls(assembly, build_engine(assembly, is_surveyed=not is_pool), amounts, is_pool)

    @cached_property
    def _reference(self) -> "Evaluator | None":
        """Built on first use, as plain flash points never need it."""
        return Evaluator.of(self.assembly.reference, is_pool=self.is_pool) if self.assembly.reference else None

    def _by_default(self, amounts: Array, basis: Basis) -> Array | None:
        with suppress(FlashpointError):
            if self._reference:
                return np.asarray(self._reference.map(self._reference.engine.flash_point, amounts.T, basis))
        return None

    def recipe(self, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Recipe, Basis]:
        """One mixture's. Without amounts, that of the config."""
        if amounts is None:
            recipe, stated = stated_recipe(self.assembly.mixture, self.amounts.names)
            if basis not in (None, stated):
                raise InputError(f"The config's amounts are by {stated}, not by {basis}. Leave the basis out.")
            return recipe, stated
        if isinstance(amounts, Mapping) and any(isinstance(each, str) for each in amounts.values()):
            self.amounts.as_array(dict.fromkeys(amounts, 0.0))
            written = {"basis": basis or "mole", "amounts": {name: amounts.get(name, 0) for name in self.amounts.names}}
            return stated_recipe(parse_mixture(written), self.amounts.names)
        array = self.amounts.as_array(amounts)
        if array.ndim != 1:
            raise InputError(f"This takes one mixture, not the shape {array.shape}. Use flash_point for many.")
        return Recipe(array.astype(float).tolist()), basis or "mole"

    def one_mixture(self, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Array, Basis]:
        recipe, basis = self.recipe(amounts, basis)
        return np.array(recipe.middle), basis

    def of_recipes(self, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
        """Each for the middle of its ranges, with its worst case."""
        middles = np.array([recipe.middle for recipe in recipes], dtype=float)
        estimates = list(self.estimates(middles, basis, _disclosed(recipes, middles)))
        if ranged := [i for i, recipe in enumerate(recipes) if recipe.limits]:
            for i, worst in zip(ranged, self.worst_cases([recipes[i] for i in ranged], basis), strict=True):
                estimates[i] = with_worst_case(estimates[i], worst)
        return [with_notes(each, *r.notes) if r.notes else each for each, r in zip(estimates, recipes, strict=True)]

    def worst_cases(self, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
        """For the lowest flash point that the ranges allow, with the lowest boiling point."""
        low, high = np.array([recipe.limits or (recipe.middle,) * 2 for recipe in recipes]).transpose(1, 0, 2)
        # A trace keeps a corner that is all solids from being no liquid at all.
        low[:, self.amounts.volatile] += 1e-12 * (high - low)[:, self.amounts.volatile]
        limits = Limits(low, high, np.array([recipe.is_whole for recipe in recipes]))
        with np.errstate(all="ignore"):
            x, _ = self._lowest(self.engine.hazard, limits, basis)
            estimates = list(self.estimates(x, basis, _disclosed(recipes, x)))
            boiling = np.array([each.boiling_point_K or np.inf for each in estimates])
            # In a long table it is sought only where it could change a class.
            rows = np.flatnonzero((boiling < _BOILS_EARLY) | (len(recipes) == 1))
            if isinstance(self.engine, VapourEngine) and len(rows):
                boiling[rows] = np.fmin(boiling[rows], self._lowest(self.engine.boiling, limits.rows(rows), basis)[1])
        results = []
        for estimate, amounts, bubble in zip(estimates, x.tolist(), boiling.tolist(), strict=True):
            parts = zip(self.amounts.names, amounts, strict=True)
            listed = ", ".join(f"{name} {round(each, 9):.4g} %" for name, each in parts if each)
            lowest = attrs.evolve(estimate, boiling_point_K=estimate.boiling_point_K and bubble)
            results.append(with_notes(lowest, f"The worst case within the ranges is {listed} by {basis}."))
        return results

    def _lowest(
        self, event: Callable[[Array], tuple[Array, Array]], limits: Limits, basis: Basis
    ) -> tuple[Array, Array]:
        factors, volatile = self.amounts.factors(basis, limits.high)[:, None], self.amounts.volatile

        def objective(x: Array) -> tuple[Array, Array]:
            values, slopes = np.empty(len(x)), np.zeros(x.shape)
            for rows, z, totals in self.chunks(x, basis, weight=len(factors)):
                values[rows], by_amount = event(z)
                slopes[rows, volatile] = np.nan_to_num(by_amount * factors / totals).T
            return values, slopes

        return lowest_within(objective, limits, limits.inside())

    def at_temperatures(self, T: ArrayLike, amounts: AmountsLike) -> tuple[Array, NDArray[np.generic]]:
        """Both broadcast: a flat array of kelvin, and the amounts."""
        array = self.amounts.as_array(amounts)
        try:
            kelvin = np.asarray(T, dtype=float)
            shape = np.broadcast_shapes(kelvin.shape, array.shape[:-1])
        except (TypeError, ValueError) as error:
            raise InputError(f"T does not fit the amounts ({error}). Give one number, or one a mixture.") from None
        if not (np.isfinite(kelvin) & (kelvin > COLDEST)).all():
            raise InputError("T must be finite, and above 40. Give it in kelvin.")
        return np.broadcast_to(kelvin, shape).reshape(-1), np.broadcast_to(array, (*shape, array.shape[-1]))

    def vapour_engine(self, what: str) -> VapourEngine:
        if not isinstance(self.engine, VapourEngine):
            raise InputError(f"{self.assembly.models['mixing']} knows nothing of the vapour, so it gives no {what}.")
        return self.engine

    def where_liquid(
        self, solve: Callable[[NDArray[np.generic]], float | Array], amounts: AmountsLike, invalid: str
    ) -> float | Array:
        array = self.amounts.as_array(amounts)
        if invalid == "raise":
            return solve(array)
        if invalid != "nan":
            raise InputError(f'invalid: {invalid!r} is not allowed. Use "raise" or "nan".')
        valid = self.amounts.is_liquid(array)
        found = np.asarray(solve(array[valid]))
        result = np.full((*valid.shape, *found.shape[1:]), np.nan)
        result[valid] = found
        return result if result.ndim else float(result)

    def by_amount(self, function: Callable[[Array], Array], array: NDArray[np.generic], basis: Basis) -> Array:
        """From derivatives by the rule's fractions to those by the amounts as they were given."""
        result = np.zeros(array.shape)
        flat, factors = result.reshape(-1, array.shape[-1]), self.amounts.factors(basis, array)[:, None]
        with np.errstate(all="ignore"):
            # The derivatives of each mixture fill an n × n matrix, so fewer go in a chunk.
            for rows, z, totals in self.chunks(array, basis, weight=len(factors)):
                flat[rows, self.amounts.volatile] = (function(z) * np.where(factors, factors, np.nan) / totals).T
        return result

    def map(self, function: Callable[[Array], Array], array: NDArray[np.generic], basis: Basis) -> float | Array:
        result = np.empty(array.shape[:-1])
        flat = result.reshape(-1)
        with np.errstate(all="ignore"):
            for rows, z, _ in self.chunks(array, basis):
                flat[rows] = function(z)
        return result if result.ndim else float(result)

    def estimates(self, array: NDArray[np.generic], basis: Basis, disclosed: Array | None = None) -> Iterator[Estimate]:
        for rows, z, _ in self.chunks(array, basis):
            amounts = np.fmax(array.reshape(-1, array.shape[-1])[rows].T.astype(float), 0.0)
            mixtures = Mixtures(amounts, basis, z, self.amounts.target, 1.0 if disclosed is None else disclosed[rows])
            with np.errstate(all="ignore"):
                found = assess(
                    self.assembly, self.engine, mixtures, self._by_default(amounts, basis), for_classes=self.for_classes
                )
                estimates = itemised(self.assembly, mixtures, found, lists_absent=not self.is_pool)
            yield from estimates

    def chunks(self, array: NDArray[np.generic], basis: str, weight: int = 1) -> Iterator[tuple[slice, Array, Array]]:
        factors = self.amounts.factors(basis, array)
        rows = array.reshape(-1, array.shape[-1])
        size = max(self.engine.chunk_rows // weight, 1)
        if self.is_pool:
            # The work goes by the components that a row really holds.
            size = _POOL_ELEMENTS // (rows.shape[1] * int(np.count_nonzero(rows, axis=1).max(initial=1))) + 1
        for start in range(0, len(rows), size):
            yield slice(start, start + size), *self.amounts.fractions(rows[start : start + size], factors, start)


def _disclosed(recipes: Sequence[Recipe], percent: Array) -> Array:
    return np.where([recipe.is_partial for recipe in recipes], np.minimum(percent.sum(axis=1) / 100, 1), 1.0)
