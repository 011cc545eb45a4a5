from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._aqueous import water_percent, weak_alcohol
from flashpoint_plugins.schemes._shared import FLAMMABILITY_ALONE, HOT_CARRIAGE, packing_group, verdict

_ALCOHOL = ("Excepted by 49 CFR 173.150(e) as weak aqueous alcohol with no other hazardous material.",)
_MAY_BE_EXCEPTED = (
    "49 CFR 173.150(e) excepts weak aqueous alcohol only if it holds no other hazardous material, and {}."
)
_WATERY = ("Not class 3: it flashes above 35 °C, and is a solution of over 90 % water by mass.",)
_MAY_BE_WATERY = ("It is not class 3 if it is a solution of over 90 % water by mass, but part of it is undisclosed.",)
_RECLASSED = ("From 38 °C it may be reclassed as a combustible liquid, but not by vessel or air.",)


class UsDot:
    """Class 3 and its packing groups as `transport`. Combustible liquid: FP above 60 and below 93 °C."""

    info = ModelInfo(
        name="us-dot",
        summary="US flammable and combustible liquids in transport, for flammability alone.",
        reference="49 CFR 173.120, 173.121 and 173.150",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 35.0, 60.0, 93.0)
    boiling_limits_C = (35.0,)
    classes = ("I", "II", "III", "combustible")
    title = "US DOT"
    regions = ("US",)
    caveat = FLAMMABILITY_ALONE[0]
    class_names = {label: f"Class 3, packing group {label}" for label in classes} | {
        "combustible": "Combustible liquid"
    }

    def classify(self, sample: Sample) -> Verdict:
        flash = sample.flash_point_C
        if flash is None or flash >= 93:
            return verdict(None, None, (() if flash is None else HOT_CARRIAGE) + FLAMMABILITY_ALONE)
        weak = weak_alcohol(sample.blend)
        if weak and not weak.obstacle:
            return verdict(None, None, _ALCOHOL + FLAMMABILITY_ALONE)
        label, notes = packing_group(sample, flash) if flash <= 60 else ("combustible", HOT_CARRIAGE)
        meaning = f"class 3, packing group {label}" if flash <= 60 else "combustible liquid"
        if 38 <= flash <= 60:
            notes += _RECLASSED
        in_doubt = False
        if 35 < flash <= 60 and sample.blend and (water_percent(sample.blend) or 0) > 90:
            # With a tenth undisclosed, some of that water is only assumed.
            if sample.blend.undisclosed_percent < 10:
                return verdict(None, None, _WATERY + FLAMMABILITY_ALONE)
            notes, in_doubt = notes + _MAY_BE_WATERY, True
        if weak:
            notes, in_doubt = (*notes, _MAY_BE_EXCEPTED.format(weak.obstacle)), True
        return verdict(label, meaning, notes + FLAMMABILITY_ALONE, in_doubt)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [UsDot]
