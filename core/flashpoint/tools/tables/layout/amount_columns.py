"""Chooses among several columns of amounts: they may be formulations, or one mixture in kg and in per cent."""

import math
from contextlib import suppress

from flashpoint.base.errors import InputError
from flashpoint.text import Unit, fold
from flashpoint.tools.tables.cells import Line, is_nil
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns, Question, combine_units
from flashpoint.tools.tables.layout.grouping import Grouping, group_lines
from flashpoint.tools.tables.layout.outline import Outline
from flashpoint.tools.tables.layout.sizes import Sizes

_ROWS_SAMPLED = 200  # for the kind of unit in a column; chosen by judgement


def choose_amounts(columns: Columns, outline: Outline, candidates: list[Column]) -> tuple[list[Column], Grouping]:
    """Return the columns to use, and the rows of each mixture. Several columns are as many formulations."""
    sizes = [Sizes(columns, column) for column in candidates]
    if len(sizes) == 1:
        return candidates, group_lines(columns, outline, sizes[0])
    scales = [each.total(outline.ingredients[:_ROWS_SAMPLED])[2] for each in sizes]
    shares = [
        each
        for each, scale in zip(sizes, scales, strict=True)
        if scale == "share" or (scale == "bare" and titles.is_about(each.column.title, "concentration"))
    ]
    are_titled = all(column.kind == "amount" and not column.is_given for column in candidates)
    if len(shares) == 1 and (are_titled or set(scales) == {"share", "size"}):
        others = [each for each in sizes if each is not shares[0]]
        return _share_or_size(
            columns, outline, shares[0], max(reversed(others), key=lambda each: _merit(each, outline))
        )
    for each in shares:
        if are_titled and len(shares) > 1 and titles.is_about(each.column.title, "concentration"):
            rest = [column for column in candidates if column is not each.column]
            if not any(titles.is_about(column.title, "concentration") for column in rest):
                return _share_or_size(columns, outline, each, Sizes(columns, rest[0]))

    # What was weighed stands to the right of what was planned.
    fullest = max(reversed(sizes), key=lambda each: _merit(each, outline))
    grouping = group_lines(columns, outline, fullest)
    bases = {column.unit.basis for column in candidates if column.unit and column.unit.basis}
    if not grouping.id_column and not (are_titled and len(bases) > 1):
        return candidates, grouping
    if not are_titled and grouping.id_column and grouping.id_column.kind != "id" and len(grouping.groups) == 1:
        return candidates, Grouping(grouping.groups)
    if released := [column for column in candidates if fold(titles.name_in(column.title)) == "amount"]:
        return released[:1], group_lines(columns, outline, Sizes(columns, released[0]))
    agree = all(fullest.is_proportional(each, group.lines) for each in sizes for group in grouping.groups)
    if agree or (are_titled and len(bases) == len(candidates)):
        return [fullest.column], grouping
    raise columns.refusal(*_questions(candidates))


def _questions(candidates: list[Column]) -> list[Question]:
    advice = 'Pass --column "TITLE=amount" for the one that gives the composition.'
    return [
        Question(column, "is one of several columns of amounts that disagree.", advice * (column is candidates[-1]))
        for column in candidates
    ]


def _merit(sizes: Sizes, outline: Outline) -> tuple[int, bool]:
    """The column with the fewest gaps is best, and then one of masses."""
    return _filled(sizes, outline), sizes.column.unit is not None and sizes.column.unit.basis == "mass"


def _filled(sizes: Sizes, outline: Outline) -> int:
    return sum(not is_nil(line.cell(sizes.column.index)) for line in outline.ingredients)


def _share_or_size(columns: Columns, outline: Outline, share: Sizes, size: Sizes) -> tuple[list[Column], Grouping]:
    """The per cents are the composition if they make wholes. If not, they are the strength of each ingredient."""
    with suppress(InputError):
        grouping = group_lines(columns, outline, share)
        if chosen := _as_composition(
            grouping, share, size, is_size_full=_filled(size, outline) == len(outline.ingredients)
        ):
            return [chosen], grouping
    grouping = group_lines(columns, outline, size)
    if titles.is_about(share.column.title, "concentration") and not columns.having("strength"):
        share.column.role = "strength"
    elif fold(size.column.title) != "amount":
        cause = "holds per cents that neither make whole mixtures nor agree with the other amounts."
        advice = f'If they are the strength of each ingredient, pass --column "{share.column.handle}=strength".'
        raise columns.refusal(Question(share.column, cause, advice))
    return [size.column], grouping


def _as_composition(grouping: Grouping, share: Sizes, size: Sizes, *, is_size_full: bool) -> Column | None:
    """The column to use, or None if the per cents are no composition."""
    mixtures = [group for group in grouping.groups if len(group.lines) > 1 and not group.error]
    if 2 * len(mixtures) < len(grouping.groups) and any(group.notices or group.error for group in grouping.groups):
        return None  # Strengths of 100 have cut the list into pieces.
    mixtures = mixtures or grouping.groups
    whole = [share.may_be_whole(group.lines) for group in mixtures]
    if all(_is_constant(size, group.lines) and len(group.lines) > 1 for group in mixtures):
        is_any_varied = any(not _is_constant(share, group.lines) for group in mixtures)
        if all(whole) or (is_any_varied and grouping.id_column and len(mixtures) > 1):
            return share.column  # The size is that of the whole container.
    share_unit, size_unit = share.column.unit, size.column.unit
    bases = {unit.basis for unit in (share_unit, size_unit) if unit and unit.basis}
    agreeing = [share.is_proportional(size, group.lines) for group in mixtures]
    if 2 * sum(whole) < len(mixtures) and (2 * sum(agreeing) < len(mixtures) or len(mixtures[0].lines) == 1):
        return None
    if len(bases) > 1:
        return share.column
    for group, agrees in zip(mixtures, agreeing, strict=True):
        if not agrees and not all(is_nil(line.cell(size.column.index)) for line in group.lines):
            group.error = InputError(
                f"line {group.lines[0].number}: the columns '{share.column.title}' and '{size.column.title}' give "
                'different compositions. Correct one, or pass --column "TITLE=amount" for the right one.',
                code="conflicting-amounts",
            )
    # Per cents are rounded, but only they can show that a part is undisclosed.
    if is_size_full and all(share.is_whole(group.lines) for group in grouping.groups):
        size.column.unit = combine_units(size_unit, _basis_alone(share_unit))
        return size.column
    share.column.unit = combine_units(share_unit, _basis_alone(size_unit))
    return share.column


def _basis_alone(unit: Unit | None) -> Unit | None:
    return Unit(unit.basis, math.nan, False) if unit and unit.basis else None


def _is_constant(sizes: Sizes, lines: list[Line]) -> bool:
    return len({line.text(sizes.column.index) for line in lines} - {""}) < 2
