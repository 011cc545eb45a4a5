"""What test results say of the solved compositions: how far they move each, and which test is the nearest."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.answer.blends import (
    MODEL_REACH,
    PRODUCT_REACH,
    SAME_BLEND,
    Blends,
    Pairs,
    nearness,
    without_insoluble,
)
from flashpoint.answer.filter import FAR_HALF_WIDTHS, REPEATABILITY_K, SCATTER_K, Filter, filter_of
from flashpoint.answer.lesson import SUPPLIER_IS_RIGHT, Columns, Lesson, NearestTest, first_of_each
from flashpoint.answer.spread import MIXING_RULE_K
from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.notices import Notice
from flashpoint.base.units import USUAL_LN_P_PER_K, celsius
from flashpoint.config.calibration import MODELS, HeldOut
from flashpoint.engine.assembly import Assembly
from flashpoint.specs.readings import Flag

# Both chosen by judgement.
# A far lower test is due to a solvent that is not listed, of which other blends hold less: this is the reach of that.
_LOW_TEST_REACH = 0.3
# A test of the same amounts whose calculation differs by more was made with other grades of the ingredients.
_SAME_GRADES_K = 1.0


class OwnTests(NamedTuple):
    """The tests that bear on one product each, such as those in a table's rows. One element a column."""

    measured: Array
    """NaN for a product that has none."""
    margins: Array
    """The half-widths below and above, without any test."""


class _Bearing(NamedTuple):
    """How each test bears on each blend. The arrays have the shape (tests, blends)."""

    measured: Array
    calculated: Array
    distance: Array
    """inf where it has no bearing."""
    is_absorbed: Mask
    is_own: Mask
    """Whether it is a test of the very blend."""
    trust: Array
    low_test: Array
    """Both as in a `Lesson`."""


