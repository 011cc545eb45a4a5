"""Solves many compositions at once, each with its spread and its notices."""

import attrs
import numpy as np

from flashpoint.answer.bulk import bulk_contributions, unsized_contributions
from flashpoint.answer.flags import composition_flags, liquid_flags, nothing_volatile_flags, vapour_flags
from flashpoint.answer.spread import (
    Contributions,
    boiling_margin,
    closed_form_contributions,
    vapour_contributions,
)
from flashpoint.base.arrays import Array, Indices, Mask, take
from flashpoint.base.units import USUAL_LN_P_PER_K
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.engines import Engine, VapourEngine
from flashpoint.engine.fractions import Mixtures
from flashpoint.specs.readings import Flag, Vapours


class Assessment:
    """One composition a column. Temperatures are in kelvin: inf where there is none, and NaN where it is unknown."""

    def __init__(self, components: int, count: int) -> None:
        """Start with compositions that do not flash."""
        self.flash_point: Array = np.full(count, np.inf)
        self.centre: Array = np.full(count, np.inf)
        """The flash point, continued past the boiling point."""
        self.ceiling: Array = np.full(count, np.inf)
        """Where the liquid boils, if it may do so before it flashes."""
        self.boiling_point: Array = np.full(count, np.nan)
        self.boiling_margin: Array = np.zeros(count)
        self.undiluted_flash_point: Array = np.full(count, np.inf)
        self.phase_count = np.ones(count, dtype=int)
        self.is_diluted: Mask = np.full(count, False)
        self.pressures, self.shares, self.activities = np.zeros((3, components, count))
        """These three are as in `Vapours`, with a row for each volatile component."""
        self.contributions: Contributions = {}
        self.flags: list[Flag] = []

    def vapours(self, assembly: Assembly, engine: Engine, mixtures: Mixtures) -> Vapours:
        """Return the vapours as a reading model is shown them, with a row for every substance."""
        values = np.zeros((3, len(assembly.components), len(self.flash_point)))
        values[:, assembly.volatile] = self.pressures, self.shares, self.activities

        def solve(where: Mask, factors: Array, most_Pa: Array) -> Array:
            assert isinstance(engine, VapourEngine)
            z = engine.with_bulk(mixtures.z, mixtures.bulk)[:, where]
            own = np.ix_(assembly.volatile, np.flatnonzero(where).tolist())
            return engine.flash_point_if(z, factors=factors[own], most_Pa=most_Pa[own])

        return Vapours(
            flash_point_K=self.flash_point,
            boiling_point_K=self.boiling_point,
            pressures=values[0],
            shares=values[1],
            activities=values[2],
            undiluted_flash_point_K=self.undiluted_flash_point,
            solve=solve if isinstance(engine, VapourEngine) else None,
        )


def assess(
    assembly: Assembly, engine: Engine, mixtures: Mixtures, *, may_lead: Mask, rough_boiling_point: bool
) -> Assessment:
    """Solve the compositions. Those that `may_lead` the result are also solved without their diluents.

    With `rough_boiling_point`, a boiling point is exact only where it could change a scheme's class.
    """
    result, has_liquid = Assessment(*mixtures.z.shape), mixtures.z.any()
    dissolved_share = np.nan_to_num(engine.dilution.dissolved_share(mixtures.z, mixtures.bulk))
    result.is_diluted = mixtures.z.any(axis=0) & (dissolved_share > 0) & engine.is_diluted
    if has_liquid and isinstance(engine, VapourEngine):
        _solve_by_vapour(result, assembly, engine, mixtures, may_lead=may_lead, rough_boiling_point=rough_boiling_point)
    elif has_liquid:
        _solve_in_closed_form(result, assembly, engine, mixtures)
    result.contributions.update(unsized_contributions(assembly, mixtures, result.flash_point))
    result.flags[:0] = [
        *composition_flags(assembly, mixtures),
        *liquid_flags(assembly, engine.dilution, mixtures, result.flash_point, dissolved_share=dissolved_share),
        *nothing_volatile_flags(assembly, mixtures),
    ]
    return result


def _add_contributions(result: Assessment, contributions: Contributions, columns: Indices) -> None:
    for source, half_widths in contributions.items():
        result.contributions[source] = np.zeros((2, len(result.centre)))
        result.contributions[source][:, columns] = half_widths


