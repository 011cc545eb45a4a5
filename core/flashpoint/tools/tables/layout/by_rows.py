"""The roles of the columns in a table with one ingredient a row: a long or a transposed one."""

import re
from itertools import islice, pairwise

import attrs

from flashpoint.text import fold
from flashpoint.tools.tables.cells import Line, is_nil
from flashpoint.tools.tables.grid import Layout
from flashpoint.tools.tables.ingredients import split_carrier
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.amount_columns import choose_amounts
from flashpoint.tools.tables.layout.columns import NAMES_SAMPLED, Column, Columns, Question, combine_units
from flashpoint.tools.tables.layout.grouping import Grouping, group_lines
from flashpoint.tools.tables.layout.header import CAS_NUMBER
from flashpoint.tools.tables.layout.outline import Outline, read_outline
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Group, bill_of_materials


@attrs.frozen(kw_only=True)
class Lists:
    """The mixtures of a table with one ingredient a row."""

    layout: Layout
    outline: Outline
    groups: list[tuple[Column, Group]]
    """Each with the column that holds its amounts."""


def assign_roles_by_rows(columns: Columns, names: Column) -> Lists:
    """`names` is the column of ingredients. The table is long if a column says which rows form a mixture."""
    names.role = "cas" if names.kind == "cas" else "ingredient"
    columns.assign_by_title("cas", "unit", "basis", "measured")
    _assign_untitled_cas(columns)
    _assign_level(columns)
    _assign_range(columns)
    candidates = _find_amounts(columns)
    _assign_carrier(columns)
    for column in columns.undecided(None):
        _ask_if_further_ingredient(columns, column)
    _leave_out_struck_rows(columns)
    outline = read_outline(columns, candidates)
    if not outline.ingredients:
        raise columns.table_error("no row has both a name and an amount. Add some.", code="empty-table")

    if levels := columns.having("level"):
        amounts, grouping = candidates[:1], Grouping(bill_of_materials(columns, outline.ingredients, levels[0]))
    else:
        amounts, grouping = choose_amounts(columns, outline, candidates)
    for column in amounts:
        column.role = column.role or "amount"
    if grouping.id_column:
        grouping.id_column.role = "id"
    for column in grouping.versions:
        column.role = "version"
    is_long = bool(grouping.id_column or levels)
    if columns.layout_asked == "long" and not is_long:
        raise columns.table_error(
            'no column says which rows form a mixture. Pass --column "TITLE=id".', code="missing-column"
        )
    _assign_own_flash_points(columns, grouping.groups, is_long=is_long)
    _assign_untitled_strength(columns, outline.ingredients)
    _assign_untitled_carrier(columns, outline.ingredients)
    _take_back_units_that_are_none(columns, grouping.groups)
    groups = [(amounts[0], group) for group in grouping.groups]
    if len(amounts) > 1:
        groups = [(column, group) for column in amounts for group in _groups_of(column, columns, outline)]
    for column in columns.undecided():
        column.role = "keep"
    return Lists(layout="long" if is_long else "transposed", outline=outline, groups=groups)


def _groups_of(column: Column, columns: Columns, outline: Outline) -> list[Group]:
    """Among several formulations, an empty cell means none, and a title is that of a group of ingredients."""
    lines = [line for line in outline.ingredients if not is_nil(line.cell(column.index))]
    sizes = Sizes(columns, column)
    if not lines or not any(each.has_header or each.has_total for each in outline.breaks.values()):
        return [Group(None, lines)]
    # A list may begin with an ingredient that this formulation lacks.
    breaks = {}
    for number, found in outline.breaks.items():
        if (found.has_header or found.has_total or number == outline.ingredients[0].number) and (
            following := next((line for line in lines if line.number >= number), None)
        ):
            breaks[following.number] = found
    return group_lines(
        columns, attrs.evolve(outline, ingredients=lines, breaks=breaks), sizes, may_have_id=False
    ).groups


def _assign_untitled_cas(columns: Columns) -> None:
    if columns.having("cas"):
        return
    for column in columns.undecided(None):
        if any(map(CAS_NUMBER.fullmatch, islice(columns.distinct_texts(column), NAMES_SAMPLED))):
            column.role = "cas"
            return


