"""The warnings that depend on a mixture's amounts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.units import ATMOSPHERE, celsius
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.engines import Solution

SOLID = "It is a solid at 20 °C, so the classes of liquids apply only while it is molten."
# The mixing rules ignore inert vapour; beyond this part of the atmosphere it starts to smother a flame.
_MUCH_INERT = 0.2
# Fitted curves stay good for some way past the range of their data.
_EXTRAPOLATION_K = 25.0
_MOSTLY = 0.9


class Note(NamedTuple):
    applies: Mask
    text: str
    is_grave: bool = False
    """Whether no class is certain then."""


def extreme_present(assembly: Assembly, key: str, z: Array, unknown: float, sign: int = 1) -> Array:
    """The lowest value among the components of each mixture, or with the sign −1 the highest."""
    values = [sign * each.value(key) if key in each.data else unknown for each in assembly.mixing.system.components]
    result: Array = sign * np.where(z > 0, np.array(values)[:, None], np.inf).min(axis=0)
    return result


def general_notes(assembly: Assembly, present: Mask, z: Array, T: Array) -> Iterator[Note]:
    for owners, text, is_grave in assembly.notes():
        yield Note(np.asarray(present[list(owners)].all(axis=0)), text, is_grave)
    if "flash_point" in assembly.mixing.entry.info.needs:
        below_all = extreme_present(assembly, "flash_point", z, np.inf) - 0.1 > T
        yield Note(below_all, "The blend flashes below each of its components: it is more hazardous than any of them.")
    solid = np.array(["solid" in each.traits for each in assembly.mixing.system.components])
    is_alone = z.max(axis=0) > _MOSTLY
    yield Note((solid @ z > _MOSTLY) & is_alone, SOLID, is_grave=True)
    yield Note((solid @ z > _MOSTLY) & ~is_alone, "Its main parts are solids at 20 °C, so it may be no liquid.", True)


def vapour_notes(assembly: Assembly, solved: Solution, phase_count: NDArray[np.int_]) -> Iterator[Note]:
    members, T, z = [assembly.resolved[i] for i in assembly.volatile], solved.T, solved.z
    inert = np.array([each.component.role == "inert" for each in members])
    flashes, has_fuel = np.isfinite(T), z[~inert].sum(axis=0) > 0
    yield Note(~has_fuel, "The liquid has no flammable component.")
    yield Note(
        has_fuel & ~flashes,
        "The liquid boils before its vapour can flash. It still holds a flammable component, and can become flammable "
        "as its non-flammable part evaporates.",
    )
    yield Note(
        solved.dried,
        "Its small non-flammable part boils off first, so this is the flash point of the dry liquid that remains. A "
        "test may foam or show none until then.",
    )
    yield Note(
        flashes & (solved.roots.pressures[inert].sum(axis=0) > _MUCH_INERT * ATMOSPHERE),
        f"Much of the vapour is inert at the flash point (over {_MUCH_INERT:.0%} of the atmosphere), so a test may "
        "show a higher flash point or none. The liquid can become more flammable as its non-flammable part evaporates.",
    )
    yield Note(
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
                yield Note(flashes & (fraction > 0) & outside, f"{text}, which ends at {celsius(limit)}.")
