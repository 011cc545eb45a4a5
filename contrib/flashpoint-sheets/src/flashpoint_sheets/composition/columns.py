"""Which of the numbers in section 3 are amounts: by their column where there are columns, and else by their form."""

import re
from collections.abc import Sequence

import attrs

from flashpoint.text import Unit, find_basis, parse_unit
from flashpoint_sheets.composition.amounts import may_be_limit, share_in
from flashpoint_sheets.composition.tokens import Token
from flashpoint_sheets.document.headings import HAS_CAS
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.sheet import Basis

Span = tuple[float, float]

_AMOUNT_TITLE = pattern("%|<table.amount>")
_NOT_AMOUNT_TITLE = pattern("<table.not_amount>")
_NAME_TITLE = pattern("<table.name>")
_CAS_TITLE = pattern(r"\bc\.?a\.?s(?![a-z])|\bcas(?:no|rn)|<table.identifier>")
_OTHER_TITLE = pattern(r"<table.other_title>|\b(?:ec|einecs|reach|osha|acgih|pel|tlv|ghs|clp)\b")
_TITLES = (_AMOUNT_TITLE, _NAME_TITLE, _CAS_TITLE, _OTHER_TITLE)
_UPPER_LIMIT = pattern("<table.upper_limit>|[<≤]")
LIMIT_WORD = pattern(r"\b<table.limit>\b")
_SENTENCE = pattern(r"\b<table.sentence>\b")
_LONGEST_TITLE = 45


@attrs.define(kw_only=True)
class Titles:
    """What the titles of the table's columns say, and where they stand."""

    rows: set[int] = attrs.field(factory=set)
    amount: list[Span] = attrs.field(factory=list)
    name: Span | None = None
    basis: Basis | None = None
    is_amount_first: bool | None = None
    """Whether the amount comes before the CAS number."""
    has_limits: bool = False
    has_least_and_most: bool = False
    has_columns_after_most: bool = False
    unit: Unit | None = None
    """That of the amounts, if their title names another than per cent."""
    amount_words: str = ""
    """The titles of the amounts, in plain lower case."""
    has_upper_limits: bool = False
    """Whether the title says that each figure is the most that there may be."""


def is_sentence(text: str) -> bool:
    return bool(_SENTENCE.search(text))


def is_title_word(text: str) -> bool:
    """Tell whether a text is the title of one column, such as "CAS No"."""
    return len(text.split()) <= 3 and any(title.search(text) for title in (_AMOUNT_TITLE, _NAME_TITLE, _CAS_TITLE))


def is_row_of_titles(line: Line) -> bool:
    """Tell whether a line has the titles of a column of CAS numbers and of one other."""
    return bool(_CAS_TITLE.search(line.plain) and (_AMOUNT_TITLE.search(line.plain) or _NAME_TITLE.search(line.plain)))


def read_titles(rows: Sequence[Sequence[Token]], *, has_columns: bool) -> Titles:
    titles = Titles()
    for number, tokens in enumerate(rows):
        if not tokens or any(token.kind in ("cas", "amount", "miswritten") for token in tokens):
            continue
        line = tokens[0].line
        kinds = sum(bool(title.search(line.plain)) for title in _TITLES)
        # "Trade secret" is a row's cell, unless it is one title among many.
        if kinds >= 2 + any(token.kind == "withheld" for token in tokens) and not is_sentence(line.plain):
            titles.rows.add(number)
    # A title may wrap, so the lines beside it count too if they hold nothing but words of titles.
    for number in sorted(titles.rows):
        for step in (-1, 1):
            near = number + step
            while 0 <= near < len(rows) and near not in titles.rows and _continues_titles(rows[near]):
                titles.rows.add(near)
                near += step
    # With no titles, a row that has a figure in ppm beside its amount shows that such figures are limits.
    figures = ({may_be_limit(token.plain) for token in tokens if token.kind == "amount"} for tokens in rows)
    titles.has_limits = not titles.rows and any(len(kinds) == 2 for kinds in figures)
    for number in sorted(titles.rows):
        _note_titles(titles, rows[number][0].line, has_columns)
    return titles


def _continues_titles(tokens: Sequence[Token]) -> bool:
    if not tokens or any(token.kind not in ("text", "label") and not LIMIT_WORD.match(token.plain) for token in tokens):
        return False
    cells = tokens[0].line.plain.split("\t")
    is_titled = any(title.search(cell) for cell in cells for title in (*_TITLES, _UPPER_LIMIT))
    return is_titled and all(len(cell.split()) <= 4 for cell in cells)


