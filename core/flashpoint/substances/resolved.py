"""From a dossier to a component that is ready for the models."""

from contextlib import suppress

import attrs

from flashpoint.base.errors import InputError, MissingDataError, PluginError
from flashpoint.base.notices import Notice, as_notice, by_urgency
from flashpoint.config.schema import Models
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum
from flashpoint.specs.sources import Caution, Table
from flashpoint.substances.checks.consistency import vetted_limit
from flashpoint.substances.choose.correlations import correlate
from flashpoint.substances.choose.flash_point import choose_flash_point, estimated, reported_values
from flashpoint.substances.choose.vapour_pressure import (
    Curve,
    candidate_curves,
    curve_from_flash_point,
    curve_warnings,
    possible_curve,
    with_first_curve,
)
from flashpoint.substances.lookup.dossier import Dossier


@attrs.frozen
class Resolved:
    component: Component
    role_source: str = ""
    curve: Curve | None = None
    pure_model: str | None = None
    warnings: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    """Warnings so grave that no class is certain."""
    credits: tuple[Credit, ...] = ()
    tables: tuple[Table, ...] = ()
    """All that it has, for the schemes to take theirs."""
    cautions: tuple[Caution, ...] = ()
    reported: tuple[Datum, ...] = ()

    @property
    def notices(self) -> tuple[Notice, ...]:
        name = self.component.name
        doubts = (as_notice(text, code="component-doubt", severity="doubt", components=[name]) for text in self.doubts)
        notes = (as_notice(text, code="component-note", components=[name]) for text in self.warnings)
        return by_urgency((*doubts, *notes))

    @property
    def source(self) -> str:
        """Where the flash point, or the lack of one, came from."""
        flash_point = self.component.data.get("flash_point")
        return flash_point.source if flash_point else self.role_source


def with_flash_point(component: Component, flash_point: Datum) -> Component:
    """An estimated boiling point that the flash point contradicts is dropped."""
    data = {**component.data, "flash_point": flash_point}
    boiling = data.get("boiling_point")
    if boiling and boiling.origin == "estimated" and boiling.value <= flash_point.value:
        del data["boiling_point"]
    return attrs.evolve(component, data=data)


def resolve(
    dossier: Dossier, models: Models, registry: Registry, needs: tuple[str, ...], *, correlation: str | None = None
) -> Resolved:
    """`needs` are those of the mixing rule. A `correlation` replaces any given or reported flash point."""
    resolved = attach_provenance(_resolve(dossier, models, registry, needs, correlation), dossier)
    is_forced = correlation is not None and resolved.component.role == "flammable"
    if dossier.name_match and not dossier.given("flash_point") and not is_forced:
        try:
            rival = _resolve(dossier.name_match, models, registry, (), None).component
        except InputError:
            rival = dossier.name_match.component()
        return _against_rival(resolved, rival)
    return resolved


def attach_provenance(resolved: Resolved, dossier: Dossier) -> Resolved:
    """With the doubts, the credits, and word of any source that was down."""
    component, curve = resolved.component, resolved.curve
    flash_point = component.data.get("flash_point")
    origins = [datum.origin for key in ("flash_point", "molar_mass") if (datum := component.data.get(key))]
    origins += [curve.table.origin] if curve and curve.table else []
    origins += [] if flash_point or dossier.records[0].role else ["measured"]
    for outage, could_overrule in dossier.outages:
        if "estimated" in origins or (could_overrule and "measured" in origins):
            raise PluginError(str(outage), code=outage.code)
    down = [
        f"{outage.cause} It was not needed here. {outage.provider.entry.how_to_switch_off}"
        for outage, _ in dossier.outages
    ]
    credits = [
        *dossier.credits(component.data.values(), [curve.table if curve else None]),
        *(curve.entry.credits if curve else ()),
    ]
    return attrs.evolve(
        resolved,
        warnings=tuple(dict.fromkeys((*resolved.warnings, *down))),
        doubts=(*resolved.doubts, *dossier.doubts()),
        credits=tuple(dict.fromkeys((*resolved.credits, *credits))),
        tables=tuple(dossier.tables()),
        cautions=tuple(dict.fromkeys(caution for record in dossier.records for caution in record.cautions)),
        reported=tuple(reported_values(dossier)),
    )


