"""Finds the temperature at which a residual rises through zero, for many mixtures at once."""

from collections.abc import Callable

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask, take

Residual = Callable[[Array, Array], tuple[Array, Array]]
"""(T, z) -> the logarithm of an index, and the partial pressures behind it."""

Limits = tuple[float, float]
"""The lowest and highest temperature to try."""

MOST_LAYERS = 3
_SECANT_ROUNDS = 10
# Slopes of a residual against 1/T are about −ΔH/R; others come from rounding noise or a kink.
_SLOPES = (-1e5, -300.0)


@attrs.define
class Roots:
    T: Array
    pressures: Array
    found: Mask
    layers: Array | None = None
    """(MOST_LAYERS, n, m): ln of each component's amount in each further liquid over that in the first. Zeros stand
    for no such liquid, and NaN or None for phases that are not known.
    """

    def take(self, rows: Indices) -> "Roots":
        layers = None if self.layers is None else self.layers[..., rows]
        return Roots(self.T[rows], self.pressures[:, rows], self.found[rows], layers)

    def update(self, rows: Indices, other: "Roots") -> None:
        self.T[rows] = other.T
        self.pressures[:, rows] = other.pressures
        self.found[rows] = other.found
        if self.layers is not None:
            self.layers[..., rows] = np.nan if other.layers is None else other.layers


def secant(residual: Residual, z: Array, T: Array, slope: Array, limits: Limits) -> Roots:
    """Take secant steps in 1/T, in which the residual is nearly linear. Unsettled rows keep their last temperature."""
    rows = np.arange(len(T))
    u = 1 / T
    value, p = residual(T, z)
    roots = Roots(T, p, np.zeros(len(T), dtype=bool))
    step = -value / slope
    for round_ in range(_SECANT_ROUNDS):
        last_u, last_value = u, value
        u = np.minimum(np.maximum(u + step, 1 / limits[1]), 1 / limits[0])
        value, p = residual(1 / u, z)
        moved = u - last_u
        fresh = (value - last_value) / moved
        slope = np.where((fresh > _SLOPES[0]) & (fresh < _SLOPES[1]), fresh, slope)
        step = -value / slope
        # What remains after a secant step is proportional to the last two residuals: here, below 1e-9 K.
        settled = (np.abs(value) < 1e-6) & (np.abs(value * last_value) < 1e-9)
        done = settled | (moved == 0) if round_ < _SECANT_ROUNDS - 1 else np.ones(len(u), dtype=bool)
        if np.count_nonzero(done) > len(done) // 2 or round_ == _SECANT_ROUNDS - 1:
            # Writing every row is cheaper than picking; the unfinished ones are written again later.
            latest = Roots(1 / np.where(settled, u + step, u), p, settled)
            if len(rows) == len(roots.T):
                roots = latest
            else:
                roots.update(rows, latest)
            keep = np.flatnonzero(~done)
            if not len(keep):
                break
            rows, z, u, value, slope, step = take(keep, rows, z, u, value, slope, step)
    return roots


def lowest_root(residual: Residual, z: Array, grid: Array) -> Roots:
    """Walk up the grid to the first change of sign, and close in on it.

    T is inf where the residual stays negative. Where it starts positive, T is the foot of the grid and not `found`.
    """
    mixtures = z.shape[1]
    roots = Roots(np.full(mixtures, np.inf), np.empty(0), np.ones(mixtures, dtype=bool))
    above = np.full(mixtures, -1)
    rows = np.arange(mixtures)
    start = 0
    while start < len(grid) and len(rows):
        block = grid[start : start + min(max(2048 // len(rows), 1), 8)]
        values, p = residual(np.repeat(block, len(rows)), np.tile(z[:, rows], len(block)))
        crossed = values.reshape(len(block), -1) >= 0
        hit = crossed.any(axis=0)
        above[rows[hit]] = start + crossed.argmax(axis=0)[hit]
        if start == 0:
            roots.pressures = p[:, :mixtures].copy()
        rows, start = rows[~hit], start + len(block)
    roots.pressures[:, rows] = 0.0
    roots.T[above == 0], roots.found[above == 0] = grid[0], False
    rows = np.flatnonzero(above > 0)
    if len(rows):
        roots.update(rows, _close_in(residual, z[:, rows], grid[above[rows] - 1], grid[above[rows]]))
    return roots


def _close_in(residual: Residual, z: Array, low: Array, high: Array) -> Roots:
    """Find bracketed roots by the Illinois method, with a bisection every fourth round so that the bracket shrinks."""
    rows = np.arange(len(low))
    older, newer = low, high
    values, p = residual(np.concatenate([low, high]), np.tile(z, 2))
    older_value, newer_value = values.reshape(2, -1)
    roots = Roots(np.empty(len(low)), np.empty((len(p), len(low))), np.zeros(len(low), dtype=bool))
    for round_ in range(1, 200):
        T = newer - newer_value * (newer - older) / (newer_value - older_value)
        inside = (T - older) * (T - newer) <= 0
        T = np.where(inside & (round_ % 4 != 0), T, (older + newer) / 2)
        value, p = residual(T, z)
        crossed = (value >= 0) != (newer_value >= 0)
        older, older_value = np.where(crossed, newer, older), np.where(crossed, newer_value, older_value / 2)
        newer, newer_value = T, value
        done = (np.abs(value) < 1e-11) | (np.abs(newer - older) < 1e-9)
        roots.update(rows, Roots(T, p, done))
        if done.all():
            break
        rows, z, older, newer, older_value, newer_value = take(
            np.flatnonzero(~done), rows, z, older, newer, older_value, newer_value
        )
    return roots
