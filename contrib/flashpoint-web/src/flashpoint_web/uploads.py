"""Tells what a dropped file or a paste is, and reads a config."""

import json
from pathlib import Path, PurePath
from typing import Any, Literal

from flashpoint import InputError
from flashpoint.toolkit import read_document
from flashpoint_web import limits, requests
from flashpoint_web.refusal import Refusal

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_PDF_HEADER_BYTES = 1024  # a PDF's signature may stand anywhere within these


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
    return requests.checked_config(document)
