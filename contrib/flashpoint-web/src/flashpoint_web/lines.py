"""The line under each row of the editor: what the row is taken as, or what is wrong with it."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import flashpoint
from flashpoint import InputError
from flashpoint.plugin import ZERO_CELSIUS, Component, Query, name_key
from flashpoint.text import find_decimal_mark, parse_amount
from flashpoint_web.document import Recipe, Row, every_row, filled
from flashpoint_web.setting import Setting

_MOST_SUGGESTIONS = 3
_NEAR_NAME = 0.75  # as difflib measures it


def faults_of(recipe: Recipe) -> Iterator[tuple[Row, str, str]]:
    """Yield each row that cannot be read, with the field at fault and the reason. An empty field has no reason."""
    for rows in map(filled, (recipe.rows, *(row.parts for row in every_row(recipe.rows)))):
        mark = find_decimal_mark(row.amount for row in rows if isinstance(row.amount, str))
        names = [name_key(row.name) for row in rows]
        for position, row in enumerate(rows):
            if not row.name.strip():
                yield row, "name", ""
            elif names[position] in names[:position]:
                yield row, "name", "It is listed twice. Add its amounts up in one row."
            if not str(row.amount).strip():
                yield row, "amount", ""
            elif isinstance(row.amount, str):
                try:
                    parse_amount(row.amount, mark=mark)
                except InputError as error:
                    yield row, "amount", flashpoint.explain(error)["text"]


def line_of(table: Mapping[str, Any], known: Sequence[Component], setting: Setting, unit: str) -> dict[str, Any]:
    """Describe a row's [[components]] table. It is looked up alone, unless the `known` components have it."""
    if "parts" in table:
        return {"is_premix": True}
    component = next((each for each in known if name_key(each.name) == name_key(table["name"])), None)
    try:
        component = component or setting.calculator({"components": [table]}).components[0]
    except InputError as error:
        # Beside the other rows it may do no harm, as when it has no amount.
        return {} if known else _refusal(error, table["name"], setting, unit)
    lookups, query = setting.composer.lookups, Query(table["name"], table.get("cas"))
    if table.keys() <= {"name", "cas", "flash_point"} and lookups.premix(query):
        return {"mixture": lookups.taken_as(query).removeprefix("(").removesuffix(")")}
    datum = component.data.get("flash_point")
    return {
        "resolved_name": component.resolved_name,
        "cas": component.cas,
        "role": component.role,
        "flash_point_C": datum.value - ZERO_CELSIUS if datum else None,
    }


def _refusal(error: InputError, name: str, setting: Setting, unit: str) -> dict[str, Any]:
    near = difflib.get_close_matches(name[:100].lower(), setting.common_names, _MOST_SUGGESTIONS, _NEAR_NAME)
    # For one ingredient, an error that lists several holds one reason.
    reason = next(iter(getattr(error, "reasons", {}).values()), error)
    is_mixture = reason.code == "name-is-a-mixture"
    # To rename a mixture after one of its parts would lose the others.
    offered = [] if is_mixture or reason.code == "may-hold-solvent" else [*reason.suggestions, *near]
    return {
        "error": flashpoint.explain(reason, unit=unit)["text"].removeprefix(f"Component '{name}': "),
        "suggestions": list({each.lower(): each for each in offered}.values())[:_MOST_SUGGESTIONS],
        "parts": list(reason.suggestions) if is_mixture else [],
        "is_unknown": isinstance(reason, flashpoint.MissingDataError),
        "is_cut": reason.code == "unknown-cut",
    }


def total_of(recipe: Recipe) -> dict[str, Any]:
    """Return the total of the rows that have an amount, or nothing if one cannot be read."""
    amounts = {row.id: row.amount for row in recipe.rows if str(row.amount).strip()}
    with suppress(InputError):
        return flashpoint.explain({"mixture": {"basis": recipe.basis, "amounts": amounts}, "rest": recipe.rest})
    return {}
