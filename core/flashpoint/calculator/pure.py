"""The flash point of one substance, with the reported values and the correlations side by side."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import attrs
import numpy as np

from flashpoint.answer.classes import limits_within, straddling_notices
from flashpoint.answer.estimate import Estimate
from flashpoint.base.errors import FlashpointError, InputError, UnknownIngredientsError, UnknownNameError
from flashpoint.base.notices import Notice, by_urgency, notices_json
from flashpoint.base.scale import to_celsius
from flashpoint.calculator.assemble import assemble, bind_models
from flashpoint.calculator.composer import Composer, PathLike, check_keywords
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.recipes import estimate_array
from flashpoint.config.components import parse_components
from flashpoint.config.schema import Config
from flashpoint.engine.listed_value import LISTED_VALUE
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Component, Datum
from flashpoint.specs.traits import is_undisclosed
from flashpoint.substances.choose.correlations import Correlated, applicable
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.resolved import Resolved

# These are about the other components of a mixture, and `pure` says what the substance is in their place.
_ONLY_FOR_MIXTURES = ("left-out", "nothing-volatile", "unused-choice")


@attrs.frozen(kw_only=True, repr=False)
class PureEstimate(Estimate):
    """The result of `pure`: an `Estimate`, with the values to compare it to.

    Attributes
    ----------
    reported : tuple of Datum
        Each listed flash point in kelvin, with its source.
    correlations : tuple
        The estimate of each correlation that suits the substance.
    """

    reported: tuple[Datum, ...]
    correlations: tuple[Correlated, ...]

    def to_dict(self) -> dict[str, Any]:
        result = Estimate.to_dict(self)
        [component] = result["components"]
        return {
            **{key: component[key] for key in ("name", "resolved_name", "cas", "role", "source")},
            **result,
            "reported": component["reported"],
            "correlations": [
                {"model": each.model, "flash_point_C": to_celsius(each.datum.value), **notices_json(each.warnings)}
                for each in self.correlations
            ],
        }


def pure(
    component: str | Mapping[str, Any],
    model: str | None = None,
    *,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    **choices: Any,
) -> PureEstimate:
    """Estimate the flash point of one substance.

    Parameters
    ----------
    component : str or mapping
        A name, a CAS number or a component table.
    model : str, optional
        A correlation to use in place of the best value.
    library, plugins, **choices
        As for `compose`. The choices that matter here are `disable`, `prefer` and `schemes`.

    Examples
    --------
    >>> import flashpoint
    >>> round(flashpoint.pure("toluene").flash_point_C)
    5
    """
    check_keywords("pure", choices)
    composer = Composer.open([component], library, plugins, **choices)
    return estimate_alone(composer.config_with_tests, model, composer.registry)


def pure_of(composer: Composer, table: Mapping[str, Any], model: str | None) -> PureEstimate:
    """Estimate a component as `pure` does. Its `table` is laid over any entry that the composer's config has for it."""
    [given] = parse_components([table], "given")
    config = composer.config_with_tests.with_components([composer.component(given.name).overlaid(given)])
    return estimate_alone(config, model, composer.registry)


def estimate_alone(config: Config, model: str | None, registry: Registry) -> PureEstimate:
    """Estimate the config's only component: by the correlation `model`, or else by its best value."""
    if model is not None:
        registry.get("pure", model)
    models = attrs.evolve(config.models, activity=None)
    composer = Composer(attrs.evolve(config, models=models, correlation=model, rest=None), registry)
    if premix := composer.ingredients.premix(config.components[0]):
        if model is not None:
            raise InputError(
                f"'{config.components[0].name}' is a mixture, so no correlation applies to it. Name none.",
                code="bad-argument",
            )
        return _as_pure(composer.calculator([config.components[0].query]).estimate([100], premix.basis), (), ())
    estimate = _as_a_mixture(composer)
    [resolved] = estimate._context.listed
    if is_undisclosed(resolved.component):
        raise UnknownNameError(f"'{resolved.component.name}' names no substance. Give its name or its CAS number.")
    dossier = composer.ingredients.dossier(config.components[0])
    # If no table has its number, only its name says that it is a solid, so it may be sold in a liquid.
    is_unlisted = config.components[0].query.cas and not dossier.identity.cas
    open_doubts = estimate.doubts if is_unlisted else ()
    estimate = _with_listed_values(estimate, resolved).with_notices(*open_doubts)

    if estimate.flash_point_K is None:
        return _as_pure(estimate, resolved.reported, ())
    failures: list[Notice] = []
    inputs = with_first_curve(dossier, dossier.component(), models, registry)
    correlations = tuple(applicable(registry.entries("pure"), dossier, inputs, failures))
    estimate = estimate.with_notices(*failures, *_comparison_notices(estimate, resolved, correlations))
    return _as_pure(estimate, resolved.reported, correlations)


