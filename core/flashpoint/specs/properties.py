"""The numeric properties that a component can have."""

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.units import from_si, parse_quantity


@attrs.frozen
class Property:
    dimension: str | None
    si_unit: str
    usual_unit: str
    # Wide limits in SI: a value outside them has the wrong unit.
    lowest: float
    highest: float

    @property
    def difference(self) -> str | None:
        """The dimension of an uncertainty."""
        return "temperature difference" if self.dimension == "temperature" else self.dimension

    def show(self, value: float) -> str:
        if self.dimension is None:
            return f"{value:g}"
        unit = "°C" if self.usual_unit == "C" else self.usual_unit
        return f"{from_si(value, self.usual_unit, self.dimension):.5g} {unit}"

    def parse(self, written: object) -> float:
        value = self._read(written)
        if not self.lowest <= value <= self.highest:
            raise InputError(
                f"{written!r} is outside what is possible ({self.show(self.lowest)} to {self.show(self.highest)}). "
                "Check the number and its unit."
            )
        return value

    def _read(self, written: object) -> float:
        bare = isinstance(written, int | float) and not isinstance(written, bool) and abs(written) < 1e9
        if self.dimension is None:
            if not bare or float(str(written)) % 1:
                raise InputError(f"{written!r} is not a count. Write a whole number, without quotes.")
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
    "carbon_atoms": Property(None, "", "", 0.0, 1e6),
    "lfl": Property("fraction", "mol/mol", "%", 5e-4, 0.6),
}
