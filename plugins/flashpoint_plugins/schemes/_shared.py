"""Facts about a sample that several schemes ask for."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import compress
from typing import TypeVar

from flashpoint.plugin import ZERO_CELSIUS, Blend, Component, Sample, Verdict
from flashpoint_plugins.schemes._hazards import is_grade

K = TypeVar("K")
V = TypeVar("V")
Notes = tuple[str, ...]

UNKNOWN_BOILING = ("The initial boiling point is unknown, so the more hazardous class is taken.",)

SUSTAINED = (
    "Above 35 °C, a liquid that fails the test for sustained combustion need not be classed as flammable: give the "
    "fact 'sustains-combustion'.",
)
SECONDARY_SOURCES = ("The limits are from secondary sources. Check the legal text.",)
CARBON_DISULFIDE, ETHANOL = "75-15-0", "64-17-5"

# A fifth of a motor gasoline has distilled by here. Model-supplied and unchecked.
_GASOLINE_20_PERCENT_C = 60.0
# By volume. So little of anything lighter is gone before a fifth of the whole is. Chosen by judgement.
_LIGHT_ENDS_PERCENT = 5.0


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


def quoted(names: Sequence[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)


def is_motor_gasoline(component: Component) -> bool:
    return component.resolved_name == "gasoline" and not is_grade(component, "condensate", as_written=True)


def boiling_point_of_cuts(sample: Sample) -> float | None:
    """Return the boiling point in °C, with the 20 % point for gasoline and any cut whose distillation is known."""
    boiling, components = sample.boiling_point_C, sample.components
    points = list(map(_20_percent_point, components))
    if boiling is None or not any(points) or (sample.blend and sample.blend.is_contradicted):
        return boiling
    percents = (sample.blend and sample.blend.volume_percent) or (100.0,) * len(components)
    own = [
        each.value("boiling_point") - ZERO_CELSIUS if "boiling_point" in each.data else boiling for each in components
    ]
    distilled = 0.0
    for point, percent in sorted(zip((a or b for a, b in zip(points, own, strict=True)), percents, strict=True)):
        if (distilled := distilled + percent) > _LIGHT_ENDS_PERCENT:
            return max(boiling, point)
    return boiling


def _20_percent_point(component: Component) -> float | None:
    """Return °C. The 10 % point stands in where it is known, as it is no higher."""
    if "distilled_10" in component.data:
        return component.value("distilled_10") - ZERO_CELSIUS
    return _GASOLINE_20_PERCENT_C if is_motor_gasoline(component) else None


def gas_oil_share(sample: Sample) -> float | None:
    """Return gas oil's share of the liquid's volume, or None for a test result, which may be of anything."""
    if sample.blend is None:
        return float("gas oil" in sample.substance.traits) if sample.substance else None
    percent = sample.blend.volume_percent or (100.0,) * len(sample.components)
    return sum(part for each, part in zip(sample.components, percent, strict=True) if "gas oil" in each.traits) / 100


def is_partly_undisclosed(blend: Blend, *, beyond_percent: float = 0.01) -> bool:
    """Tell whether more than `beyond_percent` of a blend is undisclosed. The default allows for rounding alone."""
    if blend.is_contradicted:
        return True
    is_named = _are_named(blend.ingredients)
    if blend.mass_percent is None:
        return blend.undisclosed_percent > beyond_percent or not all(is_named)
    return max(blend.undisclosed_percent, 100 - sum(compress(blend.mass_percent, is_named))) > beyond_percent


@remembering_last
def _are_named(ingredients: tuple[Component, ...]) -> list[bool]:
    """Tell for each ingredient that it is no declared unknown, such as "proprietary"."""
    return [each.role != "unknown" or "undisclosed" not in each.traits for each in ingredients]
