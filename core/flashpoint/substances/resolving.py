"""From a dossier to a component that is ready for the models."""

from contextlib import suppress

import attrs

from flashpoint.base.errors import MissingDataError
from flashpoint.config.schema import Models
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.dossier import Dossier
from flashpoint.substances.flash_point import choose_flash_point
from flashpoint.substances.vapour_pressure import Curve, candidate_curves, curve_warnings, possible_curve

_LEFT_OUT = {
    "non-volatile": "non-volatile and is left out of the calculation. A dissolved solid can still lower the flash "
    "point, by salting a solvent out.",
    "inert": "an inert gas and is left out of the calculation: it escapes from the liquid, and gives no protection.",
}


@attrs.frozen
class Resolved:
    component: Component
    role_source: str = ""
    curve: Curve | None = None
    pure_model: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def source(self) -> str:
        """Where the flash point, or the lack of one, came from."""
        flash_point = self.component.data.get("flash_point")
        return flash_point.source if flash_point else self.role_source


def with_first_curve(dossier: Dossier, component: Component, models: Models, registry: Registry) -> Component:
    """The component as pure correlations see it: some of them use its vapour pressure."""
    with suppress(MissingDataError):
        curve = next(candidate_curves(dossier, component, models.vapour_pressure, registry))
        return attrs.evolve(component, vapour_pressure=curve.model)
    return component


def with_flash_point(component: Component, flash_point: Datum) -> Component:
    """An estimated boiling point that the flash point contradicts is dropped."""
    data = {**component.data, "flash_point": flash_point}
    boiling = data.get("boiling_point")
    if boiling and boiling.origin == "estimated" and boiling.value <= flash_point.value:
        del data["boiling_point"]
    return attrs.evolve(component, data=data)


def resolve(dossier: Dossier, models: Models, registry: Registry, needs: tuple[str, ...]) -> Resolved:
    """`needs` are those of the mixing rule."""
    role, role_source = dossier.role()
    warnings = dossier.notes()
    component = dossier.component()
    if component.is_left_out:
        warnings.append(f"'{dossier.name}' is {_LEFT_OUT[role]}")
        return Resolved(component, role_source, warnings=tuple(dict.fromkeys(warnings)))
    component = with_first_curve(dossier, component, models, registry)
    pure_model = None
    with dossier.explaining():
        if role == "flammable":
            try:
                choice = choose_flash_point(dossier, component, models.pure, registry)
            except MissingDataError:
                if "flash_point" in needs:
                    raise
            else:
                component = with_flash_point(component, choice.datum)
                warnings += choice.warnings
                pure_model = choice.model
        curve = _curve(dossier, component, models, registry) if "vapour_pressure" in needs else None
    if curve:
        warnings += curve_warnings(curve, component)
    elif "vapour_pressure" in needs:
        warnings.append(
            f"'{dossier.name}' has no vapour pressure, so it is left out of the boiling point: the liquid may boil "
            "before it flashes."
        )
    component = attrs.evolve(component, vapour_pressure=curve.model if curve else None)
    return Resolved(component, role_source, curve, pure_model, tuple(dict.fromkeys(warnings)))


def _curve(dossier: Dossier, component: Component, models: Models, registry: Registry) -> Curve | None:
    try:
        return possible_curve(
            candidate_curves(dossier, component, models.vapour_pressure, registry), dossier, component
        )
    except MissingDataError:
        if component.role == "flammable":
            raise
    # An inert component's curve serves only the boiling check, so any model will do.
    with suppress(MissingDataError):
        return next(candidate_curves(dossier, component, None, registry))
    return None
