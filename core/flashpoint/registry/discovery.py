"""Finds plugins, and the models that they offer by name."""

import difflib
import os
from collections.abc import Callable, Iterable, Mapping
from importlib import metadata
from typing import Any

import pluggy

from flashpoint.base.errors import FlashpointError, InputError, PluginError, at, nearest, not_a_choice, suggest
from flashpoint.config.schema import Config
from flashpoint.registry import defaults
from flashpoint.registry.entries import Entry, Failure, checked, plain_name
from flashpoint.specs import hooks
from flashpoint.specs.component import FrozenMap
from flashpoint.specs.hooks import COMMAND_HOOK, HOOKS, PROJECT, PROPERTY_HOOK
from flashpoint.specs.models import API_VERSION, Kind
from flashpoint.specs.properties import PROPERTIES, Property, SharedProperty
from flashpoint.specs.schemes import Fact

WORLD = "world"
"""The region that has only the schemes that apply everywhere."""


def names_from_environment(choice: str) -> tuple[str, ...]:
    """Return the names in FLASHPOINT_DISABLE, FLASHPOINT_PREFER or FLASHPOINT_SCHEMES."""
    return tuple(os.environ.get(f"FLASHPOINT_{choice.upper()}", "").replace(",", " ").split())


class Registry:
    """The installed plugins, and any that are handed in.

    Make one and pass it to many calls as `plugins`, to save finding the plugins each time.

    Parameters
    ----------
    plugins : iterable, default ()
        Modules or objects with hook implementations.
    installed : bool, default True
        If false, only those are used.

    Examples
    --------
    >>> import flashpoint
    >>> registry = flashpoint.Registry()
    >>> registry.get("activity", "nrtl").info.name
    'nrtl'
    >>> flashpoint.compose(["ethanol"], plugins=registry).names
    ('ethanol',)
    """

    def __init__(self, plugins: Iterable[object] = (), *, installed: bool = True) -> None:
        self._manager = pluggy.PluginManager(PROJECT)
        self._manager.add_hookspecs(hooks)
        self._entries: list[Entry] = []
        self._failures: list[Failure] = []
        self._properties = dict(PROPERTIES)
        self._commands: list[tuple[str, str, Callable[[], Any]]] = []
        self._off: set[str] = set()
        self._schemes_are_named = False
        self._facts_of_others: dict[str, Fact] = {}
        if installed:
            self._load_installed()
        for plugin in plugins:
            self._load_handed(plugin)

    def __getstate__(self) -> dict[str, Any]:
        """Leave out pluggy's manager, whose modules cannot be pickled. Only `__init__` and `extended` use one."""
        return vars(self) | {"_manager": None, "_commands": []}

    @property
    def failures(self) -> tuple[Failure, ...]:
        """The plugins that could not be loaded, each with its error."""
        return tuple(self._failures)

    def entries(self, kind: Kind | None = None) -> list[Entry]:
        """List the models of one `kind`, such as "activity" or "scheme", or else all."""
        chosen = [entry for entry in self._entries if kind in (None, entry.kind)]
        return sorted(chosen, key=lambda entry: (list(HOOKS).index(entry.kind), entry.name))

    def matching(self, name: str, kind: Kind | None = None) -> list[Entry]:
        """List the models with this `name`, of one `kind` or of any."""
        wanted = name.strip().lower()
        return [entry for entry in self._entries if kind in (None, entry.kind) and wanted in entry.spellings]

    def get(self, kind: Kind, name: str) -> Entry:
        """Return the model of this `kind` and `name`, which may be "distribution:model". Raises InputError if none."""
        found = self.matching(name, kind)
        if len(found) > 1:
            choices = " or ".join(f"'{entry.qualified_name}'" for entry in found)
            raise PluginError(
                f"More than one plugin offers the {kind} model '{name}'. Pick one by writing {choices}.",
                code="ambiguous-model",
            )
        if not found:
            suggestions = nearest(name, (entry.name for entry in self.entries(kind)))
            raise InputError(self.explain_unknown(name, kind), code="unknown-model", suggestions=suggestions)
        return found[0]

    def extended(self, plugins: Iterable[object]) -> "Registry":
        """Return a registry with these `plugins` too."""
        other = Registry(installed=False)
        other._entries, other._failures, other._off = list(self._entries), list(self._failures), set(self._off)
        other._properties, other._commands = dict(self._properties), list(self._commands)
        other._schemes_are_named, other._facts_of_others = self._schemes_are_named, self._facts_of_others
        for plugin in plugins:
            other._load_handed(plugin)
        return other

    def replacing(self, kind: Kind, model: Any) -> "Registry":
        """Return a registry in which this `model` alone bears its name among those of its `kind`."""
        entry, other = checked(Entry(kind, model, model.__module__)), self.extended(())
        other._entries = [each for each in other._entries if (each.kind, each.name) != (kind, entry.name)] + [entry]
        return other

    def unambiguous_name(self, entry: Entry) -> str:
        """Return the name that chooses this `entry`: with its distribution, if two models share it."""
        return entry.name if len(self.matching(entry.name, entry.kind)) == 1 else entry.qualified_name

    def explain_unknown(self, name: str, kind: Kind | None = None) -> str:
        """Say why there is no model of this `name` and `kind`, and what to do."""
        message = f"There is no {kind + ' ' if kind else ''}model '{name}'. "
        if others := self.matching(name):
            message += f"That name belongs to the kind '{others[0].kind}'. "
        elif is_switched_off(self, name):
            message += "It is switched off: see `disable`, `schemes` and their FLASHPOINT_ variables. "
        elif name in defaults.CONTRIB:
            message += f"It comes with a separate plugin. {defaults.install_hint(name)}\n"
        message += suggest(name, (entry.name for entry in self.entries(kind)))
        for failure in self._failures:
            message += f"\n{failure}"
        return message

    def _load_installed(self) -> None:
        owners: dict[int, tuple[str, str]] = {}
        off = set(map(plain_name, names_from_environment("disable"))) - {PROJECT}
        for point in metadata.entry_points(group=PROJECT):
            # Reading a distribution's metadata is slow, and most entry points share one.
            if id(point.dist) not in owners:
                fields = point.dist.metadata if point.dist else None
                owners[id(point.dist)] = (fields["Name"], fields["Version"]) if fields else ("unknown", "")
            distribution, version = owners[id(point.dist)]
            # Not even imported, so that one that hangs or crashes can be switched off too.
            if (handles := {plain_name(point.name), plain_name(distribution)}) & off:
                self._off |= handles
                continue
            try:
                self._add(point.load(), distribution, version, point.name)
            except (Exception, SystemExit) as error:  # A third party's plugin must not take the others down.
                self._failures.append(Failure(point.name, distribution, _describe(error)))

    def _load_handed(self, plugin: object) -> None:
        label = getattr(plugin, "__name__", type(plugin).__name__)
        try:
            self._add(plugin() if isinstance(plugin, type) and not hasattr(plugin, "info") else plugin, label, "")
        except Exception as error:
            raise PluginError(
                f"The plugin '{label}' cannot be used: {_describe(error)}", code="invalid-plugin"
            ) from error

    def _add(self, plugin: object, distribution: str, version: str, entry_point: str = "") -> None:
        if self._manager.is_registered(plugin):
            return
        self._manager.register(plugin, name=f"{distribution}-{id(plugin)}")
        kinds = {hook: kind for kind, hook in HOOKS.items()}
        known = [*kinds, PROPERTY_HOOK, COMMAND_HOOK]
        # Calling one plugin's implementation at a time tells us whose models, and whose faults, they are.
        functions: dict[str, Callable[[], Any]] = {
            caller.name: implementation.function
            for caller in self._manager.get_hookcallers(plugin) or ()
            for implementation in caller.get_hookimpls()
            if implementation.plugin is plugin
        }
        if not functions:
            raise PluginError(f"it implements no hook. Mark a function with @hookimpl and name it one of {known}.")
        if name := min(functions.keys() - known, default=None):
            raise PluginError(f"plugin API {API_VERSION} has no hook {name}. {suggest(name, known)}")
        entries = [
            checked(Entry(kind, model, distribution, version, entry_point))
            for hook, kind in kinds.items()
            for model in functions.get(hook, list)() or ()
        ]
        self._properties = _declaring(self._properties, functions.get(PROPERTY_HOOK, list)() or ())
        self._entries += [entry for entry in entries if all(entry.model is not each.model for each in self._entries)]
        if COMMAND_HOOK in functions:
            self._commands.append((entry_point or distribution, distribution, functions[COMMAND_HOOK]))


