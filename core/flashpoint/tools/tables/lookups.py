"""What the readers ask about a name: whether it is a substance, whether it can burn, and what it weighs."""

from collections.abc import Callable
from contextlib import suppress

from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.calculator.composer import Composer
from flashpoint.engine.conversion import conversion
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Identity, Premix, Query, name_key
from flashpoint.substances.lookup.dossier import Dossier

WhyUnknown = Callable[[str], InputError | None]
"""Gives None for the name of a substance, and otherwise the error that says why it is none."""

_HIGHEST_CLASS_LIMIT_K = 366.15  # 93 °C, of GHS category 4
_BOILING_AT_THAT_LIMIT_K = 500.0  # about where a liquid boils that flashes there; chosen by judgement


class Lookups:
    def __init__(self, composer: Composer, why_unknown: WhyUnknown) -> None:
        self.composer = composer
        self.aliases: dict[str, str] = {}
        """What the user says that a name stands for, by its key."""
        self._why_unknown = why_unknown
        self._liquids: dict[str, Identity | None] = {}

    def meant(self, name: str) -> str:
        return self.aliases.get(name_key(name), name)

    def why_unknown(self, name: str) -> InputError | None:
        return self._why_unknown(self.meant(name))

    def is_known(self, name: str) -> bool:
        return bool(name) and self.why_unknown(name) is None

    def premix(self, query: Query) -> Premix | None:
        """As the config, a library or the name itself describes it."""
        with suppress(InputError):
            return self.composer.ingredients.premix(self.composer.component(query))
        return None

    def dossier(self, query: Query) -> Dossier | None:
        with suppress(InputError):
            return self.composer.ingredients.dossier(self.composer.component(query))
        return None

    def is_specific(self, name: str) -> bool:
        """Whether it names a substance or a cut, and not only a kind of ingredient such as "solvent"."""
        if not name:
            return False
        dossier = self.dossier(Query(self.meant(name)))
        return _is_specific(dossier) if dossier else self.premix(Query(self.meant(name))) is not None

    def flammable_liquid(self, name: str) -> Identity | None:
        """The substance, if it flashes low enough to give a product a class."""
        if name not in self._liquids:
            dossier = self.dossier(Query(self.meant(name)))
            self._liquids[name] = dossier.identity if dossier and _is_flammable_liquid(dossier) else None
        return self._liquids[name]

    def kilograms_in(self, query: Query, basis: Basis) -> float:
        """The mass of a litre or of a mole."""
        with suppress(FlashpointError):
            if not self.premix(query) and (dossier := self.dossier(query)):
                in_si = float(conversion([dossier.component()], basis, "mass")[0])
                return in_si / 1000 if basis == "volume" else in_si
        lacking = "density" if basis == "volume" else "molar mass"
        raise InputError(
            f"'{query.name}' is given by {basis} and others are not, but its {lacking} is not known. Give its mass.",
            code="mixed-units",
        )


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
