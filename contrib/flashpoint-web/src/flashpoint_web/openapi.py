"""The OpenAPI description of the service."""

from typing import Any

from flashpoint_web import limits

QUESTIONS = ("ingredients", "total", "view", "sweep", "dilute", "evaporate", "headspace", "report", "export")

_TEXT = {"type": "string"}
_BASIS = {"enum": ["mole", "mass", "volume"]}
_CELSIUS = {"type": ["number", "null"]}
_TEXTS = {"type": "array", "items": _TEXT}
_CODE = {"description": "For programs. It stays the same in later releases.", **_TEXT}


def _object(required: list[str], **properties: Any) -> dict[str, Any]:
    return {"type": "object", "required": required, "properties": properties}


def _content(schema: dict[str, Any], *types: str) -> dict[str, Any]:
    return {"content": {each: {"schema": schema} for each in types or ("application/json",)}}


def _named(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def _query(**schemas: dict[str, Any]) -> list[dict[str, Any]]:
    return [{"name": name, "in": "query", "schema": schema} for name, schema in schemas.items()]


def _operation(summary: str, answer: dict[str, Any], **more: Any) -> dict[str, Any]:
    fault = {"description": "A fault, or a limit.", **_content(_named("Error"))}
    return {"summary": summary, **more, "responses": {"200": {"description": "The answer.", **answer}, "4XX": fault}}


_AMOUNTS = {
    "type": "object",
    "additionalProperties": {"type": ["number", "string"]},
    "maxProperties": limits.COMPONENTS,
}
_SCHEMAS = {
    "Error": _object(
        ["error", "code", "suggestions"],
        error={"description": "For people. Its wording may change.", **_TEXT},
        code=_CODE,
        suggestions={"description": "What may have been meant, the likeliest first.", **_TEXTS},
    ),
    "Notice": _object(
        ["code", "text", "severity", "components"],
        code=_CODE,
        text=_TEXT,
        severity={"enum": ["doubt", "warning", "info"]},
        components=_TEXTS,
    ),
    "Config": {
        "description": "As docs/config.md describes it, without `library`.",
        "examples": [{"mixture": {"basis": "volume", "amounts": {"ethanol": 40, "water": 60}}}],
        **_object(
            ["mixture"],
            mixture=_object(["basis", "amounts"], basis=_BASIS, amounts=_AMOUNTS),
            models=_object([], activity=_TEXT, mixing=_TEXT),
            components={"type": "array", "items": {"type": ["string", "object"]}, "maxItems": limits.COMPONENTS},
        ),
    },
    "Estimate": {
        "description": "What `flashpoint run --json` prints. docs/guide.md lists all the keys.",
        **_object(
            ["status", "flash_point_C", "interval_C", "classification", "notices"],
            status={"enum": ["ok", "no-flash-point"]},
            flash_point_C=_CELSIUS,
            worst_case_C=_CELSIUS,
            interval_C={"type": ["array", "null"], "items": _CELSIUS},
            classification={"type": "object"},
            notices={"type": "array", "items": _named("Notice")},
        ),
    },
}
_FILE = {"type": "string", "format": "binary"}

DESCRIPTION = {
    "openapi": "3.1.0",
    "info": {
        "title": "flashpoint",
        "version": "1",
        "description": (
            f"An estimate is not a test result. Limits: {limits.JSON_BYTES // 1000} kB, {limits.COMPONENTS} components "
            f"and {limits.SECONDS:g} s; for a table, {limits.TABLE_BYTES // 10**6} MB, {limits.ROWS:,} rows and "
            f"{limits.TABLE_SECONDS:g} s."
        ),
    },
    "paths": {
        "/api/estimate": {
            "post": _operation(
                "The flash point, interval, classes and warnings of a config's mixture.",
                _content(_named("Estimate")),
                requestBody={"required": True, **_content(_named("Config"))},
            )
        },
        "/api/flash-point": {
            "get": _operation(
                "One number, or `none`, for a spreadsheet's WEBSERVICE function. With ranges, the worst case.",
                _content(_TEXT, "text/plain"),
                parameters=[
                    {"name": "amounts", "in": "query", "required": True, "explode": True, "schema": _AMOUNTS},
                    {"name": "basis", "in": "query", "required": True, "schema": _BASIS},
                    *_query(unit={"enum": ["C", "F", "K"]}, activity=_TEXT, mixing=_TEXT),
                    *_query(amounts_in={"description": "The unit of bare amounts.", "enum": ["percent", "fraction"]}),
                    *_query(value={"description": "flash_point, worst_case, low, high, or a scheme's name.", **_TEXT}),
                ],
            )
        },
        "/api/table": {
            "post": _operation(
                "`flashpoint batch` on the body. With Accept: application/x-ndjson, lines of progress come first, and "
                "the last line holds the summary and the `file` in base64, or an Error.",
                _content(_FILE, "text/csv", "application/octet-stream", "application/x-ndjson"),
                requestBody={"required": True, **_content(_FILE, "application/octet-stream")},
                parameters=[
                    *_query(basis=_BASIS, format={"enum": ["csv", "xlsx"]}, keep=_TEXTS, non_volatile=_TEXTS),
                    *_query(
                        **dict.fromkeys(("name", "activity", "mixing", "sheet", "layout", "decimal", "encoding"), _TEXT)
                    ),
                    *_query(leave_out_unknown={"type": "boolean"}, rest=_TEXT),
                    *_query(column={"description": "A column's title or number, and its role: 3=id.", **_TEXTS}),
                ],
            )
        },
        "/api/names": {"get": _operation("Names that complete `q`.", _content(_TEXTS), parameters=_query(q=_TEXT))},
        "/api/models": {"get": _operation("The installed models and schemes.", _content({"type": "object"}))},
    },
    "components": {"schemas": _SCHEMAS},
}
