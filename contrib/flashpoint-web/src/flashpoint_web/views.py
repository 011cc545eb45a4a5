"""An estimate in the forms that the page and a spreadsheet need."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

import flashpoint
from flashpoint.plugin import ZERO_CELSIUS
from flashpoint.toolkit import DEFAULT_SCHEME, Scale
from flashpoint_web.document import Config, Document

Question = dict[str, Any]
_ROUNDING_PERCENT = 1e-6
WORLDWIDE = "world"
"""A region that no scheme has, which leaves those that apply everywhere."""


class Case(NamedTuple):
    calculator: flashpoint.Calculator
    estimate: flashpoint.Estimate
    config: Config
    """With the estimate's notices about a data sheet."""
    finding: flashpoint.Notice | None = None
    """On whether the product's data sheet agrees with the estimate."""

    @property
    def worst(self) -> flashpoint.Estimate:
        return self.estimate.worst_case or self.estimate


def refuse_fractions(estimate: flashpoint.Estimate, advice: str, fixes: Iterable[str] = ()) -> None:
    """Raise InputError where a cell may have sent 0.4 for 40 %."""
    for notice in estimate.notices:
        if notice.code == "may-be-fractions" and notice.severity != "info" and not notice.components:
            text = f"The amounts look like fractions: a cell that shows 40 % sends 0.4. {advice}"
            raise flashpoint.InputError(text, code="ambiguous-amounts", suggestions=fixes)


def mixture(document: Document, **more: object) -> dict[str, Any]:
    """Return a document for the editor to open."""
    return {"kind": "mixture", "document": document.model_dump(exclude_none=True), **more}


def result(case: Case, question: Question) -> dict[str, Any]:
    """Return the answer as the editor shows it."""
    estimate, explained = case.estimate, flashpoint.explain(case.estimate, **wording(question))
    return {
        **explained,
        "finding": case.finding and flashpoint.explain(case.finding, unit=question["unit"]),
        "goals": list(_goals(estimate, explained["classes"])),
        "has_ranges": estimate.worst_case is not None,
        "drivers": drivers(estimate),
        "models": dict(estimate.models),
        "plugins": list(map(str, estimate.plugins)),
    }


def _goals(estimate: flashpoint.Estimate, classes: Iterable[dict[str, Any]]) -> Iterator[tuple[str, str]]:
    """Yield each `out_of` that the product could aim for, with its name: a whole scheme, or only its present class."""
    for each in (each for each in classes if each["class"] and each["is_local"]):
        scheme = each["scheme"]
        goals = [(scheme, f"every class of {each['title']}")]
        if each["class"] != estimate.classification.schemes[scheme].classes[-1]:
            goals.append((f"{scheme}:{each['class']}", each["name"]))
        # To leave GHS takes 93 °C, so the next category is the usual aim.
        yield from reversed(goals) if scheme == DEFAULT_SCHEME else goals


def line(estimate: flashpoint.Estimate) -> dict[str, Any]:
    """Return the answer as one line of a list shows it."""
    explained = flashpoint.explain(estimate, region=WORLDWIDE)
    leading, chart = explained["classes"][0], explained["chart"]
    return {
        "flash_point_C": explained["flash_point_C"],
        "interval_C": chart and chart["interval_C"],
        "is_open": bool(chart and chart["is_open"]),
        **{key: leading[key] for key in ("full_name", "severity", "chance", "in_doubt", "follows")},
        "notices": [each["title"] for each in explained["notices"] if each["severity"] != "info"],
    }


def interval_C(estimate: flashpoint.Estimate) -> list[float] | None:
    """Return the interval to draw. Where it reaches "no flash", it ends at the boiling point."""
    if estimate.flash_point_K is None or estimate.interval_K is None:
        return None
    low, high = estimate.interval_K
    high = high if high < math.inf else max(estimate.boiling_point_K or 0.0, estimate.flash_point_K)
    return [low - ZERO_CELSIUS, high - ZERO_CELSIUS]


def wording(question: Question) -> dict[str, Any]:
    """Return the user's unit and region, as `explain` and `report` take them."""
    return {"unit": question.get("unit", "C"), "region": question.get("region") or WORLDWIDE}


