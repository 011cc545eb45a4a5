"""What test results say of the uncertain inputs, and how much of an interval they leave.

Each input is its value plus u half-widths, where every u is equally uncertain. A test result then moves each input in
proportion to its uncertainty and its effect, as in a Kalman filter.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.units import celsius
from flashpoint.config.calibration import ACTIVITY, Shift, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.results.warnings import Note
from flashpoint.uncertainty.default_model_check import Reach
from flashpoint.uncertainty.interval import RULE_K, Evaluate, pure_effects, uncertain_inputs

Effects = dict[str, Array]
"""By input: kelvin in each mixture, for one half-width."""

# Half-widths in kelvin: of a test repeated in one laboratory, and of what a calibration cannot take out.
REPEATABILITY = 1.2
_LEAST_K = 2.8
# A laboratory's pure values differ from the handbooks' mostly one way. This much of their variance is common.
COMMON, _COMMON_SHARE = "all tested flash points", 0.25
_PAIR_TERM = 0.2
# In mole fractions: how far from a test the error of the mixing rule is the same.
_REACH = 0.6


class Input(NamedTuple):
    name: str
    unit_shift: Shift


def _name(what: str, keys: Iterable[str]) -> str:
    return f"{what} {' + '.join(sorted(keys))}"


def _pairs(assembly: Assembly) -> Iterator[tuple[int, int, float]]:
    """Each with the half-width of its term in G^E/RT."""
    if binding := assembly.activity:
        # A model's own kelvin, at the usual 0.055 per kelvin.
        stated = 0.055 * (getattr(binding.model, "uncertainty", binding.entry.info.uncertainty) or 0.0)
        own = [(table and table.uncertainty) or 0.0 for table in binding.component_tables]
        for i, j in combinations(range(len(own)), 2):
            yield i, j, math.hypot(_PAIR_TERM, stated, own[i], own[j])


def unit_shifts(assembly: Assembly) -> Iterator[Input]:
    """What u = 1 does, for each input. The common one moves many values."""
    keys = list(map(key_of, assembly.mixing.system.components))
    for i, what, width in uncertain_inputs(assembly.mixing):
        yield Input(_name(what, [keys[i]]), Shift(what, (keys[i],), width * math.sqrt(1 - _COMMON_SHARE)))
        yield Input(COMMON, Shift(what, (keys[i],), _direction(what) * width * math.sqrt(_COMMON_SHARE)))
    for i, j, width in _pairs(assembly):
        yield Input(_name(ACTIVITY, (keys[i], keys[j])), Shift(ACTIVITY, tuple(sorted((keys[i], keys[j]))), width))


def _direction(what: str) -> float:
    """Both of these raise the result; of a plugin's own properties, that is not known."""
    return float(what in ("flash_point", "lfl"))


def effects_of(assembly: Assembly, z: Array, evaluate: Evaluate, found: Slopes | None, tested: set[str]) -> Effects:
    effects: Effects = {COMMON: np.zeros(z.shape[1])}
    for component, what, effect in pure_effects(assembly.mixing, z, evaluate):
        is_tested = key_of(component) in tested
        effects[_name(what, [key_of(component)])] = effect * math.sqrt(1 - _COMMON_SHARE * is_tested)
        effects[COMMON] += effect * is_tested * _direction(what) * math.sqrt(_COMMON_SHARE)
    if found is None:
        return effects
    keys, shares = list(map(key_of, assembly.mixing.system.components)), found.by_ln_pressure
    for i, j, width in _pairs(assembly):
        if (z[i] * z[j]).any():
            change = shares[i] * z[j] + shares[j] * z[i] - shares.sum(axis=0) * z[i] * z[j]
            # Separate layers hold the activities nearly where they are.
            effects[_name(ACTIVITY, (keys[i], keys[j]))] = (
                -width * change / found.by_temperature * (found.phase_count == 1)
            )
    return effects


def tested_keys(tests: Iterable[Test]) -> set[str]:
    return {key for test in tests if test.effects for key in test.fractions}


def covariance(first: Sequence[Mapping[str, float]], noise: float) -> Array:
    products = [[sum(effect * b.get(name, 0.0) for name, effect in a.items()) for b in first] for a in first]
    result: Array = np.array(products) + noise**2 * np.eye(len(first))
    return result


def nearness(assembly: Assembly, z: Array, test: Test) -> Array:
    """1 at the tested blend, and 0 for one that shares no component with it."""
    own = np.array([test.fractions.get(key_of(each), 0.0) for each in assembly.mixing.system.components])
    distance = ((z - own[:, None]) ** 2).sum(axis=0) + sum(x**2 for x in test.fractions.values()) - own @ own
    result: Array = np.exp(-distance / (2 * _REACH**2)) * (own @ z > 0)
    return result


def shrink_by_calibration(assembly: Assembly, z: Array, effects: Effects, parts: dict[str, Array]) -> dict[str, Array]:
    """The parts of the interval, less what the tests have settled."""
    assert assembly.calibration
    tests = [test for test in assembly.calibration.tests if test.effects]
    if not tests:
        return parts
    shared = np.array([sum(e * effects[name] for name, e in test.effects.items() if name in effects) for test in tests])
    known = (shared * np.linalg.solve(covariance([test.effects for test in tests], REPEATABILITY), shared)).sum(axis=0)
    settled = np.clip(known / np.maximum(sum(effect**2 for effect in effects.values()), 1e-12), 0, 1)
    near = np.max([nearness(assembly, z, test) for test in tests], axis=0)
    rule = f"mixing model {assembly.mixing.entry.name}"
    left = {name: part * np.sqrt(1 - (near**2 * settled if name == rule else settled)) for name, part in parts.items()}
    return left | {"scatter of the tests": np.broadcast_to(_LEAST_K * np.sqrt(settled), (2, z.shape[1]))}


def refusal_of(test: Test) -> str:
    gap = test.predicted_K - test.measured_K
    return (
        f"The test result of {celsius(test.measured_K)} lies {abs(gap):.0f} K {'below' if gap > 0 else 'above'} the "
        "estimate for its blend, and cannot be reconciled with the inputs or the other tests. It is not absorbed."
    )


def refused_tests(assembly: Assembly, z: Array, T: Array) -> Iterator[Reach]:
    for test in assembly.calibration.tests if assembly.calibration else ():
        if not test.effects:
            near, gap = nearness(assembly, z, test), test.predicted_K - test.measured_K
            lower = np.where(np.isfinite(T), T - near * (gap + RULE_K), test.measured_K)
            notes = (Note(near > 0, refusal_of(test), is_grave=gap > 0),)
            yield Reach("refused test result", np.where((near > 0) & (gap > 0), lower, np.inf), notes)
