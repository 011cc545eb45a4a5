"""All that an Estimate holds, worked out on arrays for many mixtures at once."""

import attrs
import numpy as np
from numpy.typing import NDArray

from flashpoint.base.arrays import Array, take
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.engines import Engine, VapourEngine
from flashpoint.engine.fractions import Mixtures
from flashpoint.equilibrium.sensitivity import Slopes, slopes
from flashpoint.results.warnings import Note, extreme_present, general_notes, vapour_notes
from flashpoint.uncertainty.after_tests import effects_of, nearness, refused_tests, shrink_by_calibration, tested_keys
from flashpoint.uncertainty.default_model_check import cross_check
from flashpoint.uncertainty.interval import Evaluate, by_vapour, closed_form_parts, in_closed_form, vapour_parts


@attrs.define
class Assessment:
    """One mixture a column. Temperatures are inf where there is none, and NaN where it is unknown."""

    T: Array
    boiling: Array
    phase_count: NDArray[np.int_]
    may_flash: Array
    parts: dict[str, Array]
    """Half-widths of shape (2, m): below and above."""
    notes: list[Note]
    margins: Array = attrs.field(init=False)

    @margins.default
    def _margins(self) -> Array:
        return _added(self.parts, len(self.T))


def _added(parts: dict[str, Array], count: int) -> Array:
    result: Array = np.sqrt(sum((part**2 for part in parts.values()), np.zeros((2, count))))
    return result


def assess(
    assembly: Assembly, engine: Engine, mixtures: Mixtures, by_default: Array | None, *, for_classes: bool
) -> Assessment:
    """With `for_classes`, a boiling point is exact only where the built-in schemes could tell."""
    z = mixtures.z
    if isinstance(engine, VapourEngine):
        result = _by_vapour(assembly, engine, z, for_classes)
    else:
        T = engine.flash_point(z)
        parts = {name: np.broadcast_to(part, (2, len(T))) for name, part in closed_form_parts(assembly, z)}
        parts = _calibrated(assembly, z, in_closed_form(assembly.mixing, z), None, parts)
        # Without the vapour, the lowest boiling point of the parts stands for the blend's.
        boiling = extreme_present(assembly, "boiling_point", z, np.nan)
        result = Assessment(T, boiling, np.ones(len(T), dtype=int), np.full(len(T), np.inf), parts, [])
    T = result.T
    result.notes[:0] = general_notes(assembly, mixtures.amounts > 0, z, T)
    for test in assembly.calibration.tests if assembly.calibration and by_default is not None else ():
        # At a tested blend, the test is the better witness.
        by_default = np.where(nearness(assembly, z, test) > 0.995, test.measured_K, np.asarray(by_default))
    for reach in (*cross_check(assembly, z, T, by_default), *refused_tests(assembly, z, T)):
        gap = np.where(np.isfinite(T), T - reach.kelvin, 0.0)
        result.parts[reach.name] = np.where(gap > result.margins[0], gap, 0.0) * np.array([[1.0], [0.0]])
        result.margins[0] = np.maximum(result.margins[0], gap)
        result.may_flash = np.where(np.isinf(T), np.minimum(result.may_flash, reach.kelvin), np.inf)
        result.notes += reach.notes
    return result


def _calibrated(
    assembly: Assembly, z: Array, evaluate: Evaluate, found: Slopes | None, parts: dict[str, Array]
) -> dict[str, Array]:
    if assembly.calibration is None:
        return parts
    return shrink_by_calibration(
        assembly, z, effects_of(assembly, z, evaluate, found, tested_keys(assembly.calibration.tests)), parts
    )


def _by_vapour(assembly: Assembly, engine: VapourEngine, z: Array, for_classes: bool) -> Assessment:
    solved = engine.solve(z)
    T, parts = solved.T, dict[str, Array]()
    phase_count, may_flash = np.ones(len(T), dtype=int), np.full(len(T), np.inf)
    rows = np.flatnonzero(np.isfinite(solved.roots.T) & solved.z[~engine.inert].any(axis=0))
    if len(rows):
        at, here, pressures = take(rows, solved.roots.T, solved.z, solved.roots.pressures)
        found = slopes(engine.liquid, engine.flammability, at, here, solved.layers(rows), by_amount="none")
        phase_count[rows] = found.phase_count
        own = dict(vapour_parts(assembly, here, at, pressures, found))
        evaluate = by_vapour(assembly.mixing, at, pressures, found)
        for name, part in _calibrated(assembly, here, evaluate, found, own).items():
            parts.setdefault(name, np.zeros((2, len(T))))[:, rows] = part
        shortfall = -np.log(engine.flammability(at, pressures)) / found.by_temperature
        below = _added(parts, len(T))[0, rows]
        may_flash[rows] = np.where(np.isinf(T[rows]) & (shortfall < below), at + shortfall - below, np.inf)
    notes = list(vapour_notes(assembly, solved, phase_count))
    boiling = engine.rough_bubble_point(z, solved) if for_classes else engine.bubble_point(z)
    return Assessment(T, boiling, phase_count, may_flash, parts, notes)
