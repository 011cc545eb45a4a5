"""Liquids in closed vessels, whose air they saturate with vapour."""

import copy
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.answer.estimate import Estimate
from flashpoint.answer.flags import extrapolation_flags
from flashpoint.base.arrays import Array, Indices
from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.base.units import ATMOSPHERE
from flashpoint.calculator.answers import source_of
from flashpoint.calculator.question import widened
from flashpoint.engine.contents import Contents
from flashpoint.engine.engines import HOTTEST_DILUTED_K, boiling_index, first_event_index
from flashpoint.equilibrium.liquid import Index
from flashpoint.equilibrium.survey import COLDEST

# No point is sought above this, as organic liquids have decomposed by then. Chosen by judgement.
_HOTTEST_K = 700.0
_SLOPE_STEP_K = 1.0
_LEAST_LN_P_PER_K = 0.01  # a liquid's is 0.02 to 0.1


class Crossing(NamedTuple):
    """Where an index of the vapour reaches 1, in each of some `Vessels`.

    `kelvin` is NaN where the liquid boils first. `continued_K` goes on past the boiling point, and is inf where nothing
    burns. `stopped_K` is where the index reaches 1 or the liquid boils, and `y` holds the headspace's fractions there.
    """

    kelvin: Array
    continued_K: Array
    stopped_K: Array
    y: Array
    ln_index_per_K: Array


class Vessels:
    """Closed vessels, one a column. Each holds the leading composition of `estimates[liquids[i]]` at `pressure_Pa[i]`.

    Attributes
    ----------
    components : tuple of Component
        The volatile ones. `stand_ins` names those that only a reading puts in.
    x : ndarray of shape (components, vessels)
        The mole fractions among them in the liquid.
    """

    def __init__(self, estimates: Sequence[Estimate], liquids: Indices, pressure_Pa: Array) -> None:
        solved = [source_of(each) for each in estimates]
        evaluator = max((each.evaluator for each, _ in solved), key=lambda each: len(each.assembly.resolved))
        self._assembly = assembly = evaluator.assembly
        rows = [widened(each.contents(np.array([column])), assembly).substances for each, column in solved]
        if not (substances := np.vstack(rows))[:, assembly.volatile].any(axis=1).all():
            raise InputError(
                "nothing in the mixture is known to give a vapour. List its solvent, even if that is water.",
                code="no-liquid",
            )
        chunks = evaluator.chunks_of(Contents(ingredients=substances, substances=substances), estimates[0].basis)
        self._z = np.hstack([chunk.z for chunk in chunks])[:, liquids]
        self._engine = evaluator.vapour_engine("headspace")
        self.components, self.stand_ins = assembly.volatile_components, tuple(assembly.formulation.stand_ins.values())
        self.x, scale = self._engine.split(self._z)
        self._scale = np.broadcast_to(scale, self.x.shape)  # The factor by which dissolved solids lower each activity.
        self.pressure_Pa = pressure_Pa
        at_one_atmosphere = [(each.flash_point_K, each.boiling_point_K) for each in estimates]
        self._flash_K, self._boiling_K = np.array(at_one_atmosphere, dtype=float)[liquids].T

    def only(self, columns: Indices) -> "Vessels":
        """Return the vessels at these `columns`, which may repeat."""
        other = copy.copy(self)
        for name in ("x", "pressure_Pa", "_z", "_scale", "_flash_K", "_boiling_K"):
            setattr(other, name, getattr(self, name)[..., columns])
        return other

    def headspace(self, T: Array) -> Array:
        """Return the mole fraction of each component in the saturated air, at the temperatures `T` in kelvin."""
        result: Array = self._scale * self._engine.solver.at_equilibrium(T, self.x)[1] / self.pressure_Pa
        return result

    def crossing(self, index: Index) -> Crossing:
        """Find where `index(T, p)` reaches 1. `p` holds the headspace's mole fractions times one atmosphere."""
        # Under a vacuum, the point may lie far below any flash point.
        survey = self._engine.solver.survey
        survey = attrs.evolve(survey, low=max(survey.low / 2, COLDEST))
        solver = attrs.evolve(self._engine.solver, index=partial(first_event_index, index), survey=survey)
        scale = self._scale * ATMOSPHERE / self.pressure_Pa
        roots = solver.solve_up_to(_HOTTEST_K, np.vstack([self.x, scale]))
        T = np.minimum(roots.T, _HOTTEST_K)
        y, cooler = self.headspace(T), T - _SLOPE_STEP_K
        reached = index(T, y * ATMOSPHERE)
        slope = np.log(reached / index(cooler, self.headspace(cooler) * ATMOSPHERE)) / _SLOPE_STEP_K
        slope = np.fmax(slope, _LEAST_LN_P_PER_K)
        is_reached = np.isfinite(roots.T) & (reached >= boiling_index(T, y * ATMOSPHERE))
        continued = np.where(is_reached, T, T - np.log(reached) / slope)
        return Crossing(np.where(is_reached, T, np.nan), continued, stopped_K=T, y=y, ln_index_per_K=slope)

    def boiling_points(self) -> Array:
        """Return the initial boiling points at the vessels' pressures, in kelvin."""
        return self.crossing(boiling_index).kelvin

    def flash_points(self) -> Array:
        """Return the flash points at the vessels' pressures, in kelvin. NaN where there is none."""
        at_one_atmosphere, engine = np.asarray(self._flash_K), self._engine
        if (self.pressure_Pa == ATMOSPHERE).all():
            return at_one_atmosphere
        crossing = self.crossing(engine.flammability)
        flash = crossing.kelvin
        # As at one atmosphere, a liquid may flash only once a little water has boiled off.
        if len(dried := np.flatnonzero(np.isnan(flash) & (at_one_atmosphere >= self._boiling_K))):
            dry = self.only(dried)
            dry.x *= ~engine.inert[:, None]
            dry.x /= dry.x.sum(axis=0)
            flash[dried] = np.maximum(dry.crossing(engine.flammability).kelvin, crossing.stopped_K[dried])
        flash[np.isnan(at_one_atmosphere) & (flash > HOTTEST_DILUTED_K)] = np.nan
        # What tests have moved it by at one atmosphere holds at any pressure.
        by_equation = engine.flash_point(self._z)
        moved = flash + np.nan_to_num(at_one_atmosphere - by_equation)
        flash = np.where(np.isfinite(by_equation), moved, np.fmin(flash, at_one_atmosphere))
        return np.where(self.pressure_Pa == ATMOSPHERE, at_one_atmosphere, flash)

    def extrapolation_notices(self, T: Array) -> Iterator[Notice]:
        """Yield a notice for each vapour pressure that is used far outside its range at the temperatures `T`."""
        for position, fractions in zip(self._assembly.volatile, self.x, strict=True):
            for flag in extrapolation_flags(self._assembly.resolved[position], fractions > 0, T, T):
                yield flag.notice
