import math

import numpy as np

from flashpoint.plugin import ATMOSPHERE, Component, InputError


def temperature_at(component: Component, fraction: float) -> float:
    """Return the temperature at which the saturated vapour is this fraction of the atmosphere."""
    target = math.log(fraction * ATMOSPHERE)
    low, high = 60.0, 900.0
    # Each round narrows the bracket 400 times; the first rise through the target is the one followed.
    for _ in range(5):
        T = np.linspace(low, high, 401)
        with np.errstate(all="ignore"):
            reached = component.ln_p(T) >= target
        rises = np.flatnonzero(reached[1:] & ~reached[:-1])
        if not len(rises):
            raise InputError(
                f"The vapour pressure of '{component.name}' never rises through {fraction:.2%} of an atmosphere "
                "between 60 and 900 K. Check its constants and their units."
            )
        low, high = float(T[rises[0]]), float(T[rises[0] + 1])
    return low
