"""An assembly as a config that needs no data source."""

import copy
from collections.abc import Container
from typing import Any

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice, as_notice
from flashpoint.config.schema import FORMAT
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.with_values import shifted_data, with_values
from flashpoint.formulation.premixes import ExpandedPremix
from flashpoint.registry import defaults
from flashpoint.registry.host import HOST
from flashpoint.registry.parameters import exported
from flashpoint.specs.component import Datum, properties_of
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Caution
from flashpoint.specs.traits import can_dissolve
from flashpoint.substances.resolved import Resolved


def to_config(assembly: Assembly) -> dict[str, Any]:
    # The other readings must give the same chances too. The widest comes last, as its shared tables serve all.
    wider = assembly.with_stand_ins.get() if assembly.with_stand_ins else None
    unshifted = [attrs.evolve(shift, by=-shift.by) for shift in assembly.shifts]
    variants = [
        with_values(each, shifted_data(each, unshifted)) if unshifted else each
        for each in (assembly, assembly.with_default_models, wider, wider and wider.with_default_models)
        if each
    ]
    entries = [binding.entry for each in variants for binding in (*each.bindings, *each.readings)]
    entries += [binding.entry for each in variants for binding in each.diluents]
    entries += [each.curve.entry for each in assembly.resolved if each.curve]
    if any(entry.name == HOST for entry in entries):
        raise InputError(
            "A host's own functions cannot be written to a config. Compose without the host.", code="cannot-export"
        )
    # A plugin's property that no model here needs would only tie the config to that plugin.
    properties = {*PROPERTIES, *(key for entry in entries for key in entry.info.needs)}

    components: dict[str, dict[str, Any]] = {}
    for variant in variants:
        for resolved in variant.resolved:
            name = resolved.component.name
            components[name] = _component_table(resolved, properties) | components.get(name, {})
    pairs, shared = {}, {}
    tables = [*(each for variant in variants for each in variant.tables), *assembly.schemes.tables]
    tables += [each for binding in (*variants[-1].diluents, *variants[-1].readings) for each in binding.tables]
    for owners, table in tables:
        if len(owners) == 2:
            pairs[owners, table.model] = {"components": list(owners), table.model: exported(table)}
        elif owners:
            components[owners[0]][table.model] = exported(table)
        else:
            shared[table.model] = exported(table)

    document: dict[str, Any] = {"format": FORMAT, "sources": []}
    if assembly.chosen_schemes is not None:
        document["schemes"] = list(assembly.chosen_schemes)
    formulation, models = assembly.formulation, dict(assembly.models)
    if formulation.rest:
        document["rest"] = formulation.rest
    if assembly.diluent:
        models["diluent"] = assembly.diluent.entry.name
    elif assembly.volatile and any(map(can_dissolve, assembly.components)):
        document["disable"] = [defaults.DILUENT]
    components |= {premix.name: _premix_table(premix) for premix in formulation.premixes}
    document |= {"models": models, "components": [components.pop(name) for name in formulation.ingredients]}
    optional = {
        "requires": {entry.distribution: entry.version for entry in entries if not entry.is_built_in},
        "defer_unknown": bool(assembly.deferred_errors),
        "stand_ins": wider and {name: own for name, own in wider.formulation.stand_ins.items() if name != own},
        "definitions": list(components.values()),
        "mixture": assembly.mixture and assembly.mixture.to_dict(with_units=formulation.rest is not None),
        "basis": None if assembly.mixture else assembly.basis,
        "stated": assembly.stated and assembly.stated.to_dict(),
        "facts": dict(assembly.schemes.facts),
        "pairs": list(pairs.values()),
        "calibration": assembly.calibration and assembly.calibration.to_dict(),
        "parameters": shared,
    }
    return copy.deepcopy(document | {key: value for key, value in optional.items() if value})


def _component_table(resolved: Resolved, properties: Container[str]) -> dict[str, Any]:
    component, curve = resolved.component, resolved.curve
    identity = ("name", "resolved_name", "cas", "smiles", "formula", "role")
    table: dict[str, Any] = {key: getattr(component, key) for key in identity}
    specs = properties_of(component)
    table |= {key: _datum_table(specs[key], datum) for key, datum in component.data.items() if key in properties}
    if curve:
        table["models"] = {"vapour_pressure": curve.entry.name}
        table[curve.entry.name] = curve.table and exported(curve.table)
    table |= {
        "role_source": resolved.role_source,
        "notices": list(map(Notice.to_table, resolved.notices)),
        "traits": list(component.traits),
        "cautions": list(map(_caution_table, resolved.cautions)),
    }
    return {key: value for key, value in table.items() if value}


def _premix_table(premix: ExpandedPremix) -> dict[str, Any]:
    table = {
        "name": premix.name,
        "cas": premix.cas,
        "parts": {name: amount.written() for name, amount in premix.parts.items()},
        "basis": premix.basis,
        "flash_point": premix.flash_point_K and f"{premix.flash_point_K!r} K",
        "notices": list(map(Notice.to_table, premix.notices)),
    }
    return {key: value for key, value in table.items() if value}


def _caution_table(caution: Caution) -> dict[str, Any]:
    table: dict[str, Any] = {"beside": caution.beside, "ln_gamma": list(caution.ln_gamma)}
    if caution.note:
        notice = as_notice(caution.note, code="caution")
        table |= {"note": notice.text, "code": notice.code, "is_grave": notice.severity == "doubt"}
    return table


def _datum_table(spec: Property, datum: Datum) -> dict[str, Any]:
    def written(value: float) -> str | float:
        if spec.is_count:
            return round(value)
        return f"{float(value)!r} {spec.si_unit}" if spec.si_unit else float(value)

    table: dict[str, Any] = {"value": written(datum.value)}
    if datum.uncertainty is not None and not spec.is_count:
        table["uncertainty"] = written(datum.uncertainty)
    if datum.span:
        table["span"] = list(map(written, datum.span))
    return table | {"origin": datum.origin, "source": datum.source}
