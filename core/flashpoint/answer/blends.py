"""How alike two blends are, and so how far a test of one bears on the other.

The errors of two blends are correlated through the inputs that they share, and the more the nearer the blends are:

    covariance(a, b) = Σ effect(a) · effect(b) · carry(a, b)

A pure value's error is the same in all its blends that are about as dilute. Of the models' error, one part goes with
the substances that rule the vapour, one holds for blends of like ingredients, and one only for nearly the same amounts.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, reduce
from typing import Any

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment
from flashpoint.answer.spread import RANGES
from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.config.calibration import DISSOLVED, MODELS, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.fractions import Mixtures
from flashpoint.specs.traits import is_insoluble

# Tuned on the calibrations of docs/validation.md.
# Distances between blends, from 0 to √2: see `Pairs.distances`. At each reach, the nearness has fallen to 0.61.
MODEL_REACH = 0.5  # for blends of like ingredients
PRODUCT_REACH = 0.15  # for nearly the same amounts, and what one product holds that is not listed, or only as a range
SAME_BLEND = 1e-3
# The shares of the models' variance.
_BY_VAPOUR, _BY_INGREDIENTS, _BY_AMOUNTS = 0.35, 0.3, 0.35
# A test in much water says little of a stronger blend. This is the reach in ln of the fuel's share of the liquid.
_DILUTION_REACH = 1.0

PAIRS_AT_ONCE = 1_000_000
"""Of tests and blends. It bounds the memory, and bears on no answer."""

ByKey = Mapping[str, Array]


@attrs.frozen(eq=False, kw_only=True)
class Blends:
    """Blends as the evidence tells them apart, one a column."""

    fractions: ByKey
    bulk: ByKey
    vapour: ByKey
    effects: ByKey
    """All four as in a `Test`."""
    centre: Array
    """The flash point without any test, continued past the boiling point."""

    @classmethod
    def solved(cls, assembly: Assembly, mixtures: Mixtures, assessment: Assessment) -> "Blends":
        dilution, of_models = Diluents(assembly), np.zeros(len(assessment.centre))
        shares, keyed = np.nan_to_num(dilution.shares(mixtures.z, mixtures.bulk)), []
        for source, half_widths in assessment.contributions.items():
            if source.key:
                keyed.append((source.key, half_widths.max(axis=0)))
            else:
                of_models = np.hypot(of_models, half_widths.max(axis=0))
        volatile = list(map(key_of, assembly.volatile_components))
        return cls(
            fractions=_summed(list(zip(volatile, mixtures.z, strict=True))),
            bulk=_soluble_shares(_summed(list(zip(dilution.keys, shares, strict=True))), _insoluble(assembly)),
            vapour=_summed(list(zip(volatile, assessment.shares, strict=True))),
            effects=_summed(keyed) | {MODELS: of_models},
            centre=assessment.centre,
        )

    @classmethod
    def tested(cls, tests: Sequence[Test]) -> "Blends":
        def by_key(tables: Sequence[Mapping[str, float]]) -> ByKey:
            found = {key: np.zeros(len(tables)) for key in dict.fromkeys(key for table in tables for key in table)}
            for column, table in enumerate(tables):
                for key, value in table.items():
                    found[key][column] = value
            return found

        return cls(
            fractions=by_key([test.fractions for test in tests]),
            bulk=by_key([test.bulk for test in tests]),
            vapour=by_key([test.vapour for test in tests]),
            effects=by_key([test.effects for test in tests]),
            centre=np.array([test.predicted_K + test.shifted_K for test in tests]),
        )

    def take(self, columns: Indices | slice) -> "Blends":
        fractions, bulk, vapour, effects = (
            {key: values[columns] for key, values in table.items()}
            for table in (self.fractions, self.bulk, self.vapour, self.effects)
        )
        return Blends(fractions=fractions, bulk=bulk, vapour=vapour, effects=effects, centre=self.centre[columns])

    def as_test(self, column: int, *, measured_K: float, reading: str) -> Test:
        def of_column(table: ByKey) -> dict[str, float]:
            return {key: float(values[column]) for key, values in table.items() if values[column]}

        return Test(
            fractions=of_column(self.fractions),
            bulk=of_column(self.bulk),
            vapour=of_column(self.vapour),
            measured_K=measured_K,
            predicted_K=float(self.centre[column]),
            effects=of_column(self.effects),
            reading=reading,
        )

    def total(self, values: Iterable[Array]) -> Array:
        """Return the sum for each blend, which is 0 without any values."""
        return np.asarray(sum(values, np.zeros(len(self.centre))))

    @cached_property
    def variance(self) -> Array:
        return self.total(each**2 for each in self.effects.values())

    def share_of_variance(self, part: Array) -> Array:
        return np.clip(part / np.maximum(self.variance, 1e-12), 0, 1)

    @cached_property
    def _liquid_share(self) -> Array:
        return np.maximum(1 - self.total(self.bulk.values()), 0)

    @cached_property
    def root_shares(self) -> ByKey:
        shares = {key: x * self._liquid_share for key, x in self.fractions.items()} | dict(self.bulk)
        return {key: np.sqrt(np.maximum(share, 0)) for key, share in shares.items()}

    @cached_property
    def root_vapour(self) -> ByKey:
        """The roots of the shares of the vapour. Where none was solved, those of the liquid stand in."""
        is_known = self.total(self.vapour.values()) > 0
        shares = {key: np.where(is_known, self.vapour.get(key, 0.0), x) for key, x in self.fractions.items()}
        return {key: np.sqrt(np.maximum(share, 0)) for key, share in shares.items()}

    @cached_property
    def ln_fuel(self) -> Array:
        """ln of the fraction of what burns, which is what has a pure value with an effect."""
        effects = _summed([(key.partition(" ")[2], each) for key, each in self.effects.items()])
        fuel = self.total(x * (effects[key] > 0) for key, x in self.fractions.items() if key in effects)
        return np.log(np.where(fuel * self._liquid_share > 0, fuel * self._liquid_share, 1.0))

    def distances_within(self, others: Indices) -> Array:
        """Return the distance of each blend from another of these."""
        return np.sqrt(self.total((each - each[others]) ** 2 for each in self.root_shares.values()))

    def share_holding(self, test: Test) -> Array:
        """Return the largest share of each blend that could be the tested one."""
        ratios = [
            self.root_shares.get(key, 0.0) ** 2 / root[0] ** 2
            for key, root in Blends.tested([test]).root_shares.items()
            if root[0] > 0
        ]
        return np.asarray(reduce(np.minimum, ratios, np.ones(len(self.centre))))


@attrs.frozen(eq=False)
class Pairs:
    """Each of the `tests` with each of the `blends`, in arrays of the shape (tests, blends)."""

    tests: Blends
    blends: Blends
    is_paired: bool = attrs.field(default=False, kw_only=True)
    """If true, each blend has only the test at its own position, and the arrays have one row."""

    def _products(self, theirs: ByKey, ours: ByKey) -> Array:
        """Return the sum of the products over the keys that both have."""
        keys = [key for key in ours if key in theirs]
        left = np.reshape([theirs[key] for key in keys], (len(keys), len(self.tests.centre)))
        right = np.reshape([ours[key] for key in keys], (len(keys), len(self.blends.centre)))
        return np.asarray((left * right).sum(axis=0, keepdims=True) if self.is_paired else left.T @ right)

    @cached_property
    def overlap(self) -> Array:
        """Bhattacharyya's coefficient: 1 for the same blend, and 0 if they share nothing."""
        return np.minimum(self._products(self.tests.root_shares, self.blends.root_shares), 1)

    @cached_property
    def distances(self) -> Array:
        """Hellinger's distance, which gives a trace its due. inf if they share nothing."""
        return np.where(self.overlap > 0, np.sqrt(2 * (1 - self.overlap)), np.inf)

    def are_of_one_system(self) -> Mask:
        """Tell whether they hold the same substances, in whatever amounts."""
        theirs, ours = ({k: np.sign(x) for k, x in each.root_shares.items()} for each in (self.tests, self.blends))
        shared = self._products(theirs, ours)
        counts = self.tests.total(theirs.values())[:, None], self.blends.total(ours.values())
        return np.asarray((shared == counts[0]) & (shared == counts[1]))

    def _within(self, reach: float) -> Array:
        """Return `nearness`, lowered to 0 where nothing is shared. Unlike a cut-off, that is still a covariance."""
        return np.expm1(self.overlap / reach**2) / math.expm1(1 / reach**2)

    @cached_property
    def _carries(self) -> list[tuple[ByKey, Array]]:
        """Groups of the blends' effects, each with how far it carries from a test to a blend."""
        theirs = self.tests.ln_fuel[None] if self.is_paired else self.tests.ln_fuel[:, None]
        by_dilution = nearness(theirs - self.blends.ln_fuel, _DILUTION_REACH)
        by_ingredients, by_amounts = self._within(MODEL_REACH), self._within(PRODUCT_REACH)
        by_vapour = self._products(self.tests.root_vapour, self.blends.root_vapour)
        of_models = _BY_VAPOUR * by_vapour + _BY_INGREDIENTS * by_ingredients + _BY_AMOUNTS * by_amounts
        carries = {MODELS: by_dilution * of_models, DISSOLVED: by_dilution * by_ingredients, RANGES.key: by_amounts}
        effects = {key: each for key, each in self.blends.effects.items() if key in self.tests.effects}
        groups = [({key: effects.pop(key)}, carry) for key, carry in carries.items() if key in effects]
        return [(effects, by_dilution), *groups]

    @cached_property
    def covariance(self) -> Array:
        return np.asarray(sum(self._products(self.tests.effects, group) * carry for group, carry in self._carries))

    def moves(self, weights: Array) -> dict[str, Array]:
        """Return the kelvin by which each input moves each blend, for these weights of the covariance."""
        weighted = [(group, weights * carry) for group, carry in self._carries]
        return {key: own * (self.tests.effects[key] @ each) for group, each in weighted for key, own in group.items()}


