"""What a model of each kind must provide."""

from collections.abc import Mapping
from typing import Any, Literal, Protocol

import attrs

from flashpoint.base.arrays import Array
from flashpoint.specs.component import Basis, Component, System, frozen_map

Kind = Literal["vapour_pressure", "activity", "diluent", "pure", "mixing", "source", "scheme"]

API_VERSION = 1


@attrs.frozen(kw_only=True)
class ModelInfo:
    """What a model declares about itself, as its class attribute `info`."""

    name: str
    summary: str
    reference: str
    valid_range: str
    needs: tuple[str, ...] = ()
    """Component properties such as "boiling_point", and the other kinds of model that it uses."""
    component_parameters: type | None = None
    pair_parameters: type | None = None
    shared_parameters: type | None = None
    ranges: Mapping[str, tuple[float, float]] = attrs.field(factory=dict, converter=frozen_map)
    """Pure correlations: SI limits of properties and of "flash_point", outside which the user is warned."""
    uncertainty: float | None = None
    """Half-width in kelvin of the 95 % interval that the model itself causes."""
    can_split: bool = True
    """Activity models: False only if the equation can never give two liquids."""
    basis: Basis = "mole"
    """Closed-form mixing rules: the fractions that `flash_point` takes."""
    api_version: int = 1


def parameter(doc: str, *, default: Any = attrs.NOTHING, start: Any = None, scale: float | None = None) -> Any:
    """A field of a parameter class.

    `doc` is shown by `flashpoint models NAME`. Fitting begins at `start`, and varies the fields that have a
    `scale`, the size of a typical value.
    """
    return attrs.field(default=default, metadata={"doc": doc, "start": start, "scale": scale})


class Model(Protocol):
    @property
    def info(self) -> ModelInfo:
        """A class attribute: info = ModelInfo(...)."""


class VapourPressureModel(Model, Protocol):
    """Parameters named t_min and t_max, if it has them, make the user hear of extrapolation."""

    def __init__(self, component: Component) -> None: ...

    def ln_p(self, T: Array) -> Array:
        """ln(p / Pa) at temperatures of shape (m,), in kelvin."""


class ActivityModel(Model, Protocol):
    """For speed, a model may also give ln_gamma in two stages. The solver then does the first only once.

    `temperature_terms(T)` returns a tuple of arrays that depend on T alone, with the m temperatures along their last
    axis. `ln_gamma_from_terms(terms, x)` returns ln γ of shape (n, m), and leaves the terms alone. They broadcast:
    one composition may stand for all the temperatures, and one temperature for all the compositions.
    """

    def __init__(self, system: System) -> None: ...

    def ln_gamma(self, T: Array, x: Array) -> Array:
        """ln γ of shape (n, m), for m temperatures and mole fractions of shape (n, m), zeros included."""


class DiluentModel(Model, Protocol):
    """How dissolved non-volatile components lower the activities. Its system lists the volatile components first."""

    def __init__(self, system: System) -> None: ...

    def ln_factor(self, phi: Array) -> Array:
        """ln of the factor on each volatile component's activity, of shape (k, m), from the volume fractions of all
        n components, of shape (n, m). Zero where nothing is dissolved; a positive value counts as zero.
        """


class VapourMixingRule(Model, Protocol):
    """A rule that judges the vapour over the liquid, and so always uses "activity" and "vapour_pressure"."""

    def __init__(self, system: System) -> None: ...

    def flammability(self, T: Array, p: Array) -> Array:
        """A number that rises through 1 at the flash point, from partial pressures in Pa of shape (n, m)."""


class ClosedFormMixingRule(Model, Protocol):
    """A rule that needs no other kind of model."""

    def __init__(self, system: System) -> None: ...

    def flash_point(self, x: Array) -> Array:
        """Kelvin, of shape (m,), from fractions of shape (n, m) on the basis that `info` declares."""


@attrs.frozen
class Prediction:
    """A correlation's flash point in kelvin. `uncertainty` overrides the one in its `info`."""

    flash_point: float
    uncertainty: float | None = None
    warnings: tuple[str, ...] = ()


class PureCorrelation(Model, Protocol):
    def estimate(self, component: Component) -> Prediction:
        """Raise InputError for a substance that the correlation cannot serve."""
