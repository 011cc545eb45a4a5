from flashpoint.plugin import ModelInfo, Sample, Verdict, hookimpl
from flashpoint_plugins.schemes._aqueous import aqueous_alcohol
from flashpoint_plugins.schemes._shared import quoted, verdict

_EXEMPT = ("Exempt, as a solution of less than 24 % alcohol by volume and at least 50 % water by weight.",)
_OTHER_FUELS = "EPA's guidance may exempt it as weak aqueous alcohol, but it holds another flammable liquid too: {}."
_UNDISCLOSED = ("It is exempt as weak aqueous alcohol, unless its undisclosed part holds another flammable liquid.",)
_MAYBE_HARMFUL = "That rests on EPA's guidance, and is for ignitability alone: {}."
_WATER_UNKNOWN = ("It is exempt if it is at least 50 % water by weight. Give the amounts by mass to settle that.",)


class Rcra:
    """D001 if FP < 60 °C, except a solution of less than 24 % alcohol by volume and at least 50 % water by weight."""

    info = ModelInfo(
        name="rcra",
        summary="US hazardous-waste ignitability.",
        reference="40 CFR 261.21",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (60.0,)
    boiling_limits_C = ()
    classes = ("D001",)
    title = "US waste (RCRA)"
    regions = ("US",)
    class_names = {"D001": "Ignitable waste, D001"}

    def classify(self, sample: Sample) -> Verdict:
        if sample.flash_point_C is None or sample.flash_point_C >= 60:
            return verdict(None, None)
        solution = aqueous_alcohol(sample.blend)
        if solution is None or solution.alcohol >= 24 or (solution.water is not None and solution.water < 50):
            return verdict("D001", "ignitable waste")
        if solution.other_fuels:
            return verdict("D001", "ignitable waste", (_OTHER_FUELS.format(quoted(solution.other_fuels)),), True)
        if solution.water is None:
            return verdict("D001", "ignitable waste", _WATER_UNKNOWN, True)
        if solution.is_partly_undisclosed:
            return verdict("D001", "ignitable waste", _UNDISCLOSED, True)
        if solution.obstacle:
            return verdict(None, None, (*_EXEMPT, _MAYBE_HARMFUL.format(solution.obstacle)), True)
        return verdict(None, None, _EXEMPT)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Rcra]
