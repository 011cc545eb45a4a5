"""Finds plugins, and the models that they offer by name."""

from collections.abc import Iterable
from importlib import metadata
from typing import Any

import attrs
import pluggy

from flashpoint.base.errors import InputError, PluginError, suggest
from flashpoint.registry import defaults
from flashpoint.specs import hooks
from flashpoint.specs.hooks import HOOKS, PROJECT
from flashpoint.specs.models import API_VERSION, Kind, ModelInfo

_METHODS: dict[Kind, tuple[str, ...]] = {
    "vapour_pressure": ("ln_p",),
    "activity": ("ln_gamma",),
    "pure": ("estimate",),
    "mixing": ("flammability", "flash_point"),
    "source": ("record",),
    "scheme": ("classify",),
}


@attrs.frozen
class Entry:
    """A registered model class."""

    kind: Kind
    model: Any
    distribution: str
    version: str = ""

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

    @property
    def label(self) -> str:
        return f"{self.kind.replace('_', '-')} model '{self.name}' (from {self.distribution})"


@attrs.frozen
class Failure:
    """A plugin that could not be used."""

    name: str
    distribution: str
    error: str


class Registry:
    """The installed plugins, and any handed in: modules or objects with hook implementations.

    Build one and pass it to many calls to save finding the plugins each time.
    """

    def __init__(self, plugins: Iterable[object] = (), *, installed: bool = True) -> None:
        self._manager = pluggy.PluginManager(PROJECT)
        self._manager.add_hookspecs(hooks)
        self._entries: list[Entry] = []
        self._failures: list[Failure] = []
        if installed:
            self._load_installed()
        for plugin in plugins:
            self._load_handed(plugin)

    @property
    def failures(self) -> tuple[Failure, ...]:
        return tuple(self._failures)

    def entries(self, kind: Kind | None = None) -> list[Entry]:
        chosen = [entry for entry in self._entries if kind in (None, entry.kind)]
        return sorted(chosen, key=lambda entry: (list(HOOKS).index(entry.kind), entry.name))

    def matching(self, name: str, kind: Kind | None = None) -> list[Entry]:
        wanted = name.strip().lower()
        return [
            entry
            for entry in self._entries
            if kind in (None, entry.kind) and wanted in (entry.name.lower(), entry.qualified_name.lower())
        ]

    def get(self, kind: Kind, name: str) -> Entry:
        """The model of this name, or of the name "distribution:model"."""
        found = self.matching(name, kind)
        if len(found) > 1:
            choices = " or ".join(f"'{entry.qualified_name}'" for entry in found)
            raise PluginError(f"More than one plugin offers the {kind} model '{name}'. Pick one by writing {choices}.")
        if not found:
            raise InputError(self.explain_unknown(name, kind))
        return found[0]

    def extended(self, plugins: Iterable[object]) -> "Registry":
        """A registry with these plugins too."""
        other = Registry(plugins, installed=False)
        other._entries += self._entries
        other._failures += self._failures
        return other

    def replacing(self, kind: Kind, model: Any) -> "Registry":
        """A registry in which this model alone bears its name."""
        entry, other = _checked(kind, model, model.__module__, ""), self.extended(())
        other._entries = [each for each in other._entries if (each.kind, each.name) != (kind, entry.name)] + [entry]
        return other

    def unambiguous_name(self, entry: Entry) -> str:
        return entry.name if len(self.matching(entry.name, entry.kind)) == 1 else entry.qualified_name

    def explain_unknown(self, name: str, kind: Kind | None = None) -> str:
        message = f"There is no {kind + ' ' if kind else ''}model '{name}'. "
        if others := self.matching(name):
            message += f"That name belongs to the kind '{others[0].kind}'. "
        elif name in defaults.CONTRIB:
            message += f"It comes with a separate plugin. {defaults.install_hint(name)}\n"
        message += suggest(name, (entry.name for entry in self.entries(kind)))
        for failure in self._failures:
            message += f"\nPlugin '{failure.name}' of {failure.distribution} did not load: {failure.error}"
        return message

    def _load_installed(self) -> None:
        owners: dict[int, tuple[str, str]] = {}
        for point in metadata.entry_points(group=PROJECT):
            # Reading a distribution's metadata is slow, and most entry points share one.
            if id(point.dist) not in owners:
                fields = point.dist.metadata if point.dist else None
                owners[id(point.dist)] = (fields["Name"], fields["Version"]) if fields else ("unknown", "")
            distribution, version = owners[id(point.dist)]
            try:
                self._add(point.load(), distribution, version)
            except (Exception, SystemExit) as error:  # A stranger's plugin must not take the others down.
                self._failures.append(Failure(point.name, distribution, _describe(error)))

    def _load_handed(self, plugin: object) -> None:
        label = getattr(plugin, "__name__", type(plugin).__name__)
        try:
            self._add(plugin() if isinstance(plugin, type) and not hasattr(plugin, "info") else plugin, label, "")
        except Exception as error:
            raise PluginError(f"The plugin '{label}' cannot be used: {_describe(error)}") from error

    def _add(self, plugin: object, distribution: str, version: str) -> None:
        if self._manager.is_registered(plugin):
            return
        self._manager.register(plugin, name=f"{distribution}-{id(plugin)}")
        kinds = {hook: kind for kind, hook in HOOKS.items()}
        callers = self._manager.get_hookcallers(plugin)
        if not callers:
            raise PluginError(
                f"it implements no hook. Mark a function with @hookimpl and name it one of {list(kinds)}."
            )
        entries = []
        for caller in callers:
            if caller.name not in kinds:
                raise PluginError(f"plugin API {API_VERSION} has no hook {caller.name}. {suggest(caller.name, kinds)}")
            # Calling one plugin's implementation at a time tells us whose models, and whose faults, they are.
            for implementation in caller.get_hookimpls():
                if implementation.plugin is plugin:
                    models: Any = implementation.function() or ()
                    entries += [_checked(kinds[caller.name], model, distribution, version) for model in models]
        self._entries += entries


def _checked(kind: Kind, model: Any, distribution: str, version: str) -> Entry:
    info = getattr(model, "info", None)
    if not isinstance(info, ModelInfo):
        raise PluginError(f"{model!r} has no class attribute `info = ModelInfo(...)`.")
    if info.api_version != API_VERSION:
        raise PluginError(
            f"'{info.name}' was written for plugin API version {info.api_version}, and this flashpoint has "
            f"version {API_VERSION}. Upgrade whichever of the two is older."
        )
    if not any(hasattr(model, method) for method in _METHODS[kind]):
        raise PluginError(f"the {kind} model '{info.name}' lacks the method {' or '.join(_METHODS[kind])}.")
    if kind == "scheme" and not (hasattr(model, "limits_C") and hasattr(model, "classes")):
        raise PluginError(f"the scheme '{info.name}' needs the class attributes limits_C and classes.")
    for schema in (info.component_parameters, info.pair_parameters, info.shared_parameters):
        if schema is not None and not attrs.has(schema):
            raise PluginError(f"the parameters of '{info.name}' must be an attrs class, and {schema!r} is not.")
    return Entry(kind, model, distribution, version)


def _describe(error: BaseException) -> str:
    return str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
