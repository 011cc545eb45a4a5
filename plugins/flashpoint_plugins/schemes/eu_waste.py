from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import gas_oil_share, verdict

_GAS_OIL = ("Waste gas oil, diesel and light heating oil are HP 3 up to 75 °C.",)
# A waste with this much of it is taken as waste gas oil, and one with a fifth may be.
_MOSTLY, _PARTLY = 0.8, 0.2


class EuWaste:
    """HP 3 if FP < 60 °C, and for waste gas oil if FP ≤ 75 °C."""

    info = ModelInfo(
        name="eu-waste",
        summary="The EU hazard property HP 3, flammable, of liquid waste.",
        reference="Directive 2008/98/EC, Annex III",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (60.0, 75.0)
    boiling_limits_C = ()
    classes = ("HP 3",)
    title = "EU waste"
    regions = ("EU",)
    class_names = {"HP 3": "Flammable waste, HP 3"}

    def classify(self, sample: Sample) -> Verdict:
        flash = sample.flash_point_C
        if flash is None or flash > 75:
            return verdict(None, None)
        if flash < 60:
            return verdict("HP 3", "flammable waste")
        share = gas_oil_share(sample)
        if share is not None and share >= _MOSTLY:
            return verdict("HP 3", "flammable waste", _GAS_OIL)
        return verdict(None, None, () if share == 0 else _GAS_OIL, (share or 0) > _PARTLY)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [EuWaste]
