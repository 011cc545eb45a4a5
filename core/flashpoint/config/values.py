"""Reads single values of a config: quantities, lists, and the tables of models."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.config.structuring import structure
from flashpoint.specs.component import Datum, Origin
from flashpoint.specs.properties import Property
from flashpoint.specs.sources import Record, Table


@attrs.frozen
class DetailedValue:
    value: Any
    uncertainty: Any = None
    source: str | None = None
    origin: Origin = "given"
    span: tuple[Any, Any] | None = None


def as_mapping(value: object, place: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: {value!r} is not a table. Write it as {{ key = value, ... }}.", code="wrong-type")
    return value


def as_sequence(value: object, place: str) -> Sequence[Any]:
    if isinstance(value, str) or not isinstance(value, Sequence):
        raise InputError(
            f"{place}: this must be a list. Write [a, b], or start each table with double brackets.", code="wrong-type"
        )
    return value


def as_texts(value: object, place: str) -> tuple[str, ...]:
    items = [str(value)] if isinstance(value, str | Path) else as_sequence(value, place)
    return tuple(structure(item, str, place) for item in items)


def model_tables(entry: Mapping[str, Any], known: Iterable[str], source: str) -> list[Table]:
    """Every other key names a model. The composer checks them, as it knows the registry."""
    tables = []
    for key, value in entry.items():
        if key in known:
            continue
        values = copy.deepcopy(dict(value)) if isinstance(value, Mapping) else value
        provenance = dict(
            as_mapping(values.pop("provenance", {}) if isinstance(values, dict) else {}, f"{key}.provenance")
        )
        is_announced = structure(provenance.pop("is_announced", False), bool, f"{key}.provenance.is_announced")
        detail = structure({"value": None, **provenance}, DetailedValue, str(key))
        spread = None if detail.uncertainty is None else abs(structure(detail.uncertainty, float, f"{key}.provenance"))
        tables.append(
            Table(
                str(key), values, detail.source or source, detail.origin, uncertainty=spread, is_announced=is_announced
            )
        )
    return tables


def parse_datum(key: str, spec: Property, written: object, source: str) -> Datum:
    detail = structure(written, DetailedValue, key) if isinstance(written, Mapping) else DetailedValue(written)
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
