"""The Kalman filter on the tests' misses. Widths are 95 % half-widths in kelvin, and variances are their squares."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.answer.blends import Blends, covariances
from flashpoint.answer.spread import MIXING_RULE_K
from flashpoint.base.arrays import Array, Mask
from flashpoint.config.calibration import Test

# The filter keeps a square matrix of the tests: 200 MB for so many.
MOST_TESTS = 5000
# Tuned on the calibrations of docs/validation.md; they have no published source.
REPEATABILITY_K = 1.2  # of a test that is repeated in one laboratory
SCATTER_K = 2.8  # between a test and the next on a like blend, which no calibration can take out
# A test that misses by more half-widths than this is not absorbed. It is three standard deviations.
FAR_HALF_WIDTHS = 1.5
# Tests that agree may miss by more, but not by this: a column in °F agrees with itself too. Chosen by judgement.
_FAR_EVEN_IF_REPEATED = 2.5
# Of two tests that contradict each other the higher goes, as its miss counts this much more. Chosen by judgement.
_WEIGHT_OF_HIGH_MISS = 1.5


class Posterior(NamedTuple):
    """The filter without some of its tests."""

    weights: Array
    """Times a blend's covariance with each test, they give its move."""
    is_absorbed: Mask
    removed: Array
    """The inverse for the absorbed tests is the filter's, less `removed.T @ removed`."""


@attrs.frozen(eq=False, kw_only=True)
class Filter:
    tests: tuple[Test, ...] = ()
    blends: Blends = attrs.Factory(lambda: Blends.tested(()))
    inverse: Array = attrs.Factory(lambda: np.empty((0, 0)))
    """Of the covariance of the tests. One that is not `is_explained` is correlated with no other."""

    @cached_property
    def misses(self) -> Array:
        return np.array([test.miss_K for test in self.tests])

    @cached_property
    def is_explained(self) -> Mask:
        """Whether each test could be absorbed at all, were others to bear it out."""
        return np.abs(self.misses) <= _FAR_EVEN_IF_REPEATED * np.sqrt(self.blends.variance + MIXING_RULE_K**2)

    def extended(self, more: tuple[Test, ...]) -> "Filter":
        """Return the filter with these tests too. Its inverse is bordered, by Schur's complement."""
        if not more:
            return self
        known, tests = len(self.tests), (*self.tests, *more)
        wider = Filter(tests=tests, blends=Blends.tested(tests))
        covariance = covariances(wider.blends, Blends.tested(more))
        covariance *= np.outer(wider.is_explained, wider.is_explained[known:])
        across, among = covariance[:known], covariance[known:]
        gains = self.inverse @ across
        among -= across.T @ gains
        among[np.diag_indices(len(more))] += REPEATABILITY_K**2
        inverse = np.asarray(np.linalg.inv(among), dtype=float)
        if known:
            border = -gains @ inverse
            inverse = np.block([[self.inverse - border @ gains.T, border], [border.T, inverse]])
        return attrs.evolve(wider, inverse=inverse)

    @cached_property
    def _weights(self) -> Array:
        return self.inverse @ np.where(self.is_explained, self.misses, 0.0)

    @cached_property
    def whole(self) -> Posterior:
        return self.without(np.full(len(self.tests), False))

    def without(self, omitted: Mask) -> Posterior:
        """Leave these tests out. Then drop the one that the others explain worst, while one is beyond explaining."""
        kept, weights, diagonal = self.is_explained.copy(), self._weights.copy(), self.inverse.diagonal().copy()
        removed, going = np.empty((0, len(kept))), np.flatnonzero(omitted & kept)
        while True:
            rows = self.inverse[going] - removed[:, going].T @ removed
            factor = np.linalg.cholesky(rows[:, going])
            rows = np.linalg.solve(factor, rows)
            weights -= np.linalg.solve(factor, weights[going]) @ rows
            diagonal -= (rows**2).sum(axis=0)
            removed, kept[going] = np.vstack([removed, rows]), False
            # How far each test lies from what the others predict for it, over the half-width of that.
            variances = 1 / diagonal[kept]
            surprise = weights[kept] * variances / np.sqrt(variances + MIXING_RULE_K**2)
            ranks = np.abs(surprise) * np.where(surprise > 0, _WEIGHT_OF_HIGH_MISS, 1)
            if not (is_far := np.abs(surprise) > FAR_HALF_WIDTHS).any():
                return Posterior(weights * kept, kept, removed)
            going = np.flatnonzero(kept)[[(ranks * is_far).argmax()]]

    def gains(self, posterior: Posterior, covariance: Array) -> Array:
        """Return the share of each test's miss that each blend takes, from their `covariance`."""
        used = covariance * posterior.is_absorbed[:, None]
        gains: Array = self.inverse @ used - posterior.removed.T @ (posterior.removed @ used)
        return gains * posterior.is_absorbed[:, None]


@lru_cache(maxsize=2)
def filter_of(tests: tuple[Test, ...]) -> Filter:
    """Return the filter of a laboratory's tests, which all the calculators of a table or a service share."""
    return Filter().extended(tests)
