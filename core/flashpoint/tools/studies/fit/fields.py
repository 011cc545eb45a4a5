"""Which of a model's parameters a fit varies, and where they start."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from flashpoint.specs.models import ModelInfo

# The kinds of parameter table, each known by the number of components that it belongs to.
SHARED, OF_COMPONENT, OF_PAIR = 0, 1, 2
_SLOTS = {OF_PAIR: "pair_parameters", SHARED: "shared_parameters", OF_COMPONENT: "component_parameters"}


class Field(NamedTuple):
    start: Any
    scale: float | None
    """A typical change in it. None if it stays fixed."""


def fitted_fields(info: ModelInfo) -> dict[int, dict[str, Field]]:
    """Return the fields of each kind of table that has something to vary.

    If a model gives no field a `scale`, the numbers of its first kind of table are varied: the required ones, if it
    has any.
    """
    schemas = {
        size: attrs.fields(attrs.resolve_types(each)) for size, slot in _SLOTS.items() if (each := getattr(info, slot))
    }
    must_guess_scales = not any(field.metadata.get("scale") for fields in schemas.values() for field in fields)
    found = {}
    for size, fields in schemas.items():
        required = [field for field in fields if field.default is attrs.NOTHING]
        listed = {}
        for field in fields:
            start, scale = field.metadata.get("start"), field.metadata.get("scale")
            if must_guess_scales and field.type is float and field in (required or fields):
                scale = 1.0
            if start is None and scale:
                start = field.default if isinstance(field.default, float) else 0.0
            if start is not None:
                listed[field.name] = Field(start, scale)
        if any(field.scale for field in listed.values()):
            found[size] = listed
            must_guess_scales = False
    return found


def starting_values(fields: Mapping[str, Field], given: Mapping[str, Any], *, is_pair: bool) -> dict[str, Any]:
    """A pair keeps only its fixed numbers, such as NRTL's alpha: the rest may be in another unit or direction."""
    starts = {key: field.start for key, field in fields.items()}
    if not is_pair:
        return starts | dict(given)
    fixed_numbers = [key for key, field in fields.items() if not field.scale and isinstance(field.start, float)]
    return starts | {key: given[key] for key in fixed_numbers if key in given}
