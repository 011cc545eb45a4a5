from functools import cache

from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import boiling_point_of_cuts, ghs_category

_OSHA = ("For a mixture with no constant boiling point, OSHA allows the 10 % point of ASTM D86. That may give 2.",)
_MEANINGS = {
    "1": "extremely flammable liquid",
    "2": "highly flammable liquid",
    "3": "flammable liquid",
    "4": "combustible liquid",
    None: None,
}


class Ghs:
    """1: FP < 23 °C and IBP ≤ 35 °C. 2: FP < 23 °C otherwise. 3: FP ≤ 60 °C. 4: FP ≤ 93 °C."""

    info = ModelInfo(
        name="ghs",
        summary="GHS and OSHA categories of flammable liquids.",
        reference="UN GHS, chapter 2.6",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 60.0, 93.0)
    boiling_limits_C = (35.0,)
    by_numbers_alone = True
    classes = ("1", "2", "3", "4")
    title = "GHS"
    class_names = {
        "1": "GHS category 1, H224",
        "2": "GHS category 2, H225",
        "3": "GHS category 3, H226",
        "4": "GHS category 4, H227",
    }

    def classify(self, sample: Sample) -> Verdict:
        category, notes = ghs_category(sample)
        return _verdict(category, _OSHA if category == "1" and (boiling_point_of_cuts(sample) or 0) > 35 else notes)


@cache
def _verdict(category: str | None, notes: tuple[str, ...]) -> Verdict:
    return Verdict(category, {"meaning": _MEANINGS[category]}, notes)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Ghs]
