"""Declared unknowns, such as "proprietary" and "additive", which join the undisclosed rest of a product."""

import re
from collections.abc import Sequence
from contextlib import suppress

from flashpoint.plugin import DataSource, Identity, InputError, ModelInfo, Notice, Query, Record, hookimpl
from flashpoint_plugins.sources.kinds.undisclosed.words import is_declared_unknown, plain_words, vocabulary, without

_SECRET = r"proprietary|trade secret|confidential"
_MARKED_SECRET = re.compile(rf"^(?:{_SECRET})\b[\s:,-]*|[\s,-]+[(\[]?(?:{_SECRET})[)\]]?\W*$", re.IGNORECASE)


class Undisclosed(DataSource):
    """Every word of the name must say that it is withheld, or what it is there for, so a typing error is still
    refused. "Proprietary solvent" is a family, and "xylene (trade secret)" is xylene.
    """

    info = ModelInfo(
        name="undisclosed",
        summary='Counts "proprietary", "additive" and other declared unknowns with the undisclosed rest.',
        reference="model-supplied and unchecked",
        valid_range="the usual wording of data sheets in English, and the commonest in nine other languages",
    )
    phase = "judge"
    after = ("solutions", "cuts", "families", "petroleum", "solids")  # It takes only a name that tells them nothing.

    def identify(self, query: Query) -> Identity | None:
        if query.cas or query.smiles:
            return None
        if is_declared_unknown(query.name):
            return Identity(query.name, is_mixture=True)
        named = _MARKED_SECRET.sub("", query.name)
        if named and named != query.name:
            with suppress(InputError):
                return self.context.identify(Query(named))
        return None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if not identity.is_mixture or not is_declared_unknown(identity.name):
            return None
        if any(each.role or each.like or each.tables or any(each.values.values()) for each in known):
            return None
        words, notes = plain_words(identity.name), []
        if without(vocabulary("suspect"), words) != words:
            text = f"'{identity.name}' may hold a solvent, and then the result is too high. List what is in it."
            notes.append(Notice("may-hold-solvent", text, severity="doubt"))
        return Record(role="unknown", role_source="undisclosed", traits=["undisclosed"], notes=[*notes])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Undisclosed]
