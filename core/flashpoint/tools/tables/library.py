"""Reads a library that is a spreadsheet, with a row a material, as the document of a config."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from flashpoint import InputError
from flashpoint.text import PERCENT, fold, parse_cas, parse_number, parse_unit
from flashpoint.toolkit import at, words
from flashpoint.tools.tables.cells import Cell, Day, Line, as_text, is_nil, may_be_amount
from flashpoint.tools.tables.grid import Grid, TableOptions, read_grid
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.values import Values

_IDENTIFIERS = ("name", "cas", "smiles")
_TEXTS = (*_IDENTIFIERS, "like", "role")
_TEMPERATURES = ("flash_point", "boiling_point")
_CURRENCY = re.compile(r"[€$£¥₹]|\b(?:EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|PLN)\b", re.IGNORECASE)
_PER = re.compile(r"(?:/|\b(?:per|pro|par|por|je|a)\b)\s*(\d*)\s*([^\W\d]\w*)", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"[(\[](.*)[)\]]")


class _Column(NamedTuple):
    position: int
    title: str
    """With any unit that stands in a row below it."""


def read_materials(path: Path, properties: Mapping[str, Any]) -> dict[str, Any]:
    """Return a document with a component for each row. A column may bear the name of one of the `properties`."""
    grid = read_grid(path, TableOptions(), lambda title: _key_of(title, properties) is not None)
    columns = _find_columns(grid, properties)
    grid.take_struck_rows(columns["name"].position if "name" in columns else None)
    numeric = [column.position for key, column in columns.items() if key not in _TEXTS]
    values = Values.learn((_bare(line.cell(i)) for line in grid.lines for i in numeric), grid.separator, None)
    if "price" in columns:
        _check_one_currency(grid, columns["price"])
    components = []
    for line in grid.lines:
        with at(grid.place):
            grid.check_width(line)
        # The empty price marks the entry as a material of a stock.
        component: dict[str, Any] = {"price": None}
        for key, column in columns.items():
            if not _is_empty(line.cell(column.position)):
                with at(f"{grid.place}: line {line.number}, column '{column.title}'"):
                    component[key] = _read_cell(key, line, column, values)
        if any(fold(component.get(key, "")) for key in _IDENTIFIERS):
            components.append(component)
        elif any(value is not None for key, value in component.items() if key != "name"):
            raise InputError(f"{grid.place}: line {line.number} has no name or CAS number. Add one.", code="empty-name")
    return {"components": components}


def _key_of(title: str, properties: Mapping[str, Any]) -> str | None:
    """Return the key of a component's table that a title stands for, if any."""
    for key, pattern in words(__package__, "library")["titles"].items():
        if re.fullmatch(pattern, fold(title)):
            return str(key)
    if (kind := titles.kind_of(title)[0]) in ("cas", "least", "most", "ingredient", "name"):
        return "name" if kind == "ingredient" else kind
    if titles.is_about(title, "flash_point"):
        return "flash_point"
    return next((key for key in properties if fold(key) == fold(_IN_BRACKETS.sub("", title))), None)


def _find_columns(grid: Grid, properties: Mapping[str, Any]) -> dict[str, _Column]:
    found: dict[str, list[_Column]] = {}
    units, first = grid.heading.units, grid.lines[0]
    # A row such as "€/t, °C" holds no unit of an amount, so the header has not taken it in.
    if not (any(units) or first.text(0) or any(map(may_be_amount, first.cells))) and _are_symbols(first):
        units = list(map(grid.lines.pop(0).text, range(len(grid.header))))
    if grid.header_line and any(_key_of(title, properties) for title in grid.header):
        for position, (title, unit) in enumerate(zip(grid.header, units, strict=False)):
            if key := _key_of(title, properties):
                found.setdefault(key, []).append(_Column(position, f"{title} ({unit})" if unit.strip("-") else title))
    if not found.keys() & set(_IDENTIFIERS):
        raise InputError(
            f'{grid.place}: a library needs a header, with a column "name" or "cas".', code="missing-column"
        )
    for key, columns in found.items():
        # Beside "name", a column such as "description" only comments.
        columns[:] = [column for column in columns if fold(column.title) == key == "name"] or columns
        if len(columns) > 1:
            both = " and ".join(f"'{column.title}'" for column in columns)
            raise InputError(
                f"{grid.place}: the columns {both} each give the {key}. Remove or rename all but one.",
                code="duplicate-column",
            )
    return {key: columns[0] for key, columns in found.items()}


