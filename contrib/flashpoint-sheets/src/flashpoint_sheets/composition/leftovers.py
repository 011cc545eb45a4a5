"""What no row of section 3 has used. A figure there is a doubt, and so is the name of a flammable liquid."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flashpoint_sheets.composition.amounts import may_be_limit, share_in
from flashpoint_sheets.composition.columns import Choice, Titles, is_limit, is_sentence, is_title_word
from flashpoint_sheets.composition.rows import Row
from flashpoint_sheets.composition.tokens import Token, cas_number, tokens_of
from flashpoint_sheets.document.headings import HAS_CAS
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import pattern

_CONTAINS = pattern("<table.contains>")
_NO_INGREDIENT = pattern("<table.no_ingredient>")
_NONE_LISTED = pattern(
    r"\b(?!<values.not_applicable>|<values.no_data>)<table.negation>\b.{0,60}<table.listed>|^\W*<table.none>\b|"
    r"<table.listed>.{0,40}\b<table.none>\W*$|<table.listed>.{0,80}<table.secret>"
)
_ABOUT_OTHERS = pattern(r"\b<table.others>|<table.amount>.{0,80}<table.secret>")
_WORDS = re.compile(r"[a-z\s.,:;/()&'*-]*")
_SUBHEADING = pattern(r"(?:\W|3\.[12])*(?:<table.substance>|<table.mixture>)?\W*")
_LEAST_LISTED_PERCENT = 1.0  # section 3 need not list less (GHS, table 1.5.1)
_WRAPPED_CHARACTERS = 50  # a sentence may go on below a line that is longer; chosen by judgement


def doubts_of(
    lines: Sequence[Sequence[Token]], rows: Sequence[Row], titles: Titles, choice: Choice, *, has_columns: bool
) -> Iterator[tuple[Token, str]]:
    """Yield each figure that may be the amount of a missed ingredient, with the reason."""
    found = {
        "it is not clear which number is the amount, or of what.": choice.unclear,
        "this amount is in a sentence, and was not used.": list(_amounts_in_sentences(lines, rows)),
        "this looks like an amount, but it is not clear of what.": list(_unused_ranges(lines, rows, choice)),
    }
    if not has_columns:
        found["this line has more than one amount, and only one is used."] = list(_second_ranges(lines, rows))
        found["this may be an ingredient, but no amount was found for it."] = list(
            _lines_like_rows(lines, rows, titles)
        )
        found["it is not clear which row has no CAS number."] = list(_rows_among_loose_numbers(rows))
    return ((token, problem) for problem, tokens in found.items() for token in tokens)


def lists_nothing(lines: Sequence[Line], titles: Titles, *, may_hide_table: bool) -> bool:
    """Tell whether a section with no rows has none to give: it says so, or it is plain words with no room for a table.

    "Not applicable" under "Substances" does not say so, and nor does a footnote about the other ingredients.
    """
    cells = [line.plain for number, line in enumerate(lines) if number not in titles.rows]
    if len(cells) == 1 and pattern(r"\W*<values.not_applicable>").match(cells[0]):
        return True
    said = [line.plain for line in lines if not _SUBHEADING.fullmatch(line.plain)]
    text = "".join(f"{plain} " if len(plain) > _WRAPPED_CHARACTERS else f"{plain}. " for plain in said)
    if any(_NONE_LISTED.search(each) and not _ABOUT_OTHERS.search(each) for each in re.split(r"[.*] ", text)):
        return True
    is_plain = all(_WORDS.fullmatch(each) or (is_sentence(each) and "%" not in each) for each in said)
    return is_plain and not (may_hide_table or titles.rows)


def unused_lines(lines: Sequence[Sequence[Token]], rows: Sequence[Row], titles: Titles) -> Iterator[str]:
    """Yield the lines that belong to no row and may name an ingredient. Prose does so only with a word or a number."""
    taken = {token.row for row in rows for token in (row.anchor, *row.identifiers, *row.names)} | titles.rows
    # Where a row has no number, another of its cells than the one taken may be its name.
    for row in (row for row in rows if all(each.kind != "cas" for each in row.identifiers)):
        cells = (token for token in lines[row.anchor.row] if token.kind == "text" and token.text not in row.name)
        yield from (token.text for token in cells if not token.before)
    # A row that has lost its figures may look like the titles, by a label such as "CAS No".
    firsts = (lines[number][0] for number in sorted(titles.rows))
    yield from (token.text.rstrip(" (") for token in firsts if not is_title_word(token.plain))
    is_prose, names_end = False, max((part.right for row in rows for part in row.names), default=math.inf)
    for tokens in (tokens for number, tokens in enumerate(lines) if tokens and number not in taken):
        line = tokens[0].line
        is_prose = is_sentence(line.plain) or (is_prose and line.text[0].islower())
        shares = [share_in(token.plain) for token in tokens if token.kind == "amount" and "%" in token.plain]
        if shares and all(share and share.high <= _LEAST_LISTED_PERCENT for share in shares):
            continue
        is_aside = _NO_INGREDIENT.search(line.plain) or pattern(r"\W*<table.aside>").match(line.plain)
        # Synonyms stand in a column beyond the names, or in a list with strokes.
        is_synonym = tokens[0].left > names_end or " / " in line.plain
        if HAS_CAS.search(line.plain) or (
            not (is_aside or is_synonym) and (_CONTAINS.search(line.plain) or not is_prose)
        ):
            yield line.shown


def rows_elsewhere(lines: Sequence[Line], listed: set[str | None]) -> Iterator[str]:
    """Yield the lines of other sections that give a share for a CAS number which is not `listed`."""
    for line in (line for line in lines if HAS_CAS.search(line.plain)):
        tokens = tokens_of(line, 0)
        shares = (share_in(each.plain) for each in tokens if each.kind == "amount" and re.search("[-%]", each.plain))
        is_new = not listed & {cas_number(each.text) or "" for each in tokens if each.kind == "cas"}
        if is_new and any(share and share.high > _LEAST_LISTED_PERCENT for share in shares):
            yield line.shown


def _rows_among_loose_numbers(rows: Sequence[Row]) -> Iterator[Token]:
    """Yield a row with no CAS number beside one whose number stands on a line of its own, and so may be either's."""
    for pair in pairwise(rows):
        for row, other in pair, pair[::-1]:
            loose = (each for each in other.identifiers if each.kind == "cas" and each.row != other.anchor.row)
            if not row.identifiers and any(each.plain == each.line.plain for each in loose):
                yield row.anchor


