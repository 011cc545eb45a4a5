"""Runs pure correlations on a component, with their range warnings and uncertainty."""

import math
from collections.abc import Iterable, Iterator

import attrs

from flashpoint.base.errors import InputError, MissingDataError, PluginError
from flashpoint.base.notices import Notice, as_notice
from flashpoint.base.units import celsius
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit, Entry
from flashpoint.registry.guards import blame
from flashpoint.specs.component import Component, Datum, properties_of
from flashpoint.specs.models import Prediction
from flashpoint.specs.properties import PROPERTIES
from flashpoint.substances.binding import bind_to_component, own_table
from flashpoint.substances.lookup.dossier import Dossier

# All chosen by judgement.
_UNSTATED_UNCERTAINTY_K = 20.0  # for a correlation that declares none of its own
_OUT_OF_RANGE_FACTOR = 2.0  # widens a declared uncertainty outside the valid range
_TOLERANCE_SHARE = 2 / 3  # of the uncertainty
_MUCH_ADDED_SHARE = 0.5  # estimated inputs add much if they add this share of the correlation's own uncertainty
_DISAGREEING_FACTOR = 1.5  # two estimates disagree if they are this many times their joint uncertainty apart

_STEP_SHARE = 1e-3  # of an input's uncertainty, for the finite difference


@attrs.frozen
class Correlated:
    """One correlation's estimate for one component."""

    model: str
    datum: Datum
    warnings: tuple[Notice, ...]
    from_estimates: bool
    """Whether estimated inputs add much to its uncertainty."""
    credits: tuple[Credit, ...] = ()

    @property
    def tolerance(self) -> float:
        """Beyond this a reported value is suspect. The interval is wider, as it must hold the suspects too."""
        return _TOLERANCE_SHARE * (self.datum.uncertainty or 0.0)


def correlate(entry: Entry, dossier: Dossier, component: Component) -> Correlated:
    info = entry.info
    inputs = [key for key in info.needs if key in dossier.properties]
    for key in inputs:
        try:
            component.value(key)
        except MissingDataError as error:
            raise MissingDataError(
                f"The correlation '{entry.name}' needs {', '.join(inputs)}. {error}", code="missing-correlation-input"
            ) from None
    component = bind_to_component(entry, component, own_table(entry, dossier))
    prediction = _predict(entry, component)
    T = prediction.flash_point
    boiling = component.data.get("boiling_point")
    is_above_boiling = "boiling_point" in inputs and boiling and boiling.value <= T
    if is_above_boiling or PROPERTIES["flash_point"].lowest >= T:
        raise InputError(
            f"The correlation '{entry.name}' gives an impossible flash point for '{component.name}', {celsius(T)}. "
            f"It is valid for: {info.valid_range}. Check the inputs, or choose another correlation.",
            code="impossible-estimate",
        )
    warnings = (
        *_range_notices(entry, component, T),
        *(as_notice(text, code="correlation-out-of-range") for text in prediction.warnings),
    )
    declared_K = (info.uncertainty or _UNSTATED_UNCERTAINTY_K) * (_OUT_OF_RANGE_FACTOR if warnings else 1)
    own_K = prediction.uncertainty or declared_K
    from_inputs_K = math.hypot(*(_uncertainty_from_input(entry, component, key=key, T=T) for key in inputs))
    estimated = [key for key in inputs if component.data[key].origin == "estimated"]
    source = f"estimated by {entry.name}" + (f", from an estimated {' and '.join(estimated)}" if estimated else "")
    return Correlated(
        model=entry.name,
        datum=Datum(T, source, origin="estimated", uncertainty=math.hypot(own_K, from_inputs_K)),
        warnings=warnings,
        from_estimates=bool(estimated) and from_inputs_K > _MUCH_ADDED_SHARE * own_K,
        credits=entry.credits,
    )


def _predict(entry: Entry, component: Component) -> Prediction:
    with blame(entry.label):
        prediction: Prediction = entry.model().estimate(component)
        is_valid = isinstance(prediction, Prediction) and math.isfinite(
            prediction.flash_point + (prediction.uncertainty or 0)
        )
        if not is_valid:
            raise PluginError(
                f"The {entry.label} returned {prediction!r}, not a finite Prediction. Report it.",
                code="invalid-plugin-output",
            )
        return attrs.evolve(prediction, flash_point=float(prediction.flash_point))


def _uncertainty_from_input(entry: Entry, component: Component, *, key: str, T: float) -> float:
    """Return how far, in kelvin, the uncertainty of one input moves the estimate."""
    datum = component.data[key]
    if not datum.uncertainty:
        return 0.0
    moved = _predict(entry, nudged(component, key, _STEP_SHARE * datum.uncertainty))
    return (moved.flash_point - T) / _STEP_SHARE


def nudged(component: Component, key: str, change: float) -> Component:
    datum = component.data[key]
    return attrs.evolve(component, data={**component.data, key: attrs.evolve(datum, value=datum.value + change)})


def _range_notices(entry: Entry, component: Component, T: float) -> Iterator[Notice]:
    values = {key: datum.value for key, datum in component.data.items()} | {"flash_point": T}
    for key, (low, high) in entry.info.ranges.items():
        if key in values and not low <= values[key] <= high:
            show = properties_of(component)[key].show
            yield Notice(
                "correlation-out-of-range",
                f"'{component.name}' is outside the valid range of {entry.name}: its {key} is {show(values[key])}, "
                f"and the range is {show(low)} to {show(high)}.",
            )


