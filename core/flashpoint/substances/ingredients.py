"""Resolves each ingredient once, however many mixtures hold it, and reports all the unknown ones together."""

import copy
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import attrs

from flashpoint.base.errors import (
    FlashpointError,
    InputError,
    MissingDataError,
    UnknownIngredientsError,
    UnknownNameError,
)
from flashpoint.config.schema import ComponentConfig, Config
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Component
from flashpoint.specs.sources import Identity, Premix, Query, Record, name_key
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources
from flashpoint.substances.resolved import Resolved, resolve
from flashpoint.text import Temperature

Ingredient = tuple[Dossier, Resolved]

_WAYS_OUT = (
    'If its data sheet shows a solid or a polymer with no solvent in it, pass --non-volatile "NAME" (in a config, '
    'role = "non-volatile"). If it is a liquid, define it in a [[components]] table with its flash_point and like = '
    '"a similar substance". --leave-out-unknown answers without it: the result may then be too high, and no class '
    "is certain."
)


class Ingredients:
    """For one config: a query must stand for the same component table each time."""

    def __init__(self, config: Config, registry: Registry) -> None:
        self.sources = Sources(registry, config)
        self.config, self._registry = config, registry
        self._dossiers: dict[Query, Dossier | UnknownNameError] = {}
        self._resolved: dict[tuple[Query, str, tuple[str, ...]], Ingredient] = {}
        self._premixes: dict[Query, Premix | None] = {}

    def component(self, wanted: str | Query) -> ComponentConfig:
        """The config's entry for this substance under any of its names, or else one to look up."""
        component = self.config.component(wanted)
        if self.config.components and not self.config.declares(component.query):
            return self._entries_by_substance.get(self.substance(component), component)
        return component

    @cached_property
    def _entries_by_substance(self) -> dict[str, ComponentConfig]:
        entries: dict[str, list[ComponentConfig]] = {}
        for component in self.config.components:
            with suppress(InputError):
                if not self.premix(component):
                    entries.setdefault(self.dossier(component).identity.key, []).append(component)
        return {key: found[0] for key, found in entries.items() if len(found) == 1}

    def premix(self, component: ComponentConfig) -> Premix | None:
        """Its own parts, or those that a source reads in its name. What the user has described is one substance."""
        if component.premix:
            return component.premix
        if component.query not in self._premixes:
            given, flash_points = component.given, component.given.values.get("flash_point")
            is_described = (
                any((given.values.keys() - {"flash_point"}, given.tables, given.role, given.like, given.traits))
                or any((component.formula, component.query.smiles))
                or component.is_among(self.config.non_volatile)
            )
            found = None if is_described else self.sources.premix(component.query)
            premix = found[0] if found else None
            if premix:
                premix = attrs.evolve(premix, notices=(*premix.notices, *given.notes))
                if stated := Temperature(flash_points[0].value) if flash_points else given.flash_point_bound:
                    premix = attrs.evolve(component, premix=premix).with_flash_point(stated, "given").premix
            self._premixes[component.query] = premix
        return self._premixes[component.query]

    def dossier(self, component: ComponentConfig) -> Dossier:
        if component.query not in self._dossiers:
            try:
                self._dossiers[component.query] = gather(self._with_stated_role(component), self.sources)
            except UnknownNameError as error:
                self._dossiers[component.query] = error
        found = self._dossiers[component.query]
        if isinstance(found, UnknownNameError):
            # A copy, because callers put their place in front of the message.
            raise copy.copy(found)
        return found

    def properties_of(self, query: Query) -> Component | None:
        """Return a substance's listed properties, or None for a premix or for what may be left out as unknown."""
        component = self.component(query)
        try:
            return None if self.premix(component) else self.dossier(component).component()
        except UnknownNameError:
            if self.config.leave_out_unknown:
                return None
            raise

    def substance(self, component: ComponentConfig) -> str:
        """A key that all names of one substance share, unless the user has given one of them values of its own."""
        key_of_name = f"named {name_key(component.name)} {component.query.cas}"
        try:
            if self.premix(component):
                return key_of_name
            dossier = self.dossier(component)
        except InputError:
            return key_of_name
        given = dossier.records[0]
        has_own_values = given != Record(role_source=given.role_source)
        return key_of_name if dossier.name_match or has_own_values else dossier.identity.key

    def resolve_all(self, components: Sequence[ComponentConfig], needs: tuple[str, ...]) -> list[Ingredient]:
        ingredients = []
        reasons: dict[str, FlashpointError] = {}
        for component in components:
            try:
                ingredients.append(self._resolve_once(component, needs))
            except MissingDataError as error:
                if component.given.values or component.given.tables:
                    raise
                reasons[component.name] = reason = copy.copy(error)
                ingredients.append(self.as_unknown(component, reason, needs))
        if reasons and not (self.config.leave_out_unknown or self.config.defer_unknown):
            raise unknown_ingredients(reasons)
        return ingredients

    def as_unknown(self, component: ComponentConfig, reason: MissingDataError, needs: tuple[str, ...]) -> Ingredient:
        """Return the component as one that nothing is known of, for this reason."""
        return self._resolve(_unknown_dossier(component, reason), needs)

    def _resolve_once(self, component: ComponentConfig, needs: tuple[str, ...]) -> Ingredient:
        key = component.query, component.name, needs
        if key not in self._resolved:
            self._resolved[key] = self._resolve(attrs.evolve(self.dossier(component), name=component.name), needs)
        return self._resolved[key]

    def _resolve(self, dossier: Dossier, needs: tuple[str, ...]) -> Ingredient:
        config = self.config
        return dossier, resolve(dossier, config.models, self._registry, needs=needs, correlation=config.correlation)

    def _with_stated_role(self, component: ComponentConfig) -> ComponentConfig:
        if not component.is_among(self.config.non_volatile):
            return component
        given = attrs.evolve(component.given, role="non-volatile", role_source="you said so")
        return attrs.evolve(component, given=given)


def _unknown_dossier(component: ComponentConfig, reason: MissingDataError) -> Dossier:
    return Dossier(
        name=component.name,
        identity=Identity(component.name, component.query.cas),
        records=(Record(role="unknown", role_source="unknown, and left out"),),
        lookup_failure=reason,
    )


def unknown_ingredients(reasons: Mapping[str, FlashpointError]) -> UnknownIngredientsError:
    """Build the one error for all these ingredients. It keeps their own errors, and gathers their suggestions."""
    if len(reasons) == 1:
        lines = [f"'{name}' cannot be used. {reason}" for name, reason in reasons.items()]
    else:
        lines = [f"{len(reasons)} ingredients cannot be used:"]
        lines += [f"- {name}: {reason}" for name, reason in reasons.items()]
    suggestions = dict.fromkeys(name for reason in reasons.values() for name in reason.suggestions)
    error = UnknownIngredientsError("\n".join([*lines, _WAYS_OUT]), suggestions=suggestions)
    error.reasons = dict(reasons)
    return error
