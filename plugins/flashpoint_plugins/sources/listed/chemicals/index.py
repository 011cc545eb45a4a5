"""Searches the identifier files of `chemicals`.

Its own search returns one hit and hides the rivals, and takes seconds to load. Scanning the files gives every hit.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

import attrs
import numpy as np
from chemicals import identifiers
from numpy.typing import NDArray

from flashpoint.plugin import name_key

_FORMULA, _INCHI_KEY, _FIRST_NAME = 2, 6, 7
_CURATED = (
    identifiers.PUBCHEM_IONORGANIC_DB_NAME,
    identifiers.PUBCHEM_EXAMPLE_DB_NAME,
    identifiers.PUBCHEM_SMALL_DB_NAME,
)
_TIERS = (_CURATED, (identifiers.PUBCHEM_LARGE_DB_NAME,))


@attrs.frozen
class Substance:
    cas: str
    formula: str
    molar_mass: float
    smiles: str
    inchi_key: str
    names: tuple[str, ...]
    """The systematic name, the common name, then synonyms."""
    is_curated: bool

    @property
    def name(self) -> str:
        return self.names[1] or self.names[0]

    @property
    def skeleton(self) -> str:
        """The same for stereoisomers."""
        return self.inchi_key[:14]


@attrs.frozen
class _Tier:
    lines: list[bytes]
    folded: bytes
    """The lines without case, spaces and dashes, and with a tab after every field."""
    ends: NDArray[np.intp]
    is_curated: bool

    def search(self, pattern: bytes) -> Iterator[Substance]:
        at = self.folded.find(pattern)
        while at >= 0:
            line = int(self.ends.searchsorted(at))
            yield _substance(self.lines[line], self.is_curated)
            at = self.folded.find(pattern, self.ends[line])


def _substance(line: bytes, is_curated: bool = True) -> Substance:
    fields = line.decode().split("\t")
    names = tuple(fields[_FIRST_NAME:])
    return Substance(fields[1], fields[_FORMULA], float(fields[3]), fields[4], fields[_INCHI_KEY], names, is_curated)


@cache
def _tier(number: int) -> _Tier:
    lines = [
        line for name in _TIERS[number] for line in Path(identifiers.folder, name).read_bytes().splitlines() if line
    ]
    folded = (b"\t\n".join(lines) + b"\t\n").lower().translate(None, b" -_")
    return _Tier(lines, folded, np.flatnonzero(np.frombuffer(folded, np.uint8) == ord("\n")), number == 0)


def _with_field(text: str, *, prefix: bool = False) -> Iterator[list[Substance]]:
    """The lines that hold this field, for one tier after the other."""
    pattern = b"\t" + name_key(text).encode(errors="replace") + (b"" if prefix else b"\t")
    return (list(_tier(number).search(pattern)) for number in range(len(_TIERS)))


@lru_cache(maxsize=1024)
def by_cas(cas: str) -> Substance | None:
    return next((each for hits in _with_field(cas) for each in hits if each.cas == cas), None)


def by_name(name: str) -> list[Substance]:
    """Those that bear the name itself, else those that have it as a synonym; curated entries first."""
    key = name_key(name)
    for hits in _with_field(name):
        for names in (slice(2), slice(None)):
            if found := [each for each in hits if key in map(name_key, each.names[names])]:
                return found
    return []


def by_formula(formula: str) -> list[Substance]:
    return [each for hits in _with_field(formula) for each in hits if each.formula == formula]


def by_skeleton(inchi_key: str) -> list[Substance]:
    """All stereoisomers, the one with this very key first."""
    found = [
        each for hits in _with_field(inchi_key[:14], prefix=True) for each in hits if each.skeleton == inchi_key[:14]
    ]
    return sorted(found, key=lambda each: each.inchi_key != inchi_key)


@cache
def common_names() -> tuple[str, ...]:
    substances = map(_substance, _tier(0).lines)
    return tuple(sorted({name.lower() for each in substances for name in each.names[:2] if 3 < len(name) < 40}))
