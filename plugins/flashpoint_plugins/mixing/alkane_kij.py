import math
from itertools import combinations

import attrs
import numpy as np

from flashpoint.plugin import ZERO_CELSIUS, Array, InputError, Kelvin, ModelInfo, Pair, System, hookimpl, parameter
from flashpoint_plugins.mixing._all_flammable import flash_points
from flashpoint_plugins.pure._families import may_be_n_alkane


@attrs.frozen
class KijPair:
    k: float | None = parameter("K_ij, the same in both directions", default=None, start=0.0, scale=0.1)
    equal_volume_flash_point: Kelvin | None = parameter(
        "instead of k: the measured flash point of the pair mixed 1:1 by volume", default=None
    )

    def __attrs_post_init__(self) -> None:
        if (self.k is None) == (self.equal_volume_flash_point is None):
            raise InputError("give exactly one of k and equal_volume_flash_point.")


class AlkaneKij:
    """1/t = Σ x_i/t_i + Σ_{i<j} K_ij x_i x_j / √(t_i t_j), with t in °C.

    alkane-kij = { k = 0.0896 }  or  alkane-kij = { equal_volume_flash_point = "44 C" }
    """

    info = ModelInfo(
        name="alkane-kij",
        summary="An empirical rule for straight-chain alkanes, with one constant a pair.",
        reference="Li et al. (2014), doi 10.1155/2014/239023",
        valid_range="n-alkanes from octane to dodecane; undefined for a flash point at or below 0 °C",
        needs=("flash_point",),
        pair_parameters=KijPair,
        uncertainty=3.0,
    )

    def __init__(self, system: System) -> None:
        t = flash_points(system, "alkane-kij") - ZERO_CELSIUS
        for component, value in zip(system.components, t, strict=True):
            _require_positive(value, f"the flash point of '{component.name}'")
        self._inverse = 1 / t
        self._cross = np.zeros((len(t), len(t)))
        for pair in system.pairs:
            self._cross[pair.i, pair.j] = _k(pair, system, t) / math.sqrt(t[pair.i] * t[pair.j])
        self.warnings = tuple(
            f"alkane-kij is meant for straight-chain alkanes, and '{component.name}' is not one."
            for component in system.components
            if not may_be_n_alkane(component)
        )
        for i, j in combinations(range(len(t)), 2):
            if (self._cross[i, j] + self._cross[j, i]) <= -((t[i] ** -0.5 + t[j] ** -0.5) ** 2):
                names = f"{system.components[i].name} + {system.components[j].name}"
                raise InputError(f"pair {names}: k is so negative that 1/t passes through zero. Check it.")

    def flash_point(self, x: Array) -> Array:
        inverse = self._inverse @ x + (x * (self._cross @ x)).sum(axis=0)
        if not inverse.min() > 0:
            raise InputError("alkane-kij gives no positive 1/t for this mixture. Check the values of k.")
        result: Array = 1 / inverse + ZERO_CELSIUS
        return result


def _require_positive(celsius: float, what: str) -> None:
    if celsius <= 1e-9:
        raise InputError(
            f"alkane-kij divides by temperatures in °C, so it is undefined at or below 0 °C, and {what} is "
            f"{celsius:.1f} °C. Use the mixing rule liaw."
        )


def _k(pair: Pair, system: System, t: Array) -> float:
    given: KijPair = pair.parameters
    if given.equal_volume_flash_point is None:
        return float(given.k or 0.0)
    first, second = system.components[pair.i], system.components[pair.j]
    measured = given.equal_volume_flash_point - ZERO_CELSIUS
    _require_positive(measured, f"the equal_volume_flash_point of {first.name} + {second.name}")
    x = second.value("molar_volume") / (first.value("molar_volume") + second.value("molar_volume"))
    excess = 1 / measured - x / t[pair.i] - (1 - x) / t[pair.j]
    return float(excess * math.sqrt(t[pair.i] * t[pair.j]) / (x * (1 - x)))


@hookimpl
def flashpoint_mixing_rules() -> list[type]:
    return [AlkaneKij]
