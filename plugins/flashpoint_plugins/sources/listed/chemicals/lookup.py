import math
from typing import Any

# By a table's id: the table, which keeps the id its own, and its columns. pandas takes 100 times as long to give a row.
_columns: dict[int, tuple[Any, dict[str, Any]]] = {}


def row(frame: Any, cas: str) -> dict[str, float]:
    """The numbers that a table of `chemicals` has for a substance. Some tables are indexed by an integer."""
    digits = cas.replace("-", "")
    key = int(digits) if frame.index.dtype.kind == "i" and digits.isdecimal() else cas
    if key not in frame.index:
        return {}
    if id(frame) not in _columns:
        _columns[id(frame)] = frame, {name: column.to_numpy().tolist() for name, column in frame.items()}
    position = frame.index.get_loc(key) if frame.index.is_unique else frame.index.get_indexer_for([key])[0]
    values = {name: column[position] for name, column in _columns[id(frame)][1].items()}
    return {
        name: float(value) for name, value in values.items() if isinstance(value, int | float) and math.isfinite(value)
    }
