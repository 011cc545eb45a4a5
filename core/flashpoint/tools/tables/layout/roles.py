"""Decides a table's layout, and gives every column one role.

A column that could hold an ingredient or a unit is used or refused. It is never passed over on a guess.
"""

from typing import Any, get_args

from flashpoint.plugin import name_key
from flashpoint.text import fold
from flashpoint.toolkit import at, not_a_choice
from flashpoint.tools.tables.grid import Layout, TableOptions
from flashpoint.tools.tables.layout import scores, titles
from flashpoint.tools.tables.layout.by_rows import Lists, assign_roles_by_rows
from flashpoint.tools.tables.layout.columns import NAMES_SAMPLED, Column, Columns, Question, Role
from flashpoint.tools.tables.layout.wide import assign_pairs, assign_wide_roles

# All chosen by judgement.
_MOST_TRANSPOSED_ROWS = 500  # a longer table is no list of one formulation's ingredients
_COLUMNS_SUMMED = 3  # so many columns must each make 100 to look like formulations
_SUM_TOLERANCE_PERCENT = 0.01
_NAME_COLUMNS_TRIED = 4
_LEAST_SHARE_OF_SUBSTANCES = 0.5  # of the texts in a column of ingredients


def assign_roles(columns: Columns, options: TableOptions) -> Lists | None:
    """Set the role of every column. Return the lists of ingredients, or None for a wide table."""
    _apply_options(columns, options)
    with at("layout"):
        asked = columns.layout_asked = options.layout and _one_of(Layout, options.layout)
    if columns.grid.is_streams:
        _assign_streams(columns)
    names = None
    if asked != "wide" and not (asked is None and assign_pairs(columns)):
        names = _find_ingredient_column(columns, must_exist=asked is not None)
    lists = assign_roles_by_rows(columns, names) if names else None
    if lists is None:
        assign_wide_roles(columns)
    _attach_unit_columns(columns)
    if columns.questions:
        raise columns.refusal()
    single: list[Role] = ["cas", "basis", "measured", "strength", "carrier", "flash_point"]
    if lists:
        single.append("ingredient")
    for role in single:
        _require_at_most_one(columns, role)
    return lists


def _one_of(choices: Any, word: str) -> Any:
    if str(word).strip().lower() not in get_args(choices):
        raise not_a_choice(f"{word!r} is not allowed.", word, get_args(choices), code="unknown-choice")
    return str(word).strip().lower()


def _assign_streams(columns: Columns) -> None:
    """A stream may have any name, such as "Water" or "Product"."""
    columns.all[0].role = "ingredient"
    for column in columns.undecided():
        column.role, column.kind, column.unit, column.is_given = "amount", None, columns.grid.stream_unit, True


def _apply_options(columns: Columns, options: TableOptions) -> None:
    # The results in the output of `batch` name liquids and shares, but are neither ingredients nor notes.
    header = list(columns.grid.header)
    if {"predicted_C", "message"} <= set(header):
        first = next(i for i, title in enumerate(header) if title.startswith("predicted_C"))
        for column in columns.all[first : header.index("message") + 1]:
            if column.kind == "keep":
                column.role, column.is_given = "keep", True
    kept = [(title, "keep") for title in options.keep]
    for title, role in (*kept, *options.columns.items()):
        by_title = [column for column in columns.all if name_key(column.title) == name_key(title)]
        by_number = [column for column in columns.all if str(column.index + 1) == title]
        if not (by_title or by_number) and title in options.columns:
            problem = f"{columns.grid.place}: --column: there is no column '{title}'."
            raise not_a_choice(problem, title, columns.grid.header, code="unknown-column")
        for column in by_title or by_number:
            with at(f"--column {title}"):
                column.role, column.is_given = _one_of(Role, role), True


