"""The lowest value of a function over the compositions between bounds."""

from collections.abc import Callable

import numpy as np

from flashpoint.base.arrays import Array

# All chosen by judgement.
_CORNERS_A_COMPONENT = 40  # corners of the region sampled with each component at its most
_INNER_SAMPLES = 400
_CORNERS_BLENDED = 4  # into each inner sample
_DIRICHLET_ALPHA = 0.7  # below 1, the samples lean toward the edges
_START_RANKS = [0, 40]  # descend from the best sample, and from one that may lie in another valley
_STEPS = np.array([1.0, 0.5, 0.2, 0.07, 0.02, 5e-3, 1e-3, 2e-4, 3e-5])  # shares of the room that a move has
_MOST_MOVES = 400  # pairs of components tried in one round
_MOST_ROUNDS = 60
_LEAST_ROOM = 1e-12  # a fraction
_LEAST_GAIN = 1e-6  # in the function's own unit


def find_lowest(function: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, float]:
    """Return the fractions, which sum to 1, where the function is lowest, and the value there.

    Samples the corners and the inside, then moves amounts between pairs of components for as long as that helps.
    It needs no derivatives, so kinks at phase boundaries and infinite values do it no harm.
    """
    random = np.random.default_rng(0)
    count = len(low)
    # Random orders of filling, in which each component in turn comes first.
    priorities = random.random((_CORNERS_A_COMPONENT * count, count)) - 2 * np.tile(
        np.eye(count), (_CORNERS_A_COMPONENT, 1)
    )
    corners = _fill_in_order(priorities.argsort(axis=1), low, high)
    weights = random.dirichlet(np.full(min(count, _CORNERS_BLENDED), _DIRICHLET_ALPHA), _INNER_SAMPLES)
    inside = np.einsum("sk,skn->sn", weights, corners[random.integers(len(corners), size=weights.shape)])
    samples = np.vstack([corners, inside])
    values = function(samples)
    starts = values.argsort()[_START_RANKS]
    results = [_descend(function, samples[start], float(values[start]), low=low, high=high) for start in starts]
    return min(results, key=lambda result: result[1])


def _fill_in_order(orders: np.ndarray, low: Array, high: Array) -> Array:
    """Start each component at its least, and raise one after another to its most until the sum is 1."""
    room = (high - low)[orders]
    given = np.clip(1 - low.sum() - (room.cumsum(axis=1) - room), 0, room)
    result: Array = low + np.take_along_axis(given, orders.argsort(axis=1), axis=1)
    return result


def _descend(
    function: Callable[[Array], Array], x: Array, value: float, *, low: Array, high: Array
) -> tuple[Array, float]:
    random = np.random.default_rng(1)
    for _ in range(_MOST_ROUNDS):
        # room[i, j] is how much can move from component i to component j.
        room = np.minimum((x - low)[:, None], (high - x)[None, :]) * (1 - np.eye(len(x)))
        moves = random.permutation(np.argwhere(room > _LEAST_ROOM))[:_MOST_MOVES]
        if not len(moves):
            break
        givers, takers = moves.T
        directions = (np.eye(len(x))[takers] - np.eye(len(x))[givers]) * room[givers, takers][:, None]
        trials = np.clip(x + _STEPS[:, None, None] * directions, low, high).reshape(-1, len(x))
        values = function(trials)
        if not values.min() < value - _LEAST_GAIN:
            break
        x, value = trials[values.argmin()], float(values.min())
    return x, value
