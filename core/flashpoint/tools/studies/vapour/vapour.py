"""The saturated vapour over a liquid, and whether it can burn."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint import Calculator, Estimate, InputError, Notice
from flashpoint.plugin import ATMOSPHERE, Array
from flashpoint.toolkit import TAIL, AmountsLike, Basis, Indices, Mask, Vessels, by_urgency
from flashpoint.tools.studies.vapour import notices
from flashpoint.tools.studies.vapour.conditions import read_pressures, read_temperatures
from flashpoint.tools.studies.vapour.limits import Limit, Points, estimated_limit_notices, explosion_limits, find_points
from flashpoint.tools.studies.vapour.result import Vapour, VapourComponent, to_plain

Shape = tuple[int, ...]

_AIR_KG_MOL = 0.028965
_ABOUT_THE_CUP = ("near-class-limit", "inert-vapour", "no-flammable-component", "scheme-failed")


def vapour(
    calculator: Calculator,
    amounts: AmountsLike | None = None,
    temperature: ArrayLike = "20 C",
    pressure: ArrayLike = ATMOSPHERE,
    basis: Basis | None = None,
) -> Vapour:
    """Find whether the air in a closed vessel is flammable, once the liquid in it has saturated it with vapour.

    Parameters
    ----------
    calculator : Calculator
    amounts : array_like of shape (..., n), or mapping, optional
        By default, the config's mixture. With ranges, their worst case is taken.
    temperature : str, float or array_like, default "20 C"
        That of the liquid, from −100 to 300 °C: a string with its unit, or kelvin.
    pressure : str, float or array_like, default 101325
        The total absolute pressure, from 10 to 500 kPa: a string with its unit, or pascal.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure. By default the config's basis, or else "mole".

    Returns
    -------
    Vapour
        The mixtures, temperatures and pressures are broadcast against one another.

    Raises
    ------
    InputError
        If a temperature or a pressure is out of range, or the mixing rule knows nothing of the vapour.

    Examples
    --------
    >>> import flashpoint
    >>> ethanol = flashpoint.compose(["ethanol"])
    >>> found = flashpoint.vapour(ethanol, [1], temperature="25 C")
    >>> found.headspace, round(found.lower_explosion_point_C), round(found.upper_explosion_point_C)
    ('flammable', 10, 41)
    >>> flashpoint.vapour(ethanol, [1], temperature=[268.0, 298.0, 328.0]).headspace.tolist()
    ['lean', 'flammable', 'rich']
    """
    kelvin, pascal = read_temperatures(temperature), read_pressures(pressure)
    estimates = calculator.estimates(amounts, basis)
    if not estimates.size:
        raise InputError("there are no mixtures. Give at least one.", code="wrong-shape")
    vessel_shape, shape = _broadcast(estimates.shape, temperatures=kelvin.shape, pressures=pascal.shape)
    liquid_of_vessel = _positions(estimates.shape, within=vessel_shape)
    vessel_of_case = _positions(vessel_shape, within=shape)
    liquids: list[Estimate] = estimates.ravel().tolist()
    with np.errstate(all="ignore"):
        followed = [each.worst_case or each for each in liquids]
        vessels = Vessels(followed, liquid_of_vessel, np.broadcast_to(pascal, vessel_shape).ravel())
        lower, upper = explosion_limits(vessels.components)
        margins = np.array([_margins(each) for each in liquids])[liquid_of_vessel].T
        points = find_points(vessels, margins, lower=lower, upper=upper)
        T, vessels = np.broadcast_to(kelvin, shape).ravel(), vessels.only(vessel_of_case)
        cases = _Cases(
            T=T,
            y=vessels.headspace(T),
            vessels=vessels,
            points=Points(**{key: value[..., vessel_of_case] for key, value in attrs.asdict(points).items()}),
            lower=lower,
            upper=upper,
            liquids=liquids,
            liquid_of_case=liquid_of_vessel[vessel_of_case],
        )
        of_liquids = (notice for liquid in liquids for notice in liquid.notices)
        told = [
            *estimated_limit_notices(vessels, lower, upper),
            *(each for each in of_liquids if each.severity == "doubt" or each.code not in _ABOUT_THE_CUP),
            *vessels.extrapolation_notices(T),
        ]
        return _build_result(cases, shape, told)


def _margins(estimate: Estimate) -> tuple[float, float]:
    """Return the spread around the worst case. Below it, that reaches the low end of the whole interval."""
    followed = estimate.worst_case or estimate
    below, above = followed.leading.margins_K
    if followed.flash_point_K and estimate.interval_K:
        below = max(below, followed.flash_point_K - estimate.interval_K[0])
    return below, above


def _may_flash_at(estimate: Estimate) -> float:
    """Return the low end of the interval of a liquid that has no flash point, or else NaN."""
    followed = estimate.worst_case or estimate
    return followed.interval_K[0] if followed.interval_K and not followed.flash_point_K else math.nan


def _may_be_milder(estimate: Estimate) -> bool:
    milder = (each.chance > TAIL and each.centre_K > estimate.leading.centre_K for each in estimate.readings)
    return bool(estimate.doubts) or any(milder)


def _rests_on_a_guess(estimate: Estimate) -> bool:
    """Tell whether what is undisclosed may well be something else."""
    others = [each for each in estimate.readings if each.is_composition and each is not estimate.leading]
    return bool(estimate.undisclosed_percent) and sum(each.chance for each in others) > TAIL


def _broadcast(liquids: Shape, *, temperatures: Shape, pressures: Shape) -> tuple[Shape, Shape]:
    """Return the shapes of the vessels (a liquid at a pressure) and of the cases (a vessel at a temperature)."""
    with suppress(ValueError):
        if math.prod(cases := np.broadcast_shapes(liquids, pressures, temperatures)):
            return np.broadcast_shapes(liquids, pressures), cases
    raise InputError(
        f"The shapes of the mixtures {liquids}, temperatures {temperatures} and pressures {pressures} do not fit. "
        "Give one of each, or one a mixture.",
        code="wrong-shape",
    )


def _positions(shape: Shape, *, within: Shape) -> Indices:
    return np.broadcast_to(np.arange(math.prod(shape)).reshape(shape), within).ravel()


@attrs.frozen(eq=False, kw_only=True)
class _Cases:
    """The state of the headspace in each case, one a column."""

    T: Array
    y: Array
    """The mole fractions in the headspace. They add up to 1 or more if the liquid boils."""
    vessels: Vessels
    points: Points
    lower: Limit
    upper: Limit
    liquids: Sequence[Estimate]
    liquid_of_case: Indices


def _judge(cases: _Cases) -> tuple[NDArray[np.object_], Mask, list[Notice]]:
    """Return the state of each headspace, whether that is in doubt, and the notices that apply to any."""

    def each(of_liquid: Callable[[Estimate], float]) -> NDArray[Any]:
        return np.array(list(map(of_liquid, cases.liquids)))[cases.liquid_of_case]

    T, y, points, pressure = cases.T, cases.y, cases.points, cases.vessels.pressure_Pa
    boils, fuel = y.sum(axis=0) >= 1, cases.lower.fuel(y)
    is_lean = (cases.lower.index(y) < 1) & ~(points.flash <= T) & ~boils
    is_rich = (cases.upper.index(y) > 1) & ~boils
    is_near_limit = is_lean & (each(_may_flash_at) <= T)
    for low, high in (points.lower_interval, points.upper_interval):
        is_near_limit |= (low <= T) & (high >= T) & ~boils
    is_rich_in_ranges = is_rich & each(lambda liquid: liquid.worst_case is not None)
    rests_on_undisclosed = (is_lean | is_rich) & each(_rests_on_a_guess)
    may_be_flammable = (is_lean & each(lambda liquid: liquid.may_be_worse)) | (is_rich & each(_may_be_milder))
    is_pure, has_fuel = np.count_nonzero(cases.vessels.x, axis=0) == 1, fuel > 0
    lowest_Pa, highest_Pa = notices.NEAR_ATMOSPHERIC_PA
    applies = {
        notices.BOILS: boils,
        notices.NEAR_LIMIT: is_near_limit,
        notices.RICH: is_rich,
        notices.RICH_IN_RANGES: is_rich_in_ranges,
        notices.UNDISCLOSED: rests_on_undisclosed,
        notices.LEAN: is_lean & has_fuel,
        notices.SMALL_MARGIN_IF_PURE: is_lean & is_pure & (points.flash - T < notices.MARGIN_IF_PURE_K),
        notices.SMALL_MARGIN_IF_MIXED: is_lean & ~is_pure & (points.flash - T < notices.MARGIN_IF_MIXED_K),
        notices.FLASHES_FIRST: points.lower > points.flash + notices.AGREEMENT_K,
        notices.OTHER_PRESSURE: has_fuel & ((pressure < lowest_Pa) | (pressure > highest_Pa)),
        notices.HOT: has_fuel & (T > notices.MAY_SELF_IGNITE_K),
        notices.MUCH_INERT: has_fuel & (y.sum(axis=0) - fuel > notices.MUCH_INERT_VAPOUR),
    }
    headspace = np.select([is_lean, is_rich], ["lean", "rich"], "flammable").astype(object)
    headspace[boils] = None
    in_doubt = is_near_limit | is_rich_in_ranges | rests_on_undisclosed | may_be_flammable
    return headspace, in_doubt, [notice for notice, where in applies.items() if where.any()]


def _build_result(cases: _Cases, shape: Shape, told: list[Notice]) -> Vapour:
    y, points, pressure = cases.y, cases.points, cases.vessels.pressure_Pa
    components, shares = cases.vessels.components, y / y.sum(axis=0)
    masses = np.array([[each.value("molar_mass") if "molar_mass" in each.data else np.nan] for each in components])
    headspace, in_doubt, of_headspace = _judge(cases)
    fuel = cases.lower.fuel(y)

    def shaped(values: NDArray[Any]) -> Any:
        """Return the values in the shape of the cases. One case gives a plain value, with None for NaN."""
        return values.reshape(shape) if shape else to_plain(values)[0]

    def interval(ends: Array, point: Array) -> tuple[Any, Any]:
        low, high = np.where(np.isnan(point), np.nan, ends)
        return shaped(low), shaped(high)

    in_vapour = (
        VapourComponent(
            name=component.name,
            partial_pressure_Pa=shaped(y[i] * pressure),
            mole_fraction=shaped(shares[i]),
            lower_limit=cases.lower.data[i],
            upper_limit=cases.upper.data[i],
        )
        for i, component in enumerate(components)
        if y[i].any() or component.name not in cases.vessels.stand_ins
    )
    return Vapour(
        temperature_K=shaped(cases.T),
        pressure_Pa=shaped(pressure),
        vapour_pressure_Pa=shaped(y.sum(axis=0) * pressure),
        fuel_fraction=shaped(np.where(y.sum(axis=0) >= 1, np.nan, fuel)),
        lower_limit=shaped(fuel / cases.lower.index(y)),
        upper_limit=shaped(fuel / cases.upper.index(y)),
        relative_density=shaped(np.where(y > 0, shares * masses, shares).sum(axis=0) / _AIR_KG_MOL),
        headspace=shaped(headspace),
        in_doubt=shaped(in_doubt),
        lower_explosion_point_K=shaped(points.lower),
        upper_explosion_point_K=shaped(points.upper),
        lower_explosion_interval_K=interval(points.lower_interval, points.lower),
        upper_explosion_interval_K=interval(points.upper_interval, points.upper),
        flash_point_K=shaped(points.flash),
        boiling_point_K=shaped(points.boiling),
        margin_K=shaped(points.flash - cases.T),
        components=tuple(in_vapour),
        notices=by_urgency([*of_headspace, *told]),
    )
