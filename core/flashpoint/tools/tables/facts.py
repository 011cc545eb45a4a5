"""Gives each mixture of a table the facts in its cells, such as its use."""

import re
from collections.abc import Sequence

from flashpoint import InputError, Notice
from flashpoint.text import fold
from flashpoint.toolkit import Composer
from flashpoint.tools.tables.cells import Line
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.layout.columns import Columns

_DIGIT = re.compile(r"\d")
_NAME_AND_REMARK = re.compile(
    r"(.*?)((?:[(\[,/@]|\s(?:at|in)\s|[\s_](?:mm|cst|cp|m?pa)).*)?", re.IGNORECASE | re.DOTALL
)


class FactReader:
    """Finds the columns, or the rows of a transposed table, whose titles name a fact that a scheme declares."""

    def __init__(self, columns: Columns, composer: Composer) -> None:
        self._composer, self._header = composer, columns.grid.header
        self._names = {fold(title): name for name, fact in composer.facts.items() for title in (name, *fact.titles)}
        self._indices = [column.index for column in columns.having("keep", "id") if self._split(column.title)]

    def _split(self, title: str) -> tuple[str, str] | None:
        """Return the fact that a title names, and what follows its name, such as a unit."""
        match = _NAME_AND_REMARK.fullmatch(title)
        name = match and self._names.get(fold(match[1]))
        return (name, match[2] or "") if match and name else None

    def attach(self, row: MixtureRow, lines: Sequence[Line], *, headings: Sequence[Line] = ()) -> None:
        """Read the facts in the columns of a mixture's `lines`, or of the `headings` above them."""
        for index in self._indices:
            title = self._header[index]
            texts = [line.text(index) for line in headings if line.text(index)] or [line.text(index) for line in lines]
            # Beside some ingredients only, a figure such as a viscosity is theirs, and not the product's.
            is_figure = any(map(_DIGIT.search, texts))
            if len(set(texts)) == 1 or (texts and not any(texts[1:]) and not is_figure):
                self._read(row, title, texts[0])
            elif is_figure:
                _pass_over(row, title, "it is not the same in every row of the mixture.")

    def attach_lines(self, row: MixtureRow, lines: Sequence[Line]) -> None:
        """Read the facts in `lines` that each have a title and this mixture's cell."""
        for line in lines:
            self._read(row, line.text(0), line.text(1))

    def _read(self, row: MixtureRow, title: str, text: str) -> None:
        if not fold(text) or (split := self._split(title)) is None:
            return
        name, remark = split
        try:
            # A title may have the unit of a number, or the temperature that it holds at.
            written = f"{text} {remark.strip()}" if _DIGIT.search(text) and remark else text
            row.facts = {**self._composer.checked_facts({name: written}), **(row.facts or {})}
        except InputError as error:
            _pass_over(row, title, str(error))


def _pass_over(row: MixtureRow, title: str, cause: str) -> None:
    row.notices += (Notice("fact-not-used", f"The row's '{title}' is not used: {cause}"),)
