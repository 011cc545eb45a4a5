"""The result for one liquid."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.registry.entries import Credit
from flashpoint.results.classes import Classification, Schemes, class_summary, failures_of
from flashpoint.specs.component import Component, properties_of
from flashpoint.specs.schemes import Blend
from flashpoint.specs.sources import Table
from flashpoint.substances.resolved import Resolved


def to_celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None else kelvin - ZERO_CELSIUS


NOTICE = "An estimate is not a test result. Near a class limit, or where the law asks for one, test the liquid."


_GAS = "It boils below 20 °C, so it is a gas, or partly one. The rules for gases may apply, not those for liquids."


@attrs.frozen
class Moved:
    """An input that a calibration has shifted."""

    input: str
    by: float
    unit: str

    def __str__(self) -> str:
        return f"{self.input} {self.by:+.{1 if self.unit == 'K' else 3}f} {self.unit}".rstrip()


@attrs.frozen(kw_only=True)
class Setting:
    """What the estimates of like mixtures share."""

    models: Mapping[str, str]
    notes: tuple[str, ...]
    doubts: tuple[str, ...]
    """Those of the notes that leave no class certain."""
    plugins: tuple[Credit, ...]
    parts: tuple[str, ...]
    """The inputs of the interval."""
    moved: tuple[Moved, ...] = ()
    resolved: tuple[Resolved, ...] = attrs.field(eq=False)
    held: tuple[Resolved, ...] = attrs.field(eq=False)
    """The components that have an amount."""
    schemes: Schemes = attrs.field(eq=False)
    tables: Sequence[tuple[tuple[str, ...], Table]] = attrs.field(default=(), eq=False)


_AS_TUPLE = attrs.cmp_using(eq=lambda first, second: np.array_equal(first, second, equal_nan=True))


@attrs.frozen(repr=False)
class Estimate(Displayed):
    """A flash point with all that it rests on. Temperatures are None if the liquid has no flash point."""

    flash_point_K: float | None
    boiling_point_K: float | None
    """The initial boiling point: a mixture's bubble point. None if it is unknown."""
    liquid_phases: int
    _setting: Setting
    amounts: tuple[float, ...]
    """Of each of `components`, on the basis that was given. With ranges, those that this estimate is for."""
    _moles: Array = attrs.field(eq=_AS_TUPLE)
    _widths: Array = attrs.field(eq=_AS_TUPLE)
    _margins_K: tuple[float, float]
    _subject: Blend | Component | None = attrs.field(eq=False)
    may_flash_at_K: float | None = None
    """With no flash point: the lowest temperature at which it may flash all the same, within the uncertainty."""
    worst_case: "Estimate | None" = None
    """With ranges: for the worst composition, which the classes follow. The rest is for the middle of each range."""
    _classified: list[Classification] = attrs.field(factory=list, init=False, eq=False)

    @property
    def models(self) -> Mapping[str, str]:
        return self._setting.models

    @property
    def plugins(self) -> tuple[Credit, ...]:
        """The third-party plugins that took part."""
        return self._setting.plugins

    @property
    def moved(self) -> tuple[Moved, ...]:
        """The inputs of this mixture that a calibration has shifted."""
        return self._setting.moved

    @property
    def mole_fractions(self) -> tuple[float | None, ...]:
        """Non-volatile components count as zero. None where a molar mass is unknown."""
        return tuple(None if math.isnan(each) else each for each in self._moles.tolist())

    @property
    def contributions_K(self) -> Mapping[str, float]:
        """The half-width that each input alone would give the interval."""
        listed = zip(self._setting.parts, self._widths.tolist(), strict=True)
        return {name: width for name, width in listed if self.flash_point_K and width > 1e-6}

    @property
    def status(self) -> Literal["ok", "no-flash-point"]:
        return "no-flash-point" if self.flash_point_K is None else "ok"

    @property
    def flash_point_C(self) -> float | None:
        return to_celsius(self.flash_point_K)

    @property
    def components(self) -> tuple[Component, ...]:
        return tuple(each.component for each in self._setting.resolved)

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
        return tuple(each.component for each in self._setting.held if each.component.is_left_out)

    @property
    def largest_uncertainty(self) -> str | None:
        """The input that widens the interval most, and so the one most worth measuring."""
        parts = self.contributions_K
        return max(parts, key=parts.__getitem__, default=None)

    @property
    def classification(self) -> Classification:
        if not self._classified:
            self._classified.append(self._classify())
        return self._classified[0]

    def _classify(self) -> Classification:
        if self.worst_case:
            return self.worst_case.classification
        schemes = self._setting.schemes
        result = schemes.classify(self.flash_point_K, self.boiling_point_K, self._subject, self.interval_K)
        if doubts_of(self):
            return result.doubting(result.verdicts)
        if self.may_flash_at_K is None:
            return result
        otherwise = schemes.classify(self.may_flash_at_K, self.boiling_point_K, self._subject).verdicts
        return result.doubting(name for name, verdict in otherwise.items() if verdict.label)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.worst_case:
            return tuple(dict.fromkeys((*self._setting.notes, *self.worst_case.warnings)))
        classification = self.classification
        failures = failures_of(classification) if self._setting.schemes.credits else ()
        warnings = [*self._setting.notes, *failures, *classification.doubt("The interval straddles")]
        if self.may_flash_at_K is not None:
            warnings.append(f"Within the uncertainty it does flash, at {celsius(self.may_flash_at_K)} or above.")
        return (*warnings, *gas_note(self.flash_point_K, self.boiling_point_K))

    def _summary(self) -> Summary:
        headline = "no flash point"
        if self.flash_point_K and self.interval_K:
            headline = f"{celsius(self.flash_point_K)}, 95 % interval {' to '.join(map(celsius, self.interval_K))}"
        if self.worst_case and self.worst_case.flash_point_K:
            headline += f", worst case {celsius(self.worst_case.flash_point_K)}"
        plugins = [f"Third-party plugins: {', '.join(map(str, self.plugins))}."] if self.plugins else []
        return class_summary(headline, self.classification, (*self.warnings, *plugins, *calibration_note(self), NOTICE))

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
            "moved": [attrs.asdict(each) for each in self.moved],
            "plugins": [attrs.asdict(each) for each in self.plugins],
            "components": [_describe(*pair) for pair in zip(self._setting.resolved, self.mole_fractions, strict=True)],
            "parameters": [
                {"model": table.model, "components": list(names), "source": table.source}
                for names, table in self._setting.tables
                if {each.name for each in self.components}.issuperset(names)
            ],
            "classification": self.classification.to_dict(),
            "warnings": list(self.warnings),
            "notice": NOTICE,
        }


