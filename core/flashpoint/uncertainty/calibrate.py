"""Finds the shifts of the inputs that meet a set of test results."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError
from flashpoint.config.calibration import Calibration, Shift, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.engines import VapourEngine, build_engine
from flashpoint.engine.with_values import with_calibration
from flashpoint.equilibrium.sensitivity import slopes
from flashpoint.uncertainty.after_tests import COMMON, REPEATABILITY, covariance, effects_of, unit_shifts
from flashpoint.uncertainty.interval import RULE_K, by_vapour, in_closed_form

MOST_TESTS = 200
_ROUNDS = 6
# In half-widths, so three standard deviations.
_IRRECONCILABLE = 1.5


class Blends(NamedTuple):
    """Tested mixtures of one system."""

    assembly: Assembly
    z: Array
    measured: Sequence[float]


def calibrate(groups: Sequence[Blends]) -> Calibration:
    """Gauss and Newton's method, from the uncalibrated assemblies."""
    fractions = [
        {key_of(each): x for each, x in zip(group.assembly.mixing.system.components, column, strict=True) if x}
        for group in groups
        for column in group.z.T.tolist()
    ]
    if not 0 < len(fractions) <= MOST_TESTS:
        raise InputError(
            f"A calibration takes 1 to {MOST_TESTS} test results, not {len(fractions)}. For many, use fit."
        )
    measured = np.array([kelvin for group in groups for kelvin in group.measured])
    result = Calibration(dict(groups[0].assembly.models), (), ())
    before, effects = _linearised(groups, result, {key for each in fractions for key in each})
    used = _reconcilable(effects, measured - before)
    tested = {key for at in used for key in fractions[at]}
    moves: dict[str, float] = {}
    for _ in range(_ROUNDS if used else 0):
        predicted, effects = _linearised(groups, result, tested)
        rows = [effects[at] for at in used]
        gaps = (measured - predicted)[used] + [sum(e * moves.get(name, 0.0) for name, e in row.items()) for row in rows]
        weights = np.linalg.solve(covariance(rows, REPEATABILITY), gaps).tolist()
        last, moves = moves, {}
        for weight, row in zip(weights, rows, strict=True):
            for name, effect in row.items():
                moves[name] = moves.get(name, 0.0) + weight * effect
        result = attrs.evolve(result, shifts=_shifts(groups, moves, tested))
        if all(abs(move - last.get(name, 0.0)) < 1e-3 for name, move in moves.items()):
            break
    tests = (
        Test(fractions[at], float(measured[at]), float(before[at]), effects[at] if at in used else {})
        for at in range(len(measured))
    )
    return attrs.evolve(result, tests=tuple(tests))


def _linearised(
    groups: Sequence[Blends], so_far: Calibration, tested: set[str]
) -> tuple[Array, list[dict[str, float]]]:
    """Each test's flash point, continued past boiling where there is none, and the effects of the inputs on it."""
    temperatures, rows = [], []
    for group in groups:
        assembly, z, found = with_calibration(group.assembly, so_far), group.z, None
        engine = build_engine(assembly, is_surveyed=False)
        if isinstance(engine, VapourEngine):
            solved = engine.solve(z)
            z, at, pressures = solved.z, solved.roots.T, solved.roots.pressures
            if not (z[~engine.inert].any(axis=0) & np.isfinite(at)).all():
                raise InputError("A tested blend has no flammable component, so it cannot have flashed. Check it.")
            found = slopes(engine.liquid, engine.flammability, at, z, solved.roots.layers, by_amount="none")
            evaluate = by_vapour(assembly.mixing, at, pressures, found)
            temperatures.append(at + evaluate(assembly.mixing.model))
        else:
            evaluate = in_closed_form(assembly.mixing, z)
            temperatures.append(engine.flash_point(z))
        effects = effects_of(assembly, z, evaluate, found, tested)
        for column in range(z.shape[1]):
            rows.append({name: float(each[column]) for name, each in effects.items() if each[column] or name == COMMON})
    return np.concatenate(temperatures), rows


def _reconcilable(effects: list[dict[str, float]], gaps: Array) -> list[int]:
    """Drops the test that the others and the inputs explain worst, for as long as one is beyond explaining."""
    used = list(range(len(gaps)))
    while used:
        inverse = np.linalg.inv(covariance([effects[at] for at in used], RULE_K))
        surprise = inverse @ gaps[used] / np.sqrt(np.diag(inverse))
        # Of two that contradict each other, the higher goes.
        worst = int((np.abs(surprise) * np.where(surprise > 0, 1.5, 1)).argmax())
        if np.abs(surprise).max() <= _IRRECONCILABLE:
            break
        del used[worst if abs(surprise[worst]) > _IRRECONCILABLE else int(np.abs(surprise).argmax())]
    return used


def _shifts(groups: Sequence[Blends], moves: dict[str, float], tested: set[str]) -> tuple[Shift, ...]:
    inputs = {(name, each.what, each.of): each.by for group in groups for name, each in unit_shifts(group.assembly)}
    sums: dict[tuple[str, tuple[str, ...]], float] = {}
    for (name, what, of), width in inputs.items():
        if moves.get(name) and tested.issuperset(of):
            sums[what, of] = sums.get((what, of), 0.0) + moves[name] * width
    return tuple(Shift(what, of, by) for (what, of), by in sums.items())
