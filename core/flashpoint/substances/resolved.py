"""From a dossier to a component that is ready for the models."""

from collections.abc import Iterable

import attrs

from flashpoint.base.errors import InputError, MissingDataError, PluginError
from flashpoint.base.notices import Notice, as_notice, by_urgency
from flashpoint.config.schema import Models
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum
from flashpoint.specs.sources import Caution, Table
from flashpoint.specs.traits import FAMILY
from flashpoint.substances.checks.consistency import replace_misfit_limit
from flashpoint.substances.choose.correlations import correlate
from flashpoint.substances.choose.flash_point import choose_estimate, choose_flash_point, reported_values
from flashpoint.substances.choose.vapour_pressure import Curve, choose_curve, curve_notices, with_first_curve
from flashpoint.substances.lookup.dossier import Dossier

_HIGHEST_CLASS_LIMIT_K = 366.15
# Chosen by judgement.
_FAR_ABOVE_CLASSES_K = 423.15
_FAR_LOWER_K = 30.0  # grades of one cut lie closer than this


@attrs.frozen(kw_only=True)
class Resolved:
    """A component with one value for each property, and the record of how they were chosen."""

    component: Component
    role_source: str = ""
    curve: Curve | None = None
    pure_model: str | None = None
    """The correlation, if the flash point is an estimate."""
    notices: tuple[Notice, ...] = ()
    """Doubts first, and information last."""
    credits: tuple[Credit, ...] = ()
    tables: tuple[Table, ...] = ()
    """All that it has, for the schemes to take theirs."""
    cautions: tuple[Caution, ...] = ()
    reported: tuple[Datum, ...] = ()

    @property
    def source(self) -> str:
        """Where the flash point, or the lack of one, came from."""
        flash_point = self.component.data.get("flash_point")
        return flash_point.source if flash_point else self.role_source


def with_flash_point(component: Component, flash_point: Datum) -> Component:
    """Return the component with this flash point, and without an estimated boiling point that contradicts it."""
    data = {**component.data, "flash_point": flash_point}
    boiling = data.get("boiling_point")
    if boiling and boiling.origin == "estimated" and boiling.value <= flash_point.value:
        del data["boiling_point"]
    return attrs.evolve(component, data=data)


def resolve(
    dossier: Dossier, models: Models, registry: Registry, needs: tuple[str, ...], *, correlation: str | None = None
) -> Resolved:
    """Choose the values that the mixing rule `needs`. A `correlation` replaces any given or reported flash point."""
    resolved = _choose_values(dossier, models, registry, needs=needs, correlation=correlation)
    resolved = attach_provenance(resolved, dossier)
    is_forced = correlation is not None and resolved.component.role == "flammable"
    if dossier.given("flash_point") or is_forced:
        return resolved

    def values_of(other: Dossier) -> Component:
        try:
            return _choose_values(other, models, registry, needs=()).component
        except InputError:
            return other.component()

    if dossier.name_match:
        resolved = _compare_with_name_match(resolved, values_of(dossier.name_match))
    others = [other for other in dossier.named_beside if not other.identity.is_same(dossier.identity)]
    is_itself_named = len(others) < len(dossier.named_beside) or dossier.identity.is_mixture
    for other in map(values_of, () if dossier.records[0].role else others):
        _refuse_second_liquid(resolved.component, other, is_itself_named=is_itself_named)
        resolved = _compare_with_name_match(resolved, other)
    return resolved


def _refuse_second_liquid(by_cas: Component, other: Component, *, is_itself_named: bool) -> None:
    """Raise if the name mentions a far more flammable liquid. One that may only describe the substance passes."""
    used, second = by_cas.data.get("flash_point"), other.data.get("flash_point")
    if second is None or second.value > _HIGHEST_CLASS_LIMIT_K or (used and FAMILY in other.traits):
        return
    if used is None or (is_itself_named and second.value < used.value - _FAR_LOWER_K):
        raise MissingDataError(
            f"'{by_cas.name}' is a mixture with {other.name} in it, and its CAS number is that of "
            f"{by_cas.resolved_name} alone. List each part with its amount.",
            code="name-is-a-mixture",
            suggestions=[other.name],
        )


def attach_provenance(resolved: Resolved, dossier: Dossier) -> Resolved:
    """Add the dossier's doubts, credits, tables and cautions, and word of any source that was down."""
    curve = resolved.curve
    credits = [
        *resolved.credits,
        *dossier.credits(resolved.component.data.values(), [curve.table if curve else None]),
        *(curve.entry.credits if curve else ()),
    ]
    return attrs.evolve(
        _add_notices(resolved, [*_check_outages(resolved, dossier), *dossier.doubts()]),
        credits=tuple(dict.fromkeys(credits)),
        tables=tuple(dossier.tables()),
        cautions=tuple(dict.fromkeys(caution for record in dossier.records for caution in record.cautions)),
        reported=tuple(reported_values(dossier)),
    )


