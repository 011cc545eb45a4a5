"""The flash point of one substance, with the reported values and the correlations side by side."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import attrs
import numpy as np

from flashpoint.calculator.composer import PathLike, check_names, configure, load_warnings, registry_for
from flashpoint.config.schema import Config
from flashpoint.registry.discovery import Registry
from flashpoint.results.classes import Schemes
from flashpoint.results.estimate import Estimate, Setting, to_celsius
from flashpoint.results.warnings import SOLID
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.choose.combine_reports import sample_scatter
from flashpoint.substances.choose.correlations import Correlated, applicable, correlate
from flashpoint.substances.choose.flash_point import estimated, reported_values
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources
from flashpoint.substances.resolved import Resolved, attach_provenance, resolve, with_flash_point
from flashpoint.uncertainty.interval import SAMPLE


@attrs.frozen(kw_only=True, repr=False)
class PureEstimate(Estimate):
    reported: tuple[Datum, ...]
    correlations: tuple[Correlated, ...]

    def to_dict(self) -> dict[str, Any]:
        result = Estimate.to_dict(self)
        return {
            **{key: result["components"][0][key] for key in ("name", "resolved_name", "cas", "role", "source")},
            **result,
            "reported": result["components"][0]["reported"],
            "correlations": [
                {"model": each.model, "flash_point_C": to_celsius(each.datum.value), "warnings": list(each.warnings)}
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
    """The best flash point of a substance: a name, a CAS number or a component table. `model` picks one correlation.

    `choices` are `disable`, `prefer` and `schemes`, as for `compose`.
    """
    config = configure([component], library, **choices)
    return pure_of(config, model, registry_for(config, plugins))


def pure_of(config: Config, model: str | None, registry: Registry) -> PureEstimate:
    if model is not None:
        registry.get("pure", model)
    check_names(config, registry)
    dossier = gather(config.components[0], Sources(registry, config))
    component = with_first_curve(dossier, dossier.component(), config.models, registry)
    if component.role != "flammable":
        told = f"'{dossier.name}' is {component.role}: {dossier.role()[1]}."
        resolved = resolve(dossier, config.models, registry, ())
        resolved = attrs.evolve(resolved, warnings=(*resolved.warnings, told))
    elif model is None:
        resolved = resolve(dossier, config.models, registry, ("flash_point",))
    else:
        resolved = _by_correlation(dossier, component, model, registry)
    flash_point = resolved.component.data.get("flash_point")
    boiling = resolved.component.value("boiling_point") if "boiling_point" in resolved.component.data else None
    reported, schemes = tuple(reported_values(dossier)), Schemes.installed(registry, [resolved], config.parameters)
    is_solid = flash_point and "solid" in resolved.component.traits
    doubts = (*resolved.doubts, *([SOLID] if is_solid else []))
    notes = [*dict.fromkeys((*resolved.doubts, *resolved.warnings, *doubts)), *load_warnings(registry)]
    correlations = tuple(applicable(registry.entries("pure"), dossier, component, notes)) if flash_point else ()
    own, scatter = (flash_point.below_and_above, sample_scatter(flash_point)) if flash_point else ((0.0, 0.0), 0.0)
    if flash_point:
        spreads = {
            "The reported values straddle": [datum.value for datum in reported],
            "The correlations straddle": [each.datum.value for each in correlations if not each.warnings],
        }
        for subject, values in spreads.items():
            span = (min([flash_point.value, *values]), max([flash_point.value, *values]))
            notes += schemes.classify(flash_point.value, boiling, interval=span).doubt(subject)
    setting = Setting(
        models={"pure": resolved.pure_model} if resolved.pure_model else {},
        notes=tuple(notes),
        doubts=doubts,
        plugins=(*resolved.credits, *schemes.credits),
        parts=(f"flash point of {dossier.name}", SAMPLE),
        resolved=(resolved,),
        held=(resolved,),
        schemes=schemes,
    )
    return PureEstimate(
        flash_point_K=flash_point.value if flash_point else None,
        boiling_point_K=boiling,
        liquid_phases=1,
        setting=setting,
        amounts=(1.0,),
        moles=np.ones(1),
        widths=np.array([max(own), scatter]),
        margins_K=(math.hypot(own[0], scatter), math.hypot(own[1], scatter)),
        subject=resolved.component,
        reported=reported,
        correlations=correlations,
    )


def _by_correlation(dossier: Dossier, component: Component, model: str, registry: Registry) -> Resolved:
    with dossier.explaining():
        choice = estimated(correlate(registry.get("pure", model), dossier, component), component)
    component = with_flash_point(component, choice.datum)
    warnings = (*dossier.notes(), *choice.warnings)
    return attach_provenance(
        Resolved(component, pure_model=choice.model, warnings=warnings, credits=choice.credits), dossier
    )
