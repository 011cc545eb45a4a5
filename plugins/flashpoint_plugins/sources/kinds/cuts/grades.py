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
_BUBBLE_SHARE_OF_RANGE = 0.15  # a cut flashes like an alkane that boils this far into its range
_LIGHT_CUT_C = 23.0  # a cut that flashes below this is sold by its boiling range
_LOWEST_BOILING_C = 20.0

_LONGEST_NAME = 100  # characters
_BOILING_RANGE = re.compile(
    r"(?P<cut>.+?)[\s,(\[]+(?P<says>(?:b\.? ?[pr]\.?|boiling(?: range| point| at)?)[\s:=]*)?"
    r"(?P<first>\d{2,3}) ?(?:°? ?[CF])? ?(?:[-–/]|to) ?(?P<last>\d{2,3}) ?[°º]? ?(?P<unit>[CF])?[)\]]?",
    re.IGNORECASE,
)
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
def oils() -> list[tuple[Grade, str]]:
    """Return each natural oil, with the pattern for its origin."""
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
    return next((grade for grade, _ in (*_cuts(), *oils()) if cas in grade.cas), None)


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
    return _by_key().get(_key(name)) or _by_boiling_range(name) or _by_carbon_numbers(text) or _oil(text)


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
    for grade, origins in sorted(oils(), key=lambda oil: -len(oil[0].name)):
        longest_first = sorted(origins.split("|"), key=len, reverse=True)
        if has_any(longest_first, text) and not _without([*longest_first, *others], text):
            if "fatty oil" in grade.traits and has_any(vocabulary["essential"], text):
                return _grade(grade.name.replace(" oil", " essential oil"), vocabulary["unlisted"], [])
            return grade
    return None


def _by_boiling_range(name: str) -> Grade | None:
    """Return the grade of a light cut whose name gives its boiling range, as "petroleum ether (bp 30-40 C)" does."""
    found = _BOILING_RANGE.fullmatch(name.strip()) if len(name) < _LONGEST_NAME else None
    cut = _by_key().get(_key(found["cut"])) if found else None
    if not (found and isinstance(cut, Grade) and cut.like in _hydrocarbons()["like"]):
        return None
    first, last = (float(found[end]) for end in ("first", "last"))
    if (found["unit"] or "").upper() == "F":
        first, last = (first - 32) / 1.8, (last - 32) / 1.8
    # A pair of bare numbers after a heavier cut may be its viscosity or its flash point.
    if not (found["unit"] or found["says"] or cut.flashes[1] < _LIGHT_CUT_C) or not _LOWEST_BOILING_C <= first < last:
        return None
    numbers, flashes, boils = np.transpose(_hydrocarbons()["values"])
    bubble = first + _BUBBLE_SHARE_OF_RANGE * (last - first)
    typical = float(np.interp(bubble, boils, flashes))
    span = (float(np.interp(first, boils, flashes)) - _LEAST_SPREAD_K, typical, typical + _LEAST_SPREAD_K)
    like = _lender(_hydrocarbons(), float(np.interp((first + last) / 2, boils, numbers)))
    return Grade(f"{cut.name}, boiling at {first:.0f}-{last:.0f} °C", like, span, first, cut.cas, cut.traits)


def _hydrocarbons() -> dict[str, Any]:
    kinds = load("kinds/cuts/streams")["carbon_numbers"]["kinds"]
    return next(dict(kind) for kind in kinds if kind["name"] == "hydrocarbons")


def _lender(kind: dict[str, Any], carbons: float) -> str:
    lenders = load("kinds/cuts/cuts")["like"]
    return str(min(kind["like"], key=lambda name: abs(lenders[name]["smiles"].count("C") - carbons)))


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
    return _range(_hydrocarbons(), *min(ranges), is_branched=False) if ranges else None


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
    like = _lender(kind, (first + last) / 2)
    noun = f"branched {kind['name']}" if is_branched else kind["name"]
    name = f"C{first}-C{last} {noun}" if last > first else f"C{first} {noun}"
    span = (float(min(low, typical - _LEAST_SPREAD_K)), float(typical), float(max(high, typical + _LEAST_SPREAD_K)))
    return Grade(name, like, span, float(np.interp(carbons, numbers, boils)))
