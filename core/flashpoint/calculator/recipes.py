"""Estimates for amounts as people write them: with ranges, a rest, or a part undisclosed."""

from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices
from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.base.notices import Notice
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.config.mixtures import parse_mixture
from flashpoint.config.schema import stated_recipe
from flashpoint.engine.contents import Contents
from flashpoint.engine.engines import EXACT_BOILING_BELOW_K, VapourEngine
from flashpoint.engine.fractions import AmountsLike
from flashpoint.engine.worst_case import Limits, lowest_within
from flashpoint.formulation.recipe import Recipe
from flashpoint.results.estimate import Estimate, is_much_undisclosed, with_notices, with_second_answer, with_worst_case
from flashpoint.specs.component import Basis
from flashpoint.specs.gas import GAS_BOILS_BELOW_K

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
    if (
        isinstance(amounts, list | tuple)
        and len(amounts) == len(names)
        and any(isinstance(each, str) for each in amounts)
    ):
        amounts = dict(zip(names, amounts, strict=True))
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
    """Each for the middle of its ranges, with its worst case, and with water for a large undisclosed part."""
    return with_second_answers(evaluator, _first_answers(evaluator, recipes, basis), recipes, basis)


def with_second_answers(
    evaluator: Evaluator, estimates: list[Estimate], recipes: Sequence[Recipe], basis: Basis
) -> list[Estimate]:
    estimates = list(estimates)
    if rows := [i for i, estimate in enumerate(estimates) if is_much_undisclosed(estimate)]:
        seconds = _with_water(evaluator, [recipes[i] for i in rows], basis)
        for i, second in zip(rows, seconds, strict=True):
            estimates[i] = with_second_answer(estimates[i], second)
    return estimates


