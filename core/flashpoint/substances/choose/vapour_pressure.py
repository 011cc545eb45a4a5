"""Chooses a component's vapour-pressure curve, and checks that it is physically possible."""

import math
from collections.abc import Iterator
from contextlib import suppress

import attrs
import numpy as np

from flashpoint.base.errors import InputError, MissingDataError
from flashpoint.base.notices import Notice
from flashpoint.base.units import ATMOSPHERE, celsius
from flashpoint.config.schema import Models
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Entry
from flashpoint.registry.guards import Guarded, blame
from flashpoint.specs.component import Component, PressureCurve
from flashpoint.specs.sources import Table
from flashpoint.substances.binding import bind_to_component
from flashpoint.substances.checks.consistency import flash_pressure
from flashpoint.substances.choose.curve_range import declared_range, within_range
from flashpoint.substances.lookup.dossier import Dossier

# Real liquids flash at a vapour pressure of about 0.2 to 20 kPa. All the limits here are chosen by judgement.
_VANISHING_PA = 1.0  # below this at the flash point, a curve is impossible
_USUAL_PA = (40.0, 40e3)  # outside this at the flash point, the user is told
# The factor between the pressure at the flash point and LFL × 1 atm. A curve that misses by more than the first
# gives way to a later one that lies within the second.
_MISFIT_FACTOR = 3.5
_FIT_FACTOR = 1.8
# A curve from the flash point alone has this pressure there, and this ΔH/RT.
_TYPICAL_PA = 1000.0
_TYPICAL_SLOPE = 16.5
# At the boiling point a curve must give this many atmospheres, if it is fitted to within this of that point.
_BOILING_ATM = (0.5, 2.0)
_EXTRAPOLATION_K = 50.0
_CHECK_UNITS = "Check the constants, the base of the logarithm and the units."


@attrs.frozen
class Curve:
    entry: Entry
    model: PressureCurve
    table: Table | None
    limits: tuple[float, float]
    """The range of its fit, in kelvin."""
    in_place_of: str | None = None
    """The source of an earlier curve that was set aside."""

    @property
    def source(self) -> str:
        return self.table.source if self.table else f"from {' and '.join(self.entry.info.needs) or 'the model'}"

    def guarded(self, name: str) -> Guarded:
        return Guarded(self.model.ln_p, f"{self.entry.label} of '{name}'")

    def pressure(self, name: str, T: float) -> float:
        with np.errstate(all="ignore"):
            ln_p = self.guarded(name)((1,), np.array([T]))[0]
        return math.exp(min(ln_p, 700.0))  # more would overflow


def choose_curve(dossier: Dossier, component: Component, *, models: Models, registry: Registry) -> Curve | None:
    """Return the curve to use. Only an inert component may go without one."""
    chosen = models.vapour_pressure
    try:
        curves = _candidate_curves(dossier, component, chosen=chosen, registry=registry)
        return _first_fitting_curve(curves, dossier, component)
    except InputError as error:
        if not chosen and (fallback := _curve_from_flash_point(dossier, component, registry)):
            return fallback
        if component.role == "flammable" or not isinstance(error, MissingDataError):
            raise
    # An inert component's curve serves only the boiling check, so any model will do.
    with suppress(MissingDataError):
        return next(_candidate_curves(dossier, component, chosen=None, registry=registry))
    return None


def _candidate_curves(
    dossier: Dossier, component: Component, *, chosen: str | None, registry: Registry
) -> Iterator[Curve]:
    """Yield curves in order of preference. Raise MissingDataError if there is none."""
    name = dossier.own_model("vapour_pressure") or chosen
    if name:
        entry = registry.get("vapour_pressure", name)
        tables: list[Table | None] = [*dossier.tables(entry.name)]
        yield from (_bind(entry, component, table) for table in tables or [None])
        return
    listed = [table for table in dossier.tables() if registry.matching(table.model, "vapour_pressure")]
    fallback = registry.get("vapour_pressure", defaults.VAPOUR_PRESSURE)
    if all(dossier.given(key) for key in fallback.info.needs):
        listed = [table for table in listed if table.origin != "estimated" or dossier.is_users(table)]
    if dossier.surrogate and dossier.given("boiling_point"):
        listed = [table for table in listed if not dossier.is_lent(table)]
    for table in listed:
        yield _bind(registry.get("vapour_pressure", table.model), component, table)
    if not listed:
        if not all(key in component.data for key in fallback.info.needs):
            raise MissingDataError(
                f"'{component.name}' has no vapour pressure. Give its {' and '.join(fallback.info.needs)}, or a table "
                'for a vapour-pressure model, or like = "a similar substance or cut" to borrow one.',
                code="missing-vapour-pressure",
            )
        yield _bind(fallback, component, None)


def _bind(entry: Entry, component: Component, table: Table | None) -> Curve:
    bound = bind_to_component(entry, component, table)
    with blame(f"{entry.label} of '{component.name}'"):
        model = entry.model(bound)
    limits = declared_range(model, bound.parameters)
    return Curve(entry=entry, model=within_range(model, limits), table=table, limits=limits)


