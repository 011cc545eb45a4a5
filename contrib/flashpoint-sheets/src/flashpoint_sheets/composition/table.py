"""Section 3 as a whole: its ingredients, and whatever in it was not understood."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import attrs

from flashpoint.text import PERCENT, Amount, DecimalMark, Unit, find_decimal_mark, fold, parse_unit
from flashpoint_sheets import limits
from flashpoint_sheets.composition.amounts import share_in
from flashpoint_sheets.composition.columns import Choice, Titles, choose_amounts, is_limit, is_sentence, read_titles
from flashpoint_sheets.composition.leftovers import doubts_of, lists_nothing, unused_lines
from flashpoint_sheets.composition.rows import Row, add_names, is_continued, own_categories, pair_with_identifiers
from flashpoint_sheets.composition.stacks import unstack
from flashpoint_sheets.composition.tokens import Token, cas_number, join_wrapped_numbers, tokens_of
from flashpoint_sheets.document.headings import HAS_CAS
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.sheet import MOST_TOTAL_PERCENT, Basis, Ingredient

_DILUTED = pattern(r"\W*<table.diluted>\W*$")
_IS_SUBSTANCE = pattern(
    r"(?:\W|3\.1)*<table.substance>\W*$|.*(?:[:\t] ?(?:pure )?<table.substance>|mono-?constituent)\W*$"
)
_IS_MIXTURE = pattern(r"(?:\W|3\.2)*<table.mixture>|.*[:\t] ?<table.mixture>")
_NOT_APPLICABLE = pattern(r"\W*<values.not_applicable>")
_LIMITS_OR_DOSES = pattern(r"\b(?:ld|lc|dl|cl) ?50|<table.later_table>")
_PARTS_FOLLOW = pattern("<table.parts_follow>")
_TRACE = pattern(r"\s<table.trace>\W*(?:\t|$)")
_TRACE_PERCENT = 0.1  # the most that the word is taken to mean; chosen by judgement
_HAS_FIGURE = re.compile(r"\d ?(?:%|m?g ?/|ppm)|[<>≤≥]|\d - ?\d")


@attrs.define(kw_only=True)
class Table:
    ingredients: list[Ingredient] = attrs.field(factory=list)
    not_understood: list[str] = attrs.field(factory=list)
    unused: list[str] = attrs.field(factory=list)
    """The lines that are no part of any row, and may yet name an ingredient."""
    basis: Basis | None = None
    has_upper_limits: bool = False

    def report(self, token: Token, problem: str) -> None:
        self.not_understood.append(f"'{token.line.shown}': {problem}")


def read_table(section: Sequence[Line], *, product: str | None = None, may_hide_table: bool = True) -> Table:
    """Read section 3. One ingredient with no amount is the whole, if it is the `product` or is called a substance."""
    if sum(len(line.words) for line in section) > limits.MOST_TABLE_WORDS:
        raise limits.too_large(f"more than {limits.MOST_TABLE_WORDS:,} words in its table of ingredients")
    # A concentrate's sheet may go on to list the diluted product, and a detergent's the classes on its EU label.
    last_number = max((n for n, line in enumerate(section) if HAS_CAS.search(line.plain)), default=len(section))
    ends = (
        n
        for n, line in enumerate(section)
        if (n and _DILUTED.match(line.plain)) or (n > last_number and "648/2004" in line.plain)
    )
    section = section[: next(ends, len(section))]
    section = unstack(_without_later_table(section))
    numbered = [line for line in section if re.search(r"\d\d-\d\d-\d|\d ?%|\d ?- ?[<\d]|x ?<", line.plain)] or section
    # A wrapped name or a footnote may have a figure too, so two rows that are plainly in cells also show columns.
    has_columns = 2 * sum("\t" in line.text for line in numbered) >= len(numbered) or (
        sum(line.text.count("\t") > 1 and bool(re.search(r"\d", line.plain)) for line in section) > 1
    )
    lines = [part for line in join_wrapped_numbers(section, has_columns=has_columns) for part in _one_row_each(line)]
    tokens = [tokens_of(line, number) for number, line in enumerate(lines)]
    titles = read_titles(tokens, has_columns=has_columns)
    if titles.has_least_and_most:
        tokens = [tokens_of(_join_least_and_most(line, titles), number) for number, line in enumerate(lines)]
    choice = choose_amounts(tokens, titles, has_columns=has_columns)
    rows = pair_with_identifiers(tokens, choice.amounts, has_columns=has_columns)
    rows = sorted([*rows, *_rows_without_numbers(tokens, rows, titles, choice)], key=lambda row: row.anchor.row)
    if len(rows) > limits.MOST_INGREDIENTS:
        raise limits.too_large(f"more than {limits.MOST_INGREDIENTS} ingredients")
    add_names(rows, tokens, titles, choice.column, has_columns=has_columns)

    table = Table(has_upper_limits=titles.has_upper_limits and not titles.has_least_and_most)
    for token, problem in doubts_of(tokens, rows, titles, choice, has_columns=has_columns):
        table.report(token, problem)
    table.unused = list(unused_lines(tokens, rows, titles)) if rows else [line.shown for line in lines]
    unit = _unit_of_bare_numbers(table, choice.amounts, titles)
    mark = find_decimal_mark(each.plain for each in choice.amounts)
    categories = own_categories(tokens, rows)
    for row in _without_repeats(rows, titles):
        if ingredient := _ingredient(table, row, unit, mark, has_columns=has_columns):
            table.ingredients.append(attrs.evolve(ingredient, category=categories.get(row)))
    table.ingredients = _printed_once(table.ingredients)
    if not choice.amounts and not choice.unclear and len(table.ingredients) == 1:
        only = attrs.evolve(table.ingredients[0], least=100.0, most=100.0, is_amount_known=True)
        if only.cas and (_is_pure_substance(lines) or fold(only.name) == fold(product or "")):
            return Table(ingredients=[only], unused=table.unused)
    if not rows and not lists_nothing(lines, titles, may_hide_table=may_hide_table):
        table.not_understood.append("No ingredient was found in section 3, and it does not say that there is none.")
    _set_basis(table, choice.amounts, titles)
    has_parts = (
        any(_PARTS_FOLLOW.search(line.plain) for line in lines[rows[0].last : rows[-1].first]) if rows else False
    )
    _add_up(table, may_exceed=table.has_upper_limits or has_parts)
    return table


def _without_later_table(section: Sequence[Line]) -> Sequence[Line]:
    """Cut off a last table, of concentration limits or of lethal doses, that gives the same CAS numbers again."""
    headings = [number for number, line in enumerate(section) if number and _LIMITS_OR_DOSES.search(line.plain)]
    if not headings:
        return section
    numbers = [{token.plain for token in tokens_of(line, 0) if token.kind == "cas"} for line in section]
    first_lines = {cas: at for at in reversed(range(len(section))) for cas in numbers[at]}
    last_new = max(first_lines.values(), default=len(section))
    for heading in (number for number in headings if number > last_new):
        repeat = next((at for at in range(heading, len(section)) if numbers[at]), heading)
        # The first table's titles may stand again on a new page, and one of its rows may have a limit of its own.
        is_new = all(line.plain != section[heading].plain for line in section[:last_new])
        if repeat > heading and is_new and not any(_HAS_FIGURE.search(line.plain) for line in section[heading:repeat]):
            return section[:heading]
    return section


def _one_row_each(line: Line) -> Iterator[Line]:
    """Split a line that holds several rows, each with a CAS number and an amount."""
    tokens = tokens_of(line, 0)
    marks = [t for t in tokens if t.kind == "cas" or (t.kind == "amount" and re.search(r"[-<>≤≥%]", t.plain))]
    if len(marks) < 4 or len(marks) % 2 or any(first.kind == second.kind for first, second in pairwise(marks)):
        yield line
        return
    is_name_last = marks[0].start == 0 and tokens[-1].kind == "text"
    cuts = [mark.start for mark in marks[2::2]] if is_name_last else [mark.end for mark in marks[1:-1:2]]
    for start, end in pairwise([0, *cuts, len(line.text)]):
        yield line.with_words(word for first, word in zip(line.starts, line.words, strict=True) if start <= first < end)


def _join_least_and_most(line: Line, titles: Titles) -> Line:
    """Make one range of the cells under "Min" and "Max"."""
    words = list(line.words)
    are_numbers = [bool(re.fullmatch(r"[<>≤≥]?=?\d[\d.,]*%?", word.text)) for word in words]
    pairs = [index for index, both in enumerate(pairwise(are_numbers)) if all(both)]
    if pairs:
        index = pairs[0] if titles.has_columns_after_most else pairs[-1]
        least, most = words[index : index + 2]
        words[index : index + 2] = [least._replace(text=f"{least.text}-{most.text}", right=most.right)]
    return line.with_words(words)


def _rows_without_numbers(
    lines: Sequence[Sequence[Token]], rows: Sequence[Row], titles: Titles, choice: Choice
) -> Iterator[Row]:
    """Yield rows with a name and something in the amount's column, but no CAS number and no readable amount."""
    column = choice.column or next(iter(titles.amount), None)
    taken = {number for row in rows for number in range(row.first, row.last + 1)} | titles.rows
    first = min(titles.rows or taken, default=len(lines))
    for number, tokens in enumerate(lines):
        if number <= first or number in taken or len(tokens) < 2 or is_sentence(tokens[0].line.plain):
            continue
        cells = [token for token in tokens[1:] if not token.before and column and token.overlaps(*column)]
        if tokens[0].kind == "text" and cells and _may_be_amount(cells[0]) and ":" not in tokens[0].line.plain:
            yield Row(anchor=cells[0], amount=None)


