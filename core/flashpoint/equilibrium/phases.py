"""Splits mixtures into their stable liquid phases, however many, by minimising the Gibbs energy."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import SolverError
from flashpoint.equilibrium.liquid import Liquid, Phases, Present
from flashpoint.equilibrium.stability import RESOLVED, find_new_phase

_ADDITIONS = 10
_NEWTON_ROUNDS = 200
# Near a plait point the Gibbs energy is too flat to go further. This imbalance moves a flash point by 0.002 K.
_SETTLED = 1e-4
_EXACT = 1e-12
_DAMPING, _DAMPING_WHEN_NEAR = 1e-3, 1e-6  # of the first step; they bear on speed only
# There a new liquid may also lie so little below the tangent plane that the minimiser cannot grow it. One that lies
# less deep than this is then left out. That settled every failure among a million seeded mixtures.
_FAINT = 1e-6
_TRIAL_SIZES = np.log([3.0, 1.0, 0.3, 0.1, 0.03, *10.0 ** -np.arange(2, 15)])


class _State(NamedTuple):
    """A split of z. Working with log shares keeps trace components exact and the mass balance closed."""

    ln_shares: Array
    x: Array
    ln_gamma: Array
    imbalance: Array
    """Each phase's chemical potentials, less their mean over the phases."""
    gibbs: Array
    error: Array

    def take(self, rows: Indices | Mask) -> "_State":
        return _State(*(array[..., rows] for array in self))

    def put(self, rows: Indices, other: "_State") -> None:
        for mine, theirs in zip(self, other, strict=True):
            mine[..., rows] = theirs


def _evaluate(liquid: Liquid, T: Array, z: Array, ln_shares: Array) -> _State:
    ln_shares = np.maximum(ln_shares - ln_shares.max(axis=0), -300.0)
    ln_shares -= np.log(np.exp(ln_shares).sum(axis=0))
    shares = np.exp(ln_shares)
    amounts = (shares * z).sum(axis=1, keepdims=True)
    x = shares * z / amounts
    ln_gamma = liquid.ln_gamma_of_phases(T, x)
    if len(shares) > 1 and not z.all():
        # An absent component moves nothing else, so its shares follow at once.
        held = np.log(amounts) - ln_gamma
        held = np.maximum(held - held.max(axis=0), -300.0)
        ln_shares = np.where(z == 0, held - np.log(np.exp(held).sum(axis=0)), ln_shares)
        shares = np.exp(ln_shares)
    # ln z is the same in every phase, so it is left out; zero fractions then need no care.
    potential = ln_shares - np.log(amounts) + ln_gamma
    mean = (shares * potential).sum(axis=0)
    imbalance = potential - mean
    error = np.abs(shares * imbalance).max(axis=(0, 1))
    return _State(ln_shares, x, ln_gamma, imbalance, (z * mean).sum(axis=0), error)


def equilibrate(liquid: Liquid, T: Array, z: Array, layers: Array | None = None) -> Iterator[Phases]:
    """Yield the stable phases of every mixture, grouped by their number. `layers` is what `Roots` knows of them."""
    rows = np.arange(len(T))
    if layers is not None:
        is_open, counts = np.isnan(layers[0, 0]), 1 + layers.any(axis=1).sum(axis=0)
        for count in sorted(set(counts[~is_open].tolist())):
            known = rows[(counts == count) & ~is_open]
            ln_shares = np.concatenate([np.zeros((1, len(z), len(known))), layers[: count - 1, :, known]])
            state = _evaluate(liquid, T[known], z[:, known], ln_shares)
            yield Phases(known, np.exp(state.ln_shares), state.x, state.ln_gamma)
        if not len(rows := rows[is_open]):
            return
    yield from _grown(liquid, T, z, rows, RESOLVED)


