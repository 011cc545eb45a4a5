"""Reads and checks a request before any worker sees it."""

import difflib
import json
import re
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.requests import Request

from flashpoint_web import limits, schema
from flashpoint_web.amounts import in_stated_unit
from flashpoint_web.refusal import Refusal

_CODE_OF_FIELD = {"unit": "unknown-unit", "format": "unknown-format", "leave_out_unknown": "wrong-type"}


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


async def json_object(request: Request) -> dict[str, Any]:
    try:
        document = json.loads(await body(request, limits.JSON_BYTES), object_pairs_hook=_unique)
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
    if "library" in config:
        raise Refusal(
            400, "file-not-allowed", "library: a request may name no file. Start the server with --library instead."
        )
    _check(schema.Config, config)
    return config


def checked_question(question: dict[str, Any]) -> dict[str, Any]:
    """A config, with any test results and the task's own settings."""
    _check(schema.Question, question)
    return {**question, "config": checked_config(question.get("config")), "is_page": True}


def one_number(request: Request) -> dict[str, Any]:
    """Every parameter that is no setting is an ingredient."""
    given = _unique(request.query_params.multi_items())
    settings = {key: given.pop(key) for key in schema.NumberQuery.model_fields if key in given and key != "amounts"}
    if not given:
        raise Refusal(400, "missing-amount", "Give the amounts and the basis, as in ?ethanol=40&water=60&basis=volume.")
    models = {key: settings[key] for key in ("activity", "mixing") if key in settings}
    amounts = in_stated_unit(given, settings.get("amounts_in"))
    config = {"mixture": {"basis": settings.get("basis"), "amounts": amounts}, "models": models}
    return {**settings, "config": checked_config(config)}


async def upload(request: Request, own_settings: Sequence[str] = (), most: int = limits.TABLE_BYTES) -> dict[str, Any]:
    """A file, with the settings for a table and the route's own."""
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