def _may_be_amount(token: Token) -> bool:
    if token.kind == "text":
        return bool(pattern(r"\d|^<table.trace>$").search(token.plain)) and len(token.plain) < 15
    return token.kind in ("withheld", "measure") or (token.kind == "amount" and not is_limit(token))


def _without_repeats(rows: Sequence[Row], titles: Titles) -> Iterator[Row]:
    """Drop the rows of a later list, of limits or of regulations, that names the ingredients again."""
    firsts: dict[str | None, Row] = {}
    for row in rows:
        numbers = list(filter(None, (cas_number(token.text) for token in row.identifiers)))
        is_named_again = numbers and all(number in firsts for number in numbers)
        if not (is_named_again and _repeats(row, firsts[numbers[0]], titles)):
            yield row
        firsts = dict.fromkeys(numbers, row) | firsts


def _repeats(row: Row, first: Row, titles: Titles) -> bool:
    if row.amount is None or is_limit(row.amount):
        return True
    is_in_later_table = any(first.anchor.row < number < row.anchor.row for number in titles.rows)
    is_same = first.amount is not None and share_in(first.amount.plain) == share_in(row.amount.plain)
    is_other_figure = row.amount.plain.isdigit() and first.amount is not None and not first.amount.plain.isdigit()
    follows_text = row.amount.before is not None and row.amount.before.kind == "text"
    return is_in_later_table and (is_same or is_other_figure or follows_text)


