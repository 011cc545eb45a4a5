"""The config: what the user asked for, checked and in SI, before anything is looked up."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import InputError, at, not_a_choice
from flashpoint.base.notices import Notice, Severity
from flashpoint.base.structuring import choose, structure
from flashpoint.base.units import COLDEST_BARE_K, parse_quantity, temperature_readings
from flashpoint.config.calibration import Calibration
from flashpoint.config.distillation import distillation_values
from flashpoint.formulation.amounts import Amount, basis_of, on_one_scale, parse_amount
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.specs.component import Basis, Datum, Origin, Role
from flashpoint.specs.formula import parse_formula
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Caution, Premix, Query, Record, Table, name_key
from flashpoint.specs.traits import DISSOLVES, INSOLUBLE

FORMAT = 1
MAX_COMPONENTS = 500
_TOP_KEYS = (
    *("format", "models", "mixture", "components", "pairs", "parameters"),
    *("library", "sources", "disable", "prefer", "schemes", "calibration", "definitions", "rest"),
)
COMPONENT_KEYS = (
    "name",
    "cas",
    "smiles",
    "formula",
    "like",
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
    *PROPERTIES,
)
_PREMIX_KEYS = ("name", "cas", "parts", "basis", "flash_point", "notes", "doubts", "notices")


@attrs.frozen
class Models:
    mixing: str | None = None
    activity: str | None = None
    vapour_pressure: str | None = None
    pure: str | None = None
    diluent: str | None = None


@attrs.frozen
class _OwnModels:
    vapour_pressure: str | None = None
    pure: str | None = None


@attrs.frozen
class _WrittenMixture:
    basis: Basis
    amounts: dict[str, Any]


@attrs.frozen
class Mixture:
    basis: Basis
    amounts: dict[str, Amount]
    """On one scale."""

    def to_dict(self, *, with_units: bool = False) -> dict[str, Any]:
        amounts = {name: amount.written(with_unit=with_units) for name, amount in self.amounts.items()}
        return {"basis": self.basis, "amounts": amounts}


@attrs.frozen
class _DetailedValue:
    value: Any
    uncertainty: Any = None
    source: str | None = None
    origin: Origin = "given"
    span: tuple[Any, Any] | None = None


@attrs.frozen
class _WrittenNotice:
    code: str
    text: str
    severity: Severity = "warning"


@attrs.frozen
class ComponentConfig:
    query: Query
    given: Record = attrs.Factory(Record)
    formula: str | None = None
    premix: Premix | None = None
    shown_as: str | None = None
    """For a part of a premix whose own name is taken by something else."""

    @property
    def name(self) -> str:
        return self.shown_as or self.query.name

    def is_among(self, names: Iterable[str]) -> bool:
        return any(name_key(name) in (name_key(self.name), name_key(self.query.cas or self.name)) for name in names)

    def overlaid(self, other: "ComponentConfig") -> "ComponentConfig":
        """With the other's identifiers and values on top."""
        query = Query(self.name, other.query.cas or self.query.cas, other.query.smiles or self.query.smiles)
        return attrs.evolve(
            self, query=query, given=attrs.evolve(self.given, values=self.given.values | other.given.values)
        )


@attrs.frozen
class PairConfig:
    components: tuple[str, str]
    tables: list[Table]


