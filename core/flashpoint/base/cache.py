"""A cache of plain data in the user's cache folder. Whatever goes wrong with it, the value is computed anew."""

import hashlib
import json
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

FOLDER_VARIABLE = "FLASHPOINT_CACHE_DIR"
_NO_FOLDER = "none"
_HEAD, _MIDDLE = '{"checksum": "', '", "value": '
_MOST_IN_MEMORY = 2000


class Cache:
    """Keeps a plugin's slow results from one run to the next.

    Parameters
    ----------
    code : path
        The plugin's folder. A change to a Python, TOML, CSV or JSON file in it starts the cache afresh.
    distributions : sequence of str, optional
        The installed packages that the results depend on. So does a change of their versions.

    Examples
    --------
    >>> import tempfile
    >>> from flashpoint.plugin import Cache
    >>> Cache(tempfile.mkdtemp(), ["numpy"]).get(["squares", 3], lambda: (1, 4, 9))
    [1, 4, 9]
    """

    def __init__(self, code: str | os.PathLike[str], distributions: Sequence[str] = ()) -> None:
        self._code, self._distributions = Path(code), distributions
        self._in_memory: dict[str, str] = {}

    def get(self, key: list[Any], compute: Callable[[], Any]) -> Any:
        """Return `compute()` as JSON would give it back, so that a first and a later run see the very same data.

        Parameters
        ----------
        key : list
            Plain data that settles the result.
        compute : callable
            Takes no arguments, and returns plain data. It is called only if the key is new.
        """
        name, chosen = _digest(json.dumps(key)), os.environ.get(FOLDER_VARIABLE)
        if chosen == _NO_FOLDER:
            if len(self._in_memory) >= _MOST_IN_MEMORY:
                self._in_memory.clear()
            return json.loads(self._in_memory.get(name) or self._in_memory.setdefault(name, json.dumps(compute())))
        path = Path(chosen or self._usual_folder, self._version, f"{name[:32]}.json")
        with suppress(OSError, ValueError, RecursionError):
            entry = path.read_text(encoding="ascii")
            checksum, _, text = entry.removeprefix(_HEAD).removesuffix("}").partition(_MIDDLE)
            if checksum == _digest(name, text):
                return json.loads(text)
        text = json.dumps(compute())
        scratch = path.with_name(f".{os.urandom(8).hex()}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            scratch.write_text(f"{_HEAD}{_digest(name, text)}{_MIDDLE}{text}}}", encoding="ascii")
            scratch.replace(path)
        except OSError:
            with suppress(OSError):
                scratch.unlink()
        return json.loads(text)

    @cached_property
    def _usual_folder(self) -> Path:
        import platformdirs

        return platformdirs.user_cache_path("flashpoint")

    @cached_property
    def _version(self) -> str:
        from importlib import metadata

        digest = hashlib.sha256(" ".join(map(metadata.version, self._distributions)).encode())
        for path in sorted(self._code.rglob("*.*")):
            if path.suffix in (".py", ".toml", ".csv", ".json"):
                digest.update(path.read_bytes())
        return digest.hexdigest()[:16]


def _digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
