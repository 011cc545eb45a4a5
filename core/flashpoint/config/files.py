"""Configs on disk, as TOML or JSON."""

import hashlib
import json
import os
import pkgutil
import re
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import accumulate, chain
from pathlib import Path
from typing import Any

from flashpoint.base.errors import InputError, at
from flashpoint.base.files import atomic_output, check_output, decode, read_bytes
from flashpoint.config.document import parse_config
from flashpoint.config.schema import Config
from flashpoint.specs.properties import PROPERTIES, Property

MAX_MEGABYTES = 10
MAX_DEPTH = 20
MAX_KEY_LENGTH = 1000
# Strings and comments, in which brackets and dots mean nothing.
_INERT = re.compile(r'"""(?s:.*?)(?:"""|\Z)|\'\'\'(?s:.*?)(?:\'\'\'|\Z)|"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*+\'?|#.*')
_TOO_DEEP = f"it nests deeper than the limit of {MAX_DEPTH} levels. See docs/config.md for a config's form."
_SIGNATURE = "\n# Exported by flashpoint: "
CONFIG_FORMATS = (".toml", ".json")
TABLE_FORMATS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
# Reading cells is a tool's job. It loads only when a library is a spreadsheet, and gives the document of a config.
_TABLE_READER = "flashpoint.tools.tables.library:read_materials"

ConfigLike = str | os.PathLike[str] | Mapping[str, Any] | Iterable[str | Mapping[str, Any]] | Config


def load_config(config: ConfigLike) -> Config:
    """A config from a path, a mapping of the same shape, or a list of components."""
    if isinstance(config, Config):
        return config
    if isinstance(config, str | os.PathLike):
        return parse_config(read_document(Path(config)), Path(config))
    if isinstance(config, Mapping):
        _check_shape(config)
        return parse_config(config)
    if isinstance(config, Iterable) and not isinstance(config, set | frozenset):
        return parse_config({"components": list(config)})
    raise InputError(
        f"{config!r} is not a config. Pass a path, a mapping, or an ordered list of names.", code="wrong-type"
    )


def read_library(path: Path, properties: Mapping[str, Property] = PROPERTIES) -> Config:
    """Read a file of components and pairs. Unlike a config, it may be long and may pair components that it lacks.

    Parameters
    ----------
    path : Path
        A TOML or JSON file, or a spreadsheet with a row a material, such as one of a `SourceContext`'s libraries.
    properties : mapping, optional
        A `SourceContext`'s, so that a spreadsheet's columns may hold those that plugins declare.

    Returns
    -------
    Config
        Its `components` and `pairs`, checked and in SI.

    Examples
    --------
    >>> from pathlib import Path
    >>> from flashpoint.plugin import read_library
    >>> read_library(Path("docs/examples/li-library.toml")).components[0].name
    'octane'
    """
    is_table = path.suffix.lower() in TABLE_FORMATS
    document = pkgutil.resolve_name(_TABLE_READER)(path, properties) if is_table else read_document(path)
    return parse_config(document, path, is_library=True)


def read_document(path: Path, content: bytes | None = None) -> Mapping[str, Any]:
    """Read TOML or JSON, in any encoding. If the `content` is given, the path is only its name."""
    if content is None:
        content = read_bytes(path, MAX_MEGABYTES)
    with at(path):
        text, _ = decode(content)
        is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
        _check_text(text)
        try:
            document = json.loads(text, object_pairs_hook=_without_duplicates) if is_json else tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            syntax = "JSON" if is_json else "TOML"
            raise InputError(
                f"not valid {syntax}: {error}. Correct it there; docs/config.md has examples.", code="bad-syntax"
            ) from None
        if not isinstance(document, dict):
            raise InputError('the top level must be an object, such as {"components": [...]}.', code="wrong-type")
        _check_shape(document)
    return document


def _check_text(text: str) -> None:
    """Before parsing, which takes time and memory in the square of a dotted key's length."""
    bare = _INERT.sub("", text)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in re.findall(r"[\[\]{}]", bare))
    dots = (part.count(".") for part in re.split(r"[=,\n\[\]{}]", bare))
    if any(depth > MAX_DEPTH for depth in chain(depths, dots)):
        raise InputError(_TOO_DEEP, code="over-limit")


def _check_shape(value: object, depth: int = 0) -> None:
    if depth > MAX_DEPTH:
        raise InputError(_TOO_DEEP, code="over-limit")
    if isinstance(value, Mapping) and (long_keys := [key for key in value if len(str(key)) > MAX_KEY_LENGTH]):
        raise InputError(
            f"the key '{long_keys[0]!s:.30}...' is over the limit of {MAX_KEY_LENGTH} characters. Shorten it.",
            code="over-limit",
        )
    for inner in value.values() if isinstance(value, Mapping) else value if isinstance(value, list) else ():
        _check_shape(inner, depth + 1)


def _without_duplicates(items: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in items:
        if key in table:
            raise ValueError(f"duplicate key '{key}'")
        table[key] = value
    return table


def write_document(document: Mapping[str, Any], path: Path) -> None:
    """Write JSON if the name ends so, and else TOML, whole or not at all."""
    text = _json(document) if path.suffix.lower() == ".json" else _signed(_toml(document))
    with atomic_output(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def check_export(path: Path, inputs: Iterable[Path | None]) -> None:
    """Raise InputError unless a config can be written there. Only an export that nobody has edited is replaced."""
    check_output(path, inputs, CONFIG_FORMATS)
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    if re.search("[={]", text) and text != _signed(text.rpartition(_SIGNATURE)[0]) and not _is_json_export(text):
        raise InputError(
            f"{path}: the export would replace a library, a config or values of your own. Choose another name, or "
            "delete that file.",
            code="output-is-input",
        )


def _signed(text: str) -> str:
    return f"{text}{_SIGNATURE}{hashlib.sha256(text.encode()).hexdigest()[:12]}\n"


def _is_json_export(text: str) -> bool:
    """JSON has no room for a signature. An export has its own layout, and the origin of every value."""
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        document = json.loads(text)
        values = [
            each[key] for each in document["components"] for key in PROPERTIES if key in each and "parts" not in each
        ]
        return text == _json(document) and document["sources"] == [] and all("origin" in value for value in values)
    return False


def _json(document: Mapping[str, Any]) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False)


def _toml(document: Mapping[str, Any]) -> str:
    """TOML in the style of the examples: a header for each top-level table, and inline tables below it."""
    import tomlkit

    def inline(value: Any) -> Any:
        if isinstance(value, Mapping):
            table = tomlkit.inline_table()
            table.update({key: inline(item) for key, item in value.items()})
            return table
        if isinstance(value, list):
            array = tomlkit.array()
            array.extend(inline(item) for item in value)
            return array
        return value

    def section(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: inline(item) for key, item in value.items()}
        return [section(item) for item in value] if isinstance(value, list) else value

    return tomlkit.dumps({key: section(value) for key, value in document.items()})
