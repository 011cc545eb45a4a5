"""The units of amounts. Their words and sizes are in units.toml, and nowhere else."""

import math
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from flashpoint.base.units import Basis
from flashpoint.base.words import fold, words
from flashpoint.text.numbers import normalise

LITRE = "L"


class Unit(NamedTuple):
    """The unit of an amount. `parse_unit` makes one, and has an example.

    Attributes
    ----------
    basis : {"mass", "volume", "mole"} or None
    factor : float
        To per cent for a share, and else to kilograms, litres or moles. In a litre, to grams in 100 mL or to mol/L.
        NaN for a basis alone, such as "by weight".
    is_share : bool
        Whether it is a part of the whole, as % and g/L are, and kg is not.
    per : str
        The time of a flow, or "L" for an amount in a litre.
    is_of_ethanol : bool
        Whether it is a unit for spirits, such as proof.
    """

    basis: Basis | None
    factor: float
    is_share: bool
    per: str = ""
    is_of_ethanol: bool = False

    @property
    def is_size(self) -> bool:
        """Whether it is a mass, a volume or a number of moles, or a flow of one."""
        return self.factor > 0 and not self.is_share

    @property
    def is_per_litre(self) -> bool:
        """Whether it is a mass or a number of moles in a volume of the whole."""
        return self.per == LITRE


PERCENT = Unit(None, 1.0, True)


def _listed() -> dict[str, Any]:
    return words(__package__, "units")


def _key(word: str) -> str:
    return fold(word.replace("%", "percent").replace("‰", "permille"))


@cache
def _sizes() -> dict[str, Unit]:
    sizes = _listed()["sizes"]
    return {_key(word): Unit(basis, factor, False) for basis in sizes for word, factor in sizes[basis].items()}


@cache
def _bases() -> dict[str, Basis]:
    return {_key(word): basis for basis, names in _listed()["bases"].items() for word in names}


@cache
def _by_key(table: str) -> dict[str, Any]:
    return {_key(word): value for word, value in _listed()[table].items()}


def _size(text: str) -> Unit | None:
    return _sizes().get(_key(text)) or _sizes().get(_key(text).removesuffix("s"))


@lru_cache(maxsize=1024)
def parse_unit(text: str, *, is_expected: bool = False) -> Unit | None:
    """Read a unit of an amount, such as a column's title or cell. Return None if it is none.

    Parameters
    ----------
    text : str
    is_expected : bool, default False
        Whether a unit is due here, as after a number or in a title's brackets. Only then are "M" and "proof" units.

    Examples
    --------
    >>> from flashpoint.text import parse_unit
    >>> parse_unit("Gew.-%").basis, parse_unit("lb/h").factor
    ('mass', 0.45359237)
    """
    if is_expected and (unit := _molarity_or_spirit(text.strip(" ()[]"))):
        return unit
    plain = normalise(text).casefold().strip(" ()[]")
    over, _, under = (part.strip() for part in plain.partition("/"))
    if size := _size(over) if under in _listed()["times"] else None:
        return size._replace(per=under)
    if size := None if under else _size(plain):
        return size
    if _key(plain) in (parts := _by_key("parts")):
        return Unit(parts[_key(plain)] or None, math.nan, False)
    return _share_or_basis(_key(plain)) or _size_in_size(over, under)


def _share_or_basis(key: str) -> Unit | None:
    listed, bases = _listed(), _bases()
    for word, factor in (*_by_key("shares").items(), ("", math.nan)):
        if word not in key:
            continue
        rest = re.sub("^(by|in|en)|basis$", "", key.replace(word, "", 1))
        if rest in bases or (word and rest == ""):
            return Unit(bases.get(rest), factor, bool(word))
        if word and rest in [_key(each) for each in listed["mass_in_volume"]]:
            return Unit("mass", factor, True, LITRE)
    return None


def _size_in_size(over: str, under: str) -> Unit | None:
    part, whole = _size(over), _size(under.removeprefix("100"))
    if not (part and whole):
        return None
    ratio = part.factor / whole.factor / (100 if under.startswith("100") else 1)
    if part.basis == whole.basis:
        return Unit(part.basis, 100 * ratio, True)
    if whole.basis != "volume":
        return None
    return Unit(part.basis, ratio if part.basis == "mole" else 100 * ratio, True, LITRE)


def _molarity_or_spirit(text: str) -> Unit | None:
    if text in _listed()["molarities"]:
        return Unit("mole", _listed()["molarities"][text], True, LITRE)
    spirits = {_key(word) or word: factor for word, factor in _listed()["spirits"].items()}
    if "/l" not in text.lower() and (factor := spirits.get(_key(text) or text)):
        return Unit("volume", factor, True, is_of_ethanol=True)
    return None


def _any_of(listed: Iterable[str]) -> str:
    patterns = (re.escape(word).replace(r"\ ", "[ .]?").replace("/", " ?[/:] ?") for word in listed)
    return f"(?:{'|'.join(sorted(patterns, key=len, reverse=True))})"


@cache
def basis_pattern() -> str:
    """Return the pattern of a word for a basis, such as "by weight" or "v/v", in running text."""
    listed = _listed()
    names = [*listed["mass_in_volume"], *(word for names in listed["bases"].values() for word in names)]
    return rf"(?:by )?{_any_of(names)}"


@cache
def share_pattern() -> str:
    """Return the pattern of the unit of a share, with any space before it, in running text."""
    listed, basis = _listed(), basis_pattern()
    size = _any_of(word for sizes in listed["sizes"].values() for word in sizes)
    return (
        rf" ?(?:{_any_of(listed['spirits'])}(?! ?[cfb]\b)(?![a-z])"
        rf"|(?:{basis}[ .-]{{0,2}})?{_any_of(listed['shares'])}"
        rf"(?: ?\({basis}\.?\)| ?{basis}(?![\w/-])\.?|(?<=%)|(?![a-z]))"
        rf"|{size} ?/ ?(?:100 ?)?{size}\b|(?-i:{_any_of(listed['molarities'])})(?![\w'-]|,N))"
    )
