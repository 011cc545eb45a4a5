"""Resolves a config's components, and binds the models that it names."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations

import attrs

from flashpoint.base.errors import FlashpointError, InputError, MissingDataError, at
from flashpoint.base.lazy import Lazy
from flashpoint.base.notices import Notice
from flashpoint.calculator.tested import with_supplier_tests
from flashpoint.config.schema import ComponentConfig, Config
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.listed_value import LISTED_VALUE
from flashpoint.engine.schemes import Schemes
from flashpoint.engine.with_values import with_calibrations
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry, is_switched_off
from flashpoint.registry.entries import Entry, plain_name
from flashpoint.registry.facts import checked_facts
from flashpoint.registry.host import HOST
from flashpoint.registry.parameters import check_tables
from flashpoint.specs.component import Component
from flashpoint.specs.models import trait_acted_on
from flashpoint.specs.readings import stand_ins_of
from flashpoint.specs.traits import WATER, can_dissolve, is_undisclosed
from flashpoint.substances.binding import Binding, bind
from flashpoint.substances.expansion import expand
from flashpoint.substances.ingredients import Ingredient, Ingredients
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources
from flashpoint.substances.resolved import Resolved

_MOST_FOR_PAIRS = 40  # components; with more, they are let in as they are listed
_Members = Sequence[tuple[Dossier, Component]]


def check_names(config: Config, registry: Registry) -> None:
    """Check every model name and table of the config, used or not."""
    try:
        _check_names(config, registry)
    except InputError as error:
        if not (missing := [each for each in _plugin_differences(config, registry) if each.severity == "doubt"]):
            raise
        raise InputError(" ".join([*(each.text for each in missing), str(error)]), code=error.code) from None


def _plugin_differences(config: Config, registry: Registry) -> Iterator[Notice]:
    """Yield a notice for each plugin that an export was made with, and that is missing or has another version."""
    installed = {plain_name(each.distribution): each.version for each in registry.entries()} if config.requires else {}
    for name, version in config.requires.items():
        made_with = f"This config was made with the plugin {f'{name} {version}'.strip()}"
        if (found := installed.get(plain_name(name))) is None and not is_switched_off(registry, name):
            yield Notice("plugin-differs", f"{made_with}, which is not installed. Install it.", "doubt")
        elif found and found != version:
            yield Notice("plugin-differs", f"{made_with}, and this is {found}. The result may differ.")


def _check_names(config: Config, registry: Registry) -> None:
    for kind, name in attrs.asdict(config.models).items():
        if name is not None:
            with at(f"models.{kind}"):
                registry.get(kind, name)  # type: ignore[arg-type]
    for component in config.declared:
        for kind, name in component.given.models.items():
            with at(f"component '{component.name}': models.{kind}"):
                registry.get(kind, name)  # type: ignore[arg-type]
    check_tables(config, registry)
    checked_facts(registry, config.facts)


def assemble(config: Config, registry: Registry, ingredients: Ingredients | None = None) -> Assembly:
    """Bind a config's models to its components. Pass `ingredients` only if its names have been checked."""
    if not config.components:
        raise InputError("there are no components. List them in [[components]] tables.", code="no-components")
    if ingredients is None:
        check_names(config, registry)
        ingredients = Ingredients(config, registry)
    assembly = _with_both_models(config, registry, ingredients)
    stand_ins = tuple(dict.fromkeys(name for each in assembly.readings for name in stand_ins_of(each.model)))
    # A host's functions know only the host's own components.
    if stand_ins and HOST not in attrs.astuple(config.models):
        assembly = attrs.evolve(
            assembly, with_stand_ins=Lazy(partial(_widened, config, registry, ingredients, stand_ins))
        )
    return with_supplier_tests(assembly)


def _with_both_models(
    config: Config, registry: Registry, ingredients: Ingredients, stand_ins: Sequence[str] = ()
) -> Assembly:
    """Bind the chosen models, and the default ones too if those are to check them."""
    rule = registry.get("mixing", config.models.mixing or defaults.MIXING)
    assembly = bind_models(rule, config, registry, ingredients, stand_ins)
    if assembly.needs_default_model_check:
        by_default = attrs.evolve(config, models=attrs.evolve(config.models, activity=defaults.ACTIVITY))
        with suppress(FlashpointError):
            default = bind_models(registry.get("mixing", defaults.MIXING), by_default, registry, ingredients, stand_ins)
            if default.volatile == assembly.volatile:
                assembly = attrs.evolve(assembly, with_default_models=default)
    return with_calibrations(assembly, config)


