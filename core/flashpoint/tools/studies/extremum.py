"""Blends that flash below, or above, every one of their components."""

from collections.abc import Callable
from typing import Literal

import attrs
import numpy as np

from flashpoint import Calculator, Notice
from flashpoint.plugin import Array
from flashpoint.toolkit import Basis, Mask

# All chosen by judgement.
_DEPTH_K = 0.1  # a shallower dip is of no practical meaning
_CORNERS_A_COMPONENT = 40  # pure liquids drawn for each component
_INNER_SAMPLES = 400
_CORNERS_BLENDED = 4  # into each inner sample
_DIRICHLET_ALPHA = 0.7  # below 1, the samples lean toward the edges
_START_RANKS = [0, 40]  # descend from the best sample, and from one that may lie in another valley
_STEPS = np.array([1.0, 0.5, 0.2, 0.07, 0.02, 5e-3, 1e-3, 2e-4, 3e-5])  # shares of the room that a move has
_MOST_MOVES = 400  # pairs of components tried in one round
_MOST_ROUNDS = 60
_LEAST_ROOM = 1e-12  # a fraction
_LEAST_GAIN = 1e-6  # K


@attrs.frozen(kw_only=True)
class Extremum:
    """A blend that flashes below, or above, all of its components.

    Attributes
    ----------
    kind : {"minimum", "maximum"}
    flash_point_K : float
    fractions : tuple of float
        On the basis asked for. In a two-liquid region the same value holds along the whole tie line.
    depth_K : float
        How far it lies beyond the nearest pure flash point.
    """

    kind: Literal["minimum", "maximum"]
    flash_point_K: float
    fractions: tuple[float, ...]
    depth_K: float

    @property
    def message(self) -> Notice:
        """The same as a notice."""
        if self.kind == "maximum":
            text = f"Some blends flash up to {self.depth_K:.1f} K above each of their components."
            return Notice("maximum-flash-point", text)
        text = f"Some blends are more hazardous than each of their components, by up to {self.depth_K:.1f} K."
        return Notice("minimum-flash-point", text)


def extrema(calculator: Calculator, basis: Basis | None = None) -> list[Extremum]:
    """Find the blends that flash below, or above, all the pure components.

    Parameters
    ----------
    calculator : Calculator
    basis : {"mole", "mass", "volume"}, optional
        That of the fractions in the result.

    Returns
    -------
    list of Extremum
        The minimum and the maximum, each only if it lies beyond all the pure values.

    Examples
    --------
    >>> import flashpoint
    >>> blend = flashpoint.compose(["ethanol", "octane"], basis="mole")
    >>> [(each.kind, round(each.depth_K)) for each in flashpoint.extrema(blend)]
    [('minimum', 8)]
    """
    basis = calculator.basis_for(basis)
    found = (_find_extremum(calculator, basis, "minimum"), _find_extremum(calculator, basis, "maximum"))
    return [extremum for extremum in found if extremum]


def _find_extremum(calculator: Calculator, basis: Basis, kind: Literal["minimum", "maximum"]) -> Extremum | None:
    # A maximum is the minimum of the negated flash point.
    sign = 1 if kind == "minimum" else -1

    def signed_flash_point(fractions: Array) -> Array:
        return np.asarray(sign * calculator.flash_point(fractions, basis))

    volatile = np.array([not component.is_left_out for component in calculator.components])
    lowest_pure = signed_flash_point(np.eye(len(volatile))[volatile]).min()
    if not np.isfinite(lowest_pure):
        return None
    fractions, lowest = _find_lowest(signed_flash_point, volatile)
    if not (np.isfinite(lowest) and lowest < lowest_pure - _DEPTH_K):
        return None
    return Extremum(
        kind=kind, flash_point_K=sign * lowest, fractions=tuple(fractions.tolist()), depth_K=float(lowest_pure - lowest)
    )


def _find_lowest(function: Callable[[Array], Array], allowed: Mask) -> tuple[Array, float]:
    """Return the fractions of the `allowed` components where the function is lowest, and the value there.

    Samples the corners and the inside, then moves amounts between pairs of components for as long as that helps.
    It needs no derivatives, so kinks at phase boundaries and infinite values do it no harm.
    """
    random, pure = np.random.default_rng(0), np.eye(len(allowed))
    # Each component in turn, with a random one in place of any that is not allowed.
    turns = np.tile(pure, (_CORNERS_A_COMPONENT, 1))
    corners = pure[np.where(allowed, random.random(turns.shape) - 2 * turns, np.inf).argmin(axis=1)]
    weights = random.dirichlet(np.full(min(len(pure), _CORNERS_BLENDED), _DIRICHLET_ALPHA), _INNER_SAMPLES)
    inside = np.einsum("sk,skn->sn", weights, corners[random.integers(len(corners), size=weights.shape)])
    samples = np.vstack([corners, inside])
    values = function(samples)
    results = [_descend(function, samples[i], float(values[i]), allowed) for i in values.argsort()[_START_RANKS]]
    return min(results, key=lambda result: result[1])


def _descend(function: Callable[[Array], Array], x: Array, value: float, allowed: Mask) -> tuple[Array, float]:
    random = np.random.default_rng(1)
    for _ in range(_MOST_ROUNDS):
        # room[i, j] is how much can move from component i to component j.
        room = np.minimum(x[:, None], (allowed - x)[None, :]) * (1 - np.eye(len(x)))
        moves = random.permutation(np.argwhere(room > _LEAST_ROOM))[:_MOST_MOVES]
        if not len(moves):
            break
        givers, takers = moves.T
        directions = (np.eye(len(x))[takers] - np.eye(len(x))[givers]) * room[givers, takers][:, None]
        trials = np.clip(x + _STEPS[:, None, None] * directions, 0, allowed).reshape(-1, len(x))
        values = function(trials)
        if not values.min() < value - _LEAST_GAIN:
            break
        x, value = trials[values.argmin()], float(values.min())
    return x, value