def _unit_of_bare_numbers(table: Table, amounts: Sequence[Token], titles: Titles) -> Unit:
    """Return per cent, unless their title names another unit or calls them fractions."""
    if not amounts or re.search("%|percent", " ".join([titles.amount_words, *(token.plain for token in amounts)])):
        return PERCENT
    unit = titles.unit or (parse_unit("fraction") if pattern("<table.fraction>").search(titles.amount_words) else None)
    if unit is None or not all(share_in(token.plain, unit, ".") for token in amounts):
        return PERCENT
    if titles.has_limits:
        table.not_understood.append("The amounts are taken in the unit of a title that may be that of a limit.")
    return unit


def _ingredient(table: Table, row: Row, unit: Unit, mark: DecimalMark, *, has_columns: bool) -> Ingredient | None:
    """Return the row's ingredient, and report to the table what is wrong with it."""
    printed = [token for token in row.identifiers if token.kind != "withheld"]
    numbers = list(dict.fromkeys(filter(None, (cas_number(token.text) for token in printed))))
    cas = numbers[0] if numbers else None
    listed = {ingredient.cas for ingredient in table.ingredients}
    name = row.name or cas or next((token.text for token in row.identifiers), "")
    if not name:
        table.report(row.anchor, "no name or CAS number was found for this amount.")
        return None
    # In "Tris-2,4,690-72-2" the number may begin at either digit.
    is_run_on = any(re.search(r"[a-z]-(?:\d,)+$", token.line.plain[: token.start]) for token in printed)
    if is_run_on or (not numbers and re.search(r"\d\d-\d\d-", row.name)):
        table.report(row.anchor, "a CAS number has run into this name, so it is not clear what the ingredient is.")
    if printed and not numbers:
        table.report(printed[0], f"{printed[0].text} is no valid CAS number, so the name alone is used.")
    if len(set(numbers) - listed) > 1 and not _is_one_cell(printed, has_columns=has_columns):
        table.report(printed[0], f"one amount has several CAS numbers ({', '.join(numbers)}), so a row may be lost.")
    amount = share_in(row.amount.plain, unit, mark) if row.amount else None
    if row.amount is None and _TRACE.search(row.anchor.line.plain):
        amount = Amount(0.0, _TRACE_PERCENT)
    if amount is None:
        problem = f"'{row.amount.text}' is no clear percentage" if row.amount else "no amount was found"
        table.report(row.anchor, f"{problem}, so {name} may be any part of the product.")
    least, most, own_unit, is_rest, _ = amount or Amount(0.0, 100.0)
    return Ingredient(
        name=name,
        cas=cas,
        other_cas=tuple(number for number in numbers[1:] if number not in listed),
        name_lines=row.name_lines,
        least=least,
        most=most,
        is_rest=is_rest,
        is_amount_known=amount is not None,
        unit=own_unit if own_unit and own_unit.is_per_litre else PERCENT,
    )