@attrs.frozen
class Config:
    components: tuple[ComponentConfig, ...] = ()
    pairs: tuple[PairConfig, ...] = ()
    models: Models = Models()
    mixture: Mixture | None = None
    parameters: tuple[Table, ...] = ()
    libraries: tuple[Path, ...] = ()
    sources: tuple[str, ...] | None = None
    path: Path | None = None
    non_volatile: tuple[str, ...] = ()
    leave_out_unknown: bool = False
    disable: tuple[str, ...] = ()
    prefer: tuple[str, ...] = ()
    schemes: tuple[str, ...] | None = None
    calibration: Calibration | None = None
    defer_unknown: bool = False
    correlation: str | None = None
    """A correlation to use for every flammable component, whatever is given or reported."""
    definitions: tuple[ComponentConfig, ...] = ()
    """Components that are no ingredients themselves, but which a premix or a caller may name."""
    rest: str | None = None
    """The substance that makes up whatever is undisclosed."""
    is_pool: bool = False
    """For the formulations of a table together. A substance may then stand under each of their names for it."""

    @property
    def declared(self) -> tuple[ComponentConfig, ...]:
        return (*self.components, *self.definitions)

    def component(self, wanted: str | Query) -> ComponentConfig:
        """The declared component of this name, or else one that is left to be looked up."""
        query = Query(wanted.strip()) if isinstance(wanted, str) else wanted
        known = self._by_name.get(name_key(query.name)) or self._by_name.get(name_key(query.cas or query.name))
        if known:
            return attrs.evolve(known, query=Query(query.name, known.query.cas or query.cas, known.query.smiles))
        return ComponentConfig(query)

    def declares(self, query: Query) -> bool:
        return name_key(query.name) in self._by_name or name_key(query.cas or query.name) in self._by_name

    @cached_property
    def _by_name(self) -> dict[str, ComponentConfig]:
        return {name_key(each.name): each for each in reversed(self.declared)}

    def with_components(self, components: Sequence[ComponentConfig]) -> "Config":
        _check_count(components)
        return attrs.evolve(self, components=tuple(components), definitions=self.declared, mixture=None)


def stated_recipe(mixture: Mixture | None, names: Sequence[str]) -> tuple[Recipe, Basis]:
    """The amounts of [mixture] in the order of the names, and their basis."""
    if mixture is None:
        raise InputError(
            "there is no [mixture] table, so there are no amounts. "
            'Add one with basis = "mole", "mass" or "volume" and amounts = { name = number, ... }.',
            code="missing-mixture",
        )
    by_key = {name_key(name): amount for name, amount in mixture.amounts.items()}
    return recipe_of([by_key[name_key(name)] for name in names]), mixture.basis


def quantity(value: str | float, dimension: str, place: str) -> float:
    """A caller's temperature or pressure: a string with its unit, or a number in SI."""
    with at(place):
        si_unit = "Pa" if dimension == "pressure" else "K"
        result = parse_quantity(value if isinstance(value, str) else f"{value} {si_unit}", dimension)
        if dimension == "temperature" and result < (100 if isinstance(value, str) else COLDEST_BARE_K + 1):
            bare = "" if isinstance(value, str) else " A bare number is kelvin."
            raise InputError(
                f"{result:g} K is very cold.{bare} Did you mean {temperature_readings(result)}?", code="missing-unit"
            )
    return result


def parse_config(document: Mapping[str, Any], path: Path | None = None, *, is_library: bool = False) -> Config:
    with at(path):
        _check_format(document.get("format", FORMAT))
        for key in document:
            if key not in _TOP_KEYS:
                raise not_a_choice(f"unknown key '{key}'.", key, _TOP_KEYS, code="unknown-key")
        source = f"given in {path.name}" if path else "given"
        mixture = parse_mixture(document["mixture"]) if "mixture" in document else None
        listed = document.get("components", list(mixture.amounts) if mixture else [])
        components = parse_components(listed, source, limited=not is_library)
        with at("definitions"):
            definitions = parse_components(document.get("definitions", []), source, limited=False)
        parts = _names_of_parts((*components, *definitions))
        if mixture and not is_library:
            with_amount = set(map(name_key, mixture.amounts))
            only_parts = [each for each in components if name_key(each.name) in parts.keys() - with_amount]
            components = tuple(each for each in components if each not in only_parts)
            definitions = (*only_parts, *definitions)
        declared = {name_key(component.name): component.name for component in components}
        if mixture:
            _check_amounts(mixture, declared)
        declared |= parts | {name_key(component.name): component.name for component in definitions}
        folder = path.parent if path else Path()
        return Config(
            components=components,
            pairs=_parse_pairs(document.get("pairs", []), None if is_library else declared, source),
            models=structure(document.get("models", {}), Models, "models"),
            mixture=mixture,
            parameters=tuple(_tables(_mapping(document.get("parameters", {}), "parameters"), (), source)),
            libraries=tuple(
                folder / Path(name).expanduser() for name in _texts(document.get("library", []), "library")
            ),
            sources=_texts(document["sources"], "sources") if "sources" in document else None,
            path=path,
            definitions=definitions,
            rest=structure(document["rest"], str, "rest") if "rest" in document else None,
            disable=_texts(document.get("disable", []), "disable"),
            prefer=_texts(document.get("prefer", []), "prefer"),
            schemes=_texts(document["schemes"], "schemes") if "schemes" in document else None,
            calibration=structure(document["calibration"], Calibration, "calibration")
            if "calibration" in document
            else None,
        )


