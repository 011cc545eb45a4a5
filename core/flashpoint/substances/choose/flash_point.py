"""Chooses a component's flash point: given, else a mean of the credible reports, else an estimate."""

import math

import attrs
import numpy as np

from flashpoint.base.errors import InputError, MissingDataError
from flashpoint.base.units import celsius
from flashpoint.config.schema import Models
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.checks.consistency import flash_pressure
from flashpoint.substances.choose.combine_reports import combine_reports, is_credible, reproducibility
from flashpoint.substances.choose.correlations import Correlated, best_estimate, correlate
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.dossier import Dossier

# How far a liquid may flash from one that it is said to be like.
_UNLIKE_K = 15.0
_HEAVY = 343.15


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
    if "gas" in component.traits:
        if typical:
            return PureChoice(typical)
        raise MissingDataError(
            f"'{component.name}' is a flammable gas, and has no flash point. Mixtures can hold it.",
            code="gas-has-no-flash-point",
        )
    if dossier.identity.is_mixture and not reported_values(dossier):
        if typical:
            return PureChoice(typical)
        if dossier.surrogate:
            return _borrowed(dossier, dossier.surrogate, gap_filler, registry)
    arbiter = best_estimate(dossier, component, registry)
    pressure = flash_pressure(dossier, component)
    credible = [datum for datum in reported if is_credible(datum, reported, arbiter, component, pressure)]
    set_aside = tuple(
        f"The reported flash point of '{component.name}', {celsius(datum.value)} ({datum.source}), was set aside: it "
        "is too high for the liquid's volatility."
        for datum in reported
        if datum not in credible
    )
    if typical and any(abs(datum.value - typical.value) < 2 for datum in credible):
        # What data sheets usually state may side with a lower report, never with a higher one.
        credible = [datum for datum in credible if datum.value < typical.value + reproducibility(typical.value)]
    if credible:
        provider = dossier.provider_of("flash_point", credible[0])
        datum, warnings = combine_reports(
            credible, arbiter, component.name, are_old=not (provider and provider.fills_gaps)
        )
        return PureChoice(datum, (*warnings, *set_aside), credits=arbiter.credits if arbiter else ())
    if typical and not gap_filler and not reported and is_credible(typical, (), arbiter, component, pressure):
        told = f"The flash point of '{component.name}', {celsius(typical.value)}, is not a measurement: "
        return PureChoice(typical, (f"{told}{typical.source}.",))
    correlated = correlate(registry.get("pure", gap_filler), dossier, component) if gap_filler else arbiter
    if correlated is None:
        burns = "It can burn: it has a flammability limit. " if "lfl" in component.data else ""
        raise MissingDataError(
            f"'{component.name}' has no measured flash point, and no correlation suits it: they need an organic liquid "
            f"without metals, and its boiling_point. {burns}Give its flash_point from its safety data sheet.",
            code="missing-flash-point",
        )
    choice = estimated(_with_other_reading(correlated, dossier, registry), component)
    return attrs.evolve(choice, warnings=(*choice.warnings, *set_aside))


def _with_other_reading(correlated: Correlated, dossier: Dossier, registry: Registry) -> Correlated:
    other = dossier.without_listed_boiling_point and best_estimate(
        dossier.without_listed_boiling_point, dossier.without_listed_boiling_point.component(), registry
    )
    if not other:
        return correlated
    told = (
        f"The listed boiling point of '{dossier.name}' does not fit its structure. Without it the flash point would be "
        f"{celsius(other.datum.value)}, and the interval reaches that."
    )
    return attrs.evolve(
        correlated, datum=correlated.datum.reaching(other.datum.value), warnings=(*correlated.warnings, told)
    )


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
    # A correlation states its scatter for the light, common liquids that it was mostly fitted to.
    widening = 1.1 + np.clip(correlated.datum.value - _HEAVY, 0, 80) / 80
    datum = attrs.evolve(correlated.datum, uncertainty=float(widening * (correlated.datum.uncertainty or 0.0)))
    told = f"The flash point of '{component.name}', {celsius(datum.value)}, is {datum.source}, not measured."
    return PureChoice(datum, (told, *correlated.warnings), correlated.model, correlated.credits)


def _given(datum: Datum, dossier: Dossier, component: Component) -> PureChoice:
    boiling = dossier.given("boiling_point")
    if boiling and boiling.origin == datum.origin == "given" and datum.value >= boiling.value:
        raise InputError(
            f"component '{component.name}': the flash_point, {celsius(datum.value)}, is not below the boiling_point, "
            f"{celsius(boiling.value)}. Check both numbers and their units.",
            code="flash-point-above-boiling-point",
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
