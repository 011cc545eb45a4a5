"""Finds the shifts of the inputs that meet a set of test results."""

from collections.abc import Container, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError
from flashpoint.config.calibration import Calibration, Shift, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.build import build_engine
from flashpoint.engine.dilution import Dilution
from flashpoint.engine.engines import VapourEngine
from flashpoint.engine.with_values import with_calibration
from flashpoint.uncertainty.after_tests import (
    COMMON_INPUT,
    REPEATABILITY_K,
    Blends,
    covariance,
    effects_of_inputs,
    unit_shifts,
)
from flashpoint.uncertainty.interval import MIXING_RULE_K, closed_form_response, vapour_response

MOST_TESTS = 200
_MOST_ROUNDS = 6
_CONVERGED_HALF_WIDTHS = 1e-3
# A test that misses by more than this is not absorbed. It is three standard deviations.
_IRRECONCILABLE_HALF_WIDTHS = 1.5
# Of two tests that contradict each other the higher goes, as its miss counts this much more. Chosen by judgement.
_WEIGHT_OF_HIGH_MISS = 1.5

Effects = dict[str, float]
"""By input: kelvin in one test, for one half-width."""


class TestedBlends(NamedTuple):
    """Tested mixtures of one system."""

    assembly: Assembly
    """Without any calibration."""
    z: Array
    bulk: Array
    """As `Dilution` takes it."""
    measured_K: Sequence[float]


def calibrate(systems: Sequence[TestedBlends]) -> Calibration:
    """Gauss and Newton's method."""
    systems = _merged(systems)
    bulk_shares = [
        {key: float(share[i]) for key, share in blends.bulk_shares.items() if share[i]}
        for blends in (Blends.of(Dilution.of(each.assembly), each.z, each.bulk) for each in systems)
        for i in range(blends.z.shape[1])
    ]
    fractions = [
        {key_of(each): x for each, x in zip(system.assembly.volatile_components, blend, strict=True) if x}
        for system in systems
        for blend in system.z.T.tolist()
    ]
    if not 0 < len(fractions) <= MOST_TESTS:
        raise InputError(
            f"A calibration takes 1 to {MOST_TESTS} test results, not {len(fractions)}. For many, use fit.",
            code="bad-test-results",
        )
    measured = np.array([kelvin for system in systems for kelvin in system.measured_K])
    calibration = Calibration(models=dict(systems[0].assembly.models), shifts=(), tests=())
    uncalibrated, effects = _linearise(systems, calibration, tested={key for blend in fractions for key in blend})
    absorbed = _reconcilable_tests(effects, measured - uncalibrated)
    tested = {key for i in absorbed for key in (*fractions[i], *bulk_shares[i])}

    moves: dict[str, float] = {}
    for _ in range(_MOST_ROUNDS if absorbed else 0):
        predicted, effects = _linearise(systems, calibration, tested)
        previous, moves = moves, _next_moves([effects[i] for i in absorbed], (measured - predicted)[absorbed], moves)
        calibration = attrs.evolve(calibration, shifts=_as_shifts(systems, moves, tested))
        if all(abs(move - previous.get(name, 0.0)) < _CONVERGED_HALF_WIDTHS for name, move in moves.items()):
            break
    tests = (
        Test(
            fractions=fractions[i],
            measured_K=float(measured[i]),
            predicted_K=float(uncalibrated[i]),
            effects=effects[i] if i in absorbed else {},
            bulk=bulk_shares[i],
        )
        for i in range(len(measured))
    )
    return attrs.evolve(calibration, tests=tuple(tests))


def _merged(systems: Sequence[TestedBlends]) -> list[TestedBlends]:
    """Neighbours with one assembly are solved together."""
    runs = [list(run) for _, run in groupby(systems, key=lambda system: id(system.assembly))]
    return [
        TestedBlends(
            assembly=run[0].assembly,
            z=np.hstack([each.z for each in run]),
            bulk=np.hstack([each.bulk for each in run]),
            measured_K=[kelvin for each in run for kelvin in each.measured_K],
        )
        for run in runs
    ]


