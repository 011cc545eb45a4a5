"""The stated flash point and category."""

import re
from collections.abc import Sequence
from typing import Literal

from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.sheet import Bound, Stated
from flashpoint_sheets.statements.fields import FLASH_POINT, Field, Value, fields, first_temperature, tidy

_NOT_BEFORE = re.compile(r"[>≥]|until|up to")
_NONE = re.compile(
    r"\bnone\b(?! known)|not? ?(?:appl|apli|flash|relevant)|(?:not|non)\W?(?:in)?(?:flam|combust|appl)|"
    r"\bn[/.] ?a\b(?!\.v)|"
    r"\bna\b|\bn[/.]ap|does not|will not|aucun\b|sans objet|ininflam|ningun|no (?:es )?inflam|"
    r"nicht (?:anwend|entfl|zutr|brenn)|"
    r"entfallt|\bkein(?:er)?\b(?! daten)"
)
_NO_DATA = re.compile(r"no data|not (?:avail|determ|establ)|no information")
_CLOSED = re.compile(
    r"closed|\b(?:t|pm|s)?\.?c\.?c\b|pensky|seta|abel|\btag\b(?! open)|ferme|cerrad|geschlossen|"
    r"d[ -]?(?:56|93|3278|3828)\b"
)
_OPEN = re.compile(r"\bopen|\b[ct]?oc\b|cleveland(?! closed)|ouvert|abiert|offen|d[ -]?92\b")
_CATEGORY = re.compile(
    r"(?:flam(?:mable|\.)? ?liq(?:uids?|\.)?|combustible liquids?|liquid[eo]s? inflam+ables?|"
    r"entzundbare flussigkeit(?:en)?)"
    r"[\s:,;(.-]*(?:(?:hazard )?[ck]at\w*\.?[\s:]*)?([1-4])(?![\d.]\d)\b|"
    r"[ck]ategor\w+ ([1-4])[ \t:,-]+flammable liquid"
)
# The hazard statement of each category, for a sheet that gives no more (GHS, annex 3).
_HAZARD_STATEMENTS = (
    r"h224|extremely flammable liquid",
    r"h225|highly flammable liquid|liquide et vapeurs tres inflam|vapores muy inflam|dampf leicht entzund",
    r"h226|flammable liquid and vapo|liquide et vapeurs inflam|liquido y vapores inflam|dampf entzund",
    r"h227|(?<!non-)(?<!non )(?<!not a )combustible liquid|liquid[eo] combustible",
)


def stated_values(sections: Sections) -> Stated:
    category = _category(sections.get("hazards", []))
    unread = ""
    # Older forms give the flash point with the fire data.
    for title in ("physical", "fire"):
        for field in fields(sections.get(title, []), FLASH_POINT, starts_cell=False):
            value = _flash_point_text(field)
            temperature, bound = _flash_point(value.plain)
            if temperature is not None or bound:
                return Stated(
                    flash_point_C=temperature,
                    bound=bound,
                    method=_method(value.plain) or _method(field.below.plain) or _labelled_method(sections[title]),
                    text=tidy(value.text),
                    category=category,
                )
            unread = unread or tidy(field.beside.text)
    return Stated(text=unread, category=category)


def _flash_point_text(field: Field) -> Value:
    """Return the text that states the flash point: the closed cup's, if the sheet gives both cups'."""
    beside, below = field
    has_value = re.search(r"\d", beside.plain) or _NONE.search(beside.plain) or _NO_DATA.search(beside.plain)
    is_own = not re.match(r"[a-z /()-]{12,}[:\t]", below.plain) or _method(below.plain)
    if is_own and not has_value:
        return Value(f"{beside.text} {below.text}", f"{beside.plain} {below.plain}")
    is_other_cup = {_method(beside.plain), _method(below.plain)} == {"open", "closed"}
    if is_other_cup and first_temperature(below.plain):
        return below if _method(below.plain) == "closed" or not first_temperature(beside.plain) else beside
    return beside


def _flash_point(plain: str) -> tuple[float | None, Bound | None]:
    found = first_temperature(plain)
    if found is None:
        return None, "none" if _NONE.search(plain) and not _NO_DATA.search(plain) else None
    celsius, bound, before = found
    if _NO_DATA.search(before) and re.search(r"[.;] [a-z -]+: ?$", before):
        return None, None  # The value is that of an ingredient.
    # "Not flammable up to 93 °C" and "None (>93 °C)" both say that it is higher.
    if bound == ">" or _NOT_BEFORE.search(before) or _NONE.search(before):
        return celsius, ">"
    return celsius, "<" if bound else None


def _method(plain: str) -> Literal["closed", "open"] | None:
    closed, opened = _CLOSED.search(plain), _OPEN.search(plain)
    if closed and (not opened or closed.start() < opened.start() or "cleveland closed" in plain):
        return "closed"
    return "open" if opened else None


def _labelled_method(lines: Sequence[Line]) -> Literal["closed", "open"] | None:
    """Return the kind of cup from a line of its own, such as "Method: PMCC"."""
    label = rf"(?:{FLASH_POINT} |flash |test )?meth?od[eo]?\b"
    return next(filter(None, (_method(field.beside.plain) for field in fields(lines, label))), None)


def _category(lines: Sequence[Line]) -> int | None:
    text = "\n".join(line.plain for line in lines)
    if match := _CATEGORY.search(text):
        return int(match[1] or match[2])
    return next((n for n, statement in enumerate(_HAZARD_STATEMENTS, 1) if re.search(statement, text)), None)
