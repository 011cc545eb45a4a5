"""Fills attrs classes from config tables with cattrs, and words its complaints for people."""

import sys
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, Literal, TypeVar, get_args, get_origin

import attrs
import cattrs

from flashpoint.base.errors import InputError, not_a_choice
from flashpoint.base.units import JoulePerMole, Kelvin, Pascal
from flashpoint.text import parse_quantity

T = TypeVar("T")

DIMENSIONS: dict[Any, str] = {Kelvin: "temperature", Pascal: "pressure", JoulePerMole: "molar energy"}


def _number(value: Any, _: Any) -> float:
    if isinstance(value, bool | str) or not hasattr(value, "__float__"):
        raise InputError(
            f"{value!r} is not a number. Write a plain number, without quotes or a unit.", code="wrong-type"
        )
    if not abs(value) <= sys.float_info.max:
        raise InputError("the number is not finite. Write a real value.", code="out-of-range")
    return float(value)


def _whole(value: Any, _: Any) -> int:
    if _number(value, float) % 1:
        raise InputError(f"{value!r} is not a whole number. Write one.", code="wrong-type")
    return int(value)


def _text(value: Any, _: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{value!r} is not text. Put it in quotes.", code="wrong-type")
    return value.strip()


def _flag(value: Any, _: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{value!r} is neither true nor false. Write one of them, without quotes.", code="wrong-type")
    return value


def is_literal(kind: Any) -> bool:
    origin: object = get_origin(kind)
    return origin is Literal


def choose(value: Any, literal: Any) -> Any:
    """The member of a Literal that `value` spells, in any letter case."""
    for choice in get_args(literal):
        if str(choice).lower() == str(value).strip().lower():
            return choice
    raise not_a_choice(f"{value!r} is not allowed.", value, map(str, get_args(literal)), code="unknown-choice")


def _quantity(dimension: str, value: Any, _: Any) -> float:
    return parse_quantity(value, dimension)


def _checking_keys(schema: Any, converter: cattrs.Converter) -> Any:
    fill = cattrs.gen.make_dict_structure_fn(schema, converter)
    fields: dict[str, Any] = {field.name: field for field in attrs.fields(schema) if field.init}

    def structure_table(table: Any, _: Any) -> Any:
        if not isinstance(table, Mapping):
            raise InputError(
                f"{table!r} is not a table. Write one with the keys {', '.join(fields)}.", code="wrong-type"
            )
        for key in table:
            if key not in fields:
                raise not_a_choice(f"unknown key '{key}'.", key, fields, code="unknown-key")
        for key, field in fields.items():
            if field.default is attrs.NOTHING and key not in table:
                doc = field.metadata.get("doc")
                raise InputError(f"the key '{key}' is missing. Add it{f' ({doc})' if doc else ''}.", code="missing-key")
        return fill(table, schema)

    return structure_table


def _make_converter() -> cattrs.Converter:
    converter = cattrs.Converter()
    for plain, hook in ((float, _number), (int, _whole), (str, _text), (bool, _flag)):
        converter.register_structure_hook(plain, hook)
    for unit_type, dimension in DIMENSIONS.items():
        converter.register_structure_hook(unit_type, partial(_quantity, dimension))
    converter.register_structure_hook_func(is_literal, choose)
    converter.register_structure_hook_factory(attrs.has, _checking_keys)
    return converter


_CONVERTER = _make_converter()


def _placed_errors(error: BaseException, place: str) -> Iterator[InputError]:
    """Unpack what cattrs raised into errors that each name their key."""
    if isinstance(error, BaseExceptionGroup):
        for inner in error.exceptions:
            notes = getattr(inner, "__notes__", ())
            steps = [f".{note.name}" for note in notes if isinstance(note, cattrs.AttributeValidationNote)]
            steps += [f".{note.index}" for note in notes if isinstance(note, cattrs.IterableValidationNote)]
            yield from _placed_errors(inner, place + "".join(steps[:1]))
    elif isinstance(error, InputError):
        yield InputError(f"{place}: {error}", code=error.code, suggestions=error.suggestions)
    elif isinstance(error, ValueError):
        yield InputError(f"{place}: {error.args[0]}", code="bad-value")
    else:
        yield InputError(f"{place}: the value has the wrong form ({error}). See docs/config.md.", code="wrong-type")


def structure(value: Any, schema: type[T], place: str) -> T:
    """`value` as an instance of `schema`, or an InputError that names `place` and the key at fault."""
    try:
        return _CONVERTER.structure(value, schema)
    except (ValueError, TypeError, AttributeError, cattrs.BaseValidationError) as error:
        raise next(_placed_errors(error, place)) from None


def unstructure(value: object) -> Any:
    """An attrs instance as plain data."""
    return _CONVERTER.unstructure(value)
