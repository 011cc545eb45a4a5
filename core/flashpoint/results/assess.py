"""All that an Estimate holds, worked out on arrays for many mixtures at once."""

from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from flashpoint.base.arrays import Array, Mask, take
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.diluted_engine import DilutedEngine
from flashpoint.engine.dilution import Dilution
from flashpoint.engine.engines import ClosedFormEngine, Engine, VapourEngine
from flashpoint.engine.fractions import Mixtures
from flashpoint.results.cautions import Vapour, milder_flags, reaction_flags
from flashpoint.results.undisclosed import MUCH_UNDISCLOSED_PERCENT
from flashpoint.results.warnings import (
    NOTHING_VOLATILE,
    ONLY_A_HEAVY_LIQUID,
    UNSIZED_DILUENT,
    Flag,
    composition_flags,
    liquid_flags,
    powder_flags,
    vapour_flags,
)
from flashpoint.specs.component import Component
from flashpoint.specs.traits import DISSOLVES, LATEX, can_dissolve, solubility_of
from flashpoint.uncertainty.after_tests import (
    Blends,
    far_from_tests,
    is_tested_blend,
    lower_test_results,
    refused_tests,
    shrink_by_calibration,
    tests_of,
    with_test_results,
)
from flashpoint.uncertainty.bulk import bulk_contributions
from flashpoint.uncertainty.default_model_check import lower_readings
from flashpoint.uncertainty.interval import (
    USUAL_LN_P_PER_K,
    Contributions,
    add_as_squares,
    closed_form_contributions,
    closed_form_response,
    vapour_contributions,
    vapour_response,
)
from flashpoint.uncertainty.lower_bound import LowerBound
from flashpoint.uncertainty.suppliers import lower_supplier_results, supplier_bounds

# 150 °C. Polyols, surfactants and liquid resins can flash by themselves from here on. Model-supplied and unchecked.
_DILUENT_MAY_FLASH_K = 423.15
_NEARLY_ALL = 1 - MUCH_UNDISCLOSED_PERCENT / 100


class OtherReadings(NamedTuple):
    """The flash points of the same mixtures in other ways, where there are any."""

    by_default_models: Array | None
    uncalibrated: Array | None
    without_suppliers: Array | None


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
    is_diluted: Mask
    undiluted_flash_point: Array
    lower_test: Array
    """A test result of the very mixture that is far below the estimate."""
    is_tested: Mask
    """Whether an absorbed test is of the very mixture, with the same undisclosed part."""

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
            is_diluted=np.full(count, False),
            undiluted_flash_point=np.full(count, np.inf),
            lower_test=np.full(count, np.inf),
            is_tested=np.full(count, False),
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
    assembly: Assembly, engine: Engine, mixtures: Mixtures, *, others: OtherReadings, rough_boiling_point: bool
) -> Assessment:
    """With `rough_boiling_point`, a boiling point is exact only where it could change a built-in scheme's class."""
    z, dilution = mixtures.z, engine.dilution if isinstance(engine, DilutedEngine) else Dilution.of(assembly)
    if isinstance(engine, VapourEngine):
        result = _assess_by_vapour(assembly, engine, dilution, mixtures, rough_boiling_point=rough_boiling_point)
    else:
        result = _assess_in_closed_form(assembly, engine, dilution, mixtures)
    T, margin = result.flash_point, result.margins[0].copy()
    result.flags[:0] = [
        *composition_flags(assembly, mixtures),
        *liquid_flags(assembly, z, T, dissolved_share=dilution.dissolved_share(z, mixtures.bulk)),
        *powder_flags(dilution, mixtures, T),
        *reaction_flags(assembly, mixtures, T),
    ]
    by_default_models = others.by_default_models
    if assembly.calibration:
        blends = Blends.of(dilution, z, mixtures.bulk)
        _take_in_tests(result, assembly, blends, uncalibrated=others.uncalibrated)
        if by_default_models is not None:
            by_default_models = with_test_results(assembly, blends, by_default_models)
    # A diluent rightly lifts a mixture above all of its parts.
    is_raised = result.is_diluted | (dilution.terms @ mixtures.bulk != 0)
    _take_in_suppliers(result, assembly, mixtures, as_listed=others.without_suppliers, margin=margin)
    for bound in lower_readings(assembly, z, T, by_default_models, is_diluted=is_raised):
        result.reach_down_to(bound)
    _take_in_unsized_diluents(result, assembly, mixtures)
    return result


