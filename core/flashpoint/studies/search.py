"""The lowest value of a function over the compositions between bounds."""

from collections.abc import Callable

import numpy as np

from flashpoint.base.arrays import Array

_STEPS = np.array([1.0, 0.5, 0.2, 0.07, 0.02, 5e-3, 1e-3, 2e-4, 3e-5])
_MOST_MOVES = 400


def lowest(function: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, float]:
    """Fractions that sum to 1, and the value there.

    Samples the corners and the inside, then moves amounts between pairs of components for as long as that helps.
    It needs no derivatives, so kinks at phase boundaries and infinite values do it no harm.
    """
    random = np.random.default_rng(0)
    count = len(low)
    orders = random.random((40 * count, count)) + np.tile(np.eye(count), (40, 1)) * -2
    corners = _filled_in_order(orders.argsort(axis=1), low, high)
    weights = random.dirichlet(np.full(min(count, 4), 0.7), 400)
    inside = np.einsum("sk,skn->sn", weights, corners[random.integers(len(corners), size=weights.shape)])
    samples = np.vstack([corners, inside])
    values = function(samples)
    results = [_descend(function, samples[at], float(values[at]), low, high) for at in values.argsort()[[0, 40]]]
    return min(results, key=lambda result: result[1])


def _filled_in_order(orders: np.ndarray, low: Array, high: Array) -> Array:
    room = (high - low)[orders]
    given = np.clip(1 - low.sum() - (room.cumsum(axis=1) - room), 0, room)
    result: Array = low + np.take_along_axis(given, orders.argsort(axis=1), axis=1)
    return result


def _descend(
    function: Callable[[Array], Array], x: Array, value: float, low: Array, high: Array
) -> tuple[Array, float]:
    random = np.random.default_rng(1)
    for _ in range(60):
        room = np.minimum((x - low)[:, None], (high - x)[None, :]) * (1 - np.eye(len(x)))
        moves = random.permutation(np.argwhere(room > 1e-12))[:_MOST_MOVES]
        if not len(moves):
            break
        directions = (np.eye(len(x))[moves[:, 1]] - np.eye(len(x))[moves[:, 0]]) * room[tuple(moves.T)][:, None]
        trials = np.clip(x + _STEPS[:, None, None] * directions, low, high).reshape(-1, len(x))
        values = function(trials)
        if not values.min() < value - 1e-6:
            break
        x, value = trials[values.argmin()], float(values.min())
    return x, value
