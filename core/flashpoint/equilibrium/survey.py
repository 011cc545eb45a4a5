"""One look over all compositions while composing, so that each later solve can skip what it does not need."""

from contextlib import suppress
from functools import cache, partial
from itertools import combinations, combinations_with_replacement

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import PluginError
from flashpoint.equilibrium.binaries import Binaries, Valleys
from flashpoint.equilibrium.liquid import Index, Liquid

COLDEST = 40.0
HOTTEST = 1200.0

# Divisions of the lattice over which the Gibbs energy is checked for convexity, by number of components.
_DIVISIONS = {2: 64, 3: 28, 4: 14, 5: 10, 6: 8}
_MOST_COMPONENTS_FOR_EDGES = 64
_MOST_HELD = 6
_THINNING_IF_SLOW = 4  # of the temperatures at which the index must rise; its square thins the compositions


@attrs.frozen
class Survey:
    low: float
    high: float
    """Between these lies the root of every ordinary mixture."""
    rises: bool
    """Whether the index rises with temperature, so that any root is the lowest."""
    nodes: Array = attrs.field(eq=False)
    miscible: Mask = attrs.field(eq=False)
    """For the stretch below each node, and one more for above the last: no composition can split there."""

    @property
    def is_miscible_throughout(self) -> bool:
        return bool(self.miscible[1:-1].all())

    def is_miscible(self, T: Array) -> Mask:
        return self.miscible[self.nodes.searchsorted(T)]

    def between(self, low: float, high: float) -> "Survey":
        """Return the survey for another index over the same liquid.

        One that cannot split may have activities above 1.
        """
        return attrs.evolve(self, low=min(low, self.low) if self.miscible.all() else low, high=high)

    def grid(self) -> Array:
        """Return the temperatures at which to look for a change of sign."""
        fine = np.arange(self.low, self.high, 10.0 if self.rises else 1.0)
        return np.concatenate([fine, np.arange(self.high, HOTTEST, 20.0)])


def lowest_possible(liquid: Liquid, index: Index) -> float:
    """Return a temperature below every root: that at which all the pure vapours together bring the index to 1.

    This holds because no activity in a stable liquid exceeds 1.
    """
    T = np.arange(COLDEST, HOTTEST, 2.0)
    p = liquid.pressures(T, allow_nan=True)
    usable = np.isfinite(p).all(axis=0)
    reached = np.zeros(len(T), dtype=bool)
    reached[usable] = index(T[usable], p[:, usable]) >= 1
    # Curves taken far below their range can turn upward again, so a crossing from below is looked for.
    crossings = np.flatnonzero(reached[1:] & ~reached[:-1])
    return float(T[crossings[0]]) - 1.0 if len(crossings) else COLDEST


def highest_likely(liquid: Liquid, index: Index, low: float) -> float:
    """Return a temperature somewhat above that at which the last pure component reaches the event."""
    T = np.arange(low, HOTTEST, 4.0)
    p = np.nan_to_num(liquid.pressures(T, allow_nan=True))
    highest = low
    for i in range(liquid.count):
        alone = np.zeros(p.shape)
        alone[i] = p[i]
        highest = max(highest, float(T[np.argmax(index(T, alone) >= 1)]))
    return highest + 15.0


