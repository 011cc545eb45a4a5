"""CAS numbers, also after a spreadsheet has made dates of them."""

import re

from flashpoint.text.numbers import normalise

CAS_PATTERN = r"\d{2,7}-\d\d-\d"
"""A regular expression for a CAS number in its standard form."""

_WRITTEN = re.compile(
    r"(?:(?:n°|no\.?)?cas-?(?:no|nr|number|rn)?[.:#-]*)?0*([1-9]\d{1,6})-?(\d\d)(?:-0|-)?(\d)[.,:;*]*"
)
_EC_NUMBER = re.compile(r"\d{3}-\d{3}-\d")
_DATE = re.compile(r"((?:19|20)\d\d)-(\d\d)-(\d\d)(?:[ T][\d:]+)?|(\d\d?)[./](\d\d?)[./](\d{4})(?: [\d:]+)?")


def parse_cas(text: str) -> str | None:
    """Return the CAS number that a text is, in its standard form, or None. Its check digit is not tested.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import parse_cas
    >>> parse_cas("CAS# 000067–64–1"), parse_cas("200-662-2")
    ('67-64-1', None)
    """
    plain = re.sub(r"[\s_\xad]", "", normalise(text)).casefold()
    match = None if _EC_NUMBER.search(plain) or _DATE.fullmatch(plain) else _WRITTEN.fullmatch(plain)
    return "-".join(match.groups()) if match else None


def is_valid_cas(cas: str) -> bool:
    """Tell whether the check digit of a CAS number is right.

    Parameters
    ----------
    cas : str
        In its standard form.

    Examples
    --------
    >>> from flashpoint.text import is_valid_cas
    >>> is_valid_cas("71-36-3"), is_valid_cas("71-63-3")
    (True, False)
    """
    check, *digits = map(int, reversed(cas.replace("-", "")))
    return sum(place * digit for place, digit in enumerate(digits, 1)) % 10 == check


def cas_behind_date(text: str) -> str | None:
    """Return the CAS number of which a spreadsheet has made this date: "" if that cannot be told, None for no date."""
    if not (date := _DATE.fullmatch(text.strip())):
        return None
    year, first, second = date.group(1, 2, 3) if date[1] else date.group(6, 4, 5)
    orders = [(first, second)] if date[1] else [(first, second), (second, first)]
    numbers = (f"{start}-{int(month):02}-{int(day)}" for start in (year[2:], year) for month, day in orders)
    return next((cas for cas in numbers if re.fullmatch(CAS_PATTERN, cas) and is_valid_cas(cas)), "")
