"""Tells the ingredients from the other rows of a list: totals, headings, footnotes and facts about the mixture."""

import re
from functools import cached_property
from itertools import islice, takewhile
from operator import itemgetter
from typing import Literal

import attrs

from flashpoint import Notice
from flashpoint.plugin import Query, UnknownNameError, name_key
from flashpoint.tools.tables.cells import Line, clean, is_nil, listed, may_be_amount
from flashpoint.tools.tables.grid import TOTAL
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.layout.sizes import Sizes

_TOTAL_WORD = re.compile(
    r"\b(?P<sub>(?:sub|sous)[ -]?totals?|zwischensumme)\b"
    r"|\b(?:grand )?(?:totals?|sum|summe|gesamt|somme|suma)\b( of\b)?",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"([*†‡#¹²³⁴⁵]|[(\[][\da-d][)\]] |[\da-d]\) |(notes?|nb|n\.b\.)\b)", re.IGNORECASE)
_LEAST_WORDS_IN_SENTENCE = 5  # chosen by judgement
_DIGITS = frozenset("0123456789")
_LONGEST_RUN = 500  # rows that one total may add up

_Kind = Literal["ingredient", "total", "subtotal", "header", "phase", "title", "fact", "remark", "text"]


@attrs.define
class Break:
    """What stands between one ingredient and the next."""

    title: str = ""
    is_phase: bool = False
    has_total: bool = False
    has_header: bool = False


@attrs.define
class Outline:
    ingredients: list[Line] = attrs.Factory(list)
    headings: list[Line] = attrs.Factory(list)
    """They may hold the id of the rows below."""
    facts: list[Line] = attrs.Factory(list)
    """Rows that say something of a whole mixture, such as its price or its measured flash point."""
    remarks: list[Line] = attrs.Factory(list)
    passed_over: list[Line] = attrs.Factory(list)
    """Rows with an amount that are taken for no ingredient, though no word such as "Total" says so."""
    breaks: dict[int, Break] = attrs.Factory(dict)
    """By the line of the ingredient that follows."""
    ends_with_total: bool = False
    has_grand_total: bool = False
    """Whether one total adds up all the ingredients."""


def read_outline(columns: Columns, amounts: list[Column]) -> Outline:
    return _Outliner(columns, amounts).read()


