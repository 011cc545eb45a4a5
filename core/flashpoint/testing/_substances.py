"""Checks of the models for one substance."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from flashpoint.base.errors import InputError
from flashpoint.base.units import ATMOSPHERE
from flashpoint.calculator.pure import estimate_alone
from flashpoint.config.schema import Config
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Component
from flashpoint.substances.binding import bind_to_component, own_table
from flashpoint.substances.choose.curve_range import declared_range, within_range
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.sources import Sources
from flashpoint.testing._harness import (
    Entry,
    Parameters,
    check_call,
    check_reference,
    config_for,
    pickled,
    registered,
    require,
)

# What a pressure in each unit is multiplied by.
_WRONG_UNITS = {"kPa": 1e-3, "mmHg": 760 / ATMOSPHERE, "mbar": 1e-2, "bar or atm": 1e-5, "MPa": 1e-6, "psi": 1.45e-4}
_OTHER_LIQUIDS = ("hexane", "decane", "dodecane", "toluene", "butyl acetate")
_FAR_OFF_K = 18.0


def _config(model: Any, component: Entry, parameters: Parameters) -> Config:
    table = {"name": component} if isinstance(component, str) else dict(component)
    return config_for(model, [table | ({model.info.name: parameters} if parameters else {})], None, None)


def _bound(model: Any, kind: Any, config: Config, registry: Registry) -> Component:
    entry, dossier = registry.get(kind, model.info.name), gather(config.components[0], Sources(registry, config))
    component = dossier.component()
    if kind == "pure":
        component = with_first_curve(dossier, component, config.models, registry)
    with dossier.explaining():
        return bind_to_component(entry, component, own_table(entry, dossier))


def check_vapour_pressure_model(
    model: Any,
    parameters: Parameters = None,
    component: Entry = "ethanol",
    *,
    reference: Mapping[float, float] | None = None,
    plugins: Iterable[object] = (),
) -> None:
    """Check a vapour-pressure model: shapes, units, a pressure that rises and stays finite, state and pickling.

    Parameters
    ----------
    model, plugins
        As for `check_activity_model`.
    parameters : mapping, optional
        Those of the component, as in a config.
    component : str or mapping, default "ethanol"
    reference : mapping, optional
        From kelvin to Pa. They are held to 1 %.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> model = Registry().get("vapour_pressure", "clausius-clapeyron").model
    >>> testing.check_vapour_pressure_model(model, component="hexane", reference={341.87: 101325})
    """
    with registered(model, "vapour_pressure", plugins) as registry:
        config = _config(model, component, parameters)
        bound = _bound(model, "vapour_pressure", config, registry)
        own = model(bound)
        curve = within_range(own, declared_range(own, bound.parameters))
        boiling = bound.value("boiling_point") if "boiling_point" in bound.data else None
        flashes = estimate_alone(config, None, registry).flash_point_K or 0.75 * bound.value("boiling_point")
        T = flashes + np.linspace(-40, 80, 25)
        check_call(own, "ln_p", T.shape, T if curve is own else T.clip(*declared_range(own, bound.parameters)))
        values = curve.ln_p(T)
        require((np.diff(values) > 0).all(), "the vapour pressure must rise with temperature, which is in kelvin")
        if boiling:
            _check_unit(float(curve.ln_p(np.array([boiling]))[0]), boiling)
        at_flash = math.exp(min(values[8], 100))
        require(40 < at_flash < 6e4, f"ln_p must be ln(p/Pa), and gives {at_flash:.3g} Pa at the flash point")
        require(8 < (values[9] - values[8]) / (1 - T[8] / T[9]) < 35, "the curve's slope must be that of a liquid")
        hot = np.linspace(flashes, 1200, 60)
        failing = hot[~np.isfinite(curve.ln_p(hot))]
        require(
            not len(failing),
            f"ln_p is NaN or infinite from {failing.min(initial=1200):.0f} K. A light part of a heavy liquid goes past "
            "its critical point, so continue the curve there, or declare its t_max",
        )
        for kelvin, pascal in (reference or {}).items():
            check_reference(f"ln p at {kelvin} K", curve.ln_p(np.array([float(kelvin)]))[0], math.log(pascal), 0.01)


def _check_unit(ln_p: float, boiling: float) -> None:
    misses = {f"is it in {unit}?": ln_p - math.log(ATMOSPHERE * factor) for unit, factor in _WRONG_UNITS.items()}
    misses["is it log10?"] = ln_p - math.log10(ATMOSPHERE)
    guesses = [guess for guess, miss in misses.items() if abs(miss) < 0.15]
    require(
        abs(ln_p - math.log(ATMOSPHERE)) < 0.7,
        f"ln_p must be ln(p/Pa) of kelvin, so 11.5 at the boiling point of {boiling:.1f} K, and it is {ln_p:.3g}: "
        + (" Or ".join(guesses) or "check the units, and that the parameters are this component's"),
    )


def check_pure_correlation(
    model: Any,
    parameters: Parameters = None,
    component: Entry = "octane",
    *,
    reference: float | None = None,
    plugins: Iterable[object] = (),
) -> None:
    """Check a pure correlation: a repeatable estimate in kelvin near the known flash point, and pickling.

    Parameters
    ----------
    model, plugins
        As for `check_activity_model`.
    parameters : mapping, optional
        Those of the component, as in a config.
    component : str or mapping, default "octane"
    reference : float, optional
        Its estimate in kelvin, worked out independently. It is held to 0.5 K.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> testing.check_pure_correlation(Registry().get("pure", "wang-sun").model, reference=33.176 + 0.67465 * 398.8)
    """
    with registered(model, "pure", plugins) as registry:
        config = _config(model, component, parameters)
        pickled(model())
        found, known = _estimate(model, config, registry)
        correlation, bound = model(), _bound(model, "pure", config, registry)
        again = [correlation.estimate(bound) for _ in range(2)]
        require(again == [again[0]] * 2 and again[0].flash_point == found, "the same input must give the same estimate")
        for half_width in again[0].uncertainty, model.info.uncertainty:
            require(0 <= (half_width or 0) < 100, "an uncertainty must be a half-width of 0 to 100 K")
        errors = [found - known]
        for name in _OTHER_LIQUIDS if component == "octane" and not parameters else ():
            with suppress(InputError):
                errors.append(np.subtract(*_estimate(model, _config(model, name, None), registry)))
        require(
            abs(errors[0]) < 25 and abs(np.median(errors)) < _FAR_OFF_K,
            f"the estimate, {found:.1f} K, is far from the known {known:.1f} K (median error "
            f"{np.median(errors):+.0f} K). Everything is SI",
        )
        if reference is not None:
            check_reference("the flash point in kelvin", found, reference, 0.5)


def _estimate(model: Any, config: Config, registry: Registry) -> tuple[float, float]:
    """Return the correlation's estimate and the known flash point, in kelvin."""
    found, known = (estimate_alone(config, name, registry).flash_point_K for name in (model.info.name, None))
    if found is None or known is None:
        raise AssertionError("the check needs a flammable component")
    # The reports are taken as listed, as the correlation itself may be the one that weighs them.
    reports, _ = gather(config.components[0], Sources(registry, config)).measured("flash_point")
    return found, float(np.median([each.value for each in reports])) if reports else known
