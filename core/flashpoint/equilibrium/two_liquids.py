"""The quick way through a two-liquid region: the split and the temperature are iterated together."""

from collections.abc import Callable

import numpy as np

from flashpoint.base.arrays import Array, take
from flashpoint.equilibrium.liquid import Liquid
from flashpoint.equilibrium.roots import Limits, Roots
from flashpoint.equilibrium.stability import find_new_phase

Judge = Callable[[Array, Array], tuple[Array, Array]]
"""(T, activities) -> the logarithm of an index, and the partial pressures behind it."""

_ROUNDS = 60


def two_liquid_roots(
    liquid: Liquid, judge: Judge, z: Array, *, scale: Array, ln_k: Array, T: Array, slope: Array, limits: Limits
) -> Roots:
    """`found` only where two distinct liquids converged and are stable. `ln_k` is a guess at ln(x''/x').

    `scale` multiplies the activities that are judged. One that runs up against a limit is left at that temperature.
    """
    roots = Roots(T.copy(), np.zeros(z.shape), np.zeros(len(T), dtype=bool), np.full(z.shape, np.nan))
    phases, activities = np.empty((2, *z.shape)), np.empty(z.shape)
    rows = np.arange(len(T))
    # The last unknown is 1/T times the slope, which makes it as large as the others.
    unknowns = np.vstack([ln_k, slope / T])
    split = np.full(len(T), 0.5)
    history: list[Array] = []
    for round_ in range(_ROUNDS):
        unknowns[-1] = np.minimum(np.maximum(unknowns[-1], slope / limits[0]), slope / limits[1])
        T = slope / unknowns[-1]
        k = np.exp(unknowns[:-1])
        split = _rachford_rice(z, k, split, steps=2 if round_ else 4)
        x = np.empty((2, *z.shape))
        x[0] = z / (1 + split * (k - 1))
        x[1] = x[0] * k
        totals = x.sum(axis=1)
        x /= totals[:, None]
        ln_gamma = liquid.ln_gamma_of_phases(T, x)
        inverse = np.exp(-ln_gamma)
        a = z / ((1 - split) * inverse[0] + split * inverse[1])
        value, p = judge(T, a * scale)
        target = np.vstack([ln_gamma[0] - ln_gamma[1], unknowns[-1] - value])
        # The slope is negative, so the last unknown rises with the temperature.
        is_beyond = (target[-1] > slope / limits[1]) | (target[-1] < slope / limits[0])
        target[-1] = np.minimum(np.maximum(target[-1], slope / limits[0]), slope / limits[1])
        error = target - unknowns
        unknowns = np.minimum(np.maximum(_accelerated(target, error, history), -200), 200)
        history = [target, error, *history[:2]]

        done = ~(np.abs(error).max(axis=0) > 1e-9)
        if np.count_nonzero(done) > len(rows) // 4 or round_ == _ROUNDS - 1:
            is_split = (np.abs(totals[1] - totals[0]) < 1e-9) & (np.abs(x[1] - x[0]).max(axis=0) > 1e-3)
            good = np.flatnonzero(done & is_split & ~is_beyond)
            roots.T[rows[done & is_beyond]] = T[done & is_beyond]
            # A second liquid that has only just appeared is left to the surer method.
            layers = np.log(np.where((split > 1e-9) & (split < 1 - 1e-9), k * split / (1 - split), np.nan))
            roots.update(rows[good], Roots(slope[good] / target[-1, good], p[:, good], done[good], layers[:, good]))
            phases[..., rows[good]], activities[:, rows[good]] = take(good, x, a)
            rows, z, scale, unknowns, split, slope, *history = take(
                np.flatnonzero(~done), rows, z, scale, unknowns, split, slope, *history
            )
            if not len(rows):
                break
    rows = np.flatnonzero(roots.found)
    if len(rows):
        roots.found[rows] = ~find_new_phase(liquid, *take(rows, roots.T, activities, phases))[0]
    return roots


def _rachford_rice(z: Array, k: Array, split: Array, steps: int) -> Array:
    """Newton steps for the second liquid's share, on Leibovici and Neoschil's nearly linear form."""
    excess = k - 1
    largest, smallest = excess.max(axis=0), excess.min(axis=0)
    for _ in range(steps):
        terms = excess / (1 + split * excess)
        weighted = z * terms
        value = weighted.sum(axis=0)
        poles = largest / (1 + split * largest) + smallest / (1 + split * smallest)
        step = value / ((weighted * terms).sum(axis=0) - value * poles)
        split = np.fmin(np.fmax(split + step, 0.0), 1.0)
    return split


def _accelerated(target: Array, error: Array, history: list[Array]) -> Array:
    """Anderson's mixing of the last three substitutions."""
    if len(history) < 4:
        return target.copy()
    first, second = error - history[1], history[1] - history[3]
    dots = [
        np.einsum("im,im->m", *pair)
        for pair in ((first, first), (first, second), (second, second), (first, error), (second, error))
    ]
    aa, ab, bb, ae, be = dots[0] * (1 + 1e-8), dots[1], dots[2] * (1 + 1e-8), dots[3], dots[4]
    determinant = aa * bb - ab * ab + 1e-300
    correction = (bb * ae - ab * be) / determinant * (target - history[0])
    correction += (aa * be - ab * ae) / determinant * (history[0] - history[2])
    # Two equal liquids also solve the equations. Substitution moves away from them, so a step that stalls or
    # turns back gives way to a long plain one, and no leap goes far.
    advances = np.einsum("im,im->m", error / 2 - correction, error) > 0
    correction = np.where(advances, correction, -2 * error)
    result: Array = target - correction / np.maximum(np.abs(correction).max(axis=0) / 0.3, 1.0)
    return result
