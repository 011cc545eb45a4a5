"""A flash-point limit in the form that optimisers need."""

import math

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.calculator import numbers
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.labels import aligned
from flashpoint.engine.engines import ClosedFormEngine, VapourEngine
from flashpoint.engine.fractions import AmountsLike
from flashpoint.equilibrium.liquid import ideal
from flashpoint.specs.component import Basis

# The slope of the constraint, per kelvin: about what a rule that judges the vapour gives near the limit.
_PER_KELVIN = 0.03


@attrs.frozen(eq=False, repr=False)
class Constraint:
    """A lower limit on the flash point, as a function of the amounts. `Calculator.constraint` makes one.

    It is zero where the liquid flashes at the limit, positive where it flashes higher or cannot, and of order 1. It
    judges the vapour at the limit, so it is finite everywhere. Negative amounts continue it along its tangent.

    Attributes
    ----------
    limit_K : float
    basis : str
        What the amounts measure.
    """

    _evaluator: Evaluator
    limit_K: float
    basis: Basis

    def __repr__(self) -> str:
        return f"<Constraint: flash point ≥ {self.limit_K:.2f} K>"

    def __call__(self, amounts: AmountsLike) -> float | Array:
        array, inside = self._with_nearest_liquid(amounts)
        value = np.array(self._evaluator.map(self._value, inside, self.basis))
        is_open = numbers.needs_readings(self._evaluator, inside, self.basis, self.limit_K)
        if self._evaluator.holds_doubt.any() or is_open.any():
            value = self._with_readings(value, inside, is_open)
        if (array < 0).any():
            value = value + (self.gradient(inside) * np.minimum(array, 0)).sum(axis=-1)
        return value if np.ndim(value) else float(value)

    def gradient(self, amounts: AmountsLike) -> Array:
        """Return its slope by each of the `amounts`, in their shape."""
        evaluator, inside = self._evaluator, self._with_nearest_liquid(amounts)[1]
        result = evaluator.map_gradient(self._gradient, inside, self.basis)
        if (is_open := numbers.needs_readings(evaluator, inside, self.basis, self.limit_K)).any():
            _, slopes = numbers.slopes_of_centres(evaluator, inside[is_open], self.basis)
            result[is_open] = _PER_KELVIN * slopes
        return np.nan_to_num(result)

    def _with_readings(self, value: Array, inside: Array, is_open: Mask) -> Array:
        """Go by the number of `estimate` where readings or tests bear on it, and by a doubt on having none."""
        evaluator = self._evaluator
        flash_points = np.array(evaluator.map(evaluator.engine.flash_point, inside, self.basis))
        flash_points[is_open], centres = numbers.weighed(evaluator, inside[is_open], self.basis)
        value[is_open] = _PER_KELVIN * (centres - self.limit_K)
        lowest = numbers.lowest_in_doubt(evaluator, inside, self.basis, among=np.isinf(flash_points))
        return np.minimum(value, _PER_KELVIN * (lowest - self.limit_K))

    def _with_nearest_liquid(self, amounts: AmountsLike) -> tuple[Array, Array]:
        """Return the amounts as given, and the nearest liquid. Where there is none, an even blend stands in."""
        array = np.asarray(self._evaluator.amounts.as_array(aligned(amounts)), dtype=float)
        inside, volatile = np.maximum(array, 0), np.flatnonzero(self._evaluator.amounts.has_liquid)
        inside[..., volatile] += (inside[..., volatile].sum(axis=-1, keepdims=True) == 0) / max(len(volatile), 1)
        return array, inside

    def _value(self, z: Array) -> Array:
        engine = self._evaluator.engine
        if isinstance(engine, ClosedFormEngine):
            return _PER_KELVIN * (engine.flash_point(z) - self.limit_K)
        margin, tilt = self._margin_and_tilt(engine, z)
        return margin * tilt

    def _margin_and_tilt(self, engine: VapourEngine, z: Array) -> tuple[Array, Array]:
        """Return a margin that is flat across two liquids, and a factor from Raoult's law that slopes it there."""
        T = np.full(z.shape[1], self.limit_K)
        margin = math.log(2) - np.logaddexp(0, engine.residual(T, z))
        x, scale = engine.split(z)
        return margin, 1 + np.log1p(engine.flammability(T, x * scale * engine.liquid.pressures(T)))

    def _gradient(self, z: Array) -> Array:
        engine = self._evaluator.engine
        if isinstance(engine, ClosedFormEngine):
            return _PER_KELVIN * engine.gradient(z)

        def index(T: Array, p: Array) -> Array:
            return 1 + engine.flammability(T, p)  # Its logarithm is finite where nothing can burn.

        T = np.full(z.shape[1], self.limit_K)
        margin, tilt = self._margin_and_tilt(engine, z)
        raoult = attrs.evolve(engine, liquid=attrs.evolve(engine.liquid, ln_gamma=ideal, can_split=False))
        of_tilt, of_margin = (each.slopes_at(index, T, z, None, by_amount="all").by_amount for each in (raoult, engine))
        return margin * of_tilt - tilt * of_margin
