"""Which of a model's parameters a fit varies, and where they start."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from flashpoint.specs.models import ModelInfo

# By the number of components that a table belongs to.
_SLOTS = {2: "pair_parameters", 0: "shared_parameters", 1: "component_parameters"}


class Field(NamedTuple):
    start: Any
    scale: float | None


def fitted_fields(info: ModelInfo) -> dict[int, dict[str, Field]]:
    """For each kind of table with something to vary. In a model that gives nothing a `scale`, the numbers of its
    first kind of table are varied: the required ones, if it has any.
    """
    schemas = {
        size: attrs.fields(attrs.resolve_types(each)) for size, slot in _SLOTS.items() if (each := getattr(info, slot))
    }
    is_silent = not any(field.metadata.get("scale") for fields in schemas.values() for field in fields)
    found = {}
    for size, fields in schemas.items():
        required = [field for field in fields if field.default is attrs.NOTHING]
        listed = {}
        for field in fields:
            start, scale = field.metadata.get("start"), field.metadata.get("scale")
            if is_silent and field.type is float and field in (required or fields):
                scale = 1.0
            if start is None and scale:
                start = field.default if isinstance(field.default, float) else 0.0
            if start is not None:
                listed[field.name] = Field(start, scale)
        if any(field.scale for field in listed.values()):
            found[size] = listed
            is_silent = False
    return found


def starting_values(fields: Mapping[str, Field], given: Mapping[str, Any], *, is_pair: bool) -> dict[str, Any]:
    """A pair keeps only its fixed numbers, such as NRTL's alpha: the rest may be in another unit or direction."""
    starts = {key: field.start for key, field in fields.items()}
    if not is_pair:
        return starts | dict(given)
    return starts | {
        key: given[key] for key, f in fields.items() if key in given and not f.scale and isinstance(f.start, float)
    }