@attrs.frozen(eq=False, kw_only=True)
class Evidence:
    """A calculator's tests, and after them the flash points that suppliers state for its premixes."""

    filter: Filter = attrs.Factory(Filter)
    premixes: tuple[str, ...] = ()
    """Those that the last tests are the suppliers' values for."""
    held_out: HeldOut | None = None

    @classmethod
    def of(cls, assembly: Assembly) -> "Evidence | None":
        calibration, stated = assembly.calibration, assembly.supplier_tests
        own = without_insoluble(calibration.tests, assembly) if calibration else ()
        if not (own or stated):
            return None
        both = (filter_of(own) if own else Filter()).extended(tuple(stated.values()))
        return cls(filter=both, premixes=tuple(stated), held_out=calibration.held_out if calibration else None)

    @property
    def own_count(self) -> int:
        """The number of tests that are no supplier's value."""
        return len(self.filter.tests) - len(self.premixes)

    def refusals(self) -> Iterator[tuple[int, Notice]]:
        """Yield the position of each test that is not absorbed, with its notice."""
        for i in np.flatnonzero(~self.filter.whole.is_absorbed).tolist():
            yield i, _refusal_notice(self._named(i, self.filter.tests[i].measured_K, self.filter.blends.centre[i]))

    def lesson(
        self, blends: Blends, columns: Columns, *, premix_shares: Mapping[str, Array], own: OwnTests | None
    ) -> Lesson:
        """Apply the tests to the blends of the `columns`, and then each product's `own` test.

        A supplier's value counts as far as its premix does. `premix_shares` are those in each blend and in its vapour.
        """
        pairs = Pairs(self.filter.blends, blends)
        shares, of_vapour = both = np.ones((2, *pairs.overlap.shape))
        for i, name in enumerate(self.premixes, self.own_count):
            both[:, i] = premix_shares[name]
        if self.held_out:
            is_held_out = pairs.distances < SAME_BLEND if self.held_out == "row" else pairs.are_of_one_system()
            shares[: self.own_count] = ~columns.any_of_product(is_held_out[: self.own_count])
        covariance = pairs.covariance * of_vapour
        weights, gains, is_absorbed = self._solve(covariance, omitted=shares == 0)
        moves, by_test = pairs.moves(weights * of_vapour), weights * covariance
        explained, by_suppliers = (gains * covariance).sum(axis=0), by_test[self.own_count :].sum(axis=0)
        bearing = self._bearing(pairs, columns, shares=shares, is_absorbed=is_absorbed)
        if own is not None:
            centre, settled = blends.centre + by_test.sum(axis=0), blends.share_of_variance(explained)
            tested, of_own = _own_bearing(own, blends, columns, centre=centre, settled=settled)
            # One more step of the filter, on the covariance that the other tests have left.
            left = Pairs(blends.take(tested), blends, is_paired=True).covariance[0]
            left = (left - (gains * covariance[:, tested]).sum(axis=0)) * of_own.trust[0]
            is_tested = tested == np.arange(len(tested))
            left += SCATTER_K**2 * settled * of_own.trust[0] * is_tested
            gain = left / (left[tested] + REPEATABILITY_K**2)
            moves[MODELS] = moves.get(MODELS, 0.0) + np.where(gain, gain * (own.measured - centre[tested]), 0.0)
            explained, by_suppliers = explained + gain * left, by_suppliers * (1 - gain).clip(0, 1)
            bearing.trust[:, of_own.is_absorbed[0]] = 0.0
            bearing = _Bearing._make(np.vstack([one, other]) for one, other in zip(bearing, of_own, strict=True))

        # A product that was itself tested and found sound does not hold the unlisted solvent of another.
        is_own = columns.any_of_product(bearing.is_own) & np.isfinite(bearing.distance)
        is_cleared = (is_own & bearing.is_absorbed & ~self._of_supplier(len(is_own))).any(axis=0)
        low_tests = np.where(is_cleared & ~is_own, np.inf, bearing.low_test)
        return Lesson(
            moves=moves,
            by_suppliers=by_suppliers,
            settled=blends.share_of_variance(explained),
            trust=bearing.trust.max(axis=0),
            low_test=columns.least_of_row(low_tests.min(axis=0)),
            lowest_own=columns.least_of_row(np.where(bearing.is_own, bearing.measured, np.inf).min(axis=0)),
            nearest=self._nearest(bearing, blends.centre),
            flags=list(self._flags(bearing, leads=low_tests < blends.centre)),
        )

    def _solve(self, covariance: Array, *, omitted: Mask) -> tuple[Array, Array, Mask]:
        """Return each test's weight and gain for each blend, and whether it is absorbed there."""
        weights, gains = np.zeros((2, *covariance.shape))
        is_absorbed = np.full(covariance.shape, False)
        alike: dict[bytes, list[int]] = {}
        for column, pattern in enumerate(np.packbits(omitted, axis=0).T):
            alike.setdefault(pattern.tobytes(), []).append(column)
        for some in alike.values():
            left_out = omitted[:, some[0]]
            posterior = self.filter.without(left_out) if left_out.any() else self.filter.whole
            weights[:, some], is_absorbed[:, some] = posterior.weights[:, None], posterior.is_absorbed[:, None]
            gains[:, some] = self.filter.gains(posterior, covariance[:, some])
        return weights, gains, is_absorbed

    def _of_supplier(self, count: int) -> Mask:
        """Tell for each of the first `count` rows of a bearing whether it is a supplier's value."""
        rows = np.arange(count)[:, None]
        return (rows >= self.own_count) & (rows < len(self.filter.tests))

    def _bearing(self, pairs: Pairs, columns: Columns, *, shares: Array, is_absorbed: Mask) -> _Bearing:
        tests, blends, of_supplier = self.filter.tests, pairs.blends, self._of_supplier(len(shares))
        distance = np.where(shares > 0, pairs.distances, np.inf)
        codes = np.unique([*(test.reading for test in tests), *columns.name], return_inverse=True)[1]
        is_alike = np.equal.outer(codes[: len(tests)], codes[len(tests) :])
        vouches = shares * np.where(of_supplier, SUPPLIER_IS_RIGHT, 1.0) * is_absorbed * is_alike
        measured = np.array([test.measured_K for test in tests])[:, None]

        # The unlisted solvent of a far lower test is diluted as by Raoult's law.
        low_test, is_low = (
            np.full(shares.shape, np.inf),
            ~is_absorbed & (shares > 0) & (self.filter.misses < 0)[:, None],
        )
        to_middle = blends.distances_within(columns.middle)
        for i in np.flatnonzero(is_low.any(axis=1)):
            share = shares[i]
            if i < self.own_count:
                # A worst case lies at the edge of its ranges, and must allow for a low test anywhere within them.
                within_ranges = np.minimum(distance[i], np.maximum(distance[i, columns.middle] - to_middle, 0))
                # The solvent is there in full where the tested blend is a part, and may be where the blend is near.
                milder_by = np.fmax(blends.centre - pairs.tests.centre[i], 0)
                by_nearness = nearness(within_ranges, _LOW_TEST_REACH) * np.exp(-USUAL_LN_P_PER_K * milder_by)
                share = np.maximum(blends.share_holding(tests[i]), by_nearness)
            low_test[i] = measured[i] - np.log(share * is_low[i]) / USUAL_LN_P_PER_K
        return _Bearing(
            measured=np.broadcast_to(measured, shares.shape),
            calculated=np.broadcast_to(pairs.tests.centre[:, None], shares.shape),
            distance=np.where(of_supplier & (shares > 0), np.minimum(distance, math.sqrt(2)), distance),
            is_absorbed=is_absorbed,
            is_own=np.maximum(distance, 1 - shares) < SAME_BLEND,
            trust=nearness(distance, PRODUCT_REACH) * vouches,
            low_test=low_test,
        )

    def _named(self, i: int, measured_K: float, calculated_K: float) -> NearestTest:
        """Return row `i` of a bearing as a test. The row after the filter's tests is the product's own."""
        test = self.filter.tests[i] if i < len(self.filter.tests) else None
        if test:
            calculated_K = test.predicted_K
        return NearestTest(
            flash_point_K=float(measured_K),
            calculated_K=float(calculated_K) if calculated_K < math.inf else None,
            premix=self.premixes[i - self.own_count] if test and i >= self.own_count else None,
            id=test.id if test else "",
            source=test.source if test else "",
            is_upper_limit=bool(test and test.is_upper_limit),
        )

    def _nearest(self, bearing: _Bearing, centre: Array) -> list[NearestTest | None]:
        # Of several as near, a high one that is not used comes last, a supplier's next to last, and the lowest first.
        is_unused = ~bearing.is_absorbed & (bearing.measured > bearing.calculated)
        is_as_near = bearing.distance <= bearing.distance.min(axis=0) + SAME_BLEND
        ranks = bearing.measured + 1e3 * self._of_supplier(len(is_unused)) + 1e4 * is_unused
        chosen = np.where(is_as_near, ranks, np.inf).argmin(axis=0)
        found = _Bearing._make(each[chosen, np.arange(len(chosen))] for each in bearing)
        is_same = (found.distance < SAME_BLEND) & ~(np.abs(found.calculated - centre) > _SAME_GRADES_K)
        nearest: list[NearestTest | None] = [None] * len(chosen)
        for column in np.flatnonzero(np.isfinite(found.distance)).tolist():
            nearest[column] = attrs.evolve(
                self._named(chosen[column], found.measured[column], found.calculated[column]),
                nearness=float(nearness(found.distance[column], MODEL_REACH)),
                is_same_blend=bool(is_same[column]),
                is_absorbed=bool(found.is_absorbed[column]),
            )
        return nearest

    def _flags(self, bearing: _Bearing, *, leads: Mask) -> Iterator[Flag]:
        """Yield a flag for each test that is not absorbed: where it leads, is near, or is of a premix that is held."""
        reach = np.where(self._of_supplier(len(leads)), np.inf, _LOW_TEST_REACH)
        bears = ~bearing.is_absorbed & (leads | (bearing.distance < reach))
        for i in np.flatnonzero(bears.any(axis=1)).tolist():
            results = np.column_stack([bearing.measured[i], bearing.calculated[i]])
            for result in np.unique(results[bears[i]], axis=0):
                yield Flag(_refusal_notice(self._named(i, *result)), bears[i] & (results == result).all(axis=1))