def _against_rival(resolved: Resolved, rival: Component) -> Resolved:
    """The CAS number is followed, but never to a milder result in silence."""
    component = resolved.component
    own, other = component.data.get("flash_point"), rival.data.get("flash_point")
    is_other_formula = component.formula and rival.formula and component.formula != rival.formula
    if own and other:
        # Grades of a cut, and isomers, may well share a name.
        if not is_other_formula and abs(other.value - own.value) <= _reach(own, other):
            return resolved
    elif component.is_left_out and rival.is_left_out:
        return resolved
    told = f"'{component.name}' is taken as {component.resolved_name}, by its CAS number; the name means "
    told += f"{rival.resolved_name}. Correct one of them."
    if rival.role != "flammable" or (own and other and other.value >= own.value):
        return attrs.evolve(resolved, warnings=(*resolved.warnings, told))
    if own and other:
        component = with_flash_point(component, own.reaching(other.value))
    return attrs.evolve(resolved, component=component, doubts=(*resolved.doubts, told))


def _reach(own: Datum, other: Datum) -> float:
    """How far either value's interval extends toward the other."""
    lower, higher = sorted((own, other), key=lambda datum: datum.value)
    return max(lower.below_and_above[1], higher.below_and_above[0])


def _resolve(
    dossier: Dossier, models: Models, registry: Registry, needs: tuple[str, ...], correlation: str | None
) -> Resolved:
    role, role_source = dossier.role()
    warnings = dossier.notes()
    component = dossier.component()
    if component.is_left_out:
        return Resolved(component, role_source, warnings=tuple(dict.fromkeys(warnings)))
    component = with_first_curve(dossier, component, models, registry)
    pure_model, credits = None, tuple[Credit, ...]()
    with dossier.explaining():
        if role == "flammable":
            try:
                if correlation:
                    choice = estimated(correlate(registry.get("pure", correlation), dossier, component), component)
                else:
                    choice = choose_flash_point(dossier, component, models.pure, registry)
            except MissingDataError:
                # A gas can count through its flammability limit.
                if correlation or (
                    "flash_point" in needs and not ("gas" in component.traits and "vapour_pressure" in needs)
                ):
                    raise
            else:
                component = with_flash_point(component, choice.datum)
                warnings += choice.warnings
                pure_model, credits = choice.model, choice.credits
        curve = _curve(dossier, component, models, registry) if "vapour_pressure" in needs else None
    if curve:
        warnings += curve_warnings(curve, component, told=" ".join(warnings))
        if "flash_point" in component.data:
            pressure = curve.pressure(component.name, component.value("flash_point"))
            component, told = vetted_limit(dossier, component, pressure)
            warnings += told
    elif "vapour_pressure" in needs:
        warnings.append(
            f"'{dossier.name}' has no vapour pressure, so it is left out of the boiling point: the liquid may boil "
            "before it flashes."
        )
    component = attrs.evolve(component, vapour_pressure=curve.model if curve else None)
    return Resolved(component, role_source, curve, pure_model, tuple(dict.fromkeys(warnings)), credits=credits)


def _curve(dossier: Dossier, component: Component, models: Models, registry: Registry) -> Curve | None:
    try:
        return possible_curve(
            candidate_curves(dossier, component, models.vapour_pressure, registry), dossier, component
        )
    except InputError as error:
        if fallback := curve_from_flash_point(dossier, component, models.vapour_pressure, registry):
            return fallback
        if component.role == "flammable" or not isinstance(error, MissingDataError):
            raise
    # An inert component's curve serves only the boiling check, so any model will do.
    with suppress(MissingDataError):
        return next(candidate_curves(dossier, component, None, registry))
    return None
