"""Finds the typical grade that a name or a CAS number stands for."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import attrs
import numpy as np

from flashpoint.plugin import name_key
from flashpoint_plugins.sources._data import as_words, compile_words, ec_number, has_any, load

# All chosen by judgement. The lightest part of a range rules its flash point, so the typical grade lies this far into
# the range, and at most this many carbon atoms.
_SHARE_OF_RANGE = 0.3
_MOST_INTO_RANGE = 1.2
# An isoalkane is as volatile as an n-alkane with this many carbon atoms fewer.
_BRANCHING = 1.0
_LEAST_SPREAD_K = 8.0  # between the typical grade and either extreme

_LIGHTEST_LIQUID = 5  # carbon atoms
_CARBON_NUMBERS = re.compile(r"\bc(\d\d?)(?: c?(\d\d?))?\b(?! ?%)")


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


@attrs.frozen
class Match:
    """A grade, and the patterns by which a name told it. With none, every word of the name is accounted for."""

    grade: Grade | Blend
    heads: tuple[str, ...] = ()
    qualifiers: tuple[str, ...] = ()
    feeds: tuple[str, ...] = ()


def by_name(name: str) -> Grade | Blend | None:
    """Return the grade that a name tells, whatever other words it has."""
    found = match(name)
    return found.grade if found else None


def by_whole_name(name: str) -> Grade | Blend | None:
    text = as_words(name)
    return _by_key().get(_key(name)) or _by_carbon_numbers(text) or _oil(text)


@lru_cache(maxsize=1024)
def match(name: str) -> Match | None:
    if grade := by_whole_name(name):
        return Match(grade)
    text, rules = as_words(name), load("kinds/cuts/streams")
    listed = next(
        (
            Match(grade, tuple(entry["patterns"]), tuple(rules["treatments"]))
            for grade, entry in _cuts()
            if "patterns" in entry and has_any(entry["patterns"], text)
        ),
        None,
    )
    # An index name has a bracket or a comma after its noun, which "kerosene gasoline mix" has not.
    noun = re.match(rf"({'|'.join(rules['nouns'])})\b", text)
    if not (noun and re.match(rf"\W*{re.escape(noun[0])} ?[(,]", name.casefold())):
        return listed
    if has_any(rules["resins"], text):
        return None
    stream = _stream(text, is_first=True)
    if listed and not stream and not has_any(rules["processes"], _without([*listed.heads, *listed.qualifiers], text)):
        return listed
    stream = stream or _lightest_range(text) or _stream(text, is_first=False)
    qualifiers = (*rules["treatments"], *rules["processes"])
    return Match(stream, (f"^{noun[0]}",), qualifiers, feeds=tuple(rules["feeds"])) if stream else None


def _stream(text: str, *, is_first: bool) -> Grade | Blend | None:
    entries = (entry for entry in load("kinds/cuts/streams")["streams"] if entry.get("before", False) == is_first)
    return next((_by_key()[_key(entry["grade"])] for entry in entries if has_any(entry["patterns"], text)), None)


def _without(patterns: Sequence[str], text: str) -> str:
    return " ".join(compile_words(tuple(patterns)).sub(" ", text).split())


def _oil(text: str) -> Grade | None:
    """Return the natural oil that accounts for every word: "orange oil in ethanol" is no orange oil."""
    vocabulary = load("kinds/cuts/cuts")["oil_words"]
    if not has_any(vocabulary["nouns"], text):
        return None
    others = [*vocabulary["nouns"], *vocabulary["fillers"], *vocabulary["essential"]]
    # "Palm kernel oil" is no palm oil.
    for grade, origins in sorted(_oils(), key=lambda oil: -len(oil[0].name)):
        longest_first = sorted(origins.split("|"), key=len, reverse=True)
        if has_any(longest_first, text) and not _without([*longest_first, *others], text):
            if "fatty oil" in grade.traits and has_any(vocabulary["essential"], text):
                return _grade(grade.name.replace(" oil", " essential oil"), vocabulary["unlisted"], [])
            return grade
    return None


def _by_carbon_numbers(text: str) -> Grade | Blend | None:
    rules = load("kinds/cuts/streams")["carbon_numbers"]
    numbers = _CARBON_NUMBERS.search(text)
    if numbers is None:
        return None
    rest = text.replace(numbers[0], " ", 1)
    # "C11-14-iso-, C13-rich"
    rest = re.sub(r"\bc\d\d? rich", "", rest)
    for kind in rules["kinds"]:
        if has_any(kind["nouns"], rest) and not _without([*kind["nouns"], *kind["fillers"], *rules["fillers"]], rest):
            is_branched = has_any([r"iso\w*", "branched", "secondary"], rest) and not has_any(
                [r"n (alkane|paraffin)s?", "linear"], rest
            )
            return _range(kind, int(numbers[1]), int(numbers[2] or numbers[1]), is_branched=is_branched)
    return None


def _lightest_range(text: str) -> Grade | Blend | None:
    """Return the grade for the lightest range of carbon numbers in the name of a stream."""
    ranges = [(int(first), int(last or first)) for first, last in _CARBON_NUMBERS.findall(text)]
    kind = next(
        kind for kind in load("kinds/cuts/streams")["carbon_numbers"]["kinds"] if kind["name"] == "hydrocarbons"
    )
    return _range(kind, *min(ranges), is_branched=False) if ranges else None


def _range(kind: dict[str, Any], first: int, last: int, *, is_branched: bool) -> Grade | Blend | None:
    numbers, flashes, boils = np.transpose(kind["values"])
    if kind["name"] == "hydrocarbons" and 0 < first <= last and first < _LIGHTEST_LIQUID:
        return _by_key()[_key("refinery gas" if last <= _LIGHTEST_LIQUID else "gasoline")]
    if not numbers[0] <= first <= last:
        return None
    into_range = _SHARE_OF_RANGE * (last - first)
    carbons = first + min(into_range, _MOST_INTO_RANGE) - _BRANCHING * is_branched
    lightest = min(carbons, first) - 0.5 - is_branched
    heaviest = carbons + 1 + min(max(into_range - _MOST_INTO_RANGE, 0), _MOST_INTO_RANGE)
    low, typical, high = np.interp([lightest, carbons, heaviest], numbers, flashes)
    lenders = load("kinds/cuts/cuts")["like"]
    like = min(kind["like"], key=lambda name: abs(lenders[name]["smiles"].count("C") - (first + last) / 2))
    noun = f"branched {kind['name']}" if is_branched else kind["name"]
    name = f"C{first}-C{last} {noun}" if last > first else f"C{first} {noun}"
    span = (float(min(low, typical - _LEAST_SPREAD_K)), float(typical), float(max(high, typical + _LEAST_SPREAD_K)))
    return Grade(name, like, span, float(np.interp(carbons, numbers, boils)))
