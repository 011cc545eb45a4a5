"""The explosion limits of each component in air, and the temperatures at which a saturated vapour reaches them."""

import math
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from flashpoint import InputError, Notice
from flashpoint.plugin import ATMOSPHERE, Array, Component, Datum, stoichiometric_fraction
from flashpoint.toolkit import Crossing, Vessels

# The limits over the stoichiometric fraction, as `chemicals.safety` estimates them.
_LOWER_TO_STOICHIOMETRIC, _UPPER_TO_STOICHIOMETRIC = 0.55, 3.5
# 95 % half-widths of ln(limit). Those of an estimate are measured against the limits of IEC 60079-20-1 and NFPA 497,
# and those of a listed limit are chosen by judgement.
_ESTIMATED_LOWER_DOUBT, _ESTIMATED_UPPER_DOUBT = 0.5, 0.95
_LISTED_LOWER_DOUBT, _LISTED_UPPER_DOUBT = 0.2, 0.25
# The lower explosion point lies a median 3 K below the flash point, and the pressure falls by about 5.5 % a kelvin.
_LOWER_TO_FLASH_PRESSURE = 0.85
_NARROWEST_RANGE = 2.5  # the upper limit over the lower: 97 in 100 of those listed have more
_CH2_KG_MOL = 0.014027
# These two only widen the intervals. Both are model-supplied and unchecked.
_LIMITS_WIDEN_PER_K = 0.00078  # relative, above 25 °C: Burgess and Wheeler's rule for hydrocarbons
_UPPER_LIMIT_PER_DECADE = 0.206  # mole fraction, for ten times the pressure: Zabetakis's rule
_ROOM_K = 298.15


@attrs.frozen(eq=False)
class Limit:
    """The lower or the upper limit of each volatile component."""

    data: tuple[Datum | None, ...]
    """Mole fractions in air. None for a component that does not burn."""
    ln_doubts: Array

    @property
    def reciprocals(self) -> Array:
        return np.array([1 / datum.value if datum else 0.0 for datum in self.data])

    def fuel(self, y: Array) -> Array:
        """Return the mole fraction of all that burns."""
        result: Array = (self.reciprocals > 0) @ y
        return result

    def index(self, y: Array) -> Array:
        """Return Le Chatelier's Σ y_i / L_i, which is 1 at the limit, for mole fractions in air of shape (n, m)."""
        return self.reciprocals @ y

    def ln_doubt(self, y: Array) -> Array:
        """Return the 95 % half-width of ln(index). The components' errors are taken to go the same way."""
        return np.nan_to_num((self.reciprocals * self.ln_doubts) @ y / self.index(y))


def explosion_limits(components: Sequence[Component]) -> tuple[Limit, Limit]:
    """Return the lower and the upper limits: given, else listed, else estimated."""
    lower, upper = zip(*(_limits_of(each) if _burns(each) else (None, None) for each in components), strict=True)
    return (
        Limit(lower, np.array([_ln_doubt(each, _LISTED_LOWER_DOUBT, _ESTIMATED_LOWER_DOUBT) for each in lower])),
        Limit(upper, np.array([_ln_doubt(each, _LISTED_UPPER_DOUBT, _ESTIMATED_UPPER_DOUBT) for each in upper])),
    )


def estimated_limit_notices(vessels: Vessels, lower: Limit, upper: Limit) -> Iterator[Notice]:
    for side, key, limit in (("lower", "lfl", lower), ("upper", "ufl", upper)):
        code = "estimated-lower-limit" if side == "lower" else "estimated-upper-limit"
        estimated = {
            component.name: datum
            for component, datum, x in zip(vessels.components, limit.data, vessels.x, strict=True)
            if x.any() and datum and datum.origin == "estimated"
        }
        if estimated:
            listed = ", ".join(
                f"'{name}' ({100 * each.value:.2g} %, {each.source})" for name, each in estimated.items()
            )
            text = f"The {side} explosion limit is estimated for {listed}. Give `{key}` if you have it."
            yield Notice(code, text, components=estimated)


def _burns(component: Component) -> bool:
    """Tell whether a vapour can explode. That of dichloromethane can, though the liquid has no flash point."""
    return component.role == "flammable" or "lfl" in component.data