def _declaring(properties: dict[str, Property], declared: Iterable[SharedProperty]) -> dict[str, Property]:
    result = dict(properties)
    for shared in declared:
        if not isinstance(shared, SharedProperty):
            raise PluginError(f"{shared!r} is not a SharedProperty.")
        new = Property.declared(shared)
        first = result.setdefault(shared.name, new)
        if not first.has_dimension_of(new):
            raise PluginError(f"it declares '{shared.name}' in {shared.unit}, and that is in {first.usual_unit}.")
    return result


def known_properties(registry: Registry) -> Mapping[str, Property]:
    return FrozenMap(registry._properties)


def is_switched_off(registry: Registry, name: str) -> bool:
    return plain_name(name) in registry._off


def schemes_are_chosen(registry: Registry) -> bool:
    return registry._schemes_are_named


def schemes_to_run(registry: Registry) -> list[Entry]:
    """Return the schemes that the user named, or else all but those that run only when named."""
    entries = registry.entries("scheme")
    if registry._schemes_are_named:
        return entries
    return [entry for entry in entries if not getattr(entry.model, "only_when_named", False)]


def known_facts(registry: Registry) -> dict[str, Fact]:
    """Return the facts that the schemes declare, by name. Those of a scheme that is not chosen are no mistake."""
    declared = (fact for entry in registry.entries("scheme") for fact in getattr(entry.model, "facts", ()))
    return registry._facts_of_others | {fact.name: fact for fact in declared}


