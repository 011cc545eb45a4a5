"""Searches the identifier files of `chemicals`.

Its own search returns one hit and hides the rivals, and takes seconds to load. Searching the files gives every hit.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

import attrs
import numpy as np
from chemicals import identifiers
from numpy.typing import NDArray

from flashpoint.plugin import name_key, parse_formula

_FORMULA, _INCHI_KEY, _FIRST_NAME = 2, 6, 7
_CURATED = (
    identifiers.PUBCHEM_IONORGANIC_DB_NAME,
    identifiers.PUBCHEM_EXAMPLE_DB_NAME,
    identifiers.PUBCHEM_SMALL_DB_NAME,
)
_TIERS = (_CURATED, (identifiers.PUBCHEM_LARGE_DB_NAME,))
_LOWER_CASE = bytes(range(256)).lower()
_HEAD_BYTES, _PADS = 8, (b"\x00", b"\xff")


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
    def atoms(self) -> dict[str, int]:
        """Atom counts; empty if the formula has a charge or a bracket."""
        return parse_formula(self.formula) if re.fullmatch(r"([A-Z][a-z]?\d*)+", self.formula) else {}

    def rank(self, key: str) -> int | None:
        """Where a name stands among its names. Synonyms are listed by how common they are."""
        return next((rank for rank, name in enumerate(self.names) if name_key(name) == key), None)

    @property
    def skeleton(self) -> str:
        """The same for stereoisomers."""
        return self.inchi_key[:14]


class _Tier:
    """Some of the files, with their fields sorted by their first bytes, so that a search reads only a few."""

    def __init__(self, text: bytes, *, is_curated: bool) -> None:
        self.text, self._is_curated = text, is_curated
        self._line_ends = _positions(text, "\n")
        folded = text.translate(_LOWER_CASE, b" -_\r")
        self._folded_line_ends = _positions(folded, "\n")
        starts = _positions(folded, "\t") + 1
        self._folded = folded.replace(b"\n", b"\t") + bytes(_HEAD_BYTES)
        # The bytes from each position on, read as one number that sorts as they do.
        heads = np.ndarray(len(folded), ">u8", self._folded, strides=(1,))[starts].astype(np.uint64)
        order = heads.argsort()
        self._heads, self._starts = heads[order], starts[order]

    def search(self, beginning: bytes) -> Iterator[Substance]:
        """The lines with a field that begins so, in the order of the files. A tab ends a field."""
        low, high = (np.uint64(int.from_bytes(beginning[:_HEAD_BYTES].ljust(_HEAD_BYTES, pad))) for pad in _PADS)
        near = self._starts[self._heads.searchsorted(low) : self._heads.searchsorted(high, "right")]
        hits = [start for start in near.tolist() if self._folded.startswith(beginning, start)]
        for line in sorted(set(self._folded_line_ends.searchsorted(hits).tolist())):
            start = self._line_ends[line - 1] + 1 if line else 0
            yield _substance(self.text[start : self._line_ends[line]].rstrip(b"\r"), self._is_curated)


def _positions(text: bytes, character: str) -> NDArray[np.intp]:
    return np.flatnonzero(np.frombuffer(text, np.uint8) == ord(character))


def _substance(line: bytes, is_curated: bool = True) -> Substance:
    fields = line.decode().split("\t")
    names = tuple(fields[_FIRST_NAME:])
    return Substance(fields[1], fields[_FORMULA], float(fields[3]), fields[4], fields[_INCHI_KEY], names, is_curated)


@cache
def _tier(number: int) -> _Tier:
    files = [Path(identifiers.folder, name).read_bytes() for name in _TIERS[number]]
    return _Tier(b"\n".join([*files, b""]), is_curated=number == 0)


def _with_field(text: str, *, prefix: bool = False) -> Iterator[list[Substance]]:
    """The lines that hold this field, for one tier after the other."""
    pattern = name_key(text).encode(errors="replace") + (b"" if prefix else b"\t")
    return (list(_tier(number).search(pattern)) for number in range(len(_TIERS)))


@lru_cache(maxsize=1024)
def by_cas(cas: str) -> Substance | None:
    return next((each for hits in _with_field(cas) for each in hits if each.cas == cas), None)


def by_name(name: str) -> list[Substance]:
    """Return the substances that bear the name itself, or else have it as a synonym; curated entries first."""
    return next((found for found in tiers_by_name(name) if found), [])


def tiers_by_name(name: str) -> Iterator[list[Substance]]:
    """Yield the bearers of a name among the curated entries, and then among the others, which load slowly."""
    key = name_key(name)
    for hits in _with_field(name):
        named = [each for each in hits if each.rank(key) is not None]
        yield [each for each in named if key in map(name_key, each.names[:2])] or named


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
    substances = map(_substance, filter(None, _tier(0).text.splitlines()))
    return tuple(sorted({name.lower() for each in substances for name in each.names[:2] if 3 < len(name) < 40}))
