"""Chooses a component's flash point: given, else the most credible reported value, else an estimate."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from flashpoint.base.errors import InputError, MissingDataError
from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.config.schema import Models
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.correlating import Correlated, best_estimate, correlate
from flashpoint.substances.dossier import Dossier
from flashpoint.substances.vapour_pressure import with_first_curve

# Catoire and Naudet's 95 % reproducibility between laboratories: (flash point in °C, band in K).
_REPRODUCIBILITY = (
    (0, 5),
    (30, 6),
    (30.01, 4),
    (60, 5),
    (85, 6),
    (85.01, 7),
    (120, 9),
    (150, 11),
    (175, 13),
    (200, 15),
)

# No liquid flashes this near its boiling point: the vapour would be far richer than any lower limit.
_NEAR_BOILING = 15.0
# How far a liquid may flash from one that it is said to be like.
_UNLIKE_K = 15.0


def reproducibility(flash_point: float) -> float:
    return float(np.interp(flash_point - ZERO_CELSIUS, *np.transpose(_REPRODUCIBILITY)))


@attrs.frozen
class PureChoice:
    datum: Datum
    warnings: tuple[str, ...] = ()
    model: str | None = None
    """The correlation, if the value is an estimate."""
    credits: tuple[Credit, ...] = ()


def choose_flash_point(
    dossier: Dossier, component: Component, gap_filler: str | None, registry: Registry
) -> PureChoice:
    if given := dossier.given("flash_point"):
        return _given(given, dossier, component)
    reported, is_preferred = dossier.measured("flash_point")
    if is_preferred:
        return _given(min(reported, key=lambda datum: datum.value), dossier, component)
    if own := dossier.own_model("pure"):
        return estimated(correlate(registry.get("pure", own), dossier, component), component)
    typical = next((datum for datum in dossier.values("flash_point") if datum.origin == "estimated"), None)
    if dossier.identity.is_mixture and not reported_values(dossier):
        if typical:
            return PureChoice(typical)
        if dossier.lender:
            return _borrowed(dossier, dossier.lender, gap_filler, registry)
    arbiter = best_estimate(dossier, component, registry)
    credible = [datum for datum in reported if _is_credible(datum, reported, arbiter, component)]
    if credible:
        return attrs.evolve(_arbitrate(credible, arbiter, component), credits=arbiter.credits if arbiter else ())
    if typical and not gap_filler and not reported and _is_credible(typical, (), arbiter, component):
        told = f"The flash point of '{component.name}', {celsius(typical.value)}, is not a measurement: "
        return PureChoice(typical, (f"{told}{typical.source}.",))
    correlated = correlate(registry.get("pure", gap_filler), dossier, component) if gap_filler else arbiter
    if correlated is None:
        burns = "It can burn: it has a flammability limit. " if "lfl" in component.data else ""
        raise MissingDataError(
            f"'{component.name}' has no measured flash point, and no correlation suits it: they need an organic liquid "
            f"without metals, and its boiling_point. {burns}Give its flash_point from its safety data sheet."
        )
    choice = estimated(correlated, component)
    doubts = [
        f"The reported flash point of '{component.name}', {celsius(datum.value)} ({datum.source}), was set aside: it "
        "is too high for the liquid's volatility."
        for datum in reported
    ]
    return attrs.evolve(choice, warnings=(*choice.warnings, *doubts))


def _borrowed(dossier: Dossier, lender: Dossier, gap_filler: str | None, registry: Registry) -> PureChoice:
    lent = choose_flash_point(
        lender, with_first_curve(lender, lender.component(), Models(), registry), gap_filler, registry
    ).datum
    source = f"that of {lender.identity.name}"
    datum = Datum(lent.value, source, "estimated", math.hypot(lent.uncertainty or 0.0, _UNLIKE_K), lent.span)
    told = f"'{dossier.name}' has no flash_point of its own, so {source} is assumed, {celsius(datum.value)}."
    return PureChoice(datum, (told,))


def reported_values(dossier: Dossier) -> list[Datum]:
    return [datum for datum in dossier.values("flash_point") if datum.origin == "measured"]


def estimated(correlated: Correlated, component: Component) -> PureChoice:
    datum = correlated.datum
    told = f"The flash point of '{component.name}', {celsius(datum.value)}, is {datum.source}, not measured."
    return PureChoice(datum, (told, *correlated.warnings), correlated.model, correlated.credits)


def _given(datum: Datum, dossier: Dossier, component: Component) -> PureChoice:
    boiling = dossier.given("boiling_point")
    if boiling and boiling.origin == datum.origin == "given" and datum.value >= boiling.value:
        raise InputError(
            f"component '{component.name}': the flash_point, {celsius(datum.value)}, is not below the boiling_point, "
            f"{celsius(boiling.value)}. Check both numbers and their units."
        )
    if datum.uncertainty is None:
        datum = attrs.evolve(datum, uncertainty=reproducibility(datum.value))
    highest = max((other.value for other in reported_values(dossier) if other.source != datum.source), default=math.inf)
    if datum.value > highest + 3 * reproducibility(datum.value):
        doubt = (
            f"The given flash point of '{component.name}', {celsius(datum.value)}, is far above the highest reported"
        )
        return PureChoice(datum, (f"{doubt}, {celsius(highest)}. It is used as given; check its unit.",))
    return PureChoice(datum)


def _is_credible(datum: Datum, reported: Sequence[Datum], arbiter: Correlated | None, component: Component) -> bool:
    """Only a value that errs on the hazardous side is ever thrown out, and not if another source confirms it."""
    boiling = component.data.get("boiling_point")
    if boiling and boiling.origin != "estimated" and datum.value > boiling.value - _NEAR_BOILING:
        return False
    if arbiter is None or datum.value <= arbiter.datum.value + 2.5 * arbiter.tolerance:
        return True
    return any(other is not datum and abs(other.value - datum.value) < 3 for other in reported)


def _arbitrate(credible: Sequence[Datum], arbiter: Correlated | None, component: Component) -> PureChoice:
    values = [datum.value for datum in credible]
    # With nothing to judge by, the lowest value is the safe one.
    target = arbiter.datum.value if arbiter else min(values)
    nearest = min(values, key=lambda value: abs(value - target))
    # Values this close are one measurement, rounded in °C and in °F; the lower is the safer.
    chosen = min((datum for datum in credible if abs(datum.value - nearest) < 0.6), key=lambda datum: datum.value)
    band = reproducibility(chosen.value)
    gap = target - chosen.value
    warnings = []
    if arbiter and abs(gap) > math.hypot(band, arbiter.tolerance):
        warnings.append(
            f"The reported flash point of '{component.name}', {celsius(chosen.value)}, is {abs(gap):.0f} K "
            f"{'below' if gap > 0 else 'above'} the estimate of {arbiter.model}. It is used, but may be wrong."
        )
    uncertainty = math.hypot(band, gap / 2)
    # A value this far below the estimate, beside one that fits it, is a slip such as a stray minus sign.
    floor = target - 2 * arbiter.tolerance if arbiter else target
    lowest = min((chosen, *(datum for datum in credible if datum.value >= floor)), key=lambda datum: datum.value)
    if lowest.value < chosen.value - 2 * band:
        uncertainty = max(uncertainty, chosen.value - lowest.value)
        warnings.append(
            f"The sources disagree on '{component.name}': {celsius(chosen.value)} is used, but {lowest.source} has "
            f"{celsius(lowest.value)}. The interval is widened to reach it."
        )
    return PureChoice(attrs.evolve(chosen, uncertainty=uncertainty), tuple(warnings))
