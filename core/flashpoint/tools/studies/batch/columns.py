"""The columns of results in the table that `batch` writes."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from sys import intern

from flashpoint import Estimate
from flashpoint.plugin import ZERO_CELSIUS, Query, Verdict
from flashpoint.toolkit import Classification, Scale, supported_decimals, table_columns
from flashpoint.tools.tables.cells import Cell
from flashpoint.tools.tables.filling import MixtureRow

_OF_THE_ROW = ("details", "taken_as", "table_read_as", "status", "message")
_MOST_TEXTS_KEPT = 5000


class ResultColumns:
    """Makes the cells of each result. It caches the texts of classes and names, which a long table repeats."""

    def __init__(self, schemes: Sequence[str], taken_as: Callable[[Query], str]) -> None:
        self._schemes, self._taken_as, of_fields = schemes, taken_as, table_columns()
        titles = [*of_fields, *_OF_THE_ROW]
        of_schemes = [title for name in schemes for title in (name, f"{name}_chance")]
        start = titles.index("in_doubt")
        self.titles = [*titles[:start], *of_schemes, *titles[start:]]
        self._of_labels, self._of_chances = (slice(start + i, start + len(of_schemes), 2) for i in range(2))
        # A third party's scheme may have the title of another column.
        self._position_of = {title: i + len(of_schemes) * (i >= start) for i, title in enumerate(titles)}
        self._of_fields = [(self._position_of[title], cell) for title, cell in of_fields.items()]
        self._class_texts: dict[tuple[int, ...], tuple[list[str], str, Mapping[str, Verdict]]] = {}
        self._last_queries: Sequence[Query] = ()
        self._last_names = ""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Pickle only the arguments, as the fields' functions cannot be pickled."""
        return type(self), (self._schemes, self._taken_as)

    def cells(self, row: MixtureRow, result: Estimate | str) -> list[Cell]:
        """Return the cells of one row, in the order of `titles`."""
        cells: list[Cell] = [None] * len(self.titles)
        at = self._position_of
        cells[at["taken_as"]] = self._names(row.queries)
        if isinstance(result, str):
            cells[at["status"]], cells[at["message"]] = "error", " ".join(result.split())
            return cells
        cells[self._of_labels], cells[at["details"]] = self._labels_and_details(result.classification)
        cells[self._of_chances] = [result.classification.rounded_chance(name) for name in self._schemes]
        for position, cell in self._of_fields:
            cells[position] = cell(result)
        cells[at["status"]] = result.status
        sentences = (*(notice.text for notice in (*result.notices, *row.notices)), *_own_sentences(result))
        cells[at["message"]] = intern(" ".join(dict.fromkeys(filter(None, sentences))))
        return cells

    def _names(self, queries: Sequence[Query]) -> str:
        if queries is not self._last_queries:
            self._last_queries = queries
            self._last_names = "; ".join(f"{query.name} = {self._taken_as(query)}" for query in queries)
        return self._last_names

    def _labels_and_details(self, classification: Classification) -> tuple[list[str], str]:
        verdicts = classification.verdicts
        key = tuple(map(id, verdicts.values()))
        if key not in self._class_texts:
            if len(self._class_texts) > _MOST_TEXTS_KEPT:
                self._class_texts.clear()
            details = {
                name: ". ".join(
                    filter(None, (classification.details_text(name).rstrip("."), " ".join(verdicts[name].notes)))
                )
                for name in self._schemes
            }
            labels = [verdicts[name].label or "none" for name in self._schemes]
            joined = " | ".join(f"{name}: {text}" for name, text in details.items() if text)
            # The verdicts are kept, so that no others can come to have their ids.
            self._class_texts[key] = labels, joined, verdicts
        return self._class_texts[key][:2]


def _own_sentences(estimate: Estimate) -> list[str]:
    if len(estimate.readings) == 1 and estimate.nearest_test is None:
        return []
    texts = estimate.sentences("readings", scale=Scale(decimals=0)) + estimate.sentences("nearest_test")
    return [f"{text}." for text in texts]


def rounded(
    rows: Iterable[Sequence[Cell]], header: Sequence[str], own: int, *, limits_C: Sequence[float], decimals: int | None
) -> Iterator[list[Cell]]:
    """Yield the rows with their temperatures rounded. The first `own` columns are the user's, and stay as they are."""
    number, low, high, worst = (
        header.index(title, own) for title in ("predicted_C", "interval_low_C", "interval_high_C", "worst_case_C")
    )
    for row in map(list, rows):
        start, end = (cell + ZERO_CELSIUS if isinstance(cell, float) else math.inf for cell in (row[low], row[high]))
        for position, limits in ((number, limits_C), (low, ()), (high, ()), (worst, limits_C)):
            if isinstance(cell := row[position], float):
                places = supported_decimals(cell + ZERO_CELSIUS, (start, end), limits) if decimals is None else decimals
                row[position] = round(cell, places) + 0.0
        yield row
