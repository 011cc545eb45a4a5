"""Reads the amounts that a spreadsheet puts in an address."""

import re

from flashpoint_web.refusal import Refusal

_NUMBER = re.compile(r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_BARE_AMOUNT = re.compile(rf"[\s<>≤≥=~]*{_NUMBER.pattern}(?:\s*(?:-|–|to)[\s<≤=]*{_NUMBER.pattern})?\s*")


def _in_stated_unit(amounts: dict[str, str], unit: str | None) -> dict[str, str]:
    """A cell that shows 40 % sends 0.4, which beside `rest` would be taken as 0.4 %."""
    if unit not in (None, "percent", "fraction"):
        raise Refusal(400, "unknown-unit", "amounts_in must be percent or fraction.")
    bare = {name: _numbers_in(text) for name, text in amounts.items() if _BARE_AMOUNT.fullmatch(text)}
    if unit == "fraction":
        if any(number > 1 for numbers in bare.values() for number in numbers):
            raise Refusal(400, "bad-amount", "A fraction cannot be over 1. For per cent, write amounts_in=percent.")
        return amounts | {name: _NUMBER.sub(_as_percent, amounts[name]) + " %" for name in bare}
    if unit == "percent":
        return amounts | {name: f"{amounts[name]} %" for name in bare}
    # Every word for the rest lacks a number of its own, but for "ad 100" and its like.
    has_rest = any(re.fullmatch(r"\W*[^\W\d]\D*(100\s*%?)?\s*", text) for text in amounts.values())
    if has_rest and 0 < max((max(numbers) for numbers in bare.values()), default=0) <= 1:
        raise Refusal(
            400,
            "ambiguous-amounts",
            "The amounts beside the rest look like fractions: a cell that shows 40 % sends 0.4. "
            "Add amounts_in=fraction, or amounts_in=percent if they are per cent.",
            ["amounts_in=fraction", "amounts_in=percent"],
        )
    return amounts


def _numbers_in(text: str) -> list[float]:
    return [float(number.replace(",", ".")) for number in _NUMBER.findall(text)]


def _as_percent(number: re.Match[str]) -> str:
    return f"{100 * _numbers_in(number[0])[0]:.12g}"
