"""Flash points along a path of mixtures, as in a simulator's time loop."""

from contextlib import suppress

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError, PluginError
from flashpoint.base.units import ATMOSPHERE
from flashpoint.calculator import numbers
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.labels import labelled_slopes
from flashpoint.engine.engines import HOTTEST_DILUTED_K, VapourEngine
from flashpoint.engine.fractions import AmountsLike
from flashpoint.equilibrium.nearby import Follower
from flashpoint.specs.component import Basis

# A liquid that comes this near to both flashing and boiling is solved in full.
_CLEARLY_SHORT = 0.98


class Stepper:
    """Gives the flash point of one mixture after another, each from where the last one ended.

    `Calculator.stepper` makes one. Any mixture may follow any other, but small changes are quick. It agrees with
    `Calculator.flash_point` within 0.01 K. It keeps state, so give each stream and each thread its own.

    Attributes
    ----------
    basis : str
        What the amounts measure.
    """

    def __init__(self, evaluator: Evaluator, basis: Basis) -> None:
        self.basis, self._evaluator, self._short = basis, evaluator, evaluator.single_call
        engine = evaluator.engine
        self._engine = engine if isinstance(engine, VapourEngine) and evaluator.evidence is None else None
        self._follower = self._engine and Follower(self._engine.solver)
        self._labelled: AmountsLike | None = None
        self._amounts: list[float] | None = None
        self._moles: float | None = None
        """Their total, if the last mixture was followed to a flash point and has nothing left out."""

    def __repr__(self) -> str:
        return f"<Stepper: {', '.join(self._evaluator.amounts.names)} by {self.basis}>"

    def __call__(self, amounts: AmountsLike) -> float:
        """Return the flash point of one mixture in kelvin, or ``inf``. `amounts` are as for `flash_point`."""
        evaluator, follower, read = self._evaluator, self._follower, self._short.fractions(amounts, self.basis)
        self._amounts, self._moles = read[2] if read else self._one_mixture(amounts), None
        self._labelled = None if read else amounts
        if follower and not follower.is_following and (T := self._short.flash_point(amounts, self.basis)):
            return T
        if follower and read:
            T = self._by_equation(follower, read[0])
            if self._short.keeps_the_number(read[2], self.basis, T) and (np.inf > T or not evaluator.holds_doubt.any()):
                self._moles = read[1] if np.inf > T and follower.is_following else None
                return T
        array = np.array(self._amounts)
        if follower and not read and not array[evaluator.holds_doubt].any():
            with np.errstate(all="ignore"):
                [chunk] = evaluator.chunks(array, self.basis)
            T = self._by_equation(follower, chunk.z)
            if not numbers.needs_readings(evaluator, array, self.basis, T):
                return T
        return float(numbers.flash_points(evaluator, array, self.basis, invalid="raise"))

    def gradient(self) -> Array:
        """Return the kelvin for each unit of each amount, at the last mixture. NaN if that has no flash point."""
        if self._amounts is None:
            raise InputError("There is no mixture yet. Call the stepper with amounts first.", code="bad-argument")
        if self._follower and self._moles:
            result = self._short.by_amounts(self._follower.gradient(), self._moles, self.basis)
        else:
            result = self._short.gradient(self._amounts, self.basis)
        if result is None:
            result = numbers.gradients(self._evaluator, np.array(self._amounts), self.basis)
        slopes: Array = labelled_slopes(result, self._labelled, self._evaluator.amounts.names)
        return slopes

    def _one_mixture(self, amounts: AmountsLike) -> list[float]:
        array = self._evaluator.amounts.as_array(amounts)
        if array.ndim != 1:
            raise InputError(
                f"The amounts have shape {array.shape}. A stepper takes one mixture; pass many to `flash_point`.",
                code="wrong-shape",
            )
        return list(array.astype(float).tolist())

    def _by_equation(self, follower: Follower, z: Array) -> float:
        """Return the equation's result: followed from the last mixture if it can be, and else solved in full."""
        engine = self._engine
        assert engine
        x, scale = (z, 1.0) if len(z) == engine.liquid.count else engine.split(z)
        # A wild step may take a model where it fails. If the root lies there too, the full solve says so.
        with suppress(PluginError, np.linalg.LinAlgError):
            if found := follower.root(x, scale):
                T, p = found
                if p.sum() < _CLEARLY_SHORT * ATMOSPHERE and T < HOTTEST_DILUTED_K:
                    return T
                has_boiled = engine.flammability(np.array([T]), p) < _CLEARLY_SHORT
                if has_boiled and (engine.keeps_inert(engine.padded(z)) or not x[~engine.inert].any()):
                    return np.inf
        with np.errstate(all="ignore"):
            solved = engine.solve(engine.padded(z))
        follower.start(x, None if solved.dried[0] else solved.roots)
        return float(solved.T[0])