def _add_notices(resolved: Resolved, notices: Iterable[Notice]) -> Resolved:
    """Put the component's name on each notice, and sort them."""
    named = (
        as_notice(notice, code=notice.code, components=[resolved.component.name])
        for notice in (*resolved.notices, *notices)
    )
    return attrs.evolve(resolved, notices=by_urgency(named))


def _check_outages(resolved: Resolved, dossier: Dossier) -> list[Notice]:
    """Raise if a source that was down could have changed a value that is used. Otherwise only tell of it."""
    data, curve = resolved.component.data, resolved.curve
    origins = {data[key].origin for key in ("flash_point", "molar_mass") if key in data}
    if curve and curve.table:
        origins.add(curve.table.origin)
    if "flash_point" not in data and not dossier.records[0].role:
        # A role that was looked up ranks as a measurement.
        origins.add("measured")
    notices = []
    for outage, could_overrule in dossier.outages:
        if "estimated" in origins or (could_overrule and "measured" in origins):
            raise PluginError(str(outage), code=outage.code)
        text = f"{outage.cause} It was not needed here. {outage.provider.entry.how_to_switch_off}"
        notices.append(Notice(outage.code, text))
    return notices


def _compare_with_name_match(resolved: Resolved, by_name: Component) -> Resolved:
    """Add a notice if the name means another substance than the CAS number, and a doubt if that flashes lower."""
    by_cas = resolved.component
    used, other = by_cas.data.get("flash_point"), by_name.data.get("flash_point")
    is_other_formula = by_cas.formula and by_name.formula and by_cas.formula != by_name.formula
    if _is_in_no_class(by_cas) and _is_in_no_class(by_name) and not is_other_formula:
        return resolved
    if used and other:
        # Grades of a cut, and isomers, may well share a name.
        if not is_other_formula and _is_within_interval(used, other):
            return resolved
    elif by_cas.is_left_out and by_name.is_left_out:
        return resolved
    text = (
        f"'{by_cas.name}' is taken as {by_cas.resolved_name}, by its CAS number; the name means "
        f"{by_name.resolved_name}. Correct one of them."
    )
    if by_name.role != "flammable" or (used and other and other.value >= used.value):
        return _add_notices(resolved, [Notice("name-cas-mismatch", text)])
    if used and other:
        resolved = attrs.evolve(resolved, component=with_flash_point(by_cas, used.reaching(other.value)))
    return _add_notices(resolved, [Notice("name-cas-mismatch", text, severity="doubt")])


def _is_in_no_class(component: Component) -> bool:
    flash_point = component.data.get("flash_point")
    return flash_point.value > _FAR_ABOVE_CLASSES_K if flash_point else component.is_left_out


def _is_within_interval(first: Datum, second: Datum) -> bool:
    """Tell whether either value lies in the interval of the other."""
    lower, higher = sorted((first, second), key=lambda datum: datum.value)
    return higher.value - lower.value <= max(lower.below_and_above[1], higher.below_and_above[0])


def _choose_values(
    dossier: Dossier, models: Models, registry: Registry, *, needs: tuple[str, ...], correlation: str | None = None
) -> Resolved:
    role, role_source = dossier.role()
    notices = dossier.notes()
    component = dossier.component()
    if component.is_left_out:
        return Resolved(component=component, role_source=role_source, notices=tuple(notices))

    component = with_first_curve(dossier, component, models=models, registry=registry)
    needs_curve = "vapour_pressure" in needs
    # A gas can count through its flammability limit.
    needs_flash_point = "flash_point" in needs and not ("gas" in component.traits and needs_curve)
    choice = None
    with dossier.explaining():
        if role == "flammable" and correlation:
            choice = choose_estimate(correlate(registry.get("pure", correlation), dossier, component), component)
        elif role == "flammable":
            try:
                choice = choose_flash_point(dossier, component, gap_filler=models.pure, registry=registry)
            except MissingDataError:
                if needs_flash_point:
                    raise
        if choice:
            component = with_flash_point(component, choice.datum)
            notices += choice.notices
            if choice.rival:
                component = attrs.evolve(component, data={**component.data, "rival_flash_point": choice.rival})
        curve = choose_curve(dossier, component, models=models, registry=registry) if needs_curve else None

    if curve:
        notices += curve_notices(curve, component)
        if "flash_point" in component.data:
            pressure = curve.pressure(component.name, component.value("flash_point"))
            component, set_aside = replace_misfit_limit(dossier, component, pressure)
            notices += set_aside
    elif needs_curve:
        text = (
            f"'{dossier.name}' has no vapour pressure, so it is left out of the boiling point: the liquid may boil "
            "before it flashes."
        )
        notices.append(Notice("no-vapour-pressure", text))
    return Resolved(
        component=attrs.evolve(component, vapour_pressure=curve.model if curve else None),
        role_source=role_source,
        curve=curve,
        pure_model=choice.model if choice else None,
        notices=tuple(notices),
        credits=choice.credits if choice else (),
    )
