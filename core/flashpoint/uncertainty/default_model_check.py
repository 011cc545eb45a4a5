"""Holds the chosen models' answer against the default models' and against the pure parts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.engine.assembly import Assembly
from flashpoint.registry import defaults
from flashpoint.results.warnings import Note, extreme_present

# Gaps in kelvin: worth a warning, and so wide that no class is certain.
_NOTABLE, _GRAVE = 8.0, 15.0
# How far past the other reading the interval reaches.
_BEYOND = 4.0


class Reach(NamedTuple):
    """A lower reading that the interval must hold."""

    name: str
    kelvin: Array
    """inf where there is none."""
    notes: tuple[Note, ...]


def cross_check(assembly: Assembly, z: Array, T: Array, by_default: Array | None) -> Iterator[Reach]:
    """`by_default` are the flash points under the default models, if those are others and could be used."""
    if assembly.is_trusted:
        return
    chosen = " with ".join(assembly.models.values())
    if by_default is not None:
        told = f"Here {chosen} gives a much milder result than the default, {defaults.MIXING} with {defaults.ACTIVITY}."
        yield _reach("gap to the default model", T, by_default, told)
    elif any(binding.warnings for binding in assembly.bindings if binding.entry.name not in _DEFAULTS):
        told = f"{chosen} is outside its range, and the data do not allow a check by the default model."
        yield _reach("gap to the lowest part", T, extreme_present(assembly, "flash_point", z, np.inf), told)
    # With an inert part, which has no flash point, the highest is inf.
    highest = extreme_present(assembly, "flash_point", z, -np.inf, sign=-1)
    yield _reach("gap to the parts", T, highest, "The result lies above the flash point of every part, which is rare.")


_DEFAULTS = (defaults.MIXING, defaults.ACTIVITY)


def _reach(name: str, T: Array, other: Array, told: str) -> Reach:
    gap = np.where(np.isfinite(other), T - other, 0.0)
    text = f"{told} The interval reaches the lower reading."
    notes = Note((gap > _NOTABLE) & (gap <= _GRAVE), text), Note(gap > _GRAVE, f"{text} No class is certain.", True)
    return Reach(name, np.where(gap > 0.1, other - np.minimum(gap / 2, _BEYOND), np.inf), notes)
