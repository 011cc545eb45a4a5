"""The result for one liquid."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

import attrs

from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.calculator.classification import Classification, Schemes
from flashpoint.specs.component import Component
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.schemes import Blend
from flashpoint.specs.sources import Table
from flashpoint.substances.resolving import Resolved


def to_celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None else kelvin - ZERO_CELSIUS


NOTICE = "An estimate is not a test result. Near a class limit, or where the law asks for one, test the liquid."


@attrs.frozen(kw_only=True)
class Estimate:
    """A flash point with all that it rests on. Temperatures are None if the liquid has no flash point."""

    flash_point_K: float | None
    boiling_point_K: float | None
    """The initial boiling point: a mixture's bubble point. None if it is unknown."""
    liquid_phases: int
    models: Mapping[str, str]
    mole_fractions: tuple[float | None, ...]
    """Non-volatile components count as zero. None where a molar mass is unknown."""
    contributions_K: Mapping[str, float]
    """The half-width that each input alone would give the interval."""
    may_flash_at_K: float | None = None
    """With no flash point: the boiling point, if the vapour there misses a flash by less than the uncertainty."""
    _notes: tuple[str, ...]
    _resolved: tuple[Resolved, ...] = attrs.field(repr=False, eq=False)
    _tables: Sequence[tuple[tuple[str, ...], Table]] = attrs.field(default=(), repr=False, eq=False)
    _schemes: Schemes = attrs.field(repr=False, eq=False)
    _blend: Blend | None = attrs.field(default=None, repr=False, eq=False)

    @property
    def status(self) -> Literal["ok", "no-flash-point"]:
        return "no-flash-point" if self.flash_point_K is None else "ok"

    @property
    def flash_point_C(self) -> float | None:
        return to_celsius(self.flash_point_K)

    @property
    def components(self) -> tuple[Component, ...]:
        return tuple(each.component for each in self._resolved)

    @property
    def interval_K(self) -> tuple[float, float] | None:
        """Where a closed-cup test should fall, 95 times in 100."""
        if self.flash_point_K is None:
            return None
        half_width = math.hypot(*self.contributions_K.values())
        return self.flash_point_K - half_width, self.flash_point_K + half_width

    @property
    def largest_uncertainty(self) -> str | None:
        """The input that widens the interval most, and so the one most worth measuring."""
        return max(self.contributions_K, key=self.contributions_K.__getitem__, default=None)

    @cached_property
    def classification(self) -> Classification:
        result = self._schemes.classify(self.flash_point_K, self.boiling_point_K, self._blend, self.interval_K)
        if self.may_flash_at_K is None:
            return result
        otherwise = self._schemes.classify(self.may_flash_at_K, self.boiling_point_K, self._blend).verdicts
        return attrs.evolve(result, straddled={name: () for name, verdict in otherwise.items() if verdict.label})

    @property
    def warnings(self) -> tuple[str, ...]:
        warnings = [*self._notes, *self.classification.doubt("The interval straddles")]
        if self.may_flash_at_K is not None:
            warnings.append("It only just misses a flash: within the uncertainty, it flashes near its boiling point.")
        if self.flash_point_K and self.boiling_point_K and self.boiling_point_K < ZERO_CELSIUS + 20:
            warnings.append("It boils below 20 °C, so the rules for flammable gases may apply, not those for liquids.")
        return tuple(warnings)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, unrounded."""
        interval = self.interval_K
        return {
            "status": self.status,
            "flash_point_K": self.flash_point_K,
            "flash_point_C": self.flash_point_C,
            "interval_C": list(map(to_celsius, interval)) if interval else None,
            "uncertainty": {"largest": self.largest_uncertainty, "contributions_K": dict(self.contributions_K)},
            "boiling_point_C": to_celsius(self.boiling_point_K),
            "liquid_phases": self.liquid_phases,
            "models": dict(self.models),
            "components": [_describe(*pair) for pair in zip(self._resolved, self.mole_fractions, strict=True)],
            "parameters": [
                {"model": table.model, "components": list(names), "source": table.source}
                for names, table in self._tables
            ],
            "classification": self.classification.to_dict(),
            "warnings": list(self.warnings),
            "notice": NOTICE,
        }


def half_width(estimate: Estimate) -> float:
    low, high = estimate.interval_K or (0.0, 0.0)
    return (high - low) / 2


def with_notes(estimate: Estimate, *notes: str) -> Estimate:
    return attrs.evolve(estimate, notes=(*notes, *estimate._notes))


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
