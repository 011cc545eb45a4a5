"""The fields of a result. One entry in FIELDS reaches the JSON, the text, the table of `batch` and the report."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial
from operator import attrgetter
from sys import intern
from typing import TYPE_CHECKING, Any

import attrs

from flashpoint.answer.classes import WORTH_A_MENTION, shown_chance
from flashpoint.answer.distribution import TAIL
from flashpoint.answer.entry import section_9
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.config.calibration import AS_LISTED
from flashpoint.engine.listing import ResolvedPremix
from flashpoint.specs.component import properties_of
from flashpoint.specs.traits import is_undisclosed
from flashpoint.substances.resolved import Resolved

if TYPE_CHECKING:
    from flashpoint.answer.estimate import Estimate

DISCLAIMER = "An estimate is not a test result. Near a class limit, or where the law asks for one, test the liquid."

Column = Callable[["Estimate"], str | float | None]
Sentence = Callable[["Estimate", Scale], str | None]


@attrs.frozen
class ResultField:
    key: str
    """Its key in the JSON."""
    value: Callable[[Estimate], Any] = attrs.Factory(lambda field: attrgetter(field.key), takes_self=True)
    """Plain data for the JSON. By default, the estimate's attribute of the same name."""
    sentence: Sentence | None = attrs.field(default=None, kw_only=True)
    """Its line under the flash point, in the full text and the report. None if there is nothing to say."""
    brief: Sentence | None = attrs.field(default=None, kw_only=True)
    """A shorter form of that line, if there is one."""
    columns: Mapping[str, Column] = attrs.field(factory=dict, kw_only=True)
    """Its columns in the table of `batch`, by title."""
    is_present: Callable[[Estimate], object] = attrs.field(default=lambda estimate: True, kw_only=True)
    """If false, the JSON lacks the key."""


def interval_text(interval_K: tuple[float, float], scale: Scale) -> str:
    """Return an interval on this scale, such as "22.0 °C to no flash"."""
    low, high = interval_K
    return f"{scale.show(low)} to {scale.show(high) if high < math.inf else 'no flash'}"


def _interval_C(estimate: Estimate) -> list[float | None] | None:
    return [to_celsius(end) if end < math.inf else None for end in estimate.interval_K] if estimate.interval_K else None


def _interval_column(end: int) -> Column:
    return lambda estimate: (_interval_C(estimate) or (None, None))[end]


def _brief_interval(estimate: Estimate, scale: Scale) -> str | None:
    return estimate.interval_K and f"95 % interval: {interval_text(estimate.interval_K, scale)}"


def _interval_sentence(estimate: Estimate, scale: Scale) -> str | None:
    text, largest = _brief_interval(estimate, scale), estimate.largest_uncertainty
    return f"{text}; it depends most on the {largest}" if largest else text


def _worst_case_C(estimate: Estimate) -> float | None:
    return (estimate.worst_case or estimate).flash_point_C


def _worst_case_sentence(estimate: Estimate, scale: Scale) -> str | None:
    worst = estimate.worst_case
    return f"Worst case within the ranges: {scale.show(worst.flash_point_K)}" if worst and worst.flash_point_K else None


def _readings(estimate: Estimate) -> list[dict[str, Any]]:
    return [
        {"name": each.name, "chance": each.chance, "flash_point_C": to_celsius(each.flash_point_K)}
        for each in estimate.readings
    ]


def _readings_sentence(estimate: Estimate, scale: Scale, *, least_chance: float = 0.0) -> str | None:
    """Return the readings on one line. Those that share a name are one, with the flash point of the likeliest."""
    by_name: dict[str, tuple[float, float | None]] = {}
    for reading in estimate.readings:
        chance, kelvin = by_name.get(reading.name, (0.0, reading.flash_point_K))
        by_name[reading.name] = chance + reading.chance, kelvin
    shown = [
        f"{name}, {scale.show(kelvin) if kelvin else 'no flash'} ({shown_chance(chance)})"
        for name, (chance, kelvin) in by_name.items()
        if chance >= least_chance
    ]
    if (others := sum(chance for chance, _ in by_name.values() if chance < least_chance)) >= WORTH_A_MENTION:
        shown.append(f"others ({shown_chance(others)})")
    is_plain = len(shown) == 1 and next(iter(by_name)) == AS_LISTED
    return None if is_plain else f"Readings: {'; '.join(shown)}"


