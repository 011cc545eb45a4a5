"""The liquids that `vapour` is asked about, with what their estimates tell of the uncertainty."""

import math
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.recipes import estimate_recipes, read_recipe
from flashpoint.engine.contents import Contents
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.recipe import Recipe
from flashpoint.results.estimate import Estimate, contents_of, doubts_of, is_much_undisclosed
from flashpoint.specs.component import Basis

_ABOUT_THE_CUP = ("inert-vapour", "no-flammable-component", "scheme-failed")


@attrs.frozen(eq=False, kw_only=True)
class Liquids:
    """One liquid a column. Temperatures are in kelvin at one atmosphere, and NaN where there is none."""

    shape: tuple[int, ...]
    """As the caller arranged them."""
    z: Array
    """As the engine takes them."""
    flash_point: Array
    lower_test: Array
    """A test result below the flash point that could not be absorbed."""
    boiling_point: Array
    may_flash_at: Array
    margins: Array
    """How far the flash point's interval reaches below and above, of shape (2, m)."""
    may_be_worse: Mask
    """Whether a doubt leaves it open that the liquid is more volatile than calculated."""
    may_be_milder: Mask
    is_much_undisclosed: Mask
    has_ranges: Mask
    notices: tuple[Notice, ...]


def read_liquids(evaluator: Evaluator, amounts: AmountsLike | None, basis: Basis | None) -> Liquids:
    """With ranges, their worst case is taken."""
    shape: tuple[int, ...] = ()
    if amounts is not None and not _is_written(amounts):
        array = evaluator.amounts.as_array(amounts)
        shape = array.shape[:-1]
    if shape:
        recipes = list(map(Recipe, array.reshape(-1, array.shape[-1]).astype(float).tolist()))
        basis = basis or "mole"
    else:
        recipe, basis = read_recipe(evaluator, amounts, basis)
        recipes = [recipe]
    if not recipes:
        raise InputError("there are no mixtures. Give at least one.", code="wrong-shape")
    stated = estimate_recipes(evaluator, recipes, basis)
    followed = [each.worst_case or each for each in stated]
    contents = _stacked([contents_of(each) for each in followed])
    if not contents.substances[:, evaluator.assembly.volatile].any(axis=1).all():
        raise InputError(
            "nothing in the mixture is known to give a vapour. List its solvent, even if that is water.",
            code="no-liquid",
        )
    notices = (notice for each in stated for notice in each.notices if _bears_on_headspace(notice))
    return Liquids(
        shape=shape,
        z=np.hstack([chunk.z for chunk in evaluator.chunks_of(contents, basis)]),
        flash_point=np.array([each.flash_point_K for each in followed], dtype=float),
        lower_test=np.array([_lower_test(each) for each in stated], dtype=float),
        boiling_point=np.array([each.boiling_point_K for each in followed], dtype=float),
        may_flash_at=np.array([each.may_flash_at_K for each in followed], dtype=float),
        margins=np.array([_margins(each) for each in stated]).T,
        may_be_worse=np.array(list(map(_may_be_worse, followed))),
        may_be_milder=np.array([bool(doubts_of(each)) for each in followed]),
        is_much_undisclosed=np.array([is_much_undisclosed(each) and not each._is_tested for each in stated]),
        has_ranges=np.array([each.worst_case is not None for each in stated]),
        notices=tuple(dict.fromkeys(notices)),
    )


def _may_be_worse(estimate: Estimate) -> bool:
    """Dissolved ammonia is left out of a flash point, but it does fill a closed headspace."""
    holds_ammonia = any("ammonia" in component.traits for component in estimate.left_out)
    return holds_ammonia or not estimate._context.only_milder.issuperset(doubts_of(estimate))


def _bears_on_headspace(notice: Notice) -> bool:
    return notice.code != "near-class-limit" and (notice.severity == "doubt" or notice.code not in _ABOUT_THE_CUP)


def _is_written(amounts: AmountsLike) -> bool:
    return isinstance(amounts, Mapping) and any(isinstance(each, str) for each in amounts.values())


def _stacked(rows: Sequence[Contents]) -> Contents:
    return Contents(
        ingredients=np.vstack([row.ingredients for row in rows]), substances=np.vstack([row.substances for row in rows])
    )


def _lower_test(estimate: Estimate) -> float | None:
    calculated = (estimate.worst_case or estimate).flash_point_K or math.inf
    return estimate.lower_test_K if (estimate.lower_test_K or math.inf) < calculated else None


def _margins(estimate: Estimate) -> tuple[float, float]:
    """Around the worst case. Below it, they reach the answer with water for an undisclosed part too."""
    followed = estimate.worst_case or estimate
    below, above = followed._margins_K
    if followed.flash_point_K and estimate.interval_K:
        below = max(below, followed.flash_point_K - estimate.interval_K[0])
    return below, above