def survey(liquid: Liquid, index: Index, low: float, *, seeks_miscibility: bool = True) -> Survey:
    high = highest_likely(liquid, index, low)
    thinning = _THINNING_IF_SLOW if liquid.is_slow else 1
    x = _samples(liquid.count)[:, :: thinning**2]
    try:
        if not liquid.can_split:
            low = _allowing_for_excess(liquid, index, low, x, step_K=2.0 * thinning)
        nodes = np.linspace(low, high, int(np.clip((high - low) / 10, 8, 24)))
        rises = _rises(liquid, index, np.linspace(low, high, 48 // thinning), x)
        convex = np.array([not liquid.can_split or (seeks_miscibility and _is_convex(liquid, T)) for T in nodes])
    except PluginError:
        # The model fails somewhere. That matters only if a solve goes there, and then the user is told.
        nodes, rises, convex = np.array([low, high]), False, np.zeros(2, dtype=bool)
    miscible = np.concatenate([[False], convex[1:] & convex[:-1], [False]]) | (not liquid.can_split)
    return Survey(low, high, rises, nodes, miscible)


def _logarithms(liquid: Liquid, index: Index, T: Array, x: Array) -> tuple[Array, Array]:
    """Return ln(index) and the highest activity, with a row a temperature and a column a composition."""
    every_T, every_x = np.repeat(T, x.shape[1]), np.tile(x, len(T))
    columns = np.repeat(np.arange(len(T)), x.shape[1])
    a = every_x * np.exp(liquid.staged.from_terms(liquid.staged.terms(T), every_x, columns))
    values = np.log(index(every_T, a * np.repeat(liquid.pressures(T), x.shape[1], axis=1)))
    return values.reshape(len(T), -1), a.max(axis=0).reshape(len(T), -1)


def _allowing_for_excess(liquid: Liquid, index: Index, low: float, x: Array, *, step_K: float) -> float:
    """Lower the bound `low` for a model that may not split, as its activities can exceed 1."""
    T = np.arange(max(low - 100, COLDEST), low + 1, step_K)
    values, highest = _logarithms(liquid, index, T, x)
    reached = ((values > -0.5) & (highest > 1 + 1e-9)).any(axis=1)
    return max(float(T[reached][0]) - 10, COLDEST) if reached.any() else low


def _rises(liquid: Liquid, index: Index, T: Array, x: Array) -> bool:
    values, highest = _logarithms(liquid, index, T, x)
    falls = (np.diff(values, axis=0) <= 0) & (values[:-1] > -1.5) & (values[1:] < 1.5)
    if liquid.can_split:
        falls &= (highest[1:] < 1.1) | (highest[:-1] < 1.1)  # The rest are states that the liquid never takes.
    return not falls.any()


@cache
def _samples(count: int) -> Array:
    """Return seeded compositions: pure, mixed and dilute."""
    random = np.random.default_rng(0)
    drawn = [random.dirichlet(np.full(count, spread), 48 if count <= 16 else 4).T for spread in (0.15, 0.5, 2.0)]
    return np.hstack([np.eye(count)[:, :16], *drawn])


@cache
def _lattice(count: int, divisions: int) -> Array:
    """Return a lattice of compositions, crowded toward the dilute ends, where narrow gaps lie."""
    picks = np.array(list(combinations_with_replacement(range(count), divisions)))
    points = (picks[None] == np.arange(count)[:, None, None]).sum(axis=2) ** 2.0
    result: Array = points / points.sum(axis=0)
    return result


def _is_convex(liquid: Liquid, T: float) -> bool:
    """Tell whether the Gibbs energy curves upward everywhere, with a margin for what lies between the points."""
    count = liquid.count
    if count > _MOST_COMPONENTS_FOR_EDGES:
        return False
    pairs = list(combinations(range(count), 2))
    binaries = Binaries(partial(liquid.ln_gamma_at, T), count, pairs, 64 if count <= 6 else 8)
    flattest, steepest = min(binaries.curvature.min(), 1.0), max(binaries.curvature.max(), 1.0)
    if flattest < 0.03 or binaries.highest_activity > 1 + 1e-6:
        return False
    if count == 2:
        return True
    if count in _DIVISIONS:
        return _curves_upward(liquid, T, _lattice(count, _DIVISIONS[count]), 0.03 if count == 3 else 0.1)
    # A regular solution cannot split while its binaries' curvatures span less than 1; the samples cover the rest.
    return bool(steepest - flattest < 0.8) and _curves_upward(liquid, T, _samples(count), 0.2)


def is_miscible_among(liquid: Liquid, held: Indices, T: float) -> bool:
    """Tell whether no mixture of only the components `held` can split at `T`. Many are not looked at."""
    terms = liquid.staged.terms(np.array([T]))

    def ln_gamma(_: Array, x: Array) -> Array:
        whole = np.zeros((liquid.count, x.shape[1]))
        whole[held] = x
        return liquid.staged.from_terms(terms, whole, np.zeros(x.shape[1], dtype=np.intp))[held]

    with suppress(PluginError):
        part = attrs.evolve(liquid, count=len(held), ln_gamma=ln_gamma)
        return len(held) == 1 or (len(held) <= _MOST_HELD and _is_convex(part, T))
    return False


def valleys(liquid: Liquid, surveyed: Survey) -> Valleys | None:
    if surveyed.is_miscible_throughout:
        return None
    return Valleys(partial(liquid.ln_gamma_at, 0.75 * surveyed.low + 0.25 * surveyed.high), liquid.count)


def _curves_upward(liquid: Liquid, T: float, x: Array, margin: float) -> bool:
    every_T = np.full(x.shape[1], T)
    [jacobian] = liquid.jacobians(every_T, x[None], liquid.ln_gamma_at(T, x)[None])
    root = np.sqrt(x.T)
    scaled = root[:, :, None] * jacobian * root[:, None, :]
    try:
        np.linalg.cholesky((scaled + scaled.transpose(0, 2, 1)) / 2 + (1 - margin) * np.eye(liquid.count))
    except np.linalg.LinAlgError:
        return False
    return True