def _undisclosed_sentence(estimate: Estimate, scale: Scale) -> str | None:
    return f"Undisclosed: {estimate.undisclosed_percent:.3g} %" if estimate.undisclosed_percent else None


def _nearest_test(estimate: Estimate) -> dict[str, Any] | None:
    if (test := estimate.nearest_test) is None:
        return None
    return {
        "id": test.id or None,
        "source": test.source or None,
        "flash_point_C": to_celsius(test.flash_point_K),
        "calculated_C": to_celsius(test.calculated_K),
        "nearness": test.nearness,
        "premix": test.premix,
        "is_same_blend": test.is_same_blend,
        "is_absorbed": test.is_absorbed,
        "is_upper_limit": test.is_upper_limit,
    }


def _test_column(estimate: Estimate) -> float | None:
    test = estimate.nearest_test
    return round(test.flash_point_K - ZERO_CELSIUS, 6) if test and test.is_same_blend else None


def _test_sentence(estimate: Estimate, scale: Scale) -> str | None:
    if (test := estimate.nearest_test) is None:
        return None
    what = f"Supplier's value for {test.premix}" if test.premix else "Tested" if test.is_same_blend else "Nearest test"
    moved = f". Tests move this result by {sum(each.by for each in estimate.moved):+.1f} K" if estimate.moved else ""
    measured = f"{'at most ' * test.is_upper_limit}{scale.show(test.flash_point_K)}"
    return f"{what}{test.label}: {measured}, where the calculation gives {scale.show(test.calculated_K)}{moved}"


def _facts_sentence(estimate: Estimate, scale: Scale) -> str | None:
    listed = "; ".join(f"{name} = {text}" for name, text in estimate._context.schemes.facts.items())
    return f"Facts, as given: {listed}" if listed else None


def _unknown_sentence(estimate: Estimate, scale: Scale) -> str | None:
    unknown = [
        component.name
        for component in estimate.left_out
        if component.role == "unknown" and not is_undisclosed(component)
    ]
    return f"Left out as unknown: {', '.join(unknown)}. The result may be too high." if unknown else None


def _moved_sentence(estimate: Estimate, scale: Scale) -> str | None:
    return f"Calibrated: {', '.join(map(str, estimate.moved))}" if estimate.moved else None


def _plugins_sentence(estimate: Estimate, scale: Scale) -> str | None:
    return f"Third-party plugins: {', '.join(map(str, estimate.plugins))}" if estimate.plugins else None


def _boiling_sentence(estimate: Estimate, scale: Scale) -> str | None:
    return f"Initial boiling point: {scale.show(estimate.boiling_point_K)}" if estimate.boiling_point_K else None


def _phases_sentence(estimate: Estimate, scale: Scale) -> str | None:
    return f"Liquid phases: {estimate.liquid_phases}" if estimate.liquid_phases > 1 else None


def _models_sentence(estimate: Estimate, scale: Scale) -> str | None:
    listed = ", ".join(f"{name} ({kind})" for kind, name in estimate.models.items())
    return f"Models: {listed}" if listed else None


def _components(estimate: Estimate) -> list[dict[str, Any]]:
    listed = zip(estimate._context.listed, estimate.mole_fractions, strict=True)
    effects = zip(estimate.vapour_shares, estimate.rises_if_removed_K, strict=True)
    return [
        _component(resolved, mole_fraction) | {"vapour_share": share, "rise_if_removed_K": rise}
        for (resolved, mole_fraction), (share, rise) in zip(listed, effects, strict=True)
    ]


def _component(resolved: Resolved, mole_fraction: float | None) -> dict[str, Any]:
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
        **_parts(resolved),
    }


def _parts(resolved: Resolved) -> dict[str, Any]:
    if not isinstance(resolved, ResolvedPremix):
        return {}
    parts = [_component(part.resolved, None) | {"percent": part.percent} for part in resolved.parts]
    return {"parts": parts, "basis": resolved.basis, "undisclosed_percent": resolved.undisclosed_percent}


