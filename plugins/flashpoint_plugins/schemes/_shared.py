"""Facts about a sample that several schemes ask for."""

import re
from functools import lru_cache

from flashpoint.plugin import Sample

UNKNOWN_BOILING = ("The initial boiling point is unknown, so the more hazardous class is taken.",)


def from_fahrenheit(degrees: float) -> float:
    """Rounded as samples are."""
    return round((degrees - 32) / 1.8, 6)


def ghs_category(sample: Sample) -> tuple[str | None, tuple[str, ...]]:
    """The category and any note on it."""
    flash, boiling = sample.flash_point_C, sample.boiling_point_C
    if flash is None or flash > 93:
        return None, ()
    if flash >= 23:
        return ("3" if flash <= 60 else "4"), ()
    if boiling is None:
        return "1", UNKNOWN_BOILING
    return ("1" if boiling <= 35 else "2"), ()


@lru_cache(maxsize=256)
def _is_light_alcohol(formula: str | None, smiles: str | None) -> bool:
    has_hydroxyl = re.search(r"^O|O$|O\)", smiles or "") is not None
    return formula in ("CH4O", "C2H6O", "C3H8O", "C4H10O") and has_hydroxyl


def aqueous_alcohol(sample: Sample) -> float | None:
    """Per cent of alcohol by volume, if the liquid is one solution of light alcohols in water."""
    blend = sample.blend
    if blend is None or blend.volume_percent is None or blend.liquid_phases > 1:
        return None
    total = 0.0
    for component, percent in zip(blend.components, blend.volume_percent, strict=True):
        if _is_light_alcohol(component.formula, component.smiles):
            total += percent
        elif component.formula != "H2O":
            return None
    return round(total, 6)
