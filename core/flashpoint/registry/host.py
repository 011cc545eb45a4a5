"""A simulator's own γ and vapour pressures, in place of ours."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import not_a_choice
from flashpoint.config.schema import Config
from flashpoint.specs.component import Component, System, frozen_map
from flashpoint.specs.hooks import hookimpl
from flashpoint.specs.models import ModelInfo

HOST = "host"


def _info(can_split: bool = True) -> ModelInfo:
    return ModelInfo(name=HOST, summary="The host's own.", reference="the host", valid_range="", can_split=can_split)


@attrs.frozen(kw_only=True)
class Host:
    """Pass to `compose(..., host=...)`. The calculator is as picklable and thread-safe as these functions are."""

    gamma: Callable[[Any, Array], Any] | None = None
    """(T in kelvin, mole fractions of the volatile components) -> their activity coefficients."""
    vapour_pressures: Mapping[str, Callable[[Any], Any]] = attrs.field(factory=dict, converter=frozen_map)
    """By component name: T in kelvin -> Pa. Components left out keep their usual curve."""
    vectorised: bool = False
    """If true, the functions get T of shape (m,) and x of shape (m, n). If not, one mixture at a time."""
    can_split: bool = True

    @hookimpl
    def flashpoint_activity_models(self) -> list[Any]:
        return [_HostActivity(self, _info(self.can_split))] if self.gamma else []

    @hookimpl
    def flashpoint_vapour_pressure_models(self) -> list[Any]:
        return [_HostCurve(self, _info())]

    def applied_to(self, config: Config) -> Config:
        names = [component.name for component in config.components]
        for name in self.vapour_pressures:
            if name not in names:
                raise not_a_choice(
                    f"host.vapour_pressures: '{name}' is not a component.", name, names, code="unknown-component"
                )
        components = tuple(
            attrs.evolve(each, given=attrs.evolve(each.given, models=each.given.models | {"vapour_pressure": HOST}))
            if each.name in self.vapour_pressures
            else each
            for each in config.components
        )
        models = attrs.evolve(config.models, activity=HOST) if self.gamma else config.models
        return attrs.evolve(config, components=components, models=models)


# These stand in for model classes. They are instances, because a class made on the fly cannot be pickled.
@attrs.frozen
class _HostActivity:
    host: Host
    info: ModelInfo

    def __call__(self, system: System) -> "_HostActivity":
        return self

    def ln_gamma(self, T: Array, x: Array) -> Array:
        gamma = self.host.gamma
        assert gamma
        rows = x.T.copy()
        values = gamma(T, rows) if self.host.vectorised else list(map(gamma, T.tolist(), rows))
        result: Array = np.log(np.asarray(values, dtype=float)).T
        return result


@attrs.frozen
class _HostCurve:
    host: Host
    info: ModelInfo
    name: str = ""

    def __call__(self, component: Component) -> "_HostCurve":
        return attrs.evolve(self, name=component.name)

    def ln_p(self, T: Array) -> Array:
        pressure = self.host.vapour_pressures[self.name]
        values = pressure(T) if self.host.vectorised else [_or_nan(pressure, each) for each in T.tolist()]
        result: Array = np.log(np.asarray(values, dtype=float) + 1e-300)  # A negative pressure gives NaN.
        return result


def _or_nan(pressure: Callable[[Any], Any], T: float) -> Any:
    """Composing looks far outside a curve's range. A NaN is an error only where a solve needs the value."""
    try:
        return pressure(T)
    except (ValueError, ArithmeticError, RuntimeError):
        return math.nan
