"""Reads the [[components]] tables of a config."""

from collections.abc import Mapping
from typing import Any

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.base.notices import Notice, Severity
from flashpoint.config.distillation import distillation_values
from flashpoint.config.schema import ComponentConfig, Terms, check_count
from flashpoint.config.structuring import choose, structure
from flashpoint.config.values import as_mapping, as_sequence, as_texts, model_tables, parse_datum
from flashpoint.formulation.rows import rows_of
from flashpoint.formulation.scale import implied_bases
from flashpoint.specs.component import Basis, Role
from flashpoint.specs.formula import parse_formula
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import Caution, Premix, Query, Record, name_key
from flashpoint.specs.traits import DISSOLVES, INSOLUBLE
from flashpoint.text import parse_temperature

COMPONENT_KEYS = (
    "name",
    "cas",
    "smiles",
    "formula",
    "like",
    "resolved_name",
    "role",
    "role_source",
    "models",
    "notes",
    "doubts",
    "notices",
    "traits",
    "cautions",
    "boiling_range",
    "distillation",
    "dissolves",
    "parts",
    "basis",
    *attrs.fields_dict(Terms),
    *PROPERTIES,
)
_PREMIX_KEYS = ("name", "cas", "parts", "basis", "flash_point", "notes", "doubts", "notices")


@attrs.frozen
class _OwnModels:
    vapour_pressure: str | None = None
    pure: str | None = None


@attrs.frozen
class _WrittenNotice:
    code: str
    text: str
    severity: Severity = "warning"


@attrs.frozen
class _WrittenCaution:
    beside: str
    ln_gamma: tuple[float, float] = (0.0, 0.0)
    note: str = ""
    code: str = "caution"
    is_grave: bool = False


def parse_components(listed: object, source: str, *, limited: bool = True) -> tuple[ComponentConfig, ...]:
    entries = as_sequence(listed, "components")
    if limited:
        check_count(entries)
    components: dict[str, ComponentConfig] = {}
    for number, entry in enumerate(entries, 1):
        table = {"name": entry} if isinstance(entry, str) else as_mapping(entry, f"component {number}")
        with at(f"component '{table['name']}'" if table.get("name") else f"component {number}"):
            component = _with_terms(table, source)
            if components.setdefault(name_key(component.name), component) is not component:
                raise InputError(
                    "it is a duplicate: the name is listed twice. Remove one, or rename it.", code="duplicate-component"
                )
    return tuple(components.values())


def _with_terms(table: Mapping[str, Any], source: str) -> ComponentConfig:
    """Read a component, and set its price and limits apart. Any of those keys, even with no value, marks a stock."""
    given = {key: value for key, value in table.items() if value is not None}
    keys = table.keys() & attrs.fields_dict(Terms)
    numbers = {key: structure(given.pop(key), float, key) for key in keys & given.keys()}
    if numbers.get("price", 0) < 0 or not 0 <= numbers.get("least", 0) <= numbers.get("most", 100) <= 100:
        raise InputError(
            "a price cannot be negative, and least and most must be per cents from 0 to 100, in that order.",
            code="out-of-range",
        )
    return attrs.evolve(_with_flash_point(given, source), terms=Terms(**numbers) if keys else None)


def _with_flash_point(table: Mapping[str, Any], source: str) -> ComponentConfig:
    """Read a component. Alone among its values, the flash point may be a range or a bound."""
    written = table.get("flash_point")
    with at("flash_point"):
        stated = parse_temperature(written) if isinstance(written, str) else None
    if stated and stated.bound:
        others = {key: value for key, value in table.items() if key != "flash_point"}
        return _parse_component(others, source).with_flash_point(stated, source)
    return _parse_component({**table, "flash_point": f"{stated.kelvin!r} K"} if stated else table, source)


