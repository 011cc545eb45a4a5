"""Amounts as sheets print them: 10-25, ≥10 - <25, 2,5 ≤ x < 10, <1 %, balance."""

import re
from typing import NamedTuple

from flashpoint_sheets.sheet import Basis

_NUMBER = r"(?:\d{1,3}(?:[.,]\d{1,6})?|(?<!\.)[.,]\d{1,4})(?![\d]|[.,]\d)"
_BY = r"(?:w ?/ ?[wv]|v ?/ ?v|m ?/ ?m|p ?/ ?p|(?:by )?(?:wt|weight|mass|volume|vol|mol)\b\.?|gew\.?)"
_UNIT = rf"(?: ?(?:{_BY}[ -]?%|%(?: ?\({_BY}\)| ?{_BY})?|percent\b|ppm\b))"
_BELOW = (
    r"(?:<[ /]?=|=<|<|≤|(?:less|not? more) than|up to|at most|below|under|max(?:imum|\b\.?)|moins de|jusqu'a|"
    r"(?:inferieure?|inferior|menor) (?:al?|que|de)|menos de|hasta|unter|bis zu|(?:weniger|kleiner) als)"
)
_ABOVE = (
    r"(?:>[ /]?=|=>|>|≥|(?:more|greater|not? less) than|at least|above|over|min(?:imum|\b\.?)|plus de|au moins|"
    r"(?:superieure?|superior|mayor) (?:al?|que|de)|mas de|uber|mindestens|mehr als)"
)
_OR_LESS = r"(?:or less|ou moins|o menos|oder weniger)"
_OR_MORE = r"(?:or more|ou plus|o mas|oder mehr)"
_ABOUT = r"(?:~|≈|ca\.|approx\.?|about|env\.|=)"
_TO = r"(?:--?|~|\.\.\.?|to|bis|a|and|but)"
_REST = (
    r"(?:balance|bal\.?|remainder|rest[eo]?|q\.? ?s\.?(?: ?p\.?)?(?: to 100 ?%?| 100 ?%?)?|(?:ad|to) 100 ?%?)(?![a-z])"
)
AMOUNT = (
    rf"(?:{_ABOVE} ?)?{_NUMBER}{_UNIT}? ?{_BELOW} ?(?:(?:x|c|conc\.?) ?%? ?{_BELOW} ?|"
    rf"- ?(?:{_BELOW} ?)?)?{_NUMBER}{_UNIT}?"
    rf"|(?:(?:{_ABOVE}|{_BELOW}|{_ABOUT}) ?)?{_NUMBER}{_UNIT}? ?{_TO} ?(?:(?:{_BELOW}|{_ABOVE}) ?)?{_NUMBER}{_UNIT}?"
    rf"|(?:[xc] ?(?=[<>≤≥]))?(?:(?:{_ABOVE}|{_BELOW}|{_ABOUT}) ?)?{_NUMBER}{_UNIT}?(?: ?(?:±|\+/-) ?{_NUMBER}{_UNIT}?)?"
    rf"(?:\+| (?:(?:max|min)\b\.?|{_OR_LESS}|{_OR_MORE})(?= *(?:\t|$)))?"
    rf"|{_REST}"
)
_PERCENT_PER_PPM = 1e-4
# In "9,000 ppm" and "9.000 ppm", the mark separates thousands.
_THOUSANDS_OF_PPM = re.compile(r"(?<=\d)(?<!\b0)[.,](?=\d{3}(?: ?- ?[\d.,]+)? ?ppm)", re.IGNORECASE)


class Amount(NamedTuple):
    """In per cent."""

    least: float
    most: float
    is_rest: bool = False


def parse_amount(text: str, percent_per_unit: float = 1.0) -> Amount | None:
    """Read what matches AMOUNT. None if it falls, or exceeds 100 %. A unit in the text overrides the factor."""
    if re.match(_REST, text):
        return Amount(0.0, 100.0, is_rest=True)
    # A second point, as in "1...5", is no decimal mark.
    figures = re.sub(r"\.\.+|(?<=[a-z])\.", " ", _THOUSANDS_OF_PPM.sub("", text))
    numbers = [float(each.replace(",", ".")) for each in re.findall(r"\d*[.,]?\d+", figures)]
    if not numbers:
        return None
    factor = 1.0 if re.search("%|percent|ppm", text) else percent_per_unit
    least, most = round(factor * numbers[0], 10), round(factor * numbers[-1], 10)
    if "±" in text or "+/-" in text:
        least, most = max(least - most, 0.0), min(least + most, 100.0)
    elif len(numbers) == 1 and (bound := re.search(rf"(?P<below>{_BELOW}|{_OR_LESS})|{_ABOVE}|{_OR_MORE}|\+", text)):
        least, most = (0.0, most) if bound["below"] else (least, 100.0)
    if "ppm" in text:
        least, most = least * _PERCENT_PER_PPM, most * _PERCENT_PER_PPM if text.endswith("ppm") else most
    return Amount(least, most) if least <= most <= 100 else None


def unit_named(title: str) -> tuple[str, float] | None:
    """A unit other than per cent in a column's title, with its size in per cent. A litre is taken to weigh 1 kg."""
    match = re.search(r"\b(?:(g ?/ ?(?:l|kg))|(mg ?/ ?(?:l|kg)|ppm))\b", title)
    return (match[0], 0.1 if match[1] else _PERCENT_PER_PPM) if match else None


def basis_named(text: str) -> Basis | None:
    """The basis that an amount, or the title of its column, names."""
    if re.search(r"\bvol(?:um\w*)?\b|v ?/ ?v", text):
        return "volume"
    if re.search(r"\bmol(?:e|ar)?\b", text):
        return "mole"
    return "mass" if re.search(r"\bwt|weight|w ?/ ?w|mass|poids|peso|gew", text) else None
