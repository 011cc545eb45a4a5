"""The numeric properties that a component can have."""

import math

import attrs

from flashpoint.base.compound_units import parse_unit
from flashpoint.base.errors import InputError, at
from flashpoint.base.units import dimension_of, from_si
from flashpoint.text.quantities import parse_quantity, split_quantity


@attrs.frozen
class SharedProperty:
    """A property that a plugin declares. Configs and sources supply it, and any model may name it in `needs`.

    Models get its value in SI, and sources give it in SI. A config may write it in any unit of the same dimension.

    Parameters
    ----------
    name : str
        Its key in a config and in `needs`.
    unit : str
        Its SI unit, such as "K", "Pa^0.5" or "J/(mol K)", or "" for a plain number. A temperature, pressure, molar
        energy, molar mass, density, molar volume or fraction may also name its usual unit, such as "kPa", for messages.
        Any other unit is refused when the plugin is loaded.
    lowest, highest : float, default 0 and infinity
        In SI. A value beyond them is refused, as its unit is likely to be wrong.

    Examples
    --------
    >>> from flashpoint.plugin import SharedProperty
    >>> SharedProperty("critical_temperature", "K", highest=2000.0).unit
    'K'
    """

    name: str
    unit: str
    lowest: float = 0.0
    highest: float = math.inf


@attrs.frozen
class Property:
    dimension: str | None
    si_unit: str
    usual_unit: str
    # Wide limits in SI: a value outside them has the wrong unit.
    lowest: float
    highest: float
    is_count: bool = False

    @classmethod
    def declared(cls, shared: SharedProperty) -> "Property":
        dimension, si_unit = dimension_of(shared.unit) or (None, shared.unit)
        if dimension is None and shared.unit:
            with at(f"the property '{shared.name}'"):
                _check_is_si(shared.unit)
        return cls(dimension, si_unit, shared.unit, shared.lowest, shared.highest)

    @property
    def difference(self) -> str | None:
        """The dimension of an uncertainty."""
        return "temperature difference" if self.dimension == "temperature" else self.dimension

    def has_dimension_of(self, other: "Property") -> bool:
        if self.dimension or other.dimension or not (self.si_unit and other.si_unit):
            return self.si_unit == other.si_unit
        return parse_unit(self.si_unit).exponents == parse_unit(other.si_unit).exponents

    def show(self, value: float) -> str:
        if self.dimension is None:
            return f"{value:g} {self.si_unit}".rstrip()
        unit = "°C" if self.usual_unit == "C" else self.usual_unit
        return f"{from_si(value, self.usual_unit, self.dimension):.5g} {unit}"

    def parse(self, written: object) -> float:
        value = self._read(written)
        if not self.lowest <= value <= self.highest:
            raise InputError(
                f"{written!r} is outside what is possible ({self.show(self.lowest)} to {self.show(self.highest)}). "
                "Check the number and its unit.",
                code="out-of-range",
            )
        return value

    def parse_uncertainty(self, written: object) -> float:
        return parse_quantity(written, self.difference) if self.difference else self._read(written)

    def _read(self, written: object) -> float:
        bare = isinstance(written, int | float) and not isinstance(written, bool) and abs(written) < 1e100
        if self.dimension is None and self.si_unit:
            return _convert_compound(written, self.si_unit)
        if self.dimension is None:
            if bare and not (self.is_count and float(str(written)) % 1):
                return float(str(written))
            count = "a count. Write a whole number, without quotes"
            wanted = count if self.is_count else "a plain number. Write one, without quotes or a unit"
            raise InputError(f"{written!r} is not {wanted}.", code="wrong-type")
        # No flammability limit is as low as 0.2 %, so a smaller bare number can only be a fraction.
        if self.dimension == "fraction" and bare and float(str(written)) < 0.2:
            return float(str(written))
        return parse_quantity(written, self.dimension)


def _check_is_si(unit: str) -> None:
    # Release 0.1.0 passed such a value on unconverted, although its manual promised SI. A model may expect either,
    # so only its author can say which.
    parsed = parse_unit(unit)
    if not parsed.is_si:
        raise InputError(
            f"'{unit}' is not an SI unit, and models get SI: 1 {unit} is {parsed.factor:g} {parsed.in_base_units}. "
            f"Declare it in SI, and make its limits, sources and models use SI. Configs may still write {unit}.",
            code="unknown-unit",
        )


def _convert_compound(written: object, si_unit: str) -> float:
    number, unit_text = split_quantity(written, kind="value of this property", units=[si_unit])
    unit = parse_unit(unit_text)
    if unit.exponents != parse_unit(si_unit).exponents:
        raise InputError(f"{written!r} cannot be converted to {si_unit}. Check the unit.", code="unknown-unit")
    if not math.isfinite(number * unit.factor):
        raise InputError(f"{written!r} is too large. Check the number.", code="out-of-range")
    return number * unit.factor


PROPERTIES = {
    "flash_point": Property("temperature", "K", "C", 40.0, 900.0),
    # Another value that may be the true one, such as a lone report that the correlations speak against.
    "rival_flash_point": Property("temperature", "K", "C", 40.0, 900.0),
    "boiling_point": Property("temperature", "K", "C", 3.0, 7000.0),
    "hvap": Property("molar energy", "J/mol", "kJ/mol", 500.0, 1e6),
    "heat_of_combustion": Property("molar energy", "J/mol", "kJ/mol", 1e3, 1e9),
    "molar_mass": Property("molar mass", "kg/mol", "g/mol", 1e-3, 1e4),
    "density": Property("density", "kg/m3", "kg/m3", 30.0, 25e3),
    "molar_volume": Property("molar volume", "m3/mol", "cm3/mol", 2e-6, 10.0),
    "carbon_atoms": Property(None, "", "", 0.0, 1e6, is_count=True),
    "lfl": Property("fraction", "mol/mol", "%", 5e-4, 0.6),
    "ufl": Property("fraction", "mol/mol", "%", 5e-3, 1.0),
    # Where this many per cent by volume have distilled, by ASTM D86.
    **{f"distilled_{percent}": Property("temperature", "K", "C", 200.0, 1100.0) for percent in (0, 5, 10, 50)},
}
