"""What tests that are yet to be made would teach of other products."""

from collections.abc import Sequence

import attrs
import numpy as np

from flashpoint.answer.blends import PRODUCT_REACH, Blends, Pairs, covariances, nearness
from flashpoint.answer.classes import SURE
from flashpoint.answer.distribution import TAIL, student_below
from flashpoint.answer.estimate import Estimate
from flashpoint.answer.filter import REPEATABILITY_K, SCATTER_K, filter_of
from flashpoint.base.arrays import Array
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.calculator.answers import source_of
from flashpoint.calculator.composer import Composer
from flashpoint.calculator.pooling import learn_from
from flashpoint.calculator.systems import Listed
from flashpoint.config.calibration import Test

# The chance of settling a doubt is tabulated over the root of the share of its variance that tests explain.
_ROOT_SHARES = np.linspace(0, 1, 41)
# A class is certain from a whole half-width above a limit, and from this share of one below it.
_SURE_BELOW = next(share for share in np.linspace(0, 1, 1001) if student_below(share, 1) >= SURE)
_UNKNOWN = Test(fractions={}, measured_K=np.inf, effects={})


class Planner:
    """Foresees how many doubts further tests will settle, among the `rows` of a `composer` and their `estimates`.

    A product is a doubt if its class is in doubt under one of the `schemes`. The filter's covariance tells how far a
    test will narrow each interval and how far it may move each flash point, and so the chance that both clear a limit.

    Attributes
    ----------
    doubts : list of int
        The positions of the doubts that a test of the flash point could settle.
    """

    def __init__(
        self, composer: Composer, rows: Sequence[Listed], estimates: Sequence[Estimate], schemes: Sequence[str]
    ) -> None:
        self.doubts = [i for i, estimate in enumerate(estimates) if _can_be_settled(estimate, schemes)]
        expected = [
            Listed(**attrs.asdict(row, recurse=False, filter=attrs.filters.include(*attrs.fields_dict(Listed))))
            for row in rows
        ]
        for row, estimate in zip(expected, estimates, strict=True):
            row.measured, row.measured_is_bound = min(estimate.leading.centre_K, 1e3), False
        solved = learn_from(composer.without_tests(), expected)[1]
        blends = Blends.tested(
            [
                test if isinstance(test, Test) and not _is_tested(estimate) else _UNKNOWN
                for test, estimate in zip(solved, estimates, strict=True)
            ]
        )
        self._covariance = covariances(blends, blends)
        if estimates and (calibration := source_of(estimates[0])[0].evaluator.assembly.calibration):
            known = filter_of(calibration.tests)
            with_known = covariances(known.blends, blends)
            self._covariance -= with_known.T @ known.gains(known.whole, with_known)
        self._open = np.maximum(self._covariance.diagonal()[self.doubts], 1e-9)
        self._explained, self._trust = np.zeros((2, len(self.doubts)))
        self._nearness = nearness(Pairs(blends.take(np.array(self.doubts, dtype=int)), blends).distances, PRODUCT_REACH)
        self._chances = np.reshape(
            [_chances_of_settling(estimates[i], schemes, v) for i, v in zip(self.doubts, self._open, strict=True)],
            (len(self.doubts), len(_ROOT_SHARES)),
        )
        # Where the doubt is which reading is right, only a test of the like product tells.
        is_by_spread = [len(estimates[i].readings) == 1 or estimates[i].leading.chance > 1 - TAIL for i in self.doubts]
        self._trust[np.array(is_by_spread, dtype=bool) & (self._chances[:, 0] == 0)] = 1.0

    def _after_each(self) -> tuple[Array, Array]:
        """Return the explained variance and the trust of each doubt, after a test of each product."""
        noise = np.maximum(self._covariance.diagonal(), 0) + REPEATABILITY_K**2
        explained = self._explained[:, None] + self._covariance[self.doubts] ** 2 / noise
        return explained, np.maximum(self._trust[:, None], self._nearness)

    def _settled(self, explained: Array, trust: Array) -> Array:
        place = np.sqrt(np.clip(explained / self._open[:, None], 0, 1)) * (len(_ROOT_SHARES) - 1)
        below = np.minimum(place.astype(int), len(_ROOT_SHARES) - 2)
        low, high = (np.take_along_axis(self._chances, each, axis=1) for each in (below, below + 1))
        return np.asarray((low + (high - low) * (place - below)) * trust)

    def gains(self) -> Array:
        """Return how much likelier each of the `doubts` is to be settled after a test of each product, one a column."""
        return self._settled(*self._after_each()) - self._settled(self._explained[:, None], self._trust[:, None])

    def plan(self, position: int) -> None:
        """Count on a test of the product at this `position`."""
        self._explained, self._trust = (each[:, position] for each in self._after_each())
        shared = self._covariance[:, position].copy()
        self._covariance -= np.outer(shared, shared / (shared[position] + REPEATABILITY_K**2))


def _is_tested(estimate: Estimate) -> bool:
    test = estimate.nearest_test
    return bool(test and test.is_same_blend and test.is_absorbed and not (test.premix or test.is_upper_limit))


def _can_be_settled(estimate: Estimate, schemes: Sequence[str]) -> bool:
    """Tell whether a class is in doubt by a limit of the flash point, and none by anything that a test leaves open."""
    classification = estimate.classification
    in_doubt = [name for name in schemes if name in classification.straddled]
    has_limits = any(classification.straddled[name] for name in in_doubt)
    return has_limits and all(classification.chances[name] for name in in_doubt) and not _is_tested(estimate)


def _chances_of_settling(estimate: Estimate, schemes: Sequence[str], open_variance: float) -> Array:
    """Return the chance that no limit is left in doubt, for each of the `_ROOT_SHARES` of the open variance."""
    from scipy.special import ndtr

    reading = min(estimate.readings, key=lambda each: (each.centre_K == np.inf, each is not estimate.leading))
    shares = _ROOT_SHARES**2
    below, above = (np.sqrt(each**2 * (1 - shares) + SCATTER_K**2 * shares) for each in reading.margins_K)
    # A half-width is two standard deviations.
    deviation = np.maximum(np.sqrt(open_variance * shares) / 2, 1e-9)
    in_doubt, reached = np.zeros(len(shares)), np.full(len(shares), -np.inf)
    for limit in _limits_between_classes(estimate, schemes):
        start = np.maximum(limit - reading.centre_K - _SURE_BELOW * above, reached)
        reached = limit - reading.centre_K + below
        in_doubt += ndtr(reached / deviation) - ndtr(start / deviation)
    return 1 - in_doubt


def _limits_between_classes(estimate: Estimate, schemes: Sequence[str]) -> list[float]:
    """Return the limits at which this product's class changes, in kelvin and in rising order."""
    limits = {each + ZERO_CELSIUS for name in schemes for each in estimate.classification.schemes[name].limits_C}

    def labels(kelvin: float) -> list[str | None]:
        verdicts = estimate.classify_at(kelvin)
        return [verdicts[name].label for name in schemes]

    return sorted(limit for limit in limits if labels(limit - 0.01) != labels(limit + 0.01))
