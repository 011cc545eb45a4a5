"""Activity-model parameters from the `thermo` package, which loads only when the cache has no answer."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import permutations
from pathlib import Path
from typing import Any

from flashpoint.plugin import DataSource, Identity, ModelInfo, Record, Table, hookimpl
from flashpoint.text import CAS_PATTERN
from flashpoint_plugins.sources._cache import cached

# model: thermo's names for its group assignments, its subgroups and its interactions
_UNIFAC = {
    "unifac": ("UNIFAC", "UFSG", "UFIP"),
    "unifac-dortmund": ("MODIFIED_UNIFAC", "DOUFSG", "DOUFIP2016"),
    "unifac-dortmund-2": ("MODIFIED_UNIFAC", "DOUFSG", "DOUF2IP"),
}
_CHEMSEP = {"nrtl": "ChemSep NRTL", "wilson": "ChemSep Wilson", "uniquac": "ChemSep UNIQUAC"}


class Thermo(DataSource):
    info = ModelInfo(
        name="thermo",
        summary="UNIFAC groups and tables, and ChemSep's Wilson, NRTL and UNIQUAC parameters.",
        reference="Bell and contributors, thermo, https://github.com/CalebBell/thermo",
        valid_range="groups for about 30,000 substances; a few hundred pairs for each model",
    )
    is_table = True

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        cas = identity.cas
        if not cas or not identity.formula or not re.fullmatch(CAS_PATTERN, cas):
            return None
        return Record(tables=[Table(*table) for table in cached(["groups", cas], lambda: _component_tables(cas))])

    def pair(self, model: str, first: Identity, second: Identity) -> Table | None:
        if model not in _CHEMSEP or not first.cas or not second.cas:
            return None
        values = cached(["pair", model, first.cas, second.cas], lambda: _chemsep_pair(model, first.cas, second.cas))
        return Table(model, values, "thermo: ChemSep") if values else None

    def shared(self, model: str, tables: Sequence[Mapping[str, Any]]) -> Table | None:
        if model not in _UNIFAC:
            return None
        numbers = sorted({int(number) for table in tables for number in table["groups"]})
        values = cached(["tables", model, numbers], lambda: _group_tables(model, numbers))
        return Table(model, values, f"thermo: {_UNIFAC[model][2]}")


def _component_tables(cas: str) -> list[tuple[str, dict[str, Any], str]]:
    from thermo import unifac

    from flashpoint_plugins.sources.listed.chemicals import index

    def with_stereoisomers() -> Iterator[str]:
        yield cas
        # UNIFAC cannot tell stereoisomers apart, so any of them has the right groups.
        if (substance := index.by_cas(cas)) and substance.inchi_key:
            yield from (each.cas for each in index.by_skeleton(substance.inchi_key))

    tables = []
    for model, (assignments, _, _) in _UNIFAC.items():
        listed = (unifac.UNIFAC_group_assignment_DDBST(number, assignments) for number in with_stereoisomers())
        if groups := next(filter(None, listed), None):
            tables.append((model, {"groups": groups}, "thermo: DDBST group assignments"))
    if cas in _chemsep_sizes():
        tables.append(("uniquac", _chemsep_sizes()[cas], "chemicals: ChemSep"))
    return tables


@cache
def _chemsep_sizes() -> dict[str, dict[str, Any]]:
    """The r and q that ChemSep's UNIQUAC pairs were fitted with."""
    import chemicals

    sizes = {}
    for path in Path(chemicals.__file__).parent.glob("Misc/ChemSep*.xml"):
        for compound in path.read_text(encoding="utf-8", errors="replace").split("</compound>"):
            found = dict(re.findall(r'<(CAS|UniquacR|UniquacQ) [^>]*value="([^"]+)"', compound))
            if len(found) == 3:
                sizes[found["CAS"]] = {"r": float(found["UniquacR"]), "q": float(found["UniquacQ"])}
    return sizes


def _chemsep_pair(model: str, first: str | None, second: str | None) -> dict[str, float] | None:
    """Reads the table itself, because thermo's accessors give zeros for a pair that is not listed."""
    from thermo.interaction_parameters import IPDB

    table = IPDB.tables[_CHEMSEP[model]]
    forward, backward = table.get(f"{first} {second}"), table.get(f"{second} {first}")
    if not forward or not backward:
        return None
    # ChemSep's NRTL and UNIQUAC have the form b/T, with no constant term.
    values = {
        "a12": forward.get("aij", 0.0),
        "a21": backward.get("aij", 0.0),
        "b12": forward["bij"],
        "b21": backward["bij"],
    }
    return values | ({"alpha": forward["alphaij"]} if model == "nrtl" else {})


def _group_tables(model: str, numbers: list[int]) -> dict[str, Any]:
    from thermo import unifac

    unifac.load_unifac_ip()
    subgroups, interactions = (getattr(unifac, name) for name in _UNIFAC[model][1:])
    used = {number: subgroups[number] for number in numbers if number in subgroups}
    listed = {
        f"{first}-{second}": values
        for first, second in permutations(sorted({each.main_group_id for each in used.values()}), 2)
        if (values := interactions.get(first, {}).get(second)) is not None
    }
    return {
        "subgroups": {
            number: {"main": each.main_group_id, "R": each.R, "Q": each.Q, "main_name": each.main_group}
            for number, each in used.items()
        },
        "interactions": {
            pair: values if isinstance(values, tuple) else (values, 0.0, 0.0) for pair, values in listed.items()
        },
    }


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Thermo]
