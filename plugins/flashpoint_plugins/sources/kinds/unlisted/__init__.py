"""A valid CAS number that no table lists, or an unlisted name of a heavy compound or a class of compounds."""

import re
from collections.abc import Sequence

from flashpoint.plugin import (
    ZERO_CELSIUS,
    DataSource,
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
from flashpoint_plugins.sources._data import as_words, best_value, has_any, load
from flashpoint_plugins.sources.kinds.undisclosed.words import vocabulary, without
from flashpoint_plugins.sources.kinds.unlisted.sizes import (
    Size,
    atoms_in,
    is_systematic,
    rules,
    size_at,
    size_by_name,
    size_of_class,
    unlisted_size,
)
from flashpoint_plugins.sources.words.derivatives import is_derivative
from flashpoint_plugins.sources.words.mentions import is_misspelt_solvent, mentions
from flashpoint_plugins.sources.words.nomenclature import count_atoms, is_chemical
from flashpoint_plugins.sources.words.phrase import phrase

_JUDGED = "judged-by-name"
# A systematic name with this many atoms is that of a heavy compound, whatever may be mistyped in it.
_HEAVY_ATOMS = 16
_LONGEST_NAME = 600  # characters


class Unlisted(DataSource):
    """The light solvents are all listed, so an unlisted number gets the spread of heavy and unlisted ingredients. Its
    boiling point narrows that, and so does the number of atoms that its name shows. With no number, a name is taken
    only if every word is known, and it shows 16 atoms or more beside hydrogen or names a class of compounds.
    """

    info = ModelInfo(
        name="unlisted",
        summary="Gives an unlisted CAS number a spread of flash points, narrowed by what its name tells.",
        reference="percentiles of Sun et al., Mol. Inform. 39, 1900101 (2020), and of public safety data sheets",
        valid_range="ingredients of formulated products; a rare light reagent can flash below the interval",
    )
    phase = "judge"
    after = ("cuts", "petroleum", "solids", "undisclosed", "heads")  # It takes only what they do not know.

    def identify(self, query: Query) -> Identity | None:
        cas, is_bare = parse_cas(query.cas or query.name), parse_cas(query.name) is not None
        if query.smiles or len(query.name) > _LONGEST_NAME:
            return None
        if not (is_valid_cas(cas) if cas else not query.cas and (_is_heavy(query.name) or _is_a_class(query.name))):
            return None
        if not all(self._is_unknown(text, has_number=cas is not None) for text in {query.name, cas or query.name}):
            return None
        name = f"CAS {cas}" if is_bare else query.name
        kind = _like(name, cas) or "compound that flashes between {1:.0f} and {3:.0f} °C".format(*_size(name, cas))
        text = f"'{name}' is not listed, and is judged only as some {kind}. Give its smiles or its flash_point."
        return Identity(name, cas, notes=(Notice(_JUDGED, text),), is_mixture=True)

    def _is_unknown(self, name: str, *, has_number: bool) -> bool:
        """Tell whether a name or a number means nothing to the other sources, and shows no solvent."""
        try:
            if self.context.identify(Query(name)):
                return False
        except InputError as error:
            is_product = has_number and error.code == "may-hold-solvent" and not error.suggestions
            if not (is_product or isinstance(error, UnknownNameError)):
                return False
        return is_systematic(name) or not is_misspelt_solvent(name)

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        is_ours = any(isinstance(note, Notice) and note.code == _JUDGED for note in identity.notes)
        if not is_ours or any(record.like or record.role for record in known):
            return None
        if like := _like(identity.name, identity.cas):
            return Record(like=like)
        if given := best_value(known, "flash_point"):
            return size_at("typical", given.value - ZERO_CELSIUS).stand_in(given.value)
        size = _size(identity.name, identity.cas)
        record = size.stand_in()
        record.values["flash_point"] = [size.flash_point("typical of unlisted compounds of its size")]
        record.traits.append("unlisted")
        return record


def _is_heavy(name: str) -> bool:
    """Tell whether a name is that of one large molecule, and not of several small ones."""
    words = phrase(name)
    atoms, is_whole = atoms_in(name)
    if words.matches(["^reaction products? of"]):
        return atoms >= _HEAVY_ATOMS and is_derivative(name)
    if not is_whole or atoms < _HEAVY_ATOMS or len(words.parts()) > 1:
        return False
    return not any(each.volatility == "light" and each.places.stop < len(words.words) for each in mentions(words))


def _is_a_class(name: str) -> bool:
    """Tell whether a name is that of a class of compounds. Every word is known, so none is a typing error."""
    words, families = as_words(name), load("kinds/families/families")
    general = [
        *rules()["of_a_class"],
        *rules()["beside_a_class"],
        *vocabulary("withheld", "functions", "fillers", "heavy"),
        *families["qualifiers"],
    ]
    specific = without(general, words)
    # "Organic phosphate" counts no carbon atom, where "hexyl phosphate" does.
    is_open = has_any(rules()["of_a_class"], words) or (specific != words and not count_atoms(specific).carbons)
    left = without([pattern for family in families["families"] for pattern in family["patterns"]], specific)
    return is_open and len(words.split()) > 1 and all(map(is_chemical, left.split()))


def _like(name: str, cas: str | None) -> str | None:
    """Return the grade for a petroleum stream, which its number shows, or for a product of a plant."""
    if cas and _boiling_point_C(cas) is not None:
        return None
    for kind in rules()["kinds"]:
        is_named = has_any(kind["patterns"], as_words(name)) and not atoms_in(name)[1]
        if is_named or re.match(f"({'|'.join(kind['cas'])})-", cas or ""):
            return str(kind["like"])
    return None


def _size(name: str, cas: str | None) -> Size:
    if cas is None:
        return size_by_name(name) if _is_heavy(name) else size_of_class(name)
    if (boiling := _boiling_point_C(cas)) is not None:
        return size_at("boils", boiling)
    if cas in load("kinds/solids/solids")["flashing_cas"]:
        return Size(*rules()["frees_a_solvent"])
    # The name table files a range of homologues under one of them, and an alkoxide under its alcohol.
    relative = _relative(cas) if name == f"CAS {cas}" else None
    if relative and (boiling := _boiling_point_C(relative)) is not None:
        return size_at("boils", boiling)._replace(highest=unlisted_size().highest)
    return size_by_name(name)


def _relative(cas: str) -> str | None:
    def listed() -> str | None:
        from flashpoint_plugins.sources.listed.chemicals import index

        return next((each.cas for each in index.by_name(cas) if cas in each.names), None)

    found = cached(["relative", cas], listed)
    return found and str(found)


def _boiling_point_C(cas: str) -> float | None:
    def listed() -> float | None:
        from flashpoint_plugins.sources.listed.chemicals.properties import listed_boiling_point

        return listed_boiling_point(cas)

    kelvin = cached(["boiling point", cas], listed)
    return None if kelvin is None else float(kelvin) - ZERO_CELSIUS


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Unlisted]
