import math
from typing import Literal

import attrs
import numpy as np

from flashpoint.plugin import Array, Component, InputError, Kelvin, ModelInfo, Pascal, hookimpl, parameter
from flashpoint_plugins.vapour_pressure._limits import Limits


@attrs.frozen(kw_only=True)
class WagnerParameters(Limits):
    A: float = parameter("coefficient of τ")
    B: float = parameter("coefficient of τ^1.5")
    C: float = parameter("coefficient of τ^2.5 or τ^3")
    D: float = parameter("coefficient of τ^5 or τ^6")
    Tc: Kelvin = parameter("critical temperature")
    Pc: Pascal = parameter("critical pressure")
    form: Literal["2.5-5", "3-6"] = parameter('the last two exponents: "2.5-5" (Poling, PPDS) or "3-6" (McGarry)')

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if self.Pc <= 0:
            raise InputError("Pc must be positive. Check its sign.")


class Wagner:
    """ln(p/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ^5) Tc/T, with τ = 1 − T/Tc; or with the exponents 3 and 6.

    wagner = { A = -8.68587, B = 1.17831, C = -4.8762, D = 1.588, Tc = "513.92 K", Pc = "61.32 bar", form = "2.5-5" }
    """

    info = ModelInfo(
        name="wagner",
        summary="Wagner's equation, in either of its two forms.",
        reference="Wagner, Cryogenics 13, 470 (1973)",
        valid_range="triple point to critical point; above it, only the first term is kept",
        component_parameters=WagnerParameters,
    )
    extrapolates = True

    def __init__(self, component: Component) -> None:
        self._given: WagnerParameters = component.parameters
        self._ln_pc = math.log(self._given.Pc)

    def ln_p(self, T: Array) -> Array:
        given = self._given
        reduced = T * (1 / given.Tc)
        tau = 1 - reduced
        below = np.maximum(tau, 0.0)
        first = below * np.sqrt(below)
        second = first * (below if given.form == "2.5-5" else first)
        result: Array = (
            self._ln_pc + (given.A * tau + given.B * first + second * (given.C + given.D * second)) / reduced
        )
        return result


@hookimpl
def flashpoint_vapour_pressure_models() -> list[type]:
    return [Wagner]
