"""What test results teach: a Kalman filter on the same half-widths that make up the interval."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import attrs
import numpy as np

from flashpoint.answer.blends import MODEL_REACH, PRODUCT_REACH, Blends, nearness, without_insoluble
from flashpoint.answer.spread import MIXING_RULE_K, USUAL_LN_P_PER_K
from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.notices import Notice
from flashpoint.base.units import celsius
from flashpoint.config.calibration import Test
from flashpoint.engine.assembly import Assembly
from flashpoint.specs.readings import Flag

MOST_TESTS = 200
# Tuned on the calibrations of docs/validation.md; they have no published source. Widths are 95 % half-widths.
REPEATABILITY_K = 1.2  # of a test that is repeated in one laboratory
SCATTER_K = 2.8  # between a test and the next on a like blend, which no calibration can take out
# A test that misses by more half-widths than this is not absorbed. It is three standard deviations.
FAR_HALF_WIDTHS = 1.5
# Of two tests that contradict each other the higher goes, as its miss counts this much more. Chosen by judgement.
_WEIGHT_OF_HIGH_MISS = 1.5
# A far lower test is due to a solvent that is not listed, of which other blends hold less: this is the reach of that.
# Chosen by judgement.
_LOW_TEST_REACH = 0.3
_SAME_BLEND = 1e-3  # a distance
SUPPLIER_IS_RIGHT = 0.9
"""The chance that a supplier's value holds for what is delivered. Chosen by judgement."""


@attrs.frozen(kw_only=True)
class NearestTest:
    """The test result, or supplier's value, whose blend is most like the one that an `Estimate` is for.

    Attributes
    ----------
    flash_point_K : float
        What was measured.
    calculated_K : float or None
        What its blend is calculated to give without any test. None if nothing in it can burn.
    nearness : float
        1 for the very mixture, falling toward 0.
    premix : str or None
        For a supplier's value, the premix that it is for.
    is_absorbed : bool
        False if it is too far off to explain. It then leads the result if it is lower, and else moves nothing.
    """

    flash_point_K: float
    calculated_K: float | None
    nearness: float
    premix: str | None = None
    is_absorbed: bool = True

    @property
    def is_same_blend(self) -> bool:
        return self.nearness >= float(nearness(np.array(_SAME_BLEND), MODEL_REACH))


@attrs.frozen(eq=False, kw_only=True)
class Lesson:
    """What the evidence says of each blend, in kelvin."""

    moves: dict[str, Array]
    """By the key of the input that accounts for each."""
    by_suppliers: Array
    """The part of the move that rests on suppliers' values."""
    settled: Array
    """The share of the variance that is gone."""
    trust: Array
    """From 0 to 1: how far a test of the like product vouches for this reading of it."""
    low_test: Array
    """Where a test that is far below the calculation puts the flash point, or else inf."""
    lowest_own: Array
    """The lowest test of the very blend, or else inf."""
    nearest: list[NearestTest | None]
    flags: list[Flag]

    @classmethod
    def empty(cls, count: int) -> "Lesson":
        by_suppliers, settled, trust = np.zeros((3, count))
        low_test, lowest_own = np.full((2, count), np.inf)
        return cls(
            moves={},
            by_suppliers=by_suppliers,
            settled=settled,
            trust=trust,
            low_test=low_test,
            lowest_own=lowest_own,
            nearest=[None] * count,
            flags=[],
        )


