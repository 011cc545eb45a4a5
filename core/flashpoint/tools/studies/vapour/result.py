"""What `vapour` answers."""

from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from flashpoint import Notice
from flashpoint.plugin import ZERO_CELSIUS, Array, Datum
from flashpoint.toolkit import DISCLAIMER, Displayed, Mask, Summary, notices_json

Headspace = Literal["lean", "flammable", "rich"]
Value = float | Array | None
"""A float for one case, or None if it is not known. For many cases an array, with NaN for None."""


@attrs.frozen(kw_only=True)
class VapourComponent:
    """One volatile substance in a `Vapour`.

    Attributes
    ----------
    name : str
    partial_pressure_Pa : float or ndarray
    mole_fraction : float or ndarray
        In the vapour alone, without the air.
    lower_limit, upper_limit : Datum or None
        Its explosion limits, as mole fractions in air. None if it does not burn.
    """

    name: str
    partial_pressure_Pa: Value
    mole_fraction: Value
    lower_limit: Datum | None
    upper_limit: Datum | None

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        result = {
            "name": self.name,
            "partial_pressure_Pa": to_plain(self.partial_pressure_Pa),
            "mole_fraction": to_plain(self.mole_fraction),
        }
        for key, limit in (("lower_limit", self.lower_limit), ("upper_limit", self.upper_limit)):
            result |= {key: limit and limit.value, f"{key}_source": limit and limit.source}
        return result


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Vapour(Displayed):
    """The result of `vapour`: the saturated vapour over a liquid. Its JSON has the temperatures in °C.

    For one case each value is a float, or None if there is none. For many it is an array, with NaN in place of None.

    Attributes
    ----------
    temperature_K, pressure_Pa
        As they were given.
    headspace : {"lean", "flammable", "rich"} or None
        None if the liquid boils. Rich is a hazard too: it passes through flammable when air gets in or it cools.
    in_doubt : bool
        Whether the headspace may be in another state, within the uncertainty.
    vapour_pressure_Pa
        Of the whole liquid.
    fuel_fraction
        The mole fraction of flammable vapour in the headspace. None if the liquid boils.
    lower_limit, upper_limit
        The explosion limits of this vapour's flammable part, as mole fractions in air.
    relative_density
        Of the vapour alone, with air as 1.
    lower_explosion_point_K, upper_explosion_point_K
        Where the saturated vapour reaches those limits. None if the liquid boils first.
    lower_explosion_interval_K, upper_explosion_interval_K
        Their 95 % intervals.
    flash_point_K, boiling_point_K
        At this pressure.
    margin_K
        How far the liquid is below its flash point. Negative if it is above.
    components : tuple of VapourComponent
    notices : tuple of Notice
    """

    headspace: Headspace | NDArray[np.object_] | None
    in_doubt: bool | Mask
    temperature_K: float | Array
    pressure_Pa: float | Array
    vapour_pressure_Pa: float | Array
    fuel_fraction: Value
    lower_limit: Value
    upper_limit: Value
    relative_density: Value
    lower_explosion_point_K: Value
    upper_explosion_point_K: Value
    flash_point_K: Value
    boiling_point_K: Value
    margin_K: Value
    lower_explosion_interval_K: tuple[Value, Value]
    upper_explosion_interval_K: tuple[Value, Value]
    components: tuple[VapourComponent, ...]
    notices: tuple[Notice, ...]

    @property
    def lower_explosion_point_C(self) -> Value:
        """The same in °C."""
        return _celsius(self.lower_explosion_point_K)

    @property
    def upper_explosion_point_C(self) -> Value:
        """The same in °C."""
        return _celsius(self.upper_explosion_point_K)

    @property
    def flash_point_C(self) -> Value:
        """The same in °C."""
        return _celsius(self.flash_point_K)

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON, unrounded. Arrays become lists."""
        result = {}
        for key, value in attrs.asdict(self, filter=attrs.filters.exclude("components", "notices")).items():
            if key.endswith("interval_K"):
                result[f"{key[:-1]}C"] = None if value[0] is None else [to_plain(_celsius(end)) for end in value]
            elif key.endswith(("temperature_K", "point_K")):
                result[f"{key[:-1]}C"] = to_plain(_celsius(value))
            else:
                result[key] = to_plain(value)
        components = [each.to_dict() for each in self.components]
        return {**result, "components": components, **notices_json(self.notices), "notice": DISCLAIMER}

    def _summary(self) -> Summary:
        notes = (*self.notices, DISCLAIMER)
        if np.ndim(self.temperature_K):
            return Summary(f"{np.size(self.temperature_K)} headspaces", notes=notes)
        state = f"{self.headspace or 'boiling'}{' (in doubt)' if self.in_doubt else ''}"
        headline = f"{state} at {self.temperature_K - ZERO_CELSIUS:.1f} °C and {self.pressure_Pa / 1000:.4g} kPa"
        rows = [(key, value) for key, value in self.to_dict().items() if isinstance(value, float)]
        return Summary(headline, ("quantity", "value"), rows, notes)


def _celsius(kelvin: Value) -> Value:
    return None if kelvin is None else kelvin - ZERO_CELSIUS


def to_plain(value: Any) -> Any:
    """Return an array as a list, with None for NaN. Any other value stays as it is."""
    if not isinstance(value, np.ndarray):
        return value
    plain = value.astype(object)
    if value.dtype.kind == "f":
        plain[np.isnan(value)] = None
    return plain.tolist()
