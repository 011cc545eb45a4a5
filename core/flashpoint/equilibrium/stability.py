"""Michelsen's tangent-plane test: would a drop of another liquid lower the Gibbs energy?"""

import numpy as np

from flashpoint.base.arrays import Array, Mask, take
from flashpoint.equilibrium.liquid import Liquid, Present

RESOLVED = 1e-8
"""A lesser depth below the tangent plane changes the activities by less than the solver resolves."""
_ROUNDS = 150
_ABSENT = 1e-150


def find_new_phase(
    liquid: Liquid, T: Array, activities: Array, known: Array, *, depth: float = RESOLVED
) -> tuple[Mask, Array]:
    """Return which mixtures are unstable, and the phase that each would form, as g in x ∝ activities × exp(−g).

    `known` holds the compositions of the present phases, of shape (phases, n, m). One trial starts from each
    pure component and each valley whose components are present, and walks downhill by accelerated substitution.
    It counts once it lies `depth` below the tangent plane, in units of RT.
    """
    count, mixtures = activities.shape
    is_present = activities >= _ABSENT
    rows, pure = np.nonzero(is_present.T)
    w = np.zeros((count, len(rows)))
    w[pure, np.arange(len(rows))] = 1.0
    if liquid.valleys:
        valley_rows, in_valleys = liquid.valleys.open_to(is_present, activities)
        rows, w = np.concatenate([rows, valley_rows]), np.hstack([w, in_valleys])
    is_valley = np.arange(len(rows)) >= len(pure)
    model = liquid.staged
    # Mixtures at one temperature share its terms, which is far quicker.
    is_isothermal = bool((T[0] == T).all())
    terms = model.terms(T[:1] if is_isothermal else T)
    among = Present.in_each(activities)
    a, root_known = take(rows, among.of(activities), np.sqrt(among.of(known)))
    among = among.take(rows)
    guess = among.of(model.from_terms(terms, w, 0 * rows if is_isothermal else rows)).copy()
    w = among.of(w)
    # A valley's trial begins exactly there, and with a short step, so as not to leap out of it.
    is_start = (w > 0) & is_valley
    guess[is_start] = np.log(a[is_start] / w[is_start])
    lowest = np.zeros(mixtures)
    new_ln_gamma = np.zeros(activities.shape)
    stride = np.where(is_valley, 0.3, 1.0)
    last_error = np.zeros(a.shape)
    for round_ in range(_ROUNDS):
        w = a * np.exp(-guess)
        total = w.sum(axis=0)
        w /= total
        ln_gamma = model.from_terms(terms, among.spread(w), 0 * rows if is_isothermal else rows)
        error = among.of(ln_gamma) - guess
        mean = _dot(w, error)
        distance = mean - np.log(total)
        error -= mean
        spread = np.einsum("im,im,im->m", w, error, error)

        better = np.flatnonzero((distance < -depth) & (distance < lowest[rows]))
        if len(better):
            better = better[np.argsort(-distance[better])]  # The last write wins, so the lowest goes last.
            lowest[rows[better]] = distance[better]
            found, picks = ln_gamma[:, better], among.picks
            found[slice(None) if picks is None else (picks[:, better], np.arange(len(better)))] = (
                guess[:, better] + mean[better]
            )
            new_ln_gamma[:, rows[better]] = found

        if round_:
            keep = np.flatnonzero((lowest[rows] == 0) & ~_has_ended(w, root_known, distance, spread))
            if not len(keep):
                break
            if len(keep) < len(rows):
                among = among.take(keep)
                rows, a, root_known, guess, stride = take(keep, rows, a, root_known, guess, stride)
                w, last_error, error, spread = take(keep, w, last_error, error, spread)
            stride = _next_stride(stride, w, last_error, error, spread, round_)
        # The stride suits the bulk; a trace component must not be flung along with it.
        beyond = np.maximum(stride - 1, 0) * error
        guess = guess + np.minimum(stride, 1) * error + np.minimum(np.maximum(beyond, -1), 1)
        last_error = error
    return lowest < 0, new_ln_gamma


def _dot(first: Array, second: Array) -> Array:
    """Return each column's sum of products, with no array of their size in between."""
    result: Array = np.einsum("im,im->m", first, second)
    return result


def _next_stride(stride: Array, w: Array, last_error: Array, error: Array, spread: Array, round_: int) -> Array:
    """Return the secant estimate of the step to the valley's floor, kept short of hopping a ridge."""
    last_error = last_error - _dot(w, last_error)
    weighted = w * last_error
    before = _dot(weighted, last_error)
    drop = before - _dot(weighted, error)
    ideal = np.where(drop > 0, stride * before / drop, 2 * stride)
    longest = np.minimum(np.maximum(0.15 / np.sqrt(spread), 1.0), 3.0 if round_ < 8 else 50.0)
    return np.minimum(np.maximum(ideal, 0.02), longest)


def _has_ended(w: Array, root_known: Array, distance: Array, spread: Array) -> Mask:
    """Tell whether a trial has reached a valley above the tangent plane, or the bowl around a known phase."""
    gap = 2 - 2 * np.einsum("im,pim->pm", np.sqrt(w), root_known).max(axis=0)  # Σ (√w − √x)², to the nearest phase
    in_bowl = (gap < 2.5e-3) & (distance > 0.2 * gap)
    result: Mask = in_bowl | (gap < 1e-8) | (spread < 1e-4 * distance) | (spread < 1e-18)
    return result