def _parameters(estimate: Estimate) -> list[dict[str, Any]]:
    listed = {each.component.name for each in (*estimate._context.listed, *estimate._context.present)}
    return [
        {"model": table.model, "components": list(names), "source": table.source}
        for names, table in estimate._context.tables
        if listed.issuperset(names)
    ]


# In the order of their sentences and their columns.
FIELDS = (
    ResultField("status"),
    ResultField("flash_point_K"),
    ResultField("flash_point_C", columns={"predicted_C": attrgetter("flash_point_C")}),
    ResultField(
        "interval_C",
        _interval_C,
        sentence=_interval_sentence,
        brief=_brief_interval,
        columns={"interval_low_C": _interval_column(0), "interval_high_C": _interval_column(1)},
    ),
    ResultField(
        "worst_case_C",
        _worst_case_C,
        sentence=_worst_case_sentence,
        columns={"worst_case_C": _worst_case_C},
        is_present=lambda estimate: estimate.worst_case,
    ),
    ResultField(
        "classification",
        lambda estimate: estimate.classification.to_dict(),
        columns={
            "in_doubt": lambda estimate: intern(" ".join(estimate.classification.straddled)),
            "un_number": lambda estimate: estimate.classification.entry()[0],
            "shipping_name": lambda estimate: estimate.classification.entry()[1],
        },
    ),
    ResultField(
        "readings", _readings, sentence=_readings_sentence, brief=partial(_readings_sentence, least_chance=TAIL)
    ),
    ResultField("nearest_test", _nearest_test, sentence=_test_sentence, columns={"test_C": _test_column}),
    ResultField(
        "section_9",
        sentence=lambda estimate, scale: f"For section 9: {section_9(estimate, scale)}",
        brief=section_9,
        columns={"section_9": lambda estimate: intern(estimate.section_9)},
    ),
    ResultField(
        "filing",
        lambda estimate: estimate.filing._asdict(),
        sentence=lambda estimate, scale: estimate.filing.text,
        columns={"filing": lambda estimate: intern(estimate.filing.text)},
    ),
    ResultField("facts", lambda estimate: dict(estimate._context.schemes.facts), sentence=_facts_sentence),
    ResultField("basis"),
    ResultField(
        "undisclosed_percent",
        sentence=_undisclosed_sentence,
        columns={"undisclosed_percent": lambda estimate: round(estimate.undisclosed_percent, 2)},
    ),
    ResultField(
        "left_out",
        lambda estimate: [component.name for component in estimate.left_out],
        sentence=_unknown_sentence,
        columns={"left_out": lambda estimate: "; ".join([component.name for component in estimate.left_out])},
    ),
    ResultField(
        "uncertainty",
        lambda estimate: {"largest": estimate.largest_uncertainty, "contributions_K": dict(estimate.contributions_K)},
    ),
    ResultField("moved", lambda estimate: list(map(attrs.asdict, estimate.moved)), sentence=_moved_sentence),
    ResultField(
        "plugins",
        lambda estimate: list(map(attrs.asdict, estimate.plugins)),
        sentence=_plugins_sentence,
        columns={"plugins": lambda estimate: "; ".join(map(str, estimate.plugins))},
    ),
    ResultField("boiling_point_C", lambda estimate: to_celsius(estimate.boiling_point_K), sentence=_boiling_sentence),
    ResultField("liquid_phases", sentence=_phases_sentence, columns={"liquid_phases": attrgetter("liquid_phases")}),
    ResultField("models", lambda estimate: dict(estimate.models), sentence=_models_sentence),
    ResultField("components", _components),
    ResultField("parameters", _parameters),
    ResultField(
        "worst_case",
        lambda estimate: estimate.worst_case and estimate.worst_case.to_dict(),
        is_present=lambda estimate: estimate.worst_case,
    ),
    ResultField("notices", lambda estimate: [notice.to_dict() for notice in estimate.notices]),
    ResultField("notice", lambda estimate: DISCLAIMER),
)


def table_columns() -> dict[str, Column]:
    """Return the title of each column of results, with the function that gives its cell for an estimate."""
    return {title: cell for field in FIELDS for title, cell in field.columns.items()}
