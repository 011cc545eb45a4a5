"""Builds the engine for an assembly."""

from collections.abc import Callable
from functools import partial

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.config.calibration import ACTIVITY, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.engines import (
    ClosedFormEngine,
    Engine,
    VapourEngine,
    boiling_index,
    first_event_index,
    flammability_index,
)
from flashpoint.equilibrium.ladder import Ladder
from flashpoint.equilibrium.liquid import Liquid, Pressures, ideal
from flashpoint.equilibrium.solver import Solver
from flashpoint.equilibrium.survey import COLDEST, highest_likely, lowest_possible, survey, valleys
from flashpoint.equilibrium.tabulated import TabulatedPressures
from flashpoint.registry.guards import Guarded, GuardedPressures, guard_activity
from flashpoint.specs.gas import GAS_BOILS_BELOW_K

# Beyond this, a table of the vapour pressures is quicker.
_MOST_CURVES_TO_CALL = 8
# A rise is levelled off at room temperature, so at another it may overshoot. This only bounds the search.
_MOST_RAISED_ACTIVITY = 3.0
_ROOM_FOR_TRIALS_K = 30.0  # This too only bounds the search.


def build_engine(assembly: Assembly, *, skip_survey: bool = False) -> Engine:
    """Build the engine. With `skip_survey`, miscibility is not surveyed, and every row gets the stability test."""
    mixing = assembly.mixing
    if not mixing.entry.judges_vapour:
        return ClosedFormEngine(Guarded(mixing.model.flash_point, mixing.entry.label), Diluents(assembly))
    components, liquid = assembly.volatile_components, _build_liquid(assembly, _build_pressures(assembly))
    dilution = Diluents(assembly, liquid)
    flammability = partial(flammability_index, Guarded(mixing.model.flammability, mixing.entry.label))
    first_event = partial(first_event_index, flammability)

    # The survey sees no vapour of the gases, so that one with no amount changes nothing for the others.
    boiling_points = [each.value("boiling_point") if "boiling_point" in each.data else np.inf for each in components]
    is_gas = np.array(boiling_points) < GAS_BOILS_BELOW_K
    is_gas &= not is_gas.all()
    curves = tuple(None if gas else curve for gas, curve in zip(is_gas, _curves(assembly), strict=True))
    without_gases = attrs.evolve(liquid, pressures=GuardedPressures(curves))
    is_inert = np.array([each.role == "inert" for each in components])

    # A calibration or a diluent can lift the activities above 1, and so put a root below those of the pure liquids.
    most_activity = np.exp(dilution.terms.max(initial=0.0)) * (_MOST_RAISED_ACTIVITY if assembly.diluents else 1.0)

    with np.errstate(all="ignore"):
        lowest = lowest_possible(without_gases, lambda T, p: first_event(T, most_activity * p))
        boils_from = lowest_possible(without_gases, lambda T, p: boiling_index(T, most_activity * p))
        boils_to = highest_likely(without_gases, boiling_index, boils_from)
        surveyed = survey(without_gases, first_event, lowest, seeks_miscibility=not (skip_survey or liquid.is_slow))
        liquid = attrs.evolve(liquid, valleys=valleys(liquid, surveyed))
        if is_gas.any():
            surveyed = attrs.evolve(surveyed, low=min(surveyed.low, GAS_BOILS_BELOW_K))
            boils_from = min(boils_from, GAS_BOILS_BELOW_K)
        ladder = None if liquid.is_slow else Ladder.build(liquid, mixing.model.flammability, surveyed)

    gases = is_gas if is_gas.any() else None
    has_masses = all("molar_mass" in each.data for each in components)
    return VapourEngine(
        liquid=liquid,
        dilution=dilution,
        is_diluted=dilution.has_effect,
        flammability=flammability,
        solver=Solver(liquid, first_event, surveyed, gases=gases),
        bubble_solver=Solver(liquid, boiling_index, surveyed.between(boils_from, boils_to), gases=gases),
        ladder=ladder,
        inert=is_inert,
        molar_masses=mixing.system.values("molar_mass") if has_masses else np.ones(len(components)),
    )


def with_other_values(engine: VapourEngine, assembly: Assembly) -> VapourEngine:
    """Return a quick stand-in for the engine of an assembly that differs from this engine's only in its values.

    It is for the trials of a fit. Nothing is surveyed again, so every row gets the stability test.
    """
    liquid, mixing = _build_liquid(assembly, engine.liquid.pressures), assembly.mixing
    flammability = partial(flammability_index, Guarded(mixing.model.flammability, mixing.entry.label))
    old = engine.solver.survey
    surveyed = attrs.evolve(
        old.between(max(old.low - _ROOM_FOR_TRIALS_K, COLDEST), old.high + _ROOM_FOR_TRIALS_K),
        miscible=np.full(len(old.miscible), not liquid.can_split),
    )
    solver = attrs.evolve(engine.solver, liquid=liquid, index=partial(first_event_index, flammability), survey=surveyed)
    return attrs.evolve(engine, liquid=liquid, flammability=flammability, solver=solver, ladder=None)


def _curves(assembly: Assembly) -> tuple[Guarded | None, ...]:
    members = (assembly.resolved[i] for i in assembly.volatile)
    return tuple(each.curve.guarded(each.component.name) if each.curve else None for each in members)


def _build_pressures(assembly: Assembly) -> Pressures:
    if len(assembly.volatile) <= _MOST_CURVES_TO_CALL:
        return GuardedPressures(_curves(assembly))
    with np.errstate(all="ignore"):
        return TabulatedPressures.of(tuple(GuardedPressures((curve,)) for curve in _curves(assembly)))


def _build_liquid(assembly: Assembly, pressures: Pressures) -> Liquid:
    members, activity = assembly.volatile, assembly.activity
    if activity is None:
        return Liquid(count=len(members), ln_gamma=ideal, pressures=pressures, can_split=False)
    ln_gamma, terms = guard_activity(activity.model, activity.label, len(members)), _pair_terms(assembly)
    shifted = partial(_with_pair_terms, ln_gamma, terms) if terms.any() else ln_gamma
    info = activity.entry.info
    return Liquid(len(members), shifted, pressures, can_split=info.can_split, is_slow=info.is_slow)


def _pair_terms(assembly: Assembly) -> Array:
    """Return a stored calibration's terms in G^E/RT, as a symmetric matrix."""
    places = {key_of(each): i for i, each in enumerate(assembly.volatile_components)}
    terms = np.zeros((len(assembly.volatile),) * 2)
    for shift in assembly.shifts:
        if shift.what == ACTIVITY and places.keys() >= set(shift.of):
            terms[places[shift.of[0]], places[shift.of[1]]] += shift.by
    return terms + terms.T


def _with_pair_terms(ln_gamma: Callable[[Array, Array], Array], terms: Array, T: Array, x: Array) -> Array:
    sums = terms @ x
    result: Array = ln_gamma(T, x) + sums - (x * sums).sum(axis=0) / 2
    return result