def _take_in_suppliers(
    result: Assessment, assembly: Assembly, mixtures: Mixtures, *, as_listed: Array | None, margin: Array
) -> None:
    if not assembly.supplier_tests:
        return
    T, amounts, earlier_flags = result.flash_point, mixtures.ingredient_amounts, result.flags
    result.flags = []
    for bound in supplier_bounds(assembly, amounts, T, as_listed=as_listed, margin=margin):
        result.reach_down_to(bound)
    result.flags += earlier_flags
    result.lower_test = np.minimum(result.lower_test, lower_supplier_results(assembly, amounts, T))


def _take_in_unsized_diluents(result: Assessment, assembly: Assembly, mixtures: Mixtures) -> None:
    """By mole, a polymer has no volume, so it is left out of the number. Raoult's law tells how far that may be off."""
    if mixtures.basis != "mole" or assembly.diluent is None:
        return
    is_unsized = np.array([can_dissolve(each) and "molar_mass" not in each.data for each in assembly.components])
    unsized, solvents = is_unsized @ mixtures.amounts, mixtures.amounts[assembly.volatile].sum(axis=0)
    rise = np.where(np.isfinite(result.flash_point), np.log1p(unsized / solvents) / USUAL_LN_P_PER_K, 0.0)
    result.contributions["size of what is dissolved"] = np.array([np.zeros(len(rise)), rise])
    result.margins[1] = np.hypot(result.margins[1], rise)
    result.flags.append(Flag(UNSIZED_DILUENT, rise > 0, only_milder=True))


def _take_in_tests(result: Assessment, assembly: Assembly, blends: Blends, *, uncalibrated: Array | None) -> None:
    T, earlier_flags = result.flash_point, result.flags
    if uncalibrated is not None:
        result.reach_down_to(far_from_tests(assembly, blends, T, before=uncalibrated, margin=result.margins[0]))
    # A test that speaks against the estimate is the first thing to tell.
    result.flags = []
    for bound in refused_tests(assembly, blends, T):
        result.reach_down_to(bound)
    result.flags += earlier_flags
    result.lower_test = lower_test_results(assembly, blends, T)
    for test in tests_of(assembly):
        if test.is_absorbed and test.bulk:
            result.is_tested |= is_tested_blend(assembly, blends, test)


def assess_without_liquid(assembly: Assembly, mixtures: Mixtures) -> Assessment:
    """For mixtures that hold nothing volatile."""
    count = mixtures.amounts.shape[1]
    result = Assessment.without_flash(count)
    substances = mixtures.contents.substances
    shares = substances[:, :-1] / substances.sum(axis=1, keepdims=True)
    is_heavy_liquid = shares @ np.array(list(map(_needs_no_solvent, assembly.components))) > _NEARLY_ALL
    may_burn = shares @ np.array([each.formula is None or "C" in each.atoms for each in assembly.components]) > 0
    result.flags += [Flag(NOTHING_VOLATILE, ~is_heavy_liquid), Flag(ONLY_A_HEAVY_LIQUID, is_heavy_liquid)]
    result.may_flash_at[is_heavy_liquid & may_burn] = _DILUENT_MAY_FLASH_K
    result.flags += composition_flags(assembly, mixtures)
    result.flags += reaction_flags(assembly, mixtures, result.flash_point)
    _take_in_suppliers(result, assembly, mixtures, as_listed=None, margin=np.zeros(count))
    return result


def _needs_no_solvent(component: Component) -> bool:
    """A diluent that is no resin: those are liquids as they are, while a resin is mostly sold dissolved."""
    is_diluent = component.role == "non-volatile" and solubility_of(component) == DISSOLVES
    return is_diluent and LATEX not in component.traits


