"""All that an Estimate holds, worked out on arrays for many mixtures at once."""

import attrs
import numpy as np
from numpy.typing import NDArray

from flashpoint.base.arrays import Array, take
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.engines import ClosedFormEngine, Engine, VapourEngine
from flashpoint.engine.fractions import Mixtures
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.results.warnings import Flag, composition_flags, liquid_flags, vapour_flags
from flashpoint.uncertainty.after_tests import refused_tests, shrink_by_calibration, with_test_results
from flashpoint.uncertainty.default_model_check import lower_readings
from flashpoint.uncertainty.interval import (
    Contributions,
    RuleResponse,
    add_as_squares,
    closed_form_contributions,
    closed_form_response,
    vapour_contributions,
    vapour_response,
)
from flashpoint.uncertainty.lower_bound import LowerBound


@attrs.define(kw_only=True)
class Assessment:
    """One mixture a column. Temperatures are in kelvin: inf where there is none, and NaN where it is unknown."""

    flash_point: Array
    boiling_point: Array
    may_flash_at: Array
    phase_count: NDArray[np.int_]
    contributions: Contributions
    margins: Array
    """How far the interval reaches below and above, of shape (2, m)."""
    flags: list[Flag]

    @classmethod
    def without_flash(cls, count: int) -> "Assessment":
        return cls(
            flash_point=np.full(count, np.inf),
            boiling_point=np.full(count, np.nan),
            may_flash_at=np.full(count, np.inf),
            phase_count=np.ones(count, dtype=int),
            contributions={},
            margins=np.zeros((2, count)),
            flags=[],
        )

    def reach_down_to(self, bound: LowerBound) -> None:
        """Widen the interval to another reading. A mixture with no flash point may flash there."""
        flashes = np.isfinite(self.flash_point)
        gap = np.where(flashes, self.flash_point - bound.kelvin, 0.0)
        self.contributions[bound.name] = np.array([np.where(gap > self.margins[0], gap, 0.0), np.zeros(len(gap))])
        self.margins[0] = np.maximum(self.margins[0], gap)
        self.may_flash_at = np.where(flashes, np.inf, np.minimum(self.may_flash_at, bound.kelvin))
        self.flags += [Flag(notice, applies) for notice, applies in bound.notices]


def assess(
    assembly: Assembly,
    engine: Engine,
    mixtures: Mixtures,
    *,
    by_default_models: Array | None,
    rough_boiling_point: bool,
) -> Assessment:
    """With `rough_boiling_point`, a boiling point is exact only where it could change a built-in scheme's class."""
    z = mixtures.z
    if isinstance(engine, VapourEngine):
        result = _assess_by_vapour(assembly, engine, z, rough_boiling_point=rough_boiling_point)
    else:
        result = _assess_in_closed_form(assembly, engine, z)
    T = result.flash_point
    result.flags[:0] = [*composition_flags(assembly, mixtures.amounts > 0), *liquid_flags(assembly, z, T)]
    if by_default_models is not None:
        by_default_models = with_test_results(assembly, z, by_default_models)
    for bound in (*lower_readings(assembly, z, T, by_default_models), *refused_tests(assembly, z, T)):
        result.reach_down_to(bound)
    return result


def assess_without_liquid(assembly: Assembly, mixtures: Mixtures) -> Assessment:
    """For mixtures that hold nothing volatile."""
    result = Assessment.without_flash(mixtures.amounts.shape[1])
    result.flags += composition_flags(assembly, mixtures.amounts > 0)
    return result


def _assess_in_closed_form(assembly: Assembly, engine: ClosedFormEngine, z: Array) -> Assessment:
    result = Assessment.without_flash(z.shape[1])
    result.flash_point = engine.flash_point(z)
    # Without the vapour, the lowest boiling point of the components stands for the blend's.
    result.boiling_point = assembly.lowest_present("boiling_point", z, if_unknown=np.nan)
    contributions = closed_form_contributions(assembly, z)
    response = closed_form_response(assembly.mixing, z)
    result.contributions = _after_calibration(contributions, assembly, z, response=response, slopes=None)
    result.margins = add_as_squares(result.contributions, z.shape[1])
    return result


def _assess_by_vapour(assembly: Assembly, engine: VapourEngine, z: Array, *, rough_boiling_point: bool) -> Assessment:
    solved, count = engine.solve(z), z.shape[1]
    result = Assessment.without_flash(count)
    result.flash_point = solved.T
    # A liquid that boils first gets an interval too, as its vapour may be only just too lean.
    rows = np.flatnonzero(np.isfinite(solved.roots.T) & solved.z[~engine.inert].any(axis=0))
    if len(rows):
        T, in_cup, pressures = take(rows, solved.roots.T, solved.z, solved.roots.pressures)
        slopes = engine.slopes_at_root(solved, rows, by_amount="none")
        result.phase_count[rows] = slopes.phase_count
        contributions = vapour_contributions(assembly, in_cup, T=T, pressures=pressures, slopes=slopes)
        response = vapour_response(assembly.mixing, T, pressures, slopes)
        contributions = _after_calibration(contributions, assembly, in_cup, response=response, slopes=slopes)
        for name, half_widths in contributions.items():
            result.contributions[name] = np.zeros((2, count))
            result.contributions[name][:, rows] = half_widths
        result.margins = add_as_squares(result.contributions, count)
        kelvin_to_flash = -np.log(engine.flammability(T, pressures)) / slopes.by_temperature
        lowest_flash = T + kelvin_to_flash - result.margins[0, rows]
        result.may_flash_at[rows] = np.where(np.isinf(solved.T[rows]) & (lowest_flash < T), lowest_flash, np.inf)
    result.flags += vapour_flags(assembly, solved, result.phase_count)
    result.boiling_point = engine.rough_bubble_point(z, solved) if rough_boiling_point else engine.bubble_point(z)
    return result


def _after_calibration(
    contributions: Contributions, assembly: Assembly, z: Array, *, response: RuleResponse, slopes: Slopes | None
) -> Contributions:
    if assembly.calibration is None:
        return contributions
    return shrink_by_calibration(contributions, assembly, z, response=response, slopes=slopes)
