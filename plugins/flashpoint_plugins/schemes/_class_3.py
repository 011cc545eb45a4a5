"""The rules for class 3 that the UN's Model Regulations and 49 CFR share."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from flashpoint.plugin import Sample, Verdict
from flashpoint_plugins.schemes._aqueous import water_percent
from flashpoint_plugins.schemes._entries import COMBUSTIBLE, entry_for, liquid_of
from flashpoint_plugins.schemes._facts import IN_BULK, OF_TRANSPORT, SEPARATES, SUSTAINS, VISCOSITY, kinematic_viscosity
from flashpoint_plugins.schemes._shared import SUSTAINED, UNKNOWN_BOILING, Notes, boiling_point_of_cuts, quoted

FLAMMABILITY_ALONE = (
    "A transport class here is for flammability alone. Another hazard or a named entry can overrule it."
)
HOT_CARRIAGE = ("Carried at or above its flash point, it is class 3.",)
NOT_SUSTAINED = ("It flashes above 35 °C and, as given, does not sustain combustion. Keep the report of that test.",)
_TOO_LOW_TO_BE_SPARED = ("That it does not sustain combustion counts only above 35 °C.",)
_WATERY = ("Not class 3: it flashes above 35 °C, and is a solution of over 90 % water by mass.",)
_MAY_BE_WATERY = ("It is not class 3 if it is a solution of over 90 % water by mass, but part of it is undisclosed.",)
_MAY_BE_VISCOUS = ("A viscous liquid, such as a paint, may qualify for packing group III: give the fact 'viscosity'.",)
_VISCOUS = (
    "Group III by its viscosity, provided that less than 3 % of clear solvent separates, in packagings of up to 450 L "
    "(30 L by passenger aircraft).",
)
# The table of 49 CFR 173.121(b) and ADR 2.2.3.1.4: above each viscosity in mm²/s, the flash point in °C to exceed.
_FLASH_POINT_BY_VISCOSITY = {700: -273.0, 300: -5.0, 220: -1.0, 135: 5.0, 80: 10.0, 20: 17.0}
_GASOLINES = ("UN1203", "UN3475")


class Found(NamedTuple):
    """A class on its way to a verdict. The remarks must stand beside it, and the notes need not."""

    label: str | None
    remarks: Notes = ()
    notes: Notes = ()
    in_doubt: bool = False

    def remarking(self, *remarks: str, in_doubt: bool = False) -> "Found":
        return Found(self.label, self.remarks + remarks, self.notes, self.in_doubt or in_doubt)


class Class3:
    boiling_limits_C = (35.0,)
    caveat = FLAMMABILITY_ALONE
    facts = OF_TRANSPORT

    def limits_with(self, facts: Mapping[str, Any]) -> tuple[float, ...]:
        return tuple(_FLASH_POINT_BY_VISCOSITY.values())[1:] if VISCOSITY.name in facts else ()

    def label_of(self, sample: Sample) -> str | None:
        return None if sample.flash_point_C is None else self.find(sample, sample.flash_point_C).label

    def classify(self, sample: Sample) -> Verdict:
        flash = sample.flash_point_C
        found = Found(None) if flash is None else self.find(sample, flash)
        return _verdict(found, *(entry_for(sample, found.label) if found.label else (None, None, (), ())))

    def find(self, sample: Sample, flash: float) -> Found:
        raise NotImplementedError


@lru_cache(maxsize=4096)
def _verdict(found: Found, number: str | None, name: str | None, remarks: Notes, notes: Notes) -> Verdict:
    """Return a verdict, which is cached because long tables repeat a few."""
    label, remarks = found.label, found.remarks + remarks
    meaning = {"meaning": "combustible liquid" if label == COMBUSTIBLE else f"class 3, packing group {label}"}
    details = {**(meaning if label else {}), "un_number": number, "shipping_name": name}
    return Verdict(
        label, details, (*remarks, *found.notes, *notes, FLAMMABILITY_ALONE), found.in_doubt, remarks=remarks
    )


def class_3(sample: Sample, flash: float) -> Found:
    """Return the packing group of a liquid that flashes at 60 °C or below, or no class if it is spared above 35 °C."""
    found, sustains = _packing_group(sample, flash), sample.facts.get(SUSTAINS.name)
    if flash <= 35:
        return found.remarking(*_TOO_LOW_TO_BE_SPARED) if sustains is False else found
    if sustains is False:
        return Found(None, NOT_SUSTAINED)
    found, blend = found._replace(notes=found.notes + SUSTAINED * (sustains is None)), sample.blend
    if blend is None or (water := water_percent(blend) or 0) <= 90:
        return found
    if blend.liquid_phases > 1:
        oily = [each.name for each in blend.components if each.role == "flammable"]
        return found.remarking(f"Over 90 % of water would spare a solution, but {quoted(oily)} can form a layer.")
    # Some of that water may only be assumed.
    if blend.is_contradicted or water - blend.undisclosed_percent <= 90:
        return found.remarking(*_MAY_BE_WATERY, in_doubt=True)
    return Found(None, _WATERY)


def _packing_group(sample: Sample, flash: float) -> Found:
    boiling, liquid = sample.boiling_point_C, liquid_of(sample)
    if boiling is None and flash < 23:
        return Found("I", notes=UNKNOWN_BOILING)
    group = "I" if boiling is not None and boiling <= 35 else "II" if flash < 23 else "III"
    named = liquid.named
    if named and group == "I" and named.number in _GASOLINES and (boiling_point_of_cuts(sample) or 0) > 35:
        return Found("II", ("Its named entry is of packing group II, whatever its initial boiling point.",))
    # The groups' names sort from the most severe on.
    if named and liquid.is_pure and group > (mildest := named.groups[-1]):
        return Found(mildest, (f"Its named entry is of packing group {mildest}.",))
    if liquid.is_carbon_disulfide:
        return Found("I", ("Carbon disulfide is of packing group I by its named entry.",))
    if group != "II":
        return Found(group)
    if VISCOSITY.name not in sample.facts:
        return Found("II", notes=_MAY_BE_VISCOUS * _may_be_viscous(sample))
    if lost := why_not_viscous(sample):
        return Found("II", (f"Its viscosity does not earn it group III: {lost}.",))
    viscosity = kinematic_viscosity(sample) or 0.0
    if any(viscosity > least and flash > above for least, above in _FLASH_POINT_BY_VISCOSITY.items()):
        return Found("III", _VISCOUS)
    return Found("II", ("It is not viscous enough for group III at this flash point.",))


def _may_be_viscous(sample: Sample) -> bool:
    """Tell whether it holds anything that could thicken it. A test result may be of anything."""
    blend = sample.blend
    if blend is None:
        return not sample.substance
    return len(blend.ingredients) > len(blend.components) or blend.undisclosed_percent > 0


def why_not_viscous(sample: Sample) -> str:
    """Return what bars a liquid from the exemptions for viscous ones, as a clause, or nothing."""
    if hazards := liquid_of(sample).other_hazards:
        return hazards
    if not _may_be_viscous(sample):
        return "nothing in it is listed that could make it viscous"
    if sample.facts.get(SEPARATES.name):
        return "its solvent separates"
    if sample.facts.get(IN_BULK.name):
        return "it is carried in receptacles of over 450 L"
    return "its density is not known, so give the viscosity in mm2/s" if kinematic_viscosity(sample) is None else ""
