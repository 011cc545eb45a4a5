"""Facts about a sample that several schemes ask for."""

from collections.abc import Callable
from functools import lru_cache
from itertools import compress
from typing import TypeVar

from flashpoint.plugin import Blend, Component, Sample, Verdict

K = TypeVar("K")
V = TypeVar("V")

UNKNOWN_BOILING = ("The initial boiling point is unknown, so the more hazardous class is taken.",)


SUSTAINED = ("Above 35 °C, a liquid that fails the test for sustained combustion need not be classed as flammable.",)
FLAMMABILITY_ALONE = (
    "A transport class here is for flammability alone. Another hazard or a named entry can overrule it.",
)
HOT_CARRIAGE = ("Carried at or above its flash point, it is class 3.",)
SECONDARY_SOURCES = ("The limits are from secondary sources. Check the legal text.",)
_VISCOUS = ("A viscous liquid, such as a paint, may qualify for packing group III by its flow time.",)


@lru_cache(maxsize=256)
def verdict(label: str | None, meaning: str | None, notes: tuple[str, ...] = (), in_doubt: bool = False) -> Verdict:
    """Return a verdict, which is cached because long tables repeat a few."""
    return Verdict(label, {"meaning": meaning} if meaning else {}, notes, in_doubt)


def remembering_last(function: Callable[[K], V]) -> Callable[[K], V]:
    """Cache the last result by its argument's identity: rows share their components, and schemes their blend."""
    last: list[tuple[K, V]] = []

    def remembered(key: K) -> V:
        for known, value in last:
            if known is key:
                return value
        last[:] = [(key, value := function(key))]
        return value

    return remembered


def from_fahrenheit(degrees: float) -> float:
    """Convert to °C, rounded as a `Sample` is."""
    return round((degrees - 32) / 1.8, 6)


def ghs_category(sample: Sample) -> tuple[str | None, tuple[str, ...]]:
    """Return the GHS category and any note on it."""
    flash, boiling = sample.flash_point_C, sample.boiling_point_C
    if flash is None or flash > 93:
        return None, ()
    if flash >= 23:
        return ("3" if flash <= 60 else "4"), ()
    if boiling is None:
        return "1", UNKNOWN_BOILING
    return ("1" if boiling <= 35 else "2"), ()


def packing_group(sample: Sample, flash: float) -> tuple[str, tuple[str, ...]]:
    """Return the packing group of a liquid of class 3, and any notes."""
    boiling = sample.boiling_point_C
    if boiling is None and flash < 23:
        return "I", UNKNOWN_BOILING
    if boiling is not None and boiling <= 35:
        return "I", ()
    if flash >= 23:
        return "III", SUSTAINED if flash > 35 else ()
    may_be_viscous = (
        len(sample.blend.ingredients) > len(sample.blend.components) if sample.blend else not sample.substance
    )
    return "II", _VISCOUS if may_be_viscous else ()


def gas_oil_share(sample: Sample) -> float | None:
    """Return gas oil's share of the liquid's volume, or None for a test result, which may be of anything."""
    if sample.blend is None:
        return float("gas oil" in sample.substance.traits) if sample.substance else None
    percent = sample.blend.volume_percent or (100.0,) * len(sample.components)
    return sum(part for each, part in zip(sample.components, percent, strict=True) if "gas oil" in each.traits) / 100


def is_partly_undisclosed(blend: Blend, *, beyond_percent: float = 0.01) -> bool:
    """Tell whether more than `beyond_percent` of a blend is undisclosed. The default allows for rounding alone."""
    is_named = _are_named(blend.ingredients)
    if blend.mass_percent is None:
        return blend.undisclosed_percent > beyond_percent or not all(is_named)
    return max(blend.undisclosed_percent, 100 - sum(compress(blend.mass_percent, is_named))) > beyond_percent


@remembering_last
def _are_named(ingredients: tuple[Component, ...]) -> list[bool]:
    """Tell for each ingredient that it is no declared unknown, such as "proprietary"."""
    return [each.role != "unknown" or "undisclosed" not in each.traits for each in ingredients]
