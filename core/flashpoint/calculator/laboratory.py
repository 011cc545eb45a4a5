"""Finds what the libraries know of tests: the tables that they name, and the calibrations that they hold."""

import pkgutil
from pathlib import Path
from typing import NamedTuple

import attrs

from flashpoint.base.notices import Notice
from flashpoint.config.calibration import Calibration
from flashpoint.config.document import parse_config
from flashpoint.config.files import read_document
from flashpoint.config.schema import Config
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.registry.host import HOST
from flashpoint.specs.component import Basis
from flashpoint.substances.lookup.sources import library_paths

_KEYS = ("tests", "calibration", "basis")
_MOST_KEPT = 4
_solved: dict[object, tuple[Calibration, ...]] = {}
"""A service composes for every request, and would solve all the tests each time."""


class Laboratory(NamedTuple):
    tables: dict[Path, Basis | None]
    """Each with the basis that the file which names it states."""
    stored: tuple[Calibration, ...]


def laboratory_of(config: Config) -> Laboratory:
    """Return the tables of tests that a config and its libraries name, and the libraries' calibrations."""
    # An export looks nothing up, and holds the tests that it was made with.
    paths = [path for path in library_paths(config) if config.sources != () and _is_document(path)]
    libraries = [
        parse_config({key: value for key, value in read_document(path).items() if key in _KEYS}, path) for path in paths
    ]
    tables = {path: basis for each in (*libraries, config) for path, basis in each.tests}
    return Laboratory(tables, tuple(each.calibration for each in libraries if each.calibration))


def _is_document(path: Path) -> bool:
    """Tell whether a library can name tests. A spreadsheet of materials cannot, and standard input is read once."""
    return path.is_file() and path.suffix.lower() not in (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def calibrations_of(config: Config, registry: Registry) -> tuple[Calibration, ...]:
    """Return the libraries' calibrations, and one for each table of tests. No file is written."""
    tables, stored = laboratory_of(config)
    if not tables:
        return stored
    if HOST in attrs.astuple(config.models):
        text = "The laboratory's tests are not used: a host's functions know only the host's own components."
        return (*stored, Calibration(models={}, tests=(), notices=(Notice("calibration-ignored", text),)))
    # What one product's config says of its ingredients, its rest or its basis does not hold for the tested samples.
    shifted = [each for each in (config.calibration, *stored) if each and each.shifts]
    for_tests = Config(
        definitions=config.declared if config.tests or config.pairs else (),
        library_calibrations=tuple(attrs.evolve(each, tests=()) for each in shifted),
        **{key: getattr(config, key) for key in ("models", "pairs", "parameters", "libraries", "sources", "prefer")},
    )
    models = tuple(entry.model for entry in registry.entries() if entry.kind != "scheme")
    key = repr(for_tests), models, tuple(tables.items()), tuple(map(version_of, (*library_paths(config), *tables)))
    if (found := _solved.get(key)) is None:
        learn = pkgutil.resolve_name(defaults.READER_OF_TESTS)
        found = (*stored, *(learn(for_tests, registry, path, basis) for path, basis in tables.items()))
        if len(_solved) >= _MOST_KEPT:
            _solved.clear()
        _solved[key] = found
    return found


def version_of(path: Path) -> tuple[str, int, int] | None:
    """Return what changes when the file at `path` is saved again, or None if there is no such file."""
    return (str(path.resolve()), (stat := path.stat()).st_mtime_ns, stat.st_size) if path.is_file() else None
