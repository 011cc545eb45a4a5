"""Names as labels and data sheets write them: with remarks, a second name, or the parts turned round."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.base.words import without_accents, words
from flashpoint.specs.sources import Identity, Query

Identify = Callable[[Query], Identity | None]

_LONGEST_NAME = 300  # characters
_NOT_QUITE_PURE = re.compile(r"9\d([.,]\d+)? ?\+? ?%|denat", re.IGNORECASE)
_TWO_NAMES = re.compile(r"(.+?)\s+[(\[](.+)[)\]]|([^/;]+?)\s*[/;]\s*(.+)")


@cache
def _remark() -> re.Pattern[str]:
    remarks = "|".join(words(__package__, "spelling")["remarks"])
    return re.compile(rf"(?:\s*[(\[](?:{remarks})[)\]]|[,\s]\s*(?:{remarks}))$", re.IGNORECASE)


def _respellings(name: str) -> Iterator[str]:
    plain = without_accents(re.sub("[®™*†‡§]", "", name)).strip(" .")
    yield plain
    while (shorter := _remark().sub("", plain).strip()) not in (plain, ""):
        yield (plain := shorter)
    # "Ethanol, 2-butoxy-", "Propanol-1"
    if match := re.fullmatch(r"([^,]+), (.+-)", plain) or re.fullmatch(r"([A-Za-z]+)-(\d)", plain):
        yield f"{match[2].rstrip('-')}-{match[1]}"


def identify_loosely(name: str, identify: Identify, *, may_split: bool = True) -> Identity | None:
    """Identify a name by its other spellings. A remark that might matter, such as "in xylene", is never dropped."""
    if len(name) > _LONGEST_NAME:
        return None
    for spelling in dict.fromkeys(_respellings(name)):
        with suppress(InputError):
            if spelling and (spelling != name or not may_split) and (found := identify(Query(spelling))):
                if _NOT_QUITE_PURE.search(name.removeprefix(spelling)):
                    notice = Notice("taken-as-pure", f"'{name}' is taken as pure {found.name}.")
                    return attrs.evolve(found, notes=(*found.notes, notice))
                return found
    match = _TWO_NAMES.fullmatch(name.strip()) if may_split else None
    if not match:
        return None
    outer, inner = filter(None, match.groups())
    first = identify_loosely(outer, identify, may_split=False)
    second = identify_loosely(inner, identify, may_split=False) or identify_loosely(inner, identify)
    if first and second:
        if first.is_same(second):
            return min(first, second, key=lambda each: len(each.notes))
        # A loose name, made precise by the other: "Butanol (tert-butanol)".
        if first.formula and first.formula == second.formula and first.notes and not second.notes:
            return second
        raise InputError(
            f"'{name}' names two substances, {first.name} and {second.name}. List each with its amount.",
            code="name-is-a-mixture",
            suggestions=[first.name, second.name],
        )
    return first if match[1] and _abbreviates(inner, outer) else None


def _abbreviates(short: str, name: str) -> bool:
    """Tell whether `short` is capitals that all stand in the name, as MDI does in diphenylmethane diisocyanate."""
    return bool(re.fullmatch("[A-Z]{2,6}", short)) and not Counter(short) - Counter(name.upper())
