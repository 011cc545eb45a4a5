"""What test results say of the uncertain inputs, and how much of an interval they leave.

Each input is its value plus u half-widths, where every u is equally uncertain. A test result then moves each input in
proportion to its uncertainty and its effect, as in a Kalman filter.
"""

import math
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice
from flashpoint.base.units import celsius
from flashpoint.config.calibration import ACTIVITY, LEFT_OUT, UNDISCLOSED_KEY, Shift, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.dilution import Dilution
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.specs.traits import can_dissolve
from flashpoint.uncertainty.interval import (
    MIXING_RULE_K,
    USUAL_LN_P_PER_K,
    Contributions,
    RuleResponse,
    effects_of_pure_values,
    model_label,
    stated_uncertainty,
    uncertain_inputs,
)
from flashpoint.uncertainty.lower_bound import LowerBound

# Tuned on the calibrations of docs/validation.md; they have no published source. Widths are 95 % half-widths.
REPEATABILITY_K = 1.2  # of a test that is repeated in one laboratory
_LEFT_AFTER_CALIBRATION_K = 2.8  # what no calibration can take out
_COMMON_VARIANCE = 0.25  # a laboratory's pure values differ from the handbooks' mostly one way: this share is common
_PAIR_TERM = 0.2  # of the term x_i x_j in G^E/RT
_CORRELATION_LENGTH = 0.6  # in mole fractions: this far from a test, the mixing rule's error is still much the same
_SAME_BLEND = 0.995  # the nearness at which a mixture is the tested one
# Of ln of the activities, in a product that is all one non-volatile part. What dissolves may be a poor match or a
# small molecule, a pigment hardly matters, and an undisclosed part may be anything from a solvent to water.
_DISSOLVING_TERM, _INSOLUBLE_TERM, _UNDISCLOSED_TERM = 2.0, 0.3, 3.0
# Between these values of the nearness, a mixture goes from far from a test to near it: 0.4 and 0.2 away in fractions.
_FAR_AND_NEAR = (0.80, 0.95)

# The input that moves all tested pure values together. Stored calibrations hold this name.
COMMON_INPUT = "all tested flash points"


class Blends(NamedTuple):
    """Mixtures as a calibration tells them apart, one a column."""

    z: Array
    bulk_shares: Mapping[str, Array]
    """Of the product's volume, by the key of each non-volatile or undisclosed part."""
    dissolved_share: Array

    @classmethod
    def of(cls, dilution: Dilution, z: Array, bulk: Array) -> "Blends":
        shares: dict[str, Array] = {}
        for key, share in zip(dilution.keys, dilution.shares(z, bulk), strict=True):
            shares[key] = shares.get(key, 0.0) + share
        return cls(z, shares, dilution.dissolved_share(z, bulk))


def _uncertain_bulk(assembly: Assembly) -> dict[str, float]:
    """The key of each non-volatile or undisclosed part, with the half-width of its term."""
    members = [each for each in assembly.components if each.role == "non-volatile"]
    half_widths = {key_of(each): _DISSOLVING_TERM if can_dissolve(each) else _INSOLUBLE_TERM for each in members}
    return half_widths | {UNDISCLOSED_KEY: _UNDISCLOSED_TERM} if assembly.mixing.entry.judges_vapour else {}


def _input_name(what: str, keys: Iterable[str]) -> str:
    return f"{what} {' + '.join(sorted(keys))}"


def _uncertain_pairs(assembly: Assembly) -> Iterator[tuple[int, int, float]]:
    """The positions of each pair, with the half-width of its term in G^E/RT."""
    if assembly.activity is None:
        return
    of_model = USUAL_LN_P_PER_K * stated_uncertainty(assembly.activity, default=0.0)
    of_stand_in = [(table and table.uncertainty) or 0.0 for table in assembly.activity.component_tables]
    for i, j in combinations(range(len(of_stand_in)), 2):
        yield i, j, math.hypot(_PAIR_TERM, of_model, of_stand_in[i], of_stand_in[j])