def _grown(liquid: Liquid, T: Array, z: Array, rows: Indices, depth: float) -> Iterator[Phases]:
    """Yield the phases of these rows, from one liquid on, adding each that lies `depth` below the tangent plane."""
    pending = [(rows, _evaluate(liquid, T[rows], z[:, rows], np.zeros((1, len(z), len(rows)))))]
    for _ in range(_ADDITIONS):
        grown: list[tuple[Indices, _State]] = []
        for rows, state in pending:
            phases = Phases(rows, np.exp(state.ln_shares), state.x, state.ln_gamma)
            if not liquid.can_split:
                yield phases
                continue
            unstable, new_ln_gamma = find_new_phase(liquid, T[rows], phases.activities, state.x, depth=depth)
            if not unstable.all():
                yield Phases(*(array[..., ~unstable] for array in attrs.astuple(phases, recurse=False)))
            if unstable.any():
                rows = rows[unstable]
                seeded = _seed(liquid, T[rows], z[:, rows], state.take(unstable), new_ln_gamma[:, unstable])
                grown += _settle(liquid, T, z, rows, seeded)
        pending = grown
        if not pending:
            return
    rows = np.concatenate([rows for rows, _ in pending])
    if depth >= _FAINT:
        raise _unsettled(T[rows], z[:, rows])
    yield from _grown(liquid, T, z, rows, _FAINT)


def followed(liquid: Liquid, T: Array, z: Array, phases: Phases, *, tolerance: float = _EXACT) -> tuple[Phases, Mask]:
    """Return the same phases at a nearby T or z, and where they all settled. Their stability is not tested."""
    if len(phases.x) == 1:
        return Phases(phases.rows, phases.shares, z[None], liquid.ln_gamma(T, z)[None]), np.full(len(T), True)
    start = _evaluate(liquid, T, z, np.log(phases.shares))
    state = _minimise(liquid, T, z, start, tolerance=tolerance, first_damping=_DAMPING_WHEN_NEAR)
    shares = np.exp(state.ln_shares)
    # The error is weighted by the shares, so a liquid that is vanishing would pass for settled.
    is_balanced = np.abs(state.x * state.imbalance).max(axis=(0, 1)) < _SETTLED
    settled = (state.error < max(tolerance, 1e-9)) & is_balanced
    for first, second in combinations(state.x, 2):
        settled &= ~_are_twins(first, second)
    return Phases(phases.rows, shares, state.x, state.ln_gamma), settled


def _unsettled(T: Array, z: Array) -> SolverError:
    return SolverError(
        f"The liquid-liquid split did not converge at {T[0]:.2f} K for the mole fractions {z[:, 0].round(6)}. "
        "Check the activity model's parameters, or choose another model."
    )


def _seed(liquid: Liquid, T: Array, z: Array, state: _State, new_ln_gamma: Array) -> _State:
    """Add the new phase, in whichever of a range of amounts lowers the Gibbs energy most."""
    shares = np.exp(state.ln_shares)
    potential = state.ln_shares - np.log((shares * z).sum(axis=1, keepdims=True)) + state.ln_gamma
    affinity = (shares * potential).sum(axis=0) - new_ln_gamma
    sizes, mixtures = len(_TRIAL_SIZES), len(T)
    new = np.tile(affinity, sizes) + np.repeat(_TRIAL_SIZES, mixtures)
    trials = _evaluate(
        liquid, np.tile(T, sizes), np.tile(z, sizes), np.concatenate([np.tile(state.ln_shares, sizes), new[None]])
    )
    # A phase that holds next to nothing of any component would pass for converged, so it is no candidate.
    is_real = _is_real(np.exp(trials.ln_shares[-1]), np.tile(z, sizes), least=1e-7)
    best = np.where(is_real, trials.gibbs, np.inf).reshape(sizes, mixtures).argmin(axis=0)
    return trials.take(best * mixtures + np.arange(mixtures))


def _settle(liquid: Liquid, T: Array, z: Array, rows: Indices, state: _State) -> Iterator[tuple[Indices, _State]]:
    """Minimise the Gibbs energy, and begin again without any phase that vanishes on the way."""
    for group, reduced in _pruned(liquid, T, z, rows, _minimise(liquid, T[rows], z[:, rows], state)):
        if 1 < len(reduced.x) < len(state.x):
            yield from _settle(liquid, T, z, group, reduced)
        elif (failed := ~(reduced.error < _SETTLED)).any():
            raise _unsettled(T[group[failed]], z[:, group[failed]])
        else:
            yield group, reduced