def _widened(config: Config, registry: Registry, ingredients: Ingredients, stand_ins: Sequence[str]) -> Assembly | None:
    """Return the assembly with the stand-ins among its substances, or None if one of them cannot be had."""
    with suppress(FlashpointError):
        assembly = _with_both_models(config, registry, ingredients, stand_ins)
        put_in = assembly.formulation.stand_ins.values()
        if all(each.role != "unknown" for each in assembly.components if each.name in put_in):
            return assembly
    return None


def bind_models(
    rule: Entry, config: Config, registry: Registry, ingredients: Ingredients, stand_ins: Sequence[str] = ()
) -> Assembly:
    """Bind the mixing rule, and the activity model if the rule takes one."""
    needs = (*rule.info.needs, "vapour_pressure") if rule.judges_vapour else rule.info.needs
    substances, formulation = expand(config.components, config.rest, ingredients, stand_ins)
    found = ingredients.resolve_all(substances, needs)
    if config.defer_unknown and not config.leave_out_unknown:
        found = _deferring_missing_parameters(found, substances, rule, config, registry, ingredients, needs)
    resolved = tuple(each for _, each in found)
    if not config.is_pool:
        _refuse_duplicates([dossier for dossier, _ in found])
    members = [(dossier, each.component) for dossier, each in found]
    volatile = [(dossier, component) for dossier, component in members if not component.is_left_out]
    if rule is LISTED_VALUE:
        volatile = [(dossier, component) for dossier, component in volatile if component.role == "flammable"]

    mixing = bind(rule if volatile else LISTED_VALUE, volatile, config, ingredients.sources)
    models, activity = {"mixing": rule.name if rule is LISTED_VALUE else registry.unambiguous_name(rule)}, None
    if rule.judges_vapour:
        entry = registry.get("activity", config.models.activity or defaults.ACTIVITY)
        models["activity"] = registry.unambiguous_name(entry)
        # A pure liquid has γ = 1 in every model, so it needs no parameters.
        if len(volatile) > 1:
            activity = _bind_activity(entry, volatile, config, ingredients.sources)

    from_models = (*mixing.warnings, *(activity.warnings if activity else ()))
    facts, deferred_errors = checked_facts(registry, config.facts), {}
    if config.defer_unknown and not config.leave_out_unknown:
        deferred_errors = {
            dossier.name: dossier.why_unknown
            for dossier, each in found
            if each.component.role == "unknown" and not is_undisclosed(each.component)
        }
    return Assembly(
        resolved=resolved,
        formulation=formulation,
        models=models,
        mixing=mixing,
        activity=activity,
        diluent=_bind_chosen_diluent(members, volatile, config, registry, ingredients.sources),
        further_diluents=tuple(_bind_further_diluents(members, volatile, config, registry, ingredients.sources)),
        readings=tuple(bind(entry, members, config, ingredients.sources) for entry in registry.entries("reading")),
        basis=config.mixture.basis if config.mixture and not config.basis else config.basis,
        stated=config.stated,
        schemes=Schemes.installed(registry, resolved, config.parameters).with_facts(facts),
        model_notices=(
            *from_models,
            *_unused_choices(config, models, resolved),
            *broken_plugin_notices(registry),
            *_plugin_differences(config, registry),
        ),
        mixture=config.mixture,
        chosen_schemes=config.schemes,
        deferred_errors=deferred_errors,
    )