def _own_bearing(
    own: OwnTests, blends: Blends, columns: Columns, *, centre: Array, settled: Array
) -> tuple[Indices, _Bearing]:
    """Return for each column the reading of its product that explains the own test best, and how that test bears."""
    has_test, misses = np.isfinite(own.measured), own.measured - centre
    best, explains = best_explanations(misses=misses, margins=own.margins * np.sqrt(1 - settled), columns=columns)
    tested, is_absorbed = best[columns.product], explains[columns.product] & has_test
    bearing = _Bearing(
        measured=np.where(has_test, own.measured, np.inf),
        calculated=blends.centre[tested],
        distance=np.where(has_test, 0.0, np.inf),
        is_absorbed=is_absorbed,
        is_own=has_test,
        trust=1.0 * (is_absorbed & (columns.middle == tested)),
        low_test=np.where(~is_absorbed & (misses[tested] < 0), own.measured, np.inf),
    )
    return tested, _Bearing._make(each[None] for each in bearing)


def _refusal_notice(test: NearestTest) -> Notice:
    """Say that a test, or a supplier's value, is too far off to absorb, and what follows."""
    measured, calculated = celsius(test.flash_point_K), celsius(test.calculated_K) if test.calculated_K else "none"
    follows = "The higher value is not used."
    if test.is_below_calculation:
        follows = "The lower value leads for it and for blends near it, as it may hold a solvent that is not listed."
    if test.premix:
        text = f"The flash point of '{test.premix}' is given as {measured}, and its parts give {calculated}."
        return Notice("supplier-value-refused", f"{text} {follows}", components=[test.premix])
    text = f"A test{test.label} gave {measured}, where the calculation gives {calculated} and cannot explain it."
    return Notice("test-refused", f"{text} {follows}")


def best_explanations(*, misses: Array, margins: Array, columns: Columns) -> tuple[Indices, Mask]:
    """Choose among the readings of each product, by how far its test misses each.

    Returns the reading of each product that makes its test likeliest, and whether it explains the test at all. Where
    none does, that is the likeliest reading. A test far below the likeliest reading counts as unexplained, whatever
    another allows: it shows a solvent that is not listed, and that must carry to the blends around it.
    """
    rows, chances = columns.row, columns.chance
    widths = np.hypot(np.where(misses < 0, margins[0], margins[1]), MIXING_RULE_K)
    explains = np.abs(misses) <= FAR_HALF_WIDTHS * widths
    likeliest = first_of_each(np.lexsort((-chances, rows)), rows)
    explains &= ~np.isin(rows, rows[likeliest[misses[likeliest] < -FAR_HALF_WIDTHS * widths[likeliest]]], kind="table")
    # A half-width is two standard deviations.
    ln_likelihood = np.where(explains, -2 * (misses / widths) ** 2 - np.log(widths), 0.0)
    order = np.lexsort((-np.log(chances) - ln_likelihood, ~explains, rows))
    best = first_of_each(order, rows)
    return best, explains[best]
