"""Chooses a component's flash point: given, else a mean of the credible reports, else an estimate."""

import math
from functools import partial

import attrs
import numpy as np

from flashpoint.base.errors import InputError, MissingDataError
from flashpoint.base.notices import Notice
from flashpoint.base.units import celsius
from flashpoint.config.schema import Models
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.checks.consistency import flash_pressure
from flashpoint.substances.choose.combine_reports import combine_reports, is_credible, reproducibility
from flashpoint.substances.choose.correlations import (
    Correlated,
    best_estimate,
    correlate,
    estimate_fraction,
    estimates_in_range,
)
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.dossier import Dossier

# All chosen by judgement.
_SURROGATE_UNCERTAINTY_K = 15.0  # how far a liquid may flash from one that it is said to be like
_SIDES_WITH_K = 2.0  # a typical value this near a report sides with it
_FAR_ABOVE_BANDS = 3.0  # a given value this many reproducibility bands above every report is queried
_CLEARLY_LOW_K = 13.5  # the 95 % half-width of Catoire's equation
# A correlation states its scatter for the light, common liquids that it was mostly fitted to. That is multiplied by
# a factor that starts at the least, and grows by one over this range above the flash point of a heavy liquid.
_LEAST_WIDENING = 1.1
_HEAVY_K = 343.15
_WIDENING_RANGE_K = 80.0


@attrs.frozen
class PureChoice:
    datum: Datum
    notices: tuple[Notice, ...] = ()
    model: str | None = None
    """The correlation, if the value is an estimate."""
    credits: tuple[Credit, ...] = ()
    """The third-party correlations and sources that the value rests on."""
    rival: Datum | None = None
    """A report that lost to the estimate, and may still be right."""


def choose_flash_point(
    dossier: Dossier, component: Component, *, gap_filler: str | None, registry: Registry
) -> PureChoice:
    """Choose a component's flash point. `gap_filler` names the correlation to use if no report is credible."""
    if given := dossier.given("flash_point"):
        return _take_as_given(given, dossier, component)
    reports, is_preferred = dossier.measured("flash_point")
    if is_preferred:
        return _take_as_given(min(reports, key=lambda report: report.value), dossier, component)
    if correlation := dossier.own_model("pure"):
        return choose_estimate(correlate(registry.get("pure", correlation), dossier, component), component)

    if "petroleum fraction" in component.traits:
        return choose_estimate(estimate_fraction(dossier, component, chosen=gap_filler, registry=registry), component)

    typical = _typical_value(dossier)
    is_gas = "gas" in component.traits
    is_unmeasured_mixture = dossier.identity.is_mixture and not reported_values(dossier)
    if typical and (is_gas or is_unmeasured_mixture):
        return PureChoice(typical, credits=dossier.flash_point_credits([typical]))
    if is_gas:
        raise MissingDataError(
            f"'{component.name}' is a flammable gas, and has no flash point. Mixtures can hold it.",
            code="gas-has-no-flash-point",
        )
    if is_unmeasured_mixture and dossier.surrogate:
        return _borrow(dossier, dossier.surrogate, gap_filler=gap_filler, registry=registry)
    return _choose_report_or_estimate(dossier, component, gap_filler=gap_filler, registry=registry)


def reported_values(dossier: Dossier) -> list[Datum]:
    return [datum for datum in dossier.values("flash_point") if datum.origin == "measured"]


def choose_estimate(correlated: Correlated, component: Component) -> PureChoice:
    """Take a correlation's estimate as the flash point, with a wider interval for a heavy liquid."""
    datum = correlated.datum
    widening = _LEAST_WIDENING + np.clip(datum.value - _HEAVY_K, 0, _WIDENING_RANGE_K) / _WIDENING_RANGE_K
    text = f"The flash point of '{component.name}', {celsius(datum.value)}, is {datum.source}, not measured."
    return PureChoice(
        datum=attrs.evolve(datum, uncertainty=float(widening * (datum.uncertainty or 0.0))),
        notices=(Notice("estimated-flash-point", text), *correlated.warnings),
        model=correlated.model,
        credits=correlated.credits,
    )


