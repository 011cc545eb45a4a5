"""Amounts and strengths: 40, 5 kg, ≥10 - <25 %, 500 ppm, 4 M, 3:1 v/v, and the rest."""

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from flashpoint.base.errors import InputError
from flashpoint.base.units import Basis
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
from flashpoint.text.units import PERCENT, Unit, basis_pattern, parse_unit, share_pattern

_LONGEST = 100  # characters
_REST = rf"(?:(?:{WORDS['rest']})(?: (?:to|ad)(?= 100))?(?: ?100 ?%?)?|(?:ad|to) ?100 ?%?)(?![a-z])"
# In a cell of its own, whatever follows the number is tried as a unit.
_ANY_UNIT = r"(?!\.)(?:[^\d<>≤≥=~±+-]|(?<=m)3|(?<=/)100|-(?=%))+?"
_SYMBOLS = {"mass": "kg", "volume": "L", "mole": "mol"}


class Amount(NamedTuple):
    """An amount as it was written. `parse_amount` makes one, and has an example.

    Attributes
    ----------
    low, high : float
        In its unit. They differ for a range or a bound.
    unit : Unit or None
    is_rest : bool
        Whether it is whatever makes up 100 %.
    bound : {"<", ">", ""}
    """

    low: float
    high: float
    unit: Unit | None = None
    is_rest: bool = False
    bound: Bound = ""

    def converted(self) -> "Amount":
        """Return it in the plain unit of its kind: %, kg, L, mol, % w/v or mol/L."""
        if not self.unit or self.unit.factor == 1:
            return self
        low, high = (end * self.unit.factor for end in (self.low, self.high))
        return self._replace(low=low, high=high, unit=self.unit._replace(factor=1.0))

    def written(self, *, with_unit: bool = False) -> float | str:
        """Return it as a config holds it, without its basis. A single size is a plain number, unless `with_unit`."""
        low, high, unit, *_ = self.converted()
        if self.is_rest:
            return "rest"
        if low == high and (unit is None or (unit.is_size and not with_unit)):
            return low
        return f"{repr(low) if low == high else f'{low!r} - {high!r}'} {_symbol(unit)}"

    def __str__(self) -> str:
        low, high, unit, *_ = self.converted()
        ends = " - ".join(dict.fromkeys(f"{end:.6g}" for end in (low, high)))
        return "rest" if self.is_rest else f"{ends} {_symbol(unit)}".strip()


REST = Amount(0.0, 100.0, PERCENT, is_rest=True)


def _symbol(unit: Unit | None) -> str:
    if unit and unit.is_per_litre:
        return "mol/L" if unit.basis == "mole" else "% w/v"
    return "" if unit is None else "%" if unit.is_share else _SYMBOLS[str(unit.basis)]


@cache
def _whole_text() -> re.Pattern[str]:
    special = rf"(?P<rest>{_REST}|ad)\.?|(?P<nil>{WORDS['not_detected']})"
    return re.compile(rf"{special}|(?P<sign>[-+])?{span_pattern(NUMBER, _ANY_UNIT)}", re.IGNORECASE)


def parse_amount(text: str, unit: Unit | None = None, mark: DecimalMark = None) -> Amount:
    """Read a text that is one amount: a number, a range, a bound or the rest, with any unit.

    Parameters
    ----------
    text : str
    unit : Unit, optional
        The unit of a number that has none of its own, such as that in its column's title.
    mark : {".", ",", "either"}, optional
        As for `parse_number`.

    Raises
    ------
    InputError
        If it is no amount, or its number can be read in two ways.

    Examples
    --------
    >>> from flashpoint.text import parse_amount
    >>> [str(parse_amount(text)) for text in ("≥2,5 - <10 %", "500 ppm", "<1", "q.s.")]
    ['2.5 - 10 %', '0.05 %', '0 - 1', 'rest']
    """
    match = _whole_text().fullmatch(tidied(text)) if len(text) <= _LONGEST else None
    if match and (match["rest"] or match["nil"]):
        return REST if match["rest"] else Amount(0.0, 0.0)
    amount = _amount_of(match, unit, mark) if match else None
    if match is None or amount is None:
        raise InputError(
            f"{quoted(text)} is not a number or a range. Write it like 40, 10-25, <1, 500 ppm, 5 kg or rest.",
            code="bad-amount",
        )
    if match["sign"] == "-" and amount.high:
        raise InputError("it is negative. Use zero or more.", code="bad-amount")
    if amount.low > amount.high:
        raise InputError(f"the range {quoted(text)} must rise. Write it like 10-25.", code="bad-amount")
    return amount