def _assign_level(columns: Columns) -> None:
    """The levels of a bill of materials begin at the top, and go down one at a time."""
    for column in (*columns.having("level"), *columns.undecided("amount", None)):
        if column.role or titles.is_about(column.title, "level"):
            texts = [line.text(column.index).lstrip(".") for line in columns.grid.lines]
            levels = [int(text) for text in texts if re.fullmatch(r"\d\d?", text, re.ASCII)]
            is_tree = len(levels) == len(texts) and all(after <= before + 1 for before, after in pairwise(levels))
            if column.role and not is_tree:
                raise columns.refusal(Question(column, "does not hold levels such as 0, 1, 2, 1 in every row."))
            if (
                is_tree
                and levels[0] == min(levels) <= 1
                and any(each is not column for each in _titled_amounts(columns))
            ):
                column.role = "level"


def _titled_amounts(columns: Columns) -> list[Column]:
    # A title of one letter, such as "G" or "L", may name one of several formulations, and not a unit.
    letters = [column for column in columns.all if len(column.title) == 1 and column.title.isalpha()]
    return [
        column
        for column in columns.undecided("amount")
        if column not in letters or (len(letters) == 1 and column.title in "gLl")
    ]


def _assign_range(columns: Columns) -> None:
    """Beside a column of amounts that has no gaps, a lowest and a highest amount are only its tolerance."""
    amounts = columns.having("amount") or _titled_amounts(columns)
    names = columns.having("ingredient", "cas")[0]
    lines = [line for line in columns.grid.lines if line.text(names.index)]
    if any(all(line.text(column.index) for line in lines) for column in amounts):
        for column in columns.undecided("least", "most"):
            column.role = "keep"
    columns.assign_by_title("least", "most")
    if len(columns.having("least")) != len(columns.having("most")) or len(columns.having("most")) > 1:
        end = columns.having("least", "most")[0]
        raise columns.refusal(Question(end, "is one end of a range, and needs exactly one other."))


def _find_amounts(columns: Columns) -> list[Column]:
    """Return the columns that may hold the amounts, and give their role to any that hold an ingredient's strength."""
    numeric = [column for column in columns.undecided(None, "amount") if columns.holds_amounts(column)]
    strengths = [
        column
        for column in columns.undecided(None, "keep")
        if titles.is_about(column.title, "strength") and columns.holds_amounts(column)
    ]
    untitled = [
        column
        for column in numeric
        if column not in strengths
        and not (len(column.title) > 1 and titles.is_about(column.title, "property"))
        and not any(titles.is_about(column.title, topic) for topic in ("container", "carrier", "flash_point", "phase"))
    ]
    # "Target (kg)" is carried through, unless nothing else gives the amounts.
    with_unit = [column for column in columns.undecided("keep") if titles.unit_in(column.title)]
    titled = _titled_amounts(columns)
    filled = [column for column in titled if columns.holds_amounts(column)]
    found = columns.having("amount", "most") or filled or titled or untitled or with_unit[:1] or strengths[:1]
    if not found:
        raise columns.table_error(
            'no column holds the amounts. Call it amount, or pass --column "TITLE=amount".', code="missing-column"
        )
    for column in found:
        column.is_amounts = True
        if column.kind != "amount":
            column.unit = combine_units(column.unit, titles.unit_in(column.title))
    if not columns.having("strength"):
        # A perfumer's "Dilution" says more than the "Purity" of what is diluted.
        spare = [column for column in strengths if column not in found]
        for column in sorted(spare, key=lambda column: "pur" in fold(column.title))[:1]:
            column.role = "strength"
    return found


def _assign_carrier(columns: Columns) -> None:
    for column in columns.undecided(None):
        if not columns.having("carrier") and not column.is_amounts and titles.is_about(column.title, "carrier"):
            texts = islice(columns.distinct_texts(column), NAMES_SAMPLED)
            if any(re.search(r"[^\W\d]{2}", text) and fold(text) not in ("yes", "no") for text in texts):
                column.role = "carrier"
    # Whatever its title, a column of cells such as "20 % in ethanol" gives both.
    for column in columns.undecided(None) if not columns.having("carrier", "strength") else ():
        cells = [text for text in columns.distinct_texts(column) if not titles.is_about(text, "no_carrier")]
        if cells and all(
            strength and columns.lookups.is_specific(name) for strength, name in map(split_carrier, cells)
        ):
            column.role = "carrier"
            return
    # "Solvent %" gives the strength by difference.
    for column in columns.undecided(None) if columns.having("carrier") and not columns.having("strength") else ():
        is_share = (unit := titles.unit_in(column.title)) is not None and unit.is_share
        if is_share and not column.is_amounts and titles.is_about(column.title, "carrier"):
            column.role = "strength"
            return


