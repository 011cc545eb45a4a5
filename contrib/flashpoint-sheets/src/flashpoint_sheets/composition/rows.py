"""The rows of section 3: each amount with the CAS number and the name that belong to it."""

import bisect
import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise

import attrs

from flashpoint_sheets.composition.columns import LIMIT_WORD, Span, Titles, is_sentence
from flashpoint_sheets.composition.tokens import Token
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.statements.classes import coded_categories

# In heights of a line, tuned on real sheets: the most between two lines of one name, and the least by which the gap
# between two rows must exceed the gaps within them to tell them apart.
_WRAPPED_LINE = 1.75
_CLEAR_GAP = 0.15
_FEWEST_WORDS_IN_NOTE, _FEWEST_NUMBERS_IN_LIST = 8, 3  # chosen by judgement
_NO_NAME = pattern(r"\W*(?:<table.mixture>|<table.substance>|<table.no_name>|[a-z]|%)\W*$")
_HARMLESS = pattern("<table.harmless>")
_ABOUT_SOMETHING_ELSE = pattern(r"\W*(?:<table.limit>\b|<table.aside>|[\d.,]+ ?(?:ppm|mg))")
# What follows a number at the end of a name, as in "(3:1)" or "propan-2-".
_CLOSING = re.compile(r"[-)\]}]*")


@attrs.define(eq=False, kw_only=True)
class Row:
    anchor: Token
    """Its amount, or its CAS number if it has no amount."""
    amount: Token | None
    identifiers: list[Token] = attrs.field(factory=list)
    """CAS numbers, or a word such as "Proprietary" in the place of one."""
    names: list[Token] = attrs.field(factory=list)

    @property
    def first(self) -> int:
        return min(token.row for token in (self.anchor, *self.identifiers))

    @property
    def last(self) -> int:
        return max(token.row for token in (self.anchor, *self.identifiers))

    @property
    def name_lines(self) -> tuple[str, ...]:
        parts = sorted(self.names, key=lambda token: token.row)
        return tuple(part.text + _CLOSING.findall(part.line.text, part.end)[0] for part in parts)

    @property
    def name(self) -> str:
        return joined(self.name_lines)


def joined(lines: Sequence[str]) -> str:
    """Return the name that these lines make, without the marks around it."""
    name = ""
    for text in lines:
        name += text if re.search(r"\S-$", name) else f" {text}"
    name = re.sub(r"^\s*(?:\d\d?[.)]|-|[Cc]ontains:?|and) ", "", name).lstrip(" ).:").rstrip(" ,;:*([=-")
    name = re.sub(r"\.{3,}", " ", name)
    return " ".join(name.split())


