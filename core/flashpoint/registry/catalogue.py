"""What `flashpoint models` tells of each model."""

import inspect
from typing import Any, get_args

import attrs

from flashpoint.config.structuring import DIMENSIONS, is_literal
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Entry


def describe(entry: Entry, registry: Registry) -> dict[str, Any]:
    """Return a model's names, range, reference and parameters as plain data."""
    info = entry.info
    schemas = {"component": info.component_parameters, "pair": info.pair_parameters, "shared": info.shared_parameters}
    return {
        "name": entry.name,
        "kind": entry.kind,
        "distribution": entry.distribution,
        "version": entry.version,
        "choose_as": registry.unambiguous_name(entry),
        "summary": info.summary,
        "description": inspect.cleandoc(entry.model.__doc__ or ""),
        "reference": info.reference,
        "valid_range": info.valid_range,
        "needs": list(info.needs),
        "parameters": [
            _describe_field(field, scope)
            for scope, schema in schemas.items()
            if schema
            for field in attrs.fields(attrs.resolve_types(schema))
            if field.init
        ],
    }


def _describe_field(field: "attrs.Attribute[Any]", scope: str) -> dict[str, Any]:
    kinds = (field.type, *get_args(field.type))
    choices = [str(choice) for kind in kinds if is_literal(kind) for choice in get_args(kind)]
    dimensions = [f"{dimension}, with its unit" for unit_type, dimension in DIMENSIONS.items() if unit_type in kinds]
    return {
        "name": field.name,
        "scope": scope,
        "required": field.default is attrs.NOTHING,
        "takes": " | ".join(choices or dimensions) or ("number" if float in kinds else ""),
        "description": field.metadata.get("doc", ""),
    }
