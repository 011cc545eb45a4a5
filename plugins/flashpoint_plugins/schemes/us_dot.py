from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._aqueous import aqueous_alcohol, water_percent
from flashpoint_plugins.schemes._shared import packing_group, verdict

_ALCOHOL = ("Excepted by 49 CFR 173.150(e) as weak aqueous alcohol, if it holds no other hazardous material.",)
_WATERY = ("Not class 3: it flashes above 35 °C, and is a solution of over 90 % water by mass.",)
_RECLASSED = ("From 38 °C it may be reclassed as a combustible liquid, but not by vessel or air.",)


class UsDot:
    """Class 3 and its packing groups as `transport`. Combustible liquid: FP above 60 and below 93 °C."""

    info = ModelInfo(
        name="us-dot",
        summary="US flammable and combustible liquids in transport.",
        reference="49 CFR 173.120, 173.121 and 173.150",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 35.0, 60.0, 93.0)
    classes = ("I", "II", "III", "combustible")

    def classify(self, sample: Sample) -> Verdict:
        flash = sample.flash_point_C
        if flash is None or flash >= 93:
            return verdict(None, None)
        weak = aqueous_alcohol(sample.blend)
        if weak and weak.alcohol <= 24 and (weak.water or 0) >= 50 and not (weak.other_fuels or weak.other_hazards):
            return verdict(None, None, _ALCOHOL)
        if flash > 60:
            return verdict("combustible", "combustible liquid")
        if flash > 35 and (water_percent(sample.blend) or 0) > 90:
            return verdict(None, None, _WATERY)
        group, notes = packing_group(sample, flash)
        return verdict(group, f"class 3, packing group {group}", notes + (_RECLASSED if flash >= 38 else ()))


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [UsDot]
