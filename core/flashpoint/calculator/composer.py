"""Assembles the models named in a config into a Calculator."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import attrs

from flashpoint.base.errors import FlashpointError, InputError, MissingDataError, at
from flashpoint.calculator.calculator import Calculator
from flashpoint.config.files import ConfigLike, load_config
from flashpoint.config.schema import Config
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.with_values import with_calibration
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry, enabled_plugins
from flashpoint.registry.entries import Entry
from flashpoint.registry.host import Host
from flashpoint.registry.parameters import check_tables
from flashpoint.results.classes import Schemes
from flashpoint.specs.component import Component
from flashpoint.substances.binding import Binding, bind
from flashpoint.substances.ingredients import Ingredients
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources
from flashpoint.substances.resolved import Resolved

PathLike = str | os.PathLike[str]


def compose(
    config: ConfigLike,
    *,
    mixing: str | None = None,
    activity: str | None = None,
    vapour_pressure: str | None = None,
    pure: str | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    host: Host | None = None,
    leave_out_unknown: bool = False,
    defer_unknown: bool = False,
    disable: Iterable[str] = (),
    prefer: Iterable[str] = (),
    schemes: Iterable[str] | None = None,
) -> Calculator:
    """A calculator for a config: a path, a mapping of the same shape, or a list of components.

    The model keywords override the config's [models]. `library` is a file of your own components and pairs.
    `plugins` are modules or objects with hook implementations, used beside the installed ones, or a Registry.
    `host` supplies a simulator's own activity coefficients and vapour pressures. With `leave_out_unknown`, an
    ingredient that cannot be looked up is no error, but no class is certain. With `defer_unknown`, it is an error only
    in a mixture that holds some. `disable` names plugins to switch off, `prefer` the sources that are to win, and
    `schemes` the only schemes to use.
    """
    chosen = configure(
        config,
        library,
        leave_out_unknown=leave_out_unknown,
        disable=disable,
        prefer=prefer,
        schemes=schemes,
        mixing=mixing,
        activity=activity,
        vapour_pressure=vapour_pressure,
        pure=pure,
    )
    chosen, registry = attrs.evolve(chosen, defer_unknown=defer_unknown), registry_for(chosen, plugins)
    if host is not None:
        if not isinstance(host, Host):
            raise InputError("host must be a flashpoint.Host. Write host=flashpoint.Host(gamma=...).")
        chosen, registry = host.applied_to(chosen), registry.extended([host])
    with at(chosen.path):
        return Calculator(assemble(chosen, registry))


def registry_for(config: Config, plugins: Iterable[object] | Registry) -> Registry:
    if not isinstance(plugins, Registry):
        plugins = Registry(plugins if isinstance(plugins, Iterable) else [plugins])
    with at(config.path):
        return enabled_plugins(plugins, config)


def configure(
    config: ConfigLike,
    library: PathLike | None = None,
    *,
    non_volatile: Iterable[str] = (),
    leave_out_unknown: bool = False,
    disable: Iterable[str] = (),
    prefer: Iterable[str] = (),
    schemes: Iterable[str] | None = None,
    **models: str | None,
) -> Config:
    """The config with a caller's overrides applied."""
    loaded = load_config(config)
    overrides = {kind: name for kind, name in models.items() if name is not None}
    for kind, name in overrides.items():
        if not isinstance(name, str):
            raise InputError(f"{kind}={name!r} is not a name. Hand your own model to plugins=[...], then name it.")
    return attrs.evolve(
        loaded,
        models=attrs.evolve(loaded.models, **overrides),
        libraries=(Path(library), *loaded.libraries) if library else loaded.libraries,
        non_volatile=(*loaded.non_volatile, *_names(non_volatile)),
        leave_out_unknown=leave_out_unknown or loaded.leave_out_unknown,
        disable=(*loaded.disable, *_names(disable)),
        prefer=(*_names(prefer), *loaded.prefer),
        schemes=loaded.schemes if schemes is None else _names(schemes),
    )


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def check_names(config: Config, registry: Registry) -> None:
    """Every model name and table of the config, used or not."""
    for kind, name in attrs.asdict(config.models).items():
        if name is not None:
            with at(f"models.{kind}"):
                registry.get(kind, name)  # type: ignore[arg-type]
    for component in config.components:
        for kind, name in component.given.models.items():
            with at(f"component '{component.name}': models.{kind}"):
                registry.get(kind, name)  # type: ignore[arg-type]
    check_tables(config, registry)