def _assess_in_closed_form(
    assembly: Assembly, engine: ClosedFormEngine, dilution: Dilution, mixtures: Mixtures
) -> Assessment:
    z, bulk = mixtures.z, mixtures.bulk
    result = Assessment.without_flash(z.shape[1])
    result.flash_point = T = engine.flash_point(z)
    # Without the vapour, the lowest boiling point of the components stands for the blend's.
    result.boiling_point = assembly.lowest_present("boiling_point", z, if_unknown=np.nan)
    contributions = closed_form_contributions(assembly, z)
    contributions |= bulk_contributions(dilution, z, bulk, T=T, shares=z, ln_p_per_K=USUAL_LN_P_PER_K, is_applied=False)
    if assembly.calibration:
        blends, response = Blends.of(dilution, z, bulk), closed_form_response(assembly.mixing, z)
        contributions = shrink_by_calibration(contributions, assembly, blends, response=response, slopes=None)
    result.contributions = contributions
    result.margins = add_as_squares(contributions, z.shape[1])
    return result


def _assess_by_vapour(
    assembly: Assembly, engine: VapourEngine, dilution: Dilution, mixtures: Mixtures, *, rough_boiling_point: bool
) -> Assessment:
    z = engine.with_bulk(mixtures.z, mixtures.bulk)
    if engine.memory and isinstance(engine, DilutedEngine):
        # The undiluted liquids are wanted below, and one solve for all is quicker than two.
        is_diluted = dilution.dissolved_share(mixtures.z, mixtures.bulk) > 0
        engine.flash_point(np.hstack([z, engine.with_bulk(mixtures.z, 0 * mixtures.bulk)[:, is_diluted]]))
    solved, count = engine.solve(z), z.shape[1]
    result = Assessment.without_flash(count)
    result.flash_point = solved.T
    has_fuel = solved.x[~engine.inert].any(axis=0)
    # A liquid that boils first gets an interval too, as its vapour may be only just too lean.
    rows = np.flatnonzero(np.isfinite(solved.roots.T) & has_fuel)
    if len(rows):
        T, in_cup, pressures, x, bulk = take(
            rows, solved.roots.T, solved.x, solved.roots.pressures, mixtures.z, mixtures.bulk
        )
        slopes = engine.slopes_at_root(solved, rows, by_amount="none")
        result.phase_count[rows] = slopes.phase_count
        vapour = Vapour.of(pressures, slopes, columns=rows, flashes=np.isfinite(solved.T))
        result.flags += milder_flags(assembly, mixtures, vapour)
        contributions = vapour_contributions(assembly, in_cup, T=T, pressures=pressures, slopes=slopes)
        contributions |= bulk_contributions(
            dilution, x, bulk, T=T, shares=slopes.by_ln_pressure, ln_p_per_K=slopes.by_temperature, is_applied=True
        )
        if assembly.calibration:
            blends = Blends.of(dilution, x, bulk)._replace(z=in_cup)
            response = vapour_response(assembly.mixing, T, pressures, slopes)
            contributions = shrink_by_calibration(contributions, assembly, blends, response=response, slopes=slopes)
        for name, half_widths in contributions.items():
            result.contributions[name] = np.zeros((2, count))
            result.contributions[name][:, rows] = half_widths
        result.margins = add_as_squares(result.contributions, count)
        kelvin_to_flash = -np.log(engine.flammability(T, pressures)) / slopes.by_temperature
        lowest_flash = T + kelvin_to_flash - result.margins[0, rows]
        result.may_flash_at[rows] = np.where(np.isinf(solved.T[rows]) & (lowest_flash < T), lowest_flash, np.inf)
    if isinstance(engine, DilutedEngine):
        _take_in_dilution(result, engine, mixtures, boils_first=np.isinf(solved.T) & np.isfinite(solved.roots.T))
    result.flags += vapour_flags(assembly, solved, result.phase_count, is_diluted=result.is_diluted)
    result.boiling_point = engine.rough_bubble_point(z, solved) if rough_boiling_point else engine.bubble_point(z)
    return result


def _take_in_dilution(result: Assessment, engine: DilutedEngine, mixtures: Mixtures, *, boils_first: Mask) -> None:
    result.is_diluted = engine.dilution.dissolved_share(mixtures.z, mixtures.bulk) > 0
    if len(rows := np.flatnonzero(result.is_diluted)):
        z, bulk = take(rows, mixtures.z, mixtures.bulk)
        result.undiluted_flash_point[rows] = engine.solve(engine.with_bulk(z, 0 * bulk)).T
    # Nothing is known of the diluent's own flash point.
    kelvin = np.where(result.is_diluted & ~boils_first, _DILUENT_MAY_FLASH_K, np.inf)
    result.reach_down_to(LowerBound("flash point of what is dissolved", kelvin, ()))
