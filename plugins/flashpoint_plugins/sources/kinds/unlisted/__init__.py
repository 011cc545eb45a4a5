"""A valid CAS number that no table lists, judged by the name beside it, or by its boiling point."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from flashpoint.plugin import (
    ZERO_CELSIUS,
    DataSource,
    Datum,
    Identity,
    InputError,
    ModelInfo,
    Notice,
    Query,
    Record,
    UnknownNameError,
    hookimpl,
)
from flashpoint.text import is_valid_cas, parse_cas
from flashpoint_plugins.sources._cache import cached
from flashpoint_plugins.sources._data import as_words, has_any, known_values, load
from flashpoint_plugins.sources.kinds._typical import modelled_like
from flashpoint_plugins.sources.words.nomenclature import count_atoms

_JUDGED = "judged-by-name"
_SOURCE = "typical of compounds of its size"
# From this many atoms on, even the lowest flash point is above 93 °C, the highest class limit.
_SURELY_HEAVY_ATOMS = 18
_FEWEST_ATOMS = 6  # fewer may be only the piece of a name that was read
_PLANT_LENDER_ATOMS = 12  # as a terpene ester has
_CARBON_RANGE = re.compile(r"\bc(\d\d?)\b")


class Unlisted(DataSource):
    """A systematic name gives the least number of atoms, and that a range of flash points. The class is in doubt
    unless every word is nomenclature and the molecule is too large to be flammable.
    """

    info = ModelInfo(
        name="unlisted",
        summary="Judges an unlisted CAS number by the size or the kind that its name shows.",
        reference="percentiles by size from Sun et al., Mol. Inform. 39, 1900101 (2020); the rest is model-supplied",
        valid_range="organic compounds of six atoms or more beside hydrogen, plant oils and petroleum streams",
    )
    phase = "judge"
    after = ("cuts", "petroleum", "solids", "undisclosed")  # It takes only a CAS number that they do not know.

    def identify(self, query: Query) -> Identity | None:
        cas = parse_cas(query.cas or query.name)
        if not cas or query.smiles or not is_valid_cas(cas):
            return None
        if parse_cas(query.name):
            return _by_boiling_point(cas)
        if not self._is_unknown(query.name):
            return None
        atoms, is_sure = _size(query.name)
        if _is_petroleum(cas):
            kind, is_sure = "a petroleum stream", False
        elif _is_plant(query.name):
            kind, is_sure = "the oil or extract of a plant", False
        elif atoms >= _FEWEST_ATOMS:
            kind = f"an organic compound of {atoms} atoms or more beside hydrogen"
        else:
            return None
        text = (
            f"CAS {cas} is not listed, so '{query.name}' is judged only as {kind}. Give its smiles or its flash_point."
        )
        notice = Notice(_JUDGED, text, severity="warning" if is_sure else "doubt")
        return Identity(query.name, cas, notes=(notice,), is_mixture=True)

    def _is_unknown(self, name: str) -> bool:
        try:
            return self.context.identify(Query(name)) is None
        except InputError as error:
            return isinstance(error, UnknownNameError)

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        is_ours = any(isinstance(note, Notice) and note.code == _JUDGED for note in identity.notes)
        if not is_ours or any(record.like or record.role for record in known):
            return None
        atoms: float
        sizes, *columns = np.transpose(_rules()["sizes"])
        boiling = _boiling_point_C(identity.cas or "") if parse_cas(identity.name) else None
        if _is_petroleum(identity.cas or "") and boiling is None:
            return Record(like=_rules()["petroleum"]["like"])
        if _is_plant(identity.name):
            atoms, celsius = _PLANT_LENDER_ATOMS, [*_rules()["plant"]["flashes"], _rules()["plant"]["boils"]]
        else:
            atoms = _size(identity.name)[0] if boiling is None else float(np.interp(boiling, columns[-1], sizes))
            celsius = [float(np.interp(atoms, sizes, column)) for column in columns]
        low, typical, high, boils = (each + ZERO_CELSIUS for each in celsius)
        given = next((datum.value for datum in known_values(known, "flash_point")), typical)
        lender = next(lender for lender in _rules()["lenders"] if atoms <= lender["most_atoms"])
        record = modelled_like(lender, boils * given / typical)
        record.values["flash_point"] = [Datum(typical, _SOURCE, "estimated", span=(low, high))]
        return record


def _rules() -> dict[str, Any]:
    return load("kinds/unlisted/unlisted")


def _boiling_point_C(cas: str) -> float | None:
    def listed() -> float | None:
        from flashpoint_plugins.sources.listed.chemicals.properties import listed_boiling_point

        return listed_boiling_point(cas)

    kelvin = cached(["boiling point", cas], listed)
    return None if kelvin is None else float(kelvin) - ZERO_CELSIUS


def _by_boiling_point(cas: str) -> Identity | None:
    boiling, sizes = _boiling_point_C(cas), _rules()["sizes"]
    if boiling is None or not sizes[0][-1] <= boiling <= sizes[-1][-1]:
        return None
    text = (
        f"Of CAS {cas} only the boiling point is listed, {boiling:.0f} °C, so it is judged as an organic liquid that "
        "boils there. Give its name, its smiles or its flash_point."
    )
    return Identity(f"CAS {cas}", cas, notes=(Notice(_JUDGED, text, severity="doubt"),), is_mixture=True)


def _is_petroleum(cas: str) -> bool:
    return re.match(f"({'|'.join(_rules()['petroleum']['cas'])})-", cas) is not None


def _is_plant(name: str) -> bool:
    return has_any(_rules()["plant"]["patterns"], as_words(name)) and not _size(name)[1]


def _size(name: str) -> tuple[int, bool]:
    """The least number of atoms beside hydrogen, and whether it is surely too large to be flammable."""
    text = name.casefold()
    # Of a reaction mass, the smallest member counts. What is reacted with another grows.
    members = [text] if re.search(r"\bwith\b|\bmixed\b", text) else re.split(r" and (?!linear|branched)|[;+]", text)
    counts = [(count_atoms(member), _CARBON_RANGE.search(member)) for member in members]
    atoms = min(count.carbons + count.others + (int(chain[1]) if chain else 0) for count, chain in counts)
    is_read = all(has_any(_rules()["fillers"], word) for count, _ in counts for word in count.unread)
    is_ordinary = not has_any(_rules()["unlike_the_rest"], as_words(name))
    # Halving allows for the atoms that add little to a boiling point, and for the solvent of a peroxide.
    return (atoms if is_ordinary else atoms // 2), is_read and is_ordinary and atoms >= _SURELY_HEAVY_ATOMS


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Unlisted]
