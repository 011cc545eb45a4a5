"""Resolves each ingredient once, however many mixtures hold it, and reports all the unknown ones together."""

from collections.abc import Sequence

import attrs

from flashpoint.base.errors import InputError, MissingDataError, UnknownIngredientsError, UnknownNameError
from flashpoint.config.schema import ComponentConfig, Config
from flashpoint.registry.discovery import Registry
from flashpoint.specs.sources import Identity, Query, Record, name_key
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources
from flashpoint.substances.resolved import Resolved, resolve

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
        self._config, self._registry = config, registry
        self._dossiers: dict[Query, Dossier | UnknownNameError] = {}
        self._resolved: dict[tuple[Query, tuple[str, ...]], Ingredient] = {}

    def dossier(self, component: ComponentConfig) -> Dossier:
        if component.query not in self._dossiers:
            try:
                self._dossiers[component.query] = gather(self._marked(component), self.sources)
            except UnknownNameError as error:
                self._dossiers[component.query] = error
        found = self._dossiers[component.query]
        if isinstance(found, UnknownNameError):
            raise UnknownNameError(str(found))
        return found

    def substance(self, component: ComponentConfig) -> str:
        """The same for all names of one substance, unless the user has given one of them values of its own."""
        own = f"named {name_key(component.name)} {component.query.cas}"
        try:
            dossier = self.dossier(component)
        except InputError:
            return own
        return own if dossier.name_match or dossier.records[0] != _nothing(dossier.records[0]) else dossier.identity.key

    def resolve_all(self, components: Sequence[ComponentConfig], needs: tuple[str, ...]) -> list[Ingredient]:
        found, unknown = [], {}
        for component in components:
            try:
                found.append(self._resolve(component, needs))
            except (UnknownNameError, MissingDataError) as error:
                if component.given.values or component.given.tables:
                    raise
                unknown[component.name] = str(error)
                left_out = Record(role="unknown", role_source="unknown, and left out")
                dossier = Dossier(
                    component.name, Identity(component.name, component.query.cas), (left_out,), str(error)
                )
                found.append((dossier, resolve(dossier, self._config.models, self._registry, needs)))
        if unknown and not (self._config.leave_out_unknown or self._config.defer_unknown):
            raise unknown_ingredients(unknown)
        return found

    def _resolve(self, component: ComponentConfig, needs: tuple[str, ...]) -> Ingredient:
        key = component.query, needs
        if key not in self._resolved:
            dossier = self.dossier(component)
            self._resolved[key] = dossier, resolve(dossier, self._config.models, self._registry, needs)
        return self._resolved[key]

    def _marked(self, component: ComponentConfig) -> ComponentConfig:
        if not component.is_among(self._config.non_volatile):
            return component
        given = attrs.evolve(component.given, role="non-volatile", role_source="you said so")
        return attrs.evolve(component, given=given)


def _nothing(given: Record) -> Record:
    return Record(role_source=given.role_source)


def unknown_ingredients(reasons: dict[str, str]) -> UnknownIngredientsError:
    if len(reasons) == 1:
        [(name, reason)] = reasons.items()
        listed = reason if name in reason else f"'{name}': {reason}"
    else:
        listed = "\n".join(
            [f"{len(reasons)} ingredients cannot be used:", *(f"- {k}: {v}" for k, v in reasons.items())]
        )
    error = UnknownIngredientsError(f"{listed}\n{_WAYS_OUT}")
    error.reasons = reasons
    return error
