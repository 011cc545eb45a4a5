import math
from typing import Any


def row(frame: Any, cas: str) -> dict[str, float]:
    """The numbers that a table of `chemicals` has for a substance. Some tables are indexed by an integer."""
    digits = cas.replace("-", "")
    key = int(digits) if frame.index.dtype.kind == "i" and digits.isdecimal() else cas
    if key not in frame.index:
        return {}
    values = frame.loc[[key]].iloc[0].to_dict()
    return {
        name: float(value) for name, value in values.items() if isinstance(value, int | float) and math.isfinite(value)
    }