def _note_titles(titles: Titles, line: Line, has_columns: bool) -> None:
    titles.has_limits |= bool(LIMIT_WORD.search(line.plain))
    titles.has_upper_limits |= bool(_UPPER_LIMIT.search(line.plain))
    if ends := pattern(r"\b<table.least>\b.*\b<table.most>\b").search(line.plain):
        titles.has_least_and_most = True
        titles.has_columns_after_most = bool(LIMIT_WORD.search(line.plain, ends.end()))
    amount, cas = _AMOUNT_TITLE.search(line.plain), _CAS_TITLE.search(line.plain)
    if amount and cas and titles.is_amount_first is None:
        titles.is_amount_first = amount.start() < cas.start()
    for word in re.findall(r"\(\w{1,5}\)|‰|\w+(?: ?/ ?\w+)?", line.text):
        unit = parse_unit(word, is_expected=word.startswith("("))
        if unit and unit.is_share and (unit.factor < 1 or unit.is_per_litre) and not word.lower().endswith("m3"):
            titles.unit = titles.unit or unit
    for cell in re.finditer(r"[^\t]+", line.plain):
        words = line.words_in(*cell.span())
        found = [
            line.words_in(cell.start() + m.start(), cell.start() + m.end()) for m in _AMOUNT_TITLE.finditer(cell[0])
        ]
        if found and not (has_columns and _NOT_AMOUNT_TITLE.search(cell[0])):
            # Titles that stand close are one cell here, so only the words about the amount give the place.
            titles.amount.append((found[0][0].left, found[-1][-1].right))
            titles.amount_words += f" {cell[0]}"
            titles.basis = titles.basis or (find_basis(re.sub(r"mol\w*\.? ?w\w+", "", cell[0])) or [None])[0]
        elif not titles.name and _NAME_TITLE.search(cell[0]) and len(cell[0]) < _LONGEST_TITLE and "\t" in line.plain:
            titles.name = (words[0].left, words[-1].right)


def is_limit(token: Token) -> bool:
    """Tell whether a figure is written as a specific concentration limit, such as "Eye Irrit. 2: C ≥ 50 %"."""
    before = token.before
    if before and before.kind == "hazard" and ":" in token.line.plain[before.end : token.start]:
        return True
    if before and before.plain == "c" and before.before and before.before.kind == "hazard":
        return True
    # Or the other way round, as in "≥ 10 %: STOT SE 1".
    is_before_class = token.after and token.after.kind == "hazard" and token.line.plain[token.end :].startswith(":")
    if is_before_class and (before is None or before.kind in ("hazard", "registry") or before.plain.endswith(":")):
        return True
    # Some makers write the amount itself as "10 % < C < 20 %", right after the name or the number.
    is_amount = before and before.kind in ("cas", "text") and token.line.plain[token.start - 1] == " "
    if is_amount and re.match(r"\d.*c", token.plain) and not token.line.plain[: token.start].endswith(("( ", ": ")):
        return False
    return bool(re.search(r"\bc ?[<>≤≥]", token.plain))


def _is_plain_number(token: Token) -> bool:
    return bool(re.fullmatch(r"[\d.,]+", token.plain))


def _is_in_text(token: Token) -> bool:
    """Tell whether a figure is part of a name or a sentence, as in "cyclics, <2% aromatics"."""
    before, after, plain = token.before, token.after, token.line.plain
    if plain[: token.start].endswith("[") and plain[token.end :].startswith("]"):
        return token.plain.startswith(("<", ">")) and token.start > 1
    if before and before.kind == "text" and plain.count("(", 0, token.start) > plain.count(")", 0, token.start):
        return not plain[: token.start].rstrip().endswith("(") or not plain[token.end :].startswith(")")
    if after and after.kind == "text":
        follows_number = before is not None and before.kind in ("cas", "miswritten", "registry", "withheld")
        # Such as "TS" or a code in the next column. What goes on a name is in lower case.
        is_last_cell = not after.after and len(re.findall(r"\w+", after.plain)) <= 2 and not is_sentence(plain)
        is_range = bool(re.search(r"[-<>≤≥]", token.plain))
        if is_last_cell and "\t" not in plain and (after.text[0].isupper() if is_range else "not " in after.plain):
            return False
        if is_range and "%" in token.plain and after.text[0].isupper() and _is_name_before(token):
            return False
        return not follows_number and (before is not None or _is_plain_number(token))
    return False


def _is_whole_name(token: Token) -> bool:
    """Tell whether a token starts its line as a name does, and is no part of a sentence or of a longer name."""
    is_name = token.kind == "text" and token.start <= 2 and token.text[0].isupper() and not token.plain.endswith(",")
    return is_name and not is_sentence(token.line.plain) and not pattern("<table.no_ingredient>").search(token.plain)


def _is_name_before(token: Token) -> bool:
    return token.before is not None and _is_whole_name(token.before) and not HAS_CAS.search(token.line.plain)


