"""A pandas DataFrame as a sheet."""

import datetime
from numbers import Real
from pathlib import Path
from typing import Any

from flashpoint.tools.tables.cells import Cell, Day, Line
from flashpoint.tools.tables.formats.sheets import Sheet, drop_blanks


def is_frame(table: object) -> bool:
    return hasattr(table, "itertuples")


def read_frame(frame: Any, path: Path) -> Sheet:
    """Return the cells as a file would hold them. An index of words comes first, and so does one that is named "id"."""
    index = frame.index
    if index.nlevels > 1 and not any(index.names):
        index = index.map(lambda parts: " ".join(map(str, parts)))
    frame = frame.reset_index(drop=True)
    for level in reversed([index.get_level_values(i) for i in range(index.nlevels)]):
        if level.dtype.kind not in "iufm" or str(level.name).casefold() == "id":
            frame.insert(0, "" if level.name is None else level.name, level, allow_duplicates=True)
    titles = frame.columns.tolist()
    headers = list(zip(*titles, strict=True)) if frame.columns.nlevels > 1 else [titles]
    rows = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    lines = (Line(number, list(map(_cell, row))) for number, row in enumerate([*headers, *rows], 1))
    return Sheet(drop_blanks(lines, path))


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return Day.of(value)
    if isinstance(value, Real) and not isinstance(value, bool):
        return value if isinstance(value, int) else float(value)
    return None if value is None else str(value)