def pair_with_identifiers(
    lines: Sequence[Sequence[Token]], amounts: Sequence[Token], *, has_columns: bool
) -> list[Row]:
    """Give each amount the CAS numbers of its row. A number that belongs to no amount gets a row of its own."""
    rows = {amount.row: Row(anchor=amount, amount=amount) for amount in amounts}
    numbers = [token for tokens in lines for token in tokens if token.kind in ("cas", "miswritten")]
    strays = []
    for token in (token for tokens in lines for token in tokens if _is_identifier(token, numbers)):
        if token.row in rows:
            rows[token.row].identifiers.append(token)
        else:
            strays.append(token)
    ordered = list(rows.values())
    places = list(rows)
    # Where the first row has its numbers from its amount's line downward, so have the others.
    registered = [token.row for tokens in lines for token in tokens if token.kind in ("cas", "registry")]
    starts_with_amount = has_columns and bool(places) and 0 <= min(registered, default=-1) - places[0] <= 1

    def above(token: Token) -> Row | None:
        index = bisect.bisect(places, token.row)
        return ordered[index - 1] if index else None

    def below(token: Token) -> Row | None:
        index = bisect.bisect(places, token.row)
        return ordered[index] if index < len(ordered) else None

    def nearer(token: Token) -> Row | None:
        free = [row for row in (above(token), below(token)) if row and not row.identifiers]
        return min(free, key=lambda row: _distance(token, row.anchor), default=None)

    def pairs(side: Callable[[Token], Row | None]) -> dict[Row, Token]:
        found: dict[Row, Token] = {}
        for token in sorted(strays, key=lambda token: token.kind == "withheld"):
            row = side(token)
            if row is None or row.identifiers or _are_two_rows(lines[token.row], lines[row.anchor.row]):
                continue
            if has_columns and _is_across_rows(token, row, (above(token), below(token)), lines):
                continue
            rival = found.setdefault(row, token)
            if rival.kind == token.kind and _distance(token, row.anchor) < _distance(rival, row.anchor):
                found[row] = token
        return found

    def merit(found: dict[Row, Token]) -> tuple[int, bool, float]:
        # A later table, of limits, may give the numbers again.
        distinct = {token.plain if token.kind == "cas" else token for token in found.values()}
        is_like_first = starts_with_amount and all(row.anchor.row < token.row for row, token in found.items())
        return len(distinct), is_like_first, -sum(_distance(token, row.anchor) for row, token in found.items())

    # A table puts the number on the same side of the amount in every row.
    for row, token in max(map(pairs, (above, below, nearer)), key=merit).items():
        row.identifiers.append(token)
        strays.remove(token)
    for token in strays:
        if token.kind == "withheld" or (token.kind == "miswritten" and _is_in_prose(token)):
            continue
        if ordered and _is_in_note(lines[token.row]):
            continue
        beside = [row for row in (above(token), below(token)) if row]
        if (upper := above(token)) and upper.identifiers and is_continued(upper.identifiers[-1]):
            upper.identifiers.append(token)
        elif beside and all(other.kind != "text" for other in lines[token.row]):
            min(beside, key=lambda row: _distance(token, row.anchor)).identifiers.append(token)
        else:
            rows.setdefault(token.row, Row(anchor=token, amount=None)).identifiers.append(token)
    return [rows[number] for number in sorted(rows)]


def _is_across_rows(token: Token, row: Row, beside: Sequence[Row | None], lines: Sequence[Sequence[Token]]) -> bool:
    """Tell whether the clearly widest gap between the amounts above and below a token parts it from this row."""
    upper, lower = beside
    if not (upper and lower) or upper.anchor.line.page != lower.anchor.line.page:
        return False
    firsts = [tokens[0] for tokens in lines[upper.anchor.row : lower.anchor.row + 1] if tokens]
    (second, _), (widest, start) = sorted((_distance(*pair), pair[1].row) for pair in pairwise(firsts))[-2:]
    return widest > max(second, 1.0) + _CLEAR_GAP and (token.row >= start) == (row is upper)


def _is_in_prose(token: Token) -> bool:
    """Tell whether a number is part of a sentence or a reference, as in "under SOR/2015-17 and"."""
    has_words = [beside is not None and beside.kind == "text" for beside in (token.before, token.after)]
    return all(has_words) or is_sentence(token.line.plain) or token.line.plain[: token.start].endswith("/")


def _is_in_note(tokens: Sequence[Token]) -> bool:
    """Tell whether a line is a sentence or a list of CAS numbers, with no amount. Chemistry later looks at it."""
    kinds = [token.kind for token in tokens]
    is_prose = is_sentence(tokens[0].line.plain) and len(tokens[0].line.words) >= _FEWEST_WORDS_IN_NOTE
    return kinds.count("cas") >= _FEWEST_NUMBERS_IN_LIST or (is_prose and "amount" not in kinds)


def _are_two_rows(with_number: Sequence[Token], with_amount: Sequence[Token]) -> bool:
    """Tell whether each line starts a name of its own, so that the CAS number must not borrow the amount."""
    are_named = all(line[0].kind == "text" and line[0].text[0].isupper() for line in (with_number, with_amount))
    return are_named and all(token.kind != "label" for token in with_number)


def is_continued(number: Token) -> bool:
    """Tell whether a CAS number's cell ends in a comma or a stroke, so that another follows below."""
    return bool(re.match(r" ?[,;/](?:\t|$)", number.line.plain[number.end :]))


def _is_identifier(token: Token, numbers: Sequence[Token]) -> bool:
    if token.kind != "withheld":
        return token.kind in ("cas", "miswritten")
    if token.before and token.before.kind == "label":
        return "cas" in token.before.plain
    if token.before and token.after and token.after.kind == "amount":
        return True
    if token.plain == token.line.plain.rstrip("* ") and not _NO_NAME.match(token.plain):
        return bool(numbers) and all(each.plain == each.line.plain for each in numbers)
    is_cell = not token.before and (token.start > 0 or "\t" in token.line.plain)
    return is_cell and any(token.overlaps(each.left, each.right) for each in numbers)


