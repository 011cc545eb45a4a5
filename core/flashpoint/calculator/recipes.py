"""Estimates for amounts as people write them: with ranges, a rest, or a part undisclosed."""

from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.config.schema import parse_mixture, stated_recipe
from flashpoint.engine.engines import EXACT_BOILING_BELOW_K, VapourEngine
from flashpoint.engine.fractions import AmountsLike
from flashpoint.engine.worst_case import Limits, lowest_within
from flashpoint.formulation.recipe import Recipe
from flashpoint.results.estimate import Estimate, with_notices, with_worst_case
from flashpoint.specs.component import Basis

# This share of each liquid's range is always there, so that a corner which is all solids is still a liquid.
_TRACE = 1e-12


def read_recipe(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Recipe, Basis]:
    """One mixture's. Without amounts, that of the config."""
    names = evaluator.amounts.names
    if amounts is None:
        recipe, stated = stated_recipe(evaluator.assembly.mixture, names)
        if basis not in (None, stated):
            raise InputError(
                f"The config's amounts are by {stated}, not by {basis}. Leave the basis out.", code="bad-basis"
            )
        return recipe, stated
    if isinstance(amounts, Mapping) and any(isinstance(each, str) for each in amounts.values()):
        evaluator.amounts.as_array(dict.fromkeys(amounts, 0.0))  # Checks the labels.
        written = {"basis": basis or "mole", "amounts": {name: amounts.get(name, 0) for name in names}}
        return stated_recipe(parse_mixture(written), names)
    array = evaluator.amounts.as_array(amounts)
    if array.ndim != 1:
        raise InputError(
            f"This takes one mixture, not the shape {array.shape}. Use flash_point for many.", code="wrong-shape"
        )
    return Recipe(array.astype(float).tolist()), basis or "mole"


def one_mixture(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Array, Basis]:
    """The middle of each range."""
    recipe, basis = read_recipe(evaluator, amounts, basis)
    return np.array(recipe.middle), basis


def estimate_recipes(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
    """Each for the middle of its ranges, with its worst case."""
    middles = np.array([recipe.middle for recipe in recipes], dtype=float)
    estimates = evaluator.estimates(middles, basis, _disclosed(recipes, middles))
    if ranged := [i for i, recipe in enumerate(recipes) if recipe.limits]:
        for i, worst in zip(ranged, worst_cases(evaluator, [recipes[i] for i in ranged], basis), strict=True):
            estimates[i] = with_worst_case(estimates[i], worst)
    return [with_notices(estimate, *recipe.notices) for estimate, recipe in zip(estimates, recipes, strict=True)]


def worst_cases(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
    """For the lowest flash point that the ranges allow, with the lowest boiling point."""
    engine, volatile = evaluator.engine, evaluator.amounts.volatile
    low, high = np.array([recipe.limits or (recipe.middle,) * 2 for recipe in recipes]).transpose(1, 0, 2)
    low[:, volatile] += _TRACE * (high - low)[:, volatile]
    limits = Limits(low=low, high=high, is_whole=np.array([recipe.is_whole for recipe in recipes]))
    with np.errstate(all="ignore"):
        worst_amounts, _ = _minimise(evaluator, engine.smooth_flash_point_and_gradient, limits, basis)
        estimates = evaluator.estimates(worst_amounts, basis, _disclosed(recipes, worst_amounts))
        boiling_points = np.array([estimate.boiling_point_K or np.inf for estimate in estimates])
        # In a long table, the lowest boiling point is sought only where it could change a class.
        rows = np.flatnonzero((boiling_points < EXACT_BOILING_BELOW_K) | (len(recipes) == 1))
        if isinstance(engine, VapourEngine) and len(rows):
            _, lowest = _minimise(evaluator, engine.bubble_point_and_gradient, limits.rows(rows), basis)
            boiling_points[rows] = np.fmin(boiling_points[rows], lowest)
    results = []
    for estimate, amounts, boiling_point in zip(
        estimates, worst_amounts.tolist(), boiling_points.tolist(), strict=True
    ):
        if estimate.boiling_point_K:
            estimate = attrs.evolve(estimate, boiling_point_K=boiling_point)
        results.append(with_notices(estimate, _worst_case_notice(evaluator.amounts.names, amounts, basis)))
    return results


def _worst_case_notice(names: Sequence[str], amounts: Sequence[float], basis: Basis) -> Notice:
    listed = ", ".join(f"{name} {round(each, 9):.4g} %" for name, each in zip(names, amounts, strict=True) if each)
    return Notice("worst-case", f"The worst case within the ranges is {listed} by {basis}.", "info")


def _minimise(
    evaluator: Evaluator, temperature_and_gradient: Callable[[Array], tuple[Array, Array]], limits: Limits, basis: Basis
) -> tuple[Array, Array]:
    factors, volatile = evaluator.amounts.factors(basis, limits.high)[:, None], evaluator.amounts.volatile

    def objective(amounts: Array) -> tuple[Array, Array]:
        temperatures, gradients = np.empty(len(amounts)), np.zeros(amounts.shape)
        for chunk in evaluator.chunks(amounts, basis, for_derivatives=True):
            temperatures[chunk.rows], by_fraction = temperature_and_gradient(chunk.z)
            gradients[chunk.rows, volatile] = np.nan_to_num(by_fraction * factors / chunk.totals).T
        return temperatures, gradients

    return lowest_within(objective, limits, limits.inside())


def _disclosed(recipes: Sequence[Recipe], percent: Array) -> Array:
    return np.where([recipe.is_partial for recipe in recipes], np.minimum(percent.sum(axis=1) / 100, 1), 1.0)
