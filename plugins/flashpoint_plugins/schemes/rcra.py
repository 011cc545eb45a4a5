from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import aqueous_alcohol

_IGNITABLE = Verdict("D001", {"meaning": "ignitable waste"})


class Rcra:
    """D001 if FP < 60 °C, except aqueous alcohol of less than 24 % by volume."""

    info = ModelInfo(
        name="rcra",
        summary="US hazardous-waste ignitability.",
        reference="40 CFR 261.21",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (60.0,)
    classes = ("D001",)

    def classify(self, sample: Sample) -> Verdict:
        if sample.flash_point_C is None or sample.flash_point_C >= 60:
            return Verdict(None)
        alcohol = aqueous_alcohol(sample)
        if alcohol is not None and alcohol < 24:
            return Verdict(None, notes=("Aqueous alcohol of less than 24 % by volume is exempt.",))
        return _IGNITABLE


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Rcra]