class _Outliner:
    def __init__(self, columns: Columns, amounts: list[Column]) -> None:
        self._columns, self._grid, self._lookups = columns, columns.grid, columns.lookups
        self._amounts = amounts
        self._sizes = [Sizes(columns, column) for column in amounts]
        self._outline = Outline()
        self._headers = {line.number for line in self._grid.repeated_headers}
        extra = [*self._grid.repeated_headers, *filter(None, [self._grid.totals])]
        self._lines = sorted([*self._grid.lines, *extra], key=itemgetter(0))
        self._is_plain: dict[str, bool] = {}
        self._id_index = next((each.index for each in (*columns.having("id"), *columns.undecided("id"))), None)

    @cached_property
    def _ids(self) -> set[str]:
        return {name_key(text) for text in {line.text(self._id_index) for line in self._lines} if text}

    def _is_premix(self, line: Line, label: str) -> bool:
        """Whether it lists another mixture of the table, which may well be called "Part A"."""
        key, own_id = name_key(label), name_key(line.text(self._id_index))
        return key in self._ids and key != own_id and not TOTAL.fullmatch(label)

    def read(self) -> Outline:
        outline, lines = self._outline, self._lines
        kinds: list[_Kind] = []
        names, amounts = self._columns.index("ingredient"), self._amounts[0].index
        is_plain = self._is_plain if not self._headers else {}
        for position, line in enumerate(lines):
            is_ordinary = is_plain.get(line.text(names)) and line.text(amounts)[:1] in _DIGITS
            kinds.append("ingredient" if is_ordinary else self._kind_of(line, position))
            if kinds[-1] == "ingredient":
                outline.ingredients.append(line)
        if "text" in kinds:
            self._settle_texts(kinds)
            outline.ingredients = [line for line, kind in zip(lines, kinds, strict=True) if kind == "ingredient"]

        if len(outline.ingredients) < _LONGEST_RUN:
            self._find_subtotals_by_sum(kinds)

        pending: Break | None = Break(title=self._title_above())
        skipped = []
        for line, kind in zip(lines, kinds, strict=True):
            if kind == "ingredient":
                if pending:
                    outline.breaks[line.number], pending = pending, None
                continue
            pending = pending or Break()
            self._record(line, kind, pending)
            if kind in ("total", "subtotal") and outline.ingredients and line.number > outline.ingredients[-1].number:
                outline.has_grand_total |= self._run_above(line) == len(outline.ingredients)
            if kind != "header" and line is not self._grid.totals and (label := self._columns.label(line)):
                skipped.append(label)
                has_amount = any(may_be_amount(line.cell(column.index)) for column in self._amounts)
                if has_amount and kind != "total" and not _TOTAL_WORD.search(label) and not titles.kind_of(label)[0]:
                    outline.passed_over.append(line)
        outline.ends_with_total = pending is not None and pending.has_total
        if skipped:
            text = f"{self._grid.place}: these rows are no ingredients: {listed(list(dict.fromkeys(skipped)))}."
            self._grid.notices.append(Notice("rows-not-ingredients", text))
        return outline

    def _record(self, line: Line, kind: _Kind, pending: Break) -> None:
        outline, label = self._outline, self._columns.label(line)
        if kind == "total":
            pending.has_total = True
        elif kind == "header":
            pending.has_header = True
            if line.number not in self._headers and titles.kind_of(label)[0] is None:
                pending.title = label
        elif kind == "fact":
            outline.facts.append(line)
        elif kind == "remark":
            outline.remarks.append(line)
        elif kind in ("phase", "title"):
            outline.headings.append(line)
            pending.is_phase = pending.is_phase or kind == "phase"
            if kind == "title" and (not pending.title or _names_a_product(line)):
                pending.title = _title_in(line)

    def _title_above(self) -> str:
        above = self._grid.above
        named = [line for line in above if _names_a_product(line)]
        if named or above:
            return _title_in((named or above)[-1])
        names = self._columns.having("ingredient")
        return names[0].title if names and names[0].kind is None else ""

    def _kind_of(self, line: Line, position: int) -> _Kind:
        label = self._columns.label(line)
        if line.number in self._headers:
            return "header"
        filled = [column for column in self._amounts if not is_nil(line.cell(column.index))]
        if filled and self._is_plain_label(label) and line.cells[filled[0].index] != filled[0].title:
            return "ingredient"
        if any(may_be_amount(line.cell(column.index)) for column in filled) and self._is_premix(line, label):
            return "ingredient"
        if filled and all(line.text(each.index).casefold() == each.title.casefold() for each in self._amounts):
            return "ingredient" if self._lookups.is_known(label) and may_be_amount(filled[0].title) else "header"
        if total := self._kind_of_total(line, label, has_amount=bool(filled)):
            return total
        has_amount = any(may_be_amount(line.cell(column.index)) for column in filled)
        if self._is_fact(label, has_amount=has_amount) and filled:
            return "fact"
        if _is_phase(label) and (not filled or self._run(line, self._lines[position + 1 : position + _LONGEST_RUN])):
            return "phase"
        if _is_phase(label) and self._run_above(line):
            return "subtotal"
        if _first_text(line).endswith(":") and not (has_amount and self._lookups.is_known(label.rstrip(": "))):
            return "title" if _names_a_product(line) or not filled else "remark"
        return "ingredient" if filled else "text"

    def _is_plain_label(self, label: str) -> bool:
        if label not in self._is_plain:
            is_special = _TOTAL_WORD.search(label) or TOTAL.fullmatch(label) or _is_phase(label) or label.endswith(":")
            # A label that is a number has slipped from a footer such as "Batch size: 500 kg".
            has_word = bool(label) and not label.replace(".", "").isdigit()
            self._is_plain[label] = has_word and not is_special and not self._is_fact(label, has_amount=False)
        return self._is_plain[label]

    def _is_fact(self, label: str, *, has_amount: bool) -> bool:
        kind = titles.kind_of(label)[0]
        if kind in ("measured", "basis", "unit"):
            return True
        may_be_fact = titles.is_about(label, "property") or (kind == "keep" and not has_amount)
        return may_be_fact and not self._lookups.is_known(label)

    def _run(self, line: Line, others: list[Line]) -> int:
        sizes = next((each for each in self._sizes if not is_nil(line.cell(each.column.index))), None)
        if own_id := line.text(self._id_index) if self._columns.label(line) else "":
            others = list(takewhile(lambda other: other.text(self._id_index) in ("", own_id), others))
        return sizes.run_that_makes(line, others) if sizes else 0

    def _run_above(self, line: Line) -> int:
        return self._run(line, list(islice(reversed(self._outline.ingredients), _LONGEST_RUN)))

    def _kind_of_total(self, line: Line, label: str, *, has_amount: bool) -> _Kind | None:
        """The word is not enough, for "Total xylenes" is an ingredient. Nor is it needed, if the row has no name."""
        text = label or _first_text(line)
        word = _TOTAL_WORD.search(text)
        run = self._run_above(line) if has_amount else 0
        is_unnamed_sum = not label and run > 1
        if TOTAL.fullmatch(text) or line is self._grid.totals or is_unnamed_sum:
            if has_amount and not run and len(self._amounts) == 1 and not re.match("average|mean", text.lower()):
                self._warn_of_total(line)
            return "subtotal" if word and word["sub"] else "total"
        if not word:
            return None
        rest = _TOTAL_WORD.sub("", text).strip(" :,-()")
        if word["sub"] or _is_phase(rest) or not label:
            return "subtotal"
        if liquid := self._lookups.flammable_liquid(rest):
            above = map(self._columns.label, self._outline.ingredients[-run:] if run else [])
            return "subtotal" if liquid in map(self._lookups.flammable_liquid, above) else None
        if run > 1 or (run and not self._lookups.is_known(rest)):
            return "subtotal"
        return "fact" if titles.is_about(rest, "property") else None

    def _warn_of_total(self, line: Line) -> None:
        text = f"{self._grid.place}: the total in line {line.number} is not the sum of the rows above. Is one missing?"
        self._grid.notices.append(Notice("total-differs", text))

    def _settle_texts(self, kinds: list[_Kind]) -> None:
        """A row with no amount is a title or a remark only by where it stands. Else it lacks its amount."""
        lines = self._lines
        last = max((position for position, kind in enumerate(kinds) if kind == "ingredient"), default=len(lines))
        maybe_titles = []
        for position in [position for position, kind in enumerate(kinds) if kind == "text"]:
            line, label = lines[position], self._columns.label(lines[position])
            is_set_apart = (
                position == 0 or kinds[position - 1] != "ingredient" or lines[position - 1].number < line.number - 1
            )
            # Where the table begins with a title, a like row further down is the next list's.
            is_set_apart |= 0 in maybe_titles and position < last and len(_texts(line)) == 1
            following = next((kind for kind in kinds[position:] if kind in ("ingredient", "header", "total")), None)
            if _FOOTNOTE.match(_first_text(line)):
                kinds[position] = "remark"
            elif not label or (following == "header" and is_set_apart):
                kinds[position] = "title" if position < last else "remark"
            elif position < last and self._names_a_group(label):
                kinds[position] = "phase"
            elif not self._is_no_name(label):
                kinds[position] = "ingredient"
            elif position > last and (is_set_apart or len(label.split()) >= _LEAST_WORDS_IN_SENTENCE):
                kinds[position] = "remark"
            elif is_set_apart and position < last:
                kinds[position] = "title"
                maybe_titles.append(position)
            else:
                kinds[position] = "ingredient"
        if len(maybe_titles) == 1 and not (
            self._grid.above and maybe_titles[0] and "total" in kinds[: maybe_titles[0]]
        ):
            kinds[maybe_titles[0]] = "ingredient"

    def _find_subtotals_by_sum(self, kinds: list[_Kind]) -> None:
        """Whatever they are called, rows are subtotals if each adds up some others, and the rest make 100."""
        sizes, lines = self._sizes[0], self._outline.ingredients
        low, _, scale = sizes.total(lines)
        if scale == "size" or not 101 < low < 301:
            return
        sums = {
            line.number
            for at, line in enumerate(lines)
            if max(sizes.run_that_makes(line, lines[:at][::-1]), sizes.run_that_makes(line, lines[at + 1 :])) > 1
            and self._is_no_name(self._columns.label(line))
        }
        others = [line for line in lines if line.number not in sums]
        if sums and sizes.is_exactly_whole(others) and not self._columns.undecided("id"):
            self._outline.ingredients = others
            kinds[:] = [
                "subtotal" if line.number in sums else kind for line, kind in zip(self._lines, kinds, strict=True)
            ]

    def _names_a_group(self, label: str) -> bool:
        """As "Solvents" and "Pigments" do."""
        identity = self._lookups.identity(Query(label)) if label.lower().endswith("s") else None
        is_kind = identity is not None and identity.is_mixture and len(label.split()) == 1
        return is_kind and not self._lookups.flammable_liquid(label)

    def _is_no_name(self, label: str) -> bool:
        """Whether no source takes it for a substance, or even for a kind of one."""
        error = self._lookups.why_unknown(label)
        return error is not None and error.code == UnknownNameError.code


def _is_phase(label: str) -> bool:
    return titles.is_about(re.sub(r"\s*[:–—].*|\s+-\s.*", "", label), "phase")


def _texts(line: Line) -> list[str]:
    return list(filter(None, map(clean, line.cells)))


def _first_text(line: Line) -> str:
    return next(iter(_texts(line)), "")


def _names_a_product(line: Line) -> bool:
    """As "Product: Glass cleaner" does, in one cell or two."""
    key, colon, _ = _first_text(line).partition(":")
    return titles.kind_of(key)[0] in ("id", "name") and bool(colon or len(_texts(line)) > 1)


def _title_in(line: Line) -> str:
    texts = _texts(line)
    if _names_a_product(line):
        return texts[0].partition(":")[2].strip() or next(iter(texts[1:]), "")
    return texts[0].rstrip(": ") if texts else ""
