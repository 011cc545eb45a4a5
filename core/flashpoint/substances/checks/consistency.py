"""Holds looked-up values against one another and against the structure, and sets aside the one that does not fit.

What the user gave, or chose to prefer, is never set aside.
"""

from collections.abc import Callable, Container

import attrs

from flashpoint.base.units import ATMOSPHERE
from flashpoint.specs.component import Component, Datum
from flashpoint.specs.formula import stoichiometric_fraction
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import Record
from flashpoint.substances.lookup.dossier import Dossier

Amend = Callable[[Record], Record]

# Shares of the structure's estimate: a boiling point this far off is in doubt, and this far below it is refuted.
_BOILING_IN_DOUBT, _BOILING_REFUTED = 0.10, 0.18
# Only liquids that boil above this are distilled under vacuum.
_HIGH_BOILING = 423.15
# Nearly every flash point lies between these shares of the boiling point.
_FLASH_RATIO = (0.60, 0.86)
_HVAP_REFUTED = 0.16
# The lower limit as a share of the stoichiometric fraction: the usual one, and the range of nearly all.
_USUAL_LIMIT, _LIMITS = 0.55, (0.15, 1.1)


def vetted(dossier: Dossier, collect: Callable[[Amend], Dossier], curve_models: Container[str]) -> Dossier:
    """`collect` asks the sources again with their records amended, as later ones build on earlier ones."""
    aside: list[tuple[str, Datum]] = []
    told = []

    def without(*data: tuple[str, Datum]) -> Dossier:
        return collect(lambda record: _without(record, data, curve_models))

    if pair := _listed_and_estimated(dossier, "boiling_point"):
        listed, expected = pair
        if abs(listed.value / expected - 1) > _BOILING_IN_DOUBT:
            has_curve = any(t.model in curve_models and t.origin != "estimated" for t in dossier.tables())
            verdict = _judge_boiling(
                listed, expected, [each.value for each in dossier.values("flash_point")], has_curve
            )
            if verdict == "in doubt":
                return attrs.evolve(dossier, without_listed_boiling_point=without(("boiling_point", listed)))
            if verdict == "refuted":
                aside.append(("boiling_point", listed))
                told.append(_told(dossier.name, "boiling_point", listed, "it is far too low for its structure"))
                dossier = without(*aside)
    if (pair := _listed_and_estimated(dossier, "hvap")) and abs(pair[0].value / pair[1] - 1) > _HVAP_REFUTED:
        told.append(_told(dossier.name, "hvap", pair[0], "it does not fit its boiling point and structure"))
        dossier = without(*aside, ("hvap", pair[0]))
    if not told:
        return dossier
    return attrs.evolve(dossier, records=(*dossier.records, Record(notes=told)), providers=(*dossier.providers, None))


def _is_open_to_doubt(dossier: Dossier, key: str, datum: Datum) -> bool:
    provider = dossier.provider_of(key, datum)
    return datum.origin == "measured" and provider is not None and not provider.wins


def _listed_and_estimated(dossier: Dossier, key: str) -> tuple[Datum, float] | None:
    values = dossier.values(key)
    estimates = [datum for datum in values if datum.origin == "estimated" and datum.uncertainty]
    if estimates and _is_open_to_doubt(dossier, key, values[0]):
        return values[0], estimates[0].value
    return None


def _judge_boiling(listed: Datum, expected: float, flash_points: list[float], has_curve: bool) -> str:
    def fits(boiling: float) -> bool:
        return any(_FLASH_RATIO[0] < each / boiling < _FLASH_RATIO[1] for each in flash_points)

    if fits(listed.value):
        return "sound"
    is_under_vacuum = listed.value < expected and expected > _HIGH_BOILING
    if is_under_vacuum and flash_points and min(flash_points) / listed.value >= _FLASH_RATIO[1]:
        return "refuted"
    if has_curve:
        return "sound"
    return "refuted" if is_under_vacuum and listed.value < (1 - _BOILING_REFUTED) * expected else "in doubt"


def _without(record: Record, data: tuple[tuple[str, Datum], ...], curve_models: Container[str]) -> Record:
    values = {key: [each for each in found if (key, each) not in data] for key, found in record.values.items()}
    if values.get("boiling_point") != record.values.get("boiling_point"):
        # The record's curves, and the enthalpy from their slope, were chosen to fit that boiling point.
        tables = [table for table in record.tables if table.model not in curve_models]
        return attrs.evolve(record, values=values | {"hvap": []}, tables=tables)
    return attrs.evolve(record, values=values)


def _told(name: str, key: str, datum: Datum, cause: str) -> str:
    shown = PROPERTIES[key].show(datum.value)
    return f"The listed {key.replace('_', ' ')} of '{name}', {shown} ({datum.source}), is set aside: {cause}."


def flash_pressure(dossier: Dossier, component: Component) -> float | None:
    """The vapour pressure in Pa at which it should flash, by its highest believable limit or else by its formula."""
    balanced = stoichiometric_fraction(component.formula) if component.formula else None
    limits = [each.value for each in dossier.values("lfl") if not balanced or each.value < 2 * balanced]
    limit = max(limits, default=balanced and _USUAL_LIMIT * balanced)
    return limit * ATMOSPHERE if limit else None


def vetted_limit(dossier: Dossier, component: Component, pressure: float) -> tuple[Component, list[str]]:
    """Replaces a lower flammability limit that fits neither the formula nor the pressure at the flash point."""
    listed = component.data.get("lfl")
    balanced = stoichiometric_fraction(component.formula) if component.formula else None
    if not (listed and balanced and _is_open_to_doubt(dossier, "lfl", listed)):
        return component, []

    def fits(datum: Datum) -> bool:
        return _LIMITS[0] < datum.value / balanced < _LIMITS[1] or 0.4 < datum.value * ATMOSPHERE / pressure < 2.5

    if fits(listed):
        return component, []
    implied = Datum(pressure / ATMOSPHERE, "from the flash point", "estimated", 0.4 * pressure / ATMOSPHERE)
    data = {**component.data, "lfl": next(filter(fits, dossier.values("lfl")), implied)}
    cause = "it fits neither its formula nor its flash point"
    return attrs.evolve(component, data=data), [_told(dossier.name, "lfl", listed, cause)]