def _names_of_parts(components: Iterable[ComponentConfig]) -> dict[str, str]:
    return {name_key(name): name for each in components if each.premix for name in each.premix.parts}


def _check_format(version: object) -> None:
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1 or version % 1:
        raise InputError(
            f"format: {version!r} is not a format version. Write format = {FORMAT}.", code="unknown-format"
        )
    if version > FORMAT:
        raise InputError(
            f"format: this is format {version}, and this release reads up to {FORMAT}. Upgrade flashpoint.",
            code="unknown-format",
        )


def _mapping(value: object, place: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: {value!r} is not a table. Write it as {{ key = value, ... }}.", code="wrong-type")
    return value


def _sequence(value: object, place: str) -> Sequence[Any]:
    if isinstance(value, str) or not isinstance(value, Sequence):
        raise InputError(
            f"{place}: this must be a list. Write [a, b], or start each table with double brackets.", code="wrong-type"
        )
    return value


def _texts(value: object, place: str) -> tuple[str, ...]:
    items = [str(value)] if isinstance(value, str | Path) else _sequence(value, place)
    return tuple(structure(item, str, place) for item in items)


def _tables(entry: Mapping[str, Any], known: Iterable[str], source: str) -> list[Table]:
    """Every other key names a model. The composer checks them, as it knows the registry."""
    tables = []
    for key, value in entry.items():
        if key in known:
            continue
        values = copy.deepcopy(dict(value)) if isinstance(value, Mapping) else value
        provenance = dict(
            _mapping(values.pop("provenance", {}) if isinstance(values, dict) else {}, f"{key}.provenance")
        )
        is_announced = structure(provenance.pop("is_announced", False), bool, f"{key}.provenance.is_announced")
        detail = structure({"value": None, **provenance}, _DetailedValue, str(key))
        spread = None if detail.uncertainty is None else abs(structure(detail.uncertainty, float, f"{key}.provenance"))
        tables.append(
            Table(
                str(key), values, detail.source or source, detail.origin, uncertainty=spread, is_announced=is_announced
            )
        )
    return tables


def _check_count(entries: Sequence[object]) -> None:
    if len(entries) > MAX_COMPONENTS:
        raise InputError(
            f"components: {len(entries)} is over the limit of {MAX_COMPONENTS}. Lump or drop minor ones.",
            code="over-limit",
        )


def parse_mixture(table: object) -> Mixture:
    written = structure(table, _WrittenMixture, "mixture")
    amounts = parse_amounts(written.amounts, written.basis, "mixture.amounts")
    return Mixture(written.basis, dict(zip(written.amounts, amounts, strict=True)))


def parse_amounts(written: Mapping[Any, Any], basis: Basis, place: str) -> list[Amount]:
    """Those of a mixture or of a premix, on one scale."""
    amounts = _each_amount(written, place)
    with at(place):
        if (implied := basis_of(amounts)) not in (None, basis):
            raise InputError(
                f"the units are by {implied}, and the basis is {basis}. Make them agree.", code="conflicting-basis"
            )
        return on_one_scale(amounts)


def _each_amount(written: Mapping[Any, Any], place: str) -> list[Amount]:
    amounts = []
    for key, value in written.items():
        name = key.name if isinstance(key, Query) else key
        if isinstance(value, str):
            with at(f"{place}.{name}"):
                amounts.append(parse_amount(value))
        elif (number := structure(value, float, f"{place}.{name}")) < 0:
            raise InputError(
                f"{place}: the amount of '{name}' is negative ({number:g}). Use zero or more.", code="bad-amount"
            )
        else:
            amounts.append(Amount(number, number))
    return amounts


def parse_components(listed: object, source: str, *, limited: bool = True) -> tuple[ComponentConfig, ...]:
    entries = _sequence(listed, "components")
    if limited:
        _check_count(entries)
    components: dict[str, ComponentConfig] = {}
    for number, entry in enumerate(entries, 1):
        table = {"name": entry} if isinstance(entry, str) else _mapping(entry, f"component {number}")
        with at(f"component '{table['name']}'" if table.get("name") else f"component {number}"):
            component = _parse_component({key: value for key, value in table.items() if value is not None}, source)
            if components.setdefault(name_key(component.name), component) is not component:
                raise InputError(
                    "it is a duplicate: the name is listed twice. Remove one, or rename it.", code="duplicate-component"
                )
    return tuple(components.values())


def _parse_component(table: Mapping[str, Any], source: str) -> ComponentConfig:
    text = {
        key: structure(table[key], str, key) for key in ("name", "cas", "smiles", "formula", "like") if key in table
    }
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
        tables=_tables(table, COMPONENT_KEYS, source),
        role=role,
        role_source=structure(table.get("role_source", source), str, "role_source"),
        models={kind: model for kind, model in models.items() if model},
        notes=_parse_notes(table),
        like=text.get("like"),
        doubts=list(_texts(table.get("doubts", []), "doubts")),
        traits=_parse_traits(table),
        cautions=list(map(_parse_caution, _sequence(table.get("cautions", []), "cautions"))),
    )
    return ComponentConfig(Query(name, text.get("cas"), text.get("smiles")), given, text.get("formula"))


