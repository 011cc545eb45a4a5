"""Which rows of a long table form one mixture."""

from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.tables.cells import Line
from flashpoint.tables.layout.columns import Columns

# Both chosen by judgement.
_WHOLE_TOLERANCE_PERCENT = 0.5  # rows this near to 100 are a whole mixture
_SEVERAL_MIXTURES_PERCENT = 150.0  # rows that add up to more may be several mixtures

_MAKES_100_TWICE = Notice(
    "rows-make-100-twice", "The rows make 100 twice, and are taken as one mixture. If they are two, give each an id."
)


class Group(NamedTuple):
    lines: list[Line]
    error: InputError | None = None
    notices: tuple[Notice, ...] = ()


def group_lines(lines: list[Line], columns: Columns, size: Callable[[Line], float]) -> Iterator[Group]:
    """`size` is a row's amount as a plain number."""
    by_id, errors = _group_by_id(lines, columns.having("id")[0].index)
    spellings: dict[str, list[str]] = {}
    for key in by_id:
        spellings.setdefault(key.casefold(), []).append(key)
    version_columns = [column.index for column in columns.having("version")]
    kept_columns = [column.index for column in columns.having("keep")]
    for key, members in by_id.items():
        twins = spellings[key.casefold()]
        for version in _split(members, version_columns):
            for part in _split_into_wholes(version, kept_columns, size):
                notices = []
                if len(twins) > 1:
                    text = f"The ids {' and '.join(twins)} differ only in case, and are taken as different mixtures."
                    notices.append(Notice("ids-differ-in-case", text))
                running_totals = list(accumulate(map(size, part)))
                if _is_whole(running_totals[-1] / 2) and any(map(_is_whole, running_totals)):
                    notices.append(_MAKES_100_TWICE)
                yield Group(part, errors.get(key), tuple(notices))


def _group_by_id(lines: list[Line], column: int) -> tuple[dict[str, list[Line]], dict[str, InputError]]:
    """An id may stand once above its rows, if the whole table is written so."""
    ids = [line.text(column) for line in lines]
    stated = [key for key in ids if key]
    fills_down = len(stated) == len(set(stated))
    groups: dict[str, list[Line]] = {}
    errors = {}
    last = ""
    for position, (key, line) in enumerate(zip(ids, lines, strict=True)):
        if not key and len(line.cells) > 1 and not (fills_down and last):
            # Either neighbour may be missing this component.
            following = next((ids[later] for later in range(position, len(ids)) if ids[later]), "")
            for neighbour in (last, following):
                errors[neighbour] = InputError(
                    f"line {line.number}: the id is empty, so it may belong here. Fill it in.", code="empty-id"
                )
        last = key or last
        groups.setdefault(last, []).append(line)
    return groups, errors


def _split(lines: list[Line], columns: list[int]) -> list[list[Line]]:
    """An empty cell goes with the one above."""
    parts: dict[tuple[str, ...], list[Line]] = {}
    key = tuple(next(filter(None, (line.text(column) for line in lines)), "") for column in columns)
    for line in lines:
        key = tuple(line.text(column) or above for column, above in zip(columns, key, strict=True))
        parts.setdefault(key, []).append(line)
    return list(parts.values())


def _split_into_wholes(lines: list[Line], columns: list[int], size: Callable[[Line], float]) -> list[list[Line]]:
    """Any other column tells mixtures apart if it cuts the rows into sets that each make 100."""
    if sum(map(size, lines)) > _SEVERAL_MIXTURES_PERCENT:
        for column in columns:
            parts = _split(lines, [column])
            if all(_is_whole(sum(map(size, part))) for part in parts) and len(parts) < len(lines):
                return parts
    return [lines]


def _is_whole(total: float) -> bool:
    return abs(total - 100) < _WHOLE_TOLERANCE_PERCENT