def unit_shifts(assembly: Assembly) -> Iterator[tuple[str, Shift]]:
    """Each input's name, and what u = 1 does. The common input moves many values."""
    keys = list(map(key_of, assembly.volatile_components))
    for i, what, half_width in uncertain_inputs(assembly.mixing):
        yield _input_name(what, [keys[i]]), Shift(what, (keys[i],), half_width * math.sqrt(1 - _COMMON_VARIANCE))
        yield COMMON_INPUT, Shift(what, (keys[i],), half_width * _common_share(what))
    for i, j, half_width in _uncertain_pairs(assembly):
        pair = tuple(sorted((keys[i], keys[j])))
        yield _input_name(ACTIVITY, pair), Shift(ACTIVITY, pair, half_width)
    for key, half_width in _uncertain_bulk(assembly).items():
        yield _input_name(LEFT_OUT, [key]), Shift(LEFT_OUT, (key,), half_width)


def _common_share(what: str) -> float:
    """Both of these properties raise the result; of a plugin's own properties, that is not known."""
    return math.sqrt(_COMMON_VARIANCE) if what in ("flash_point", "lfl") else 0.0


def effects_of_inputs(
    assembly: Assembly, blends: Blends, *, response: RuleResponse, slopes: Slopes | None, tested: Container[str]
) -> dict[str, Array]:
    """By input: kelvin in each mixture, for one half-width. `tested` holds the keys of the tested components."""
    z = blends.z
    # A test of a product that is mostly resin or undisclosed says little of a solvent whose own value is well known.
    solvent_share = 1 - np.maximum(blends.dissolved_share, blends.bulk_shares[UNDISCLOSED_KEY])
    effects = {COMMON_INPUT: np.zeros(z.shape[1])}
    for component, what, effect in effects_of_pure_values(assembly.mixing, z, response):
        name, datum = _input_name(what, [key_of(component)]), component.data[what]
        if datum.origin != "estimated":
            effect = effect * solvent_share**2
        if key_of(component) in tested:
            effects[name] = effect * math.sqrt(1 - _COMMON_VARIANCE)
            effects[COMMON_INPUT] += effect * _common_share(what)
        else:
            effects[name] = effect
    if slopes is None:
        return effects
    keys, shares = list(map(key_of, assembly.volatile_components)), slopes.by_ln_pressure
    # Separate layers hold the activities nearly where they are.
    is_one_liquid = slopes.phase_count == 1
    for i, j, half_width in _uncertain_pairs(assembly):
        if (z[i] * z[j]).any():
            ln_index = shares[i] * z[j] + shares[j] * z[i] - shares.sum(axis=0) * z[i] * z[j]
            effect = -half_width * ln_index / slopes.by_temperature
            effects[_input_name(ACTIVITY, (keys[i], keys[j]))] = effect * is_one_liquid
    all_bulk = sum(blends.bulk_shares.values())
    for key, half_width in _uncertain_bulk(assembly).items():
        ln_index = shares.sum(axis=0) * blends.bulk_shares[key] * all_bulk
        effects[_input_name(LEFT_OUT, [key])] = -half_width * ln_index / slopes.by_temperature
    return effects


def covariance(effects: Sequence[Mapping[str, float]], noise_K: float) -> Array:
    """Of the test results, from the effects of the inputs on each."""
    products = [[sum(effect * b.get(name, 0.0) for name, effect in a.items()) for b in effects] for a in effects]
    result: Array = np.array(products) + noise_K**2 * np.eye(len(effects))
    return result


def tests_of(assembly: Assembly) -> tuple[Test, ...]:
    return assembly.calibration.tests if assembly.calibration else ()


def nearness(assembly: Assembly, blends: Blends, test: Test) -> Array:
    """1 at the tested blend, and 0 for one that shares no component with it."""
    tested = np.array([test.fractions.get(key_of(each), 0.0) for each in assembly.volatile_components])
    of_other_components = sum(x**2 for x in test.fractions.values()) - tested @ tested
    squared_distance = ((blends.z - tested[:, None]) ** 2).sum(axis=0) + of_other_components
    if test.bulk is None:
        # It was absorbed as if nothing dissolved.
        squared_distance += blends.dissolved_share**2
    else:
        for key in sorted(blends.bulk_shares.keys() | test.bulk.keys()):
            squared_distance += (blends.bulk_shares.get(key, 0.0) - test.bulk.get(key, 0.0)) ** 2
    result: Array = np.exp(-squared_distance / (2 * _CORRELATION_LENGTH**2)) * (tested @ blends.z > 0)
    return result


def is_tested_blend(assembly: Assembly, blends: Blends, test: Test) -> Mask:
    return nearness(assembly, blends, test) > _SAME_BLEND


