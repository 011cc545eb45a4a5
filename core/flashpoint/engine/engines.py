"""Joins bound models to the numerics: one engine for each form of mixing rule."""

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask, take
from flashpoint.base.errors import PluginError, SolverError
from flashpoint.base.units import ATMOSPHERE, celsius
from flashpoint.config.calibration import ACTIVITY, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.equilibrium.ladder import Ladder
from flashpoint.equilibrium.liquid import Index, Liquid, ideal, one_sided
from flashpoint.equilibrium.roots import Roots
from flashpoint.equilibrium.sensitivity import ByAmount, slopes
from flashpoint.equilibrium.solver import Solver
from flashpoint.equilibrium.survey import HOTTEST, highest_likely, lowest_possible, survey, valleys
from flashpoint.registry.guards import Guarded, GuardedActivity, GuardedPressures

# Mixtures solved at once: few enough for the working arrays to stay in the processor's cache.
_CHUNK_ROWS = 4096
_POOLED_ROWS = 32768
_KELVIN_PER_E_FOLD = 20.0
# Up to this share by mass, an inert that boils first is gone long before the rest of the liquid.
_BOILS_OFF = 0.10
# 15 K above the highest boiling point that sets a class.
_BOILS_LATE = 326.0
_GAS_BELOW = 263.15


def boiling_index(T: Array, p: Array) -> Array:
    result: Array = p.sum(axis=0) / ATMOSPHERE
    return result


@attrs.frozen
class Flammability:
    method: Guarded

    def __call__(self, T: Array, p: Array) -> Array:
        return self.method(T.shape, T, p)


@attrs.frozen
class FirstEvent:
    """Reaches 1 when the liquid flashes or boils. Stopping at either keeps the search where the liquid exists."""

    flammability: Index

    def __call__(self, T: Array, p: Array) -> Array:
        return np.maximum(self.flammability(T, p), boiling_index(T, p))


@attrs.frozen
class Solution:
    T: Array
    """Flash points; inf where there is none."""
    roots: Roots
    """The state at which each liquid flashes or boils."""
    z: Array
    """What is in the cup by then."""
    dried: Mask

    def layers(self, rows: Indices) -> Array | None:
        return None if self.roots.layers is None else self.roots.layers[:, rows]


