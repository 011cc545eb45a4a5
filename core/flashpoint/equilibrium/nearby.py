"""The root of one mixture near another that has been solved, and the slopes there.

The liquids and the temperature are followed by Newton's method, with a matrix that serves many steps. The stability
test goes on beside them, a round a step, in the same call of the activity model.
"""

import math
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.equilibrium.liquid import Index, Liquid, one_sided
from flashpoint.equilibrium.roots import Roots
from flashpoint.equilibrium.solver import Solver
from flashpoint.equilibrium.stability import find_new_phase

# The last unknown is this over T, so that it moves about as ln p does. In kelvin.
_SLOPE = 5000.0
_PARABOLA_STEP = 0.01
_TO_PARABOLA = np.linalg.inv(np.vander(_PARABOLA_STEP * np.array([-1.0, 0.0, 1.0]))).T
_STEP = 1e-6
_TINY = 1e-200

# These keep a result within about 0.005 K of a solve from the start. They were tuned on seeded paths.
_SETTLED, _SETTLED_LAYERS = 6e-4, 0.006  # the largest last correction, of the temperature's unknown and of the others
_DRIFT = 0.2  # of any unknown, from where the matrix was made
_ROUNDS, _HOPELESS = 5, 1000.0  # The second is a correction over its tolerance.
_MOVE_A_ROUND = 0.01  # The stability test gets a round for each such change in a fraction or an activity.
_MOST_TEST_ROUNDS = 10  # so many are as good as a new test
_BOWL = 3e-3  # A trial has ended this near a known liquid, by the square of Hellinger's distance.
# A trial's distance from the tangent plane, for each unit of that square, of which an ideal liquid has 2. Above the
# first, rounds are taken only as they fall due. Below it, a `_FAR` trial is a near miss, and below the second any is.
_EASY_RISE, _FLAT_RISE = 0.3, 0.1
_FAR, _SHARE_OF_NEAR_MISS = 0.05, 0.4
_POWERS = np.array([[2], [1], [0]])


