"""The roles of the columns in a wide table: one mixture a row, one component a column."""

import difflib
import re
from itertools import islice, pairwise

from flashpoint import InputError
from flashpoint.plugin import UnknownNameError, name_key
from flashpoint.text import fold
from flashpoint.tools.tables.cells import Cell, Day, clean, is_amount, may_be_amount
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import NAMES_SAMPLED, Column, Columns, Question, combine_units

_ROUNDING_PERCENT = 1e-6  # allows for floating-point error alone
_LEAST_LIKENESS = 0.8  # difflib's ratio, for a title to be a misspelt name; chosen by judgement
_NUMBERED = re.compile(r"(.*?)(?:[\s_.#]*(\d+)|[\s_]+([A-H])|(?<=%)([A-H]))(\s*[(\[].*|\s*%|\s+name)?")
# These begin with a digit, or are a tick, and yet are no amounts.
_NO_AMOUNT = re.compile(
    r".*\d\s*([°º]\s*[cf]?|[cfk]|deg ?[cf]|m?bar|k?pa|psi|rpm|h|min|(hour|day|week|month|year)s?)|\d+(st|nd|rd|th)\b.*"
    r"|\d+[-/.]\d+[-/.]\d+.*|\d+:\d\d.*|\d+-?[a-z]\d*|yes|x",
    re.IGNORECASE,
)


def assign_wide_roles(columns: Columns) -> None:
    columns.grid.take_struck_rows(None)
    for column in columns.undecided("unit"):
        if not columns.has_any_unit(column):
            column.role = "keep"  # It may name a plant.
    columns.assign_by_title("unit", "basis", "measured")
    _assign_components(columns)
    if not columns.having("id"):
        _assign_id(columns)
    _assign_premixes(columns)
    for column in columns.undecided():
        _keep_or_ask(columns, column)
    if not columns.having("component") and not columns.questions:
        raise columns.table_error(
            f"no column of the header ({', '.join(columns.grid.header)[:200]}) names a component, and none lists "
            "them. docs/tables.md shows the layouts.",
            code="missing-column",
        )
    _check_no_part_is_missing(columns)


def assign_pairs(columns: Columns) -> bool:
    """Find columns such as "Solvent 1", "% 1", "Solvent 2", "% 2", which hold a whole mixture in each row."""
    by_stem: dict[str, list[Column]] = {}
    for column in columns.undecided():
        by_stem.setdefault(fold(_without_number(column.title)), []).append(column)
    for stem, names in by_stem.items():
        if not stem or len(names) < 2 or titles.kind_of(_without_number(names[0].title))[0] == "cas":
            continue
        is_text = not any(is_amount(line.cell(names[0].index)) for line in columns.grid.lines)
        if is_text and any(map(columns.share_of_substances, names)) and (amounts := _amounts_of(columns, names)):
            _refuse_lists_side_by_side(columns, names, amounts)
            for name, amount in zip(names, amounts, strict=True):
                name.role, amount.role, amount.name_column = "ingredient", "component", name.index
                units = (
                    titles.kind_of(_without_number(amount.title))[1],
                    titles.unit_in(_without_number(amount.title)),
                )
                amount.unit = combine_units(amount.unit, *units)
            return True
    return False


def _without_number(title: str) -> str:
    match = _NUMBERED.fullmatch(title)
    return match[1] + (match[5] or "") if match else title


def _amounts_of(columns: Columns, names: list[Column]) -> list[Column] | None:
    """Each stands after its name, or each before, or all after the last name."""
    numeric = [
        column
        for column in columns.undecided()
        if titles.kind_of(_without_number(column.title))[0] in (None, "amount", "ingredient")
        and any(is_amount(line.cell(column.index)) for line in columns.grid.lines)
    ]
    by_index = {column.index: column for column in numeric}
    for offset in (1, 2, -1, len(names)):
        found = [by_index[name.index + offset] for name in names if name.index + offset in by_index]
        if len(found) == len(names):
            return found
    return None


def _refuse_lists_side_by_side(columns: Columns, names: list[Column], amounts: list[Column]) -> None:
    ids = [column for column in columns.all if column.index < names[0].index and column not in amounts]
    has_repeated_id = any(
        column.kind == "id" and columns.count_distinct(column) < len(columns.grid.lines) for column in ids
    )
    is_each_whole = all(abs(sum(columns.rough_amounts(column)) - 100) < 1 for column in amounts)
    is_unnumbered = len({column.title for column in names}) == 1
    if has_repeated_id or (not ids and (is_unnumbered or is_each_whole)):
        cause = "begins a second list of ingredients beside the first."
        raise columns.refusal(Question(names[1], cause, "Put the lists one below another, with an id in each row."))


def _assign_components(columns: Columns) -> None:
    for column in (column for column in columns.having("component") if column.name_column is None):
        column.name, unit = columns.substance_in_title(column) or titles.split_name_and_unit(column.title)[0]
        column.unit = combine_units(unit, column.unit)
    for column in columns.undecided(None, "keep", "number", "name"):
        holds_amounts = columns.holds_amounts(column)
        if (column.kind is None or holds_amounts) and (substance := columns.substance_in_title(column)):
            if column.sample and not holds_amounts and not columns.lookups.is_specific(substance[0]):
                continue  # A column "Solvent" may name the solvent.
            column.role = "component"
            column.name, unit = substance
            column.unit = combine_units(unit, column.unit)


def _assign_id(columns: Columns) -> None:
    """Take a column with such a title, or else the first column if it holds neither amounts nor substances."""
    if titled := columns.undecided("id") or columns.undecided("name"):
        titled[0].role = "id"
        return
    for column in columns.undecided(None, "ingredient"):
        if column.index == 0 and not columns.holds_amounts(column) and not columns.share_of_substances(column):
            column.role = "id"


