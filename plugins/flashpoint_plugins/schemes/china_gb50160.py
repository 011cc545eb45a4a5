from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import SECONDARY_SOURCES, verdict

# A liquid that has 0.1 MPa at 15 °C boils here at 1 atm, as its pressure rises by about 3.5 % a kelvin.
_LIQUEFIED_GAS_BOILS_C = 15.4
_MEANINGS = {"甲A": "Jia A", "甲B": "Jia B", "乙A": "Yi A", "乙B": "Yi B", "丙A": "Bing A", "丙B": "Bing B"}
_UNKNOWN_BOILING = ("The boiling point is unknown. If it has over 0.1 MPa at 15 °C, it is 甲A.",)


class ChinaGb50160:
    """甲A: over 0.1 MPa at 15 °C. 甲B: FP < 28 °C. 乙A: FP ≤ 45. 乙B: FP < 60. 丙A: FP ≤ 120. 丙B: the rest."""

    info = ModelInfo(
        name="china-gb50160",
        summary="China's fire hazard classes in petrochemical plants, from secondary sources. Runs only when named.",
        reference="GB 50160, from secondary sources; on which side 45, 60 and 120 °C fall is inferred",
        valid_range="liquids, by closed-cup flash point; check the current text",
    )
    only_when_named = True
    limits_C = (28.0, 45.0, 60.0, 120.0)
    boiling_limits_C = (_LIQUEFIED_GAS_BOILS_C,)
    by_numbers_alone = True
    classes = tuple(_MEANINGS)
    title = "China GB 50160"
    regions = ("CN",)
    class_names = {label: f"GB 50160 class {label} ({meaning})" for label, meaning in _MEANINGS.items()}

    def classify(self, sample: Sample) -> Verdict:
        flash, boiling = sample.flash_point_C, sample.boiling_point_C
        if flash is None:
            return verdict(None, None, SECONDARY_SOURCES)
        is_met = (boiling is not None and boiling < _LIQUEFIED_GAS_BOILS_C, flash < 28, flash <= 45, flash < 60)
        label = self.classes[(*is_met, flash <= 120, True).index(True)]
        notes = _UNKNOWN_BOILING if boiling is None and flash < _LIQUEFIED_GAS_BOILS_C else ()
        return verdict(label, _MEANINGS[label], notes + SECONDARY_SOURCES)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [ChinaGb50160]
