"""What a reader asks about a name: whether it is a substance, whether it can burn, and what it was taken as."""

from collections.abc import Mapping
from contextlib import suppress

from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.config.schema import ComponentConfig
from flashpoint.specs.sources import Identity, Premix, Query, name_key
from flashpoint.substances.ingredients import Ingredients
from flashpoint.substances.lookup.dossier import Dossier

_HIGHEST_CLASS_LIMIT_K = 366.15  # 93 °C, of GHS category 4
_BOILING_AT_THAT_LIMIT_K = 500.0  # about where a liquid boils that flashes there; chosen by judgement


class Lookups:
    """Answers questions about names, under one config. `Composer.lookups` gives one."""

    def __init__(self, ingredients: Ingredients, aliases: Mapping[str, str] | None = None) -> None:
        self._ingredients = ingredients
        self._aliases = {name_key(name): meant for name, meant in (aliases or {}).items()}
        self._liquids: dict[str, Identity | None] = {}
        self._descriptions: dict[Query, str] = {}

    def meant(self, name: str) -> str:
        """Return what the user has said that a name stands for, or else the name."""
        return self._aliases.get(name_key(name), name) if self._aliases else name

    def why_unknown(self, name: str) -> InputError | None:
        """Return the error that says why a name is no substance and no premix, or None if it is one."""
        try:
            if not self._ingredients.premix(component := self._ingredients.component(self.meant(name))):
                self._ingredients.dossier(component)
        except InputError as error:
            return error
        return None

    def is_known(self, name: str) -> bool:
        """Tell whether a name is a substance, a kind of one, or a premix."""
        return bool(name) and self.why_unknown(name) is None

    def is_specific(self, name: str) -> bool:
        """Tell whether it names a substance or a cut, and not only a kind of ingredient such as "solvent"."""
        if not name:
            return False
        dossier = self._dossier(Query(self.meant(name)))
        return _is_specific(dossier) if dossier else self.premix(Query(self.meant(name))) is not None

    def is_declared(self, query: Query) -> bool:
        """Tell whether the config gives the ingredient anything beyond its name."""
        return self._ingredients.config.component(query) != ComponentConfig(query)

    def identity(self, query: Query) -> Identity | None:
        """Return the substance that a query means, if any."""
        dossier = self._dossier(query)
        return dossier.identity if dossier else None

    def substance(self, name: str) -> str:
        """Return a key that is the same for all names of one substance."""
        return self._ingredients.substance(self._ingredients.component(name))

    def premix(self, query: Query) -> Premix | None:
        """Return its parts, as the config, a library or the name itself gives them."""
        with suppress(InputError):
            return self._ingredients.premix(self._ingredients.component(query))
        return None

    def flammable_liquid(self, name: str) -> Identity | None:
        """Return the substance, if it flashes low enough to give a product a class."""
        if name not in self._liquids:
            dossier = self._dossier(Query(self.meant(name)))
            self._liquids[name] = dossier.identity if dossier and _is_flammable_liquid(dossier) else None
        return self._liquids[name]

    def taken_as(self, query: Query) -> str:
        """Describe what a query is taken as, in a few words."""
        if query not in self._descriptions:
            self._descriptions[query] = "unknown"
            with suppress(FlashpointError):
                self._descriptions[query] = self._describe(query)
        return self._descriptions[query]

    def _describe(self, query: Query) -> str:
        component = self._ingredients.component(query)
        if premix := self._ingredients.premix(component):
            parts = [f"{getattr(part, 'name', part)} {amount}" for part, amount in premix.parts.items()]
            return f"({' + '.join(parts)}, by {premix.basis})"
        identity = self._ingredients.dossier(component).identity
        return f"{identity.name} [{identity.cas}]" if identity.cas else identity.name

    def _dossier(self, query: Query) -> Dossier | None:
        with suppress(InputError):
            return self._ingredients.dossier(self._ingredients.component(query))
        return None


def _is_specific(dossier: Dossier) -> bool:
    return dossier.role()[0] != "unknown" and all(notice.code != "typical-member" for notice in dossier.notes())


def _is_flammable_liquid(dossier: Dossier) -> bool:
    if (
        not _is_specific(dossier)
        or dossier.role()[0] != "flammable"
        or any("solid" in record.traits for record in dossier.records)
    ):
        return False
    if flash_points := dossier.values("flash_point"):
        return flash_points[0].value <= _HIGHEST_CLASS_LIMIT_K
    return any(datum.value < _BOILING_AT_THAT_LIMIT_K for datum in dossier.values("boiling_point")[:1])