def added_commands(registry: Registry) -> tuple[list[Any], list[Failure]]:
    """Return the commands that plugins add, and the plugins that failed."""
    commands, failures = [], list(registry.failures)
    for name, distribution, offer in registry._commands:
        try:
            commands += list(offer() or ())
        except (Exception, SystemExit) as error:
            failures.append(Failure(name, distribution, _describe(error)))
    return commands, failures


def enabled_plugins(registry: Registry, config: Config) -> Registry:
    """Return the registry without what the user has switched off, and with only the chosen schemes."""
    off = set(map(plain_name, (*config.disable, *names_from_environment("disable"))))
    wanted = config.schemes if config.schemes is not None else names_from_environment("schemes") or None
    if wanted is None and config.region is not None:
        wanted = _schemes_of_region(registry, config.region)
    if not off and wanted is None:
        return registry
    plugins: list[Entry | Failure] = [*registry._entries, *registry._failures]
    known = registry._off.union(*(each.handles for each in plugins))
    # A plugin that is not installed is off already, but a slip of the pen must not leave one on.
    for name in off - known:
        if meant := difflib.get_close_matches(name, known, n=1, cutoff=0.75):
            raise InputError(
                f"disable: no plugin is called '{name}'. Did you mean '{meant[0]}'?",
                code="unknown-plugin",
                suggestions=meant,
            )
    other = registry.extended(())
    other._facts_of_others = known_facts(registry)
    other._entries = [entry for entry in registry._entries if not entry.handles & off]
    other._failures = [failure for failure in registry._failures if not failure.handles & off]
    if wanted is not None:
        with at("schemes"):
            chosen = [registry.get("scheme", name) for name in wanted if plain_name(name) not in off]
        other._entries = [entry for entry in other._entries if entry.kind != "scheme" or entry in chosen]
        other._schemes_are_named = True
    other._off = known.difference(*(entry.handles for entry in other._entries))
    return other


def _schemes_of_region(registry: Registry, region: str) -> tuple[str, ...]:
    """Return the names of the usual schemes that apply everywhere, and of all that this region has."""
    regions = {entry: [*map(str.lower, getattr(entry.model, "regions", ()))] for entry in registry.entries("scheme")}
    known = [WORLD, *sorted({name for names in regions.values() for name in names})]
    if (wanted := region.strip().lower()) not in known:
        raise not_a_choice(f"region: no scheme is for '{region}'.", region, known, code="bad-argument")
    usual = schemes_to_run(registry)
    chosen = [entry for entry, names in regions.items() if wanted in names or (not names and entry in usual)]
    return tuple(map(registry.unambiguous_name, chosen))


def _describe(error: BaseException) -> str:
    return str(error) if isinstance(error, FlashpointError) else f"{type(error).__name__}: {error}"
