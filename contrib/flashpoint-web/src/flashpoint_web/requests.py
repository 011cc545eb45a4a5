"""Reads and checks a request before any worker sees it."""

import difflib
import json
import re
from collections.abc import Sequence
from typing import Any

from starlette.requests import Request

from flashpoint_web import limits
from flashpoint_web.refusal import Refusal

_SETTINGS = ("basis", "unit", "value", "activity", "mixing", "amounts_in")
_TABLE_SETTINGS = ("name", "format", "basis", "activity", "mixing", "rest", "sheet", "layout", "decimal", "encoding")
_TABLE_LISTS = ("keep", "non_volatile")
_NUMBER = re.compile(r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_BARE_AMOUNT = re.compile(rf"[\s<>≤≥=~]*{_NUMBER.pattern}(?:\s*(?:-|–|to)[\s<≤=]*{_NUMBER.pattern})?\s*")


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


def checked_config(config: object) -> dict[str, Any]:
    # Anything but an object could be taken for a path.
    if not isinstance(config, dict):
        raise Refusal(400, "wrong-type", "The config must be a JSON object.")
    if "library" in config:
        raise Refusal(
            400, "file-not-allowed", "library: a request may name no file. Start the server with --library instead."
        )
    mixture = config.get("mixture")
    for listed in (config.get("components"), mixture.get("amounts") if isinstance(mixture, dict) else None):
        if isinstance(listed, list | dict) and len(listed) > limits.COMPONENTS:
            raise Refusal(413, "over-limit", f"There are over {limits.COMPONENTS} components, which is the limit here.")
    return config


def checked_question(question: dict[str, Any]) -> dict[str, Any]:
    """A config, with any test results and the task's own settings."""
    tests = question.get("tests", [])
    if not isinstance(tests, list) or len(tests) > limits.TESTS:
        raise Refusal(413, "over-limit", f"tests must be a list of at most {limits.TESTS}.")
    if question.get("unit", "C") not in ("C", "F", "K"):
        raise Refusal(400, "unknown-unit", "unit must be C, F or K.")
    return {**question, "config": checked_config(question.get("config")), "is_page": True}


def one_number(request: Request) -> dict[str, Any]:
    """Every parameter that is no setting is an ingredient."""
    given = _unique(request.query_params.multi_items())
    settings = {key: given.pop(key) for key in _SETTINGS if key in given}
    if "basis" not in settings or not given:
        code = "missing-basis" if given else "missing-amount"
        raise Refusal(400, code, "Give the amounts and the basis, as in ?ethanol=40&water=60&basis=volume.")
    models = {key: settings[key] for key in ("activity", "mixing") if key in settings}
    amounts = _in_stated_unit(given, settings.get("amounts_in"))
    config = {"mixture": {"basis": settings["basis"], "amounts": amounts}, "models": models}
    return {**settings, "config": checked_config(config)}


def _in_stated_unit(amounts: dict[str, str], unit: str | None) -> dict[str, str]:
    """A cell that shows 40 % sends 0.4, which beside `rest` would be taken as 0.4 %."""
    if unit not in (None, "percent", "fraction"):
        raise Refusal(400, "unknown-unit", "amounts_in must be percent or fraction.")
    bare = {name: _numbers_in(text) for name, text in amounts.items() if _BARE_AMOUNT.fullmatch(text)}
    if unit == "fraction":
        if any(number > 1 for numbers in bare.values() for number in numbers):
            raise Refusal(400, "bad-amount", "A fraction cannot be over 1. For per cent, write amounts_in=percent.")
        return amounts | {name: _NUMBER.sub(_as_percent, amounts[name]) + " %" for name in bare}
    if unit == "percent":
        return amounts | {name: f"{amounts[name]} %" for name in bare}
    # Every word for the rest lacks a number of its own, but for "ad 100" and its like.
    has_rest = any(re.fullmatch(r"\W*[^\W\d]\D*(100\s*%?)?\s*", text) for text in amounts.values())
    if has_rest and 0 < max((max(numbers) for numbers in bare.values()), default=0) <= 1:
        raise Refusal(
            400,
            "ambiguous-amounts",
            "The amounts beside the rest look like fractions: a cell that shows 40 % sends 0.4. "
            "Add amounts_in=fraction, or amounts_in=percent if they are per cent.",
            ["amounts_in=fraction", "amounts_in=percent"],
        )
    return amounts


def _numbers_in(text: str) -> list[float]:
    return [float(number.replace(",", ".")) for number in _NUMBER.findall(text)]


def _as_percent(number: re.Match[str]) -> str:
    return f"{100 * _numbers_in(number[0])[0]:.12g}"


async def upload(request: Request, own_settings: Sequence[str] = (), most: int = limits.TABLE_BYTES) -> dict[str, Any]:
    """A file, with the settings for a table and the route's own."""
    given = request.query_params
    settings = (*_TABLE_SETTINGS, *_TABLE_LISTS, "column", "leave_out_unknown", *own_settings)
    if unknown := given.keys() - settings:
        key = min(unknown)[:100]
        raise Refusal(
            400,
            "unknown-key",
            f"'{key}' is no setting. Use: {', '.join(settings)}.",
            difflib.get_close_matches(key, settings, n=1),
        )
    if given.get("format", "csv") not in ("csv", "xlsx"):
        raise Refusal(400, "unknown-format", "format must be csv or xlsx.")
    return {
        **{key: given.get(key) or None for key in (*_TABLE_SETTINGS, *own_settings)},
        **{key: tuple(given.getlist(key)) for key in _TABLE_LISTS},
        "columns": dict(each.rpartition("=")[::2] for each in given.getlist("column")),
        "name": re.sub(r"[^\w .,%&+()-]", "_", given.get("name") or "table")[-100:],
        "leave_out_unknown": given.get("leave_out_unknown") == "true",
        "content": await body(request, most),
    }
