"""Derivatives of an index of the vapour, with the liquid phases kept in equilibrium."""

from typing import Literal

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.equilibrium.liquid import Index, Liquid, Phases, Present, one_sided
from flashpoint.equilibrium.phases import equilibrate

ByAmount = Literal["all", "present", "none"]
"""The components by whose amounts derivatives are wanted."""

_KELVIN_STEP = 1e-3
_PASCAL_STEP = 1e-2


@attrs.frozen
class Slopes:
    """Of ln(index), at given temperatures and compositions."""

    by_temperature: Array
    phase_count: Array
    by_amount: Array
    """(n, m): for adding moles of each component to one mole of the mixture."""
    by_ln_pressure: Array
    """(n, m): each component's share in the index."""
    ln_gamma: Array
    x: Array
    """Both are averaged over the phases, by where each component is."""
    activities: Array

    @property
    def of_root(self) -> Array:
        """How the temperature at which the index is 1 moves with each amount."""
        return -self.by_amount / self.by_temperature


def slopes(
    liquid: Liquid, index: Index, T: Array, z: Array, layers: Array | None, *, by_amount: ByAmount, scale: Array | float
) -> Slopes:
    """Return the slopes of the index at equilibrium. `scale`, a number or (n, m), multiplies each pressure."""
    result = Slopes(*np.zeros((2, len(T))), *np.zeros((5, *z.shape)))
    for phases in equilibrate(liquid, T, z, layers):
        rows, a = phases.rows, phases.activities
        here = T[rows]
        among = Present(len(z)) if by_amount == "all" else Present.in_each(z[:, rows])
        a_by_T, a_by_amount = _activity_slopes(liquid, here, z[:, rows], phases, among, by_amount != "none")
        factor = scale if isinstance(scale, float) else scale[:, rows]
        saturation = factor * liquid.pressures(here)
        p = a * saturation
        value = index(here, p)
        by_pressure = _pressure_slopes(index, here, p, value, among) / value
        warmer, cooler = (
            index(here + dT, factor * a * liquid.pressures(here + dT)) for dT in (_KELVIN_STEP, -_KELVIN_STEP)
        )
        by_activity = among.of(by_pressure * saturation)
        result.by_temperature[rows] = np.log(warmer / cooler) / (2 * _KELVIN_STEP) + (by_activity * a_by_T).sum(axis=0)
        if a_by_amount is not None:
            result.by_amount[:, rows] = among.spread(np.einsum("im,mij->jm", by_activity, a_by_amount))
        result.by_ln_pressure[:, rows] = by_pressure * p
        result.ln_gamma[:, rows] = (phases.shares * phases.ln_gamma).sum(axis=0)
        result.x[:, rows], result.activities[:, rows] = (phases.shares * phases.x).sum(axis=0), a
        result.phase_count[rows] = len(phases.x)
    return result


def _pressure_slopes(index: Index, T: Array, p: Array, value: Array, among: Present) -> Array:
    """Return the index's derivative by each partial pressure, or zero for a component that is not `among`."""
    by_pressure = []
    for direction in among.directions():
        step = _PASCAL_STEP * direction
        by_pressure.append(one_sided(value, index(T, p + step), index(T, p + 2 * step), _PASCAL_STEP))
    return among.spread(np.array(by_pressure))


def _activity_slopes(
    liquid: Liquid, T: Array, z: Array, whole: Phases, among: Present, by_amount: bool
) -> tuple[Array, Array | None]:
    """Return ∂a/∂T of shape (k, m) and ∂a_i/∂n_j of shape (m, k, k), from the linearised equilibrium."""
    phases, z = Phases(whole.rows, *map(among.of, (whole.shares, whole.x, whole.ln_gamma))), among.of(z)
    phase_count, count, mixtures = phases.x.shape
    either_side = liquid.ln_gamma_of_phases(np.concatenate([T + _KELVIN_STEP, T - _KELVIN_STEP]), np.tile(whole.x, 2))
    warmer, cooler = either_side[..., :mixtures], either_side[..., mixtures:]
    ln_gamma_by_T = among.of(warmer - cooler) / (2 * _KELVIN_STEP)
    if phase_count == 1 and not by_amount:
        return phases.activities * ln_gamma_by_T[0], None
    jacobians = liquid.jacobians(T, whole.x, whole.ln_gamma, precise=True, among=among)
    responses = np.eye(count) + phases.x.transpose(0, 2, 1)[..., None] * (jacobians - 1)
    if phase_count == 1:
        return phases.activities * ln_gamma_by_T[0], np.exp(phases.ln_gamma[0]).T[:, :, None] * responses[0]

    # Unknowns: the change in each phase's amounts, then in the activities times their capacity.
    # No amount is divided by, so this holds for absent components too.
    amounts = phases.shares * z
    holds = amounts.sum(axis=1, keepdims=True) * np.exp(-phases.ln_gamma)
    capacity = holds.sum(axis=0)
    size = (phase_count + 1) * count
    matrix, causes = np.zeros((mixtures, size, size)), np.zeros((mixtures, size, count + 1))
    last = slice(phase_count * count, size)
    for k, response in enumerate(responses):
        own = slice(k * count, (k + 1) * count)
        matrix[:, own, own] = response
        matrix[:, own, last] = -(holds[k] / capacity).T[:, :, None] * np.eye(count)
        matrix[:, last, own] = np.eye(count)
        causes[:, own, count] = -(amounts[k] * ln_gamma_by_T[k]).T
    causes[:, last, :count] = np.eye(count)
    change = np.linalg.solve(matrix, causes)[:, last] / capacity.T[:, :, None]
    return change[:, :, count].T, change[:, :, :count]
