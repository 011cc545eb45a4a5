"""A CAS number says what the substance is. The name beside it may say that there is more."""

import attrs

from flashpoint.base.errors import InputError, UnknownNameError
from flashpoint.base.notices import Notice
from flashpoint.specs.sources import Identity, Query
from flashpoint.substances.lookup.sources import Sources

# A source refuses with these a name that shows more than one substance. Its suggestions are the liquids named.
_MIXTURE, _PRODUCT = "name-is-a-mixture", "may-hold-solvent"
# These doubts are about the words of a name, whatever the number beside it.
_DOUBTS_OF_WORDS = ("words-not-understood", "often-sold-in-solvent")
# A number of its own settles this one: the liquids in an index name are what the substance was made from.
_REAGENT = "reagent-or-solvent"


@attrs.frozen
class Reading:
    identity: Identity
    """With the doubts that the name raises, and without those that it settles."""
    means_another: bool = False
    others: tuple[str, ...] = ()
    """The substances that the name mentions."""


def read_name_beside_number(query: Query, identity: Identity, sources: Sources) -> Reading:
    """Compare a name with the CAS number beside it. A name that no source knows is a label, and changes nothing."""
    if not query.cas or query.name == query.cas:
        return Reading(identity)
    try:
        named = sources.identify(Query(query.name))
    except InputError as error:
        if error.code == _PRODUCT:
            text = (
                f"'{query.name}' is taken as {identity.name} alone, by its CAS number, but the name is that of a "
                "product. If it holds a solvent, the result is too high: list that too."
            )
            identity = _with_notes(identity, Notice(_PRODUCT, text, severity="doubt"))
        return Reading(identity, others=tuple(error.suggestions) if error.code in (_MIXTURE, _PRODUCT) else ())
    if named is None:
        return Reading(identity)
    is_same = named.is_same(identity) or named.cas == query.cas
    if is_same and not _doubts(named):
        identity = without_doubts(identity)
    of_words = [doubt for doubt in _doubts(named) if doubt.code in _DOUBTS_OF_WORDS]
    if identity.formula:
        # A salt or another single compound is seldom sold in a solvent without a word that says so.
        of_words = [Notice(doubt.code, doubt.text) for doubt in of_words]
    return Reading(_with_notes(identity, *of_words), means_another=not is_same)


def identify_by_name_instead(query: Query, error: InputError, sources: Sources) -> Identity | None:
    """Return what the name means, where the CAS number beside it is mistyped or not listed."""
    is_mistyped = error.code == "invalid-cas"
    if not query.cas or query.name == query.cas or not (is_mistyped or isinstance(error, UnknownNameError)):
        return None
    named = None
    try:
        named = sources.identify(Query(query.name))
    except InputError as refusal:
        if refusal.code in (_MIXTURE, _PRODUCT):
            raise
    if named and not is_mistyped:
        named = attrs.evolve(named, notes=tuple(note for note in named.notes if getattr(note, "code", "") != _REAGENT))
    if named is None or (named.cas in (None, query.cas) and not is_mistyped):
        return named
    fault = "has a wrong check digit" if is_mistyped else "is not listed"
    text = f"CAS {query.cas} {fault}, so '{query.name}' is taken by its name, as {named.name}."
    return _with_notes(named, Notice(error.code if is_mistyped else "cas-not-listed", text))


def without_doubts(identity: Identity) -> Identity:
    doubts = _doubts(identity)
    return attrs.evolve(identity, notes=tuple(note for note in identity.notes if note not in doubts))


def _doubts(identity: Identity) -> list[Notice]:
    return [note for note in identity.notes if isinstance(note, Notice) and note.severity == "doubt"]


def _with_notes(identity: Identity, *notes: Notice) -> Identity:
    return attrs.evolve(identity, notes=tuple(dict.fromkeys((*identity.notes, *notes))))