def _distance(first: Token, second: Token) -> float:
    """Return the gap between two tokens in line heights. A page break counts as a few lines."""
    if first.line.page != second.line.page:
        return 3.0 + abs(first.row - second.row)
    return abs(first.line.y - second.line.y) / first.line.height


def add_names(
    rows: Sequence[Row], lines: Sequence[Sequence[Token]], titles: Titles, column: Span | None, *, has_columns: bool
) -> None:
    """Give each row the parts of its name, which may wrap above and below its amount."""
    anchors = {token for row in rows for token in (row.anchor, *row.identifiers)}
    parts = {
        number: found
        for number, tokens in enumerate(lines)
        if number not in titles.rows and (found := _name_parts(tokens, anchors))
    }
    names = _in_name_column(rows, parts, titles, column) if has_columns else {n: found[0] for n, found in parts.items()}
    for row in rows:
        own = [names.pop(number) for number in range(row.first, row.last + 1) if number in names]
        row.names = [part for part in own if part.row == row.anchor.row or not is_sentence(part.plain)]
    names = {number: part for number, part in names.items() if not is_sentence(part.line.plain)}
    if not rows:
        return
    may_start_above = not rows[0].names or any(number < rows[0].first for number in titles.rows)
    lead = _run(names, rows[0], range(rows[0].first - 1, -1, -1)) if may_start_above else []
    tail = _run(names, rows[-1], range(rows[-1].last + 1, len(lines)))
    rows[0].names += lead
    is_name_last = not rows[0].names and bool(tail)
    for upper, lower in pairwise(rows):
        between = [names[number] for number in range(upper.last + 1, lower.first) if number in names]
        cut = _cut(upper, between, lower, starts_above=bool(lead), ends_below=bool(tail))
        if is_name_last:
            cut = len(between)
        upper.names += _run(names, upper, [part.row for part in between[:cut]])
        lower.names += _run(names, lower, [part.row for part in reversed(between[cut:])])
    if has_columns or not rows[-1].names or (tail and tail[0].text[0].islower()):
        rows[-1].names += tail


def _name_parts(tokens: Sequence[Token], anchors: set[Token]) -> list[Token]:
    """Return the stretches of a line that may be a name, with the numbers that are part of them."""
    # An exposure limit under a row is no part of its name, nor of the next one's.
    if tokens and anchors.isdisjoint(tokens) and LIMIT_WORD.match(tokens[0].plain):
        return []
    parts: list[Token] = []
    is_open = False
    for token in tokens:
        # "Proprietary" or "Mixture" in the first cell is the name, and not a stand-in for a number.
        is_cell = "\t" in token.line.plain or (token.start == 0 and token.after in anchors)
        is_first_cell = token.kind == "withheld" and is_cell and "\t" not in token.line.plain[: token.start]
        is_name = is_first_cell or (token.kind == "withheld" and bool(_HARMLESS.match(token.plain)))
        is_wording = (token.kind in ("text", "amount", "measure") or is_name) and token not in anchors
        if is_wording and is_open and token.before:
            parts[-1] = attrs.evolve(parts[-1], end=token.end, right=token.right)
        elif is_wording and not (token.before and token.before.kind == "hazard"):
            parts.append(attrs.evolve(token))
        else:
            is_wording = False
        is_open = is_wording
    return [
        part
        for part in parts
        if re.search(r"[^\W\d]{2}", part.plain)
        and not _NO_NAME.match(part.plain)
        and not _ABOUT_SOMETHING_ELSE.match(part.plain)
        and (part.kind in ("text", "withheld") or part.after is not None)
        and (not anchors.isdisjoint(tokens) or not part.line.plain.startswith(("*", "+")))
    ]


