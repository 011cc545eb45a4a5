"""Identities and pure properties from the `chemicals` package, which loads only when the cache has no answer."""

from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint.plugin import DataSource, Datum, Identity, InputError, ModelInfo, Query, Record, Table, hookimpl
from flashpoint_plugins.sources._cache import cached


class Chemicals(DataSource):
    info = ModelInfo(
        name="chemicals",
        summary="Names, flash points, boiling points, vapour pressures, enthalpies, densities and limits.",
        reference="Bell and contributors, chemicals, https://github.com/CalebBell/chemicals",
        valid_range="pure substances: about 76,000 names, 1,000 of them with a flash point",
    )

    def identify(self, query: Query) -> Identity | None:
        if query.smiles and not query.cas:
            return None
        text = query.cas or query.name
        answer = cached(["identity", text], lambda: _identify(text))
        if "refusal" in answer:
            raise InputError(answer["refusal"])
        identity = Identity(**answer | {"notes": tuple(answer["notes"])})
        if query.cas and query.name != query.cas:
            named = cached(["identity", query.name], lambda: _identify(query.name))
            if named.get("formula") not in (None, identity.formula):
                clash = (
                    f"'{query.name}' is taken as {identity.name}, by its CAS number; the name means {named['name']}."
                )
                return attrs.evolve(identity, notes=(*identity.notes, clash))
        return identity

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        cas = identity.cas
        if cas is None:
            return None
        answer = cached(["record", cas], lambda: _record(cas))
        values = {key: [Datum(**datum) for datum in found] for key, found in answer["values"].items()}
        return Record(**answer | {"values": values, "tables": [Table(**table) for table in answer["tables"]]})


def _identify(text: str) -> dict[str, Any]:
    from flashpoint_plugins.sources.chemicals.names import identify

    try:
        return attrs.asdict(identify(text))
    except InputError as refusal:
        return {"refusal": str(refusal)}


def _record(cas: str) -> dict[str, Any]:
    from flashpoint_plugins.sources.chemicals.properties import record

    return attrs.asdict(record(cas))


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Chemicals]
