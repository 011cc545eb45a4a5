"""The result for one liquid."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

import attrs

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.calculator.classification import Classification, Schemes, class_summary, failures_of
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, properties_of
from flashpoint.specs.schemes import Blend
from flashpoint.specs.sources import Table
from flashpoint.substances.resolving import Resolved


def to_celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None else kelvin - ZERO_CELSIUS


NOTICE = "An estimate is not a test result. Near a class limit, or where the law asks for one, test the liquid."


@attrs.frozen(kw_only=True, repr=False)
class Estimate(Displayed):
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
    """With no flash point: the lowest temperature at which it may flash all the same, within the uncertainty."""
    worst_case: "Estimate | None" = attrs.field(default=None, repr=False)
    """With ranges: for the worst composition, which the classes follow. The rest is for the middle of each range."""
    plugins: tuple[Credit, ...] = ()
    """The third-party plugins that took part."""
    _margins_K: tuple[float, float] = (0.0, 0.0)
    _held: tuple[Resolved, ...] = attrs.field(repr=False, eq=False)
    """The components that have an amount."""
    _notes: tuple[str, ...]
    _resolved: tuple[Resolved, ...] = attrs.field(repr=False, eq=False)
    _tables: Sequence[tuple[tuple[str, ...], Table]] = attrs.field(default=(), repr=False, eq=False)
    _schemes: Schemes = attrs.field(repr=False, eq=False)
    _subject: Blend | Component | None = attrs.field(default=None, repr=False, eq=False)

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
        low = self.flash_point_K - self._margins_K[0]
        if self.worst_case and self.worst_case.interval_K:
            low = min(low, self.worst_case.interval_K[0])
        return low, self.flash_point_K + self._margins_K[1]

    @property
    def left_out(self) -> tuple[Component, ...]:
        """The solids, inert gases and unknown ingredients that the mixture holds."""
        return tuple(each.component for each in self._held if each.component.is_left_out)

    @property
    def largest_uncertainty(self) -> str | None:
        """The input that widens the interval most, and so the one most worth measuring."""
        return max(self.contributions_K, key=self.contributions_K.__getitem__, default=None)

    @cached_property
    def classification(self) -> Classification:
        if self.worst_case:
            return self.worst_case.classification
        result = self._schemes.classify(self.flash_point_K, self.boiling_point_K, self._subject, self.interval_K)
        if doubts_of(self):
            return result.doubting(result.verdicts)
        if self.may_flash_at_K is None:
            return result
        otherwise = self._schemes.classify(self.may_flash_at_K, self.boiling_point_K, self._subject).verdicts
        return result.doubting(name for name, verdict in otherwise.items() if verdict.label)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.worst_case:
            return tuple(dict.fromkeys((*self._notes, *self.worst_case.warnings)))
        warnings = [
            *self._notes,
            *failures_of(self.classification),
            *self.classification.doubt("The interval straddles"),
        ]
        if self.may_flash_at_K is not None:
            warnings.append(f"Within the uncertainty it does flash, at {celsius(self.may_flash_at_K)} or above.")
        if self.flash_point_K and self.boiling_point_K and self.boiling_point_K < ZERO_CELSIUS + 20:
            warnings.append("It boils below 20 °C, so the rules for flammable gases may apply, not those for liquids.")
        return tuple(warnings)

    def _summary(self) -> Summary:
        headline = "no flash point"
        if self.flash_point_K and self.interval_K:
            headline = f"{celsius(self.flash_point_K)}, 95 % interval {' to '.join(map(celsius, self.interval_K))}"
        if self.worst_case and self.worst_case.flash_point_K:
            headline += f", worst case {celsius(self.worst_case.flash_point_K)}"
        plugins = [f"Third-party plugins: {', '.join(map(str, self.plugins))}."] if self.plugins else []
        return class_summary(headline, self.classification, (*self.warnings, *plugins, NOTICE))

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, unrounded."""
        interval, worst = self.interval_K, self.worst_case
        return {
            "status": self.status,
            "flash_point_K": self.flash_point_K,
            "flash_point_C": self.flash_point_C,
            "interval_C": list(map(to_celsius, interval)) if interval else None,
            "may_flash_at_C": to_celsius(self.may_flash_at_K),
            **({"worst_case_C": worst.flash_point_C, "worst_case": worst.to_dict()} if worst else {}),
            "left_out": [each.name for each in self.left_out],
            "uncertainty": {"largest": self.largest_uncertainty, "contributions_K": dict(self.contributions_K)},
            "boiling_point_C": to_celsius(self.boiling_point_K),
            "liquid_phases": self.liquid_phases,
            "models": dict(self.models),
            "plugins": [attrs.asdict(each) for each in self.plugins],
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


def doubts_of(estimate: Estimate) -> list[str]:
    """The warnings that leave no class certain."""
    return [doubt for each in estimate._held for doubt in each.doubts]


def is_milder_than(estimate: Estimate, measured: float, scheme: str) -> bool:
    """Whether a measured flash point would put the same liquid in a more hazardous class."""
    judged, schemes = estimate.worst_case or estimate, estimate._schemes
    if scheme not in schemes.by_name:
        return False
    order = [*schemes.by_name[scheme].classes, None]
    tested = schemes.classify(measured, judged.boiling_point_K, judged._subject)
    return order.index(judged.classification.verdicts[scheme].label) > order.index(tested.verdicts[scheme].label)


def with_worst_case(middle: Estimate, worst: Estimate) -> Estimate:
    """Middles that do not add up to 100 are scaled, and can then lie outside the ranges and flash lower still."""
    is_lower = (middle.flash_point_K or math.inf) < (worst.flash_point_K or math.inf)
    return attrs.evolve(middle, worst_case=middle if is_lower else worst)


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
            key: {"unit": properties_of(component)[key].si_unit, **attrs.asdict(datum)}
            for key, datum in component.data.items()
        },
    }
