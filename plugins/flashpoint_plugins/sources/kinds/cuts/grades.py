"""Finds the typical grade that a name or a CAS number stands for."""

import re
from functools import cache, lru_cache
from typing import Any

import attrs
import numpy as np

from flashpoint.plugin import name_key
from flashpoint_plugins.sources._data import as_words, ec_number, has_any, load

# The lightest part of a range rules its flash point.
_SHARE_OF_RANGE = 0.3
# An isoalkane is as volatile as an n-alkane with this many carbon atoms fewer.
_BRANCHING = 1.0


@attrs.frozen
class Grade:
    name: str
    like: str
    flashes: tuple[float, float, float]
    boils: float
    cas: tuple[str, ...] = ()
    traits: tuple[str, ...] = ()


@attrs.frozen
class Blend:
    name: str
    part: str
    cas: tuple[str, ...]


def _grade(name: str, entry: dict[str, Any], cas: list[str]) -> Grade:
    low, typical, high = entry["flashes"]
    return Grade(name, entry["like"], (low, typical, high), entry["boils"], tuple(cas), tuple(entry.get("traits", ())))


@cache
def _cuts() -> list[tuple[Grade | Blend, dict[str, Any]]]:
    listed = load("kinds/cuts/cuts")
    return [
        *((_grade(entry["name"], entry, entry.get("cas", [])), entry) for entry in listed["cuts"]),
        *((Blend(entry["name"], entry["part"], tuple(entry["cas"])), entry) for entry in listed["blends"]),
    ]


@cache
def _oils() -> list[tuple[Grade, str]]:
    return [
        (_grade(f"{origins.split('|')[0]} oil", family, cas), origins)
        for family in load("kinds/cuts/cuts")["oils"]
        for origins, cas in family["origins"].items()
    ]


def _key(name: str) -> str:
    return ec_number(name) or name_key(name).removesuffix("s")


@cache
def _by_key() -> dict[str, Grade | Blend]:
    return {_key(name): grade for grade, entry in _cuts() for name in (grade.name, *entry.get("names", ()))}


def by_cas(cas: str) -> Grade | Blend | None:
    return next((grade for grade, _ in (*_cuts(), *_oils()) if cas in grade.cas), None)


@lru_cache(maxsize=1024)
def by_name(name: str) -> Grade | Blend | None:
    text = as_words(name)
    if found := _by_key().get(_key(name)) or _by_carbon_numbers(text) or _oil(text):
        return found
    if has_any(load("kinds/solids/solids")["holds_more"], re.sub(r"< ?0 1 ?% \w+", "", text)):
        return None
    return next((grade for grade, entry in _cuts() if has_any(entry.get("patterns", ["$^"]), text)), None)


def _without(patterns: list[str], text: str) -> str:
    return " ".join(re.sub(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w)", " ", text).split())


def _oil(text: str) -> Grade | None:
    """Every word must be accounted for: "orange oil in ethanol" is no orange oil."""
    vocabulary = load("kinds/cuts/cuts")["oil_words"]
    if not has_any(vocabulary["nouns"], text):
        return None
    others = [*vocabulary["nouns"], *vocabulary["fillers"]]
    for grade, origins in _oils():
        longest_first = sorted(origins.split("|"), key=len, reverse=True)
        if has_any(longest_first, text) and not _without([*longest_first, *others], text):
            return grade
    return None


def _by_carbon_numbers(text: str) -> Grade | None:
    rule = load("kinds/cuts/cuts")["carbon_numbers"]
    match = re.search(r"\bc(\d\d?)(?: c?(\d\d?))?\b(?! ?%)", text)
    rest = text.replace(match[0], " ", 1) if match else ""
    if not match or not has_any(rule["kinds"], rest) or _without([*rule["fillers"], *rule["kinds"]], rest):
        return None
    first, last = int(match[1]), int(match[2] or match[1])
    is_aromatic = "aromatic" in rest and not re.search("alkane|paraffin|%.*aromatic", rest)
    is_branched = "iso" in rest and not re.search(r"\bn (alkane|paraffin)", rest)
    numbers, flashes, boils = np.transpose(rule["aromatics" if is_aromatic else "alkanes"])
    if not numbers[0] <= first <= last:
        return None
    carbons = first + _SHARE_OF_RANGE * (last - first) - _BRANCHING * is_branched
    low, typical, high = np.interp([min(carbons, first) - 0.5 - is_branched, carbons, carbons + 1], numbers, flashes)
    lenders = load("kinds/cuts/cuts")["like"]
    alkanes = [name for name, lender in lenders.items() if set(lender["smiles"]) == {"C"}]
    like = min(alkanes, key=lambda name: abs(len(lenders[name]["smiles"]) - (first + last) / 2))
    kind = "aromatics" if is_aromatic else "isoalkanes" if is_branched else "hydrocarbons"
    name = f"C{first}-C{last} {kind}" if last > first else f"C{first} {kind}"
    span = (float(min(low, typical - 8)), float(typical), float(max(high, typical + 8)))
    return Grade(name, "mesitylene" if is_aromatic else like, span, float(np.interp(carbons, numbers, boils)))