def _deferring_missing_parameters(
    found: Sequence[Ingredient],
    substances: Sequence[ComponentConfig],
    rule: Entry,
    config: Config,
    registry: Registry,
    ingredients: Ingredients,
    needs: tuple[str, ...],
) -> list[Ingredient]:
    """Take as unknown each component for which a model lacks parameters, alone or beside those that are kept."""
    activity = [registry.get("activity", config.models.activity or defaults.ACTIVITY)] if rule.judges_vapour else []

    def error_of(some: Sequence[Ingredient]) -> MissingDataError | None:
        volatile = [(dossier, each.component) for dossier, each in some if not each.component.is_left_out]
        try:
            for entry in (rule, *activity) if volatile else ():
                bind(entry, volatile, config, ingredients.sources)
        except MissingDataError as error:
            return error
        return None

    if error_of(found) is None:
        return list(found)
    # Those that go with the fewest others are the last to be let in. Water is the first.
    clashes = [0] * len(found)
    for i, j in combinations(range(len(found)), 2) if len(found) <= _MOST_FOR_PAIRS else ():
        if error_of([found[i], found[j]]):
            clashes[i], clashes[j] = clashes[i] + 1, clashes[j] + 1
    kept: dict[int, Ingredient] = {}
    for i in sorted(range(len(found)), key=lambda i: (WATER not in found[i][1].component.traits, clashes[i])):
        error = error_of([*kept.values(), found[i]])
        kept[i] = ingredients.as_unknown(substances[i], error, needs) if error else found[i]
    return [kept[i] for i in range(len(found))]


def _bind_chosen_diluent(
    members: _Members, volatile: _Members, config: Config, registry: Registry, sources: Sources
) -> Binding | None:
    """Bind the one model for all that dissolves. Naming a model that acts on a trait leaves the default in place."""
    chosen = config.models.diluent
    if volatile and chosen and trait_acted_on(registry.get("diluent", chosen).model):
        chosen = None
    dissolved = [(dossier, component) for dossier, component in members if can_dissolve(component)]
    if not (volatile and dissolved) or (not chosen and is_switched_off(registry, defaults.DILUENT)):
        return None
    return bind(registry.get("diluent", chosen or defaults.DILUENT), [*volatile, *dissolved], config, sources)


def _bind_further_diluents(
    members: _Members, volatile: _Members, config: Config, registry: Registry, sources: Sources
) -> Iterator[Binding]:
    """Bind each model that acts on a trait, such as "salt", which a non-volatile component has."""
    solids = [(dossier, component) for dossier, component in members if component.role == "non-volatile"]
    for entry in registry.entries("diluent") if volatile and solids else ():
        trait = trait_acted_on(entry.model)
        if own := [(dossier, component) for dossier, component in solids if trait in component.traits]:
            yield bind(entry, [*volatile, *own], config, sources)


def broken_plugin_notices(registry: Registry) -> list[Notice]:
    """Return a notice for each plugin that did not load, as it may hold values that the user relies on."""
    return [
        Notice("plugin-not-loaded", f"{failure}. The result does without it; --disable {failure.name} silences this.")
        for failure in registry.failures
    ]


def _bind_activity(entry: Entry, volatile: _Members, config: Config, sources: Sources) -> Binding:
    try:
        return bind(entry, volatile, config, sources)
    except MissingDataError as error:
        if entry.name == defaults.ACTIVITY:
            raise
        advice = f"Or use the default activity model, '{defaults.ACTIVITY}', which predicts pairs from groups."
        raise MissingDataError(f"{error}\n{advice}", code=error.code) from None


def _refuse_duplicates(dossiers: Sequence[Dossier]) -> None:
    name_by_cas: dict[str, str] = {}
    for dossier in dossiers:
        # Two grades of a cut may share a number.
        cas = dossier.identity.cas if dossier.identity.formula and not dossier.name_match else None
        if cas and name_by_cas.setdefault(cas, dossier.name) != dossier.name:
            raise InputError(
                f"'{dossier.name}' is a duplicate of '{name_by_cas[cas]}': both are CAS {cas}. List it once, with the "
                "amounts added up.",
                code="duplicate-component",
            )


def _unused_choices(config: Config, models: dict[str, str], resolved: Sequence[Resolved]) -> Iterator[Notice]:
    if config.models.activity and "activity" not in models:
        text = f"The activity model '{config.models.activity}' is not used: {models['mixing']} takes none."
        yield Notice("unused-choice", text)
    if config.models.pure and not any(each.pure_model for each in resolved):
        text = f"The correlation '{config.models.pure}' is not used: no component lacks a flash point."
        yield Notice("unused-choice", text)
    with_pairs = {table.model for pair in config.pairs for table in pair.tables}
    in_use = {name.split(":")[-1] for name in models.values()}
    if with_pairs and not config.models.activity and not with_pairs & in_use:
        text = f"The pair parameters for {', '.join(sorted(with_pairs))} are not used. Name the model in [models]."
        yield Notice("unused-choice", text)
