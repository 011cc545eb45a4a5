"""Holds looked-up values against one another and against the structure, and sets aside the one that does not fit.

What the user gave, or chose to prefer, is never set aside.
"""

from collections.abc import Callable, Container
from typing import Literal

import attrs

from flashpoint.base.notices import Notice
from flashpoint.base.units import ATMOSPHERE
from flashpoint.specs.component import Component, Datum
from flashpoint.specs.formula import stoichiometric_fraction
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import Record
from flashpoint.substances.lookup.dossier import Dossier

Amend = Callable[[Record], Record]

# All chosen by judgement. Shares are of the value that is estimated from the structure.
_BOILING_IN_DOUBT_SHARE = 0.10  # a boiling point this far off is in doubt
_BOILING_REFUTED_SHARE = 0.18  # and this far below, it is refuted
_HVAP_REFUTED_SHARE = 0.16
_VACUUM_DISTILLED_K = 423.15  # only liquids that boil above this are distilled under vacuum
_FLASH_TO_BOILING = (0.60, 0.86)  # the ratio of the two temperatures in kelvin, for nearly every liquid

# The lower flammability limit over the stoichiometric fraction. The usual ratio is Jones's rule (model-supplied and
# unchecked), and the rest are chosen by judgement.
_USUAL_LIMIT_RATIO = 0.55
_LIMIT_RATIOS = (0.15, 1.1)  # nearly all lie between these
_HIGHEST_LIMIT_RATIO = 2.0  # a higher one is not believed at all
_LIMIT_TO_FLASH_PRESSURE = (0.4, 2.5)  # LFL × 1 atm over the vapour pressure at the flash point, if the two fit
_IMPLIED_LIMIT_UNCERTAINTY = 0.4  # relative, of a limit that is taken from that pressure


def set_aside_misfits(dossier: Dossier, collect: Callable[[Amend], Dossier], curve_models: Container[str]) -> Dossier:
    """Drop a listed boiling point or enthalpy of vaporisation that the structure refutes.

    `collect` asks the sources again with their records amended, as later ones build on earlier ones.
    """
    set_aside: list[tuple[str, Datum]] = []
    notes: list[str | Notice] = []

    def without(key: str, datum: Datum, cause: str) -> Dossier:
        set_aside.append((key, datum))
        notes.append(_set_aside_notice(dossier.name, key=key, datum=datum, cause=cause))
        return collect(lambda record: _drop_from_record(record, set_aside, curve_models))

    if listed := _listed_far_from_estimate(dossier, "boiling_point", _BOILING_IN_DOUBT_SHARE):
        boiling, expected_K = listed
        verdict = _judge_boiling_point(
            boiling.value,
            expected_K=expected_K,
            flash_points_K=[datum.value for datum in dossier.values("flash_point")],
            has_curve=any(table.model in curve_models and table.origin != "estimated" for table in dossier.tables()),
        )
        is_low = boiling.value < expected_K
        if verdict != "sound":
            other = without("boiling_point", boiling, f"it is far too {'low' if is_low else 'high'} for its structure")
            if verdict == "in doubt" and is_low:
                # It errs on the safe side, so it is kept, and the interval reaches the other reading.
                return attrs.evolve(dossier, without_listed_boiling_point=other)
            dossier = other
    elif outvoted := _outvoted_boiling_point(dossier):
        dossier = without("boiling_point", outvoted, "its data sheets and its structure agree on another")
    if listed := _listed_far_from_estimate(dossier, "hvap", _HVAP_REFUTED_SHARE):
        dossier = without("hvap", listed[0], "it does not fit its boiling point and structure")
    if not notes:
        return dossier
    return attrs.evolve(dossier, records=(*dossier.records, Record(notes=notes)), providers=(*dossier.providers, None))


def _is_open_to_doubt(dossier: Dossier, key: str, datum: Datum) -> bool:
    provider = dossier.provider_of(key, datum)
    return datum.origin == "measured" and provider is not None and not provider.wins


def _listed_far_from_estimate(dossier: Dossier, key: str, share: float) -> tuple[Datum, float] | None:
    """Return the best listed value and its estimate, if they differ by more than this share of the estimate."""
    values = dossier.values(key)
    estimates = [datum.value for datum in values if datum.origin == "estimated" and datum.uncertainty]
    if estimates and _is_open_to_doubt(dossier, key, values[0]) and abs(values[0].value / estimates[0] - 1) > share:
        return values[0], estimates[0]
    return None


