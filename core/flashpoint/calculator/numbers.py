"""The flash points of arrays of amounts: the number of `estimate`, by the equation alone wherever that is the same."""

import numpy as np
from numpy.typing import NDArray

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.errors import MissingDataError
from flashpoint.calculator.answers import answer
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.question import Question
from flashpoint.calculator.recipes import estimate_array
from flashpoint.equilibrium.liquid import one_sided
from flashpoint.equilibrium.survey import COLDEST, HOTTEST
from flashpoint.registry import defaults
from flashpoint.specs.component import Basis

Amounts = NDArray[np.generic]

# The step for a numerical derivative, as a share of the amount, and the least as a share of the whole mixture.
_STEP, _LEAST_STEP = 1e-3, 1e-6


def needs_readings(evaluator: Evaluator, array: Amounts, basis: Basis, T: Array | float | None = None) -> Mask:
    """Tell for each mixture whether a reading or a test could give another number, if the equation gives `T`.

    By default, the equation is solved for `T`.
    """
    result = _is_open(evaluator, array)
    if evaluator.screens.below_K == np.inf or result.all():
        return result
    T = np.broadcast_to(evaluator.map(evaluator.engine.flash_point, array, basis) if T is None else T, result.shape)
    if (asked := ~result & (evaluator.screens.below_K <= T)).any():
        substances = evaluator.amounts.contents(array[asked], basis).substances
        result[asked] = evaluator.screens.may_change(substances, basis, T[asked])
    return result


def _is_open(evaluator: Evaluator, array: Amounts) -> Mask:
    """Tell for each mixture whether tests or an undisclosed part bear on its number."""
    is_undisclosed = (np.asarray(array[..., evaluator.holds_undisclosed], dtype=float) > 0).any(axis=-1)
    return np.array(is_undisclosed | (evaluator.evidence is not None))


def weighed(evaluator: Evaluator, rows: Amounts, basis: Basis) -> tuple[Array, Array]:
    """Return the flash point of each row from all its readings, and the same continued past the boiling point."""
    flash_points, centres = np.empty((2, len(rows)))
    if len(rows):
        for some, answers in answer(evaluator, Question(contents=evaluator.amounts.contents(rows, basis), basis=basis)):
            flash_points[some], centres[some] = answers.flash_points, answers.centres
    return flash_points, np.minimum(centres, HOTTEST)


def flash_points(evaluator: Evaluator, array: Amounts, basis: Basis, *, invalid: str) -> float | Array:
    """Return kelvin. A mixture with no flash point, of which that is in doubt, is `invalid`."""
    result, is_open = np.full(array.shape[:-1], np.inf), _is_open(evaluator, array)
    result[is_open] = weighed(evaluator, array[is_open], basis)[0]
    if np.isinf(result).any():  # This also refuses a mixture that is no liquid.
        result = np.where(is_open, result, evaluator.map(evaluator.engine.flash_point, array, basis))
    is_changed = needs_readings(evaluator, array, basis, result) & ~is_open
    result[is_changed] = weighed(evaluator, array[is_changed], basis)[0]
    may_flash = np.isfinite(lowest_in_doubt(evaluator, array, basis, among=np.isinf(result)))
    if may_flash.any() and invalid == "raise":
        place = f"row {np.flatnonzero(may_flash)[0]}: " if may_flash.ndim else ""
        raise MissingDataError(
            f"{place}the mixture is calculated not to flash, but an ingredient that is undisclosed, unknown or "
            'disputed leaves that in doubt. `estimate` tells which. Say what it is, or pass invalid="nan".',
            code="no-flash-in-doubt",
        )
    result[may_flash] = np.nan
    return result if result.ndim else float(result)


def lowest_in_doubt(evaluator: Evaluator, array: Amounts, basis: Basis, *, among: Mask) -> Array:
    """Return how low these mixtures with no flash point may flash, if an ingredient leaves that in doubt, or inf."""
    result = np.full(array.shape[:-1], np.inf)
    asked = among & (np.asarray(array[..., evaluator.holds_doubt], dtype=float) > 0).any(axis=-1)
    lowest = []
    for estimate in estimate_array(evaluator, array[asked], basis) if asked.any() else ():
        classification = estimate.classification
        schemes = [defaults.SCHEME] if defaults.SCHEME in classification.verdicts else list(classification.straddled)
        if any(classification.chances[name] is None for name in schemes):
            lowest.append(COLDEST)
        else:
            is_in_doubt = any(name in classification.straddled for name in schemes)
            lowest.append(estimate.interval_K[0] if is_in_doubt and estimate.interval_K else np.inf)
    result[asked] = lowest
    return result


def residuals(evaluator: Evaluator, rows: Amounts, kelvin: Array, basis: Basis) -> Array:
    """Return the equation at these temperatures, less its value at the flash point if readings or tests moved that."""

    def of_equation(kelvin: Array, rows: Amounts) -> Array:
        with np.errstate(all="ignore"):
            values = [evaluator.engine.residual(kelvin[chunk.rows], chunk.z) for chunk in evaluator.chunks(rows, basis)]
        return np.concatenate([np.empty(0), *values])

    result, moved = of_equation(kelvin, rows), np.flatnonzero(needs_readings(evaluator, rows, basis, kelvin))
    at_flash = weighed(evaluator, rows[moved], basis)[0]
    moved, at_flash = moved[np.isfinite(at_flash)], at_flash[np.isfinite(at_flash)]
    result[moved] -= of_equation(at_flash, rows[moved])
    return result


def gradients(evaluator: Evaluator, array: Amounts, basis: Basis) -> Array:
    """Return kelvin for each unit of each amount, and NaN where there is no flash point."""
    result = evaluator.map_gradient(evaluator.engine.gradient, array, basis)
    if (is_open := needs_readings(evaluator, array, basis)).any():
        flashes, slopes = slopes_of_centres(evaluator, array[is_open], basis)
        result[is_open] = np.where(flashes[:, None], slopes, np.nan)
    return result


def slopes_of_centres(evaluator: Evaluator, rows: Amounts, basis: Basis) -> tuple[Mask, Array]:
    """Return which rows flash, and the derivatives of the continued flash point.

    These are finite differences, as a test's reach has no formula.
    """
    amounts = np.maximum(np.asarray(rows, dtype=float), 0)
    steps = np.maximum(_STEP * amounts, _LEAST_STEP * amounts.sum(axis=1, keepdims=True))
    # An ingredient that no source knows cannot be added.
    can_add = np.array([name not in evaluator.assembly.deferred_errors for name in evaluator.amounts.names])
    moves = (steps * can_add)[:, :, None] * np.eye(amounts.shape[1])
    at_amounts, centres = weighed(evaluator, amounts, basis)
    near, far = (
        weighed(evaluator, (amounts[:, None] + times * moves).reshape(-1, amounts.shape[1]), basis)[1].reshape(
            steps.shape
        )
        for times in (1, 2)
    )
    return np.isfinite(at_amounts), one_sided(centres[:, None], near, far, steps)