@attrs.frozen(eq=False, kw_only=True)
class Evidence:
    """A calculator's tests, and after them the flash points that suppliers state for its premixes."""

    tests: tuple[Test, ...]
    premixes: tuple[str | None, ...]
    """For each test: the premix, if it is a supplier's value."""

    @classmethod
    def of(cls, assembly: Assembly) -> "Evidence | None":
        own, stated = assembly.calibration.tests if assembly.calibration else (), assembly.supplier_tests
        own = tuple(attrs.evolve(test, bulk=without_insoluble(test.bulk, assembly)) for test in own)
        return cls(tests=(*own, *stated.values()), premixes=(*(None,) * len(own), *stated)) if own or stated else None

    @cached_property
    def _blends(self) -> Blends:
        return Blends.tested(self.tests)

    @cached_property
    def _misses(self) -> Array:
        return np.array([test.miss_K for test in self.tests])

    @cached_property
    def _covariance(self) -> Array:
        by_input = self._blends.covariances_with(self._blends, self._blends.distances_to(self._blends))
        return sum(by_input.values(), np.zeros((len(self.tests),) * 2))

    @cached_property
    def is_absorbed(self) -> Mask:
        """Drop the test that the others and the inputs explain worst, for as long as one is beyond explaining."""
        kept = np.isfinite(self._misses)
        while kept.any():
            inverse = np.linalg.inv(self._covariance[np.ix_(kept, kept)] + MIXING_RULE_K**2 * np.eye(kept.sum()))
            surprise = inverse @ self._misses[kept] / np.sqrt(np.diag(inverse))
            is_far = np.abs(surprise) > FAR_HALF_WIDTHS
            if not is_far.any():
                break
            weights = np.where(surprise > 0, _WEIGHT_OF_HIGH_MISS, 1) * is_far
            kept[np.flatnonzero(kept)[(np.abs(surprise) * weights).argmax()]] = False
        return kept

    def refusals(self) -> Iterator[tuple[int, Notice]]:
        """Yield the position of each test that is not absorbed, with its notice."""
        for i in np.flatnonzero(~self.is_absorbed).tolist():
            test = self.tests[i]
            yield i, refusal_notice(test.measured_K, test.measured_K - test.miss_K, premix=self.premixes[i])

    def lesson(
        self, blends: Blends, *, readings: Sequence[str], middle: Indices, premix_shares: Mapping[str, Array]
    ) -> Lesson:
        """Apply the tests to blends, of which `readings` names each. A worst case has the `middle` of its ranges.

        A supplier's value counts as far as its premix does. `premix_shares` are those in each blend and in its vapour.
        """
        count, tested = len(blends.centre), self._blends
        shares, of_vapour = np.stack(
            [premix_shares[name] if name else np.ones((2, count)) for name in self.premixes], axis=1
        )
        distances = blends.distances_to(tested)
        by_input = {key: each * of_vapour for key, each in blends.covariances_with(tested, distances).items()}
        covariance = sum(by_input.values(), np.zeros(shares.shape))
        of_supplier = np.array([name is not None for name in self.premixes])
        weights, explained = self._weights(covariance, applies=(shares > 0) & self.is_absorbed[:, None])
        moves = {key: (weights * each).sum(axis=0) for key, each in by_input.items()}
        vouches = shares * (np.where(of_supplier, SUPPLIER_IS_RIGHT, 1.0) * self.is_absorbed)[:, None]
        distances = np.where(shares > 0, distances, np.inf)
        # A worst case lies at the edge of its ranges, and must allow for a low test anywhere within them.
        within_ranges = np.minimum(distances, np.maximum(distances[:, middle] - blends.distances_within(middle), 0))
        is_alike = np.equal.outer(np.array([test.reading for test in self.tests]), np.array(readings))
        measured = np.array([[test.measured_K] for test in self.tests])
        # A supplier's value bears on whatever holds its premix, and a test on whatever is near it.
        bears = np.where(of_supplier[:, None], shares > 0, nearness(distances, _LOW_TEST_REACH) > 0.01)
        return Lesson(
            moves=moves,
            by_suppliers=of_supplier @ (weights * covariance),
            settled=np.clip(explained / np.maximum(sum(each**2 for each in blends.effects.values()), 1e-12), 0, 1),
            trust=(nearness(distances, PRODUCT_REACH) * is_alike * vouches).max(axis=0),
            low_test=self._low_tests(blends, within_ranges, np.where(of_supplier[:, None], shares, np.nan)),
            lowest_own=np.where(np.maximum(distances, 1 - shares) < _SAME_BLEND, measured, np.inf).min(axis=0),
            nearest=self._nearest(distances),
            flags=[Flag(notice, bears[i]) for i, notice in self.refusals()],
        )

    def _weights(self, covariance: Array, *, applies: Mask) -> tuple[Array, Array]:
        """Return the weight of each test in each blend's move, and the variance that the tests explain."""
        weights, explained = np.zeros(covariance.shape), np.zeros(covariance.shape[1])
        patterns, pattern_of = np.unique(applies, axis=1, return_inverse=True)
        for number, used in enumerate(patterns.T):
            columns = pattern_of.ravel() == number
            inverse = np.linalg.inv(self._covariance[np.ix_(used, used)] + REPEATABILITY_K**2 * np.eye(used.sum()))
            block = covariance[np.ix_(used, columns)]
            weights[np.ix_(used, columns)] = (inverse @ self._misses[used])[:, None]
            explained[columns] = (block * (inverse @ block)).sum(axis=0)
        return weights, explained

    def _low_tests(self, blends: Blends, distances: Array, premix_shares: Array) -> Array:
        """Return where the far lower tests put each blend. Their unlisted solvent is diluted as by Raoult's law."""
        result = np.full(len(blends.centre), np.inf)
        for i in np.flatnonzero(~self.is_absorbed & (self._misses < 0)):
            share = premix_shares[i]
            if self.premixes[i] is None:
                # The solvent is there in full where the tested blend is a part, and may be where the blend is near.
                milder_by = np.fmax(blends.centre - self._blends.centre[i], 0)
                by_nearness = nearness(distances[i], _LOW_TEST_REACH) * np.exp(-USUAL_LN_P_PER_K * milder_by)
                share = np.maximum(blends.share_holding(self.tests[i]), by_nearness)
            result = np.minimum(result, self.tests[i].measured_K - np.log(share) / USUAL_LN_P_PER_K)
        return result

    def _nearest(self, distances: Array) -> list[NearestTest | None]:
        # Of two as near, a high one that is not used comes second.
        chosen: Indices = (distances + _SAME_BLEND * (~self.is_absorbed & (self._misses > 0))[:, None]).argmin(axis=0)
        return [
            NearestTest(
                flash_point_K=self.tests[i].measured_K,
                calculated_K=self.tests[i].predicted_K if math.isfinite(self.tests[i].predicted_K) else None,
                nearness=near,
                premix=self.premixes[i],
                is_absorbed=bool(self.is_absorbed[i]),
            )
            if near
            else None
            for i, near in zip(chosen.tolist(), nearness(distances.min(axis=0), MODEL_REACH).tolist(), strict=True)
        ]