def _limits_of(component: Component) -> tuple[Datum, Datum]:
    lower, upper = component.data.get("lfl"), component.data.get("ufl")
    if lower and upper and upper.value <= lower.value:
        if lower.origin == upper.origin == "given":
            raise InputError(
                f"The ufl of '{component.name}' is not above its lfl. Check both, and their units.", code="out-of-range"
            )
        lower, upper = (None, upper) if upper.origin == "given" else (lower, None)
    if lower and upper:
        return lower, upper
    # Where the signs differ, the wider flammable range is taken.
    signs = _stoichiometric_fractions(component, lower)
    if lower is None:
        candidates = [(_LOWER_TO_STOICHIOMETRIC * fraction, source) for fraction, source in signs]
        if "flash_point" in component.data:
            candidates.append((_fraction_at_flash_point(component), "from its flash point"))
        if upper:
            candidates.append((upper.value / _NARROWEST_RANGE, "from its upper limit"))
        lower = Datum(*min(candidates), origin="estimated")
    if upper is None:
        candidates = [(_UPPER_TO_STOICHIOMETRIC * fraction, source) for fraction, source in signs]
        value, source = max([*candidates, (_NARROWEST_RANGE * lower.value, "from its lower limit")])
        upper = Datum(min(value, 1.0), source, "estimated")
    return lower, upper


def _stoichiometric_fractions(component: Component, lower: Datum | None) -> list[tuple[float, str]]:
    """Return estimates of the stoichiometric fraction in air, each with its source."""
    if component.formula and (fraction := stoichiometric_fraction(component.formula)):
        return [(fraction, "from its formula")]
    if lower:
        return [(lower.value / _LOWER_TO_STOICHIOMETRIC, "from its lower limit")]
    limit = _LOWER_TO_FLASH_PRESSURE * _fraction_at_flash_point(component)
    signs = [(limit / _LOWER_TO_STOICHIOMETRIC, "from its flash point")]
    if "molar_mass" in component.data:
        carbons = max(round(component.value("molar_mass") / _CH2_KG_MOL), 1)
        if fraction := stoichiometric_fraction(f"C{carbons}H{2 * carbons}"):
            signs.append((fraction, "as for a hydrocarbon of its size"))
    return signs


def _fraction_at_flash_point(component: Component) -> float:
    return math.exp(component.ln_p(np.array([component.value("flash_point")]))[0]) / ATMOSPHERE


def _ln_doubt(limit: Datum | None, if_listed: float, if_estimated: float) -> float:
    if limit is None:
        return 0.0
    if stated := max(limit.below_and_above):
        return math.log1p(stated / limit.value)
    return if_estimated if limit.origin == "estimated" else if_listed


@attrs.frozen(eq=False, kw_only=True)
class Points:
    """Temperatures in kelvin, one for each vessel. NaN where the liquid boils first."""

    lower: Array
    upper: Array
    flash: Array
    boiling: Array
    lower_interval: Array
    """Of shape (2, m). It may lie past the boiling point, and is inf where nothing burns."""
    upper_interval: Array


def find_points(vessels: Vessels, margins: Array, *, lower: Limit, upper: Limit) -> Points:
    """Return the points of each vessel. `margins` are how far its flash point's interval reaches below and above."""
    at_lower = vessels.crossing(lambda _, p: lower.index(p / ATMOSPHERE))
    at_upper = vessels.crossing(lambda _, p: upper.index(p / ATMOSPHERE))
    flash = vessels.flash_points()
    lowest_flash = flash - margins[0]
    lower_doubt, upper_doubt = lower.ln_doubt(at_lower.y), upper.ln_doubt(at_upper.y)
    upper_limit = upper.fuel(at_upper.y) / upper.index(at_upper.y)
    by_pressure = _UPPER_LIMIT_PER_DECADE * np.log10(np.maximum(vessels.pressure_Pa / ATMOSPHERE, 1))
    lower_interval = _interval(at_lower, margins, ln_below=lower_doubt + _by_heat(at_lower), ln_above=lower_doubt)
    ln_above = upper_doubt + _by_heat(at_upper) + np.nan_to_num(np.log1p(by_pressure / upper_limit))
    # What flashes has a flammable vapour, whatever the limit says.
    lower_interval[0] = np.fmin(lower_interval[0], lowest_flash)
    return Points(
        lower=at_lower.kelvin,
        upper=at_upper.kelvin,
        flash=flash,
        boiling=vessels.boiling_points(),
        lower_interval=lower_interval,
        upper_interval=_interval(at_upper, margins, ln_below=upper_doubt, ln_above=ln_above),
    )


def _by_heat(crossing: Crossing) -> Array:
    return _LIMITS_WIDEN_PER_K * np.maximum(crossing.stopped_K - _ROOM_K, 0)


def _interval(crossing: Crossing, margins_K: Array, *, ln_below: Array, ln_above: Array) -> Array:
    """Return the interval of a crossing. The errors of the limit and of the flash point add as squares."""
    below, above = np.hypot(margins_K, np.array([ln_below, ln_above]) / crossing.ln_index_per_K)
    return np.array([crossing.continued_K - below, crossing.continued_K + above])
