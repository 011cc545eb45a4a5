"""How alike two blends are, and so how far a test of one bears on the other.

The errors of two blends are correlated through the inputs that they share, and the more the nearer the blends are:

    covariance(a, b) = Σ effect(a) · effect(b) · nearness(a, b)

A pure value's error is the same in all its blends that are about as dilute. That of the models holds only nearby.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from typing import Any

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment
from flashpoint.answer.spread import RANGES
from flashpoint.base.arrays import Array, Indices
from flashpoint.config.calibration import DISSOLVED, MODELS, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.fractions import Mixtures
from flashpoint.specs.traits import is_insoluble

# Tuned on the calibrations of docs/validation.md.
# Distances between blends, from 0 to √2: see `Blends.distances_to`. At each, the nearness has fallen to 0.61.
MODEL_REACH = 0.7  # for the error of the models
PRODUCT_REACH = 0.15  # for what one product holds that is not listed, or only as a range
# A test in much water says little of a stronger blend. This is the reach in ln of the fuel's share of the liquid.
_DILUTION_REACH = 1.0
_OF_MODELS = (MODELS, DISSOLVED)  # the effects that hold only nearby


@attrs.frozen(eq=False, kw_only=True)
class Blends:
    """Blends as the evidence tells them apart, one a column."""

    fractions: Mapping[str, Array]
    bulk: Mapping[str, Array]
    effects: Mapping[str, Array]
    """As in a `Test`."""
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
        return cls(
            fractions=_summed(list(zip(map(key_of, assembly.volatile_components), mixtures.z, strict=True))),
            bulk=without_insoluble(_summed(list(zip(dilution.keys, shares, strict=True))), assembly),
            effects=_summed(keyed) | {MODELS: of_models},
            centre=assessment.centre,
        )

    @classmethod
    def tested(cls, tests: Sequence[Test]) -> "Blends":
        def by_key(tables: Sequence[Mapping[str, float]], *always: str) -> dict[str, Array]:
            keys = dict.fromkeys([*always, *(key for table in tables for key in table)])
            return {key: np.array([table.get(key, 0.0) for table in tables]) for key in keys}

        return cls(
            fractions=by_key([test.fractions for test in tests]),
            bulk=by_key([test.bulk for test in tests]),
            effects=by_key([test.effects for test in tests], MODELS),
            centre=np.array([test.predicted_K + test.shifted_K for test in tests]),
        )

    def as_test(self, column: int, *, measured_K: float, reading: str) -> Test:
        def of_column(table: Mapping[str, Array]) -> dict[str, float]:
            return {key: float(values[column]) for key, values in table.items() if values[column]}

        return Test(
            fractions=of_column(self.fractions),
            bulk=of_column(self.bulk),
            measured_K=measured_K,
            predicted_K=float(self.centre[column]),
            effects=of_column(self.effects),
            reading=reading,
        )

    @cached_property
    def _liquid_share(self) -> Array:
        return np.maximum(1 - sum(self.bulk.values(), np.zeros(len(self.centre))), 0)

    @cached_property
    def _root_shares(self) -> dict[str, Array]:
        shares = {key: x * self._liquid_share for key, x in self.fractions.items()} | dict(self.bulk)
        return {key: np.sqrt(np.maximum(share, 0)) for key, share in shares.items()}

    @cached_property
    def _ln_fuel(self) -> Array:
        """ln of the fraction of what burns, which is what has a pure value with an effect."""
        fuel, keys = np.zeros(len(self.centre)), {key.partition(" ")[2]: each for key, each in self.effects.items()}
        for key in sorted(keys.keys() & self.fractions.keys()):
            fuel += self.fractions[key] * self._liquid_share * (keys[key] > 0)
        return np.log(np.where(fuel > 0, fuel, 1.0))

    def distances_to(self, tests: "Blends") -> Array:
        """Return Hellinger's distance, of shape (tests, blends), which gives a trace its due. inf if none is shared."""
        theirs, ours = tests._root_shares, self._root_shares
        overlap = np.zeros((len(tests.centre), len(self.centre)))
        overlap += sum(np.outer(theirs[key], ours[key]) for key in theirs if key in ours)
        return np.where(overlap > 0, np.sqrt(2 * np.maximum(1 - overlap, 0)), np.inf)

    def distances_within(self, others: Indices) -> Array:
        """Return the distance of each blend from another of these."""
        squares = sum(((each - each[others]) ** 2 for each in self._root_shares.values()), np.zeros(len(others)))
        return np.sqrt(squares)

    def share_holding(self, test: Test) -> Array:
        """Return the largest share of each blend that could be the tested one."""
        ratios = [
            self._root_shares.get(key, 0.0) ** 2 / root[0] ** 2
            for key, root in Blends.tested([test])._root_shares.items()
            if root[0] > 0
        ]
        return np.asarray(reduce(np.minimum, ratios, np.ones(len(self.centre))))

    def covariances_with(self, tests: "Blends", distances: Array) -> dict[str, Array]:
        """Return what each input adds to the covariance, of shape (tests, blends)."""
        by_dilution = nearness(np.subtract.outer(tests._ln_fuel, self._ln_fuel), _DILUTION_REACH)
        carries = dict.fromkeys(_OF_MODELS, by_dilution * nearness(distances, MODEL_REACH))
        carries[RANGES.key] = nearness(distances, PRODUCT_REACH)
        return {
            key: np.outer(effect, self.effects[key]) * carries.get(key, by_dilution)
            for key, effect in tests.effects.items()
            if key in self.effects
        }


def nearness(distance: Array, reach: float) -> Array:
    """Return 1 at no distance, falling as a bell curve."""
    return np.exp(-0.5 * (distance / reach) ** 2)


def without_insoluble(bulk: Mapping[str, Any], assembly: Assembly) -> dict[str, Any]:
    """Return the shares in what is left without pigments and the like, as those do not change the liquid."""
    insoluble = {key_of(each) for each in assembly.components if is_insoluble(each)}
    left = np.maximum(1 - sum(share for key, share in bulk.items() if key in insoluble), 1e-12)
    return {key: share / left for key, share in bulk.items() if key not in insoluble}


def _summed(named: Sequence[tuple[str, Array]]) -> dict[str, Array]:
    """Return the values by their key. In a table's pool, one substance may stand under several names."""
    sums: dict[str, Array] = {}
    for key, values in named:
        sums[key] = sums.get(key, 0.0) + values
    return sums
