"""The liquid and its vapour at a given temperature."""

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.engine.fractions import AmountsLike
from flashpoint.equilibrium.phases import equilibrate
from flashpoint.specs.component import Basis


@attrs.frozen(eq=False, repr=False)
class State(Displayed):
    """A liquid and its vapour at equilibrium. `Calculator.state` makes one.

    A component that is left out has no pressure, no share in any phase, and NaN for γ. An invalid mixture
    has NaN and no liquid phase.

    Attributes
    ----------
    names : tuple of str
        Of the substances: a premix is listed as its parts.
    partial_pressures : ndarray of shape (..., n)
        Pa.
    gamma : ndarray of shape (..., n)
        The activity over the mole fraction in the whole liquid, all of its phases together.
    liquid_phases : ndarray of shape (...)
        Their number.
    phase_fractions : ndarray of shape (..., phases)
        Each one's share of the moles, the largest first. Zero for one that a mixture lacks.
    phase_mole_fractions : ndarray of shape (..., phases, n)
        NaN for a phase that a mixture lacks.
    """

    names: tuple[str, ...]
    partial_pressures: Array
    gamma: Array
    liquid_phases: NDArray[np.int_]
    phase_fractions: Array
    phase_mole_fractions: Array

    def _summary(self) -> Summary:
        if self.liquid_phases.ndim:
            return Summary(f"{self.liquid_phases.size} mixtures of {', '.join(self.names)}")
        header = (
            "component",
            "partial pressure, Pa",
            "γ",
            *(f"x in liquid {k + 1}" for k in range(len(self.phase_fractions))),
        )
        rows = zip(self.names, self.partial_pressures, self.gamma, *self.phase_mole_fractions, strict=True)
        return Summary(f"{self.partial_pressures.sum():.4g} Pa over {self.liquid_phases} liquid phase(s)", header, rows)


def state_of(evaluator: Evaluator, T: ArrayLike, amounts: AmountsLike, basis: Basis, invalid: str) -> State:
    engine, volatile = evaluator.vapour_engine("state"), evaluator.amounts.volatile
    liquid, names = engine.liquid, evaluator.assembly.formulation.substances
    kelvin, array = evaluator.broadcast(T, amounts, invalid)
    shape, count, total = array.shape[:-1], len(names), len(kelvin)
    pressures, gamma = np.zeros((total, count)), np.full((total, count), np.nan)
    array, positions = array.reshape(total, array.shape[-1]), np.arange(total)
    if (valid := evaluator.valid_rows(array, invalid)) is not None:
        array, positions, pressures[~valid] = array[valid], positions[valid], np.nan
    splits = []
    with np.errstate(all="ignore"):
        for chunk in evaluator.chunks(array, basis):
            block, (z, factors) = positions[chunk.rows], engine.split(chunk.z)
            for phases in equilibrate(liquid, kelvin[block], z):
                rows = block[phases.rows]
                sizes = phases.sizes(z[:, phases.rows])
                scale = np.broadcast_to(factors, z.shape)[:, phases.rows]
                gamma[rows[:, None], volatile] = (scale * phases.overall_gamma(z[:, phases.rows])).T
                pressures[rows[:, None], volatile] = (scale * phases.activities * liquid.pressures(kelvin[rows])).T
                splits.append((rows, sizes.T, phases.x.transpose(2, 0, 1)))
    most = max((sizes.shape[1] for _, sizes, _ in splits), default=1)
    fractions, x = np.zeros((total, most)), np.full((total, most, count), np.nan)
    for rows, sizes, own in splits:
        order = np.argsort(-sizes, axis=1)
        whole = np.zeros((*sizes.shape, count))
        whole[..., volatile] = np.take_along_axis(own, order[..., None], axis=1)
        fractions[rows, : sizes.shape[1]], x[rows, : sizes.shape[1]] = np.take_along_axis(sizes, order, axis=1), whole
    return State(
        names=names,
        partial_pressures=pressures.reshape(*shape, count),
        gamma=gamma.reshape(*shape, count),
        liquid_phases=(fractions > 0).sum(axis=1).reshape(shape),
        phase_fractions=fractions.reshape(*shape, most),
        phase_mole_fractions=x.reshape(*shape, most, count),
    )
