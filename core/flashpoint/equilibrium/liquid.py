"""The functions that the numerics work on, and the phases that they find."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Protocol

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices
from flashpoint.equilibrium.binaries import Valleys

Index = Callable[[Array, Array], Array]
"""A function of T and partial pressures that rises through 1 at some event: a flash, or boiling."""

Terms = tuple[Array, ...]
"""What an activity model has worked out for some temperatures, which run along the last axis of each array."""

_STEP = 1e-6
_REPAYS_STAGES = 150  # mole fractions; it bears on speed only


class Pressures(Protocol):
    def __call__(self, T: Array, *, allow_nan: bool = False) -> Array: ...


@attrs.frozen
class StagedActivity:
    """ln γ in two stages, so that the work for a temperature is done once for all the compositions tried at it.

    This base class serves a model that has no stages: its only term is the temperature.
    """

    whole: Callable[[Array, Array], Array]

    def __call__(self, T: Array, x: Array) -> Array:
        return self.whole(T, x)

    def terms(self, T: Array) -> Terms:
        return (T,)

    def from_terms(self, terms: Terms, x: Array, columns: Indices) -> Array:
        """Return ln γ from the temperature terms. `columns` says which temperature each composition is at."""
        return self.whole(terms[0][columns], x)

    def at_one(self, T: float, x: Array) -> Array:
        """Return ln γ for many compositions at one temperature."""
        return self.from_terms(self.terms(np.array([T])), x, np.zeros(x.shape[1], dtype=np.intp))

    def at_each(self, T: Array) -> Callable[[Array], Array]:
        """Return a function that gives ln γ at all of T, for one composition of shape (n, 1). It may be unguarded."""
        return partial(self._repeated, T)

    def _repeated(self, T: Array, x: Array) -> Array:
        return self.whole(T.copy(), x.repeat(len(T), axis=1))


def ideal(T: Array, x: Array) -> Array:
    return np.zeros(x.shape)


def one_sided(base: Array | float, near: Array, far: Array, step: Array | float) -> Array:
    """Return a second-order derivative from values at 0, 1 and 2 steps, so that no fraction goes below zero."""
    return (4 * near - far - 3 * base) / (2 * step)


@attrs.frozen
class Present:
    """Narrows arrays to the components that each mixture holds. A catalogue's rows hold few of its many."""

    count: int
    picks: Indices | None = None
    """(k, m), filled up with absent ones. None stands for all."""

    @classmethod
    def in_each(cls, z: Array) -> "Present":
        most = int(np.count_nonzero(z, axis=0).max())
        return cls(len(z), np.argsort(z == 0, axis=0, kind="stable")[:most] if most < len(z) else None)

    def take(self, columns: Indices) -> "Present":
        return self if self.picks is None else Present(self.count, self.picks.take(columns, axis=1))

    def of(self, array: Array) -> Array:
        """Pick the present components of an array: from (..., n, m) to (..., k, m)."""
        return array if self.picks is None else array[..., self.picks, np.arange(array.shape[-1])]

    def spread(self, array: Array) -> Array:
        """Undo `of`, with zeros for the absent components."""
        if self.picks is None:
            return array
        result = np.zeros((*array.shape[:-2], self.count, array.shape[-1]))
        result[..., self.picks, np.arange(array.shape[-1])] = array
        return result

    def directions(self) -> Array:
        """Return one mole of each present component, in the shape (k, n, m)."""
        picks = np.arange(self.count)[:, None] if self.picks is None else self.picks
        result: Array = (picks[:, None, :] == np.arange(self.count)[:, None]).astype(float)
        return result