def _parse_premix(name: str, table: Mapping[str, Any]) -> Premix:
    if misplaced := [key for key in table if key not in _PREMIX_KEYS]:
        raise InputError(
            f"it has parts, so it takes no '{misplaced[0]}'. Give that to the part that it belongs to, in a "
            f"[[components]] table of its own. A premix takes: {', '.join(_PREMIX_KEYS)}.",
            code="unknown-key",
        )
    parts = {structure(part, str, "parts"): amount for part, amount in _mapping(table["parts"], "parts").items()}
    notices = _parse_notes(table)
    notices += [Notice("component-doubt", text, "doubt") for text in _texts(table.get("doubts", []), "doubts")]
    with at("basis"):
        basis: Basis | None = choose(table["basis"], Basis) if "basis" in table else None
    if not (basis := basis or basis_of(_each_amount(parts, "parts"))):
        basis = "mass"
        notices.append(Notice("basis-assumed", f"The parts of '{name}' have no basis, and are taken as by mass."))
    amounts = parse_amounts(parts, basis, "parts")
    with at("parts"):
        if not any(amount.high for amount in amounts):
            raise InputError("none has an amount. Write parts = { name = amount, ... }.", code="missing-amount")
        recipe_of(amounts)  # Checks the total.
    flash_point = None
    if "flash_point" in table:
        flash_point = parse_datum("flash_point", PROPERTIES["flash_point"], table["flash_point"], "given").value
    return Premix(parts=parts, basis=basis, flash_point=flash_point, notices=tuple(notices))


def _parse_notes(table: Mapping[str, Any]) -> list[str]:
    notices = map(_parse_notice, _sequence(table.get("notices", []), "notices"))
    return [*_texts(table.get("notes", []), "notes"), *notices]