def _find_ingredient_column(columns: Columns, *, must_exist: bool) -> Column | None:
    """Return the column that lists the ingredients, or None if they stand in the header."""
    if given := columns.having("ingredient"):
        return given[0]
    if columns.having("component"):
        return None

    titled, amounts = columns.undecided("ingredient"), columns.having("amount") or columns.undecided("amount", "most")
    cas_columns = columns.having("cas") or columns.undecided("cas")
    numeric = [column for column in columns.undecided(None) if columns.holds_amounts(column)]
    names, share = _likeliest_names(columns, titled, numeric, beside=[*cas_columns, *amounts])
    if names is None or must_exist:
        return names
    # A column that is titled so makes the table a list, and spares the look-ups of the other titles.
    is_list = bool((titled or cas_columns) and amounts)
    in_titles = not is_list and any(map(columns.is_titled_by_substance, numeric[:NAMES_SAMPLED]))
    make_100 = in_titles and not titled and _look_like_formulations(columns, numeric)
    has_id_first = fold(columns.all[0].title) == "id"
    wide = {
        "in_titles": True,
        "titles_name_substances": in_titles,
        "nothing_else_names_them": in_titles and not titled and (has_id_first or not make_100),
    }
    by_rows = {
        "titled_ingredient": titled,
        "mostly_substances": share >= _LEAST_SHARE_OF_SUBSTANCES,
        "amounts_are_titled": amounts and not in_titles,
        "beside_cas_numbers": cas_columns and not in_titles,
        "columns_make_100": make_100 and len(columns.grid.lines) > 1,
    }
    layout = scores.choose("ingredients", [("wide", wide), ("by rows", by_rows)])
    if layout is None:
        raise columns.table_error(
            "both its header and its rows name substances. Pass --layout wide or transposed.", code="ambiguous-layout"
        )
    return None if layout == "wide" else names


def _likeliest_names(
    columns: Columns, titled: list[Column], numeric: list[Column], *, beside: list[Column]
) -> tuple[Column | None, float]:
    """Return the column that would list the ingredients, and the share of its texts that name substances.

    If none names any, take the one `beside` a column of CAS numbers or of amounts. Its rows then fail by name.
    """
    if len(titled) == 1 and beside:
        return titled[0], 1.0
    untitled = [column for column in columns.undecided("name", "id", "number", None) if column not in numeric[1:]]
    shares = {column: columns.share_of_substances(column) for column in titled or untitled[:_NAME_COLUMNS_TRIED]}
    # A column of carriers names substances too.
    best = max(
        shares,
        key=lambda each: (shares[each] and not titles.is_about(each.title, "carrier"), shares[each]),
        default=None,
    )
    share = shares[best] if best else 0.0
    if titled or share >= _LEAST_SHARE_OF_SUBSTANCES or not beside:
        return best, share
    if beside[0].kind == "cas" or beside[0].role == "cas":
        return next(iter(columns.undecided("name")), None) or _names_beside(columns, beside[0]) or beside[0], share
    return (best if share else None) or _names_beside(columns, beside[0]), share


def _names_beside(columns: Columns, other: Column) -> Column | None:
    """Return the nearest column of texts to the left."""
    left = [column for column in columns.undecided("name", None) if column.index < other.index]
    return next((column for column in reversed(left) if not columns.holds_amounts(column)), None)


def _look_like_formulations(columns: Columns, numeric: list[Column]) -> bool:
    """Whether the table is short, and its first columns of numbers each add up to 100."""
    if len(columns.grid.lines) >= _MOST_TRANSPOSED_ROWS:
        return False
    totals = (sum(columns.rough_amounts(column)) for column in numeric[:_COLUMNS_SUMMED])
    return all(abs(total - 100) < _SUM_TOLERANCE_PERCENT for total in totals)


def _attach_unit_columns(columns: Columns) -> None:
    amounts = columns.having("component", "amount", "least", "most")
    unit_columns = columns.having("unit") if amounts else []
    for units in unit_columns:
        owners = _find_owners(units, amounts, is_only_one=len(unit_columns) == 1)
        if not owners or any(owner.unit_column is not None for owner in owners):
            advice = "Put each unit in the title of its column of amounts."
            columns.questions.append(Question(units, "holds units, and it is not clear whose.", advice))
        for owner in (owner for owner in owners if not _has_other_unit(columns, owner)):
            owner.unit_column = units.index


def _has_other_unit(columns: Columns, amounts: Column) -> bool:
    """Where per cents stand beside a quantity, a column of units belongs to the quantity."""
    is_share = amounts.unit is not None and amounts.unit.is_share
    return is_share and any(column.is_amounts and column.role == "keep" for column in columns.all)


def _find_owners(units: Column, amounts: list[Column], *, is_only_one: bool) -> list[Column]:
    """One column of units serves a whole row, unless it names a column of amounts or stands amid several."""
    named = [column for column in amounts if fold(column.name or column.title) in fold(units.title)]
    if named and units.kind is None:
        return named[-1:]
    is_amid = amounts[0].index < units.index < amounts[-1].index
    if is_only_one and not is_amid:
        return amounts
    return [column for column in amounts if column.index == units.index - 1]


def _require_at_most_one(columns: Columns, role: Role) -> None:
    found = columns.having(role)
    if len(found) > 1:
        names = " and ".join(f"'{column.title}'" for column in found)
        raise columns.table_error(
            f"the columns {names} both give the {role}. Remove the one that is not meant.", code="duplicate-column"
        )