def _amount_of(span: re.Match[str], default: Unit | None, mark: DecimalMark) -> Amount | None:
    """Return None if a unit is unknown, or the two ends have units of different kinds."""
    units: list[Unit | None] = []
    for text in (span["first_unit"], span["second_unit"]):
        unit = parse_unit(text, is_expected=True) if text and text.strip() else None
        if text and text.strip() and (unit is None or (math.isnan(unit.factor) and unit.basis)):
            return None
        units.append(unit if unit and unit.factor > 0 else None)
    first_unit, unit = units[0] or units[1] or default, units[1] or units[0] or default
    try:
        low = _number(span["first"], first_unit, mark)
        high = _number(span["second"], unit, mark) if span["second"] else low
    except InputError as error:
        if error.code == "not-a-number":
            return None
        raise
    if first_unit and unit and first_unit != unit:
        if first_unit[2:4] != unit[2:4] or first_unit.basis not in (None, unit.basis):
            return None
        low *= first_unit.factor / unit.factor
    whole, bound = 100 / (unit.factor if unit else 1), bound_of(span)
    if span["tolerance"]:
        low, high = max(low - high, 0.0), low + high if unit and unit.is_size else min(low + high, max(whole, low))
    elif span["falling"]:
        low, high = high, low
    elif bound == ">":
        if unit and (unit.is_size or (unit.is_per_litre and unit.basis == "mole")):
            return None
        high = whole
    elif bound == "<" or (span["below"] and not span["negation"]):
        low = 0.0
    return Amount(low, high, unit, bound=bound)


def _number(text: str, unit: Unit | None, mark: DecimalMark) -> float:
    if unit is None or not unit.is_share:
        return parse_number(text, mark)
    # A litre may hold over a kilogram, and many moles.
    return parse_number(text, mark, most=(1000 if unit.is_per_litre else 100) / unit.factor)


def amount_pattern() -> str:
    """Return a regular expression for a share, a bare number or the rest in running text. It has no groups.

    It is for a reader that has tokens of its own. Give what it matches to `parse_amount`.

    Examples
    --------
    >>> import re
    >>> from flashpoint.text import amount_pattern
    >>> re.findall(amount_pattern(), "ethanol 10 - <25 %, water balance")
    ['10 - <25 %', 'balance']
    """
    return re.sub(r"\(\?P<\w+>", "(?:", f"(?:{span_pattern(NUMBER, share_pattern())}|{_REST})")


@cache
def _in_running_text() -> re.Pattern[str]:
    # A number may follow a word with no space, as in "NaOH50%", but is no part of a code, nor a locant.
    number = rf"(?:(?<![\w.])(?<!\d,)|(?<=[a-z]{{3}})|(?<=\.\.))(?!(?<=[a-z]-)\d(?:,| ?- ?\d)){NUMBER}"
    return re.compile(rf"(?:(?<![a-z])|(?![a-z])){span_pattern(number, share_pattern())}", re.IGNORECASE)


def find_strengths(text: str) -> Iterator[tuple[Amount, slice]]:
    """Yield each share in a name or a remark, such as "70 %" or "4 M", with the part of the text that it takes.

    Parameters
    ----------
    text : str
        As `normalise` gives it.

    Raises
    ------
    InputError
        If a number can be read in two ways.

    Examples
    --------
    >>> from flashpoint.text import find_strengths
    >>> [(str(amount), place.start) for amount, place in find_strengths("Polysorbate 80 - 10 % in water")]
    [('10 %', 17)]
    """
    start = 0
    while re.search(r"\d", text[start:]) and (span := _in_running_text().search(text, start)):
        amount = _amount_of(span, None, None) if span["first_unit"] or span["second_unit"] else None
        if span["first_unit"] and not (amount and amount.low <= amount.high):  # Two shares, as in "60 % - 5 %".
            span = _in_running_text().match(text, span.start(), span.end("first_unit")) or span
            amount = _amount_of(span, None, None)
        # The first number may belong to the name, as in "Polysorbate 80 - 10 %" and "Laureth 2 <5 %".
        is_joined = span["first_unit"] or span["to"] or span["tolerance"] or span["between"] or span["above"]
        if amount and amount.low <= amount.high and is_joined:
            yield amount, slice(*span.span())
            start = span.end()
        else:
            start = span.end("first")


def find_ratio(text: str) -> tuple[list[float], slice] | None:
    """Return the numbers of the first ratio in a name, with the part of the text that it takes.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import find_ratio
    >>> find_ratio("IPA/water 70:30")[0]
    [70.0, 30.0]
    """
    match = re.search(rf"(?<![\w.,-]){NUMBER}(?:\s*[:/]\s*{NUMBER})+(?![\w,-])", text)
    return match and ([parse_number(each) for each in re.split("[:/]", match[0])], slice(*match.span()))


def find_basis(text: str) -> tuple[Basis | None, slice] | None:
    """Return the first basis that a name or a title states, with the part of the text that it takes.

    The basis is None for a mass in a volume.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import find_basis
    >>> find_basis("EC:DEC (3:7 v:v)")[0]
    'volume'
    """
    match = re.search(rf"(?<![\w/])(?![wv]\b(?! ?[/:])){basis_pattern()}(?![\w/])\.?", text, re.IGNORECASE)
    unit = parse_unit(f"% {match[0]}") if match else None
    return (None if unit.is_per_litre else unit.basis, slice(*match.span())) if match and unit else None