class Equations:
    """Those of a root near `T`, with a fixed number of liquids.

    The unknowns are the layers, as `Roots` holds them but with the components first, and last `_SLOPE` over T.
    """

    def __init__(self, liquid: Liquid, index: Index, T: float) -> None:
        self._liquid, self._index, self._middle = liquid, index, _SLOPE / T
        around = _SLOPE / (self._middle + _PARABOLA_STEP * np.array([-1.0, 0.0, 1.0]))
        self._ln_p = np.log(np.maximum(liquid.pressures(around), _TINY)).dot(_TO_PARABOLA)

    def liquids(self, unknowns: Array, z: Array) -> tuple[Array, Array | None]:
        """Return the mole fractions as (n, liquids, m), and the sizes of the liquids if there are several."""
        if len(unknowns) == 1:
            return z[:, None], None
        count, mixtures = z.shape
        amounts = np.ones((count, 1 + len(unknowns) // count, mixtures))
        np.exp(unknowns[:-1].reshape(count, -1, mixtures), out=amounts[:, 1:])
        amounts *= (z / amounts.sum(axis=1))[:, None]
        sizes = amounts.sum(axis=0)
        return amounts / sizes, sizes

    def residuals(
        self, unknowns: Array, sizes: Array | None, ln_gamma: Array, activities: Array
    ) -> tuple[Array, Array]:
        """Return what is zero at the root, and the partial pressures."""
        result, offset = np.empty(unknowns.shape), unknowns[-1] - self._middle
        p = activities * np.exp(self._ln_p.dot(offset**_POWERS))
        np.log(self._index(_SLOPE / unknowns[-1], p), out=result[-1])
        if sizes is not None:
            held = np.log(sizes) - ln_gamma
            np.subtract(unknowns[:-1], (held[:, 1:] - held[:, :1]).reshape(len(unknowns) - 1, -1), out=result[:-1])
        return result, p

    def matrix(self, unknowns: Array, z: Array, scale: Array | float) -> Array:
        """Return the residuals' derivatives by the unknowns."""
        moved = unknowns + _STEP * np.eye(len(unknowns), len(unknowns) + 1)
        values = self._at(moved, z.repeat(moved.shape[1], axis=1), scale)
        result: Array = (values[:, :-1] - values[:, -1:]) / _STEP
        return result

    def gradient(self, unknowns: Array, z: Array) -> Array:
        """Return the kelvin for adding a mole of each component to one mole of the mixture."""
        count, both = len(unknowns), np.concatenate([unknowns, z])
        steps = _STEP * np.eye(len(both))
        moved = np.concatenate([both + steps, both + 2 * steps, both], axis=1)
        values = self._at(moved[:count], moved[count:] / moved[count:].sum(axis=0), 1.0)
        slopes = one_sided(values[:, -1:], values[:, : len(both)], values[:, len(both) : -1], _STEP)
        of_last = slopes[0, 1:] / slopes[0, 0] if count == 1 else np.linalg.solve(slopes[:, :count], slopes)[-1, count:]
        result: Array = of_last * (_SLOPE / unknowns[-1, 0] ** 2)
        return result

    def _at(self, unknowns: Array, z: Array, scale: Array | float) -> Array:
        x, sizes = self.liquids(unknowns, z)
        T = np.concatenate([_SLOPE / unknowns[-1]] * x.shape[1])
        ln_gamma = self._liquid.ln_gamma(T, x.reshape(len(z), -1)).reshape(x.shape)
        return self.residuals(unknowns, sizes, ln_gamma, scale * x[:, 0] * np.exp(ln_gamma[:, 0]))[0]


@np.errstate(all="ignore")
def gradient_of_one_liquid(liquid: Liquid, index: Index, T: float, z: Array) -> Array:
    """Return the slopes of the root `T` of a single liquid, by the moles that are added to one mole of it."""
    return Equations(liquid, index, T).gradient(np.array([[_SLOPE / T]]), z)


class _Trials:
    """A tangent-plane test that never ends: a trial that reaches a known liquid begins again."""

    def __init__(self, liquid: Liquid, is_present: Mask) -> None:
        starts = np.eye(liquid.count)[:, is_present[:, 0]]
        if liquid.valleys:
            starts = np.hstack([starts, liquid.valleys.open_to(is_present)[1]])
        self.w = self._starts = starts + _TINY
        self.is_easy = False
        self.leeway = math.inf
        """How much further the mixture may move before these trials are checked by a whole test."""

    def advance(self, ln_gamma: Array, activities: Array, known: Array) -> bool:
        """Take a round, from the trials' ln γ. Tell whether they all lie above the tangent plane."""
        w, next_w = self.w, (activities + _TINY) * np.exp(-ln_gamma)
        distance = (w * np.log(w / next_w)).sum(axis=0)
        gap = 2 - 2 * np.sqrt(known).T.dot(np.sqrt(w)).max(axis=0)
        has_ended = gap < _BOWL
        self.w = np.where(has_ended, self._starts, next_w / next_w.sum(axis=0))
        self.is_easy = bool((has_ended | (distance > _EASY_RISE * gap)).all())
        if self.is_easy:
            return True
        # A trial that passes this near the plane may have slid by a valley that is just about to form.
        near_misses = distance[~has_ended & (distance < np.where(gap > _FAR, _EASY_RISE, _FLAT_RISE) * gap)]
        self.leeway = min(self.leeway, _SHARE_OF_NEAR_MISS * near_misses.min(initial=math.inf))
        return bool((has_ended | (distance > 0)).all())


class _Found(NamedTuple):
    unknowns: Array
    pressures: Array
    activities: Array
    known: Array
    """The liquids' mole fractions, one a column."""
    of_trials: Array
    """Their ln γ, if they were in the last call of the model."""


class Follower:
    """Follows the root of a solver from one mixture to the next. Each `z` has the shape (n, 1)."""

    def __init__(self, solver: Solver) -> None:
        self._solver, self._liquid = solver, solver.liquid
        self._unknowns: Array | None = None
        self._pattern = b""
        self._z = self._activities = np.zeros((solver.liquid.count, 1))
        self._rounds_due = 0.0

    @property
    def is_following(self) -> bool:
        return self._unknowns is not None

    def start(self, z: Array, roots: Roots | None) -> None:
        """Go on from a mixture that was solved in full. If its root or its liquids are not known, stop following."""
        self._unknowns = None
        if not (roots and self._solver.survey.rises and np.isfinite(roots.T[0])):
            return
        if (layers := roots.layers) is None or np.isnan(layers).any():
            return
        layers = layers[layers.any(axis=(1, 2)), :, 0]
        self._unknowns = np.append(layers.T, _SLOPE / roots.T)[:, None]
        self._inverse: Array | None = None
        self._last_move: tuple[Array, float, Array] | None = None
        if (is_present := z > 0).tobytes() != self._pattern:
            self._pattern, self._trials = is_present.tobytes(), _Trials(self._liquid, is_present)
        # A liquid may just have vanished, and no trial stands where it was.
        self._z, self._rounds_due, self._trials.leeway = z, _MOST_TEST_ROUNDS, 0.0
        # An absent component's layers bear on nothing.
        self._tolerance = np.append(np.where(is_present, _SETTLED_LAYERS, np.inf).repeat(len(layers)), _SETTLED)[
            :, None
        ]

    @np.errstate(all="ignore")
    def root(self, z: Array, scale: Array | float = 1.0) -> tuple[float, Array] | None:
        """Return the root and about the partial pressures there, or None if the mixture must be solved in full."""
        if (before := self._unknowns) is None:
            return None
        move, self._unknowns = z - self._z, None
        squared_move = float(np.vdot(move, move))
        if not squared_move < (_MOST_TEST_ROUNDS * _MOVE_A_ROUND) ** 2 or (z > 0).tobytes() != self._pattern:
            return None
        unknowns = before
        if self._last_move:
            # So far as this move goes the way of the last, the unknowns are expected to do so too.
            direction, squared_length, change = self._last_move
            unknowns = before + change * min(max(float(np.vdot(direction, move)) / squared_length, -2.0), 2.0)
        if (found := self._corrected(unknowns, z, scale)) is None or not self._is_stable(found, squared_move):
            return None
        if squared_move > _TINY:
            self._last_move = (move, squared_move, found.unknowns - before)
        self._unknowns, self._z = found.unknowns, z
        return _SLOPE / found.unknowns.item(-1), found.pressures

    def _corrected(self, unknowns: Array, z: Array, scale: Array | float) -> _Found | None:
        """Take Newton's steps until one is small. Return None if they do not settle."""
        for round_ in range(_ROUNDS):
            if self._inverse is None or round_ == 2 or abs(unknowns - self._linearised_at).max() > _DRIFT:
                self._linearise(unknowns, z, scale)
            assert self._inverse is not None
            x, sizes = self._equations.liquids(unknowns, z)
            known, liquids = x[:, :, 0], x.shape[1]
            columns = known if self._trials.is_easy else np.concatenate([known, self._trials.w], axis=1)
            ln_gamma = self._liquid.ln_gamma_at(_SLOPE / unknowns.item(-1), columns)
            activities = x[:, 0] * np.exp(ln_gamma[:, :1])
            own = ln_gamma[:, :liquids, None]
            residuals, pressures = self._equations.residuals(unknowns, sizes, own, scale * activities)
            correction = self._inverse.dot(residuals)
            unknowns = unknowns - correction
            if (miss := (abs(correction) / self._tolerance).max()) < 1:
                return _Found(unknowns, pressures, activities, known, of_trials=ln_gamma[:, liquids:])
            if not miss < _HOPELESS:
                break
        return None

    @np.errstate(all="ignore")
    def gradient(self) -> Array:
        """Return the slopes at the last mixture, as `gradient_of_one_liquid` does. It must be following."""
        assert self._unknowns is not None
        equations = Equations(self._liquid, self._solver.index, _SLOPE / self._unknowns.item(-1))
        return equations.gradient(self._unknowns, self._z)

    def _linearise(self, unknowns: Array, z: Array, scale: Array | float) -> None:
        self._equations = Equations(self._liquid, self._solver.index, _SLOPE / unknowns.item(-1))
        self._inverse = np.asarray(np.linalg.inv(self._equations.matrix(unknowns, z, scale)), dtype=float)
        self._linearised_at = unknowns

    def _is_stable(self, found: _Found, squared_move: float) -> bool:
        """Take the rounds of the stability test that are due, and any whose ln γ is at hand."""
        T, change = _SLOPE / found.unknowns.item(-1), found.activities - self._activities
        moved, trials = math.sqrt(max(squared_move, float(np.vdot(change, change)))), self._trials
        self._rounds_due += moved / _MOVE_A_ROUND
        self._activities, trials.leeway = found.activities, trials.leeway - moved
        if trials.is_easy and self._rounds_due < 1 and trials.leeway > 0:
            return True
        rounds, self._rounds_due = math.ceil(min(self._rounds_due, _MOST_TEST_ROUNDS)), 0.0
        is_stable = True
        if found.of_trials.size:
            rounds, is_stable = rounds - 1, trials.advance(found.of_trials, found.activities, found.known)
        for _ in range(rounds):
            is_stable &= trials.advance(self._liquid.ln_gamma_at(T, trials.w), found.activities, found.known)
        if is_stable and trials.leeway < moved:
            trials.leeway = math.inf
            # The liquids are only nearly in equilibrium, which must not pass for an instability.
            activities = (found.known * np.exp(self._liquid.ln_gamma_at(T, found.known))).min(axis=1, keepdims=True)
            is_stable = not find_new_phase(self._liquid, np.array([T]), activities, found.known.T[..., None])[0]
        return is_stable or bool(self._solver.survey.is_miscible(np.array(T)))
