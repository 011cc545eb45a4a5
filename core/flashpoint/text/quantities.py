"""Temperatures, pressures and other quantities with their units, converted to SI once, at the edge."""

import math
import re
from functools import cache
from typing import NamedTuple

from flashpoint.base.errors import InputError, at
from flashpoint.base.units import to_si, units_of
from flashpoint.text.numbers import (
    NUMBER,
    WORDS,
    Bound,
    DecimalMark,
    bound_of,
    parse_number,
    quoted,
    span_pattern,
    tidied,
)

# Up to this, a temperature with no unit is more likely to be in °C or °F than in kelvin. Chosen by judgement.
_COLDEST_BARE_K = 200.0
# Two values in °C and °F that are this close are one value, rounded.
ROUNDING_K = 1.5

_SIGNED = rf"(?:[-+] ?)?{NUMBER}"
_QUANTITY = re.compile(r"([-+]?[\d.,']*\d\.?(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
DEGREE = r" ?(?:°|o|deg(?:rees?)?\.?|grad(?:os|en|i)?|graus)? ?"
_SCALE = r"(?:c(?:elsius|entigrade)?|f(?:ahrenheit)?|k(?:elvin)?|r(?:ankine)?)"


class Temperature(NamedTuple):
    """A flash point or a boiling point as it was written. `parse_temperature` makes one, and has an example.

    Attributes
    ----------
    kelvin : float
        Of a range, its lower end. inf for a word such as "none".
    bound : {"<", ">", ""}
    """

    kelvin: float
    bound: Bound = ""


def split_quantity(text: object, *, kind: str, units: list[str]) -> tuple[float, str]:
    """Return the number and the unit of a string such as "12 C". `kind` and `units` are for the messages."""
    match = _QUANTITY.fullmatch(re.sub(r"^[−–]", "-", str(text).strip()))
    if match is None:
        raise _no_quantity(text, kind, units)
    if math.isinf(float(match[1]) if re.fullmatch(r"[-+]?\d+(\.\d*)?[eE][-+]?\d+", match[1]) else 0):
        raise InputError(f"{text!r} is too large. Check the number.", code="out-of-range")
    if not match[2]:
        raise _no_unit(text, parse_number(match[1]), kind, units)
    return parse_number(match[1]), match[2]


def _no_quantity(text: object, kind: str, units: list[str]) -> InputError:
    example = "25 C" if kind == "temperature" else f"100 {units[0]}" if kind == "pressure" else f"1 {units[0]}"
    return InputError(
        f'{quoted(str(text))} is not a {kind}. Write a number and its unit, such as "{example}".', code="bad-quantity"
    )


def _no_unit(text: object, number: float, kind: str, units: list[str]) -> InputError:
    # The hint picks no one unit, as the user would copy it.
    hint = f"Write its unit after it, with quotes round both: {', '.join(units)}."
    if kind == "temperature":
        hint = f"Write it as {_readings(number)}, whichever you mean."
    return InputError(f"{text!r} has no unit. {hint}", code="missing-unit")


def _readings(number: float) -> str:
    """List what a temperature with no unit may mean, for a hint."""
    readings = f'"{number:g} C" or "{number:g} F"'
    return f'"{number:g} K", {readings}' if number > _COLDEST_BARE_K else readings


def _checked(value: float, text: object, dimension: str) -> float:
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large. Check the number.", code="out-of-range")
    if dimension == "temperature" and value <= 0:
        raise InputError(f"{text!r} is at or below absolute zero. Check the unit.", code="out-of-range")
    return value


def parse_quantity(text: object, dimension: str) -> float:
    """Read one number with its unit, and return it in SI.

    Parameters
    ----------
    text : str
    dimension : str
        As for `flashpoint.plugin.to_si`.

    Raises
    ------
    InputError
        If the number or the unit is missing or wrong.

    Examples
    --------
    >>> from flashpoint.text import parse_quantity
    >>> parse_quantity("0,95 bar", "pressure")
    95000.0
    """
    number, unit = split_quantity(text, kind=dimension, units=units_of(dimension))
    return _checked(to_si(number, unit, dimension), text, dimension)


def parse_argument(value: str | float, dimension: str, place: str = "") -> float:
    """Read a caller's temperature or pressure: a string with its unit, or a number in SI.

    Parameters
    ----------
    value : str or float
    dimension : {"temperature", "pressure"}
    place : str, optional
        The argument's name, for an error.

    Raises
    ------
    InputError
        As `parse_quantity` does, and for a temperature so low that it cannot be meant as kelvin.

    Examples
    --------
    >>> from flashpoint.text import parse_argument
    >>> parse_argument(300, "temperature"), parse_argument("20 C", "temperature")
    (300.0, 293.15)
    """
    is_text, is_temperature = isinstance(value, str), dimension == "temperature"
    with at(place):
        result = parse_quantity(value if is_text else f"{value} {'K' if is_temperature else 'Pa'}", dimension)
        if is_temperature and result <= (_COLDEST_BARE_K / 2 if is_text else _COLDEST_BARE_K):
            bare = "" if is_text else " A bare number is kelvin."
            raise InputError(f"{result:g} K is very cold.{bare} Did you mean {_readings(result)}?", code="missing-unit")
    return result


@cache
def _whole_temperature() -> re.Pattern[str]:
    span = span_pattern(_SIGNED, rf"{DEGREE}{_SCALE}| ?°")
    return re.compile(
        rf"(?:(?P<no_flash>{WORDS['no_flash']}) ?)?(?:{span}(?: ?[(/] ?(?P<again>{_SIGNED}{DEGREE}{_SCALE})\)?)?"
        rf"(?:,? ?\(?(?:{WORDS['closed_cup']})\)?)?)?",
        re.IGNORECASE,
    )


def parse_temperature(text: str | float, unit: str | None = None, mark: DecimalMark = None) -> Temperature:
    """Read a flash point as suppliers and laboratories give it: a value, a range, a bound, or "none".

    Parameters
    ----------
    text : str or float
    unit : {"C", "F", "K"}, optional
        The unit of a value that has none of its own. Without it, a float is kelvin.
    mark : {".", ",", "either"}, optional
        As for `parse_number`.

    Raises
    ------
    InputError
        If it is no temperature, or has no unit.

    Examples
    --------
    >>> from flashpoint.text import parse_temperature
    >>> parse_temperature("38-42 °C"), parse_temperature("> 60", unit="C")
    (Temperature(kelvin=311.15, bound=''), Temperature(kelvin=333.15, bound='>'))
    """
    if not isinstance(text, str) and unit is None:
        return Temperature(parse_argument(text, "temperature"))
    span = _whole_temperature().fullmatch(tidied(with_signs(str(text)[:100])))
    if not (span and span[0]):
        parse_quantity(text, "temperature")  # Names a wrong unit.
        raise _no_quantity(text, "temperature", [])
    if not span["first"]:
        return Temperature(math.inf, ">")
    kelvin = _checked(ends_of(span, unit, mark)[0], text, "temperature")
    if unit is None:
        parse_argument(f"{kelvin} K", "temperature")  # Refuses "20 K", which was meant as °C.
    if span["again"]:
        kelvin = min(kelvin, parse_temperature(span["again"]).kelvin + ROUNDING_K)
    return Temperature(kelvin, ">" if span["no_flash"] else bound_of(span))


def with_signs(text: str) -> str:
    """Write "minus 5" and "5 °C below zero" with a sign. The text stays as long."""
    below_zero = rf"\d[\d.,]* ?°? ?[cf]? (?:{WORDS['below_zero']})"
    text = re.sub(
        below_zero, lambda found: f"-{re.split(' [a-z]{3}', found[0])[0]}".ljust(len(found[0])), text, flags=re.I
    )
    return re.sub(rf"\b(?:{WORDS['minus']}) ?(?=\d)", lambda found: "-".rjust(len(found[0])), text, flags=re.I)


def scale_of(written: str | None) -> str | None:
    """Return the letter of a unit of temperature, however it is written."""
    match = re.fullmatch(rf"{DEGREE}({_SCALE})", (written or "").strip(" ()[]"), re.IGNORECASE)
    return match[1][0].upper() if match else None


def ends_of(span: re.Match[str], default: str | None, mark: DecimalMark) -> list[float]:
    """Return the lowest and the highest temperature that the span allows, in kelvin."""
    first, second = (parse_number(re.sub(" ", "", span[key] or span["first"]), mark) for key in ("first", "second"))
    own, other = scale_of(span["first_unit"]), scale_of(span["second_unit"])
    unit = own or other or default
    if unit is None:
        raise _no_unit(span[0], first, "temperature", [])
    if span["tolerance"]:
        return [to_si(end, unit, "temperature") for end in (first - second, first + second)]
    return sorted([to_si(first, unit, "temperature"), to_si(second, other or unit, "temperature")])
