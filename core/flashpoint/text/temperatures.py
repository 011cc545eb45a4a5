"""Temperatures in running text, as data sheets and notes print them."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.text.numbers import NUMBER, Bound, bound_of, normalise, span_pattern
from flashpoint.text.quantities import DEGREE, ROUNDING_K, Temperature, ends_of, scale_of, with_signs

# A unit that stands by itself, as in "(°C): 26", "F: 79" and "°F/°C".
_LABEL = re.compile(
    r"(?:[°(\[]|\bdeg(?:rees?)?\.?) ?([cfk])(?:elsius|ahrenheit|elvin)?\b|\b([cfk])(?: ?[°:=]|elsius|ahrenheit|elvin)"
    r"|(?<=°[cf]/)([cf])\b",
    re.IGNORECASE,
)
_STANDARD = re.compile(r"(?:\bd|iso|astm|din|\ben|\ba\.)[ -]?$", re.IGNORECASE)
# In "73 °F (23 °C) - 140 °F (60 °C)", the dash is no minus sign.
_DASH_AFTER_BRACKET = re.compile(r"(?<=\d)[ °o]{0,3}[cf]\) ?- ?(?=\d)", re.IGNORECASE)
# What may stand between a value and the same value in another unit.
_RESTATES = re.compile(r"(?:[\W_]|\b(?:[cfk]|or|deg\w*|t?cc|pmcc)\b)*", re.IGNORECASE)


class FoundTemperature(NamedTuple):
    """A temperature in running text. `find_temperatures` makes one, and has an example.

    Attributes
    ----------
    low, high : float
        In kelvin. They differ for a range.
    bound : {"<", ">", ""}
    scale : {"C", "F", "K"}
    place : slice
        The part of the text that it takes.
    contradicted_by : float or None
        The higher value in kelvin, if it is printed in two units that disagree.
    """

    low: float
    high: float
    bound: Bound
    scale: str
    place: slice
    contradicted_by: float | None = None


@cache
def _span() -> re.Pattern[str]:
    letter = r"[cf](?:elsius|ahrenheit|entigrade)?(?:(?![a-z])|(?<=°.))"
    kelvin = r"(?:(?<=\d{3})|(?<=\d{3}[ °])|(?<=\d{3} °)|(?<=\d[.,]\d )|(?<=[.,]\d\d)|(?<=[.,]\d\d ))k(?:elvin)?\b"
    unit = rf"{DEGREE}(?:{letter}|{kelvin})| ?[(\[]{DEGREE}[cfk][)\]]"
    number = rf"(?:(?<![a-z\d,])- ?|(?<![a-z\d,])(?<!\d\.)(?<![a-z]-)){NUMBER}"
    return re.compile(span_pattern(number, unit), re.IGNORECASE)


def find_temperatures(text: str) -> list[FoundTemperature]:
    """Return each temperature in running text. A unit may follow its number or lead it, as in "(°C): 23".

    A value that is printed again in another unit counts once: in °C if the two agree, and else by the lower.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import find_temperatures
    >>> [(each.low, each.scale) for each in find_temperatures("79 °F (26 °C), and in an open cup 305 K")]
    [(299.15, 'C'), (305.0, 'K')]
    """
    text = with_signs(normalise(text)).replace("\t", " ")
    text = _DASH_AFTER_BRACKET.sub(lambda dash: dash[0].replace("-", "~"), text)
    found: list[FoundTemperature] = []
    scales: set[str] = set()
    for span, unit in _with_units(text):
        low, high = ends_of(span, unit, ".")
        scale = scale_of(span["first_unit"] or span["second_unit"]) or unit or ""
        each = FoundTemperature(low, high, bound_of(span), scale, slice(*span.span()))
        if found and scale not in scales and _RESTATES.fullmatch(text, found[-1].place.stop, span.start()):
            each, scales = _as_one(found.pop(), each), scales | {scale}
        else:
            scales = {scale}
        found.append(each)
    if len(found) > 1 and text[found[1].place.start] == "~" and text[: found[1].place.start].rstrip().endswith(")"):
        found[:2] = [found[0]._replace(high=max(found[0].high, found[1].high))]
    return [each for each in found if each.low > 0]


def _with_units(text: str) -> Iterator[tuple[re.Match[str], str | None]]:
    """Yield each figure that is a temperature, with the unit that leads it if it has none of its own."""
    spans = [span for span in _span().finditer(text) if span["first"].count(",") < 2]
    with_unit = [span for span in spans if span["first_unit"] or span["second_unit"]]
    labels = [label for label in _LABEL.finditer(text) if spans and label.start() < spans[-1].start("first")]
    if with_unit and not _do_units_lead(text, labels, spans):
        yield from ((span, None) for span in with_unit)
        return
    bare = text
    for label in labels:
        bare = bare[: label.start()] + "|" * len(label[0]) + bare[label.end() :]
    position = 0
    for label in labels:
        # The number of a standard, or a name that begins with a digit, is no value.
        for span in _span().finditer(bare, max(position, label.end())):
            if not _STANDARD.search(bare, 0, span.start("first")) and not bare[span.end() :][:1].isalpha():
                yield span, next(filter(None, label.groups())).upper()
                position = span.end()
                break


def _do_units_lead(text: str, labels: Sequence[re.Match[str]], spans: Sequence[re.Match[str]]) -> bool:
    """Tell whether a unit leads each of the first two figures. In "F: 79 C: 26", the C is not the 79's."""
    if len(labels) < 2 or len(spans) < 2 or labels[0].start() > spans[0].start():
        return False
    is_bare = not (spans[1]["first_unit"] or spans[1]["second_unit"])
    return is_bare and bool(_RESTATES.fullmatch(text, labels[1].end(), spans[1].start()))


def _as_one(first: FoundTemperature, second: FoundTemperature) -> FoundTemperature:
    """Return the temperature that is printed in these two units."""
    bound, place = first.bound or second.bound, slice(first.place.start, second.place.stop)
    celsius, other = sorted([first, second], key=lambda each: each.scale)
    # The other unit also shows whether a dash before the °C was a minus sign, or a sign was lost.
    for low in (celsius.low, 2 * ZERO_CELSIUS - celsius.low):
        if abs(low - other.low) < ROUNDING_K:
            high = celsius.high if celsius.high > celsius.low else low
            return FoundTemperature(low, high, bound, celsius.scale, place)
    lower, higher = sorted([first, second], key=lambda each: each.low)
    return lower._replace(bound=bound, place=place, contradicted_by=higher.low)


def find_temperature(text: str) -> tuple[Temperature, slice] | None:
    """Return the first of `find_temperatures`, with the part of the text that it takes.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import find_temperature
    >>> find_temperature("Closed cup: > 200 °F (93 °C), ASTM D 93")[0]
    Temperature(kelvin=366.15, bound='>')
    """
    return next(((Temperature(each.low, each.bound), each.place) for each in find_temperatures(text)), None)
