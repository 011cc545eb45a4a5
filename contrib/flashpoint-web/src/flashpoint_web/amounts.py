"""Reads the amounts that a spreadsheet puts in an address."""

from contextlib import suppress

from flashpoint import InputError
from flashpoint.text import parse_amount, parse_unit
from flashpoint_web.refusal import Refusal


def in_stated_unit(amounts: dict[str, str], unit: str | None) -> dict[str, str]:
    """Give the bare amounts a unit, "percent" or "fraction". A cell that shows 40 % sends 0.4."""
    converted = dict(amounts)
    for name, text in amounts.items() if unit else ():
        with suppress(InputError):  # It is told with the estimate.
            if parse_amount(text).unit is None:
                amount = parse_amount(text, parse_unit(unit or "")).converted()
                if unit == "fraction" and amount.high > 100:
                    raise Refusal(
                        400, "bad-amount", "A fraction cannot be over 1. For per cent, write amounts_in=percent."
                    )
                converted[name] = str(amount.written())
    return converted
