from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import UNKNOWN_BOILING, aqueous_alcohol

_ETHANOL_AND_WATER = {"C2H6O", "H2O"}


class Transport:
    """Class 3 if FP ≤ 60 °C. Group I: IBP ≤ 35 °C. II: FP < 23 °C. III: the rest."""

    info = ModelInfo(
        name="transport",
        summary="UN class 3 packing groups.",
        reference="UN Model Regulations, chapter 2.3 and special provision 144",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 60.0)
    classes = ("I", "II", "III")

    def classify(self, sample: Sample) -> Verdict:
        flash, boiling = sample.flash_point_C, sample.boiling_point_C
        if flash is None or flash > 60:
            return Verdict(None)
        notes: tuple[str, ...] = ()
        alcohol = aqueous_alcohol(sample)
        if sample.blend and alcohol is not None and alcohol <= 24:
            if {component.formula for component in sample.blend.components} <= _ETHANOL_AND_WATER:
                return Verdict(
                    None, notes=("Special provision 144 exempts aqueous alcohol of at most 24 % by volume.",)
                )
            notes = ("Special provision 144 is applied to ethanol only. See whether your rules exempt other alcohols.",)
        if boiling is None and flash < 23:
            group, notes = "I", (*notes, *UNKNOWN_BOILING)
        else:
            group = "I" if boiling is not None and boiling <= 35 else "II" if flash < 23 else "III"
        return Verdict(group, {"meaning": f"class 3, packing group {group}"}, notes)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Transport]
