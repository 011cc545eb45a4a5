"""Estimates for amounts as people write them: with ranges, a rest, or a part undisclosed."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flashpoint.answer.estimate import Estimate
from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError
from flashpoint.calculator.answers import estimates_of
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.question import Question
from flashpoint.config.mixtures import each_amount, parse_mixture
from flashpoint.config.schema import stated_recipe
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.amounts import basis_of
from flashpoint.formulation.recipe import Recipe
from flashpoint.specs.component import Basis


def read_recipe(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Recipe, Basis]:
    """Return one mixture's recipe and its basis. Without amounts, those of the config."""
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
        written: dict[str, Any] = {name: amounts.get(name, 0) for name in names}
        basis = evaluator.basis(basis or basis_of(each_amount(written, "mixture.amounts")))
        return stated_recipe(parse_mixture({"basis": basis, "amounts": written}), names)
    array = evaluator.amounts.as_array(amounts)
    if array.ndim != 1:
        raise InputError(
            f"This takes one mixture, not the shape {array.shape}. Use flash_point for many.", code="wrong-shape"
        )
    return Recipe(array.astype(float).tolist()), evaluator.basis(basis)


def one_mixture(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Array, Basis]:
    """Return the amounts at the middle of each range, and their basis."""
    recipe, basis = read_recipe(evaluator, amounts, basis)
    return np.array(recipe.middle), basis


def question_of(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> Question:
    contents = evaluator.amounts.contents_of(recipes, basis)
    has_ranges = contents.ingredients[:, :-1] @ evaluator.assembly.makeup.has_ranges > 0
    has_ranges |= [recipe.limits is not None for recipe in recipes]
    measured = np.array([recipe.measured_K for recipe in recipes], dtype=float)
    return Question(
        contents=contents,
        basis=basis,
        limits=evaluator.amounts.limits_of(recipes) if has_ranges.any() else None,
        has_ranges=has_ranges if has_ranges.any() else None,
        measured=measured if np.isfinite(measured).any() else None,
    )


def estimate_recipes(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate]:
    """Return the estimate of each recipe, with its worst case if it has ranges."""
    estimates = estimates_of(evaluator, question_of(evaluator, recipes, basis))
    return [estimate.with_notices(*recipe.notices) for estimate, recipe in zip(estimates, recipes, strict=True)]


def estimate_array(evaluator: Evaluator, array: NDArray[np.generic], basis: Basis) -> list[Estimate]:
    """Return an estimate for each row of the amounts of the ingredients."""
    contents = evaluator.amounts.contents(array.reshape(-1, array.shape[-1]), basis)
    return estimates_of(evaluator, Question(contents=contents, basis=basis))