def _outvoted_boiling_point(dossier: Dossier) -> Datum | None:
    """Return a lone boiling point that lies outside the data sheets' range, if all estimates side with the sheets."""
    values = dossier.values("boiling_point")
    sheets = {datum.source for datum in dossier.values("flash_point") if datum.origin == "estimated"}
    typical = next((datum for datum in values[1:] if datum.source in sheets), None)
    if not (typical and values[0].uncertainty and _is_open_to_doubt(dossier, "boiling_point", values[0])):
        return None
    listed, *others = values
    is_outside = abs(listed.value - typical.value) > (typical.uncertainty or 0.0)
    sides = [abs(datum.value - typical.value) < abs(datum.value - listed.value) for datum in others]
    return listed if is_outside and len(sides) > 1 and all(sides) else None


def _judge_boiling_point(
    listed_K: float, *, expected_K: float, flash_points_K: list[float], has_curve: bool
) -> Literal["sound", "in doubt", "refuted"]:
    lowest_ratio, highest_ratio = _FLASH_TO_BOILING
    ratios = [flash_point / listed_K for flash_point in flash_points_K]
    if any(lowest_ratio < ratio < highest_ratio for ratio in ratios):
        return "sound"
    may_be_under_vacuum = listed_K < expected_K and expected_K > _VACUUM_DISTILLED_K
    if may_be_under_vacuum and ratios and min(ratios) >= highest_ratio:
        return "refuted"
    if has_curve:
        return "sound"
    if may_be_under_vacuum and listed_K < (1 - _BOILING_REFUTED_SHARE) * expected_K:
        return "refuted"
    return "in doubt"


def _drop_from_record(record: Record, data: list[tuple[str, Datum]], curve_models: Container[str]) -> Record:
    values = {key: [datum for datum in listed if (key, datum) not in data] for key, listed in record.values.items()}
    if values.get("boiling_point") != record.values.get("boiling_point"):
        # The record's curves, and the enthalpy from their slope, were chosen to fit that boiling point.
        tables = [table for table in record.tables if table.model not in curve_models]
        return attrs.evolve(record, values=values | {"hvap": []}, tables=tables)
    return attrs.evolve(record, values=values)


def _set_aside_notice(name: str, *, key: str, datum: Datum, cause: str) -> Notice:
    shown = PROPERTIES[key].show(datum.value)
    text = f"The listed {key.replace('_', ' ')} of '{name}', {shown} ({datum.source}), is set aside: {cause}."
    return Notice("value-set-aside", text)


def flash_pressure(dossier: Dossier, component: Component) -> float | None:
    """Return the vapour pressure in Pa at the flash point, by the highest believable LFL or else by the formula."""
    stoichiometric = stoichiometric_fraction(component.formula) if component.formula else None
    limits = [datum.value for datum in dossier.values("lfl")]
    if stoichiometric:
        believable = [limit for limit in limits if limit < _HIGHEST_LIMIT_RATIO * stoichiometric]
        limits = believable or [_USUAL_LIMIT_RATIO * stoichiometric]
    return max(limits) * ATMOSPHERE if limits else None


def replace_misfit_limit(dossier: Dossier, component: Component, pressure_Pa: float) -> tuple[Component, list[Notice]]:
    """Replace a lower flammability limit that fits neither the formula nor the pressure at the flash point."""
    listed = component.data.get("lfl")
    stoichiometric = stoichiometric_fraction(component.formula) if component.formula else None
    if not (listed and stoichiometric and _is_open_to_doubt(dossier, "lfl", listed)):
        return component, []

    def fits(limit: Datum) -> bool:
        fits_formula = _LIMIT_RATIOS[0] < limit.value / stoichiometric < _LIMIT_RATIOS[1]
        ratio = limit.value * ATMOSPHERE / pressure_Pa
        return fits_formula or _LIMIT_TO_FLASH_PRESSURE[0] < ratio < _LIMIT_TO_FLASH_PRESSURE[1]

    if fits(listed):
        return component, []
    implied = Datum(
        value=pressure_Pa / ATMOSPHERE,
        source="from the flash point",
        origin="estimated",
        uncertainty=_IMPLIED_LIMIT_UNCERTAINTY * pressure_Pa / ATMOSPHERE,
    )
    data = {**component.data, "lfl": next(filter(fits, dossier.values("lfl")), implied)}
    cause = "it fits neither its formula nor its flash point"
    return attrs.evolve(component, data=data), [_set_aside_notice(dossier.name, key="lfl", datum=listed, cause=cause)]
