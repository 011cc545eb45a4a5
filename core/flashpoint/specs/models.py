"""What a model of each kind must provide."""

from collections.abc import Mapping
from typing import Any, Literal, Protocol

import attrs

from flashpoint.base.arrays import Array
from flashpoint.base.notices import Notice
from flashpoint.specs.component import Basis, Component, System, frozen_map

Kind = Literal["vapour_pressure", "activity", "diluent", "pure", "mixing", "source", "reading", "scheme", "blend"]

API_VERSION = 1


@attrs.frozen(kw_only=True)
class ModelInfo:
    """What a model declares about itself, as its class attribute `info`.

    Parameters
    ----------
    name : str
        What configs and options call it.
    summary, reference, valid_range : str
        Shown by `flashpoint models NAME`, with the class's docstring.
    needs : tuple of str, default ()
        Properties of a `Component`, such as "boiling_point"; and "activity" or "vapour_pressure", if it uses those.
    component_parameters, pair_parameters, shared_parameters : attrs class, optional
        The config tables that bear the model's name fill these. Make their fields with `parameter`. If all fields have
        defaults, no table is needed.
    ranges : mapping, optional
        Of a pure correlation: SI limits of properties and of "flash_point", outside which the user is warned.
        Of a vapour-pressure model: those of "temperature".
    uncertainty : float, optional
        The half-width in kelvin of the 95 % interval that the model itself causes. A bound model may set its own
        `uncertainty` and `warnings` for its system.
    can_split : bool, default True
        Of an activity model: false only if the equation can never give two liquids.
    is_slow : bool, default False
        Of an activity model: whether each mixture costs so much that it should be asked about few. Composing is then
        quick, as nothing is surveyed in advance, but each solve tests the liquid's stability.
    basis : {"mole", "mass", "volume"}, default "mole"
        Of a closed-form mixing rule: the fractions that `flash_point` takes.
    api_version : int, default 1
        A plugin with another version than `API_VERSION` is listed as broken.

    Examples
    --------
    >>> from flashpoint.plugin import ModelInfo
    >>> ModelInfo(name="ratio", summary="A share of Tb.", reference="none", valid_range="teaching").basis
    'mole'
    """

    name: str
    summary: str
    reference: str
    valid_range: str
    needs: tuple[str, ...] = ()
    component_parameters: type | None = None
    pair_parameters: type | None = None
    shared_parameters: type | None = None
    ranges: Mapping[str, tuple[float, float]] = attrs.field(factory=dict, converter=frozen_map)
    uncertainty: float | None = None
    can_split: bool = True
    is_slow: bool = False
    basis: Basis = "mole"
    api_version: int = 1


def parameter(doc: str, *, default: Any = attrs.NOTHING, start: Any = None, scale: float | None = None) -> Any:
    """Declare a field of a parameter class.

    A field of the type `Kelvin`, `Pascal` or `JoulePerMole` is written with a unit, and reaches the model in SI.

    Parameters
    ----------
    doc : str
        Shown by `flashpoint models NAME`.
    default : optional
        Without one, the user must give the value.
    start : optional
        Where a fit begins.
    scale : float, optional
        The size of a typical value. A fit varies the fields that have one.

    Examples
    --------
    >>> import attrs
    >>> from flashpoint.plugin import parameter
    >>> @attrs.frozen
    ... class PorterPair:
    ...     a: float = parameter("ln γ at infinite dilution", start=0.0, scale=1.0)
    >>> PorterPair(a=1.2)
    PorterPair(a=1.2)
    """
    return attrs.field(default=default, metadata={"doc": doc, "start": start, "scale": scale})


class Model(Protocol):
    @property
    def info(self) -> ModelInfo:
        """A class attribute: info = ModelInfo(...)."""


class VapourPressureModel(Model, Protocol):
    """A model of one component's vapour pressure, for the hook `flashpoint_vapour_pressure_models`.

    It may declare its range in kelvin: by parameters or attributes named t_min and t_max, or as "temperature" among
    its `ranges`. It is then called only there, and is continued straight in 1/T, unless it sets `extrapolates = True`.
    Otherwise it must stay finite from 40 to 1,200 K, as a light part of a heavy liquid goes past its critical point.

    Parameters
    ----------
    component : Component

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo
    >>> class Trouton:
    ...     info = ModelInfo(name="trouton", summary="Demo", reference="-", valid_range="-", needs=("boiling_point",))
    ...
    ...     def __init__(self, component):
    ...         self.boiling_point = component.value("boiling_point")
    ...
    ...     def ln_p(self, T):
    ...         return np.log(101325) + 10.6 * (1 - self.boiling_point / T)
    >>> testing.check_vapour_pressure_model(Trouton, component="hexane", reference={341.87: 101325})
    """

    def __init__(self, component: Component) -> None: ...

    def ln_p(self, T: Array) -> Array:
        """Return ln(p / Pa) at the temperatures `T` in kelvin, of shape (m,)."""


