import math

import attrs
import numpy as np

from flashpoint.plugin import Array, Component, ModelInfo, hookimpl, parameter, to_si
from flashpoint_plugins.vapour_pressure._limits import Limits


@attrs.frozen(kw_only=True)
class Dippr101Parameters(Limits):
    A: float = parameter("the constant term")
    B: float = parameter("coefficient of 1/T, in K")
    C: float = parameter("coefficient of ln T")
    D: float = parameter("coefficient of T^E")
    E: float = parameter("the exponent")
    pressure: str = parameter("the unit of p; Pa by DIPPR's definition", default="Pa")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        to_si(1, self.pressure, "pressure")


class Dippr101:
    """ln(p/Pa) = A + B/T + C ln T + D T^E, with T in kelvin.

    dippr-101 = { A = 73.304, B = -7122.3, C = -7.1424, D = 2.8853e-6, E = 2 }
    """

    info = ModelInfo(
        name="dippr-101",
        summary="DIPPR equation 101, as in Perry's handbook.",
        reference="Perry's Chemical Engineers' Handbook, 8th ed., table 2-8",
        valid_range="triple point to critical point",
        component_parameters=Dippr101Parameters,
    )
    extrapolates = True

    def __init__(self, component: Component) -> None:
        self._given: Dippr101Parameters = component.parameters
        self._a = self._given.A + math.log(to_si(1, self._given.pressure, "pressure"))

    def ln_p(self, T: Array) -> Array:
        given = self._given
        result: Array = self._a + given.B / T + given.C * np.log(T) + given.D * T**given.E
        return result


@hookimpl
def flashpoint_vapour_pressure_models() -> list[type]:
    return [Dippr101]
