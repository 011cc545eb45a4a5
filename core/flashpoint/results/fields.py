"""The fields of a result. One entry in FIELDS reaches the JSON, the text, the table of `batch` and the report."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from sys import intern
from typing import TYPE_CHECKING, Any

import attrs

from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.engine.listing import ResolvedPremix
from flashpoint.specs.component import properties_of
from flashpoint.specs.traits import is_undisclosed
from flashpoint.substances.resolved import Resolved

if TYPE_CHECKING:
    from flashpoint.results.estimate import Estimate

DISCLAIMER = "An estimate is not a test result. Near a class limit, or where the law asks for one, test the liquid."

Column = Callable[["Estimate"], str | float | None]


@attrs.frozen
class Field:
    key: str
    """Its key in the JSON."""
    value: Callable[[Estimate], Any]
    """Plain data for the JSON."""
    sentence: Callable[[Estimate, Scale], str | None] | None = attrs.field(default=None, kw_only=True)
    """Its line under the flash point, in the text and the report. None if there is nothing to say."""
    columns: Mapping[str, Column] = attrs.field(factory=dict, kw_only=True)
    """Its columns in the table of `batch`, by title. New ones go last."""
    is_present: Callable[[Estimate], object] = attrs.field(default=lambda estimate: True, kw_only=True)
    """If false, the JSON lacks the key."""


def _interval_C(estimate: Estimate) -> list[float | None] | None:
    return list(map(to_celsius, estimate.interval_K)) if estimate.interval_K else None


def _interval_column(end: int) -> Column:
    def cell(estimate: Estimate) -> float | None:
        interval = estimate.interval_K
        return round(interval[end] - ZERO_CELSIUS, 2) if interval else None

    return cell


def _interval_sentence(estimate: Estimate, scale: Scale) -> str | None:
    if estimate.interval_K is None:
        return None
    low, high = map(scale.show, estimate.interval_K)
    return f"95 % interval: {low} to {high}; it depends most on the {estimate.largest_uncertainty}"


def _worst_case_C(estimate: Estimate) -> float | None:
    return (estimate.worst_case or estimate).flash_point_C


def _worst_case_column(estimate: Estimate) -> float | None:
    """What the classes follow."""
    figures = (_worst_case_C(estimate), to_celsius(estimate.lower_test_K))
    return min((each for each in figures if each is not None), default=None)


def _if_rest_is_water_C(estimate: Estimate) -> float | None:
    return estimate.if_rest_is_water.flash_point_C if estimate.if_rest_is_water else None


def _undisclosed_sentence(estimate: Estimate, scale: Scale) -> str | None:
    second = estimate.if_rest_is_water
    if second is None:
        return f"Undisclosed: {estimate.undisclosed_percent:.3g} %" if estimate.undisclosed_percent else None
    figure = scale.show(second.flash_point_K) if second.flash_point_K else "no flash point"
    return f"Undisclosed: {estimate.undisclosed_percent:.3g} %. If that is water: {figure}"


def _worst_case_sentence(estimate: Estimate, scale: Scale) -> str | None:
    worst = estimate.worst_case
    followed = "" if estimate.lower_test_K else ", which the classes follow"
    return f"Worst case: {scale.show(worst.flash_point_K)}{followed}" if worst else None


def _unknown_sentence(estimate: Estimate, scale: Scale) -> str | None:
    unknown = [
        component.name
        for component in estimate.left_out
        if component.role == "unknown" and not is_undisclosed(component)
    ]
    return f"Left out as unknown: {', '.join(unknown)}. The result may be too high." if unknown else None


def calibration_sentence(estimate: Estimate, scale: Scale | None = None) -> str | None:
    shown = [each for each in estimate.moved if not each.is_negligible] or estimate.moved
    return f"Calibrated: {', '.join(map(str, shown))}." if shown else None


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
    return [_component(resolved, mole_fraction) for resolved, mole_fraction in listed]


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


# In the order of their sentences.
FIELDS = (
    Field("status", lambda estimate: estimate.status),
    Field("flash_point_K", lambda estimate: estimate.flash_point_K),
    Field(
        "flash_point_C",
        lambda estimate: estimate.flash_point_C,
        columns={"predicted_C": lambda estimate: estimate.flash_point_C},
    ),
    Field(
        "interval_C",
        _interval_C,
        sentence=_interval_sentence,
        columns={"interval_low_C": _interval_column(0), "interval_high_C": _interval_column(1)},
    ),
    Field("may_flash_at_C", lambda estimate: to_celsius(estimate.may_flash_at_K)),
    Field(
        "worst_case_C",
        _worst_case_C,
        sentence=_worst_case_sentence,
        columns={"worst_case_C": _worst_case_column},
        is_present=lambda estimate: estimate.worst_case,
    ),
    Field(
        "worst_case",
        lambda estimate: estimate.worst_case and estimate.worst_case.to_dict(),
        is_present=lambda estimate: estimate.worst_case,
    ),
    Field(
        "lower_test_C",
        lambda estimate: to_celsius(estimate.lower_test_K),
        is_present=lambda estimate: estimate.lower_test_K,
    ),
    Field(
        "undisclosed_percent",
        lambda estimate: estimate.undisclosed_percent,
        sentence=_undisclosed_sentence,
        columns={"undisclosed_percent": lambda estimate: round(estimate.undisclosed_percent, 2)},
    ),
    Field(
        "if_rest_is_water",
        lambda estimate: estimate.if_rest_is_water and estimate.if_rest_is_water.to_dict(),
        columns={"if_rest_is_water_C": _if_rest_is_water_C},
    ),
    Field(
        "left_out",
        lambda estimate: [component.name for component in estimate.left_out],
        sentence=_unknown_sentence,
        columns={"left_out": lambda estimate: "; ".join([component.name for component in estimate.left_out])},
    ),
    Field(
        "uncertainty",
        lambda estimate: {"largest": estimate.largest_uncertainty, "contributions_K": dict(estimate.contributions_K)},
    ),
    Field("moved", lambda estimate: list(map(attrs.asdict, estimate.moved)), sentence=calibration_sentence),
    Field(
        "plugins",
        lambda estimate: list(map(attrs.asdict, estimate.plugins)),
        sentence=_plugins_sentence,
        columns={"plugins": lambda estimate: "; ".join(map(str, estimate.plugins))},
    ),
    Field("boiling_point_C", lambda estimate: to_celsius(estimate.boiling_point_K), sentence=_boiling_sentence),
    Field(
        "liquid_phases",
        lambda estimate: estimate.liquid_phases,
        sentence=_phases_sentence,
        columns={"liquid_phases": lambda estimate: estimate.liquid_phases},
    ),
    Field("models", lambda estimate: dict(estimate.models), sentence=_models_sentence),
    Field("components", _components),
    Field("parameters", _parameters),
    Field(
        "classification",
        lambda estimate: estimate.classification.to_dict(),
        columns={"in_doubt": lambda estimate: intern(" ".join(estimate.classification.straddled))},
    ),
    Field("warnings", lambda estimate: [notice.text for notice in estimate.notices]),
    Field("notices", lambda estimate: [notice.to_dict() for notice in estimate.notices]),
    Field("notice", lambda estimate: DISCLAIMER),
)


def json_of(estimate: Estimate) -> dict[str, Any]:
    return {field.key: field.value(estimate) for field in FIELDS if field.is_present(estimate)}


def sentences_of(estimate: Estimate, scale: Scale) -> list[str]:
    return [text for field in FIELDS if field.sentence and (text := field.sentence(estimate, scale))]


def table_columns() -> dict[str, Column]:
    return {title: cell for field in FIELDS for title, cell in field.columns.items()}
