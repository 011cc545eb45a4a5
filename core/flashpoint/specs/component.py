"""What a model is told about the liquid. All values are SI."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, Literal, Protocol, TypeVar, get_args

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import MissingDataError, nearest, suggest
from flashpoint.specs.formula import parse_formula
from flashpoint.specs.gas import INERT_ESCAPES_BELOW_K
from flashpoint.specs.properties import PROPERTIES, Property

Role = Literal["flammable", "inert", "non-volatile", "unknown"]
Origin = Literal["given", "measured", "estimated"]
Basis = Literal["mole", "mass", "volume"]

V = TypeVar("V")

_NON_METALS = {"C", "H", "D", "T", "N", "O", "S", "P", "Si", "F", "Cl", "Br", "I"}


class FrozenMap(Mapping[str, V]):
    """A read-only mapping that, unlike MappingProxyType, can be pickled."""

    def __init__(self, items: Mapping[str, V] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: str) -> V:
        return self._items[key]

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
    """A number, where it came from, and the half-width of its 95 % interval if that is known."""

    value: float
    source: str
    origin: Origin = "measured"
    uncertainty: float | None = None
    span: tuple[float, float] | None = None
    """The lowest and the highest plausible value, where these reach further than the uncertainty."""

    @property
    def below_and_above(self) -> tuple[float, float]:
        """How far the 95 % interval reaches on each side."""
        low, high = self.span or (self.value, self.value)
        return max(self.uncertainty or 0.0, self.value - low), max(self.uncertainty or 0.0, high - self.value)

    def reaching(self, value: float) -> "Datum":
        """With a span that holds this value too."""
        ends = (*(self.span or ()), self.value, value)
        return attrs.evolve(self, span=(min(ends), max(ends)))


def preference(datum: Datum) -> tuple[int, float]:
    """Sorts given before measured before estimated, and estimates by their uncertainty."""
    is_estimate = datum.origin == "estimated"
    return get_args(Origin).index(datum.origin), (datum.uncertainty or math.inf) if is_estimate else 0.0


class PressureCurve(Protocol):
    """A vapour-pressure model, bound to its component."""

    def ln_p(self, T: Array) -> Array: ...


@attrs.frozen
class Component:
    """One substance, with every value that was given or found for it."""

    name: str
    role: Role = "flammable"
    data: Mapping[str, Datum] = attrs.field(factory=dict, converter=frozen_map)
    cas: str | None = None
    smiles: str | None = None
    formula: str | None = None
    resolved_name: str | None = None
    parameters: Any = None
    """The component's table for the model being bound, as that model's `component_parameters` class."""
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
        """A property such as "boiling_point". A missing one is an error that tells the user what to add."""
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
        """ln(vapour pressure / Pa)."""
        if self.vapour_pressure is None:
            raise MissingDataError(
                f"'{self.name}' has no vapour pressure. Give it a vapour-pressure table.", code="missing-property"
            )
        return self.vapour_pressure.ln_p(T)


def properties_of(component: Component) -> Mapping[str, Property]:
    """Those that it can have: the core's, and those that plugins declare."""
    return component._properties


@attrs.frozen
class Pair:
    """Parameters for components i and j: "1" in a key such as a12 is i, and "2" is j."""

    i: int
    j: int
    parameters: Any


@attrs.frozen
class System:
    """The volatile components of a mixture, with the parameters of the model being bound."""

    components: tuple[Component, ...]
    pairs: tuple[Pair, ...] = ()
    parameters: Any = None
    """The model's `shared_parameters`, which belong to no single component or pair."""

    def values(self, key: str) -> Array:
        """One property of every component."""
        return np.array([component.value(key) for component in self.components])

    def matrix(self, forward: str, backward: str | None = None) -> Array:
        """Pair parameters as a matrix with a zero diagonal: matrix("a12", "a21"), or matrix("k") if symmetric."""
        result = np.zeros((len(self.components),) * 2)
        for pair in self.pairs:
            result[pair.i, pair.j] = getattr(pair.parameters, forward)
            result[pair.j, pair.i] = getattr(pair.parameters, backward or forward)
        return result
