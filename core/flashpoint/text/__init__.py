"""The one grammar for what people write: numbers, amounts, strengths, temperatures and CAS numbers.

The command line, configs, tables, names, data sheets and the service all read through it, and plugins may too.
A `parse_` function takes a text that is one value. A `find_` function looks in running text.
"""

from flashpoint.base.words import fold
from flashpoint.text.amounts import REST, Amount, amount_pattern, find_basis, find_ratio, find_strengths, parse_amount
from flashpoint.text.cas import CAS_PATTERN, is_valid_cas, parse_cas
from flashpoint.text.numbers import DecimalMark, find_decimal_mark, normalise, parse_number
from flashpoint.text.quantities import Temperature, parse_argument, parse_quantity, parse_temperature
from flashpoint.text.temperatures import FoundTemperature, find_temperature, find_temperatures
from flashpoint.text.units import PERCENT, Unit, parse_unit

__all__ = [
    "CAS_PATTERN",
    "PERCENT",
    "REST",
    "Amount",
    "DecimalMark",
    "FoundTemperature",
    "Temperature",
    "Unit",
    "amount_pattern",
    "find_basis",
    "find_decimal_mark",
    "find_ratio",
    "find_strengths",
    "find_temperature",
    "find_temperatures",
    "fold",
    "is_valid_cas",
    "normalise",
    "parse_amount",
    "parse_argument",
    "parse_cas",
    "parse_number",
    "parse_quantity",
    "parse_temperature",
    "parse_unit",
]
