"""Identities and pure properties from the `chemicals` package, which loads only when the cache has no answer."""

from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint.plugin import (
    DataSource,
    Datum,
    Identity,
    InputError,
    ModelInfo,
    Notice,
    Query,
    Record,
    Table,
    UnknownNameError,
    hookimpl,
)
from flashpoint_plugins.sources._cache import cached


class Chemicals(DataSource):
    info = ModelInfo(
        name="chemicals",
        summary="Names, flash points, boiling points, vapour pressures, enthalpies, densities and limits.",
        reference="Bell and contributors, chemicals, https://github.com/CalebBell/chemicals",
        valid_range="pure substances: about 76,000 names, 1,000 of them with a flash point",
    )
    is_table = True

    def common_names(self) -> list[str]:
        from flashpoint_plugins.sources.listed.chemicals import index, vocabulary

        return [*vocabulary.ABBREVIATIONS.values(), *vocabulary.ISOMER_MIXTURES, *index.common_names()]

    def identify(self, query: Query) -> Identity | None:
        if query.smiles and not query.cas:
            return None
        text = query.cas or query.name.rstrip("*†‡§") or query.name
        answer = cached(["identity", text], lambda: _identify(text))
        if "error" in answer:
            kind = UnknownNameError if answer["is_unknown"] else InputError
            raise kind(answer["error"], code=answer["code"], suggestions=answer["suggestions"])
        return Identity(**answer | {"notes": tuple(map(Notice.from_dict, answer["notes"]))})

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        cas = identity.cas
        if cas is None or identity.is_mixture:
            return None
        answer = cached(["record", cas, identity.formula], lambda: _record(cas, identity.formula))
        values = {key: [Datum(**datum) for datum in found] for key, found in answer["values"].items()}
        return Record(**answer | {"values": values, "tables": [Table(**table) for table in answer["tables"]]})


def _identify(text: str) -> dict[str, Any]:
    from flashpoint_plugins.sources.listed.chemicals.names import identify

    try:
        identity = identify(text)
    except InputError as refusal:
        return refusal.to_dict() | {"is_unknown": isinstance(refusal, UnknownNameError)}
    # JSON would keep only the text of a notice.
    notes = [note.to_dict() for note in identity.notes if isinstance(note, Notice)]
    return attrs.asdict(identity) | {"notes": notes}


def _record(cas: str, formula: str | None) -> dict[str, Any]:
    from flashpoint_plugins.sources.listed.chemicals.properties import record

    return attrs.asdict(record(cas, formula))


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Chemicals]