def _next_moves(effects: list[Effects], misses_K: Array, moves: Mapping[str, float]) -> dict[str, float]:
    """The smallest moves of the inputs, in half-widths, that meet the tests."""
    from_moves_so_far = [sum(effect * moves.get(name, 0.0) for name, effect in test.items()) for test in effects]
    weights = np.linalg.solve(covariance(effects, REPEATABILITY_K), misses_K + from_moves_so_far).tolist()
    result: dict[str, float] = {}
    for weight, test in zip(weights, effects, strict=True):
        for name, effect in test.items():
            result[name] = result.get(name, 0.0) + weight * effect
    return result


def _linearise(
    systems: Sequence[TestedBlends], calibration: Calibration, tested: Container[str]
) -> tuple[Array, list[Effects]]:
    """Each test's flash point, continued past boiling where there is none, and the effects of the inputs on it."""
    flash_points, effects_by_test = [], []
    for system in systems:
        assembly, z, bulk = with_calibration(system.assembly, calibration), system.z, system.bulk
        engine = build_engine(assembly, skip_survey=True)
        if isinstance(engine, VapourEngine):
            solved = engine.solve(engine.with_bulk(z, bulk))
            z, T = solved.x, np.where(np.isfinite(solved.roots.T), solved.roots.T, engine.temperature_of(solved.roots))
            if not (z[~engine.inert].any(axis=0) & solved.roots.pressures.any(axis=0)).all():
                raise InputError(
                    "A tested blend has no flammable component, so it cannot have flashed. Check it.",
                    code="bad-test-results",
                )
            slopes = engine.slopes_at_root(solved, np.arange(len(T)), by_amount="none")
            response = vapour_response(assembly.mixing, T, solved.roots.pressures, slopes)
            flash_points.append(T + response(assembly.mixing.model))
        else:
            slopes, response = None, closed_form_response(assembly.mixing, z)
            flash_points.append(engine.flash_point(z))
        blends = Blends.of(Dilution.of(assembly), system.z, bulk)._replace(z=z)
        effects = effects_of_inputs(assembly, blends, response=response, slopes=slopes, tested=tested)
        for i in range(z.shape[1]):
            effects_by_test.append(
                {name: float(effect[i]) for name, effect in effects.items() if effect[i] or name == COMMON_INPUT}
            )
    return np.concatenate(flash_points), effects_by_test


def _reconcilable_tests(effects: list[Effects], misses_K: Array) -> list[int]:
    """Drop the test that the others and the inputs explain worst, for as long as one is beyond explaining."""
    kept = list(range(len(misses_K)))
    while kept:
        inverse = np.linalg.inv(covariance([effects[i] for i in kept], MIXING_RULE_K))
        surprise = inverse @ misses_K[kept] / np.sqrt(np.diag(inverse))
        size = np.abs(surprise)
        if size.max() <= _IRRECONCILABLE_HALF_WIDTHS:
            break
        worst = int((size * np.where(surprise > 0, _WEIGHT_OF_HIGH_MISS, 1)).argmax())
        del kept[worst if size[worst] > _IRRECONCILABLE_HALF_WIDTHS else int(size.argmax())]
    return kept


def _as_shifts(systems: Sequence[TestedBlends], moves: Mapping[str, float], tested: set[str]) -> tuple[Shift, ...]:
    # An input that several systems share counts once.
    half_widths = {
        (name, shift.what, shift.of): shift.by for system in systems for name, shift in unit_shifts(system.assembly)
    }
    totals: dict[tuple[str, tuple[str, ...]], float] = {}
    for (name, what, of), half_width in half_widths.items():
        if moves.get(name) and tested.issuperset(of):
            totals[what, of] = totals.get((what, of), 0.0) + moves[name] * half_width
    return tuple(Shift(what, of, by) for (what, of), by in totals.items())
