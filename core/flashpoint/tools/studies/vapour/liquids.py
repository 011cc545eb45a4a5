"""The liquids that `vapour` is asked about, with what their estimates tell of the uncertainty."""

from collections.abc import Mapping

import attrs
import numpy as np

from flashpoint.answer.distribution import TAIL
from flashpoint.answer.estimate import Estimate, doubts_of
from flashpoint.base.arrays import Array, Mask
from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.calculator.answers import leading_liquids
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.recipes import estimate_recipes, read_recipe
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.recipe import Recipe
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
    evaluator: Evaluator
    """Knows all their substances, those that a reading put in included."""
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
        basis = evaluator.basis(basis)
    else:
        recipe, basis = read_recipe(evaluator, amounts, basis)
        recipes = [recipe]
    if not recipes:
        raise InputError("there are no mixtures. Give at least one.", code="wrong-shape")
    stated = estimate_recipes(evaluator, recipes, basis)
    followed = [each.worst_case or each for each in stated]
    evaluator, contents = leading_liquids(followed)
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
        evaluator=evaluator,
        boiling_point=np.array([each.boiling_point_K for each in followed], dtype=float),
        may_flash_at=np.array(
            [each.interval_K[0] if each.interval_K and not each.flash_point_K else None for each in followed],
            dtype=float,
        ),
        margins=np.array([_margins(each) for each in stated]).T,
        may_be_worse=np.array(list(map(_may_be_worse, stated))),
        may_be_milder=np.array([bool(doubts_of(each)) or _has_milder_reading(each) for each in stated]),
        is_much_undisclosed=np.array(list(map(_rests_on_a_guess, stated))),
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


def _has_milder_reading(estimate: Estimate) -> bool:
    return any(each.chance > TAIL and each.centre_K > estimate._leading.centre_K for each in estimate.readings)


def _rests_on_a_guess(estimate: Estimate) -> bool:
    """Tell whether what is undisclosed may well be something else."""
    others = [each for each in estimate.readings if each.is_composition and each is not estimate._leading]
    return bool(estimate.undisclosed_percent) and sum(each.chance for each in others) > TAIL


def _margins(estimate: Estimate) -> tuple[float, float]:
    """Return the spread around the worst case. Below it, that reaches the low end of the whole interval."""
    followed = estimate.worst_case or estimate
    below, above = followed._leading.margins_K
    if followed.flash_point_K and estimate.interval_K:
        below = max(below, followed.flash_point_K - estimate.interval_K[0])
    return below, above
