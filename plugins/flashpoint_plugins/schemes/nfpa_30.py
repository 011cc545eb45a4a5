from bisect import bisect_right

from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import UNKNOWN_BOILING, boiling_point_of_cuts, from_fahrenheit, verdict

_BOILS_READILY = from_fahrenheit(100)
# Model-recalled, and unchecked in the code's text.
_BY_DISTILLATION = ("A mixture with no constant boiling point goes by the 20 % point of its distillation.",)


class Nfpa30:
    """IA: FP < 73 °F and boils below 100 °F. IB: FP < 73 °F otherwise. IC < 100 °F. II < 140. IIIA < 200. Else IIIB."""

    info = ModelInfo(
        name="nfpa-30",
        summary="NFPA 30 classes of ignitible liquids.",
        reference="NFPA 30, Flammable and Combustible Liquids Code",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = tuple(map(from_fahrenheit, (73, 100, 140, 200)))
    boiling_limits_C = (_BOILS_READILY,)
    by_numbers_alone = True
    classes = ("IA", "IB", "IC", "II", "IIIA", "IIIB")
    title = "NFPA 30"
    regions = ("US",)
    class_names = {label: f"NFPA 30 class {label}" for label in classes}

    def classify(self, sample: Sample) -> Verdict:
        flash, boiling = sample.flash_point_C, sample.boiling_point_C
        if flash is None:
            return verdict(None, None)
        if passed := bisect_right(self.limits_C, flash):
            return verdict(self.classes[passed + 1], None)
        if boiling is None:
            return verdict("IA", None, UNKNOWN_BOILING)
        if boiling >= _BOILS_READILY:
            return verdict("IB", None)
        is_wide = (boiling_point_of_cuts(sample) or boiling) >= _BOILS_READILY
        return verdict("IB", None, _BY_DISTILLATION) if is_wide else verdict("IA", None)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Nfpa30]
