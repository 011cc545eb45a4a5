"""What each part of a line in section 3 is: a CAS number, an amount, a hazard class, a name, and so on."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, cast

import attrs

from flashpoint.text import CAS_PATTERN, amount_pattern, is_valid_cas, parse_cas
from flashpoint_sheets.composition.amounts import may_be_limit, share_in
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import pattern

Kind = Literal["registry", "cas", "miswritten", "label", "hazard", "measure", "withheld", "amount", "text"]

_NUMBER_WORD = r"(?:<table.number>|n ?°|rn|#)"
_REGISTER = r"(?:c\.?a\.?s\.?|(?:eu )?<table.register>|einecs|elincs|nlp|reach-it list|(?:reg\.? )?reach|rtecs)"
_CLASSES = (
    r"flam\w*\.? ?(?:liq|sol|gas|aer)\w*|(?:acute|asp\w*|aq\w*)\.? ?(?:tox|haz)\w*|(?:skin|eye|resp|met)\.? ?"
    r"(?:irr|corr|sens|dam)\w*|aquatic,? (?:acute|chronic)|stot(?:[ -]?(?:[sr]e|single exp|rep\.? exp))?|"
    r"carc|repr|muta|ox\. ?(?:liq|sol|gas)|press\. ?gas|org\. ?perox|"
    r"(?:tox|liq|irrit|sens|corr|dam)(?=\.)|<table.category>"
)
# Some sheets number the identifiers in a cell: "1.67-64-1", "2.200-662-2".
_LISTED_NUMBER = r"(?:\d{2,7}-\d{2,3}-[\dx]|01-\d{10}|not a)"
_WITHHELD = r"(?:<table.withheld>|n[/.] ?[ade]\w?\.?|na|nda|cbi)(?![a-z])"
_PATTERNS: dict[Kind, str] = {
    "registry": r"\d{3}-\d{3}-(?:\d\d-)?[\dx](?!\d)|0[01]- ?\d{9,10}[-\dx]*|un ?\d{4}|(?:19|20)\d\d-\d\d-\d\d(?!\d)|"
    r"\d\d?[/.]\d\d?[/.]\d{1,4}|\[\d\](?!\S)|(?:\(\d\d?\)){2,}|^\(\d\)",
    "cas": r"\d{2,10} ?- ?\d\d ?- ?0?\d(?![\d%]|[.,-]\d(?!\d+-\d\d-))",
    "miswritten": r"\d{2,7}-\d{1,3}-\d{1,3}(?![\d-])|\d{4,7}-\d{1,3}(?![\d-])|\d{8,9}-\d(?![\d-])",
    "label": rf"(?:{_NUMBER_WORD}[ .-]*(?:de |"
    rf"du )?)?{_REGISTER}(?![a-z])(?:[ .-]*(?:reg\w*\.? )?{_NUMBER_WORD}(?![a-z]))?"
    r"[ .:#]*|<table.label>(?: ?\([^()]{1,12}\))?[ \t]?:|(?:% ?<table.range>|content ?%)(?=[ \t]+[<>≤≥\d])|"
    rf"[1-4]\.(?= ?{_LISTED_NUMBER})",
    "hazard": rf"(?:{_CLASSES})(?![a-z])\.?(?:[ :,-]{{0,3}}(?:cat\w*\.? ?)?[1-4][abc]?(?![\d%]|[.,]\d| ?- ?[<\d]))?|"
    r"(?:eu)?h ?[2-4]\d\d[a-z]{0,2}\b|euh ?\d+|ghs ?0\d|r\d\d(?:[/-]\d\d)*\b|<table.not_classified>|"
    r"m(?:[ -]factor)?(?: ?\(\w+\.?\))? ?[=:] ?\d+|(?:ld|lc|dl|cl) ?50|(?:ate|eta|sta|scl|twa|stel)\b|"
    r"<table.own_limits>|dgr\b|wng\b",
    "measure": r"[<>≤≥=]* ?\d[\d.,]{0,12}(?: ?- ?\d[\d.,]{0,12})? ?(?:(?:[mμkc]?g|ml|f) ?/ ?[a-z]+[3*]?|mg\b|mppcf|ppb|"
    r"° ?[cf]\b|cst\b|mm ?hg|h(?:ours?|rs?)?\b(?!-))|"
    r"(?:mol\w*\.?|formula) (?:weight|wt|mass)\W{1,6}\d[\d.,]*",
    "withheld": rf"{_WITHHELD}(?=[ *.)]*(?:\t|$)|[ *]+(?:[<>≤≥\d]|{_WITHHELD}|{_CLASSES}|h[2-4]\d\d))",
    "amount": rf"{amount_pattern()}(?![a-z]|-[a-z(\[\d]|,[a-z]'?-|['/]\w)",
}
_TOKEN = pattern(
    rf"(?:(?<=(?<![\d.])[1-4]\.)(?={_LISTED_NUMBER})|"
    r"(?<![a-z\d])(?<![a-z\d][-.,])|(?<=cas)|(?<=no\.)|(?<=nr\.)|(?<=cas-)|(?<=\d,)(?=\d{2,7}-\d\d-\d)|(?=[<≤≥])|"
    r"(?<=[a-z])(?=\d{2,7}-\d\d-\d(?![\d-])))(?:"
    + "|".join(f"(?P<{kind}>{own})" for kind, own in _PATTERNS.items())
    + ")"
)
_ENDS_NAME = re.compile(r"\d+ (?:ppm )?(?=[<≤])")
_TOO_LONG = re.compile(r"(?<![\d.,])\d{4,}")
# A figure in g/L or mg/kg is an amount only right after a CAS number.
_BEFORE_AMOUNT = re.compile(rf"{CAS_PATTERN}\W?[ \t]*$")
_FILLER = " .,;:*·•/-=_+#"
_UNFINISHED = re.compile(
    r"\d-$|\d ?%? ?(?:-|~|to|- ?[<≤]=?|[<≤]=? ?[xc](?: ?%)?(?: ?[<≤]=?)?)$|^\d{2,7}-\d\d$|(?:^|[ \[])[<>≤≥]=?$"
)
_REMAINDER = re.compile(r"-?[\dx][\dx-]*[,;*)]*$|(?:[<≤]=?)?[\d.,]*%?[\]*]*$")
# Lines of other cells may lie between the two halves of a wrapped one.
_LINES_TO_REMAINDER = 3


@attrs.define(eq=False, kw_only=True)
class Token:
    kind: Kind
    line: Line
    row: int
    """The number of its line, within the section."""
    start: int
    end: int
    left: float
    right: float
    before: "Token | None" = None
    """Its neighbours in the same cell."""
    after: "Token | None" = None

    @property
    def text(self) -> str:
        return self.line.text[self.start : self.end]

    @property
    def plain(self) -> str:
        return self.line.plain[self.start : self.end]

    def overlaps(self, left: float, right: float) -> bool:
        return self.left < right and left < self.right


def cas_number(text: str) -> str | None:
    """Return a CAS number in its standard form, or None if its check digit is wrong."""
    number = parse_cas(text) if text.count("-") == 2 else None
    return number if number and is_valid_cas(number) else None


def tokens_of(line: Line, row: int) -> list[Token]:
    tokens: list[Token] = []
    for kind, start, end in _spans(line.plain):
        words = line.words_in(start, end)
        token = Token(kind=kind, line=line, row=row, start=start, end=end, left=words[0].left, right=words[-1].right)
        if tokens and "\t" not in line.plain[tokens[-1].end : start]:
            token.before, tokens[-1].after = tokens[-1], token
        tokens.append(token)
    return tokens


def _spans(plain: str) -> Iterator[tuple[Kind, int, int]]:
    position = 0
    start = 0
    while match := _TOKEN.search(plain, start):
        start = match.end()
        # "Yellow 74 <5" is no range that falls, but a name and an amount. "200 ppm <5" is a limit and an amount.
        if (
            (number := _ENDS_NAME.match(match[0]))
            and match.lastgroup == "amount"
            and ("ppm" in number[0] or not share_in(match[0]))
        ):
            start = match.start() + number.end()
            continue
        kind = cast(Kind, match.lastgroup)
        if kind == "amount" and (long := _TOO_LONG.search(match[0])) and not may_be_limit(match[0]):
            start = match.start() + long.end()  # A year, or the number in "PEG 4000".
            continue
        if kind == "measure" and _BEFORE_AMOUNT.search(plain, 0, match.start()) and "/m" not in match[0]:
            kind = "amount" if share_in(match[0], mark=".") and may_be_limit(match[0]) else kind
        yield from _texts(plain, position, match.start())
        if kind == "cas" and " " in match[0] and not cas_number(match[0]):
            kind = "miswritten"
        yield kind, match.start() + len(match[0]) - len(match[0].lstrip()), match.end()
        position = match.end()
    yield from _texts(plain, position, len(plain))


def _texts(plain: str, start: int, end: int) -> Iterator[tuple[Kind, int, int]]:
    for cell in plain[start:end].split("\t"):
        if re.search(r"[^\W_]|%", cell):
            yield "text", start + len(cell) - len(cell.lstrip(_FILLER)), start + len(cell.rstrip(" "))
        start += len(cell) + 1


def join_wrapped_numbers(lines: Sequence[Line], *, has_columns: bool) -> list[Line]:
    """Move the second half of a number or a range that wraps, such as "2.5 -" and "18.5", up to its first."""
    lines = list(lines)
    for row in range(len(lines)):
        for cell in reversed(list(re.finditer(r"[^\t]+", lines[row].plain))):
            if _UNFINISHED.search(cell[0][-20:]):
                _finish_cell(lines, row, cell.span(), has_columns)
    return [line for line in lines if line.words]


def _finish_cell(lines: list[Line], row: int, span: tuple[int, int], has_columns: bool) -> None:
    line, cell = lines[row], lines[row].words_in(*span)
    last = cell[-1]
    for below in range(row + 1, min(row + 1 + (_LINES_TO_REMAINDER if has_columns else 1), len(lines))):
        words = lines[below].words
        if has_columns:
            words = [word for word in words if word.right > cell[0].left and word.left < last.right]
        if not words:
            continue
        taken = words[:2] if words[0].text in ("<", "≤", "<=", "-") else words[:1]
        remainder = "".join(word.text for word in taken)
        is_whole_number = cas_number(remainder) and not re.search(r"\b\d{3}-$", last.text)
        if is_whole_number or not _REMAINDER.match(remainder.lower()) or not re.search(r"\d", remainder):
            return
        if last.text[-1].isdigit() and not cas_number(last.text + remainder):
            return
        joined = last._replace(text=last.text + remainder)
        lines[row] = line.with_words(joined if word is last else word for word in line.words)
        lines[below] = lines[below].with_words(word for word in lines[below].words if word not in taken)
        return
