"""Classes from a test result, and the worst case over a safety data sheet's ranges."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import attrs
import numpy as np

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError
from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import configure, load_warnings, registry_for
from flashpoint.config.schema import quantity
from flashpoint.formulation.amounts import IN_PERCENT, Amount
from flashpoint.formulation.recipe import recipe_of
from flashpoint.registry.discovery import Registry
from flashpoint.results.classes import Classification, Schemes, class_summary, failures_of
from flashpoint.results.estimate import Estimate, gas_note, with_notes
from flashpoint.specs.component import Basis


@attrs.frozen(repr=False)
class Classified(Displayed):
    flash_point_K: float
    """After any barometric correction."""
    classification: Classification
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        return class_summary(celsius(self.flash_point_K), self.classification, self.warnings)

    def to_dict(self) -> dict[str, Any]:
        return {"classification": self.classification.to_dict()}


def classify(
    flash_point: str | float,
    boiling_point: str | float | None = None,
    *,
    pressure: str | float | None = None,
    plugins: Iterable[object] | Registry = (),
    disable: Iterable[str] = (),
    schemes: Iterable[str] | None = None,
) -> Classified:
    """The classes of a tested liquid. Values are strings with units, or numbers in K and Pa.

    `pressure` is the barometer's reading during the test; the result is then corrected and rounded as in ISO 2719.
    """
    kelvin = quantity(flash_point, "temperature", "flash point")
    boiling = None if boiling_point is None else quantity(boiling_point, "temperature", "boiling point")
    warnings = []
    if pressure is not None:
        kilopascal = quantity(pressure, "pressure", "pressure") / 1000
        if not 40 < kilopascal < 130:
            raise InputError(f"pressure: {kilopascal:g} kPa is no barometer reading. Check the unit.")
        corrected = kelvin - ZERO_CELSIUS + 0.25 * (101.3 - kilopascal)
        # A tie goes to the hazardous side.
        kelvin = math.ceil(round(2 * corrected, 6) - 0.5) / 2 + ZERO_CELSIUS
        warnings.append(
            f"The flash point is corrected from {kilopascal:g} to 101.3 kPa and rounded to 0.5 °C: {celsius(kelvin)}."
        )
        if not 82 <= round(kilopascal, 6) <= 104.7:
            warnings.append("The barometric correction is proven only from 82.0 to 104.7 kPa.")
    if boiling is not None and boiling <= kelvin:
        warnings.append("The flash point is not below the boiling point. Check both numbers and their units.")
    registry = registry_for(configure({}, disable=disable, schemes=schemes), plugins)
    classification = Schemes.installed(registry).classify(kelvin, boiling)
    if is_gas := gas_note(kelvin, boiling):
        classification = classification.doubting(classification.verdicts)
    return Classified(
        kelvin, classification, (*warnings, *is_gas, *failures_of(classification), *load_warnings(registry))
    )


def worst_case(calculator: Calculator, ranges: Sequence[float | tuple[float, float]], basis: Basis) -> Estimate:
    """The estimate for the lowest flash point that ranges in per cent allow, with the lowest boiling point."""
    if len(ranges) != len(calculator.names):
        raise InputError(f"There are {len(ranges)} ranges for {len(calculator.names)} components. Give one each.")
    limits = np.array([np.broadcast_to(each, 2) for each in ranges], dtype=float).tolist()
    for name, (least, most) in zip(calculator.names, limits, strict=True):
        if not 0 <= least <= most <= 100:
            raise InputError(f"The range of '{name}' must rise, between 0 and 100 %. Write it like 10-25.")
    recipe = recipe_of([Amount(least, most, IN_PERCENT) for least, most in limits])
    return with_notes(evaluator_of(calculator).worst_cases([recipe], basis)[0], *recipe.notes)