def _is_row_by_itself(tokens: Sequence[Token]) -> bool:
    """Tell whether a line is a name and a per cent, as "Other ingredients 40 - 50 %" below a table is."""
    kinds = [token.kind for token in tokens]
    if kinds == ["text", "withheld", "amount"]:
        return _strength(tokens[2]) == 2
    if kinds != ["text", "amount"] or "%" not in tokens[1].plain or is_limit(tokens[1]):
        return False
    is_harmless = pattern("<table.harmless>").search(tokens[0].plain)
    return bool(is_harmless) or (
        _is_whole_name(tokens[0]) and "-" in tokens[1].plain and ":" not in tokens[0].line.plain
    )


def _stands_alone(token: Token) -> bool:
    return not any(beside and beside.kind in ("text", "hazard") for beside in (token.before, token.after))


def _strength(token: Token) -> int:
    """Rate a figure's form as an amount: 0 for a limit, 1 for a bare number, and 2 for any other."""
    if is_limit(token) or may_be_limit(token.plain):
        return 0
    return 1 if _is_plain_number(token) else 2


@attrs.define(kw_only=True)
class Choice:
    amounts: list[Token] = attrs.field(factory=list)
    """At most one a line."""
    unclear: list[Token] = attrs.field(factory=list)
    column: Span | None = None


def choose_amounts(rows: Sequence[Sequence[Token]], titles: Titles, *, has_columns: bool) -> Choice:
    numbers = [
        [token for token in tokens if token.kind == "amount" and not _is_in_text(token)]
        for number, tokens in enumerate(rows)
        if number not in titles.rows
    ]
    everything = [token for line in numbers for token in line]
    choice = Choice(column=_amount_column(everything, rows, titles) if has_columns else None)
    beside_cas = [token for token in everything if _has_identifier(rows[token.row]) and _strength(token)]
    # Where the rows that have a CAS number give ranges, a bare number on another line is a page's or a name's.
    telling = beside_cas or (list(filter(_strength, everything)) if any(map(_has_identifier, rows)) else [])
    takes_plain_numbers = all(map(_is_plain_number, telling)) or any(
        _is_plain_number(token) and _stands_alone(token) for token in beside_cas
    )
    for candidates in filter(None, numbers):
        tokens = rows[candidates[0].row]
        if choice.column and _is_row_by_itself(tokens) and not _may_continue_name(tokens[0], rows):
            candidates = candidates[-1:]
        elif choice.column and (inside := [each for each in candidates if each.overlaps(*choice.column)]):
            candidates = [each for each in inside if _fits_column(each, tokens, choice.column)]
        elif _has_identifier(tokens):
            candidates = [each for each in candidates if _fits_beside_cas(each, titles, choice.column)]
        elif choice.column:
            # Perhaps a row of a second table, whose columns are elsewhere.
            choice.unclear += [each for each in candidates if _is_stray(each, tokens, choice.column)]
            continue
        else:
            above = rows[max(candidates[0].row - 1, 0)]
            if above and above[0].line.plain.endswith(",") and tokens[-1].kind == "text" and tokens[-1].text.islower():
                continue  # A name goes on, as in "<0.1% benzene".
            if above and above[-1].kind == "hazard" and re.fullmatch(r"[>≥]=? ?[\d.,]+ ?%", tokens[0].line.plain):
                continue  # The concentration limit of the class above it.
            is_cell_of_row = len(tokens) == 1 and bool(above) and above[-1].kind == "cas"
            candidates = [
                each for each in candidates if _fits_alone(each, titles, takes_plain_numbers or is_cell_of_row)
            ]
        best = _best_of(candidates, tokens, titles)
        if len(best) == 1 and not _is_fragment(best[0], has_columns):
            choice.amounts += best
        else:
            choice.unclear += best[:1]
    return choice


def _may_continue_name(token: Token, rows: Sequence[Sequence[Token]]) -> bool:
    """Tell whether a line may be part of a wrapped name, such as "Naphtha, aromatics 2 - 25 %"."""
    beside = (each for tokens in rows[max(token.row - 1, 0) : token.row + 2] for each in tokens)
    return any(each.kind == "cas" for each in beside) and not pattern("<table.harmless>").search(token.plain)


def _is_fragment(token: Token, has_columns: bool) -> bool:
    """Tell whether it may be part of a broken figure, as in "2, 5 - 10", "12 1/2", "1 0 %" and "[1 ; 5]"."""
    before = token.before
    if _is_plain_number(token) and re.match(r" ?(?:[;_]|thru|&lt;=?) ?\d", token.line.plain[token.end :]):
        return True
    if re.search(r"\d[/⁄·]$|(?<![\w.,-])\d\d?, $", token.line.plain[: token.start]) and before and before.kind != "cas":
        return True
    if not before or before.kind != "amount" or not token.plain[0].isdigit():
        return False
    lone_digit = re.search(r"(?<![\d.,])\d([,/]?) ?$", token.line.plain[: token.start])
    return lone_digit is not None and (has_columns or bool(lone_digit[1]) or "-" in before.plain)