def _assign_untitled_strength(columns: Columns, lines: list[Line]) -> None:
    """Per cents are strengths if they are 100 in some rows, and the next column names a substance in all the others."""
    for column, following in pairwise(columns.all) if not columns.having("strength") else ():
        unit = titles.unit_in(column.title)
        if column.role or column.kind or following.role not in (None, "carrier") or not (unit and unit.is_share):
            continue
        are_neat = [line.text(column.index).rstrip("% ") == "100" for line in lines]
        carriers = [line.text(following.index) for line in lines]
        is_consistent = all(
            not carrier if is_neat else columns.lookups.is_specific(carrier)
            for is_neat, carrier in zip(are_neat, carriers, strict=True)
        )
        if any(are_neat) and any(carriers) and is_consistent:
            column.role = "strength"
            return


def _assign_untitled_carrier(columns: Columns, lines: list[Line]) -> None:
    """Beside a column of strengths, a column that names other substances than the row's own gives their carriers."""
    if not columns.having("strength") or columns.having("carrier"):
        return
    lookups = columns.lookups
    for column in columns.undecided(None):
        filled = list(islice((line for line in lines if line.text(column.index)), NAMES_SAMPLED))
        if filled and all(lookups.is_specific(line.text(column.index)) for line in filled):
            pairs = ((line.text(column.index), columns.label(line)) for line in filled)
            if all(lookups.substance(one) != lookups.substance(other) for one, other in pairs):
                column.role = "carrier"
                return


def _assign_own_flash_points(columns: Columns, groups: list[Group], *, is_long: bool) -> None:
    """A mixture has one measured value. Values that differ from row to row are those of its ingredients."""
    for column in (*columns.having("measured"), *columns.undecided("keep", None)):
        if column.is_given or columns.having("flash_point") or not titles.is_about(column.title, "flash_point"):
            continue
        if re.search("measured|predicted", fold(column.title)):
            continue
        own = whole = 0
        for lines in (group.lines for group in groups if len(group.lines) > 1):
            texts = [line.text(column.index) for line in lines]
            stated = set(texts) - {""}
            is_first_alone = len(stated) == 1 and bool(texts[0]) and not any(texts[1:])
            is_of_mixture = len(set(texts)) == 1 or (is_first_alone and (is_long or "_" in column.title))
            is_of_mixture = is_of_mixture or (len(stated) == 1 and "_" in column.title)
            own += bool(stated) and not is_of_mixture
            whole += bool(stated) and is_of_mixture
        # A title such as "flash_point_C" was written for this program, and so means a measurement.
        if own > whole or (own == whole > 0 and "_" not in column.title):
            column.role = "flash_point"


def _take_back_units_that_are_none(columns: Columns, groups: list[Group]) -> None:
    """A column "Unit" may name a plant. Whatever it is, it changes no ratio if each mixture has only one."""
    for column in columns.having("unit"):
        is_uniform = all(len({line.text(column.index) for line in group.lines}) < 2 for group in groups)
        if not column.is_given and is_uniform and not columns.has_any_unit(column):
            column.role = "keep"


def _ask_if_further_ingredient(columns: Columns, column: Column) -> None:
    if column.is_amounts:
        return
    kind_without_number, _ = titles.kind_of(re.sub(r"[\s_.#]*\d+$", "", column.title))
    if kind_without_number in ("ingredient", "amount") or (
        columns.holds_amounts(column) and columns.names_flammable_liquid(column)
    ):
        columns.questions.append(Question(column, "looks like a further ingredient.", "Give each a row of its own."))


def _leave_out_struck_rows(columns: Columns) -> None:
    """Such a row keeps what stands left of its name, which may be the id of the rows below."""
    names = columns.having("ingredient", "cas")[0].index
    for line in columns.grid.take_struck_rows(names):
        if names and any(line.cells[:names]):
            kept = [None if columns.all[index].is_amounts else cell for index, cell in enumerate(line.cells[:names])]
            columns.grid.lines.append(Line(line.number, kept))
    columns.grid.lines.sort(key=lambda line: line.number)