def assemble(config: Config, registry: Registry, ingredients: Ingredients | None = None) -> Assembly:
    if not config.components:
        raise InputError("there are no components. List them in [[components]] tables.")
    check_names(config, registry)
    ingredients = ingredients or Ingredients(config, registry)
    assembly = _assemble(config, registry, ingredients)
    if assembly.wants_reference:
        by_default = attrs.evolve(config.models, mixing=defaults.MIXING, activity=defaults.ACTIVITY)
        with suppress(FlashpointError):
            reference = _assemble(attrs.evolve(config, models=by_default), registry, ingredients)
            if reference.volatile == assembly.volatile:
                assembly = attrs.evolve(assembly, reference=reference)
    return with_calibration(assembly, config.calibration)


def _assemble(config: Config, registry: Registry, ingredients: Ingredients) -> Assembly:
    rule = registry.get("mixing", config.models.mixing or defaults.MIXING)
    needs = (*rule.info.needs, "vapour_pressure") if rule.judges_vapour else rule.info.needs
    sources = ingredients.sources
    dossiers, resolved = zip(*ingredients.resolve_all(config.components, needs), strict=True)
    _refuse_twins(dossiers)
    members = [
        (dossier, each.component)
        for dossier, each in zip(dossiers, resolved, strict=True)
        if not each.component.is_left_out
    ]
    if not members:
        raise InputError("there is no liquid, only components that are left out. Add the solvent, even if it is water.")
    mixing = bind(rule, members, config, sources)
    models = {"mixing": registry.unambiguous_name(rule)}
    activity = None
    if rule.judges_vapour:
        entry = registry.get("activity", config.models.activity or defaults.ACTIVITY)
        models["activity"] = registry.unambiguous_name(entry)
        # A pure liquid has γ = 1 in every model, so it needs no parameters.
        activity = _bind_activity(entry, members, config, sources) if len(members) > 1 else None
    warnings = (*mixing.warnings, *_unused(config, models, resolved))
    if activity:
        warnings += activity.warnings
    schemes = Schemes.installed(registry, resolved, config.parameters)
    warnings += load_warnings(registry)
    refusals = {
        dossier.name: dossier.why_unknown
        for dossier, each in zip(dossiers, resolved, strict=True)
        if config.defer_unknown and not config.leave_out_unknown and each.component.role == "unknown"
    }
    return Assembly(
        tuple(resolved), models, mixing, activity, warnings, config.mixture, schemes, config.schemes, refusals=refusals
    )


def load_warnings(registry: Registry) -> tuple[str, ...]:
    """A source that did not load may hold the very values that the user relies on."""
    return tuple(
        f"{failure}. The result does without it; --disable {failure.name} silences this."
        for failure in registry.failures
    )


def _bind_activity(
    entry: Entry, members: Sequence[tuple[Dossier, Component]], config: Config, sources: Sources
) -> Binding:
    try:
        return bind(entry, members, config, sources)
    except MissingDataError as error:
        if entry.name == defaults.ACTIVITY:
            raise
        raise MissingDataError(
            f"{error}\nOr use the default activity model, '{defaults.ACTIVITY}', which predicts pairs from groups."
        ) from None


def _refuse_twins(dossiers: Sequence[Dossier]) -> None:
    seen: dict[str, str] = {}
    for dossier in dossiers:
        # Two grades of a cut may share a number.
        cas = dossier.identity.cas if dossier.identity.formula and not dossier.name_match else None
        if cas and seen.setdefault(cas, dossier.name) != dossier.name:
            raise InputError(
                f"'{dossier.name}' is a duplicate of '{seen[cas]}': both are CAS {cas}. List it once, with the "
                "amounts added up."
            )


def _unused(config: Config, models: dict[str, str], resolved: Sequence[Resolved]) -> Iterable[str]:
    """Choices of the user's that had no effect."""
    if config.models.activity and "activity" not in models:
        yield f"The activity model '{config.models.activity}' is not used: {models['mixing']} takes none."
    if config.models.pure and not any(each.pure_model for each in resolved):
        yield f"The correlation '{config.models.pure}' is not used: no component lacks a flash point."
    offered = {table.model for pair in config.pairs for table in pair.tables}
    if offered and not config.models.activity and not offered & {name.split(":")[-1] for name in models.values()}:
        yield f"The pair parameters for {', '.join(sorted(offered))} are not used. Name the model in [models]."
