"""Temperatures as results show them."""

import attrs

from flashpoint.base.units import ZERO_CELSIUS, from_si, unit_name


def to_celsius(kelvin: float | None) -> float | None:
    """Convert kelvin to °C. None stays None."""
    return None if kelvin is None else kelvin - ZERO_CELSIUS


def _scale_name(text: str) -> str:
    return unit_name(text, "temperature")


@attrs.frozen
class Scale:
    """A temperature scale to show results in: C, F or K."""

    unit: str = attrs.field(default="C", converter=_scale_name)
    decimals: int | None = None
    """By default one, or two in kelvin."""

    @property
    def symbol(self) -> str:
        return "K" if self.unit == "K" else f"°{self.unit}"

    def value(self, kelvin: float) -> float:
        return from_si(kelvin, self.unit, "temperature")

    def difference(self, kelvin: float) -> float:
        return self.value(kelvin) - self.value(0.0)

    def show(self, kelvin: float | None) -> str:
        if kelvin is None:
            return "none"
        # The first rounding only takes off the noise of the conversion, and adding zero takes the sign off -0.0.
        decimals = self.decimals if self.decimals is not None else 2 if self.unit == "K" else 1
        return f"{round(round(self.value(kelvin), 9), decimals) + 0.0:.{decimals}f} {self.symbol}"

    def show_celsius(self, celsius: float | None) -> str:
        return self.show(None if celsius is None else celsius + ZERO_CELSIUS)