def refusal_notice(measured_K: float, calculated_K: float, *, premix: str | None = None) -> Notice:
    """Say that a test, or the supplier's value for a `premix`, is too far off to absorb, and what follows."""
    calculated = celsius(calculated_K) if math.isfinite(calculated_K) else "none"
    follows = "The higher value is not used."
    if measured_K < calculated_K:
        follows = "The lower value leads for it and for blends near it, as it may hold a solvent that is not listed."
    if premix:
        text = f"The flash point of '{premix}' is given as {celsius(measured_K)}, and its parts give {calculated}."
        return Notice("supplier-value-refused", f"{text} {follows}", components=[premix])
    text = f"A test gave {celsius(measured_K)}, where the calculation gives {calculated} and cannot explain it."
    return Notice("test-refused", f"{text} {follows}")


def best_explanations(*, misses: Array, margins: Array, chances: Array, rows: Indices) -> tuple[Indices, Mask]:
    """Choose among the readings of tested products, which `rows` tells apart in rising order.

    Returns the reading of each product that makes its test likeliest, and whether it explains the test at all. Where
    none does, that is the likeliest reading. A test far below the likeliest reading counts as unexplained, whatever
    another allows: it shows a solvent that is not listed, and that must carry to the blends around it.
    """
    widths = np.hypot(np.where(misses < 0, margins[0], margins[1]), MIXING_RULE_K)
    explains = np.abs(misses) <= FAR_HALF_WIDTHS * widths
    likeliest = first_of_each(np.lexsort((-chances, rows)), rows)
    explains &= ~np.isin(rows, rows[likeliest[misses[likeliest] < -FAR_HALF_WIDTHS * widths[likeliest]]], kind="table")
    # A half-width is two standard deviations.
    ln_likelihood = np.where(explains, -2 * (misses / widths) ** 2 - np.log(widths), 0.0)
    order = np.lexsort((-np.log(chances) - ln_likelihood, ~explains, rows))
    best = first_of_each(order, rows)
    return best, explains[best]


def first_of_each(order: Indices, rows: Indices) -> Indices:
    """Return the first position of each product, from an order that keeps the products apart."""
    return order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
