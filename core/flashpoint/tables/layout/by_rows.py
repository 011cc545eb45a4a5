"""The roles of the columns in a table with one ingredient a row: a long or a transposed one."""

import re
from itertools import islice

from flashpoint.base.words import fold
from flashpoint.tables.grid import Layout
from flashpoint.tables.layout import titles
from flashpoint.tables.layout.columns import NAMES_SAMPLED, Column, Columns, combine_units
from flashpoint.tables.layout.header import CAS_NUMBER

# Rows that add up to 100 within this are the parts of one mixture. Chosen by judgement.
_ONE_MIXTURE_TOLERANCE_PERCENT = 1.0


def assign_roles_by_rows(columns: Columns, names: Column, asked: Layout | None) -> Layout:
    """`names` is the column of ingredients. The table is long if a column says which rows form a mixture."""
    names.role = "cas" if names.kind == "cas" else "ingredient"
    columns.assign_by_title("cas", "unit", "basis", "measured", "least", "most")
    if len(columns.having("least")) != len(columns.having("most")) or len(columns.having("most")) > 1:
        end = columns.having("least", "most")[0]
        raise columns.column_error(end, "is one end of a range, and needs exactly one other.", code="ambiguous-column")
    _assign_untitled_cas(columns)
    _assign_amounts(columns)
    if asked != "transposed" and not columns.having("id"):
        _assign_id(columns)

    is_long = bool(columns.having("id"))
    if asked == "long" and not is_long:
        raise columns.table_error(
            'no column says which rows form a mixture. Pass --column "TITLE=id".', code="missing-column"
        )
    amounts = columns.having("amount", "most")
    if is_long and len(amounts) > 1:
        raise columns.column_error(amounts[1], "is a second column of amounts.", code="ambiguous-column")
    for column in columns.undecided():
        if column.kind is None:
            _check_safe_to_keep(columns, column, is_long=is_long)
        column.role = "keep"
    return "long" if is_long else "transposed"


def _assign_untitled_cas(columns: Columns) -> None:
    if columns.having("cas"):
        return
    for column in columns.undecided(None):
        if any(map(CAS_NUMBER.fullmatch, islice(columns.distinct_texts(column), NAMES_SAMPLED))):
            column.role = "cas"
            return


def _assign_amounts(columns: Columns) -> None:
    # A title of one letter, such as "G" or "L", may name a formulation and not a unit.
    titled = [column for column in columns.undecided("amount") if len(column.title) > 1 or column.title == "%"]
    if stated := columns.having("amount") or titled:
        for column in stated:
            column.role = "amount"
    elif not columns.having("most"):
        for column in columns.undecided(None, "amount"):
            if columns.holds_amounts(column):
                column.role = "amount"
                own_unit = column.unit if len(column.title) > 1 else None
                column.unit = combine_units(own_unit, titles.unit_in(column.title))
    if not columns.having("amount", "most"):
        raise columns.table_error(
            'no column holds the amounts. Call it amount, or pass --column "TITLE=amount".', code="missing-column"
        )


def _assign_id(columns: Columns) -> None:
    """Find the column that says which rows form a mixture, and any that tell its versions apart."""
    amounts = columns.having("amount", "most")
    for column in (*columns.undecided("id"), *columns.undecided("name", "version"), *columns.undecided("number")):
        count = columns.count_distinct(column)
        differs_in_every_row = count == len(columns.grid.lines) > 1
        if differs_in_every_row and not _is_each_row_a_product(column, columns.rough_amounts(amounts[0])):
            continue  # It only numbers the ingredients.
        if count and (len(amounts) == 1 or column.kind == "id"):
            column.role = "id"
            break
    if columns.having("id"):
        for column in columns.undecided("id", "version"):
            if column.kind == "version" or fold(column.title) != "formula":
                column.role = "version"


def _is_each_row_a_product(ids: Column, amounts: list[float]) -> bool:
    if set(amounts) <= {1, 100}:
        return True
    make_one_mixture = abs(sum(amounts) - 100) < _ONE_MIXTURE_TOLERANCE_PERCENT and max(amounts) < 100
    return fold(ids.title) == "id" and not make_one_mixture


def _check_safe_to_keep(columns: Columns, column: Column, *, is_long: bool) -> None:
    """Refuse a column that may hold an ingredient or group the rows."""
    kind_without_number, _ = titles.kind_of(re.sub(r"[\s_.#]*\d+$", "", column.title))
    holds_amounts = columns.holds_amounts(column)
    if kind_without_number in ("ingredient", "amount") or (holds_amounts and columns.substance_in_title(column)):
        raise columns.column_error(
            column, "looks like a further ingredient. Give each one a row of its own.", code="ambiguous-column"
        )
    if not is_long and not holds_amounts and 1 < columns.count_distinct(column) < len(columns.grid.lines):
        raise columns.column_error(column, "may say which rows form a mixture.", code="ambiguous-column")