def _parse_traits(table: Mapping[str, Any]) -> list[str]:
    traits = list(_texts(table.get("traits", []), "traits"))
    if "dissolves" in table:
        traits.insert(0, DISSOLVES if structure(table["dissolves"], bool, "dissolves") else INSOLUBLE)
    return traits


def _parse_notice(table: object) -> Notice:
    written = structure(table, _WrittenNotice, "notices")
    return Notice(written.code, written.text, written.severity)


def _parse_caution(table: object) -> Caution:
    written = dict(_mapping(table, "cautions"))
    code = structure(written.pop("code", ""), str, "cautions.code")
    caution = structure(written, Caution, "cautions")
    return attrs.evolve(caution, note=Notice(code, caution.note)) if code else caution


def parse_datum(key: str, spec: Property, written: object, source: str) -> Datum:
    detail = structure(written, _DetailedValue, key) if isinstance(written, Mapping) else _DetailedValue(written)
    with at(key):
        uncertainty = None
        if detail.uncertainty is not None and not spec.is_count:
            uncertainty = spec.parse_uncertainty(detail.uncertainty)
            if uncertainty < 0:
                raise InputError(
                    "the uncertainty is negative. Give the half-width of the 95 % interval.", code="out-of-range"
                )
        datum = Datum(spec.parse(detail.value), detail.source or source, detail.origin, uncertainty)
        for end in detail.span or ():
            datum = datum.reaching(spec.parse(end))
        return datum


def with_declared(record: Record, properties: Mapping[str, Property]) -> Record:
    """A config is read before the plugins are known, so the properties that they declare first pass for tables."""
    declared = {
        table.model: [parse_datum(table.model, properties[table.model], table.values, table.source)]
        for table in record.tables
        if table.model in properties
    }
    if not declared:
        return record
    tables = [table for table in record.tables if table.model not in declared]
    return attrs.evolve(record, values=record.values | declared, tables=tables)


def _check_declared(name: str, declared: Mapping[str, str], place: str) -> None:
    if name_key(name) not in declared:
        raise not_a_choice(
            f"{place}: '{name}' is not declared. Add it to [[components]], or correct the name.",
            name,
            declared.values(),
            code="unknown-component",
        )


def _check_amounts(mixture: Mixture, declared: Mapping[str, str]) -> None:
    seen = set()
    for name in mixture.amounts:
        _check_declared(name, declared, "mixture.amounts")
        if name_key(name) in seen:
            raise InputError(
                f"mixture.amounts: '{name}' is a duplicate. Give each component one amount.", code="duplicate-component"
            )
        seen.add(name_key(name))
    for key, name in declared.items():
        if key not in seen:
            raise InputError(
                f"mixture.amounts: '{name}' has no amount. Give it one; write 0 if it is absent.", code="missing-amount"
            )


def _parse_pairs(listed: object, declared: Mapping[str, str] | None, source: str) -> tuple[PairConfig, ...]:
    pairs = []
    seen = set()
    for number, entry in enumerate(_sequence(listed, "pairs"), 1):
        place = f"pair {number}"
        table = _mapping(entry, place)
        names = _texts(table.get("components", []), f"{place}: components")
        keys = frozenset(map(name_key, names))
        if len(names) != 2 or len(keys) != 2:
            raise InputError(
                f'{place}: a pair needs two different components. Write components = ["a", "b"].', code="bad-pair"
            )
        for name in names if declared is not None else ():
            _check_declared(name, declared or {}, place)
        pair = PairConfig((names[0], names[1]), _tables(table, ("components",), source))
        for model in pair.tables:
            if (keys, model.model) in seen:
                raise InputError(
                    f"{place}: duplicate {model.model} parameters for {' + '.join(names)}. Keep one set.",
                    code="duplicate-pair",
                )
            seen.add((keys, model.model))
        pairs.append(pair)
    return tuple(pairs)
