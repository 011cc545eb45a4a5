"""Every unit, against its definition."""

from fractions import Fraction

import pytest

from flashpoint.base import units
from flashpoint.base.compound_units import parse_unit
from flashpoint.text import parse_quantity
from support import code_of_refusal

# Exact by definition, in SI.
POUND, INCH, GRAVITY, CALORIE, ATMOSPHERE = 0.45359237, 0.0254, 9.80665, 4.184, 101325
US_GALLON = 231 * INCH**3
MERCURY_KG_M3 = 13595.1

IN_SI = {
    "temperature difference": {"K": 1, "C": 1, "F": 1 / 1.8, "R": 1 / 1.8},
    "pressure": {"Pa": 1, "hPa": 100, "kPa": 1000, "MPa": 10**6, "bar": 10**5, "mbar": 100, "atm": ATMOSPHERE}
    | {"torr": ATMOSPHERE / 760, "mmHg": MERCURY_KG_M3 * GRAVITY / 1000, "inHg": MERCURY_KG_M3 * GRAVITY * INCH}
    | dict.fromkeys(["psi", "psia"], POUND * GRAVITY / INCH**2),
    "molar energy": {"J/mol": 1, "kJ/mol": 1000, "kJ/kmol": 1, "J/kmol": 0.001}
    | {"cal/mol": CALORIE, "kcal/mol": 1000 * CALORIE},
    "molar mass": {"kg/mol": 1, "g/mol": 0.001, "kg/kmol": 0.001},
    "density": {"kg/m3": 1, "g/L": 1, "mg/L": 0.001, "g/cm3": 1000, "g/mL": 1000, "kg/L": 1000}
    | {"lb/ft3": POUND / (12 * INCH) ** 3, "lb/gal": POUND / US_GALLON},
    "molar volume": {"m3/mol": 1, "m3/kmol": 0.001, "L/mol": 0.001, "cm3/mol": 1e-6, "mL/mol": 1e-6},
    "fraction": {"mol/mol": 1, "ppm": 1e-6} | dict.fromkeys(["%", "vol%", "%vol", "mol%"], 0.01),
}


@pytest.mark.parametrize("dimension", IN_SI)
def test_each_unit_is_its_definition(dimension):
    assert IN_SI[dimension].keys() == units._FACTORS[dimension].keys()
    for unit, si in IN_SI[dimension].items():
        assert parse_quantity(f"2.5 {unit}", dimension) == pytest.approx(2.5 * si, rel=2e-7), unit
        assert units.from_si(2.5 * si, unit, dimension) == pytest.approx(2.5, rel=2e-7), unit


@pytest.mark.parametrize(
    ("kelvin", "readings"), [(373.15, {"C": 100, "F": 212, "R": 671.67}), (233.15, {"C": -40, "F": -40, "R": 419.67})]
)
def test_the_temperature_scales(kelvin, readings):
    for unit, reading in (readings | {"K": kelvin}).items():
        assert units.to_si(reading, unit, "temperature") == pytest.approx(kelvin, abs=1e-9)
        assert units.from_si(kelvin, unit, "temperature") == pytest.approx(reading, abs=1e-9)
    assert units.celsius(kelvin) == f"{readings['C']}.0 °C"


def test_the_gas_constant_is_boltzmanns_times_avogadros():
    assert pytest.approx(1.380649e-23 * 6.02214076e23, rel=1e-10) == units.GAS_CONSTANT


@pytest.mark.parametrize(
    "text", ["-5C", "−5 °c", "–5 ºC", "-5 ℃", "-.5e1 deg C", "23 degrees Fahrenheit", "+268.15 kelvin"]
)
def test_the_spellings_of_a_temperature(text):
    assert parse_quantity(text, "temperature") == pytest.approx(268.15)


@pytest.mark.parametrize(
    ("text", "dimension", "code"),
    [
        ("0 K", "temperature", "out-of-range"),
        ("-274 C", "temperature", "out-of-range"),
        ("1e999 Pa", "pressure", "out-of-range"),
        ("5 mPa", "pressure", "unknown-unit"),
        ("5 kg", "pressure", "unknown-unit"),
        ("5", "pressure", "missing-unit"),
        ("1,013 hPa", "pressure", "ambiguous-number"),
        ("warm", "temperature", "bad-quantity"),
    ],
)
def test_what_is_no_quantity(text, dimension, code):
    assert code_of_refusal(parse_quantity, text, dimension) == code


def test_only_a_temperature_must_lie_above_zero():
    assert parse_quantity("0.5 K", "temperature") == 0.5
    assert parse_quantity("-2 kJ/mol", "molar energy") == -2000


def test_a_unit_tells_its_dimension():
    found = [units.dimension_of(unit) for unit in ("psi", "g/mol", "F", "furlong")]
    assert found == [("pressure", "Pa"), ("molar mass", "kg/mol"), ("temperature", "K"), None]


ENERGY, PRESSURE = "kg m^2 s^-2", "kg m^-1 s^-2"
COMPOUND = {
    "g": (0.001, "kg"),
    "L": (0.001, "m^3"),
    "l": (0.001, "m^3"),
    "Å": (1e-10, "m"),
    "min": (60, "s"),
    "h": (60 * 60, "s"),
    "Hz": (1, "s^-1"),
    "N": (1, "kg m s^-2"),
    "dyn": (0.001 * 0.01, "kg m s^-2"),
    "J": (1, ENERGY),
    "cal": (CALORIE, ENERGY),
    "eV": (1.602176634e-19, ENERGY),
    "W": (1, "kg m^2 s^-3"),
    "Pa": (1, PRESSURE),
    "bar": (10**5, PRESSURE),
    "atm": (ATMOSPHERE, PRESSURE),
    "P": (0.001 / 0.01, "kg m^-1 s^-1"),
    "St": (0.01**2, "m^2 s^-1"),
    "C": (1, "s A"),
    "V": (1, "kg m^2 s^-3 A^-1"),
    "S": (1, "kg^-1 m^-2 s^3 A^2"),
    "D": (3.33564095198e-30, "m s A"),
    **{f"{prefix}s": (10.0**power, "s") for prefix, power in {"G": 9, "M": 6, "k": 3, "h": 2, "d": -1}.items()},
    **{
        f"{prefix}s": (10.0**-power, "s") for prefix, power in {"c": 2, "m": 3, "μ": 6, "u": 6, "n": 9, "p": 12}.items()
    },
    "kJ/mol K": (1000, f"{ENERGY} K^-1 mol^-1"),
    "g/cm/min": (0.001 / 0.01 / 60, "kg m^-1 s^-1"),
    "km.h": (3.6e6, "m s"),
    "1/(cm (min))^2": (1 / 0.6**2, "m^-2 s^-2"),
    "cm^(-1/2)": (10, "m^-1/2"),
}


def test_each_compound_unit_is_its_definition():
    for text, (factor, in_base_units) in COMPOUND.items():
        unit = parse_unit(text)
        assert (unit.factor, unit.in_base_units) == (pytest.approx(factor, rel=1e-10, abs=0), in_base_units), text
        assert unit.is_si == (factor == 1)
    assert parse_unit("Pa^0.5").exponents[:3] == (Fraction(1, 2), Fraction(-1, 2), -1)


@pytest.mark.parametrize("text", ["", "xm", "kkm", "m/", "(m", "2 m", "Gm^999", "pm^999", "Gm^30 Gm^30", "m " * 31])
def test_what_is_no_compound_unit(text):
    assert code_of_refusal(parse_unit, text) == "unknown-unit"