def applicable(
    entries: list[Entry], dossier: Dossier, component: Component, failures: list[Notice] | None = None
) -> Iterator[Correlated]:
    """Yield the estimate of each correlation that suits. With `failures`, list a broken one there, and go on."""
    for entry in entries:
        try:
            yield correlate(entry, dossier, component)
        except InputError:
            continue
        except PluginError as error:
            text = f"{error} {entry.how_to_switch_off}"
            if failures is None:
                raise PluginError(text, code=error.code, suggestions=error.suggestions) from error
            failures.append(Notice("correlation-failed", text))


def _installed(names: Iterable[str], registry: Registry) -> list[Entry]:
    return [entry for name in names for entry in registry.matching(name, "pure")[:1]]


def estimates_in_range(
    names: Iterable[str], dossier: Dossier, component: Component, registry: Registry
) -> Iterator[Correlated]:
    """Yield the estimate of each of these correlations that is installed, and has the component in its range."""
    return (each for each in applicable(_installed(names, registry), dossier, component) if not each.warnings)


def best_estimate(dossier: Dossier, component: Component, registry: Registry) -> Correlated | None:
    """Return the estimate that stands in for a missing report, or that the reports are judged by.

    With no report, a series leads, and next the structure network, unless the user has given a boiling point. The
    network is averaged with a correlation whose inputs are measured, as the two err independently.
    """
    usual = most_trusted(dossier, component, registry)
    if not component.smiles or dossier.measured("flash_point")[0] or dossier.given("boiling_point"):
        return usual
    names = (defaults.PURE_FOR_SERIES, defaults.SMILES_CORRELATION)
    own = next(estimates_in_range(names, dossier, component, registry), None)
    is_sound = usual and not (usual.warnings or usual.from_estimates) and usual.model not in names
    if not (own and usual and is_sound) or own.model == defaults.PURE_FOR_SERIES:
        return own or usual
    mean = (own.datum.value + usual.datum.value) / 2
    datum = attrs.evolve(usual.datum, value=mean, source=f"estimated by {own.model} and {usual.model}")
    return attrs.evolve(own, datum=datum.reaching(own.datum.value), credits=own.credits + usual.credits)


def most_trusted(dossier: Dossier, component: Component, registry: Registry) -> Correlated | None:
    """Return the estimate of the first default correlation that suits. Measured inputs and a met range come first."""
    entries = _installed(defaults.PURE, registry)
    if component.formula and not component.is_organic:
        # Volatility says nothing of a hydride or a metal alkyl. Only a model that reads the structure may judge.
        entries = [entry for entry in entries if "smiles" in entry.info.needs]
    boiling = component.data.get("boiling_point")
    suitable = []
    for correlated in applicable(entries, dossier, component):
        if boiling and correlated.datum.value >= boiling.value:
            continue
        if not correlated.from_estimates and not correlated.warnings:
            suitable = [correlated]
            break
        suitable.append(correlated)
    if not suitable and "lfl" in component.data:
        suitable = list(applicable(_installed([defaults.PURE_FROM_LIMIT], registry), dossier, component))
    best = min(suitable, key=lambda correlated: correlated.datum.uncertainty or 0.0, default=None)
    if best and boiling and boiling.origin == "measured" and boiling.uncertainty:
        independent = [entry for entry in entries if "boiling_point" not in entry.info.needs]
        for other in applicable(independent, dossier, component):
            best = _lower_if_they_disagree(best, other, component)
    return best


def _lower_if_they_disagree(best: Correlated, other: Correlated, component: Component) -> Correlated:
    """Return the lower estimate if the two disagree, as the listed boiling point behind `best` may be a slip."""
    gap = abs(best.datum.value - other.datum.value)
    if gap <= _DISAGREEING_FACTOR * math.hypot(best.datum.uncertainty or 0.0, other.datum.uncertainty or 0.0):
        return best
    lower = min(best, other, key=lambda correlated: correlated.datum.value)
    notice = Notice(
        "estimates-disagree",
        f"The estimates for '{component.name}' disagree: {celsius(best.datum.value)} by {best.model}, and "
        f"{celsius(other.datum.value)} by {other.model}. Its listed boiling point may be wrong; the lower is used.",
    )
    datum = attrs.evolve(lower.datum, uncertainty=gap) if lower is best else lower.datum
    return attrs.evolve(lower, datum=datum, warnings=(*lower.warnings, notice), credits=best.credits + other.credits)


def estimate_fraction(dossier: Dossier, component: Component, *, chosen: str | None, registry: Registry) -> Correlated:
    """Return the estimate by the correlation that the user chose, or else the lowest by the default ones."""
    if chosen:
        return correlate(registry.get("pure", chosen), dossier, component)
    estimates = list(applicable(_installed(defaults.PURE_FOR_FRACTIONS, registry), dossier, component))
    if not estimates:
        raise MissingDataError(
            f"'{component.name}' is a petroleum fraction that no correlation suits. Give its flash_point.",
            code="missing-flash-point",
        )
    lowest = min(estimates, key=lambda estimate: estimate.datum.value)
    # A correlation scatters most where it runs high, and there it is not the one taken.
    uncertainty = min(estimate.datum.uncertainty or 0.0 for estimate in estimates)
    datum = attrs.evolve(lowest.datum, uncertainty=uncertainty)
    for typical in dossier.values("flash_point"):
        datum = datum.reaching(min(typical.value, datum.value))
    return attrs.evolve(lowest, datum=datum)
