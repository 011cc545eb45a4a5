from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._aqueous import weak_alcohol
from flashpoint_plugins.schemes._shared import FLAMMABILITY_ALONE, HOT_CARRIAGE, gas_oil_share, packing_group, verdict

_EXEMPT = ("Special provision 144 exempts aqueous alcohol of at most 24 % by volume.",)
_NOT_APPLIED = ("Special provision 144 is applied only to ethanol in water. See whether your rules go further.",)
_MAY_BE_EXEMPT = "Special provision 144 may exempt it as weak aqueous alcohol, but {}."
_ADR_DIESEL = ("ADR puts diesel, gas oil and light heating oil in class 3 (UN 1202) up to a flash point of 100 °C.",)


class Transport:
    """Class 3 if FP ≤ 60 °C. Group I: IBP ≤ 35 °C. II: FP < 23 °C. III: the rest."""

    info = ModelInfo(
        name="transport",
        summary="UN class 3 packing groups, for flammability alone.",
        reference="UN Model Regulations, chapter 2.3 and special provision 144",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 60.0)
    boiling_limits_C = (35.0,)
    classes = ("I", "II", "III")
    title = "Transport (UN, ADR, IMDG)"
    caveat = FLAMMABILITY_ALONE[0]
    class_names = {label: f"Class 3, packing group {label}" for label in classes}

    def classify(self, sample: Sample) -> Verdict:
        flash = sample.flash_point_C
        if flash is None:
            return verdict(None, None, FLAMMABILITY_ALONE)
        if flash > 60:
            diesel = _ADR_DIESEL if flash <= 100 and gas_oil_share(sample) != 0 else ()
            return verdict(None, None, diesel + HOT_CARRIAGE + FLAMMABILITY_ALONE)
        group, notes = packing_group(sample, flash)
        weak, in_doubt = weak_alcohol(sample.blend), False
        if weak and not weak.is_ethanol:
            notes += _NOT_APPLIED
        elif weak and weak.obstacle:
            notes, in_doubt = (*notes, _MAY_BE_EXEMPT.format(weak.obstacle)), True
        elif weak:
            return verdict(None, None, _EXEMPT + FLAMMABILITY_ALONE)
        return verdict(group, f"class 3, packing group {group}", notes + FLAMMABILITY_ALONE, in_doubt)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Transport]
