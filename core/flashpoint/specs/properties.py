"""The numeric properties that a component can have."""

import math
from contextlib import suppress

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.units import dimension_of, from_si, parse_quantity


@attrs.frozen
class SharedProperty:
    """A property that a plugin declares. Configs and sources supply it, and any model may name it in `needs`.

    A unit of a known dimension may be written in any other unit of it, and models get SI. Any other unit is taken as
    it stands, and "" is a plain number. `lowest` and `highest` are what models may get: beyond them the unit is wrong.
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
        return cls(dimension, si_unit, shared.unit, shared.lowest, shared.highest)

    @property
    def difference(self) -> str | None:
        """The dimension of an uncertainty."""
        return "temperature difference" if self.dimension == "temperature" else self.dimension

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
            with suppress(ValueError):
                if str(written).endswith(self.si_unit):
                    return float(str(written).removesuffix(self.si_unit))
            raise InputError(
                f'{written!r} is not in {self.si_unit}. Write it like "1.5 {self.si_unit}".', code="unknown-unit"
            )
        if self.dimension is None:
            if self.is_count and (not bare or float(str(written)) % 1):
                raise InputError(
                    f"{written!r} is not a count. Write a whole number, without quotes.", code="wrong-type"
                )
            if not bare:
                raise InputError(
                    f"{written!r} is not a plain number. Write one, without quotes or a unit.", code="wrong-type"
                )
            return float(str(written))
        # No flammability limit is as low as 0.2 %, so a smaller bare number can only be a fraction.
        if self.dimension == "fraction" and bare and float(str(written)) < 0.2:
            return float(str(written))
        return parse_quantity(written, self.dimension)


PROPERTIES = {
    "flash_point": Property("temperature", "K", "C", 40.0, 900.0),
    "boiling_point": Property("temperature", "K", "C", 3.0, 7000.0),
    "hvap": Property("molar energy", "J/mol", "kJ/mol", 500.0, 1e6),
    "heat_of_combustion": Property("molar energy", "J/mol", "kJ/mol", 1e3, 1e9),
    "molar_mass": Property("molar mass", "kg/mol", "g/mol", 1e-3, 1e4),
    "density": Property("density", "kg/m3", "kg/m3", 30.0, 25e3),
    "molar_volume": Property("molar volume", "m3/mol", "cm3/mol", 2e-6, 10.0),
    "carbon_atoms": Property(None, "", "", 0.0, 1e6, is_count=True),
    "lfl": Property("fraction", "mol/mol", "%", 5e-4, 0.6),
}
