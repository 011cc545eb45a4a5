"""Ingredients that give no flammable vapour: pigments, minerals, metals, soaps, polymers, surfactants and acids."""

import re
from collections.abc import Sequence
from functools import lru_cache

from flashpoint.plugin import (
    DataSource,
    Identity,
    InputError,
    ModelInfo,
    Notice,
    Query,
    Record,
    hookimpl,
    parse_formula,
)
from flashpoint.text import parse_cas
from flashpoint_plugins.sources._data import as_words, has_any, known_values, load
from flashpoint_plugins.sources.kinds.solids import evidence
from flashpoint_plugins.sources.kinds.solids.evidence import describe, kind_by_cas, kind_by_name
from flashpoint_plugins.sources.words.leftovers import account_for

_VOLATILE_BELOW_K = 700.0
_CARBOXYLATE = re.compile(r"C\(=O\)\[O-]|\[O-]C\(=O\)")
_CARBANION = re.compile(r"\[CH?\d?-?]")
_HYDRIDE = re.compile(r"\[(?!OH|NH4)([A-Z][a-z]?)?H(?![a-z])")


class Solids(DataSource):
    """It takes positive evidence from the CAS number, the formula or the name. Every word of a name must be accounted
    for, so "resin solution" and "PVC cement" are no evidence.
    """

    info = ModelInfo(
        name="solids",
        summary="Recognises pigments, minerals, metals, soaps, polymers, surfactants and mineral acids.",
        reference="the polymer flag of the US TSCA inventory, from chemicals; the rest is model-supplied and unchecked",
        valid_range="the ingredient itself, without any solvent that it is sold in",
    )
    phase = "judge"
    after = ("solutions", "cuts", "families", "petroleum")  # Nothing that flashes may be left out as a solid.

    def identify(self, query: Query) -> Identity | None:
        if query.smiles:
            return None
        if cas := parse_cas(query.cas or query.name):
            return _by_cas(cas, query.name)
        kind = None if query.cas else kind_by_name(query.name)
        return Identity(query.name, notes=_doubts_of_name(query.name, kind), is_mixture=True) if kind else None

    def common_names(self) -> list[str]:
        return list(evidence.rules()["offered"])

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if any(record.role or record.like for record in known):
            return None
        if identity.formula:
            kind = _by_formula(identity, known)
        elif known_values(known, "flash_point"):
            return None
        else:
            kind = _by_whole_name(identity.name) if identity.is_mixture else kind_by_cas(identity.cas or "")
        if kind is None:
            return None
        notice = _hazard_notice(identity, kind)
        return Record(
            role="non-volatile",
            role_source=describe(kind),
            notes=[notice] if notice else [],
            traits=["mineral acid"] if kind == "mineral-acid" else [],
        )


def _by_cas(cas: str, name: str) -> Identity | None:
    kind = kind_by_cas(cas)
    if kind is None:
        return None
    if evidence.listed_kind(cas) or kind_by_name(name):
        return Identity(describe(kind), cas)
    if evidence.may_be_stream(cas):
        return None
    return evidence.flagged_polymer(cas, called=f"CAS {cas}", advice=" Give its name beside the number.")


def _by_whole_name(name: str) -> str | None:
    """Return the kind that a name tells, or None if `identify` refused the name and another source took it."""
    if kind := kind_by_name(name):
        try:
            _doubts_of_name(name, kind)
        except InputError:
            return None
    return kind


@lru_cache(maxsize=1024)
def _doubts_of_name(name: str, kind: str) -> tuple[Notice, ...]:
    plants = load("kinds/heads/heads")["plants"]
    of_a_plant = [plants["binomial"], *plants["parts"]]
    doubts = account_for(
        name,
        taken_as=describe(kind),
        heads=[pattern for patterns in evidence.patterns_by_kind().values() for pattern in patterns],
        qualifiers=[*evidence.filled(evidence.rules()["qualifiers"]), *(of_a_plant if kind == "wax" else ())],
        feeds=evidence.rules()["feeds"] if kind in ("soap", "surfactant") else (),
        is_compound=True,
    )
    if doubts or not has_any(evidence.rules()["sold_in_solvent"], as_words(name)):
        return doubts
    text = f"'{name}' is taken as the polymer alone. It is mostly sold in a solvent or a monomer: list that too."
    return (Notice("often-sold-in-solvent", text, severity="doubt"),)


def _by_formula(identity: Identity, known: Sequence[Record]) -> str | None:
    atoms, smiles = parse_formula(identity.formula or ""), identity.smiles or ""
    boiling = [each.value for each in known_values(known, "boiling_point")]
    # The common solvents are spared reading the lists.
    if "C" in atoms and atoms.keys() <= {"C", "H", "O"} and boiling and boiling[0] < 470 and atoms.get("O", 0) < 4:
        return None
    rules = evidence.rules()
    acids = (str(kind) for kind, numbers in rules["acids"].items() if identity.cas in numbers)
    if kind := next(acids, None) or evidence.listed_kind(identity.cas):
        return kind
    metals, reactive = (atoms.keys() & set(rules["elements"][key]) for key in ("metals", "reactive"))
    # What the tables list as the boiling point of a hydrate is where it loses its water.
    is_volatile = boiling and boiling[0] < _VOLATILE_BELOW_K and "O" not in smiles.split(".")
    if not (metals or reactive) or (is_volatile and "C" not in atoms):
        return None
    if len(atoms) == 1:
        return "metal" if metals else None
    if len(atoms) == 2 and atoms.keys() & {"C", "N"} and metals - {"Al", "Mg"} and not reactive:
        return "mineral"  # a hard carbide or nitride
    if "C" in atoms:
        is_soap = metals - {"Si", "B"} and _CARBOXYLATE.search(smiles) and not _CARBANION.search(smiles)
        return "soap" if is_soap else None
    is_oxidised = atoms.keys() & {"O", "S", "F", "Cl"} and not _HYDRIDE.search(smiles)
    return "mineral" if is_oxidised else None


def _hazard_notice(identity: Identity, kind: str) -> Notice | None:
    listed = evidence.rules()["warnings"]
    if identity.cas in listed["oxidisers"]:
        text = f"{identity.name.capitalize()} is an oxidiser: it can react with solvents, and make them ignite."
        return Notice("oxidiser", text)
    name = as_words(identity.name)
    if identity.cas in listed["nitrocellulose"] or has_any(["nitrocellulose", "cellulose nitrate"], name):
        text = "Nitrocellulose gives no vapour but burns fiercely. If it is wetted with an alcohol, list that too."
        return Notice("nitrocellulose", text)
    if has_any(["^polyester resin"], name):
        text = f"'{identity.name}' is taken as the polymer alone. It is often sold in styrene: list that too."
        return Notice("often-sold-in-solvent", text)
    if kind == "metal":
        text = f"Powdered {identity.name} can burn, and can give off hydrogen. No flash point shows that."
        return Notice("metal-powder", text)
    return None


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Solids]