def advice(notices: Iterable[flashpoint.Notice], unit: str) -> list[dict[str, Any]]:
    """Return the advice for each notice that asks something of the reader."""
    return [flashpoint.explain(notice, unit=unit) for notice in dict.fromkeys(notices) if notice.severity != "info"]


def new_advice(case: Case, notices: Iterable[flashpoint.Notice], unit: str) -> list[dict[str, Any]]:
    """Return the advice that the answer has not given. Every change of class passes a limit, so that is left out."""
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
    low, high = estimate.interval_K or (None, None)
    values = {"flash_point": estimate.flash_point_K, "worst_case": worst.flash_point_K, "low": low, "high": high}
    if value not in values or unit.upper() not in ("C", "F", "K"):
        raise flashpoint.InputError(
            "value must be flash_point, worst_case, low, high or a scheme's name, and unit C, F or K."
        )
    kelvin = values[value]
    if kelvin is not None and kelvin < math.inf:
        return f"{Scale(unit).value(kelvin):.2f}"
    in_doubt = estimate.classification.straddled
    is_in_doubt = "ghs" in in_doubt if "ghs" in estimate.classification.verdicts else bool(in_doubt)
    return "none (in doubt)" if is_in_doubt and value != "high" else "none"


def worst_percent(case: Case) -> dict[str, float]:
    """Return the worst composition, in per cent of the whole product. A named rest comes last."""
    worst = case.worst
    total = 100 if flashpoint.explain(case.config)["is_percent"] else sum(worst.amounts)
    return {each.name: 100 * amount / total for each, amount in zip(worst.components, worst.amounts, strict=True)}


def written(percent: dict[str, float]) -> dict[str, str]:
    """Write the amounts with a % sign, so that what they leave stays undisclosed."""
    return {name: f"{min(amount, 100):.12g} %" for name, amount in percent.items()}


def drivers(estimate: flashpoint.Estimate) -> list[dict[str, Any]]:
    """Return each fuel's share in the flash, largest first, and the kelvin gained without it."""
    effects = zip(estimate.components, estimate.vapour_shares, estimate.rises_if_removed_K, strict=True)
    found = [
        {"name": component.name, "share": share, "rise_K": rise}
        for component, share, rise in effects
        if component.role == "flammable" and estimate.flash_point_K and share != 0
    ]
    return sorted(found, key=lambda each: (-(each["share"] or 0), -(each["rise_K"] or 0)))


def sweep(case: Case, percent: dict[str, float], ingredient: str) -> dict[str, Any]:
    """Return the flash point against one ingredient's share. The others and any undisclosed part keep their ratios."""
    calculator = case.calculator
    start = np.array([percent[name] for name in calculator.names])
    own = np.array([name == ingredient for name in calculator.names], dtype=float)
    others, whole = start * (1 - own), max(start.sum(), 100)
    has_undisclosed = whole - start.sum() > _ROUNDING_PERCENT
    if not (own.any() and (others.any() or has_undisclosed)):
        raise flashpoint.InputError("This takes one of the ingredients, and at least one other with an amount.")
    # Crowded toward both ends, where the curve is steepest.
    shares = (1 - np.cos(np.linspace(0, math.pi, 121))) / 2
    shares = shares if others.any() else shares[1:]  # With none of it, nothing would be listed.
    amounts = np.outer(shares, own) + np.outer(1 - shares, others / (whole - own @ start))
    if has_undisclosed:
        # Only per cents with their sign leave the rest undisclosed.
        products = (written(dict(zip(calculator.names, row, strict=True))) for row in 100 * amounts)
        kelvin = [calculator.estimate(each, case.estimate.basis).flash_point_K or math.inf for each in products]
    else:
        kelvin = np.asarray(calculator.flash_point(100 * amounts, case.estimate.basis, invalid="nan")).tolist()
    return {
        "share": shares.tolist(),
        "flash_point_C": [each - ZERO_CELSIUS if math.isfinite(each) else None for each in kelvin],
        "now": [float(own @ start / whole), case.worst.flash_point_C],
    }