def _first_answers(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
    contents = evaluator.amounts.contents_of(recipes, basis)
    holds_ranges = contents.ingredients[:, :-1] @ evaluator.assembly.makeup.has_ranges > 0
    if ranged := [i for i, recipe in enumerate(recipes) if recipe.limits or holds_ranges[i]]:
        estimates, worst = _with_worst_cases(evaluator, contents, [recipes[i] for i in ranged], basis)
        for i, worst_case in zip(ranged, worst, strict=True):
            estimates[i] = with_worst_case(estimates[i], worst_case)
    else:
        estimates = evaluator.estimates_of(contents, basis)
    return [with_notices(estimate, *recipe.notices) for estimate, recipe in zip(estimates, recipes, strict=True)]


def _with_water(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> Sequence[Estimate | None]:
    """None for a recipe that cannot be solved with water, which must not cost it its first answer."""
    if (with_water := evaluator.with_water) is None:
        return [None] * len(recipes)
    # Bare numbers were the whole product in the first answer, and stay so.
    recipes = [each._replace(scale="size") if each.scale == "bare" else each for each in recipes]
    try:
        return _first_answers(with_water, recipes, basis)
    except FlashpointError:
        if len(recipes) == 1:
            return [None]
    half = len(recipes) // 2
    return [*_with_water(evaluator, recipes[:half], basis), *_with_water(evaluator, recipes[half:], basis)]


def worst_cases(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
    """For the lowest flash point that the ranges allow, with the lowest boiling point."""
    return _with_worst_cases(evaluator, evaluator.amounts.contents_of(recipes, basis), recipes, basis)[1]


@np.errstate(all="ignore")
def _with_worst_cases(
    evaluator: Evaluator, middles: Contents, ranged: Sequence[Recipe], basis: Basis
) -> tuple[list[Estimate], list[Estimate]]:
    """The estimates of the middles, and the worst cases of the recipes. One solve serves both."""
    limits = evaluator.amounts.limits_of(ranged)
    engine = evaluator.engine.remembering()
    worst, _ = _minimise(evaluator, engine.smooth_flash_point_and_gradient, limits, basis)
    both = evaluator.estimates_of(middles.joined(worst), basis, engine=engine)
    of_middles, estimates = both[: -len(ranged)], both[-len(ranged) :]
    at_worst = np.array([estimate.boiling_point_K or np.inf for estimate in estimates])
    boiling_points = _lowest_boiling_points(evaluator, at_worst, limits, basis).tolist()
    names, results = evaluator.assembly.formulation.substances, []
    for estimate, amounts, boiling_point in zip(estimates, worst.substances, boiling_points, strict=True):
        if estimate.boiling_point_K:
            estimate = attrs.evolve(estimate, boiling_point_K=boiling_point)
        results.append(with_notices(estimate, _worst_case_notice(names, amounts[:-1], basis)))
    return of_middles, results


def _lowest_boiling_points(evaluator: Evaluator, known: Array, limits: Limits, basis: Basis) -> Array:
    """Within the limits, from those `known` at some composition. In a table, only where it could change a class."""
    engine, assembly = evaluator.engine, evaluator.assembly
    is_sought = np.isfinite(known)
    if evaluator.in_table:
        is_light = [
            "boiling_point" in each.data and each.value("boiling_point") < EXACT_BOILING_BELOW_K
            for each in assembly.volatile_components
        ]
        holds_light = assembly.makeup.holds[:, assembly.volatile][:, is_light].any(axis=1)
        is_sought &= (known < EXACT_BOILING_BELOW_K) | limits.high[:, :-1][:, holds_light].any(axis=1)
        if evaluator.rough_boiling_point:
            is_sought &= known >= GAS_BOILS_BELOW_K
    result = known.copy()
    if isinstance(engine, VapourEngine) and is_sought.any():
        _, lowest = _minimise(evaluator, engine.bubble_point_and_gradient, limits.rows(is_sought), basis)
        result[is_sought] = np.fmin(known[is_sought], lowest)
    return result


def _worst_case_notice(names: Sequence[str], amounts: Array, basis: Basis) -> Notice:
    listed = ", ".join(f"{names[i]} {round(float(amounts[i]), 9):.4g} %" for i in amounts.nonzero()[0].tolist())
    return Notice("worst-case", f"The worst case within the ranges is {listed} by {basis}.", "info")


def _minimise(
    evaluator: Evaluator, temperature_and_gradient: Callable[[Array], tuple[Array, Array]], limits: Limits, basis: Basis
) -> tuple[Contents, Array]:
    """The search moves the amounts of the ingredients and of the substances together, side by side in one array."""
    reader, makeup = evaluator.amounts, evaluator.assembly.makeup
    limits = limits.with_some_of(np.append(reader.has_liquid, False), _TRACE)
    inside = limits.inside()
    middle = makeup.contents(inside[:, :-1], basis, inside[:, -1])
    lowest = Contents(ingredients=middle.ingredients.copy(), substances=middle.substances.copy())
    temperatures = np.full(len(inside), np.inf)
    liquid = np.flatnonzero(middle.substances[:, reader.volatile].any(axis=1))
    if not len(liquid):
        return lowest, temperatures
    count, limits = inside.shape[1], limits.rows(liquid)
    start = np.hstack([middle.ingredients, middle.substances])[liquid]

    def objective(both: Array) -> tuple[Array, Array]:
        values, gradients = np.empty(len(both)), np.zeros(both.shape)
        contents = Contents(ingredients=both[:, :count], substances=both[:, count:])
        for chunk in evaluator.chunks_of(contents, basis, for_derivatives=True):
            values[chunk.rows], by_fraction = temperature_and_gradient(chunk.z)
            gradients[chunk.rows, count:] = np.nan_to_num(evaluator.by_substance(by_fraction, chunk))
        return values, gradients

    def corner(rows: Indices, slopes: Array) -> Array:
        slopes = slopes[:, count:]
        if makeup.formulation.is_plain:
            return np.tile(limits.rows(rows).corner(slopes), 2)
        # Only a premix with ranges can change its own composition.
        ranged = np.flatnonzero(makeup.has_ranges)
        compositions, fixed = makeup.lowest(slopes, basis, ranged), np.nan_to_num(makeup.middles(basis))
        fixed[ranged] = 0.0
        by_ingredient = slopes @ fixed.T
        by_ingredient[:, ranged] = (compositions * slopes[:, None]).sum(axis=2)
        amounts = limits.rows(rows).corner(by_ingredient)
        both = np.hstack([amounts, amounts @ fixed + (amounts[:, ranged, None] * compositions).sum(axis=1)])
        result: Array = both + _TRACE * (start[rows] - both)
        return result

    both, temperatures[liquid] = lowest_within(objective, corner, start, is_thorough=not evaluator.in_table)
    lowest.ingredients[liquid], lowest.substances[liquid] = both[:, :count], both[:, count:]
    return lowest, temperatures
