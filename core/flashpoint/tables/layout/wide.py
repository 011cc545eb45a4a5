"""The roles of the columns in a wide table: one mixture a row, one component a column."""

from itertools import pairwise

from flashpoint.base.errors import UnknownNameError
from flashpoint.tables.layout import titles
from flashpoint.tables.layout.columns import Column, Columns, combine_units

_ROUNDING_PERCENT = 1e-6  # allows for floating-point error alone


def assign_wide_roles(columns: Columns) -> None:
    kept_by_user = columns.having("keep")
    columns.assign_by_title("unit", "basis", "measured")
    _assign_components(columns)
    if not columns.having("id"):
        _assign_id(columns)
    for column in columns.undecided():
        if column.kind in (None, "amount", "least", "most", "ingredient", "cas"):
            _check_safe_to_keep(columns, column)
        column.role = "keep"
    if not columns.having("component"):
        raise columns.table_error(
            f"no column of the header ({', '.join(columns.grid.header)[:200]}) names a component, and none lists "
            "them. docs/tables.md shows the layouts.",
            code="missing-column",
        )
    _check_no_part_is_missing(columns, kept_by_user)


def _assign_components(columns: Columns) -> None:
    for column in columns.having("component"):
        column.name, unit = columns.substance_in_title(column) or titles.split_name_and_unit(column.title)[0]
        column.unit = combine_units(unit, column.unit)
    for column in columns.undecided(None, "keep", "number", "name"):
        may_be_component = column.kind is None or columns.holds_amounts(column)
        if may_be_component and (substance := columns.substance_in_title(column)):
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


def _check_safe_to_keep(columns: Columns, column: Column) -> None:
    """Refuse a column that may hold an ingredient."""
    if not column.title and _counts_rows(columns.rough_amounts(column)):
        return
    error = columns.why_unknown(titles.name_in(column.title) or column.title) if column.title else None
    is_misspelt = error is not None and error.code == UnknownNameError.code and bool(error.suggestions)
    is_filled = any(True for _ in columns.distinct_texts(column))
    if columns.holds_amounts(column) or (is_filled and is_misspelt):
        reason = error if column.title else "it has no name."
        raise columns.column_error(
            column,
            f"holds amounts but is not a known component: {reason}",
            code="unknown-component-column",
            suggestions=error.suggestions if error else (),
        )
    if columns.share_of_substances(column):
        raise columns.column_error(
            column, "names substances. Give each one a column of its own.", code="ambiguous-column"
        )


def _counts_rows(values: list[float]) -> bool:
    """Whether they run 0, 1, 2... or 1, 2, 3..., as a data frame's index does."""
    return bool(values) and values[0] in (0, 1) and all(after - before == 1 for before, after in pairwise(values))


def _check_no_part_is_missing(columns: Columns, kept_by_user: list[Column]) -> None:
    """A column with a harmless title that makes every row up to 100 is a part of the mixture all the same."""
    suspects = [
        column
        for column in columns.having("keep")
        if column.kind in ("keep", "number") and column not in kept_by_user and columns.holds_amounts(column)
    ]
    if not suspects:
        return
    by_component = [columns.rough_amounts(column) for column in columns.having("component")]
    totals = [sum(row) for row in zip(*by_component, strict=True)]
    for column in suspects:
        amounts = columns.rough_amounts(column)
        gaps = (abs(total + amount - 100) for total, amount in zip(totals, amounts, strict=True))
        if any(amounts) and all(gap < _ROUNDING_PERCENT for gap in gaps):
            raise columns.column_error(
                column, "makes the amounts up to 100, but is not a known component.", code="unknown-component-column"
            )
