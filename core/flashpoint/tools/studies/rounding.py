"""How many digits of a temperature are worth showing."""

from collections.abc import Sequence

from flashpoint.plugin import ZERO_CELSIUS

# From this half-width on, a tenth of a degree means nothing. As is usual, the uncertainty then has two digits too.
_WHOLE_DEGREES_FROM_K = 10.0


def supported_decimals(kelvin: float, interval_K: tuple[float, float] | None, limits_C: Sequence[float]) -> int:
    """Return how many decimals the interval supports, and more if fewer would round it onto a class limit."""
    celsius = round(kelvin - ZERO_CELSIUS, 6)
    decimals = 1 if interval_K and interval_K[1] - interval_K[0] < 2 * _WHOLE_DEGREES_FROM_K else 0
    while decimals < 3 and (rounded := round(celsius, decimals)) != celsius:
        if not any(min(celsius, rounded) <= limit <= max(celsius, rounded) for limit in limits_C):
            break
        decimals += 1
    return decimals