@attrs.frozen
class VapourEngine:
    liquid: Liquid
    flammability: Index
    solver: Solver
    boiler: Solver
    ladder: Ladder
    inert: Mask
    masses: Array

    chunk_rows: int = attrs.field(init=False)

    @chunk_rows.default
    def _chunk_rows(self) -> int:
        """Where liquids split, a few slow mixtures cost as much as all the others, and larger chunks pool them."""
        count = self.liquid.count
        if self.solver.survey.is_miscible_throughout:
            return max(min(_CHUNK_ROWS, 200_000 // count), 1)
        return max(min(_POOLED_ROWS, 300_000 // count**2), 1)

    def solve(self, z: Array) -> Solution:
        T, roots = self._first_event(z)
        dried = np.isinf(T)
        if dried.any():
            share = (self.masses * self.inert) @ z / (self.masses @ z)
            dried &= (share > 0) & (share <= _BOILS_OFF + 1e-12)
        if dried.any():
            rows, z = np.flatnonzero(dried), z.copy()
            z[:, rows] *= ~self.inert[:, None] / (~self.inert @ z[:, rows])
            dry_T, dry_roots = self._first_event(z[:, rows])
            # It cannot flash before the inert has begun to boil off.
            T[rows] = np.maximum(dry_T, roots.T[rows])
            roots.update(rows, dry_roots)
        return Solution(T, roots, z, dried)

    def _first_event(self, z: Array) -> tuple[Array, Roots]:
        roots = self.solver.solve(z)
        T = np.minimum(roots.T, self.solver.survey.high)
        flashes = self.flammability(T, roots.pressures) > boiling_index(T, roots.pressures)
        if np.count_nonzero(flashes > roots.found):
            row = np.flatnonzero(flashes > roots.found)[0]
            raise SolverError(
                f"No root was found for the mole fractions {z[:, row].round(6)}: the vapour is already flammable at "
                f"{celsius(roots.T[row])}, where the search ended. Check the activity model's parameters."
            )
        return np.where(flashes, roots.T, np.inf), roots

    def flash_point(self, z: Array) -> Array:
        if z.shape[1] == 1 and (T := self.ladder.root(z)):
            return np.array([T])
        return self.solve(z).T

    def bubble_point(self, z: Array) -> Array:
        return self.boiler.solve(z).T

    def gradient(self, z: Array) -> Array:
        solved = self.solve(z)
        result = np.full(z.shape, np.nan)
        rows = np.flatnonzero(np.isfinite(solved.T))
        if len(rows):
            result[:, rows] = self._of_root(solved, rows, z, "all")
        return result

    def hazard(self, z: Array) -> tuple[Array, Array]:
        """The flash point and its gradient, continued smoothly past the boiling point so that a search has a guide."""
        solved = self.solve(z)
        at = np.minimum(solved.roots.T, self.solver.survey.high)
        shortfall = -np.log(np.maximum(self.flammability(at, solved.roots.pressures), 1e-300))
        value = np.where(np.isfinite(solved.T), solved.T, HOTTEST + shortfall * _KELVIN_PER_E_FOLD)
        return value, self._of_root(solved, np.arange(len(at)), z, "present")

    def _of_root(self, solved: Solution, rows: Indices, z: Array, by_amount: ByAmount) -> Array:
        T, z, in_cup, dried = take(rows, solved.roots.T, z, solved.z, solved.dried)
        T = np.where(np.isfinite(T), T, self.solver.survey.high)
        result = slopes(self.liquid, self.flammability, T, in_cup, solved.layers(rows), by_amount=by_amount).of_root
        result[:, dried] *= ~self.inert[:, None] / (~self.inert @ z[:, dried])
        return result

    def boiling(self, z: Array) -> tuple[Array, Array]:

        roots = self.boiler.solve(z)
        T = np.minimum(roots.T, HOTTEST)
        return T, slopes(self.liquid, boiling_index, T, z, roots.layers, by_amount="present").of_root

    def rough_bubble_point(self, z: Array, solved: Solution) -> Array:
        """Exact where it is low enough to bear on a class, and elsewhere from the activities at the flash point."""
        at = np.minimum(solved.roots.T, self.solver.survey.high)
        T = self.boiler.at_fixed_activities(np.nan_to_num(solved.roots.pressures / self.liquid.pressures(at)), at)
        rows = np.flatnonzero(~(T > _BOILS_LATE) | solved.dried)
        if len(rows):
            T[rows] = self.bubble_point(z[:, rows])
        return T

    def residual(self, T: Array, z: Array) -> Array:
        return attrs.evolve(self.solver, index=self.flammability).at_equilibrium(T, z)[0]


@attrs.frozen
class ClosedFormEngine:
    method: Guarded
    chunk_rows: int = _CHUNK_ROWS

    def flash_point(self, z: Array) -> Array:
        T = self.method(z.shape[1:], z.copy())
        if T.min() <= 0:
            raise PluginError(f"The {self.method.label} returned {T.min():g}, which is no temperature in kelvin.")
        return T

    def gradient(self, z: Array) -> Array:
        step = 1e-6
        base = self.flash_point(z)
        result = np.empty(z.shape)
        for i, direction in enumerate(np.eye(len(z))[:, :, None]):
            near, far = (self.flash_point((z + h * direction) / (1 + h)) for h in (step, 2 * step))
            result[i] = one_sided(base, near, far, step)
        return result

    def hazard(self, z: Array) -> tuple[Array, Array]:
        return self.flash_point(z), self.gradient(z)

    def residual(self, T: Array, z: Array) -> Array:
        return np.log(T / self.flash_point(z))


Engine = VapourEngine | ClosedFormEngine


def _curves(assembly: Assembly) -> tuple[Guarded | None, ...]:
    members = (assembly.resolved[i] for i in assembly.volatile)
    return tuple(each.curve.guarded(each.component.name) if each.curve else None for each in members)


def _liquid(assembly: Assembly) -> Liquid:
    members, pressures, activity = assembly.volatile, GuardedPressures(_curves(assembly)), assembly.activity
    if activity is None:
        return Liquid(len(members), ideal, pressures, can_split=False)
    ln_gamma, terms = GuardedActivity(Guarded(activity.model.ln_gamma, activity.entry.label)), _pair_terms(assembly)
    shifted = _WithPairTerms(ln_gamma, terms) if terms.any() else ln_gamma
    return Liquid(len(members), shifted, pressures, activity.entry.info.can_split)


def _pair_terms(assembly: Assembly) -> Array:
    """A calibration's terms in G^E/RT, as a symmetric matrix."""
    places = {key_of(each): i for i, each in enumerate(assembly.mixing.system.components)}
    terms = np.zeros((len(assembly.volatile),) * 2)
    for shift in assembly.calibration.shifts if assembly.calibration else ():
        if shift.what == ACTIVITY and places.keys() >= set(shift.of):
            terms[places[shift.of[0]], places[shift.of[1]]] = shift.by
    return terms + terms.T


@attrs.frozen(eq=False)
class _WithPairTerms:
    ln_gamma: GuardedActivity
    terms: Array

    def __call__(self, T: Array, x: Array) -> Array:
        sums = self.terms @ x
        result: Array = self.ln_gamma(T, x) + sums - (x * sums).sum(axis=0) / 2
        return result


def build_engine(assembly: Assembly, *, is_surveyed: bool = True) -> Engine:
    """Without a survey of where it is miscible, every row gets the stability test."""
    mixing = assembly.mixing
    if not mixing.entry.judges_vapour:
        return ClosedFormEngine(Guarded(mixing.model.flash_point, mixing.entry.label))
    liquid, flammability = _liquid(assembly), Flammability(Guarded(mixing.model.flammability, mixing.entry.label))
    event = FirstEvent(flammability)
    members = mixing.system.components
    gases = np.array(["boiling_point" in each.data and each.value("boiling_point") < _GAS_BELOW for each in members])
    gases &= not gases.all()
    # The survey sees no vapour of the gases, so that one with no amount changes nothing for the others.
    curves = _curves(assembly)
    liquids = attrs.evolve(
        liquid, pressures=GuardedPressures(tuple(None if g else c for g, c in zip(gases, curves, strict=True)))
    )
    burns = any(each.role == "flammable" and not gas for each, gas in zip(members, gases, strict=True))
    with np.errstate(all="ignore"):
        low, (boils_from, boils_to) = lowest_possible(liquids, flammability if burns else event), boiling_range(liquids)
        surveyed = survey(liquids, event, low, seeks_miscibility=is_surveyed)
        liquid = attrs.evolve(liquid, valleys=valleys(liquid, surveyed))
        if gases.any():
            surveyed, boils_from = (
                attrs.evolve(surveyed, low=min(surveyed.low, _GAS_BELOW)),
                min(boils_from, _GAS_BELOW),
            )
        boiling = surveyed.between(boils_from, boils_to)
        ladder = Ladder.build(liquid, flammability, surveyed, ATMOSPHERE)
    inert = np.array([each.role == "inert" for each in members])
    has_masses = all("molar_mass" in each.data for each in members)
    masses = mixing.system.values("molar_mass") if has_masses else np.ones(len(members))
    unsurveyed = gases if gases.any() else None
    solvers = Solver(liquid, event, surveyed, unsurveyed), Solver(liquid, boiling_index, boiling, unsurveyed)
    return VapourEngine(liquid, flammability, *solvers, ladder, inert, masses)


def boiling_range(liquid: Liquid) -> tuple[float, float]:
    low = lowest_possible(liquid, boiling_index)
    return low, highest_likely(liquid, boiling_index, low)