def _amounts_in_sentences(lines: Sequence[Sequence[Token]], rows: Sequence[Row]) -> Iterator[Token]:
    """Yield each amount in a sentence such as "It contains 60 % ethanol", unless the table has it or its name."""
    taken = {token.row for row in rows for token in (row.anchor, *row.names)}
    names = " ".join(token.plain for row in rows for token in row.names)
    amounts = {share_in(row.amount.plain) for row in rows if row.amount}
    for token in (token for tokens in lines for token in tokens if token.kind == "amount" and token.row not in taken):
        amount = share_in(token.plain)
        if not amount or not amount.low or amount in amounts or "%" not in token.plain:
            continue
        subject = re.search(r"[a-z]{4,}", token.line.plain[token.end :])
        is_contained = _CONTAINS.search(token.line.plain, 0, token.start) and not _NO_INGREDIENT.search(
            token.line.plain
        )
        if is_contained and subject and subject[0] not in names:
            yield token


def _unused_ranges(lines: Sequence[Sequence[Token]], rows: Sequence[Row], choice: Choice) -> Iterator[Token]:
    """Yield a range beside a name on a line that belongs to no row: it may be a missed ingredient."""
    taken = {number for row in rows for number in (*range(row.first, row.last + 1), *(part.row for part in row.names))}
    taken |= {token.row for token in choice.unclear}
    for number, tokens in enumerate(lines):
        if number in taken or not tokens or tokens[0].kind != "text" or is_sentence(tokens[0].line.plain):
            continue
        if re.search("[a-z]{3}", tokens[0].plain):
            yield from list(filter(_is_range, tokens))[:1]


def _is_range(token: Token) -> bool:
    """Tell whether a token is a range of shares, and no concentration limit."""
    amount = share_in(token.plain) if token.kind == "amount" and "-" in token.plain else None
    return amount is not None and amount.low < amount.high and not is_limit(token)


def _second_ranges(lines: Sequence[Sequence[Token]], rows: Sequence[Row]) -> Iterator[Token]:
    """Yield a row's further ranges. In a paste, two rows may have run together, or one may serve several products."""
    for row in rows:
        for token in filter(_is_range, lines[row.anchor.row]):
            if not row.amount or token is row.amount or may_be_limit(token.plain):
                continue
            is_written_alike = "-" in row.amount.plain and ("%" in token.plain) == ("%" in row.amount.plain)
            is_in_name = token.before is not None and token.before.plain.endswith(("(", "["))
            if is_written_alike and not is_in_name:
                yield token


def _lines_like_rows(lines: Sequence[Sequence[Token]], rows: Sequence[Row], titles: Titles) -> Iterator[Token]:
    """Yield a bare number or "Proprietary" after a name, in a paste with one line a row and so no wrapped names."""

    def starts_with_name(number: int) -> bool:
        return bool(lines[number]) and lines[number][0].kind == "text" and lines[number][0].text[0].isupper()

    anchored = {row.anchor.row for row in rows}
    if not all(row.first == row.last and starts_with_name(row.first) for row in rows):
        return
    for number in sorted({number + 1 for number in anchored} - anchored - titles.rows - {len(lines)}):
        tokens = lines[number]
        if not starts_with_name(number) or is_sentence(tokens[0].line.plain) or ":" in tokens[0].line.plain:
            continue
        kinds = [token.kind for token in tokens]
        is_number = kinds == ["text", "amount"] and share_in(tokens[-1].plain) and number + 1 in anchored
        if is_number or (
            kinds[1:] and set(kinds[1:]) == {"withheld"} and pattern("<table.secret>").search(tokens[-1].plain)
        ):
            yield tokens[-1]