def calibration_note(estimate: Estimate) -> tuple[str, ...]:
    return (f"Calibrated: {', '.join(map(str, estimate.moved))}.",) if estimate.moved else ()


def schemes_of(estimate: Estimate) -> Schemes:
    return estimate._setting.schemes


def half_width(estimate: Estimate) -> float:
    low, high = estimate.interval_K or (0.0, 0.0)
    return (high - low) / 2


def gas_note(flash_point: float | None, boiling_point: float | None) -> tuple[str, ...]:
    return (_GAS,) if flash_point and boiling_point and boiling_point < ZERO_CELSIUS + 20 else ()


def doubts_of(estimate: Estimate) -> tuple[str, ...]:
    """The warnings that leave no class certain."""
    return estimate._setting.doubts + gas_note(estimate.flash_point_K, estimate.boiling_point_K)


def is_milder_than(estimate: Estimate, measured: float, scheme: str) -> bool:
    """Whether a measured flash point would put the same liquid in a more hazardous class."""
    judged, schemes = estimate.worst_case or estimate, estimate._setting.schemes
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
    return attrs.evolve(estimate, setting=attrs.evolve(estimate._setting, notes=(*notes, *estimate._setting.notes)))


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
        "reported": [{"flash_point_C": to_celsius(each.value), "source": each.source} for each in resolved.reported],
        "vapour_pressure": {"model": curve.entry.name, "source": curve.source} if curve else None,
        "properties": {
            key: {"unit": properties_of(component)[key].si_unit, **attrs.asdict(datum)}
            for key, datum in component.data.items()
        },
    }
