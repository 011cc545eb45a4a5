"""The OpenAPI description of the service, made from its schema."""

from typing import Any

from pydantic.json_schema import models_json_schema

from flashpoint_web import limits, schema

_REFERENCES, _DEFINED = models_json_schema(
    [(model, "validation") for model in (schema.Config, schema.Estimate, schema.Error)],
    ref_template="#/components/schemas/{model}",
)
_CONFIG, _ESTIMATE, _ERROR = _REFERENCES.values()
_TEXTS = {"type": "array", "items": {"type": "string"}}
_FILE = {"type": "string", "format": "binary"}


def _content(of: dict[str, Any], *types: str) -> dict[str, Any]:
    return {"content": {each: {"schema": of} for each in types or ("application/json",)}}


def _operation(summary: str, answer: dict[str, Any], query: Any = None, **more: Any) -> dict[str, Any]:
    fields = query.model_json_schema()["properties"] if query else {}
    parameters = [
        {"name": name, "in": "query", "required": query.model_fields[name].is_required(), "schema": field}
        for name, field in fields.items()
    ]
    fault = {"description": "A fault, or a limit.", **_content(_ERROR)}
    responses = {"200": {"description": "The answer.", **answer}, "4XX": fault}
    return {"summary": summary, "parameters": parameters, **more, "responses": responses}


_ESTIMATING = _operation(
    "The flash point, interval, classes and warnings of a config's mixture.",
    _content(_ESTIMATE),
    requestBody={"required": True, **_content(_CONFIG)},
)
_NUMBER = _operation(
    "One number, or `none`, for a spreadsheet's WEBSERVICE function. With ranges, `value` can ask for the worst case.",
    _content({"type": "string"}, "text/plain"),
    schema.NumberQuery,
)
_TABLE = _operation(
    "`flashpoint batch` on the body. With Accept: application/x-ndjson, lines of progress come first, and "
    "the last line holds the summary and the `file` in base64, or an Error.",
    _content(_FILE, "text/csv", "application/octet-stream", "application/x-ndjson"),
    schema.TableQuery,
    requestBody={"required": True, **_content(_FILE, "application/octet-stream")},
)
_NAMES = _operation("Names that complete `q`.", _content(_TEXTS), schema.NamesQuery)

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
        "/api/estimate": {"post": _ESTIMATING},
        "/api/flash-point": {"get": _NUMBER},
        "/api/table": {"post": _TABLE},
        "/api/names": {"get": _NAMES},
        "/api/models": {"get": _operation("The installed models and schemes.", _content({"type": "object"}))},
    },
    "components": {"schemas": _DEFINED["$defs"]},
}
