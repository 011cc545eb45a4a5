"""Numbers with either decimal mark, and the words that make a range or a bound of them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from flashpoint.base.errors import InputError
from flashpoint.base.words import words

DecimalMark = Literal[".", ",", "either"] | None
"""What a file shows of its decimal mark. With None, as in typed text, a point is taken for one."""

Bound = Literal["<", ">", ""]

WORDS: dict[str, str] = words(__package__, "words")

# "9 000" is one number, while "80 500" may be the end of a name and an amount.
NUMBER = (
    r"(?:[1-9]\d{0,2}(?:[.,']\d{3}| 0\d\d)+(?:[.,]\d+)?|\d+(?:[.,]\d+|\.(?![\d.]))?|(?<!\.)[.,]\d+)(?:e[-+]?\d+)?"
    r"(?![.,]?\d)"
)

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒―\uf02d", "-")
    | dict.fromkeys("º˚◦∘\uf0b0", "°")
    | dict.fromkeys("≦⩽\uf0a3", "≤")
    | dict.fromkeys("≧⩾\uf0b3", "≥")
    | dict.fromkeys("˂\uf03c", "<")
    | dict.fromkeys("˃\uf03e", ">")
    | dict.fromkeys("〜∼", "~")
    | {"’": "'", "\u200b": "", "\ufeff": ""}
)
_POWER_OF_TEN = re.compile(r"(?<![\d.,])10(?=[⁰¹²³⁴-⁹])")
_FOOTNOTE_MARK = re.compile(r"(?<=[\d%]) ?[⁰¹²³⁴-⁹⁽⁾ᵃᵇᶜᵈ†‡]+")


def normalise(text: str) -> str:
    """Write each digit, dash, degree sign and comparison in one way.

    A raised mark after a number becomes "*", so that 40¹ is not read as 401.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import normalise
    >>> normalise("≧10–25¹")
    '≥10-25*'
    """
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", _FOOTNOTE_MARK.sub("*", _POWER_OF_TEN.sub("10^", text.translate(_SIGNS))))


def parse_number(text: str, mark: DecimalMark = None, *, most: float = math.inf) -> float:
    """Read a number with a decimal point or comma, and any separator of thousands.

    Parameters
    ----------
    text : str
    mark : {".", ",", "either"}, optional
        The file's decimal mark, which settles 1,234 and 1.234. Without it, the first is refused.
    most : float, optional
        The most that the number can be. A per cent of 2,500 is then 2.5.

    Raises
    ------
    InputError
        If it is no number, or can be read in two ways.

    Examples
    --------
    >>> from flashpoint.text import parse_number
    >>> parse_number("2,5"), parse_number("1.234,5"), parse_number("1,234", mark=".")
    (2.5, 1234.5, 1234.0)
    """
    plain = normalise(text).strip()
    own = _own_mark(plain)
    if _EITHER_WAY.fullmatch(plain):
        may_be_thousands = abs(float(plain.replace(own, ""))) <= most
        # Nobody types 9.000 ppm for nine, but 1.250 kg is common.
        is_usual_point = own == "." and mark is None and (most == math.inf or not plain.endswith("0"))
        if may_be_thousands and mark in (".", ","):
            own = mark
        elif may_be_thousands and not is_usual_point:
            raise InputError(
                f"'{plain}' may have a decimal mark or a thousands separator. Write {plain.replace(own, '')} or "
                f"{float(plain.replace(',', '.')):g}, whichever you mean. For a table, pass --decimal point or comma.",
                code="ambiguous-number",
            )
    whole, _, decimals = plain.rpartition(own) if own and own in plain else (plain, "", "")
    if _GROUPED.fullmatch(whole):
        whole = re.sub(r"[.,' ]", "", whole)
    plain = f"{whole}.{decimals}" if decimals else whole
    if not (_PLAIN.fullmatch(plain) and math.isfinite(float(plain))):
        raise InputError(f"{quoted(text)} is not a number. Write one plain number.", code="not-a-number")
    return float(plain)


def find_decimal_mark(texts: Iterable[str]) -> DecimalMark:
    """Return the decimal mark that the numbers of one file show: "either" if they differ, and None if none shows one.

    Parameters
    ----------
    texts : iterable of str

    Examples
    --------
    >>> from flashpoint.text import find_decimal_mark
    >>> find_decimal_mark(["1.234", "2,5 - 10 %"])
    ','
    """
    marks: set[str] = set()
    for text in texts:
        if "," in text or ("." in text and "." not in marks):
            numbers = re.findall(r"\d*[.,]\d(?:[.,]?\d)*", text)
            marks.update(_own_mark(number) for number in numbers if not _EITHER_WAY.fullmatch(number))
    if "." in marks:
        return "either" if "," in marks else "."
    return "," if "," in marks else None


def _own_mark(number: str) -> str:
    """Return the last point or comma, unless it repeats and so separates thousands."""
    marks = re.findall("[.,]", number)
    return str(marks[-1]) if marks and marks.count(marks[-1]) == 1 else ""


def quoted(text: str) -> str:
    """Return a short form of the text, for a message."""
    return f"'{text.strip()[:60]}'" if text.strip() else "an empty cell"


def tidied(text: str) -> str:
    """Return a cell's text with single spaces, and without a footnote's mark or spaces between thousands."""
    return re.sub(r"(?<=\d) (?=\d{3}(?!\d))", "'", " ".join(normalise(text).split())).rstrip("* ")


def span_pattern(number: str, unit: str) -> str:
    """Return the pattern of a number, a bound, a range or a tolerance, such as "≥ 10 % - < 25 %" or "1 ≤ x < 5"."""
    below, above = (f"(?:{WORDS[key]})" for key in ("below", "above"))
    return (
        rf"(?:(?:[xc] ?(?=[<>≤≥]))?(?P<negation>(?:{WORDS['negation']}) )?"
        rf"(?:(?P<below>{below})|(?P<above>{above})) ?|(?:{WORDS['lead']}) ?)?"
        rf"(?P<first>{number})(?P<plus>\+(?= ?%))?(?P<first_unit>{unit})?"
        rf"(?: ?(?:(?P<to>{WORDS['to']}) ?(?:(?:{below}|{above}) ?)?|(?P<tolerance>±|\+/-) ?"
        rf"|(?P<falling>{above} ?(?:x|c|conc\.?) ?{above}) ?"
        rf"|{below} ?(?:(?P<between>x|c|conc\.?) ?%? ?{below} ?|- ?(?:{below} ?)?)?)"
        rf"(?P<second>{number})(?P<second_unit>{unit})?)?"
        rf"(?:(?P<or_more>\+(?! ?\w)| \(?(?:{WORDS['or_more']})(?= *(?:[\t),;]|$)))"
        rf"|(?P<or_less> (?:{WORDS['or_less']})(?= *(?:[\t),;]|$))))?"
    )


def bound_of(span: re.Match[str]) -> Bound:
    """Return the kind of bound that a match of `span_pattern` is. A range is none."""
    if span["second"]:
        return ""
    if span["negation"]:
        return "<" if span["above"] else ">"
    return "<" if span["below"] or span["or_less"] else ">" if span["above"] or span["plus"] or span["or_more"] else ""