def _is_real(shares: Array, z: Array, least: float = 1e-10) -> Mask:
    """Tell whether each phase holds more than a trace of some component."""
    result: Mask = (shares * (z > 0)).max(axis=-2) > least
    return result


def _are_twins(x: Array, other: Array) -> Mask:
    """Tell where two liquids have become one."""
    result: Mask = np.abs(np.sqrt(x) - np.sqrt(other)).max(axis=0) < 1e-4
    return result


def _minimise(
    liquid: Liquid, T: Array, z: Array, state: _State, *, tolerance: float = _EXACT, first_damping: float = _DAMPING
) -> _State:
    """Minimise the Gibbs energy by Levenberg-Marquardt steps, each kept only if it goes downhill."""
    damping = np.full(len(T), first_damping)
    rows = np.arange(len(T))
    for _ in range(_NEWTON_ROUNDS):
        now = state.take(rows)
        step = _newton_step(liquid, T[rows], now, damping[rows], Present.in_each(z[:, rows]))
        trial = _evaluate(liquid, T[rows], z[:, rows], now.ln_shares + step)
        change = trial.gibbs - now.gibbs
        # Near the minimum the Gibbs energy is lost in rounding, and the imbalance must decide.
        accepted = (change < -1e-14) | ((change < 1e-13) & (trial.error < now.error))
        state.put(rows[accepted], trial.take(accepted))
        damping[rows] = np.where(accepted, np.maximum(damping[rows] / 10, 1e-13), damping[rows] * 8)
        is_whole = _is_real(np.exp(state.ln_shares[..., rows]), z[:, rows]).all(axis=0)
        rows = rows[is_whole & (state.error[rows] > tolerance) & (damping[rows] < 1e6)]
        if not len(rows):
            break
    return state


def _newton_step(liquid: Liquid, T: Array, state: _State, damping: Array, among: Present) -> Array:
    x = among.of(state.x)
    phases, count, mixtures = x.shape
    shares = np.exp(among.of(state.ln_shares)).transpose(2, 0, 1)
    jacobians = liquid.jacobians(T, state.x, state.ln_gamma, among=among)
    # How each phase's potentials answer to relative changes in its amounts, less the identity.
    response = np.stack([(each - 1) * own.T[:, None, :] for each, own in zip(jacobians, x, strict=True)], axis=2)
    centring = np.eye(phases)[None, :, None, :] - shares.transpose(0, 2, 1)[:, None, :, :]
    matrix = (centring[..., None] * response[:, None]).reshape(mixtures, phases * count, phases * count)
    matrix += (1 + damping)[:, None, None] * np.eye(phases * count)
    gradient = among.of(state.imbalance).reshape(phases * count, mixtures).T
    step = np.linalg.solve(matrix, -gradient[..., None])[..., 0].T.reshape(x.shape)
    # Shortening the whole step keeps its direction; trace components may move further than the bulk.
    bulk = np.sqrt((x * step * step).sum(axis=1)).max(axis=0)
    return among.spread(np.clip(step * np.minimum(1.0, 2.0 / bulk), -20.0, 20.0))


def _pruned(liquid: Liquid, T: Array, z: Array, rows: Indices, state: _State) -> Iterator[tuple[Indices, _State]]:
    """Drop the phases that vanished, and join those that became one."""
    shares = np.exp(state.ln_shares)
    for later in range(1, len(shares)):
        for earlier in range(later):
            twins = _are_twins(state.x[later], state.x[earlier]) & shares[earlier].any(axis=0)
            shares[earlier] += shares[later] * twins
            shares[later] *= ~twins
    real = _is_real(shares, z[:, rows])
    shares = np.take_along_axis(shares, np.argsort(~real, axis=0, kind="stable")[:, None, :], axis=0)
    counts = real.sum(axis=0)
    for count in set(counts.tolist()):
        group = rows[counts == count]
        yield group, _evaluate(liquid, T[group], z[:, group], np.log(shares[:count, :, counts == count]))