def _as_pure(estimate: Estimate, reported: tuple[Datum, ...], correlations: tuple[Correlated, ...]) -> PureEstimate:
    fields = {str(field.alias): getattr(estimate, field.name) for field in attrs.fields(Estimate) if field.init}
    return PureEstimate(**fields, reported=reported, correlations=correlations)


def _as_a_mixture(composer: Composer) -> Estimate:
    """Estimate the substance by the default rule, or by its listed value if it has no usable vapour pressure."""
    config, registry, ingredients = composer.config, composer.registry, composer.ingredients
    ingredients.dossier(config.components[0])  # An unknown name gets its own error, without advice for mixtures.
    with suppress(FlashpointError):
        by_default = attrs.evolve(config, models=attrs.evolve(config.models, mixing=defaults.MIXING))
        if config.correlation:  # Tests correct the listed values, and not a correlation that is asked for.
            by_default = attrs.evolve(by_default, calibration=None, library_calibrations=())
        assembly = assemble(by_default, registry, ingredients)
        [estimate] = estimate_array(Evaluator(assembly=assembly), np.ones(1), "mole")
        [component] = assembly.components
        if component.role != "flammable" or (estimate.flash_point_K and "flash_point" in component.data):
            return estimate
    try:
        assembly = bind_models(LISTED_VALUE, config, registry, ingredients)
    except UnknownIngredientsError as error:
        raise next(iter(error.reasons.values())) from None
    return estimate_array(Evaluator(assembly=assembly), np.ones(1), "mole")[0]


def _with_listed_values(estimate: Estimate, resolved: Resolved) -> Estimate:
    """Return the estimate with the substance's own flash and boiling points, unless tests have moved the first."""
    component, context = resolved.component, estimate._context
    notices = [notice for notice in context.notices if notice.code not in _ONLY_FOR_MIXTURES]
    if component.role != "flammable":
        text = f"'{component.name}' is {component.role}: {resolved.role_source}."
        notices.append(Notice("not-flammable", text, components=[component.name]))
    models = {"pure": resolved.pure_model} if resolved.pure_model else {}
    flash_point_K, boiling_point_K = _listed(component, "flash_point"), _listed(component, "boiling_point")
    readings = [attrs.evolve(each, boiling_point_K=boiling_point_K, subject=component) for each in estimate.readings]
    position = estimate.readings.index(estimate.leading)
    if estimate.nearest_test is None:
        readings[position].flash_point_K, readings[position].centre_K = flash_point_K, flash_point_K or math.inf
    return attrs.evolve(
        estimate,
        readings=tuple(readings),
        leading=readings[position],
        mole_fractions=np.ones(1),
        context=attrs.evolve(context, models=models, notices=by_urgency(notices)),
    )


def _listed(component: Component, key: str) -> float | None:
    return component.value(key) if key in component.data else None


def _comparison_notices(estimate: Estimate, resolved: Resolved, correlations: Iterable[Correlated]) -> Iterator[Notice]:
    chosen, reported = resolved.component.value("flash_point"), [datum.value for datum in resolved.reported]
    correlated = [each.datum.value for each in correlations if not each.warnings]
    for subject, code, values in (
        ("The reported values straddle", "reports-straddle-limit", [chosen, *reported]),
        ("The correlations straddle", "correlations-straddle-limit", [chosen, *correlated]),
    ):
        span = min(values), max(values)
        low, high = (estimate.classify_at(kelvin) for kelvin in span)
        differing = [name for name in low if low[name].label != high[name].label]
        straddled = tuple((name, limits_within(estimate.classification.schemes[name], span)) for name in differing)
        yield from straddling_notices(subject, straddled, code)
