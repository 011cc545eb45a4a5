"""The temperatures at which the saturated vapour of a liquid reaches its limits."""

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices
from flashpoint.base.units import ATMOSPHERE
from flashpoint.engine.diluted_engine import HOTTEST_DILUTED_K
from flashpoint.engine.engines import FirstEvent, VapourEngine, boiling_index
from flashpoint.equilibrium.liquid import Index
from flashpoint.equilibrium.survey import COLDEST
from flashpoint.tools.studies.vapour.limits import Limit
from flashpoint.tools.studies.vapour.liquids import Liquids

# No point is sought above this, as organic liquids have decomposed by then. Chosen by judgement.
_HOTTEST_K = 700.0
_SLOPE_STEP_K = 1.0
_LEAST_LN_P_PER_K = 0.01  # a liquid's is 0.02 to 0.1
# These two only widen the intervals. Both are model-supplied and unchecked.
_LIMITS_WIDEN_PER_K = 0.00078  # relative, above 25 °C: Burgess and Wheeler's rule for hydrocarbons
_UPPER_LIMIT_PER_DECADE = 0.206  # mole fraction, for ten times the pressure: Zabetakis's rule
_ROOM_K = 298.15


@attrs.frozen(eq=False, kw_only=True)
class Crossing:
    """Where an index reaches 1, for each liquid."""

    kelvin: Array
    """NaN where the liquid boils first."""
    continued_K: Array
    """The same, but continued past the boiling point. inf where nothing burns."""
    stopped_K: Array
    """Where the index reaches 1 or the liquid boils."""
    y: Array
    """The mole fractions in the headspace by then."""
    ln_index_per_K: Array


@attrs.frozen(eq=False, kw_only=True)
class Vessels:
    """Liquids, each under air at a total pressure of its own. One a column."""

    engine: VapourEngine
    x: Array
    """The mole fractions among the volatile components."""
    scale: Array
    """The factor by which dissolved solids lower each activity."""
    pressure_Pa: Array

    def only(self, columns: Indices) -> "Vessels":
        return attrs.evolve(
            self, x=self.x[:, columns], scale=self.scale[:, columns], pressure_Pa=self.pressure_Pa[columns]
        )

    def without_inerts(self) -> "Vessels":
        x = self.x * ~self.engine.inert[:, None]
        return attrs.evolve(self, x=x / x.sum(axis=0))

    def headspace(self, T: Array) -> Array:
        """The mole fraction of each component in the saturated air."""
        result: Array = self.scale * self.engine.solver.at_equilibrium(T, self.x)[1] / self.pressure_Pa
        return result

    def crossing(self, index: Index) -> Crossing:
        """`index` is given the partial pressures that the same mole fractions would have at one atmosphere."""
        # Under a vacuum, the point may lie far below any flash point.
        survey = self.engine.solver.survey
        survey = attrs.evolve(survey, low=max(survey.low / 2, COLDEST))
        solver = attrs.evolve(self.engine.solver, index=FirstEvent(index), survey=survey)
        scale = self.scale * ATMOSPHERE / self.pressure_Pa
        roots = solver.solve_up_to(_HOTTEST_K, np.vstack([self.x, scale]))
        T = np.minimum(roots.T, _HOTTEST_K)
        y, cooler = self.headspace(T), T - _SLOPE_STEP_K
        reached = index(T, y * ATMOSPHERE)
        slope = np.log(reached / index(cooler, self.headspace(cooler) * ATMOSPHERE)) / _SLOPE_STEP_K
        slope = np.fmax(slope, _LEAST_LN_P_PER_K)
        is_reached = np.isfinite(roots.T) & (reached >= boiling_index(T, y * ATMOSPHERE))
        return Crossing(
            kelvin=np.where(is_reached, T, np.nan),
            continued_K=np.where(is_reached, T, T - np.log(reached) / slope),
            stopped_K=T,
            y=y,
            ln_index_per_K=slope,
        )


