"""Decides which material each row of a document is, and writes the rows as a config."""

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from itertools import count
from typing import Any

from flashpoint.plugin import Query, name_key
from flashpoint.toolkit import Lookups
from flashpoint_web.document import Config, Document, Recipe, Row, Test, every_row, filled

# From this likeness on, as difflib measures it, a new name is another spelling of the old. Chosen by judgement: it
# allows two wrong letters in ten.
_RESPELT = 0.8
_OF_A_PREMIX = ("cas", "basis", "flash_point", "notes", "doubts", "notices")
_IN_PLACE_OF_A_LOOKUP = ("role", "role_source", "like")


def is_same_material(name: str, old_name: str, cas: str | None, lookups: Lookups) -> bool:
    """Tell whether a row that had `old_name` and the number `cas` has only been spelt otherwise."""
    if name_key(name) == name_key(old_name):
        return True
    new, old = lookups.identity(Query(name)), lookups.identity(Query(old_name, cas))
    if new and old and new.formula:
        return new.is_same(old)
    if re.findall(r"\d+", name) != re.findall(r"\d+", old_name):
        return False  # The grades of a cut differ only by a number, and share their CAS number.
    by_old_name = lookups.identity(Query(old_name))
    if new and any(each and new.is_same(each) for each in (old, by_old_name)):
        return True
    # Only a name that no source knows can be in need of mending.
    return not by_old_name and SequenceMatcher(None, name_key(name), name_key(old_name)).ratio() >= _RESPELT


def is_replaced(row: Row, lookups: Lookups) -> bool:
    """Tell whether the row now names another material than the one that its values were given for."""
    if not (row.table and row.described_as) or filled(row.parts):
        return False  # A premix is what its parts are, under any name.
    return not is_same_material(row.name.strip(), row.described_as.strip(), row.table.get("cas"), lookups)


def table_of(row: Row, lookups: Lookups) -> dict[str, Any]:
    """Return the values of the row that hold for it under its present name."""
    table = {} if is_replaced(row, lookups) else {key: value for key, value in row.table.items() if value != ""}
    if filled(row.parts):
        return {key: value for key, value in table.items() if key in _OF_A_PREMIX}
    name, old_name = row.name.strip(), (row.described_as or row.name).strip()
    if name_key(name) != name_key(old_name) and lookups.is_known(name) and not lookups.is_known(old_name):
        table = {key: value for key, value in table.items() if key not in _IN_PLACE_OF_A_LOOKUP}
    return {key: value for key, value in table.items() if key != "basis"}


def tables_by_row(rows: Sequence[Row], lookups: Lookups) -> dict[str, dict[str, Any]]:
    """Return each row's [[components]] table. Rows share a name only if they are alike in all else."""

    def material(row: Row) -> object:
        parts = [(name_key(part.name), part.amount, material(part)) for part in filled(row.parts)]
        return table_of(row, lookups), parts

    materials: dict[str, object] = {}
    tables = {}
    for row in every_row(rows):
        name, own, table = row.name.strip(), material(row), table_of(row, lookups)
        names = (name if number == 1 else f"{name} #{number}" for number in count(1))
        free = next(each for each in names if materials.setdefault(name_key(each), own) == own)
        is_looked_up = free != name and not filled(row.parts) and not table.keys() & {"role", "like", "smiles"}
        tables[row.id] = {"name": free, **({"like": table.get("cas", name)} if is_looked_up else {}), **table}
    for row in every_row(rows):
        if parts := filled(row.parts):
            tables[row.id]["parts"] = {tables[part.id]["name"]: part.amount for part in parts}
    return tables


def config_of(recipe: Recipe, document: Document, lookups: Lookups) -> Config:
    """Return the config of a document's product or of one of its tests."""
    tables, rows = tables_by_row(recipe.rows, lookups), filled(recipe.rows)
    declared = {name_key(table["name"]): table for table in document.more.get("definitions", ())}
    declared |= {name_key(table["name"]): table for table in reversed(tables.values())}
    pairs = [
        pair for pair in document.more.get("pairs", ()) if declared.keys() >= set(map(name_key, pair["components"]))
    ]
    components = [declared.pop(name_key(tables[row.id]["name"])) for row in rows]
    config = document.more | {
        "components": components,
        "definitions": list(declared.values()),
        "pairs": pairs,
        "mixture": {"basis": recipe.basis, "amounts": {tables[row.id]["name"]: row.amount for row in rows}},
        "models": {kind: name for kind, name in document.models.items() if name},
    }
    return config | ({"rest": recipe.rest} if recipe.rest else {})


def brought_up_to_date(test: Test, document: Document, lookups: Lookups) -> Test:
    """Return the test with today's names and values of its materials. Its amounts and its premixes stay its own."""
    present = {row.id: row for row in every_row(document.rows)}
    return test.model_copy(update={"rows": [_up_to_date(row, present, lookups) for row in test.rows]})


def _up_to_date(row: Row, present: Mapping[str, Row], lookups: Lookups) -> Row:
    if filled(row.parts):
        return row.model_copy(update={"parts": [_up_to_date(part, present, lookups) for part in row.parts]})
    now, cas = present.get(row.id), table_of(row, lookups).get("cas")
    if now is None or filled(now.parts) or table_of(now, lookups).get("cas") != cas:
        return row
    is_same = is_same_material(now.name.strip(), row.name.strip(), cas, lookups)
    return now.model_copy(update={"amount": row.amount}) if is_same else row
