"""What a model is told about the liquid. All values are SI."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, Literal, Protocol, TypeVar, get_args

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import MissingDataError, nearest, suggest
from flashpoint.base.units import Basis as Basis
from flashpoint.specs.formula import parse_formula
from flashpoint.specs.gas import INERT_ESCAPES_BELOW_K
from flashpoint.specs.properties import PROPERTIES, Property

Role = Literal["flammable", "inert", "non-volatile", "unknown"]
Origin = Literal["given", "measured", "estimated"]

V = TypeVar("V")

_NON_METALS = {"C", "H", "D", "T", "N", "O", "S", "P", "Si", "F", "Cl", "Br", "I"}


class FrozenMap(Mapping[str, V]):
    """A read-only mapping that, unlike MappingProxyType, can be pickled."""

    def __init__(self, items: Mapping[str, V] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: str) -> V:
        return self._items[key]

    # Mapping's own two would raise and catch an error for each key that is missing.
    def __contains__(self, key: object) -> bool:
        return key in self._items

    def get(self, key: str, default: Any = None) -> Any:
        return self._items.get(key, default)

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


def frozen_map(items: Mapping[str, Any]) -> Mapping[str, Any]:
    return FrozenMap(items)


@attrs.frozen
class Datum:
    """A number, with where it came from and how sure it is.

    Parameters
    ----------
    value : float
        In SI.
    source : str
        Where it is from, in words for the user.
    origin : {"given", "measured", "estimated"}, default "measured"
        Values win in this order.
    uncertainty : float, optional
        The half-width of its 95 % interval, in the value's unit.
    span : (float, float), optional
        The lowest and the highest plausible value, where these reach further than the uncertainty.

    Examples
    --------
    >>> from flashpoint.plugin import Datum
    >>> Datum(309.0, "our test 114", uncertainty=1.5, span=(305.0, 310.0)).below_and_above
    (4.0, 1.5)
    """

    value: float
    source: str
    origin: Origin = "measured"
    uncertainty: float | None = None
    span: tuple[float, float] | None = None

    @property
    def below_and_above(self) -> tuple[float, float]:
        """How far the 95 % interval reaches on each side."""
        low, high = self.span or (self.value, self.value)
        return max(self.uncertainty or 0.0, self.value - low), max(self.uncertainty or 0.0, high - self.value)

    def reaching(self, value: float) -> "Datum":
        """Return a copy whose span holds this `value` too."""
        ends = (*(self.span or ()), self.value, value)
        return attrs.evolve(self, span=(min(ends), max(ends)))


def preference(datum: Datum) -> tuple[int, float]:
    """Give a sort key that puts given before measured before estimated values, and estimates by their uncertainty.

    Parameters
    ----------
    datum : Datum

    Examples
    --------
    >>> from flashpoint.plugin import Datum, preference
    >>> min([Datum(300.0, "a rule", "estimated"), Datum(305.0, "a handbook")], key=preference).source
    'a handbook'
    """
    is_estimate = datum.origin == "estimated"
    return get_args(Origin).index(datum.origin), (datum.uncertainty or math.inf) if is_estimate else 0.0


class PressureCurve(Protocol):
    """A vapour-pressure model, bound to its component."""

    def ln_p(self, T: Array) -> Array: ...


@attrs.frozen
class Component:
    """One substance, with every value that was given or found for it.

    Parameters
    ----------
    name : str
        As the user wrote it.
    role : {"flammable", "inert", "non-volatile", "unknown"}, default "flammable"
    data : mapping
        A `Datum` in SI for each property that is known: `flash_point`, `rival_flash_point`, `boiling_point` and
        `distilled_0`, `_5`, `_10` and `_50` (K); `hvap` and `heat_of_combustion` (J/mol); `molar_mass` (kg/mol);
        `density` (kg/m³); `molar_volume` (m³/mol); `lfl` and `ufl` (mol/mol); `carbon_atoms`; and those that plugins
        declare.
    cas, smiles, formula, resolved_name : str, optional
        What the name was taken as.
    parameters : object, optional
        Its table for the model being bound, as that model's `component_parameters` class.
    vapour_pressure : VapourPressureModel, optional
        Its curve, which `ln_p` calls.
    traits : tuple of str, default ()
        Words such as "water", "acid" or "gas oil".

    Examples
    --------
    >>> import flashpoint
    >>> ethanol = flashpoint.compose(["EtOH"]).components[0]
    >>> ethanol.cas, ethanol.atoms, round(ethanol.value("boiling_point"))
    ('64-17-5', {'C': 2, 'H': 6, 'O': 1}, 352)
    """

    name: str
    role: Role = "flammable"
    data: Mapping[str, Datum] = attrs.field(factory=dict, converter=frozen_map)
    cas: str | None = None
    smiles: str | None = None
    formula: str | None = None
    resolved_name: str | None = None
    parameters: Any = None
    vapour_pressure: PressureCurve | None = None
    traits: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    _properties: Mapping[str, Property] = attrs.field(default=FrozenMap(PROPERTIES), kw_only=True, eq=False, repr=False)

    @property
    def atoms(self) -> dict[str, int]:
        """Atom counts; empty if the formula is unknown."""
        return parse_formula(self.formula) if self.formula else {}

    @property
    def is_organic(self) -> bool:
        """Known to hold carbon, and no metal."""
        return "C" in self.atoms and self.atoms.keys() <= _NON_METALS

    @property
    def is_left_out(self) -> bool:
        """Non-volatile, unknown, or an inert gas, which leaves the cup long before the liquid could flash."""
        boiling = self.data.get("boiling_point")
        is_gas = boiling is not None and boiling.value < INERT_ESCAPES_BELOW_K
        return self.role in ("non-volatile", "unknown") or (self.role == "inert" and is_gas)

    def value(self, key: str) -> float:
        """Return the property `key` in SI. A missing one raises a MissingDataError that tells the user what to add."""
        if key not in self.data:
            if key not in self._properties:
                raise MissingDataError(
                    f"A model asks for the property '{key}', which no plugin declares. Its author can declare it with "
                    f"the hook flashpoint_properties. {suggest(key, self._properties)}",
                    code="unknown-property",
                    suggestions=nearest(key, self._properties),
                )
            unit = self._properties[key].usual_unit
            example = f'"... {unit}"' if unit else "..."
            raise MissingDataError(
                f"'{self.name}' has no {key}. Add {key} = {example} to its [[components]] table.",
                code="missing-property",
            )
        return self.data[key].value

    def ln_p(self, T: Array) -> Array:
        """Return ln(vapour pressure / Pa) at the temperatures `T`, in kelvin."""
        if self.vapour_pressure is None:
            raise MissingDataError(
                f"'{self.name}' has no vapour pressure. Give it a vapour-pressure table.", code="missing-property"
            )
        return self.vapour_pressure.ln_p(T)


def properties_of(component: Component) -> Mapping[str, Property]:
    """Return the properties that a component can have: the core's, and those that plugins declare."""
    return component._properties


