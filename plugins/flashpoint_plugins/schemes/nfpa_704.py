from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._shared import from_fahrenheit, verdict
from flashpoint_plugins.schemes.nfpa_30 import Nfpa30

_RATINGS = {"IA": "4", "IB": "3", "IC": "3", "II": "2", "IIIA": "2", "IIIB": "1", None: None}
_NFPA_30 = Nfpa30()


class Nfpa704:
    """4: NFPA 30's class IA. 3: IB or IC. 2: FP from 100 to below 200 °F. 1: the rest.

    No rating is given without a flash point, as that does not show that the liquid cannot burn.
    """

    info = ModelInfo(
        name="nfpa-704",
        summary="The flammability rating of the NFPA diamond.",
        reference="NFPA 704",
        valid_range="liquids, by closed-cup flash point; check the current text",
    )
    limits_C = tuple(map(from_fahrenheit, (73, 100, 200)))
    boiling_limits_C = (from_fahrenheit(100),)
    by_numbers_alone = True
    classes = ("4", "3", "2", "1")
    title = "NFPA 704"
    regions = ("US",)
    class_names = {label: f"NFPA 704 flammability {label}" for label in classes}

    def classify(self, sample: Sample) -> Verdict:
        stored = _NFPA_30.classify(sample)
        return verdict(_RATINGS[stored.label], None, stored.notes)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Nfpa704]
