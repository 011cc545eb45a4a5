"""Chooses among several columns of amounts: they may be formulations, or one mixture in kg and in per cent."""

import math
from contextlib import suppress

from flashpoint import InputError
from flashpoint.text import Unit
from flashpoint.tools.tables.cells import Line, is_nil
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns, Question, combine_units
from flashpoint.tools.tables.layout.grouping import Grouping, group_lines
from flashpoint.tools.tables.layout.outline import Outline
from flashpoint.tools.tables.layout.scores import choose
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Group

_ROWS_SAMPLED = 200  # for the kind of unit in a column; chosen by judgement


def choose_amounts(columns: Columns, outline: Outline, candidates: list[Column]) -> tuple[list[Column], Grouping]:
    """Return the columns to use, and the rows of each mixture. Several columns are as many formulations."""
    sizes = [Sizes(columns, column) for column in candidates]
    if len(sizes) == 1:
        return candidates, group_lines(columns, outline, sizes[0])
    are_titled = all(column.kind == "amount" and not column.is_given for column in candidates)
    if pair := _share_and_size(sizes, outline, are_titled=are_titled):
        return _choose_in_pair(columns, outline, *pair)
    # What was weighed stands to the right of what was planned.
    fullest = max(reversed(sizes), key=lambda each: _merit(each, outline))
    grouping = group_lines(columns, outline, fullest)
    ids = grouping.id_column
    bases = {column.unit.basis for column in candidates if column.unit and column.unit.basis}
    formulations = {
        "no_id": ids is None or (not are_titled and ids.kind != "id" and len(grouping.groups) == 1),
        "titled_in_different_bases": are_titled and len(bases) > 1,
    }
    agree = all(fullest.is_proportional(each, group.lines) for each in sizes for group in grouping.groups)
    one_mixture = {"all_agree": agree, "each_in_its_own_basis": are_titled and len(bases) == len(candidates)}
    readings = [((candidates, Grouping(grouping.groups)), formulations), (([fullest.column], grouping), one_mixture)]
    if chosen := choose("amounts", readings):
        return chosen
    raise columns.refusal(*_questions(candidates))


def _share_and_size(sizes: list[Sizes], outline: Outline, *, are_titled: bool) -> tuple[Sizes, Sizes] | None:
    """Return the one column of per cents and the best of the others, if they measure one mixture."""
    scales = {each: each.total(outline.ingredients[:_ROWS_SAMPLED])[2] for each in sizes}
    concentrations = [
        each for each in sizes if titles.is_about(each.column.title, "concentration") and scales[each] != "size"
    ]
    shares = [each for each in sizes if scales[each] == "share" or each in concentrations]
    shares = concentrations if are_titled and len(concentrations) == 1 else shares
    if len(shares) != 1 or not (are_titled or set(scales.values()) == {"share", "size"}):
        return None
    others = [each for each in sizes if each is not shares[0]]
    return shares[0], max(reversed(others), key=lambda each: _merit(each, outline))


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


def _choose_in_pair(columns: Columns, outline: Outline, share: Sizes, size: Sizes) -> tuple[list[Column], Grouping]:
    """The per cents are either the composition, or the strength of each ingredient."""
    grouping = Grouping([])
    with suppress(InputError):
        grouping = group_lines(columns, outline, share)
    mixtures = [group for group in grouping.groups if len(group.lines) > 1 and not group.error]
    is_cut = 2 * len(mixtures) < len(grouping.groups) and any(group.notices or group.error for group in grouping.groups)
    mixtures = mixtures or grouping.groups
    whole = [share.may_be_whole(group.lines) for group in mixtures]
    agreeing = [share.is_proportional(size, group.lines) and len(group.lines) > 1 for group in mixtures]
    is_containers = all(_is_constant(size, group.lines) and len(group.lines) > 1 for group in mixtures) and (
        all(whole)
        or (len(mixtures) > 1 and grouping.id_column and not all(_is_constant(share, g.lines) for g in mixtures))
    )
    composition = {
        "strengths_cut_the_list": is_cut or not mixtures,
        "per_cents_make_wholes": 2 * sum(whole) >= len(mixtures),
        "per_cents_agree_with_sizes": 2 * sum(agreeing) >= len(mixtures),
        "size_is_the_containers": is_containers,
    }
    strength = {
        "titled_concentration": titles.is_about(share.column.title, "concentration") and not columns.having("strength")
    }
    meaning = choose("amounts", [("composition", composition), ("strength", strength)])
    if meaning == "composition":
        return [share.column if is_containers else _better_of(share, size, grouping, mixtures, outline)], grouping
    grouping = group_lines(columns, outline, size)
    if meaning is None:
        cause = "holds per cents that neither make whole mixtures nor agree with the other amounts."
        advice = f'If they are the strength of each ingredient, pass --column "{share.column.handle}=strength".'
        raise columns.refusal(Question(share.column, cause, advice))
    share.column.role = "strength"
    return [size.column], grouping


def _better_of(share: Sizes, size: Sizes, grouping: Grouping, mixtures: list[Group], outline: Outline) -> Column:
    """Return the one to use of two columns that both give the composition. Where they differ, the mixture fails."""
    share_unit, size_unit = share.column.unit, size.column.unit
    bases = {unit.basis for unit in (share_unit, size_unit) if unit and unit.basis}
    if len(bases) > 1:
        return share.column
    for group in mixtures:
        if not share.is_proportional(size, group.lines) and not all(
            is_nil(line.cell(size.column.index)) for line in group.lines
        ):
            group.error = InputError(
                f"line {group.lines[0].number}: the columns '{share.column.title}' and '{size.column.title}' give "
                'different compositions. Correct one, or pass --column "TITLE=amount" for the right one.',
                code="conflicting-amounts",
            )
    # Per cents are rounded, but only they can show that a part is undisclosed.
    if _filled(size, outline) == len(outline.ingredients) and all(
        share.is_whole(group.lines) for group in grouping.groups
    ):
        size.column.unit = combine_units(size_unit, _basis_alone(share_unit))
        return size.column
    share.column.unit = combine_units(share_unit, _basis_alone(size_unit))
    return share.column


def _basis_alone(unit: Unit | None) -> Unit | None:
    return Unit(unit.basis, math.nan, False) if unit and unit.basis else None


def _is_constant(sizes: Sizes, lines: list[Line]) -> bool:
    return len({line.text(sizes.column.index) for line in lines} - {""}) < 2