@attrs.frozen
class Pair:
    """A model's parameters for two components of a `System`.

    Parameters
    ----------
    i, j : int
        Their positions. In a key such as a12, "1" is i and "2" is j.
    parameters : object
        As the model's `pair_parameters` class, in SI.

    Examples
    --------
    >>> from types import SimpleNamespace
    >>> from flashpoint.plugin import Pair
    >>> Pair(0, 1, SimpleNamespace(a12=1.6, a21=0.8)).parameters.a12
    1.6
    """

    i: int
    j: int
    parameters: Any


@attrs.frozen
class System:
    """What a mixture's model is made from: the volatile components, and the model's own parameters.

    Parameters
    ----------
    components : tuple of Component
    pairs : tuple of Pair, default ()
        Every pair, if the model declares `pair_parameters`.
    parameters : object, optional
        The model's `shared_parameters`, which belong to no single component or pair.

    Examples
    --------
    >>> from types import SimpleNamespace
    >>> from flashpoint.plugin import Component, Pair, System
    >>> system = System((Component("one"), Component("two")), (Pair(0, 1, SimpleNamespace(a12=1.6, a21=0.8)),))
    >>> system.matrix("a12", "a21").tolist()
    [[0.0, 1.6], [0.8, 0.0]]
    """

    components: tuple[Component, ...]
    pairs: tuple[Pair, ...] = ()
    parameters: Any = None

    def values(self, key: str) -> Array:
        """Return the property `key` of every component, in SI."""
        return np.array([component.value(key) for component in self.components])

    def matrix(self, forward: str, backward: str | None = None) -> Array:
        """Return pair parameters as a matrix: `forward` at [i, j], and `backward`, or else the same, at [j, i]."""
        result = np.zeros((len(self.components),) * 2)
        for pair in self.pairs:
            result[pair.i, pair.j] = getattr(pair.parameters, forward)
            result[pair.j, pair.i] = getattr(pair.parameters, backward or forward)
        return result
