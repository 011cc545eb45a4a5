"""A paste in which each column comes whole: all the names, then all the numbers, then all the amounts."""

from collections.abc import Sequence
from itertools import groupby

from flashpoint_sheets.composition.columns import is_title_word
from flashpoint_sheets.composition.tokens import tokens_of
from flashpoint_sheets.document.lines import Line, Word


def unstack(lines: Sequence[Line]) -> list[Line]:
    """Put stacks of equal height side by side. Any others stay as they are, and are reported later."""
    stacks = [(kind, list(group)) for kind, group in groupby(lines, _kind_of)]
    cells = [index for index, (kind, _) in enumerate(stacks) if kind != "title"]
    for place, index in enumerate(cells):
        kind, numbers = stacks[index]
        if kind != "cas" or len(numbers) < 2:
            continue
        same_height = [i for i in cells[max(place - 2, 0) : place + 3] if len(stacks[i][1]) == len(numbers)]
        by_kind = {stacks[i][0]: i for i in sorted(same_height, key=lambda i: -abs(i - index))}
        if "amount" in by_kind:
            columns = [by_kind[each] for each in ("name", "cas", "amount") if each in by_kind]
            rows = [_side_by_side(row) for row in zip(*(stacks[i][1] for i in columns), strict=True)]
            for i in columns:
                stacks[i] = "row", rows if i == index else []
    return [line for _, stack in stacks for line in stack]


def _kind_of(line: Line) -> str:
    kinds = [token.kind for token in tokens_of(line, 0)]
    if kinds in (["cas"], ["amount"]):
        return kinds[0]
    if "cas" in kinds or "\t" in line.text or kinds[-1:] == ["amount"]:
        return "row"
    return "title" if is_title_word(line.plain) else "name"


def _side_by_side(cells: Sequence[Line]) -> Line:
    words: list[Word] = []
    for cell in cells:
        shift = words[-1].right + cell.height / 2 - cell.words[0].left if words else 0.0
        words += [word._replace(left=word.left + shift, right=word.right + shift) for word in cell.words]
    return cells[0].with_words(words)