def _assign_premixes(columns: Columns) -> None:
    """A column may be called by the id of a row."""
    spare = [column for column in columns.undecided(None) if columns.holds_amounts(column)]
    ids = {name_key(line.text(columns.index("id"))) for line in columns.grid.lines} if spare else set()
    for column in spare:
        for name, unit in titles.split_name_and_unit(column.title):
            if name and name_key(name) in ids and not column.role:
                column.role, column.name, column.unit = "component", name, combine_units(unit, column.unit)


def _keep_or_ask(columns: Columns, column: Column) -> None:
    """A column that may hold an ingredient is never kept on a guess."""
    column.role = "keep"
    is_batch_size = column.kind == "amount" and column.unit is not None and not column.unit.is_share
    kind = titles.kind_of(_without_number(column.title))[0]
    if column.kind not in (None, "amount", "least", "most", "ingredient") or is_batch_size or kind == "cas":
        return
    if not column.title and _counts_rows(columns.rough_amounts(column)):
        return
    name = titles.name_in(column.title) or column.title
    error = columns.why_unknown(name) if name else None
    cells = [line.cell(column.index) for line in columns.grid.lines if line.text(column.index)]
    is_chemical = error is not None and (error.code != UnknownNameError.code or _is_misspelt(name, error))
    if any(map(_is_amount_of_something, cells)) or (
        error and is_chemical and any(map(may_be_amount, cells)) and not _is_misspelt(name, error)
    ):
        _ask_about_amounts(columns, column, error, is_chemical=is_chemical)
    elif error and _is_misspelt(name, error) and not all(_NO_AMOUNT.fullmatch(clean(cell)) for cell in cells):
        _ask_about_amounts(columns, column, error, is_chemical=True)
    elif _lists_further_ingredients(columns, column):
        columns.questions.append(Question(column, "names substances.", "Give each one a column of its own."))


def _is_misspelt(name: str, error: InputError) -> bool:
    likenesses = (difflib.SequenceMatcher(None, name.lower(), each.lower()).ratio() for each in error.suggestions)
    return any(likeness >= _LEAST_LIKENESS for likeness in likenesses)


def _is_amount_of_something(cell: Cell) -> bool:
    return is_amount(cell) or (
        may_be_amount(cell) and not isinstance(cell, Day) and not _NO_AMOUNT.fullmatch(clean(cell))
    )


def _ask_about_amounts(columns: Columns, column: Column, error: InputError | None, *, is_chemical: bool) -> None:
    totals = _totals(columns)
    are_whole_without = all(abs(total - 100) < 1 for total in totals)
    if columns.leaves_out_unknown and column.title and not are_whole_without:
        column.name, unit = titles.split_name_and_unit(column.title)[0]
        column.role, column.unit = "component", combine_units(unit, column.unit)
        return
    advice = f'If it is an ingredient, say which with --take "{column.handle}=NAME".' if column.title else "Name it."
    if is_chemical or _completes(totals, columns.rough_amounts(column), in_every_row=False):
        advice += " --leave-out-unknown answers without it, and then no class is certain."
    else:
        advice += f' If it is none, pass --keep "{column.handle}" to carry it through.'
    cause = f"holds amounts but is not a known component: {error if column.title else 'it has no name.'}"
    suggestions = error.suggestions if error else ()
    columns.questions.append(Question(column, cause, advice, "unknown-component-column", suggestions))


def _lists_further_ingredients(columns: Columns, column: Column) -> bool:
    """Any other text that names a liquid leaves its own row in doubt: see `mentions`."""
    texts = list(islice(columns.distinct_texts(column), NAMES_SAMPLED))
    is_titled = column.kind == "ingredient" or titles.is_about(column.title, "carrier")
    if not (is_titled or any(re.search(r"\d\s*(%|k?g|m?l|ppm)\)?$", text) for text in texts)):
        return False
    components = {columns.lookups.substance(each.name) for each in columns.having("component") if each.name}
    is_new = any(columns.lookups.substance(text) not in components for text in texts)
    return is_new and columns.share_of_substances(column) > 0


def _counts_rows(values: list[float]) -> bool:
    """Whether they run 0, 1, 2... or 1, 2, 3..., as a data frame's index does."""
    return bool(values) and values[0] in (0, 1) and all(after - before == 1 for before, after in pairwise(values))


def _totals(columns: Columns) -> list[float]:
    by_component = [columns.rough_amounts(column) for column in columns.having("component")]
    return [sum(row) for row in zip(*by_component, strict=True)] or [0.0] * len(columns.grid.lines)


def _completes(totals: list[float], amounts: list[float], *, in_every_row: bool) -> bool:
    """Whether the amounts make the rows up to 100, or at least fit into what these lack."""
    sums = [total + amount for total, amount in zip(totals, amounts, strict=True)]
    if in_every_row:
        return any(amounts) and all(abs(each - 100) < _ROUNDING_PERCENT for each in sums)
    return any(amount and 90 < each < 100.5 for amount, each in zip(amounts, sums, strict=True))


def _check_no_part_is_missing(columns: Columns) -> None:
    """A column with a harmless title that makes every row up to 100 is a part of the mixture all the same."""
    suspects = [
        column
        for column in columns.having("keep")
        if column.kind in ("keep", "number", "amount") and not column.is_given and columns.holds_amounts(column)
    ]
    totals = _totals(columns) if suspects else []
    for column in suspects:
        if _completes(totals, columns.rough_amounts(column), in_every_row=True):
            cause = "makes the amounts up to 100, but is not a known component."
            advice = f'Say which it is with --take "{column.handle}=NAME".'
            columns.questions.append(Question(column, cause, advice, "unknown-component-column"))
