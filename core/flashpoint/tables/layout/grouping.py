"""Which rows of a long table form one mixture."""

from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple

from flashpoint.tables.cells import Line
from flashpoint.tables.layout.roles import Roles


class Group(NamedTuple):
    lines: list[Line]
    problem: str | None = None
    notes: tuple[str, ...] = ()


def groups_of(lines: list[Line], roles: Roles, size: Callable[[Line], float]) -> Iterator[Group]:
    """`size` is a row's amount as a plain number."""
    by_id, problems = _by_id(lines, roles.having("id")[0].index)
    spellings: dict[str, list[str]] = {}
    for key in by_id:
        spellings.setdefault(key.casefold(), []).append(key)
    versions, others = ([column.index for column in roles.having(role)] for role in ("version", "keep"))
    for key, members in by_id.items():
        twins = spellings[key.casefold()]
        notes = (f"The ids {' and '.join(twins)} differ only in case, and are taken as different mixtures.",) * (
            len(twins) > 1
        )
        for version in _split(members, versions):
            for part in _whole_parts(version, others, size):
                sums = list(accumulate(map(size, part)))
                is_double = _is_whole(sums[-1] / 2) and any(map(_is_whole, sums))
                doubled = ("The rows make 100 twice, and are taken as one mixture. If they are two, give each an id.",)
                yield Group(part, problems.get(key), notes + doubled * is_double)


def _by_id(lines: list[Line], column: int) -> tuple[dict[str, list[Line]], dict[str, str]]:
    """An id may stand once above its rows, if the whole table is written so."""
    ids = [line.text(column) for line in lines]
    stated = [key for key in ids if key]
    fills_down = len(stated) == len(set(stated))
    groups: dict[str, list[Line]] = {}
    problems = {}
    last = ""
    for at, (key, line) in enumerate(zip(ids, lines, strict=True)):
        if not key and len(line.cells) > 1 and not (fills_down and last):
            # Either neighbour may be missing this component.
            following = next((ids[later] for later in range(at, len(ids)) if ids[later]), "")
            for neighbour in (last, following):
                problems[neighbour] = f"line {line.number}: the id is empty, so it may belong here. Fill it in."
        last = key or last
        groups.setdefault(last, []).append(line)
    return groups, problems


def _split(lines: list[Line], columns: list[int]) -> list[list[Line]]:
    """An empty cell goes with the one above."""
    parts: dict[tuple[str, ...], list[Line]] = {}
    key = tuple(next(filter(None, (line.text(column) for line in lines)), "") for column in columns)
    for line in lines:
        key = tuple(line.text(column) or above for column, above in zip(columns, key, strict=True))
        parts.setdefault(key, []).append(line)
    return list(parts.values())


def _whole_parts(lines: list[Line], columns: list[int], size: Callable[[Line], float]) -> list[list[Line]]:
    """Any other column tells mixtures apart if it cuts the rows into sets that each make 100."""
    if sum(map(size, lines)) > 150:
        for column in columns:
            parts = _split(lines, [column])
            if all(_is_whole(sum(map(size, part))) for part in parts) and len(parts) < len(lines):
                return parts
    return [lines]


def _is_whole(total: float) -> bool:
    return abs(total - 100) < 0.5