@attrs.frozen
class Liquid:
    count: int
    ln_gamma: Callable[[Array, Array], Array]
    pressures: Pressures
    can_split: bool
    valleys: Valleys | None = None
    """Compositions, besides the pure ones, from which to look for a new phase."""
    is_slow: bool = False
    """Whether each column of `ln_gamma` costs more than a call does."""

    @cached_property
    def staged(self) -> StagedActivity:
        return self.ln_gamma if isinstance(self.ln_gamma, StagedActivity) else StagedActivity(self.ln_gamma)

    def activities(self, T: Array, x: Array) -> Array:
        """Return the activities of the liquid as one phase, stable or not."""
        return x * np.exp(self.ln_gamma(T, x))

    def ln_gamma_at(self, T: float, x: Array) -> Array:
        """Return ln γ for many compositions at one temperature."""
        return self.staged.at_one(T, x)

    def ln_gamma_of_phases(self, T: Array, x: Array) -> Array:
        """Return ln γ for x of shape (phases, n, m), in one call of the model."""
        phases, count, mixtures = x.shape
        side_by_side = x.transpose(1, 0, 2).reshape(count, -1)
        if phases == 1 or x.size < _REPAYS_STAGES:
            flat = self.ln_gamma(np.concatenate([T] * phases), side_by_side)
        else:
            flat = self.staged.from_terms(self.staged.terms(T), side_by_side, np.arange(phases * mixtures) % mixtures)
        return flat.reshape(count, phases, mixtures).transpose(1, 0, 2)

    def jacobians(
        self, T: Array, x: Array, ln_gamma: Array, *, precise: bool = False, among: Present | None = None
    ) -> Array:
        """Return ∂ ln γ_i / ∂ n_j for one mole of each phase of x, as (phases, m, n, n), in one call of the model.

        Among the k present components it is (phases, m, k, k), with zeros for adding one that a mixture lacks.
        """
        phases, count, mixtures = x.shape
        is_narrowed = among is not None and among.picks is not None
        picks = among.picks if among and among.picks is not None else np.arange(count)[:, None].repeat(mixtures, axis=1)
        slot, column = np.nonzero((x[:, picks, np.arange(mixtures)] > 0).any(axis=0) | (not is_narrowed))
        steps = np.array([_STEP, 2 * _STEP] if precise else [0.1 * _STEP])[:, None, None]

        moved = np.empty((count, len(steps), phases, len(column)))
        np.divide(x.transpose(1, 0, 2).take(column, axis=2)[:, None], 1 + steps, out=moved)
        moved[picks[slot, column], :, :, np.arange(len(column))] += (steps / (1 + steps))[:, 0]
        columns = np.tile(column, len(steps) * phases)
        after = self.staged.from_terms(self.staged.terms(T), moved.reshape(count, -1), columns).reshape(moved.shape)
        before = ln_gamma.transpose(1, 0, 2).take(column, axis=2)[:, None]
        change = after - before
        if is_narrowed:
            change = np.take_along_axis(change, picks[:, None, None, column], axis=0)
        slopes = one_sided(0.0, change[:, 0], change[:, 1], _STEP) if precise else change[:, 0] / steps[0]
        result = np.zeros((phases, mixtures, len(picks), len(picks)))
        result[:, column, :, slot] = slopes.T
        return result


@attrs.frozen
class Phases:
    """Mixtures at equilibrium that have the same number of liquid phases."""

    rows: Indices
    shares: Array
    """(phases, n, m): the part of each component that each phase holds. Defined for absent components too."""
    x: Array
    ln_gamma: Array

    @property
    def activities(self) -> Array:
        result: Array = (self.shares * self.x * np.exp(self.ln_gamma)).sum(axis=0)
        return result

    def sizes(self, z: Array) -> Array:
        """Return each phase's share of the moles, in the shape (phases, m)."""
        result: Array = (self.shares * z).sum(axis=1)
        return result

    def overall_gamma(self, z: Array) -> Array:
        """Return each activity over its mole fraction in the whole liquid. It is defined for absent components too."""
        result: Array = 1 / (self.sizes(z)[:, None] * np.exp(-self.ln_gamma)).sum(axis=0)
        return result