def _parse_component(table: Mapping[str, Any], source: str) -> ComponentConfig:
    text_keys = ("name", "cas", "smiles", "formula", "like", "resolved_name")
    text = {key: structure(table[key], str, key) for key in text_keys if key in table}
    name = text.get("name") or text.get("cas") or text.get("smiles")
    if not name:
        raise InputError('it has no name. Add name = "...".', code="missing-key")
    if "parts" in table:
        return ComponentConfig(Query(name, text.get("cas")), premix=_parse_premix(name, table))
    if "basis" in table:
        raise InputError("it has a basis, but no parts. Add parts = { name = amount, ... }.", code="missing-key")
    if "formula" in text:
        with at("formula"):
            parse_formula(text["formula"])
    with at("role"):
        role: Role | None = choose(table["role"], Role) if "role" in table else None
    if role not in (None, "flammable") and "flash_point" in table:
        raise InputError(
            f"it has a flash_point, and also the role '{role}'. Remove one of them.", code="conflicting-role"
        )
    models = attrs.asdict(structure(table.get("models", {}), _OwnModels, "models"))
    given = Record(
        values=distillation_values(table, source)
        | {key: [parse_datum(key, spec, table[key], source)] for key, spec in PROPERTIES.items() if key in table},
        tables=model_tables(table, COMPONENT_KEYS, source),
        role=role,
        role_source=structure(table.get("role_source", source), str, "role_source"),
        models={kind: model for kind, model in models.items() if model},
        notes=_parse_notes(table),
        like=text.get("like"),
        resolved_name=text.get("resolved_name"),
        traits=_parse_traits(table),
        cautions=list(map(_parse_caution, as_sequence(table.get("cautions", []), "cautions"))),
    )
    return ComponentConfig(Query(name, text.get("cas"), text.get("smiles")), given, text.get("formula"))


def _parse_premix(name: str, table: Mapping[str, Any]) -> Premix:
    if misplaced := [key for key in table if key not in _PREMIX_KEYS]:
        raise InputError(
            f"it has parts, so it takes no '{misplaced[0]}'. Give that to the part that it belongs to, in a "
            f"[[components]] table of its own. A premix takes: {', '.join(_PREMIX_KEYS)}.",
            code="unknown-key",
        )
    parts = {structure(part, str, "parts"): amount for part, amount in as_mapping(table["parts"], "parts").items()}
    notices = _parse_notes(table)
    with at("basis"):
        basis: Basis | None = choose(table["basis"], Basis) if "basis" in table else None
    amounts = [row.amount for row in rows_of(parts, "parts")]
    if not any(amount.high for amount in amounts):
        raise InputError("parts: none has an amount. Write parts = { name = amount, ... }.", code="missing-amount")
    if not (basis := basis or next(iter(implied_bases(amounts)), None)):
        basis = "mass"
        notices.append(Notice("basis-assumed", f"The parts of '{name}' have no basis, and are taken as by mass."))
    flash_point = None
    if "flash_point" in table:
        flash_point = parse_datum("flash_point", PROPERTIES["flash_point"], table["flash_point"], "given").value
    return Premix(parts=parts, basis=basis, flash_point=flash_point, notices=tuple(notices))


def _parse_notes(table: Mapping[str, Any]) -> list[str | Notice]:
    notices = map(parse_notice, as_sequence(table.get("notices", []), "notices"))
    doubts = (Notice("component-doubt", text) for text in as_texts(table.get("doubts", []), "doubts"))
    return [*as_texts(table.get("notes", []), "notes"), *notices, *doubts]


def _parse_traits(table: Mapping[str, Any]) -> list[str]:
    traits = list(as_texts(table.get("traits", []), "traits"))
    if "dissolves" in table:
        traits.insert(0, DISSOLVES if structure(table["dissolves"], bool, "dissolves") else INSOLUBLE)
    return traits


def parse_notice(table: object) -> Notice:
    written = structure(table, _WrittenNotice, "notices")
    return Notice(written.code, written.text, written.severity)


def _parse_caution(table: object) -> Caution:
    written = structure(table, _WrittenCaution, "cautions")
    note = written.note and Notice(written.code, written.note, "doubt" if written.is_grave else "warning")
    return Caution(written.beside, written.ln_gamma, note)
