from flashpoint.plugin import ZERO_CELSIUS, Blend, Component, ModelInfo, Sample, hookimpl
from flashpoint_plugins.schemes._aqueous import weak_alcohol
from flashpoint_plugins.schemes._class_3 import HOT_CARRIAGE, NOT_SUSTAINED, Class3, Found, class_3
from flashpoint_plugins.schemes._entries import COMBUSTIBLE
from flashpoint_plugins.schemes._facts import SUSTAINS
from flashpoint_plugins.schemes._shared import is_partly_undisclosed, quoted, remembering_last

_ALCOHOL = "Excepted by 49 CFR 173.150(e) as weak aqueous alcohol with no other hazardous material."
_RECLASSED_ALCOHOL = "49 CFR 173.150(e)(1) lets weak aqueous alcohol be reclassed so, even with under half of water."
_MAY_BE_EXCEPTED = (
    "49 CFR 173.150(e) excepts weak aqueous alcohol only if it holds no other hazardous material, and {}."
)
_MOSTLY_HEAVY = "Not class 3 by 49 CFR 173.120(a)(2): 99 % of its volume flashes at 60 °C or above."
_RECLASSED = "From 38 °C (100 °F) it may be reclassed as a combustible liquid, but not by vessel or air."
_RECLASSED_FROM_C = 37.77  # the law writes both 38 °C and 100 °F
_HEAVY_PERCENT = 99.0


class UsDot(Class3):
    """Class 3 and its packing groups as `transport`. Combustible liquid: FP above 60 and below 93 °C."""

    info = ModelInfo(
        name="us-dot",
        summary="US flammable and combustible liquids in transport, and their entries, for flammability alone.",
        reference="49 CFR 172.101, 173.120, 173.121 and 173.150",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 35.0, 60.0, 93.0)
    classes = ("I", "II", "III", COMBUSTIBLE)
    title = "US DOT"
    regions = ("US",)
    class_names = {label: f"Class 3, packing group {label}" for label in classes} | {COMBUSTIBLE: "Combustible liquid"}

    def find(self, sample: Sample, flash: float) -> Found:
        if flash >= 93:
            return Found(None, notes=HOT_CARRIAGE)
        weak = weak_alcohol(sample.blend)
        is_excepted = weak and not (weak.other_fuels or weak.obstacle)
        if weak and is_excepted and weak.is_half_water:
            return Found(None, (_ALCOHOL,))
        if flash > 60:
            is_spared = sample.facts.get(SUSTAINS.name) is False
            found = Found(None, NOT_SUSTAINED) if is_spared else Found(COMBUSTIBLE, notes=HOT_CARRIAGE)
        elif (found := class_3(sample, flash)).label is None:
            return found
        elif is_excepted:
            return Found(COMBUSTIBLE, (_RECLASSED_ALCOHOL,))
        elif sample.blend and _is_mostly_heavy(sample.blend):
            # It has a flash point all the same, so it is kept as a combustible liquid.
            return Found(COMBUSTIBLE, (_MOSTLY_HEAVY,), HOT_CARRIAGE)
        elif flash >= _RECLASSED_FROM_C:
            found = found._replace(notes=(*found.notes, _RECLASSED))
        if not (weak and found.label) or is_excepted:
            return found
        if weak.other_fuels:
            return found.remarking(_MAY_BE_EXCEPTED.format(f"it holds {quoted(weak.other_fuels)}"))
        return found.remarking(_MAY_BE_EXCEPTED.format(weak.obstacle), in_doubt=True)


@remembering_last
def _is_mostly_heavy(blend: Blend) -> bool:
    """Tell whether at most 1 % of light liquid makes it flash. Water has no flash point, so it is not heavy."""
    if blend.volume_percent is None:
        return False
    heavy = sum(
        percent for each, percent in zip(blend.components, blend.volume_percent, strict=True) if _is_heavy(each)
    )
    return _HEAVY_PERCENT <= heavy < 100 - 1e-4 and blend.liquid_phases == 1 and not is_partly_undisclosed(blend)


def _is_heavy(component: Component) -> bool:
    """Tell whether it flashes at 60 °C or above in every grade."""
    datum = component.data.get("flash_point") if component.role == "flammable" else None
    return datum is not None and datum.value - datum.below_and_above[0] >= ZERO_CELSIUS + 60


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [UsDot]