def with_test_results(assembly: Assembly, blends: Blends, T: Array) -> Array:
    """At a tested blend, the test result replaces a model's."""
    for test in tests_of(assembly):
        T = np.where(is_tested_blend(assembly, blends, test), test.measured_K, T)
    return T


def far_from_tests(assembly: Assembly, blends: Blends, T: Array, *, before: Array, margin: Array) -> LowerBound:
    """Where no test is near, the interval keeps the lower end that it had `before` the calibration."""
    near = [nearness(assembly, blends, test) for test in tests_of(assembly) if test.is_absorbed]
    trust = np.interp(np.max([np.zeros(len(T)), *near], axis=0), _FAR_AND_NEAR, (0.0, 1.0))
    kelvin = np.where(np.isfinite(T), trust * T + (1 - trust) * (before - margin), before)
    return LowerBound("distance from the tests", np.where((before < T) & (trust < 1), kelvin, np.inf), ())


def shrink_by_calibration(
    contributions: Contributions, assembly: Assembly, blends: Blends, *, response: RuleResponse, slopes: Slopes | None
) -> Contributions:
    """The contributions to the interval, less what the tests have settled."""
    tests = [test for test in tests_of(assembly) if test.is_absorbed]
    if not tests:
        return contributions
    if all(test.bulk is None for test in tests):
        # Release 0.1 had no such inputs, and its stored calibrations keep their intervals.
        blends = blends._replace(bulk_shares={key: 0 * share for key, share in blends.bulk_shares.items()})
    tested = {key for test in tests for key in test.fractions}
    effects = effects_of_inputs(assembly, blends, response=response, slopes=slopes, tested=tested)
    with_each_test = np.array(
        [sum(effect * effects[name] for name, effect in test.effects.items() if name in effects) for test in tests]
    )
    among_tests = covariance([test.effects for test in tests], REPEATABILITY_K)
    explained = (with_each_test * np.linalg.solve(among_tests, with_each_test)).sum(axis=0)
    variance = sum(effect**2 for effect in effects.values())
    settled = np.clip(explained / np.maximum(variance, 1e-12), 0, 1)

    left = {name: half_widths * np.sqrt(1 - settled) for name, half_widths in contributions.items()}
    # The rule's own error is settled only near a test.
    near, rule = np.max([nearness(assembly, blends, test) for test in tests], axis=0), model_label(assembly.mixing)
    left[rule] = contributions[rule] * np.sqrt(1 - near**2 * settled)
    left["scatter of the tests"] = np.broadcast_to(_LEFT_AFTER_CALIBRATION_K * np.sqrt(settled), (2, len(settled)))
    return left


def refused_test_notice(test: Test) -> Notice:
    gap = test.predicted_K - test.measured_K
    text = (
        f"The test result of {celsius(test.measured_K)} lies {abs(gap):.0f} K {'below' if gap > 0 else 'above'} the "
        "estimate for its blend, and cannot be reconciled with the inputs or the other tests. It is not absorbed."
    )
    return Notice("test-refused", text, "doubt" if gap > 0 else "warning")


def refused_tests(assembly: Assembly, blends: Blends, T: Array) -> Iterator[LowerBound]:
    """A test result that was too low to absorb still pulls the interval down, the more the nearer the blend."""
    for test in tests_of(assembly):
        if not test.is_absorbed:
            near, gap = nearness(assembly, blends, test), test.predicted_K - test.measured_K
            lower = np.where(np.isfinite(T), T - near * (gap + MIXING_RULE_K), test.measured_K)
            yield LowerBound(
                name="refused test result",
                kelvin=np.where((near > 0) & (gap > 0), lower, np.inf),
                notices=((refused_test_notice(test), near > 0),),
            )


def lower_test_results(assembly: Assembly, blends: Blends, T: Array) -> Array:
    """For the classes to follow: a result that was too low to absorb, fading with the distance from its blend.
    inf where there is none.
    """
    result = np.full(len(T), np.inf)
    for test in tests_of(assembly):
        if not test.is_absorbed and test.measured_K < test.predicted_K:
            near = nearness(assembly, blends, test)
            drop = np.interp(near, _FAR_AND_NEAR, (0.0, 1.0)) * (test.predicted_K - test.measured_K)
            lower = np.where((near > _SAME_BLEND) | np.isinf(T), test.measured_K, T - drop)
            result = np.minimum(result, np.where(drop > MIXING_RULE_K, lower, np.inf))
    return result
