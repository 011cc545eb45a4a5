"""All that an Estimate holds, worked out on arrays for many mixtures at once."""

import math
from collections.abc import Iterator
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from flashpoint.base.arrays import Array, Mask, take
from flashpoint.base.errors import MissingDataError
from flashpoint.base.units import ATMOSPHERE, celsius
from flashpoint.calculator.amounts import Mixtures, conversion
from flashpoint.calculator.assembly import Assembly, left_out_note
from flashpoint.calculator.engines import Engine, VapourEngine
from flashpoint.calculator.estimate import Estimate
from flashpoint.calculator.interval import closed_form_parts, vapour_parts
from flashpoint.equilibrium.roots import Roots
from flashpoint.equilibrium.sensitivity import slopes
from flashpoint.specs.component import Basis
from flashpoint.specs.schemes import Blend

Note = tuple[Mask, str]
"""A warning, and the mixtures that it applies to."""

# The mixing rules ignore inert vapour; beyond this part of the atmosphere it starts to smother a flame.
_MUCH_INERT = 0.2
# Fitted curves stay good for some way past the range of their data.
_EXTRAPOLATION_K = 25.0


def assess(assembly: Assembly, engine: Engine, mixtures: Mixtures) -> list[Estimate]:
    z, present = mixtures.z, mixtures.amounts > 0
    notes: list[Note] = [(np.asarray(present[list(owners)].all(axis=0)), text) for owners, text in assembly.notes()]
    phase_count = np.ones(z.shape[1], dtype=int)
    parts: dict[str, Array] = {}
    may_flash = np.full(z.shape[1], np.inf)
    if isinstance(engine, VapourEngine):
        T, roots = engine.solve(z)
        boiling = engine.bubble_point(z)
        rows = np.flatnonzero(np.isfinite(roots.T))
        if len(rows):
            at, here, pressures = take(rows, roots.T, z, roots.pressures)
            found = slopes(engine.liquid, engine.flammability, at, here, by_amount=False)
            phase_count[rows] = found.phase_count
            for name, part in vapour_parts(assembly, here, at, pressures, found):
                parts.setdefault(name, np.zeros((2, len(T))))[:, rows] = part
            shortfall = -np.log(engine.flammability(at, pressures)) / found.by_temperature
            below = np.sqrt(sum(part[0, rows] ** 2 for part in parts.values()))
            may_flash[rows] = np.where(np.isinf(T[rows]) & (shortfall < below), at + shortfall - below, np.inf)
        notes += _vapour_notes(assembly, z, T, roots, phase_count)
    else:
        T = engine.flash_point(z)
        parts = {name: np.broadcast_to(part, (2, len(T))) for name, part in closed_form_parts(assembly, z)}
        # Without the vapour, the lowest boiling point of the parts stands for the blend's; NaN if one is unknown.
        boiling = _lowest_present(assembly, "boiling_point", z, np.nan)
    if "flash_point" in assembly.mixing.entry.info.needs:
        below_all = _lowest_present(assembly, "flash_point", z, np.inf) - 0.1 > T
        notes.append(
            (below_all, "The blend flashes below each of its components: it is more hazardous than any of them.")
        )
    return _by_row(assembly, mixtures, T, boiling, phase_count, may_flash, parts, notes)


