"""What the correlations for petroleum fractions share."""

from flashpoint.plugin import ZERO_CELSIUS, Component, Notice, Prediction

VALID_RANGE = "hydrocarbon fractions whose 10 % point is 65 to 260 °C; not crude oil"

# Above the upper end every correlation is off by 20 K or more. The lower end is chosen by judgement.
_TEN_PERCENT_C = (65.0, 260.0)
# A crude oil's curve is steeper than any distillate's, and its dissolved gas rules. Both are chosen by judgement.
_STEEPEST_START_K = 75.0  # from 0 to 10 %
_STEEPEST_MIDDLE_K = 110.0  # from 10 to 50 %
_CRUDE_UNCERTAINTY_K = 45.0


def fahrenheit(component: Component, percent: int) -> float:
    """Return the temperature in °F at which this many per cent have distilled."""
    return (component.value(f"distilled_{percent}") - ZERO_CELSIUS) * 1.8 + 32


def prediction(flash_point_F: float, component: Component) -> Prediction:
    """Return the flash point in kelvin, with a doubt if the fraction is beyond the valid range."""
    kelvin = (flash_point_F - 32) / 1.8 + ZERO_CELSIUS
    if "distilled_10" not in component.data:
        return Prediction(kelvin)
    ten = component.value("distilled_10")
    start, middle = (component.data.get(key, component.data["distilled_10"]) for key in ("distilled_0", "distilled_50"))
    uncertainty = None
    if ten - start.value > _STEEPEST_START_K or middle.value - ten > _STEEPEST_MIDDLE_K:
        cause, uncertainty = "it boils over as wide a range as a crude oil", _CRUDE_UNCERTAINTY_K
    elif not _TEN_PERCENT_C[0] <= round(ten - ZERO_CELSIUS, 6) <= _TEN_PERCENT_C[1]:
        cause = f"its 10 % point, {ten - ZERO_CELSIUS:.0f} °C, is outside 65 to 260 °C"
    else:
        return Prediction(kelvin)
    text = f"'{component.name}' is beyond the correlations for fractions: {cause}. Give its flash_point."
    return Prediction(kelvin, uncertainty, (Notice("correlation-out-of-range", text, "doubt"),))