@attrs.frozen(eq=False, kw_only=True)
class Points:
    """In kelvin, one for each vessel. NaN where the liquid boils first."""

    lower: Array
    upper: Array
    flash: Array
    boiling: Array
    lower_interval: Array
    """Of shape (2, m). It may lie past the boiling point, and is inf where nothing burns."""
    upper_interval: Array


def find_points(vessels: Vessels, liquids: Liquids, of_vessel: Indices, *, lower: Limit, upper: Limit) -> Points:
    """`of_vessel` gives the position of each vessel's liquid."""
    at_lower = vessels.crossing(lambda _, p: lower.index(p / ATMOSPHERE))
    at_upper = vessels.crossing(lambda _, p: upper.index(p / ATMOSPHERE))
    boiling = vessels.crossing(boiling_index).kelvin
    flash = _flash_points(
        vessels, liquids.flash_point[of_vessel], boiling_K=liquids.boiling_point[of_vessel], z=liquids.z[:, of_vessel]
    )

    margins = liquids.margins[:, of_vessel]
    lowest_flash = flash - margins[0]
    lower_doubt, upper_doubt = lower.ln_doubt(at_lower.y), upper.ln_doubt(at_upper.y)
    upper_limit = upper.fuel(at_upper.y) / upper.index(at_upper.y)
    by_pressure = _UPPER_LIMIT_PER_DECADE * np.log10(np.maximum(vessels.pressure_Pa / ATMOSPHERE, 1))
    lower_interval = _interval(at_lower, margins, ln_below=lower_doubt + _by_heat(at_lower), ln_above=lower_doubt)
    ln_above = upper_doubt + _by_heat(at_upper) + np.nan_to_num(np.log1p(by_pressure / upper_limit))
    # What flashes has a flammable vapour, whatever the limit says.
    lower_interval[0] = np.fmin(lower_interval[0], lowest_flash)
    return Points(
        lower=at_lower.kelvin,
        upper=at_upper.kelvin,
        flash=flash,
        boiling=boiling,
        lower_interval=lower_interval,
        upper_interval=_interval(at_upper, margins, ln_below=upper_doubt, ln_above=ln_above),
    )


def _flash_points(vessels: Vessels, at_one_atmosphere: Array, *, boiling_K: Array, z: Array) -> Array:
    if (vessels.pressure_Pa == ATMOSPHERE).all():
        return at_one_atmosphere
    flammability = vessels.engine.flammability
    crossing = vessels.crossing(flammability)
    flash = crossing.kelvin
    # As at one atmosphere, a liquid may flash only once a little water has boiled off.
    if len(dried := np.flatnonzero(np.isnan(flash) & (at_one_atmosphere >= boiling_K))):
        dry = vessels.only(dried).without_inerts().crossing(flammability)
        flash[dried] = np.maximum(dry.kelvin, crossing.stopped_K[dried])
    flash[np.isnan(at_one_atmosphere) & (flash > HOTTEST_DILUTED_K)] = np.nan
    # What tests have moved it by at one atmosphere holds at any pressure.
    by_equation = vessels.engine.flash_point(z)
    flash = np.where(
        np.isfinite(by_equation),
        flash + np.nan_to_num(at_one_atmosphere - by_equation),
        np.fmin(flash, at_one_atmosphere),
    )
    return np.where(vessels.pressure_Pa == ATMOSPHERE, at_one_atmosphere, flash)


def _by_heat(crossing: Crossing) -> Array:
    return _LIMITS_WIDEN_PER_K * np.maximum(crossing.stopped_K - _ROOM_K, 0)


def _interval(crossing: Crossing, margins_K: Array, *, ln_below: Array, ln_above: Array) -> Array:
    """The doubt on the limit adds as a square to that on the liquid's volatility, which the flash point's tells."""
    below, above = np.hypot(margins_K, np.array([ln_below, ln_above]) / crossing.ln_index_per_K)
    return np.array([crossing.continued_K - below, crossing.continued_K + above])
