"""The temperatures and pressures that `vapour` serves."""

import numpy as np
from numpy.typing import ArrayLike

from flashpoint import InputError
from flashpoint.plugin import ZERO_CELSIUS, Array
from flashpoint.text import parse_quantity
from flashpoint.toolkit import at, celsius

# The limits are measured in air near 1 atm and room temperature. How far they carry is chosen by judgement.
COLDEST_K, HOTTEST_K = ZERO_CELSIUS - 100, ZERO_CELSIUS + 300
_LOWEST_PA, _HIGHEST_PA = 10e3, 500e3
_ROUNDING = 1e-9


def read_temperatures(written: ArrayLike) -> Array:
    """Return the temperatures in kelvin."""
    with at("temperature"):
        kelvin = _in_si(written, "temperature")
        if (wrong := _first_outside(kelvin, COLDEST_K, HOTTEST_K)) is not None:
            raise InputError(
                f"{celsius(wrong)} is outside -100 to 300 °C, beyond which the explosion limits do not hold. Check the "
                'unit: write it as "25 C", or in Python as a number of kelvin.',
                code="out-of-range",
            )
    return kelvin


def read_pressures(written: ArrayLike) -> Array:
    """Return the pressures in pascal."""
    with at("pressure"):
        pascal = _in_si(written, "pressure")
        if (wrong := _first_outside(pascal, _LOWEST_PA, _HIGHEST_PA)) is not None:
            raise InputError(
                f"{wrong / 1000:.4g} kPa is outside 10 to 500 kPa, beyond which the explosion limits do not hold, and "
                'must be measured. The pressure is absolute: write it as "60 kPa", or in Python as a number of pascal.',
                code="out-of-range",
            )
    return pascal


def _in_si(written: ArrayLike, dimension: str) -> Array:
    try:
        items = np.asarray(written, dtype=None if isinstance(written, np.ndarray) else object)
        if items.dtype.kind in "fiu":
            return items.astype(float)
        values = [parse_quantity(each, dimension) if isinstance(each, str) else float(each) for each in items.flat]
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(
            "give a string with its unit, a number in SI, or an array of these.", code="wrong-type"
        ) from None
    return np.array(values).reshape(items.shape)


def _first_outside(values: Array, lowest: float, highest: float) -> float | None:
    outside = values[~((values >= lowest - _ROUNDING) & (values <= highest + _ROUNDING))]
    return float(outside[0]) if outside.size else None
