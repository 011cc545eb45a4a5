"""A cache of plain data in the user's cache folder. Whatever goes wrong with it, the value is computed anew."""

import hashlib
import json
import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

FOLDER_VARIABLE = "FLASHPOINT_CACHE_DIR"
_NO_FOLDER = "none"
_HEAD, _MIDDLE = '{"checksum": "', '", "value": '
_MOST_IN_MEMORY = 2000
_in_memory: dict[str, str] = {}


@cache
def _versions() -> str:
    """Changes with the data packages, and with the code that reads them."""
    digest = hashlib.sha256(" ".join(map(metadata.version, ("chemicals", "thermo"))).encode())
    for path in sorted(path for kind in ("py", "toml", "csv") for path in Path(__file__).parent.rglob(f"*.{kind}")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _folder() -> Path:
    if chosen := os.environ.get(FOLDER_VARIABLE):
        return Path(chosen)
    return _users_folder(os.environ.get("XDG_CACHE_HOME"), os.environ.get("HOME"))


@cache
def _users_folder(*settings: str | None) -> Path:
    """Slow to work out, so it is kept for as long as these settings stay."""
    import platformdirs

    return platformdirs.user_cache_path("flashpoint")


def _digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def cached(key: list[Any], compute: Callable[[], Any]) -> Any:
    """`compute()` as JSON would give it back, so that a first and a later run see the very same data."""
    name = _digest(json.dumps(key))
    if os.environ.get(FOLDER_VARIABLE) == _NO_FOLDER:
        if len(_in_memory) >= _MOST_IN_MEMORY:
            _in_memory.clear()
        return json.loads(_in_memory.get(name) or _in_memory.setdefault(name, json.dumps(compute())))
    path = _folder() / _versions() / f"{name[:32]}.json"
    with suppress(OSError, ValueError, RecursionError):
        checksum, _, text = path.read_text(encoding="ascii").removeprefix(_HEAD).removesuffix("}").partition(_MIDDLE)
        if checksum == _digest(name, text):
            return json.loads(text)
    text = json.dumps(compute())
    scratch = path.with_name(f".{secrets.token_hex(8)}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.write_text(f"{_HEAD}{_digest(name, text)}{_MIDDLE}{text}}}", encoding="ascii")
        scratch.replace(path)
    except OSError:
        with suppress(OSError):
            scratch.unlink()
    return json.loads(text)
