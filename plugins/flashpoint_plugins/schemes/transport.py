from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._aqueous import aqueous_alcohol
from flashpoint_plugins.schemes._shared import packing_group, verdict

_EXEMPT = ("Special provision 144 exempts aqueous alcohol of at most 24 % by volume.",)
_NOT_APPLIED = ("Special provision 144 is applied only to ethanol in water. See whether your rules go further.",)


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
        flash = sample.flash_point_C
        if flash is None or flash > 60:
            return verdict(None, None)
        group, notes = packing_group(sample, flash)
        solution = aqueous_alcohol(sample.blend)
        if solution and solution.alcohol <= 24 and not solution.other_fuels:
            # A syrup's solids make room, but leave the liquid between them as strong as it was.
            if solution.is_ethanol and (solution.water or 0) >= 50:
                return verdict(None, None, _EXEMPT)
            notes += _NOT_APPLIED
        return verdict(group, f"class 3, packing group {group}", notes)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Transport]
