"""The quick way where the liquid splits: the phases and the temperature are iterated together."""

from collections.abc import Callable
from itertools import combinations

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask, take
from flashpoint.equilibrium.liquid import Liquid, Present
from flashpoint.equilibrium.roots import MOST_LAYERS, Limits, Roots
from flashpoint.equilibrium.stability import find_new_phase

Judge = Callable[[Array, Array], tuple[Array, Array]]
"""(T, activities) -> the logarithm of an index, and the partial pressures behind it."""

_ROUNDS = 60


@attrs.frozen(kw_only=True)
class Split:
    """Mixtures with a guess at their liquids, one mixture a column."""

    z: Array
    scale: Array
    """Multiplies the activities that are judged."""
    slope: Array
    """Of ln(index) against 1/T."""
    T: Array
    ln_gamma: Array
    """(phases, n, m)"""
    sizes: Array
    """(phases, m): each phase's share of the moles."""

    def take(self, columns: Indices) -> "Split":
        return Split(**{name: array[..., columns] for name, array in attrs.asdict(self, recurse=False).items()})


def split_roots(liquid: Liquid, judge: Judge, guess: Split, limits: Limits) -> Roots:
    """Solve the split and the temperature together. A root is `found` only if distinct, stable liquids converged.

    A mixture that runs up against a limit is left there.
    """
    count = len(guess.T)
    layers = np.full((MOST_LAYERS, *guess.z.shape), np.nan)
    roots = Roots(guess.T.copy(), np.zeros(guess.z.shape), np.zeros(count, dtype=bool), layers)
    rows = np.arange(count)
    for _ in range(MOST_LAYERS):
        split, is_converged = _iterate(liquid, judge, guess, limits)
        is_at_limit = is_converged & (np.abs(split.T - np.array(limits)[:, None]).min(axis=0) < 1e-6)
        roots.T[rows[is_at_limit]] = split.T[is_at_limit]

        holds = np.exp(-split.ln_gamma)
        activities = split.z / (split.sizes[:, None] * holds).sum(axis=0)
        x = activities * holds
        totals = x.sum(axis=1)
        is_real = np.abs(totals - 1) < 1e-8
        good = np.flatnonzero(is_converged & ~is_at_limit & _are_distinct_liquids(x, split.sizes, is_real))
        if not len(good):
            break
        split = split.take(good)
        rows, activities, x, is_real = take(good, rows, activities, x / totals[:, None], is_real)
        unstable, new_ln_gamma = find_new_phase(liquid, split.T, activities, x)
        _, pressures = judge(split.T, activities * split.scale)
        roots.update(rows, Roots(split.T, pressures, ~unstable, _layers(split, is_real)))
        if not unstable.any():
            break
        ln_gamma = np.concatenate([split.ln_gamma, new_ln_gamma[None]])
        sizes = np.vstack([split.sizes, np.full(len(rows), 1e-12)])
        guess = attrs.evolve(split, ln_gamma=ln_gamma, sizes=sizes).take(np.flatnonzero(unstable))
        rows = rows[unstable]
    return roots


def _iterate(liquid: Liquid, judge: Judge, guess: Split, limits: Limits) -> tuple[Split, Mask]:
    """Return the split after accelerated substitution with a fixed number of phases, and where it converged."""
    result, is_converged = guess.take(rows := np.arange(len(guess.T))), np.zeros(len(guess.T), dtype=bool)
    among, phases = Present.in_each(guess.z), len(guess.sizes)
    z, scale, slope, sizes = among.of(guess.z), guess.scale, guess.slope, guess.sizes
    ln_gamma = among.of(guess.ln_gamma) * (z > 0)
    # The unknowns are ln K of each later phase over the first, and last 1/T times the slope, which is as large.
    unknowns = np.vstack([*(ln_gamma[0] - ln_gamma[1:]), slope / guess.T])
    history: list[Array] = []
    for round_ in range(_ROUNDS):
        unknowns[-1] = np.minimum(np.maximum(unknowns[-1], slope / limits[0]), slope / limits[1])
        T = slope / unknowns[-1]
        k = np.ones((phases, *z.shape))
        np.exp(unknowns[:-1], out=k[1:].reshape(-1, len(T)))
        sizes = (_two_sizes if phases == 2 else _many_sizes)(z, k, sizes, steps=2 if round_ else 4)
        x = k * (z / (sizes[:, None] * k).sum(axis=0))
        x /= x.sum(axis=1)[:, None]
        of_all = liquid.ln_gamma_of_phases(T, among.spread(x))
        ln_gamma = among.of(of_all) * (z > 0)
        value, _ = judge(T, among.spread(z / (sizes[:, None] * np.exp(-ln_gamma)).sum(axis=0)) * scale)
        target = np.vstack([*(ln_gamma[0] - ln_gamma[1:]), unknowns[-1] - value])
        target[-1] = np.minimum(np.maximum(target[-1], slope / limits[0]), slope / limits[1])
        error = target - unknowns
        unknowns = np.minimum(np.maximum(_accelerated(target, error, history), -200), 200)
        history = [target, error, *history[:2]]

        largest = np.abs(error).max(axis=0)
        is_open = largest > 1e-9
        if np.count_nonzero(~is_open) > len(rows) // 4 or round_ == _ROUNDS - 1:
            result.T[rows], result.sizes[:, rows], result.ln_gamma[..., rows] = slope / target[-1], sizes, of_all
            is_converged[rows] = largest <= 1e-9
            if not len(keep := np.flatnonzero(is_open)):
                break
            among = among.take(keep)
            rows, z, scale, unknowns, sizes, slope, *history = take(
                keep, rows, z, scale, unknowns, sizes, slope, *history
            )
    return result, is_converged


