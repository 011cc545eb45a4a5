"""An estimate in the forms that the page and a spreadsheet need."""

import math
from typing import Any, NamedTuple

import numpy as np

import flashpoint
from flashpoint.plugin import ATMOSPHERE, ZERO_CELSIUS, Component


class Case(NamedTuple):
    calculator: flashpoint.Calculator
    estimate: flashpoint.Estimate
    basis: Any
    amounts: dict[str, Any] | None
    """None if the calculator's own config holds them."""

    @property
    def worst(self) -> flashpoint.Estimate:
        return self.estimate.worst_case or self.estimate


def interval_C(estimate: flashpoint.Estimate) -> list[float] | None:
    return [each - ZERO_CELSIUS for each in estimate.interval_K] if estimate.interval_K else None


def number(case: Case, value: str, unit: str) -> str:
    worst = case.worst
    if value in worst.classification.verdicts:
        label = worst.classification.verdicts[value].label or "none"
        return f"{label} (in doubt)" if value in worst.classification.straddled else label
    low, high = worst.interval_K or (worst.may_flash_at_K, None)
    values = {"flash_point": worst.flash_point_K, "low": low, "high": high}
    scales = {"C": (1.0, -ZERO_CELSIUS), "F": (1.8, -459.67), "K": (1.0, 0.0)}
    if value not in values or unit.upper() not in scales:
        raise flashpoint.InputError("value must be flash_point, low, high or a scheme's name, and unit C, F or K.")
    kelvin, (factor, offset) = values[value], scales[unit.upper()]
    return "none" if kelvin is None else f"{kelvin * factor + offset:.2f}"


def drivers(case: Case) -> list[dict[str, Any]]:
    """Each fuel's share in the flash, largest first. A rule with no vapour gives what 10 % more of it does."""
    calculator, worst = case.calculator, case.worst
    if worst.flash_point_K is None:
        return []
    if "activity" not in calculator.models:
        effects = 0.1 * np.array(worst.amounts) * calculator.gradient(worst.amounts, case.basis)
        listed = [
            {"name": name, "effect_K": each} for name, each in zip(calculator.names, effects.tolist(), strict=True)
        ]
        return sorted((each for each in listed if math.isfinite(each["effect_K"])), key=lambda each: each["effect_K"])
    pressures = calculator.state(max(worst.flash_point_K, 41), worst.amounts, case.basis).partial_pressures
    weights = np.array([p / _flash_pressure(each) for each, p in zip(calculator.components, pressures, strict=True)])
    shares = zip(calculator.names, (weights / weights.sum()).tolist(), strict=True)
    return sorted(
        ({"name": name, "share": share} for name, share in shares if share > 0), key=lambda each: -each["share"]
    )


def _flash_pressure(component: Component) -> float:
    if component.role != "flammable":
        return math.inf
    if "flash_point" not in component.data:
        return component.value("lfl") * ATMOSPHERE
    return math.exp(component.ln_p(np.array([component.value("flash_point")]))[0])


def sweep(case: Case, ingredient: str) -> dict[str, Any]:
    """As one ingredient's share varies, and the others keep their proportions."""
    calculator, start = case.calculator, np.array(case.worst.amounts)
    own = np.array([name == ingredient for name in calculator.names], dtype=float)
    others = start * (1 - own)
    if not (own.any() and others.any()):
        raise flashpoint.InputError("This takes one of the ingredients, and at least one other with an amount.")
    # Crowded toward both ends, where the curve is steepest.
    shares = (1 - np.cos(np.linspace(0, math.pi, 121))) / 2
    amounts = np.outer(shares, own) + np.outer(1 - shares, others / others.sum())
    kelvin = np.asarray(calculator.flash_point(amounts, case.basis, invalid="nan")).tolist()
    return {
        "share": shares.tolist(),
        "flash_point_C": [each - ZERO_CELSIUS if math.isfinite(each) else None for each in kelvin],
        "now": [float(own @ start / start.sum()), case.worst.flash_point_C],
    }
