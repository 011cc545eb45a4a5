from itertools import compress

import numpy as np

from flashpoint.plugin import ModelInfo, Sample, hookimpl
from flashpoint_plugins.schemes._aqueous import is_fuel, weak_alcohol
from flashpoint_plugins.schemes._class_3 import HOT_CARRIAGE, Class3, Found, class_3, why_not_viscous
from flashpoint_plugins.schemes._facts import FLOW_TIMES, IN_BULK, SEPARATES, kinematic_viscosity
from flashpoint_plugins.schemes._shared import gas_oil_share, is_partly_undisclosed, quoted

_EXEMPT = "Special provision 144 exempts aqueous alcohol of at most 24 % by volume."
_NOT_APPLIED = (
    "Special provision 144 is applied only to ethanol in water, not to {}. See whether your rules go further."
)
_MAY_BE_EXEMPT = "Special provision 144 may exempt it as weak aqueous alcohol, but {}."
_LOST = "Special provision 144 would exempt it as weak aqueous alcohol, but for {}."
_ADR_DIESEL = "ADR puts diesel, gas oil and light heating oil in class 3 (UN 1202) up to a flash point of 100 °C."
_VISCOUS = (
    "As a viscous liquid it is not subject to ADR (2.2.3.1.5), unless it is environmentally hazardous. By sea and by "
    "air it stays in packing group III."
)
_MAY_BE_VISCOUS = (
    "It is viscous enough to be free of ADR (2.2.3.1.5), on the road alone. To apply that, give the facts 'separates' "
    "and 'over-450-litres' as no."
)
# ADR 2.2.3.1.5: 60 s from the jet of 6 mm, or 40 s with at most 60 % of class 3. Here in mm²/s.
_THICK, _LESS_THICK = np.interp((60, 40), *FLOW_TIMES["6"])
_MOST_FUEL_IF_LESS_THICK_PERCENT = 60.0


class Transport(Class3):
    """Class 3 if FP ≤ 60 °C. Group I: IBP ≤ 35 °C. II: FP < 23 °C. III: the rest.

    Above 35 °C, a solution of over 90 % water and a liquid that does not sustain combustion are spared.
    """

    info = ModelInfo(
        name="transport",
        summary="UN class 3 packing groups and entries, for flammability alone.",
        reference="UN Model Regulations, chapter 2.3 and special provision 144; ADR 2.2.3.1 and Table A",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 35.0, 60.0)
    classes = ("I", "II", "III")
    title = "Transport (UN, ADR, IMDG)"
    class_names = {label: f"Class 3, packing group {label}" for label in classes}

    def find(self, sample: Sample, flash: float) -> Found:
        if flash > 60:
            share = gas_oil_share(sample) if flash <= 100 else 0
            diesel = (_ADR_DIESEL,) * (share != 0)
            return Found(None, diesel, HOT_CARRIAGE) if share else Found(None, (), diesel + HOT_CARRIAGE)
        found, weak = class_3(sample, flash), weak_alcohol(sample.blend)
        if weak and weak.is_half_water and not (weak.other_fuels or weak.other_alcohols or weak.obstacle):
            return Found(None, (_EXEMPT,))
        if found.label == "III" and flash >= 23 and sample.facts:
            found = _if_viscous(sample, found)
        if not (found.label and weak and weak.is_half_water):
            return found
        if weak.other_fuels:
            return found.remarking(_LOST.format(quoted(weak.other_fuels)))
        if weak.other_alcohols:
            return found._replace(notes=(*found.notes, _NOT_APPLIED.format(quoted(weak.other_alcohols))))
        return found.remarking(_MAY_BE_EXEMPT.format(weak.obstacle), in_doubt=True)


def _if_viscous(sample: Sample, found: Found) -> Found:
    """Apply ADR's exemption for viscous liquids. As it lifts the whole class, each condition must be answered."""
    blend, fuel = sample.blend, 100.0
    if blend and blend.mass_percent and not is_partly_undisclosed(blend):
        fuel = sum(compress(blend.mass_percent, map(is_fuel, blend.ingredients)))
    if (kinematic_viscosity(sample) or 0) < (_LESS_THICK if fuel <= _MOST_FUEL_IF_LESS_THICK_PERCENT else _THICK):
        return found
    if lost := why_not_viscous(sample):
        return found.remarking(f"Its viscosity does not free it of ADR: {lost}.")
    is_answered = SEPARATES.name in sample.facts and IN_BULK.name in sample.facts
    return Found(None, (_VISCOUS,)) if is_answered else found.remarking(_MAY_BE_VISCOUS)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Transport]
