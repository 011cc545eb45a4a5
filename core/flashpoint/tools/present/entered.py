"""Amounts as they were entered, and their total."""

from collections.abc import Sequence
from typing import Any

from flashpoint.text import Amount

# A total this near to 100 % is whole, but for rounding.
_ROUNDING_PERCENT = 0.5


def _span_text(low: float, high: float) -> str:
    return f"{high:.6g}" if f"{low:.6g}" == f"{high:.6g}" else f"{low:.6g} to {high:.6g}"


def amount_text(amount: Amount) -> str:
    if amount.is_rest:
        return "rest"
    unit = amount.unit
    symbol = (
        "" if unit is None else "%" if unit.is_share else {"mass": "kg", "volume": "L"}.get(unit.basis or "", "mol")
    )
    per = f"/{unit.per}" if unit and unit.per else ""
    return f"{_span_text(amount.low, amount.high)} {symbol}{per}".strip()


def total_of(amounts: Sequence[Amount], rest: str | None) -> dict[str, Any]:
    """Return the total of amounts on one scale: its `figure`, a `text` on it, and what the user may want to change."""
    counted = [amount for amount in amounts if not amount.is_rest]
    low, high = sum(amount.low for amount in counted), sum(amount.high for amount in counted)
    unit = next((amount.unit for amount in amounts if amount.unit), None)
    is_percent = bool(unit and unit.is_share)
    total = {"figure": amount_text(Amount(low, high, unit)), "text": None, "is_percent": is_percent}
    total |= {"has_room": False, "may_be_percent": False}
    if len(counted) < len(amounts):
        if low > 100 + _ROUNDING_PERCENT:
            return total
        return total | {
            "figure": "100 %",
            "text": f"The rest is {_span_text(max(100 - high, 0), max(100 - low, 0))} %.",
        }
    if unit is None and abs(high - 100) > _ROUNDING_PERCENT:
        text = "The amounts are taken as parts, and scaled to 100 %."
        return total | {"figure": f"{total['figure']} parts", "text": text, "may_be_percent": high < 100}
    if not is_percent or (low + high) / 2 >= 100 - _ROUNDING_PERCENT:
        return total
    left = f"The other {_span_text(max(100 - high, 0), 100 - low)} %"
    return total | {"has_room": True, "text": f"{left} is taken as {rest}." if rest else f"{left} is not listed."}
