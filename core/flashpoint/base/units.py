"""Constants, and the units of physical quantities."""

import re
import unicodedata
from contextlib import suppress
from typing import Literal, NewType

from flashpoint.base.errors import InputError, not_a_choice

GAS_CONSTANT = 8.314462618
ATMOSPHERE = 101325.0
ZERO_CELSIUS = 273.15
# d ln p / dT of a solvent near its flash point: ΔH/RT², with about 41 kJ/mol at 300 K.
USUAL_LN_P_PER_K = 0.055

Basis = Literal["mole", "mass", "volume"]
Kelvin = NewType("Kelvin", float)
Pascal = NewType("Pascal", float)
JoulePerMole = NewType("JoulePerMole", float)

_DEGREE = {"K": 1.0, "C": 1.0, "F": 5 / 9, "R": 5 / 9}
_ABSOLUTE_ZERO = {"K": 0.0, "C": -ZERO_CELSIUS, "F": -459.67, "R": 0.0}

# The first unit of a dimension is the one that messages use as an example.
_FACTORS: dict[str, dict[str, float]] = {
    "temperature": _DEGREE,
    "temperature difference": _DEGREE,
    "pressure": {
        "kPa": 1e3, "Pa": 1.0, "hPa": 1e2, "MPa": 1e6, "bar": 1e5, "mbar": 1e2, "atm": ATMOSPHERE,
        "mmHg": ATMOSPHERE / 760, "torr": ATMOSPHERE / 760, "inHg": 3386.389,
        "psi": 6894.757293168, "psia": 6894.757293168,
    },
    "molar energy": {
        "kJ/mol": 1e3, "J/mol": 1.0, "kJ/kmol": 1.0, "J/kmol": 1e-3, "cal/mol": 4.184, "kcal/mol": 4184.0,
    },
    "molar mass": {"g/mol": 1e-3, "kg/mol": 1.0, "kg/kmol": 1e-3},
    "density": {
        "kg/m3": 1.0, "g/cm3": 1e3, "g/mL": 1e3, "kg/L": 1e3, "g/L": 1.0,
        "lb/ft3": 16.01846337, "lb/gal": 119.8264273, "mg/L": 1e-3,
    },
    "molar volume": {"cm3/mol": 1e-6, "mL/mol": 1e-6, "L/mol": 1e-3, "m3/mol": 1.0, "m3/kmol": 1e-3},
    "fraction": {"%": 1e-2, "vol%": 1e-2, "%vol": 1e-2, "mol%": 1e-2, "ppm": 1e-6, "mol/mol": 1.0},
}  # fmt: skip

_SPELLED_OUT = {"kelvin": "k", "celsius": "c", "fahrenheit": "f", "rankine": "r"}
_GAUGE = re.compile(r"(bar|psi|pa)\W*g(auge|age)?\W*$", re.IGNORECASE)


def unit_name(text: str, dimension: str) -> str:
    """The table's spelling of a unit, so that "°c" and "degC" both give "C"."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°"))
    plain = re.sub(r"^(°|deg(rees?)?)|[\s^]", "", plain.strip(), flags=re.IGNORECASE)
    key = _SPELLED_OUT.get(plain.lower(), plain.lower())
    for name in _FACTORS[dimension]:
        # Millipascal differs from megapascal by its case alone.
        if name.lower() == key and plain != "mPa":
            return name
    # The nearest unit would be the same without its "g", which is an atmosphere too low.
    if dimension == "pressure" and _GAUGE.search(text):
        raise InputError(
            f"'{text}' is a gauge pressure. Add the atmosphere's, and give the absolute one.", code="unknown-unit"
        )
    raise not_a_choice(f"'{text}' is not a unit of {dimension}.", text, _FACTORS[dimension], code="unknown-unit")


def dimension_of(unit: str) -> tuple[str, str] | None:
    """The dimension of a unit, with its SI unit."""
    for dimension, factors in _FACTORS.items():
        with suppress(InputError):
            unit_name(unit, dimension)
            return dimension, next(name for name, factor in factors.items() if factor == 1)
    return None


def to_si(value: float, unit: str, dimension: str) -> float:
    """Convert a number to SI.

    Parameters
    ----------
    value : float
    unit : str
        As a config may write it, such as "F", "mmHg" or "kcal/mol".
    dimension : str
        "temperature", "temperature difference", "pressure", "molar energy", "molar mass", "density", "molar volume"
        or "fraction".

    Raises
    ------
    InputError
        If the unit is not one of that dimension.

    Examples
    --------
    >>> from flashpoint.plugin import to_si
    >>> round(to_si(140, "F", "temperature"), 2)
    333.15
    """
    name = unit_name(unit, dimension)
    zero = _ABSOLUTE_ZERO[name] if dimension == "temperature" else 0.0
    return (value - zero) * _FACTORS[dimension][name]


def from_si(value: float, unit: str, dimension: str) -> float:
    name = unit_name(unit, dimension)
    zero = _ABSOLUTE_ZERO[name] if dimension == "temperature" else 0.0
    return value / _FACTORS[dimension][name] + zero


def units_of(dimension: str) -> list[str]:
    """List the units of a dimension, the usual one first."""
    return list(_FACTORS[dimension])


def celsius(kelvin: float) -> str:
    """Return a temperature in kelvin as messages print it, in °C."""
    return f"{kelvin - ZERO_CELSIUS:.1f} °C"
