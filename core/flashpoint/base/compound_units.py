"""Products, quotients and powers of units, such as "mPa s" or "(J/cm3)^0.5", for the properties of plugins."""

import math
import re
import unicodedata
from fractions import Fraction

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.units import ATMOSPHERE

_BASE_UNITS = ("kg", "m", "s", "K", "mol", "A")

# Each symbol is a factor times other units. All are exact by definition (the SI; the thermochemical calorie).
_DEFINITIONS: dict[str, tuple[float, str]] = {
    "g": (1e-3, "kg"), "L": (1e-3, "m3"), "l": (1e-3, "m3"), "Å": (1e-10, "m"), "min": (60, "s"), "h": (3600, "s"),
    "Hz": (1, "1/s"), "N": (1, "kg m/s2"), "dyn": (1e-5, "N"), "J": (1, "N m"), "cal": (4.184, "J"), "W": (1, "J/s"),
    "Pa": (1, "N/m2"), "bar": (1e5, "Pa"), "atm": (ATMOSPHERE, "Pa"), "P": (0.1, "Pa s"), "St": (1e-4, "m2/s"),
    "C": (1, "A s"), "V": (1, "J/C"), "S": (1, "A/V"), "eV": (1.602176634e-19, "J"),
    "D": (1e-21 / 299_792_458, "C m"),
}  # fmt: skip
_PREFIXES = {
    "G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2, "d": 1e-1, "c": 1e-2, "m": 1e-3, "μ": 1e-6, "u": 1e-6,
    "n": 1e-9, "p": 1e-12,
}  # fmt: skip

_PLAIN_SIGNS = str.maketrans("\N{MINUS SIGN}\N{FRACTION SLASH}\N{MIDDLE DOT}\N{DOT OPERATOR}*", "-/   ")
_EXPONENT = r"-?\d+(?:\.\d+|/[1-9]\d*)?"
# A bracket, a symbol or the 1 of "1/K", then any exponent.
_TERM = re.compile(
    rf"(?:\((?P<group>(?:[^()]|\([^()]*\))+)\)|(?P<symbol>[^\W\d_]+)|1(?=\s*/))"
    rf"(?:\^?(?P<power>{_EXPONENT})|\^\((?P<bracketed_power>{_EXPONENT})\))?"
)
_LONGEST_UNIT = 60  # characters


@attrs.frozen
class CompoundUnit:
    factor: float
    """One of this unit, in SI."""
    exponents: tuple[Fraction, ...] = (Fraction(0),) * len(_BASE_UNITS)
    """The power of each base unit. Two units measure the same thing if these are equal."""

    @property
    def is_si(self) -> bool:
        return math.isclose(self.factor, 1)

    @property
    def in_base_units(self) -> str:
        """The SI unit of the same dimension, such as "kg m^-1 s^-1"."""
        powers = zip(_BASE_UNITS, self.exponents, strict=True)
        return " ".join(name if power == 1 else f"{name}^{power}" for name, power in powers if power)

    def times(self, other: "CompoundUnit", power: Fraction = Fraction(1)) -> "CompoundUnit":
        exponents = tuple(ours + theirs * power for ours, theirs in zip(self.exponents, other.exponents, strict=True))
        return CompoundUnit(self.factor * other.factor ** float(power), exponents)


def parse_unit(text: str) -> CompoundUnit:
    """Read a unit. Letter case counts, and all that follows a slash divides: "J/mol K" is J/(mol K)."""
    plain = unicodedata.normalize("NFKC", text).replace("**", "^").translate(_PLAIN_SIGNS).strip()
    try:
        unit = _product(plain) if len(plain) <= _LONGEST_UNIT else None
    except (ValueError, ArithmeticError):
        unit = None
    if unit is None or not 0 < unit.factor < math.inf:
        raise InputError(
            f"'{text}' is not a unit that can be converted. Build it from {', '.join((*_BASE_UNITS, *_DEFINITIONS))} "
            "and SI prefixes, as in mPa s, J/(mol K) or MPa^0.5.",
            code="unknown-unit",
        )
    return unit


def _product(text: str) -> CompoundUnit:
    unit, sign = CompoundUnit(1.0), 1
    while True:
        term = _TERM.match(text)
        if term is None:
            raise ValueError(text)
        power = sign * Fraction(term["power"] or term["bracketed_power"] or 1)
        if term["group"]:
            unit = unit.times(_product(term["group"].strip()), power)
        elif term["symbol"]:
            unit = unit.times(_symbol(term["symbol"]), power)
        text = text[term.end() :].strip()
        if not text:
            return unit
        if text[0] == "/":
            sign = -1
        if text[0] in "/.":
            text = text[1:].strip()


def _symbol(symbol: str) -> CompoundUnit:
    if symbol in _BASE_UNITS:
        return CompoundUnit(1.0, tuple(Fraction(name == symbol) for name in _BASE_UNITS))
    if symbol in _DEFINITIONS:
        factor, definition = _DEFINITIONS[symbol]
        return CompoundUnit(factor).times(_product(definition))
    prefix, stem = symbol[0], symbol[1:]
    if prefix in _PREFIXES and stem in (*_BASE_UNITS, *_DEFINITIONS):
        return CompoundUnit(_PREFIXES[prefix]).times(_symbol(stem))
    raise ValueError(symbol)
