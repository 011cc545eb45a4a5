"""Reads and checks a request before any worker sees it."""

import difflib
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePath
from typing import Any, Literal

from pydantic import BaseModel, ValidationError
from starlette.requests import Request

from flashpoint import InputError
from flashpoint.text import parse_amount, parse_unit
from flashpoint.toolkit import read_document
from flashpoint_web import limits, schema
from flashpoint_web.document import refuse_files
from flashpoint_web.refusal import Refusal

_CODE_OF_FIELD = {"unit": "unknown-unit", "format": "unknown-format", "leave_out_unknown": "wrong-type"}
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_PDF_HEADER_BYTES = 1024  # a PDF's signature may stand anywhere within these


def too_large(most: int) -> Refusal:
    return Refusal(413, "over-limit", f"The request is over the limit of {most // 1000:,} kB. Use the command instead.")


async def body(request: Request, most: int) -> bytes:
    stated = request.headers.get("content-length", "0")
    if not stated.isdecimal() or len(stated) > 12 or int(stated) > most:
        raise too_large(most)
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > most:
            raise too_large(most)
    return bytes(content)


def _unique(items: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in items:
        if key in found:
            raise Refusal(400, "duplicate-key", f"'{key[:100]}' is given twice. Give it once.")
        found[key] = value
    return found


async def json_object(request: Request, most: int = limits.JSON_BYTES) -> dict[str, Any]:
    try:
        document = json.loads(await body(request, most), object_pairs_hook=_unique)
    except (ValueError, RecursionError) as error:
        raise Refusal(400, "bad-syntax", f"The body is not valid JSON: {error}.") from None
    if not isinstance(document, dict):
        raise Refusal(
            400,
            "wrong-type",
            'The body must be a JSON object, such as {"mixture": {"basis": "mass", "amounts": {...}}}.',
        )
    return document


def _check(model: type[BaseModel], given: dict[str, Any]) -> None:
    """Refuse what breaks a limit or a setting of the service. Other faults are left to flashpoint, which says more."""
    try:
        model.model_validate(given)
    except ValidationError as error:
        for fault in error.errors():
            field = str(fault["loc"][-1])
            if fault["type"] == "too_long":
                most = f"{fault['ctx']['max_length']} {field.replace('amounts', 'components')}"
                raise Refusal(413, "over-limit", f"There are over {most}, which is the limit here.") from None
            if len(fault["loc"]) == 1 and field in _CODE_OF_FIELD:
                raise Refusal(400, _CODE_OF_FIELD[field], f"{field}: {fault['msg']}.") from None


def checked_config(config: object) -> dict[str, Any]:
    # Anything but an object could be taken for a path.
    if not isinstance(config, dict):
        raise Refusal(400, "wrong-type", "The config must be a JSON object.")
    refuse_files(config)
    _check(schema.Config, config)
    return config


def checked_question(question: dict[str, Any]) -> dict[str, Any]:
    """Check a question from the page: its document, with the task's own settings."""
    _check(schema.Question, question)
    try:
        return {**question, **dict(schema.Question.model_validate(question)), "is_page": True}
    except ValidationError:
        raise Refusal(400, "bad-request", "The product is damaged. Start a new one.") from None


def _in_stated_unit(amounts: dict[str, str], unit: str | None) -> dict[str, str]:
    """Give the bare amounts a unit, "percent" or "fraction". A cell that shows 40 % sends 0.4."""
    converted = dict(amounts)
    for name, text in amounts.items() if unit else ():
        with suppress(InputError):  # It is told with the estimate.
            if parse_amount(text).unit is None:
                amount = parse_amount(text, parse_unit(unit or "")).converted()
                if unit == "fraction" and amount.high > 100:
                    message = "A fraction cannot be over 1. For per cent, write amounts_in=percent."
                    raise Refusal(400, "bad-amount", message)
                converted[name] = str(amount.written())
    return converted


def one_number(request: Request) -> dict[str, Any]:
    """Return the question in an address. Every parameter that is no setting is an ingredient."""
    given = _unique(request.query_params.multi_items())
    settings = {key: given.pop(key) for key in schema.NumberQuery.model_fields if key in given and key != "amounts"}
    if not given:
        raise Refusal(400, "missing-amount", "Give the amounts and the basis, as in ?ethanol=40&water=60&basis=volume.")
    models = {key: settings[key] for key in ("activity", "mixing") if key in settings}
    amounts = _in_stated_unit(given, settings.get("amounts_in"))
    config = {"mixture": {"basis": settings.get("basis"), "amounts": amounts}, "models": models}
    return {**settings, "config": checked_config(config)}


async def upload(request: Request, own_settings: Sequence[str] = (), most: int = limits.TABLE_BYTES) -> dict[str, Any]:
    """Return the uploaded file, with the settings for a table and the route's own."""
    given, fields = request.query_params, schema.TableQuery.model_fields
    settings = [*fields, *own_settings]
    if unknown := given.keys() - settings:
        key = min(unknown)[:100]
        raise Refusal(
            400,
            "unknown-key",
            f"'{key}' is no setting. Use: {', '.join(settings)}.",
            difflib.get_close_matches(key, settings, n=1),
        )
    lists = {key: given.getlist(key) for key, field in fields.items() if field.default == ()}
    stated = {key: value for key, value in given.items() if value} | lists
    _check(schema.TableQuery, stated)
    query = schema.TableQuery.model_validate(stated)
    return {
        **dict(query),
        **{key: stated.get(key) for key in own_settings},
        "columns": dict(each.rpartition("=")[::2] for each in query.column),
        "name": re.sub(r"[^\w .,%&+()-]", "_", query.name)[-100:],
        "content": await body(request, most),
    }


def kind_of(name: str, content: bytes) -> Literal["sheet", "table", "config"]:
    suffix = PurePath(name).suffix.lower()
    if suffix == ".pdf" or b"%PDF-" in content[:_PDF_HEADER_BYTES]:
        return "sheet"
    if suffix in (".json", ".toml") or (not suffix and content.lstrip().startswith(b"{")):
        return "config"
    if suffix in _TABLE_SUFFIXES:
        return "table"
    # Cells that were copied from a spreadsheet have tabs on most of their lines. A whole data sheet does not.
    lines = [line for line in content.splitlines() if line.strip()]
    return "table" if 2 * sum(b"\t" in line for line in lines) > len(lines) else "sheet"


def config_in(name: str, content: bytes) -> dict[str, Any]:
    if len(content) > limits.JSON_BYTES:
        raise Refusal(413, "over-limit", f"A config may have {limits.JSON_BYTES // 1000} kB here. Use the command.")
    try:
        document = dict(read_document(Path(name), content))
        json.dumps(document, allow_nan=False)  # Only what JSON holds can go back to the page.
    except InputError as error:
        raise Refusal(400, error.code, str(error)) from None
    except (ValueError, TypeError) as error:
        raise Refusal(400, "bad-syntax", f"It is not a valid config: {error}") from None
    refuse_files(document)
    return document