def _first_fitting_curve(curves: Iterator[Curve], dossier: Dossier, component: Component) -> Curve:
    """Return the first curve that is possible at the flash point, or a later one if only that fits the LFL there.

    The user's own is never passed over.
    """
    faults: list[str] = []
    first_misfit = None
    expected_Pa = flash_pressure(dossier, component) if "flash_point" in component.data else None
    for curve in curves:
        is_users = curve.table is None or dossier.is_users(curve.table)
        if fault := _why_impossible(curve, component):
            faults.append(fault)
            if curve.table and is_users:
                break
            continue
        factor = 1.0
        if expected_Pa:
            ratio = curve.pressure(component.name, component.value("flash_point")) / expected_Pa
            factor = max(ratio, 1 / ratio)
        if first_misfit is None:
            if is_users or factor < _MISFIT_FACTOR:
                return curve
            first_misfit = curve
        elif factor < _FIT_FACTOR:
            return attrs.evolve(curve, in_place_of=first_misfit.source)
    if first_misfit:
        return first_misfit
    raise InputError(faults[0], code="impossible-vapour-pressure")


def _curve_from_flash_point(dossier: Dossier, component: Component, registry: Registry) -> Curve | None:
    """Return a typical curve through the flash point, as a last resort. None if the user gave values or a curve."""
    has_given_values = any(dossier.given(key) for key in ("flash_point", "boiling_point", "hvap"))
    has_given_curve = any(
        dossier.is_users(table) and registry.matching(table.model, "vapour_pressure") for table in dossier.tables()
    )
    is_users = has_given_values or has_given_curve or dossier.own_model("vapour_pressure")
    if is_users or "flash_point" not in component.data:
        return None
    slope = _TYPICAL_SLOPE * component.value("flash_point")
    values = {"A": math.log(_TYPICAL_PA) + _TYPICAL_SLOPE, "B": slope, "C": 0.0}
    units = {"log": "ln", "pressure": "Pa", "temperature": "K"}
    table = Table(
        defaults.ESTIMATED_CURVE, {**values, **units}, source="from the flash point alone", origin="estimated"
    )
    return _bind(registry.get("vapour_pressure", table.model), component, table)


def _why_impossible(curve: Curve, component: Component) -> str | None:
    if "flash_point" not in component.data:
        return None
    T = component.value("flash_point")
    p = curve.pressure(component.name, T)
    if p > ATMOSPHERE:
        cause = "which is above atmospheric pressure: the liquid would already boil"
    elif p < _VANISHING_PA:
        cause = "a vanishing pressure that could not burn"
    elif curve.pressure(component.name, T + 0.5) <= p:
        cause = "and it does not rise with temperature"
    else:
        return None
    return (
        f"The {curve.entry.name} vapour pressure of '{component.name}' ({curve.source}) is {p:.3g} Pa at its flash "
        f"point of {celsius(T)}, {cause}. {_CHECK_UNITS} Check the flash point too."
    )


def curve_notices(curve: Curve, component: Component) -> Iterator[Notice]:
    name = component.name
    if curve.in_place_of:
        text = f"A vapour pressure of '{name}' ({curve.in_place_of}) is set aside: it does not fit its flash point."
        yield Notice("vapour-pressure-set-aside", text)
    if curve.table and curve.table.origin == "estimated" and not curve.table.is_announced:
        text = f"The vapour pressure of '{name}' is estimated: {curve.source}."
        yield Notice("estimated-vapour-pressure", text)
    if "flash_point" in component.data:
        p = curve.pressure(name, component.value("flash_point"))
        if not _USUAL_PA[0] <= p <= _USUAL_PA[1]:
            text = f"'{name}' has an unusual vapour pressure at its flash point, {p:.3g} Pa. Check both."
            yield Notice("unusual-vapour-pressure", text)
    boiling = component.data.get("boiling_point")
    if boiling and boiling.origin != "estimated" and boiling.value <= curve.limits[1] + _EXTRAPOLATION_K:
        p = curve.pressure(name, boiling.value)
        if not _BOILING_ATM[0] < p / ATMOSPHERE < _BOILING_ATM[1]:
            yield Notice(
                "vapour-pressure-misses-boiling-point",
                f"The vapour pressure of '{name}' is {p / 1000:.3g} kPa at its boiling point of "
                f"{celsius(boiling.value)}, not 101 kPa. {_CHECK_UNITS}",
            )


def with_first_curve(dossier: Dossier, component: Component, models: Models, registry: Registry) -> Component:
    """Return the component with its first vapour-pressure curve, which some pure correlations use."""
    with suppress(MissingDataError):
        curve = next(_candidate_curves(dossier, component, chosen=models.vapour_pressure, registry=registry))
        return attrs.evolve(component, vapour_pressure=curve.model)
    return component
