import math
from typing import Literal

import attrs
import numpy as np

from flashpoint.plugin import Array, Component, InputError, ModelInfo, hookimpl, parameter, to_si
from flashpoint_plugins.vapour_pressure._limits import Limits


@attrs.frozen(kw_only=True)
class AntoineParameters(Limits):
    A: float = parameter("the constant term")
    B: float = parameter("positive, in degrees of the temperature unit")
    C: float = parameter("in degrees of the temperature unit")
    log: Literal["log10", "ln"] = parameter('the logarithm of the constants, "log10" or "ln"')
    pressure: str = parameter("the unit of p: Pa, kPa, MPa, hPa, mbar, bar, atm, mmHg, torr or psi")
    temperature: str = parameter("the unit of t: K, C, F or R")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        to_si(1, self.pressure, "pressure")
        to_si(1, self.temperature, "temperature")
        if self.B <= 0:
            raise InputError("B must be positive, as the form is A − B/(t + C). Flip its sign if your source adds it.")


class Antoine:
    """log(p / pressure) = A − B / (t / temperature + C)

    antoine = { A = 8.08097, B = 1582.27, C = 239.726, log = "log10", pressure = "mmHg", temperature = "C" }
    """

    info = ModelInfo(
        name="antoine",
        summary="Antoine's three-constant equation, in stated units.",
        reference="Antoine, C. R. Acad. Sci. 107, 681 (1888)",
        valid_range="that of the constants, usually 1 to 200 kPa; state it with t_min and t_max",
        component_parameters=AntoineParameters,
    )
    extrapolates = True

    def __init__(self, component: Component) -> None:
        given: AntoineParameters = component.parameters
        base = math.log(10) if given.log == "log10" else 1.0
        self._a = given.A * base + math.log(to_si(1, given.pressure, "pressure"))
        self._b = to_si(given.B * base, given.temperature, "temperature difference")
        self._pole = to_si(-given.C, given.temperature, "temperature")

    def ln_p(self, T: Array) -> Array:
        # Below its pole the equation turns round and gives huge pressures, where the true one vanishes.
        return self._a - self._b / np.maximum(T - self._pole, 1e-3)


@hookimpl
def flashpoint_vapour_pressure_models() -> list[type]:
    return [Antoine]