def _has_identifier(tokens: Sequence[Token]) -> bool:
    return any(token.kind in ("cas", "miswritten") for token in tokens)


def _fits_column(token: Token, tokens: Sequence[Token], column: Span) -> bool:
    before = token.before
    if before and before.kind == "text" and not _has_identifier(tokens):
        # A long name may reach the column, but so may any sentence.
        return _strength(token) == 2 and not token.after and not is_sentence(token.line.plain)
    if before and before.kind == "label":
        return _strength(token) == 2
    if token.after and "\t" not in token.line.plain and is_sentence(token.line.plain):
        return _has_identifier(tokens)
    return _has_identifier(tokens) or _stands_alone(token) or (_strength(token) == 2 and not before)


def _fits_beside_cas(token: Token, titles: Titles, column: Span | None) -> bool:
    if column:
        return _strength(token) == 2 and _stands_alone(token)
    if is_limit(token):
        return token.before is not None and token.before.kind in ("cas", "registry")
    if may_be_limit(token.plain):
        return not titles.has_limits
    # The 12 of "Pigment Yellow 12 6358-85-6" belongs to the name.
    ends_name = token.before is not None and token.before.kind == "text" and token.after is not None
    return not (ends_name and _is_plain_number(token) and titles.is_amount_first is False)


def _fits_alone(token: Token, titles: Titles, takes_plain_numbers: bool) -> bool:
    """Tell whether a figure is an amount, on a line with no CAS number in a table with no columns."""
    before, plain = token.before, token.line.plain
    if is_limit(token) or is_sentence(plain):
        return False
    if may_be_limit(token.plain) and (titles.has_limits or LIMIT_WORD.search(plain)):
        return False
    if before and before.kind == "text" and before.plain.endswith(",") and token.plain.startswith(("<", ">")):
        return False
    if before and before.kind == "label":
        return bool(_AMOUNT_TITLE.search(before.plain))
    if _is_plain_number(token):
        is_heading = token.start == 0 and len(plain) > token.end and plain.count("\t") < 2
        return takes_plain_numbers and not is_heading and not (before and before.kind == "hazard")
    return True


def _is_stray(token: Token, tokens: Sequence[Token], column: Span) -> bool:
    has_name = tokens[0].kind == "text" and tokens[0].right < column[0] and not is_sentence(token.line.plain)
    return has_name and _strength(token) == 2 and not token.before and not token.after


def _best_of(candidates: Sequence[Token], tokens: Sequence[Token], titles: Titles) -> list[Token]:
    cas = next((token for token in tokens if token.kind in ("cas", "miswritten")), None)

    def rank(token: Token) -> tuple[bool, ...]:
        is_on_its_side = cas is not None and titles.is_amount_first == (token.start < cas.start)
        follows_name = token.before is not None and token.before.kind in ("text", "hazard")
        is_possible = share_in(token.plain) is not None or not _is_plain_number(token)
        return (
            _strength(token) > 0,
            is_possible,
            is_on_its_side,
            not follows_name,
            _strength(token) == 2,
            "%" in token.plain,
        )

    top = max(map(rank, candidates), default=None)
    return [token for token in candidates if rank(token) == top]


def _amount_column(numbers: Sequence[Token], rows: Sequence[Sequence[Token]], titles: Titles) -> Span | None:
    """Return the span of the numbers under the amount's title, or else of those that look most like amounts."""
    stacks: list[list[Token]] = []
    right = 0.0
    for token in sorted(filter(_stands_alone, numbers), key=lambda token: token.left):
        if not stacks or token.left >= right:
            stacks.append([])
            right = token.right
        stacks[-1].append(token)
        right = max(right, token.right)

    def span(stack: list[Token]) -> Span:
        return stack[0].left, max(token.right for token in stack)

    def rank(stack: list[Token]) -> tuple[bool, int]:
        left, right = span(stack)
        slack = 1.5 * stack[0].line.height
        is_titled = any(left - slack < last and first < right + slack for first, last in titles.amount)
        weight = sum(_strength(token) ** 2 * (1 + _has_identifier(rows[token.row])) for token in stack)
        return is_titled, weight

    # Numbers that start their lines count the rows or the subsections, unless they are titled as amounts.
    stacks = [s for s in stacks if rank(s)[0] or any(token.start or not _is_plain_number(token) for token in s)]
    best = max(stacks, key=rank, default=None)
    if best is None or (not rank(best)[0] and not rank(best)[1]):
        return None
    if sum(rank(stack) == rank(best) for stack in stacks) > 1:
        return None
    return span(best)