class ActivityModel(Model, Protocol):
    """A model of the liquid's activity coefficients, for the hook `flashpoint_activity_models`.

    A component with no amount must have no bearing on the others' ln γ, and its own must be the dilute limit.

    For speed, it may also give ln γ in two stages, of which the solver then does the first only once.
    `temperature_terms(T)` returns a tuple of arrays that depend on T alone, with the m temperatures along their last
    axis. `ln_gamma_from_terms(terms, x)` returns ln γ of shape (n, m), and leaves the terms alone. They broadcast:
    one composition may stand for all the temperatures, and one temperature for all the compositions.

    Parameters
    ----------
    system : System

    Examples
    --------
    >>> import attrs
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo, parameter
    >>> @attrs.frozen
    ... class Pair:
    ...     a: float = parameter("ln γ at infinite dilution", start=0.0, scale=1.0)
    >>> class Porter:
    ...     info = ModelInfo(name="porter", summary="Demo", reference="-", valid_range="-", pair_parameters=Pair)
    ...
    ...     def __init__(self, system):
    ...         self.a = system.matrix("a")
    ...
    ...     def ln_gamma(self, T, x):
    ...         sums = self.a @ x
    ...         return sums - (x * sums).sum(axis=0) / 2
    >>> testing.check_activity_model(Porter, {"a": 1.2}, ["ethanol", "water"], reference=[(300, [0, 1], [1.2, 0])])
    """

    def __init__(self, system: System) -> None: ...

    def ln_gamma(self, T: Array, x: Array) -> Array:
        """Return ln γ of shape (n, m), from `T` in kelvin, (m,), and mole fractions `x`, (n, m), zeros included."""


class DiluentModel(Model, Protocol):
    """A model of what resins, salts and the like do to the solvents' activities, for `flashpoint_diluent_models`.

    One model is chosen for all that dissolves. A model with the class attribute `acts_on`, a trait such as "salt", is
    not chosen: it acts beside the others on the non-volatile components with that trait. It may have a method
    `ln_uncertainty(phi)`, for the half-width of `ln_factor`; by default, a rise is uncertain by half of itself.
    If it `needs` "activity", both methods also get the solvents' activities in one liquid at 25 °C, of shape (k, m).
    These exceed 1 for what would form a layer. A component with no amount must have no bearing on the others' factors.

    Parameters
    ----------
    system : System
        Lists the k volatile components first, and then those that are dissolved.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo
    >>> class ByVolume:
    ...     info = ModelInfo(name="by-volume", summary="Demo", reference="-", valid_range="-")
    ...
    ...     def __init__(self, system):
    ...         self.k = sum(each.role != "non-volatile" for each in system.components)
    ...
    ...     def ln_factor(self, phi):
    ...         return np.tile(np.log(phi[: self.k].sum(axis=0)), (self.k, 1))
    >>> testing.check_diluent_model(ByVolume, reference=[([0.25, 0.25, 0.5], [-0.693, -0.693])])
    """

    def __init__(self, system: System) -> None: ...

    def ln_factor(self, phi: Array) -> Array:
        """Return ln of the factor on each volatile component's activity, of shape (k, m).

        `phi` holds the volume fractions of all n components, of shape (n, m). The result is zero where nothing is
        dissolved, and a rise levels off as an activity nears that of the pure liquid.
        """


def trait_acted_on(model: object) -> str | None:
    """Return the trait that a diluent model acts on beside the others, or None if it is chosen by name."""
    return getattr(model, "acts_on", None)


class VapourMixingRule(Model, Protocol):
    """A rule that judges the vapour over the liquid, for the hook `flashpoint_mixing_rules`.

    It works with any activity model, vapour-pressure model and diluent model. A component with no partial pressure
    must have no bearing on the result.

    Parameters
    ----------
    system : System

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo
    >>> class Limits:
    ...     info = ModelInfo(name="limits", summary="Demo", reference="-", valid_range="-", needs=("lfl",))
    ...
    ...     def __init__(self, system):
    ...         self.weights = 1 / (101325 * system.values("lfl"))
    ...
    ...     def flammability(self, T, p):
    ...         return self.weights @ p
    >>> testing.check_mixing_rule(Limits)
    """

    def __init__(self, system: System) -> None: ...

    def flammability(self, T: Array, p: Array) -> Array:
        """Return what rises through 1 at the flash point, from `T` in K and partial pressures `p` in Pa, (n, m)."""


class ClosedFormMixingRule(Model, Protocol):
    """A rule that gives the flash point straight from the fractions, for the hook `flashpoint_mixing_rules`.

    A component with no amount must have no bearing on the result.

    Parameters
    ----------
    system : System

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo
    >>> class Harmonic:
    ...     info = ModelInfo(name="harmonic", summary="Demo", reference="-", valid_range="-", needs=("flash_point",))
    ...
    ...     def __init__(self, system):
    ...         self.inverse = 1 / system.values("flash_point")
    ...
    ...     def flash_point(self, x):
    ...         return 1 / (self.inverse @ x)
    >>> testing.check_mixing_rule(Harmonic)
    """

    def __init__(self, system: System) -> None: ...

    def flash_point(self, x: Array) -> Array:
        """Return kelvin, of shape (m,), from the fractions `x` of shape (n, m), on the basis that `info` declares."""


@attrs.frozen
class Prediction:
    """What a pure correlation answers.

    Parameters
    ----------
    flash_point : float
        Kelvin.
    uncertainty : float, optional
        The half-width of its 95 % interval in kelvin, in place of that in the correlation's `info`.
    warnings : tuple of str or Notice, default ()

    Examples
    --------
    >>> from flashpoint.plugin import Prediction
    >>> Prediction(286.0, uncertainty=8.0).flash_point
    286.0
    """

    flash_point: float
    uncertainty: float | None = None
    warnings: tuple[str | Notice, ...] = ()


class PureCorrelation(Model, Protocol):
    """A way to estimate one substance's flash point, for the hook `flashpoint_pure_correlations`.

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo, Prediction
    >>> class Ratio:
    ...     info = ModelInfo(name="ratio", summary="Demo", reference="-", valid_range="-", needs=("boiling_point",))
    ...
    ...     def estimate(self, component):
    ...         return Prediction(0.73 * component.value("boiling_point"), uncertainty=20.0)
    >>> testing.check_pure_correlation(Ratio, component="octane", reference=291.1)
    """

    def estimate(self, component: Component) -> Prediction:
        """Estimate the flash point of the `component`. Raise InputError if the correlation cannot serve it."""
