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
    """A simulator's own thermodynamics, for `compose(..., host=...)`.

    The calculator is as picklable and thread-safe as these functions are. It cannot be saved as a config.

    Parameters
    ----------
    gamma : callable, optional
        gamma(T, x) gives the activity coefficients, from kelvin and mole fractions. x leaves out non-volatile
        components and inert gases.
    vapour_pressures : mapping, optional
        By a component's name, a function from kelvin to Pa. The other components keep their usual curve.
    vectorised : bool, default False
        If true, the functions get T of shape (m,) and x of shape (m, n), which is far faster than one mixture a call.
    can_split : bool, default True
        If false, `gamma` is not tested for a second liquid.

    Examples
    --------
    >>> import numpy as np, flashpoint
    >>> host = flashpoint.Host(gamma=lambda T, x: np.exp(0.9 * x[::-1] ** 2))
    >>> round(flashpoint.compose(["ethanol", "water"], host=host).flash_point([0.3, 0.7], "mole"))
    298
    """

    gamma: Callable[[Any, Array], Any] | None = None
    vapour_pressures: Mapping[str, Callable[[Any], Any]] = attrs.field(factory=dict, converter=frozen_map)
    vectorised: bool = False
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
    """Return the pressure, or NaN where the host's function fails: composing looks far outside a curve's range."""
    try:
        return pressure(T)
    except (ValueError, ArithmeticError, RuntimeError):
        return math.nan
