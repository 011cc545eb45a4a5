"""An estimate in the forms that the page and a spreadsheet need."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

import flashpoint
from flashpoint.plugin import ZERO_CELSIUS

WORLDWIDE = "world"
"""A region that no scheme has, which leaves those that apply everywhere."""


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


def wording(question: dict[str, Any]) -> dict[str, Any]:
    """The user's preferences, as `explain` and `report` take them."""
    return {"unit": question.get("unit", "C"), "region": question.get("region") or WORLDWIDE}


def advice(notices: Iterable[flashpoint.Notice], unit: str) -> list[dict[str, Any]]:
    """Of those that ask something of the reader."""
    return [flashpoint.explain(notice, unit=unit) for notice in dict.fromkeys(notices) if notice.severity != "info"]


def new_advice(case: Case, notices: Iterable[flashpoint.Notice], unit: str) -> list[dict[str, Any]]:
    """Without what the answer says already. Every change of a class passes a limit, so that is no news either."""
    told = {"near-class-limit", *(notice.code for notice in case.estimate.notices)}
    return advice((notice for notice in notices if notice.code not in told), unit)


def drying(case: Case, course: Any, unit: str) -> dict[str, Any]:
    changes = []
    for change in course.changes:
        after = course.estimates[int(np.searchsorted(course.evaporated, change.evaporated))]
        leading = flashpoint.explain(after)["classes"][0]
        if leading["scheme"] == change.scheme:
            changes.append({"evaporated": change.evaporated, "name": leading["full_name"]})
    found = course.to_dict()
    return {
        **{key: found[key] for key in ("evaporated", "flash_point_C", "lowest_C", "lowest_at")},
        "interval_C": [interval_C(each) for each in course.estimates],
        "changes": changes,
        "notices": new_advice(case, course.notices, unit),
    }


def number(case: Case, value: str, unit: str) -> str:
    estimate, worst = case.estimate, case.worst
    if value in estimate.classification.verdicts:
        label = estimate.classification.verdicts[value].label or "none"
        return f"{label} (in doubt)" if value in estimate.classification.straddled else label
    low, high = (estimate.if_rest_is_water and estimate.interval_K) or worst.interval_K or (worst.may_flash_at_K, None)
    followed = min(filter(None, (worst.flash_point_K, estimate.lower_test_K)), default=None)
    values = {"flash_point": followed, "low": low, "high": high}
    scales = {"C": (1.0, -ZERO_CELSIUS), "F": (1.8, -459.67), "K": (1.0, 0.0)}
    if value not in values or unit.upper() not in scales:
        raise flashpoint.InputError("value must be flash_point, low, high or a scheme's name, and unit C, F or K.")
    kelvin, (factor, offset) = values[value], scales[unit.upper()]
    return "none" if kelvin is None else f"{kelvin * factor + offset:.2f}"


def worst_percent(case: Case, config: dict[str, Any]) -> dict[str, float]:
    """The composition that the classes follow, in per cent of the whole product. A named rest comes last."""
    worst = case.worst
    total = 100 if flashpoint.explain(config)["is_percent"] else sum(worst.amounts)
    return {each.name: 100 * amount / total for each, amount in zip(worst.components, worst.amounts, strict=True)}


def written(percent: dict[str, float]) -> dict[str, str]:
    """With the sign, so that what they leave stays undisclosed."""
    return {name: f"{min(amount, 100):.12g} %" for name, amount in percent.items()}


def drivers(case: Case, percent: dict[str, float]) -> list[dict[str, Any]]:
    """Each fuel's share in the flash, largest first. A rule with no vapour gives what 10 % more of it does."""
    calculator, kelvin = case.calculator, case.worst.flash_point_K
    if kelvin is None:
        return []
    own = {name: percent[name] for name in calculator.names}
    if "activity" not in calculator.models:
        amounts = list(own.values())
        effects = (0.1 * np.array(amounts) * calculator.gradient(amounts, case.basis)).tolist()
        listed = [{"name": name, "effect_K": each} for name, each in zip(own, effects, strict=True)]
        return sorted((each for each in listed if math.isfinite(each["effect_K"])), key=lambda each: each["effect_K"])
    try:
        vapour = flashpoint.vapour(calculator, written(own), temperature=f"{kelvin} K", basis=case.basis).to_dict()
    except flashpoint.FlashpointError:
        # As for a gas. The answer stands without this.
        return []
    fuels = [each for each in vapour["components"] if each["lower_limit"] and each["partial_pressure_Pa"]]
    weights = {each["name"]: each["partial_pressure_Pa"] / each["lower_limit"] for each in fuels}
    shares = [{"name": name, "share": weight / sum(weights.values())} for name, weight in weights.items()]
    return sorted(shares, key=lambda each: -each["share"])


def sweep(case: Case, percent: dict[str, float], ingredient: str) -> dict[str, Any]:
    """As one ingredient's share varies, and the others keep their proportions, as does what is undisclosed."""
    calculator = case.calculator
    start = np.array([percent[name] for name in calculator.names])
    own = np.array([name == ingredient for name in calculator.names], dtype=float)
    others, whole = start * (1 - own), max(start.sum(), 100)
    if not (own.any() and others.any()):
        raise flashpoint.InputError("This takes one of the ingredients, and at least one other with an amount.")
    # Crowded toward both ends, where the curve is steepest.
    shares = (1 - np.cos(np.linspace(0, math.pi, 121))) / 2
    amounts = np.outer(shares, own) + np.outer(1 - shares, others / (whole - own @ start))
    kelvin = np.asarray(calculator.flash_point(100 * amounts, case.basis, invalid="nan")).tolist()
    return {
        "share": shares.tolist(),
        "flash_point_C": [each - ZERO_CELSIUS if math.isfinite(each) else None for each in kelvin],
        "now": [float(own @ start / whole), case.worst.flash_point_C],
    }
