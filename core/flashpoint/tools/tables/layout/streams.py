"""A simulator's stream table: one stream a column, with rows of conditions and one or more lists of the components."""

import math
import re
from typing import NamedTuple

import attrs

from flashpoint import Notice
from flashpoint.text import Unit, parse_unit
from flashpoint.toolkit import Basis, Lookups
from flashpoint.tools.tables.cells import Line, is_amount, is_nil, listed
from flashpoint.tools.tables.grid import Grid
from flashpoint.tools.tables.layout import titles

_MEASURE = (
    r"(?:(?:master )?comp(?:onent)? )?(?P<basis>mass|weight|mole|molar|(?:liq(?:uid)? ?)?vol(?:ume(?:tric)?)?)[ _-]?"
    r"(?P<kind>flows?(?: ?rates?)?|frac(?:tion)?s?|percents?|%)"
)
_SECTION = re.compile(
    rf"(?:{_MEASURE}|composition|make-?up|(?:component )?flows?)(?P<unit>\s*[(\[].*[)\]]|\s+\S+/\S+)?\s*:?",
    re.IGNORECASE,
)
# The measure may be repeated in every row: "Comp Mass Frac (Ethanol)", "Molar Fraction (Mixture) / Ethanol".
_ONE_ROW = re.compile(
    rf"{_MEASURE}\s*(?:\((?:mixture|overall)\))?\s*(?:\((?P<a>.+)\)|[/:-]\s*(?P<b>.+?))\s*(?P<unit>\[.*])?",
    re.IGNORECASE,
)
_CONDITION = re.compile(
    r"(temperature|pressure|phase|t|p|enthalpy|entropy|density|average|total|mw|heat|[a-z ]*(vapou?r|liquid|solid) "
    r"(phase|frac\w*)|(mass|molar|volume) (enthalpy|entropy|density|flow))\b",
    re.IGNORECASE,
)
_MOST_ROWS = 5000  # a longer table is no stream table; chosen by judgement


class _Section(NamedTuple):
    title: str
    unit: Unit | None
    lines: list[Line]


def as_list_of_streams(grid: Grid, lookups: Lookups, basis: str | None) -> Grid | None:
    """Return the table with just one list of components, or None if it is no stream table."""
    if len(grid.lines) > _MOST_ROWS or not any(_CONDITION.match(line.text(0)) for line in grid.lines):
        return None
    # A row such as "Phase, liquid, liquid" may have been taken for the header.
    full = [line for line in grid.above if len(line.cells) == len(grid.header) and not _CONDITION.match(line.text(0))]
    if full and titles.kind_of(grid.header[0])[0] != "id":
        top = next((line for line in full if titles.kind_of(line.text(0))[0] in ("id", "name")), full[0])
        below = [line for line in grid.above if line.number > top.number]
        grid = attrs.evolve(
            grid,
            heading=grid.heading._replace(titles=[top.text(index) for index in range(len(top.cells))]),
            lines=[*below, Line(grid.header_line, list(grid.header)), *grid.lines],
            header_line=top.number,
        )
    has_units = len(grid.header) > 2 and not any(is_amount(line.cell(1)) for line in grid.lines)
    sections = [
        section
        for section in _sections(grid.lines, lookups, has_units=has_units)
        if any(lookups.is_known(line.text(0)) for line in section.lines)
    ]
    if not sections:
        return None
    chosen = next((each for each in sections if each.unit and each.unit.basis == basis), sections[0])
    text = f"{grid.place} is a stream table. Only the rows under '{chosen.title}' are used."
    grid.notices.append(Notice("stream-table", text))
    if vapours := _vapour_streams(grid):
        text = f"{grid.place}: these streams are vapour, and are taken as condensed: {listed(vapours)}."
        grid.notices.append(Notice("vapour-stream", text))

    kept = [index for index in range(len(grid.header)) if not (has_units and index == 1)]
    blank = [""] * len(kept)
    names = ["Component", *(grid.header[index] for index in kept[1:])]
    heading = grid.heading._replace(titles=names, groups=blank, units=blank, cas_numbers=blank)
    lines = [Line(line.number, [line.cell(index) for index in kept]) for line in chosen.lines]
    return attrs.evolve(
        grid,
        heading=heading,
        lines=lines,
        above=[],
        repeated_headers=[],
        totals=None,
        stream_unit=chosen.unit,
        is_streams=True,
    )


def _sections(lines: list[Line], lookups: Lookups, *, has_units: bool) -> list[_Section]:
    sections: list[_Section] = []
    is_open = False
    for line in lines:
        label, stated = line.text(0), line.text(1) if has_units else ""
        one_row = _ONE_ROW.fullmatch(label)
        name = one_row and (one_row["a"] or one_row["b"])
        if (match := _SECTION.fullmatch(label)) and (not name or parse_unit(name) or not lookups.is_known(name)):
            sections.append(_Section(label, _unit_of(match, stated), []))
            is_open = True
        elif match := one_row:
            title = f"{match['basis']} {match['kind']}"
            if not (sections and sections[-1].title == title):
                sections.append(_Section(title, _unit_of(match, stated), []))
            sections[-1].lines.append(Line(line.number, [name, *line.cells[1:]]))
            is_open = False
        elif (_CONDITION.match(label) or titles.is_about(label, "property")) and not lookups.is_known(label):
            is_open = False
        elif is_open and not all(map(is_nil, line.cells[2 if has_units else 1 :])):
            sections[-1].lines.append(line)
    return sections


def _unit_of(match: re.Match[str], stated: str) -> Unit | None:
    """All the rows of one list share their unit, so only its basis matters."""
    basis: Basis | None = None
    if word := (match["basis"] or "").lower():
        basis = "volume" if "vol" in word else "mole" if word.startswith("mol") else "mass"
    elif unit := parse_unit((match["unit"] or stated).strip()):
        basis = unit.basis
    return Unit(basis, math.nan, False) if basis else None


def _vapour_streams(grid: Grid) -> list[str]:
    for line in grid.lines:
        label = line.text(0).lower()
        is_fraction = bool(re.search(r"vapou?r.*frac", label))
        if is_fraction or label == "phase":
            vapour = r"1(\.0*)?" if is_fraction else r"(vapou?r|gas|[vg])( phase)?"
            return [title for i, title in enumerate(grid.header) if re.fullmatch(vapour, line.text(i).lower())]
    return []