def _typical_value(dossier: Dossier) -> Datum | None:
    """Return a flash point that a source lists without a measurement, such as that of a typical grade."""
    return next((datum for datum in dossier.values("flash_point") if datum.origin == "estimated"), None)


def _choose_report_or_estimate(
    dossier: Dossier, component: Component, *, gap_filler: str | None, registry: Registry
) -> PureChoice:
    name = component.name
    reports, _ = dossier.measured("flash_point")
    typical = _typical_value(dossier)
    estimate = best_estimate(dossier, component, registry)
    pressure_Pa = flash_pressure(dossier, component)
    is_believed = partial(is_credible, component=component, estimate=estimate, flash_pressure_Pa=pressure_Pa)
    credible = [report for report in reports if is_believed(report)]
    set_aside = [_set_aside_notice(name, report) for report in reports if report not in credible]
    if typical and credible:
        # What data sheets usually state may side with a lower report or the estimate, never with a higher report.
        highest = typical.value + reproducibility(typical.value)
        is_estimated_so = estimate and typical.uncertainty and estimate.datum.value < highest
        if is_estimated_so or any(abs(report.value - typical.value) < _SIDES_WITH_K for report in credible):
            credible = [report for report in credible if report.value < highest] or [typical]
        if credible == [typical]:
            set_aside = [_typical_notice(name, typical), *(_set_aside_notice(name, report) for report in reports)]

    if credible:
        # Only the tables' reports are weighed. Those that fill a gap in them are taken as they stand.
        provider = dossier.provider_of("flash_point", credible[0])
        fills_gap = provider is not None and provider.fills_gaps
        is_alone = len(reports) == 1 and not (typical or fills_gap)
        for series in estimates_in_range([defaults.PURE_FOR_SERIES] if is_alone else [], dossier, component, registry):
            # A series that is surer than one laboratory rests on several measurements.
            if (series.datum.uncertainty or math.inf) < reproducibility(reports[0].value):
                choice = choose_estimate(series, component)
                return attrs.evolve(choice, datum=choice.datum.reaching(reports[0].value))
        if estimate and is_alone and _is_outvoted(reports[0], estimate, dossier, component, registry):
            return _prefer_estimate(estimate, reports[0], component)
        datum, notices = combine_reports(credible, estimate, name=name, may_average=not fills_gap)
        credits = (*(estimate.credits if estimate else ()), *dossier.flash_point_credits(credible))
        return PureChoice(datum, notices=(*notices, *set_aside), credits=credits)
    # A value with only a span is typical of a whole class of compounds, and any estimate says more.
    if typical and not gap_filler and not reports and is_believed(typical) and (typical.uncertainty or not estimate):
        credits = dossier.flash_point_credits([typical])
        return PureChoice(typical, notices=(_typical_notice(name, typical),), credits=credits)

    if gap_filler:
        estimate = correlate(registry.get("pure", gap_filler), dossier, component)
    if estimate is None:
        burns = "It can burn: it has a flammability limit. " if "lfl" in component.data else ""
        raise MissingDataError(
            f"'{name}' has no measured flash point, and no correlation suits it: they need an organic liquid "
            f"without metals, and its boiling_point. {burns}Give its flash_point from its safety data sheet.",
            code="missing-flash-point",
        )
    choice = choose_estimate(_widen_for_doubted_boiling_point(estimate, dossier, registry), component)
    return attrs.evolve(choice, notices=(*choice.notices, *set_aside))


def _is_outvoted(
    report: Datum, estimate: Correlated, dossier: Dossier, component: Component, registry: Registry
) -> bool:
    """Tell whether a report lies clear of all the correlations. A low one, being safe, must lie further off."""
    gap = report.value - estimate.datum.value
    clearance = reproducibility(report.value) if gap > 0 else _CLEARLY_LOW_K
    if estimate.warnings or estimate.from_estimates or abs(gap) <= clearance:
        return False
    others = estimates_in_range((*defaults.PURE, defaults.PURE_FROM_LIMIT), dossier, component, registry)
    return all(np.sign(gap) * (report.value - each.datum.value) > clearance for each in others)


