"""What the registry keeps of each model and each plugin."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import attrs

from flashpoint.base.errors import PluginError
from flashpoint.specs.hooks import PROJECT
from flashpoint.specs.models import API_VERSION, Kind, ModelInfo
from flashpoint.specs.sources import PHASES, DataSource

_METHODS: dict[Kind, tuple[str, ...]] = {
    "vapour_pressure": ("ln_p",),
    "activity": ("ln_gamma",),
    "diluent": ("ln_factor",),
    "pure": ("estimate",),
    "mixing": ("flammability", "flash_point"),
    "source": ("record",),
    "reading": ("compositions", "outcomes"),
    "scheme": ("classify",),
    "blend": ("value",),
}


def plain_name(name: str) -> str:
    """Return a name in the form in which pip compares names."""
    return re.sub(r"[-_.]+", "-", name.strip().lower())


@attrs.frozen
class Credit:
    """A third party's model that took part in a result."""

    name: str
    kind: str
    distribution: str
    version: str

    def __str__(self) -> str:
        return f"{self.name} ({self.kind.replace('_', '-')}, from {f'{self.distribution} {self.version}'.strip()})"


@attrs.frozen
class Entry:
    """A registered model class."""

    kind: Kind
    model: Any
    distribution: str
    version: str = ""
    entry_point: str = ""

    @property
    def info(self) -> ModelInfo:
        info: ModelInfo = self.model.info
        return info

    @property
    def name(self) -> str:
        return self.info.name

    @property
    def judges_vapour(self) -> bool:
        """For a mixing rule: whether it works on partial pressures, and not in closed form."""
        return hasattr(self.model, "flammability")

    @property
    def qualified_name(self) -> str:
        return f"{self.distribution}:{self.name}"

    @cached_property
    def spellings(self) -> tuple[str, str]:
        """The two names by which it is chosen, in lower case."""
        return self.name.lower(), self.qualified_name.lower()

    @property
    def label(self) -> str:
        return f"{self.kind.replace('_', '-')} model '{self.name}' (from {self.distribution})"

    @property
    def is_built_in(self) -> bool:
        """Whether it comes with flashpoint. Only naming may depend on this, and no result."""
        return self.distribution == PROJECT

    @property
    def credits(self) -> tuple[Credit, ...]:
        return () if self.is_built_in else (Credit(self.name, self.kind, self.distribution, self.version),)

    @property
    def handles(self) -> set[str]:
        """The names by which it can be switched off or preferred."""
        whole = () if self.is_built_in else (self.distribution,)
        return {plain_name(name) for name in (self.name, self.qualified_name, self.entry_point, *whole) if name}

    @property
    def how_to_switch_off(self) -> str:
        return (
            f'To do without it, pass --disable {self.name}, add disable = ["{self.name}"] to the config, or set '
            f"FLASHPOINT_DISABLE={self.name}."
        )


@attrs.frozen
class Failure:
    """A plugin that could not be used."""

    name: str
    distribution: str
    error: str

    @property
    def handles(self) -> set[str]:
        return {plain_name(self.name), plain_name(self.distribution)}

    def __str__(self) -> str:
        return f"Plugin '{self.name}' of {self.distribution} did not load: {self.error}"


def checked(entry: Entry) -> Entry:
    """Return the entry, or raise PluginError if its model breaks the contract of its kind."""
    model, info = entry.model, getattr(entry.model, "info", None)
    if not isinstance(info, ModelInfo):
        raise PluginError(f"{model!r} has no class attribute `info = ModelInfo(...)`.", code="invalid-plugin")
    if info.api_version != API_VERSION:
        raise PluginError(
            f"'{info.name}' was written for plugin API version {info.api_version}, and this flashpoint has "
            f"version {API_VERSION}. Upgrade whichever of the two is older.",
            code="plugin-api-mismatch",
        )
    if fault := next(_faults(entry), None):
        raise PluginError(fault, code="invalid-plugin")
    return entry


def _faults(entry: Entry) -> Iterator[str]:
    kind, model, info = entry.kind, entry.model, entry.info
    if not any(hasattr(model, method) for method in _METHODS[kind]):
        yield f"the {kind} model '{info.name}' lacks the method {' or '.join(_METHODS[kind])}."
    if kind == "scheme":
        if any(isinstance(getattr(model, key, None), property | None) for key in ("limits_C", "classes")):
            yield f"the scheme '{info.name}' needs the class attributes limits_C and classes."
    elif kind == "source":
        if not isinstance(getattr(model, "priority", None), int | float):
            yield f"the source '{info.name}' needs a number as its priority. Subclass DataSource."
        if declared(entry, "phase") not in PHASES:
            yield f"the source '{info.name}' needs one of {', '.join(PHASES)} as its phase."
        if not isinstance(declared(entry, "after"), tuple | list):
            yield f"""the source '{info.name}' needs a tuple of names as `after`, such as ("cuts",)."""
    for schema in (info.component_parameters, info.pair_parameters, info.shared_parameters):
        if schema is not None and not attrs.has(schema):
            yield f"the parameters of '{info.name}' must be an attrs class, and {schema!r} is not."


def declared(source: Entry, attribute: str) -> Any:
    """Return a source's class attribute, or else the default that DataSource has for it."""
    return getattr(source.model, attribute, getattr(DataSource, attribute))
