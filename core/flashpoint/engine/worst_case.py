"""The worst composition within ranges, for many mixtures at once.

From the middle, it moves toward the corner that the slopes point to, for as long as that lowers the temperature.
"""

from collections.abc import Callable, Sequence

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.formulation.recipe import Recipe

Objective = Callable[[Indices, Array], tuple[Array, Array]]
"""Some of the mixtures, and their amounts of shape (m, n) -> a finite temperature, and its derivatives."""

Corner = Callable[[Indices, Array], Array]
"""Some of the mixtures, and their derivatives -> the allowed amounts that would lower the temperature most."""

# The most rounds, and the gain in kelvin that is worth another: for one mixture, and for a table. Chosen by judgement.
_THOROUGH = (60, 1e-5)
_QUICK = (8, 0.02)


@attrs.frozen(kw_only=True)
class Limits:
    """Per cent, with one mixture a row. The last column is the undisclosed part."""

    low: Array
    high: Array
    is_whole: Mask

    @classmethod
    def of(cls, recipes: Sequence[Recipe], *, has_rest: bool) -> "Limits":
        """Return the limits of the recipes. With `has_rest`, ranges that could make up 100 by themselves need not."""
        low, high = np.array([recipe.limits or (recipe.middle,) * 2 for recipe in recipes]).transpose(1, 0, 2)
        is_open = np.array([each.scale == "percent" and (has_rest or not each.is_whole) for each in recipes])
        least, most = (np.maximum(100 - each.sum(axis=1), 0) * is_open for each in (high, low))
        return cls(
            low=np.column_stack([low, least]),
            high=np.column_stack([high, most]),
            is_whole=is_open | [recipe.is_whole for recipe in recipes],
        )

    def rows(self, chosen: np.ndarray) -> "Limits":
        return Limits(low=self.low[chosen], high=self.high[chosen], is_whole=self.is_whole[chosen])

    def with_some_of_each(self, share: float) -> "Limits":
        """Return limits in which this share of each range is always there."""
        return attrs.evolve(self, low=self.low + share * (self.high - self.low))

    def corner(self, slopes: Array) -> Array:
        """Fill the components that lower the temperature most first, and the others only to make up 100."""
        # Among equals, the undisclosed part comes first: a solid is not raised to fill its place.
        order = (np.roll(slopes, 1, axis=1).argsort(axis=1, kind="stable") - 1) % slopes.shape[1]
        room = np.take_along_axis(self.high - self.low, order, axis=1)
        room *= self.is_whole[:, None] | (np.take_along_axis(slopes, order, axis=1) < 0)
        given = np.clip(100 - self.low.sum(axis=1, keepdims=True) - (room.cumsum(axis=1) - room), 0, room)
        result: Array = self.low + np.take_along_axis(given, order.argsort(axis=1), axis=1)
        return result

    def inside(self) -> Array:
        """Return the amounts at the same part of the way up every range: half, or whatever makes 100."""
        room = self.high - self.low
        to_whole = (100 - self.low.sum(axis=1)) / np.maximum(room.sum(axis=1), 1e-12)
        result: Array = self.low + np.clip(to_whole, 0, np.where(self.is_whole, 1, 0.5))[:, None] * room
        return result


def lowest_within(
    objective: Objective, corner: Corner, start: Array, *, is_thorough: bool
) -> tuple[Array, Array, Array]:
    """Return the amounts by Frank and Wolfe's method, the temperature there, and the opposite corner from the start."""
    x = start.copy()
    rows, step = np.arange(len(x)), np.ones(len(x))
    value, slopes = objective(rows, x)
    mildest = corner(rows, -slopes)
    rounds, worthwhile = _THOROUGH if is_thorough else _QUICK
    for _ in range(rounds):
        move = step[rows, None] * (corner(rows, slopes[rows]) - x[rows])
        promised = (slopes[rows] * move).sum(axis=1)
        going = promised < -worthwhile
        rows, move, promised = rows[going], move[going], promised[going]
        if not len(rows):
            break
        tried, tried_slopes = objective(rows, x[rows] + move)
        better = tried < value[rows]
        # After an overshoot, the bottom of the parabola through what is known.
        shorter = np.clip(-promised / (2 * np.maximum(tried - value[rows] - promised, 1e-12)), 0.1, 0.5)
        step[rows] = np.where(better, 1.0, step[rows] * shorter)
        moved = rows[better]
        x[moved], value[moved], slopes[moved] = x[moved] + move[better], tried[better], tried_slopes[better]
    return x, value, mildest