def _are_distinct_liquids(x: Array, sizes: Array, is_real: Mask) -> Mask:
    """Tell where at least two distinct liquids remain, and any other phase has vanished. `x` is not normalised."""
    has_vanished = (sizes < 1e-12) & (x.sum(axis=1) < 1)
    result: Mask = (is_real | has_vanished).all(axis=0) & (is_real.sum(axis=0) > 1)
    for first, second in combinations(range(len(x)), 2):
        result &= ~(is_real[first] & is_real[second]) | (np.abs(x[first] - x[second]).max(axis=0) > 1e-3)
    return result


def _layers(split: Split, is_real: Mask) -> Array:
    """Return the layers as `Roots` holds them. A liquid that has only just appeared is left to the surer method."""
    real_first = np.argsort(~is_real, axis=0, kind="stable")
    ln_amounts = np.take_along_axis(np.log(split.sizes)[:, None] - split.ln_gamma, real_first[:, None], axis=0)
    layers = np.zeros((MOST_LAYERS, *split.z.shape))
    for phase in range(1, len(is_real)):
        layers[phase - 1] = np.where(phase < is_real.sum(axis=0), ln_amounts[phase] - ln_amounts[0], 0.0)
    layers[..., (is_real & (split.sizes < 1e-9)).any(axis=0)] = np.nan
    return layers


def _many_sizes(z: Array, k: Array, sizes: Array, steps: int) -> Array:
    """Return the phases' sizes β ≥ 0, by Newton steps to the least of Michelsen's Q = Σ β − Σ z ln Σ β K."""
    diagonal = np.arange(len(k))
    for _ in range(steps):
        ratios = k / (sizes[:, None] * k).sum(axis=0)
        x = z * ratios
        gradient = 1 - x.sum(axis=1)
        hessian = np.einsum("pim,qim->mpq", x, ratios)
        # The added term leads a phase that cannot exist to zero, and never past it.
        hessian[:, diagonal, diagonal] *= 1 + 1e-10
        hessian[:, diagonal, diagonal] += (np.maximum(gradient, 1e-60) / sizes).T
        step = np.linalg.solve(hessian, -gradient.T[:, :, None])[:, :, 0].T
        sizes = np.fmin(np.fmax(sizes + step, np.fmax(0.01 * sizes, 1e-30)), 1.0)
    return sizes


def _two_sizes(z: Array, k: Array, sizes: Array, steps: int) -> Array:
    """Return two phases' sizes, by Newton steps on Leibovici and Neoschil's form of Rachford and Rice's equation."""
    excess, split = k[1] - 1, sizes[1]
    largest, smallest = excess.max(axis=0), excess.min(axis=0)
    for _ in range(steps):
        terms = excess / (1 + split * excess)
        weighted = z * terms
        value = weighted.sum(axis=0)
        poles = largest / (1 + split * largest) + smallest / (1 + split * smallest)
        step = value / ((weighted * terms).sum(axis=0) - value * poles)
        split = np.fmin(np.fmax(split + step, 0.0), 1.0)
    return np.array([1 - split, split])


def _accelerated(target: Array, error: Array, history: list[Array]) -> Array:
    """Return the next guess, by Anderson's mixing of the last three substitutions."""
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