def _prefer_estimate(estimate: Correlated, report: Datum, component: Component) -> PureChoice:
    choice = choose_estimate(estimate, component)
    text = (
        f"The only reported flash point of '{component.name}', {celsius(report.value)} ({report.source}), stands "
        "against all the correlations. The estimate is used, and the report keeps a chance."
    )
    notices = (Notice("report-far-from-estimate", text), *choice.notices)
    return attrs.evolve(choice, datum=choice.datum.reaching(report.value), notices=notices, rival=report)


def _typical_notice(name: str, typical: Datum) -> Notice:
    text = f"The flash point of '{name}', {celsius(typical.value)}, is not a measurement: {typical.source}."
    return Notice("typical-flash-point", text)


def _set_aside_notice(name: str, report: Datum) -> Notice:
    text = (
        f"The reported flash point of '{name}', {celsius(report.value)} ({report.source}), was set aside: it "
        "is too high for the liquid's volatility."
    )
    return Notice("flash-point-set-aside", text)


def _widen_for_doubted_boiling_point(estimate: Correlated, dossier: Dossier, registry: Registry) -> Correlated:
    without = dossier.without_listed_boiling_point
    other = best_estimate(without, without.component(), registry) if without else None
    if other is None:
        return estimate
    notice = Notice(
        "doubtful-boiling-point",
        f"The listed boiling point of '{dossier.name}' may be too low. Without it the flash point would be "
        f"{celsius(other.datum.value)}, and the interval reaches that.",
    )
    datum = estimate.datum.reaching(other.datum.value)
    return attrs.evolve(estimate, datum=datum, warnings=(*estimate.warnings, notice))


def _borrow(borrower: Dossier, surrogate: Dossier, *, gap_filler: str | None, registry: Registry) -> PureChoice:
    component = with_first_curve(surrogate, surrogate.component(), models=Models(), registry=registry)
    lent = choose_flash_point(surrogate, component, gap_filler=gap_filler, registry=registry)
    # Among similar liquids, the flash point in kelvin is nearly proportional to the boiling point.
    own_boiling, lent_boiling = borrower.given("boiling_point"), component.data.get("boiling_point")
    ratio = own_boiling.value / lent_boiling.value if own_boiling and lent_boiling else 1.0
    name, span = borrower.name, lent.datum.span
    datum = Datum(
        value=ratio * lent.datum.value,
        source=f"that of {surrogate.identity.name}" + (" scaled to its own boiling point" if ratio != 1 else ""),
        origin="estimated",
        uncertainty=math.hypot(lent.datum.uncertainty or 0.0, _SURROGATE_UNCERTAINTY_K),
        span=(ratio * span[0], ratio * span[1]) if span else None,
    )
    text = f"'{name}' has no flash_point of its own, so {datum.source} is assumed, {celsius(datum.value)}."
    return PureChoice(datum, notices=(Notice("borrowed-flash-point", text),), credits=lent.credits)


def _take_as_given(given: Datum, dossier: Dossier, component: Component) -> PureChoice:
    boiling = dossier.given("boiling_point")
    if boiling and boiling.origin == given.origin == "given" and given.value >= boiling.value:
        raise InputError(
            f"component '{component.name}': the flash_point, {celsius(given.value)}, is not below the boiling_point, "
            f"{celsius(boiling.value)}. Check both numbers and their units.",
            code="flash-point-above-boiling-point",
        )
    band = reproducibility(given.value)
    provider = dossier.provider_of("flash_point", given)
    by_others = [
        report.value
        for report in reported_values(dossier)
        if dossier.provider_of("flash_point", report) is not provider
    ]
    notices = []
    if by_others and given.value > max(by_others) + _FAR_ABOVE_BANDS * band:
        text = (
            f"The given flash point of '{component.name}', {celsius(given.value)}, is far above the highest reported, "
            f"{celsius(max(by_others))}. It is used as given; check its unit."
        )
        notices.append(Notice("given-far-above-reports", text))
    is_typical_grade = given.span and given.origin != "given"
    return PureChoice(
        datum=attrs.evolve(given, uncertainty=band) if given.uncertainty is None and not is_typical_grade else given,
        notices=tuple(notices),
        credits=dossier.flash_point_credits([given]),
    )