def _is_one_cell(numbers: Sequence[Token], *, has_columns: bool) -> bool:
    """Tell whether CAS numbers are listed together, with no name between them that would make a row of its own."""
    for first, second in pairwise(sorted(numbers, key=lambda token: (token.row, token.start))):
        if first.row == second.row:
            if re.search(r"[a-z]{4}", first.line.plain[first.end : second.start]):
                return False
        elif not is_continued(first):
            is_below = second.row == first.row + 1 and first.overlaps(second.left, second.right)
            if not (has_columns and is_below):
                return False
    return True


def _printed_once(ingredients: list[Ingredient]) -> list[Ingredient]:
    """Return the table once, if it is printed twice or in two languages: as a whole, or row by row."""
    keys = [(each.cas, each.least, each.most) for each in ingredients]
    half = len(keys) // 2
    # One row twice may be two raw materials, unless they cannot both be there.
    is_telling = len(set(keys)) > 1 or sum(each.least for each in ingredients) > 100
    if len(keys) % 2 or not is_telling or not any(each.cas for each in ingredients):
        return ingredients
    if keys[::2] == keys[1::2]:
        return ingredients[::2]
    return ingredients[:half] if Counter(keys[:half]) == Counter(keys[half:]) else ingredients


def _is_pure_substance(lines: Sequence[Line]) -> bool:
    """Tell whether the headings say "substance" and not "mixture". One marked "Not applicable" does not count."""
    headings = [
        line.plain
        for line, below in zip(lines, [*lines[1:], None], strict=True)
        if not (_NOT_APPLICABLE.search(line.plain) or (below and _NOT_APPLICABLE.match(below.plain)))
    ]
    return any(map(_IS_SUBSTANCE.match, headings)) and not any(map(_IS_MIXTURE.match, headings))


def _set_basis(table: Table, amounts: Sequence[Token], titles: Titles) -> None:
    """Give the table the basis of the largest amount that names one, and report any amount on another."""
    shares = [(share, token) for token in amounts if (share := share_in(token.plain))]
    stated = [
        (share.high, basis, token)
        for share, token in shares
        if (basis := (share.unit and not share.unit.is_per_litre and share.unit.basis) or titles.basis)
    ]
    table.basis = max(stated, key=lambda each: each[0])[1] if stated else titles.basis
    for _, basis, token in stated:
        if basis != table.basis:
            table.report(token, f"this amount is by {basis}, and is taken by {table.basis} like the largest.")


def _add_up(table: Table, *, may_exceed: bool) -> None:
    """Check that the amounts can add up, and narrow those that are only what the others leave.

    They `may_exceed` the whole if they are upper limits, or if the parts of an ingredient are listed too.
    """
    known = [each for each in table.ingredients if each.is_amount_known and not each.is_rest]
    least, most = sum(each.least for each in known), sum(each.most for each in known)
    if least > MOST_TOTAL_PERCENT and not may_exceed:
        table.not_understood.append(
            f"The amounts add up to {least:g} % or more. A part may be listed twice, or for several products."
        )
    is_alone = len(table.ingredients) - len(known) == 1
    table.ingredients = [
        each
        if each.is_amount_known and not each.is_rest
        else attrs.evolve(
            each,
            least=round(max(100 - most, 0.0), 6) if each.is_rest and is_alone else 0.0,
            most=round(max(100 - least, 0.0), 6),
            is_rest=each.is_rest and is_alone,
        )
        for each in table.ingredients
    ]
