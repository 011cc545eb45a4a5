"""Estimates for amounts as people write them: with ranges, a rest, or a part undisclosed."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from flashpoint.answer.estimate import Estimate
from flashpoint.base.errors import InputError
from flashpoint.calculator.answers import estimates_of
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.question import Question
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.recipe import Recipe
from flashpoint.formulation.rows import Mixture, rows_of
from flashpoint.formulation.scale import implied_bases, put_on_one_scale
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query
from flashpoint.text import Amount


def missing_mixture_error() -> InputError:
    return InputError(
        "there is no [mixture] table, so there are no amounts. "
        'Add one with basis = "mole", "mass" or "volume" and amounts = { name = number, ... }.',
        code="missing-mixture",
    )


def read_mixture(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> Mixture | None:
    """Return the config's mixture, or that of amounts with units or ranges. None for plain numbers."""
    names, own = evaluator.amounts.names, evaluator.assembly.mixture
    if amounts is None:
        if own is None:
            raise missing_mixture_error()
        if basis not in (None, own.basis):
            raise InputError(
                f"The config's amounts are by {own.basis}, not by {basis}. Leave the basis out.", code="bad-basis"
            )
        return own
    if isinstance(amounts, list | tuple) and len(amounts) == len(names):
        amounts = dict(zip(names, amounts, strict=True))
    if not (isinstance(amounts, Mapping) and any(isinstance(each, str | Amount) for each in amounts.values())):
        return None
    evaluator.amounts.as_array(dict.fromkeys(amounts, 0.0))  # Checks the labels.
    rows = rows_of({name: amounts.get(name, 0) for name in names}, "amounts")
    has_own_basis = basis is None and implied_bases([row.amount for row in rows])
    by_name = {component.name: component for component in evaluator.assembly.components}
    scaled = put_on_one_scale(
        rows, None if has_own_basis else evaluator.basis(basis), lambda row: by_name.get(row.name)
    )
    return Mixture(scaled.basis, dict(zip(map(Query, names), scaled.amounts, strict=True)), scaled.notices)


def read_recipe(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> tuple[Recipe, Basis]:
    """Return one mixture's recipe and its basis. Without amounts, those of the config."""
    if mixture := read_mixture(evaluator, amounts, basis):
        return mixture.recipe(evaluator.amounts.names), mixture.basis
    assert amounts is not None
    array = evaluator.amounts.as_array(amounts)
    if array.ndim != 1:
        raise InputError(
            f"This takes one mixture, not the shape {array.shape}. Use flash_point for many.", code="wrong-shape"
        )
    return Recipe(array.astype(float).tolist()), evaluator.basis(basis)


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