def _solve_in_closed_form(result: Assessment, assembly: Assembly, engine: Engine, mixtures: Mixtures) -> None:
    """Fill in the columns of the result that hold a liquid."""
    dilution, liquids = engine.dilution, np.flatnonzero(mixtures.z.any(axis=0))
    z, bulk = take(liquids, mixtures.z, mixtures.bulk)
    result.flash_point[liquids] = result.centre[liquids] = T = engine.flash_point(z)
    # Without the vapour, the lowest boiling point of the components stands for the blend's.
    result.boiling_point[liquids], _ = assembly.range_present("boiling_point", z, if_unknown=np.nan)
    result.boiling_margin[liquids] = boiling_margin(assembly, z, pressures=z, by_activity=0.0)
    contributions = closed_form_contributions(assembly, z)
    contributions |= bulk_contributions(dilution, z, bulk, T=T, shares=z, ln_p_per_K=USUAL_LN_P_PER_K, is_applied=False)
    _add_contributions(result, contributions, liquids)


def _solve_by_vapour(
    result: Assessment,
    assembly: Assembly,
    engine: VapourEngine,
    mixtures: Mixtures,
    *,
    may_lead: Mask,
    rough_boiling_point: bool,
) -> None:
    """Fill in the columns of the result that hold a liquid."""
    dilution, liquids = engine.dilution, np.flatnonzero(mixtures.z.any(axis=0))
    x, bulk, is_diluted = take(liquids, mixtures.z, mixtures.bulk, result.is_diluted)
    z = engine.with_bulk(x, bulk)
    is_lowered = is_diluted | (x * engine.split(z)[1] < x).any(axis=0)
    if (twice := is_lowered & may_lead[liquids]).any():
        undiluted = engine.with_bulk(x, 0 * bulk)[:, twice]
        # One solve for all is quicker than two, and the engine then remembers the roots.
        engine = engine if engine.memory else engine.remembering()
        result.undiluted_flash_point[liquids[twice]] = engine.solve(np.hstack([z, undiluted])).T[len(liquids) :]
    solved = engine.solve(z)
    boiling_point = engine.rough_bubble_point(z, solved) if rough_boiling_point else engine.bubble_point(z)
    flashes = np.isfinite(solved.T)
    result.flash_point[liquids], result.boiling_point[liquids] = solved.T, boiling_point
    may_boil_first = np.where(engine.keeps_inert(z) & np.isfinite(boiling_point), boiling_point, np.inf)
    result.ceiling[liquids] = np.where(flashes, np.maximum(may_boil_first, solved.T), solved.roots.T)

    # A liquid that boils first gets a spread too, as its vapour may be only just too lean.
    rows = np.flatnonzero(np.isfinite(solved.roots.T) & solved.x[~engine.inert].any(axis=0))
    if len(rows):
        columns = liquids[rows]
        T, in_cup, pressures, x, bulk, flashes = take(
            rows, solved.roots.T, solved.x, solved.roots.pressures, x, bulk, flashes
        )
        slopes = engine.slopes_at_root(solved, rows, by_amount="none")
        kelvin_to_flash = -np.log(engine.flammability(T, pressures)) / slopes.by_temperature
        result.centre[columns] = np.where(flashes, solved.T[rows], T + np.abs(kelvin_to_flash))
        result.phase_count[columns] = slopes.phase_count
        result.pressures[:, columns], result.activities[:, columns] = pressures * flashes, slopes.activities * flashes
        result.shares[:, columns] = slopes.by_ln_pressure / slopes.by_ln_pressure.sum(axis=0) * flashes
        contributions, by_activity = vapour_contributions(assembly, in_cup, T=T, pressures=pressures, slopes=slopes)
        contributions |= bulk_contributions(
            dilution, x, bulk, T=T, shares=slopes.by_ln_pressure, ln_p_per_K=slopes.by_temperature, is_applied=True
        )
        _add_contributions(result, contributions, columns)
        result.boiling_margin[columns] = boiling_margin(assembly, in_cup, pressures=pressures, by_activity=by_activity)
    for flag in vapour_flags(assembly, solved, result.phase_count[liquids], is_diluted=is_diluted):
        applies = np.full(len(result.centre), False)
        applies[liquids] = flag.applies
        result.flags.append(attrs.evolve(flag, applies=applies))
