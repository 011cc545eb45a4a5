"""The result for one liquid."""

from collections.abc import Mapping
from typing import Any, Literal

import attrs

from flashpoint._component import Component, frozen_map
from flashpoint._properties import PROPERTIES
from flashpoint._resolving import Resolved
from flashpoint._units import ZERO_CELSIUS


def to_celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None else kelvin - ZERO_CELSIUS


@attrs.frozen
class Estimate:
    """A flash point with all that it rests on. Temperatures are None if the liquid has no flash point."""

    flash_point_K: float | None
    liquid_phases: int
    models: Mapping[str, str] = attrs.field(converter=frozen_map)
    mole_fractions: tuple[float | None, ...]
    """Non-volatile components count as zero. None where a molar mass is unknown."""
    warnings: tuple[str, ...]
    _resolved: tuple[Resolved, ...] = attrs.field(repr=False, eq=False)

    @property
    def status(self) -> Literal["ok", "no-flash-point"]:
        return "no-flash-point" if self.flash_point_K is None else "ok"

    @property
    def flash_point_C(self) -> float | None:
        return to_celsius(self.flash_point_K)

    @property
    def components(self) -> tuple[Component, ...]:
        return tuple(each.component for each in self._resolved)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, unrounded."""
        return {
            "status": self.status,
            "flash_point_K": self.flash_point_K,
            "flash_point_C": self.flash_point_C,
            "liquid_phases": self.liquid_phases,
            "models": dict(self.models),
            "components": [_describe(*pair) for pair in zip(self._resolved, self.mole_fractions, strict=True)],
            "warnings": list(self.warnings),
        }


def _describe(resolved: Resolved, mole_fraction: float | None) -> dict[str, Any]:
    component, curve = resolved.component, resolved.curve
    flash_point = component.data.get("flash_point")
    return {
        "name": component.name,
        "resolved_name": component.resolved_name,
        "cas": component.cas,
        "role": component.role,
        "mole_fraction": mole_fraction,
        "flash_point_C": to_celsius(flash_point.value if flash_point else None),
        "source": resolved.source,
        "vapour_pressure": {"model": curve.entry.name, "source": curve.source} if curve else None,
        "properties": {
            key: {"unit": PROPERTIES[key].si_unit, **attrs.asdict(datum)} for key, datum in component.data.items()
        },
    }
