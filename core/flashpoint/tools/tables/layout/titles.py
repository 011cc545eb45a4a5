"""What a column's name says of it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from flashpoint.text import Unit, fold, parse_unit
from flashpoint.toolkit import words

_TEMPERATURE = re.compile(
    r"(?:measured|reported|flashpoint|fp|flammpunkt|pointd?eclair|puntodeinflamacion)+(?:in)?(?:deg)?([ckf])"
)
# How many words a unit may have, after a name and before it. Chosen by judgement.
_MOST_UNIT_WORDS_AFTER = 4
_MOST_UNIT_WORDS_BEFORE = 3
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*(%?)")


@lru_cache(maxsize=4096)
def split_name_and_unit(title: str) -> tuple[tuple[str, Unit | None], ...]:
    """The ways to split a title into a name and a unit, the likeliest first."""
    if (match := _BRACKETED.fullmatch(title)) and (
        unit := parse_unit(match[2] + match[3], is_expected=match[2] != "°")
    ):
        # As in "wt (%)", the unit may begin before the bracket.
        before, inside = match[1], match[2]
        longer = [(name, both) for name, start in _cut_ends(before) if (both := parse_unit(f"{start} {inside}"))]
        return (*longer, (before, unit))
    likely, unlikely = [], []
    for name, end in _cut_ends(title):
        if unit := parse_unit(end):
            # One letter may be part of a name, as in Isopar G.
            if len(end) > 1 or end == "%":
                likely.append((name, unit))
            else:
                unlikely.append((name, unit))
    return (*likely, (title, None), *unlikely)


def name_in(title: str) -> str:
    """The title without its unit, on the likeliest reading."""
    return split_name_and_unit(title)[0][0]


def unit_in(title: str) -> Unit | None:
    return split_name_and_unit(title)[0][1]


def _cut_ends(title: str) -> Iterator[tuple[str, str]]:
    """Yield what is left and what is cut off either end, the longest cut first."""
    yield "", title
    cuts = list(re.finditer(r"[\s_,/]+|(?<=[a-z])(?=%)|(?<=%)(?=[a-zA-Z])", title[:200]))
    yield from (
        (title[: cut.start()], title[cut.end() :].removeprefix("in ")) for cut in cuts[-_MOST_UNIT_WORDS_AFTER:]
    )
    yield from ((title[cut.end() :], title[: cut.start()]) for cut in reversed(cuts[:_MOST_UNIT_WORDS_BEFORE]))


@lru_cache(maxsize=4096)
def kind_of(title: str) -> tuple[str | None, Unit | None]:
    """What a title says that its column holds, as a key of headers.toml or "measured", and in which unit."""
    if temperature_unit(title):
        return "measured", None
    kinds = words(__package__, "headers")["kinds"]
    without_remark = re.sub(r"\s*\(.*\)$|\s*/.*", "", title)
    for name, unit in (*split_name_and_unit(title), (without_remark, None)):
        if unit and not name:
            is_density = unit.is_per_litre and unit.basis == "mass" and unit.factor > 1  # such as g/mL and lb/gal
            return ("keep", None) if is_density else ("amount", unit)
        for kind, pattern in kinds.items():
            # What is cut off as a remark may be a unit that is not known.
            if fold(name) and re.fullmatch(pattern, fold(name)) and (kind != "amount" or unit or name == title):
                return kind, unit
    return None, None


@lru_cache(maxsize=4096)
def is_about(title: str, topic: str) -> bool:
    """Whether a title, with or without its unit or a remark, is one of those under [about] in headers.toml."""
    pattern = words(__package__, "headers")["about"][topic]
    readings = (title, name_in(title), re.sub(r"\s*[(\[/].*", "", title))
    return any(re.fullmatch(pattern, fold(reading)) for reading in readings)


def is_date(title: str) -> bool:
    return bool(re.search("date|datum|fecha", fold(title)))


def temperature_unit(name: str) -> str | None:
    """The unit of a column of measured flash points, or None for any other column."""
    match = _TEMPERATURE.fullmatch(fold(name))
    return match[1].upper() if match else None