def _in_name_column(
    rows: Sequence[Row], parts: dict[int, list[Token]], titles: Titles, column: Span | None
) -> dict[int, Token]:
    own = [parts[n] for row in rows for n in range(row.first, row.last + 1) if n in parts]
    if titles.name:
        centre = sum(titles.name) / 2
        firsts = [min(found, key=lambda part: max(part.left - centre, centre - part.right, 0)) for found in own]
        # A short name stands left of a centred title, and may then be further from it than the next column is.
        firsts = [found[0] if part.left > titles.name[1] else part for found, part in zip(own, firsts, strict=True)]
        if column and titles.name[1] < column[0]:
            firsts = [part for part in firsts if part.left < column[0]]
        # Nor does a name stand beyond the CAS numbers.
        beyond = [token.left for row in rows for token in row.identifiers if token.left > titles.name[1]]
        firsts = [part for part in firsts if part.left < max(beyond, default=math.inf)]
        spans = [titles.name, *((part.left, part.right) for part in firsts)]
    else:
        spans = [(found[0].left, found[0].right) for found in own]
    if not spans:
        return {number: found[0] for number, found in parts.items()}
    left, right = min(span[0] for span in spans), max(span[1] for span in spans)
    anchored = {row.anchor.row for row in rows}
    names = {}
    for number, found in parts.items():
        inside = [part for part in found if part.overlaps(left, right)]
        if not inside and titles.name and column and titles.name[1] < column[0]:
            inside = [part for part in found if part.start == 0 and part.right < right]
        if inside and (number in anchored or not (column and inside[0].overlaps(*column))):
            names[number] = inside[0]
    return names


def _run(names: dict[int, Token], row: Row, numbers: Sequence[int]) -> list[Token]:
    """Return the parts on these lines that follow on from the row's name with no gap."""
    run: list[Token] = []
    for part in (names[number] for number in numbers if number in names):
        nearest = min(_distance(part, token) for token in (*run[-1:], *row.names, row.anchor, *row.identifiers))
        is_first = not row.names and not run
        if nearest > _WRAPPED_LINE * (3 if is_first else 1) or re.search(r":(?: |$)", part.plain):
            break
        run.append(part)
    return run


def _cut(upper: Row, between: Sequence[Token], lower: Row, *, starts_above: bool, ends_below: bool) -> int:
    """Return how many of the lines between two rows belong to the upper one."""
    if not between:
        return 0
    top = max(upper.names or [upper.anchor], key=lambda token: token.row)
    bottom = min(lower.names or [lower.anchor], key=lambda token: token.row)
    chain = list(pairwise([top, *between, bottom]))
    cuts = list(range(len(chain)))
    if not lower.names:
        cuts = cuts[:-1]
    goes_on = not starts_above and len(cuts) == len(chain) == 2 and between[0].text[0].islower()
    if goes_on and _distance(*chain[0]) < _distance(*chain[1]) + _CLEAR_GAP:
        return 1
    # The lines of one cell follow each other in the file.
    cuts = [cut for cut in cuts if not _follows(*chain[cut])] or cuts
    widest = max(_distance(*chain[cut]) for cut in cuts)
    if top.kind != "amount" and bottom.kind != "amount":
        cuts = [cut for cut in cuts if _distance(*chain[cut]) > widest - _CLEAR_GAP]
    if not starts_above:
        return cuts[-1]
    above = sum(part.row < upper.anchor.row for part in upper.names)
    return min(cuts, key=lambda cut: abs(cut - above)) if ends_below else cuts[0]


def _follows(upper: Token, lower: Token) -> bool:
    last, first = upper.line.words_in(upper.start, upper.end)[-1], lower.line.words_in(lower.start, lower.end)[0]
    return upper.line.page == lower.line.page and first.order == last.order + 1 and upper.kind == "text"


def own_categories(lines: Sequence[Sequence[Token]], rows: Sequence[Row]) -> dict[Row, int]:
    """Return the category of flammable liquid of each row that gives one.

    A line between two rows may be either's. It counts for the upper one only if every row has its hazards there.
    """
    spans = [[row.first, row.last, *(part.row for part in row.names)] for row in rows]
    starts, ends = [min(span) for span in spans], [max(span) + 1 for span in spans]

    def has_hazard(start: int, end: int) -> bool:
        return any(token.kind == "hazard" for tokens in lines[start:end] for token in tokens)

    if not has_hazard(0, min(starts, default=0)) and not any(map(has_hazard, starts, ends)):
        ends = [end + 1 for end in ends]
    found = {}
    for row, start, end in zip(rows, starts, ends, strict=True):
        if categories := coded_categories("\n".join(tokens[0].line.plain for tokens in lines[start:end] if tokens)):
            found[row] = min(categories)
    return found
