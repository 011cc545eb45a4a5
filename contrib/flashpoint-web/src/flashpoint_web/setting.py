"""What all of a worker's tasks share: the plugins, the server's library, and the calculators made so far."""

import json
from functools import lru_cache
from pathlib import Path
from typing import Any

import flashpoint
from flashpoint.toolkit import Composer, version_of
from flashpoint_web.document import Config

_CACHED_SYSTEMS = 32


class Setting:
    def __init__(self, library: Path | None) -> None:
        self.library, self.registry = library, flashpoint.Registry()
        self.keywords: dict[str, Any] = {"library": library, "plugins": self.registry}
        self.common_names = flashpoint.common_names(**self.keywords)
        self._calculator = lru_cache(_CACHED_SYSTEMS)(self._compose)
        self._composer = lru_cache(1)(lambda version: Composer.open(None, **self.keywords))
        self._files = list(filter(None, Composer.open(None, **self.keywords).input_files))
        # Loads the data packages and solves the library's tests, which would count against the first request's time.
        flashpoint.compose(["ethanol", "water"], **self.keywords).estimate([1, 1], "mass")

    @property
    def version(self) -> object:
        """What changes when the library or one of its tables of tests is saved again, so that this counts at once."""
        return tuple(map(version_of, self._files))

    @property
    def composer(self) -> Composer:
        """A composer with no config, to look up names."""
        return self._composer(self.version)

    def calculator(self, config: Config) -> flashpoint.Calculator:
        return self._calculator(json.dumps(config), self.version)

    def _compose(self, written: str, version: object) -> flashpoint.Calculator:
        return flashpoint.compose(json.loads(written), **self.keywords)

    def installed(self, kind: Any) -> dict[str, Any]:
        """Return the registry's entries of one kind, by name."""
        return {self.registry.unambiguous_name(each): each for each in self.registry.entries(kind)}
