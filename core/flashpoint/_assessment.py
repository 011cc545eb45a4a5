"""All that an Estimate holds, worked out on arrays for many mixtures at once."""

import math
from collections.abc import Iterator
from contextlib import suppress

import attrs
import numpy as np

from flashpoint._amounts import conversion
from flashpoint._arrays import Array, Mask
from flashpoint._assembly import Assembly
from flashpoint._component import Basis
from flashpoint._engines import Engine, VapourEngine
from flashpoint._errors import MissingDataError
from flashpoint._estimate import Estimate
from flashpoint._units import ATMOSPHERE, celsius
from flashpoint.equilibrium.roots import Roots
from flashpoint.equilibrium.sensitivity import slopes

Note = tuple[Mask, str]
"""A warning, and the mixtures that it applies to."""

# The mixing rules ignore inert vapour; beyond this part of the atmosphere it starts to smother a flame.
_MUCH_INERT = 0.2
# Fitted curves stay good for some way past the range of their data.
_EXTRAPOLATION_K = 25.0


@attrs.frozen
class Assessment:
    assembly: Assembly
    flash_point: Array
    phase_count: Array
    mole_fractions: Array
    notes: list[Note]

    def estimate(self, row: int) -> Estimate:
        T = float(self.flash_point[row])
        return Estimate(
            flash_point_K=T if math.isfinite(T) else None,
            liquid_phases=int(self.phase_count[row]),
            models=self.assembly.models,
            mole_fractions=tuple(None if math.isnan(x) else x for x in self.mole_fractions[:, row].tolist()),
            warnings=tuple(dict.fromkeys(text for applies, text in self.notes if applies[row])),
            resolved=self.assembly.resolved,
        )


def assess(assembly: Assembly, engine: Engine, z: Array, basis: Basis) -> Assessment:
    notes = list(_standing_notes(assembly, z))
    phase_count = np.ones(z.shape[1])
    if isinstance(engine, VapourEngine):
        T, roots = engine.solve(z)
        rows = np.flatnonzero(np.isfinite(roots.T))
        if len(rows):
            found = slopes(engine.liquid, engine.flammability, roots.T[rows], z[:, rows], by_amount=False)
            phase_count[rows] = found.phase_count
        notes += _vapour_notes(assembly, z, T, roots, phase_count)
    else:
        T = engine.flash_point(z)
    notes = [(applies, text) for applies, text in notes if applies.any()]
    return Assessment(assembly, T, phase_count, _mole_fractions(assembly, z, basis), notes)


def _mole_fractions(assembly: Assembly, z: Array, basis: Basis) -> Array:
    result = np.zeros((len(assembly.resolved), z.shape[1]))
    result[assembly.volatile] = np.nan
    with suppress(MissingDataError):
        moles = z * conversion(assembly.mixing.system.components, basis, "mole")[:, None]
        result[assembly.volatile] = moles if basis == "mole" else moles / moles.sum(axis=0)
    return result


def _standing_notes(assembly: Assembly, z: Array) -> Iterator[Note]:
    present = np.ones((len(assembly.resolved), z.shape[1]), dtype=bool)
    present[assembly.volatile] = z > 0
    for applies, resolved in zip(present, assembly.resolved, strict=True):
        yield from ((applies, text) for text in resolved.warnings)
    yield from ((np.ones(z.shape[1], dtype=bool), text) for text in assembly.warnings)


def _vapour_notes(assembly: Assembly, z: Array, T: Array, roots: Roots, phase_count: Array) -> Iterator[Note]:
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