def _by_row(
    assembly: Assembly,
    mixtures: Mixtures,
    T: Array,
    boiling: Array,
    phase_count: NDArray[np.int_],
    may_flash: Array,
    parts: dict[str, Array],
    notes: list[Note],
) -> list[Estimate]:
    members, activity = assembly.mixing.system.components, assembly.models.get("activity")
    z, basis = mixtures.z, mixtures.z_basis
    sides = np.array([*parts.values(), np.zeros((2, len(T)))])
    margins = np.sqrt((sides**2).sum(axis=0))
    moles = np.zeros((len(assembly.resolved), len(T)))
    moles[assembly.volatile] = _converted(assembly, z, basis, "mole")
    volumes = (100 * _converted(assembly, z, basis, "volume")).round(6)
    texts = [text for _, text in notes]
    applying = np.array([*(applies for applies, _ in notes), T > 0])
    tables = (z, moles, volumes, sides.max(axis=1), applying, margins, mixtures.amounts)
    parameters = assembly.tables
    estimates = []
    for kelvin, bubble, phases, nearly, fractions, x, volume, widths, applies, margin, amounts in zip(
        T.tolist(),
        boiling.tolist(),
        phase_count.tolist(),
        may_flash.tolist(),
        *(table.T.tolist() for table in tables),
        strict=True,
    ):
        present = tuple(compress(members, fractions))
        percent = None if math.isnan(volume[0]) else tuple(compress(volume, fractions))
        flashes = math.isfinite(kelvin)
        held = tuple(compress(assembly.resolved, amounts))
        estimates.append(
            Estimate(
                flash_point_K=kelvin if flashes else None,
                boiling_point_K=bubble if math.isfinite(bubble) else None,
                liquid_phases=phases,
                models=assembly.models,
                mole_fractions=tuple(None if math.isnan(each) else each for each in x),
                contributions_K={
                    name: width for name, width in zip(parts, widths, strict=False) if flashes and width > 1e-6
                },
                notes=(*dict.fromkeys(compress(texts, applies)), *left_out_note(held)),
                margins_K=(margin[0], margin[1]),
                held=held,
                resolved=assembly.resolved,
                tables=parameters,
                schemes=assembly.schemes,
                may_flash_at_K=nearly if math.isfinite(nearly) else None,
                plugins=assembly.credits(held),
                subject=Blend(present, percent, phases, activity),
            )
        )
    return estimates


def _converted(assembly: Assembly, z: Array, source: Basis, target: Basis) -> Array:
    """NaN if a property that the conversion needs is unknown."""
    try:
        amounts = z * conversion(assembly.mixing.system.components, source, target)[:, None]
    except MissingDataError:
        return np.full(z.shape, np.nan)
    result: Array = amounts if source == target else amounts / amounts.sum(axis=0)
    return result


def _lowest_present(assembly: Assembly, key: str, z: Array, unknown: float) -> Array:
    values = [each.value(key) if key in each.data else unknown for each in assembly.mixing.system.components]
    result: Array = np.where(z > 0, np.array(values)[:, None], np.inf).min(axis=0)
    return result


def _vapour_notes(
    assembly: Assembly, z: Array, T: Array, roots: Roots, phase_count: NDArray[np.int_]
) -> Iterator[Note]:
    members = [assembly.resolved[i] for i in assembly.volatile]
    inert = np.array([each.component.role == "inert" for each in members])
    flashes, has_fuel = np.isfinite(T), z[~inert].sum(axis=0) > 0
    smothered = roots.pressures[inert].sum(axis=0) > _MUCH_INERT * ATMOSPHERE
    yield ~has_fuel, "The liquid has no flammable component."
    yield (
        has_fuel & ~flashes,
        "The liquid boils before its vapour can flash. It still holds a flammable component, and can become flammable "
        "as its non-flammable part evaporates.",
    )
    yield (
        flashes & smothered,
        f"Much of the vapour is inert at the flash point (over {_MUCH_INERT:.0%} of the atmosphere), so a test may "
        "show a higher flash point or none. The liquid can become more flammable as its non-flammable part evaporates.",
    )
    yield (
        flashes & (phase_count > 1),
        "The mixture splits into separate liquid phases. The flash point is that of the layers in equilibrium; an "
        "unstirred top layer can flash lower.",
    )
    for each, fraction in zip(members, z, strict=True):
        if each.curve and each.component.role == "flammable":
            low, high = each.curve.limits
            own = each.component.data.get("flash_point")
            lowest, highest = (np.minimum(T, own.value), np.maximum(T, own.value)) if own else (T, T)
            for outside, side, limit in (
                (lowest < low - _EXTRAPOLATION_K, "below", low),
                (highest > high + _EXTRAPOLATION_K, "above", high),
            ):
                text = f"The vapour pressure of '{each.component.name}' is extrapolated {side} its valid range"
                yield flashes & (fraction > 0) & outside, f"{text}, which ends at {celsius(limit)}."