def _are_symbols(line: Line) -> bool:
    return not any(re.search(r"\w{4}", as_text(cell)) for cell in line.cells)


def _is_empty(cell: Cell) -> bool:
    return is_nil(cell) or as_text(cell).casefold() in words(__package__, "library")["no_value"]


def _bare(cell: Cell) -> Cell:
    """Return a cell without any currency, and without what that is per."""
    return _PER.sub("", _CURRENCY.sub("", as_text(cell))).strip() if isinstance(cell, str) else cell


def _read_cell(key: str, line: Line, column: _Column, values: Values) -> object:
    """Return a cell as a config would hold it."""
    cell, title = line.cell(column.position), column.title
    if isinstance(cell, Day):
        raise InputError(
            "the spreadsheet has made a date of what was typed. Format the cell as text, and type it again.",
            code="cell-became-date",
        )
    if key in _TEXTS:
        text = " ".join(line.text(column.position).split())
        return (key == "cas" and parse_cas(as_text(cell))) or text
    if key in _TEMPERATURES:
        unit = re.search(r"(?:^|[\W_]|deg)([CFK])(?:$|[\W_])", title.replace("º", "°"), re.IGNORECASE)
        kelvin, bound = values.temperature(cell, unit[1].upper() if unit else None)
        return None if kelvin == math.inf else f"{bound}{kelvin:.6f} K"
    if key in ("least", "most"):
        amount = values.amount(cell, titles.unit_in(title) or PERCENT).converted()
        if not (amount.unit and amount.unit.is_share) or amount.is_rest or amount.unit.is_per_litre:
            raise InputError(f"'{as_text(cell)}' is no per cent of the blend.", code="bad-amount")
        return amount.low if key == "least" or amount.bound == ">" else amount.high
    if key == "price":
        return _number(_bare(cell), values) / _kilograms_priced(as_text(cell), title)
    written, _, own_unit = as_text(cell).partition(" ")
    number, in_title = _number(written if isinstance(cell, str) else cell, values), _IN_BRACKETS.search(title)
    return f"{number!r} {own_unit or in_title[1]}" if in_title else f"{number!r} {own_unit}" if own_unit else number


def _number(cell: Cell, values: Values) -> float:
    return parse_number(cell, values.mark) if isinstance(cell, str) else float(cell or 0)


def _kilograms_priced(text: str, title: str) -> float:
    """Return the mass that a price is for: what the cell or else the title says, or one kilogram."""
    per = _PER.search(text) or _PER.search(title.replace("_", " "))
    unit = parse_unit(per[2] if per else re.split(r"[\W_]+", title.strip(" )]"))[-1], is_expected=bool(per))
    if per is None and unit is None:
        return 1.0
    if unit is None or unit.basis != "mass" or not unit.is_size:
        raise InputError("a price must be for a mass, such as a kilogram or a tonne. Convert it.", code="unknown-unit")
    return unit.factor * float((per and per[1]) or 1)


def _check_one_currency(grid: Grid, column: _Column) -> None:
    texts = [as_text(line.cell(column.position)) for line in grid.lines]
    if len(signs := sorted({sign.upper() for text in texts for sign in _CURRENCY.findall(text)})) > 1:
        raise InputError(
            f"{grid.place}: the prices are in {' and '.join(signs)}. Give them all in one currency.",
            code="unknown-unit",
        )