def covariances(tests: Blends, blends: Blends) -> Array:
    """Return the covariance of each test with each blend, working on a few blends at a time."""
    result = np.empty((len(tests.centre), len(blends.centre)))
    size = PAIRS_AT_ONCE // max(len(result), 1) + 1
    for some in (slice(start, start + size) for start in range(0, result.shape[1], size)):
        result[:, some] = Pairs(tests, blends.take(some)).covariance
    return result


def nearness(distance: Array, reach: float) -> Array:
    """Return 1 at no distance, falling as a bell curve."""
    return np.exp(-0.5 * (distance / reach) ** 2)


def without_insoluble(tests: Sequence[Test], assembly: Assembly) -> tuple[Test, ...]:
    """Return the tests without the pigments and the like that earlier releases stored with them."""
    insoluble = _insoluble(assembly)
    return tuple(
        test if insoluble.isdisjoint(test.bulk) else attrs.evolve(test, bulk=_soluble_shares(test.bulk, insoluble))
        for test in tests
    )


def _insoluble(assembly: Assembly) -> set[str]:
    return {key_of(each) for each in assembly.components if is_insoluble(each)}


def _soluble_shares(bulk: Mapping[str, Any], insoluble: set[str]) -> dict[str, Any]:
    """Return the shares in what is left without pigments and the like, as those do not change the liquid."""
    left = np.maximum(1 - sum(share for key, share in bulk.items() if key in insoluble), 1e-12)
    return {key: share / left for key, share in bulk.items() if key not in insoluble}


def _summed(named: Sequence[tuple[str, Array]]) -> dict[str, Array]:
    """Return the values by their key. In a table's pool, one substance may stand under several names."""
    sums: dict[str, Array] = {}
    for key, values in named:
        sums[key] = sums.get(key, 0.0) + values
    return sums
